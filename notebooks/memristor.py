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

# %% [markdown] tags=["findings"]
# ## Abstract
#
# Ramadoss et al. couple a discrete-time neuron to a magnetic flux through a memristor. The model's fractional *order*,
# between 0 and 1, sets how strongly all past steps influence the next one; near 0 there is no memory. They report two
# regions of chaos, which give way to ever simpler cycles (period halving). They also report activity that is neither
# chaotic nor periodic (strange nonchaotic attractors), and spiral waves on a lattice of neurons. We simulated the model
# and tested each claim. As printed, the equations mostly diverge, and do not give those regions. After we drop one term
# from the flux equation, chaos appears and ends by period halving. But it fills only one region, which from our
# initial condition reaches up to an order of 0.06 where the paper has 0.3. Two larger repairs give two regions, but not
# both of the right size. We find no strange nonchaotic attractor. The lattice diverges at most of the printed
# couplings. With the coupling divided by four, spirals appear in the ranges that the paper's conclusions give. None of
# these successes needs the flux to change, and of the effects of the order only the lattice's turbulence needs the
# memory. The equations that the authors ran may differ from ours.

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
complement = False  # True takes repair B, with the order 1 − q and a flux that leaks, except in the test of the memory
flux_leak = 0.05  # share of the flux that leaks away per step, in repair B
flux_charging = 0.1  # gain with which the potential drives the flux, in repair B (no unit)
printed_flux = False  # True keeps the term φ in the flux equation, as printed
printed_sum = False  # True weights the past as the printed sum (2.8) does, and False as the Caputo difference (2.5)
coupling_share = 0.25  # factor on the lattice's coupling strength D (no unit); 1 is as printed
side = 300  # of the lattice, in nodes, from 50 to 320
stimulated_node = 50  # row and column of the stimulus, in nodes, counted from 1; the small lattices keep node 50

# %%
from replication import plotting as plot
from replication.article import Article
from replication.memristor import experiments, measures
from replication.memristor.claims import PAPER
from replication.memristor.experiments import FIRST_BOX, SECOND_BOX, Grid, Lattice
from replication.report.numbers import number

article = Article(PAPER, globals())
setup = article.setup

# %%
from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.patches import Rectangle
from scipy.special import expit

import fracneuro as fn
from fracneuro.models import Memristor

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

# %% [markdown] tags=["findings"]
# With our choice of the values that the paper omits, its printed equations either diverge or show no chaos. So we ask
# whether a small change to them, a *repair*, gives the paper's results, how much such an agreement is worth, and
# whether the results need the fractional order at all.

# %% [markdown]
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
# ### Iterating the map
#
# Here is the model in code, with the flux equation as printed and as repaired. This cell and the next keep to
# Eq. (2.5), so the parameters `printed_sum` and `complement`, which replace it, do not reach them.


# %% tags=["worked"]
class Neuron(fn.Model):
    variables = ("w", "phi")

    a: float = 0.8  # dissipation
    b: float = 4.0  # bias
    c: float = -16.0  # weight of the output
    alpha: float = 0.8
    beta: float = 0.01
    k: float = 0.1  # flux coupling
    k1: float = 0.01
    printed_flux: bool = False  # True keeps the term φ

    def equations(self, t, y):
        w, phi = y
        output = expit(w)  # 1 / (1 + exp(−w))
        conductance = self.alpha + self.beta * phi * phi
        delta_w = self.a * w + self.b + self.c * output + self.k * conductance * w
        delta_phi = self.k1 * w + self.printed_flux * phi
        return delta_w, delta_phi


q = 0.01
k = -0.1 if setup.reversed_flux else 0.1
duration = 200  # steps
initial = [setup.start_w, setup.start_phi]

figure, (left, right) = plot.panels(1, 2, height=2.8, width=9.5)
for axes, is_printed, title in (left, True, "(a) As printed"), (right, False, "(b) Repaired"):
    model = Neuron(k=k, k1=setup.k1, printed_flux=is_printed)
    try:
        run = fn.iterate(model, initial, order=q, steps=duration, bound=1e6)
    except fn.DivergenceError as error:
        run = error.solution
        title += f": diverges at step {error.time:.0f}"
        axes.set_yscale("symlog")
    axes.plot(run.t, run.y[0], label="potential w")
    axes.plot(run.t, run.y[1], label="flux φ")
    axes.set(title=title, xlabel="step", ylabel="w and φ")
plot.legend(figure, left)
plot.chaotic([left, right], allowance=0.3)  # rounding changes the course of a chaotic orbit
caption = f"Eq. (2.5) at q = {q} and k = {number(k)}, (a) with the term φ in the flux equation and (b) without it."
article.figure(figure, "extra_model", caption)

# %% [markdown]
# ### At which order does the chaos end?
#
# We detect chaos by the largest Lyapunov exponent. That is the rate at which a small perturbation grows, and we compute
# it with the whole memory. The paper's first region of chaos ends at $q = 0.3$, and its second begins at 0.4. So we
# look for the highest order with chaos, at any flux coupling, up to midway between the two.

# %% tags=["worked"]
model = Neuron(k1=setup.k1, printed_flux=setup.printed_flux)
orders = np.arange(1, 71) / 200  # from 0.005 to 0.35
flux_couplings = np.arange(41) / 40  # from 0 to 1
sign = -1 if setup.reversed_flux else 1

found = fn.sweep(
    model,
    (0, setup.steps),
    [setup.start_w, setup.start_phi],
    over={"order": orders, "k": sign * flux_couplings},
    measure={"exponent": fn.Exponent()},
    method="difference",
    dt=1,
    save_from=setup.steps // 2,  # the first half is a transient
    bound=1e6,
    workers=1,
)
is_chaotic = found["exponent"] > 0.02  # per step; a row for each order, and false where the orbit diverges
orders_with_chaos = orders[is_chaotic.any(axis=1)]
last_order = max(orders_with_chaos, default=None)

equations = "as printed" if model.printed_flux else "repaired"
if setup.reversed_flux:
    equations += ", with −k"
article.table(["", "The paper", f"Eq. (2.5), {equations}"], [["Highest order with chaos", 0.3, last_order]])

# %% [markdown]
# ### The terms of our tests
#
# Like the paper, we make two *sweeps*: one varies the order $q$ at $k = 0.1$, and the other varies the flux coupling
# $k$ at $q = 0.01$. The table defines our other terms, first for one neuron and then for the lattice.

