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
# A replication of L. Eftekhari, S. Hosseinpour, M. Khalighi and S. Jiménez, "Bifurcation analysis of a fractional-order
# Pinsky-Rinzel model", an undated preprint.
#
# **Result.** The firing is as described, and the chaos at $\alpha = 0.95$ is real. The two printed equilibria are not
# equilibria, and one of the three stability intervals is wrong at both ends. Much of what looks chaotic in the
# bifurcation diagrams has no positive Lyapunov exponent.
#
# Only the paper's text was available. The figures follow its captions and were not compared with the published images.

# %% tags=["parameters"]
quick = False  # True shortens the long runs and coarsens the diagrams
out = "build/pinsky_rinzel"
seed = 0  # nothing here is random
dt = 0.01  # ms; the paper gives no step
start_vs = -4.6  # the soma's start, mV

# %%
import numpy as np
from matplotlib.patches import Rectangle

from replication import plotting as plot
from replication.article import Article
from replication.compute import parallel
from replication.pinsky_rinzel import claims
from replication.pinsky_rinzel import experiments as run
from replication.pinsky_rinzel.experiments import CHAOTIC, REGULAR, Cell

article = Article(claims.PAPER, globals())
setup = article.setup
LABELS = ["$V_s$ (mV)", "$V_d$ (mV)", "h", "n", "s", "c", "q", "Ca (no unit)"]
CURRENTS = {"soma_current": "$I_S$ (µA/cm²)", "dendrite_current": "$I_D$ (µA/cm²)"}

# %% [markdown]
# ## The model
#
# A soma and a dendrite have the voltages $V_s$ and $V_d$, in mV above −60, with time in ms. All eight variables follow
# Caputo derivatives of one order $\alpha$, and $C_m = 30^\alpha/10$:
#
# $$C_m D^\alpha V_s = -I_{Leak} - I_{Na} - I_{KDR} + \frac{g_c (V_d - V_s) + I_S}{p}$$
#
# $$C_m D^\alpha V_d = -I_{Leak} - I_{Ca} - I_{KCa} - I_{KAHP} + \frac{g_c (V_s - V_d) + I_D}{1 - p}$$
#
# $$D^\alpha w = \frac{w_\infty - w}{\tau_w}, \quad D^\alpha Ca = -0.13\,I_{Ca} - 0.075\,Ca$$
#
# Here $w$ is each of the gates $h$ (sodium), $n$ (delayed rectifier), $s$ (calcium), $c$ (calcium-activated potassium)
# and $q$ (after-hyperpolarisation). $I_S$ and $I_D$ are the applied currents, $g_c = 2.1$ mS/cm² couples the compartments,
# and $p = 0.5$ is the soma's share of the area. The rate functions are those of `fracneuro.models.PinskyRinzel`.
# $I_D = 0$ unless stated. A spike is a rise of $V_s$ through 35 mV, and spikes under 15 ms apart form a burst.
#
# ## Departures from the paper

# %%
article.departures()


# %% [markdown]
# ## Figures 1 and 2: the classical cell


# %%
def schematic(axes):
    def arrow(x, start, end, text):
        axes.annotate(text, (x, end), (x, start), ha="center", va="center", arrowprops={"arrowstyle": "->"})

    compartments = (
        (0, "soma\n$V_s$, area p", "$I_S$", ["Leak", "Na", "KDR"], plot.BLUE),
        (6, "dendrite\n$V_d$, Ca, area 1 − p", "$I_D$", ["Leak", "Ca", "KCa", "KAHP"], plot.RED),
    )
    for x, name, applied, channels, colour in compartments:
        axes.add_patch(Rectangle((x, 0), 4, 1, facecolor=(colour, 0.15), edgecolor=colour))
        axes.text(x + 2, 0.5, name, ha="center", va="center")
        arrow(x + 2, 1.7, 1, applied)
        for place, channel in zip(np.linspace(x + 0.5, x + 3.5, len(channels)), channels):
            arrow(place, -0.7, 0, f"$I_{{{channel}}}$")
    axes.annotate("", (4, 0.5), (6, 0.5), arrowprops={"arrowstyle": "<->"})
    axes.text(5, 0.6, "$g_c$", ha="center")
    axes.set(xlim=(-2, 12), ylim=(-1, 2))
    axes.set_axis_off()


