"""The sources of the numbers in the Morris-Lecar article and findings."""

from prose import Holds, Says
from replication import evidence
from replication.morris_lecar import measures
from replication.morris_lecar.experiments import (
    GRAPH,
    PLANAR,
    PLANAR_ORDERS,
    POPULATION_ORDERS,
    PREDICTOR_CORRECTOR_STEP,
    SLOW_FAST_ORDERS,
)
from replication.morris_lecar.settings import FINER_STEP, STATED_STEP, Setup

# The paper's currents, step, orders, couplings and constants; and the initial voltages and the duration of the runs
# that tests/replication/test_morris_lecar.py makes for the discussion.
GIVEN = "0 1 2 40 45 100 0.1 0.08 0.03 0.98 0.5 −70 400"
NETWORK_EXAMPLES = "ML19", "ML20", "ML21a", "ML21b", "ML39", "ML40"


def statements(run):
    return [*methods(), *equilibria(run), *steps(run), *initial_conditions(run), *slow_fast(run), *networks(run)]


def methods():
    repair = PLANAR["I"].capacitance  # our coupling leaves out the division by it
    step = Setup().slow_fast_dt
    alpha_share = GRAPH.alpha_count / GRAPH.nodes
    return [
        Says("up to # other plausible settings", evidence.SETTINGS),
        Says("# times stronger", repair),
        Says("# times weaker", repair),
        Says("# times the printed", repair),
        Says("multiplies $g_e$ by #", repair),
        Says("C = #", repair),
        Says("a step # times smaller", STATED_STEP / step),
        Holds("tenfold smaller step", round(STATED_STEP / step, 9) == 10),
        Says("we use a step of #", step),
        Says("we ran them at #", step),
        Says("our time step of #", step),
        Says("our step of #", step),
        Holds("at half the paper's time step", PREDICTOR_CORRECTOR_STEP == STATED_STEP / 2),
        Says("network has # neurons", GRAPH.nodes),
        Says("with # neighbours", GRAPH.mean_degree),
        Says("Nodes 1 to #, the", GRAPH.alpha_count),
        Says("The other #, the", GRAPH.nodes - GRAPH.alpha_count),
        Says("nodes # to # have the order β", GRAPH.alpha_count + 1, GRAPH.nodes),
        Says("orders are # and # in Sets I and II, and # and # in", *POPULATION_ORDERS["I"], *POPULATION_ORDERS["III"]),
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
        Says("the text has #", printed),
        Says("the formula gives #", computed),
        Says("In # of the paper's examples of firing", len(stable_orders)),
        Says("stable at # of the # orders", len(stable_orders), len(mixed_mode_orders)),
        Says("oscillations at orders # and # then coexist", *stable_orders),
    ]


def steps(run):
    stated_cycle, finer_cycle = run.measured("ML18", "last interval at both steps in Set II at α = 0.8")
    kinds_stay = run.measured("ML18", "panels whose kind changes") == []
    stated, finer = run.measured("ML41", "longest over median")
    spikes_become_bursts = stated[0] < measures.TONIC_UNEVENNESS and finer[0] > measures.BURST_UNEVENNESS
    fractional_panels = sum(order < 1 for orders in PLANAR_ORDERS.values() for order in orders)
    slow_fast_panels = sum(len(orders) for orders in SLOW_FAST_ORDERS.values())
    on_the_step = [claim for claim in run.claims.values() if "implicit, at 0.1" in claim["rivals"]]
    hold_if_implicit = sum(claim["rivals"]["implicit, at 0.1"] for claim in on_the_step)
    hold_at_our_step = sum(claim["agrees"] for claim in on_the_step)
    return [
        Says("from # to # ms", stated_cycle, finer_cycle),
        Holds("lengthens the bursts of Figure 3i by half", round(finer_cycle / stated_cycle, 1) == 1.5),
        Says("a step of # changes the kind", FINER_STEP),
        Holds("changes the kind of firing in no panel", kinds_stay),
        Holds("leaves the kinds of firing in our Figure 3 as they are", kinds_stay),
        Holds("panel (i) shows spiking here, and bursting in Figure 4", spikes_become_bursts),
        Holds("it turns spikes into bursts", spikes_become_bursts),
        Says("of the # runs of Figure 3", fractional_panels),
        Says("Of the # runs,", slow_fast_panels),
        Says("all # stay bounded", slow_fast_panels),
        Says("of our # runs diverge", slow_fast_panels),
        Holds("several runs of Sets I and III diverge", run.measured("ML25", "runs that diverge") > 2),
        Holds("more of the paper's claims about Figure 4 hold with it", hold_if_implicit > hold_at_our_step),
    ]


