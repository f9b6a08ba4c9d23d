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
# A replication of a preprint by Eftekhari, Hosseinpour, Khalighi and Jiménez. Their conclusions are in bold, and our
# findings follow them.

# %% tags=["parameters"]
quick = False  # True shortens the long runs and coarsens the diagrams
out = "build/pinsky_rinzel"
seed = 0  # nothing here is random
dt = 0.01  # ms; the paper gives no step
start_vs = -4.6  # the soma's start, mV; the dendrite's is 0.1 higher
start_q = 0.01
start_ca = 0.2
diagram_end = 3000.0  # ms, in Figures 8 and 9; Figure 7 has twice as long
rest_end = 10000.0  # ms, in Figures 10 and 11

# %%
import dataclasses

import numpy as np
from matplotlib.patches import Rectangle

import fracneuro as fn
from replication import plotting as plot
from replication import text
from replication.article import Article
from replication.compute import parallel
from replication.pinsky_rinzel import dogleg
from replication.pinsky_rinzel import experiments as run
from replication.pinsky_rinzel.claims import PAPER, classical, stability
from replication.pinsky_rinzel.experiments import CHAOTIC, REGULAR, Cell

article = Article(PAPER, globals())
setup, say, value, support = article.setup, article.say, article.value, article.support
LABELS = ["$V_s$ (mV)", "$V_d$ (mV)", "h", "n", "s", "c", "q", "Ca (no unit)"]
CURRENTS = {"soma_current": "$I_S$ (µA/cm²)", "dendrite_current": "$I_D$ (µA/cm²)"}

# %% [markdown]
# ## The question
#
# Pinsky and Rinzel reduced a CA3 pyramidal cell to a soma and a dendrite, and Atherton et al. (2016) smoothed its gates.
# The paper gives that cell derivatives of fractional order. It reports chaos at orders near 1, which fades as the order
# falls, and the ranges of current in which the cell rests.
#
# The paper judges chaos by eye, and finds its equilibria with a root finder. We ask whether the chaos has a positive
# Lyapunov exponent that survives a finer step, and whether the equilibria are what the root finder took them for.
#
# ## The model
#
# The soma and the dendrite have the voltages $V_s$ and $V_d$, in mV above −60, with time in ms. All eight variables follow
# Caputo derivatives of one order $\alpha$, and $C_m = 30^\alpha/10$:
#
# $$C_m D^\alpha V_s = -g_L V_s - g_{Na}\,m_\infty^2\,h\,(V_s - V_{Na}) - g_{KDR}\,n\,(V_s - V_K) + \frac{g_c (V_d - V_s) + I_S}{p}$$
#
# $$C_m D^\alpha V_d = -g_L V_d - I_{Ca} - (g_{KCa}\,c\,\chi + g_{KAHP}\,q)\,(V_d - V_K) + \frac{g_c (V_s - V_d) + I_D}{1 - p}$$
#
# $$D^\alpha Ca = -0.13\,I_{Ca} - 0.075\,Ca, \quad I_{Ca} = g_{Ca}\,s^2\,(V_d - V_{Ca})$$
#
# The gates $h$, $n$ and $s$ follow $D^\alpha w = a_w (1 - w) - b_w w$, and $m_\infty = a_m/(a_m + b_m)$. With $E(x) = x/(e^x - 1)$:
#
# | Gate | $a$ (1/ms) | $b$ (1/ms) |
# |---|---|---|
# | $m$, sodium activation | $1.28\,E((13.1 - V_s)/4)$ | $1.4\,E((V_s - 40.1)/5)$ |
# | $h$, sodium inactivation | $0.128\,e^{(17 - V_s)/18}$ | $4/(1 + e^{(40 - V_s)/5})$ |
# | $n$, delayed rectifier | $0.08\,E((35.1 - V_s)/5)$ | $0.25\,e^{0.5 - 0.025 V_s}$ |
# | $s$, calcium | $1.6/(1 + e^{-0.072 (V_d - 65)})$ | $0.1\,E((V_d - 51.1)/5)$ |
#
# The other two follow $D^\alpha w = (w_\infty - w)/\tau_w$, with the smooth fits:
#
# | Gate | $w_\infty$ | $\tau_w$ (ms) |
# |---|---|---|
# | $c$, calcium-activated potassium | $(1 + e^{(49.9 - V_d)/0.1016})^{-0.00925}$ | $3.627\,e^{0.03704 (V_d - 60)}$ |
# | $q$, after-hyperpolarisation | $0.7894\,e^{0.0002726\,Ca} - 0.7292\,e^{-0.01672\,Ca}$ | $657.9\,e^{-0.02023\,Ca} + 301.8\,e^{-0.002381\,Ca}$ |
#
# $$\chi = 1.073 \sin(0.003453\,Ca + 0.08095) + 0.08408 \sin(0.01634\,Ca - 2.34) + 0.01811 \sin(0.0348\,Ca - 0.9918)$$
#
# The non-smooth model of Figure 1 has $\chi = \min(Ca/250, 1)$, $a_q = \min(0.00002\,Ca, 0.01)$ and $b_q = 0.001$. Its $c$ has
# $a_c + b_c = 2\,e^{(6.5 - V_d)/27}$, with $a_c = e^{(V_d - 10)/11 - (V_d - 6.5)/27}/18.975$ up to 50 mV and $b_c = 0$ above.
#
# $I_S$ and $I_D$ are the applied currents, and $I_D = 0$ unless stated. The constants follow: the soma's share $p$ of the
# area, conductances in mS/cm², and reversal potentials in mV above −60.

