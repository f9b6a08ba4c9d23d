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
# A replication of Ramadoss, Alharbi, Rajagopal and Boulaaras (2022).
#
# ## Abstract
#
# Ramadoss et al. couple a discrete-time neuron to a magnetic flux through a memristor. The model's fractional *order*,
# between 0 and 1, sets how strongly all past steps influence the next one; near 0 there is no memory. They report two
# regions of chaos, which give way to ever simpler cycles (period halving). They also report activity that is neither
# chaotic nor periodic (strange nonchaotic attractors), and spiral waves on a lattice of neurons. We simulated the model
# and tested each claim. As printed, the equations mostly diverge, and do not give those regions. After we drop one term
# from the flux equation, chaos appears and ends by period halving. But it fills only one narrow region, up to an order
# of 0.06 where the paper has 0.3. Two larger repairs give two regions, but not both of the right size. We find
# no strange nonchaotic attractor. The lattice diverges at most of the printed couplings. With the coupling divided by
# four, spirals appear in the ranges that the paper's conclusions give. None of these successes needs the flux to
# change, and of the effects of the order only the lattice's turbulence needs the memory. The equations that the authors
# ran may differ from ours.

# %% tags=["parameters"]
quick = False  # True uses coarser parameter grids, and shrinks the lattice to 100×100 nodes and 2000 steps
out = "build/memristor"  # folder for the results
seed = 0  # of the random differences between the nodes' initial potentials
start_w = 0.0  # initial potential (no unit)
start_phi = 0.0  # initial magnetic flux (no unit)
k1 = 0.01  # gain with which the potential drives the flux (no unit)
steps = 2000  # duration of a single neuron's run, in steps
embedding = 5  # embedding dimension of the permutation entropy, in steps
template = 2  # template length of the sample entropy, in steps
radius = 0.2  # tolerance of the sample entropy, in standard deviations
base_q = 0.01  # the lattice's order, where a figure does not vary it (no unit)
base_k = 0.01  # the lattice's flux coupling, where a figure does not vary it (no unit)
base_coupling = 0.5  # the lattice's coupling strength D, where a figure does not vary it (no unit)
unevenness = 0.0  # greatest difference between the initial potentials of the lattice's nodes (no unit)
angular = False  # True takes the stimulus's frequency in radians per step, and False in cycles per step
threshold = 0.0  # potential at which a spike is counted (no unit)
reversed_flux = False  # True reverses the sign of the flux coupling, which is the alternative repair A
complement = False  # True takes the alternative repair B, with the order 1 − q and a flux that leaks
flux_leak = 0.05  # share of the flux that leaks away per step, in repair B
flux_charging = 0.1  # gain with which the potential drives the flux, in repair B (no unit)
printed_flux = False  # True keeps the term φ in the flux equation, as printed
printed_sum = False  # True weights the past as the printed sum (2.8) does, and False as the Caputo difference (2.5)
coupling_share = 0.25  # factor on the lattice's coupling strength D (no unit); 1 is as printed
side = 300  # of the lattice, in nodes, from 50 to 320
stimulated_node = 50  # row and column of the stimulus, in nodes, counted from 1

# %%
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patches import Rectangle

import fracneuro as fn
from replication import plotting as plot
from replication.article import Article
from replication.memristor import experiments, measures
from replication.memristor.claims import PAPER
from replication.memristor.experiments import FIRST_BOX, LATTICE_STEPS, SECOND_BOX, Grid, Lattice
from replication.report.numbers import listed, number

article = Article(PAPER, globals())
setup, say = article.setup, article.say

# %% [markdown]
# ## The question
#
# The paper starts from the chaotic neuron map of Aihara et al. (1990), a model that advances the membrane potential in
# discrete steps. It couples the map to a magnetic flux through a memristor, an element whose conductance depends on its
# past input. It also gives the map a fractional order $q$, so that each step depends on all earlier ones. We call that
# dependence the *memory*.
#
# For a single neuron the paper reports two regions of chaos. The chaos ends by *period halving*, a period-doubling
# cascade run backwards. It also reports *strange nonchaotic attractors*: activity that never repeats, yet is not
# sensitive to the initial condition. On a square lattice of neurons it reports spiral waves, within limits on the
# order, on the coupling to the flux and on the coupling between neighbours.
#
# With our choice of the values that the paper omits, its printed equations either diverge or show no chaos. So we ask
# whether a small change to them, a *repair*, gives the paper's results, how much such an agreement is worth, and
# whether the results need the fractional order at all.
#
# ## The model
#
# The membrane potential $w$ and the magnetic flux $\phi$ have no units. They follow equations in $\Delta^q$, the Caputo
# difference of order $q$, which is the discrete-time counterpart of a fractional derivative:
#
# $$\Delta^q w = F = a\,w + b + \frac{c}{1 + e^{-w}} + k\,(\alpha + \beta\phi^2)\,w, \quad \Delta^q \phi = k_1 w$$
#
# Here $a = 0.8$ is the dissipation, $b = 4$ the bias, and $c = -16$ the weight of the neuron's sigmoid output. The
# memristor's conductance is $\alpha + \beta\phi^2$, with $\alpha = 0.8$ and $\beta = 0.01$. The *flux coupling* $k$
# sets how strongly the flux acts on the potential, and $k_1$ how strongly the potential drives the flux.
#
# The second equation is our repair. The paper's Eq. (2.5) has $\Delta^q \phi = \phi + k_1 w$, and we drop the term
# $\phi$ on the right. The paper gives no value for $k_1$. Written out, the potential after step $n$ is its initial
# value plus a weighted sum over all steps so far,
#
# $$w_{n+1} = w_0 + \sum_{j=0}^{n} g_{n-j}\,F(w_j, \phi_j), \quad g_m = \frac{\Gamma(m + q)}{\Gamma(q)\,\Gamma(m + 1)}$$
#
# and likewise for $\phi$. The weight $g_m$ applies to the term from $m$ steps back, and $\Gamma$ is the gamma function.
# As $q$ nears 0 only the newest term is left, and the model becomes the ordinary map $w_{n+1} = w_0 + F$. So in this
# model a *small* order means little memory.
#
# Like the paper, we make two *sweeps*: one varies the order $q$ at $k = 0.1$, and the other varies the flux coupling
# $k$ at $q = 0.01$. We detect chaos by the largest Lyapunov exponent. That is the rate at which a small perturbation
# grows, and we compute it with the whole memory. The table defines the terms of our tests, first for one neuron and
# then for the lattice.

