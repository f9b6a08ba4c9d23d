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
# A replication of Chu, Rashid, Alzahrani, Alhulayyil, Alsagri and ur Rehman (2023). Their conclusions are in bold, and our
# findings follow them.

# %% tags=["parameters"]
quick = False  # True coarsens the sweeps, and leaves out the converged results
out = "build/izhikevich"
seed = 0  # of the networks and the random linear systems
h = 1.0  # ms, as in the paper's schemes
network_h = 1.0  # ms
duration = 3000.0  # ms
transient = 0.3  # the share of a run that is dropped
control_order = 0.9  # of Figures 9 and 10; the paper gives none
map_current = -90.0  # of the plain map, in IZ17
map_as_printed = True
panel_current = 4.0  # of Figure 3

# %%
import numpy as np

import fracneuro as fn
from replication import plotting as plot
from replication import text
from replication.article import Article
from replication.compute import parallel
from replication.izhikevich import controllers, networks
from replication.izhikevich import experiments as run
from replication.izhikevich.claims import PAPER, equilibria

article = Article(PAPER, globals())
setup, say, value, support = article.setup, article.say, article.value, article.support
X, Y, CURRENT, EXPONENT = "x (mV)", "y (mV/ms)", "I (mV/ms)", "largest exponent (1/ms)"