def initial_conditions(run):
    delays = run.measured("ML17", "first spike")
    cases = [run.claims[name] for name in ("ML17", "ML24", "ML27")]
    forgetting = sum(claim["rivals"]["the lasting kind"] for claim in cases)
    return [
        Says("delay the first spike by # s", max(delays)),
        Holds("or prevent it", None in run.measured("ML27", "first spike")),
        Holds("tens of seconds", 20 <= max(delays) < 100),
        Holds("The delay is longest when the gate starts open", max(delays) == delays[-1]),
        Says("in the # cases that we solved very accurately", forgetting),
        Holds("each 2D case that we tried forgets", forgetting == len(cases)),
    ]


def slow_fast(run):
    first_c, last_c = run.measured("ML15d", "first and last cycle at α")[-1]
    first_d, last_d = run.measured("ML15d", "first and last cycle at 0.7")
    both_adapt = min(1 - last_c / first_c, 1 - last_d / first_d) > measures.ADAPTING
    stated, finer = run.measured("ML41", "longest over median")
    converged = [
        claim["converged"]
        for name, claim in run.claims.items()
        if name.startswith(("ML15", "ML16a")) and claim["converged"]
    ]
    period, period_without_memory, peak, peak_without_memory = run.row("0.7")
    classical_period, _, classical_peak, _ = run.row("1 |")
    return [
        Holds("At α = 0.8 and 0.7 the burst rate also adapts", both_adapt),
        Holds("larger than in (c) in units of time", first_d - last_d > first_c - last_c),
        Holds("smaller as a fraction of the period", last_d / first_d > last_c / first_c),
        Holds("(j) bursts, where", finer[1] > measures.BURST_UNEVENNESS),
        Holds("(j) does spike fast, but so does (i)", max(stated[:2]) < measures.TONIC_UNEVENNESS),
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
    holding = [claim for claim in examples if claim["agrees"]]
    need_the_repair = [claim for claim in holding if not claim["rivals"]["as printed"]]
    most_need_it = len(need_the_repair) > len(examples) / 2
    on_the_coupling = [claim for claim in run.claims.values() if "as printed" in claim["rivals"]]
    hold_with_ours = sum(claim["agrees"] for claim in on_the_coupling)
    hold_with_others = [sum(claim["rivals"][name] for claim in on_the_coupling) for name in examples[0]["rivals"]]
    (_, network_peaks), (_, reduced_peaks) = run.measured("ML26", "peaks")
    return [
        Holds("Most network examples need", most_need_it),
        Holds("most of the network examples need", most_need_it),
        Holds("most of the examples need", most_need_it),
        Says("in # example only one of the two populations bursts", len(examples) - len(holding)),
        Says("# of the examples usually fail", sum(claim["sensitive"] for claim in holding)),
        Says("with # spikes in place of #", reduced_peaks, network_peaks),
        Says("the #-spike bursts of the reduced model", run.measured("ML23", "peaks")[1]),
        Says("at $g_e = 0.01$ the strongly coupled network falls silent within about # s", run.said("here after # s")),
        Says("best of the # couplings", 1 + len(hold_with_others)),
        Holds("It fits best", hold_with_ours > max(hold_with_others)),
    ]
