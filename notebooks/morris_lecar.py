# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Fractional Morris-Lecar neurons and networks
#
# A replication of Sharma, Mondal, Kaslik, Hens and Antonopoulos (2023), *Scientific Reports*.
#
# ## Abstract
#
# The order of a fractional derivative sets how strongly a neuron's past affects it: order 1 is the ordinary model, and
# a lower order adds memory. Sharma et al. claim that lowering the order turns Morris-Lecar spiking into bursting,
# mixed-mode oscillations and rest, and that electrical coupling recruits resting neurons into synchronised clusters. We
# recomputed their numbers and figures, varied the values that they omit, and checked the simulations with more accurate
# solvers. The stability analysis holds, apart from one wrong digit. In the two-variable model, memory does produce the
# bursts and mixed-mode oscillations. A second model, with a slow third variable, bursts more slowly at lower orders.
# Most network examples need a stronger coupling than printed, and we use one 20 times stronger. The paper says that the
# initial condition and the time step hardly matter. The step mainly changes the timing, but the initial condition can
# delay the first spike by 41 s, or prevent it.

# %% tags=["parameters"]
quick = False  # True leaves out the checks with more accurate solvers (the converged results)
out = "build/morris_lecar"  # the folder for the figures and the results
seed = 0  # random seed of the graph and the network's initial condition
start_u = 0.0  # initial voltage of the two-variable model, mV
start_v = 0.0  # its initial potassium gate, as a fraction of open channels
steady_gate = False  # True adds the steady state for the voltage to start_v
slow_fast_start_u = -0.3  # initial voltage of the three-variable slow-fast model, which has no units
slow_fast_start_v = 0.0  # its initial potassium gate, as a fraction of open channels
slow_fast_steady_gate = False  # True adds the steady state for the voltage to slow_fast_start_v
slow_fast_start_w = 0.0  # its initial slow variable, no unit
stretch = 1.0  # a factor on the duration of each single-neuron run
sequential = True  # True updates u, v and w one after another, and False all from the old state
planar_dt = 0.1  # time step of the two-variable model and its networks, ms; the paper states 0.1
planar_implicit = False  # True solves those with the implicit L1 scheme, which takes minutes for each network
slow_fast_dt = 0.1  # time step of the slow-fast model, no unit; the paper states 0.1
slow_fast_implicit = False  # True solves that model with the implicit L1 scheme
start_spread = 10.0  # the network's initial voltages lie within this distance of start_u, mV
start_v_spread = 0.0  # its initial gates lie up to this fraction of open channels above start_v
beta_start_offset = 0.0  # added to the initial voltage of the resting (β) nodes, also in the reduced model, mV
network_duration = 6000.0  # duration of a network run, ms
coupling_factor = 20.0  # our factor on the printed coupling; 1 is as printed
printed_coupling = False  # True takes the coupling as printed, whatever coupling_factor is
summed_coupling = False  # True sums the coupling over a node's neighbours, where the paper takes their mean

# %%
import dataclasses

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.measures import last
from replication.morris_lecar import experiments, measures
from replication.morris_lecar.claims import PAPER
from replication.morris_lecar.experiments import (
    BRANCH_ORDERS,
    COUPLINGS,
    LONG_DURATIONS,
    ORBIT_ORDERS,
    PLANAR,
    PLANAR_DURATIONS,
    PLANAR_ORDERS,
    POPULATION_ORDERS,
    SLOW_FAST,
    SLOW_FAST_ORDERS,
    slow_fast_duration,
    slow_fast_spacing,
)
from replication.morris_lecar.settings import FINER_STEP, STATED_STEP, Setup
from replication.report.numbers import number, scientific

article = Article(PAPER, globals())
setup, say, value, support = article.setup, article.say, article.value, article.support

