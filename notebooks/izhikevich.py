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
# # A discrete fractional Izhikevich neuron
#
# A replication of Chu, Rashid, Alzahrani, Alhulayyil, Alsagri and ur Rehman (2023).
#
# ## Abstract
#
# Chu et al. give Izhikevich's spiking neuron a memory of its whole past. A number called the *order* sets this memory:
# order 1 has none, and lower orders have more. They report that lowering the order turns spiking into bursting and then
# fast spiking, that much of the firing is chaotic, and that a few neurons come to dominate a network. We simulated
# their equations and tested each statement. As printed, their first example diverges or fires every few steps. The main
# result holds after three corrections that the paper itself implies: exchanging the recovery parameters of its two
# example neurons (they differ tenfold), dropping a decay term from each equation, and recording each spike's reset in
# the memory. The long bursts need the memory, but mixed-mode oscillations and the effects of a constant lower order on
# the network do not. Some patterns appear at lower orders than reported, much of the chaos is only spike-time jitter,
# and most numbers for the second parameter set are slightly off. Most network results need Izhikevich's mix of neurons
# in place of the stated ones. The paper's two feedback controllers, for silencing and for synchronising, both work, one
# after misprints are corrected.

# %% tags=["parameters"]
quick = False  # True coarsens the sweeps, and leaves out the converged results
out = "build/izhikevich"  # the folder for the figures and the results
seed = 0  # of the networks and the random linear systems
printed_sets = False  # True gives sets B1 and B2 their printed (σ, η); we exchange the two pairs
printed_terms = False  # True keeps the terms −x and −y of (4.6); we drop them
rule = "jump"  # how a reset enters the sum: "jump", "impulse", "overwrite", or "none" for no reset
h = 1.0  # ms: the time step of one neuron; the paper's is 1
initial_voltage = -63.0  # mV: x at the start, in every neuron; the paper's value
recovery_offset = 0.0  # mV/ms: y starts at ηx plus this; the paper has 0
duration = 3000.0  # ms: the length of a run where the paper gives none
transient = 0.3  # the share of a run that is dropped
reset_in_jacobian = True  # whether the Jacobian for the Lyapunov exponents includes the reset
focus_current = -99.0  # mV/ms: the current of set B2's focus and saddle, printed as 98
map_current = -90.0  # mV/ms: the current of the map without memory (4.1)
map_as_printed = True  # whether that map has the printed (σ, η) of set B2
tonic_current = 4.0  # mV/ms: the current of Figure 1a
bursting_current = 20.0  # mV/ms: the current of Figure 1b
chattering_current = 10.0  # mV/ms: the current of Figure 1c
panel_current = 4.0  # mV/ms: the current of Figure 3
shown = 3000.0  # ms: the assumed length of the traces in the paper's Figure 5
scan_current = -100.0  # mV/ms: the current of Figure 6d-f
voltage_order = 1.0  # the voltage's order β1 in the stability claims IZ8 and IZ42
stated_neurons = False  # True gives the network the paper's stated neurons; we use Izhikevich's mix
stated_reset = -65.0  # mV: the reset voltage ψ of the second stated neuron, whose printed 65 is above the peak
network_h = 1.0  # ms: the time step of the network
network_duration = 1000  # ms: the length of a run of the network
network_coupling = 1.0  # a factor on Izhikevich's synaptic weights
network_noise = 1.0  # a factor on the standard deviation of his noise
cosine_mean = 0.97  # the mean of the third order of Figure 8; the printed 9.7 is no valid order
cosine_swing = 0.003  # the amplitude of that order's cosine, printed as 0.03
control_order = 0.9  # the order of Figures 9 and 10
printed_sign = False  # True gives the control law (5.8) its printed sign in IZ30; we reverse it
feedback_gain = 0.2  # per step: the gain ℓ of that law

# %%
import math

import numpy as np

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.compute import parallel
from replication.izhikevich import experiments, measures
from replication.izhikevich.claims import PAPER
from replication.izhikevich.methods import controllers
from replication.report.numbers import number

article = Article(PAPER, globals())
setup, say, value = article.setup, article.say, article.value
X, Y, CURRENT, EXPONENT = "x (mV)", "y (mV/ms)", "I (mV/ms)", "exponent (1/ms)"
PEAK = experiments.CORTICAL.threshold  # mV, up to which spikes are drawn


