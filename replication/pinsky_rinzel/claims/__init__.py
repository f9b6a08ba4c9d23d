"""The paper's claims, in a file for each of its parts. Importing them adds them to PAPER."""

from ..reading import PAPER
from . import classical, diagrams, rest, stability, transients

__all__ = ["PAPER", "classical", "diagrams", "rest", "stability", "transients"]