# %%
neuron = experiments.neuron(setup)  # a fn.models.Memristor, to which each simulation gives its own flux coupling k
printed_neuron = experiments.printed_neuron(setup)  # the same, with the printed flux equation
article.definitions()

# %% [markdown]
# ## Departures from the paper
#
# The first table lists where we depart from the paper's text. E1 to E5 label our changes to what is printed, and the
# other rows give values that the paper leaves out. *Our repair* marks a change that we picked to make claims
# agree, and *our choice* fills a gap. Equation numbers are the paper's.
#
# A *setting* gives a value to everything that the paper leaves out, such as the initial condition. Our figures and
# verdicts use one *main setting*. Labels such as MR23 name the paper's claims, each of which is shown below with its
# test and verdict. A claim's *control* is a case in which the claim should be false, and shows that the test can fail.
# Its *converged* result repeats the test on a finer grid of parameter values.

# %%
article.departures()

# %% [markdown]
# ## The printed equations
#
# The paper prints its model in three forms: as the difference equation (2.5), and as two sums over past steps, (2.7)
# and (2.8). The three have different weights $g_m$, so we run each. The caption of the paper's Figure 1 names the sum
# (2.8). That sum runs over $j = 1 - q, \dots, n - q$, which makes its weights
# $\Gamma(m + 2q)/(\Gamma(q)\,\Gamma(m + 1 + q))$. At small orders the newest term then has a weight of one half, where
# the Caputo difference gives it 1. This keeps the flux from growing, but it also removes the chaos: the neuron either
# rests or alternates between two values.

# %%
ORDER_AXIS = "order q"
FLUX_AXIS = "flux coupling k"
DOTS = 200  # at most, in each column of a bifurcation diagram


def last_iterates(potentials: np.ndarray) -> list[np.ndarray | None]:
    """The columns of a bifurcation diagram. None marks an orbit that diverged."""
    return [None if w is None else w[-DOTS:] for w in potentials]


order_grid = Grid.of(q=np.linspace(0.0001, 0.3, 150), k=0.1)
flux_grid = Grid.of(q=0.01, k=np.linspace(0.0001, 1, 150))
along_q = experiments.printed_orbits(setup, printed_neuron, experiments.SUM_28, order_grid, setup.steps)
along_k = experiments.printed_orbits(setup, printed_neuron, experiments.SUM_28, flux_grid, setup.steps)

figure, (left, right) = plot.panels(1, 2, 3.4, 9.5)
plot.diagram(left, along_q.q, last_iterates(along_q.w), 1.5)
left.set(xlabel=ORDER_AXIS, ylabel="w")
plot.title(left, "a", f"k = {along_q.k[0]}")
plot.diagram(right, along_k.k, last_iterates(along_k.w), 1.5)
right.set(xlabel=FLUX_AXIS, ylabel="w")
plot.title(right, "b", f"q = {along_k.q[0]}")
plot.legend(figure, left, plot.diverged())
caption = (
    "Bifurcation diagrams of the potential w for the printed sum (2.8), against (a) the order q and (b) the flux "
    "coupling k. There is no chaos."
)
article.figure(figure, "extra_printed", caption)
periods = np.concatenate([measures.periods(orbits)[orbits.bounded] for orbits in (along_q, along_k)])
say(
    f"Of the {len(periods)} bounded orbits in this figure, {np.sum(periods > 0)} have a period, and the longest period "
    f"is {periods.max(initial=0):.0f}."
)
article.claims("MR27")

# %% [markdown]
# ## Three repairs, and how we chose among them
#
# - **Our repair** drops one term, the $\phi$ on the right of the flux equation.
# - The alternative repair **A** drops the same term, and also reverses the sign of the flux coupling $k$: two changes.
# - The alternative repair **B** has $\Delta^{1-q} w = F - w$, and a flux that leaks and has no memory,
#   $\phi_{n+1} = 0.95\,\phi_n + 0.1\,w_n$: four changes, with two constants that are not the paper's.
#
# **Our rule** is to take the repair that changes the fewest terms of Eq. (2.5) and still has chaos in both sweeps.
# Among equally small repairs, such as other single changes to the flux equation, we take the one that follows the
# paper's own memristor, Eq. (2.3), whose flux changes by $k_1$ times its input. At our main setting this rule
# selects our repair. (With values outside our ranges, Eq. (2.5) has some chaos in both sweeps unchanged: see MR23.) We
# do not choose the repair that matches the paper best, because a match that we had searched for could not also count as
# a test. We wrote the rule with these results already known, so we also test the claims under A and B. A claim that
# holds only there is "not reproduced", and its label names that model.
#
# The paper gives ranges of $q$ and $k$ for its two regions of chaos, which we draw as two boxes. We take each box as a
# frame round an island of chaos, which need not fill it.

# %%
EXPONENT_LABEL = "largest exponent (1/step)"


def draw_boxes(axes: Axes) -> None:
    """The paper's two regions of chaos."""
    for box, label in (FIRST_BOX, "claimed chaotic"), (SECOND_BOX, None):
        corner = box.lowest_q, box.lowest_k
        width = box.highest_q - box.lowest_q
        height = box.highest_k - box.lowest_k
        axes.add_patch(Rectangle(corner, width, height, fill=False, edgecolor=plot.RED, linewidth=1.5, label=label))


