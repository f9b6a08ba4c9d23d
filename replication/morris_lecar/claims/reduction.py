"""The reduction of a network to two nodes: Fig. 6."""

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...measures import last
from ...report.numbers import number, percent
from .. import PAPER, experiments, measures
from ..experiments import COUPLINGS, PLANAR, POPULATION_ORDERS, PREDICTOR_CORRECTOR, network_duration
from ..measures import NetworkRun
from ..settings import Setup

WHERE = "The reduced-order model with two subpopulations, paragraph 1"

CLOSE = 0.25  # the share by which a time or a count in the two-node model may differ from the network's
SAME_PEAKS = 0.5  # per cycle: mean counts that differ by more are not the same whole number
SAME_PATTERN = (
    "The network has two clusters. The cycle length of the β nodes in the two-node model is within "
    f"{percent(CLOSE)} of that in the network, and each population's number of peaks in such a cycle is within "
    f"{SAME_PEAKS} of the network's."
)


def _same_pattern(network_run: NetworkRun, reduced_run: NetworkRun, gap: float = 0, by_kind: bool = False) -> Finding:
    """The test of SAME_PATTERN. With `by_kind`, the peaks need only agree on whether there are bursts."""
    network = measures.populations(network_run, gap)
    reduced = measures.populations(reduced_run, gap)
    network_peaks = network.peaks_per_beta_cycle
    reduced_peaks = reduced.peaks_per_beta_cycle

    has_same_cycle = abs(reduced.beta.cycle - network.beta.cycle) <= CLOSE * network.beta.cycle
    if by_kind:
        has_same_peaks = np.all((network_peaks > measures.BURSTING_PEAKS) == (reduced_peaks > measures.BURSTING_PEAKS))
    else:
        has_same_peaks = np.all(np.abs(reduced_peaks - network_peaks) <= SAME_PEAKS)
    allowance = 0.1 if network.are_two_clusters else 0.3  # without clusters the firing can be chaotic
    return Finding(
        network.are_two_clusters and has_same_cycle and has_same_peaks,
        {
            "two clusters": network.are_two_clusters,
            "cycle of network and model (ms)": with_allowance([network.beta.cycle, reduced.beta.cycle], allowance),
            "their α and β peaks": with_allowance([network_peaks, reduced_peaks], allowance),
        },
    )


SET_II_COUPLING = COUPLINGS["II"][2]


@PAPER.claim(
    "ML22",
    f"{WHERE}; Figs 5k, 6g",
    "The reduced two-node model follows the network once the network has formed two clusters. The paper's example is "
    "parameter Set II (current 45) at the coupling 0.08.",
    figure="fig06",
    criterion=SAME_PATTERN,
    rests_on="E3 start network scheme",
    control=Case(f"The two-node model at the coupling 0.2 in place of {SET_II_COUPLING}", reduced_strength=0.2),
    converged=PREDICTOR_CORRECTOR,
    note="The test cannot tell the coupling 0.08 from 0.05, but the paper also describes those two alike.",
)
def reduced_model(setup: Setup, reduced_strength: float = SET_II_COUPLING) -> Finding:
    duration = network_duration(setup, "II")
    network = experiments.network(setup, PLANAR["II"], POPULATION_ORDERS["II"], SET_II_COUPLING, duration)
    reduced = experiments.reduced(setup, PLANAR["II"], POPULATION_ORDERS["II"], reduced_strength, duration)
    return _same_pattern(network, reduced)


DOUBLET = 2  # peaks per cycle


@PAPER.claim(
    "ML23",
    f"{WHERE}; Figs 5k, 6g",
    "With parameter Set II (current 45) at the coupling 0.08, the network and the reduced two-node model both fire "
    "bursts of two spikes.",
    figure="fig06",
    criterion="In both runs, each population's mean number of peaks in a cycle of the β nodes is less than "
    f"{SAME_PEAKS} from {DOUBLET}.",
    rests_on="E3 start network scheme",
    control=Case(f"The coupling 1 in place of {SET_II_COUPLING}", strength=1),
    converged=PREDICTOR_CORRECTOR,
)
def doublets(setup: Setup, strength: float = SET_II_COUPLING) -> Finding:
    duration = network_duration(setup, "II")
    network = experiments.network(setup, PLANAR["II"], POPULATION_ORDERS["II"], strength, duration)
    reduced = experiments.reduced(setup, PLANAR["II"], POPULATION_ORDERS["II"], strength, duration)
    peaks = np.array([measures.populations(run).peaks_per_beta_cycle for run in (network, reduced)])
    return Finding(np.all(np.abs(peaks - DOUBLET) < SAME_PEAKS), {"α and β peaks in each": with_allowance(peaks, 0.1)})


SET_I_COUPLING = COUPLINGS["I"][2]
SET_I_DURATION = 16_000  # ms; its bursts are nearly 2 s apart, and still slowing