# %%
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
# The code of each figure below begins with its model and its values. To redraw a figure, change them and run that cell
# alone. For another bias, say, add the line `model = replace(model, b=4.5)`, which keeps your parameters. Each cell
# sets the flux coupling `k` itself.

# %%
ORDER_AXIS = "order q"
FLUX_AXIS = "flux coupling k"
DOTS = 200  # at most, in each column of a bifurcation diagram


def last_iterates(potentials: Sequence[np.ndarray | None]) -> list[np.ndarray | None]:
    """The columns of a bifurcation diagram. None marks an orbit that diverged."""
    return [None if w is None else w[-DOTS:] for w in potentials]


def described(model: Memristor, reversed_flux: bool = False, printed_sum: bool = False) -> str:
    """For a caption: the equations, and any constant that does not have its usual value."""
    if isinstance(model, experiments.Complement):
        parts = ["The equations are those of repair B"]
    else:
        parts = ["The flux equation is as printed" if model.printed_flux else "The flux equation is repaired"]
    usual = asdict(type(model)())
    for name, value in asdict(model).items():
        if value != usual[name] and name not in ("k", "printed_flux"):
            parts.append(f"{name} is {number(value)}")
    if reversed_flux:
        parts.append("the sign of k is reversed")
    if printed_sum:
        parts.append("the weights are those of the sum (2.8)")
    return "; ".join(parts) + "."


def as_run(model: Memristor) -> str:
    """The model as the present parameters have it run."""
    return described(model, setup.reversed_flux, setup.printed_sum)


# %% [markdown]
# ## The printed equations
#
# The paper prints its model in three forms: as the difference equation (2.5), and as two sums over past steps, (2.7)
# and (2.8). The three have different weights $g_m$, so we run each. The caption of the paper's Figure 1 names the sum
# (2.8). That sum runs over $j = 1 - q, \dots, n - q$, which makes its weights
# $\Gamma(m + 2q)/(\Gamma(q)\,\Gamma(m + 1 + q))$. At small orders the newest term then has a weight of one half, where
# the Caputo difference gives it 1.

# %%
model = experiments.printed_neuron(setup)
form = experiments.SUM_28  # or CAPUTO, or SUM_27
orders = np.linspace(0.0001, 0.3, 150)  # in (a)
k = 0.1
flux_couplings = np.linspace(0.0001, 1, 150)  # in (b)
q = 0.01
duration = setup.steps

along_q = experiments.printed_orbits(setup, model, form, Grid.of(np.sort(orders), k), duration)
along_k = experiments.printed_orbits(setup, model, form, Grid.of(q, np.sort(flux_couplings)), duration)

figure, (left, right) = plot.panels(1, 2, 3.4, 9.5)
plot.diagram(left, along_q.q, last_iterates(along_q.w), 1.5)
left.set(xlabel=ORDER_AXIS, ylabel="w")
plot.title(left, "a", f"k = {k}")
plot.diagram(right, along_k.k, last_iterates(along_k.w), 1.5)
right.set(xlabel=FLUX_AXIS, ylabel="w")
plot.title(right, "b", f"q = {q}")
plot.legend(figure, left, plot.diverged())
caption = (
    f"Bifurcation diagrams of the potential w with the weights of Eq. {form.name}, against (a) the order q and (b) the "
    f"flux coupling k. {described(model)}"
)
article.figure(figure, "extra_printed", caption)
periods = np.concatenate([measures.periods(orbits)[orbits.bounded] for orbits in (along_q, along_k)])
if periods.any():
    article.say(
        f"Of the {len(periods)} bounded orbits in this figure, {np.sum(periods > 0)} have a period, and the longest "
        f"period is {periods.max():.0f}."
    )

# %%
article.comment(
    "The smaller weights of (2.8) keep the flux from growing, but they also remove the chaos: the neuron either rests "
    "or alternates between two values."
)
article.claims("MR27")

# %% [markdown]
# ## Three repairs, and how we chose among them
#
# - **Our repair** drops one term, the $\phi$ on the right of the flux equation.
# - The alternative repair **A** drops the same term, and also reverses the sign of the flux coupling $k$: two changes.
# - The alternative repair **B** has $\Delta^{1-q} w = F - w$, and a flux that leaks and has no memory,
#   $\phi_{n+1} = (1 - \lambda)\,\phi_n + \mu\,w_n$: four changes, with a leak $\lambda$ and a gain $\mu$ that are not
#   the paper's.

# %% [markdown] tags=["findings"]
# **Our rule** is to take the repair that changes the fewest terms of Eq. (2.5) and still has chaos in both sweeps.
# Among equally small repairs, such as other single changes to the flux equation, we take the one that follows the
# paper's own memristor, Eq. (2.3), whose flux changes by $k_1$ times its input. At our main setting this rule
# selects our repair. (With values outside our ranges, Eq. (2.5) has some chaos in both sweeps unchanged: see MR23.) We
# do not choose the repair that matches the paper best, because a match that we had searched for could not also count as
# a test. We wrote the rule with these results already known, so we also test the claims under A and B. A claim that
# holds only there is "not reproduced", and its label names that model.

# %% [markdown]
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
    return np.corrcoef(chaotic, in_a_box)[0, 1] if chaotic.std() and in_a_box.std() else 0.0


def cell_centres(q_range: tuple[float, float], k_range: tuple[float, float], cells: int) -> Grid:
    """Of cells × cells rectangles that cover the two ranges."""
    shares = (np.arange(cells) + 0.5) / cells
    return Grid.of(q=np.interp(shares, (0, 1), q_range), k=np.interp(shares, (0, 1), k_range))


# %%
model = experiments.printed_neuron(setup)  # our repair and A drop its term φ
q_range = (0, 1)
k_range = (0, 1)
cells = 10 if setup.quick else 40  # along each axis in the top row; the bottom row has twice as many
duration = setup.steps

figure, panels = plot.panels(2, 3, 6.6, 11.5, sharex=True, sharey=True)
top, bottom = panels
grid = cell_centres(q_range, k_range, cells)
for axes, form in zip(top, [experiments.CAPUTO, experiments.SUM_27, experiments.SUM_28]):
    orbits = experiments.printed_orbits(setup, model, form, grid, duration)
    draw_exponents(axes, grid, orbits.exponent.reshape(cells, cells), f"{form.name} as printed")

