"""Many runs of one problem: grids, batches, workers and measures."""

from .calls import Sweep

__all__ = ["Sweep"]  # pickles of commit d3eb720 look for it here
