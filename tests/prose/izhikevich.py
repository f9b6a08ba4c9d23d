"""The sources of the numbers in the Izhikevich article and its findings."""

import math

import numpy as np

import fracneuro as fn
from prose import Holds, Says
from replication.izhikevich import PAPER, experiments
from replication.izhikevich.claims import control, one_order, schemes
from replication.izhikevich.experiments import CONTROLLED, CORTICAL, GAINS, RESONATOR
from replication.izhikevich.measures import IRREGULAR, spectrum
from replication.izhikevich.methods import controllers
from replication.izhikevich.settings import RESET_RULES, Setup
from replication.results import store

# The ends of the range of orders, the paper's time step and formulas, and the orders, currents and steps that it names
GIVEN = "0 1 2 0.5 0.7 0.8 0.83 0.89 0.9 0.94 0.95 0.99 4 10 12 98 100 105 107 −107 1000 1854 3 970"
GIVEN += " 0.08 4.8"

SETUP = Setup()
SCHEMES = PAPER.alternatives[0].others
FINER, PRINTED_SETS, AS_PRINTED = "h = 0.1, jump", "printed sets, jump", "as printed"


def statements(run):
    return [
        *findings(run),
        *corrections(run),
        *model(run),
        *one_neuron(run),
        *network(run),
        *control_laws(),
        *discussion(run),
    ]


def parameters(neuron):
    return neuron.sigma, neuron.eta, neuron.psi, neuron.nu


def audited(claim):
    """Its result in each of the audit's variations."""
    return store.audit(PAPER.name)["claims"][claim]["variations"]


def holds_under(run, claim):
    """The alternative repairs that rescue a claim which fails with ours."""
    record = run.claims[claim]
    return {name for name, holds in record["rivals"].items() if holds and not record["agrees"]}


def findings(run):
    bursts = run.measured("IZ50", "spikes per burst")
    is_tenfold = np.allclose([RESONATOR.sigma / CORTICAL.sigma, RESONATOR.eta / CORTICAL.eta], 10)
    is_fast = all(shares[1:] == [0, 0] for shares in run.measured("IZ19a", "share of the time in pauses"))
    fano_factor = run.measured("IZ27c", "Fano factor")
    finer = [claim for claim in run.claims if holds_under(run, claim) == {FINER}]
    lost = [claim for claim in run.claims.values() if claim["agrees"] and claim["rivals"].get(FINER) is False]
    return [
        Holds("tenfold", is_tenfold),
        Holds("a factor of ten", is_tenfold),
        Says("after # corrections", len(set(run.claims["IZ18"]["rests_on"]) - {"runs"})),
        Holds("diverges or fires every few steps", max(run.measured("IZ33", "longest late interval")) <= 5),
        Holds("a first burst that outlasts the simulation", is_fast),
        Says("at order #; the paper has it at #", one_order.FAST_SPIKING_ORDERS[0], one_order.FAST_ORDER),
        Says("# other firing patterns fail at the orders", len(finer)),
        Says("a time step h of # ms in place of the paper's # ms", SCHEMES[FINER]["h"], SETUP.h),
        Holds("but other claims then fail", len(lost) > 1),
        Says("At order # a burst has # to # spikes", schemes.MEMORY_ORDER, min(bursts), max(bursts)),
        Says("fires at most # spikes in a burst", max(run.measured("IZ50", "at order 1"))),
        Holds("a nearly silent network", run.measured("IZ49", "silent share") > 0.9),
        Holds("synchrony vanishes, it nearly does", not run.claims["IZ27c"]["agrees"] and fano_factor < 1.7),
    ]


