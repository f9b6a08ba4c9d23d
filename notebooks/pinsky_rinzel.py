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
# # A fractional Pinsky-Rinzel pyramidal cell
#
# A replication of Eftekhari, Hosseinpour, Khalighi and Jiménez, *Bifurcation analysis of a fractional-order
# Pinsky-Rinzel model* (undated preprint).

# %% [markdown] tags=["findings"]
# ## Abstract
#
# The paper introduces fractional time derivatives into a two-compartment model of a CA3 pyramidal cell. The *order* of
# these derivatives is 1 in the ordinary model; below 1, each variable also depends on its whole past (memory). The
# paper reports chaos at orders from about 0.93 to 1, less chaos at lower orders, two unstable equilibria, and three
# intervals of injected current with stable rest. We rebuilt the model, measured Lyapunov exponents, and traced its
# equilibria. The cell is indeed chaotic at order 0.95, and the chaos extends up to order 0.98. The paper's model lowers
# the capacitance along with the order, and either change alone produces chaos. So the chaos does not need memory, nor
# does the paper say that it does. Whether chaos fades at lower orders depends on how it is measured. The two printed
# equilibria are not equilibria; they look like points where a root finder stalls. The three stable intervals hold,
# except that one extends lower than printed, and its upper limit should be 0.0264 and not 0.0268. Where the paper gives
# a period of 67 ms, we find 669 ms.

# %% tags=["parameters"]
quick = False  # True shortens the long runs and coarsens the diagrams
out = "build/pinsky_rinzel"  # the folder for the figures and the results
seed = 0  # has no effect, since nothing here is random
dt = 0.01  # the time step, ms, which the paper does not give
fractional_calcium = True  # False gives calcium an ordinary derivative in the runs (not in the analysis of stability)
start_vs = -4.6  # the initial somatic voltage, mV above −60
start_vd_offset = 0.1  # the initial dendritic voltage minus the somatic one, mV
start_h = 0.999  # the initial sodium inactivation gate, from 0 to 1
start_n = 0.001  # the initial delayed-rectifier gate, from 0 to 1
start_s = 0.009  # the initial calcium gate, from 0 to 1
start_c = 0.007  # the initial calcium-activated potassium gate, from 0 to 1
start_q = 0.01  # the initial after-hyperpolarisation gate, from 0 to 1
start_ca = 0.2  # the initial calcium, no unit
diagram_end = 3000.0  # the length of the runs of Figures 8 and 9, ms; those of Figure 7 are twice as long
rest_end = 10000.0  # the length of the runs of Figures 10 and 11, ms
held_soma_current = 2.5  # the somatic current in Figure 9, µA/cm²
refractory_current = 2.5  # the somatic current at which PR23 compares the refractory periods of Figure S5, µA/cm²
order_diagram_coupling = 2.1  # the coupling conductance in Figure 7, mS/cm²; its caption's 21 needs a finer time step
spike_threshold = 50.0  # the voltage that a full spike rises through, mV above −60
counted_peak = 50.0  # the least prominence of the calcium peaks that PR29 counts, no unit
root_tolerance = 1e-06  # the gradient of the squared residual at which the root finder stops
loose_root_tolerance = 1e-05  # the root finder's tolerance in PR36, which we tuned to give the printed limit

# %%
import dataclasses
import warnings

import numpy as np

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.compute import parallel
from replication.pinsky_rinzel import experiments, measures
from replication.pinsky_rinzel.claims import PAPER
from replication.pinsky_rinzel.experiments import Cell, Window, paper_cell
from replication.report.numbers import listed, number, scientific

article = Article(PAPER, globals())
setup = article.setup
comment, value = article.comment, article.value

# %% [markdown]
# ## The question
#
# Pinsky and Rinzel (1994) reduced a CA3 pyramidal cell to two compartments, a soma and a dendrite. Some gating
# functions of their *non-smooth* model have kinks or jumps. Atherton et al. (2016) replaced those functions with smooth
# approximations, which gives the *smooth* model. The paper replaces the time derivatives of the smooth model with
# derivatives of fractional order $\alpha$. We call the cell with $\alpha = 1$, which has no memory, the *classical*
# cell. The paper reports chaos at orders near 1, which fades as the order falls. It also reports the ranges of injected
# current in which the cell has a stable resting state.
#
# The paper judges chaos by eye. We measure the largest *Lyapunov exponent*, the rate at which two nearly identical runs
# move apart, and ask whether it is positive, as chaos requires, and stays so with a finer time step. The paper finds
# its equilibria with a numerical root finder, and we ask whether they really are equilibria. The paper also lowers the
# membrane capacitance along with the order, so we ask which of these two changes causes the effects that it reports.
#
# ## The model
#
# The soma and the dendrite have the voltages $V_s$ and $V_d$. Voltages are in mV above −60 mV throughout, and time is
# in ms. The other six variables are the dendrite's calcium concentration $Ca$ and the gates $h$, $n$, $s$, $c$ and $q$.
# All eight follow the Caputo fractional derivative $D^\alpha$, which is a weighted sum of a variable's past rates of
# change. The membrane capacitance depends on the order, as $C_m = 30^\alpha/10$:
#
# $$C_m D^\alpha V_s = -g_L V_s - g_{Na}\,m_\infty^2\,h\,(V_s - V_{Na}) - g_{KDR}\,n\,(V_s - V_K) + \frac{g_c (V_d - V_s) + I_S}{p}$$
#
# $$C_m D^\alpha V_d = -g_L V_d - I_{Ca} - (g_{KCa}\,c\,\chi + g_{KAHP}\,q)\,(V_d - V_K) + \frac{g_c (V_s - V_d) + I_D}{1 - p}$$
#
# $$D^\alpha Ca = -0.13\,I_{Ca} - 0.075\,Ca, \quad I_{Ca} = g_{Ca}\,s^2\,(V_d - V_{Ca})$$
#
# The subscripts name the currents: leak (L), sodium (Na), delayed-rectifier potassium (KDR), calcium (Ca),
# calcium-activated potassium (KCa) and after-hyperpolarisation potassium (KAHP). The conductance $g_c$ couples the two
# compartments, and $p$ is the soma's share of the membrane area. $I_S$ and $I_D$ are the currents injected into the
# soma and the dendrite, in µA/cm², and $I_D = 0$ unless stated. Most of the paper compares two somatic currents,
# $I_S = 2.5$ and $I_S = 0.75$.
#
# Each of the gates $w = h, n, s$ follows $D^\alpha w = a_w (1 - w) - b_w w$, with the opening rate $a_w$ and the
# closing rate $b_w$ (the paper's $\alpha_w$ and $\beta_w$). Sodium activation is instantaneous,
# $m_\infty = a_m/(a_m + b_m)$. With $E(x) = x/(e^x - 1)$, the rates are:
#
# | Gate | $a$ (1/ms) | $b$ (1/ms) |
# |---|---|---|
# | $m$, sodium activation | $1.28\,E((13.1 - V_s)/4)$ | $1.4\,E((V_s - 40.1)/5)$ |
# | $h$, sodium inactivation | $0.128\,e^{(17 - V_s)/18}$ | $4/(1 + e^{(40 - V_s)/5})$ |
# | $n$, delayed rectifier | $0.08\,E((35.1 - V_s)/5)$ | $0.25\,e^{0.5 - 0.025 V_s}$ |
# | $s$, calcium | $1.6/(1 + e^{-0.072 (V_d - 65)})$ | $0.1\,E((V_d - 51.1)/5)$ |
#
# The gates $c$ and $q$ follow $D^\alpha w = (w_\infty - w)/\tau_w$. Their steady states and time constants are smooth
# approximations, and so is $\chi$, the calcium dependence of the KCa current:
#
# | Gate | $w_\infty$ | $\tau_w$ (ms) |
# |---|---|---|
# | $c$, calcium-activated potassium | $(1 + e^{(49.9 - V_d)/0.1016})^{-0.00925}$ | $3.627\,e^{0.03704 (V_d - 60)}$ |
# | $q$, after-hyperpolarisation | $0.7894\,e^{0.0002726\,Ca} - 0.7292\,e^{-0.01672\,Ca}$ | $657.9\,e^{-0.02023\,Ca} + 301.8\,e^{-0.002381\,Ca}$ |
#
# $$\chi = 1.073 \sin(0.003453\,Ca + 0.08095) + 0.08408 \sin(0.01634\,Ca - 2.34) + 0.01811 \sin(0.0348\,Ca - 0.9918)$$
#
# The non-smooth model of Figure 1 has $\chi = \min(Ca/250, 1)$, $a_q = \min(0.00002\,Ca, 0.01)$ and $b_q = 0.001$. Its
# gate $c$ has $a_c + b_c = 2\,e^{(6.5 - V_d)/27}$, with $a_c = e^{(V_d - 10)/11 - (V_d - 6.5)/27}/18.975$ up to 50 mV
# and $b_c = 0$ above.
#
# The table gives the constants: the soma's share $p$ of the area, the conductances $g$ in mS/cm², and the reversal
# potentials $v$ in mV above −60.