# %% [markdown]
# ## The question
#
# A derivative of fractional order gives a neuron a memory of its whole past. The paper asks what that memory does to
# the Morris-Lecar neuron. It answers that lowering the order alone can turn spiking into bursting, into mixed-mode
# oscillations (spikes that alternate with small oscillations), and finally into rest. The paper then couples firing and
# resting neurons in a random network, and reduces that network to a model of two nodes.
#
# We ask whether the paper's numbers follow from its equations. We ask whether its descriptions of the firing hold for
# any plausible choice of what it leaves out: the initial condition, the durations and the network's graph. We also ask
# whether the memory is the cause, or whether an ordinary neuron with other time constants would do the same.
#
# ## The model
#
# The state of the neuron is its voltage $u$ (mV) and its potassium gate $v$, the fraction of open potassium channels.
# Time is in ms. Each time derivative is replaced by the Caputo fractional derivative $D^\alpha$, whose order $\alpha$
# lies between 0 and 1. The last equation defines it, as a sum of all past changes, weighted by a power law.
#
# $$C\,D^\alpha u = I - g_{Ca}\,m_\infty(u)\,(u - V_{Ca}) - g_K\,v\,(u - V_K) - g_L\,(u - V_L)$$
#
# $$D^\alpha v = \phi\,\cosh\frac{u - V_3}{2V_4}\,(v_\infty(u) - v)$$
#
# $$m_\infty = \frac{1}{2}\left(1 + \tanh\frac{u - V_1}{V_2}\right)$$
#
# $$v_\infty = \frac{1}{2}\left(1 + \tanh\frac{u - V_3}{V_4}\right)$$
#
# $$D^\alpha u(t) = \frac{1}{\Gamma(1 - \alpha)} \int_0^t (t - s)^{-\alpha}\,u'(s)\,ds$$
#
# Here $I$ is the applied current and $C$ the capacitance. The calcium, potassium and leak currents have the
# conductances $g_{Ca}$, $g_K$ and $g_L$, and the reversal potentials $V_{Ca}$, $V_K$ and $V_L$. The constants $V_1$ to
# $V_4$ are the midpoints and widths of the activation curves $m_\infty$ and $v_\infty$, $\phi$ is the rate of the
# potassium gate, and $\Gamma$ is the gamma function.
#
# We call this the two-variable or *2D* model. The paper gives it three sets of parameters. *Set I* (current 40) and
# *Set II* (current 45) differ only in the current, and give a class I neuron, which can fire at arbitrarily low rates.
# *Set III* (current 100) gives a class II neuron, whose firing sets in at a high rate.
#
# The slow-fast or *3D* model has no units, and adds a slow third variable $w$ with $D^\alpha w = \mu\,(V_0 + u)$, where
# $\mu$ is a small rate and $V_0$ a constant. The slow variable lowers the current, $I = 0.08 - 0.03\,w$, and shifts the
# potassium activation, $V_3 = 0.08 - w$. This model has three parameter sets of its own, which the paper also calls
# Sets I to III. The table lists all six. For the 2D model, currents are in µA/cm², conductances in mS/cm² and $C$ in
# µF/cm².

# %%
sets = {f"2D Set {name}": dataclasses.asdict(model) for name, model in PLANAR.items()}
sets |= {f"3D Set {name}": dataclasses.asdict(model) for name, model in SLOW_FAST.items()}
names = [name for name in sets["3D Set I"] if name != "feedback"]
article.table(["", *sets], [[name, *(each.get(name, "") for each in sets.values())] for name in names], digits=4)

# %% [markdown]
# An equilibrium is stable when $\alpha$ is below the *critical order*
# $\alpha^* = \frac{2}{\pi}\min|\operatorname{arg}\,\lambda|$, where the minimum is taken over the eigenvalues $\lambda$
# of its Jacobian (Matignon 1998).
#
# ## How we test the claims
#
# We simulate with the paper's method, the L1 scheme: a finite-difference formula with a fixed time step, which sums
# over the whole past at each step. The paper's equations (16) and (17) do not say at which step the right-hand sides
# are evaluated. We update the variables one after another, so that $v$ sees the new $u$. We also test each claim with
# all of them updated from the old state. Each claim has a label, such as ML13, and four terms recur in the verdicts.
#
# A *setting* is one choice of all the values that the paper leaves out. The figures and verdicts use our *main
# setting*, and we repeat the simulations in up to 16 other plausible settings. A *repair* is a change or a value that
# we picked to make claims agree with the paper. A *control* is a case in which the claim is false, so that a useful
# test must fail. A *converged* result repeats the test with a more accurate solver. For single neurons that solver has
# error control, which means that it adapts its step to meet a tolerance. For networks it is a predictor-corrector
# method at half the paper's time step.
#
# The next table defines what we measure on a run. The test of each claim uses these terms.

# %%
article.definitions()

# %% [markdown]
# ## Departures from the paper
#
# The first table lists where we correct a misprint, fill in an omitted value or make a repair.
# The claims refer to its rows by their labels, such as E3 for a coupling 20 times the printed one. Numbers in
# parentheses are those of the paper's equations.

# %%
article.departures()

# %% [markdown]
# ## Equilibria: Figures 1 and 2
#
# For the 2D model, the paper finds three branches of equilibria, a saddle-node bifurcation, and a Hopf bifurcation at
# which an unstable limit cycle is born. Figure 1b shows that the stable (solid) part of the upper branch extends to
# lower currents as the order falls.


# %%
def draw_branch(panel: Axes, curve: fn.Branch) -> None:
    plot.branch(panel, curve, "stable equilibria", "unstable equilibria")
    hopf = curve.hopfs[-1]
    panel.plot(hopf.value, hopf.y[0], "o", color=plot.BLUE)
    panel.annotate(f"Hopf, {hopf.value:.2f}", (hopf.value, hopf.y[0]), xytext=(-58, 6), textcoords="offset points")
    panel.set(ylabel="u (mV)", ylim=(-80, 40))


model = PLANAR["I"]
figure, axes = plot.panels(3, 2, 4.8, sharex=True)

left = plot.merged(axes[:, 0])
classical = experiments.branch(model, order=1)
draw_branch(left, classical)
cycle = experiments.unstable_cycles(setup, model)
left.plot(cycle.currents, cycle.low, ".", color=plot.RED, markersize=2)
left.plot(cycle.currents, cycle.high, ".", color=plot.RED, markersize=2, label="extremes of the unstable cycle")
fold = classical.folds[0]
left.plot(fold.value, fold.y[0], "s", color=plot.BLUE)
left.annotate(f"saddle-node, {fold.value:.2f}", (fold.value, fold.y[0]), xytext=(8, -3), textcoords="offset points")
plot.title(left, "a", "α = 1")

