"""Networks of two populations: Fig. 5."""

from collections.abc import Sequence

import numpy as np

from ...claims import Case, Finding, with_allowance
from ...measures import increasing, last
from ...report.numbers import listed, percent
from .. import PAPER, experiments, measures
from ..experiments import COUPLINGS, PLANAR, POPULATION_ORDERS, PREDICTOR_CORRECTOR, network_duration
from ..measures import NetworkRun
from ..settings import Setup

WHERE = "Dynamics of the network with two subpopulations"


def _networks(setup: Setup, name: str, strengths: Sequence[float]) -> list[NetworkRun]:
    """Of one of the paper's parameter sets."""
    return experiments.networks(setup, PLANAR[name], POPULATION_ORDERS[name], strengths, network_duration(setup, name))


WEAKEST, SET_I_WEAK, SET_I_MIDDLE, SET_I_STRONG = COUPLINGS["I"]
SHORTENING = 0.05  # of a cycle, against the one before
SHORTENED_SHARE = 0.1  # of the cycles; bursts that only slow down have none, and we do not call them irregular
SAME_PHASE = 0.7  # χ of both clusters together, which their different amplitudes lower


@PAPER.claim(
    "ML19",
    f"{WHERE}, paragraph 2; Fig. 5b-d, f-h",
    "In the network with parameter Set I (current 40), at the coupling 0.01, the formerly resting neurons burst "
    "irregularly and the others spike irregularly and out of synchrony. At 0.08 all neurons burst, in two clusters "
    "with the same phase and different amplitudes. At 1 they spike tonically, almost in synchrony.",
    figure="fig05",
    criterion=f"At the coupling {SET_I_WEAK} the β nodes fire and burst, and in the whole run over "
    f"{percent(SHORTENED_SHARE)} of their cycles are more than {percent(SHORTENING)} shorter than the one before. The "
    f"α nodes spike singly, and are irregular and unsynchronised. At {SET_I_MIDDLE} both populations burst, in two "
    f"clusters, with χ over {SAME_PHASE} overall. At {SET_I_STRONG} both spike singly, in unison. At these two "
    "couplings the cycles are burst cycles.",
    rests_on="E3 start network scheme",
    control=Case(
        f"The coupling {SET_I_WEAK} in place of {SET_I_MIDDLE}", strengths=(SET_I_WEAK, SET_I_WEAK, SET_I_STRONG)
    ),
    converged=PREDICTOR_CORRECTOR,
    note="From some initial conditions the β nodes delay the firing of the whole network (ML17).",
)
def network_of_set_1(setup: Setup, strengths: Sequence[float] = (SET_I_WEAK, SET_I_MIDDLE, SET_I_STRONG)) -> Finding:
    weak_run, middle_run, strong_run = _networks(setup, "I", strengths)

    weak = measures.populations(weak_run)
    shortened_share = measures.shortening_share(weak_run, SHORTENING)
    coherence = measures.phase_coherence(weak_run)
    beta_bursts_irregularly = weak.beta.fires and weak.beta.bursts and shortened_share > SHORTENED_SHARE
    alpha_spikes_irregularly = weak.alpha.spikes_singly and weak.alpha.is_irregular
    is_unsynchronised = coherence < measures.UNSYNCHRONISED

    middle = measures.populations(middle_run, measures.BURST_GAP)
    middle_chi = measures.synchrony(middle_run)
    clusters_burst = middle.are_two_clusters and middle.alpha.bursts and middle.beta.bursts and middle_chi > SAME_PHASE

    strong = measures.populations(strong_run, measures.BURST_GAP)
    strong_chi = measures.synchrony(strong_run)
    spike_in_unison = strong.alpha.spikes_singly and strong.beta.spikes_singly and strong_chi > measures.UNISON

    further_allowance = 0 if clusters_burst else 0.2  # without clusters the firing can be chaotic
    return Finding(
        beta_bursts_irregularly
        and alpha_spikes_irregularly
        and is_unsynchronised
        and clusters_burst
        and spike_in_unison,
        {
            f"α and β swings at {SET_I_MIDDLE} (mV)": with_allowance([middle.alpha.swing, middle.beta.swing], 0.05),
            "α and β peaks per cycle": with_allowance(
                [[each.alpha.peaks, each.beta.peaks] for each in (weak, middle, strong)], 0.2
            ),
            f"α variation at {SET_I_WEAK}": with_allowance(weak.alpha.variation, 0.2),
            "share of shortened β cycles": with_allowance(shortened_share, 0.2),
            "phase coherence": with_allowance(coherence, 0.3),
            f"α and β χ at {SET_I_MIDDLE}": with_allowance(
                [middle.alpha.synchrony, middle.beta.synchrony], plus=0.08 + further_allowance
            ),
            f"overall χ at {SET_I_MIDDLE} and {SET_I_STRONG}": with_allowance(
                [middle_chi, strong_chi], plus=0.03 + further_allowance
            ),
        },
    )


