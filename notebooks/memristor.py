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
# A replication of Ramadoss, Alharbi, Rajagopal and Boulaaras (2022). Their conclusions are in bold, and our findings follow
# them.

# %% tags=["parameters"]
quick = False  # True coarsens the planes, and shrinks the lattice to 100×100 nodes and 2000 steps
out = "build/memristor"
seed = 0  # changes nothing here
start_w = 0.0
start_phi = 0.0
k1 = 0.01
steps = 2000  # of one neuron
embedding = 5  # of the permutation entropy
radius = 0.2  # of the sample entropy
base_q = 0.01  # on the lattice, where a figure does not vary them
base_k = 0.01
base_coupling = 0.5
unevenness = 0.0  # of the lattice's start
angular = False  # True reads the stimulus's frequency as an angular one
reversed_flux = False  # True gives rival A

# %%
import numpy as np
from matplotlib.patches import Rectangle

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.memristor import experiments as run
from replication.memristor.claims import PAPER

article = Article(PAPER, globals())
setup, say, value, support = article.setup, article.say, article.value, article.support
FIXED = {"q": "k = 0.1", "k": "q = 0.01"}

# %% [markdown]
# ## The question
#
# The paper takes the chaotic neuron map of Aihara et al. (1990), couples it to a magnetic flux through a memristor, and gives it a
# fractional order $q$. For one neuron it reports two regions of chaos, left by period halving, and strange nonchaotic attractors.
# On a lattice it reports spiral waves within limits on the order, the flux and the coupling.
#
# Its equations, as printed, diverge. So we ask whether a small repair gives its results, and how much such an agreement is worth.
#
# ## The model
#
# The potential $w$ and the magnetic flux $\phi$ have no units, and follow Caputo differences of order $q$:
#
# $$\Delta^q w = F = a\,w + b + \frac{c}{1 + e^{-w}} + k\,(\alpha + \beta\phi^2)\,w, \quad \Delta^q \phi = k_1 w$$
#
# with $a = 0.8$, $b = 4$, $c = -16$, $\alpha = 0.8$ and $\beta = 0.01$. The paper prints $\Delta^q \phi = \phi + k_1 w$, and gives no $k_1$. Written out,
#
# $$w_{n+1} = w_0 + \sum_{j=0}^{n} \frac{\Gamma(n - j + q)}{\Gamma(q)\,\Gamma(n - j + 1)}\,F(w_j, \phi_j)$$
#
# and likewise for $\phi$. As $q$ nears 0 only the newest term is left, and this becomes the plain map $w_{n+1} = w_0 + F$.
#
# An orbit has *diverged* when it passes $10^6$. It is *chaotic* when it is bounded and its largest Lyapunov exponent, with the whole
# memory, is above 0.02 a step.
#
# ## Departures from the paper

# %%
article.departures()


# %% [markdown]
# ## The printed equations, and three repairs
#
# The paper places chaos within two boxes in the plane of $q$ and $k$; we read them as frames round islands, which need not fill them.
# As printed, nothing stays bounded. **Ours** drops the term $\phi$ from the flux equation. Rival **A** also reverses the sign of
# $k$. Rival **B** has $\Delta^{1-q} w = F - w$, and a flux that leaks and has no memory: $\phi_{n+1} = 0.95\,\phi_n + 0.1\,w_n$. See which of them
# puts an island in each box.


# %%
def draw_regions(axes):
    for left, right, bottom, top in run.REGIONS.values():
        box = Rectangle((left, bottom), right - left, top - bottom, fill=False, edgecolor=plot.RED, linewidth=1.5)
        axes.add_patch(box).set_label("claimed chaotic" if left < 0.1 else None)


count = 20 if quick else 80
values = (np.arange(count) + 0.5) / count
ours = setup.but(reversed_flux=False)
rivals = {
    "As printed": ours.but(printed_flux=True),
    "Ours: $Δ^q φ = k_1 w$": ours,
    "A: ours, with −k": ours.but(reversed_flux=True),
    "B: order 1 − q, leaking flux": ours.but(complement=True),
}
figure, axes = plot.panels(2, 2, 6.6, 8.6, sharex=True, sharey=True)
for each, (name, rival) in zip(axes.flat, rivals.items()):
    found = run.plane(rival, values, values, ["exponent"])
    image = plot.field(each, values, values, found["exponent"].T, vmin=0, vmax=0.4)
    draw_regions(each)
    each.set_title(f"{name}; {found.diverged.mean():.0%} diverges")