# %%
model = fn.models.PinskyRinzel()
constants = {name: x for name, x in dataclasses.asdict(model).items() if name.startswith(("g_", "v_"))}
article.table(["p", *constants], [[model.soma_share, *constants.values()]])

# %% [markdown]
# ### One run
#
# The library has these equations as `PinskyRinzel`. We integrate them with the paper's predictor-corrector method, and
# never truncate the memory.

# %% tags=["worked"]
order = 0.95
model = fn.models.PinskyRinzel(soma_current=0.75, capacitance=30**order / 10)
duration = 1000  # ms

y0 = [start_vs, start_vs + start_vd_offset, start_h, start_n, start_s, start_c, start_q, start_ca]
calcium_order = order if fractional_calcium else 1
try:
    run = fn.solve(model, (0, duration), y0, order=[order] * 7 + [calcium_order], dt=dt, bound=1e4)
    ending = ""
except fn.DivergenceError as error:
    run = error.solution
    ending = f" The run diverges at {error.time:g} ms."
vs, vd, h, n, s, c, q, ca = run.y

figure, (upper, lower) = plot.panels(2, 1, height=3.2, width=7, sharex=True)
upper.plot(run.t, vs)
upper.set(ylabel="$V_s$ (mV above −60)")
lower.plot(run.t, q)
lower.set(xlabel="t (ms)", ylabel="q (no unit)")
caption = f"The somatic voltage and the slow gate q at order {order} and I_S = {number(model.soma_current)} µA/cm²."
article.figure(figure, "extra_model", caption + ending)

# %% [markdown]
# ### Checking a printed equilibrium
#
# At an equilibrium the right-hand side of every equation, its *residual*, is zero. For the gate $n$ that requires
# $n = n_\infty = a_n/(a_n + b_n)$, which depends only on $V_s$, whatever the order, the capacitance and the current.
# Here are $V_s$ and $n$ of the point that the paper's §3.3 gives as the equilibrium at $I_S = 0.75$.

# %% tags=["worked"]
vs = 1.0225  # mV above −60
n = 0.0088
rounding = 0.00005  # half a unit of their last digit

voltages = np.array([vs, vs - rounding, vs + rounding])
x = (35.1 - voltages) / 5
opening_rate = 0.08 * x / (np.exp(x) - 1)
closing_rate = 0.25 * np.exp(0.5 - 0.025 * voltages)
n_infinity = opening_rate / (opening_rate + closing_rate)
residual = opening_rate[0] * (1 - n) - closing_rate[0] * n
allowed_gap = rounding + np.ptp(n_infinity) / 2  # from rounding both n and V_s

article.table(
    ["V_s", "The point's n", "n∞", "Their gap", "Rounding allows", "Residual (1/ms)"],
    [[number(vs), number(n), n_infinity[0], abs(n - n_infinity[0]), f"{allowed_gap:.5f}", residual]],
    digits=2,
)

# %% [markdown]
# ### How we describe the firing

# %%
article.definitions()

# %% [markdown]
# ### A check against other people's code
#
# We compared our spike times with reference values computed with three programs by other authors. In all four runs the
# number of spikes is the same, and the times of the first and the last spike agree within 0.0001 ms.
#
# | Reference values computed with | Order | $I_S$ | Duration (ms) | Spikes |
# |---|--:|--:|--:|--:|
# | The smooth model of Atherton et al. (2016), ModelDB 189088, under XPPAUT 6.11 | 1 | 0.75 | 2000 | 15 |
# | The same | 1 | 2.5 | 2000 | 100 |
# | The non-smooth model of Pinsky and Rinzel (1994), ModelDB 35358, under XPPAUT 6.11 | 1 | 0.75 | 1500 | 19 |
# | Garrappa's `fde_pi12_pc` under Octave, on a separate transcription of the smooth model | 0.95 | 2.5 | 500 | 33 |
#
# ## Departures from the paper
#
# In the first table below, the rows E1 to E5 (*errata*) are misprints and errors in the paper. A *choice* is an
# ordinary value for something that the paper leaves out. A *repair* is a value or a meaning that we picked because it
# makes a claim agree with the paper.
#
# We split the paper into claims, numbered PR1 to PR37 after Pinsky and Rinzel. Each claim names the rows that it rests
# on and its place in the paper. (In counting the paragraphs of §3.3 we skip its definitions and its theorem.)

# %%
article.departures()

# %% [markdown]
# ## The classical cell: Figures 1 and 2
#
# From here on, the code of each figure begins with its orders, currents and durations (in ms). Change one and run that
# code again to redraw the figure. `paper_cell` pairs an order with the smooth model that has the capacitance of that
# order, and `.but(g_c=1.5)` after it changes any constant of the model.

# %%
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

VS, VD, H, N, S, C, Q, CA = range(8)  # the rows of a run
VOLTAGE = "(mV above −60)"
LABELS = [f"$V_s$ {VOLTAGE}", f"$V_d$ {VOLTAGE}", "h", "n", "s", "c", "q", "Ca (no unit)"]
SOMA_LABEL = "$I_S$ (µA/cm²)"
DENDRITE_LABEL = "$I_D$ (µA/cm²)"
HIGHEST_VOLTAGE = 200  # mV; beyond every reversal potential, so that only a run that diverges passes it


def simulate(cell: Cell, duration: float) -> fn.Solution:
    """The run that the claims use too. If it diverges, it is cut there, and ends with a state of NaN."""
    try:
        return experiments.trace(setup, cell, duration)
    except fn.DivergenceError as error:
        run = error.solution
    has_escaped = np.maximum.accumulate(np.abs(run.y[[VS, VD]]).max(axis=0) > HIGHEST_VOLTAGE)
    times = np.append(run.t[~has_escaped], duration)
    states = np.column_stack([run.y[:, ~has_escaped], np.full(len(run.y), np.nan)])
    return fn.Solution(times, states)


def warn(axes: Axes, text: str) -> None:
    """Write in a panel's corner, below any other warning."""
    written = [each.get_text() for each in axes.texts]
    if text not in written:
        height = 0.98 - 0.1 * len(written)
        axes.text(0.98, height, text, transform=axes.transAxes, ha="right", va="top", backgroundcolor=plot.DIVERGED)


def warn_if_diverged(axes: Axes, trace: fn.Solution) -> None:
    is_finite = np.isfinite(trace.y[VS])
    if not is_finite.all():
        warn(axes, f"diverged at {trace.t[is_finite].max(initial=0):.0f} ms")


def draw(axes: Axes, trace: fn.Solution, variable: int, until: float, linewidth: float = 0.6, **style) -> None:
    """One variable against time."""
    shown = trace.t <= until
    axes.plot(trace.t[shown], trace.y[variable, shown], linewidth=linewidth, **style)
    warn_if_diverged(axes, trace)


def changed_constants(cell: Cell) -> str:
    """As in ", g_c = 1.5", for each constant that is not the paper's."""
    usual = paper_cell(cell.order, cell.model.soma_current).but(dendrite_current=cell.model.dendrite_current).model
    own = dataclasses.asdict(cell.model)
    return "".join(f", {name} = {number(own[name])}" for name in own if own[name] != getattr(usual, name))


def heading(cell: Cell, with_dendrite: bool = False) -> str:
    text = f"α = {cell.order}, $I_S$ = {number(cell.model.soma_current)}"
    if with_dendrite or cell.model.dendrite_current:
        text += f", $I_D$ = {number(cell.model.dendrite_current)}"
    return text + changed_constants(cell)


