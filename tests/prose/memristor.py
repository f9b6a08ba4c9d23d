"""The sources of the numbers in the memristor article and its findings."""

import math

import numpy as np
from scipy.ndimage import label, laplace

import fracneuro as fn
from replication.memristor import experiments, measures
from replication.memristor.claims import plane
from replication.memristor.experiments import (
    FIG_6A,
    FIG_6C,
    FIG_6D,
    FIG_7A,
    FIG_7B,
    FIG_7D,
    FIG_8B,
    FIG_8D,
    FIRST_BOX,
    SECOND_BOX,
)
from replication.memristor.methods import stepper
from replication.memristor.settings import Setup
from replication.report import tallies
from replication.results import store

from . import Holds, Says

# The ends of the paper's ranges of q and k, which also stand in formulas, its upper limit on the coupling, and the bias
# that we suggest a reader tries
GIVEN = "0 1 0.7 4.5"

UPPER_LIMIT = 0.7  # the paper's, on the coupling that gives spirals
NEARLY_ALL = 0.95  # as a share
ALIKE = 0.05  # two measurements that differ by less than this share are "the same"


def statements(run):
    audit = store.audit("memristor")["claims"]
    return [*model(), *one_neuron(run, audit), *lattice(run, audit), *memory(run), *verdicts(run), *corrections(run)]


def under(audit, claim, alternative):
    """A claim's measurements under an alternative, in their order."""
    return list(audit[claim]["variations"][f"rival: {alternative}"]["computed"].values())


def model():
    """What the text says that we simulate is what the code uses."""
    setup = Setup()
    neuron = experiments.neuron(setup)
    node = setup.stimulated_node
    small = experiments.SMALL_SIDE
    divisor = 1 / setup.coupling_share
    (newest_weight,) = experiments.SUM_28.weights(experiments.LOWEST_ORDER, np.arange(1))
    q, m = 0.3, 4
    weight = math.gamma(m + 2 * q) / (math.gamma(q) * math.gamma(m + 1 + q))
    lattices = [*experiments.BY_FLUX, *experiments.BY_ORDER, *experiments.BY_COUPLING]
    orders = [each.q for each in (*experiments.BY_ORDER, *experiments.HIGH_ORDERS)]
    averaged = np.array([each.parameters(setup) for each in lattices if each.averaged])
    return [
        Says("$a = #$ is the dissipation, $b = #$ the bias, and $c = -#$", neuron.a, neuron.b, -neuron.c),
        Says(r"$\alpha = #$ and $\beta = #$", neuron.alpha, neuron.beta),
        Says("the order $q$ at $k = #$", experiments.HELD_K),
        Says("At our $k_1 = #$", setup.k1),
        Says("At our k1 = # the flux", setup.k1),
        Says("no longer break up at $k = #$", FIG_6D.k),  # which test_memristor.py simulates
        Says("the flux coupling $k$ at $q = #$", experiments.HELD_Q),
        Says("ends at $q = #$, and its second begins at #.", FIRST_BOX.highest_q, SECOND_BOX.lowest_q),
        Holds(r"\Gamma(m + 2q)/(\Gamma(q)\,\Gamma(m + 1 + q))", np.isclose(experiments.SUM_28.weights(q, m), weight)),
        Holds("a weight of one half", round(newest_weight, 2) == 0.5),
        Says("The paper's lattice has #×# neurons", setup.side, setup.side),
        Says("the #×# that its captions give", setup.side, setup.side),
        Says("the centre of #×# nodes.", setup.side, setup.side),
        Says("That is true of #×# nodes", small, small),
        Says("(#, #)", node, node),
        Says(r"$#\sin(2\pi\,#\,n)$", experiments.STIMULUS, experiments.STIMULUS_FREQUENCY),
        Says("the amplitude # and the frequency #.", experiments.STIMULUS, experiments.STIMULUS_FREQUENCY),
        Says("large ones at $D = #$", FIG_8D.coupling),
        Says("$q = #$, $k = #$ and $D = #$.", setup.base_q, setup.base_k, setup.base_coupling),
        Says("is to take $D/#$", divisor),
        Says("Our guess is D/#,", divisor),
        Says("coupling divided by #", divisor),
        Says("coupling by #", divisor),
        Says("between neurons by #", divisor),
        Holds("the factor of a quarter", setup.coupling_share == 1 / 4),
        Says("to get spirals at $D = #$", experiments.WAVE_COUPLING),
        Says("range of spirals near #", experiments.WAVE_COUPLING),
        Says(
            "the counts at $D = #$ and #, for $q$ up to # and $k$ up to #.",
            averaged[:, 2].min(),
            averaged[:, 2].max(),
            averaged[:, 0].max(),
            averaged[:, 1].max(),
        ),
        Holds("accurate to 0.1%", max(map(error_of_weights, orders)) <= 0.001),
        Holds("every second row and column", measures.SAMPLING == 2),
        Says("threshold of # cores per #×# nodes", measures.MANY_CORES, measures.COUNTED_SIDE, measures.COUNTED_SIDE),
        Says("none below # or", FIG_8B.coupling),
        Says("no wave reaches the edges below $D = #$", experiments.WAVE_COUPLING),
    ]


