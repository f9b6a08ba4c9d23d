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
# A replication of S. K. Sharma, A. Mondal, E. Kaslik, C. Hens and C. G. Antonopoulos, "Diverse electrical responses in
# a network of fractional-order conductance-based excitable Morris-Lecar systems", *Scientific Reports* (2023),
# doi:10.1038/s41598-023-34807-3.
#
# **Result.** The stability analysis holds to the printed digits, apart from one misprinted critical order. Single
# neurons mostly fire as described, but their firing does depend on the start and on the step, which the paper denies.
# The networks behave as described only with a coupling 20 times stronger than printed.
#
# Only the paper's text was available. The figures follow its captions and were not compared with the published images.

# %% tags=["parameters"]
quick = False  # this paper is cheap, so a quick run leaves nothing out
out = "build/morris_lecar"
seed = 0  # of the graph and the network's start
start_u = 0.0  # 2D start, mV
start_v = 0.0
slow_fast_start_u = -0.3  # 3D start; v and w start at 0
slow_fast_dt = 0.01  # the paper states 0.1
printed_coupling = False  # True divides the coupling by C, as printed

# %%
import dataclasses

import numpy as np

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.morris_lecar import experiments as run
from replication.morris_lecar.claims import PAPER

article = Article(PAPER, globals())
setup = article.setup

# %% [markdown]
# ## The model
#
# The voltage $u$ (mV) and the potassium gate $v$ follow Caputo derivatives of order $\alpha$, with time in ms:
#
# $$C\,D^\alpha u = I - g_{Ca}\,m_\infty(u)\,(u - V_{Ca}) - g_K\,v\,(u - V_K) - g_L\,(u - V_L)$$
#
# $$D^\alpha v = \phi\,\cosh\frac{u - V_3}{2V_4}\,(v_\infty(u) - v)$$
#
# $$m_\infty = \frac{1}{2}\left(1 + \tanh\frac{u - V_1}{V_2}\right), \quad v_\infty = \frac{1}{2}\left(1 + \tanh\frac{u - V_3}{V_4}\right)$$
#
# The slow-fast (3D) model has no units, and adds $D^\alpha w = \mu\,(V_0 + u)$, with $I = 0.08 - 0.03\,w$ and
# $V_3 = 0.08 - w$. An equilibrium is stable for $\alpha$ below $\alpha^* = \frac{2}{\pi}\min|\operatorname{arg}\,\lambda|$, taken over
# the eigenvalues of its Jacobian. We use the paper's explicit L1 scheme, with the whole memory.

# %%
for kind, models in (("2D", run.PLANAR), ("3D", run.SLOW_FAST)):
    rows = [[f"{kind} Set {name}", *dataclasses.astuple(model)] for name, model in models.items()]
    article.table(["", *dataclasses.asdict(models["I"])], rows, digits=4)

# %% [markdown]
# ## Departures from the paper

# %%
article.departures()


# %% [markdown]
# ## Figure 1: equilibria against the current


# %%
def draw_branch(axes, order, colour, label, width=1.8):
    curve = run.branch(order)
    plot.branch(axes, curve, label, colour=colour, width=width)
    axes.plot([each.value for each in curve.hopfs], [each.y[0] for each in curve.hopfs], "o", color=colour)
    axes.set(xlabel="I (µA/cm²)", ylabel="u (mV)")


figure, (left, right) = plot.panels(1, 2, 3.8)
draw_branch(left, 1, plot.BLUE, "equilibria (solid where stable)")
current, low, high = run.unstable_cycles(setup)
left.plot(current, low, ".", current, high, ".", color=plot.RED, markersize=2)
left.lines[-1].set_label("extremes of the unstable cycle")
fold, hopf = run.branch(1).folds[0], run.branch(1).hopfs[-1]
left.plot(fold.value, fold.y[0], "s", color=plot.BLUE)
for name, point in (("saddle-node", fold), ("Hopf", hopf)):
    place = {"xytext": (8, -3) if point is fold else (-62, 7), "textcoords": "offset points"}
    left.annotate(f"{name}, {point.value:.2f}", (point.value, point.y[0]), **place)
