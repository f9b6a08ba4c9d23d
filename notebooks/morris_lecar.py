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

# %% [markdown] tags=["findings"]
# ## Abstract
#
# The order of a fractional derivative sets how strongly a neuron's past affects it: order 1 is the ordinary model, and
# a lower order adds memory. Sharma et al. claim that lowering the order turns Morris-Lecar spiking into bursting,
# mixed-mode oscillations and rest, and that electrical coupling recruits resting neurons into synchronised clusters. We
# recomputed their numbers and figures, varied the values that they omit, and checked the simulations with more accurate
# solvers. The stability analysis holds, apart from one wrong digit. In the two-variable model, memory does produce the
# bursts and mixed-mode oscillations. A second model, with a slow third variable, bursts more slowly at lower orders.
# In two of the three networks, the resting neurons burst as described only with a stronger coupling than printed, and
# we use one 20 times stronger. The paper says that the initial condition and the time step hardly matter. The step
# mainly changes the timing, but the initial condition can delay the first spike by 41 s, or prevent it.

# %% tags=["parameters"]
quick = False  # True leaves out the checks with more accurate solvers (the converged results)
out = "build/morris_lecar"  # the folder for the figures and the results
seed = 0  # random seed of the graph and the network's initial condition
start_u = 0.0  # initial voltage of the two-variable model, mV
start_v = 0.0  # initial potassium gate of the two-variable model, as a fraction of open channels
steady_gate = False  # True adds the steady state for the voltage to start_v
slow_fast_start_u = -0.3  # initial voltage of the three-variable slow-fast model, which has no units
slow_fast_start_v = 0.0  # initial potassium gate of the slow-fast model, as a fraction of open channels
slow_fast_steady_gate = False  # True adds the steady state for the voltage to slow_fast_start_v
slow_fast_start_w = 0.0  # initial slow variable of the slow-fast model, no unit
stretch = 1.0  # a factor on the duration of each single-neuron run
sequential = True  # True updates u, v and w one after another, and False all from the old state
planar_dt = 0.1  # time step of the two-variable model and its networks, ms; the paper states 0.1
planar_implicit = False  # True solves the two-variable model with the implicit L1 scheme; a network then takes minutes
slow_fast_dt = 0.1  # time step of the slow-fast model, no unit; the paper states 0.1
slow_fast_implicit = False  # True solves the slow-fast model with the implicit L1 scheme
start_spread = 10.0  # the network's initial voltages lie within this distance of start_u, mV
start_v_spread = 0.0  # the network's initial gates lie up to this fraction of open channels above start_v
beta_start_offset = 0.0  # added to the initial voltage of the resting (β) nodes, also in the reduced model, mV
network_duration = 6000.0  # duration of a network run, ms; Set I runs for at least 6000
coupling_factor = 20.0  # our factor on the printed coupling; 1 is as printed
printed_coupling = False  # True takes the coupling as printed, whatever coupling_factor is
summed_coupling = False  # True sums the coupling over a node's neighbours, where the paper takes their mean

# %%
import contextlib
import dataclasses
import itertools
import string

import numpy as np

import fracneuro as fn
from fracneuro.models import MorrisLecar, SlowFastMorrisLecar
from replication import plotting as plot
from replication.article import Article
from replication.morris_lecar import experiments, measures
from replication.morris_lecar.claims import PAPER
from replication.morris_lecar.experiments import PLANAR, SLOW_FAST, Graph, described, set_name
from replication.morris_lecar.settings import FINER_STEP, STATED_STEP
from replication.report.numbers import listed, number, scientific

article = Article(PAPER, globals())
setup = article.setup
value = article.value
support = article.support


@contextlib.contextmanager
def divergence_shown_in(*panels):
    """If a run diverges within this block, its panels say so."""
    try:
        yield
    except fn.DivergenceError as error:
        for panel in panels:
            panel.set_facecolor(plot.DIVERGED)
            panel.text(0.5, 0.5, f"diverged at {number(error.time, 4)} ms", ha="center", transform=panel.transAxes)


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
# ### Solving the model
#
# The next cell writes out the 2D model and solves it with the paper's method, the L1 scheme. That is a
# finite-difference formula with a fixed time step, which sums over the whole past at each step.


# %% tags=["worked"]
class Neuron(fn.Model):
    variables = ("u", "v")

    current: float = 40  # µA/cm²; these defaults are Set I
    capacitance: float = 20  # µF/cm²
    g_ca: float = 4  # mS/cm²
    g_k: float = 8
    g_l: float = 2
    v_ca: float = 120  # mV
    v_k: float = -84
    v_l: float = -60
    v1: float = -1.2
    v2: float = 18
    v3: float = 12
    v4: float = 17.4
    phi: float = 0.067  # 1/ms

    def m_inf(self, u):
        return (1 + np.tanh((u - self.v1) / self.v2)) / 2  # the paper's (1) misplaces a bracket

    def v_inf(self, u):
        return (1 + np.tanh((u - self.v3) / self.v4)) / 2

    def equations(self, t, y):
        u, v = y
        calcium = self.g_ca * self.m_inf(u) * (u - self.v_ca)
        potassium = self.g_k * v * (u - self.v_k)
        leak = self.g_l * (u - self.v_l)
        gate_rate = self.phi * np.cosh((u - self.v3) / (2 * self.v4))
        return (self.current - calcium - potassium - leak) / self.capacitance, gate_rate * (self.v_inf(u) - v)


