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
# # A fractional memristor neuron map
#
# A replication of J. Ramadoss, A. Alharbi, K. Rajagopal and S. Boulaaras, "A fractional-order discrete memristor neuron
# model: Nodal and network dynamics", *Electronic Research Archive* 30(11), 3977-3992 (2022), doi:10.3934/era.2022202.
#
# **Result.** The printed equations diverge, and the start and several values are missing. We picked a reading, a start
# and a factor in the coupling because they give the paper's results, so **all agreement here is *fitted*, which is weak
# evidence**. With them, the chaotic windows, the period halving and the spiral waves appear. The second chaotic region
# and the strange nonchaotic attractors do not.
#
# Only the paper's text was available. The figures follow its captions and were not compared with the published images.

# %% tags=["parameters"]
quick = False  # True coarsens the planes, and shrinks the lattice to 100×100 nodes and 2000 steps
out = "build/memristor"
seed = 0  # nothing here is random
start_w = 0.0
k1 = 0.01
reversed_flux = False  # True, with a start_w of -0.4, gives the runner-up reading

# %%
import dataclasses

import numpy as np
from matplotlib.patches import Rectangle

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.memristor import experiments as run
from replication.memristor.claims import PAPER

article = Article(PAPER, globals())
setup = article.setup
FIXED = {"q": "k = 0.1", "k": "q = 0.01"}

# %% [markdown]
# ## The model
#
# The potential $w$ and the magnetic flux $\phi$ have no units, and follow Caputo differences of order $q$:
#
# $$\Delta^q w = a\,w + b + \frac{c}{1 + e^{-w}} + k\,(\alpha + \beta\phi^2)\,w, \quad \Delta^q \phi = k_1 w$$
#
# with $a = 0.8$, $b = 4$, $c = -16$, $\alpha = 0.8$ and $\beta = 0.01$. For a right-hand side $F$, that is
#
# $$w_{n+1} = w_0 + \sum_{j=0}^{n} \frac{\Gamma(n - j + q)}{\Gamma(q)\,\Gamma(n - j + 1)}\,F(w_j, \phi_j)$$
#
# An orbit has diverged when it passes $10^6$. It is chaotic when it is bounded and its largest Lyapunov exponent, with
# the whole memory, is above 0.02 a step.
#
# ## Departures from the paper

# %%
article.departures()


# %% [markdown]
# ## Which reading?
#
# The paper claims chaos in two rectangles of the plane of $q$ and $k$. We score each reading by the Matthews correlation
# between those and its chaotic set: 1 is perfect and 0 is chance.


# %%
def draw_regions(axes):
    for left, right, bottom, top in run.REGIONS.values():
        box = Rectangle((left, bottom), right - left, top - bottom, fill=False, edgecolor=plot.RED, linewidth=1.5)
        axes.add_patch(box).set_label("claimed chaotic" if left < 0.1 else None)


count = 20 if quick else 60
values = (np.arange(count) + 0.5) / count
laws = {
    "literal": "$Δ^q φ = φ + k_1 w$",
    "ours": "$Δ^q φ = k_1 w$",
    "textbook": "ours, with $Δ^q w = F − w$",
    "reversed flux": "ours, with −k, from w = −0.4",
}
figure, axes = plot.panels(1, 4, 3.9, 13, sharey=True)
rows = []
for each, (name, exponent) in zip(axes, run.readings(setup, values).items()):
    chaotic, escaping = exponent > run.CHAOS, np.isnan(exponent)
    rows.append(
        [name, run.score(chaotic, values), run.score(chaotic | escaping, values), chaotic.mean(), escaping.mean()]
    )
    image = plot.field(each, values, values, exponent.T, vmin=0, vmax=0.4)
    draw_regions(each)
    each.set(title=f"{name}: score {rows[-1][1]:.2f}\n{laws[name]}", xlabel="q")
axes[0].set_ylabel("k")
figure.colorbar(image, ax=axes, label="largest exponent (1/step)", pad=0.01, extend="both")
plot.legend(figure, axes[0], plot.diverged())
article.figure(
    figure,
    "extra_readings",
    "The exponent under four readings of the equations, and the regions that the paper claims.",
)
article.table(["Reading", "Score", "If divergence counts as chaos", "Chaotic share", "Diverging share"], rows, digits=2)