# %%
constants = {name: x for name, x in dataclasses.asdict(REGULAR.model()).items() if name[:2] in ("g_", "v_")}
article.table(["p", *constants], [[REGULAR.model().soma_share, *constants.values()]])

# %% [markdown]
# We use the paper's predictor-corrector with the whole memory. A *spike* is a rise of $V_s$ through 35 mV, and spikes
# under 15 ms apart form a *burst*.
#
# ## Departures from the paper

# %%
article.departures()


# %% [markdown]
# ## The classical cell: Figures 1 and 2
#
# The paper says that the smooth and the non-smooth cell behave very similarly. From our start the two curves in (b) lie on
# each other through the first bursts, and then part.


# %%
def schematic(axes):
    def arrow(x, start, end, text):
        axes.annotate(text, (x, end), (x, start), ha="center", va="center", arrowprops={"arrowstyle": "->"})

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


def draw(axes, trace, variable, end, start=0, **style):
    shown = (trace.t >= start) & (trace.t <= end)
    axes.plot(trace.t[shown], trace.y[variable, shown], **{"linewidth": 0.6} | style)


figure, axes = plot.panels(3, 2, 6.5, sharey="row")
top = plot.merged(axes[0])
schematic(top)
plot.title(top, "a", "The two compartments and their currents")
for column, current in zip(axes[1:].T, (2.5, 0.75)):
    for smooth, name in ((True, "smooth"), (False, "non-smooth")):
        for variable, each in enumerate(column):
            draw(each, run.trace(setup, Cell(1, current), 4000, smooth), variable, 500, label=name)
    plot.title(column[0], "b", f"α = 1, $I_S$ = {current}")
plot.edge_labels(axes[1:], "t (ms)", LABELS[:2])
plot.legend(figure, axes[1, 1])
caption = (
    "The cell, in a drawing of our own, and its smooth and non-smooth forms. The synaptic current is zero throughout."
)
article.figure(figure, "fig01", caption)
article.claims("PR8")