plot.edge_labels(axes, "q", "k")
figure.colorbar(image, ax=axes, label="largest exponent (1/step)", pad=0.01, extend="both", shrink=0.7)
plot.legend(figure, axes[0, 0], plot.diverged())
caption = "The exponent under the printed equations and three repairs. Chaos is green to yellow; the paper has it in both boxes."
article.figure(figure, "extra_readings", caption)
article.claims("MR23")


# %% [markdown]
# We keep ours for the figures, since it changes least of what is printed. Every claim is also run under each rival, in a chart
# near the end.
#
# ## Bifurcations: Figures 1 and 2
#
# Along each cut the paper has two windows of chaos, and then a cascade of period halvings. In the enlargement, a narrow periodic
# window parts the chaos in two. In the spectra, chaos is a bright band and each halving removes lines.


# %%
def cut_figure(name):
    values, fine = run.CUTS[name], np.linspace(0.0001, 0.1 if name == "q" else 0.6, 200 if quick else 1000)
    figure, (left, middle, right) = plot.panels(1, 3, 3.8, 13)
    plot.diagram(left, values, run.cut(setup, name, "maxima"))
    enlarged = run.plane(setup, *((fine, [0.1]) if name == "q" else ([0.01], fine)), ["w"])["w"].ravel()
    plot.diagram(middle, fine, [None if w is None else w[-150:] for w in enlarged], 0.6)
    left.set(xlabel=name, ylabel="maxima of w")
    middle.set(xlabel=name, ylabel="w")
    frequency = fn.power_spectrum(np.zeros(steps - steps // 2))[0]
    power = np.array([np.nan * frequency if w is None else fn.power_spectrum(w)[1] for w in run.cut(setup, name, "w")])
    image = plot.field(right, values, frequency, np.log10(power.T + 1e-30), vmin=-6, vmax=3)
    figure.colorbar(image, ax=right, label="log₁₀ power", extend="both")
    right.set(xlabel=name, ylabel="frequency (1/step)")
    plot.title(left, "a", FIXED[name])
    plot.title(middle, "a", "enlarged, with all iterates")
    plot.title(right, "b", FIXED[name])
    return figure


article.figure(cut_figure("q"), "fig01", "Bifurcations and spectra against the order. The enlargement is ours.")
article.claims("MR1 MR2")

# %%
caption = "Bifurcations and spectra against the flux coupling. The enlargement is ours."
article.figure(cut_figure("k"), "fig02", caption)
article.claims("MR3 MR4 MR5")

# %% [markdown]
# ## The exponent and the entropies: Figures 3 to 5
#
# Our chaos lies at small orders, so each plane comes with an enlargement. It has about the height of the paper's first box, and a
# fraction of its width. The second box holds none.

# %%
grids = [
    (np.linspace(0.0001, top, n), np.linspace(0, 1, n))
    for top, n in ((1, 32 if quick else 160), (0.15, 32 if quick else 96))
]
planes = [run.plane(setup, q, k, ["exponent", "permutation", "sample"]) for q, k in grids]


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

# %% [markdown]
# Both entropies should be higher where the orbit is chaotic (grey).

# %%
figure, axes = plot.panels(1, 2, 3.4, sharey=True)
for k, (each, (name, values)) in enumerate(zip(axes, run.CUTS.items())):
    for measure in ("sample", "permutation"):
        each.plot(values, run.cut(setup, name, measure), label=f"{measure} entropy")
    chaotic = run.cut(setup, name, "exponent") > run.CHAOS
    each.fill_between(values, 0, 0.7, chaotic, color="0.9", linewidth=0, step="mid", label="chaotic")
    each.set(xlabel=name, ylim=(-0.02, 0.7))
    plot.title(each, k, FIXED[name])
axes[0].set_ylabel("entropy (no unit)")
plot.legend(figure, axes[0])
article.figure(figure, "fig04", "The two entropies along the cuts of Figures 1 and 2.")
article.claims("MR8")

# %% [markdown]
# The paper finds regions of middling entropy and no positive exponent, and takes them for strange nonchaotic attractors. We
# find such regions in (a), as flat steps. Each step is an ordinary cycle: a period $p$ has the permutation entropy
# $\ln p/\ln m!$, if its patterns all differ.

# %%
figure, axes = plot.panels(2, 2, 8.4)
for k, (row, measure, highest) in enumerate(zip(axes, ("permutation", "sample"), (0.6, 0.4))):
    draw_planes(figure, row, measure, f"{measure} entropy", highest)
    plot.title(row[0], k, f"{measure.capitalize()} entropy")
plot.legend(figure, axes[0, 0], plot.diverged())
article.figure(figure, "fig05", "The two entropies over the order and the flux coupling.")
article.claims("MR9 MR10")

# %% [markdown]
# ## Spiral waves: Figures 6 to 8
#
# Each node of a 300×300 lattice with no-flux edges gets $D/4$ times the sum of its four neighbours' differences in $w$; the paper prints
# $D$. Node (50, 50) also gets $0.1\sin(2\pi\,0.01\,n)$. We show step 5000.
#
# The waves ride on a checkerboard that flips at every step, so we draw every second row and column. A *defect* is a cell round which
# the phase of the oscillation winds once, and a *core* is a defect wrapped in a smooth wave. The *coherence* is the mean cosine of the
# difference in phase between neighbours.
#
# As the flux coupling grows, the paper has spirals multiply and then give way to turbulence.

# %%
sheets = [*run.BY_FLUX, *run.BY_ORDER, *run.BY_COUPLING, run.STRONG]
run.waves(setup, list(dict.fromkeys(sheet.filled(setup) for sheet in sheets)))  # on all cores
SUBLATTICE = "Every second row and column is drawn, on one colour scale."


def draw_sheet(axes, w, **options):
    nodes = 1 + 2 * np.arange(len(w))
    axes.set(xlabel="column", ylabel="row")
    return plot.field(axes, nodes, nodes, w, aspect="equal", **options)


def sheet_figure(sheets):
    figure, axes = plot.panels(2, 2, 8.4, 9.4)
    waves = run.waves(setup, sheets)
    low, high = np.percentile([frames[:, :, -1] for frames, _ in waves], [0.5, 99.5])
    for k, (each, sheet, (frames, found)) in enumerate(zip(axes.flat, sheets, waves)):
        image = draw_sheet(each, frames[:, :, -1], vmin=low, vmax=high)
        plot.title(each, k, "q = {}, k = {}, D = {}: ".format(*sheet.filled(setup)) + f"{len(found.cores)} cores")
    figure.colorbar(image, ax=axes, label="w", shrink=0.6, extend="both")
    return figure


article.figure(sheet_figure(run.BY_FLUX), "fig06", f"The lattice at four flux couplings. {SUBLATTICE}")
article.claims("MR11 MR12 MR25")

# %% [markdown]
# The spirals of panel (b) turn over the last 64 steps:

# %%
article.animation(np.moveaxis(run.waves(setup, [run.Sheet()])[0][0], -1, 0), "spirals")

# %% [markdown]
# As the order grows, it has one pair of spirals, then many, then turbulence. We get many from the first.

# %%
caption = f"The lattice at four orders, of which the paper names the first two. {SUBLATTICE}"
article.figure(sheet_figure(run.BY_ORDER), "fig07", caption)
article.claims("MR13 MR14 MR15 MR16 MR22")

# %% [markdown]
# As the coupling grows, it has no waves, then small spirals, then large ones.

# %%
caption = f"The lattice at four couplings. In (d) the paper has large spirals, and ours are only a little wider, among stripes from the edges. {SUBLATTICE}"
article.figure(sheet_figure(run.BY_COUPLING), "fig08", caption)
article.claims("MR17 MR18 MR19 MR26")

# %% [markdown]
# Why $D/4$? With the coupling as printed, the lattice escapes (a). We picked the factor to get spirals at $D = 0.5$. The paper's two limits,
# no spirals below 0.5 or above 0.7, then follow without further help (b). If the nodes do not start alike,
# the checkerboard breaks into domains (d).

# %%
figure, ((literal, counted), (detected, uneven)) = plot.panels(2, 2, 8, 9.8)
for sheet in run.BY_COUPLING:
    try:
        solution, fate = run.iterate_sheet(setup.but(coupling_share=1.0), sheet, 80, 100), "bounded so far"
    except fn.DivergenceError as error:
        solution, fate = error.solution, f"diverges at step {error.time:.0f}"
    sizes = np.abs(solution.y[0, :, :, 1:]).max(axis=(0, 1))
    literal.semilogy(solution.t[1:], sizes, label=f"D = {sheet.coupling}: {fate}")
literal.set(xlabel="step", ylabel="greatest |w|", ylim=(0.1, 1e9))
literal.legend(loc="upper right")
plot.title(literal, "a", "The coupling as printed")
couplings = 0.1, 0.3, 0.4, 0.45, 0.5, 0.6, 0.65, 0.7, 0.75
counts = [len(found.cores) for _, found in run.waves(setup, [run.Sheet(coupling=each) for each in couplings])]
counted.plot(couplings, counts, "o-", markersize=4)
counted.axvspan(0.5, 0.6, color=plot.ORANGE, alpha=0.25, linewidth=0, label="the paper has spirals")
for k, ends in enumerate(((0.1, 0.3), (0.7, 0.8))):
    counted.axvspan(*ends, color="0.9", linewidth=0, label=None if k else "it has none")
counted.set(xlabel="D", ylabel="cores", ylim=(-3, 10 + 1.25 * max(counts)), xmargin=0.03)
counted.legend(loc="upper left", frameon=True, framealpha=1, edgecolor="white")
plot.title(counted, "b", "With D/4")
((_, found),) = run.waves(setup, [run.Sheet()])
figure.colorbar(draw_sheet(detected, found.phase, cmap="twilight", interpolation="nearest"), label="phase (rad)")
detected.plot(1 + 2 * found.cores[:, 1], 1 + 2 * found.cores[:, 0], "o", color=plot.GREEN, markersize=3)
plot.title(detected, "c", "The cores of Figure 6b")
((frames, found),) = run.waves(setup.but(unevenness=0.1), [run.Sheet()])
figure.colorbar(draw_sheet(uneven, frames[:, :, -1]), label="w")
plot.title(uneven, "d", f"Figure 6b from an uneven start: {len(found.cores)} cores")
caption = "The lattice with the printed coupling, the spirals against the coupling, our detector at work, and an uneven start."
article.figure(figure, "extra_lattice", caption)
article.claims("MR24 MR20 MR21")

# %% [markdown]
# ## How sure are these verdicts?
#
# Every agreement here rests on a repair that we picked, so none is better than *fitted*. The first chart shows how much each also
# depends on the values that the paper leaves out. The second compares the repairs, on the claims that had no part in our choice.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# The paper cannot be replicated from what it prints. Its figures surely came from some program, and a small repair gives much of
# what it describes. Three things that we found are not in the paper.
#
# **Its descriptions do not identify its equations.** Our repair and the rivals A and B differ in a sign, in the order, and in
# whether the flux has a memory. Yet they pass about as many of the claims on which we did not choose. A has the second region of
# chaos; B has the size of the first, and the limit on the order. B was fitted to that size, and the printed kernel does not support
# it. We prefer ours only because it changes least.
#
# **The claims on one neuron test little.** Two windows, period halving, broad spectra and a higher entropy in chaos are what most
# maps with a hump give. On a suitable grid the logistic map passes them all, and so does this one with no memristor ($k_1 = 0$). Nothing that we
# measured, on the lattice either, needs the memristor.
#
# **The factor of a quarter is better founded.** We chose it at one coupling, and it then gave both of the paper's limits, under each
# repair. That suggests that the authors averaged over the four neighbours. How many spirals there are, and how large, depends on the
# start and on the values that each figure holds fixed.
#
# ### Corrections for the authors to check
#
# 1. In (2.5) to (2.8) and (4.1), $\Delta^q \phi = \phi + k_1 w$ makes the flux grow without bound. Which equations were iterated?
# 2. What were $k_1$, the start, and the values of $q$, $k$ and $D$ that Figures 6 to 8 hold fixed?
# 3. With the coupling $D$ of (4.1), the lattice diverges. Was it divided by four?
# 4. Are the orbits in the regions of middling entropy periodic? A test of their period would settle it.
# 5. The roles of $b$ and $c$ are exchanged under (2.1), and node (50, 50) is not the centre of 300×300.
#
# ## References
#
# - J. Ramadoss, A. Alharbi, K. Rajagopal and S. Boulaaras (2022). A fractional-order discrete memristor neuron model: Nodal and
#   network dynamics. *Electronic Research Archive* 30(11), 3977-3992, doi:10.3934/era.2022202.
# - K. Aihara, T. Takabe and M. Toyoda (1990). Chaotic neural networks. *Physics Letters A* 144, 333-340. As cited by Ramadoss et al.,
#   their ref. 31.

# %%
article.finish()