def error_of_weights(order):
    """The greatest relative error of the fast lattice's weights."""
    lags = np.arange(1, experiments.LATTICE_STEPS + 1)
    exact = experiments.CAPUTO.weights(order, lags)
    return np.abs(np.exp(-np.outer(lags - 1, stepper.RATES)) @ stepper.amplitudes(order) / exact - 1).max()


def one_neuron(run, audit):
    _, last_order = run.measured("MR6b")
    printed_order = run.printed("MR6b")
    chaos_in_second_box, _, _ = run.measured("MR7")
    cycles = [run.measured("MR10"), *under(audit, "MR10", "A"), *under(audit, "MR10", "B")]
    periodic_shares = [1 - aperiodic / candidates for candidates, aperiodic, _ in cycles]
    has_second_region = [under(audit, "MR7", repair)[0][0] > 0 for repair in "AB"]
    first_is_right = run.claims["MR6b"]["rivals"]
    second_is_right = run.claims["MR7"]["rivals"]
    far = Setup(start_w=plane.FAR_POTENTIAL)
    from_far = experiments.orbits(far, experiments.neuron(far), experiments.PLANE, far.steps)
    chaotic_orders = from_far.q[from_far.chaotic]
    _, strips = label(np.isin(np.unique(from_far.q), chaotic_orders))
    return [
        Says("up to an order of # where the paper has #.", last_order, printed_order),
        Says("ends at an order of # where the paper's ends at #.", last_order, printed_order),
        Says("a far higher potential, # strips of chaos", strips),
        Holds("reach almost as far", 0.8 * printed_order < chaotic_orders.max() < printed_order),
        Holds("none is at the orders of the second region", chaotic_orders.max() < SECOND_BOX.lowest_q),
        Holds("the highest order with chaos", run.row("Highest order with chaos") == [printed_order, last_order]),
        Holds("we would have taken another repair", run.said("is # for our repair") < run.said("# for A and")),
        Holds("only a fifth of its range of orders", round(printed_order / last_order) == 5),
        Holds("We find no chaos in the second box", chaos_in_second_box == 0),
        Says("# larger repairs give two regions", sum(has_second_region)),
        Holds(
            "Neither gets both regions the right size",
            not any(first_is_right[repair] and second_is_right[repair] for repair in "AB"),
        ),
        Holds(
            "Repair A gives the paper's second region of chaos, and repair B gives the size of the first",
            second_is_right["A"] and first_is_right["B"],
        ),
        Says("splits the chaos in #.", len(run.measured("MR1"))),
        Says("splits the chaos in #.", len(run.measured("MR3"))),
        Holds("no such attractor among the rest", not any(lasting for _, _, lasting in cycles)),
        Holds("Under each of our repairs, nearly all such activity", min(periodic_shares) > NEARLY_ALL),
        Holds("either rests or alternates", run.said("Of the # bounded orbits") == run.said("# have a period")),
        Says("alternates between # values", run.said("the longest period is #")),
    ]


def lattice(run, audit):
    diverging = run.measured("MR24")
    cores_without_flux, cores_with_flux = run.measured("MR31", "cores")
    (small_by_order,) = under(audit, "MR16", "100×100")
    small_by_coupling, _ = under(audit, "MR33", "100×100")
    held_elsewhere = [run.claims[name]["support"][0] for name in ("MR11", "MR15")]
    weakest = run.said("there are spirals from D = # to")
    strongest = run.said("to #. In (c)")
    checkerboard = run.said("the checkerboard has an amplitude of #,")
    return [
        Says("the lattice diverges at $D = #$, # and # (panel a)", *diverging),
        Says("no more spirals at $k = #$ than at $k = #$", FIG_6C.k, FIG_6A.k),
        Holds("We find the turbulence, but no more spirals", cores_with_flux <= cores_without_flux),
        Says("diverges at D = # and above", min(diverging)),
        Holds("a checkerboard of over twice their amplitude", checkerboard > 2 * run.said("and the waves of #.")),
        Says("break up when the flux's influence reaches #,", FIG_6D.k),
        Holds("which test these changes, hold in no other sampled setting", not any(held_elsewhere)),
        Says("as the order grows to #.", FIG_7D.q),
        Says("at the lowest order, $q = #$", FIG_7A.q),
        Holds("many spirals already", run.measured("MR16")[0] >= measures.MANY_CORES),
        Holds("The spirals then keep within the paper's limits", FIG_8B.coupling < weakest and strongest < UPPER_LIMIT),
        Holds("at a weaker coupling than it says", run.said("first coherent at D = #.") < experiments.WAVE_COUPLING),
        Says("At $q = #$ the smaller lattice", FIG_7A.q),
        Says("at $D = #$ or $q = #$ the smaller lattice", FIG_8D.coupling, FIG_7D.q),
        Holds("has too few cores", max(small_by_order[-1], small_by_coupling[-1]) < measures.MANY_CORES),
    ]