def corrections(run):
    def eigenvalue(neuron, current):
        value = spectrum(experiments.resting_state(neuron(SETUP, current)).jacobian)[1]
        return value.real, value.imag

    node = run.printed("IZ1", 0), run.printed("IZ1", 1)
    # The grid of currents has the step 0.005, and each onset lies within the step before its first current.
    first_spike = run.measured("IZ12", "that spikes at all") - 0.0025
    lasting = run.measured("IZ12", "lowest") - 0.0025
    hopf = run.measured("IZ9")
    hopf_voltage = experiments.resting_state(experiments.resonator(SETUP, hopf)).state[0]
    _, hopf_frequency = eigenvalue(experiments.resonator, hopf)
    controlled = fn.jacobian(controllers.controlled(CONTROLLED), [0, 0])
    slips = [value for claim in ("IZ3b", "IZ4b", "IZ5") for value in (run.printed(claim), run.measured(claim))]
    x, _ = experiments.fixed_points(experiments.cortical(SETUP, 10))[1].state
    return [
        Says("B1 needs (#, #), and B2 needs (#, #)", CORTICAL.sigma, CORTICAL.eta, RESONATOR.sigma, RESONATOR.eta),
        Says("The paper's (#, #) for B1 gives η = #", *node, node[1] / node[0]),
        Says("diverges within # steps", run.measured("IZ33", "latest escape")),
        Says("holds only up to about #", first_spike),
        Says("keeps firing from #", lasting),
        Says("At I = # the lower equilibrium has the eigenvalues # ± #i", 3.9, *eigenvalue(experiments.cortical, 3.9)),
        Holds("which violate (2.8)", not experiments.has_stable_rest(experiments.cortical(SETUP, 3.9), 0.9, h=1)),
        Says("for continuous time, gives #", run.measured("IZ7")),
        Says("is stable only below #", run.measured("IZ55", "highest stable")),
        Says("At I = #, the eigenvalues # ± #i", SETUP.focus_current, *run.measured("IZ6")[2:4]),
        Says("is at I = #, not # or #, with the eigenvalues ±#i", hopf, run.printed("IZ9"), -105, hopf_frequency),
        Says("we guess that 98 is #", _current_at_rest(RESONATOR, run.printed("IZ6"))),
        Says("gives x = #, and so I = #", hopf_voltage, hopf),
        Says("the rows (#, #) and (#, #)", *controlled.ravel()),
        Says("The printed matrix has the eigenvalues ±#i", spectrum([[0.2, -1], [0.4, -0.2]])[1].imag),
        Holds("we find no cortex-like firing", not run.claims["IZ26"]["rivals"]["the stated sets"]),
        Says("# should be #, # should be #, and # should be #", *slips),
        Says("x = # ± i√#", x.real, x.imag**2),
    ]


def model(run):
    printed = Setup(printed_sets=True)
    as_printed = [*parameters(experiments.cortical(printed)), *parameters(experiments.resonator(printed))]
    first_imaginary, second_real, second_imaginary = (run.printed("IZ4a", place) for place in range(3))
    return [
        Says("$x_0 = -#$ mV", -SETUP.initial_voltage),
        Says("reaches # mV", CORTICAL.threshold),
        Says("drawn up to # mV", CORTICAL.threshold),
        Says("rests below a current of about #", run.measured("IZ12", "lowest")),
        Says("fires from a current of about # in continuous time", run.measured("IZ9")),
        Says("g − y | (#, #, #, #) | (#, #, #, #)", *as_printed),
        Says("f, g | (#, #, #, #) | (#, #, #, #)", *parameters(CORTICAL), *parameters(RESONATOR)),
        Says("# − #i, # + #i", run.printed("IZ4b"), first_imaginary, second_real, -second_imaginary),
        Says("There are # rules", len(RESET_RULES)),
    ]


def one_neuron(run):
    fold = run.measured("IZ2")[0]
    onset = run.measured("IZ12", "lowest")
    paused_at_one_half, paused_lower, _ = run.measured("IZ19a", "share of the time in pauses")[-1]
    settings = store.audit(PAPER.name)["readings"]
    currents = {name: setting["scan_current"] for name, setting in settings.items()}
    lowest_failing = min(current for name, current in currents.items() if not audited("IZ22b")[name]["agrees"])
    resting_currents = [current for current in currents.values() if current < lowest_failing]
    irregular = [share > IRREGULAR for share in run.measured("IZ24a", "share of irregular")]
    gains = [steps ** (order - 1) / math.gamma(1 + order) for order in np.linspace(0.5, 1, 51) for steps in (1, 500)]
    return [
        Says("Below $I = #$, where it has the equilibria vanish", fold),
        Holds("loses stability slightly below 4", fold - 0.2 < onset < fold),
        Says("a time step of # ms in place of # ms", SCHEMES[FINER]["h"], SETUP.h),
        Holds("At order 0.5 our neuron spikes fast at first and then pauses", paused_at_one_half > 0),
        Says("At order # it fires throughout our run", one_order.FAST_SPIKING_ORDERS[0]),
        Holds("it fires throughout our run", paused_lower == 0),
        Says("At $I = -#$ we find the opposite", -SETUP.scan_current),
        Holds(
            "we find the opposite of the first two",
            not (run.claims["IZ22a"]["agrees"] or run.claims["IZ22b"]["agrees"]),
        ),
        Says("At currents of # and below, the neuron does rest at most", max(resting_currents)),
        Holds("Our firing is regular in panel (b)", [k for k, each in enumerate(irregular) if not each] == [1]),
        Holds("(b) and with the orders (0.83, 0.95)", run.measured("IZ24c", "share of irregular") == 0),
        Says("for up to 500 steps, this gain lies between # and #", min(gains), max(gains)),
        Holds(
            "multiplied by gains in that range",
            np.allclose([min(GAINS), max(GAINS)], [min(gains), max(gains)], atol=0.005),
        ),
        Says(
            "At I = # a burst of the cortical neuron (B1) has {} spikes at order #",
            schemes.FIRING_CURRENTS[2],
            schemes.MEMORY_ORDER,
        ),
    ]