model = Neuron(current=45)
orders = (1, 0.82)
duration = 2000 * stretch  # ms

y0 = [start_u, start_v + model.v_inf(start_u) if steady_gate else start_v]
explicit_method = "l1-sequential" if sequential else "l1"
method = "l1-implicit" if planar_implicit else explicit_method
end = planar_dt * np.ceil(duration / planar_dt)  # a whole number of steps

figure, axes = plot.panels(len(orders), 1, height=1.5 * len(orders), width=7, sharex=True, squeeze=False)
for panel, order in zip(axes.flat, orders):
    panel.set_title(f"α = {order}")
    with divergence_shown_in(panel):
        run = fn.solve(model, (0, end), y0, order=order, method=method, dt=planar_dt)
        panel.plot(run.t, run.y[0])
plot.edge_labels(axes, "t (ms)", "u (mV)")
article.figure(figure, "extra_model", f"The two-variable model at a current of {number(model.current)} µA/cm².")

# %% [markdown]
# ### The critical order
#
# An equilibrium is stable when $\alpha$ is below the *critical order*
# $\alpha^* = \frac{2}{\pi}\min|\operatorname{arg}\,\lambda|$, where the minimum is taken over the eigenvalues $\lambda$
# of its Jacobian (Matignon 1998). The next cell works it out for Set III.

# %% tags=["worked"]
model = Neuron(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04)
printed = 0.834537  # the paper's critical order for Set III

# The equilibrium, where both right-hand sides vanish. Of several, we take the one with the highest voltage.
u, v = fn.equilibria(model, bounds=[(-150, 150), (0, 1)])[-1].y

# The Jacobian. The derivative of the gate's rate drops out, because v = v∞(u) at an equilibrium.
m_inf_slope = 1 / (2 * model.v2 * np.cosh((u - model.v1) / model.v2) ** 2)
v_inf_slope = 1 / (2 * model.v4 * np.cosh((u - model.v3) / model.v4) ** 2)
calcium_slope = model.g_ca * (model.m_inf(u) + m_inf_slope * (u - model.v_ca))
slope_conductance = calcium_slope + model.g_k * v + model.g_l
gate_rate = model.phi * np.cosh((u - model.v3) / (2 * model.v4))
jacobian = np.array(
    [
        [-slope_conductance / model.capacitance, -model.g_k * (u - model.v_k) / model.capacitance],
        [gate_rate * v_inf_slope, -gate_rate],
    ]
)

eigenvalues = np.linalg.eigvals(jacobian)
least_angle = np.abs(np.angle(eigenvalues)).min()
critical_order = 2 / np.pi * least_angle

article.table(
    ["Step", "Result"],
    [
        ["Equilibrium: u (mV) and v", [u, v]],
        ["Jacobian, row by row (time in ms)", jacobian],
        ["Eigenvalues λ (1/ms)", eigenvalues],
        ["Least angle of an eigenvalue (radians)", least_angle],
        ["Critical order α*", critical_order],
        ["Printed for Set III", printed],
    ],
)

# %% [markdown] tags=["findings"]
# The paper's value for Set III differs from ours only in the second decimal, which suggests a misprint.

# %% [markdown]
# ## How we test the claims
#
# We simulate with the L1 scheme too. The paper's equations (16) and (17) do not say at which step the right-hand sides
# are evaluated. The variables may be updated one after another, so that $v$ sees the new $u$, or all from the old
# state, and we test both. Each claim has a label, such as ML13.
#
# For the *converged* result of a single neuron we use error control, which means that the solver adapts its step to
# meet a tolerance. For networks we use a predictor-corrector method at half the paper's time step.
#
# The next table defines what we measure on a run.

# %%
article.definitions()

# %% [markdown]
# ## Departures from the paper
#
# The first table lists where we correct a misprint, fill in an omitted value or make a repair.
# The claims refer to its rows by their labels, such as E3 for our repair of the coupling. Numbers in
# parentheses are those of the paper's equations.

# %%
article.departures()

# %% [markdown]
# ## Equilibria: Figures 1 and 2
#
# Each figure's cell begins with its models, orders and durations, so you can change one and run that cell alone. The
# cells share the drawing functions that follow.


# %%
def panel_grid(lengths, row_height, **options):
    """Rows with these numbers of panels."""
    figure, axes = plot.panels(len(lengths), max(lengths), row_height * len(lengths), 13, squeeze=False, **options)
    for row, length in zip(axes, lengths):
        for panel in row[length:]:
            panel.set_visible(False)
    return figure, axes


def panel_letters():
    """a to z, and then aa, bb and so on."""
    return (letter * repeats for repeats in itertools.count(1) for letter in string.ascii_lowercase)


def show_at_least(panels, low, high):
    """Give the panels these vertical limits, or wider ones if what they hold needs more."""
    least = min(panel.dataLim.y0 for panel in panels)
    greatest = max(panel.dataLim.y1 for panel in panels)
    margin = 0.05 * (high - low)
    for panel in panels:
        panel.set_ylim(least - margin if least < low else low, greatest + margin if greatest > high else high)


def is_between(t, first, end=np.inf):
    """A negative `first` counts from the end of the run."""
    if first < 0:
        first += t[-1]
    return (t >= first) & (t <= end)


def draw_voltage(panel, run, first=0, end=np.inf):
    """Of the 2D model, from `first` to `end` in ms."""
    is_shown = is_between(run.t, first, end)
    panel.plot(run.t[is_shown] / 1000, run.y[0, is_shown], linewidth=0.6)


