"""The network with a variable order: Fig. 8."""

from ...claims import Case, Finding, with_allowance
from ...compute import parallel
from ...report.numbers import percent
from .. import PAPER, experiments, measures
from ..experiments import Order
from ..settings import Setup

MAJORITY = 0.5  # of the neurons, and of the spikes
FEW_DOMINATE = (
    f"over {percent(MAJORITY)} of the neurons are silent throughout, and the top tenth fires over "
    f"{percent(MAJORITY)} of the spikes"
)


def _activity(setup: Setup, order: Order) -> measures.Activity:
    return measures.mean_activity(experiments.rasters(setup, order))


def _few_dominate(activity: measures.Activity, allowance: float) -> Finding:
    return Finding(
        activity.silent_share > MAJORITY and activity.top_tenth_share > MAJORITY,
        {
            "silent share": with_allowance(activity.silent_share, plus=allowance),
            "top tenth's share of spikes": with_allowance(activity.top_tenth_share, plus=allowance),
        },
    )


@PAPER.claim(
    "IZ25",
    "Variable order, paragraph 4; Fig. 8",
    "With the order 1 + exp(−r) at step r, a few neurons dominate and the rest are silent, as in a scale-free network.",
    figure="fig08",
    criterion=f"With that order, {FEW_DOMINATE}.",
    rests_on="reset seed network orders",
    control=Case("The order 1", order=experiments.order_one),
    note="The order is 2 at the first step, so that step's input, noise included, stays with each neuron as a "
    "lasting bias.",
    expensive=True,
)
def few_dominate(setup: Setup, order: Order = experiments.exponential_order) -> Finding:
    return _few_dominate(_activity(setup, order), allowance=0.01)


LOWEST_ORDER = 0.5


@PAPER.claim(
    "IZ49",
    "Introduction, paragraph 5; Variable order, paragraph 3",
    "A lower order turns the network's random firing into a scale-free pattern, in which a few neurons dominate.",
    figure="fig08",
    criterion=f"At the constant order {LOWEST_ORDER}, the lowest that Fig. 8 reaches, {FEW_DOMINATE}.",
    rests_on="reset seed network",
    control=Case("The order 1", order=experiments.order_one),
    note="We test the paper's description of scale-free, and fit no power law. The network is nearly silent, so this "
    "does not show that the few control the rest. Slowing a network without memory also silences most neurons.",
    expensive=True,
)
def scale_free(setup: Setup, order: Order = LOWEST_ORDER) -> Finding:
    return _few_dominate(_activity(setup, order), allowance=0.06)


LOWEST_RATE = 2  # Hz, for firing like cortex
HIGHEST_RATE = 20  # Hz
SYNCHRONY = 1.5  # a higher Fano factor shows synchrony


@PAPER.claim(
    "IZ26",
    "Variable order, paragraphs 2 to 4; Fig. 8a-i",
    "With order 1, and with the first three time-varying orders of Fig. 8, which stay near 1, the network fires like "
    "cortex, with episodes of synchrony.",
    figure="fig08",
    criterion=f"With each, the mean rate is between {LOWEST_RATE} and {HIGHEST_RATE} Hz and the Fano factor is above "
    f"{SYNCHRONY}.",
    rests_on="E7 reset seed network",
    control=Case("No coupling, at order 1", network_coupling=0, only_order_one=True),
    expensive=True,
)
def cortical_activity(setup: Setup, only_order_one: bool = False) -> Finding:
    orders: list[Order] = [experiments.order_one]
    if not only_order_one:
        orders += [experiments.logistic_order, experiments.tanh_order, experiments.slow_cosine_order(setup)]
    activities = parallel(lambda order: _activity(setup, order), orders)
    rates = [activity.rate for activity in activities]
    fano_factors = [activity.fano_factor for activity in activities]
    is_like_cortex = all(LOWEST_RATE < rate < HIGHEST_RATE for rate in rates)
    has_synchrony = min(fano_factors) > SYNCHRONY
    return Finding(
        is_like_cortex and has_synchrony,
        {"rates (Hz)": with_allowance(rates, 0.04), "Fano factors": with_allowance(fano_factors, 0.25)},
    )


MORE_UNEVEN = 0.1  # of the top tenth's share at order 1
IS_UNEVEN = f"The top tenth fires a share of the spikes that is over {percent(MORE_UNEVEN)} larger than at order 1."


def _fires_unevenly(setup: Setup, order: Order) -> Finding:
    usual = _activity(setup, experiments.order_one).top_tenth_share
    share = _activity(setup, order).top_tenth_share
    return Finding(
        share > (1 + MORE_UNEVEN) * usual,
        {"its share": with_allowance(share, plus=0.02), "at order 1": with_allowance(usual, plus=0.005)},
    )