plot.title(left, "a", "α = 1")
left.legend(loc="lower right")
for k, (order, colour) in enumerate(((0.75, plot.GREEN), (0.85, plot.BLUE), (1, "black"))):
    draw_branch(right, order, colour, f"stable at α = {order}", width=5 - 2 * k)
plot.title(right, "b", "Hopf points (dots) move with the order")
right.legend(loc="lower right")
article.figure(figure, "fig01", "Equilibria of the 2D model (Sets I and II) against the applied current.")
article.claims("ML1 ML2 ML9 ML10 ML11")

# %% [markdown]
# ## Figure 2: phase planes of Set II

# %%
neuron, u = run.PLANAR["II"], np.linspace(-60, 40, 400)
closed, opened = neuron(0, [u, 0 * u]), neuron(0, [u, 1 + 0 * u])
nullclines = closed / (closed - opened)  # both equations are linear in v
figure, axes = plot.panels(1, 5, 2.9, sharex=True, sharey=True)
for k, (each, order) in enumerate(zip(axes, (1, 0.85, 0.83, 0.8, 0.78))):
    each.plot(*run.planar(setup, "II", order).y, linewidth=0.4, label="orbit")
    each.plot(u, nullclines[0], "--", label="u-nullcline")
    each.plot(u, nullclines[1], "--", label="v-nullcline")
    each.plot(*fn.equilibria(neuron)[0].y, "k.", label="equilibrium")
    each.set(xlabel="u (mV)", ylim=(-0.04, 0.5))
    plot.title(each, k, f"α = {order}")
axes[0].set_ylabel("v")
plot.legend(figure, axes[0])
article.figure(figure, "fig02", "Orbits and nullclines of 2D Set II as the order falls past its critical value.")
article.claims("ML3 ML4")

# %% [markdown]
# ## Figure 3: firing of the 2D model
#
# A spike is a rise of $u$ through 20 mV, a cycle runs from one spike to the next, and a peak counts if it stands
# 0.5 mV above its surroundings.

# %%
figure, axes = plot.panels(3, 5, 6, 13, sharey="row")
cases = [(name, order) for name, orders in run.PLANAR_ORDERS.items() for order in orders]
for k, (each, (name, order)) in enumerate(zip(axes.flat, cases)):
    trace = run.planar(setup, name, order)
    each.plot(trace.t / 1000, trace.y[0], linewidth=0.5)
    plot.title(each, k, f"Set {name}, α = {order}")
plot.edge_labels(axes, "t (s)", "u (mV)")
article.figure(figure, "fig03", "Voltage of the 2D model in its three parameter sets, at falling orders.")
article.claims("ML5 ML6 ML12 ML13 ML14")


# %% [markdown]
# ## Figure 4: firing of the slow-fast model


# %%
def slow_fast_figure(dt):
    figure, axes = plot.panels(3, 4, 6, 13)
    cases = [(name, order, end) for name, ends in run.SLOW_FAST_ORDERS.items() for order, end in ends.items()]
    for k, (each, (name, order, end)) in enumerate(zip(axes.flat, cases)):
        trace = run.slow_fast(setup, name, order, None, dt)
        each.plot(trace.t, trace.y[0], linewidth=0.4)
        each.set(xlim=(0, end), ylim=(-0.45, 0.4))
        each.locator_params("x", nbins=4)
        if trace.t[-1] < end:
            each.axvspan(trace.t[-1], end, color=plot.DIVERGED)
            each.text((trace.t[-1] + end) / 2, 0, "diverged", ha="center")
        plot.title(each, k, f"Set {name}, α = {order}")
    plot.edge_labels(axes, "t (no unit)", "u (no unit)")
    return figure


article.figure(
    slow_fast_figure(None), "fig04", f"Voltage of the 3D model at falling orders, with the step {slow_fast_dt}."
)
article.claims("ML7 ML8 ML15 ML16a")

# %% [markdown]
# ## The step and the start
#
# The appendix says that neither matters. First, Figure 4 again at the paper's step.

