"""Many runs of one problem: grids, batches, workers and measures."""
