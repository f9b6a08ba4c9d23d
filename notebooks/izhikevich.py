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

# %% [markdown] tags=["findings"]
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
h = 1.0  # ms: the time step of one neuron, except in Figure 9 and the theorems; the paper's is 1
initial_voltage = -63.0  # mV: x at the start, in every neuron; the paper's value
recovery_offset = 0.0  # mV/ms: y starts at ηx plus this; the paper has 0
duration = 3000.0  # ms: the length of a run where the paper gives none
transient = 0.3  # the share of a run that is dropped
reset_in_jacobian = True  # whether the Jacobian for the Lyapunov exponents includes the reset
focus_current = -99.0  # mV/ms: the current of set B2's focus and saddle, printed as 98
map_current = -90.0  # mV/ms: the current of the map without memory (4.1)
map_as_printed = True  # whether the map (4.1) has the printed (σ, η) of set B2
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
network_noise = 1.0  # a factor on the standard deviation of the network's noise
cosine_mean = 0.97  # the mean of the third order of Figure 8; the printed 9.7 is no valid order
cosine_swing = 0.003  # the amplitude of the cosine in Figure 8's third order, printed as 0.03
control_order = 0.9  # the order of Figures 9 and 10
printed_sign = False  # True tests the control law (5.8) with its printed sign; we reverse it
feedback_gain = 0.2  # per step: the gain ℓ of the control law (5.8)

# %%
import math
import string
from dataclasses import replace

import numpy as np

import fracneuro as fn
from fracneuro.models import Izhikevich
from replication import plotting as plot
from replication.article import Article
from replication.compute import parallel
from replication.izhikevich import experiments, measures
from replication.izhikevich.claims import PAPER
from replication.izhikevich.methods import controllers
from replication.report.numbers import listed, number

article = Article(PAPER, globals())
setup = article.setup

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
# and likewise for $y$. The paper's initial condition is $x_0 = -63$ mV and $y_0 = \eta x_0$, and we count time in ms.
# When $x$ reaches 30 mV the neuron spikes and is *reset*: $x$ is set to $\psi$, and $\nu$ is added to $y$.
#
# The paper has two parameter sets. Once corrected, they give these neurons:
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
# ## Solving the model
#
# This cell writes out the equations of the cortical neuron, and iterates them at a few orders.


# %% tags=["worked"]
class Neuron(fn.Model):
    variables = ("x", "y")
    current: float
    sigma: float
    eta: float
    leak: float  # 1 keeps the printed terms −x and −y, and 0 drops them

    def equations(self, t, state):
        x, y = state
        f = 0.04 * x * x + 5 * x + 140 - y + self.current
        g = self.sigma * (self.eta * x - y)
        return f - self.leak * x, g - self.leak * y


sigma, eta = (0.2, 2) if printed_sets else (0.02, 0.2)
model = Neuron(current=10, sigma=sigma, eta=eta, leak=1 if printed_terms else 0)
peak, psi, nu = 30, -55, 4
orders = (1, 0.9, 0.7)
length = 600  # ms

reset = None if rule == "none" else fn.Reset(threshold=peak, to=psi, add={1: nu}, rule=rule)
initial = [initial_voltage, model.eta * initial_voltage + recovery_offset]

figure, axes = plot.panels(len(orders), 1, 0.6 + 1.1 * len(orders), 7, sharex=True, squeeze=False)
for each, order in zip(axes.flat, orders):
    each.set(title=f"β = {order}", ylabel="x (mV)", xlim=(0, length))
    try:
        run = fn.iterate(model, initial, order=order, steps=round(length / h), h=h, reset=reset)
    except fn.DivergenceError:
        each.set(title=f"β = {order}: diverges", facecolor=plot.DIVERGED)
        continue
    voltage = run.y[0].copy()
    if reset:  # the run holds the voltage after each reset, and we draw the spike's peak in its place
        voltage[np.rint(run.spikes / h).astype(int)] = peak
    each.plot(run.t, voltage)
axes[-1, 0].set_xlabel("t (ms)")
plot.chaotic(axes, allowance=0.1)
article.figure(figure, "extra_model", f"The voltage x at the current {number(model.current)}, for each order β.")

# %% [markdown]
# ## Working out two of the paper's numbers
#
# At an equilibrium $f = g = 0$, which is a quadratic equation for $x$. Its two roots merge at one current, and above
# that they are complex, so the neuron has no resting state.
#
# The *critical order* of an equilibrium is the order below which it is stable. The paper takes it from the eigenvalues
# $\lambda$ of the Jacobian, by the condition $|\operatorname{arg}\,\lambda| > \beta\pi/2$. For the cortical neuron it
# does so at $I = 10$, where it finds complex roots.

# %% tags=["worked"]
sigma, eta = (0.2, 2) if printed_sets else (0.02, 0.2)
leak = 1 if printed_terms else 0
current = 10

# g = 0 gives y = slope·x, and f = 0 then gives a·x² + b·x + c = 0.
slope = sigma * eta / (sigma + leak)
a = 0.04
b = 5 - leak - slope
c = 140 + current

# The roots merge where b² = 4ac.
merging_current = b**2 / (4 * a) - 140
rows = [["Current at which the equilibria vanish", merging_current, "4"]]

# The first root is the resting state, if it is real.
x = (-b - np.emath.sqrt(b**2 - 4 * a * c)) / (2 * a)
jacobian = [[2 * a * x + 5 - leak, -1], [sigma * eta, -sigma - leak]]
eigenvalues = np.linalg.eigvals(jacobian)
critical_order = 2 / np.pi * np.abs(np.angle(eigenvalues)).min()

ours = {"x (mV)": x, "Eigenvalues": eigenvalues, "Critical order": critical_order}
in_paper = ["−60 − 12.2474489i", "0.19910 − 0.9837i, −0.0191 + 0.0039i", "0.8730"]
for (quantity, computed), printed in zip(ours.items(), in_paper):
    rows.append([f"{quantity} at I = {number(current)}", computed, printed if current == 10 else "not given"])
article.table(["Quantity", "Computed", "In the paper"], rows, digits=5)

# %% [markdown]
# ## How we test the claims
#
# Each statement of the paper is a *claim*, with a label such as IZ18, and appears below with its test and its verdict.
# The *transient* is the first part of a run, which we discard. The table defines what we measure.

