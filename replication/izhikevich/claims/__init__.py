"""The paper's claims, in a file for each of its parts. Importing them adds them to PAPER."""

from .. import PAPER
from . import chaos, control, equilibria, network, one_order, schemes, two_orders

__all__ = ["PAPER", "chaos", "control", "equilibria", "network", "one_order", "schemes", "two_orders"]
