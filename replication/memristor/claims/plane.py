"""One neuron over the plane of the order q and the flux coupling k: Figs 3 and 5, and its kinds of firing."""

import numpy as np

from ...claims import Case, Finding, Number, with_allowance
from ...report.numbers import number, percent
from .. import PAPER, experiments, measures
from ..experiments import FIRST_BOX, PLANE, SECOND_BOX, Grid
from ..settings import Setup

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
    note="We take the paper's limits as a box round the chaos, which need not fill it.",
)
def first_region_in_k(setup: Setup, lowest_q: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    in_first_region = orbits.chaotic & (orbits.q <= FIRST_REGION_ENDS) & (orbits.q >= lowest_q)
    couplings = orbits.k[in_first_region]
    return _compared_with_limits(couplings, FIRST_BOX.lowest_k, FIRST_BOX.highest_k, "greatest k of the first region")


FLUX_COUPLING_PAST_THE_BOX = 0.45
FAR_POTENTIAL = 11  # found by a search from 6 to 14; under memory the initial potential acts as a lasting bias


@PAPER.claim(
    "MR6b",
    "§3.1, paragraph 1; Fig. 3",
    "The first region of positive Lyapunov exponents reaches from the order q = 0.0001 to 0.3.",
    figure="fig03",
    criterion=f"Among orders up to {FIRST_REGION_ENDS}, the least and the greatest q with chaos are within "
    f"{HALF_A_DIGIT} of the paper's limits.",
    rests_on="E1 E2 E5 start k1 runs",
    control=Case(f"Only flux couplings of {FLUX_COUPLING_PAST_THE_BOX} and above", lowest_k=FLUX_COUPLING_PAST_THE_BOX),
    holds_at=Case(f"the initial potential {FAR_POTENTIAL}", start_w=float(FAR_POTENTIAL)),
    note=f"From the potential {FAR_POTENTIAL}, far outside our range, two separate strips of chaos span q from 0.04 to "
    "0.25, or to 0.29 on a finer grid. Fig. 2 then has no chaos. We fitted repair B to this number. Its chaos reaches "
    f"{FIRST_REGION_ENDS}, the highest order that the test considers.",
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
    note="Repair B has a smaller island of chaos in this box.",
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
    note="Under memory a stable orbit has a Lyapunov exponent of about zero, which we count as negative. This is a "
    "weak test, since a cycle of period 4 passes it.",
)
def intermediate_entropy(setup: Setup, lowest_q: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    counted = orbits.bounded & (orbits.q >= lowest_q)
    intermediate = measures.has_intermediate_entropy(orbits, setup.embedding) & counted
    share = intermediate.sum() / max(counted.sum(), 1)
    return Finding(share > LEAST_INTERMEDIATE_SHARE, {"share": with_allowance(share, plus=0.01)})


INTERMEDIATE_SAMPLE_ENTROPY = 0.05  # a cycle has 0, and chaos about 0.2
LONG_TEMPLATE = 16


def _has_intermediate_sample_entropy(setup: Setup, orbits: measures.Orbits) -> np.ndarray:
    entropies = measures.sample_entropies(orbits, setup.template, setup.radius)
    return orbits.regular & (entropies > INTERMEDIATE_SAMPLE_ENTROPY)


@PAPER.claim(
    "MR37",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5b",
    "Some regions have a negative Lyapunov exponent, yet an intermediate sample entropy.",
    figure="fig05",
    criterion=f"Over {percent(LEAST_INTERMEDIATE_SHARE)} of the grid points with a bounded orbit are regular, with a "
    f"sample entropy above {INTERMEDIATE_SAMPLE_ENTROPY}.",
    rests_on="E1 E2 E5 start k1 runs entropy",
    control=Case(
        f"Templates of {LONG_TEMPLATE} values",
        template=LONG_TEMPLATE,
    ),
    other_meanings=[Case("regions of any size", least_share=0)],
    note="A cycle has a sample entropy of 0, unless the template is too short to tell its points apart.",
)
def intermediate_sample_entropy(setup: Setup, least_share: float = LEAST_INTERMEDIATE_SHARE) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    share = _has_intermediate_sample_entropy(setup, orbits).sum() / max(orbits.bounded.sum(), 1)
    return Finding(share > least_share, {"share": with_allowance(share, 0.1, 0.004)})


# A short run cannot tell a strange nonchaotic attractor from weak chaos, a long cycle or a transient.
TIMES_LONGER = 16
LONG_PERIOD = 256  # steps
RESOLVED_EXPONENT = measures.CHAOTIC_EXPONENT / TIMES_LONGER  # a stable orbit's exponent nears 0 as 1/steps


def _stays_aperiodic_without_chaos(setup: Setup, q: float, k: float) -> bool:
    longer = experiments.orbits(setup, experiments.neuron(setup), Grid.of(q, k), TIMES_LONGER * setup.steps)
    return longer.exponent[0] <= RESOLVED_EXPONENT and measures.period(longer.w[0], LONG_PERIOD) == 0


@PAPER.claim(
    "MR10",
    "§3.2.2, paragraph 3; Conclusions, paragraph 1; Fig. 5",
    "The regions with a negative Lyapunov exponent and an intermediate entropy contain strange nonchaotic attractors.",
    figure="fig05",
    criterion=f"Some orbit with an intermediate entropy (as in MR9 or MR37) has no period. Run {TIMES_LONGER} times "
    f"as long, it has none up to {LONG_PERIOD} steps either, and an exponent of at most {RESOLVED_EXPONENT}.",
    rests_on="E1 E2 E5 start k1 runs entropy",
    note="Section 3.2.2 offers this as a possibility, and the conclusions call it confirmed. Our one orbit with no "
    "period (q = 0.0001, k = 0.4) is weakly chaotic: its exponent is positive, and does not shrink in the longer run.",
)
def strange_nonchaotic(setup: Setup) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    by_permutation = measures.has_intermediate_entropy(orbits, setup.embedding)
    intermediate = by_permutation | _has_intermediate_sample_entropy(setup, orbits)
    aperiodic = intermediate & (measures.periods(orbits) == 0)
    lasting = sum(_stays_aperiodic_without_chaos(setup, q, k) for q, k in zip(orbits.q[aperiodic], orbits.k[aperiodic]))
    counts = [intermediate.sum(), aperiodic.sum(), lasting]
    label = "orbits with such an entropy, with no period, and passing the longer run"
    return Finding(lasting > 0, {label: with_allowance(counts, 0.04, 6)})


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
    note="A spike lasts a single step, and is barely higher than the oscillations around it.",
)
def spiking(setup: Setup, lowest_q: float = 0) -> Finding:
    orbits = experiments.orbits(setup, experiments.neuron(setup), PLANE, setup.steps)
    trains = measures.spike_trains(orbits.w[orbits.bounded & (orbits.q >= lowest_q)], setup.threshold)
    firing = len(trains)
    bursting = sum(map(measures.is_bursting, trains))
    return Finding(
        firing >= FEWEST_FIRING_POINTS, {FIRING_LABEL: with_allowance([firing, bursting], *FIRING_ALLOWANCE)}
    )


LOW_THRESHOLD = -0.9  # which groups the peaks of one long cycle into bursts


@PAPER.claim(
    "MR28b",
    "§1, paragraph 4",
    "The map shows bursting.",
    figure="extra_series",
    criterion="The orbit bursts at some point of the grid of q and k.",
    rests_on="E1 E2 E5 start k1 runs spike",
    control=Case(f"Only orders of {ORDER_WITHOUT_FIRING} and above", lowest_q=ORDER_WITHOUT_FIRING),
    holds_at=Case(
        f"the initial potential −0.0782 and the spike threshold {number(LOW_THRESHOLD)}",
        start_w=-0.0782,
        threshold=LOW_THRESHOLD,
    ),
    note="The paper states this as a belief, and shows no time series.",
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