def draw_exponents(axes: Axes, grid: Grid, exponent: np.ndarray, title: str) -> AxesImage:
    """`exponent` is shaped (q, k)."""
    image = plot.field(axes, grid.q, grid.k, exponent.T, vmin=0, vmax=0.4)
    draw_boxes(axes)
    axes.set_title(f"{title}; {np.isnan(exponent).mean():.0%} diverges")
    return image


def match_with_boxes(grid: Grid, exponent: np.ndarray) -> float:
    """The correlation, over the grid, between being chaotic and lying in one of the paper's boxes."""
    chaotic = exponent.ravel() > measures.CHAOTIC_EXPONENT
    in_a_box = FIRST_BOX.contains(*grid.points()) | SECOND_BOX.contains(*grid.points())
    return np.corrcoef(chaotic, in_a_box)[0, 1] if chaotic.any() else 0.0


def unit_square(cells: int) -> Grid:
    """The centres of cells × cells squares that cover q and k from 0 to 1."""
    centres = (np.arange(cells) + 0.5) / cells
    return Grid.of(q=centres, k=centres)


figure, (top, bottom) = plot.panels(2, 3, 6.6, 11.5, sharex=True, sharey=True)
grid = unit_square(10 if setup.quick else 40)
for axes, form in zip(top, [experiments.CAPUTO, experiments.SUM_27, experiments.SUM_28]):
    orbits = experiments.printed_orbits(setup, printed_neuron, form, grid, setup.steps)
    draw_exponents(axes, grid, orbits.exponent.reshape(len(grid.q), len(grid.k)), f"{form.name} as printed")

grid = unit_square(20 if setup.quick else 80)
repaired = setup.but(reversed_flux=False, complement=False, printed_flux=False, printed_sum=False)
ours, repair_a, repair_b = (
    experiments.exponent_map(each, experiments.neuron(each), grid, setup.steps)
    for each in (repaired, repaired.but(reversed_flux=True), repaired.but(complement=True))
)
draw_exponents(bottom[0], grid, ours, "Ours: $Δ^q φ = k_1 w$")
draw_exponents(bottom[1], grid, repair_a, "A: ours, with −k")
image = draw_exponents(bottom[2], grid, repair_b, "B: order 1 − q, leaking flux")

panels = np.array([top, bottom])
plot.edge_labels(panels, ORDER_AXIS, FLUX_AXIS)
figure.colorbar(image, ax=panels, label=EXPONENT_LABEL, pad=0.01, extend="both", shrink=0.7)
plot.legend(figure, top[0], plot.diverged())
plot.chaotic([*top, *bottom])
caption = (
    "The largest Lyapunov exponent of one neuron, over the order q and the flux coupling k. Chaos is green to yellow, "
    "and the paper reports it in both boxes. Top: the three printed forms. Bottom: our repair and the alternatives A "
    "and B (departure E1)."
)
article.figure(figure, "extra_readings", caption)
say(
    "Had we chosen by the match with these boxes, we would have taken another repair. The correlation between being "
    f"chaotic and lying in a box is {match_with_boxes(grid, ours):.2f} for our repair, "
    f"{match_with_boxes(grid, repair_a):.2f} for A and {match_with_boxes(grid, repair_b):.2f} for B."
)
article.claims("MR23")

# %% [markdown]
# All that follows uses our repair, with the term $\phi$ dropped from the flux equation.
#
# ## Spiking and bursting
#
# The authors believe that their map spikes and bursts, but show no time series. Here are four of ours. We count a spike
# when the potential $w$ rises through 0. The potential goes up and down at almost every step, and a spike is only a
# peak that is a little higher than the others.

# %%
points = [(0.01, 0.1), (0.03, 0.1), (0.0001, 0.375), (0.07, 0.1)]  # q and k
shown_steps = 200

figure, panels = plot.panels(len(points), 1, 6.4, 9.5, sharex=True, sharey=True)
chaotic_count = 0
periodic_count = 0
for panel, (axes, (q, k)) in enumerate(zip(panels, points)):
    orbits = experiments.orbits(setup, neuron, Grid.of(q, k), setup.steps)
    plot.title(axes, panel, f"q = {q}, k = {k}: exponent {orbits.exponent[0]:z.2f} per step")
    axes.set_ylabel("w")
    if not orbits.bounded[0]:
        continue
    chaotic_count += orbits.chaotic[0]
    periodic_count += measures.period(orbits.w[0]) > 0
    w = orbits.w[0][-shown_steps:]
    times = setup.steps + 1 + np.arange(-len(w), 0)
    spikes = measures.spike_times(w, setup.threshold)
    axes.axhline(setup.threshold, color=plot.GREY, linestyle=":")
    axes.plot(times, w)
    axes.plot(times[spikes], w[spikes], "o", color=plot.RED, markersize=3)
panels[-1].set_xlabel("step")

REPAIR = "The flux equation is repaired."
plot.chaotic(panels, allowance=0.3)  # they show only a few dozen spikes
caption = (
    f"The potential w of one neuron in {chaotic_count} chaotic orbits and {periodic_count} periodic. Dots mark "
    f"spikes. {REPAIR}"
)
article.figure(figure, "extra_series", caption)
article.claims("MR28 MR35")

# %% [markdown]
# ## Bifurcations: Figures 1 and 2
#
# In each sweep the paper reports two regions of chaos, followed by a cascade of period halvings. Its text gives no
# parameter range for these figures, so we use the range of its Figure 3, from 0 to 1, and enlarge the part with chaos.
# In that part, a narrow periodic window splits the chaos in two. In the power spectra, chaos appears as a bright band,
# and each halving of the period removes spectral lines.


# %%
def maxima(w: np.ndarray) -> np.ndarray:
    """The last local maxima of an orbit, or its last value if it has none."""
    inner = w[1:-1]
    peaks = inner[(inner > w[:-2]) & (inner >= w[2:])]
    return peaks[-DOTS:] if len(peaks) else w[-1:]