for panel, order in zip(axes[:, 1], BRANCH_ORDERS):
    draw_branch(panel, experiments.branch(model, order))
    plot.title(panel, "b", f"α = {order}")
for panel in (left, axes[2, 1]):
    panel.set_xlabel("I (µA/cm²)")
plot.legend(figure, left)
caption = (
    "Equilibria of the two-variable model (parameter Sets I and II) against the applied current I. (a) The ordinary "
    "model, of order α = 1, with its unstable limit cycle. (b) As the order falls, the upper branch becomes stable at "
    "lower currents."
)
article.figure(figure, "fig01", caption)
article.claims("ML1 ML2 ML9 ML10 ML11 ML31")

# %% [markdown]
# The paper says that the large orbit of a spike gains small loops around the equilibrium as the order falls towards the
# critical order $\alpha^*$, and that below $\alpha^*$ the orbit settles at the equilibrium. In our Figure 2 the loops
# grow in number from (c) to (d), and in (e) the orbit ends at the equilibrium.

# %%
model = PLANAR["II"]
duration = PLANAR_DURATIONS["II"]

# Both equations are linear in v, so their slopes at v = 0 and v = 1 give the v at which each vanishes.
u = np.linspace(-60, 40, 400)
slopes_when_closed = model(0, [u, np.zeros_like(u)])
slopes_when_open = model(0, [u, np.ones_like(u)])
u_nullcline, v_nullcline = slopes_when_closed / (slopes_when_closed - slopes_when_open)
equilibrium = fn.equilibria(model)[0].y

figure, axes = plot.panels(1, 5, 2.9, sharex=True, sharey=True)
for k, (panel, order) in enumerate(zip(axes, ORBIT_ORDERS)):
    run = experiments.planar(setup, model, order, duration)
    panel.plot(*run.y, linewidth=0.4, label="orbit")
    panel.plot(u, u_nullcline, "--", label="u-nullcline")
    panel.plot(u, v_nullcline, "--", label="v-nullcline")
    panel.plot(*equilibrium, "k.", label="equilibrium")
    panel.set(xlabel="u (mV)", ylim=(-0.04, 0.5))
    plot.title(panel, k, f"α = {order}")
axes[0].set_ylabel("v")
plot.legend(figure, axes[0])
caption = (
    "Orbits and nullclines of the two-variable model with parameter Set II (current 45), in the plane of the voltage "
    "u and the potassium activation v. The order α falls from left to right. In (e) it is below the critical order, "
    "so the equilibrium is stable."
)
article.figure(figure, "fig02", caption)
article.claims("ML3 ML4 ML33")

# %% [markdown]
# ## Firing of the 2D model: Figure 3
#
# In each row of Figure 3 the order falls from left to right. The paper describes spikes that slow down, gather into
# bursts (Sets I and II) or alternate with small oscillations (Set III), and finally give way to rest.


# %%
def draw_voltage(panel: Axes, run: fn.Solution, first: float = 0, end: float = np.inf) -> None:
    """Of the 2D model, from `first` to `end` in ms."""
    is_shown = (run.t >= first) & (run.t <= end)
    panel.plot(run.t[is_shown] / 1000, run.y[0, is_shown], linewidth=0.6)


runs = {
    name: {order: experiments.planar(setup, PLANAR[name], order, PLANAR_DURATIONS[name]) for order in orders}
    for name, orders in PLANAR_ORDERS.items()
}
enlarged_time = 600  # ms
set_2_time = 2500
set_3_time = 4000

figure, axes = plot.panels(4, 5, 8, 13, sharey="row")
for k, (order, run) in enumerate(runs["I"].items()):
    draw_voltage(axes[0, k], run)
    plot.title(axes[0, k], k, f"Set I, α = {order}")

    # The enlargement begins just before the last late spike whose burst it can show whole.
    end = run.t[-1]
    late_spikes = [time for time in measures.spikes(run) if end / 2 < time < end - 500]
    first = late_spikes[-1] - 100 if late_spikes else end - enlarged_time
    draw_voltage(axes[1, k], run, first, first + enlarged_time)
    plot.title(axes[1, k], k, f"enlarged: {number(enlarged_time / 1000)} s near the end")
for k, (order, run) in enumerate(runs["II"].items()):
    draw_voltage(axes[2, k], run, first=run.t[-1] - set_2_time)
    plot.title(axes[2, k], 5 + k, f"Set II, α = {order}")
for k, (order, run) in enumerate(runs["III"].items()):
    draw_voltage(axes[3, k], run, end=set_3_time)
    plot.title(axes[3, k], 10 + k, f"Set III, α = {order}")