def row_by_row(rows):
    """For a caption: the model with which each row of a figure's cell begins."""
    return listed(described(model) for model, *_ in rows)


# %% [markdown]
# For the 2D model, the paper finds three branches of equilibria, a saddle-node bifurcation, and a Hopf bifurcation at
# which an unstable limit cycle is born.

# %%
model = MorrisLecar(current=40)
currents = (-30, 150)  # µA/cm²
cycle_currents = (98, 118)  # between which we look for the unstable cycle
orders = (1, 0.85, 0.75)  # of (b)


def draw_branch(panel, curve):
    plot.branch(panel, curve, "stable equilibria", "unstable equilibria")
    for hopf in curve.hopfs:
        panel.plot(hopf.value, hopf.y[0], "o", color=plot.BLUE)
        panel.annotate(f"Hopf, {hopf.value:.2f}", (hopf.value, hopf.y[0]), xytext=(-58, 6), textcoords="offset points")
    panel.set_ylabel("u (mV)")


figure, axes = plot.panels(len(orders), 2, max(4.8, len(orders)), sharex=True, squeeze=False)
left = plot.merged(axes[:, 0])
classical = experiments.branch(model, 1, currents)
draw_branch(left, classical)
cycle = experiments.unstable_cycles(setup, model, cycle_currents)
is_cycle = cycle.high - cycle.low > measures.SETTLED
cycle_style = {"color": plot.RED, "markersize": 2}
left.plot(cycle.currents[is_cycle], cycle.low[is_cycle], ".", **cycle_style)
left.plot(cycle.currents[is_cycle], cycle.high[is_cycle], ".", **cycle_style, label="extremes of the unstable cycle")
for fold in classical.folds[:1]:  # the one at which the lower branch ends
    left.plot(fold.value, fold.y[0], "s", color=plot.BLUE)
    left.annotate(f"saddle-node, {fold.value:.2f}", (fold.value, fold.y[0]), xytext=(8, -3), textcoords="offset points")
plot.title(left, "a", "α = 1")

for panel, order in zip(axes[:, 1], orders):
    draw_branch(panel, experiments.branch(model, order, currents))
    plot.title(panel, "b", f"α = {order}")
show_at_least(figure.axes, -80, 40)
for panel in (left, axes[-1, 1]):
    panel.set_xlabel("I (µA/cm²)")
plot.legend(figure, left)
caption = (
    "Equilibria of the two-variable model against the applied current I, with the other constants of "
    f"{described(model)}. (a) The ordinary model, with any unstable limit cycle between I = {listed(cycle_currents)}. "
    "(b) The same at each order α."
)
article.figure(figure, "fig01", caption)

# %%
article.comment("As the order falls, the upper branch becomes stable at lower currents.")
article.claims("ML1 ML2 ML9 ML10 ML11 ML31")

# %% [markdown]
# The paper says that the large orbit of a spike gains small loops around the equilibrium as the order falls towards the
# critical order $\alpha^*$, and that below $\alpha^*$ the orbit settles at the equilibrium.

# %%
model = MorrisLecar(current=45)
orders = (1, 0.85, 0.83, 0.8, 0.78)
duration = 8000  # ms

width = max(5.5, 2.2 * len(orders))
figure, axes = plot.panels(1, len(orders), 2.9, width, sharex=True, sharey=True, squeeze=False)
equilibria = np.transpose([each.y for each in fn.equilibria(model)])
for panel, letter, order in zip(axes.flat, panel_letters(), orders):
    plot.title(panel, letter, f"α = {order}")
    panel.update_datalim(equilibria.T)
    with divergence_shown_in(panel):
        run = experiments.planar(setup, model, order, duration)
        panel.plot(*run.y, linewidth=0.4, label="orbit")
show_at_least(axes.flatten(), -0.04, 0.5)

# Both equations are linear in v, so their slopes at v = 0 and v = 1 give the v at which each vanishes.
voltages = [-60, 40, *(u for panel in axes.flat for u in panel.dataLim.intervalx)]
u = np.linspace(min(voltages), max(voltages), 400)
slopes_when_closed = model(0, [u, np.zeros_like(u)])
slopes_when_open = model(0, [u, np.ones_like(u)])
u_nullcline, v_nullcline = slopes_when_closed / (slopes_when_closed - slopes_when_open)
for panel in axes.flat:
    panel.plot(u, u_nullcline, "--", color=plot.RED, label="u-nullcline")
    panel.plot(u, v_nullcline, "--", color=plot.GREEN, label="v-nullcline")
    panel.plot(*equilibria, "k.", label="equilibrium")
plot.edge_labels(axes, "u (mV)", "v")
plot.legend(figure, axes[0, 0])
caption = (
    f"Orbits and nullclines of the two-variable model with {described(model)} at each order α, in the plane of the "
    "voltage u and the potassium activation v."
)
article.figure(figure, "fig02", caption)

# %%
article.comment("The loops multiply from (c) to (d). In (e), below the critical order, the orbit comes to rest.")
article.claims("ML3 ML4 ML33")

# %% [markdown]
# ## Firing of the 2D model: Figure 3
#
# As the order falls, the paper describes spikes that slow down, gather into bursts (Sets I and II) or alternate with
# small oscillations (Set III), and finally give way to rest.