def in_words(*cells: Cell) -> str:
    """For a caption."""
    return " and at ".join(heading(cell).replace("$", "") for cell in cells)


# %% [markdown]
# The paper says that the smooth and the non-smooth model behave very similarly.


# %%
def schematic(axes: Axes) -> None:
    def arrow(x: float, tail: float, head: float, text: str) -> None:
        axes.annotate(text, (x, head), (x, tail), ha="center", va="center", arrowprops={"arrowstyle": "->"})

    compartments = (
        (0, "soma\n$V_s$, area p", "$I_S$", ["Leak", "Na", "KDR"], plot.BLUE),
        (6, "dendrite\n$V_d$, Ca, area 1 − p", "$I_D$", ["Leak", "Ca", "KCa", "KAHP", "syn"], plot.RED),
    )
    for x, name, applied, channels, colour in compartments:
        axes.add_patch(Rectangle((x, 0), 4, 1, facecolor=(colour, 0.15), edgecolor=colour))
        axes.text(x + 2, 0.5, name, ha="center", va="center")
        arrow(x + 2, 1.7, 1, applied)
        for place, channel in zip(np.linspace(x + 0.3, x + 3.7, len(channels)), channels):
            arrow(place, -0.7, 0, f"$I_{{{channel}}}$")
    axes.annotate("", (4, 0.5), (6, 0.5), arrowprops={"arrowstyle": "<->"})
    axes.text(5, 0.6, "$g_c$", ha="center")
    axes.set(xlim=(-2, 12), ylim=(-1, 2))
    axes.set_axis_off()


# %%
cells = [paper_cell(order=1, soma_current=2.5), paper_cell(order=1, soma_current=0.75)]
duration = 4000
shown_until = 500

figure, axes = plot.panels(3, len(cells), 6.5, sharey="row", squeeze=False)
top = plot.merged(axes[0])
schematic(top)
plot.title(top, "a", "The two compartments and their currents")
for (soma_panel, dendrite_panel), cell in zip(axes[1:].T, cells):
    for name, smooth in (("smooth", True), ("non-smooth", False)):
        trace = simulate(cell.but(smooth=smooth), max(duration, shown_until))
        draw(soma_panel, trace, VS, shown_until, label=name)
        draw(dendrite_panel, trace, VD, shown_until, label=name)
    plot.title(soma_panel, "b", heading(cell))
plot.edge_labels(axes[1:], "t (ms)", [LABELS[VS], LABELS[VD]])
plot.legend(figure, axes[1, 0])
caption = (
    "(a) Our own drawing of the cell. The synaptic current is zero throughout. (b) Somatic voltage V_s and dendritic "
    f"voltage V_d of the original (non-smooth) model and its smooth approximation, at order {in_words(*cells)}."
)
article.figure(figure, "fig01", caption)

# %%
comment("With our initial condition, the two models coincide during the first bursts, and then drift apart.")
article.claims("PR8")

# %% [markdown]
# According to the paper, the classical cell spikes regularly at $I_S = 2.5$ and bursts slowly at $I_S = 0.75$.

# %%
cells = [paper_cell(order=1, soma_current=2.5), paper_cell(order=1, soma_current=0.75)]
duration = 4000
shown_until = [500, 2000]  # a row for each

figure, axes = plot.panels(len(shown_until), len(cells), 0.5 + 2 * len(shown_until), sharey=True, squeeze=False)
for k, (column, cell) in enumerate(zip(axes.T, cells)):
    trace = simulate(cell, max(duration, *shown_until))
    for panel, until in zip(column, shown_until):
        draw(panel, trace, VS, until, label="$V_s$")
        draw(panel, trace, VD, until, label="$V_d$")
    plot.title(column[0], k, heading(cell))
plot.edge_labels(axes, "t (ms)", f"V {VOLTAGE}")
plot.legend(figure, axes[0, 0])
caption = (
    f"Somatic voltage V_s and dendritic voltage V_d at order {in_words(*cells)}. The somatic current I_S is in "
    f"µA/cm². The rows show the first {listed(shown_until)} ms."
)
article.figure(figure, "fig02", caption)

# %%
if not setup.changes():
    trace = simulate(paper_cell(1, experiments.HIGH_CURRENT), experiments.CLASSICAL_DURATION)
    last_burst = max(burst[0] for burst in measures.bursts(trace) if len(burst) > 1)
    comment(
        "The paper is right, but only after a transient that fills most of the 500 ms that it shows: at $I_S$ = 2.5 "
        f"the last burst of several spikes comes at {last_burst:.0f} ms."
    )
article.claims("PR9")


# %% [markdown]
# ## Transients and attractors at order 0.95: Figures 3 to 6
#
# The paper estimates the length of the transient and the intervals between peaks from traces like these.