def bifurcation_figure(orbits: measures.Orbits, swept: np.ndarray, enlarged_to: float, axis: str, held: str) -> Figure:
    """Against the swept values, which must be evenly spaced below `enlarged_to`."""
    figure, (whole, enlarged, spectra) = plot.panels(1, 3, 3.9, 13)
    plot.diagram(whole, swept, [None if w is None else maxima(w) for w in orbits.w])
    whole.set(xlabel=axis, ylabel="maxima of w")
    plot.title(whole, "a", held)

    shown = swept < enlarged_to
    plot.diagram(enlarged, swept[shown], last_iterates(orbits.w[shown]), 0.8)
    enlarged.set(xlabel=axis, ylabel="w")
    plot.title(enlarged, "a", "enlarged, with all iterates")

    length = max((len(w) for w in orbits.w[orbits.bounded]), default=setup.steps)
    frequency = np.fft.rfftfreq(length)
    power = np.array([np.nan * frequency if w is None else fn.power_spectrum(w)[1] for w in orbits.w[shown]])
    image = plot.field(spectra, swept[shown], frequency, np.log10(power.T + 1e-30), vmin=-6, vmax=3)
    figure.colorbar(image, ax=spectra, label="log₁₀ power", extend="both")
    spectra.set(xlabel=axis, ylabel="frequency (1/step)")
    plot.title(spectra, "b", "spectra, over the enlarged range")
    if not orbits.bounded.all():
        plot.legend(figure, whole, plot.diverged())
    plot.chaotic([whole, enlarged, spectra])
    return figure


ENLARGED_Q = 0.1  # up to here the sweep of the order has a fine, even grid
k = 0.1
orbits = experiments.orbits(setup, neuron, Grid.of(experiments.ORDER_SWEEP.q, k), setup.steps)
figure = bifurcation_figure(orbits, orbits.q, ENLARGED_Q, ORDER_AXIS, held=f"k = {k}")
caption = (
    f"One neuron against the order q, at the flux coupling k = {k}. (a) Bifurcation diagram of the maxima of the "
    f"potential w, and an enlargement with all values of w. (b) Power spectra. {REPAIR}"
)
article.figure(figure, "fig01", caption)
article.claims("MR1 MR2")

# %%
ENLARGED_K = 0.55  # up to here the sweep of the flux coupling has a fine, even grid
q = 0.01
orbits = experiments.orbits(setup, neuron, Grid.of(q, experiments.FLUX_SWEEP.k), setup.steps)
figure = bifurcation_figure(orbits, orbits.k, ENLARGED_K, FLUX_AXIS, held=f"q = {q}")
caption = (
    f"One neuron against the flux coupling k, at the order q = {q}. (a) Bifurcation diagram of the maxima of the "
    f"potential w, and an enlargement with all values of w. (b) Power spectra. {REPAIR}"
)
article.figure(figure, "fig02", caption)
article.claims("MR3 MR4 MR5")

# %% [markdown]
# ## The Lyapunov exponent and the entropies: Figures 3 to 5
#
# With our repair the chaos lies at small orders, so each map of the plane of $q$ and $k$ comes with an enlargement. The
# chaotic region covers about the same flux couplings as the paper's first box, but only a fifth of its range of orders.
# We find no chaos in the second box.


# %%
def plane_up_to(highest_q: float, count: int) -> Grid:
    count = 32 if setup.quick else count
    return Grid.of(q=np.linspace(0.0001, highest_q, count), k=np.linspace(0, 1, count))


WHOLE_PLANE = plane_up_to(highest_q=1, count=160)
SMALL_ORDERS = plane_up_to(highest_q=0.15, count=96)


def draw_planes(pair: np.ndarray, whole: np.ndarray, enlarged: np.ndarray, label: str, highest: float) -> None:
    """A measure over the whole plane and at small orders, in a pair of panels with one colour bar."""
    for axes, grid, values in zip(pair, [WHOLE_PLANE, SMALL_ORDERS], [whole, enlarged]):
        image = plot.field(axes, grid.q, grid.k, values.T, vmin=0, vmax=highest)
        axes.set(xlabel=ORDER_AXIS, ylabel=FLUX_AXIS, xlim=(0, grid.q[-1]), ylim=(0, 1))
    pair[1].set_title("Enlarged")
    pair[1].figure.colorbar(image, ax=pair, label=label, pad=0.01, extend="both")


whole = experiments.exponent_and_entropy_maps(setup, neuron, WHOLE_PLANE, setup.steps)
enlarged = experiments.exponent_and_entropy_maps(setup, neuron, SMALL_ORDERS, setup.steps)

figure, panels = plot.panels(1, 2, 4.6)
draw_planes(panels, whole.exponent, enlarged.exponent, EXPONENT_LABEL, highest=0.4)
for axes in panels:
    draw_boxes(axes)
plot.legend(figure, panels[0], plot.diverged())
plot.chaotic(panels)
caption = (
    "The largest Lyapunov exponent of one neuron over the order q and the flux coupling k, with small orders enlarged "
    f"on the right. The paper reports chaos in both boxes. {REPAIR}"
)
article.figure(figure, "fig03", caption)
article.claims("MR6 MR7")

# %% [markdown]
# The paper also measures the irregularity of the potential with two entropies. The *permutation entropy* measures how
# varied the rank orders of $m$ successive values are. The *sample entropy* measures how often two stretches of the
# series that match, called *templates*, stop matching one step later. According to the paper, both are higher where the
# orbit is chaotic (grey in the figure).


# %%
def draw_entropies(axes: Axes, orbits: measures.Orbits, swept: np.ndarray, up_to: float, axis: str) -> None:
    shown = swept < up_to
    sample = measures.sample_entropies(orbits, setup.template, setup.radius)
    permutation = measures.permutation_entropies(orbits, setup.embedding)
    axes.plot(swept[shown], sample[shown], label="sample entropy")
    axes.plot(swept[shown], permutation[shown], label="permutation entropy")
    axes.fill_between(
        swept[shown], 0, 0.7, orbits.chaotic[shown], color="0.9", linewidth=0, step="mid", label="chaotic"
    )
    axes.set(xlabel=axis, ylim=(-0.02, 0.7))