# %%
rows = [  # a model, its orders, the duration in ms, and the part that is shown; a negative time counts from the end
    (MorrisLecar(current=40), (1, 0.85, 0.83, 0.8, 0.75), 20_000, (0, np.inf)),
    (MorrisLecar(current=45), (1, 0.84, 0.82, 0.8, 0.75), 8000, (-2500, np.inf)),
    (MorrisLecar(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04), (1, 0.86, 0.85, 0.84, 0.81), 8000, (0, 4000)),
]
enlarged_time = 600  # ms


def draw_late_burst(panel, run, length):
    """From just before the last late spike whose burst fits in whole."""
    lead = 100  # ms
    end = run.t[-1]
    late_spikes = [time for time in measures.spikes(run) if end / 2 < time < end - length + lead]
    first = max(0, late_spikes[-1] - lead if late_spikes else end - length)
    draw_voltage(panel, run, first, first + length)


lengths = [len(orders) for _, orders, *_ in rows]
figure, axes = panel_grid([lengths[0], *lengths], row_height=2, sharey="row")
letters = panel_letters()
for panels, (model, orders, duration, shown) in zip([axes[0], *axes[2:]], rows):
    for panel, order in zip(panels, orders):
        plot.title(panel, next(letters), f"{set_name(model)}, α = {order}")
        with divergence_shown_in(panel):
            draw_voltage(panel, experiments.planar(setup, model, order, duration), *shown)

model, orders, duration, _ = rows[0]
for panel, letter, order in zip(axes[1], panel_letters(), orders):
    plot.title(panel, letter, f"enlarged: {number(enlarged_time / 1000)} s near the end")
    with divergence_shown_in(panel):
        draw_late_burst(panel, experiments.planar(setup, model, order, duration), enlarged_time)
plot.edge_labels(axes, "t (s)", "u (mV)")
caption = (
    f"Voltage of the two-variable model at each order α, with {row_by_row(rows)}. The second row, which the paper "
    "does not have, enlarges the first."
)
article.figure(figure, "fig03", caption)