# %%
def variables_figure(cell: Cell, duration: float, shown_until: float, variables: list[int]) -> Figure:
    trace = simulate(cell, max(duration, shown_until))
    figure, axes = plot.panels(len(variables) // 2, 2, 0.75 * len(variables) + 0.5, sharex=True)
    for panel, variable in zip(axes.flat, variables):
        draw(panel, trace, variable, shown_until, linewidth=0.4)
        panel.set_ylabel(LABELS[variable].replace(" (", "\n("))
    for panel in axes[-1]:
        panel.set_xlabel("t (ms)")
    figure.suptitle(heading(cell))
    return figure


# %%
cell = paper_cell(order=0.95, soma_current=2.5)
duration = 10_000
shown_until = 4000

figure = variables_figure(cell, duration, shown_until, [VS, VD, H, N, S, C, Q, CA])
plot.chaotic(figure.axes, allowance=0.1)
caption = (
    f"All eight variables at order {in_words(cell)}. V_s and V_d are the somatic and dendritic voltages, and Ca is "
    "calcium. The gates are h (sodium inactivation), n (delayed rectifier), s (calcium), c (calcium-activated "
    "potassium) and q (after-hyperpolarisation)."
)
article.figure(figure, "fig03", caption)

# %%
comment(
    "At $I_S$ = 2.5 the gate $q$ climbs while the large peaks of calcium become rare, and reaches its plateau at "
    f"{value('PR11', 'time')} ms. This time depends on the initial condition, which the paper does not give. It lies "
    f"between the paper's 400 and 500 ms at our main setting, and in {article.support('PR11')}."
)
article.claims("PR34 PR11 PR12 PR29")

# %%
cell = paper_cell(order=0.95, soma_current=0.75)
duration = 10_000
shown_until = 4000

figure = variables_figure(cell, duration, shown_until, [VS, VD, H, N, S, C, Q, CA])
article.figure(figure, "fig04", f"As Figure 3, at order {in_words(cell)}.")

# %%
comment(
    f"At $I_S$ = 0.75 the cell bursts regularly, and the paper gives a period of about 67 ms. We find {value('PR13')} "
    "ms, because each burst has to wait for the slow gate $q$ to decay."
)
article.claims("PR13 PR14 PR35")


# %% [markdown]
# Figures 5 and 6 plot the dendritic against the somatic voltage. According to the paper, the trajectory keeps to lower
# dendritic voltages after the transient. It should then fill a band at $I_S = 2.5$, and form a closed curve at
# $I_S = 0.75$.


# %%
def portrait(axes: Axes, trace: fn.Solution, begins: float, ends: float, title: str = "") -> None:
    shown = measures.variables(trace, (trace.t >= begins) & (trace.t <= ends))
    axes.plot(shown.vs, shown.vd, linewidth=0.25, rasterized=True)
    axes.set(title=f"{title}{begins} to {ends} ms", xlabel=LABELS[VS], ylabel=LABELS[VD])
    warn_if_diverged(axes, trace)


# %%
cell = paper_cell(order=0.95, soma_current=2.5)
windows = [(0, 1000), (1000, 2000), (2000, 3000), (0, 10_000)]

trace = simulate(cell, duration=max(ends for _, ends in windows))
figure, axes = plot.panels(1, len(windows), 3.2, sharex=True, sharey=True, squeeze=False)
for panel, (begins, ends) in zip(axes.flat, windows):
    portrait(panel, trace, begins, ends)
    panel.label_outer()
plot.chaotic(axes, allowance=0.15)
caption = f"Dendritic voltage V_d against somatic voltage V_s in time windows of one run, at order {in_words(cell)}."
article.figure(figure, "fig05", caption)

# %%
article.claims("PR15")

# %%
cells = [paper_cell(order=0.95, soma_current=2.5), paper_cell(order=0.95, soma_current=0.75)]
transient = 500
duration = 10_000

figure, axes = plot.panels(1, len(cells), 4.2, sharex=True, sharey=True, squeeze=False)
for panel, cell in zip(axes.flat, cells):
    portrait(panel, simulate(cell, duration), transient, duration, title=f"$I_S$ = {cell.model.soma_current}, ")
plot.chaotic(axes[0, 0])
caption = f"The attractors, without the first {transient} ms, at order {in_words(*cells)}."
article.figure(figure, "fig06", caption)

# %% [markdown]
# A tangled trajectory does not prove chaos, so we measure the largest Lyapunov exponent. We follow a slightly perturbed
# copy of the cell, and whenever we rescale the perturbation we rescale its whole memory too. Long stretches of regular
# firing can interrupt the chaos, and make the exponents of single runs scatter widely. We therefore average several
# runs whose currents differ by millionths of a µA/cm².

# %%
averaged_cell = paper_cell(order=0.95, soma_current=2.5)
compared_cell = paper_cell(order=0.95, soma_current=0.75)  # it may differ in order, capacitance and currents
window = Window(1000, 3000) if quick else Window(2000, 10_000)
runs_at_step = {0.1: 3, 0.05: 3, 0.025: 3, dt: 11}  # each step must divide 0.1 ms
if not quick:
    runs_at_step |= {dt / 2: 11, dt / 4: 3}

steps = sorted(runs_at_step)
averaged = []  # at each step, the exponents of several runs
compared = []
for step in steps:
    step_setup = setup.but(converge=True) if step == dt / 2 else setup.but(dt=step)  # as the claims halve the step
    runs = runs_at_step[step]
    several, single = experiments.attractor_exponents(step_setup, averaged_cell, compared_cell, runs, window)
    averaged.append(several)
    compared.append(single)

figure, axes = plot.panels(1, 1, 3.6, 7)
name = f"$I_S$ = {averaged_cell.model.soma_current}"
means = [several.mean() for several in averaged]
axes.semilogx(steps, means, "o-", label=f"{name}, mean of the runs")
run_steps = np.repeat(steps, [len(several) for several in averaged])
axes.plot(run_steps, np.concatenate(averaged), "_", color=plot.SKY, zorder=1, label=f"{name}, single runs")
name = f"$I_S$ = {compared_cell.model.soma_current}"
if compared[0] < measures.CHAOTIC_EXPONENT:
    name += ", which is regular"
axes.plot(steps, compared, "o-", color=plot.RED, label=name)
axes.axhline(measures.CHAOTIC_EXPONENT, color=plot.GREY, linestyle=":", label="our threshold for chaos")
has_diverged = np.isnan(means) | np.isnan(compared)
if has_diverged.any():
    warn(axes, f"diverged at {listed(np.compress(has_diverged, steps))} ms")
axes.set(xlabel="step (ms)", ylabel="largest Lyapunov exponent (1/s)", xmargin=0.05)
axes.set_xticks(steps, map(str, steps))
axes.minorticks_off()
axes.legend()
plot.chaotic(axes, allowance=0.15)
caption = f"The largest Lyapunov exponent against the time step, at order {in_words(averaged_cell, compared_cell)}."
article.figure(figure, "extra_step", caption)

# %%
comment(
    "At $I_S$ = 2.5 the mean exponent stays above our threshold for chaos as the step shrinks. The measurement needs "
    "a fine step: with coarse ones, even the regular bursting gets a positive exponent."
)
article.claims("PR16")

# %% [markdown]
# ### Is it the memory, or the capacitance?
#
# In the paper's model, lowering the order α changes two things at once. It gives every variable a memory, and it lowers
# the capacitance $C_m = 30^\alpha/10$, from 3 at order 1 to 2.53 at order 0.95. To tell the two effects apart, we vary
# the order and the capacitance separately, which the paper does not do.

# %%
orders = np.linspace(0.9, 1, 5)
soma_current = 2.5
window = Window(1000, 2000 if quick else 5000)

models = [paper_cell(order, soma_current).model for order in orders]  # a row for each capacitance
cells = tuple(Cell(model, order) for model in models for order in orders)
plane = experiments.exponents(setup, cells, window).reshape(len(models), len(orders))

figure, axes = plot.panels(1, 1, 4.6, 6.4)
places = np.arange(len(orders))
highest = np.nanmax(plane, initial=measures.CHAOTIC_EXPONENT)
image = axes.imshow(
    plane, plot.COLOURS, vmin=0, vmax=highest, aspect="auto", origin="lower", interpolation_stage="data"
)
for (row, column), exponent in np.ndenumerate(plane):
    text = "diverged" if np.isnan(exponent) else f"{exponent:z.0f}".replace("-", "−")
    colour = "white" if exponent <= 0.6 * highest else "black"
    axes.text(column, row, text, ha="center", va="center", color=colour)
for place in places:
    outline = Rectangle((place - 0.47, place - 0.47), 0.94, 0.94, fill=False, edgecolor=plot.RED, linewidth=2)
    axes.add_patch(outline)
outline.set_label("the paper's cells, with $C_m = 30^α/10$")
axes.set_xticks(places, ["1\n(no memory)" if order == 1 else f"{order:g}" for order in orders])
axes.set_yticks(places, [f"{model.capacitance:.2f}" for model in models])
axes.set(xlabel="order α", ylabel="capacitance $C_m$ (µF/cm² at order 1)", title=f"$I_S$ = {soma_current}")
figure.colorbar(image, label="largest Lyapunov exponent (1/s)")
plot.legend(figure, axes)
plot.chaotic(axes, allowance=0.3)  # each square is one short run
caption = (
    f"The largest Lyapunov exponent at somatic current I_S = {number(soma_current)} µA/cm², with the order and the "
    f"capacitance varied separately. Values above {measures.CHAOTIC_EXPONENT} per second mean chaos. The paper's "
    "cells are outlined. Each square is one short run, so its value is rough."
)
article.figure(figure, "extra_capacitance", caption)

# %%
comment(
    "The classical cell fires regularly, and the paper's cell at order 0.95 has a Lyapunov exponent of "
    f"{value('PR32', 'exponent', 1, 2)} per second. Lowering only the capacitance, at order 1, gives "
    f"{value('PR32', 'lower capacitance', digits=2)} per second. Lowering only the order to 0.95, with the capacitance "
    f"kept at {experiments.capacitance_at(1):g}, gives {value('PR32', 'memory alone', digits=2)} per second. Either "
    "change is enough for chaos, so this chaos is no evidence of an effect of memory."
)
article.claims("PR32")

# %% [markdown]
# ## Bifurcations: Figures 7 to 9
#
# The paper finds no chaos up to an order of about 0.93, and chaos from there to 1. A bifurcation diagram plots the
# voltage maxima of each run as a column of dots. Chaos fills the column, so that neighbouring columns form a *band*,
# but a slow drift of regular firing does the same.

# %%
soma_current = 2.5
enlarged_from = 0.92  # the orders are five times closer from here on
if quick:
    orders = np.linspace(0.7, 1, 16)
else:
    orders = np.append(np.arange(0.7, enlarged_from - 0.001, 0.005), np.arange(enlarged_from, 1.0005, 0.001)).round(3)
duration = 2000 if quick else 2 * diagram_end

orders = np.sort(orders)
cells = tuple(paper_cell(order, soma_current).but(g_c=order_diagram_coupling) for order in orders)
maxima, intervals = experiments.order_diagram(setup, cells, duration)

lowest_orders = [orders[0], enlarged_from] if orders[0] < enlarged_from < orders[-1] else [orders[0]]
figure, axes = plot.panels(2, len(lowest_orders), 5.8, sharex="col", sharey="row", squeeze=False)
for row, columns in zip(axes, (maxima, intervals)):
    for panel, lowest in zip(row, lowest_orders):
        shown = orders >= lowest
        plot.diagram(panel, orders[shown], columns[shown], 1.6)
        panel.set_xlim(orders[shown][0] - 0.002, orders[-1] + 0.002)
        if any(column is None for column in columns[shown]):
            warn(panel, "diverged where shaded")
for panel, title in zip(axes[0], (f"$I_S$ = {soma_current}", "Enlarged")):
    panel.set_title(title)
interval_label = f"intervals between\nrises through {spike_threshold:g} mV (ms)"
plot.edge_labels(axes, "α", [f"maxima of $V_s$\n{VOLTAGE}", interval_label])
plot.chaotic(axes)
caption = (
    f"Bifurcation diagram for the order α at somatic current I_S = {number(soma_current)} µA/cm² and coupling g_c = "
    f"{number(order_diagram_coupling)} mS/cm². The lower row is our addition."
)
firing = measures.Survey(maxima, intervals, exponents=np.full(len(cells), np.nan))
is_banded = measures.is_banded(firing)
follows_a_band = np.append(False, is_banded[:-1])
last_band = orders[is_banded & follows_a_band].max(initial=0)
if 0 < last_band < orders[-1]:
    is_lone = is_banded & (orders > last_band)
    kind = "irregular" if measures.is_irregular(firing)[is_lone].any() else "periodic"
    exception = f", except for {kind} firing at {listed(orders[is_lone])}" if is_lone.any() else ""
    caption += f" The columns are no longer filled above order {number(last_band)}{exception}."
article.figure(figure, "fig07", caption)

# %%
comment("At the lower orders the intervals form bands because they drift slowly.")
article.claims("PR22")


# %% [markdown]
# Figures 8 and 9 vary the somatic and the dendritic current. The paper says that in both the chaos ends at lower
# currents when the order is lower. The vertical line marks a *Hopf point*, a current at which an equilibrium changes
# its stability through an oscillation. As in the paper, we judge stability with one order for all eight variables.


# %%
OVERLOADED_CALCIUM = 500  # far beyond the range for which the smooth χ was made


def current_figure(cells: list[Cell], current: str, values: np.ndarray, duration: float, label: str) -> Figure:
    """For each cell, a bifurcation diagram over the values of `current`, which is a parameter of its model."""
    values = np.sort(values)
    members = tuple(cell.but(**{current: each}) for cell in cells for each in values.tolist())
    maxima, finals = experiments.current_diagram(setup, members, duration)
    maxima = maxima.reshape(len(cells), len(values))
    finals = finals.reshape(len(cells), len(values), -1)

    figure, axes = plot.panels(len(cells), 1, 1.5 + 1.5 * len(cells), 10, sharex=True, sharey=True, squeeze=False)
    for panel, cell, columns, final in zip(axes.flat, cells, maxima, finals):
        plot.diagram(panel, values, columns, 1.1)
        if any(column is None for column in columns):
            warn(panel, "diverged where shaded")
        final_voltage, final_calcium = final.T
        is_still = np.array([column is not None and len(column) <= 1 for column in columns])
        is_overloaded = final_calcium > OVERLOADED_CALCIUM
        overloaded_name = f"not oscillating, with Ca over {OVERLOADED_CALCIUM}, where the smooth χ is invalid"
        for marked, colour, name in (
            (is_still & ~is_overloaded, plot.SKY, "not oscillating"),
            (is_still & is_overloaded, plot.ORANGE, overloaded_name),
        ):
            if marked.any():
                panel.plot(values[marked], final_voltage[marked], ".", color=colour, markersize=2, label=name)
        hopf = experiments.depolarised_hopf(cell, current)
        if not np.isnan(hopf):
            panel.axvline(hopf, color=plot.RED, label="Hopf point of the depolarised state")
        panel.set(title=f"α = {cell.order}{changed_constants(cell)}", ylabel=f"maxima of $V_s$\n{VOLTAGE}")
    axes[-1, 0].set_xlabel(label)
    plot.legend(figure, max(axes.flat, key=lambda panel: len(panel.lines)))
    return figure


# %%
cells = [paper_cell(order) for order in (1, 0.95, 0.9, 0.85, 0.8)]
currents = np.arange(-1, 25.1, 0.125)[:: 7 if quick else 1]
duration = 1500 if quick else diagram_end

figure = current_figure(cells, "soma_current", currents, duration, SOMA_LABEL)
plot.chaotic(figure.axes)
caption = (
    f"Bifurcation diagrams for the somatic current I_S at order α = {listed(cell.order for cell in cells)}. Black dots "
    "are maxima of the somatic voltage V_s, and blue dots mark runs that do not oscillate. The depolarised "
    "equilibrium is stable to the right of the vertical line, its Hopf point."
)
article.figure(figure, "fig08", caption)

# %%
cells = [paper_cell(order, held_soma_current) for order in (1, 0.95, 0.9, 0.85, 0.8)]
currents = np.append(np.arange(0, 30, 0.25), np.arange(30, 111, 2))[:: 7 if quick else 1]
duration = 1500 if quick else diagram_end

figure = current_figure(cells, "dendrite_current", currents, duration, DENDRITE_LABEL)
plot.chaotic(figure.axes)
held = listed(dict.fromkeys(cell.model.soma_current for cell in cells))
caption = f"As Figure 8, for the dendritic current I_D, with the somatic current held at {held} µA/cm²."
article.figure(figure, "fig09", caption)

# %%
comment(
    "In both figures the bands do end at lower currents as the order falls. In the blue runs just left of a Hopf "
    "point, the oscillation has not yet begun when the run ends. The orange state in Figure 9 is an artefact of the "
    "model's smooth approximations."
)
article.claims("PR21")

# %% [markdown]
# But are the bands chaos? We call firing *chaotic* only if it is *irregular* and its Lyapunov exponent is also above our
# threshold. Either test alone would mislead. Quasi-periodic firing has irregular intervals too, and the exponent is
# positive wherever the voltage slowly escapes from a plateau.

# %%
REGULAR_ROW = -6  # where (a) marks the regular cells, whose exponent is not measured


def mark(axes: Axes, x: np.ndarray, y: np.ndarray, survey: measures.Survey, labelled: bool = False, **style) -> None:
    """A mark for each cell of a survey, by its kind of firing."""
    has_diverged = np.array([maxima is None for maxima in survey.maxima])
    is_irregular = measures.is_irregular(survey)
    is_chaotic = measures.is_chaotic(survey)
    irregular_name = f"irregular, with an exponent under {measures.CHAOTIC_EXPONENT}/s"
    for shown, marker, colour, name in (
        (~is_irregular & ~has_diverged, ".", "darkgrey", "regular or at rest"),
        (is_irregular & ~is_chaotic, "s", plot.SKY, irregular_name),
        (is_chaotic, "s", plot.RED, "chaotic"),
    ):
        axes.plot(x[shown], y[shown], marker, color=colour, markersize=5, label=name if labelled else None, **style)
    if has_diverged.any():
        axes.plot(x[has_diverged], y[has_diverged], "x", color="black", markersize=5)
        warn(axes, "crosses: diverged")


def orders_panel(axes: Axes, orders: np.ndarray, averaged_order: float, soma_current: float, duration: float) -> None:
    """The exponent at each order, at our time step and at half of it, with the mean of long runs at one order."""

    def cell_at(order: float, current: float = soma_current) -> Cell:
        return paper_cell(order, current).but(g_c=order_diagram_coupling)

    averaged_cell = cell_at(averaged_order)
    compared_cell = cell_at(averaged_order, experiments.LOW_CURRENT)  # not drawn, but PR16 can then share the runs
    for step_setup, step, fill, regular_row in (
        (setup, dt, "full", REGULAR_ROW),
        (setup.but(converge=True), dt / 2, "none", REGULAR_ROW - 2),
    ):
        survey = experiments.survey(step_setup, tuple(map(cell_at, orders)), duration)
        heights = np.where(measures.is_irregular(survey), survey.exponents, regular_row)
        mark(axes, np.array(orders), heights, survey, fillstyle=fill)
        axes.plot([], [], "s", color="black", fillstyle=fill, markersize=5, label=f"one run, step {step:g} ms")

        several, _ = experiments.attractor_exponents(
            step_setup, averaged_cell, compared_cell, experiments.RUNS, experiments.EXPONENT_WINDOW
        )
        label = f"mean of {len(several)} long runs, step {step:g} ms"
        axes.plot(averaged_order, several.mean(), "D", color="black", fillstyle=fill, markersize=5, label=label)
    axes.axhline(measures.CHAOTIC_EXPONENT, color=plot.GREY, linestyle=":", label="our threshold for chaos")
    highest = max(50, int(axes.get_ylim()[1]))  # so high that rounding does not decide the last tick
    ticks = range(0, highest + 10, 10)
    axes.set_yticks([REGULAR_ROW - 1, *ticks], ["regular", *map(str, ticks)])
    axes.set(xlabel="α", ylabel="largest Lyapunov exponent (1/s)", xmargin=0.04)
    axes.legend(loc="upper left")


def currents_panel(
    axes: Axes, orders: list[float], scans: list[measures.Scan], without_memory: measures.Scan, label: str
) -> None:
    """A row for each order, and below them one for the cell that has only the capacitance of the last."""
    heights = [*range(0, -len(orders), -1), -len(orders) - 0.5]
    for height, scan in zip(heights, [*scans, without_memory]):
        mark(axes, scan.currents, np.full(len(scan.currents), height), scan.survey, labelled=height == 0)
    axes.set_yticks(heights, [*(f"α = {order}" for order in orders), f"α = 1,\n$C_m$ of {orders[-1]}"])
    axes.set(xlabel=label, xmargin=0.04)


# %%
soma_current = 2.5  # in (a)
surveyed_orders = np.append([0.7, 0.75, 0.8, 0.85, 0.88, 0.9, 0.91, 0.92], np.linspace(0.93, 1, 15).round(3))  # in (a)
averaged_order = 0.95  # in (a)
orders = [1, 0.95, 0.9, 0.85, 0.8]  # in (b) and (c)
duration = diagram_end  # and twice that in (a)

cells = [paper_cell(order) for order in orders]
capacitance_alone = cells[0], cells[-1].without_memory()
figure, axes = plot.panels(1, 3, 4, 13)
if quick:
    figure.suptitle("This figure needs the full size")
else:
    orders_panel(axes[0], surveyed_orders, averaged_order, soma_current, 2 * duration)
    for panel, scans_of, label in (
        (axes[1], experiments.soma_scans, SOMA_LABEL),
        (axes[2], experiments.dendrite_scans, DENDRITE_LABEL),
    ):
        _, without_memory = scans_of(setup, capacitance_alone, duration)
        currents_panel(panel, orders, scans_of(setup, cells, duration), without_memory, label)
    plot.legend(figure, axes[1])
plot.title(axes[0], "a", f"Against the order, at $I_S$ = {soma_current}")
plot.title(axes[1], "b", "Against $I_S$")
plot.title(axes[2], "c", "Against $I_D$")
plot.chaotic(axes, allowance=0.3)  # each mark is one run
caption = (
    "Where the firing is irregular (blue) or chaotic (red). (a) Against the order α, as in Figure 7. The diamonds are "
    "means of several runs. (b, c) Against the somatic and the dendritic current, as in Figures 8 and 9. The bottom "
    f"row is a cell of order 1 with the capacitance of order {orders[-1]}."
)
article.figure(figure, "extra_chaos", caption)

# %%
FIRST_SPIKE = 60  # mV; at order 0.7 only the first spike of a burst rises so high
TRANSIENT = 500  # ms


def interval_between_bursts(cell: Cell, duration: float, rtol: float) -> float:
    with warnings.catch_warnings():  # the solver warns of just what is shown here
        warnings.filterwarnings("ignore", ".*growing from a size below the tolerance")
        trace = experiments.trace(setup, cell, duration, rtol)
    onsets = fn.spike_times(trace.t, trace.y[VS], threshold=FIRST_SPIKE)
    return np.diff(onsets[onsets > TRANSIENT]).mean()


if not setup.changes():
    cell = paper_cell(order=0.7, soma_current=2.5)
    loose, tight = 1e-6, 1e-12
    at_loose, at_tight = (interval_between_bursts(cell, duration=2000, rtol=rtol) for rtol in (loose, tight))
    comment(
        f"The cell is chaotic at orders from {value('PR31', 'lowest')} to {value('PR18', 'highest')}. With half the "
        f"time step, the range is {value('PR31', 'lowest', converged=True)} to "
        f"{value('PR18', 'highest', converged=True)}. Near 0.95 a single run can fire regularly for long, so our "
        f"verdict there rests on the means. At order {cell.order} the timing of the bursts depends on the solver's "
        f"accuracy: they come {at_loose:.0f} ms apart at a tolerance of {scientific(loose)}, and {at_tight:.0f} ms "
        f"apart at {scientific(tight)}."
    )
article.claims("PR17 PR30 PR31 PR18 PR19 PR20 PR37")

# %% [markdown]
# Does the smaller capacitance alone also explain how the diagrams change with the order? The table gives the current at
# which the bands end. It also counts the currents with irregular and with chaotic firing in panels (b) and (c) of the
# last figure.

# %%
if not quick:
    orders = experiments.DIAGRAM_ORDERS
    rows = []
    for current, scans_of in (("I_S", experiments.soma_scans), ("I_D", experiments.dendrite_scans)):
        scans = scans_of(setup, experiments.DIAGRAM_CELLS, diagram_end)
        _, without_memory = scans_of(setup, experiments.CAPACITANCE_ALONE, diagram_end)
        for name, scan in (
            (f"order {orders[0]}", scans[0]),
            (f"order {orders[-1]}", scans[-1]),
            (f"order 1 with the capacitance of order {orders[-1]}", without_memory),
        ):
            last_band = measures.banded_currents(scan).max(initial=0)
            irregular_count = len(measures.irregular_currents(scan))
            chaotic_count = len(measures.chaotic_currents(scan))
            rows.append([current, name, last_band, irregular_count, chaotic_count])
    article.table(["Varied current", "Cell", "The bands end at", "Irregular currents", "Chaotic currents"], rows)

# %% [markdown] tags=["findings"]
# For the somatic current $I_S$ it does not: at order 1 the smaller capacitance moves the end of the bands to higher
# currents, and not to lower ones. For the dendritic current $I_D$, the smaller capacitance gives most of the shift of
# the bands. For both currents, much of the irregular firing remains when only the capacitance is lowered. So the nearly
# complete loss of irregular full spikes at order 0.8 does need the fractional derivative. Even at that order, the
# ripples on the plateaus stay irregular.

# %% [markdown]
# ## Equilibria and their stability
#
# The paper prints two equilibria, $\varepsilon_1^*$ at $I_S = 0.75$ and $\varepsilon_2^*$ at $I_S = 2.5$. The table gives
# the residuals of all eight equations there. They are small, but only because the gate $q$ changes slowly, and they are
# too large to come from rounding the points to four decimals.

# %%
rows = []
for cell, point, _ in experiments.PRINTED_EQUILIBRIA:
    rows.append([f"printed point at {cell.model.soma_current}", *point])
    rows.append(["its residual", *measures.residuals(cell.model, point)])
    rows.append(["rounding allows", *measures.residuals_from_rounding(cell.model, point, experiments.ROUNDING)])
article.table(["", *fn.models.PinskyRinzel.variables], rows, digits=5)

# %% [markdown]
# The next table lists all the equilibria that we find at the two currents. At each current, only the first lies in the
# range where the model's smooth approximations are valid. An equilibrium is stable at orders below its *critical
# order*, and unstable above it.

# %%
rows = []
for cell, _, _ in experiments.PRINTED_EQUILIBRIA:
    for equilibrium in experiments.equilibria(cell.model):
        rows.append([cell.model.soma_current, *equilibrium.y, equilibrium.critical_order])
article.table(["I_S", *fn.models.PinskyRinzel.variables, "critical order"], rows)

# %% [markdown]
# The eigenvalues that the paper prints are those of the Jacobian at the printed points, and not at the true equilibria.
# Six of the eight are *fast*, and two are *slow*, that is, near zero. The slow ones are so sensitive that the four
# decimals of a printed point determine them only roughly.

# %%
for cell, point, printed in experiments.PRINTED_EQUILIBRIA:
    at_point = measures.eigenvalues(cell.model, point)
    at_equilibrium = experiments.equilibria(cell.model)[0].eigenvalues
    header = [f"printed, I_S = {cell.model.soma_current}", "at the printed point", "at the equilibrium"]
    article.table(header, zip(printed, at_point, at_equilibrium), digits=5)


# %%
def mark_printed_equilibria(axes: Axes, size: float) -> None:
    currents = [printed.cell.model.soma_current for printed in experiments.PRINTED_EQUILIBRIA]
    voltages = [printed.point[VS] for printed in experiments.PRINTED_EQUILIBRIA]
    axes.plot(currents, voltages, "x", color=plot.RED, markersize=size, label="the printed equilibria")


def shade_printed_interval(axes: Axes) -> None:
    ends = experiments.SOMA_INTERVAL.lowest, experiments.SOMA_INTERVAL.highest
    axes.axvspan(*ends, color=plot.ORANGE, alpha=0.25, linewidth=0, label="the printed stable interval")


def widened(limits: tuple[float, float], voltages: np.ndarray) -> tuple[float, float]:
    """The limits of an axis, moved out if they would hide any of the voltages."""
    margin = 2  # mV
    return np.nanmin(voltages - margin, initial=limits[0]), np.nanmax(voltages + margin, initial=limits[1])


# %%
cell = paper_cell(order=0.95)
currents = (-100, 25)  # between which the branch is followed; they must include -4, where it starts

figure, (whole, close) = plot.panels(1, 2, 4)
for panel, limits, voltages in ((whole, currents, (-40, 40)), (close, experiments.SEARCHED_CURRENTS, (-40, 12))):
    branch = experiments.resting_branch(cell, "soma_current", limits)
    plot.branch(panel, branch, "stable", "unstable equilibria")
    mark_printed_equilibria(panel, size=7)
    shade_printed_interval(panel)
    is_of_interest = branch.values >= experiments.SEARCHED_CURRENTS[0]  # below, rest only falls ever further
    panel.set(xlabel=SOMA_LABEL, ylabel=LABELS[VS], ylim=widened(voltages, branch.y[VS, is_of_interest]))
whole.set(xlim=(0.9 * currents[0], currents[1]), title=f"α = {cell.order}{changed_constants(cell)}")
close.set(xlim=experiments.SEARCHED_CURRENTS, title="The paper's range")
plot.legend(figure, whole)
caption = (
    f"The equilibria against the somatic current I_S, at order α = {cell.order}. The crosses are the two points that "
    "the paper gives as equilibria, and its stable interval is shaded."
)
article.figure(figure, "extra_equilibria", caption)

# %%
comment("The crosses lie on no branch.")

# %% [markdown]
# The paper also gives three intervals of current in which the equilibrium is stable, from a search between −4 and 4 in
# steps of 0.0001 (*the paper's grid*). The table compares them with ours. As the current rises, the resting state first
# loses its stability at a Hopf point. It then meets an unstable equilibrium, the *saddle*, and both vanish in a *fold*
# (a saddle-node bifurcation).

# %%
rows = []
for name, interval in (
    ("I_S", experiments.SOMA_INTERVAL),
    (f"I_D at I_S = {experiments.HIGH_CURRENT}", experiments.DENDRITE_INTERVAL_AT_HIGH_CURRENT),
    (f"I_D at I_S = {experiments.LOW_CURRENT}", experiments.DENDRITE_INTERVAL_AT_LOW_CURRENT),
):
    ours = measures.stable_interval(experiments.resting_branch(interval.cell, interval.current))
    rows.append([name, [interval.lowest, interval.highest], ours.lowest, ours.highest, ours.fold])
article.table(["Current", "Printed interval", "Stable from", "to the Hopf point", "Fold"], rows, digits=9)
article.claims("PR1 PR2 PR3 PR4 PR5 PR6 PR7 PR26 PR27")

# %% [markdown]
# ### Where −1.2579 comes from
#
# The resting state is stable far below $I_S = -1.2579$, so why does the paper's interval stop there? At each current,
# the code in its appendix calls MATLAB's root finder `fsolve` from one fixed initial guess, and tests the stability of
# whatever point comes back. We do the same with Powell's dogleg method. We use the options of `fsolve` as we recall
# them, and could not check them against MATLAB.

# %%
cell = paper_cell(order=0.95)
currents = np.arange(-80, 81) / 20

ROOT_RESIDUAL = 1e-5  # a point with a smaller residual is drawn as a root
DEPOLARISED_VOLTAGE = 22  # mV; here the saddle's branch folds into the depolarised one
cells = [cell.but(soma_current=current) for current in currents]
points = np.array([experiments.root_finder_result(setup, each.model, root_tolerance) for each in cells])
norms = np.array([np.linalg.norm(measures.residuals(each.model, point)) for each, point in zip(cells, points)])
is_root = norms < ROOT_RESIDUAL
is_stable = np.array([experiments.seems_stable(setup, each, root_tolerance) for each in cells])
is_depolarised = points[:, VS] > DEPOLARISED_VOLTAGE
ends = np.append(currents, experiments.SEARCHED_CURRENTS)
limits = ends.min(), ends.max()

figure, (left, right) = plot.panels(1, 2, 3.9, sharex=True)
plot.branch(left, experiments.resting_branch(cell, "soma_current", limits), None, colour=plot.GREY, width=0.8)
for marked, colour, label in (
    (is_root & ~is_depolarised & ~is_stable, plot.PURPLE, "ends on the saddle"),
    (is_root & ~is_depolarised & is_stable, plot.BLUE, "ends at rest"),
    (is_root & is_depolarised, plot.SKY, "ends depolarised"),
    (~is_root, plot.GREEN, "stalls"),
):
    if marked.any():
        left.plot(np.compress(marked, currents), points[marked, VS], ".", color=colour, markersize=4, label=label)
        right.semilogy(np.compress(marked, currents), norms[marked], ".", color=colour, markersize=4)
mark_printed_equilibria(left, size=8)
for panel, label in ((left, LABELS[VS]), (right, "norm of the residual")):
    shade_printed_interval(panel)
    panel.set(xlabel=SOMA_LABEL, ylabel=label, xlim=limits)
left.set_ylim(widened((-40, 12), points[:, VS]))
plot.legend(figure, left)
caption = (
    f"What a root finder returns from one fixed initial guess, as in the paper, at order α = {cell.order}"
    f"{changed_constants(cell)}. Left: its somatic voltage V_s, over the true equilibria (grey). Right: the size of "
    "its derivatives. The paper's stable interval is shaded, and the crosses are the points that it gives as equilibria."
)
article.figure(figure, "extra_root_finder", caption)

# %%
comment("The root finder finds rest only in the shaded interval. At higher currents it stalls, near the crosses.")
comment(
    f"With the paper's search step of {experiments.SEARCH_STEP}, the lowest current at which our root finder finds the "
    f"resting state is {value('PR25', digits=5)}. If we loosen its tolerance from {scientific(root_tolerance)} to "
    f"{scientific(loose_root_tolerance)}, it reports a stable point up to {value('PR36')}, where the paper prints "
    "0.0268."
)
article.claims("PR25 PR36")

# %% [markdown]
# ### The ends of the stable intervals: Figures 10 and 11
#
# As evidence of stability, the paper shows the voltage at four of the ends of its stable intervals.


# %%
def show_ends(name: str, cells: list[Cell], duration: float) -> None:
    traces = parallel(lambda cell: simulate(cell, duration), cells)
    figure, axes = plot.panels(2, len(cells), 4.5, sharey=True, squeeze=False)
    for column, cell, trace in zip(axes.T, cells, traces):
        for panel, shown_until in zip(column, (duration / 10, duration)):
            draw(panel, trace, VS, shown_until, label="$V_s$")
            draw(panel, trace, VD, shown_until, label="$V_d$")
        column[0].set_title(heading(cell, with_dendrite=True))
    plot.edge_labels(axes, "t (ms)", f"V {VOLTAGE}")
    plot.legend(figure, axes[0, 0])
    caption = f"The voltages at order {in_words(*cells)}. The upper row enlarges the first tenth of each run."
    article.figure(figure, name, caption)


# %%
order = 0.95
cells = [paper_cell(order, soma_current=-1.2579), paper_cell(order, soma_current=0.0268)]
duration = rest_end

show_ends("fig10", cells, duration)

# %%
order = 0.95
cells = [
    paper_cell(order, soma_current=2.5).but(dendrite_current=-2.5471),
    paper_cell(order, soma_current=0.75).but(dendrite_current=-0.7449),
]
duration = rest_end

show_ends("fig11", cells, duration)

# %% [markdown] tags=["findings"]
# In a long enough run, three of these four cells fire again. Two of them ($I_S = 0.0268$ and $I_D = -2.5471$) lie just
# beyond the highest current at which a resting state exists. The third ($I_D = -0.7449$) has a stable resting state,
# but does not reach it from our initial condition.

# %%
article.claims("PR24 PR33")

# %% [markdown]
# ## Supplementary figures
#
# According to the paper, the gate $q$ and calcium stay high in the classical cell at $I_S = 2.5$ (Figure S1). At
# $I_S = 0.75$ a burst should begin each time $q$ has fallen to the same level (Figure S2). Figures S3 and S4 show the
# membrane currents in the same two cases.

# %%
cells = {"figS1": paper_cell(order=1, soma_current=2.5), "figS2": paper_cell(order=1, soma_current=0.75)}
duration = 4000
shown_until = 2000

for name, cell in cells.items():
    figure = variables_figure(cell, duration, shown_until, [H, N, S, C, Q, CA])
    article.figure(figure, name, f"The gates, named as in Figure 3, and calcium (Ca) at order {in_words(cell)}.")

# %%
article.claims("PR10 PR28")

# %%
cells = {"figS3": paper_cell(order=1, soma_current=2.5), "figS4": paper_cell(order=1, soma_current=0.75)}
duration = 500

groups = {"soma": ["Na", "KDR"], "soma to dendrite": ["coupling"], "dendrite": ["Ca", "KCa", "KAHP"]}
for name, cell in cells.items():
    trace = simulate(cell, duration)
    is_finite = np.isfinite(trace.y[VS])
    membrane_currents = cell.model.currents(trace.y[:, is_finite])

    figure, axes = plot.panels(3, 1, 5.5, 9, sharex=True)
    for panel, (place, channels) in zip(axes, groups.items()):
        for channel in channels:
            panel.plot(trace.t[is_finite], membrane_currents[channel], linewidth=0.6, label=channel)
        warn_if_diverged(panel, trace)
        panel.set(title=f"{place}; {heading(cell)}", ylabel="I (µA/cm²)")
        panel.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    axes[-1].set_xlabel("t (ms)")
    caption = (
        f"The sodium (Na), calcium (Ca), potassium (KDR, KCa, KAHP) and coupling currents at order {in_words(cell)}. "
        "Inward currents are negative."
    )
    article.figure(figure, name, caption)

# %% [markdown]
# The paper finds a shorter refractory period at order 0.85 than at order 1. It defines that period as the
# hyperpolarised state after a spike, but names no current, spike or voltage. We measure the pause after the first
# burst. A third cell shows the effect of the capacitance alone.

# %%
order = 0.85
soma_currents = sorted({0.75, 2.5, refractory_current})
duration = 150

figure, axes = plot.panels(1, len(soma_currents), 3.4, sharey=True, squeeze=False)
for panel, soma_current in zip(axes.flat, soma_currents):
    fractional = paper_cell(order, soma_current)
    for cell, name, colour, bar_height in (
        (paper_cell(1, soma_current), "α = 1", plot.RED, -10),
        (fractional, f"α = {order}", plot.BLUE, -14),
        (fractional.without_memory(), f"α = 1, with the capacitance of {order}", plot.GREEN, -18),
    ):
        trace = simulate(cell, duration)
        draw(panel, trace, VS, duration, color=colour, label=name)
        pause = measures.pause_after_first_burst(trace)
        panel.plot(pause, [bar_height] * 2, color=colour, linewidth=3, solid_capstyle="butt")
    panel.set(title=f"$I_S$ = {soma_current}", xlabel="t (ms)")
axes[0, 0].set_ylabel(LABELS[VS])
plot.legend(figure, axes[0, 0])
caption = (
    f"The refractory period at the orders α = 1 and {order}, and at order 1 with the capacitance of order {order}. "
    "A bar marks the pause after the first burst, when the somatic voltage V_s is under "
    f"{measures.HYPERPOLARISED_LEVEL} mV. A cell with no such pause has no bar."
)
article.figure(figure, "figS5", caption)

# %%
comment(
    "At $I_S$ = 0.75, lowering the order to 0.85 takes the pause from 36 to 29 ms; the smaller capacitance alone "
    "lengthens it. At 2.5 the first burst leaves no pause at order 1, and the second leaves none at order 0.85."
)
article.claims("PR23")

# %% [markdown]
# ## How sure are these verdicts?

# %%
article.evidence()
comment("PR8a and PR11 hold only in settings where the slow gate $q$ has a low initial value, as in our main setting.")

# %% [markdown] tags=["findings"]
# ## Discussion
#
# The paper's central result stands: a cell that spikes regularly at order 1 is chaotic at order 0.95, and its Lyapunov
# exponent stays positive with a finer time step. We also match the six fast eigenvalues at each printed point, which
# shows that we solve the same equations as the authors. Four of our findings are not in the paper.
#
# **The chaos does not need memory.** In the paper the capacitance falls with the order, from 3 to 2.53 at order 0.95.
# That change alone makes the classical cell chaotic, and so does the lower order alone. The classical cell at
# $I_S = 2.5$ lies just beside a chaotic range of currents (Figure 8), and either change carries it into that range. The
# loss of irregular full spikes at order 0.8 is different: the smaller capacitance alone does not produce it.
#
# **A band in a bifurcation diagram need not be chaos.** Regular bursts have peaks of several heights, and with memory
# even regular firing drifts slowly. Both fill a column of the diagram with dots. The bands do end at lower currents as
# the order falls, as the paper says, though in the diagram for $I_S$ they also widen. Near order 1, irregular firing
# with a positive Lyapunov exponent occurs only at low currents. As the order falls, this chaotic firing at first
# extends to higher currents.
#
# **At the lowest orders, numerical error sets the timing of the bursts.** At order 0.7 the cell sits on an unstable
# depolarised plateau until numerical error has grown enough to end it. A real cell would be pushed off the plateau by
# noise, which the model lacks.
#
# **A root finder can explain both the false equilibria and the incomplete stable interval.** The code in the paper's
# appendix always starts the root finder from the same point, and does not check that it has found a root. Beyond the
# fold, where the resting state vanishes, the root finder stalls at a point where the slow gate $q$ leaves only a small
# residual. Below the printed interval it lands on the saddle. Our root finder switches from the saddle to the resting
# state at exactly the printed current, −1.2579. Its initial guess is the initial condition that we had chosen
# beforehand, so the match is evidence that the authors used the same one. Following the branch of equilibria by
# numerical continuation avoids both problems.

# %% [markdown]
# ## References
#
# - L. Eftekhari, S. Hosseinpour, M. Khalighi and S. Jiménez. Bifurcation analysis of a fractional-order Pinsky-Rinzel
#   model. Undated preprint.
# - L. A. Atherton, L. Y. Prince and K. Tsaneva-Atanasova (2016). Bifurcation analysis of a two-compartment hippocampal
#   pyramidal cell model. *Journal of Computational Neuroscience* 41, 91-106. The source of the smooth approximations,
#   as cited by Eftekhari et al., their ref. 1. Its model files are entry 189088 of ModelDB.
# - P. F. Pinsky and J. Rinzel (1994). Intrinsic and network rhythmogenesis in a reduced Traub model for CA3 neurons.
#   *Journal of Computational Neuroscience* 1, 39-60. The original model, as cited by entry 35358 of ModelDB.
# - R. Garrappa (2018). Numerical solution of fractional differential equations: a survey and a software tutorial.
#   *Mathematics* 6(2), 16. The numerical method, as cited by Eftekhari et al., their ref. 12.

# %%
article.finish()
