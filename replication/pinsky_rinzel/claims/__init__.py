"""The paper's claims, in a file for each of its parts. Importing them adds them to PAPER.

In §3.3 the definitions and the theorem are not counted as paragraphs.
"""

from .. import PAPER
from . import classical, diagrams, rest, stability, transients

__all__ = ["PAPER", "classical", "diagrams", "rest", "stability", "transients"]