def network(run):
    ours = experiments.network(SETUP, order=1)
    u, _ = experiments._random_numbers(ours.seed)
    excitatory = slice(experiments.EXCITATORY)
    inhibitory = slice(experiments.EXCITATORY, None)
    sigma, eta, psi, nu = parameters(ours.neurons)
    psi_slope, psi_base = np.polyfit(u[excitatory] ** 2, psi[excitatory], 1)
    nu_slope, nu_base = np.polyfit(u[excitatory] ** 2, nu[excitatory], 1)
    sigma_slope, sigma_base = np.polyfit(u[inhibitory], sigma[inhibitory], 1)
    eta_slope, eta_base = np.polyfit(u[inhibitory], eta[inhibitory], 1)

    rate, silent_share, _, fano_factor = run.row("order 1 |")
    summing_steps = 10  # with any other number, the table has no rows for these gains
    gains = [summing_steps ** (order - 1) / math.gamma(1 + order) for order in (0.8, 0.5)]
    slowed = [run.row(f"order 1, gain {gain:.2f}") for gain in gains]
    return [
        Says("The # neurons are coupled", experiments.NEURONS),
        Says("| # excitatory | (#, #, ", experiments.EXCITATORY, sigma[0], eta[0]),
        Says("# + #u², # − #u²)", psi_base, psi_slope, nu_base, -nu_slope),
        Says("u²) | 0 to # | # |", experiments.STRONGEST_WEIGHTS[0], experiments.NOISE[0]),
        Says("| # inhibitory |", len(u[inhibitory])),
        Says("(# + #u, # − #u, #, #)", sigma_base, sigma_slope, eta_base, -eta_slope, psi[-1], nu[-1]),
        Says(") | # to 0 | # |", experiments.STRONGEST_WEIGHTS[1], experiments.NOISE[1]),
        Holds("at order 1 fires much faster than cortex", run.row("1 |")[-1] > 5 * rate),
        Says("We match the mean gain over # steps", summing_steps),
        Holds("the rate falls", all(row[0] < rate for row in slowed)),
        Holds("more neurons are silent", all(row[1] > silent_share for row in slowed)),
        Holds("the synchrony weakens", all(row[3] < fano_factor for row in slowed)),
    ]


def control_laws():
    jacobian = fn.jacobian(controllers.controlled(CONTROLLED), [0, 0])
    return [
        Says("the rows $(-#, #)$", -jacobian[0, 0], jacobian[0, 1]),
        Says("both have the current $I = #$", control.PAIR_CURRENT),
        Says("initial voltage is # mV lower", experiments.SLAVE_OFFSET),
    ]


def discussion(run):
    need_a_finer_step = all(holds_under(run, claim) == {FINER} for claim in ("IZ47a", "IZ47b", "IZ19d", "IZ19c"))
    need_printed_sets = [claim for claim in ("IZ21b", "IZ22a", "IZ24c") if PRINTED_SETS in holds_under(run, claim)]
    rate_where_silent, _ = audited("IZ21a")[f"rival: {PRINTED_SETS}"]["computed"]["rates (Hz)"]
    on_cortical_equilibria = ("IZ1", "IZ2", "IZ3a", "IZ3b", "IZ4a", "IZ4b", "IZ5")
    decided_by_the_jacobian = [each for each in run.claims.values() if "reset_in_jacobian" in each["decided_by"]]
    with_reset, without_reset = run.measured("IZ23b")
    return [
        Holds("decides several claims of chaos", len(decided_by_the_jacobian) >= 3),
        Says("under # alternatives", len(SCHEMES)),
        Says("the last digits of # numbers", sum(not run.claims[claim]["agrees"] for claim in on_cortical_equilibria)),
        Says("time step of # ms and hold at # ms", SETUP.h, SCHEMES[FINER]["h"]),
        Holds("(IZ47a, IZ47b, IZ19d, IZ19c)", need_a_finer_step),
        Says("# statements on irregular firing", len(need_printed_sets)),
        Holds("needs both the printed parameters and the overwrite rule", holds_under(run, "IZ23c") == {AS_PRINTED}),
        Holds("also fires at the current −107", rate_where_silent > 0),
        Holds("looks chaotic only if the Jacobian leaves out the reset", with_reset < 0.1 < 0.9 < without_reset),
    ]


def _current_at_rest(neuron, voltage):
    """The current that makes this voltage an equilibrium."""
    rate_of_change, _ = neuron(0, [voltage, neuron.eta * voltage])
    return neuron.current - rate_of_change