grid = cell_centres(q_range, k_range, 2 * cells)
repaired = replace(model, printed_flux=False)
caputo = setup.but(reversed_flux=False, printed_sum=False)
ours = experiments.exponent_map(caputo, repaired, grid, duration)
repair_a = experiments.exponent_map(caputo.but(reversed_flux=True), repaired, grid, duration)
shared = {name: getattr(model, name) for name in ("a", "b", "c", "alpha", "beta")}
model_b = experiments.Complement(leak=setup.flux_leak, charging=setup.flux_charging, **shared)
repair_b = experiments.exponent_map(caputo, model_b, grid, duration)
draw_exponents(bottom[0], grid, ours, "Ours: $Δ^q φ = k_1 w$")
draw_exponents(bottom[1], grid, repair_a, "A: ours, with −k")
image = draw_exponents(bottom[2], grid, repair_b, "B: order 1 − q, leaking flux")

plot.edge_labels(panels, ORDER_AXIS, FLUX_AXIS)
figure.colorbar(image, ax=panels, label=EXPONENT_LABEL, pad=0.01, extend="both", shrink=0.7)
plot.legend(figure, top[0], plot.diverged())
plot.chaotic(panels)
caption = (
    "The largest Lyapunov exponent of one neuron, over the order q and the flux coupling k. Chaos is green to yellow, "
    "and the paper reports it in both boxes. Top: the three printed forms. Bottom, with Caputo's weights: our repair "
    f"and the alternatives A and B (departure E1). B has the leak {model_b.leak} and the gain {model_b.charging}."
)
if model != experiments.printed_neuron(setup):
    caption += f" Top row: {described(model)} The repairs have the same constants."
article.figure(figure, "extra_readings", caption)
article.say(
    f"The correlation between being chaotic and lying in a box is {match_with_boxes(grid, ours):.2f} for our repair, "
    f"{match_with_boxes(grid, repair_a):.2f} for A and {match_with_boxes(grid, repair_b):.2f} for B."
)

# %%
article.comment("Had we chosen by the match with the paper's boxes, we would have taken another repair.")
article.claims("MR23")

# %% [markdown]
# ## Spiking and bursting
#
# The authors believe that their map spikes and bursts, but show no time series. Here are some of ours.

# %%
model = experiments.neuron(setup)
points = [(0.01, 0.1), (0.03, 0.1), (0.0001, 0.375), (0.07, 0.1)]  # q and k
duration = setup.steps
shown_steps = 200  # the last of the run, and at most half of it

figure, panels = plot.panels(len(points), 1, 1.6 * len(points), 9.5, sharex=True, sharey=True, squeeze=False)
for panel, (axes, (q, k)) in enumerate(zip(panels.flat, points)):
    orbits = experiments.orbits(setup, model, Grid.of(q, k), duration)
    axes.set_ylabel("w")
    if not orbits.bounded[0]:
        plot.title(axes, panel, f"q = {q}, k = {k}: diverged")
        axes.set_facecolor(plot.DIVERGED)
        continue
    plot.title(axes, panel, f"q = {q}, k = {k}: exponent {orbits.exponent[0]:z.2f} per step")
    w = orbits.w[0][-shown_steps:]
    times = duration + 1 + np.arange(-len(w), 0)
    spikes = measures.spike_times(w, setup.threshold)
    axes.axhline(setup.threshold, color=plot.GREY, linestyle=":")
    axes.plot(times, w)
    axes.plot(times[spikes], w[spikes], "o", color=plot.RED, markersize=3)
panels[-1, 0].set_xlabel("step")
plot.chaotic(panels, allowance=0.3)  # they show only a few dozen spikes
caption = (
    "The potential w of one neuron, with the largest Lyapunov exponent of each orbit. Dots mark spikes, where w rises "
    f"through {number(setup.threshold)}. {as_run(model)}"
)
article.figure(figure, "extra_series", caption)

# %%
article.comment(
    "The potential goes up and down at almost every step, and a spike is only a peak that is a little higher than the "
    "others."
)
article.claims("MR28 MR35")

# %% [markdown]
# ## Bifurcations: Figures 1 and 2
#
# In each sweep the paper reports two regions of chaos, followed by a cascade of period halvings. Its text gives no
# parameter range for these figures, so we use the range of its Figure 3, from 0 to 1, and enlarge its lower part.


# %%
def maxima(w: np.ndarray) -> np.ndarray:
    """The last local maxima of an orbit, or its last value if it has none."""
    inner = w[1:-1]
    peaks = inner[(inner > w[:-2]) & (inner >= w[2:])]
    return peaks[-DOTS:] if len(peaks) else w[-1:]


def enlarged_part(swept: np.ndarray, up_to: float) -> np.ndarray:
    """Which of the swept values an enlargement shows: all, if too few are below its limit."""
    is_below = swept < up_to
    return is_below if is_below.sum() > 1 else np.full(len(swept), True)


def draw_spectra(axes: Axes, swept: np.ndarray, potentials: np.ndarray, duration: int) -> None:
    """The columns of an image are evenly spaced, so each shows the orbit that is nearest to it."""
    columns = np.linspace(swept[0], swept[-1], max(len(swept), 2))
    nearest = np.abs(columns[:, None] - swept).argmin(axis=1)
    length = max((len(w) for w in potentials if w is not None), default=duration)
    frequency = np.fft.rfftfreq(length)
    power = np.array([np.nan * frequency if w is None else fn.power_spectrum(w)[1] for w in potentials[nearest]])
    image = plot.field(axes, swept[nearest], frequency, np.log10(power.T + 1e-30), vmin=-6, vmax=3)
    axes.figure.colorbar(image, ax=axes, label="log₁₀ power", extend="both")


def bifurcation_figure(
    orbits: measures.Orbits, swept: np.ndarray, enlarged_to: float, duration: int, axis: str, held: str
) -> Figure:
    figure, (whole, enlarged, spectra) = plot.panels(1, 3, 3.9, 13)
    plot.diagram(whole, swept, [None if w is None else maxima(w) for w in orbits.w])
    whole.set(xlabel=axis, ylabel="maxima of w")
    plot.title(whole, "a", held)

    shown = enlarged_part(swept, enlarged_to)
    plot.diagram(enlarged, swept[shown], last_iterates(orbits.w[shown]), 0.8)
    enlarged.set(xlabel=axis, ylabel="w")
    plot.title(enlarged, "a", "enlarged, with all iterates")

    draw_spectra(spectra, swept[shown], orbits.w[shown], duration)
    spectra.set(xlabel=axis, ylabel="frequency (1/step)")
    plot.title(spectra, "b", "spectra, over the enlarged range")
    if not orbits.bounded.all():
        plot.legend(figure, whole, plot.diverged())
    plot.chaotic([whole, enlarged, spectra])
    return figure