def grid(first, last, count):
    return np.linspace(first, last, count // 8 if quick else count)


# %% [markdown]
# ## The question
#
# Izhikevich's neuron has two variables and a reset. The paper replaces its derivatives by Caputo *differences*, with one
# order, with an order for each variable, and with an order that changes in time. It reports that the order alone turns spiking
# into bursting and then into fast spiking, that much of this firing is chaotic, and that two control laws tame it.
#
# The printed schemes have no reset, and it is not plain what a reset means under memory. So we first ask what the schemes
# give as printed, then what least change makes them fire, and how much of the paper follows from that.
#
# ## The model
#
# The voltage $x$ and the recovery variable $y$ have the slopes
#
# $$f = 0.04x^2 + 5x + 140 - y + I, \quad g = \sigma\,(\eta x - y)$$
#
# and follow Caputo differences of the orders $\beta_1$ and $\beta_2$, with the step $h$, which is 1 in the paper:
#
# $$x_{n+1} = x_0 + \sum_{j=0}^{n} \frac{\Gamma(n - j + \beta_1)}{\Gamma(\beta_1)\,\Gamma(n - j + 1)}\,h^{\beta_1} f(x_j, y_j)$$
#
# and likewise for $y$. The start is $x_0 = -63$ mV and $y_0 = \eta x_0$, and a step counts as 1 ms. When $x$ reaches 30 mV, it is
# set to $\psi$ and $y$ rises by $\nu$. There are two sets of parameters:
#
# | | Slopes in (4.2) to (4.6) | (σ, η, ψ, ν) of B1 | of B2 |
# |---|---|---|---|
# | As printed | f − x, g − y | (0.2, 2, −55, 4) | (0.02, 0.2, −56, −16) |
# | Corrected | f, g | (0.02, 0.2, −55, 4) | (0.2, 2, −56, −16) |
#
# The sum rebuilds each state from the start, so a reset has to be entered in it somehow. We compare three rules:
#
# | Rule | The jump of a reset | Limit as h shrinks |
# |---|---|---|
# | Overwrite | changes the present state only, and is lost a step later | none |
# | **Jump** | joins the newest term of the sum, and fades with it | none below order 1 |
# | Impulse | is added to the start, and so lasts | yes |
#
# The numbered figures use the corrected sets, the paper's step and the **jump** rule, except Figure 9. Spikes are drawn up
# to 30 mV.
#
# ## Departures from the paper

# %%
article.departures()


# %% [markdown]
# ## What the printed schemes give
#
# These are cases from Figures 1, 3 and 7. With no reset (top) the first spike escapes to infinity. With a reset that overwrites
# (middle) the neuron fires at every step or every few. Only the bottom row has bursts, and rest between them.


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
    bare.set(title=f"{name}, I = {text.number(current)}, β = {order}\nAs printed, no reset: diverges", xlabel="step")
    trace = run.trace(literal.but(rule="overwrite"), *case, 3000)
    t, y = spiked(trace)
    overwritten.plot(t[t <= 40], y[0, t <= 40], color=plot.RED, linewidth=0.5)
    overwritten.set(title=f"Overwriting: fires on {len(trace.spikes) / trace.t[-1]:.0%} of steps", xlabel="step")
    draw_trace(ours, run.trace(setup, *case, 600 if name == "B1" else 150))
    ours.set_title("Corrected, with the jump rule")
plot.edge_labels(axes, "t (ms)", ["|x| (mV)", X, X])
caption = "The printed schemes (red), with no reset and with one that overwrites, and our reading (blue)."
article.figure(figure, "extra_literal", caption)
article.claims("IZ33 IZ14 IZ15 IZ17")

# %% [markdown]
# ## The step is part of the model
#
# Under the jump rule the memory pulls the voltage back up after each reset, and a finer step lets more spikes into a burst. So
# below order 1 the curves on the left never level off. Under the impulse rule they do, and the bursts are gone.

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
article.figure(figure, "extra_step", "The firing as the step shrinks, under the jump rule and under the impulse rule.")

# %% [markdown]
# ## Equilibria, eigenvalues and critical orders
#
# Each printed number stands beside ours in its claim below. The paper's critical orders use only
# $|\operatorname{arg}\,\lambda| > \beta\pi/2$, the criterion of continuous time. A difference system also bounds $|\lambda|$, as the paper's own
# Theorem 2.2 says (after Čermák et al. 2015), so it loses stability sooner:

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
article.figure(figure, "extra_equilibria", "The equilibria of both sets, and the stability region of Theorem 2.2.")
article.claims("IZ1 IZ2 IZ3 IZ4 IZ5 IZ6 IZ7 IZ8 IZ9 IZ10 IZ11 IZ13 IZ42")

# %% [markdown]
# ## One order for both variables: Figures 1 to 5
#
# The paper shows three patterns of B1 at order 0.9, without saying what differs between them. We chose the currents.

# %%
figure, axes = plot.panels(2, 3, 5, sharex="row", sharey="row")
for k, ((top, bottom), (name, case)) in enumerate(zip(axes.T, run.PATTERNS.items())):
    draw_trace(top, run.trace(setup, *case, 0.9, 300))
    draw_portrait(bottom, run.trace(setup, *case, 0.9, 300))
    plot.title(top, k, f"{name}: I = {case[1]}")
    top.set_xlabel("t (ms)")
plot.edge_labels(axes, X, [X, Y])
caption = "Three patterns of B1 at order 0.9, with currents of our choosing. Panel (a) has the reset (ψ, ν) = (−65, 8)."
article.figure(figure, "fig01", caption)
article.claims("IZ20")


# %% [markdown]
# The paper finds its exponents by the Jacobian method (Wu and Baleanu 2015), in which a perturbation follows the Jacobian
# along the orbit. That method sees the steep rise of each spike, but not the reset that undoes it. We draw its result in red,
# and judge the paper's claims by it. Beside it, in blue, is the exponent of two nearby orbits followed through their resets.
# *Positive* means above the dotted line at 0.02 per ms, which clears the scatter of regular firing.
#
# Below the fold at $I = 4$, the paper has no spikes, and yet chaos. See the rest state give way shortly before the fold.


# %%
def draw_exponents(axes, values, scan):
    plot.shade(axes, values, run.firing(setup, scan).diverged)
    for resets, colour, label in ((False, plot.RED, "the Jacobian method"), (True, plot.BLUE, "through the resets")):
        exponents = run.exponents(setup.but(through_resets=resets), scan)
        axes.plot(values, exponents, ".", color=colour, markersize=2.5, label=label)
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
article.figure(figure, "fig02", "States after the transient, and the exponents, for currents up to the fold.")
article.claims("IZ12 IZ44 IZ34")

# %% [markdown]
# As the order falls, the orbits should change shape, and at 0.7 diverge after 1854 steps. Ours gain loops, one for each spike
# of a burst, and stay bounded.

# %%
figure, axes = plot.panels(4, 3, 8, sharex=True, sharey=True)
cases = [(current, order) for current in (panel_current, 10) for order in run.ORDERS]
for k, (each, (current, order)) in enumerate(zip(axes.flat, cases)):
    draw_portrait(each, run.trace(setup, "B1", current, order, 1000))
    plot.title(each, k, f"I = {current:g}, β = {order}")
plot.edge_labels(axes, X, Y)
article.figure(figure, "fig03", "Phase planes of B1 at six orders, over 1000 steps. The two currents are our choice.")
article.claims("IZ16")

# %% [markdown]
# Bursts and pauses should lengthen as the order falls. In each diagram the upper branch is the pause, and dots at a few ms are
# intervals within bursts.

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
    "Intervals between the spikes of B1 against the current, each above a trace. The paper does not name its ordinate."
)
article.figure(figure, "fig04", caption)
article.claims("IZ18 IZ35 IZ38")