# %%
article.figure(slow_fast_figure(0.1), "extra_step", "Figure 4 at the paper's step of 0.1.")
article.claims("ML18")

# %%
figure, axes = plot.panels(3, 3, 6, sharey="row")
for row, order in zip(axes, (0.85, 0.8)):
    for each, start in zip(row, run.STARTS):
        trace = run.planar(setup, "I", order, start)
        each.plot(trace.t / 1000, trace.y[0], linewidth=0.5)
        each.set(title=f"2D Set I, α = {order}, from {start}", xlabel="t (s)")
    row[0].set_ylabel("u (mV)")
for each, (order, start) in zip(axes[2], ((1, -0.1), (0.98, -0.1), (0.98, -0.3))):
    trace = run.slow_fast(setup, "III", order, start)
    each.plot(trace.t[-6000:], trace.y[0, -6000:], linewidth=0.5)
    each.set(title=f"3D Set III, α = {order}, from ({start}, 0, 0)", xlabel="t (no unit)")
axes[2, 0].set_ylabel("u (no unit)")
article.figure(figure, "extra_start", "The same neurons from other starts.")
article.claims("ML16b ML17")


# %% [markdown]
# ## Figure 5: networks of two populations
#
# A hundred neurons lie on a random graph of mean degree 7. Nodes 1 to 60 have the order $\alpha$ and fire when alone;
# the rest have the order $\beta$ and rest. Each gets $g_e$ times the mean of $u_j - u_i$ over its neighbours.
# Synchrony is measured by $\chi$: the standard deviation of the mean trace over the root mean variance of the traces.


# %%
def draw_pair(axes, solution, nodes, panel, name, strength):
    for node, label in zip(nodes, ("a node of order α", "a node of order β")):
        axes.plot(solution.t / 1000, solution.y[0, node], linewidth=0.6, label=label)
    plot.title(axes, panel, f"Set {name}, $g_e$ = {strength}")


def network_figure(setup):
    figure, axes = plot.panels(6, 4, 11, 13, sharex=True, sharey="row")
    for row, (name, strengths) in enumerate(run.COUPLINGS.items()):
        for column, strength in enumerate(strengths):
            solution, panel = run.network(setup, name, strength), 8 * row + column
            draw_pair(axes.flat[panel], solution, (0, 60), panel, name, strength)
            image = plot.field(axes.flat[panel + 4], solution.t / 1000, range(1, 101), solution.y[0], vmin=-50, vmax=35)
            plot.title(axes.flat[panel + 4], panel + 4)
        figure.colorbar(image, ax=axes[2 * row + 1], label="u (mV)", pad=0.01)
    plot.edge_labels(axes, "t (s)", ["u (mV)", "node"] * 3)
    plot.legend(figure, axes[0, 0])
    return figure


article.figure(network_figure(setup), "fig05", "Two nodes' voltages, and those of all nodes, as the coupling grows.")
article.claims("ML19 ML20 ML21")

# %%
literal = dataclasses.replace(setup, printed_coupling=True)
caption = (
    "Figure 5 with the coupling as printed: the β nodes stay at rest in (b) and (j, k), where the text has bursts."
)
article.figure(network_figure(literal), "extra_printed_coupling", caption)

# %% [markdown]
# ## Figure 6: the reduced model
#
# One node stands for each population, with the couplings $0.4\,g_e\,(u_\beta - u_\alpha)$ and
# $0.6\,g_e\,(u_\alpha - u_\beta)$.

# %%
figure, axes = plot.panels(3, 4, 6, 13, sharex=True, sharey="row")
cases = [(name, strength) for name, strengths in run.COUPLINGS.items() for strength in strengths]
for k, (each, case) in enumerate(zip(axes.flat, cases)):
    draw_pair(each, run.reduced(setup, *case), (0, 1), k, *case)
plot.edge_labels(axes, "t (s)", "u (mV)")
plot.legend(figure, axes[0, 0])
article.figure(figure, "fig06", "The two-node model for the twelve cases of Figure 5.")
article.claims("ML22")

# %%
article.finish()
