"""The sources of the numbers in the Morris-Lecar article and findings."""

from prose import Holds, Says
from replication.morris_lecar import measures
from replication.morris_lecar.experiments import (
    GRAPH,
    PLANAR,
    PLANAR_ORDERS,
    PREDICTOR_CORRECTOR_STEP,
    SLOW_FAST_ORDERS,
)
from replication.morris_lecar.settings import STATED_STEP, Setup
from replication.results import store

# The paper's currents, step, orders, couplings and constants, and the initial voltages of our runs
GIVEN = "0 1 2 40 45 100 0.1 0.08 0.03 0.98 0.5 0.01 −25 −70"
NETWORK_EXAMPLES = "ML19", "ML20", "ML21a", "ML21b", "ML39", "ML40"
COUPLING_ALTERNATIVES = "as printed", "not divided by the degree"


def statements(run):
    parts = equilibria, steps, order_of_updates, initial_conditions, slow_fast, networks
    return [*methods(), *(statement for part in parts for statement in part(run))]


def methods():
    repair = Setup().coupling_factor
    alpha_share = GRAPH.alpha_count / GRAPH.nodes
    return [
        Says("# times stronger", repair),
        Says("multiplies $g_e$ by #", repair),
        Says("C = #", PLANAR["I"].capacitance),
        Holds("did not, which makes it", repair == PLANAR["I"].capacitance),
        Holds("at half the paper's time step", PREDICTOR_CORRECTOR_STEP == STATED_STEP / 2),
        Says("network has # neurons", GRAPH.nodes),
        Says("with # neighbours", GRAPH.mean_degree),
        Says("Nodes 1 to #, the", GRAPH.alpha_count),
        Says("The other #, the", GRAPH.nodes - GRAPH.alpha_count),
        Says(r"$#\,g_e\,(u_\beta", 1 - alpha_share),
        Says(r"$#\,g_e\,(u_\alpha", alpha_share),
    ]


def equilibria(run):
    printed = run.printed("ML6")
    computed = run.measured("ML6")
    wrong_digits = sum(theirs != ours for theirs, ours in zip(f"{printed:.6f}", f"{computed:.6f}"))
    mixed_mode_orders = PLANAR_ORDERS["III"][1:-1]
    stable_orders = [order for order in mixed_mode_orders if order < computed]
    return [
        Says("apart from # wrong digit", wrong_digits),
        Says("except for # digit", wrong_digits),
        Holds("only in the second decimal", wrong_digits == 1 and 0.005 < abs(computed - printed) < 0.095),
        Says("the text has #", printed),
        Says("Set III should be #", computed),
        Says("Formula (9) gives #", computed),
        Says("in # of the paper's examples of firing", len(stable_orders)),
        Says("stable at # of the # orders", len(stable_orders), len(mixed_mode_orders)),
        Says("stable at the orders # and #", *stable_orders),
    ]


def steps(run):
    kinds_stay = run.measured("ML18", "panels whose kind changes") == 0
    fractional_panels = sum(order < 1 for orders in PLANAR_ORDERS.values() for order in orders)
    slow_fast_panels = sum(len(orders) for orders in SLOW_FAST_ORDERS.values())
    return [
        Holds("changes the kind of firing in no panel", kinds_stay),
        Holds("but not the kinds of firing", kinds_stay),
        Holds("in Set III the finer step gives the same kinds of firing", run.claims["ML41"]["agrees"]),
        Says("of the # runs of Figure 3", fractional_panels),
        Says("of the # runs diverge", slow_fast_panels),
        Says("all # runs of Fig. 4 then stay bounded", slow_fast_panels - run.measured("ML25", "runs that diverge")),
        Holds("the first burst comes early", run.said("early: at t = # with") < run.said("and at t = # with")),
        Holds("it zigzags below zero", run.measured("ML25", "least v") < 0),
    ]


def order_of_updates(run):
    audit = store.audit("morris_lecar")
    variations = audit["claims"]["ML25"]["variations"]
    sequential = [name for name, setting in audit["readings"].items() if setting["sequential"]]
    diverging = [variations[name]["computed"]["runs that diverge"] for name in sequential]
    diverging_from_old_state = run.claims["ML25"]["control"]["computed"]["runs that diverge"]
    from_old_state = audit["claims"]["ML16a"]["variations"]["rival: from the old state"]["computed"]["unevenness"]
    worse = [
        name for name, claim in run.claims.items() if claim["rivals"].get("from the old state") and not claim["agrees"]
    ]
    return [
        Says("from the old state, # diverge", diverging_from_old_state),
        Says("from the old state, # runs of Figure 4 diverge", diverging_from_old_state),
        Holds("3D Set III spikes at order 1", from_old_state[0] < measures.TONIC_UNEVENNESS),
        Says("from # of our other initial conditions # runs diverge", sum(map(bool, diverging)), max(diverging)),
        Holds("Two claims about networks also fare worse", worse == ["ML21b", "ML36"]),
        Holds(
            "Our most accurate runs fail these two tests",
            not any(run.claims[name]["converged"]["refined"]["agrees"] for name in worse),
        ),
    ]