# %% [markdown]
# At higher currents the paper has chattering give way to fast spiking at order 0.5, with a positive exponent. Look at the right
# end of (a), where the order is 1 and the firing is periodic.

# %%
orders = grid(0.5, 1, 101)
figure, (exponents, *traces) = plot.panels(1, 3, 3.5, 12)
draw_exponents(exponents, orders, run.along("B1", 12, orders.tolist()))
exponents.set_xlabel("β")
plot.title(exponents, "a", "B1, I = 12")
for panel, each, order in zip("bc", traces, (0.99, 0.5)):
    draw_trace(each, run.trace(setup, "B1", 12, order, 200))
    each.set(xlabel="t (ms)", ylabel=X, ylim=(-85, 35))
    plot.title(each, panel, f"β = {order}")
plot.legend(figure, exponents)
article.figure(figure, "fig05", "The exponents against the order, and the firing at its two ends.")
say(
    f"At I = 10 and order 1 every interval takes {value('IZ32', 'shortest', 0)} ms, and yet the Jacobian method gives "
    f"{value('IZ32', 'the paper', digits=2)} per ms. A positive value from it is no evidence of chaos."
)
article.claims("IZ32 IZ19 IZ37 IZ40")


# %% [markdown]
# ## An order for each variable: Figures 6 and 7
#
# For B2 the paper has chaos at small $\beta_1$, rest at small $\beta_2$, and irregular spikes from $I = -105$. In the first two rows
# ours is the other way round. Where the red exponent is high and the blue one is near zero, the orbit is periodic.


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
    ("I = −100, $β_1$ = 0.9", orders, "$β_2$", -100, [(0.9, order) for order in orders]),
    *((f"β = {pair}", currents, CURRENT, currents, [pair]) for pair in ((1, 0.578), (0.542, 0.578))),
]
caption = "B2 against each order and against the current. The paper's caption also names B1; its text does not."
article.figure(scan_figure(rows, True), "fig06", caption)
article.claims("IZ21 IZ22 IZ36 IZ43")

# %%
currents = grid(-110, 10, 241)
rows = [(f"β = {pair}", currents, CURRENT, currents, [pair]) for pair in ((1, 0.9), (0.9, 0.3), (0.5, 1))]
article.figure(
    scan_figure(rows, False),
    "extra_currents",
    "Three sweeps that the text describes, drawn like Figure 6. Grey: a spike at every step.",
)
article.claims("IZ23")

# %% [markdown]
# These traces should all be irregular, and the last column should have small oscillations and few spikes.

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
caption = "B2 at the current −101. Of the pairs of orders in (i) to (t), the text names only the last two."
article.figure(figure, "fig07", caption)
article.claims("IZ24")