# %% [markdown]
# At order 1 the higher current should give regular spikes, and the lower one slow bursts. Both do, but only after most of
# the paper's window has passed: see the lower row.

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
# ## Transients and attractors at order 0.95: Figures 3 to 6
#
# The paper reads its times off these traces. At the higher current, watch $q$ climb to a plateau while the large
# peaks of calcium grow rare.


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
figure = variables_figure(chaotic, range(8), 2000, "α = 0.95, $I_S$ = 2.5")
caption = "All eight variables of the fractional cell at the higher current: the first 2000 of the paper's 4000 ms."
article.figure(figure, "fig03", caption)
say(
    f"The plateau is reached at {value('PR11', 'time')} ms. Such times depend on the start, which the paper does not "
    f"give: they fit its words in {support('PR11')}."
)
article.claims("PR11 PR12 PR29")

# %%
figure = variables_figure(regular, range(8), 4000, "α = 0.95, $I_S$ = 0.75")
article.figure(figure, "fig04", "All eight variables of the fractional cell at the lower current.")
say(f"Here the paper gives a period of about 67 ms. Each burst waits for $q$ to decay, and ours is {value('PR13')} ms.")
article.claims("PR13 PR14")


# %% [markdown]
# After the transient the orbit should keep to lower dendritic voltages, and fill a band at the higher current while it
# closes at the lower one.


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
figure, (left, right) = plot.panels(1, 2, 4.2, sharex=True, sharey=True)
portrait(left, chaotic, 500, 10_000, "$I_S$ = 2.5, ")
portrait(right, regular, 500, 10_000, "$I_S$ = 0.75, ")
article.figure(figure, "fig06", "The attractors at order 0.95.")

# %% [markdown]
# A tangled orbit does not prove chaos, so we measure the largest Lyapunov exponent, with the whole memory rescaled. It
# needs a fine step: at the coarse ones the regular orbit gets a positive exponent too. At the fine ones the value still
# scatters by a factor of two between runs that differ only by rounding.

# %%
steps = [0.1, 0.05, 0.025, 0.01, *([] if quick else [0.005, 0.0025])]
exponents = parallel(lambda step: run.exponents(setup.but(dt=step)), steps[::-1])[::-1]
figure, axes = plot.panels(1, 1, 3.4, 7)
for cell, label in ((CHAOTIC, "$I_S$ = 2.5"), (REGULAR, "$I_S$ = 0.75, which is regular")):
    axes.semilogx(steps, [each[cell] for each in exponents], "o-", label=label)
axes.axhline(5, color=plot.GREY, linestyle=":", label="our threshold for chaos")
axes.set(xlabel="step (ms)", ylabel="largest exponent (1/s)", xmargin=0.05)
axes.set_xticks(steps, map(str, steps))
axes.minorticks_off()
axes.legend()
article.figure(figure, "extra_step", "The exponent at order 0.95 against the step.")
article.claims("PR16")

# %% [markdown]
# ## Bifurcations: Figures 7 to 9
#
# The paper finds no chaos up to an order of about 0.93, and chaos from there to 1. Chaos shows as columns filled with
# dots, but so does a slow drift. Above 0.985 the columns are clean again.

# %%
orders, found = run.order_diagram(setup)
figure, axes = plot.panels(2, 2, 5.8, sharex="col", sharey="row")
for row, name in zip(axes, ("peaks", "intervals")):
    for each, shown in zip(row, (orders > 0, orders >= 0.92)):
        plot.diagram(each, orders[shown], found[name][shown], 1.6)
        each.set_xlim(orders[shown][0] - 0.002, 1.002)
axes[0, 0].set_title("$I_S$ = 2.5")
axes[0, 1].set_title("Enlarged")
plot.edge_labels(axes, "α", ["maxima of $V_s$ (mV)", "intervals between\nrises through 50 mV (ms)"])
caption = "Bifurcations against the order. The intervals are our addition; at the lower orders they form bands because they drift."
article.figure(figure, "fig07", caption)
article.claims("PR22")


# %% [markdown]
# Against either current, the paper says, the chaos ends sooner at lower orders. The bands do end sooner, from the top row
# to the bottom one.