# %%
model = experiments.neuron(setup)
orders = experiments.ORDER_SWEEP.q  # up to 1, and finest below 0.1; or, say, np.linspace(0.01, 0.5, 200)
k = 0.1
enlarged_to = 0.1
duration = setup.steps

orbits = experiments.orbits(setup, model, Grid.of(np.sort(orders), k), duration)
figure = bifurcation_figure(orbits, orbits.q, enlarged_to, duration, ORDER_AXIS, held=f"k = {k}")
caption = (
    f"One neuron against the order q, at the flux coupling k = {k}. (a) Bifurcation diagram of the maxima of the "
    f"potential w, and an enlargement with all values of w. (b) Power spectra. {as_run(model)}"
)
article.figure(figure, "fig01", caption)

# %%
article.comment(
    "In both sweeps, a narrow periodic window splits the chaos in two. In the power spectra, chaos appears as a bright "
    "band, and each halving of the period removes spectral lines."
)
article.claims("MR1 MR2")

# %%
model = experiments.neuron(setup)
q = 0.01
flux_couplings = experiments.FLUX_SWEEP.k  # up to 1, and finest below 0.55; or, say, np.linspace(0, 2, 200)
enlarged_to = 0.55
duration = setup.steps

orbits = experiments.orbits(setup, model, Grid.of(q, np.sort(flux_couplings)), duration)
figure = bifurcation_figure(orbits, orbits.k, enlarged_to, duration, FLUX_AXIS, held=f"q = {q}")
caption = (
    f"One neuron against the flux coupling k, at the order q = {q}. (a) Bifurcation diagram of the maxima of the "
    f"potential w, and an enlargement with all values of w. (b) Power spectra. {as_run(model)}"
)
article.figure(figure, "fig02", caption)

# %%
article.claims("MR3 MR4 MR5")

# %% [markdown]
# ## The Lyapunov exponent and the entropies: Figures 3 to 5


# %%
def plane(highest_q: float, k_range: tuple[float, float], points: int) -> Grid:
    """With so many points along each axis, and fewer in a quick run."""
    points = 32 if setup.quick else points
    return Grid.of(q=np.linspace(experiments.LOWEST_ORDER, highest_q, points), k=np.linspace(*k_range, points))


def draw_planes(pair: np.ndarray, grids: list[Grid], maps: list[np.ndarray], label: str, highest: float) -> None:
    """A measure over the whole plane and at small orders, in a pair of panels with one colour bar."""
    for axes, grid, values in zip(pair, grids, maps):
        image = plot.field(axes, grid.q, grid.k, values.T, vmin=0, vmax=highest)
        axes.set(xlabel=ORDER_AXIS, ylabel=FLUX_AXIS, xlim=(0, grid.q[-1]), ylim=(grid.k[0], grid.k[-1]))
    pair[1].set_title("Enlarged")
    pair[1].figure.colorbar(image, ax=pair, label=label, pad=0.01, extend="both")


# %%
model = experiments.neuron(setup)
highest_q = 1
enlarged_to = 0.15
k_range = (0, 1)
duration = setup.steps

grids = [plane(highest_q, k_range, points=160), plane(enlarged_to, k_range, points=96)]
maps = [experiments.exponent_and_entropy_maps(setup, model, grid, duration) for grid in grids]

figure, panels = plot.panels(1, 2, 4.6)
draw_planes(panels, grids, [each.exponent for each in maps], EXPONENT_LABEL, highest=0.4)
for axes in panels:
    draw_boxes(axes)
plot.legend(figure, panels[0], plot.diverged())
plot.chaotic(panels)
caption = (
    "The largest Lyapunov exponent of one neuron over the order q and the flux coupling k, with small orders enlarged "
    f"on the right. The paper reports chaos in both boxes. {as_run(model)}"
)
article.figure(figure, "fig03", caption)

# %%
article.comment(
    "With our repair the chaotic region covers about the same flux couplings as the paper's first box, but only a "
    "fifth of its range of orders. We find no chaos in the second box."
)
article.claims("MR6 MR7")

# %% [markdown]
# The paper also measures the irregularity of the potential with two entropies. The *permutation entropy* measures how
# varied the rank orders of $m$ successive values are. The *sample entropy* measures how often two stretches of the
# series that match, called *templates*, stop matching one step later. According to the paper, both are higher where the
# orbit is chaotic.


# %%
def draw_entropies(axes: Axes, orbits: measures.Orbits, swept: np.ndarray, up_to: float, axis: str) -> float:
    """Returns the greatest entropy that it draws."""
    shown = enlarged_part(swept, up_to)
    sample = measures.sample_entropies(orbits, setup.template, setup.radius)[shown]
    permutation = measures.permutation_entropies(orbits, setup.embedding)[shown]
    axes.plot(swept[shown], sample, label="sample entropy")
    axes.plot(swept[shown], permutation, label="permutation entropy")
    axes.set_xlabel(axis)
    both = np.append(sample, permutation)
    return both[np.isfinite(both)].max(initial=0)


def shade_orbits(axes: Axes, orbits: measures.Orbits, swept: np.ndarray, up_to: float, height: float) -> None:
    """Those that are chaotic, and those that diverged."""
    shown = enlarged_part(swept, up_to)
    chaotic = orbits.chaotic[shown]
    axes.fill_between(swept[shown], 0, height, chaotic, color="0.9", linewidth=0, step="mid", label="chaotic")
    plot.shade(axes, swept[shown], ~orbits.bounded[shown])


# %%
model = experiments.neuron(setup)
orders = experiments.ORDER_SWEEP.q  # in (a)
shown_to_q = 0.1
k = 0.1
flux_couplings = experiments.FLUX_SWEEP.k  # in (b)
shown_to_k = 0.55
q = 0.01
duration = setup.steps

along_q = experiments.orbits(setup, model, Grid.of(np.sort(orders), k), duration)
along_k = experiments.orbits(setup, model, Grid.of(q, np.sort(flux_couplings)), duration)

