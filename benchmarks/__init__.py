"""Speed comparisons. `python -m benchmarks` runs them all and updates docs/performance.md."""