# %%
def current_figure(current):
    values, maxima, finals = run.current_diagram(setup, current)
    figure, axes = plot.panels(len(run.ORDERS), 1, 9, 10, sharex=True, sharey=True)
    for each, order, columns, final in zip(axes, run.ORDERS, maxima, finals):
        plot.diagram(each, values, columns, 1.1)
        still, overloaded = np.array([np.size(column) < 2 for column in columns]), final[:, 1] > 500
        for marked, colour, label in (
            (still & ~overloaded, plot.SKY, "still"),
            (still & overloaded, plot.ORANGE, "still, with Ca over 500, beyond the fit of χ"),
        ):
            if marked.any():
                each.plot(values[marked], final[marked, 0], ".", color=colour, markersize=2, label=label)
        each.axvline(run.depolarised_hopf(order, current), color=plot.RED, label="Hopf point of the depolarised state")
        each.set(title=f"α = {order}", ylabel="maxima of $V_s$ (mV)")
    axes[-1].set_xlabel(CURRENTS[current])
    plot.legend(figure, axes[1])
    return figure


caption = "Bifurcations against the somatic current. A cell that is still just left of the Hopf point has not yet begun to oscillate."
article.figure(current_figure("soma_current"), "fig08", caption)

# %%
caption = "Bifurcations against the dendritic current. The orange state is an effect of the smooth fits, and no rest of the cell."
article.figure(current_figure("dendrite_current"), "fig09", caption)
article.claims("PR21")

# %% [markdown]
# But are the bands chaos? We ask for both irregular intervals and a positive exponent. Either alone misleads: the intervals
# are irregular on quasi-periodic orbits too, and the exponent is positive wherever an orbit slowly escapes from a plateau.
# Only the red marks pass both tests.

# %%
figure, axes = plot.panels(1, 3, 3.6, 12)
if not quick:
    for each, style, step in ((setup, "o", dt), (setup.but(converge=True), "x", dt / 2)):
        survey, style = run.order_survey(each), {"marker": style, "fillstyle": "none", "linestyle": ""}
        axes[0].plot(run.ORDER_GRID, survey.exponent, **style, color=plot.GREY, label=f"step {step} ms")
        axes[0].plot(np.array(run.ORDER_GRID)[survey.chaotic], survey.exponent[survey.chaotic], **style, color=plot.RED)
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
article.figure(figure, "extra_chaos", "Where the firing is irregular, and where it is chaotic (red).")
say(
    f"At half the step the chaotic orders run from {value('PR18', 'first', 0, converged=True)} to "
    f"{value('PR18', 'first', 1, converged=True)}; the lower end is uncertain by 0.01, since these runs are short. "
    "At 0.7 nothing converges: the bursts come "
    f"{value('PR30', 'interval', 0)} ms apart at a tolerance of 10⁻⁶, and {value('PR30', 'interval', 1)} ms at 10⁻¹²."
)
article.claims("PR17 PR18 PR19 PR20 PR30")

# %% [markdown]
# ## Equilibria and their stability
#
# The paper prints two equilibria, $\varepsilon_1^*$ at $I_S = 0.75$ and $\varepsilon_2^*$ at 2.5. Their residuals are
# small, but that is because $q$ is slow. Rounding to four decimals cannot explain them:

# %%
names = REGULAR.model().variables
rows = []
for cell, point in run.PRINTED_POINTS.items():
    residual, allowed = stability.residuals(cell)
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
    spectra = run.PRINTED_SPECTRA[cell], stability.spectrum_at(cell, point), run.equilibria(cell)[0].eigenvalues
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
article.claims("PR1 PR2 PR3 PR4 PR5 PR6 PR7 PR26 PR27")