# %% [markdown]
# No reading gives the two rectangles. The reversed flux scores best, but it changes a sign that the paper prints
# consistently. We keep the equation for $w$ as printed; `reversed_flux` reruns everything with the other.
#
# ## Figures 1 and 2: bifurcations


# %%
def cut_figure(name):
    values, found = run.CUTS[name], run.cut(setup, name)
    figure, (left, middle, right) = plot.panels(1, 3, 3.8, 13)
    plot.diagram(left, values, found["maxima"])
    plot.diagram(middle, values, [None if w is None else w[-200:] for w in found["w"]])
    left.set(xlabel=name, ylabel="maxima of w")
    middle.set(xlabel=name, ylabel="w", title="All iterates, enlarged", xlim=(0, 0.1 if name == "q" else 0.6))
    frequency = fn.power_spectrum(np.zeros(1000))[0]
    power = np.array([np.nan * frequency if w is None else fn.power_spectrum(w)[1] for w in found["w"]])
    image = plot.field(right, values, frequency, np.log10(power.T + 1e-30), vmin=-6, vmax=3)
    figure.colorbar(image, ax=right, label="log₁₀ power", extend="both")
    right.set(xlabel=name, ylabel="frequency (1/step)")
    plot.title(left, "a", FIXED[name])
    plot.title(right, "b", FIXED[name])
    return figure


article.figure(cut_figure("q"), "fig01", "Bifurcations and spectra against the order.")
article.claims("MR1 MR2")

# %%
article.figure(cut_figure("k"), "fig02", "Bifurcations and spectra against the flux coupling.")
article.claims("MR3 MR4 MR5")

# %% [markdown]
# ## Figures 3 to 5: the exponent and the entropies
#
# The chaos lies at small orders, so each plane comes with an enlargement.

# %%
grids = [
    (np.linspace(0.0001, top, n), np.linspace(0, 1, n))
    for top, n in ((1, 32 if quick else 200), (0.15, 32 if quick else 96))
]
planes = [run.plane(setup, q, k) for q, k in grids]


def draw_planes(figure, axes, measure, label, highest):
    for each, (q, k), found in zip(axes, grids, planes):
        # A constant series has no sample entropy; it is as regular as can be, and has not diverged.
        z = np.where(found.diverged, np.nan, np.nan_to_num(found[measure]))
        image = plot.field(each, q, k, z.T, vmin=0, vmax=highest)
        each.set(xlabel="q", ylabel="k", xlim=(0, q[-1]), ylim=(0, 1))
    axes[1].set_title("Enlarged")
    figure.colorbar(image, ax=axes, label=label, pad=0.01, extend="both")


figure, axes = plot.panels(1, 2, 4.6)
draw_planes(figure, axes, "exponent", "largest exponent (1/step)", 0.4)
for each in axes:
    draw_regions(each)
plot.legend(figure, axes[0], plot.diverged())
article.figure(figure, "fig03", "The largest Lyapunov exponent over the order and the flux coupling.")
article.claims("MR6 MR7")

# %%
figure, axes = plot.panels(1, 2, 3.4, sharey=True)
for k, (each, (name, values)) in enumerate(zip(axes, run.CUTS.items())):
    found = run.cut(setup, name)
    each.plot(values, found["sample"], label="sample entropy")
    each.plot(values, found["permutation"], label="permutation entropy")
    each.fill_between(
        values, 0, 0.7, found["exponent"] > run.CHAOS, color="0.9", linewidth=0, step="mid", label="chaotic"
    )
    each.set(xlabel=name, ylim=(-0.02, 0.7))
    plot.title(each, k, FIXED[name])
axes[0].set_ylabel("entropy (no unit)")
plot.legend(figure, axes[0])
article.figure(figure, "fig04", "The two entropies along the cuts of Figures 1 and 2.")
article.claims("MR8")

# %%
figure, axes = plot.panels(2, 2, 8.4)
for k, (row, measure, highest) in enumerate(zip(axes, ("permutation", "sample"), (0.6, 0.4))):
    draw_planes(figure, row, measure, f"{measure} entropy", highest)
    plot.title(row[0], k, f"{measure.capitalize()} entropy")
plot.legend(figure, axes[0, 0], plot.diverged())
article.figure(figure, "fig05", "The two entropies over the order and the flux coupling.")
article.claims("MR9 MR10")

