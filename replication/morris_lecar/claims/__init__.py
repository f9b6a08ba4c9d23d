"""The paper's claims, in a file for each of its parts. Importing them adds them to PAPER."""

from .. import PAPER
from . import appendix, equilibria, firing, memory, networks, reduction, slow_fast

__all__ = ["PAPER", "appendix", "equilibria", "firing", "memory", "networks", "reduction", "slow_fast"]