# %% [markdown]
# ### Where −1.2579 comes from
#
# Rest is stable far below the printed end of its interval, so why does the paper stop there? Its appendix calls a root finder
# from one fixed start at each current, and tests whatever comes back. We do the same with Powell's dogleg, with the
# settings that we recall of MATLAB's `fsolve`; we could not check them against it. At low currents the
# search ends on the saddle, in between on the rest state, and beyond the fold it stalls.

# %%
currents = np.arange(-80, 81) / 20
points = np.array([dogleg.found(setup, Cell(0.95, each)) for each in currents])
models = [Cell(0.95, each).model() for each in currents]
sizes = np.array([np.linalg.norm(model(0, y)) for model, y in zip(models, points)])
stable = np.array([fn.is_stable(fn.jacobian(model, y), 0.95) for model, y in zip(models, points)])
figure, (ends, residuals) = plot.panels(1, 2, 3.9, sharex=True)
plot.branch(ends, run.branch(Cell(), "soma_current"), None, colour=plot.GREY, width=0.8)
for marked, colour, label in (
    ((sizes < 1e-5) & ~stable, plot.PURPLE, "ends on the saddle"),
    ((sizes < 1e-5) & stable, plot.BLUE, "ends at rest"),
    (sizes >= 1e-5, plot.GREEN, "stalls"),
):
    ends.plot(currents[marked], points[marked, 0], ".", color=colour, markersize=4, label=label)
    residuals.semilogy(currents[marked], sizes[marked], ".", color=colour, markersize=4)
ends.plot(*np.transpose(printed), "x", color=plot.RED, markersize=8, label="the printed equilibria")
for each, label in ((ends, LABELS[0]), (residuals, "norm of the residual")):
    each.axvspan(-1.2579, 0.0268, color=plot.ORANGE, alpha=0.25, linewidth=0, label="the printed stable interval")
    each.set(xlabel=CURRENTS["soma_current"], ylabel=label, xlim=(-4, 4))
ends.set_ylim(-40, 12)
plot.legend(figure, ends)
caption = "What a root finder returns from one fixed start, over the true branches (grey). It finds rest in just the printed interval."
article.figure(figure, "extra_root_finder", caption)
say(f"On the paper's grid, the lowest current at which it finds rest is {value('PR25', digits=5)}.")
article.claims("PR25")

# %% [markdown]
# ### The ends of the stable intervals: Figures 10 and 11
#
# The paper shows a run at each printed end as evidence of stability. Three of the four cells fire again if one waits.

# %%
traces = dict(zip(run.END_POINTS, parallel(lambda cell: run.trace(setup, cell, rest_end), run.END_POINTS)))
for name, cells in (("fig10", run.END_POINTS[:2]), ("fig11", run.END_POINTS[2:])):
    figure, axes = plot.panels(2, 2, 4.5, sharey=True)
    for column, cell in zip(axes.T, cells):
        for each, end in zip(column, (rest_end / 10, rest_end)):
            draw(each, traces[cell], 0, end, label="$V_s$")
            draw(each, traces[cell], 1, end, label="$V_d$")
        column[0].set_title(f"α = 0.95, $I_S$ = {text.number(cell[1])}, $I_D$ = {text.number(cell[2])}")
    plot.edge_labels(axes, "t (ms)", "V (mV)")
    plot.legend(figure, axes[0, 0])
    article.figure(
        figure, name, "The voltages at two printed ends of the stable intervals, early and over the whole run."
    )
say(
    f"The paper gives no duration. A run as short as some of its others would be quiet, and so the claim holds in "
    f"{support('PR24b')}."
)
article.claims("PR24")

# %% [markdown]
# ## Supplementary figures
#
# At the higher current $q$ and calcium should stay high (S1). At the lower one a burst should begin each time $q$ has fallen
# to the same level (S2).

# %%
for name, current in (("figS1", 2.5), ("figS2", 0.75)):
    figure = variables_figure(
        run.trace(setup, Cell(1, current), 4000, True), range(2, 8), 2000, f"α = 1, $I_S$ = {current}"
    )
    article.figure(figure, name, f"The gates and calcium of the classical cell at the current {current}.")