figure, (left, right) = plot.panels(1, 2, 3.4, sharey=True)
greatest_left = draw_entropies(left, along_q, along_q.q, shown_to_q, ORDER_AXIS)
greatest_right = draw_entropies(right, along_k, along_k.k, shown_to_k, FLUX_AXIS)
height = max(0.7, greatest_left, greatest_right)
shade_orbits(left, along_q, along_q.q, shown_to_q, height)
shade_orbits(right, along_k, along_k.k, shown_to_k, height)
plot.title(left, "a", f"k = {k}")
plot.title(right, "b", f"q = {q}")
left.set(ylabel="entropy (no unit)", ylim=(-0.02, height))
plot.legend(figure, left)
plot.chaotic([left, right], allowance=0.15)
caption = (
    "Sample entropy and permutation entropy of one neuron's potential, against (a) the order q and (b) the flux "
    f"coupling k. Grey marks chaos, and pink any divergence. {as_run(model)}"
)
article.figure(figure, "fig04", caption)

# %%
article.claims("MR8")

# %% [markdown]
# The paper finds regions with an intermediate entropy and no positive Lyapunov exponent, and takes them for strange
# nonchaotic attractors. But a cycle of period $p$ has the permutation entropy $\ln p/\ln m!$, provided that its $p$
# rank orders of $m$ successive values all differ.

# %%
model = experiments.neuron(setup)
highest_q = 1
enlarged_to = 0.15
k_range = (0, 1)
duration = setup.steps

grids = [plane(highest_q, k_range, points=160), plane(enlarged_to, k_range, points=96)]
maps = [experiments.exponent_and_entropy_maps(setup, model, grid, duration) for grid in grids]

figure, (top, bottom) = plot.panels(2, 2, 8.4)
draw_planes(top, grids, [each.permutation_entropy for each in maps], "permutation entropy", highest=0.6)
plot.title(top[0], "a", "Permutation entropy")
draw_planes(bottom, grids, [each.sample_entropy for each in maps], "sample entropy", highest=0.4)
plot.title(bottom[0], "b", "Sample entropy")
plot.legend(figure, top[0], plot.diverged())
plot.chaotic([*top, *bottom])
caption = (
    "(a) Permutation entropy and (b) sample entropy of one neuron's potential, over the order q and the flux coupling "
    f"k. Small orders are enlarged on the right. {as_run(model)}"
)
article.figure(figure, "fig05", caption)

# %%
article.comment(
    "We find such regions too, as plateaus of the permutation entropy in Figure 5a. With our repair each plateau is an "
    "ordinary cycle."
)
article.claims("MR29 MR9 MR37 MR10")

# %% [markdown]
# ## Spiral waves: Figures 6 to 8
#
# The paper's lattice has 300×300 neurons, or *nodes*, and no-flux boundaries. Each node receives $D$ times the sum of
# the differences between its four neighbours' potentials and its own, where $D$ is the *coupling strength*. One node
# also receives a periodic stimulus, with the amplitude 0.1 and the frequency 0.01. We count spirals by their tips, or
# *cores*, and take many phase singularities, or *defects*, as a sign of turbulence.

# %% [markdown] tags=["findings"]
# With the coupling as printed the lattice diverges, so our second repair is to take $D/4$. Node (50, 50) receives the
# stimulus $0.1\sin(2\pi\,0.01\,n)$ at step $n$. Parameters that a figure does not vary keep the values of our *base
# setting*: $q = 0.01$, $k = 0.01$ and $D = 0.5$. The waves are superimposed on a checkerboard pattern that flips at
# every step, so we draw only every second row and column. A later figure shows every node.
#
# The lattice is chaotic, so the number of cores in one snapshot is partly chance. We therefore average the counts at
# $D = 0.5$ and 0.6, for $q$ up to 0.01 and $k$ up to 0.05. The other counts, including those for a lattice without
# memory, come from one run.

# %% [markdown]
# To save computing time, the lattice runs use single precision and memory weights that are accurate to 0.1%. They have
# the neuron's equations built in, and take only its constants from the model. Our tests check them against the
# double-precision lattice of our library, `fracneuro`.
#
# The paper reports that as the flux coupling grows, the spirals multiply and then give way to turbulence.

# %%
CLAIMED_LATTICES = (
    *experiments.BY_FLUX,
    *experiments.BY_ORDER,
    *experiments.BY_COUPLING,
    *experiments.HIGH_ORDERS,
    *experiments.STRONG_COUPLINGS,
)


def as_claimed(model: Memristor, lattice: Lattice) -> Lattice:
    """The lattice, marked as averaged if the claims average it, so that a figure shares their runs."""
    averaged = [Lattice(*each.parameters(setup)) for each in CLAIMED_LATTICES if each.averaged]
    return lattice._replace(averaged=model == experiments.neuron(setup) and lattice in averaged)


def runs_of(model: Memristor, lattices: Sequence[Lattice]) -> list[list[measures.LatticeRun]]:
    return experiments.lattice_runs(setup, model, [as_claimed(model, lattice) for lattice in lattices])


def divisor() -> str:
    """Of the printed coupling."""
    return number(1 / setup.coupling_share, 3)


def layout_of(lattice: Lattice) -> str:
    """For a caption."""
    nodes, last_step = lattice.size(setup)
    node = lattice.site(setup) + 1
    return f"at step {last_step} on {nodes}×{nodes} nodes, with a stimulus of {lattice.stimulus} at ({node}, {node})"


def draw_field(axes: Axes, values: np.ndarray, every: int = measures.SAMPLING, label: str = "w", **options) -> None:
    """Values at every so many rows and columns of the lattice. They are NaN if it diverged."""
    nodes = 1 + every * np.arange(len(values))
    image = plot.field(axes, nodes, nodes, values, aspect="equal", **options)
    if np.isnan(values).all():
        axes.text(0.5, 0.5, "diverged", ha="center", transform=axes.transAxes)
    else:
        axes.figure.colorbar(image, ax=axes, label=label, shrink=0.75)
    axes.set(xlabel="column", ylabel="row")


def draw_snapshot(axes: Axes, run: measures.LatticeRun) -> None:
    """The potential at the last step. A few extreme nodes do not set the colour scale."""
    w = run.frames[:, :, -1]
    low, high = np.percentile(w, [0.5, 99.5])
    draw_field(axes, w, vmin=low, vmax=high)