def draw(axes, trace, variable, end, start=0, **style):
    shown = (trace.t >= start) & (trace.t <= end)
    axes.plot(trace.t[shown], trace.y[variable, shown], **{"linewidth": 0.6} | style)


figure, axes = plot.panels(3, 2, 6.5)
top = figure.add_subplot(axes[0, 0].get_gridspec()[0, :])
for each in axes[0]:
    each.remove()
schematic(top)
plot.title(top, "a", "The two compartments and their currents")
for column, current in zip(axes[1:].T, (2.5, 0.75)):
    for smooth, name in ((True, "smooth"), (False, "non-smooth")):
        for variable, each in enumerate(column):
            draw(each, run.trace(setup, Cell(1, current), 4000, smooth), variable, 500, label=name)
    plot.title(column[0], "b", f"α = 1, $I_S$ = {current}")
plot.edge_labels(axes[1:], "t (ms)", LABELS[:2])
axes[1, 1].legend(loc="upper center", ncols=2)
article.figure(figure, "fig01", "The cell, in a drawing of our own, and its smooth and non-smooth forms.")
article.claims("PR8")

# %%
figure, axes = plot.panels(2, 2, 4.5, sharey=True)
for k, (column, current) in enumerate(zip(axes.T, (2.5, 0.75))):
    for each, end in zip(column, (500, 2000)):
        for variable, name in enumerate(("$V_s$", "$V_d$")):
            draw(each, run.trace(setup, Cell(1, current), 4000, True), variable, end, label=name)
    plot.title(column[0], k, f"α = 1, $I_S$ = {current}")
plot.edge_labels(axes, "t (ms)", "V (mV)")
plot.legend(figure, axes[0, 0])
article.figure(figure, "fig02", "The classical cell in the paper's window of 500 ms and, below, for longer.")
article.claims("PR9")


# %% [markdown]
# ## Figures 3 to 6: transients and attractors at order 0.95