def grid(first, last, count):
    """The values of a sweep, with fewer in a quick run."""
    return np.linspace(first, last, count // 8 if quick else count)


# %% [markdown]
# ## The question
#
# Izhikevich's neuron has two variables, and is reset after each spike. The paper replaces its time derivatives by
# Caputo fractional *differences*: the model advances in discrete time steps, and each new state depends on all earlier
# ones. The *order* $\beta$, between 0 and 1, sets the strength of this memory. At order 1 the neuron has no memory; the
# lower the order, the more its past counts.
#
# The paper studies three versions: one order for both variables, a separate order for each, and an order that varies in
# time. It reports that the order alone turns spiking into bursting and then into fast spiking, and that much of this
# firing is chaotic. It also gives two feedback control laws, one to stabilise a neuron and one to synchronise a pair.
#
# We ask what the equations give as printed, what they give once their misprints are corrected, and whether the memory
# is the cause.
#
# ## The model
#
# The voltage $x$ and the recovery variable $y$ have the rates of change
#
# $$f = 0.04x^2 + 5x + 140 - y + I, \quad g = \sigma\,(\eta x - y)$$
#
# where $I$ is the injected current, $\sigma$ is the rate of recovery, and $\eta$ is the sensitivity of the recovery
# variable to the voltage. The voltage has the order $\beta_1$ and the recovery variable has the order $\beta_2$. We
# write $\beta$ when the two are equal, and a pair such as (1, 0.9) for $(\beta_1, \beta_2)$. With the time step $h$,
# which is 1 in the paper, and the gamma function $\Gamma$, each new voltage is a weighted sum over all earlier steps:
#
# $$x_{n+1} = x_0 + \sum_{j=0}^{n}
# \frac{\Gamma(n - j + \beta_1)}{\Gamma(\beta_1)\,\Gamma(n - j + 1)}\,h^{\beta_1} f(x_j, y_j)$$
#
# and likewise for $y$. The initial condition is $x_0 = -63$ mV and $y_0 = \eta x_0$, and a step counts as 1 ms. When
# $x$ reaches 30 mV the neuron spikes and is *reset*: $x$ is set to $\psi$, and $\nu$ is added to $y$.
#
# The paper has two parameter sets:
#
# - **B1, the cortical neuron**, rests below a current of about 4.
# - **B2, the resonator neuron**, fires from a current of about −104 in continuous time, and from lower currents with a
#   time step of 1 ms.
#
# The table shows two of our three main corrections. Correction E1 exchanges $(\sigma, \eta)$ between the two sets,
# which changes each value by a factor of ten. Correction E2 drops the terms $-x$ and $-y$ from the rates of change.
# Numbers such as (4.2) refer to the paper's equations.
#
# | | Rates of change in (4.2) to (4.6) | (σ, η, ψ, ν) of B1 | (σ, η, ψ, ν) of B2 |
# |---|---|---|---|
# | As printed | f − x, g − y | (0.2, 2, −55, 4) | (0.02, 0.2, −56, −16) |
# | Corrected | f, g | (0.02, 0.2, −55, 4) | (0.2, 2, −56, −16) |
#
# The third correction concerns the reset. The sum above rebuilds each state from the initial condition, and the paper
# prints it with no reset. There are three rules by which a reset could enter the sum:
#
# | Rule | The change that a reset makes to x and y |
# |---|---|
# | Overwrite | affects the present state only, and is lost a step later |
# | **Jump** | is added to the newest term of the sum, and fades with it |
# | Impulse | is added to the initial condition, and so lasts |
#
# The paper itself settles which rule applies. Its equation (2.1) defines the Caputo difference as a weighted sum of all
# past changes of the state, and a reset is one of those changes. Solving that definition step by step, with the reset
# (3.2), gives exactly the **jump** rule; one of our automated tests confirms this. We also run the other two rules, as
# alternatives.
#
# Our numbered figures correspond to the paper's. Except for Figure 9, they use the corrected parameters, the paper's
# time step and the jump rule. Spikes are drawn up to 30 mV.
#
# ## How we test the claims
#
# Each statement of the paper is a *claim*, with a label such as IZ18, and appears below with its test and its verdict.
# The tests use these terms:
#
# - The **main setting** is our choice of the values that the paper omits, such as the length of a run. The figures use
#   it. We repeat a test in up to 16 **other settings**, with other plausible values. A claim is marked **sensitive** if
#   it holds in fewer than half of them, or fails under another fair meaning of its words.
# - A **control** is a case in which the test should fail. It shows that the test is able to fail.
# - A **converged** result repeats the test with less numerical error: with a finer time step, or with spike times that
#   are not rounded to whole steps.
# - An **alternative** is another model of the paper, such as one with another rule for the reset. A claim that holds
#   only there is not reproduced.
# - The **transient** is the first part of a run, which we discard.
#
# The next table defines what we measure.

# %%
article.definitions()

# %% [markdown]
# ## Departures from the paper
#
# The first table lists the misprints that we correct (E1, E2 and so on) and the choices that we make. Each claim names
# those on which it rests.

# %%
article.departures()


# %% [markdown]
# ## What the printed equations give
#
# We run four cases from the paper's Figures 1, 3 and 7. With the printed equations and no reset (top row), the voltage
# diverges at the first spike. With a reset that overwrites the present state (middle row), the neuron fires at every
# step or every few steps. Only the corrected model (bottom row) has bursts with pauses between them.


# %%
def with_peaks(trace):
    """The times and states, with each spike's peak put in before its reset."""
    resets = measures.reset_steps(trace)
    peaks = [np.full(len(resets), PEAK), trace.y[1, resets - 1]]
    return np.insert(trace.t, resets, trace.t[resets]), np.insert(trace.y, resets, peaks, axis=1)


def draw_trace(axes, trace, variable=0):
    t, states = with_peaks(trace)
    axes.plot(t, states[variable], linewidth=0.5)


def draw_portrait(axes, trace):
    _, (voltage, recovery) = with_peaks(trace)
    axes.plot(voltage, recovery, linewidth=0.3)


cases = [  # the parameter set, its neuron, the current, the order, and the ms that the bottom row shows
    ("B1", experiments.cortical, 10, 0.9, 600),
    ("B1", experiments.cortical, 4, 0.99, 600),
    ("B1", experiments.cortical, 4, 0.7, 600),
    ("B2", experiments.resonator, -101, (1, 0.89), 150),
]
printed = setup.but(printed_sets=True, printed_terms=True, h=1.0)
figure, axes = plot.panels(3, 4, 6.5, 13, sharey="row")
for (top, middle, bottom), (name, neuron, current, order, length) in zip(axes.T, cases):
    one_order = np.isscalar(order)
    as_printed = neuron(printed, current, one_order=one_order)
    corrected = neuron(setup, current, one_order=one_order)

    trace = experiments.trace(printed.but(rule="none"), as_printed, order, duration=3000)
    top.semilogy(trace.t, np.abs(trace.y[0]), "o-", color=plot.RED)
    top.axvspan(trace.t[-1] + 0.5, 10, color=plot.DIVERGED)
    top.set(title=f"{name}, I = {number(current)}, β = {order}\nAs printed, no reset: diverges", xlabel="step")

    trace = experiments.trace(printed.but(rule="overwrite"), as_printed, order, duration=3000)
    t, (voltage, _) = with_peaks(trace)
    is_early = t <= 40
    middle.plot(t[is_early], voltage[is_early], color=plot.RED, linewidth=0.5)
    middle.set(title=f"Overwriting: fires on {len(trace.spikes) / trace.t[-1]:.0%} of steps", xlabel="step")

    draw_trace(bottom, experiments.trace(setup, corrected, order, length))
    bottom.set_title("Corrected, with the jump rule")
plot.edge_labels(axes, "t (ms)", ["|x| (mV)", X, X])
plot.chaotic(axes[1:], allowance=0.1)
caption = (
    "Voltage x of the cortical neuron (B1) and the resonator neuron (B2), at the current I and the order β. As "
    "printed (red), the voltage diverges with no reset (top). A reset that is not recorded in the memory is undone "
    "at once (middle). With our three corrections (blue) the neuron fires separate spikes or bursts."
)
article.figure(figure, "extra_literal", caption)
article.claims("IZ33 IZ14 IZ15 IZ17")

# %% [markdown]
# ## The time step is part of the model
#
# The paper's model is a map with a time step of 1, and we judge it as such. A modeller who wants continuous time should
# know that the step changes the firing. Under the jump rule the memory pulls the voltage back up after each reset, and
# a finer step lets more spikes into each burst. So below order 1 the spike count keeps growing as the step shrinks (top
# left). Under the impulse rule the count levels off, but the bursts in this example disappear.

# %%
model = experiments.cortical(setup, current=10)
orders = (1, 0.95, 0.9, 0.8)
traced_order = 0.9
length = 500  # ms
steps = [1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002]  # ms

figure, axes = plot.panels(2, 3, 5.8, 12, sharex="col", sharey="col")
for (left, *others), drawn_rule in zip(axes, ("jump", "impulse")):
    for order in orders:
        traces = [experiments.trace(setup.but(h=step, rule=drawn_rule), model, order, length) for step in steps]
        left.loglog(steps, [len(trace.spikes) for trace in traces], "o-", markersize=3, label=f"β = {order}")
    left.set(ylabel=f"spikes in {length} ms", title=f"The {drawn_rule} rule; B1, I = {number(model.current)}")
    left.set_xmargin(0.04)
    for each, step in zip(others, (1, 0.02)):
        draw_trace(each, experiments.trace(setup.but(h=step, rule=drawn_rule), model, traced_order, length))
        each.set(title=f"β = {traced_order}, h = {step} ms", ylabel=X, ylim=(-90, 35))
for each, label in zip(axes[1], ("h (ms)", "t (ms)", "t (ms)")):
    each.set_xlabel(label)
plot.legend(figure, axes[0, 0])
plot.chaotic(axes, allowance=0.1)
caption = (
    "Spike counts (left) and voltage traces of the cortical neuron (B1) as the time step h shrinks. "
    "Top: each reset fades with the memory (the jump rule, which we use), and below order 1 the count keeps growing. "
    "Bottom: each reset is a lasting shift of the state (the impulse rule), and the count levels off."
)
article.figure(figure, "extra_step", caption)

# %% [markdown]
# ## Equilibria, eigenvalues and critical orders
#
# The *critical order* of an equilibrium is the order below which it is stable. The paper computes it from the
# eigenvalues $\lambda$ of the Jacobian, using only the condition $|\operatorname{arg}\,\lambda| > \beta\pi/2$, which is
# the criterion for a differential equation. A discrete model must also meet a bound on $|\lambda|$, as the paper's own
# Theorem 2.2 says (after Čermák et al. 2015), so it loses stability at a lower order. The last two columns of the table
# compare the two orders. The claims below set each printed number beside ours.

# %%
rows = []
for name, neuron, currents in (
    ("B1", experiments.cortical, [3]),
    ("B2", experiments.resonator, [focus_current, -101, -104, -105, -107]),
):
    for current in currents:
        model = neuron(setup, current)
        if not experiments.has_rest(model):
            continue
        state, jacobian = experiments.resting_state(model)
        eigenvalues = measures.spectrum(jacobian).round(7) + 0  # adding 0 turns −0 into 0
        highest = measures.highest_stable_order(jacobian, h)
        rows.append([name, current, state, eigenvalues, fn.critical_order(jacobian), highest])
article.table(["Set", "I", "x, y", "Eigenvalues", "Critical order", f"Stable at h = {h:g} up to"], rows, digits=4)

cases = [  # the parameter set, its neuron, the range of currents, and the paper's currents and voltages
    ("B1", experiments.cortical, (2, 5), [3, 3, 4], [-65, -55, -60]),
    (
        "B2",
        experiments.resonator,
        (-110, -80),
        [focus_current] * 2 + [-105, -107],
        [-17.89999, -57.00467, -63, -62.64358],
    ),
]
figure, (*diagrams, region) = plot.panels(1, 3, 3.7, 12)
for each, (name, neuron, limits, printed_currents, printed_voltages) in zip(diagrams, cases):
    model = neuron(setup, current=limits[0])
    if experiments.has_rest(model):
        curve = fn.branch(model, "current", limits, experiments.resting_state(model).state)
        plot.branch(each, curve, "stable", "unstable at order 1, in continuous time")
    each.plot(printed_currents, printed_voltages, "x", color=plot.RED, label="printed, with signs restored")
    each.set(title=f"Equilibria of {name}", xlabel=CURRENT, ylabel=X, xmargin=0.04)
circle = np.exp(1j * np.linspace(0, 2 * np.pi, 2000))
for order in (1, 0.7, 0.4):
    boundary = circle * (1 - 1 / circle) ** order
    region.plot(boundary.real, boundary.imag, label=f"β = {order}")
region.set(title="Stable eigenvalues at h = 1 lie inside", xlabel="Re λ", ylabel="Im λ", aspect="equal", xmargin=0.04)
region.legend(loc="center")
plot.legend(figure, diagrams[0])
caption = (
    "Equilibrium voltage against the current, for the cortical neuron (B1, left) and the resonator "
    "neuron (B2, middle). Crosses mark the paper's values. Right: the eigenvalues λ for which the discrete model is "
    "stable at three orders β, by the paper's Theorem 2.2."
)
article.figure(figure, "extra_equilibria", caption)
article.claims("IZ1 IZ2 IZ3 IZ4 IZ5 IZ6 IZ7 IZ8 IZ9 IZ10 IZ11 IZ45 IZ13 IZ42 IZ55")

# %% [markdown]
# ## One order for both variables: Figures 1 to 5
#
# The paper shows tonic spiking, bursting and chattering in the cortical neuron (B1) at order 0.9, without saying what
# differs between the three simulations. We picked a current that gives each pattern.

# %%
models = experiments.firing_patterns(setup)
order = 0.9

figure, axes = plot.panels(2, 3, 5, sharex="row", sharey="row")
for k, ((top, bottom), (name, model)) in enumerate(zip(axes.T, models.items())):
    trace = experiments.trace(setup, model, order, duration=600)
    draw_trace(top, trace)
    draw_portrait(bottom, trace)
    plot.title(top, k, f"{name}: I = {number(model.current)}")
    top.set_xlabel("t (ms)")
plot.edge_labels(axes, X, [X, Y])
plot.chaotic(axes, allowance=0.1)
caption = (
    f"Tonic spiking, bursting and chattering of the cortical neuron (B1) at order {order}: voltage "
    "traces (top) and phase planes (bottom). We chose the currents I."
)
article.figure(figure, "fig01", caption)
article.claims("IZ20")


# %% [markdown]
# A positive Lyapunov exponent means that nearby orbits separate, which is the mark of chaos. The paper computes its
# exponents by the Jacobian method (Wu and Baleanu 2015), which follows a small perturbation through the linearised
# model. It does not say how it treats the reset, so we draw three versions of the exponent:
#
# - **Blue: the Jacobian includes the reset.** This is the exponent of the map that is actually iterated, and our
#   verdicts use it.
# - **Red: the Jacobian leaves out the reset.** This version sees the upstroke of each spike but not its end, so it is
#   positive for periodic firing too. Half of our other settings use it.
# - **Green: timed resets.** We follow two nearby orbits, and find the time of each reset within its step. This removes
#   the chaos that comes only from rounding spike times to whole steps.
#
# The dotted line is the threshold above which we call a blue or a red exponent *positive*. The green exponents scatter
# more, so their threshold is higher.
#
# At $I = 4$ the two equilibria of the cortical neuron (B1) merge and vanish. Below that current the paper reports no
# spikes, and yet chaos. In our simulations the resting state loses stability slightly below 4, and the chaos lies
# between that current and 4.


# %%
def draw_exponents(axes, values, scan, length):
    """The three versions of the exponent over the values that the scan varies, from runs of this length in ms."""
    plot.shade(axes, values, experiments.firing(setup, scan, length).escaped)
    for version, colour, label in (
        (setup.but(reset_in_jacobian=False), plot.RED, "Jacobian without the reset"),
        (setup.but(through_resets=True), plot.GREEN, "timed resets"),
        (setup.but(reset_in_jacobian=True), plot.BLUE, "Jacobian with the reset"),
    ):
        exponents = experiments.exponents(version, scan, length)
        axes.plot(values, exponents, ".", color=colour, markersize=2.5, label=label)
    axes.axhline(measures.CHAOS, color=plot.GREY, linestyle=":")
    axes.set_ylabel(EXPONENT)


currents = grid(3, 4, 201)
order = 0.9
scan = experiments.over_currents(experiments.cortical(setup), currents, order)
samples = experiments.firing(setup, scan, duration).states

figure, axes = plot.panels(1, 3, 3.4, 12, sharex=True)
for variable, label in enumerate((X, Y)):
    columns = [None if states is None else states[variable] for states in samples]
    plot.diagram(axes[variable], currents, columns, 1.3)
    axes[variable].set_ylabel(label)
draw_exponents(axes[2], currents, scan, duration)
for k, each in enumerate(axes):
    plot.title(each, k, f"B1, β = {order}")
    each.set_xlabel(CURRENT)
plot.legend(figure, axes[2])
plot.chaotic(axes[:2])
plot.chaotic(axes[2], allowance=0.2)
caption = (
    f"The cortical neuron (B1) at order {order}, for currents up to 4, where its two equilibria merge. "
    "(a, b) The voltage x and the recovery variable y after the transient. (c) The largest Lyapunov exponent. Its "
    "three versions have a Jacobian with the reset (blue), a Jacobian without it (red), or spike times that are not "
    "rounded to whole steps (green)."
)
article.figure(figure, "fig02", caption)
article.claims("IZ12 IZ44 IZ34")

# %% [markdown]
# The paper reports that the orbits change shape as the order falls, and that at order 0.7 the orbit diverges after 1854
# steps. Our orbits gain loops, one for each spike of a burst, and stay bounded.

# %%
cases = [(current, order) for current in (panel_current, 10) for order in experiments.ORDERS]

figure, axes = plot.panels(4, 3, 8, sharex=True, sharey=True)
for k, (each, (current, order)) in enumerate(zip(axes.flat, cases)):
    model = experiments.cortical(setup, current)
    draw_portrait(each, experiments.trace(setup, model, order, experiments.LONGEST_RUN))
    plot.title(each, k, f"I = {current:g}, β = {order}")
plot.edge_labels(axes, X, Y)
plot.chaotic(axes)
caption = (
    "Phase planes (recovery variable y against voltage x) of the cortical neuron (B1) at six orders β, "
    "over the paper's 6000 steps. The two currents I are our choice."
)
article.figure(figure, "fig03", caption)
article.claims("IZ46 IZ16")

# %% [markdown]
# The paper reports that the bursts and the pauses between them lengthen as the order falls. In each diagram below, the
# upper branch is the pause, and the dots at a few ms are the intervals within bursts. The paper has bursting at order
# 0.94 and chattering at 0.89. We find these patterns only at lower orders, or at those orders with a time step of 0.1
# ms in place of 1 ms.

# %%
currents = grid(3, 5, 401)
traced_current = 4

figure, axes = plot.panels(4, 3, 8.4, sharey="row")
for k, (diagram, below, order) in enumerate(zip(axes[::2].flat, axes[1::2].flat, experiments.ORDERS)):
    scan = experiments.over_currents(experiments.cortical(setup), currents, order)
    plot.diagram(diagram, currents, experiments.firing(setup, scan, duration).intervals, 1.5)
    diagram.set(yscale="log", xlabel=CURRENT, ylim=(0.7 * h, 2000))
    plot.title(diagram, k, f"β = {order}")
    draw_trace(below, experiments.trace(setup, experiments.cortical(setup, traced_current), order, duration))
    below.set(xlabel="t (ms)", ylim=(-85, 35))
plot.edge_labels(axes, "t (ms)", ["intervals (ms)", f"{X} at I = {traced_current}"] * 2)
plot.chaotic(axes, allowance=0.1)
caption = (
    "Intervals between the spikes of the cortical neuron (B1) against the current, at six orders β. "
    f"Below each diagram is a voltage trace at the current {traced_current}. The paper's text does not say what its "
    "own diagrams show on the vertical axis."
)
article.figure(figure, "fig04", caption)
article.claims("IZ18 IZ47 IZ35 IZ38 IZ53 IZ54 IZ57")

# %% [markdown]
# At the higher currents 10 and 12, the paper reports that chattering gives way to fast spiking at order 0.5, with a
# Lyapunov exponent that agrees with its chaotic bifurcation diagram. At order 0.5 our neuron spikes fast at first and
# then pauses (panel c). At order 0.3 it fires throughout our run (panel d). At the right end of panel (a) the order is
# 1 and the firing is periodic, yet the exponent that leaves out the reset (red) is positive.

# %%
model = experiments.cortical(setup, current=12)
orders = grid(0.5, 1, 101)
traced_orders = (0.99, 0.5, 0.3)
length = 3000  # ms, of the traces

figure, axes = plot.panels(3, 2, 5.4, 12, width_ratios=(1, 2))
left = plot.merged(axes[:, 0])
draw_exponents(left, orders, experiments.over_orders(model, orders), duration)
left.set_xlabel("β")
plot.title(left, "a", f"B1, I = {number(model.current)}")
for panel, each, order in zip("bcd", axes[:, 1], traced_orders):
    draw_trace(each, experiments.trace(setup, model, order, length))
    each.set(ylabel=X, ylim=(-85, 35))
    plot.title(each, panel, f"β = {order}")
axes[-1, 1].set_xlabel("t (ms)")
plot.legend(figure, left)
plot.chaotic(figure.axes, allowance=0.15)
caption = (
    f"The cortical neuron (B1) at the current {number(model.current)}. (a) The largest Lyapunov exponent "
    "against the order β, coloured as in Figure 2. "
    f"(b-d) The voltage at three orders, over {length} ms. Panel (d) is our addition."
)
article.figure(figure, "fig05", caption)
article.claims("IZ32 IZ19 IZ37 IZ40")


# %% [markdown]
# ## An order for each variable: Figures 6 and 7
#
# For the resonator neuron (B2) the paper reports three things: chaos when the voltage's order $\beta_1$ is small, rest
# when the recovery variable's order $\beta_2$ is small, and irregular spikes from the current $I = -105$ upwards.
#
# At $I = -100$ we find the opposite of the first two: the neuron rests at small $\beta_1$ (first row) and fires at
# small $\beta_2$ (second row). But the paper gives no current for the second row. At currents of −104 and below, the
# neuron does rest at most small $\beta_2$, though it fires again at the very smallest (IZ22b). Our spikes begin at a
# slightly higher current than the paper's. Where the neuron fires and the blue exponent is near zero, the orbit is
# periodic.


# %%
def scan_figure(rows, length, lettered):
    """Each row is a heading, the swept values, their label and their scan. Each run has this length in ms."""
    figure, axes = plot.panels(len(rows), 3, 2.3 * len(rows) + 0.3, 12, sharex="row", sharey="col")
    for k, (panels, (heading, values, label, scan)) in enumerate(zip(axes, rows)):
        left, middle, right = panels
        firing = experiments.firing(setup, scan, length)
        plot.diagram(left, values, firing.intervals, 1.5)
        middle.plot(values, firing.rates, "k.", markersize=2.5)
        draw_exponents(right, values, scan, length)
        left.set(yscale="log", ylim=(0.7 * h, 300), ylabel="intervals (ms)")
        middle.set(yscale="symlog", ylim=(-0.5, 2000 / h), ylabel="rate (Hz)")
        fires_at_every_step = firing.rates > 990 / h
        for column, each in enumerate(panels):
            plot.shade(each, values, fires_at_every_step, "0.9")
            each.set(xlabel=label, title=heading)
            if lettered:
                plot.title(each, 3 * k + column, heading)
    plot.legend(figure, axes[0, 2])
    plot.chaotic(axes, allowance=0.1)
    return figure


orders = grid(0.05, 1, 191)
currents = grid(-110, -80, 201)

model = experiments.resonator(setup, current=-100, one_order=False)
recovery_order = 0.7
scan = experiments.over_orders(model, [(order, recovery_order) for order in orders])
rows = [(f"I = {number(model.current)}, $β_2$ = {recovery_order}", orders, "$β_1$", scan)]

model = experiments.resonator(setup, scan_current, one_order=False)
first_order = 0.9
scan = experiments.over_orders(model, [(first_order, order) for order in orders])
rows.append((f"I = {number(model.current)}, $β_1$ = {first_order}", orders, "$β_2$", scan))

model = experiments.resonator(setup, one_order=False)
for pair in ((1, 0.578), (0.542, 0.578)):
    rows.append((f"β = {pair}", currents, CURRENT, experiments.over_currents(model, currents, pair)))
caption = (
    "Intervals between spikes, firing rate and largest Lyapunov exponent of the resonator neuron (B2), "
    "against the voltage's order β1 (a-c), the recovery variable's order β2 (d-f) and the current (g-l)."
)
article.figure(scan_figure(rows, duration, lettered=True), "fig06", caption)
article.claims("IZ21 IZ22 IZ36 IZ48 IZ43 IZ56")

# %%
model = experiments.resonator(setup, one_order=False)
currents = grid(-110, 10, 241)
pairs = ((1, 0.9), (0.9, 0.3), (0.5, 1))
rows = [(f"β = {pair}", currents, CURRENT, experiments.over_currents(model, currents, pair)) for pair in pairs]
caption = (
    "Intervals between spikes, firing rate and largest Lyapunov exponent of the resonator neuron (B2) "
    "against the current. The rows are three pairs of orders β (voltage, recovery variable) that the paper's text "
    "describes. Grey bands mark a spike at every time step."
)
article.figure(scan_figure(rows, duration, lettered=False), "extra_currents", caption)
article.claims("IZ23")

# %% [markdown]
# The paper calls the firing irregular in panels (a) to (h) of Figure 7, and with the orders (0.83, 0.95). With the
# orders (0.8, 0.8) it reports small oscillations and few spikes. Our firing is regular in panel (b) and with the orders
# (0.83, 0.95).

# %%
model = experiments.resonator(setup, current=-101, one_order=False)
pairs = ((1, 1), (0.89, 0.89), (0.83, 0.95), (0.8, 0.8))
length = 250  # ms

figure, axes = plot.panels(5, 4, 9.5, 13, sharey="row")
for k, (each, order) in enumerate(zip(axes[:2].flat, experiments.RECOVERY_ORDERS)):
    draw_trace(each, experiments.trace(setup, model, (1, order), length))
    each.set(xlabel="t (ms)", ylim=(-90, 35))
    plot.title(each, k, f"β = (1, {order})")
for k, (column, pair) in enumerate(zip(axes[2:].T, pairs)):
    trace = experiments.trace(setup, model, pair, length)
    for variable in (0, 1):
        draw_trace(column[variable], trace, variable)
        column[variable].set_xlabel("t (ms)")
    draw_portrait(column[2], trace)
    for row, each in enumerate(column):
        plot.title(each, 8 + 4 * row + k, f"β = {pair}")
plot.edge_labels(axes, X, [X, X, X, Y, Y])
plot.chaotic(axes, allowance=0.1)
caption = (
    f"The resonator neuron (B2) at the current {number(model.current)}, for pairs of orders β (voltage, "
    "recovery variable). (a-h) The voltage as the second order falls. (i-t) The voltage, the recovery variable and the "
    "phase plane for four more pairs, of which the paper's text names only the last two."
)
article.figure(figure, "fig07", caption)
article.claims("IZ24")

# %% [markdown]
# ## Is the memory the cause?
#
# A lower order does two things. It gives the neuron a memory, and it changes the summed effect of an input: over $T$
# steps, a constant input is multiplied by a mean *gain* of $T^{\beta - 1}/\Gamma(1 + \beta)$ per step. For the paper's
# orders from 0.5 to 1, and for up to 500 steps, this gain lies between 0.05 and 1.13. To separate the two effects, we
# also run the neuron at order 1, which has no memory, with both rates of change multiplied by gains in that range. This
# comparison is ours, and not the paper's.
#
# We count the spikes in a burst, and measure irregular firing and *mixed-mode oscillations*, in which small
# subthreshold oscillations alternate with spikes.

# %%
gains = experiments.GAINS
figure, axes = plot.panels(2, 2, 5.8, 10, sharey="row")

orders = (1, 0.99, 0.96, 0.94, 0.91, 0.89, 0.8, 0.7, 0.6, 0.5)
for current in (4, 10, 12):
    model = experiments.cortical(setup, current)
    cases = [experiments.spike_trains(setup, model, order, duration) for order in orders]
    sizes = [measures.mean_burst(trains) or np.nan for trains in cases]  # a run without a pause has no dot
    axes[0, 0].semilogy(orders, sizes, "o-", markersize=3, label=f"I = {current}")
    cases = [experiments.spike_trains_without_memory(setup, model, gain, duration) for gain in gains]
    sizes = [measures.mean_burst(trains) for trains in cases]
    axes[0, 1].semilogy(gains, sizes, "o-", markersize=6 if current == 4 else 3)  # the next line covers this one

model = experiments.resonator(setup, current=-101, one_order=False)
orders = experiments.MIXED_MODE_ORDERS
with_memory = [experiments.late_spike_trains(setup, model, (order, order), duration) for order in orders]
without_memory = []
for gain in gains:
    trains = experiments.spike_trains_without_memory(setup, model, gain, duration)
    without_memory.append([train.after(experiments.transient_end(setup, duration)) for train in trains])
for each, values, cases in zip(axes[1], (orders, gains), (with_memory, without_memory)):
    irregular = [measures.irregularity(trains) for trains in cases]
    mixed = [measures.mixed_share(trains) for trains in cases]
    each.plot(values, irregular, "o-", markersize=3, color=plot.PURPLE, label="irregular")
    each.plot(values, mixed, "o-", markersize=3, color="black", label="with a small oscillation")

for row, name in zip(axes, ("B1", f"B2 at I = {number(model.current)}")):
    row[0].set(title=f"{name}, with memory", xlabel="order β", xmargin=0.04)
    row[1].set(title=f"{name}, at order 1", xlabel="gain", xmargin=0.04)
axes[0, 0].set_ylabel("spikes in a burst")
axes[1, 0].set_ylabel("share of the intervals")
axes[0, 0].legend()
axes[1, 1].legend()
plot.chaotic(axes, allowance=0.2)
caption = (
    "Firing with memory, against the order (left), and without memory, against a gain that multiplies both rates of "
    "change at order 1 (right). Top: spikes per burst of the cortical neuron (B1). Bottom: the share "
    "of intervals between spikes that are irregular, or contain a small oscillation, in the resonator neuron "
    "(B2)."
)
article.figure(figure, "extra_memory", caption)
say(
    "The long bursts need the memory. At I = 12 a burst of the cortical neuron (B1) has "
    f"{value('IZ50', 'spikes', 2, digits=2)} spikes at order 0.7, and at most "
    f"{value('IZ50', 'at order 1', 2, digits=2)} at order 1 with any of these gains. Irregular firing and mixed modes "
    "of the resonator neuron (B2) can occur without memory. At order 1, a gain makes up to "
    f"{max(map(measures.irregularity, without_memory)):.0%} of the intervals between spikes irregular, and the "
    f"smallest gains put small oscillations into up to {max(map(measures.mixed_share, without_memory)):.0%} of the "
    f"intervals. A lower order puts small oscillations into up to {max(map(measures.mixed_share, with_memory)):.0%} of "
    "them."
)
article.claims("IZ50 IZ51")

# %% [markdown]
# ## A network with variable order: Figure 8
#
# Here the order is a function of the step number $r$, and each term of the sum keeps the order of its own step. The
# 1000 neurons are coupled all to all by their spikes and driven by noise. With the parameter sets that the paper
# states, the network at order 1 fires much faster than cortex. So we replace them with the mix of neurons of Izhikevich
# (2003), in which $u$ is drawn uniformly from 0 to 1 for each neuron:
#
# | Neurons | (σ, η, ψ, ν) | Outgoing synaptic weights | Standard deviation of the noise |
# |---|---|---|---|
# | 800 excitatory | (0.02, 0.2, −65 + 15u², 8 − 6u²) | 0 to 0.5 | 5 |
# | 200 inhibitory | (0.02 + 0.08u, 0.25 − 0.05u, −65, 2) | −1 to 0 | 2 |
#
# The paper describes vertical stripes of synchronous firing in the raster plots. It reports that they vanish at the
# lower orders, while some neurons come to fire more than others. We measure synchrony by the Fano factor.

# %%
orders = experiments.variable_orders(setup)
length = network_duration
bin_width = 5  # ms
most_spikes = 40  # of one neuron, in the histograms


def first_raster(setup, order):
    return experiments.raster(setup, experiments.network(setup, order), order, length)


rasters = parallel(lambda order: first_raster(setup, order), orders.values())
figure, axes = plot.panels(7, 3, 13, 12, sharex="col", sharey="col", width_ratios=(2, 1.4, 1))
for (left, middle, right), formula, raster in zip(axes, orders, rasters):
    times = np.concatenate(raster.spikes)
    counts = np.array([len(each) for each in raster.spikes])
    neurons = np.repeat(np.arange(len(counts)), counts)
    left.plot(times, neurons, "ko", markersize=0.8, markeredgewidth=0, rasterized=True)
    left.set(title=f"β(r) = {formula}", ylabel="neuron")

    edges = np.arange(0, length + 1, bin_width)
    binned, _ = np.histogram(times, edges + measures.BIN_EDGE_ALLOWANCE)
    middle.plot(edges[:-1] + bin_width / 2, 1000 * binned / (len(counts) * bin_width))
    middle.set_ylabel("mean rate (Hz)")

    right.plot(np.bincount(np.minimum(counts, most_spikes)), drawstyle="steps-mid")
    right.set_ylabel("neurons")
for k, each in enumerate(axes[:5].flat):  # the paper's text cites no panels for the other rows
    plot.title(each, k, each.get_title("left"))
for each, label in zip(axes[-1], ("t (ms)", "t (ms)", f"a neuron's spikes, up to {most_spikes}")):
    each.set_xlabel(label)
plot.chaotic(axes, allowance=0.1)
caption = (
    f"Spike rasters, mean firing rates and each neuron's spike count in a network of {experiments.NEURONS}, for "
    f"seven orders β(r), where r is the step. Neurons from {experiments.EXCITATORY} on are inhibitory. The paper's "
    "caption speaks of bifurcations, but its text describes rasters."
)
article.figure(figure, "fig08", caption)

ours = parallel(lambda order: experiments.rasters(setup, order), orders.values())
stated = parallel(lambda order: first_raster(setup.but(stated_neurons=True), order), orders.values())
rows = [
    [formula, *measures.mean_activity(own), measures.activity(other).rate]
    for formula, own, other in zip(orders, ours, stated)
]
say(
    f"The table gives means over {measures.NETWORKS} networks, of which the figure shows the first. The silent share "
    "is the fraction of neurons that never fire, and the top tenth and top half are the most active neurons. "
    "The last column is the firing rate of one network with the paper's stated parameter sets in place of "
    "Izhikevich's."
)
header = [
    "Order",
    "rate (Hz)",
    "silent share",
    "top tenth's share of spikes",
    "top half's share of spikes",
    "Fano factor",
    "alpha power",
    "gamma power",
    "stated sets (Hz)",
]
article.table(header, rows, digits=2)

# %% [markdown]
# The paper attributes the uneven firing and the loss of synchrony to the order. The next table compares the constant
# orders 0.8 and 0.5 with networks at order 1 whose rates of change are multiplied by a matching gain. We match the mean
# gain over 10 steps, which is about the time over which a neuron sums its inputs. In these networks without memory,
# too, the rate falls, more neurons are silent and the synchrony weakens. So these effects are no evidence of memory.


# %%
def network_row(label, order, gain=1):
    activity = measures.mean_activity(experiments.rasters(setup, order, gain=gain))
    return [label, activity.rate, activity.silent_share, activity.top_tenth_share, activity.fano_factor]


summing_steps = 10
rows = [network_row("order 1", experiments.order_one)]
for constant, order in ((0.8, experiments.sine_order), (0.5, 0.5)):  # the sine is 0 at every step
    gain = summing_steps ** (constant - 1) / math.gamma(1 + constant)
    rows.append(network_row(f"order {constant}", order))
    rows.append(network_row(f"order 1, gain {gain:.2f}", 1.0, gain))
article.table(["Network", "rate (Hz)", "silent share", "top tenth's share of spikes", "Fano factor"], rows, digits=2)
article.claims("IZ26 IZ41 IZ27 IZ25 IZ49")

# %% [markdown]
# The paper's caption of Figure 8 speaks of bifurcation diagrams, while its text describes raster plots. In case the
# caption is right, here are the bifurcation diagrams of one neuron under the five variable orders that have panels in
# that figure.

# %%
currents = grid(3, 12, 91)
models = [experiments.cortical(setup, current, one_order=False) for current in currents]
length = 1500  # ms
dropped = 500  # ms

figure, axes = plot.panels(1, 5, 3, 13, sharey=True)
for each, (formula, order) in zip(axes, experiments.variable_orders(setup).items()):
    trains = [measures.spike_times(experiments.trace(setup, model, order, length)) for model in models]
    plot.diagram(each, currents, [np.diff(spikes[spikes > dropped]) for spikes in trains], 2)
    each.set(title=f"β(r) = {formula}", xlabel=CURRENT)
axes[0].set(ylim=(0.7 * h, length - dropped), yscale="log", ylabel="intervals (ms)")
plot.chaotic(axes, allowance=0.1)
caption = (
    "Intervals between the spikes of one cortical neuron (B1) against the current, for five orders "
    "β(r) that are functions of the step r."
)
article.figure(figure, "extra_variable_order", caption)
article.claims("IZ52")

# %% [markdown]
# ## Control: Figures 9 and 10
#
# The paper's first control law (5.1) adds a feedback term to the voltage equation, to bring both variables to zero. It
# cancels the nonlinear terms of the controlled neuron (5.2), and leaves a linear system whose matrix has the rows
# $(-0.5, 0)$ and $(\sigma\eta, -1 - \sigma)$. The paper's own simplification, (5.3), is a different system. Figure 9
# uses the parameters **as printed**, since the paper states them for that figure and no reset occurs.

# %%
figure, axes = plot.panels(1, 3, 3.3, 12)
for control, label in (
    (controllers.controlled, "(5.2) with the law (5.1)"),
    (controllers.as_simplified, "(5.3), as printed"),
):
    trace = experiments.stabilised(setup, experiments.CONTROLLED, control, control_order, steps=100)
    voltage, recovery = trace.y
    axes[0].plot(trace.t, voltage, ".-", markersize=2, label=label)
    axes[1].plot(trace.t, recovery, ".-", markersize=2, label=label)
    axes[2].plot(voltage, recovery, ".-", markersize=2, label=label)
axes[0].set(xlabel="step", ylabel=X, ylim=(-150, 300))
axes[1].set(xlabel="step", ylabel=Y, ylim=(-150, 150))
axes[2].set(xlabel=X, ylabel=Y, xlim=(-150, 300), ylim=(-150, 150))
for k, each in enumerate(axes):
    plot.title(each, k, f"β = {control_order}")
plot.legend(figure, axes[0])
caption = (
    "The voltage x, the recovery variable y and the phase plane of a neuron under the paper's stabilising control "
    "law (5.1). The controlled neuron (5.2) goes to zero, but the paper's simplified form of it (5.3) diverges."
)
article.figure(figure, "fig09", caption)
article.claims("IZ28 IZ29")

# %% [markdown]
# The second control law (5.8) makes one neuron, the slave, follow another, the master. Both have the current $I = 4$,
# and the slave's initial voltage is 0.01 mV lower. Let $x_s$ and $x_m$ be their voltages, and let the errors $e_1$ and
# $e_2$ be the slave's voltage and recovery variable minus the master's. The law adds this term to the slave's voltage
# equation:
#
# $$\mp\left(0.04\,(x_s^2 - x_m^2) + 5e_1 - e_2\right) - (1 + \ell)\,e_1$$
#
# Here $\ell$ is the feedback gain. The paper prints the plus sign, but only the minus sign cancels the nonlinear terms.

# %%
model = experiments.cortical(setup, current=4)
laws = {
    "The corrected law": controllers.CORRECTED_SIGN,
    "The printed sign": controllers.PRINTED_SIGN,
    "No controller": controllers.NO_CONTROL,
}

figure, axes = plot.panels(1, 3, 3.3, 12, sharey=True)
for each, (name, sign) in zip(axes, laws.items()):
    master, slave = experiments.master_and_slave(setup, model, control_order, steps=3000, sign=sign)
    errors = np.abs(slave.y - master.y[:, : len(slave.t)])  # a slave that escapes ends early
    for error, label in zip(errors, ("$e_1$ (mV)", "$e_2$ (mV/ms)")):
        each.semilogy(slave.t[1:], error[1:], label=label)
    each.set(title=name, xlabel="t (ms)")
axes[0].set_ylabel("size of the error")
plot.legend(figure, axes[0])
plot.chaotic(axes, allowance=0.15)
plot.chaotic(axes[1], allowance=0.5)  # when the slave begins to fire at every step is chance
caption = (
    "Differences in voltage (e1) and recovery variable (e2) between a slave neuron and its master: under the "
    "synchronising control law with its sign corrected, with the printed sign, and with no control. Where both "
    "neurons reset at once, the voltage difference is zero."
)
article.figure(figure, "fig10", caption)
article.claims("IZ30 IZ31 IZ39")

# %% [markdown]
# ## How sure are these verdicts?
#
# The first chart repeats each test in the other settings, that is, with other plausible values for what the paper
# omits. Whether the Jacobian includes the reset decides several claims of chaos.
#
# The second chart repeats the tests under five alternatives to our scheme, and with the network's stated neurons. The
# table of terms above explains their names.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# As printed, the equations give some of the resonator neuron's reported firing, but not that of the cortical neuron.
# The paper's main result holds after three corrections that the paper itself implies: exchanging $(\sigma, \eta)$
# between the parameter sets (a factor of ten each), dropping the terms $-x$ and $-y$, and restoring the reset. A lower
# order then lengthens the bursts, and a much lower one gives fast spiking. The stability analysis of the cortical
# neuron (B1) is right once its minus signs are restored, apart from the last digits of three numbers (IZ3b, IZ4b,
# IZ5). Both control theorems hold once their misprints are corrected, unless the order is low.
#
# **The bursts come from the memory of the resets.** Each reset is a fall of the voltage that the memory partly undoes,
# so the neuron is pulled back to threshold. A neuron without memory, whose rates of change are scaled by a matching
# gain, has no such bursts. The bursts are a property of the discrete model: a finer time step gives more spikes in each
# burst, without limit. By contrast, a matching gain alone gives the changes in the network. The mixed-mode oscillations
# of the resonator neuron (B2) need no memory either: at order 1 it has them at a lower current, or with a small gain.
#
# **No single version of the model gives everything that the paper describes.** Bursting at order 0.94, chattering at
# 0.89 and 0.99, and mixed modes at 0.95 fail at the paper's time step of 1 ms and hold at 0.1 ms (IZ47a, IZ47b, IZ19d,
# IZ19c). So the authors may have used a finer step, but several claims on the resonator neuron then fail. Three
# statements on irregular firing of that neuron fail with the corrected parameters, and hold with the printed parameters
# and the same jump rule (IZ21b, IZ22a, IZ24c). A statement on its periodic orbits needs both the printed parameters and
# the overwrite rule (IZ23c). But with the printed parameters this neuron also fires at the current −107, where the
# paper reports silence, and it does not have the paper's equilibria. A paper ran one model, so we count all of these
# claims as not reproduced.
#
# **Much of the chaos is weak.** By the Lyapunov exponent that includes the reset, the cortical neuron is chaotic just
# above $I = 4$, as the paper says. At most of the paper's orders this chaos is only a jitter of the intervals between
# spikes. When spike times are not rounded to whole steps, the exponent is within the scatter of that method. Stronger
# chaos occurs at low orders and in the resonator neuron. One claim of chaos (IZ23b) concerns firing that is
# periodic, and looks chaotic only if the Jacobian leaves out the reset. We cannot tell which Jacobian the authors used.
#
# **The paper's critical orders are those of a differential equation.** With a time step of 1, its discrete model loses
# stability at a lower order, as its own Theorem 2.2 implies.
#
# ## References
#
# - Y.-M. Chu, S. Rashid, T. Alzahrani, H. Alhulayyil, H. Alsagri and S. ur Rehman (2023). Complex adaptive learning
#   cortical neural network systems for solving time-fractional difference equations with bursting and mixed-mode
#   oscillation behaviours. *Scientific Reports*, doi:10.1038/s41598-023-48873-0.
#
# Public code in which we found the two corrected parameter sets:
#
# - S. Dura-Bernal, C. Kerr and B. Lytton. Artificial neuron model (Izhikevich 2003, 2004, 2007). ModelDB 39948,
#   github.com/ModelDBRepository/39948, file `izhiGUI.py`.
# - J. Etxaniz and I. Urbina (2020). Simulating the Izhikevich spiking neuron model using the Brian2 software, section
#   5.21 of the write-up. Its code is at github.com/juletx/spiking-neural-network.
#
# As cited by Chu et al.:
#
# - J. Čermák, I. Győri and L. Nechvátal (2015). On explicit stability condition for a linear fractional difference
#   system. *Fractional Calculus and Applied Analysis* 18, 651-672.
# - E. M. Izhikevich (2003). Simple model of spiking neurons. *IEEE Transactions on Neural Networks* 14, 1569-1572.
# - G.-C. Wu and D. Baleanu (2015). Jacobian matrix algorithm for Lyapunov exponents of the discrete fractional maps.
#   *Communications in Nonlinear Science and Numerical Simulation* 22, 95-100.

# %%
article.finish()