SET_II_WEAK, SET_II_MIDDLE, SET_II_STRONG = COUPLINGS["II"][1:]


@PAPER.claim(
    "ML20",
    f"{WHERE}, paragraph 3; Conclusions, paragraph 1; Fig. 5k, l, o, p",
    "In the network with parameter Set II (current 45), both populations burst at the coupling 0.08, in two clusters. "
    "At the coupling 1 they spike periodically and in synchrony.",
    figure="fig05",
    criterion=f"At the coupling {SET_II_MIDDLE} there are two clusters, the β nodes burst, and the α nodes spike in "
    f"groups. At {SET_II_STRONG} the β nodes fire and spike singly, the α nodes are regular, and the network is in "
    "unison.",
    rests_on="E3 start network scheme",
    control=Case(
        f"The couplings {SET_II_MIDDLE} and {SET_II_STRONG} exchanged", strengths=(SET_II_STRONG, SET_II_MIDDLE)
    ),
    converged=PREDICTOR_CORRECTOR,
)
def network_of_set_2(setup: Setup, strengths: Sequence[float] = (SET_II_MIDDLE, SET_II_STRONG)) -> Finding:
    middle_run, strong_run = _networks(setup, "II", strengths)

    middle = measures.populations(middle_run)
    grouping = measures.grouping(middle_run)
    both_burst = middle.beta.bursts and grouping > measures.PAUSE

    strong = measures.populations(strong_run)
    chi = measures.synchrony(strong_run)
    spike_periodically = strong.beta.fires and strong.beta.spikes_singly and strong.alpha.is_regular
    is_in_unison = chi > measures.UNISON
    return Finding(
        both_burst and middle.are_two_clusters and spike_periodically and is_in_unison,
        {
            "β swing (mV)": with_allowance([middle.beta.swing, strong.beta.swing], 0.05),
            "β peaks per cycle": with_allowance([middle.beta.peaks, strong.beta.peaks], 0.15),
            "α variation": with_allowance([middle.alpha.variation, strong.alpha.variation], plus=0.06),
            "long over short α cycles at first": with_allowance(grouping, 0.1),
            "α swing there (mV)": with_allowance(middle.alpha.swing, 0.05),
            "α and β χ there": with_allowance([middle.alpha.synchrony, middle.beta.synchrony], plus=0.05),
            "χ at the second": with_allowance(chi, plus=0.02),
        },
    )


@PAPER.claim(
    "ML40",
    f"{WHERE}, paragraph 3; Fig. 5j, n",
    "In the network with parameter Set II (current 45), both populations burst at the coupling 0.05.",
    figure="fig05",
    criterion="The β nodes fire and burst, and the α nodes spike in groups.",
    rests_on="E3 start network scheme",
    control=Case(f"The coupling 1 in place of {SET_II_WEAK}", strength=1),
    converged=PREDICTOR_CORRECTOR,
    note="At our main setting the β nodes burst, but the α nodes spike irregularly, with no pauses between groups.",
)
def weakly_coupled_set_2(setup: Setup, strength: float = SET_II_WEAK) -> Finding:
    (run,) = _networks(setup, "II", [strength])
    alpha, beta = measures.populations(run)
    grouping = measures.grouping(run)
    return Finding(
        beta.fires and beta.bursts and grouping > measures.PAUSE,
        {
            "β swing (mV)": with_allowance(beta.swing, 0.05),
            "β peaks per cycle": with_allowance(beta.peaks, 0.15),
            "α spikes per β cycle": with_allowance(beta.cycle / alpha.cycle, 0.15),
            "long over short α cycles": with_allowance(grouping, 0.1),
        },
    )


