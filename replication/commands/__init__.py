"""The `fracneuro` command: `run`, `verify` and `audit`, and the results that they keep on disk."""
