"""The reduction of a network to two nodes: Fig. 6."""

from typing import Any

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...measures import last
from .. import experiments as run
from ..reading import PAPER, Setup
from .networks import BURST_GAP, BURSTING, NETWORK, NODE_NAMES, mean_spikes, populations, two_clusters

CLOSE = 0.25  # the share by which a time in the reduced model may differ from the network's
SET_I_RUN = 16_000  # ms; its bursts are nearly 2 s apart, and still slowing

_WHERE = "The reduced-order model with two subpopulations, paragraph 1"
_REDUCED = NETWORK | {"figure": "fig06"}
_PATTERN = (
    "In the second half of the run the network has two clusters, as in ML20. The cycle length of the β nodes in the "
    "two-node model is within 25% of that in the network, and each population's number of peaks in such a cycle is "
    f"within 0.5 of the network's. {NODE_NAMES}"
)


def _pattern(solution: Any, name: str) -> tuple[float, np.ndarray]:
    """The cycle of the β nodes, and the peaks of α and β nodes in that time."""
    alpha, beta = populations(solution, BURST_GAP[name])
    return beta.cycle, np.array([alpha.peaks * beta.cycle / alpha.cycle, beta.peaks])


def _follows(network: Any, reduced: Any, name: str, by_kind: bool = False) -> Finding:
    cycle, peaks = _pattern(network, name)
    reduced_cycle, reduced_peaks = _pattern(reduced, name)
    clustered = two_clusters(*populations(network))
    if by_kind:
        same_peaks = np.all((peaks > BURSTING) == (reduced_peaks > BURSTING))
    else:
        same_peaks = np.all(np.abs(reduced_peaks - peaks) <= 0.5)
    margin = 0.1 if clustered else 0.3  # without clusters the firing can be chaotic, so rounding moves it further
    return Finding(
        clustered and abs(reduced_cycle - cycle) <= CLOSE * cycle and same_peaks,
        {
            "the network has two clusters": clustered,
            "cycle in the network and reduced (ms)": with_allowance([cycle, reduced_cycle], margin),
            "peaks of α and β nodes, in the network and reduced": with_allowance([peaks, reduced_peaks], margin),
        },
    )


@PAPER.claim(
    "ML22",
    f"{_WHERE}; Figs 5k, 6g",
    "The reduced two-node model follows the network once the network has formed two clusters. The paper's example is "
    "parameter Set II (current 45) at the coupling 0.08.",
    criterion=_PATTERN,
    control=Case("The two-node model at the coupling 0.2 in place of 0.08", reduced=0.2),
    note="Our repair E3, a coupling 20 times the printed one, is needed only for the network to have two clusters at "
    "0.08; see ML38. The test cannot tell the coupling 0.08 from 0.05, but the paper also describes those two alike.",
    **_REDUCED,
)
def reduced_model(setup: Setup, reduced: float = 0.08) -> Finding:
    return _follows(run.network(setup, "II", 0.08), run.reduced(setup, "II", reduced), "II")


@PAPER.claim(
    "ML23",
    f"{_WHERE}; Figs 5k, 6g",
    "With parameter Set II (current 45) at the coupling 0.08, the network and the reduced two-node model both fire "
    "bursts of two spikes.",
    criterion=f"In the second half of both runs, the β nodes have from 1.5 to 2.5 peaks per cycle. {NODE_NAMES}",
    control=Case("The coupling 1 in place of 0.08", strength=1),
    **_REDUCED,
)
def doublets(setup: Setup, strength: float = 0.08) -> Finding:
    counts = np.array([populations(each(setup, "II", strength))[1].peaks for each in (run.network, run.reduced)])
    return Finding(np.all(np.abs(counts - 2) < 0.5), {"peaks per cycle": with_allowance(counts, 0.1)})


@PAPER.claim(
    "ML26",
    f"{_WHERE}; Figs 5c, 6c",
    "The reduced two-node model follows the network when that has two clusters (tested here, by our choice, with "
    "parameter Set I, current 40, at the coupling 0.08).",
    criterion=f"The runs last 16 s, and start around (0, 0). {_PATTERN} Spikes within 300 ms share a cycle. Under the "
    "alternative, the peaks need only show the same kind of firing: bursts or single spikes.",
    control=Case("The two-node model at the coupling 1 in place of 0.08", reduced=1),
    note="With a coupling 20 times the printed one (repair E3), both models burst at nearly the same rate, the "
    "network in doublets and the two-node model in triplets. We keep the initial condition fixed, because from many "
    "other initial conditions both models stay silent for many seconds and no clusters form.",
    **_REDUCED | {"rests_on": "E3 network sameness"},
)
def reduced_model_near_the_fold(setup: Setup, reduced: float = 0.08) -> Finding:
    setup = run.from_start(setup)
    network = run.network(setup, "I", 0.08, SET_I_RUN)
    return _follows(network, run.reduced(setup, "I", reduced, SET_I_RUN), "I", setup.by_kind)


@PAPER.claim(
    "ML36",
    f"{_WHERE}; Figs 5d, l, s, t and 6d, h, k, l",
    "The reduced two-node model follows the network when its populations are synchronised (tested here, by our choice, "
    "where they also fire in step with each other: at the coupling 1 with all three parameter sets, and at 0.5 with "
    "Set III, a class II neuron).",
    criterion="In each case the mean voltages of the two models have as many spikes, within 25% or one spike, and "
    "each interval that both have agrees within 25%. At least one case has three intervals.",
    control=Case("The two-node model at a fifth of the network's coupling", factor=0.2),
    note="We use a coupling 20 times the printed one (repair E3). Once the neurons are synchronised, the firing "
    "changes little with the coupling, so this test is easy to pass. Where both models stay silent, they count as "
    "agreeing.",
    **_REDUCED,
)
def reduced_model_in_synchrony(setup: Setup, factor: float = 1) -> Finding:
    agrees = True
    most_shared = 0
    values = {}
    for name, strength in (("I", 1), ("II", 1), ("III", 0.5), ("III", 1)):
        trains = [mean_spikes(run.network(setup, name, strength))]
        trains.append(mean_spikes(run.reduced(setup, name, factor * strength)))
        counts = [len(each) for each in trains]
        shared = min(counts)
        most_shared = max(most_shared, shared)
        network, reduced = (np.diff(each[:shared]) for each in trains)
        agrees &= abs(counts[1] - counts[0]) <= max(1, CLOSE * counts[0])
        agrees &= bool(np.all(np.abs(reduced - network) <= CLOSE * network))
        values[f"Set {name} at {strength}: spikes in the network and reduced"] = with_allowance(counts, 0.05)
        values[f"Set {name} at {strength}: last shared interval (ms)"] = with_allowance(
            [last(network), last(reduced)], 0.05
        )
    return Finding(agrees and most_shared > 3, values)


@PAPER.claim(
    "ML38",
    "Abstract; Conclusions, paragraph 1",
    "A model of two nodes can capture the activity of the whole network while the network has two synchronised "
    "clusters.",
    criterion=f"With the printed equations in Set II at g_e = 1.6. {_PATTERN}",
    control=Case("The two-node model at the coupling 4 in place of 1.6", reduced=4),
    note="These are the same runs as in ML22: g_e = 1.6 in the printed equations equals g_e = 0.08 with our 20 times "
    "stronger coupling (repair E3).",
    **_REDUCED | {"rests_on": "start network couplings"},
)
def reduction_as_printed(setup: Setup, reduced: float = 1.6) -> Finding:
    setup = run.as_printed(setup)
    return _follows(run.network(setup, "II", 1.6), run.reduced(setup, "II", reduced), "II")