# %%
article.definitions()

# %% [markdown]
# ## Departures from the paper
#
# The first table lists the misprints that we correct (E1, E2 and so on) and the choices that we make. Each claim names
# those on which it rests.

# %%
article.departures()

# %% [markdown] tags=["findings"]
# Our numbered figures correspond to the paper's. Except for Figure 9, they use the corrected parameters, the paper's
# time step and the jump rule.

# %% [markdown]
# The figures share the drawing code in the next cell. Spikes are drawn up to 30 mV, and pink shading marks a run that
# has diverged.

# %%
X, Y, CURRENT, EXPONENT = "x (mV)", "y (mV/ms)", "I (mV/ms)", "exponent (1/ms)"
RUNAWAY = 500  # a run that diverges is drawn only up to this size
STRAY_SHARE = 0.001  # of a line's points, which may lie outside its panel


def grid(first, last, count):
    """The values of a sweep, with fewer in a quick run."""
    return np.linspace(first, last, max(count // 8, 2) if quick else count)


def names(model):
    """For a title, and for a caption."""
    values = (model.sigma, model.eta, model.psi, model.nu)
    for label, kind, neuron in (("B1", "cortical", experiments.cortical), ("B2", "resonator", experiments.resonator)):
        if replace(model, current=0, leak=0) == neuron(setup, one_order=False):
            return label, f"the {kind} neuron ({label})"
    return f"({number(values)})", f"the neuron with (σ, η, ψ, ν) = ({number(values)})"


def short_name(model):
    return names(model)[0]


def long_name(model):
    return names(model)[1]


def lettered_title(axes, k, text):
    """With the letter of the panel k, while the alphabet lasts."""
    if k < len(string.ascii_lowercase):
        plot.title(axes, k, text)
    else:
        axes.set_title(text)


def hide_empty(figure):
    for axes in figure.axes:
        axes.set_visible(axes.has_data())


def prefer_limits(panels, low, high):
    """Give these limits to the vertical axis of panels that share it, unless they would hide what is drawn."""
    panels = np.ravel(panels)
    for line in (line for axes in panels for line in axes.lines):
        values = np.asarray(line.get_ydata())
        if np.sum((values < low) | (values > high)) > STRAY_SHARE * len(values):
            return
    panels[0].set_ylim(low, high)


def mark_divergence(axes):
    axes.set_facecolor(plot.DIVERGED)
    axes.text(0.98, 0.95, "diverged", ha="right", va="top", transform=axes.transAxes)


def has_diverged(setup, run, length):
    return measures.has_escaped(run, round(length / setup.h))


def with_peaks(model, run):
    """The times and states, with each spike's peak put in before its reset."""
    resets = measures.reset_steps(run)
    peaks = [np.full(len(resets), model.threshold), run.y[1, resets - 1]]
    return np.insert(run.t, resets, run.t[resets]), np.insert(run.y, resets, peaks, axis=1)


def states_to_draw(axes, setup, model, order, length):
    """Run the model for this length in ms, and mark the panel if it diverges."""
    run = experiments.trace(setup, model, order, length)
    t, states = with_peaks(model, run)
    if has_diverged(setup, run, length):
        mark_divergence(axes)
        states = np.where(np.abs(states) < RUNAWAY, states, np.nan)
    return t, states


def draw_trace(axes, setup, model, order, length, variable=0):
    t, states = states_to_draw(axes, setup, model, order, length)
    axes.plot(t, states[variable], linewidth=0.5)


def draw_portrait(axes, setup, model, order, length):
    _, (voltage, recovery) = states_to_draw(axes, setup, model, order, length)
    axes.plot(voltage, recovery, linewidth=0.3)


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


def scan_figure(rows, length, lettered):
    """Each row is a heading, the swept values, their label and their scan. Each run has this length in ms."""
    figure, axes = plot.panels(len(rows), 3, 2.3 * len(rows) + 0.3, 12, sharex="row", sharey="col", squeeze=False)
    for k, (panels, (heading, values, label, scan)) in enumerate(zip(axes, rows)):
        left, middle, right = panels
        firing = experiments.firing(setup, scan, length)
        plot.diagram(left, values, firing.intervals, 1.5)
        plot.shade(middle, values, firing.escaped)
        middle.plot(values, firing.rates, "k.", markersize=2.5)
        draw_exponents(right, values, scan, length)
        left.set_ylabel("intervals (ms)")
        middle.set_ylabel("rate (Hz)")
        fires_at_every_step = firing.rates > 990 / h
        for column, each in enumerate(panels):
            plot.shade(each, values, fires_at_every_step, "0.9")
            each.set(xlabel=label, title=heading)
            if lettered:
                lettered_title(each, 3 * k + column, heading)
    prefer_limits(axes[:, 0], 0.7 * h, 300)
    axes[0, 0].set_yscale("log")
    axes[0, 1].set(yscale="symlog", ylim=(-0.5, 2000 / h))
    plot.legend(figure, axes[0, 2])
    plot.chaotic(axes, allowance=0.1)
    return figure


# %% [markdown]
# ## What the printed equations give
#
# We run cases from the paper's Figures 1, 3 and 7. The paper prints its sums with no reset, so we try them both without
# one and with a reset that overwrites the present state.

# %%
cases = [  # the neuron, the current, the order, and the ms that the bottom row shows
    (experiments.cortical, 10, 0.9, 600),
    (experiments.cortical, 4, 0.99, 600),
    (experiments.cortical, 4, 0.7, 600),
    (experiments.resonator, -101, (1, 0.89), 150),
]
steps = 3000  # of each run as printed
early_steps = 40  # that the middle row shows

printed = setup.but(printed_sets=True, printed_terms=True, h=1.0)
version = "With your values" if printed_sets or printed_terms else "Corrected"
version += ", with no reset" if rule == "none" else f", with the {rule} rule"
figure, axes = plot.panels(3, len(cases), 6.5, 3.25 * len(cases), sharey="row", squeeze=False)
for (top, middle, bottom), (neuron, current, order, length) in zip(axes.T, cases):
    one_order = np.isscalar(order)
    as_printed = neuron(printed, current, one_order=one_order)
    model = neuron(setup, current, one_order=one_order)

    run = experiments.trace(printed.but(rule="none"), as_printed, order, steps)
    top.semilogy(run.t, np.abs(run.y[0]), "o-", color=plot.RED)
    outcome = "bounded"
    if measures.has_escaped(run, steps):
        outcome = "diverges"
        top.axvspan(run.t[-1] + 0.5, max(10, 1.2 * run.t[-1]), color=plot.DIVERGED)
    heading = f"{short_name(model)}, I = {number(current)}, β = {order}"
    top.set(title=f"{heading}\nAs printed, no reset: {outcome}", xlabel="step")

    overwriting = printed.but(rule="overwrite")
    run = experiments.trace(overwriting, as_printed, order, steps)
    t, (voltage, _) = states_to_draw(middle, overwriting, as_printed, order, steps)
    is_early = t <= early_steps
    middle.plot(t[is_early], voltage[is_early], color=plot.RED, linewidth=0.5)
    middle.set(title=f"Overwriting: fires on {len(run.spikes) / max(run.t[-1], 1):.0%} of steps", xlabel="step")

    draw_trace(bottom, setup, model, order, length)
    bottom.set_title(version)
plot.edge_labels(axes, "t (ms)", ["|x| (mV)", X, X])
plot.chaotic(axes[1:], allowance=0.1)
neurons = dict.fromkeys(long_name(neuron(setup)) for neuron, *_ in cases)
caption = (
    f"Voltage x of {listed(neurons)}, at the current I and the order β. Red: as printed, with no reset (top), and with "
    f"a reset that is not recorded in the memory (middle). Blue: {version.lower()}."
)
article.figure(figure, "extra_literal", caption)

# %%
article.comment(
    "As printed, the voltage diverges at the first spike, or else the neuron fires at every step or every few steps. "
    "Only the corrected model has bursts with pauses between them."
)
article.claims("IZ33 IZ14 IZ15 IZ17")

# %% [markdown]
# ## The time step is part of the model
#
# The paper's model is a map with a time step of 1. A modeller who wants continuous time should know that the step
# changes the firing. Under the jump rule the memory pulls the voltage back up after each reset, and a finer step lets
# more spikes into each burst.

# %%
model = experiments.cortical(setup, current=10)
orders = (1, 0.95, 0.9, 0.8)
steps = (1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002)  # ms; each must divide 1
traced_order = 0.9
traced_steps = (1, 0.02)  # ms
length = 500  # ms

columns = 1 + len(traced_steps)
figure, axes = plot.panels(2, columns, 5.8, 4 * columns, sharex="col", sharey="col", squeeze=False)
fewest_spikes = math.inf
for (left, *others), drawn_rule in zip(axes, ("jump", "impulse")):
    for order in orders:
        counts = []
        for step in steps:
            version = setup.but(h=step, rule=drawn_rule)
            run = experiments.trace(version, model, order, length)
            counts.append(np.nan if has_diverged(version, run, length) else len(run.spikes))
            fewest_spikes = min(fewest_spikes, len(run.spikes))
        left.plot(steps, counts, "o-", markersize=3, label=f"β = {order}")
        plot.shade(left, np.array(steps), np.isnan(counts))
    heading = f"The {drawn_rule} rule; {short_name(model)}, I = {number(model.current)}"
    left.set(ylabel=f"spikes in {length} ms", title=heading, xmargin=0.04)
    for each, step in zip(others, traced_steps):
        draw_trace(each, setup.but(h=step, rule=drawn_rule), model, traced_order, length)
        each.set(title=f"β = {traced_order}, h = {step} ms", ylabel=X)
axes[1, 0].set(xlabel="h (ms)", xscale="log", yscale="log" if fewest_spikes else "symlog")
for column in axes.T[1:]:
    prefer_limits(column, -90, 35)
    column[-1].set_xlabel("t (ms)")
plot.legend(figure, axes[0, 0])
plot.chaotic(axes, allowance=0.1)
caption = (
    f"Spike counts (left) and voltage traces of {long_name(model)} as the time step h shrinks. Top: each reset fades "
    "with the memory (the jump rule). Bottom: each reset is a lasting shift of the state (the impulse rule)."
)
article.figure(figure, "extra_step", caption)

# %%
article.comment(
    "Under the jump rule, the count below order 1 keeps growing. Under the impulse rule it levels off, but the bursts "
    "in this example disappear."
)

# %% [markdown]
# ## Equilibria, eigenvalues and critical orders
#
# The paper's condition for the critical order is that of a differential equation. A discrete model must also meet a
# bound on $|\lambda|$, as the paper's own Theorem 2.2 says (after Čermák et al. 2015), so it loses stability at a lower
# order. The last two columns of the table compare the two orders, for each resting state that is real.

# %%
models = [experiments.cortical(setup, current=3)]
models += [experiments.resonator(setup, current) for current in (focus_current, -101, -104, -105, -107)]

rows = []
for model in filter(experiments.has_rest, models):
    state, jacobian = experiments.resting_state(model)
    eigenvalues = measures.spectrum(jacobian).round(7) + 0  # adding 0 turns −0 into 0
    highest = measures.highest_stable_order(jacobian, h)
    rows.append([short_name(model), model.current, state, eigenvalues, fn.critical_order(jacobian), highest])
article.table(["Set", "I", "x, y", "Eigenvalues", "Critical order", f"Stable at h = {h:g} up to"], rows, digits=4)

# %%
cases = [(experiments.cortical(setup), (2, 5)), (experiments.resonator(setup), (-110, -80))]  # with their currents
orders = (1, 0.7, 0.4)

in_paper = {  # the currents, and the voltages
    "B1": ([3, 3, 4], [-65, -55, -60]),
    "B2": ([focus_current, focus_current, -105, -107], [-17.89999, -57.00467, -63, -62.64358]),
}
figure, axes = plot.panels(1, len(cases) + 1, 3.7, 4 * (len(cases) + 1), squeeze=False)
*diagrams, region = axes.flat
for each, (model, limits) in zip(diagrams, cases):
    model = replace(model, current=min(limits))
    if experiments.has_rest(model):
        curve = fn.branch(model, "current", limits, experiments.resting_state(model).state)
        plot.branch(each, curve, "stable", "unstable at order 1, in continuous time")
    else:
        each.text(
            0.5, 0.5, f"no equilibrium from I = {number(model.current)} up", ha="center", transform=each.transAxes
        )
    currents, voltages = in_paper.get(short_name(model), ([], []))
    each.plot(currents, voltages, "x", color=plot.RED, label="printed, with signs restored")
    each.set(title=f"Equilibria of {short_name(model)}", xlabel=CURRENT, ylabel=X, xmargin=0.04)
circle = np.exp(1j * np.linspace(0, 2 * np.pi, 2000))
for order in orders:
    boundary = circle * (1 - 1 / circle) ** order / h**order
    region.plot(boundary.real, boundary.imag, label=f"β = {order}")
region.set(title=f"Stable eigenvalues at h = {h:g} lie inside", xlabel="Re λ", ylabel="Im λ")
region.set(aspect="equal", xmargin=0.04)
region.legend(loc="center")
plot.legend(figure, diagrams[0])
caption = (
    f"Equilibrium voltage against the current, for {listed(long_name(model) for model, _ in cases)}. Crosses mark the "
    "paper's values. Right: the eigenvalues λ for which the discrete model is stable at each order β, by the paper's "
    "Theorem 2.2."
)
article.figure(figure, "extra_equilibria", caption)

# %%
article.claims("IZ1 IZ2 IZ3 IZ4 IZ5 IZ6 IZ7 IZ8 IZ9 IZ10 IZ11 IZ45 IZ13 IZ42 IZ55")

# %% [markdown]
# ## One order for both variables: Figures 1 to 5
#
# The paper shows tonic spiking, bursting and chattering in the cortical neuron (B1) at order 0.9, without saying what
# differs between the three simulations.

# %%
model = experiments.cortical(setup)
currents = (tonic_current, bursting_current, chattering_current)
order = 0.9
length = 600  # ms

patterns = {}  # we have seen them only in these runs
if not setup.changes() and model == experiments.cortical(setup) and order == 0.9:
    patterns = {each.current: f"{pattern}: " for pattern, each in experiments.firing_patterns(setup).items()}
figure, axes = plot.panels(2, len(currents), 5, 11 * len(currents) / 3, sharex="row", sharey="row", squeeze=False)
for k, ((top, bottom), current) in enumerate(zip(axes.T, currents)):
    draw_trace(top, setup, replace(model, current=current), order, length)
    draw_portrait(bottom, setup, replace(model, current=current), order, length)
    lettered_title(top, k, f"{patterns.get(current, '')}I = {number(current)}")
    top.set_xlabel("t (ms)")
plot.edge_labels(axes, X, [X, Y])
plot.chaotic(axes, allowance=0.1)
caption = f"Voltage traces (top) and phase planes (bottom) of {long_name(model)} at order {order}, for each current I."
article.figure(figure, "fig01", caption)

# %%
article.comment("We picked a current that gives each pattern.")
article.claims("IZ20")

# %% [markdown]
# A positive Lyapunov exponent means that nearby orbits separate, which is the mark of chaos. The paper computes its
# exponents by the Jacobian method (Wu and Baleanu 2015), which follows a small perturbation through the linearised
# model. It does not say how it treats the reset, so we draw three versions of the exponent:
#
# - **Blue: the Jacobian includes the reset.** This is the exponent of the map that is actually iterated.
# - **Red: the Jacobian leaves out the reset.** This version sees the upstroke of each spike but not its end, so it is
#   positive for periodic firing too.
# - **Green: timed resets.** We follow two nearby orbits, and find the time of each reset within its step. This removes
#   the chaos that comes only from rounding spike times to whole steps.
#
# The dotted line is the threshold above which we call a blue or a red exponent *positive*. The green exponents scatter
# more, so their threshold is higher.
#
# Below $I = 4$, where it has the equilibria vanish, the paper reports no spikes, and yet chaos.

# %%
model = experiments.cortical(setup)
currents = grid(3, 4, 201)
order = 0.9
length = duration  # ms

scan = experiments.over_currents(model, currents, order)
samples = experiments.firing(setup, scan, length).states
figure, axes = plot.panels(1, 3, 3.4, 12, sharex=True)
for variable, label in enumerate((X, Y)):
    columns = [None if states is None else states[variable] for states in samples]
    plot.diagram(axes[variable], currents, columns, 1.3)
    axes[variable].set_ylabel(label)
draw_exponents(axes[2], currents, scan, length)
for k, each in enumerate(axes):
    plot.title(each, k, f"{short_name(model)}, β = {order}")
    each.set_xlabel(CURRENT)
plot.legend(figure, axes[2])
plot.chaotic(axes[:2])
plot.chaotic(axes[2], allowance=0.2)
caption = (
    f"(a, b) The voltage x and the recovery variable y of {long_name(model)} at order {order}, after the transient, "
    "against the current. (c) The largest Lyapunov exponent, from a Jacobian with the reset (blue), a Jacobian without "
    "it (red), or spike times that are not rounded to whole steps (green)."
)
article.figure(figure, "fig02", caption)

# %%
article.comment(
    "The resting state loses stability slightly below 4, and the chaos lies between that current and 4. Our verdicts "
    "use the blue exponent, and half of our other settings use the red one."
)
article.claims("IZ12 IZ44 IZ34")

# %% [markdown]
# The paper reports that the orbits change shape as the order falls, and that at order 0.7 the orbit diverges after 1854
# steps. It gives no current.

# %%
model = experiments.cortical(setup)
currents = (panel_current, 10)
orders = (0.99, 0.96, 0.94, 0.91, 0.89, 0.7)
length = 6000  # ms, as in the paper

cases = [(current, order) for current in currents for order in orders]
rows = math.ceil(len(cases) / 3)
figure, axes = plot.panels(rows, 3, 2 * rows, sharex=True, sharey=True, squeeze=False)
for k, (each, (current, order)) in enumerate(zip(axes.flat, cases)):
    draw_portrait(each, setup, replace(model, current=current), order, length)
    lettered_title(each, k, f"I = {number(current)}, β = {order}")
hide_empty(figure)
plot.edge_labels(axes, X, Y)
plot.chaotic(axes)
caption = (
    f"Phase planes (recovery variable y against voltage x) of {long_name(model)} over {number(length)} ms, at each "
    "current I and order β."
)
article.figure(figure, "fig03", caption)

# %%
article.comment("Our orbits gain loops, one for each spike of a burst, and stay bounded.")
article.claims("IZ46 IZ16")

# %% [markdown]
# The paper reports that the bursts and the pauses between them lengthen as the order falls. It has bursting at order
# 0.94 and chattering at 0.89. Its text does not say what its diagrams show on the vertical axis.

# %%
model = experiments.cortical(setup, current=4)  # this current is that of the traces
currents = grid(3, 5, 401)
orders = (0.99, 0.96, 0.94, 0.91, 0.89, 0.7)
length = duration  # ms

bands = math.ceil(len(orders) / 3)  # each has a row of diagrams, and a row of traces
figure, axes = plot.panels(2 * bands, 3, 4.2 * bands, sharey="row")
for k, (diagram, below, order) in enumerate(zip(axes[::2].flat, axes[1::2].flat, orders)):
    scan = experiments.over_currents(model, currents, order)
    plot.diagram(diagram, currents, experiments.firing(setup, scan, length).intervals, 1.5)
    diagram.set_xlabel(CURRENT)
    lettered_title(diagram, k, f"β = {order}")
    draw_trace(below, setup, model, order, length)
    below.set_xlabel("t (ms)")
for diagrams, traces in zip(axes[::2], axes[1::2]):
    prefer_limits(diagrams, 0.7 * h, 2000)
    diagrams[0].set_yscale("log")
    prefer_limits(traces, -85, 35)
hide_empty(figure)
plot.edge_labels(axes, "t (ms)", ["intervals (ms)", f"{X} at I = {number(model.current)}"] * bands)
plot.chaotic(axes, allowance=0.1)
caption = (
    f"Intervals between the spikes of {long_name(model)} against the current, at each order β. Below each diagram is "
    f"a voltage trace at the current {number(model.current)}."
)
article.figure(figure, "fig04", caption)

# %%
article.comment(
    "In each diagram the upper branch is the pause, and the dots at a few ms are the intervals within bursts. We find "
    "the paper's bursting and chattering only at lower orders, or at its orders with a time step of 0.1 ms in place of "
    "1 ms."
)
article.claims("IZ18 IZ47 IZ35 IZ38 IZ53 IZ54 IZ57")

# %% [markdown]
# At the higher currents 10 and 12, the paper reports that chattering gives way to fast spiking at order 0.5, with a
# Lyapunov exponent that agrees with its chaotic bifurcation diagram.

# %%
model = experiments.cortical(setup, current=12)
orders = grid(0.5, 1, 101)
length = duration  # ms
traced_orders = (0.99, 0.5, 0.3)
traced_length = shown  # ms

rows = len(traced_orders)
figure, axes = plot.panels(rows, 2, max(1.8 * rows, 3), 12, width_ratios=(1, 2), squeeze=False)
left = plot.merged(axes[:, 0])
draw_exponents(left, orders, experiments.over_orders(model, orders), length)
left.set_xlabel("β")
plot.title(left, "a", f"{short_name(model)}, I = {number(model.current)}")
for k, (each, order) in enumerate(zip(axes[:, 1], traced_orders), start=1):
    draw_trace(each, setup, model, order, traced_length)
    each.set_ylabel(X)
    prefer_limits(each, -85, 35)
    lettered_title(each, k, f"β = {order}")
axes[-1, 1].set_xlabel("t (ms)")
plot.legend(figure, left)
plot.chaotic(figure.axes, allowance=0.15)
caption = (
    f"Left: the largest Lyapunov exponent of {long_name(model)} at the current {number(model.current)}, against the "
    f"order β and coloured as in Figure 2. Right: the voltage over {number(traced_length)} ms, at each order shown."
)
article.figure(figure, "fig05", caption)

# %%
article.comment(
    "At order 0.5 our neuron spikes fast at first and then pauses (panel c). At order 0.3 it fires throughout our run "
    "(panel d, our addition). At the right end of panel (a) the order is 1 and the firing is periodic, yet the "
    "exponent that leaves out the reset (red) is positive."
)
article.claims("IZ32 IZ19 IZ37 IZ40")

# %% [markdown]
# ## An order for each variable: Figures 6 and 7
#
# For the resonator neuron (B2) the paper reports three things: chaos when the voltage's order $\beta_1$ is small, rest
# when the recovery variable's order $\beta_2$ is small, and irregular spikes from the current $I = -105$ upwards.

# %%
model = experiments.resonator(setup, one_order=False)
orders = grid(0.05, 1, 191)
over_voltage_order = [(-100, 0.7)]  # a row for each current and β2
over_recovery_order = [(scan_current, 0.9)]  # a row for each current and β1
currents = grid(-110, -80, 201)
pairs = [(1, 0.578), (0.542, 0.578)]  # a row over those currents for each (β1, β2)
length = duration  # ms

rows = []
for current, fixed in over_voltage_order:
    scan = experiments.over_orders(replace(model, current=current), [(order, fixed) for order in orders])
    rows.append((f"I = {number(current)}, $β_2$ = {fixed}", orders, "$β_1$", scan))
for current, fixed in over_recovery_order:
    scan = experiments.over_orders(replace(model, current=current), [(fixed, order) for order in orders])
    rows.append((f"I = {number(current)}, $β_1$ = {fixed}", orders, "$β_2$", scan))
for pair in pairs:
    rows.append((f"β = {pair}", currents, CURRENT, experiments.over_currents(model, currents, pair)))
caption = (
    f"Intervals between spikes, firing rate and largest Lyapunov exponent of {long_name(model)}. Each row varies the "
    "voltage's order β1, the recovery variable's order β2 or the current I."
)
article.figure(scan_figure(rows, length, lettered=True), "fig06", caption)

# %%
article.comment(
    "At $I = -100$ we find the opposite of the first two reports: the neuron rests at small $β_1$ (first row) and "
    "fires at small $β_2$ (second row). But the paper gives no current for the second row. At currents of −104 and "
    "below, the neuron does rest at most small $β_2$, though it fires again at the very smallest (IZ22b). Our spikes "
    "begin at a slightly higher current than the paper's. Where the neuron fires and the blue exponent is near zero, "
    "the orbit is periodic."
)
article.claims("IZ21 IZ22 IZ36 IZ48 IZ43 IZ56")

# %% [markdown]
# The paper's text also describes three pairs of orders over a wider range of currents.

# %%
model = experiments.resonator(setup, one_order=False)
currents = grid(-110, 10, 241)
pairs = [(1, 0.9), (0.9, 0.3), (0.5, 1)]
length = duration  # ms

rows = [(f"β = {pair}", currents, CURRENT, experiments.over_currents(model, currents, pair)) for pair in pairs]
caption = (
    f"Intervals between spikes, firing rate and largest Lyapunov exponent of {long_name(model)} against the current. "
    "Each row has a pair of orders β (voltage, recovery variable). Grey bands mark a spike at every time step."
)
article.figure(scan_figure(rows, length, lettered=False), "extra_currents", caption)

# %%
article.claims("IZ23")

# %% [markdown]
# The paper calls the firing irregular in panels (a) to (h) of Figure 7, and with the orders (0.83, 0.95). With the
# orders (0.8, 0.8) it reports small oscillations and few spikes. Its text names no other pairs for the remaining
# panels.

# %%
model = experiments.resonator(setup, current=-101, one_order=False)
first_order = 1  # β1 in the upper panels
recovery_orders = (0.89, 0.77, 0.64, 0.55, 0.44, 0.31, 0.25, 0.21)
pairs = [(1, 1), (0.89, 0.89), (0.83, 0.95), (0.8, 0.8)]  # (β1, β2) in the last three rows
length = 250  # ms

columns = max(len(pairs), 4)
upper_rows = math.ceil(len(recovery_orders) / columns)
figure, axes = plot.panels(upper_rows + 3, columns, 1.9 * (upper_rows + 3), 3.25 * columns, sharey="row")
for k, (each, order) in enumerate(zip(axes.flat, recovery_orders)):
    draw_trace(each, setup, model, (first_order, order), length)
    each.set_xlabel("t (ms)")
    lettered_title(each, k, f"β = {first_order, order}")
for panels in axes[:upper_rows]:
    prefer_limits(panels, -90, 35)
for k, (column, pair) in enumerate(zip(axes[upper_rows:].T, pairs), start=len(recovery_orders)):
    for variable in (0, 1):
        draw_trace(column[variable], setup, model, pair, length, variable)
        column[variable].set_xlabel("t (ms)")
    draw_portrait(column[2], setup, model, pair, length)
    for row, each in enumerate(column):
        lettered_title(each, k + row * len(pairs), f"β = {pair}")
hide_empty(figure)
plot.edge_labels(axes, X, [X] * upper_rows + [X, Y, Y])
plot.chaotic(axes, allowance=0.1)
caption = (
    f"The voltage x of {long_name(model)} at the current {number(model.current)}, for pairs of orders β (voltage, "
    "recovery variable). The last two rows show the recovery variable y and the phase plane of the runs above them."
)
article.figure(figure, "fig07", caption)

# %%
article.comment("Our firing is regular in panel (b) and with the orders (0.83, 0.95).")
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
def late_trains_without_memory(model, gain, length):
    trains = experiments.spike_trains_without_memory(setup, model, gain, length)
    return [train.after(experiments.transient_end(setup, length)) for train in trains]


def draw_measure(axes, values, cases, measure, **style):
    """A dot for each value, from the repeated runs of its case."""
    escaped = [any(train.escaped for train in trains) for trains in cases]
    measured = [measure(trains) for trains in cases]
    plot.shade(axes, np.array(values), escaped)
    axes.plot(values, np.where(escaped, np.nan, measured), "o-", **style)


def burst_size(trains):
    """A run without a pause has no dot."""
    return measures.mean_burst(trains) or np.nan


# %%
top_model = experiments.cortical(setup)
top_currents = (4, 10, 12)
top_orders = (1, 0.99, 0.96, 0.94, 0.91, 0.89, 0.8, 0.7, 0.6, 0.5)
bottom_model = experiments.resonator(setup, current=-101, one_order=False)
bottom_orders = np.arange(100, 69, -2) / 100
gains = (1 / math.gamma(1.5), 1.0, 0.7, 0.5, 0.35, 0.2, 0.1, 0.05)
length = duration  # ms

figure, axes = plot.panels(2, 2, 5.8, 10, sharey="row")
for k, current in enumerate(top_currents):
    model = replace(top_model, current=current)
    cases = [experiments.spike_trains(setup, model, order, length) for order in top_orders]
    draw_measure(axes[0, 0], top_orders, cases, burst_size, markersize=3, label=f"I = {number(current)}")
    cases = [experiments.spike_trains_without_memory(setup, model, gain, length) for gain in gains]
    draw_measure(axes[0, 1], gains, cases, burst_size, markersize=3 if k else 6)  # the next line may cover the first

with_memory = [experiments.late_spike_trains(setup, bottom_model, (order, order), length) for order in bottom_orders]
without_memory = [late_trains_without_memory(bottom_model, gain, length) for gain in gains]
for each, values, cases in zip(axes[1], (bottom_orders, gains), (with_memory, without_memory)):
    draw_measure(each, values, cases, measures.irregularity, markersize=3, color=plot.PURPLE, label="irregular")
    draw_measure(each, values, cases, measures.mixed_share, markersize=3, color="k", label="with a small oscillation")

headings = (short_name(top_model), f"{short_name(bottom_model)} at I = {number(bottom_model.current)}")
for (left, right), heading in zip(axes, headings):
    left.set(title=f"{heading}, with memory", xlabel="order β", xmargin=0.04)
    right.set(title=f"{heading}, at order 1", xlabel="gain", xmargin=0.04)
has_bursts = any(np.isfinite(line.get_ydata()).any() for each in axes[0] for line in each.lines)
axes[0, 0].set(ylabel="spikes in a burst", yscale="log" if has_bursts else "linear")
axes[1, 0].set_ylabel("share of the intervals")
axes[0, 0].legend()
axes[1, 1].legend()
plot.chaotic(axes, allowance=0.2)
caption = (
    "Firing with memory, against the order (left), and without memory, against a gain that multiplies both rates of "
    f"change at order 1 (right). Top: spikes per burst of {long_name(top_model)}; a run without a pause has no dot. "
    "Bottom: the share of intervals between spikes that are irregular, or contain a small oscillation, in "
    f"{long_name(bottom_model)}."
)
article.figure(figure, "extra_memory", caption)

# %%
model = experiments.resonator(setup, current=-101, one_order=False)
orders = experiments.MIXED_MODE_ORDERS
with_memory = [experiments.late_spike_trains(setup, model, (order, order), duration) for order in orders]
without_memory = [late_trains_without_memory(model, gain, duration) for gain in experiments.GAINS]
article.comment(
    "The long bursts need the memory. At I = 12 a burst of the cortical neuron (B1) has "
    f"{article.value('IZ50', 'spikes', 2, digits=2)} spikes at order 0.7, and at most "
    f"{article.value('IZ50', 'at order 1', 2, digits=2)} at order 1 with any of these gains. Irregular firing and "
    "mixed modes of the resonator neuron (B2) can occur without memory. At order 1, a gain makes up to "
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
# 1000 neurons are coupled all to all by their spikes and driven by noise. The paper describes vertical stripes of
# synchronous firing in its raster plots. It reports that they vanish at the lower orders, while some neurons come to
# fire more than others. We measure synchrony by the Fano factor.

# %% [markdown] tags=["findings"]
# With the parameter sets that the paper states, the network at order 1 fires much faster than cortex. So we replace
# them with the mix of neurons of Izhikevich (2003), in which $u$ is drawn uniformly from 0 to 1 for each neuron:
#
# | Neurons | (σ, η, ψ, ν) | Outgoing synaptic weights | Standard deviation of the noise |
# |---|---|---|---|
# | 800 excitatory | (0.02, 0.2, −65 + 15u², 8 − 6u²) | 0 to 0.5 | 5 |
# | 200 inhibitory | (0.02 + 0.08u, 0.25 − 0.05u, −65, 2) | −1 to 0 | 2 |

# %%
orders = {  # by their titles; each is a number, or a function of the step r
    "1/(1 + exp(−r))": experiments.logistic_order,
    "tanh(r + 1)": experiments.tanh_order,
    f"{cosine_mean} − {cosine_swing} cos(r/10)": experiments.slow_cosine_order(setup),
    "1 − (cos²r)/2": experiments.squared_cosine_order,
    "(8 − sin πr)/10": experiments.sine_order,
    "1": experiments.order_one,
    "1 + exp(−r)": experiments.exponential_order,
}
rows_with_b1 = 4  # with stated_neurons, these first rows have set B1, and the others the paper's second set
networks = [experiments.network_with(setup, states_b1=row < rows_with_b1) for row in range(len(orders))]
length = network_duration  # ms
bin_width = 5  # ms

rasters = parallel(lambda case: experiments.raster(setup, *case, length), zip(networks, orders.values()))
spike_counts = np.array([[len(times) for times in raster.spikes] for raster in rasters])
highest_median = np.median(spike_counts, axis=1).max()
most_spikes = max(40, round(2 * highest_median))  # of one neuron, in the histograms
height = max(13 * len(orders) / 7, 2.5)
figure, axes = plot.panels(
    len(orders), 3, height, 12, sharex="col", sharey="col", width_ratios=(2, 1.4, 1), squeeze=False
)
for (left, middle, right), formula, raster, counts in zip(axes, orders, rasters, spike_counts):
    left.set(title=f"β(r) = {formula}", ylabel="neuron")
    if raster.escaped:
        for each in (left, middle, right):
            mark_divergence(each)
        continue
    times = np.concatenate(raster.spikes)
    neurons = np.repeat(np.arange(len(counts)), counts)
    left.plot(times, neurons, "ko", markersize=0.8, markeredgewidth=0, rasterized=True)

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
stated = f"the neurons that the paper states (set B1 in the first {rows_with_b1} rows)"
kind = stated if stated_neurons else "Izhikevich's mix of neurons"
caption = (
    f"Spike rasters, mean firing rates and each neuron's spike count in a network of {experiments.NEURONS} with "
    f"{kind}, for each order β(r), where r is the step. Neurons from {experiments.EXCITATORY} on are inhibitory."
)
article.figure(figure, "fig08", caption)


# %%
def table_row(label, *values):
    return [label, *("diverged" if np.isnan(value) else value for value in values)]


def order_row(case):
    formula, order = case
    stated = setup.but(stated_neurons=True)
    activity = measures.mean_activity(experiments.rasters(setup, order))
    as_stated = experiments.raster(stated, experiments.network(stated, order), order, network_duration)
    return table_row(formula, *activity, measures.activity(as_stated).rate)


rows = parallel(order_row, experiments.variable_orders(setup).items())
article.say(
    f"The table gives means over up to {measures.NETWORKS} networks, of which the figure shows the first. The silent "
    "share is the fraction of neurons that never fire, and the top tenth and top half are the most active neurons. "
    "The last column is the firing rate of one network with the paper's stated parameter sets."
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
# gain over 10 steps, which is about the time over which a neuron sums its inputs.


# %%
def network_row(label, order, gain=1):
    activity = measures.mean_activity(experiments.rasters(setup, order, gain=gain))
    return table_row(label, activity.rate, activity.silent_share, activity.top_tenth_share, activity.fano_factor)


summing_steps = 10
rows = [network_row("order 1", experiments.order_one)]
for constant, order in ((0.8, experiments.sine_order), (0.5, 0.5)):  # the sine is 0 at every step
    gain = summing_steps ** (constant - 1) / math.gamma(1 + constant)
    rows.append(network_row(f"order {constant}", order))
    rows.append(network_row(f"order 1, gain {gain:.2f}", 1.0, gain))
article.table(["Network", "rate (Hz)", "silent share", "top tenth's share of spikes", "Fano factor"], rows, digits=2)

# %%
article.comment(
    "In the networks without memory, too, the rate falls, more neurons are silent and the synchrony weakens. So these "
    "effects are no evidence of memory."
)
article.claims("IZ26 IZ41 IZ27 IZ25 IZ49")

# %% [markdown]
# The paper's caption of Figure 8 speaks of bifurcation diagrams, while its text describes raster plots. In case the
# caption is right, here are the bifurcation diagrams of one neuron under the variable orders that have panels in that
# figure.

# %%
model = experiments.cortical(setup, one_order=False)
currents = grid(3, 12, 91)
orders = dict(list(experiments.variable_orders(setup).items())[:5])  # by their titles, as in Figure 8
length = 1500  # ms
dropped = length / 3  # ms

figure, axes = plot.panels(1, len(orders), 3, max(2.6 * len(orders), 4), sharey=True, squeeze=False)
for each, (formula, order) in zip(axes.flat, orders.items()):
    columns = []
    for current in currents:
        run = experiments.trace(setup, replace(model, current=current), order, length)
        spikes = measures.spike_times(run)
        columns.append(None if has_diverged(setup, run, length) else np.diff(spikes[spikes > dropped]))
    plot.diagram(each, currents, columns, 2)
    each.set(title=f"β(r) = {formula}", xlabel=CURRENT)
axes[0, 0].set(ylim=(0.7 * h, length - dropped), yscale="log", ylabel="intervals (ms)")
plot.chaotic(axes, allowance=0.1)
caption = (
    f"Intervals between the spikes of {long_name(model)} against the current, for each order β(r), where r is the step."
)
article.figure(figure, "extra_variable_order", caption)

# %%
article.claims("IZ52")

# %% [markdown]
# ## Control: Figures 9 and 10
#
# The paper's first control law (5.1) adds a feedback term to the voltage equation, to bring both variables to zero. It
# cancels the nonlinear terms of the controlled neuron (5.2), and leaves a linear system whose matrix has the rows
# $(-0.5, 0)$ and $(\sigma\eta, -1 - \sigma)$. The paper's own simplification, (5.3), is a different system. Figure 9
# uses the parameters **as printed**, since the paper states them for that figure and no reset occurs.

# %%
model = Izhikevich(current=-104, sigma=0.2, eta=2, psi=-55, nu=4, leak=1)
order = control_order
steps = 100

runs = {
    "(5.2) with the law (5.1)": experiments.stabilised(setup, model, controllers.controlled, order, steps),
    "(5.3), as printed": experiments.stabilised(setup, model, controllers.as_simplified, order, steps),
}
figure, axes = plot.panels(1, 3, 3.3, 12)
for label, run in runs.items():
    if measures.has_escaped(run, steps):
        label += ": diverged"
    voltage, recovery = run.y
    axes[0].plot(run.t, voltage, ".-", markersize=2, label=label)
    axes[1].plot(run.t, recovery, ".-", markersize=2, label=label)
    axes[2].plot(voltage, recovery, ".-", markersize=2, label=label)
axes[0].set(xlabel="step", ylabel=X)
axes[1].set(xlabel="step", ylabel=Y)
axes[2].set(xlabel=X, ylabel=Y)
controlled, _ = runs.values()
reach = max(150, 1.1 * np.abs(controlled.y).max())  # the limits suit the controlled neuron
axes[0].set_ylim(-reach, 2 * reach)
axes[1].set_ylim(-reach, reach)
axes[2].set(xlim=(-reach, 2 * reach), ylim=(-reach, reach))
for k, each in enumerate(axes):
    plot.title(each, k, f"β = {order}")
plot.legend(figure, axes[0])
caption = (
    "The voltage x, the recovery variable y and the phase plane of the neuron (5.2) under the paper's stabilising "
    "control law (5.1), and of the paper's simplified form (5.3)."
)
article.figure(figure, "fig09", caption)

# %%
article.comment("The controlled neuron goes to zero, but its simplified form diverges.")
article.claims("IZ28 IZ29")

# %% [markdown]
# The second control law (5.8) makes one neuron, the slave, follow another, the master. In the paper, both have the
# current $I = 4$, and the slave's initial voltage is 0.01 mV lower. Let $x_s$ and $x_m$ be their voltages, and let the
# errors $e_1$ and $e_2$ be the slave's voltage and recovery variable minus the master's. The law adds this term to the
# slave's voltage equation:
#
# $$\mp\left(0.04\,(x_s^2 - x_m^2) + 5e_1 - e_2\right) - (1 + \ell)\,e_1$$
#
# Here $\ell$ is the feedback gain. The paper prints the plus sign, but only the minus sign cancels the same three
# terms in the equation for $e_1$. The paper's law ends in $-\ell e_1$; the other $-e_1$ comes from the terms $-x$ of
# its (5.5) and (5.6), which we move into the law.

# %%
model = experiments.cortical(setup, current=4)
order = control_order
steps = 3000
laws = {
    "The corrected law": controllers.CORRECTED_SIGN,
    "The printed sign": controllers.PRINTED_SIGN,
    "No controller": controllers.NO_CONTROL,
}

figure, axes = plot.panels(1, len(laws), 3.3, 4 * len(laws), sharey=True, squeeze=False)
for each, (name, sign) in zip(axes.flat, laws.items()):
    master, slave = experiments.master_and_slave(setup, model, order, steps, sign)
    if measures.has_escaped(slave, steps):
        mark_divergence(each)
    errors = np.abs(slave.y - master.y[:, : len(slave.t)])  # a slave that escapes ends early
    for error, label in zip(errors, ("$e_1$ (mV)", "$e_2$ (mV/ms)")):
        each.semilogy(slave.t[1:], error[1:], label=label)
    each.set(title=name, xlabel="t (ms)")
    # With the printed sign, when the slave begins to fire at every step is chance.
    plot.chaotic(each, allowance=0.5 if sign == controllers.PRINTED_SIGN else 0.15)
axes[0, 0].set_ylabel("size of the error")
plot.legend(figure, axes[0, 0])
caption = (
    f"Differences in voltage (e1) and recovery variable (e2) between a slave and its master. Each is {long_name(model)}"
    f" at the current {number(model.current)} and order {order}, and the feedback gain is {number(feedback_gain)}. "
    "Where both neurons reset at once, the voltage difference is zero."
)
article.figure(figure, "fig10", caption)

# %%
article.claims("IZ30 IZ31 IZ39")

# %% [markdown]
# ## How sure are these verdicts?
#
# The first chart repeats each test in the other settings. The second repeats the tests under five alternatives to our
# scheme, and with the network's stated neurons. The table of terms above explains their names.

# %%
article.evidence()
article.comment("Whether the Jacobian includes the reset decides several claims of chaos.")

# %% [markdown] tags=["findings"]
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

# %% [markdown]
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
