"""The network with a variable order: Fig. 8."""

from collections.abc import Sequence
from typing import Any

from ...claims import Case, Finding, rough
from ...compute import parallel
from ..experiments import ORDER_FUNCTIONS
from ..networks import BANDS, network, population
from ..reading import PAPER, Setup

_TOP = "top tenth's share of spikes"
_NETWORK: dict[str, Any] = {
    "rests_on": "reset seed network orders",
    "converged": Case("Nothing converges: with this reset the step is part of the model. The rivals try other rules."),
    "figure": "fig08",
}
_UNCOUPLED = Case("No coupling", strength=0)
_UNEVEN = _NETWORK | {
    "criterion": "The most active tenth fires a share of the spikes that is over 10% larger than at order 1.",
    "control": Case("The order tanh(r + 1)", order="tanh(r + 1)"),
}


@PAPER.claim(
    "IZ25",
    "Fig. 8",
    "With the order 1 + exp(−r), a few neurons dominate and the rest are silent.",
    criterion="Most neurons are silent, and the most active tenth fires most spikes.",
    control=Case("The order 1", order="1"),
    note="It comes close: the rates are much more uneven than at order 1.",
    **_NETWORK,
)
def few_dominate(setup: Setup, order: str = "1 + exp(−r)") -> Finding:
    shares = {name: population(network(setup, order))[name] for name in ("silent share", _TOP)}
    return Finding(min(shares.values()) > 0.5, {name: rough(each, plus=0.06) for name, each in shares.items()})


@PAPER.claim(
    "IZ26",
    "Fig. 8a-i",
    "With order 1 and the logistic, tanh and 970 functions, the network fires like cortex, with spells of synchrony.",
    criterion="With each, the mean rate is between 2 and 20 Hz and the Fano factor is above 1.5.",
    control=Case("No coupling, at order 1", strength=0, orders=["1"]),
    **_NETWORK | {"rests_on": "E7 reset seed network"},
)
def cortical_activity(
    setup: Setup, strength: float = 1, orders: Sequence[str] = ("1", *list(ORDER_FUNCTIONS)[:3])
) -> Finding:
    found = parallel(lambda order: population(network(setup, order, strength)), orders)
    rates, fano = ([each[name] for each in found] for name in ("rate (Hz)", "Fano factor"))
    return Finding(
        min(rates) > 2 and max(rates) < 20 and min(fano) > 1.5,
        {"rates (Hz)": rough(rates, 0.1), "Fano factors": rough(fano, 1.0)},
    )


def _uneven(setup: Setup, order: str) -> Finding:
    usual, share = (population(network(setup, each))[_TOP] for each in ("1", order))
    return Finding(share > 1.1 * usual, {"its share": rough(share, plus=0.06), "at order 1": rough(usual, plus=0.02)})


@PAPER.claim("IZ27a", "Fig. 8j-l", "With 1 − cos²r/2, some neurons fire more than others.", **_UNEVEN)
def uneven_with_cosine(setup: Setup, order: str = "1 − (cos²r)/2") -> Finding:
    return _uneven(setup, order)


@PAPER.claim("IZ27b", "Fig. 8m-o", "With (8 − sin πr)/10, some neurons fire more than others.", **_UNEVEN)
def uneven_with_sine(setup: Setup, order: str = "(8 − sin πr)/10") -> Finding:
    return _uneven(setup, order)


@PAPER.claim(
    "IZ27c",
    "Fig. 8m-o",
    "With (8 − sin πr)/10 the synchrony vanishes.",
    criterion="The Fano factor is from 0.5 to 1.5; independent neurons have 1.",
    control=Case("The order 1", order="1"),
    note="It does weaken.",
    **_NETWORK,
)
def synchrony_vanishes(setup: Setup, order: str = "(8 − sin πr)/10") -> Finding:
    fano = population(network(setup, order))["Fano factor"]
    return Finding(0.5 <= fano <= 1.5, {"Fano factor": rough(fano, 1.0)})


@PAPER.claim(
    "IZ41",
    "Fig. 8",
    "At order 1 the network has alpha and gamma rhythms.",
    criterion="The mean power of all spikes from 8 to 13 Hz, and that from 30 to 50 Hz, are each over five times that "
    "from 100 to 500 Hz.",
    control=_UNCOUPLED,
    note="This is the network of Izhikevich (2003), with no memory.",
    **_NETWORK | {"rests_on": "reset seed network"},
)
def rhythms(setup: Setup, strength: float = 1) -> Finding:
    powers = [population(network(setup, "1", strength))[f"{name} power"] for name in BANDS]
    return Finding(min(powers) > 5, {"alpha and gamma power": rough(powers, 2.0)})
