"""The paper's claims, in a file for each of its parts. Importing them adds them to PAPER."""

from .. import PAPER
from . import coupling, equations, lattice, neuron, plane

__all__ = ["PAPER", "coupling", "equations", "lattice", "neuron", "plane"]