SET_III_WEAK = COUPLINGS["III"][:2]
SET_III_STRONG = COUPLINGS["III"][2:]


@PAPER.claim(
    "ML21a",
    f"{WHERE}, paragraph 3; Conclusions, paragraph 1; Fig. 5s, t, w, x",
    "In the network with parameter Set III (class II neuron, current 100), at the couplings 0.5 and 1, all neurons "
    "show spike-frequency adaptation. Each population is almost completely synchronised, and bursts with the same "
    "phases and amplitudes.",
    figure="fig05",
    criterion="In the whole run, each population's mean voltage has several intervals between spikes, each longer than "
    "the one before. From its second spike to the last of any of its nodes, the population is in unison.",
    rests_on="E3 start network scheme",
    control=Case("No coupling in place of 0.5", strengths=(0, 1)),
    converged=PREDICTOR_CORRECTOR,
    other_meanings=[Case("both populations have the same phases", pooled=True)],
    note="The network fires only one burst: a few spikes at growing intervals, and then silence. With the printed "
    "coupling the test fails only narrowly, and passes with some other seeds, so it is weak evidence for ours.",
)
def strongly_coupled_set_3(setup: Setup, strengths: Sequence[float] = SET_III_STRONG, pooled: bool = False) -> Finding:
    bursts = []
    for run in _networks(setup, "III", strengths):
        groups = [run.u] if pooled else [run.alpha, run.beta]
        bursts += [measures.collective_burst(run.t, u) for u in groups]
    least_chi = np.min([each.synchrony for each in bursts])
    slow_down = all(increasing(each.intervals) for each in bursts)
    return Finding(
        least_chi > measures.UNISON and slow_down,
        {
            "least χ while firing": with_allowance(least_chi, plus=0.02),
            "first intervals (ms)": with_allowance([measures.first(each.intervals) for each in bursts], 0.05),
            "last intervals (ms)": with_allowance([last(each.intervals) for each in bursts], 0.05),
        },
    )


@PAPER.claim(
    "ML21b",
    f"{WHERE}, paragraph 3; Fig. 5q, r, u, v",
    "The network with parameter Set III (class II neuron, current 100) is unsynchronised at the couplings 0.0001 and "
    "0.01.",
    figure="fig05",
    criterion="By their phase coherence, the α nodes are unsynchronised at both couplings. The firing need not last to "
    "the end of the run.",
    rests_on="E3 start network scheme",
    control=Case(
        f"The couplings {listed(SET_III_STRONG)} in place of {listed(SET_III_WEAK)}", strengths=SET_III_STRONG
    ),
    converged=PREDICTOR_CORRECTOR,
    note="This claim speaks against our stronger coupling (E3). With it, the neurons fall silent within seconds at "
    "0.01; with the printed coupling they keep firing. With ours, at our main setting, the claim holds if all "
    "variables are updated from the old state.",
)
def weakly_coupled_set_3(setup: Setup, strengths: Sequence[float] = SET_III_WEAK) -> Finding:
    coherences = [measures.phase_coherence(run) for run in _networks(setup, "III", strengths)]
    return Finding(
        np.max(coherences) < measures.UNSYNCHRONISED, {"phase coherence": with_allowance(coherences, plus=0.05)}
    )


