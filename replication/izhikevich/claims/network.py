"""The network with a variable order: Fig. 8."""

from collections.abc import Sequence
from typing import Any

from ...claims import Case, Finding, with_allowance
from ...compute import parallel
from ..experiments import ORDER_FUNCTIONS
from ..networks import BANDS, NETWORKS, mean_population
from ..reading import PAPER, Setup
from .shared import NO_LIMIT, variable

_TOP = "top tenth's share of spikes"
_MEANS = f"Values are means over {NETWORKS} networks."
_FANO = "The Fano factor of all spikes in 1 ms bins measures synchrony, and is 1 for independent neurons."
_NETWORK: dict[str, Any] = {
    "rests_on": "reset seed network orders",
    "converged": NO_LIMIT,
    "expensive": True,
    "figure": "fig08",
}
_UNEVEN = _NETWORK | {
    "criterion": f"The most active tenth fires a share of the spikes that is over 10% larger than at order 1. {_MEANS}",
    "control": Case("The order tanh(r + 1)", order="tanh(r + 1)"),
}
_DOMINATE = f"most neurons are silent, and the most active tenth fires most spikes. {_MEANS}"


def _few_dominate(setup: Setup, order: str | float, margin: float) -> Finding:
    found = mean_population(setup, order)
    shares = {name: found[name] for name in ("silent share", _TOP)}
    return Finding(
        min(shares.values()) > 0.5, {name: with_allowance(each, plus=margin) for name, each in shares.items()}
    )


@PAPER.claim(
    "IZ25",
    variable(4, "Fig. 8"),
    "With the order 1 + exp(−r) at step r, a few neurons dominate and the rest are silent, as in a scale-free network.",
    criterion=f"Over 1000 ms, {_DOMINATE}",
    control=Case("The order 1", order="1"),
    note="The share of silent neurons and the most active tenth's share of the spikes both lie near our threshold of "
    "one half. The order is 2 at the first step, so that step's input, noise included, stays with each neuron as a "
    "lasting bias.",
    **_NETWORK,
)
def few_dominate(setup: Setup, order: str = "1 + exp(−r)") -> Finding:
    return _few_dominate(setup, order, margin=0.01)


@PAPER.claim(
    "IZ49",
    "Introduction, paragraph 5; " + variable(3),
    "A lower order turns the network's random firing into a scale-free pattern, in which a few neurons dominate.",
    criterion=f"At the constant order 0.5, the lowest that Fig. 8 reaches, {_DOMINATE}",
    control=Case("The order 1", order="1"),
    note="We test the paper's own description of scale-free, that a few neurons dominate, and fit no power law. The "
    "network is nearly silent, so the test does not show that those neurons control the rest, as the paper puts it. "
    "The effect does not need memory: at order 1, scaling down all rates of change also silences most neurons (the "
    "executed notebook has a table of this under Figure 8). The claim also holds with the paper's stated neurons, so "
    "it does not need our repair of the network.",
    **_NETWORK | {"rests_on": "reset seed network"},
)
def scale_free(setup: Setup, order: str | float = 0.5) -> Finding:
    return _few_dominate(setup, order, margin=0.06)


@PAPER.claim(
    "IZ26",
    variable("2 to 4", "Fig. 8a-i"),
    "With order 1, and with the first three time-varying orders of Fig. 8, which stay near 1, the network fires like "
    "cortex, with episodes of synchrony.",
    criterion=f"With each, the mean rate is between 2 and 20 Hz and the Fano factor is above 1.5. {_FANO} {_MEANS}",
    control=Case("No coupling, at order 1", strength=0, orders=["1"]),
    **_NETWORK | {"rests_on": "E7 reset seed network"},
)
def cortical_activity(
    setup: Setup, strength: float = 1, orders: Sequence[str] = ("1", *list(ORDER_FUNCTIONS)[:3])
) -> Finding:
    found = parallel(lambda order: mean_population(setup, order, strength), orders)
    rates = [each["rate (Hz)"] for each in found]
    fano = [each["Fano factor"] for each in found]
    return Finding(
        min(rates) > 2 and max(rates) < 20 and min(fano) > 1.5,
        {"rates (Hz)": with_allowance(rates, 0.04), "Fano factors": with_allowance(fano, 0.25)},
    )


