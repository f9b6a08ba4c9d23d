"""`solve`, `iterate` and `lyapunov`: their arguments become one checked problem, and its run becomes a solution."""

from .solution import DivergenceError, Solution

__all__ = ["DivergenceError", "Solution"]  # pickles of commit d3eb720 look for them here
