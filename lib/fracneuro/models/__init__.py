"""Built-in neuron models. They are written as any `Model` is."""

from ._izhikevich import Izhikevich
from ._memristor import Memristor
from ._morris_lecar import MorrisLecar, SlowFastMorrisLecar
from ._pinsky_rinzel import PinskyRinzel

__all__ = ["Izhikevich", "Memristor", "MorrisLecar", "PinskyRinzel", "SlowFastMorrisLecar"]