@PAPER.claim(
    "ML26",
    f"{WHERE}; Figs 5c, 6c",
    "The reduced two-node model follows the network when that has two clusters (tested here, by our choice, with "
    "parameter Set I, current 40, at the coupling 0.08).",
    figure="fig06",
    criterion=f"The test of ML22 on burst cycles, in runs of at least {number(SET_I_DURATION / 1000)} s that start "
    "around (0, 0). For “the lasting kind”, the peaks need only agree on whether each population bursts.",
    rests_on="E3 network scheme",
    control=Case(f"The two-node model at the coupling 1 in place of {SET_I_COUPLING}", reduced_strength=1),
    converged=PREDICTOR_CORRECTOR,
    note="The match is fragile: with more accurate methods, the α node of the two-node model fires triplets. We fix "
    "the initial condition, because from many others both models stay silent for many seconds.",
    other_meanings=[Case("the lasting kind", by_kind=True)],
)
def reduced_model_near_the_fold(
    setup: Setup, reduced_strength: float = SET_I_COUPLING, by_kind: bool = False
) -> Finding:
    setup = experiments.with_initial_condition(setup)
    duration = max(network_duration(setup, "I"), SET_I_DURATION)
    network = experiments.network(setup, PLANAR["I"], POPULATION_ORDERS["I"], SET_I_COUPLING, duration)
    reduced = experiments.reduced(setup, PLANAR["I"], POPULATION_ORDERS["I"], reduced_strength, duration)
    return _same_pattern(network, reduced, measures.BURST_GAP, by_kind)


SPARE_SPIKES = 1  # a spike may fall just inside one run, and just outside the other
FEWEST_INTERVALS = 3  # so that silence in every case does not pass


@PAPER.claim(
    "ML36",
    f"{WHERE}; Figs 5d, l, s, t and 6d, h, k, l",
    "The reduced two-node model follows the network when its populations are synchronised (tested here, by our choice, "
    "where they also fire in step with each other: at the coupling 1 with all three parameter sets, and at 0.5 with "
    "Set III, a class II neuron).",
    figure="fig06",
    criterion="In each case, over the whole run, the mean voltages of the two models have as many spikes, within "
    f"{percent(CLOSE)} or {SPARE_SPIKES} spike, and each interval that both have agrees within {percent(CLOSE)}. In at "
    f"least one case both have {FEWEST_INTERVALS} intervals or more.",
    rests_on="E3 start network scheme",
    control=Case("The two-node model at a twentieth of the network's coupling", factor=0.05),
    converged=PREDICTOR_CORRECTOR,
    note="At our main setting only the last interval of Set III at 0.5 differs too much. Elsewhere the test is easy "
    "to pass: synchronised firing changes little with the coupling, and two silent models count as agreeing.",
)
def reduced_model_in_synchrony(setup: Setup, factor: float = 1) -> Finding:
    cases_agree = []
    most_intervals = 0
    all_counts = []
    last_intervals = []
    for name, strength in (("I", 1), ("II", 1), ("III", 0.5), ("III", 1)):
        duration = network_duration(setup, name)
        network = experiments.network(setup, PLANAR[name], POPULATION_ORDERS[name], strength, duration)
        reduced = experiments.reduced(setup, PLANAR[name], POPULATION_ORDERS[name], factor * strength, duration)
        network_spikes = measures.collective_spikes(network.t, network.u)
        reduced_spikes = measures.collective_spikes(reduced.t, reduced.u)
        counts = [len(network_spikes), len(reduced_spikes)]
        network_intervals = np.diff(network_spikes[: min(counts)])
        reduced_intervals = np.diff(reduced_spikes[: min(counts)])

        counts_agree = abs(counts[1] - counts[0]) <= max(SPARE_SPIKES, CLOSE * counts[0])
        intervals_agree = np.all(np.abs(reduced_intervals - network_intervals) <= CLOSE * network_intervals)
        cases_agree.append(counts_agree and intervals_agree)
        most_intervals = max(most_intervals, len(network_intervals))
        all_counts.append(counts)
        last_intervals.append([last(network_intervals), last(reduced_intervals)])
    values = {
        "spikes of network and model in Sets I, II, III at 0.5 and III at 1": with_allowance(all_counts, 0.05),
        "last shared intervals (ms)": with_allowance(last_intervals, 0.05),
    }
    return Finding(all(cases_agree) and most_intervals >= FEWEST_INTERVALS, values)


PRINTED_COUPLING = 1.6  # in the printed equations, it gives the runs of ML22


@PAPER.claim(
    "ML38",
    "Abstract; Conclusions, paragraph 1",
    "A model of two nodes can capture the activity of the whole network while the network has two synchronised "
    "clusters.",
    figure="fig06",
    criterion=f"The test of ML22, with the printed equations in Set II at g_e = {PRINTED_COUPLING}.",
    rests_on="start network couplings scheme",
    control=Case(f"The two-node model at the coupling 4 in place of {PRINTED_COUPLING}", reduced_strength=4),
    converged=PREDICTOR_CORRECTOR,
    note="At our usual coupling, ML22 has the same runs.",
    repeats="ML22",
)
def reduction_as_printed(setup: Setup, reduced_strength: float = PRINTED_COUPLING) -> Finding:
    setup = experiments.as_printed(setup)
    duration = network_duration(setup, "II")
    network = experiments.network(setup, PLANAR["II"], POPULATION_ORDERS["II"], PRINTED_COUPLING, duration)
    reduced = experiments.reduced(setup, PLANAR["II"], POPULATION_ORDERS["II"], reduced_strength, duration)
    return _same_pattern(network, reduced)
