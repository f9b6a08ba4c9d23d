"""Fractional-order neuron models, with their whole memory at constant cost per step."""

from ._analysis.branches import branch
from ._analysis.equilibria import equilibria
from ._analysis.series import period, permutation_entropy, power_spectrum, sample_entropy
from ._analysis.spikes import bursts, mixed_modes, spike_times, synchrony
from ._analysis.spirals import spirals
from ._analysis.stability import critical_order, is_stable, jacobian
from ._solve.calls import iterate, solve
from ._solve.solution import DivergenceError, Solution
from ._sweep.calls import lyapunov, sweep
from ._sweep.measures import Exponent, Intervals, Peaks
from ._systems.model import Model
from ._systems.populations import Lattice, Network, SpikingNetwork
from ._systems.reset import Reset

# isort: split
from . import models  # they are built on the names above

__all__ = [
    "DivergenceError", "Exponent", "Intervals", "Lattice", "Model", "Network", "Peaks", "Reset", "Solution",
    "SpikingNetwork", "branch", "bursts", "critical_order", "equilibria", "is_stable", "iterate", "jacobian",
    "lyapunov", "mixed_modes", "models", "period", "permutation_entropy", "power_spectrum", "sample_entropy", "solve",
    "spike_times", "spirals", "sweep", "synchrony",
]  # fmt: skip