def snapshots(
    model: Memristor, lattices: Sequence[Lattice], columns: int = 2, row_height: float = 4.1, row_width: float = 10.8
) -> Figure:
    """A panel for the first run of each lattice. The sizes are in inches."""
    rows = int(np.ceil(len(lattices) / columns))
    figure, panels = plot.panels(rows, columns, rows * row_height, row_width, squeeze=False)
    for panel, (axes, lattice, runs) in enumerate(zip(panels.flat, lattices, runs_of(model, lattices))):
        run = runs[0]
        draw_snapshot(axes, run)
        cores = "" if run.diverged else f": {len(run.spirals.cores)} cores"
        plot.title(axes, panel, f"q = {lattice.q}, k = {lattice.k}, coupling {lattice.coupling}/{divisor()}{cores}")
    for unused in panels.flat[len(lattices) :]:
        unused.remove()
    return figure


# %%
# Making all the long runs at once keeps every processor core busy. The figures and claims below find them kept.
_ = experiments.lattice_runs(setup, experiments.neuron(setup), CLAIMED_LATTICES)

# %%
model = experiments.neuron(setup)
q = setup.base_q
flux_couplings = (0, 0.01, 0.05, 0.1)
coupling = setup.base_coupling
stimulus = 0.1
duration = 5000  # steps: an even number from 64 to 5000, as in all lattices below

lattices = [Lattice(q, k, coupling, stimulus, steps=duration) for k in flux_couplings]
caption = (
    f"The potential w as the flux coupling k varies, {layout_of(lattices[0])}. Every second row and column is drawn, "
    f"with a colour scale for each panel. {as_run(model)}"
)
article.figure(snapshots(model, lattices), "fig06", caption)

# %%
article.comment("We find the turbulence, but no more spirals at $k = 0.05$ than at $k = 0$.")
article.claims("MR11 MR31 MR12 MR25")

# %%
model = experiments.neuron(setup)
q = setup.base_q
k = setup.base_k
coupling = setup.base_coupling
stimulus = 0.1
duration = 5000

(runs,) = runs_of(model, [Lattice(q, k, coupling, stimulus, steps=duration)])
values = f"q = {q}, k = {k} and coupling {coupling}/{divisor()}"
if runs[0].diverged:
    article.say(f"There is no animation, since the lattice diverges at {values}.")
else:
    article.say(f"The animation shows the last {measures.WINDOW_STEPS} steps at {values}.")
    article.animation(np.moveaxis(runs[0].frames, -1, 0), "spirals")

# %% [markdown]
# As the order grows, the paper reports one pair of spirals, then more and smaller spirals, and then turbulence.

# %%
model = experiments.neuron(setup)
orders = (0.001, 0.01, 0.02, 0.09)
k = setup.base_k
coupling = setup.base_coupling
stimulus = 0.1
duration = 5000

lattices = [Lattice(q, k, coupling, stimulus, steps=duration) for q in orders]
caption = (
    f"The potential w as the order q varies, {layout_of(lattices[0])}. It is drawn as in Figure 6. {as_run(model)}"
)
article.figure(snapshots(model, lattices), "fig07", caption)

# %%
article.comment(
    "The paper names only the first two of these orders. We find many spirals already at the lowest order, "
    "$q = 0.001$. The dark wedges at that order are patches in which the underlying checkerboard is reversed."
)
article.claims("MR13 MR14 MR32 MR15 MR36 MR16 MR38 MR22 MR34")

# %% [markdown]
# As the coupling strength $D$ grows, the paper reports no waves at first, then small spirals, and large ones at
# $D = 0.6$.

# %%
model = experiments.neuron(setup)
q = setup.base_q
k = setup.base_k
couplings = (0.1, 0.3, 0.5, 0.6)
stimulus = 0.1
duration = 5000

lattices = [Lattice(q, k, coupling, stimulus, steps=duration) for coupling in couplings]
caption = (
    f"The potential w as the coupling between neighbours varies, {layout_of(lattices[0])}. It is drawn as in Figure 6. "
    f"{as_run(model)}"
)
article.figure(snapshots(model, lattices), "fig08", caption)

# %%
article.claims("MR17 MR30 MR33 MR19")

# %% [markdown]
# ### Which couplings give spirals?
#
# The paper concludes that there are none below 0.3 or above 0.7. Its section 4 says that no wave reaches the edges
# below $D = 0.5$.


# %%
def draw_growth(axes: Axes, model: Memristor, lattices: Sequence[Lattice]) -> None:
    """Of the potential, with the coupling undivided. The library runs these lattices, with Caputo's weights."""
    for lattice in lattices:
        try:
            solution = experiments.library_run(setup.but(coupling_share=1.0), model, lattice)
            fate = "bounded so far"
        except fn.DivergenceError as error:
            solution = error.solution
            fate = f"diverges at step {error.time:.0f}"
        greatest = np.abs(solution.y[0, :, :, 1:]).max(axis=(0, 1))
        axes.semilogy(solution.t[1:], greatest, label=f"D = {lattice.coupling}: {fate}")
    axes.set(xlabel="step", ylabel="greatest |w|", ylim=(0.1, 1e10))  # which leaves room for the legend
    axes.legend(loc="upper right")


def mark_diverged(axes: Axes, couplings: Sequence[float], values: Sequence[float]) -> None:
    """A band at each coupling whose value is NaN."""
    for coupling in np.compress(np.isnan(values), couplings):
        axes.axvline(coupling, color=plot.DIVERGED, linewidth=5, zorder=1)


def draw_cores(axes: Axes, couplings: Sequence[float], cores: Sequence[float]) -> None:
    axes.plot(couplings, cores, "o-", markersize=4)
    axes.axvspan(0.5, 0.6, color=plot.ORANGE, alpha=0.25, linewidth=0, label="the paper has spirals")
    axes.axvspan(0.1, 0.3, color="0.9", linewidth=0, label="it has none")
    axes.axvspan(0.7, 0.8, color="0.9", linewidth=0)
    mark_diverged(axes, couplings, cores)
    axes.set(xlabel="D", ylabel="cores", ylim=(-3, 10 + 1.25 * np.nanmax([0, *cores])), xmargin=0.03)
    axes.legend(loc="upper left", frameon=True, framealpha=1, edgecolor="white")


def draw_phases(axes: Axes, run: measures.LatticeRun) -> None:
    """With a dot on each core."""
    if run.diverged:
        draw_snapshot(axes, run)
        return
    rows, columns = 1 + measures.SAMPLING * run.spirals.cores[:, :2].T
    draw_field(axes, run.spirals.phase, label="phase (rad)", cmap="twilight", interpolation="nearest")
    axes.plot(columns, rows, "o", color=plot.GREEN, markersize=3)