def initial_conditions(run):
    delays = run.measured("ML17", "first spike")
    cases = [run.claims[name] for name in ("ML17", "ML24", "ML27")]
    forgetting = sum(claim["other_meanings"]["the lasting kind"] for claim in cases)
    return [
        Says("delay the first spike by # s", max(delays)),
        Holds("or prevent it", None in run.measured("ML27", "first spike")),
        Holds("tens of seconds", 20 <= max(delays) < 100),
        Holds("The delay is longest when the gate starts open", max(delays) == delays[-1]),
        Holds("it changes only the transient", forgetting == len(cases)),
        Says("order # first spikes after # s from −25 mV, and after # s", PLANAR_ORDERS["I"][1], delays[2], delays[0]),
        Holds("each 2D case that we tried forgets", forgetting == len(cases)),
    ]


def slow_fast(run):
    changes = [final / second - 1 for _, second, final in run.measured("ML15d", "first")]
    converged = [
        claim["converged"]
        for name, claim in run.claims.items()
        if name.startswith(("ML15", "ML16a")) and claim["converged"]
    ]
    period, period_without_memory, peak, peak_without_memory = run.row("0.7")
    classical_period, _, classical_peak, _ = run.row("1 |")
    return [
        Holds("hardly adapts after the first cycle", max(map(abs, changes)) < measures.ADAPTING),
        Holds("(j) bursts, where", run.measured("ML16b", "unevenness")[1] > measures.BURST_UNEVENNESS),
        Holds("a longer plateau and fewer peaks", run.said("10⁻⁹, and # at") < run.said("a burst has # peaks")),
        Holds(
            "None of the tests below changes its outcome",
            all(each["agrees"] == each["refined"]["agrees"] for each in converged),
        ),
        Holds("explain part of the slowing", classical_period < period_without_memory < period),
        Holds("They do not make the spikes smaller", peak < classical_peak < peak_without_memory),
    ]


def networks(run):
    examples = [run.claims[name] for name in NETWORK_EXAMPLES]
    failing = [claim for claim in examples if not claim["agrees"]]
    spoilt = [claim["id"] for claim in failing if claim["rivals"]["as printed"]]
    need_the_repair = all(
        run.claims[name]["agrees"] and not run.claims[name]["rivals"]["as printed"] for name in ("ML19", "ML20")
    )
    on_the_coupling = [claim for claim in run.claims.values() if "as printed" in claim["rivals"]]
    hold_with_ours = sum(claim["agrees"] for claim in on_the_coupling)
    hold_with_others = [sum(claim["rivals"][name] for claim in on_the_coupling) for name in COUPLING_ALTERNATIVES]
    printed_swing = run.claims["ML37"]["control"]["computed"]["β swing (mV)"][2]  # Set II at 0.08
    set_3_as_printed = store.audit("morris_lecar")["claims"]["ML21a"]["variations"]["rival: as printed"]["computed"]
    weaker_couplings = [run.claims["ML21b"]["rivals"][name] for name in COUPLING_ALTERNATIVES]
    return [
        Holds("burst as described only with a stronger coupling", need_the_repair),
        Holds("Sets I and II need a stronger coupling", need_the_repair),
        Holds("fails our test only narrowly", 0 < measures.UNISON - set_3_as_printed["least χ while firing"] < 0.02),
        Says("# example still fails", len(failing) - len(spoilt)),
        Holds("our coupling spoils another", spoilt == ["ML21b"]),
        Holds("with the printed coupling, and not with ours", spoilt == ["ML21b"]),
        Holds("and is desynchronised as described", spoilt == ["ML21b"]),
        Holds("but not in all of ours", not run.claims["ML36"]["agrees"]),
        Says("moves the resting neurons by # mV", printed_swing),
        Says("with a swing of # mV", run.measured("ML20", "β swing")[0]),
        Says("the #-spike bursts of the reduced model", run.measured("ML23", "α and β peaks")[1][1]),
        Holds("only the weaker couplings keep", all(weaker_couplings) and not run.claims["ML21b"]["agrees"]),
        Says("best of the # couplings", 1 + len(hold_with_others)),
        Holds("It fits best", hold_with_ours > max(hold_with_others)),
    ]
