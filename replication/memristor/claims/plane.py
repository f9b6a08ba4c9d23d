"""One neuron over the plane of the order q and the flux coupling k: Figs 3 and 5, and its kinds of firing."""

import numpy as np

from ...claims import Case, Finding, Number, with_allowance
from ...report.numbers import percent
from .. import PAPER, experiments, measures
from ..experiments import FIRST_BOX, PLANE, SECOND_BOX
from ..settings import Setup

AS_A_BOX = "We take the paper's limits as a box drawn round the chaotic region, which need not fill the box."

FIRST_REGION_ENDS = 0.35  # the order midway between the paper's two regions
HALF_A_DIGIT = 0.05  # of the paper's limits
DIFFERENCE_ALLOWANCE = 1e-9  # so that a grid point just half a digit away counts


def _compared_with_limits(values: np.ndarray, lowest: float, highest: float, quantity: str) -> Finding:
    """Whether the values of q or k that have chaos reach from the paper's `lowest` to its `highest`."""
    least, greatest = (values.min(), values.max()) if values.size else (0, 0)
    tolerance = HALF_A_DIGIT + DIFFERENCE_ALLOWANCE
    begins_there = abs(least - lowest) <= tolerance
    ends_there = abs(greatest - highest) <= tolerance
    return Finding(
        begins_there and ends_there,
        {"the least and the greatest with chaos": with_allowance([least, greatest], plus=max(0.2 * greatest, 0.011))},
        [Number(quantity, str(highest), greatest, tolerance)],
    )


ORDER_WITH_NARROWER_CHAOS = 0.03


