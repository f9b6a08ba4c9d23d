"""The one checked problem, `solve` and `iterate`, and the solution."""

from .solution import DivergenceError, Solution

__all__ = ["DivergenceError", "Solution"]  # pickles of release 0.1.0 look for them here
