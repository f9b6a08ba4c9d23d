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
# A replication of Y.-M. Chu, S. Rashid, T. Alzahrani, H. Alhulayyil, H. Alsagri and S. ur Rehman, "Complex adaptive
# learning cortical neural network systems for solving time-fractional difference equations with bursting and mixed-mode
# oscillation behaviours", *Scientific Reports* (2023), doi:10.1038/s41598-023-48873-0.
#
# **Result.** As printed, the schemes diverge, or fire at every step or every few. With a smaller step and a reset that enters
# the memory, both our own choices, spiking turns into bursting and then fast spiking as described; such agreement is
# only *fitted*. The equilibria of set B1 hold once its misprints are mended, those of B2 do not, and most of the claimed
# chaos is absent. Both control theorems can be repaired.
#
# Only the paper's text was available. The figures follow its captions and were not compared with the published images.

# %% tags=["parameters"]
quick = False  # True coarsens the sweeps, and runs each network with one seed
out = "build/izhikevich"
seed = 0  # of the networks and the random linear systems
h = 0.1  # ms; the paper's schemes have 1
network_h = 0.5  # ms
control_order = 0.9  # of Figures 9 and 10; the paper gives none

# %%
import dataclasses

import numpy as np

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.compute import parallel
from replication.izhikevich import claims
from replication.izhikevich import experiments as run

article = Article(claims.PAPER, globals())
setup = article.setup
X, Y, CURRENT, EXPONENT = "x (mV)", "y (mV/ms)", "I (mV/ms)", "largest exponent (1/ms)"