def memory(run):
    stages = ["Last order with chaos", *(f"First order after it with period {period}" for period in (8, 4, 2))]
    percent_higher = [100 * (without / with_memory - 1) for with_memory, without in map(run.row, stages)]

    def ratio(lattice, measure):
        """Of the lattice without memory to that with it."""
        with_memory, without = run.row(f"Lattice at q = {lattice.q}: {measure}")
        return without / with_memory

    return [
        Says("about # to #% higher", round(min(percent_higher), -1), round(max(percent_higher), -1)),
        Says("the same spirals at $q = #$", FIG_7B.q),
        Holds("it gives the same spirals", abs(ratio(FIG_7B, "cores") - 1) < ALIKE),
        Says("their amplitude at $q = #$", FIG_7D.q),
        Holds("the same fall in their amplitude", abs(ratio(FIG_7D, "amplitude") - 1) < ALIKE),
        Says("turbulence at $q = #$", FIG_7D.q),
        Holds("far fewer defects", ratio(FIG_7D, "defects") < 2 / 3),
        Says("only at that order and at #.", FIG_7B.q),
    ]


def verdicts(run):
    as_printed = [claim for claim in run.claims.values() if claim["verdict"] == "reproduced" and not claim["ours"]]
    compared = [claim for claim in run.claims.values() if "A" in claim["rivals"]]
    chosen_on = run.results["rivals"][0]["chosen_on"]
    counted = [claim for claim in compared if tallies.is_counted(claim) and claim["id"] not in chosen_on]
    holding = [sum(claim["agrees"] for claim in counted)]
    holding += [sum(claim["rivals"][repair] for claim in counted) for repair in "AB"]
    flux_is_idle = all(claim["agrees"] == claim["rivals"]["ours, with k1 = 0"] for claim in compared)
    return [
        Holds("Every claim of the paper that holds rests on a repair", not as_printed),
        Holds("exactly the same claims hold at our main setting", flux_is_idle),
        Holds("Neither needs the memristor's flux to change", flux_is_idle),
        Says("no part in our choice, # hold under ours, # under A and # under B", *holding),
    ]


def corrections(run):
    neuron = experiments.neuron(Setup())
    coupling = experiments.WAVE_COUPLING
    checkerboard = (-1) ** np.indices((3, 3)).sum(axis=0)
    coupling_term = laplace(checkerboard)[1, 1]
    printed = experiments.printed_neuron(Setup(k1=0.0))
    flux = fn.iterate(printed, [0, 1], order=1, steps=2).y[1]
    newest = [form.weights(0.01, np.arange(1))[0] for form in (experiments.CAPUTO, experiments.SUM_27)]
    short, longer = (measures.permutation_entropy(np.tile(cycle, 100), 5) for cycle in ([0, 1], [0, 2, 1, 3]))
    (cycle,) = experiments.orbits(Setup(), neuron, experiments.Grid.of(q=0.01, k=0.35), Setup.steps).w
    of_cycle = measures.sample_entropy(cycle, Setup.template, Setup.radius)
    of_chaos = max(chaotic for chaotic, _ in run.measured("MR8", "sample entropy"))  # the median along q or k
    return [
        Says("One of period # can have", measures.period(cycle)),
        Holds("over half the sample entropy of chaos", of_cycle > 0.5 * of_chaos),
        Holds("it doubles at each step", np.allclose(flux, [1, 2, 4])),
        Says("the newest term the weight #. In (2.7) it has #,", *newest),
        Says("a − #D, which is # at D = #,", -coupling_term, neuron.a + coupling_term * coupling, coupling),
        Holds(
            "period 4 is not chaotic either, and has twice the permutation entropy of one of period 2",
            math.isclose(longer, 2 * short, rel_tol=0.01),
        ),
    ]