# %%
article.comment(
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
def slow_fast_run(setup, model, order, duration):
    return experiments.slow_fast(setup, model, order, duration, experiments.slow_fast_spacing(model, order))


def draw_slow_fast(panel, run, first=0, end=np.inf, colour=plot.BLUE):
    """u from `first` to `end`, or to the end of the run. A negative `first` counts from there."""
    if first < 0:
        first = max(0, run.end + first)
    end = min(end, run.end)
    is_shown = is_between(run.t, first, end)
    if run.has_diverged:
        is_shown &= np.abs(run.u) < 1  # its last values would dwarf every other trace
    panel.plot(run.t[is_shown], run.u[is_shown], linewidth=0.5, color=colour)
    panel.set_xlim(first, end)
    panel.locator_params("x", nbins=3)
    last_time = run.t[-1]
    if run.has_diverged and last_time < end:
        panel.axvspan(last_time, end, color=plot.DIVERGED)
        panel.text((max(first, last_time) + end) / 2, 0, f"diverged at {last_time:.0f}", ha="center")


def draw_slow_fast_rows(axes, setup, rows, colour=plot.BLUE):
    """A run that can come to rest is shown whole."""
    letters = panel_letters()
    for panels, (model, durations, first) in zip(axes, rows):
        equilibria = fn.equilibria(model)
        for panel, (order, duration) in zip(panels, durations.items()):
            can_rest = any(order < each.critical_order for each in equilibria)
            draw_slow_fast(panel, slow_fast_run(setup, model, order, duration), 0 if can_rest else first, colour=colour)
            plot.title(panel, next(letters), f"{set_name(model)}, α = {order}")


SLOW_FAST_VOLTAGES = (-0.48, 0.43)  # every panel shows at least these

# %%
rows = [  # a model, a duration for each order, and the first time that is shown; a negative one counts from the end
    (SlowFastMorrisLecar(), {1: 3000, 0.9: 6000, 0.8: 40_000, 0.7: 150_000}, 0),
    (SlowFastMorrisLecar(g_ca=1.36, v4=0.16, v0=0.1), {1: 1000, 0.95: 1000, 0.75: 3000, 0.5: 30_000}, 0),
    (SlowFastMorrisLecar(v4=0.05, mu=0.005, v0=0.1), {1: 3000, 0.98: 3000, 0.8: 3000, 0.6: 100_000}, -400),
]
enlarged_time = 250

lengths = [len(durations) for _, durations, _ in rows]
figure, axes = panel_grid([lengths[0], *lengths], row_height=2, sharey=True)
draw_slow_fast_rows([axes[0], *axes[2:]], setup, rows)

model, durations, _ = rows[0]
for panel, letter, (order, duration) in zip(axes[1], panel_letters(), durations.items()):
    run = slow_fast_run(setup, model, order, duration)
    peak_times = measures.slow_fast_cycles(run, measures.SET_I_TROUGH).peak_times
    early_peak = peak_times[len(peak_times) // 20] if len(peak_times) else 0
    first = round(early_peak, -1)
    draw_slow_fast(panel, run, first, first + enlarged_time)
    plot.title(panel, letter, "enlarged: within the first burst" if len(peak_times) else "enlarged: the beginning")
show_at_least(figure.axes, *SLOW_FAST_VOLTAGES)
plot.edge_labels(axes, "t (no unit)", "u (no unit)")
plot.chaotic(axes[:, 1:])  # below order 1, rounding moves the end of each plateau
plot.chaotic(axes[1, 1:], allowance=0.15)
caption = (
    f"Voltage of the three-variable slow-fast model at each order α, with {row_by_row(rows)}. The second row, which "
    "the paper does not have, enlarges the first."
)
article.figure(figure, "fig04", caption)

# %%
article.comment(
    "The thick line before the bursts in (b) to (d) is a zigzag of the numerical scheme. Panels (i) to (k) show only "
    "the end of each run."
)
article.comment(
    "In Set I the bursts do become slower and their spikes smaller. Their period hardly adapts after the first cycle: "
    f"the first, second and last cycles take about {value('ML15d', 'first', 0)} time units at the order of (c), and "
    f"{value('ML15d', 'first', 1)} in (d). In Set II, the cycles in (g) and (h) have the same shape, a spike followed "
    "by a plateau, though the paper calls (g) bursting and (h) spiking. In Set III, (j) bursts, where the paper "
    f"describes fast spiking. Its change from bursting in (i) to spiking in (j) holds in {support('ML16b')}."
)
if not quick and not setup.changes():
    loose = setup.but(converge=True)
    tight = setup.but(converge=True, refine=4)
    peaks_per_burst = []
    for each in (loose, tight):
        run = experiments.slow_fast(each, SLOW_FAST["I"], 0.9, experiments.slow_fast_duration("I", 0.9))
        peaks_per_burst.append(measures.mean(measures.slow_fast_cycles(run, measures.SET_I_TROUGH).peak_counts))
    article.comment(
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
planar_columns = [  # a model, its order, the duration in ms, and how much of it is shown
    (MorrisLecar(current=45), 0.82, 8000, 2500),
    (MorrisLecar(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04), 0.85, 8000, 2500),
]
slow_fast_columns = [  # the same, with no unit of time
    (SlowFastMorrisLecar(), 0.8, 40_000, 20_000),
    (SlowFastMorrisLecar(v4=0.05, mu=0.005, v0=0.1), 0.6, 100_000, 10_000),
]

count = len(planar_columns) + len(slow_fast_columns)
figure, axes = panel_grid([count, count], row_height=2.3, sharex="col", sharey="col")
for (top, bottom), (model, order, duration, end) in zip(axes.T, planar_columns):
    with divergence_shown_in(top):
        draw_voltage(top, experiments.planar(setup, model, order, duration), end=end)
    with divergence_shown_in(bottom):
        draw_voltage(bottom, experiments.without_memory(setup, model, order, duration), end=end)
    top.set(title=f"2D {set_name(model)}, α = {order}", ylabel="u (mV)")
    bottom.set(title="without the memory sums", xlabel="t (s)", ylabel="u (mV)")
for (top, bottom), (model, order, duration, end) in zip(axes.T[len(planar_columns) :], slow_fast_columns):
    draw_slow_fast(top, slow_fast_run(setup, model, order, duration), end=end)
    draw_slow_fast(bottom, experiments.slow_fast_rescaled(setup, model, order, end))
    show_at_least([top, bottom], *SLOW_FAST_VOLTAGES)
    top.set(title=f"3D {set_name(model)}, α = {order}", ylabel="u (no unit)")
    bottom.set(title="order 1 with those time constants", xlabel="t (no unit)", ylabel="u (no unit)")
    plot.chaotic(top)
caption = (
    "Neurons of order α (top), and the same without memory but with the time scales that the order brings (bottom). "
    "2D is the two-variable model, and 3D the slow-fast one."
)
article.figure(figure, "extra_memory", caption)

# %%
rows = []
for order in experiments.SLOW_FAST_ORDERS["I"]:
    run = experiments.slow_fast(setup, SLOW_FAST["I"], order, experiments.slow_fast_duration("I", order))
    rescaled = experiments.slow_fast_rescaled(setup, SLOW_FAST["I"], order, duration=20_000)
    both = [measures.slow_fast_cycles(each, measures.SET_I_TROUGH) for each in (run, rescaled)]
    periods = [cycles.lengths[-1] if len(cycles.lengths) else None for cycles in both]
    heights = [np.median(cycles.peak_heights) if len(cycles.peak_heights) else None for cycles in both]
    rows.append([order, *periods, *heights])
header = ["Order α (3D Set I)", "Burst period", "Period without memory", "Median peak voltage", "Peak without memory"]
article.table(header, rows, digits=3)
article.comment(
    f"In the 2D model the memory is the cause. Without it, {value('ML29', 'panels with even')} of the 12 runs of "
    "Figure 3 with an order below 1 show regular tonic spiking, with no adaptation and no rest. A faster potassium "
    "gate could also bring the neuron to rest, but the order changes the time scales of the voltage and of the gate "
    "by nearly the same factor. In the 3D model the changed time constants explain part of the slowing of the bursts, "
    "as the table shows. They do not make the spikes smaller, and they do not bring Set III to rest: the solid "
    "block in the last panel is fast tonic spiking."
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
rows = [  # as in Figure 4
    (SlowFastMorrisLecar(), {1: 3000, 0.9: 6000, 0.8: 40_000, 0.7: 150_000}, 0),
    (SlowFastMorrisLecar(g_ca=1.36, v4=0.16, v0=0.1), {1: 1000, 0.95: 1000, 0.75: 3000, 0.5: 30_000}, 0),
    (SlowFastMorrisLecar(v4=0.05, mu=0.005, v0=0.1), {1: 3000, 0.98: 3000, 0.8: 3000, 0.6: 100_000}, -400),
]
step = 0.01
compared_step = 0.1
gate_time = 1500

lengths = [len(durations) for _, durations, _ in rows]
figure, axes = panel_grid([*lengths, lengths[0]], row_height=2, sharey="row")
draw_slow_fast_rows(axes[:-1], setup.but(slow_fast_dt=step), rows, colour=plot.RED)
show_at_least(axes[:-1].flatten(), *SLOW_FAST_VOLTAGES)

model, durations, _ = rows[0]
for panel, (order, duration) in zip(axes[-1], durations.items()):
    for dt, colour in ((compared_step, plot.BLUE), (step, plot.RED)):
        run = slow_fast_run(setup.but(slow_fast_dt=dt), model, order, duration)
        is_shown = run.t <= gate_time
        panel.plot(run.t[is_shown], run.v[is_shown], linewidth=0.5, color=colour, label=f"step {dt}")
        if run.has_diverged and run.t[-1] < gate_time:
            panel.annotate("diverged", (run.t[-1], 0), color=colour, backgroundcolor=plot.DIVERGED)
    panel.set_title(f"{set_name(model)}, α = {order}: the gate")
plot.edge_labels(axes, "t (no unit)", ["u (no unit)"] * len(rows) + ["v"])
plot.legend(figure, axes[-1, 0])
plot.chaotic(axes[:, 1:])
caption = (
    f"Voltage of the slow-fast model at a time step of {step}, with {row_by_row(rows)}. The last row shows the "
    f"potassium gate v of the first, also at a step of {compared_step}."
)
article.figure(figure, "extra_step", caption)

# %%
if not setup.changes():
    duration = experiments.slow_fast_duration("I", 0.7)
    first_bursts = []
    for dt in (STATED_STEP, FINER_STEP):
        run = experiments.slow_fast(setup.but(slow_fast_dt=dt), SLOW_FAST["I"], 0.7, duration)
        first_bursts.append(measures.first(measures.slow_fast_cycles(run, measures.SET_I_TROUGH).peak_times))
    article.comment(
        f"At the paper's step, {value('ML25', 'runs')} of the twelve runs diverge, and in Set III the finer step gives "
        "the same kinds of firing. But the paper's step is not accurate near rest, where the equation of the gate is "
        f"stiff. The gate is a fraction, yet it zigzags below zero, to {value('ML25', 'least v', digits=2)}. In (d) "
        f"the first burst comes early: at t = {number(first_bursts[0], 3)} with the paper's step, and at t = "
        f"{number(first_bursts[1], 3)} with the finer one. In the 2D model, the finer step changes the kind of firing "
        "in no panel of Figure 3. It changes the timing most in Figure 3i, whose mean late intervals between spikes "
        f"are {value('ML18', 'least alike').replace(', ', ' and ')} ms at the two steps."
    )
article.claims("ML18 ML25 ML41")

# %% [markdown]
# Next we vary the initial condition, along each row of the following figure.

# %%
rows = [  # a model, its order, the duration in ms, and how much of it is shown
    (MorrisLecar(current=40), 0.85, 500_000, 60_000),
    (MorrisLecar(current=45), 0.84, 50_000, 2500),
    (MorrisLecar(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04), 0.85, 1_000_000, 8000),
]
initial_conditions = [(-70, False), (20, False), (20, True)]  # u in mV, and whether the gate is at its steady state
slow_fast_model = SlowFastMorrisLecar(v4=0.05, mu=0.005, v0=0.1)
slow_fast_cases = [(1, -0.1), (0.98, -0.1), (0.98, -0.3)]  # the order and the initial u
slow_fast_duration = 3000

lengths = [len(initial_conditions)] * len(rows) + [len(slow_fast_cases)]
figure, axes = panel_grid(lengths, row_height=2, sharey="row")
for panels, (model, order, duration, end) in zip(axes, rows):
    for panel, (u, is_steady) in zip(panels, initial_conditions):
        changed = experiments.with_initial_condition(setup, u, is_steady)
        with divergence_shown_in(panel):
            draw_voltage(panel, experiments.long_planar(changed, model, order, duration), end=end)
        gate = "gate at steady state" if is_steady else "gate closed"
        panel.set(title=f"2D {set_name(model)}, α = {order}, from {number(u)} mV, {gate}", xlabel="t (s)")
    panels[0].set_ylabel("u (mV)")
for panel, (order, u) in zip(axes[-1], slow_fast_cases):
    run = slow_fast_run(setup.but(slow_fast_start_u=u), slow_fast_model, order, slow_fast_duration)
    draw_slow_fast(panel, run, first=-400)
    panel.set(title=f"3D {set_name(slow_fast_model)}, α = {order}, from u = {number(u)}", xlabel="t (no unit)")
show_at_least(axes[-1], *SLOW_FAST_VOLTAGES)
axes[-1, 0].set_ylabel("u (no unit)")
caption = (
    "The effect of the initial condition. The upper rows show the two-variable (2D) model, solved with error control. "
    "The bottom row shows the slow-fast (3D) model."
)
article.figure(figure, "extra_start", caption)

# %%
article.comment(
    "In the 2D model, Set I may stay silent for tens of seconds before it fires, Set II soon forgets its initial "
    "condition, and Set III may never fire at all. In 3D Set III, bursting and fast spiking coexist at order 0.98."
)
article.claims("ML16b ML17 ML24 ML27")

# %% [markdown]
# ## Networks: Figures 5 and 6
#
# The paper's network has 100 neurons (nodes) of the 2D model, on a random graph with 7 neighbours per node on average.
# Nodes 1 to 60, the *α nodes*, have the order $\alpha$ and fire when uncoupled. The other 40, the *β nodes*, have the
# lower order $\beta$ and rest when uncoupled.
#
# The coupling is electrical. The paper adds to $D^\alpha u_i$ the coupling strength $g_e$ times the mean voltage
# difference $u_j - u_i$ over the neighbours $j$ of node $i$, divided by the capacitance $C = 20$. Our repair E3
# multiplies this term by the parameter `coupling_factor`, whose usual value undoes the division.
#
# Narrow spikes give a low synchrony $\chi$ even when they nearly coincide. So we call nodes unsynchronised only if
# their *phase coherence* is low. The coherence is 1 for equal phases, and near 0 for phases spread over the cycle.
#
# The paper says that as the coupling grows, from left to right in Figure 5, the resting nodes (red) begin to burst,
# then the two populations form two clusters, and finally all nodes fire together. In the colour maps, synchrony shows
# as unbroken vertical stripes.


# %%
def shown_part(run, first):
    is_shown = is_between(run.t, first)
    return run._replace(t=run.t[is_shown], u=run.u[:, is_shown])


def draw_two_nodes(panel, run):
    panel.plot(run.t / 1000, run.alpha[0], linewidth=0.6, label="a node of order α")
    panel.plot(run.t / 1000, run.beta[0], linewidth=0.6, label="a node of order β")
    panel.locator_params("x", nbins=4)


def network_figure(setup, rows, graph, colour_range):
    """For each model, a row of traces above a row of colour maps. The columns are the couplings."""
    lengths = np.repeat([len(strengths) for _, _, strengths, *_ in rows], 2)
    figure, axes = panel_grid(lengths, row_height=11 / 6, sharex="row", sharey="row")
    letters = panel_letters()
    node_numbers = np.arange(graph.nodes) + 1
    low, high = colour_range
    for traces, maps, (model, orders, strengths, duration, first) in zip(axes[::2], axes[1::2], rows):
        with contextlib.suppress(fn.DivergenceError):  # this only computes the row's runs, on all cores
            experiments.networks(setup, model, orders, strengths, duration, graph)
        images = []
        for trace, colour_map, strength in zip(traces, maps, strengths):
            plot.title(trace, next(letters), f"{set_name(model)}, $g_e$ = {strength}")
            with divergence_shown_in(trace, colour_map):
                shown = shown_part(experiments.network(setup, model, orders, strength, duration, graph), first)
                draw_two_nodes(trace, shown)
                images.append(plot.field(colour_map, shown.t / 1000, node_numbers, shown.u, vmin=low, vmax=high))
        for colour_map in maps[: len(strengths)]:
            plot.title(colour_map, next(letters))
        if images:
            figure.colorbar(images[-1], ax=maps, label="u (mV)", pad=0.01)
    plot.edge_labels(axes, "t (s)", ["u (mV)", "node"] * len(rows))
    plot.legend(figure, axes[0, 0])
    plot.chaotic(axes[:, 1:], allowance=0.2)  # all but the weakest coupling
    return figure


def network_values(setup, rows):
    """For a caption."""
    models = "; ".join(f"{described(model)} at orders {listed(orders)}" for model, orders, *_ in rows)
    factor = setup.factor_on_coupling()
    strength = "as printed" if factor == 1 else f"{number(factor)} times the printed one"
    summed = ", but summed over the neighbours" if setup.summed_coupling else ""
    return f"Rows: {models}. The coupling is {strength}{summed}."


# %%
class_2 = MorrisLecar(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04)
rows = [  # a model, the orders α and β, the couplings g_e, the duration in ms, and the first time shown (as in Figure 3)
    (MorrisLecar(current=40), (1, 0.75), (0.0001, 0.01, 0.08, 1), max(6000, network_duration), 0),
    (MorrisLecar(current=45), (1, 0.75), (0.0001, 0.05, 0.08, 1), network_duration, -1500),
    (class_2, (0.86, 0.81), (0.0001, 0.01, 0.5, 1), network_duration, 0),
]
graph = Graph(nodes=100, alpha_count=60, mean_degree=7)
colour_range = (-50, 35)  # mV

caption = (
    f"A random network of {graph.nodes} neurons at each coupling. {network_values(setup, rows)} The traces show one "
    "neuron of the first order, α (blue), and one of the second, β (red). In the colour maps, the first "
    f"{graph.alpha_count} have the order α."
)
article.figure(network_figure(setup, rows, graph, colour_range), "fig05", caption)

# %%
if not setup.changes():
    orders = experiments.POPULATION_ORDERS["III"]
    panel_r = experiments.network(setup, PLANAR["III"], orders, experiments.COUPLINGS["III"][1], network_duration)
    spike_times = np.concatenate([fn.spike_times(panel_r.t, u, measures.SPIKE) for u in panel_r.u])
    last_spike = spike_times.max(initial=0) / 1000
    article.comment(
        f"The sequence that the paper describes for Set I holds in {support('ML19')}. For Set II, the bursting in (k) "
        f"and the synchrony in (l) hold in {support('ML20')}. In (j) the paper says that both populations burst, but "
        "only our β nodes do: the α nodes spike irregularly, without forming groups. Both populations burst at that "
        f"coupling in {support('ML40')}. In Set III the firing dies out at all but the weakest coupling. In (s) and "
        "(t) this slowing is the adaptation that the paper describes. In (r) the paper calls the nodes desynchronised, "
        f"but with our coupling most fire in step and soon stop. The last spike comes after {number(last_spike, 2)} s."
    )
article.claims("ML19 ML20 ML40 ML39 ML21 ML37")

# %% [markdown]
# Which claims need a stronger coupling than the printed one?

# %%
class_2 = MorrisLecar(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04)
rows = [  # as in Figure 5
    (MorrisLecar(current=40), (1, 0.75), (0.0001, 0.01, 0.08, 1), max(6000, network_duration), 0),
    (MorrisLecar(current=45), (1, 0.75), (0.0001, 0.05, 0.08, 1), network_duration, -1500),
    (class_2, (0.86, 0.81), (0.0001, 0.01, 0.5, 1), network_duration, 0),
]
graph = Graph(nodes=100, alpha_count=60, mean_degree=7)
colour_range = (-50, 35)  # mV

as_printed = experiments.as_printed(setup)
caption = f"A network of {graph.nodes} neurons, drawn as in Figure 5. {network_values(as_printed, rows)}"
article.figure(network_figure(as_printed, rows, graph, colour_range), "extra_printed_coupling", caption)

# %%
article.comment(
    "The β nodes (red) nearly all stay close to rest in (b), (c), (j) and (k), where the paper describes bursts. In "
    "(e) the spiking neurons fire nearly together, where the paper calls them desynchronised. But in (r) the firing "
    "continues, and is desynchronised as described."
)
article.comment(
    "The repair only multiplies $g_e$ by 20. So the sequence in the paper's abstract, from rest through clusters to "
    "firing in unison, also occurs with the printed equations, at larger $g_e$. At the weakest coupling they give one "
    "spiking and one resting population, as described."
)
article.claims("ML35")

# %% [markdown]
# In the paper's reduced model, one node stands for each population. The node with the voltage $u_\alpha$ receives the
# coupling $0.4\,g_e\,(u_\beta - u_\alpha)$, and the node with the voltage $u_\beta$ receives
# $0.6\,g_e\,(u_\alpha - u_\beta)$, both scaled as in the network. The paper says that this model follows the network
# whenever that has formed two clusters. Its example is the two-spike bursts of Figures 5k and 6g.

# %%
class_2 = MorrisLecar(current=100, g_ca=4.4, v3=2, v4=30, phi=0.04)
rows = [  # as in Figure 5
    (MorrisLecar(current=40), (1, 0.75), (0.0001, 0.01, 0.08, 1), max(6000, network_duration), 0),
    (MorrisLecar(current=45), (1, 0.75), (0.0001, 0.05, 0.08, 1), network_duration, -1500),
    (class_2, (0.86, 0.81), (0.0001, 0.01, 0.5, 1), network_duration, 0),
]
graph = Graph(nodes=100, alpha_count=60, mean_degree=7)

lengths = [len(strengths) for _, _, strengths, *_ in rows]
figure, axes = panel_grid(lengths, row_height=2, sharex="row", sharey="row")
letters = panel_letters()
for panels, (model, orders, strengths, duration, first) in zip(axes, rows):
    for panel, strength in zip(panels, strengths):
        plot.title(panel, next(letters), f"{set_name(model)}, $g_e$ = {strength}")
        with divergence_shown_in(panel):
            run = experiments.reduced(setup, model, orders, strength, duration, graph)
            draw_two_nodes(panel, shown_part(run, first))
plot.edge_labels(axes, "t (s)", "u (mV)")
plot.legend(figure, axes[0, 0])
caption = (
    f"The reduced model, in which one node stands for {graph.alpha_count} neurons of order α and one for "
    f"{graph.nodes - graph.alpha_count} of order β. {network_values(setup, rows)}"
)
article.figure(figure, "fig06", caption)

# %%
article.claims("ML22 ML23 ML26 ML36 ML38")

# %% [markdown]
# ## How sure are these verdicts?
#
# The first chart shows whether each claim holds in each of the other settings. The second compares our choices with
# alternatives. For the coupling, they are the printed one, and one that keeps the division by $C$ but sums over the
# neighbours instead of averaging. For the scheme, the alternative updates all variables from the old state. For the
# slow-fast model we also try the implicit scheme, which evaluates the right-hand side at the new state.

# %%
article.evidence()

# %% [markdown] tags=["findings"]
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
# stay bounded and Set III bursts, so we take that order for the whole paper. It is not a cure: the gate still
# zigzags near rest, and from one of our other initial conditions two runs diverge. Two claims about networks also fare
# worse with it, both in Set III with our stronger coupling. The nodes of Figure 5r fire in step (ML21b), and the
# reduced model misses the network's last interval between spikes (ML36). Our most accurate runs fail these two tests as
# well, though the first only narrowly.
#
# **Sets I and II need a stronger coupling than printed; ours is 20 times stronger.** Leaving out the division by $C$
# gives the firing that the paper describes, except for the bursts of the α nodes in Figure 5j. It also gives two
# results that we did not use to choose it: the two-spike bursts of the reduced model, and the scattered phases of
# Figure 5e. Set III gives mixed evidence. At $g_e = 0.5$ and 1 the printed coupling fails our test only narrowly, and
# passes it with some other seeds. At $g_e = 0.01$ only the weaker couplings keep its nodes desynchronised. So the
# stronger coupling is a guess at the authors' code. It fits best of the three couplings that we compare.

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