def grid(first, last, count):
    return np.linspace(first, last, count // 8 if quick else count)


# %% [markdown]
# ## The model
#
# The voltage $x$ and the recovery variable $y$ have the slopes
#
# $$f = 0.04x^2 + 5x + 140 - y + I, \quad g = \sigma\,(\eta x - y)$$
#
# and follow Caputo differences of the orders $\beta_1$ and $\beta_2$, with the step $h$:
#
# $$x_{n+1} = x_0 + \sum_{j=0}^{n} \frac{\Gamma(n - j + \beta_1)}{\Gamma(\beta_1)\,\Gamma(n - j + 1)}\,h^{\beta_1} f(x_j, y_j)$$
#
# and likewise for $y$. When $x$ reaches 30 mV, it is set to $\psi$ and $y$ rises by $\nu$. We compare two readings:
#
# | | Step | Reset | Slopes in (4.2) to (4.6) | (σ, η, ψ, ν) of B1 | of B2 |
# |---|---|---|---|---|---|
# | **Literal** | 1 | none, or overwrites the state | f − x, g − y | (0.2, 2, −55, 4) | (0.02, 0.2, −56, −16) |
# | **Ours** | 0.1 ms | its jump joins the newest term of the sum | f, g | (0.02, 0.2, −55, 4) | (0.2, 2, −56, −16) |
#
# The numbered figures use **our reading**, except Figure 9. Spikes are drawn up to 30 mV.
#
# ## Departures from the paper

# %%
article.departures()


# %% [markdown]
# ## What the printed schemes give
#
# These are the cases of Figures 1 and 3, and one of Figure 7, in the **literal reading** and in ours.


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
figure, axes = plot.panels(3, 4, 6.5, 13)
for (bare, overwritten, ours), (name, current, order) in zip(axes.T, cases):
    case, leak = (setup, f"printed {name}", current, order), int(name == "B1")
    trace = run.literal(*case, None, leak)
    bare.semilogy(trace.t, np.abs(trace.y[0]), "o-", color=plot.RED)
    bare.axvspan(trace.t[-1] + 0.5, 10, color=plot.DIVERGED)
    bare.set(title=f"{name}, I = {current}, β = {order}\nLiteral, no reset: diverges", xlabel="step")
    trace = run.literal(*case, "overwrite", leak)
    t, y = spiked(trace)
    overwritten.plot(t[t <= 60], y[0, t <= 60], color=plot.RED, linewidth=0.5)
    overwritten.set(title=f"Literal: fires on {len(trace.spikes) / trace.t[-1]:.0%} of steps", xlabel="step")
    draw_trace(ours, run.trace(setup, name, current, order, 600))
    ours.set_title("Our reading")
plot.edge_labels(axes, "t (ms)", ["|x| (mV)", X, X])
article.figure(
    figure,
    "extra_literal",
    "The printed schemes (red), with no reset and with an overwriting one, and our reading (blue).",
)
article.claims("IZ14 IZ15 IZ17")

# %% [markdown]
# ## The step is a parameter of the model
#
# At order 1 the firing converges as $h$ shrinks. Below order 1 it does not: the memory pulls the voltage back up after
# each reset, and a finer step lets more spikes into a burst. So our $h$ is a modelling choice, not a numerical one.

# %%
steps = [1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002]
figure, (counts, *traces) = plot.panels(1, 3, 3.3, 12)
for order in (1, 0.95, 0.9, 0.8):
    spikes = [len(run.trace(dataclasses.replace(setup, h=step), "B1", 10, order, 500).spikes) for step in steps]
    counts.loglog(steps, spikes, "o-", markersize=3, label=f"β = {order}")
counts.set(xlabel="h (ms)", ylabel="spikes in 500 ms", title="B1, I = 10", xmargin=0.04)
counts.legend()
for each, step in zip(traces, (0.5, 0.02)):
    draw_trace(each, run.trace(dataclasses.replace(setup, h=step), "B1", 10, 0.9, 500))
    each.set(title=f"β = 0.9, h = {step} ms", xlabel="t (ms)", ylabel=X)
article.figure(figure, "extra_step", "With resets, the firing below order 1 does not converge as the step shrinks.")

# %% [markdown]
# ## Equilibria, eigenvalues and critical orders
#
# Every such number in the paper stands here as printed, above ours. The paper's critical orders use only
# $|\operatorname{arg}\,\lambda| > \beta\pi/2$, the criterion of continuous time. A difference system also bounds $|\lambda|$, so the last
# columns give the highest order at which it is really stable.

# %%
printed = [  # set, our current and root; then the paper's current, point, eigenvalues and critical order
    ("B1", 3, 0, "3", "−65, −13", "−0.1740, −0.0460", ""),
    ("B1", 3, 1, "3", "55, 11", "0.5935, 0.0135", ""),
    ("B1", 4, 0, "4", "−60, −12", "0.18, 0", ""),
    ("B1", 10, 1, "10", "−60.0 ± 12.2474489i, −12.0 ± 2.4495i", "0.19910 + 0.9837i, −0.0191 − 0.0039i", "0.8730"),
    ("B2", -99, 1, "98", "−17.89999, −36.0001", "3.4657, −0.0908", ""),
    ("B2", -99, 0, "98", "−57.00467, −115.0001", "0.11990 ± 0.54689i", "0.8656"),
    ("B2", -101, 0, "−101", "", "", "0.8120"),
    ("B2", -104, 0, "−103 (Hopf)", "", "purely imaginary", ""),
    ("B2", -105, 0, "105", "−63, −124", "±0.6731i", ""),
    ("B2", -107, 0, "107", "62.64358, 124.78821", "−0.02321 ± 0.61269i", ""),
]
rows = []
for name, current, root, *theirs in printed:
    point, jacobian = run.equilibria(name, current)[root]
    point, jacobian = (np.real_if_close(each.round(5 if current == 4 else 12)) for each in (point, jacobian))
    highest = [claims.highest_stable_order(jacobian, step) if np.isrealobj(point) else np.nan for step in (1, h)]
    ours = [point, claims.spectrum(jacobian).round(7) + 0, fn.critical_order(jacobian)]
    rows += [
        [f"{name}, printed", *theirs, "", ""],
        ["ours", current, *ours, *(None if np.isnan(x) else x for x in highest)],
    ]
article.table(["", "I", "x, y", "Eigenvalues", "Critical order", "Stable up to, h = 1", f"h = {h}"], rows)

figure, (*diagrams, region) = plot.panels(1, 3, 3.7, 12)
marks = {"B1": ([3, 3, 4], [-65, -55, -60]), "B2": ([-99, -99, -105, -107], [-17.89999, -57.00467, -63, -62.64358])}
for each, (name, limits) in zip(diagrams, (("B1", (2, 5)), ("B2", (-110, -80)))):
    curve = fn.branch(run.neuron(name, limits[0]), "current", limits, run.equilibria(name, limits[0])[0][0])
    plot.branch(each, curve, "stable", "unstable at order 1")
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
article.claims("IZ1 IZ2 IZ3 IZ4 IZ5 IZ6 IZ7 IZ8 IZ9 IZ10 IZ11 IZ13")

# %% [markdown]
# ## Figures 1 to 5: one order for both variables

# %%
cases = {
    "tonic: I = 10, (ψ, ν) = (−65, 8)": ("regular spiking", 10),
    "bursting: I = 4": ("B1", 4),
    "chattering: I = 10": ("B1", 10),
}
figure, axes = plot.panels(2, 3, 5)
for k, ((top, bottom), (name, case)) in enumerate(zip(axes.T, cases.items())):
    draw_trace(top, run.trace(setup, *case, 0.9, 300))
    draw_portrait(bottom, run.trace(setup, *case, 0.9, 300))
    plot.title(top, k, name)
    top.set_xlabel("t (ms)")
plot.edge_labels(axes, X, [X, Y])
article.figure(
    figure, "fig01", "Three patterns of B1 at order 0.9, with currents of our choosing. Panel (a) has another reset."
)
article.claims("IZ20")


# %% [markdown]
# Our exponent follows two nearby orbits through their resets, which it times within the step. Regular firing then
# gives about zero, and we call an exponent chaotic above 0.02 per ms, which clears that scatter (dotted lines).


# %%
def draw_exponent(axes, values, found):
    plot.shade(axes, values, found.diverged)
    axes.plot(values, found["exponent"], ".", markersize=2.5, label="with resets")
    axes.axhline(claims.CHAOS, color=plot.GREY, linestyle=":")
    axes.set_ylabel(EXPONENT)


currents = grid(3, 4, 201)
found = run.scan(setup, "B1", currents, (0.9, 0.9))
figure, axes = plot.panels(1, 3, 3.2, 12, sharex=True)
for variable, label in enumerate((X, Y)):
    plot.diagram(axes[variable], currents, [None if y is None else y[variable] for y in found["states"]], 1.3)
    axes[variable].set_ylabel(label)
draw_exponent(axes[2], currents, found)
for k, each in enumerate(axes):
    plot.title(each, k, "B1, β = 0.9")
    each.set_xlabel(CURRENT)
article.figure(figure, "fig02", "States after the transient, and the exponent, for currents up to the fold.")
article.claims("IZ12")

# %%
figure, axes = plot.panels(4, 3, 8, sharex=True)
for k, (each, (current, order)) in enumerate(zip(axes.flat, [(i, order) for i in (4, 10) for order in run.ORDERS])):
    draw_portrait(each, run.trace(setup, "B1", current, order, 600))
    plot.title(each, k, f"I = {current}, β = {order}")
plot.edge_labels(axes, X, Y)
article.figure(figure, "fig03", "Phase planes of B1 over 600 ms. The two currents are our choice.")
article.claims("IZ16")

# %%
currents = grid(3, 5, 401)
figure, axes = plot.panels(4, 3, 8, sharey="row")
for k, (diagram, below, order) in enumerate(zip(axes[::2].flat, axes[1::2].flat, run.ORDERS)):
    plot.diagram(diagram, currents, run.scan(setup, "B1", currents, (order, order), False)["intervals"], 1.5)
    diagram.set(yscale="log", xlabel=CURRENT)
    plot.title(diagram, k, f"β = {order}")
    draw_trace(below, run.trace(setup, "B1", 4, order))
plot.edge_labels(axes, "t (ms)", ["intervals (ms)", f"{X} at I = 4"] * 2)
for each in axes[1]:
    each.set_xlabel("t (ms)")
article.figure(figure, "fig04", "Intervals between the spikes of B1 against the current, each above a trace.")
article.claims("IZ18")

# %%
orders = grid(0.5, 1, 101)
figure, (exponents, *traces) = plot.panels(1, 3, 3.3, 12)
draw_exponent(exponents, orders, run.scan(setup, "B1", 12, np.column_stack([orders, orders])))
ignoring = [run.jacobian_exponent(setup, "B1", 12, order) for order in orders]
exponents.plot(orders, ignoring, ".", markersize=2.5, label="Jacobian method, ignoring resets")
exponents.set_xlabel("β")
exponents.legend(markerscale=3)
plot.title(exponents, "a", "B1, I = 12")
for panel, each, order, end in zip("bc", traces, (0.99, 0.5), (300, 50)):
    draw_trace(each, run.trace(setup, "B1", 12, order, end))
    each.set(xlabel="t (ms)", ylabel=X)
    plot.title(each, panel, f"β = {order}")
article.figure(figure, "fig05", "The exponent against the order, and the change to fast spiking.")
article.say(
    f"The paper's Jacobian method gives {ignoring[-1]:.2f} per ms even at order 1, where the firing is periodic."
)
article.claims("IZ19")


# %% [markdown]
# ## Figures 6 and 7: an order for each variable


# %%
def scan_figure(rows, lettered):
    """Each row is a heading, the swept values and their label, the currents and the orders."""
    figure, axes = plot.panels(len(rows), 3, 2.3 * len(rows), 12, sharex="row")
    for k, (row, (heading, values, label, currents, orders)) in enumerate(zip(axes, rows)):
        found = run.scan(setup, "B2", currents, orders)
        plot.diagram(row[0], values, found["intervals"], 1.5)
        row[1].plot(values, found["rate"], ".", markersize=2.5)
        draw_exponent(row[2], values, found)
        row[0].set(yscale="log", ylim=(0.7 * h, 300), ylabel="intervals (ms)")
        row[1].set(yscale="symlog", ylim=(-0.5, 2000 / h), ylabel="rate (Hz)")
        for column, each in enumerate(row):
            plot.shade(each, values, found["rate"] > 990 / h, "0.9")
            each.set(xlabel=label, title=heading)
            if lettered:
                plot.title(each, 3 * k + column, heading)
    return figure


orders, currents = grid(0.05, 1, 191), grid(-110, -80, 201)
rows = [
    ("I = −100, $β_2$ = 0.7", orders, "$β_1$", -100, [(order, 0.7) for order in orders]),
    ("I = −100, $β_1$ = 0.9", orders, "$β_2$", -100, [(0.9, order) for order in orders]),
    *((f"β = {pair}", currents, CURRENT, currents, pair) for pair in ((1, 0.578), (0.542, 0.578))),
]
caption = "B2 against each order and against the current. Grey: a spike at every step. Pink: diverged."
article.figure(scan_figure(rows, True), "fig06", caption)
article.claims("IZ21 IZ22")

# %%
currents = grid(-110, 10, 241)
rows = [(f"β = {pair}", currents, CURRENT, currents, pair) for pair in ((1, 0.9), (0.9, 0.3), (0.5, 1))]
article.figure(scan_figure(rows, False), "extra_currents", "Three sweeps that the text describes, drawn like Figure 6.")
article.claims("IZ23")

# %%
figure, axes = plot.panels(5, 4, 9.5, 13)
for k, (each, order) in enumerate(zip(axes.flat, run.RECOVERY_ORDERS)):
    draw_trace(each, run.trace(setup, "B2", -101, (1, order), 500))
    each.set_xlabel("t (ms)")
    plot.title(each, k, f"β = (1, {order})")
for k, (column, pair) in enumerate(zip(axes[2:].T, ((1, 1), (0.89, 0.89), (0.83, 0.95), (0.8, 0.8)))):
    trace = run.trace(setup, "B2", -101, pair, 500)
    for variable in (0, 1):
        draw_trace(column[variable], trace, variable)
        column[variable].set_xlabel("t (ms)")
    draw_portrait(column[2], trace)
    for row, each in enumerate(column):
        plot.title(each, 8 + 4 * row + k, f"β = {pair}")
plot.edge_labels(axes, X, [X, X, X, Y, Y])
article.figure(
    figure, "fig07", "B2 at the current −101. The text names only the last two pairs of orders in (i) to (t)."
)
article.claims("IZ24")

# %% [markdown]
# ## Figure 8: a network with variable order
#
# The order is a function of the step $r$, and each term of the sum keeps the order of its own step. The 1000 neurons are
# coupled all to all by their spikes and driven by noise, as in Izhikevich (2003). We measure synchrony by the Fano
# factor of all spikes in 1 ms bins, which is 1 for independent neurons.

# %%
figure, axes = plot.panels(7, 3, 13, 12, sharex="col", width_ratios=(2, 1.4, 1))
rasters = parallel(lambda name: run.network(setup, name, 0), run.ORDER_FUNCTIONS)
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
for each, label in zip(axes[-1], ("t (ms)", "t (ms)", "a neuron's rate (Hz; 40 or more last)")):
    each.set_xlabel(label)
caption = "Rasters, mean rates and the spread of rates for seven orders; the last two have no panels in the paper. Neurons from 800 on are inhibitory."
article.figure(figure, "fig08", caption)
if not quick:
    measures = list(claims.population(rasters[0]))
    rows = [[name, *(claims.spread(setup, name, each) for each in measures)] for name in run.ORDER_FUNCTIONS]
    article.table(["Least and greatest of five seeds", *measures], rows, digits=3)
article.claims("IZ25 IZ26 IZ27")

# %% [markdown]
# ## Figures 9 and 10: control
#
# The law (5.1) cancels the nonlinear terms of (5.2), and leaves a linear system whose matrix has the rows $(-0.5, 0)$ and
# $(\sigma\eta, -1 - \sigma)$. The paper simplifies it to another system, (5.3). Figure 9 uses the **literal reading**, since
# the theorem is stated for it and no reset occurs.

# %%
figure, axes = plot.panels(1, 3, 3.3, 12)
for system, label in ((run.controlled, "(5.2) with the law (5.1)"), (run.as_simplified, "(5.3), as printed")):
    trace = run.stabilised(setup, system)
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
figure, axes = plot.panels(1, 2, 3.3, sharey=True)
for each, (sign, name) in zip(axes, ((-1, "The corrected law"), (1, "The printed sign"))):
    master, slave = run.synchronised(setup, sign)
    for error, label in zip(np.abs(slave.y - master.y[:, : len(slave.t)]), ("$e_1$ (mV)", "$e_2$ (mV/ms)")):
        each.semilogy(slave.t[1:], error[1:], label=label)
    each.set(title=name, xlabel="t (ms)")
axes[0].set_ylabel("size of the error")
plot.legend(figure, axes[0])
article.figure(figure, "fig10", "Synchronisation errors under the corrected and the printed law.")
article.claims("IZ30 IZ31")

# %%
article.finish()
