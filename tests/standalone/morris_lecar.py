"""What each row of the Morris-Lecar script must equal."""

import numpy as np

import fracneuro as fn
from replication.morris_lecar import experiments, measures
from replication.morris_lecar.experiments import PLANAR, POPULATION_ORDERS, SLOW_FAST, SLOW_FAST_ORDERS, Graph
from replication.morris_lecar.settings import FINER_STEP, STATED_STEP, Setup
from standalone import Equals

SCHEMES = {"from the old state": Setup(sequential=False), "one after another": Setup()}
# The script's sizes. No claim records runs so small, so we make them here.
SLOW_FAST_DURATION = 3000
FIRST_STRETCH = 500
NETWORK_DURATION = 2500
GRAPH = Graph(nodes=30, alpha_count=18, mean_degree=7)

# The script sums the memory directly, and the library by a fast approximation, whose error these runs amplify.
AMPLIFIED = 1e-3


def expected(run):
    return [*critical_orders(run), *bursts(run), *order_of_updates(run), *finer_step(run), *networks()]


def critical_orders(run):
    # The script's Jacobian is a central difference, which is good to about nine digits.
    return [Equals(name, "critical order", run.measured(name), share=1e-7) for name in ("ML4", "ML5", "ML6", "ML7")]


def bursts(run):
    return [
        # The script counts whole steps, where we interpolate.
        Equals("ML13", "last cycle", run.measured("ML13", "last cycle"), plus=STATED_STEP),
        Equals("ML13", "peaks", run.measured("ML13", "its peaks")),
        Equals("ML13", "range of u", run.measured("ML13", "swing"), share=AMPLIFIED),
    ]


def order_of_updates(run):
    recorded = {"from the old state": run.claims["ML25"]["control"], "one after another": run.claims["ML25"]}
    for scheme, setup in SCHEMES.items():
        yield Equals("ML25", f"runs of 12 that diverge, {scheme}", recorded[scheme]["computed"]["runs that diverge"])
        orders = SLOW_FAST_ORDERS["III"][:-1]
        runs = [experiments.slow_fast(setup, SLOW_FAST["III"], order, SLOW_FAST_DURATION) for order in orders]
        # An interval is a whole number of steps, about 60 at the median, so one step more or less is 2%.
        quantity = f"longest/median interval, Set III, orders 1, 0.98, 0.8, {scheme}"
        yield Equals("ML41", quantity, [measures.unevenness(each) for each in runs], share=0.02)


def finer_step(run):
    setups = [Setup(slow_fast_dt=step) for step in (STATED_STEP, FINER_STEP)]
    stated, finer = (experiments.slow_fast(each, SLOW_FAST["I"], 0.7, FIRST_STRETCH) for each in setups)
    return [
        Equals("ML25", "least v", [run.measured("ML25", "least v"), finer.v.min()], share=AMPLIFIED, plus=1e-9),
        Equals("ML25", "greatest u", [stated.u.max(), finer.u.max()], share=AMPLIFIED),
    ]


def networks():
    for strength in (0.08, 1):
        for name, setup in (("as printed", Setup(printed_coupling=True)), ("times 20", Setup())):
            run = experiments.network(setup, PLANAR["II"], POPULATION_ORDERS["II"], strength, NETWORK_DURATION, GRAPH)
            late = run.late()
            case = f"coupling {strength} {name}"
            swing = np.median(np.ptp(late.beta, axis=1))
            chi = [fn.synchrony(u) for u in (late.alpha, late.beta, late.u)]
            yield Equals("ML20", f"range of u in beta nodes (mV), {case}", swing, share=AMPLIFIED)
            yield Equals("ML20", f"synchrony of alpha, beta and all nodes, {case}", chi, share=AMPLIFIED)