@PAPER.claim(
    "IZ27a",
    "Variable order, paragraph 3; Fig. 8j-l",
    "With the order 1 − cos²r/2 at step r, some neurons of the network fire more than others.",
    figure="fig08",
    criterion=IS_UNEVEN,
    rests_on="reset seed network orders",
    control=Case("The order tanh(r + 1)", order=experiments.tanh_order),
    expensive=True,
)
def uneven_with_cosine(setup: Setup, order: Order = experiments.squared_cosine_order) -> Finding:
    return _fires_unevenly(setup, order)


@PAPER.claim(
    "IZ27b",
    "Variable order, paragraph 4; Fig. 8m-o",
    "With the order (8 − sin πr)/10 at step r, some neurons of the network fire more than others.",
    figure="fig08",
    criterion=IS_UNEVEN,
    rests_on="reset seed network orders",
    control=Case("The order tanh(r + 1)", order=experiments.tanh_order),
    expensive=True,
)
def uneven_with_sine(setup: Setup, order: Order = experiments.sine_order) -> Finding:
    return _fires_unevenly(setup, order)


def _peak_rate(setup: Setup, order: Order) -> float:
    """The highest of any network, in the bins of our Figure 8."""
    return max(measures.peak_rate(raster, bin_width=5) for raster in experiments.rasters(setup, order))


LOWEST_FANO_FACTOR = 0.5  # a lower one is more regular than independent neurons can be


@PAPER.claim(
    "IZ27c",
    "Variable order, paragraph 4; Fig. 8m-o",
    "With the order (8 − sin πr)/10 at step r, the network's synchrony vanishes.",
    figure="fig08",
    criterion=f"The Fano factor is from {LOWEST_FANO_FACTOR} to {SYNCHRONY}.",
    rests_on="reset seed network orders",
    control=Case("The order 1", order=experiments.order_one),
    other_meanings=[Case("no deep stripes, with under half the peak rate of order 1", peak_share=0.5)],
    note="Deep stripes are the paper's sign of synchrony. We set the limit for them after seeing the result.",
    expensive=True,
)
def synchrony_vanishes(setup: Setup, order: Order = experiments.sine_order, peak_share: float | None = None) -> Finding:
    if peak_share is not None:
        peak = _peak_rate(setup, order)
        usual = _peak_rate(setup, experiments.order_one)
        return Finding(
            peak < peak_share * usual, {"peak rate, and that at order 1 (Hz)": with_allowance([peak, usual], 0.5)}
        )
    fano_factor = _activity(setup, order).fano_factor
    is_asynchronous = LOWEST_FANO_FACTOR <= fano_factor <= SYNCHRONY
    return Finding(is_asynchronous, {"Fano factor": with_allowance(fano_factor, 0.1)})


@PAPER.claim(
    "IZ27d",
    "Variable order, paragraph 3",
    "As the variable order nears 1, about half of the network's neurons control the firing.",
    figure="fig08",
    missing="which of the variable orders is meant, and what share of the spikes counts as controlling the firing.",
    rests_on="reset seed network orders",
    expensive=True,
)
def half_control(setup: Setup) -> Finding:
    shares = [
        _activity(setup, order).top_half_share for order in (experiments.squared_cosine_order, experiments.order_one)
    ]
    return Finding(
        None, {"the more active half's share, with 1 − cos²r/2 and at order 1": with_allowance(shares, plus=0.02)}
    )


LESS_ACTIVE = 0.1  # of the rate at order 1


@PAPER.claim(
    "IZ27e",
    "Variable order, paragraph 4; Fig. 8m-o",
    "With the order (8 − sin πr)/10 at step r, the network's activity falls.",
    figure="fig08",
    criterion=f"The mean rate is over {percent(LESS_ACTIVE)} lower than at order 1.",
    rests_on="reset seed network orders",
    control=Case("The order tanh(r + 1)", order=experiments.tanh_order),
    expensive=True,
)
def activity_falls(setup: Setup, order: Order = experiments.sine_order) -> Finding:
    rate = _activity(setup, order).rate
    usual = _activity(setup, experiments.order_one).rate
    return Finding(
        rate < (1 - LESS_ACTIVE) * usual, {"its rate, and that at order 1 (Hz)": with_allowance([rate, usual], 0.04)}
    )


RHYTHM = 5  # times the power that independent neurons have in a band


@PAPER.claim(
    "IZ41",
    "Variable order, paragraph 4; Fig. 8",
    "At order 1 the network has alpha and gamma rhythms.",
    figure="fig08",
    criterion=f"The alpha power and the gamma power are each over {RHYTHM}.",
    rests_on="reset seed network",
    control=Case("No coupling", network_coupling=0),
    expensive=True,
)
def rhythms(setup: Setup) -> Finding:
    activity = _activity(setup, experiments.order_one)
    powers = [activity.alpha_power, activity.gamma_power]
    return Finding(min(powers) > RHYTHM, {"alpha and gamma power": with_allowance(powers, 0.3)})