@PAPER.claim(
    "MR6a",
    "§3.1, paragraph 1; Fig. 3",
    "The first region of positive Lyapunov exponents reaches from the flux coupling k = 0 to 0.4.",
    figure="fig03",
    criterion=f"Among orders q ≤ {FIRST_REGION_ENDS}, the least and the greatest k with chaos are within "
    f"{HALF_A_DIGIT} of the paper's limits.",
    rests_on="E1 E2 E5 start k1 runs",
    control=Case(f"Only orders of {ORDER_WITH_NARROWER_CHAOS} and above", lowest_q=ORDER_WITH_NARROWER_CHAOS),
    note=AS_A_BOX,
)
def first_region_in_k(setup: Setup, lowest_q: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    in_first_region = orbits.chaotic & (orbits.q <= FIRST_REGION_ENDS) & (orbits.q >= lowest_q)
    couplings = orbits.k[in_first_region]
    return _compared_with_limits(couplings, FIRST_BOX.lowest_k, FIRST_BOX.highest_k, "greatest k of the first region")


FLUX_COUPLING_PAST_THE_BOX = 0.45


@PAPER.claim(
    "MR6b",
    "§3.1, paragraph 1; Fig. 3",
    "The first region of positive Lyapunov exponents reaches from the order q = 0.0001 to 0.3.",
    figure="fig03",
    criterion=f"Among orders up to {FIRST_REGION_ENDS}, the least and the greatest q with chaos are within "
    f"{HALF_A_DIGIT} of the paper's limits.",
    rests_on="E1 E2 E5 start k1 runs",
    control=Case(f"Only flux couplings of {FLUX_COUPLING_PAST_THE_BOX} and above", lowest_k=FLUX_COUPLING_PAST_THE_BOX),
    note=f"{AS_A_BOX} The claim holds only under the alternative repair B, which we fitted to this number. Its chaos "
    f"reaches {FIRST_REGION_ENDS}, the highest order that the test considers.",
)
def first_region_in_q(setup: Setup, lowest_k: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    in_first_region = orbits.chaotic & (orbits.q <= FIRST_REGION_ENDS) & (orbits.k >= lowest_k)
    orders = orbits.q[in_first_region]
    return _compared_with_limits(orders, FIRST_BOX.lowest_q, FIRST_BOX.highest_q, "greatest q of the first region")


LEAST_CHAOTIC_SHARE = 0.1  # of the box
ORDER_BEFORE_THE_ISLAND = 0.55  # the island of chaos that repair A has in the box


@PAPER.claim(
    "MR7",
    "§3.1, paragraph 1; Fig. 3",
    "There is a second region of positive Lyapunov exponents, for orders q from 0.4 to 1 and flux couplings k from "
    "0.2 to 1.",
    figure="fig03",
    criterion=f"At least {percent(LEAST_CHAOTIC_SHARE)} of the grid points in that box are chaotic.",
    rests_on="E1 E2 E5 start k1 runs",
    control=Case(f"Only orders up to {ORDER_BEFORE_THE_ISLAND}", highest_q=ORDER_BEFORE_THE_ISLAND),
    note=f"{AS_A_BOX} With our repair, which drops the term φ from the flux equation, the orbits diverge in most of "
    "the box. Two alternative repairs each have an island of chaos there: a large one with A (ours, with the sign of k "
    "reversed), and a smaller one with B (the order 1 − q, and a flux that leaks).",
)
def second_region(setup: Setup, highest_q: float = 1) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    in_the_box = SECOND_BOX.contains(orbits.q, orbits.k) & (orbits.q <= highest_q)
    chaotic = np.mean(orbits.chaotic[in_the_box])
    regular = np.mean(orbits.regular[in_the_box])
    diverging = np.mean(~orbits.bounded[in_the_box])
    return Finding(
        chaotic >= LEAST_CHAOTIC_SHARE,
        {"chaotic, regular and diverging shares": with_allowance([chaotic, regular, diverging], plus=0.02)},
    )


LEAST_CORRELATION = 0.5


@PAPER.claim(
    "MR29",
    "§3.2.2, paragraph 3; Fig. 5",
    "Over the plane of the order q and the flux coupling k, the permutation entropy and the sample entropy agree "
    "with each other, and large values mark the chaos.",
    figure="fig05",
    criterion="Over the grid points with a bounded orbit, the correlation of the two entropies is above "
    f"{LEAST_CORRELATION}, and the median of each is higher for chaotic orbits than for regular ones.",
    rests_on="E1 E2 E5 start k1 runs entropy",
    control=Case("The sample entropies shuffled among the grid points", shuffled=True),
)
def entropies_agree(setup: Setup, shuffled: bool = False) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    bounded = orbits.bounded
    permutation = measures.permutation_entropies(orbits, setup.embedding)
    sample = measures.sample_entropies(orbits, setup.template, setup.radius)
    if shuffled:
        sample = sample.copy()  # other claims share the original
        sample[bounded] = np.random.default_rng(0).permutation(sample[bounded])
    medians = [measures.medians(permutation, orbits), measures.medians(sample, orbits)]
    has_both_kinds = not np.isnan(medians).any()
    correlation = np.corrcoef(permutation[bounded], sample[bounded])[0, 1] if has_both_kinds else np.nan
    are_higher_in_chaos = all(median.chaotic > median.regular for median in medians)
    return Finding(
        correlation > LEAST_CORRELATION and are_higher_in_chaos,
        {
            "correlation": with_allowance(correlation, plus=0.04),
            "permutation and sample entropy, in chaos and otherwise": with_allowance(medians, plus=0.05),
        },
    )


LEAST_INTERMEDIATE_SHARE = 0.05  # of the bounded orbits
ORDER_PAST_THE_CASCADE = 0.15  # of period halvings


@PAPER.claim(
    "MR9",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5a",
    "Some regions have a negative Lyapunov exponent, yet an intermediate permutation entropy.",
    figure="fig05",
    criterion=f"Over {percent(LEAST_INTERMEDIATE_SHARE)} of the grid points with a bounded orbit are regular, with an "
    "intermediate permutation entropy.",
    rests_on="E1 E2 E5 start k1 runs entropy",
    control=Case(f"Only orders of {ORDER_PAST_THE_CASCADE} and above", lowest_q=ORDER_PAST_THE_CASCADE),
    note="In a fractional map, a perturbation of a stable orbit dies out more slowly than any exponential. So the "
    "orbit's Lyapunov exponent is about zero, and we count that as negative. This is a weak test: nearly all of "
    "these orbits are ordinary cycles, most of period 4, and any wide period-doubling cascade has such cycles.",
)
def intermediate_entropy(setup: Setup, lowest_q: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    counted = orbits.bounded & (orbits.q >= lowest_q)
    intermediate = measures.has_intermediate_entropy(orbits, setup.embedding) & counted
    share = intermediate.sum() / max(counted.sum(), 1)
    return Finding(share > LEAST_INTERMEDIATE_SHARE, {"share": with_allowance(share, plus=0.01)})


INTERMEDIATE_SAMPLE_ENTROPY = 0.05  # a cycle has 0, and chaos about 0.2
LONG_TEMPLATE = 16


@PAPER.claim(
    "MR37",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5b",
    "Some regions have a negative Lyapunov exponent, yet an intermediate sample entropy.",
    figure="fig05",
    criterion=f"Over {percent(LEAST_INTERMEDIATE_SHARE)} of the grid points with a bounded orbit are regular, with a "
    f"sample entropy above {INTERMEDIATE_SAMPLE_ENTROPY}.",
    rests_on="E1 E2 E5 start k1 runs entropy",
    control=Case(
        f"A sample entropy with templates of {LONG_TEMPLATE} values, long enough to tell the points of a cycle apart",
        template=LONG_TEMPLATE,
    ),
    note="A cycle has a sample entropy of 0, unless the template (the run of successive values that is compared) is "
    "too short to tell its points apart. As in MR9, we count a Lyapunov exponent of about zero as negative.",
)
def intermediate_sample_entropy(setup: Setup) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    entropies = measures.sample_entropies(orbits, setup.template, setup.radius)
    intermediate = orbits.regular & (entropies > INTERMEDIATE_SAMPLE_ENTROPY)
    share = intermediate.sum() / max(orbits.bounded.sum(), 1)
    return Finding(share > LEAST_INTERMEDIATE_SHARE, {"share": with_allowance(share, 0.1, 0.004)})


LEAST_APERIODIC_SHARE = 0.1


@PAPER.claim(
    "MR10",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5",
    "The regions with a negative Lyapunov exponent and an intermediate entropy contain strange nonchaotic attractors.",
    figure="fig05",
    criterion="Some grid points are regular with an intermediate permutation entropy, and at least "
    f"{percent(LEAST_APERIODIC_SHARE)} of them have no period.",
    rests_on="E1 E2 E5 start k1 runs entropy",
    note="The paper's section 3.2.2 offers this as a possibility, and its conclusions call it confirmed. With our "
    "repair (dropping the term φ from the flux equation) and with both alternative repairs, nearly all orbits in these "
    "regions are ordinary cycles. Any cycle with a period above 2 has such an entropy, and so has a slow approach to a "
    "shorter cycle. The equations that the authors ran may differ from ours.",
)
def strange_nonchaotic(setup: Setup) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    candidates = measures.has_intermediate_entropy(orbits, setup.embedding)
    periods = measures.periods(orbits)[candidates]
    periodic = np.sum(periods > 0)
    aperiodic = np.sum(periods == 0)
    return Finding(
        candidates.any() and aperiodic >= LEAST_APERIODIC_SHARE * candidates.sum(),
        {"points with a period, and with none": with_allowance([periodic, aperiodic], 0.04, 6)},
    )


FEWEST_FIRING_POINTS = 5
ORDER_WITHOUT_FIRING = 0.4
FIRING_LABEL = "grid points that fire, and that burst"
FIRING_ALLOWANCE = (0.04, 4)


@PAPER.claim(
    "MR28a",
    "§1, paragraph 4",
    "The map shows spiking.",
    figure="extra_series",
    criterion=f"The orbit fires at {FEWEST_FIRING_POINTS} or more points of the grid of q and k.",
    rests_on="E1 E2 E5 start k1 runs spike",
    control=Case(f"Only orders of {ORDER_WITHOUT_FIRING} and above", lowest_q=ORDER_WITHOUT_FIRING),
    note="The paper shows no time series. In ours a spike lasts a single step, and is barely higher than the "
    "oscillations around it.",
)
def spiking(setup: Setup, lowest_q: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    trains = measures.spike_trains(orbits.w[orbits.bounded & (orbits.q >= lowest_q)], setup.threshold)
    firing = len(trains)
    bursting = sum(map(measures.is_bursting, trains))
    return Finding(
        firing >= FEWEST_FIRING_POINTS, {FIRING_LABEL: with_allowance([firing, bursting], *FIRING_ALLOWANCE)}
    )


@PAPER.claim(
    "MR28b",
    "§1, paragraph 4",
    "The map shows bursting.",
    figure="extra_series",
    criterion="The orbit bursts at some point of the grid of q and k.",
    rests_on="E1 E2 E5 start k1 runs spike",
    control=Case(f"Only orders of {ORDER_WITHOUT_FIRING} and above", lowest_q=ORDER_WITHOUT_FIRING),
    note="The paper states this as a belief and names no parameters, so we searched the orders and flux couplings of "
    "its Fig. 3. Chaotic orbits have occasional long interspike intervals, but all intermediate lengths occur too, "
    "so the spikes do not fall into bursts.",
)
def bursting(setup: Setup, lowest_q: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    trains = measures.spike_trains(orbits.w[orbits.bounded & (orbits.q >= lowest_q)], setup.threshold)
    firing = len(trains)
    bursting = sum(map(measures.is_bursting, trains))
    return Finding(bursting > 0, {FIRING_LABEL: with_allowance([firing, bursting], *FIRING_ALLOWANCE)})


@PAPER.claim(
    "MR35",
    "Conclusions, paragraph 2",
    "The map has nearly all the kinds of dynamics that real neurons have.",
    figure="extra_series",
    missing="which kinds of dynamics are meant. For spiking and bursting, see MR28.",
)
def like_real_neurons(setup: Setup) -> Finding:
    return Finding(None, {})