plot.edge_labels(axes, "t (s)", "u (mV)")
caption = (
    "Voltage of the two-variable model as the order α falls from left to right. (a) to (e): parameter Set I (current "
    "40); the second row, which the paper does not have, enlarges these traces to show the bursts. (f) to (j): Set II "
    f"(current 45), the last {number(set_2_time / 1000)} s of each run. (k) to (o): Set III (class II neuron, current "
    f"100), the first {number(set_3_time / 1000)} s."
)
article.figure(figure, "fig03", caption)
say(
    "From our main initial condition, all three parameter sets fire as the paper describes, though we picked that "
    f"initial condition so that Set I would. The described sequence of firing patterns holds in {support('ML12')} for "
    f"Set I, in {support('ML13')} for Set II, and in {support('ML14a')} for Set III. The firing frequency adapts: in "
    f"(b) the interspike interval goes from {value('ML30', 'Set I:').replace(', ', ' to ')} ms. Near the critical "
    "order, the timing depends on the time step. With the paper's step, the last cycle in (i) takes "
    f"{value('ML13', 'last cycle', 3)} ms and has {value('ML13', 'its peaks', 3)} peaks. With error control, it takes "
    f"{value('ML13', 'last cycle', 3, converged=True)} ms and has {value('ML13', 'its peaks', 3, converged=True)} "
    "peaks."
)
article.claims("ML5 ML6 ML12 ML13 ML14 ML42 ML30")

# %% [markdown]
# ## Firing of the slow-fast model: Figure 4
#
# The paper describes what a falling order does in each parameter set of the 3D model. Set I bursts more slowly, with
# smaller spikes and more adaptation. Set II goes from bursting to spiking. Set III goes from bursting through fast
# spiking to rest. The time axes differ between the panels, because a lower order slows the variable $w$ far more than
# the voltage.


# %%
def draw_slow_fast(panel: Axes, run: measures.SlowFastRun, first: float = 0, end: float | None = None) -> None:
    """u from `first` to `end`, which by default is the end of the run."""
    end = end or run.end
    is_shown = (run.t >= first) & (run.t <= end)
    panel.plot(run.t[is_shown], run.u[is_shown], linewidth=0.5)
    panel.set(xlim=(first, end), ylim=(-0.48, 0.43))
    panel.locator_params("x", nbins=3)
    last_time = run.t[-1]
    if run.has_diverged and last_time < end:
        panel.axvspan(last_time, end, color=plot.DIVERGED)
        panel.text((max(first, last_time) + end) / 2, 0, f"diverged at {last_time:.0f}", ha="center")


def draw_slow_fast_sets(axes: np.ndarray, setup: Setup) -> None:
    """A row for each parameter set, and a column for each order."""
    for row, (name, model) in enumerate(SLOW_FAST.items()):
        for column, order in enumerate(SLOW_FAST_ORDERS[name]):
            duration = slow_fast_duration(name, order)
            spacing = slow_fast_spacing(name, order)
            run = experiments.slow_fast(setup, model, order, duration, spacing=spacing)
            spikes_would_merge = name == "III" and order > fn.equilibria(model)[-1].critical_order
            draw_slow_fast(axes[row, column], run, first=max(0, run.end - 400) if spikes_would_merge else 0)
            plot.title(axes[row, column], 4 * row + column, f"Set {name}, α = {order}")


