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
out = "build/izhikevich"
seed = 0  # of the networks and the random linear systems
h = 1.0  # ms, as in the paper's schemes
network_h = 1.0  # ms
duration = 3000.0  # ms
transient = 0.3  # the share of a run that is dropped
control_order = 0.9  # of Figures 9 and 10; the paper gives none
map_current = -90.0  # of the map without memory, in IZ17
map_as_printed = True
panel_current = 4.0  # of Figure 3
reset_in_jacobian = True  # for the Lyapunov exponents; the paper does not say
voltage_order = 1.0  # β1 in IZ42; the paper gives none
scan_current = -100.0  # of Figure 6d-f; the paper gives none
shown = 3000.0  # ms: the assumed length of the traces in the paper's Figure 5, in IZ19e

# %%
import math

import numpy as np

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.compute import parallel
from replication.izhikevich import controllers, networks, trains
from replication.izhikevich import experiments as run
from replication.izhikevich.claims import PAPER, equilibria, two_orders
from replication.report.numbers import number

article = Article(PAPER, globals())
setup, say, value, support = article.setup, article.say, article.value, article.support
X, Y, CURRENT, EXPONENT = "x (mV)", "y (mV/ms)", "I (mV/ms)", "exponent (1/ms)"


def grid(first, last, count):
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
# alternative repairs.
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
#   it holds in fewer than half of them.
# - A **control** is a case in which the test should fail. It shows that the test is able to fail.
# - A **converged** result repeats the test with less numerical error: with a finer time step, or with spike times that
#   are not rounded to whole steps.
# - An **alternative repair** is another way to mend the printed model, such as another rule for the reset.
# - The **transient** is the first part of a run, which we discard. An orbit **escapes** when it diverges.
#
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
def spiked(trace):
    """The times and states, with each spike's peak put in before its reset."""
    at = np.searchsorted(trace.t, trace.spikes - 1e-9)
    return np.insert(trace.t, at, trace.t[at]), np.insert(
        trace.y, at, [np.full(len(at), 30), trace.y[1, at - 1]], axis=1
    )


def draw_trace(axes, trace, variable=0):
    t, y = spiked(trace)
    axes.plot(t, y[variable], linewidth=0.5)


def draw_portrait(axes, trace):
    axes.plot(*spiked(trace)[1], linewidth=0.3)


cases = [("B1", 10, 0.9), ("B1", 4, 0.99), ("B1", 4, 0.7), ("B2", -101, (1, 0.89))]
literal = setup.but(printed_sets=True, printed_terms=True, h=1.0)
figure, axes = plot.panels(3, 4, 6.5, 13, sharey="row")
for (bare, overwritten, ours), case in zip(axes.T, cases):
    trace = run.trace(literal.but(rule="none"), *case, 3000)
    bare.semilogy(trace.t, np.abs(trace.y[0]), "o-", color=plot.RED)
    bare.axvspan(trace.t[-1] + 0.5, 10, color=plot.DIVERGED)
    name, current, order = case
    bare.set(title=f"{name}, I = {number(current)}, β = {order}\nAs printed, no reset: diverges", xlabel="step")
    trace = run.trace(literal.but(rule="overwrite"), *case, 3000)
    t, y = spiked(trace)
    overwritten.plot(t[t <= 40], y[0, t <= 40], color=plot.RED, linewidth=0.5)
    overwritten.set(title=f"Overwriting: fires on {len(trace.spikes) / trace.t[-1]:.0%} of steps", xlabel="step")
    draw_trace(ours, run.trace(setup, *case, 600 if name == "B1" else 150))
    ours.set_title("Corrected, with the jump rule")
