"""Many runs of one problem: grids, batches, workers and measures."""

from .calls import Sweep

__all__ = ["Sweep"]  # pickles of release 0.1.0 look for it here