def _uneven(setup: Setup, order: str) -> Finding:
    usual = mean_population(setup, "1")[_TOP]
    share = mean_population(setup, order)[_TOP]
    return Finding(
        share > 1.1 * usual,
        {"its share": with_allowance(share, plus=0.02), "at order 1": with_allowance(usual, plus=0.005)},
    )


@PAPER.claim(
    "IZ27a",
    variable(3, "Fig. 8j-l"),
    "With the order 1 − cos²r/2 at step r, some neurons of the network fire more than others.",
    **_UNEVEN,
)
def uneven_with_cosine(setup: Setup, order: str = "1 − (cos²r)/2") -> Finding:
    return _uneven(setup, order)


@PAPER.claim(
    "IZ27b",
    variable(4, "Fig. 8m-o"),
    "With the order (8 − sin πr)/10 at step r, some neurons of the network fire more than others.",
    **_UNEVEN,
)
def uneven_with_sine(setup: Setup, order: str = "(8 − sin πr)/10") -> Finding:
    return _uneven(setup, order)


@PAPER.claim(
    "IZ27c",
    variable(4, "Fig. 8m-o"),
    "With the order (8 − sin πr)/10 at step r, the network's synchrony vanishes.",
    criterion=f"The Fano factor is from 0.5 to 1.5. {_FANO} {_MEANS}",
    control=Case("The order 1", order="1"),
    note="The synchrony does weaken: the Fano factor falls to under half of its value at order 1 (IZ26).",
    **_NETWORK,
)
def synchrony_vanishes(setup: Setup, order: str = "(8 − sin πr)/10") -> Finding:
    fano = mean_population(setup, order)["Fano factor"]
    return Finding(0.5 <= fano <= 1.5, {"Fano factor": with_allowance(fano, 0.1)})


@PAPER.claim(
    "IZ27d",
    variable(3),
    "As the variable order nears 1, about half of the network's neurons control the firing.",
    missing="which of the variable orders is meant, and what share of the spikes counts as controlling the firing.",
    **_NETWORK | {"converged": None},
)
def half_control(setup: Setup) -> Finding:
    shares = [mean_population(setup, order)["top half's share of spikes"] for order in ("1 − (cos²r)/2", "1")]
    return Finding(
        None, {"the more active half's share, with 1 − cos²r/2 and at order 1": with_allowance(shares, plus=0.02)}
    )


@PAPER.claim(
    "IZ27e",
    variable(4, "Fig. 8m-o"),
    "With the order (8 − sin πr)/10 at step r, the network's activity falls.",
    criterion=f"The mean rate is over 10% lower than at order 1. {_MEANS}",
    control=Case("The order tanh(r + 1)", order="tanh(r + 1)"),
    **_NETWORK,
)
def activity_falls(setup: Setup, order: str = "(8 − sin πr)/10") -> Finding:
    rate, usual = (mean_population(setup, each)["rate (Hz)"] for each in (order, "1"))
    return Finding(rate < 0.9 * usual, {"its rate, and that at order 1 (Hz)": with_allowance([rate, usual], 0.04)})


@PAPER.claim(
    "IZ41",
    variable(4, "Fig. 8"),
    "At order 1 the network has alpha and gamma rhythms.",
    criterion="The mean power of all spikes from 8 to 13 Hz, and that from 30 to 50 Hz, are each over five times that "
    f"from 100 to 500 Hz. {_MEANS}",
    control=Case("No coupling", strength=0),
    note="This is the network of Izhikevich (2003), with no memory.",
    **_NETWORK | {"rests_on": "reset seed network"},
)
def rhythms(setup: Setup, strength: float = 1) -> Finding:
    found = mean_population(setup, "1", strength)
    powers = [found[f"{name} power"] for name in BANDS]
    return Finding(min(powers) > 5, {"alpha and gamma power": with_allowance(powers, 0.3)})