# %% [markdown]
# ## A network with variable order: Figure 8
#
# The order is a function of the step $r$, and each term of the sum keeps the order of its own step. The 1000 neurons are
# coupled all to all by their spikes and driven by noise, as in Izhikevich (2003). With a number $u$ drawn evenly from 0 to 1 for
# each neuron:
#
# | Neurons | (σ, η, ψ, ν) | Weights of their spikes | Deviation of their noise |
# |---|---|---|---|
# | 800 excitatory | (0.02, 0.2, −65 + 15u², 8 − 6u²) | 0 to 0.5 | 5 |
# | 200 inhibitory | (0.02 + 0.08u, 0.25 − 0.05u, −65, 2) | −1 to 0 | 2 |
#
# The paper describes vertical stripes of synchrony, which vanish at the lower orders while some neurons come to fire more than
# others. We measure synchrony by the Fano factor of all spikes in 1 ms bins, which is 1 for independent neurons.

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
    "Rasters, mean rates and the spread of rates for seven orders; the last two have no panels in the paper. Its caption speaks "
    "of bifurcations and exponents, but its text describes rasters, and we follow the text. Neurons from 800 on are inhibitory."
)
article.figure(figure, "fig08", caption)
ours = [networks.population(each) for each in rasters]
stated = parallel(lambda name: networks.network(setup.but(stated_neurons=True), name), run.ORDER_FUNCTIONS)
rows = [
    [name, *each.values(), networks.population(other)["rate (Hz)"]]
    for name, each, other in zip(run.ORDER_FUNCTIONS, ours, stated)
]
say("The last column is the rate with the paper's stated sets in place of Izhikevich's.")
article.table(["Order", *ours[0], "stated sets (Hz)"], rows, digits=2)
article.claims("IZ25 IZ26 IZ27 IZ41")

# %% [markdown]
# In case the caption is right and the text is not, here are the bifurcations of one neuron under the five lettered orders.

# %%
currents = grid(3, 12, 91)
figure, axes = plot.panels(1, 5, 3, 13, sharey=True)
for each, (name, function) in zip(axes, run.ORDER_FUNCTIONS.items()):
    times = [run.spikes(run.trace(setup, "B1", current, function, 1500)) for current in currents]
    plot.diagram(each, currents, [np.diff(x[x > 500]) for x in times], 2)
    each.set(title=f"β(r) = {name}", xlabel=CURRENT, yscale="log")
axes[0].set_ylabel("intervals (ms)")
article.figure(
    figure, "extra_variable_order", "Intervals between the spikes of B1 against the current, under a variable order."
)

# %% [markdown]
# ## Control: Figures 9 and 10
#
# The law (5.1) cancels the nonlinear terms of (5.2), and leaves a linear system whose matrix has the rows $(-0.5, 0)$ and
# $(\sigma\eta, -1 - \sigma)$. The paper simplifies it to another system, (5.3). Figure 9 uses the sets **as printed**, since
# the theorem is stated for them and no reset occurs.

# %%
figure, axes = plot.panels(1, 3, 3.3, 12)
for system, label in (
    (controllers.controlled, "(5.2) with the law (5.1)"),
    (controllers.as_simplified, "(5.3), as printed"),
):
    trace = controllers.stabilised(setup, system)
    for each, (x, y) in zip(axes, ((trace.t, trace.y[0]), (trace.t, trace.y[1]), trace.y)):
        each.plot(x, y, ".-", markersize=2, label=label)
axes[0].set(xlabel="step", ylabel=X, ylim=(-150, 300))
axes[1].set(xlabel="step", ylabel=Y, ylim=(-150, 150))
axes[2].set(xlabel=X, ylabel=Y, xlim=(-150, 300), ylim=(-150, 150))
for k, each in enumerate(axes):
    plot.title(each, k, f"β = {control_order}")
plot.legend(figure, axes[0])
article.figure(figure, "fig09", "The controlled system goes to zero; its printed simplification diverges.")
article.claims("IZ28 IZ29")

# %% [markdown]
# A slave starts 0.01 mV below its master, at $I = 4$. With the errors $e_1$ and $e_2$, its voltage gets the control
#
# $$\mp\left(0.04\,(x_s^2 - x_m^2) + 5e_1 - e_2\right) - 1.2\,e_1$$
#
# The paper prints the plus sign; the minus sign cancels the nonlinearity.