along_q = experiments.orbits(setup, neuron, Grid.of(q=experiments.ORDER_SWEEP.q, k=0.1), setup.steps)
along_k = experiments.orbits(setup, neuron, Grid.of(q=0.01, k=experiments.FLUX_SWEEP.k), setup.steps)

figure, (left, right) = plot.panels(1, 2, 3.4, sharey=True)
draw_entropies(left, along_q, along_q.q, ENLARGED_Q, ORDER_AXIS)
plot.title(left, "a", f"k = {along_q.k[0]}")
draw_entropies(right, along_k, along_k.k, ENLARGED_K, FLUX_AXIS)
plot.title(right, "b", f"q = {along_k.q[0]}")
left.set_ylabel("entropy (no unit)")
plot.legend(figure, left)
plot.chaotic([left, right], allowance=0.15)
caption = (
    "Sample entropy and permutation entropy of one neuron's potential, against (a) the order q and (b) the flux "
    f"coupling k. Grey marks chaos. {REPAIR}"
)
article.figure(figure, "fig04", caption)
article.claims("MR8")

# %% [markdown]
# The paper finds regions with an intermediate entropy and no positive Lyapunov exponent, and takes them for strange
# nonchaotic attractors. We find such regions too, as plateaus of the permutation entropy in Figure 5a. With our repair
# each plateau is an ordinary cycle. A cycle of period $p$ has the permutation entropy $\ln p/\ln m!$, provided that its
# $p$ rank orders of $m$ successive values all differ.

# %%
whole = experiments.exponent_and_entropy_maps(setup, neuron, WHOLE_PLANE, setup.steps)
enlarged = experiments.exponent_and_entropy_maps(setup, neuron, SMALL_ORDERS, setup.steps)

figure, (top, bottom) = plot.panels(2, 2, 8.4)
draw_planes(top, whole.permutation_entropy, enlarged.permutation_entropy, "permutation entropy", highest=0.6)
plot.title(top[0], "a", "Permutation entropy")
draw_planes(bottom, whole.sample_entropy, enlarged.sample_entropy, "sample entropy", highest=0.4)
plot.title(bottom[0], "b", "Sample entropy")
plot.legend(figure, top[0], plot.diverged())
plot.chaotic([*top, *bottom])
caption = (
    "(a) Permutation entropy and (b) sample entropy of one neuron's potential, over the order q and the flux coupling "
    f"k. Small orders are enlarged on the right. {REPAIR}"
)
article.figure(figure, "fig05", caption)
article.claims("MR29 MR9 MR37 MR10")

# %% [markdown]
# ## Spiral waves: Figures 6 to 8
#
# The lattice has 300×300 neurons, or *nodes*, and no-flux boundaries. Each node receives $D/4$ times the sum of the
# differences between its four neighbours' potentials and its own, where $D$ is the *coupling strength*. Dividing the
# coupling by four is our second repair: the paper prints $D$, with which the lattice diverges. Node (50, 50) also
# receives the stimulus $0.1\sin(2\pi\,0.01\,n)$ at step $n$. The snapshots show step 5000. Parameters that a figure
# does not vary keep the values of our *base setting*: $q = 0.01$, $k = 0.01$ and $D = 0.5$.
#
# The waves are superimposed on a checkerboard pattern that flips at every step, so we draw only every second row and
# column. A later figure shows every node. We count spirals by their tips, or *cores*, and take many phase
# singularities, or *defects*, as a sign of turbulence.
#
# The lattice is chaotic, so the number of cores in one snapshot is partly chance. We therefore average the counts at
# $D = 0.5$ and 0.6, for $q$ up to 0.01 and $k$ up to 0.05. The other counts, including those for a lattice without
# memory, come from one run. To save computing time, the lattice runs use single precision and memory weights that are
# accurate to 0.1%. Our tests check them against the double-precision lattice of our library, `fracneuro`.
#
# The paper reports that as the flux coupling grows, the spirals multiply and then give way to turbulence. We find the
# turbulence, but no more spirals at $k = 0.05$ than at $k = 0$.

# %%
DIVISOR = number(1 / setup.coupling_share, 3)  # of the coupling


def first_run(lattice: Lattice) -> measures.LatticeRun:
    (runs,) = experiments.lattice_runs(setup, neuron, [lattice])
    return runs[0]


def draw_field(axes: Axes, values: np.ndarray, every: int = measures.SAMPLING, label: str = "w", **options) -> None:
    """Values at every so many rows and columns of the lattice."""
    nodes = 1 + every * np.arange(len(values))
    image = plot.field(axes, nodes, nodes, values, aspect="equal", **options)
    axes.figure.colorbar(image, ax=axes, label=label, shrink=0.75)
    axes.set(xlabel="column", ylabel="row")


def draw_snapshot(axes: Axes, run: measures.LatticeRun) -> None:
    """The potential at the last step. A few extreme nodes do not set the colour scale."""
    w = run.frames[:, :, -1]
    low, high = np.percentile(w, [0.5, 99.5])
    draw_field(axes, w, vmin=low, vmax=high)


def draw_lattices(panels: np.ndarray, model: fn.Model, lattices: list[Lattice]) -> None:
    """A snapshot of the first run of each."""
    runs_by_lattice = experiments.lattice_runs(setup, model, lattices)
    for panel, (axes, lattice, runs) in enumerate(zip(panels.flat, lattices, runs_by_lattice)):
        q, k, coupling = lattice.parameters(setup)
        draw_snapshot(axes, runs[0])
        plot.title(axes, panel, f"q = {q}, k = {k}, coupling {coupling}/{DIVISOR}: {len(runs[0].spirals.cores)} cores")