# %% [markdown]
# ## Figures 6 to 8: spiral waves
#
# Each node of a 300×300 lattice with no-flux edges gets $D/4$ times the sum of its four neighbours' differences in $w$.
# Node (50, 50) also gets $0.1\sin(2\pi\,0.01\,n)$. We show step 5000.
#
# The waves ride on a checkerboard that flips at every step, so we draw every second row and column. A *defect* is a cell
# round which the phase of the oscillation winds once, and a *core* is a defect wrapped in a smooth wave. The
# *coherence* is the mean cosine of the difference in phase between neighbours.

# %%
run.waves(setup, list(dict.fromkeys([*run.BY_FLUX, *run.BY_ORDER, *run.BY_COUPLING, run.STRONG])))  # on all cores


def draw_sheet(axes, w, **options):
    nodes = 1 + 2 * np.arange(len(w))
    axes.set(xlabel="column", ylabel="row")
    return plot.field(axes, nodes, nodes, w, aspect="equal", **options)


def sheet_figure(sheets):
    figure, axes = plot.panels(2, 2, 8, 9.4)
    for k, (each, sheet, (frames, found)) in enumerate(zip(axes.flat, sheets, run.waves(setup, sheets))):
        figure.colorbar(draw_sheet(each, frames[:, :, -1]), ax=each, label="w", shrink=0.85)
        plot.title(each, k, f"q = {sheet.q}, k = {sheet.k}, D = {sheet.coupling}: {len(found.cores)} cores")
    return figure


article.figure(sheet_figure(run.BY_FLUX), "fig06", "The lattice at four flux couplings.")
article.claims("MR11 MR12")

# %% [markdown]
# The spirals of panel (b) turn over the last 64 steps:

# %%
article.animation(np.moveaxis(run.waves(setup, [run.Sheet()])[0][0], -1, 0), "spirals")

# %%
article.figure(sheet_figure(run.BY_ORDER), "fig07", "The lattice at four orders. The paper names only the first two.")
article.claims("MR13 MR14 MR15 MR16 MR22")

# %%
article.figure(sheet_figure(run.BY_COUPLING), "fig08", "The lattice at four coupling strengths.")
article.claims("MR17 MR18 MR19")

# %% [markdown]
# Last, the coupling as printed, the cores that our detector finds, a strong coupling, and an uneven start. Large spirals
# need all nodes to start alike: differences of a thousandth break the checkerboard into domains.

# %%
figure, ((literal, detected), (strong, uneven)) = plot.panels(2, 2, 8, 9.8)
for sheet in run.BY_COUPLING:
    try:
        solution, fate = run.iterate_sheet(setup, sheet, 80, share=1), "bounded so far"
    except fn.DivergenceError as error:
        solution, fate = error.solution, f"diverges at step {error.time:.0f}"
    literal.semilogy(
        solution.t[1:], np.abs(solution.y[0, :, :, 1:]).max(axis=(0, 1)), label=f"D = {sheet.coupling}: {fate}"
    )
literal.set(title="The coupling as printed", xlabel="step", ylabel="greatest |w|", ylim=(0.1, 1e9))
literal.legend(loc="upper right")
(_, found), (frames, _) = run.waves(setup, [run.Sheet(), run.STRONG])
figure.colorbar(
    draw_sheet(detected, found.phase, cmap="twilight", interpolation="nearest"), ax=detected, label="phase (rad)"
)
detected.plot(1 + 2 * found.cores[:, 1], 1 + 2 * found.cores[:, 0], "o", color=plot.GREEN, markersize=3)
detected.set_title("The cores of Figure 6b")
figure.colorbar(draw_sheet(strong, frames[:, :, -1]), ax=strong, label="w")
strong.set_title(f"D = {run.STRONG.coupling}: no waves on the checkerboard")
((frames, found),) = run.waves(dataclasses.replace(setup, nudge=run.UNEVEN), [run.Sheet()])
figure.colorbar(draw_sheet(uneven, frames[:, :, -1]), ax=uneven, label="w")
uneven.set_title(f"Figure 6b from an uneven start: {len(found.cores)} cores")
article.figure(
    figure,
    "extra_lattice",
    "The lattice with the printed coupling, our spiral detector at work, a strong coupling and an uneven start.",
)
article.claims("MR20 MR21")

# %%
article.finish()