# %%
def variables_figure(trace, variables, end, heading):
    figure, axes = plot.panels(len(variables) // 2, 2, 0.75 * len(variables) + 0.5, sharex=True)
    for each, variable in zip(axes.flat, variables):
        draw(each, trace, variable, end, linewidth=0.4)
        each.set_ylabel(LABELS[variable])
    for each in axes[-1]:
        each.set_xlabel("t (ms)")
    figure.suptitle(heading)
    return figure


chaotic, regular = parallel(lambda cell: run.trace(setup, cell, 10_000), (CHAOTIC, REGULAR))
figure = variables_figure(chaotic, range(8), 4000, "α = 0.95, $I_S$ = 2.5")
article.figure(figure, "fig03", "All eight variables of the fractional cell at the higher current.")
article.claims("PR11 PR12")

# %%
figure = variables_figure(regular, range(8), 4000, "α = 0.95, $I_S$ = 0.75")
article.figure(figure, "fig04", "All eight variables of the fractional cell at the lower current.")
article.claims("PR13 PR14")


# %%
def portrait(axes, trace, start, end, heading=""):
    axes.plot(*trace.y[:2, (trace.t >= start) & (trace.t <= end)], linewidth=0.25, rasterized=True)
    axes.set(title=f"{heading}{start} to {end} ms", xlabel=LABELS[0], ylabel=LABELS[1])


figure, axes = plot.panels(1, 4, 3.2, sharex=True, sharey=True)
for each, window in zip(axes, ((0, 1000), (1000, 2000), (2000, 3000), (0, 10_000))):
    portrait(each, chaotic, *window)
    each.label_outer()
article.figure(figure, "fig05", "Dendritic against somatic voltage at order 0.95 and the current 2.5, in four windows.")
article.claims("PR15")

# %%
figure, (left, right) = plot.panels(1, 2, 4.2, sharex=True)
portrait(left, chaotic, 500, 10_000, "$I_S$ = 2.5, ")
portrait(right, regular, 500, 10_000, "$I_S$ = 0.75, ")
article.figure(figure, "fig06", "The attractors at order 0.95.")

# %% [markdown]
# A tangled orbit does not prove chaos, so we measure the largest Lyapunov exponent, with the whole memory rescaled. It
# needs a fine step: coarse ones give a positive exponent for the regular orbit too.

# %%
steps = [0.1, 0.05, 0.025, 0.01, *([] if quick else [0.005, 0.0025])]
exponents = np.transpose(parallel(lambda step: run.exponents(setup, step), steps[::-1])[::-1])
figure, axes = plot.panels(1, 1, 3.4, 6)
for each, label in zip(exponents, ("$I_S$ = 2.5", "$I_S$ = 0.75, the regular control")):
    axes.semilogx(steps, each, "o-", label=label)
axes.axhline(5, color=plot.GREY, linestyle=":", label="our threshold for chaos")
axes.set(xlabel="step (ms)", ylabel="largest exponent (1/s)", xmargin=0.05)
axes.set_xticks(steps, map(str, steps))
axes.minorticks_off()
axes.legend()
article.figure(figure, "extra_step", "The exponent at order 0.95 against the step.")
article.claims("PR16")

# %% [markdown]
# ## Figures 7 to 9: bifurcation diagrams

# %%
orders, found = run.order_diagram(setup)
figure, (top, bottom) = plot.panels(2, 1, 5.5, 9, sharex=True)
plot.diagram(top, orders, found["peaks"], 1.8)
plot.diagram(bottom, orders, found["intervals"], 1.8)
top.set(ylabel="maxima of $V_s$ (mV)", title="$I_S$ = 2.5")
bottom.set(xlabel="α", ylabel="intervals between\nrises through 50 mV (ms)", xlim=(0.695, 1.005))
article.figure(
    figure, "fig07", "Bifurcations against the order. Below 0.93 the intervals form bands because they drift steadily."
)
article.claims("PR22")


# %%
def current_figure(current):
    values, maxima, finals = run.current_diagram(setup, current)
    figure, axes = plot.panels(len(run.ORDERS), 1, 9, 10, sharex=True, sharey=True)
    for each, order, columns, final in zip(axes, run.ORDERS, maxima, finals):
        plot.diagram(each, values, columns, 1.1)
        resting = [np.size(column) < 2 for column in columns]
        each.plot(values[resting], final[resting], ".", color=plot.SKY, markersize=2, label="at rest")
        each.axvline(run.depolarised_hopf(order, current), color=plot.RED, label="Hopf point of the depolarised state")
        each.set(title=f"α = {order}", ylabel="maxima of $V_s$ (mV)")
    axes[-1].set_xlabel(CURRENTS[current])
    plot.legend(figure, axes[0])
    return figure


article.figure(current_figure("soma_current"), "fig08", "Bifurcations against the somatic current, at five orders.")

# %%
article.figure(
    current_figure("dendrite_current"), "fig09", "Bifurcations against the dendritic current, at five orders."
)
article.claims("PR21")

# %% [markdown]
# The paper reads chaos off these diagrams. We test it at two steps, by the intervals between rises through 50 mV and by
# the exponent. Either alone misleads: the intervals are irregular on quasi-periodic orbits too, and the exponent is
# positive wherever an orbit slowly escapes from a plateau.

# %%
figure, axes = plot.panels(1, 3, 3.6, 12)
if not quick:
    survey = run.order_survey(setup)
    for row, style, step in zip(survey.exponent, ("o", "x"), (dt, dt / 2)):
        axes[0].plot(run.ORDER_GRID, row, style, color=plot.GREY, fillstyle="none", label=f"step {step} ms")
    axes[0].plot(np.array(run.ORDER_GRID)[survey.chaotic], survey.exponent[1, survey.chaotic], "x", color=plot.RED)
    axes[0].legend()
    for each, (current, grid) in zip(axes[1:], run.CURRENT_GRIDS.items()):
        survey, (x, y) = run.current_survey(setup, current), np.meshgrid(grid, run.ORDERS)
        each.plot(x.ravel(), y.ravel(), ".", color="lightgrey", label="regular or at rest")
        each.plot(x[survey.irregular], y[survey.irregular], "s", color=plot.SKY, label="irregular only")
        each.plot(x[survey.chaotic], y[survey.chaotic], "s", color=plot.RED, label="chaotic")
    plot.legend(figure, axes[1])
else:
    figure.suptitle("This figure needs the full size")
axes[0].set(xlabel="α", ylabel="largest exponent (1/s)", title="$I_S$ = 2.5", xmargin=0.04)
for each, label in zip(axes[1:], CURRENTS.values()):
    each.set(xlabel=label, ylabel="α", yticks=run.ORDERS, xmargin=0.04)
article.figure(figure, "extra_chaos", "Where the firing is irregular, and where it is chaotic, at two steps.")
article.claims("PR17 PR18 PR19 PR20")

# %% [markdown]
# ## Equilibria and their stability
#
# The paper prints two equilibria, $\varepsilon_1^*$ at $I_S = 0.75$ and $\varepsilon_2^*$ at 2.5. Their residuals are
# small, but that is because $q$ is slow. Rounding to four decimals cannot explain them:

# %%
names = REGULAR.model().variables
rows = []
for cell, point in run.PRINTED_POINTS.items():
    residual, allowed = claims.residuals(cell)
    rows += [
        [f"printed point at {cell.soma_current}", *point],
        ["its residual", *residual],
        ["rounding allows", *allowed],
    ]
article.table(["", *names], rows, digits=5)

# %% [markdown]
# These are all the equilibria that we find at the two currents. Only the first of each lies where the smooth fits hold.
# An equilibrium is stable at orders below its critical one.

# %%
rows = [
    [cell.soma_current, *each.y, each.critical_order] for cell in run.PRINTED_POINTS for each in run.equilibria(cell)
]
article.table(["I_S", *names, "critical order"], rows)

# %% [markdown]
# The printed spectra belong to the printed points, not to those equilibria. The two slow eigenvalues are too sensitive
# to be recovered from four decimals.

# %%
for cell, point in run.PRINTED_POINTS.items():
    spectra = run.PRINTED_SPECTRA[cell], claims.spectrum_at(cell, point), run.equilibria(cell)[0].eigenvalues
    article.table(
        [f"printed, I_S = {cell.soma_current}", "at the printed point", "at the equilibrium"], zip(*spectra), 5
    )

# %%
figure, (whole, close) = plot.panels(1, 2, 4)
curve = run.branch(Cell(), "soma_current", (-100, 25))
for each, part in ((whole, curve), (close, run.branch(Cell(), "soma_current"))):
    plot.branch(each, part, "stable", "unstable equilibria")
    printed = [(cell.soma_current, point[0]) for cell, point in run.PRINTED_POINTS.items()]
    each.plot(*np.transpose(printed), "x", color=plot.RED, markersize=7, label="the printed equilibria")
    each.axvspan(-1.2579, 0.0268, color=plot.ORANGE, alpha=0.25, linewidth=0, label="the printed stable interval")
    each.set(xlabel=CURRENTS["soma_current"], ylabel=LABELS[0])
whole.set(xlim=(-90, 25), ylim=(-40, 40), title="α = 0.95")
close.set(xlim=(-4, 4), ylim=(-40, 12), title="The paper's range")
plot.legend(figure, whole)
article.figure(
    figure, "extra_equilibria", "The equilibria against the somatic current: the printed ones lie on no branch."
)

cases = [("I_S", Cell(), "soma_current", "−1.2579, 0.0268")]
cases += [("I_D at I_S = 2.5", CHAOTIC, "dendrite_current", "−4, −2.5471")]
cases += [("I_D at I_S = 0.75", REGULAR, "dendrite_current", "−4, −0.7449")]
rows = [[name, printed, *run.rest_interval(cell, current)] for name, cell, current, printed in cases]
article.table(["Current", "Printed interval", "Stable from", "to the Hopf point", "Fold"], rows, digits=9)
article.claims("PR1 PR2 PR3 PR4 PR5 PR6 PR7")

# %% [markdown]
# ## Figures 10 and 11: the ends of the stable intervals

# %%
for name, pair in (("fig10", np.s_[:2]), ("fig11", np.s_[2:])):
    figure, axes = plot.panels(2, 2, 4.5, sharey=True)
    for column, cell, trace in zip(axes.T, run.END_POINTS[pair], run.end_points(setup)[pair]):
        for each, end in zip(column, (4000, 20_000)):
            draw(each, trace, 0, end, label="$V_s$")
            draw(each, trace, 1, end, label="$V_d$")
        column[0].set_title(f"α = 0.95, $I_S$ = {cell.soma_current}, $I_D$ = {cell.dendrite_current:g}")
    plot.edge_labels(axes, "t (ms)", "V (mV)")
    plot.legend(figure, axes[0, 0])
    article.figure(
        figure, name, "The voltages at two printed ends of the stable intervals, for 4000 ms and for longer."
    )
article.claims("PR24")

# %% [markdown]
# ## Supplementary figures

# %%
for name, current in (("figS1", 2.5), ("figS2", 0.75)):
    figure = variables_figure(
        run.trace(setup, Cell(1, current), 4000, True), range(2, 8), 2000, f"α = 1, $I_S$ = {current}"
    )
    article.figure(figure, name, f"The gates and calcium of the classical cell at the current {current}.")
article.claims("PR10")

# %%
groups = {"soma": ["Na", "KDR"], "soma to dendrite": ["coupling"], "dendrite": ["Ca", "KCa", "KAHP"]}
for name, current in (("figS3", 2.5), ("figS4", 0.75)):
    trace = run.trace(setup, Cell(1, current), 500)
    currents = Cell(1, current).model().currents(trace.y)
    figure, axes = plot.panels(3, 1, 5.5, 9, sharex=True)
    for each, (place, channels) in zip(axes, groups.items()):
        for channel in channels:
            each.plot(trace.t, currents[channel], linewidth=0.6, label=channel)
        each.set(title=f"{place}; α = 1, $I_S$ = {current}", ylabel="I (µA/cm²)")
        each.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    axes[-1].set_xlabel("t (ms)")
    article.figure(figure, name, f"The outward currents of the classical cell at the current {current}.")

# %%
figure, axes = plot.panels(1, 2, 3.4, sharey=True)
for each, current in zip(axes, (0.75, 2.5)):
    for order, colour, height in ((1, plot.RED, -10), (0.85, plot.BLUE, -14)):
        trace = run.trace(setup, Cell(order, current), 150)
        draw(each, trace, 0, 150, color=colour, label=f"α = {order}")
        each.plot(claims.refractory_spell(trace), [height] * 2, color=colour, linewidth=3, solid_capstyle="butt")
    each.set(title=f"$I_S$ = {current}", xlabel="t (ms)")
axes[0].set_ylabel(LABELS[0])
plot.legend(figure, axes[0])
article.figure(figure, "figS5", "The first spell under 10 mV after a spike (bars), at two orders.")
article.claims("PR23")

# %%
article.finish()