# Making all the long runs at once keeps every processor core busy. The figures and claims below find them kept.
lattices = [*experiments.BY_FLUX, *experiments.BY_ORDER, *experiments.BY_COUPLING]
experiments.lattice_runs(setup, neuron, [*lattices, *experiments.HIGH_ORDERS, *experiments.STRONG_COUPLINGS])

LATTICE_REPAIRS = "The flux equation is repaired, and the coupling divided by four."
SNAPSHOTS = f"Every second row and column is drawn, with a colour scale for each panel. {LATTICE_REPAIRS}"

# %%
lattices = [Lattice(k=k, steps=LATTICE_STEPS, averaged=k <= 0.05) for k in (0, 0.01, 0.05, 0.1)]
figure, panels = plot.panels(2, 2, 8.2, 10.8)
draw_lattices(panels, neuron, lattices)
caption = f"The potential w across the lattice of neurons, at four flux couplings. {SNAPSHOTS}"
article.figure(figure, "fig06", caption)
article.claims("MR11 MR31 MR12 MR25")

# %% [markdown]
# The animation shows the spirals of Figure 6b rotating during the last 64 steps.

# %%
base = first_run(experiments.BASE)
if not base.diverged:
    article.animation(np.moveaxis(base.frames, -1, 0), "spirals")

# %% [markdown]
# As the order grows, the paper reports one pair of spirals, then more and smaller spirals, and then turbulence. We find
# many spirals already at the lowest order, $q = 0.001$.

# %%
lattices = [Lattice(q=q, steps=LATTICE_STEPS, averaged=q <= 0.01) for q in (0.001, 0.01, 0.02, 0.09)]
figure, panels = plot.panels(2, 2, 8.2, 10.8)
draw_lattices(panels, neuron, lattices)
caption = (
    "The potential w across the lattice of neurons, at four orders, of which the paper names the first two. The dark "
    f"wedges in (a) are patches in which the underlying checkerboard is reversed. {SNAPSHOTS}"
)
article.figure(figure, "fig07", caption)
article.claims("MR13 MR14 MR32 MR15 MR36 MR16 MR38 MR22 MR34")

# %% [markdown]
# As the coupling strength $D$ grows, the paper reports no waves at first, then small spirals, and then large ones.

# %%
lattices = [Lattice(coupling=d, steps=LATTICE_STEPS, averaged=d >= 0.5) for d in (0.1, 0.3, 0.5, 0.6)]
figure, panels = plot.panels(2, 2, 8.2, 10.8)
draw_lattices(panels, neuron, lattices)
caption = (
    "The potential w across the lattice of neurons, at four strengths of the coupling between neighbours. In (d) the "
    f"paper reports large spirals. {SNAPSHOTS}"
)
article.figure(figure, "fig08", caption)
article.claims("MR17 MR30 MR33 MR19")

# %% [markdown]
# The next figure shows why we divide the coupling by four. With the coupling as printed, the lattice diverges at
# $D = 0.3$, 0.5 and 0.6 (panel a). We picked the factor of a quarter to get spirals at $D = 0.5$. Spirals then occur
# from about $D = 0.45$ to 0.6 (panel b). That is consistent with the paper's conclusion that there are none below 0.3
# or above 0.7. The paper's section 4 says that no wave reaches the edges below $D = 0.5$, but our waves reach them from
# 0.45 on (panel c). If the nodes have unequal initial conditions, the checkerboard pattern breaks into domains (panel
# f).

# %%
figure, panels = plot.panels(2, 3, 7.4, 13.5)
as_printed, counted, arriving, every_node, detected, uneven = panels.flat

for coupling in (0.1, 0.3, 0.5, 0.6):
    lattice = Lattice(coupling=coupling, side=100, steps=80)
    try:
        solution = experiments.library_run(setup.but(coupling_share=1.0), neuron, lattice)
        fate = "bounded so far"
    except fn.DivergenceError as error:
        solution = error.solution
        fate = f"diverges at step {error.time:.0f}"
    greatest = np.abs(solution.y[0, :, :, 1:]).max(axis=(0, 1))
    as_printed.semilogy(solution.t[1:], greatest, label=f"D = {coupling}: {fate}")
as_printed.set(xlabel="step", ylabel="greatest |w|", ylim=(0.1, 1e10))
as_printed.legend(loc="upper right")
plot.title(as_printed, "a", "The coupling D, as printed")

in_between = [Lattice(coupling=coupling) for coupling in (0.4, 0.45, 0.65)]
lattices = sorted([*experiments.BY_COUPLING, *in_between, *experiments.STRONG_COUPLINGS], key=lambda x: x.coupling)
patterns = measures.mean_patterns(experiments.lattice_runs(setup, neuron, lattices))
cores = [pattern.cores for pattern in patterns]
with_spirals = [lattice.coupling for lattice, pattern in zip(lattices, patterns) if pattern.has_spirals]
counted.plot([lattice.coupling for lattice in lattices], cores, "o-", markersize=4)
counted.axvspan(0.5, 0.6, color=plot.ORANGE, alpha=0.25, linewidth=0, label="the paper has spirals")
counted.axvspan(0.1, 0.3, color="0.9", linewidth=0, label="it has none")
counted.axvspan(0.7, 0.8, color="0.9", linewidth=0)
counted.set(xlabel="D", ylabel="cores", ylim=(-3, 10 + 1.25 * np.nanmax([0, *cores])), xmargin=0.03)
counted.legend(loc="upper left", frameon=True, framealpha=1, edgecolor="white")
plot.title(counted, "b", f"Spirals, with D/{DIVISOR}")