@PAPER.claim(
    "ML35",
    f"{WHERE}, paragraphs 2 and 3; Fig. 5a, i, m",
    "In the networks with parameter Sets I and II (currents 40 and 45), at the coupling 0.0001, one population still "
    "spikes tonically and the other rests.",
    figure="extra_printed_coupling",
    criterion="With the printed coupling, the α nodes fire and spike singly, and the β nodes rest.",
    rests_on="start network scheme",
    control=Case(f"The coupling 1.6 in place of {WEAKEST}", strength=1.6),
    converged=PREDICTOR_CORRECTOR,
)
def nearly_uncoupled(setup: Setup, strength: float = WEAKEST) -> Finding:
    setup = experiments.as_printed(setup)
    runs = _networks(setup, "I", [strength]) + _networks(setup, "II", [strength])
    both_sets = [measures.populations(run) for run in runs]
    return Finding(
        all(alpha.fires and alpha.spikes_singly and beta.rests for alpha, beta in both_sets),
        {
            "α and β swings (mV)": with_allowance([[alpha.swing, beta.swing] for alpha, beta in both_sets], 0.05),
            "α peaks per cycle": with_allowance([each.alpha.peaks for each in both_sets], 0.05),
        },
    )


@PAPER.claim(
    "ML39",
    f"{WHERE}, paragraph 2; Fig. 5e",
    "In the network with parameter Set I (current 40), the spiking neurons are unsynchronised at the coupling 0.0001.",
    figure="fig05",
    criterion="By their phase coherence, the α nodes are unsynchronised.",
    rests_on="E3 start network scheme",
    control=Case(f"The coupling 1 in place of {WEAKEST}", strength=1),
    converged=PREDICTOR_CORRECTOR,
    note="This is weak evidence for a stronger coupling: neurons that began at scattered phases would be "
    "unsynchronised with the printed one too.",
)
def out_of_step(setup: Setup, strength: float = WEAKEST) -> Finding:
    (run,) = _networks(setup, "I", [strength])
    coherence = measures.phase_coherence(run)
    return Finding(coherence < measures.UNSYNCHRONISED, {"phase coherence": with_allowance(coherence, 0.1)})


GROWING_COUPLINGS = (0.0001, 1, 1.6, 20)  # as printed, the last three give the runs of our Fig. 5


@PAPER.claim(
    "ML37",
    "Abstract",
    "The effect of the order depends on the coupling: a growing coupling can make resting neurons fire, then create "
    "synchronised clusters, and finally make the network fire in unison.",
    figure="fig05",
    criterion=f"With the printed equations in Set II, the β nodes rest at g_e = {GROWING_COUPLINGS[0]}, and fire at "
    f"{listed(GROWING_COUPLINGS[1:])}. At {GROWING_COUPLINGS[2]} there are two clusters, and at {GROWING_COUPLINGS[3]} "
    "the network is in unison.",
    rests_on="start network couplings scheme",
    control=Case("The four coupling strengths of Fig. 5, in the printed equations", strengths=COUPLINGS["II"]),
    converged=PREDICTOR_CORRECTOR,
    note="Our repair E3 only multiplies g_e by 20, so it is needed only to get this sequence at the values in Fig. 5.",
)
def growing_coupling(setup: Setup, strengths: Sequence[float] = GROWING_COUPLINGS) -> Finding:
    runs = _networks(experiments.as_printed(setup), "II", strengths)
    weakest, weak, middle, strong = (measures.populations(run) for run in runs)
    chi = measures.synchrony(runs[-1])

    beta_begins_to_fire = weakest.beta.rests and weak.beta.fires and middle.beta.fires and strong.beta.fires
    ends_in_unison = chi > measures.UNISON
    return Finding(
        beta_begins_to_fire and middle.are_two_clusters and ends_in_unison,
        {
            "β swing (mV)": with_allowance([each.beta.swing for each in (weakest, weak, middle, strong)], 0.05),
            "α and β χ at the third coupling": with_allowance(
                [middle.alpha.synchrony, middle.beta.synchrony], plus=0.05
            ),
            "χ at the last": with_allowance(chi, plus=0.08),
        },
    )