figure, axes = plot.panels(4, 4, 8, 13, sharey=True)
draw_slow_fast_sets(axes[[0, 2, 3]], setup)
for k, (panel, order) in enumerate(zip(axes[1], SLOW_FAST_ORDERS["I"])):
    run = experiments.slow_fast(setup, SLOW_FAST["I"], order, slow_fast_duration("I", order))
    peak_times = measures.slow_fast_cycles(run, measures.SET_I_TROUGH).peak_times
    early_peak = peak_times[len(peak_times) // 20] if len(peak_times) else 0
    first = round(early_peak, -1)
    draw_slow_fast(panel, run, first, first + 250)
    plot.title(panel, k, "enlarged: within the first burst")
plot.edge_labels(axes, "t (no unit)", "u (no unit)")
plot.chaotic(axes[:, 1:])  # below order 1, rounding moves the end of each plateau
plot.chaotic(axes[1, 1:], allowance=0.15)
caption = (
    "Voltage of the three-variable slow-fast model as the order α falls from left to right. The second row, which the "
    "paper does not have, enlarges the first burst of Set I. The thick line before the bursts in (b) to (d) is a "
    "zigzag of the numerical scheme. Panels (i) to (k) show the end of each run; (j) bursts, where the paper "
    "describes fast spiking."
)
article.figure(figure, "fig04", caption)
say(
    "In Set I the bursts do become slower and their spikes smaller. Their period hardly adapts after the first cycle: "
    f"the first, second and last cycles take about {value('ML15d', 'first', 0)} time units at the order of (c), and "
    f"{value('ML15d', 'first', 1)} in (d). In Set II, the cycles in (g) and (h) have the same shape, a spike followed "
    "by a plateau, though the paper calls (g) bursting and (h) spiking. For Set III the paper describes bursting in "
    f"(i) and fast spiking in (j). That fails at our main setting, and holds in {support('ML16b')}."
)
if not quick:
    loose = setup.but(converge=True)
    tight = setup.but(converge=True, refine=4)
    peaks_per_burst = []
    for each in (loose, tight):
        run = experiments.slow_fast(each, SLOW_FAST["I"], 0.9, slow_fast_duration("I", 0.9))
        peaks_per_burst.append(measures.mean(measures.slow_fast_cycles(run, measures.SET_I_TROUGH).peak_counts))
    say(
        "Neither the paper's method nor ours can compute the fine structure of these bursts. In most panels with an "
        "order below 1, the voltage settles on a plateau, which slowly becomes unstable. The next oscillation then "
        "grows from the remnant of the previous one, and that remnant is smaller than the solver's error. So a more "
        f"accurate run has a longer plateau and fewer peaks. In (b) a burst has {number(peaks_per_burst[0], 3)} peaks "
        f"on average at a tolerance of {scientific(experiments.tolerance(loose), 1)}, and "
        f"{number(peaks_per_burst[1], 3)} at {scientific(experiments.tolerance(tight), 1)}. None of the tests below "
        "changes its outcome when the tolerance is tightened."
    )
article.claims("ML7 ML43 ML8 ML32 ML15 ML16a ML34")

# %% [markdown]
# ## Is it the memory?
#
# Besides adding memory, a lower order changes the time constants: the solution of $D^\alpha x = -k\,x$ decays on the
# time scale $k^{-1/\alpha}$. The paper's scheme also multiplies each right-hand side by $dt^\alpha\,\Gamma(2 - \alpha)$
# in place of the time step $dt$. Could these changes of time scale alone produce the effects that the paper credits to
# the memory? The paper does not test this, so we do.
#
# In the 2D model, no choice of time constants could give sustained bursts or mixed-mode oscillations. Without memory
# the model is an ordinary differential equation in the plane, whose orbits cannot cross, so a sustained cycle has a
# single peak. We therefore only check the scheme's factor: we keep it, and leave out the *memory sums*, the scheme's
# sums over past steps. In the 3D model that argument does not apply, so we simulate the ordinary model (order 1) with
# the rescaled rates $\phi^{1/\alpha}$ and $\mu^{1/\alpha}$.

# %%
figure, axes = plot.panels(2, 4, 4.6, 13, sharex="col", sharey="col")
example = experiments.as_in_figure_3(setup)
for (top, bottom), (name, order) in zip(axes.T[:2], [("II", 0.82), ("III", 0.85)]):
    draw_voltage(top, experiments.planar(example, PLANAR[name], order, PLANAR_DURATIONS[name]), end=2500)
    draw_voltage(bottom, experiments.without_memory(example, PLANAR[name], order, PLANAR_DURATIONS[name]), end=2500)
    top.set(title=f"2D Set {name}, α = {order}", ylabel="u (mV)")
    bottom.set(title="without the memory sums", xlabel="t (s)", ylabel="u (mV)")
for (top, bottom), (name, order, end) in zip(axes.T[2:], [("I", 0.8, 20_000), ("III", 0.6, 10_000)]):
    duration = slow_fast_duration(name, order)
    spacing = slow_fast_spacing(name, order)
    run = experiments.slow_fast(setup, SLOW_FAST[name], order, duration, spacing=spacing)
    draw_slow_fast(top, run, end=end)
    rescaled = experiments.slow_fast_rescaled(setup, SLOW_FAST[name], order, end)
    bottom.plot(rescaled.t, rescaled.u, linewidth=0.5)
    top.set(title=f"3D Set {name}, α = {order}", ylabel="u (no unit)")
    bottom.set(title="order 1 with those time constants", xlabel="t (no unit)", ylabel="u (no unit)")
plot.chaotic(axes[0, 2:])
caption = (
    "Four neurons of fractional order α (top), and the same without memory but with the time scales that the order "
    "brings (bottom). Left: the two-variable (2D) model. Right: the slow-fast (3D) model. The solid block in the last "
    "panel is fast tonic spiking."
)
article.figure(figure, "extra_memory", caption)

rows = []
for order in SLOW_FAST_ORDERS["I"]:
    run = experiments.slow_fast(setup, SLOW_FAST["I"], order, slow_fast_duration("I", order))
    rescaled = experiments.slow_fast_rescaled(setup, SLOW_FAST["I"], order, duration=20_000)
    both = [measures.slow_fast_cycles(each, measures.SET_I_TROUGH) for each in (run, rescaled)]
    periods = [last(cycles.lengths) for cycles in both]
    heights = [np.median(cycles.peak_heights) if len(cycles.peak_heights) else None for cycles in both]
    rows.append([order, *periods, *heights])
header = ["Order α (3D Set I)", "Burst period", "Period without memory", "Median peak voltage", "Peak without memory"]
article.table(header, rows, digits=3)
say(
    f"In the 2D model the memory is the cause. Without it, {value('ML29', 'panels with even')} of the 12 runs of "
    "Figure 3 with an order below 1 show regular tonic spiking, with no adaptation and no rest. A faster potassium "
    "gate could also bring the neuron to rest, but the order changes the time scales of the voltage and of the gate "
    "by nearly the same factor. In the 3D model the changed time constants explain part of the slowing of the bursts, "
    "as the table shows. They do not make the spikes smaller, and they do not bring Set III to rest."
)
article.claims("ML28 ML29")

# %% [markdown]
# ## The time step and the initial condition
#
# The paper's appendix says that neither the time step nor the initial condition matters, but gives no measure of
# agreement. We test two meanings. In the strict one, spike counts and timing agree over a run as long as a figure
# shows. In the looser one, which the verdicts call "the lasting kind", only the long-term kind of firing must be the
# same. We first repeat Figure 4 with a finer time step.

# %%
finer = setup.but(slow_fast_dt=FINER_STEP)
gate_time = 1500

figure, axes = plot.panels(4, 4, 8, 13, sharey="row")
draw_slow_fast_sets(axes[:3], finer)
for panel, order in zip(axes[3], SLOW_FAST_ORDERS["I"]):
    for step in (STATED_STEP, FINER_STEP):
        run = experiments.slow_fast(setup.but(slow_fast_dt=step), SLOW_FAST["I"], order, slow_fast_duration("I", order))
        is_shown = run.t <= gate_time
        panel.plot(run.t[is_shown], run.v[is_shown], linewidth=0.5, label=f"step {step}")
    panel.set(title=f"Set I, α = {order}: the gate")
plot.edge_labels(axes, "t (no unit)", ["u (no unit)"] * 3 + ["v"])
plot.legend(figure, axes[3, 0])
plot.chaotic(axes[:, 1:])
caption = (
    f"The slow-fast model of Figure 4 at the finer time step of {FINER_STEP}. The last row shows the potassium gate v "
    "of Set I at both steps. At the paper's step it zigzags below zero, and the first burst comes early."
)
article.figure(figure, "extra_step", caption)

first_bursts = []
for step in (STATED_STEP, FINER_STEP):
    run = experiments.slow_fast(setup.but(slow_fast_dt=step), SLOW_FAST["I"], 0.7, slow_fast_duration("I", 0.7))
    first_bursts.append(measures.first(measures.slow_fast_cycles(run, measures.SET_I_TROUGH).peak_times))
say(
    f"At the paper's step, {value('ML25', 'runs')} of the twelve runs diverge, and the finer step gives the same "
    "kinds of firing. But the paper's step is not accurate near rest, where the equation of the gate is stiff. The "
    f"gate, a fraction of open channels, falls as low as {value('ML25', 'least v', digits=2)}. In (d) the first burst "
    f"comes at t = {number(first_bursts[0], 3)} with the paper's step, and at t = {number(first_bursts[1], 3)} with "
    "the finer one. In the 2D model, the finer step changes the kind of firing in no panel of Figure 3. It changes "
    "the timing most in Figure 3i, whose mean late intervals between spikes are "
    f"{value('ML18', 'least alike').replace(', ', ' and ')} ms at the two steps."
)
article.claims("ML18 ML25 ML41")

# %% [markdown]
# Next we vary the initial condition, along each row of the following figure. In the 2D model, Set I may stay silent for
# tens of seconds before it fires, Set II soon forgets its initial condition, and Set III may never fire at all. In 3D
# Set III, bursting and fast spiking coexist at the same order.

# %%
figure, axes = plot.panels(4, 3, 8, 13, sharey="row")
for row, (name, order, end) in zip(axes, [("I", 0.85, 60_000), ("II", 0.84, 2500), ("III", 0.85, 8000)]):
    for panel, (u, is_steady) in zip(row, [(-70, False), (20, False), (20, True)]):
        changed = experiments.with_initial_condition(setup, u, is_steady)
        draw_voltage(panel, experiments.long_planar(changed, PLANAR[name], order, LONG_DURATIONS[name]), end=end)
        gate = "gate at steady state" if is_steady else "gate closed"
        panel.set(title=f"2D Set {name}, α = {order}, from {number(u)} mV, {gate}", xlabel="t (s)")
    row[0].set_ylabel("u (mV)")
for panel, (order, u) in zip(axes[3], [(1, -0.1), (0.98, -0.1), (0.98, -0.3)]):
    changed = setup.but(slow_fast_start_u=u, stretch=1)
    run = experiments.slow_fast(changed, SLOW_FAST["III"], order, slow_fast_duration("III", order))
    draw_slow_fast(panel, run, first=run.end - 400)
    panel.set(title=f"3D Set III, α = {order}, from u = {number(u)}", xlabel="t (no unit)")
axes[3, 0].set_ylabel("u (no unit)")
caption = (
    "The effect of the initial condition. The top three rows show the two-variable (2D) model, solved with error "
    "control. The bottom row shows the slow-fast (3D) model with its Set III, which at order 0.98 spikes or bursts "
    "depending on the initial voltage."
)
article.figure(figure, "extra_start", caption)
article.claims("ML16b ML17 ML24 ML27")

# %% [markdown]
# ## Networks: Figures 5 and 6
#
# The network has 100 neurons (nodes) of the 2D model, on a random graph with 7 neighbours per node on average. Nodes 1
# to 60, the *α nodes*, have the order $\alpha$ and fire when uncoupled. The other 40, the *β nodes*, have the lower
# order $\beta$ and rest when uncoupled. The two orders are 1 and 0.75 in Sets I and II, and 0.86 and 0.81 in Set III.
#
# The coupling is electrical. To $D^\alpha u_i$ we add the coupling strength $g_e$ times the mean voltage difference
# $u_j - u_i$ over the neighbours $j$ of node $i$. The paper's equations divide this term by the capacitance $C = 20$,
# so our coupling is 20 times the printed one. This is the repair labelled E3.
#
# Narrow spikes give a low synchrony $\chi$ even when they nearly coincide. So we call nodes unsynchronised only if
# their *phase coherence* is low. The coherence is 1 for equal phases, and near 0 for phases spread over the cycle.
#
# The paper says that as the coupling grows, from left to right in Figure 5, the resting nodes (red) begin to burst,
# then the two populations form two clusters, and finally all nodes fire together. In the colour maps, synchrony shows
# as unbroken vertical stripes.


# %%
def shown_part(run: measures.NetworkRun, name: str) -> measures.NetworkRun:
    """Only the end of a run of Set II, whose spikes would otherwise merge, and the whole of the others."""
    first = run.t[-1] - 1500 if name == "II" else 0
    is_shown = run.t >= first
    return run._replace(t=run.t[is_shown], u=run.u[:, is_shown])


def draw_two_nodes(panel: Axes, run: measures.NetworkRun) -> None:
    panel.plot(run.t / 1000, run.alpha[0], linewidth=0.6, label="a node of order α")
    panel.plot(run.t / 1000, run.beta[0], linewidth=0.6, label="a node of order β")
    panel.locator_params("x", nbins=4)


def network_figure(setup: Setup) -> Figure:
    """For each parameter set, a row of traces above a row of colour maps. The columns are the couplings."""
    figure, axes = plot.panels(6, 4, 11, 13, sharex="row", sharey="row")
    for row, (name, model) in enumerate(PLANAR.items()):
        traces, maps = axes[2 * row], axes[2 * row + 1]
        strengths = COUPLINGS[name]
        duration = experiments.network_duration(setup, name)
        runs = experiments.networks(setup, model, POPULATION_ORDERS[name], strengths, duration)
        for column, (strength, run) in enumerate(zip(strengths, runs)):
            shown = shown_part(run, name)
            draw_two_nodes(traces[column], shown)
            plot.title(traces[column], 8 * row + column, f"Set {name}, $g_e$ = {strength}")
            node_numbers = np.arange(len(shown.u)) + 1
            image = plot.field(maps[column], shown.t / 1000, node_numbers, shown.u, vmin=-50, vmax=35)
            plot.title(maps[column], 8 * row + 4 + column)
        figure.colorbar(image, ax=maps, label="u (mV)", pad=0.01)
    plot.edge_labels(axes, "t (s)", ["u (mV)", "node"] * 3)
    plot.legend(figure, axes[0, 0])
    plot.chaotic(axes[:, 1:], allowance=0.2)  # all but the weakest coupling
    return figure


factor = 1 if printed_coupling else coupling_factor
caption = (
    f"A random network of 100 neurons as the coupling grows from left to right; it is {number(factor)} times the "
    "printed one. Each pair of rows is one parameter set. The traces show one neuron that fires when uncoupled (order "
    "α, blue) and one that rests (lower order β, red). The colour maps show all neurons; nodes 61 to 100 have the "
    "order β."
)
article.figure(network_figure(setup), "fig05", caption)

panel_r = experiments.network(
    setup, PLANAR["III"], POPULATION_ORDERS["III"], COUPLINGS["III"][1], experiments.network_duration(setup, "III")
)
spike_times = np.concatenate([fn.spike_times(panel_r.t, u, measures.SPIKE) for u in panel_r.u])
last_spike = spike_times.max(initial=0) / 1000
say(
    f"The sequence that the paper describes for Set I holds in {support('ML19')}. For Set II, the bursting in (k) and "
    f"the synchrony in (l) hold in {support('ML20')}. In (j) the paper says that both populations burst, but only our "
    "β nodes do: the α nodes spike irregularly, without forming groups. Both populations burst at that coupling in "
    f"{support('ML40')}. In Set III the firing dies out at all but the weakest coupling. In (s) and (t) this slowing "
    "is the adaptation that the paper describes. In (r) the paper calls the nodes desynchronised, but most of ours "
    f"fire in step and soon stop. The last spike comes after {number(last_spike, 2)} s."
)
article.claims("ML19 ML20 ML40 ML39 ML21 ML37")

# %% [markdown]
# Which claims need the 20 times stronger coupling? The repair only multiplies $g_e$ by 20. So the sequence in the
# paper's abstract, from rest through clusters to firing in unison, also occurs with the printed equations, at larger
# $g_e$. At the weakest coupling, the printed equations also give one spiking and one resting population, as described.
# But the spiking nodes of Set I then stay nearly synchronised, as the stripes in panel (e) below show.

# %%
caption = (
    "The network of Figure 5 with the coupling as printed. The β nodes (red) nearly all stay close to rest in (b), "
    "(c), (j) and (k), where the paper describes bursts. In (e) the spiking neurons fire nearly together, where the "
    "paper calls them desynchronised. In (r) the firing continues, whereas in Figure 5 it dies out."
)
article.figure(network_figure(experiments.as_printed(setup)), "extra_printed_coupling", caption)
article.claims("ML35")

# %% [markdown]
# In the paper's reduced model, one node stands for each population. The node with the voltage $u_\alpha$ receives the
# coupling $0.4\,g_e\,(u_\beta - u_\alpha)$, and the node with the voltage $u_\beta$ receives
# $0.6\,g_e\,(u_\alpha - u_\beta)$. The paper says that this model follows the network whenever the network has formed
# two clusters. Its example is Figure 6g, whose bursts of two spikes match those of Figure 5k.

# %%
figure, axes = plot.panels(3, 4, 6, 13, sharex="row", sharey="row")
for row, (name, model) in enumerate(PLANAR.items()):
    duration = experiments.network_duration(setup, name)
    for column, strength in enumerate(COUPLINGS[name]):
        run = experiments.reduced(setup, model, POPULATION_ORDERS[name], strength, duration)
        draw_two_nodes(axes[row, column], shown_part(run, name))
        plot.title(axes[row, column], 4 * row + column, f"Set {name}, $g_e$ = {strength}")
plot.edge_labels(axes, "t (s)", "u (mV)")
plot.legend(figure, axes[0, 0])
caption = (
    "The reduced model, in which one node stands for the network's firing neurons (order α) and one for its resting "
    "neurons (order β). The parameter sets (rows) and couplings (columns) are those of Figure 5."
)
article.figure(figure, "fig06", caption)
article.claims("ML22 ML23 ML26 ML36 ML38")

# %% [markdown]
# ## How sure are these verdicts?
#
# The first chart shows whether each claim holds in each of the other settings. The second compares our choices with
# alternatives. For our 20 times stronger coupling, they are the printed coupling, and one that keeps the division by
# $C$ but sums over the neighbours instead of averaging. For our order of updates, the alternative updates all variables
# from the old state. For the slow-fast model we also try the implicit scheme, which evaluates the right-hand side at
# the new state.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# The paper's stability analysis is sound, and so is its main message: a lower order stabilises the equilibrium, and
# before the neuron comes to rest its spikes turn into bursts and mixed-mode oscillations. An error-controlled solver
# confirms this, and in the 2D model the memory is the cause. We found three things that the paper does not report.
#
# **The effect of the initial condition fades slowly.** Suppose that a neuron started at the voltage $u_0$ and has since
# stayed near $\bar u$. Its memory then acts as an extra current of $C\,(u_0 - \bar u)\,t^{-\alpha}/\Gamma(1 - \alpha)$,
# which decays as a power of time and not exponentially. The potassium gate remembers its initial value in the same way.
# The current of 2D Set I lies just above the saddle-node at which firing begins, so these two memory terms can delay
# its firing by tens of seconds. The delay is longest when the gate starts open. The extra current also sets the
# direction of the adaptation: from 0 mV the interspike intervals lengthen, and from −70 mV they shorten. In 2D Set III
# the equilibrium is stable at two of the three orders that show mixed-mode oscillations, so at those two orders the
# oscillations are long transients. With error control, each 2D case that we tried forgets its initial condition in the
# long run, as the paper's appendix says.
#
# **The order of updates matters at the paper's step.** If all variables are updated from the old state, four runs of
# Figure 4 diverge, and 3D Set III spikes at order 1 where the paper describes bursts. Updated one after another, they
# stay bounded and Set III bursts, so we take that order. It is not a cure: the gate still zigzags near rest, and from
# one of our other initial conditions two runs diverge. Two claims about networks also fare worse with it, both in Set
# III. The nodes of Figure 5r fire in step (ML21b), and the reduced model misses the network's last interval between
# spikes (ML36). Our most accurate runs fail these two tests as well, though the first only narrowly.
#
# **Most of Figures 5 and 6 need a coupling 20 times stronger than printed.** In Sets I and II, leaving out the division
# by $C$ gives the firing that the paper describes, except for the bursts of the α nodes in Figure 5j. It also gives two
# results that we did not use to choose it: the two-spike bursts of the reduced model, and the scattered phases of
# Figure 5e. Set III gives mixed evidence. Its firing at $g_e = 0.5$ and 1 needs a stronger coupling too. But at $g_e =
# 0.01$ only the weaker couplings keep its nodes desynchronised. So the stronger coupling is a guess at the authors'
# code. It fits best of the three couplings that we compare.

# %% [markdown]
# ## References
#
# - S. K. Sharma, A. Mondal, E. Kaslik, C. Hens and C. G. Antonopoulos (2023). Diverse electrical responses in a
#   network of fractional-order conductance-based excitable Morris-Lecar systems. *Scientific Reports*,
#   doi:10.1038/s41598-023-34807-3.
# - W. Teka, T. M. Marinov and F. Santamaria (2014). Neuronal spike timing adaptation described with a fractional leaky
#   integrate-and-fire model. *PLoS Computational Biology* 10, e1003526. We read its abstract, for the meaning of
#   adaptation.
# - D. Matignon (1998). Stability properties for generalized fractional differential systems. *ESAIM: Proceedings* 5,
#   145-158. As cited by Sharma et al., their ref. 49.

# %%
article.finish()