plot.edge_labels(axes, "t (ms)", ["|x| (mV)", X, X])
caption = (
    "Voltage x of the cortical neuron (parameter set B1) and the resonator neuron (B2), at the current I and the "
    "order β. The paper states a reset after each spike, but leaves it out of the sums that it iterates (red). Without "
    "a reset the voltage diverges (top). Each new voltage is computed from the whole past, so a reset that is not "
    "recorded in that past is undone at once, and the neuron fires every step or every few (middle). With our three "
    "corrections (blue) it fires separate spikes or bursts: the two neurons' recovery parameters are exchanged, a "
    "decay term is dropped from each equation, and each reset is recorded in the memory."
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
steps = [1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002]
figure, axes = plot.panels(2, 3, 5.8, 12, sharex="col", sharey="col")
for (counts, *traces), rule in zip(axes, ("jump", "impulse")):
    for order in (1, 0.95, 0.9, 0.8):
        spikes = [len(run.trace(setup.but(h=step, rule=rule), "B1", 10, order, 500).spikes) for step in steps]
        counts.loglog(steps, spikes, "o-", markersize=3, label=f"β = {order}")
    counts.set(ylabel="spikes in 500 ms", title=f"The {rule} rule; B1, I = 10", xmargin=0.04)
    for each, step in zip(traces, (1, 0.02)):
        draw_trace(each, run.trace(setup.but(h=step, rule=rule), "B1", 10, 0.9, 500))
        each.set(title=f"β = 0.9, h = {step} ms", ylabel=X, ylim=(-90, 35))
for each, label in zip(axes[1], ("h (ms)", "t (ms)", "t (ms)")):
    each.set_xlabel(label)
plot.legend(figure, axes[0, 0])
caption = (
    "Spike counts (left) and voltage traces of the cortical neuron (parameter set B1) as the time step h shrinks. "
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
for name, current in (("B1", 3), ("B2", -99), ("B2", -101), ("B2", -104), ("B2", -105), ("B2", -107)):
    point, jacobian = run.equilibria(run.neuron(setup, name, current))[0]
    highest = equilibria.highest_stable_order(jacobian, h)
    rows.append(
        [name, current, point, equilibria.spectrum(jacobian).round(7) + 0, fn.critical_order(jacobian), highest]
    )
article.table(["Set", "I", "x, y", "Eigenvalues", "Critical order", f"Stable at h = {h:g} up to"], rows, digits=4)

figure, (*diagrams, region) = plot.panels(1, 3, 3.7, 12)
marks = {"B1": ([3, 3, 4], [-65, -55, -60]), "B2": ([-99, -99, -105, -107], [-17.89999, -57.00467, -63, -62.64358])}
for each, (name, limits) in zip(diagrams, (("B1", (2, 5)), ("B2", (-110, -80)))):
    model = run.neuron(setup, name, limits[0])
    curve = fn.branch(model, "current", limits, run.equilibria(model)[0][0])
    plot.branch(each, curve, "stable", "unstable at order 1, in continuous time")
    each.plot(*marks[name], "x", color=plot.RED, label="printed, with signs restored")
    each.set(title=f"Equilibria of {name}", xlabel=CURRENT, ylabel=X, xmargin=0.04)
circle = np.exp(1j * np.linspace(0, 2 * np.pi, 2000))
for order in (1, 0.7, 0.4):
    boundary = circle * (1 - 1 / circle) ** order
    region.plot(boundary.real, boundary.imag, label=f"β = {order}")
region.set(title="Stable eigenvalues at h = 1 lie inside", xlabel="Re λ", ylabel="Im λ", aspect="equal", xmargin=0.04)
region.legend(loc="center")
plot.legend(figure, diagrams[0])
caption = (
    "Equilibrium voltage against the current, for the cortical neuron (parameter set B1, left) and the resonator "
    "neuron (B2, middle). Crosses mark the paper's values. Right: the eigenvalues λ for which the discrete model is "
    "stable at three orders β, by the paper's Theorem 2.2."
)
article.figure(figure, "extra_equilibria", caption)
article.claims("IZ1 IZ2 IZ3 IZ4 IZ5 IZ6 IZ7 IZ8 IZ9 IZ10 IZ11 IZ45 IZ13 IZ42 IZ55")

# %% [markdown]
# ## One order for both variables: Figures 1 to 5
#
# The paper shows tonic spiking, bursting and chattering in the cortical neuron (B1) at order 0.9, without saying what
# differs between the three simulations. We chose the currents, and for tonic spiking we also changed the reset values.

# %%
figure, axes = plot.panels(2, 3, 5, sharex="row", sharey="row")
for k, ((top, bottom), (name, case)) in enumerate(zip(axes.T, run.PATTERNS.items())):
    draw_trace(top, run.trace(setup, *case, 0.9, 300))
    draw_portrait(bottom, run.trace(setup, *case, 0.9, 300))
    plot.title(top, k, f"{name}: I = {case[1]}")
    top.set_xlabel("t (ms)")
plot.edge_labels(axes, X, [X, Y])
caption = (
    "Tonic spiking, bursting and chattering of the cortical neuron (parameter set B1) at order 0.9: voltage traces "
    "(top) and phase planes (bottom). We chose the currents I. In panel (a) we also changed the reset, to a voltage "
    "of −65 mV and a recovery increment of 8."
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
# We call an exponent *positive* if it is above 0.005 per ms, the dotted line. The green exponents scatter more, so for
# them the threshold is 0.02 per ms.
#
# At $I = 4$ the two equilibria of the cortical neuron (B1) merge and vanish. Below that current the paper reports no
# spikes, and yet chaos. In our simulations the resting state loses stability slightly below 4, and the chaos lies
# between that current and 4.


# %%
def draw_exponents(axes, values, scan):
    plot.shade(axes, values, run.firing(setup, scan).diverged)
    for changes, colour, label in (
        ({"reset_in_jacobian": False}, plot.RED, "Jacobian without the reset"),
        ({"through_resets": True}, plot.GREEN, "timed resets"),
        ({"reset_in_jacobian": True}, plot.BLUE, "Jacobian with the reset"),
    ):
        axes.plot(values, run.exponents(setup.but(**changes), scan), ".", color=colour, markersize=2.5, label=label)
    axes.axhline(run.CHAOS, color=plot.GREY, linestyle=":")
    axes.set_ylabel(EXPONENT)


currents = grid(3, 4, 201)
scan = run.along("B1", currents, [0.9])
figure, axes = plot.panels(1, 3, 3.4, 12, sharex=True)
for variable, label in enumerate((X, Y)):
    states = [None if y is None else y[variable] for y in run.firing(setup, scan)["states"]]
    plot.diagram(axes[variable], currents, states, 1.3)
    axes[variable].set_ylabel(label)
draw_exponents(axes[2], currents, scan)
for k, each in enumerate(axes):
    plot.title(each, k, "B1, β = 0.9")
    each.set_xlabel(CURRENT)
plot.legend(figure, axes[2])
caption = (
    "The cortical neuron (parameter set B1) at order 0.9, for currents up to 4, where its two equilibria merge. (a, "
    "b) The voltage x and the recovery variable y after the transient. (c) The largest Lyapunov exponent. Its three "
    "versions have a Jacobian with the reset (blue), a Jacobian without it (red), or spike times that are not "
    "rounded to whole steps (green)."
)
article.figure(figure, "fig02", caption)
article.claims("IZ12 IZ44 IZ34")

# %% [markdown]
# The paper reports that the orbits change shape as the order falls, and that at order 0.7 the orbit diverges after 1854
# steps. Our orbits gain loops, one for each spike of a burst, and stay bounded.

# %%
figure, axes = plot.panels(4, 3, 8, sharex=True, sharey=True)
cases = [(current, order) for current in (panel_current, 10) for order in run.ORDERS]
for k, (each, (current, order)) in enumerate(zip(axes.flat, cases)):
    draw_portrait(each, run.trace(setup, "B1", current, order, 6000))
    plot.title(each, k, f"I = {current:g}, β = {order}")
plot.edge_labels(axes, X, Y)
caption = (
    "Phase planes (recovery variable y against voltage x) of the cortical neuron (parameter set B1) at six orders β, "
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
figure, axes = plot.panels(4, 3, 8.4, sharey="row")
for k, (diagram, below, order) in enumerate(zip(axes[::2].flat, axes[1::2].flat, run.ORDERS)):
    plot.diagram(diagram, currents, run.firing(setup, run.along("B1", currents, [order]))["intervals"], 1.5)
    diagram.set(yscale="log", xlabel=CURRENT, ylim=(0.7 * h, 2000))
    plot.title(diagram, k, f"β = {order}")
    draw_trace(below, run.trace(setup, "B1", 4, order))
    below.set(xlabel="t (ms)", ylim=(-85, 35))
plot.edge_labels(axes, "t (ms)", ["intervals (ms)", f"{X} at I = 4"] * 2)
caption = (
    "Intervals between the spikes of the cortical neuron (parameter set B1) against the current, at six orders β. "
    "Below each diagram is a voltage trace at the current 4. The paper's text does not say what its own diagrams show "
    "on the vertical axis."
)
article.figure(figure, "fig04", caption)
article.claims("IZ18 IZ47 IZ35 IZ38 IZ53 IZ54 IZ57")

# %% [markdown]
# At the higher currents 10 and 12, the paper reports that chattering gives way to fast spiking at order 0.5, with a
# Lyapunov exponent that agrees with its chaotic bifurcation diagram. At order 0.5 our neuron spikes fast at first and
# then pauses (panel c). At order 0.3 it fires throughout our run (panel d). At the right end of panel (a) the order is
# 1 and the firing is periodic, yet the exponent that leaves out the reset (red) is positive.

# %%
orders = grid(0.5, 1, 101)
figure, axes = plot.panels(3, 2, 5.4, 12, width_ratios=(1, 2))
exponents = plot.merged(axes[:, 0])
draw_exponents(exponents, orders, run.along("B1", 12, orders.tolist()))
exponents.set_xlabel("β")
plot.title(exponents, "a", "B1, I = 12")
for panel, each, order in zip("bcd", axes[:, 1], (0.99, 0.5, 0.3)):
    draw_trace(each, run.trace(setup, "B1", 12, order, 3000))
    each.set(ylabel=X, ylim=(-85, 35))
    plot.title(each, panel, f"β = {order}")
axes[-1, 1].set_xlabel("t (ms)")
plot.legend(figure, exponents)
caption = (
    "The cortical neuron (parameter set B1) at the current 12. (a) The largest Lyapunov exponent against the order "
    "β. Its three versions have a Jacobian with the reset (blue), a Jacobian without it (red), or spike times that "
    "are not rounded to whole steps (green). (b-d) The voltage at three orders, over 3000 steps. Panel (d) is our "
    "addition."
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
def scan_figure(rows, lettered):
    """Each row is a heading, the swept values and their label, the currents and the orders."""
    figure, axes = plot.panels(len(rows), 3, 2.3 * len(rows) + 0.3, 12, sharex="row", sharey="col")
    for k, (row, (heading, values, label, *case)) in enumerate(zip(axes, rows)):
        found = run.firing(setup, scan := run.along("B2", *case))
        plot.diagram(row[0], values, found["intervals"], 1.5)
        row[1].plot(values, found["rate"], "k.", markersize=2.5)
        draw_exponents(row[2], values, scan)
        row[0].set(yscale="log", ylim=(0.7 * h, 300), ylabel="intervals (ms)")
        row[1].set(yscale="symlog", ylim=(-0.5, 2000 / h), ylabel="rate (Hz)")
        for column, each in enumerate(row):
            plot.shade(each, values, found["rate"] > 990 / h, "0.9")
            each.set(xlabel=label, title=heading)
            if lettered:
                plot.title(each, 3 * k + column, heading)
    plot.legend(figure, axes[0, 2])
    return figure


orders, currents = grid(0.05, 1, 191), grid(-110, -80, 201)
rows = [
    ("I = −100, $β_2$ = 0.7", orders, "$β_1$", -100, [(order, 0.7) for order in orders]),
    (f"I = {scan_current:g}, $β_1$ = 0.9".replace("-", "−"), orders, "$β_2$", scan_current, [(0.9, b) for b in orders]),
    *((f"β = {pair}", currents, CURRENT, currents, [pair]) for pair in ((1, 0.578), (0.542, 0.578))),
]
caption = (
    "Intervals between spikes, firing rate and largest Lyapunov exponent of the resonator neuron (parameter set B2), "
    "against the voltage's order β1 (a-c), the recovery variable's order β2 (d-f) and the current (g-l). The paper's "
    "caption also names parameter set B1, but its text does not."
)
article.figure(scan_figure(rows, True), "fig06", caption)
article.claims("IZ21 IZ22 IZ36 IZ48 IZ43 IZ56")

# %%
currents = grid(-110, 10, 241)
rows = [(f"β = {pair}", currents, CURRENT, currents, [pair]) for pair in ((1, 0.9), (0.9, 0.3), (0.5, 1))]
caption = (
    "Intervals between spikes, firing rate and largest Lyapunov exponent of the resonator neuron (parameter set B2) "
    "against the current. The rows are three pairs of orders β (voltage, recovery variable) that the paper's text "
    "describes. Grey bands mark a spike at every time step."
)
article.figure(scan_figure(rows, False), "extra_currents", caption)
article.claims("IZ23")

# %% [markdown]
# The paper calls the firing irregular in panels (a) to (h) of Figure 7, and with the orders (0.83, 0.95). With the
# orders (0.8, 0.8) it reports small oscillations and few spikes. Our firing is regular in panel (b) and with the orders
# (0.83, 0.95).

# %%
figure, axes = plot.panels(5, 4, 9.5, 13, sharey="row")
for k, (each, order) in enumerate(zip(axes.flat, run.RECOVERY_ORDERS)):
    draw_trace(each, run.trace(setup, "B2", -101, (1, order), 250))
    each.set(xlabel="t (ms)", ylim=(-90, 35))
    plot.title(each, k, f"β = (1, {order})")
for k, (column, pair) in enumerate(zip(axes[2:].T, ((1, 1), (0.89, 0.89), (0.83, 0.95), (0.8, 0.8)))):
    trace = run.trace(setup, "B2", -101, pair, 250)
    for variable in (0, 1):
        draw_trace(column[variable], trace, variable)
        column[variable].set_xlabel("t (ms)")
    draw_portrait(column[2], trace)
    for row, each in enumerate(column):
        plot.title(each, 8 + 4 * row + k, f"β = {pair}")
plot.edge_labels(axes, X, [X, X, X, Y, Y])
caption = (
    "The resonator neuron (parameter set B2) at the current −101, for pairs of orders β (voltage, recovery "
    "variable). (a-h) The voltage as the second order falls. (i-t) The voltage, the recovery variable and the phase "
    "plane for four more pairs, of which the paper's text names only the last two."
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
figure, axes = plot.panels(2, 2, 5.8, 10, sharey="row")
orders = (1, *run.ORDERS[:5], 0.8, 0.7, 0.6, 0.5)
for current in (4, 10, 12):
    sizes = [trains.burst_size(trains.whole(setup, "B1", current, order)) or np.nan for order in orders]
    axes[0, 0].semilogy(orders, sizes, "o-", markersize=3, label=f"I = {current}")
    sizes = [trains.burst_size(trains.without_memory(setup, "B1", current, gain)) for gain in trains.GAINS]
    axes[0, 1].semilogy(trains.GAINS, sizes, "o-", markersize=6 if current == 4 else 3)
with_memory = [trains.late(setup, "B2", -101, (order, order)) for order in two_orders.MIXED_MODE_ORDERS]
without_memory = [
    [train.after(run.window(setup)[0]) for train in trains.without_memory(setup, "B2", -101, gain)]
    for gain in trains.GAINS
]
for each, values, cases in zip(axes[1], (two_orders.MIXED_MODE_ORDERS, trains.GAINS), (with_memory, without_memory)):
    for measure, colour, label in (
        (trains.irregularity, plot.PURPLE, "irregular"),
        (trains.mixed_share, "black", "with a small oscillation"),
    ):
        each.plot(values, [measure(case) for case in cases], "o-", markersize=3, color=colour, label=label)
for row, name in zip(axes, ("B1", "B2 at I = −101")):
    row[0].set(title=f"{name}, with memory", xlabel="order β", xmargin=0.04)
    row[1].set(title=f"{name}, at order 1", xlabel="gain", xmargin=0.04)
axes[0, 0].set_ylabel("spikes in a burst")
axes[1, 0].set_ylabel("share of the intervals")
axes[0, 0].legend()
axes[1, 1].legend()
caption = (
    "Firing with memory, against the order (left), and without memory, against a gain that multiplies both rates of "
    "change at order 1 (right). Top: spikes per burst of the cortical neuron (parameter set B1). Bottom: the share "
    "of intervals between spikes that are irregular, or contain a small oscillation, in the resonator neuron "
    "(parameter set B2)."
)
article.figure(figure, "extra_memory", caption)
say(
    "The long bursts need the memory. At I = 12 a burst of the cortical neuron (B1) has "
    f"{value('IZ50', 'spikes', 2, digits=2)} spikes at order 0.7, and at most "
    f"{value('IZ50', 'at order 1', 2, digits=2)} at order 1 with any of these gains. Irregular firing and mixed modes "
    "of the resonator neuron (B2) can occur without memory. At order 1, a gain makes up to "
    f"{max(map(trains.irregularity, without_memory)):.0%} of the intervals between spikes irregular, and the smallest "
    f"gains put small oscillations into up to {max(map(trains.mixed_share, without_memory)):.0%} of the intervals. A "
    f"lower order puts small oscillations into up to {max(map(trains.mixed_share, with_memory)):.0%} of them."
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
# lower orders, while some neurons come to fire more than others. We measure synchrony by the Fano factor (variance over
# mean) of the network's spike count in 1 ms bins, which is 1 for independent neurons.

# %%
figure, axes = plot.panels(7, 3, 13, 12, sharex="col", sharey="col", width_ratios=(2, 1.4, 1))
rasters = parallel(lambda name: networks.network(setup, name), run.ORDER_FUNCTIONS)
for k, ((raster, rate, histogram), name, spikes) in enumerate(zip(axes, run.ORDER_FUNCTIONS, rasters)):
    times, counts = np.concatenate(spikes), np.array([len(each) for each in spikes])
    raster.plot(times, np.repeat(np.arange(1000), counts), "ko", markersize=0.8, markeredgewidth=0, rasterized=True)
    rate.plot(np.arange(2.5, 1000, 5), np.histogram(times, np.arange(0, 1001, 5) + 1e-6)[0] / 5)
    histogram.plot(np.bincount(np.minimum(counts, 40)), drawstyle="steps-mid")
    raster.set(title=f"β(r) = {name}", ylabel="neuron")
    rate.set_ylabel("mean rate (Hz)")
    histogram.set_ylabel("neurons")
    for column, each in enumerate(axes[k] if k < 5 else []):
        plot.title(each, 3 * k + column, each.get_title("left"))
for each, label in zip(axes[-1], ("t (ms)", "t (ms)", "a neuron's rate (Hz), up to 40")):
    each.set_xlabel(label)
caption = (
    "Spike rasters, mean firing rates and distributions of rates in a network of 1000 neurons, for seven orders "
    "β(r), where r is the step. Neurons from 800 on are inhibitory. The paper's text cites no panels for the last two "
    "orders. The paper's caption speaks of bifurcations and Lyapunov exponents, but its text describes rasters, and we "
    "follow the text."
)
article.figure(figure, "fig08", caption)
names = list(run.ORDER_FUNCTIONS)
ours = parallel(lambda name: networks.mean_population(setup, name), names)
stated = parallel(lambda name: networks.network(setup.but(stated_neurons=True), name), names)
rows = [
    [name, *each.values(), networks.population(other)["rate (Hz)"]] for name, each, other in zip(names, ours, stated)
]
say(
    f"The table gives means over {networks.NETWORKS} networks, of which the figure shows the first. The silent share "
    "is the fraction of neurons that never fire, and the top tenth and top half are the most active neurons. The "
    "power in the alpha band (8 to 13 Hz) and the gamma band (30 to 50 Hz) is relative to that from 100 to 500 Hz. "
    "The last column is the firing rate of one network with the paper's stated parameter sets in place of "
    "Izhikevich's."
)
article.table(["Order", *ours[0], "stated sets (Hz)"], rows, digits=2)

# %% [markdown]
# The paper attributes the uneven firing and the loss of synchrony to the order. The next table compares the constant
# orders 0.8 and 0.5 with networks at order 1 whose rates of change are multiplied by a matching gain. We match the mean
# gain over 10 steps, which is about the time over which a neuron sums its inputs. In these networks without memory,
# too, the rate falls, more neurons are silent and the synchrony weakens. So these effects are no evidence of memory.

# %%
rows = [["order 1", networks.mean_population(setup, "1")]]
for order, name in ((0.8, "(8 − sin πr)/10"), (0.5, 0.5)):
    gain = 10 ** (order - 1) / math.gamma(1 + order)
    rows.append([f"order {order}", networks.mean_population(setup, name)])
    rows.append([f"order 1, gain {gain:.2f}", networks.mean_population(setup, 1.0, gain=gain)])
columns = ["rate (Hz)", "silent share", "top tenth's share of spikes", "Fano factor"]
article.table(["Network", *columns], [[label, *map(found.get, columns)] for label, found in rows], digits=2)
article.claims("IZ26 IZ41 IZ27 IZ25 IZ49")

# %% [markdown]
# The paper's caption of Figure 8 speaks of bifurcation diagrams, while its text describes raster plots. In case the
# caption is right, here are the bifurcation diagrams of one neuron under the five variable orders that have panels in
# that figure.

# %%
currents = grid(3, 12, 91)
figure, axes = plot.panels(1, 5, 3, 13, sharey=True)
for each, (name, function) in zip(axes, run.ORDER_FUNCTIONS.items()):
    times = [run.spikes(run.trace(setup, "B1", current, function, 1500)) for current in currents]
    plot.diagram(each, currents, [np.diff(x[x > 500]) for x in times], 2)
    each.set(title=f"β(r) = {name}", xlabel=CURRENT, yscale="log")
axes[0].set_ylabel("intervals (ms)")
caption = (
    "Intervals between the spikes of one cortical neuron (parameter set B1) against the current, for five orders "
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
for system, label in (
    (controllers.controlled, "(5.2) with the law (5.1)"),
    (controllers.as_simplified, "(5.3), as printed"),
):
    trace = controllers.stabilised(setup, system, 100)
    for each, (x, y) in zip(axes, ((trace.t, trace.y[0]), (trace.t, trace.y[1]), trace.y)):
        each.plot(x, y, ".-", markersize=2, label=label)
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
# $$\mp\left(0.04\,(x_s^2 - x_m^2) + 5e_1 - e_2\right) - 1.2\,e_1$$
#
# The paper prints the plus sign, but only the minus sign cancels the nonlinear terms.

# %%
figure, axes = plot.panels(1, 3, 3.3, 12, sharey=True)
for each, (sign, name) in zip(axes, ((-1, "The corrected law"), (1, "The printed sign"), (0, "No controller"))):
    master, slave = controllers.synchronised(setup, sign)
    for error, label in zip(np.abs(slave.y - master.y[:, : len(slave.t)]), ("$e_1$ (mV)", "$e_2$ (mV/ms)")):
        each.semilogy(slave.t[1:], error[1:], label=label)
    each.set(title=name, xlabel="t (ms)")
axes[0].set_ylabel("size of the error")
plot.legend(figure, axes[0])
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
# omits. Whether the Jacobian includes the reset decides several claims of chaos. The length of the run and the random
# seed decide little.
#
# The second chart repeats the tests under five alternative repairs: a time step of 0.1 ms in place of 1 ms (0.5 ms in
# the network), the impulse rule for the reset, the overwrite rule, the printed equations and parameters with the
# overwrite rule, and the printed parameters with our other two corrections. The network keeps Izhikevich's neurons
# under all five, so its claims say nothing there about the printed parameters.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# As printed, the equations give some of the resonator neuron's reported firing, but not that of the cortical neuron.
# The paper's main result holds after three corrections that the paper itself implies: exchanging $(\sigma, \eta)$
# between the parameter sets (a factor of ten each), dropping the terms $-x$ and $-y$, and restoring the reset. A lower
# order then lengthens the bursts, and a much lower one gives fast spiking. The stability analysis of the cortical
# neuron (B1) is right once its minus signs are restored, apart from the last digits of two numbers (IZ3b, IZ5). Both
# control theorems hold once their misprints are corrected, unless the order is low.
#
# **The bursts come from the memory of the resets.** Each reset is a fall of the voltage that the memory partly undoes,
# so the neuron is pulled back to threshold. A neuron without memory, whose rates of change are scaled by a matching
# gain, has no such bursts. The bursts are a property of the discrete model: a finer time step gives more spikes in each
# burst, without limit. By contrast, a matching gain alone gives the changes in the network. The mixed-mode oscillations
# of the resonator neuron (B2) need no memory either: at order 1 it has them at a lower current, or with a small gain.
#
# **No single version of the model gives everything that the paper describes.** Bursting at order 0.94, and chattering
# at 0.89 and 0.99, fail at the paper's time step of 1 ms and hold at 0.1 ms (IZ47a, IZ47b, IZ19d). Three statements on
# irregular firing of the resonator neuron fail with the corrected parameters, and hold with the printed parameters and
# the same jump rule (IZ21b, IZ22a, IZ24c). A statement on its periodic orbits needs both the printed parameters and the
# overwrite rule (IZ23c). But with the printed parameters this neuron also fires at the current −107, where the paper
# reports silence, and it does not have the paper's equilibria. So our verdict on all of these claims is that they
# cannot be decided.
#
# **Much of the chaos is weak.** By the Lyapunov exponent that includes the reset, the cortical neuron is chaotic just
# above $I = 4$, as the paper says. At most of the paper's orders this chaos is only a jitter of the intervals between
# spikes. When spike times are not rounded to whole steps, the exponent is within the scatter of that method. Stronger
# chaos occurs at low orders and in the resonator neuron. One claim of chaos (IZ23b) holds only if the Jacobian leaves
# out the reset, which makes periodic firing look chaotic. We cannot tell which Jacobian the authors used.
#
# **The paper's critical orders are those of a differential equation.** With a time step of 1, its discrete model loses
# stability at a lower order, as its own Theorem 2.2 implies.
#
# ### Corrections for the authors to check

# %%
say(
    f"""
1. The pairs (σ, η) of the parameter sets B1 and B2 are exchanged. In our copy of the text, the currents 98, 107 and 105
   lack their minus signs, and the equilibria printed for 98 are those of a current of about −99.
2. Equations (4.2) to (4.6) subtract $x$ and $y$, but the Jacobian (4.7) and the equilibria have no such terms.
3. The sums (4.6), (4.9) and (4.11) should show the reset. Does the Jacobian for the Lyapunov exponents include it?
4. The condition for the Hopf point of B2 gives I = {value("IZ9")}, not −103. The equilibria printed for B2 do not
   satisfy $y = 2x$, and three signs are wrong in the formula for the frequency $\\phi_2$.
5. The fixed points of B1 at I = 10 are complex, so their critical order says nothing about the neuron. At order 0.9,
   B1 loses its resting state at I = {value("IZ12", "lowest", digits=4)}, a little below 4.
6. Substituting (5.1) into (5.2) gives −x in place of the −y in the first line of (5.3), and a different matrix from the
   printed one. The law (5.8) should subtract the nonlinear difference between the two neurons, and the slave's
   equation should have its own $x^2$.
7. The third order of Figure 8 should have the divisor 1000 in place of 100. The order 1 + exp(−r) lies outside (0, 1].
"""
)

# %% [markdown]
# ## References
#
# - Y.-M. Chu, S. Rashid, T. Alzahrani, H. Alhulayyil, H. Alsagri and S. ur Rehman (2023). Complex adaptive learning
#   cortical neural network systems for solving time-fractional difference equations with bursting and mixed-mode
#   oscillation behaviours. *Scientific Reports*, doi:10.1038/s41598-023-48873-0.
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