# %%
figure, axes = plot.panels(1, 3, 3.3, 12, sharey=True)
for each, (sign, name) in zip(axes, ((-1, "The corrected law"), (1, "The printed sign"), (0, "No controller"))):
    master, slave = controllers.synchronised(setup, sign)
    for error, label in zip(np.abs(slave.y - master.y[:, : len(slave.t)]), ("$e_1$ (mV)", "$e_2$ (mV/ms)")):
        each.semilogy(slave.t[1:], error[1:], label=label)
    each.set(title=name, xlabel="t (ms)")
axes[0].set_ylabel("size of the error")
plot.legend(figure, axes[0])
article.figure(
    figure,
    "fig10",
    "Synchronisation errors under the corrected law, the printed one, and none. Where both neurons reset at once, the first error is zero.",
)
article.claims("IZ30 IZ31 IZ39")

# %% [markdown]
# ## How sure are these verdicts?
#
# The duration, the transient and the seed decide little here. What decides is the repair: in the second chart, see how
# differently the claims fare under each rule and step.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# The algebra for B1 is right once its misprints are mended, and both control theorems can be repaired. The firing cannot be had from
# what is printed. Three things that we found are not in the paper.
#
# **The bursts come from the reset.** They need a reset whose jump fades in the memory, so that the voltage is pulled back up to
# threshold. That rule has no limit as the step shrinks, and under the rule that has one, the bursts all but vanish. They are a
# property of one discrete scheme, and not of a fractional neuron. At the paper's step the jump rule gives many of its descriptions,
# more than we chose it on, so the authors may well have used something like it. No rule that we tried gives them all:
# three statements on B2 that fail in our reading hold for the printed set with an overwriting reset (IZ21b, IZ22a, IZ23c), so the
# paper's figures may not all come from one program.
#
# **The exponent measures the spikes.** The Jacobian method leaves out the reset, and so is positive on any orbit that fires often
# enough, periodic or not. By that method we get most of the paper's chaos. Through the resets much of it is gone: what
# remains lies at the lower orders, and in narrow ranges of the current.
#
# **The critical orders belong to another system.** They follow from the criterion for differential equations. At a step of 1 the
# difference system loses stability at a lower order than that criterion gives.
#
# ### Corrections for the authors to check

# %%
say(
    f"""
1. The pairs (σ, η) of B1 and B2 are exchanged, and the currents 98, 107 and 105 lack their minus signs.
2. Equations (4.2) to (4.6) subtract $x$ and $y$, which the Jacobian (4.7) and the equilibria do not.
3. How does the reset enter (4.6), (4.9) and (4.11)? And does the exponent account for it?
4. The Hopf point of B2 lies at I = {value("IZ9")}, not −103, and its critical order at I = −101 is {value("IZ8", digits=4)}, not 0.8120.
   The points printed for B2 break $y = 2x$.
5. B1 has no real equilibrium at I = 10, so the critical order 0.8730 belongs to none.
6. Substituting (5.1) into (5.2) does not give (5.3). The law (5.8) should subtract the nonlinear difference.
7. The third order of Figure 8 should be divided by 1000, and 1 + exp(−r) lies outside (0, 1].
"""
)

# %% [markdown]
# ## References
#
# - Y.-M. Chu, S. Rashid, T. Alzahrani, H. Alhulayyil, H. Alsagri and S. ur Rehman (2023). Complex adaptive learning cortical
#   neural network systems for solving time-fractional difference equations with bursting and mixed-mode oscillation
#   behaviours. *Scientific Reports*, doi:10.1038/s41598-023-48873-0.
#
# As cited by Chu et al.:
#
# - J. Čermák, I. Győri and L. Nechvátal (2015). On explicit stability condition for a linear fractional difference system.
#   *Fractional Calculus and Applied Analysis* 18, 651-672.
# - E. M. Izhikevich (2003). Simple model of spiking neurons. *IEEE Transactions on Neural Networks* 14, 1569-1572.
# - G.-C. Wu and D. Baleanu (2015). Jacobian matrix algorithm for Lyapunov exponents of the discrete fractional maps.
#   *Communications in Nonlinear Science and Numerical Simulation* 22, 95-100.

# %%
article.finish()