# %%
model = experiments.neuron(setup)
q = setup.base_q
k = setup.base_k
printed_couplings = (0.1, 0.3, 0.5, 0.6)  # in (a)
counted_couplings = (0.1, 0.3, 0.4, 0.45, 0.5, 0.6, 0.65, 0.71, 0.8)  # in (b)
edge_couplings = (0.1, 0.3, 0.4, 0.45, 0.49, 0.5)  # in (c)
stimuli = (0.1, 1.0)  # in (c)
coupling = setup.base_coupling  # in (d) to (f)
initial_spread = 0.1  # of the potentials in (f)
short_duration = 80  # in (a)
edge_duration = 2000  # in (c)
duration = 5000  # in the other panels

figure, panels = plot.panels(2, 3, 7.4, 13.5)
as_printed, counted, arriving, every_node, detected, uneven = panels.flat
small = Lattice(q, k, side=experiments.SMALL_SIDE)
shown = Lattice(q, k, coupling, steps=duration)

draw_growth(as_printed, model, [small._replace(coupling=d, steps=short_duration) for d in printed_couplings])
plot.title(as_printed, "a", "The coupling D, as printed")

couplings = sorted(counted_couplings)
patterns = measures.mean_patterns(runs_of(model, [shown._replace(coupling=d) for d in couplings]))
with_spirals = [d for d, pattern in zip(couplings, patterns) if pattern.has_spirals]
draw_cores(counted, couplings, [pattern.cores for pattern in patterns])
plot.title(counted, "b", f"Spirals, with D/{divisor()}")

couplings = sorted(edge_couplings)
with_waves = []
for stimulus in stimuli:
    lattices = [small._replace(coupling=d, stimulus=stimulus, steps=edge_duration) for d in couplings]
    coherences = [pattern.edge_coherence for pattern in measures.mean_patterns(runs_of(model, lattices))]
    with_waves += [d for d, coherence in zip(couplings, coherences) if coherence > measures.WAVE_COHERENCE]
    arriving.plot(couplings, coherences, "o-", markersize=4, label=f"stimulus {stimulus}")
    mark_diverged(arriving, couplings, coherences)
arriving.axhline(measures.WAVE_COHERENCE, color=plot.GREY, linestyle=":", label="above this, a wave")
arriving.set(xlabel="D", ylabel="coherence near the edges", xmargin=0.03)
arriving.legend(loc="upper left")
plot.title(arriving, "c", f"Waves at the edges of {small.side}×{small.side} nodes, with D/{divisor()}")

is_figure_6b = model == experiments.neuron(setup) and shown == Lattice(*experiments.FIG_6B.parameters(setup))
name = "Figure 6b" if is_figure_6b else f"D = {coupling}"
(runs,) = runs_of(model, [shown])
run = runs[0]
draw_field(every_node, run.field, every=1)
plot.title(every_node, "d", f"{name}, with every node")
draw_phases(detected, run)
plot.title(detected, "e", f"The cores of {name}")

(uneven_runs,) = experiments.lattice_runs(setup.but(unevenness=initial_spread), model, [shown])
draw_snapshot(uneven, uneven_runs[0])
plot.title(uneven, "f", f"{name} from an uneven initial condition")

caption = (
    f"Checks on the lattice at q = {q} and k = {k}. (a) The greatest potential, with the coupling as printed. (b) "
    "Spiral cores against D. (c) The coherence near the edges, which is high if a wave arrives. (d) The potential w at "
    f"every node, with the coupling {coupling}/{divisor()}. (e) Its phases, with dots on the cores. (f) The same "
    f"lattice from initial potentials that differ by up to {initial_spread}. Pink marks any divergence. {as_run(model)}"
)
if setup.printed_sum:
    caption += " Panel (a) alone has Caputo's weights."
article.figure(figure, "extra_lattice", caption)
if with_spirals:
    article.say(f"In (b) there are spirals from D = {min(with_spirals)} to {max(with_spirals)}.")
if with_waves:
    article.say(f"In (c) the edges are first coherent at D = {min(with_waves)}.")
if not run.diverged:
    signs = (-1) ** np.indices(run.field.shape).sum(axis=0)
    checkerboard = abs(np.mean(signs * run.field))
    article.say(
        f"In (d) the checkerboard has an amplitude of {checkerboard:.1f}, and the waves of "
        f"{run.patterns[-1].amplitude:.1f}."
    )

# %%
article.comment(
    "With the coupling as printed, the lattice diverges at $D = 0.3$, 0.5 and 0.6 (panel a). We picked the factor of a "
    "quarter to get spirals at $D = 0.5$. The spirals then keep within the paper's limits, but waves reach the edges "
    "at a weaker coupling than it says. If the nodes have unequal initial conditions, the checkerboard pattern breaks "
    "into domains (panel f)."
)
article.claims("MR24 MR18 MR26 MR20 MR21")

# %% [markdown]
# ### Was the lattice smaller?
#
# The paper says that the stimulated node, (50, 50), is at the centre. That is true of 100×100 nodes, and not of the
# 300×300 that its captions give.

# %%
model = experiments.neuron(setup)
points = [(0.001, setup.base_coupling), (0.01, setup.base_coupling), (setup.base_q, 0.6)]  # q and D: Figs 7a, 7b, 8d
k = setup.base_k
nodes = 100  # along a side, from 50 to 320; a quick run always takes 100
stimulus = 0.1
duration = 5000

lattices = [Lattice(q, k, coupling, stimulus, side=nodes, steps=duration) for q, coupling in points]
figure = snapshots(model, lattices, columns=3, row_height=3.6, row_width=13)
caption = f"The potential w {layout_of(lattices[0])}. It is drawn as in Figure 6. {as_run(model)}"
article.figure(figure, "extra_size", caption)

# %% [markdown] tags=["findings"]
# These panels repeat Figures 7a, 7b and 8d. At $q = 0.001$ the smaller lattice has only a few pairs of cores, which is
# nearer to the paper's single pair, but these cores have no spiral arms. And at $D = 0.6$ or $q = 0.09$ the smaller
# lattice has too few cores to count as having spirals, by our threshold of 30 cores per 300×300 nodes (MR33, MR16).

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
def stages(orbits: measures.Orbits) -> dict[str, float]:
    """The orders at which the cascade of period halvings reaches each stage; NaN if it does not."""
    last_with_chaos = max(orbits.q[orbits.chaotic], default=np.nan)
    orders = {"Last order with chaos": last_with_chaos}
    for period in (8, 4, 2):
        with_period = (orbits.q > last_with_chaos) & (measures.periods(orbits) == period)
        orders[f"First order after it with period {period}"] = min(orbits.q[with_period], default=np.nan)
    return orders