couplings = [0.1, 0.3, 0.4, 0.45, 0.49, 0.5]
with_waves = set()
for stimulus in (0.1, 1.0):
    lattices = [experiments.small_lattice(coupling, stimulus) for coupling in couplings]
    patterns = measures.mean_patterns(experiments.lattice_runs(setup, neuron, lattices))
    coherences = [pattern.edge_coherence for pattern in patterns]
    with_waves |= {d for d, coherence in zip(couplings, coherences) if coherence > measures.WAVE_COHERENCE}
    arriving.plot(couplings, coherences, "o-", markersize=4, label=f"stimulus {stimulus}")
arriving.axhline(measures.WAVE_COHERENCE, color=plot.GREY, linestyle=":", label="above this, a wave")
arriving.set(xlabel="D", ylabel="coherence near the edges", xmargin=0.03)
arriving.legend(loc="upper left")
plot.title(arriving, "c", f"Waves at the edges of 100×100 nodes, with D/{DIVISOR}")

draw_field(every_node, base.field, every=1)
plot.title(every_node, "d", "Figure 6b, with every node")

rows, columns = 1 + measures.SAMPLING * base.spirals.cores[:, :2].T
draw_field(detected, base.spirals.phase, label="phase (rad)", cmap="twilight", interpolation="nearest")
detected.plot(columns, rows, "o", color=plot.GREEN, markersize=3)
plot.title(detected, "e", "The cores of Figure 6b")

uneven_setup = setup.but(unevenness=0.1)
(runs,) = experiments.lattice_runs(uneven_setup, neuron, [Lattice()])
draw_snapshot(uneven, runs[0])
plot.title(uneven, "f", "Figure 6b from an uneven initial condition")

caption = (
    "Checks on the lattice, with the flux equation repaired. (a) With the coupling as printed, the potential w "
    "diverges at three of the paper's four values of D. The other panels have the coupling divided by four. (b) Spiral "
    "cores against D. (c) The coherence near the edges, which is high if a wave arrives. (d) Figure 6b with every node "
    "drawn. (e) Its phases, with dots on the cores. (f) The same from initial potentials "
    f"that differ by up to {uneven_setup.unevenness}."
)
article.figure(figure, "extra_lattice", caption)
say(
    f"In (b) there are spirals from D = {number(min(with_spirals, default=None))} to "
    f"{number(max(with_spirals, default=None))}. In (c) the edges are coherent from D = "
    f"{number(min(with_waves, default=None))} on."
)
signs = (-1) ** np.indices(base.field.shape).sum(axis=0)
checkerboard = abs(np.mean(signs * base.field))
say(
    f"In (d) the checkerboard has an amplitude of {checkerboard:.1f}, and the waves of "
    f"{base.patterns[-1].amplitude:.1f}."
)
article.claims("MR24 MR18 MR26 MR20 MR21")

# %% [markdown]
# ### Was the lattice smaller?
#
# The paper says that the stimulated node, (50, 50), is at the centre. That is true of 100×100 nodes, and not of the
# 300×300 that its captions give. At $q = 0.001$ the smaller lattice has only a few pairs of cores, which is nearer to
# the paper's single pair, but these cores have no spiral arms. And at $D = 0.6$ or $q = 0.09$ the smaller lattice has
# too few cores to count as having spirals, by our threshold of 30 cores per 300×300 nodes (MR33, MR16).

# %%
side = 100
lattices = [
    Lattice(q=0.001, side=side, steps=LATTICE_STEPS, averaged=True),
    Lattice(q=0.01, side=side, steps=LATTICE_STEPS, averaged=True),
    Lattice(coupling=0.6, side=side, steps=LATTICE_STEPS, averaged=True),
]
figure, panels = plot.panels(1, 3, 3.6, 13)
draw_lattices(panels, neuron, lattices)
caption = f"Figures 7a, 7b and 8d on {side}×{side} nodes, where the stimulated node is at the centre. {LATTICE_REPAIRS}"
article.figure(figure, "extra_size", caption)

# %% [markdown]
# ## Do the results need the memory?
#
# The paper presents the order as a parameter that ends the chaos and makes the lattice turbulent. Here we add a test of
# our own, of why the order has these effects. At small orders the newest term of the sum over past steps has the weight
# 1, and all the older terms together act much like a constant. On average they add $(1 - 1/G)(\bar w - w_0)$ to the
# potential, where $\bar w$ is the mean potential and $G = n^q/\Gamma(1 + q)$ is the sum of the weights after $n$ steps.
# So we run the ordinary map, with no memory, and shift its bias $b$ by that amount. We compute the shift from the mean
# potential of the fractional run, and tune nothing.


# %%
def last_order_with_chaos(orbits: measures.Orbits) -> float:
    return orbits.q[orbits.chaotic].max(initial=0)


def first_order_with_period(orbits: measures.Orbits, period: int) -> float:
    """After the chaos; NaN if there is none."""
    orders = orbits.q[(orbits.q > last_order_with_chaos(orbits)) & (measures.periods(orbits) == period)]
    return orders[0] if len(orders) else np.nan


figure, (top, bottom) = plot.panels(2, 3, 7, 13.5)

k = 0.1
grid = Grid.of(experiments.ORDER_SWEEP.q, k)
fractional = experiments.orbits(setup, neuron, grid, setup.steps)
twin = experiments.memoryless_twin(setup, neuron, grid, setup.steps)
for axes, orbits in (top[0], fractional), (bottom[0], twin.orbits):
    shown = orbits.q <= 0.13
    if shown.any():  # the map with no memory has no orbit where the fractional one diverges
        plot.diagram(axes, orbits.q[shown], last_iterates(orbits.w[shown]), 0.8)
top[0].set(xlabel=ORDER_AXIS, ylabel="w", title=f"(a) With memory, k = {k}")
bottom[0].set(xlabel="the order q whose bias it has", ylabel="w", title="(d) No memory")
comparison = {"Last order with chaos": (last_order_with_chaos(fractional), last_order_with_chaos(twin.orbits))}
for period in (8, 4, 2):
    onsets = first_order_with_period(fractional, period), first_order_with_period(twin.orbits, period)
    comparison[f"First order after it with period {period}"] = onsets