article.claims("PR10 PR28")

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

# %% [markdown]
# The paper finds a shorter refractory period at order 0.85, but names no current. Compare the bars in each panel.

# %%
figure, axes = plot.panels(1, 2, 3.4, sharey=True)
for each, current in zip(axes, (0.75, 2.5)):
    for order, colour, height in ((1, plot.RED, -10), (0.85, plot.BLUE, -14)):
        trace = run.trace(setup, Cell(order, current), 150)
        draw(each, trace, 0, 150, color=colour, label=f"α = {order}")
        each.plot(classical.refractory_spell(trace), [height] * 2, color=colour, linewidth=3, solid_capstyle="butt")
    each.set(title=f"$I_S$ = {current}", xlabel="t (ms)")
axes[0].set_ylabel(LABELS[0])
plot.legend(figure, axes[0])
article.figure(figure, "figS5", "The first spell under 10 mV after a spike (bars), at two orders.")
article.claims("PR23")

# %% [markdown]
# ## How sure are these verdicts?
#
# Each column is one drawn reading. Several claims on the transient hold in the same few, in which $q$ starts low, as it does in ours.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# The central result stands: a cell that spikes regularly at order 1 is chaotic at 0.95, with an exponent that survives a
# finer step. The six fast eigenvalues at each printed point show that we solve the authors' equations. Three things that
# we found are not in the paper.
#
# **Bands are not chaos.** Regular bursts have peaks of several heights, and under memory even a regular orbit drifts, so
# both fill a column of a diagram. The bands shrink as the order falls, as the paper says. The chaos proper is confined to low
# currents, and at first it reaches higher ones as the order falls.
#
# **The lowest orders have no converged answer.** At order 0.7 the cell sits on an unstable plateau until an error of the
# computation has grown enough to end it. A real cell would be pushed off by its noise, which the model lacks.
#
# **One habit of the root finder explains both faults in the equilibria.** It was started from a single point, and its
# result was not checked. Beyond the fold it stalls, where the slow gate $q$ leaves a small residual; below the printed interval
# it lands on the saddle. That the switch falls on the printed digit, from the start that we had chosen beforehand, is also
# evidence that this start was the authors'. Continuation along the branch avoids both faults.
#
# ### Corrections for the authors to check

# %%
say(
    f"""
1. The points $\\varepsilon_1^*$ and $\\varepsilon_2^*$ are not equilibria: their residuals have the norms {value("PR1", "norm", 0, 2)} and
   {value("PR1", "norm", 1, 2)}. The resting branch ends at $I_S$ = {value("PR1", "I_S at the fold")}.
2. The stable interval of $I_S$ begins at {value("PR4")}, the end of the range, and not at −1.2579. It ends at {value("PR5")},
   and not at 0.0268.
3. The period at $I_S$ = 0.75 is about {value("PR13", digits=2)} ms, not 67.
4. The chaos does not reach order 1, where Figure 2a has regular spiking.
5. In §2.1, the slope of $\\alpha_m$ should be 4, the dendrite's coupling should have the opposite sign, and $I_{{KCa}}$ should
   reverse at $V_K$, all as in the appendix. The caption of Figure 7 should have $g_c$ = 2.1.
"""
)

# %% [markdown]
# ## References
#
# - L. Eftekhari, S. Hosseinpour, M. Khalighi and S. Jiménez. Bifurcation analysis of a fractional-order Pinsky-Rinzel model.
#   Undated preprint.
# - L. A. Atherton, L. Y. Prince and K. Tsaneva-Atanasova (2016). Bifurcation analysis of a two-compartment hippocampal
#   pyramidal cell model. *Journal of Computational Neuroscience* 41, 91-106. The source of the smooth fits, as cited by
#   Eftekhari et al., their ref. 1.

# %%
article.finish()