def rounded(value: float) -> float | None:
    """For a table."""
    return None if np.isnan(value) else float(f"{value:.3g}")


# %%
caputo = setup.but(printed_sum=False, complement=False)  # the shift is derived for Caputo's weights at the order q
model = experiments.neuron(caputo)
orders = experiments.ORDER_SWEEP.q  # of one neuron
shown_to_q = 0.13
k = 0.1
duration = setup.steps
lattice_orders = (0.01, 0.09)
lattice_k = setup.base_k
coupling = setup.base_coupling
lattice_duration = 5000

columns = 1 + len(lattice_orders)
figure, (top, bottom) = plot.panels(2, columns, 7, 4.5 * columns, squeeze=False)

grid = Grid.of(np.sort(orders), k)
fractional = experiments.orbits(caputo, model, grid, duration)
twin = experiments.memoryless_twin(caputo, model, grid, duration)
shown_orders = fractional.q[enlarged_part(fractional.q, np.nextafter(shown_to_q, np.inf))]
for axes, orbits in (top[0], fractional), (bottom[0], twin.orbits):
    by_order = dict(zip(orbits.q, orbits.w))  # the map with no memory has no orbit where the fractional one diverges
    plot.diagram(axes, shown_orders, last_iterates([by_order.get(q) for q in shown_orders]), 0.8)
top[0].set(xlabel=ORDER_AXIS, ylabel="w")
plot.title(top[0], 0, f"With memory, k = {k}")
bottom[0].set(xlabel="the order q whose bias it has", ylabel="w")
plot.title(bottom[0], columns, "No memory")
twin_stages = stages(twin.orbits)
comparison = {stage: (order, twin_stages[stage]) for stage, order in stages(fractional).items()}

for column, q in enumerate(lattice_orders, 1):
    lattice = Lattice(q, lattice_k, coupling, steps=lattice_duration)
    (runs,) = experiments.lattice_runs(caputo, model, [as_claimed(model, lattice)])
    (with_memory,) = measures.mean_patterns([runs])
    draw_snapshot(top[column], runs[0])
    plot.title(top[column], column, f"With memory, q = {q}")
    if any(run.diverged for run in runs):
        bottom[column].set_axis_off()
        plot.title(bottom[column], columns + column, "No mean potential, so no shift")
        continue

    _, last_step = lattice.size(caputo)
    shift = experiments.memory_bias(caputo, q, with_memory.mean, last_step)
    (twin_runs,) = experiments.lattice_runs(caputo, replace(model, b=model.b + shift), [lattice._replace(q=0)])
    (no_memory,) = measures.mean_patterns([twin_runs])
    draw_snapshot(bottom[column], twin_runs[0])
    direction = "lowered" if shift < 0 else "raised"
    plot.title(bottom[column], columns + column, f"No memory, bias {direction} by {abs(shift):.2f}")
    comparison[f"Lattice at q = {q}: cores"] = with_memory.cores, no_memory.cores
    comparison[f"Lattice at q = {q}: defects"] = with_memory.defects, no_memory.defects
    comparison[f"Lattice at q = {q}: amplitude"] = with_memory.amplitude, no_memory.amplitude
plot.chaotic([top[0], bottom[0]])  # the lattice rounds alike on every processor
caption = (
    "The fractional model with Caputo's weights (top), and a map with no memory whose bias is shifted by the memory's "
    "average effect (bottom). The first column has bifurcation diagrams of one neuron's potential w against the order "
    f"q. The others show w across the lattice, at k = {lattice_k} and the coupling {coupling}/{divisor()}. Pink marks "
    f"any divergence. {described(model, setup.reversed_flux)}"
)
article.figure(figure, "extra_memory", caption)
rows = [[name, *map(rounded, pair)] for name, pair in comparison.items()]
article.table(["", "With memory", "No memory, shifted bias"], rows)
shift_by_order = {q: shift for q, shift in zip(twin.orbits.q, twin.shift) if q in shown_orders}
if shift_by_order:
    q = max(shift_by_order)
    article.say(
        f"In the sweep of the order, the shift that we add to the bias b = {number(model.b)} reaches "
        f"{number(shift_by_order[q], 3)} at q = {number(q)}."
    )

# %% [markdown] tags=["findings"]
# For a single neuron, the map with no memory goes through the same cascade of period halvings, with each stage at an
# order that is about 10 to 20% higher. On the lattice it gives the same spirals at $q = 0.01$, and the same fall in
# their amplitude at $q = 0.09$. But it does not give the turbulence at $q = 0.09$, where it has far fewer
# defects than the fractional model. So that turbulence does need the memory.

# %% [markdown]
# ## How sure are these verdicts?
#
# The first chart shows how much each claim depends on the values that the paper leaves out. The second chart compares
# our repair with the alternative repairs A and B, and the two sizes of the lattice with each other. In that chart, "as
# printed" means Eq. (2.5) with the undivided coupling $D$, and "ours, with k1 = 0" means that the potential does not
# drive the flux.

# %%
article.evidence()
article.comment("Every claim of the paper that holds rests on a repair that we picked.")

# %% [markdown] tags=["findings"]
# ## Discussion
#
# The paper cannot be replicated from what it prints. Its figures surely came from some program, and two small repairs
# give much of what it describes: dropping the term $\phi$ from the flux equation, and dividing the lattice's coupling
# by four. We found five things that are not in the paper.
#
# **The paper's descriptions do not identify its equations.** Our repair and the alternative repairs A and B differ in
# the sign of the flux coupling, in whether the order is $q$ or $1 - q$, and in whether the flux has a memory. Yet of
# the claims that had no part in our choice, 14 hold under ours, 15 under A and 11 under B. Repair A gives the
# paper's second region of chaos, and repair B gives the size of the first. B was fitted to that size, and nothing in
# the paper's printed sums suggests it. We prefer our repair only because it changes least.
#
# **No result that we reproduce needs the flux to change.** At our $k_1 = 0.01$ it hardly does. With $k_1 = 0$ the flux
# stays 0 and the memristor is a fixed conductance, yet exactly the same claims hold at our main setting. The flux
# coupling $k$ still matters, through the term $k\alpha w$, which only adds to the dissipation $a$. A larger gain does
# matter: at $k_1 = 1$ the spirals no longer break up at $k = 0.1$.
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

# %% [markdown]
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