lattices = [Lattice(q=0.01, steps=LATTICE_STEPS, averaged=True), Lattice(q=0.09, steps=LATTICE_STEPS)]
for column, lattice in enumerate(lattices, 1):
    (runs,) = experiments.lattice_runs(setup, neuron, [lattice])
    if any(run.diverged for run in runs):
        continue
    (with_memory,) = measures.mean_patterns([runs])
    _, duration = lattice.size(setup)
    shift = experiments.memory_bias(setup, lattice.q, with_memory.mean, duration)
    shifted_neuron = replace(neuron, b=neuron.b + shift)
    (twin_runs,) = experiments.lattice_runs(setup, shifted_neuron, [lattice._replace(q=0, averaged=False)])
    (no_memory,) = measures.mean_patterns([twin_runs])

    draw_snapshot(top[column], runs[0])
    plot.title(top[column], column, f"With memory, q = {lattice.q}")
    draw_snapshot(bottom[column], twin_runs[0])
    plot.title(bottom[column], len(top) + column, f"No memory, bias lowered by {-shift:.2f}")
    comparison[f"Lattice at q = {lattice.q}: cores"] = with_memory.cores, no_memory.cores
    comparison[f"Lattice at q = {lattice.q}: defects"] = with_memory.defects, no_memory.defects
    comparison[f"Lattice at q = {lattice.q}: amplitude"] = with_memory.amplitude, no_memory.amplitude
plot.chaotic([top[0], bottom[0]])  # the lattice rounds alike on every processor
caption = (
    "The fractional model (top), and a map with no memory whose bias is shifted by the memory's average effect "
    "(bottom). Left: bifurcation diagrams of one neuron's potential w against the order q. Middle and right: the "
    f"potential across the lattice at the orders {listed(lattice.q for lattice in lattices)}. {LATTICE_REPAIRS}"
)
article.figure(figure, "extra_memory", caption)
rows = [[name, *(float(f"{each:.3g}") for each in pair)] for name, pair in comparison.items()]
article.table(["", "With memory", "No memory, shifted bias"], rows)
q = 0.1
shift = number(round(float(np.interp(q, twin.orbits.q, twin.shift)), 2) if len(twin.shift) else None)
say(f"In the sweep of the order, the shift that we add to the bias b = {number(neuron.b)} reaches {shift} at q = {q}.")

# %% [markdown]
# For a single neuron, the map with no memory goes through the same cascade of period halvings, with each stage at an
# order that is about 10 to 20% higher. On the lattice it gives the same spirals at $q = 0.01$, and the same fall in
# their amplitude at $q = 0.09$. But it does not give the turbulence at $q = 0.09$, where it has far fewer
# defects than the fractional model. So that turbulence does need the memory.
#
# ## How sure are these verdicts?
#
# Every claim of the paper that holds rests on a repair that we picked. The first
# chart shows how much each claim also depends on the values that the paper leaves out. The second chart compares our
# repair with the alternative repairs A and B, and the two sizes of the lattice with each other. In that chart, "as
# printed" means Eq. (2.5) with the undivided coupling $D$, and "ours, with k1 = 0" means that the potential does not
# drive the flux, which then stays 0.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# The paper cannot be replicated from what it prints. Its figures surely came from some program, and two small repairs
# give much of what it describes: dropping the term $\phi$ from the flux equation, and dividing the lattice's coupling
# by four. We found five things that are not in the paper.
#
# **The paper's descriptions do not identify its equations.** Our repair and the alternative repairs A and B differ in
# the sign of the flux coupling, in whether the order is $q$ or $1 - q$, and in whether the flux has a memory. Yet about
# as many claims hold under each. Repair A gives the paper's second region of chaos, and repair B gives the size of the
# first. B was fitted to that size, and nothing in the paper's printed sums suggests it. We prefer our repair only
# because it changes least.
#
# **The flux's dynamics do not matter.** With $k_1 = 0$ the flux stays 0 and the memristor is a fixed conductance, yet
# exactly the same claims hold at our main setting. The flux coupling $k$ still matters, through the term $k\alpha w$,
# which only adds to the dissipation $a$.
#
# **The claims about a single neuron are weak tests.** Most maps whose graph has a hump give two regions of chaos,
# period halving, broadband spectra and a higher entropy in chaos. The logistic map passes all these tests.
#
# **At these small orders the memory acts mainly as a bias.** A map with no memory and a shifted bias loses its chaos in
# the same way, and has the same spirals. So the bifurcations against the order are little evidence that the memory
# matters. The lattice's turbulence at $q = 0.09$ is such evidence. We compared the two lattices only at that order and
# at 0.01.
#
# **The authors may have averaged over the four neighbours.** That would divide the coupling by four, the factor that we
# chose to get spirals at $D = 0.5$. The spirals then keep within the limits on $D$ in the paper's conclusions, with our
# repair of the flux equation and with repair A. This is weak evidence, since any narrow range of spirals near 0.5 would
# keep within them too. The number and size of the spirals depend on the initial condition, the size of the lattice and
# the values that each figure holds fixed.
#
# ## References
#
# - J. Ramadoss, A. Alharbi, K. Rajagopal and S. Boulaaras (2022). A fractional-order discrete memristor neuron model:
#   Nodal and network dynamics. *Electronic Research Archive* 30(11), 3977-3992, doi:10.3934/era.2022202.
# - K. Aihara, T. Takabe and M. Toyoda (1990). Chaotic neural networks. *Physics Letters A* 144, 333-340. As cited by
#   Ramadoss et al., their ref. 31.
# - F. Pasemann (1997). A simple chaotic neuron. *Physica D* 104, 205-211. We saw its abstract. The bias of 4 and the
#   weight of −16 are from an exercise on it in S. Lynch, *Dynamical Systems with Applications using Mathematica*, of
#   which we saw only that exercise.

# %%
article.finish()
