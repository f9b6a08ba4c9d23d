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
# of 0.06 where the paper has 0.3. Two larger repairs give two regions, so we cannot decide that claim. Nearly all
# candidates for strange nonchaotic attractors are ordinary cycles. In one neuron the order acts much like a change of
# the constant input, but the lattice's turbulence does need the memory. The lattice diverges with the printed coupling.
# With the coupling divided by four, spirals appear in the ranges that the paper's conclusions give. The equations that
# the authors ran may differ from ours.

# %% tags=["parameters"]
quick = False  # True uses coarser parameter grids, and shrinks the lattice to 100×100 nodes and 2000 steps
out = "build/memristor"
seed = 0  # changes nothing here
start_w = 0.0  # initial potential
start_phi = 0.0  # initial magnetic flux
k1 = 0.01  # gain with which the potential drives the flux
steps = 2000  # duration of a single neuron's run
embedding = 5  # embedding dimension of the permutation entropy
template = 2  # template length of the sample entropy
radius = 0.2  # tolerance of the sample entropy, in standard deviations
base_q = 0.01  # the lattice's order, where a figure does not vary it
base_k = 0.01  # likewise its flux coupling
base_coupling = 0.5  # likewise its coupling strength D
unevenness = 0.0  # greatest difference between the initial potentials of the lattice's nodes
angular = False  # True takes the stimulus's frequency as an angular frequency
threshold = 0.0  # potential at which a spike is counted
reversed_flux = False  # True reverses the sign of the flux coupling, which is the alternative repair A

# %%
import numpy as np

from replication.article import Article
from replication.memristor import experiments as run
from replication.memristor import figures, sheets
from replication.memristor.claims import PAPER

article = Article(PAPER, globals())
setup, say, value, support = article.setup, article.say, article.value, article.support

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
# An *orbit* is the sequence of states in one run. We say that it has *diverged* when it passes $10^6$. We call it
# *chaotic* when it stays bounded and its largest Lyapunov exponent is above 0.02 per step. That exponent is the rate at
# which a small perturbation grows, and we compute it with the whole memory. Like the paper, we make two *sweeps*: one
# varies the order $q$ at $k = 0.1$, and the other varies the flux coupling $k$ at $q = 0.01$.
#
# ## Departures from the paper
#
# The first table lists where we depart from the paper's text. E1 to E5 label our changes to what is printed, and the
# other rows give values that the paper leaves out. A *fit* is a repair that we picked to make claims agree, an
# *erratum* corrects a misprint, and a *choice* fills a gap. Equation numbers are the paper's.
#
# A *setting* gives a value to everything that the paper leaves out, such as the initial condition. Our figures and
# verdicts use one *main setting*. Labels such as MR23 name the paper's claims, each of which is shown below with its
# test and verdict. A claim's *control* is a case in which the claim should be false, and shows that the test can fail.
# Its *converged* result repeats the test on a finer grid of parameter values. A claim is marked *sensitive* if it holds
# in fewer than half of the other settings that we tried.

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
caption = (
    "Bifurcation diagrams of the potential w for the model as printed in the paper's Eq. (2.8), against (a) the order "
    "q and (b) the flux coupling k. We find no chaos, whereas the paper's Figures 1 and 2 have two regions of chaos "
    "each."
)
article.figure(figures.printed_cuts(setup), "extra_printed", caption)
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
# paper's own memristor, Eq. (2.3), whose flux changes by $k_1$ times its input. This rule selects our repair. We do not
# choose the repair that matches the paper best, because a match that we had searched for could not also count as a
# test. We wrote the rule with these results already known, so we also test the claims under A and B. A claim that holds
# only under A or B gets the verdict "cannot be decided".
#
# The paper gives ranges of $q$ and $k$ for its two regions of chaos, which we draw as two boxes. We take each box as a
# frame round an island of chaos, which need not fill it.

# %%
figure, overlaps = figures.repairs(setup)
caption = (
    "The largest Lyapunov exponent of one neuron, over the order q and the flux coupling k. Chaos is green to yellow, "
    "and the paper reports it in both boxes. Top: the three forms in which the paper prints its model. Bottom: our "
    "repair and two alternatives. Ours drops the term φ from the flux equation. Alternative A also reverses the sign "
    "of k. Alternative B makes four changes, such as replacing q by 1 − q and letting the flux decay."
)
article.figure(figure, "extra_readings", caption)
say(
    "Had we chosen by the match with these boxes, we would have taken another repair. The correlation between being "
    f"chaotic and lying in a box is {overlaps['ours']:.2f} for our repair, {overlaps['A']:.2f} for A and "
    f"{overlaps['B']:.2f} for B."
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
REPAIR = "We drop the term φ from the printed flux equation."
caption = (
    "The potential w of one neuron in three chaotic orbits and one periodic orbit, at the orders q and flux couplings "
    f"k in the titles. Dots mark spikes, where w rises through the dotted threshold. {REPAIR}"
)
article.figure(figures.series(setup), "extra_series", caption)
article.claims("MR28 MR35")

# %% [markdown]
# ## Bifurcations: Figures 1 and 2
#
# In each sweep the paper reports two regions of chaos, followed by a cascade of period halvings. Its text gives no
# parameter range for these figures, so we use the range of its Figure 3, from 0 to 1, and enlarge the part with chaos.
# In that part, a narrow periodic window splits the chaos in two. In the power spectra, chaos appears as a bright band,
# and each halving of the period removes spectral lines.

# %%
caption = (
    "One neuron against the order q, at the flux coupling k = 0.1. (a) Bifurcation diagram of the maxima of the "
    "potential w, and an enlargement with all values of w. Where the neuron rests, its resting potential is drawn. "
    f"(b) Power spectra over the enlarged range. {REPAIR}"
)
article.figure(figures.cut(setup, "q"), "fig01", caption)
article.claims("MR1 MR2")

# %%
caption = (
    "One neuron against the flux coupling k, at the order q = 0.01. (a) Bifurcation diagram of the maxima of the "
    f"potential w, and an enlargement with all values of w. (b) Power spectra over the enlarged range. {REPAIR}"
)
article.figure(figures.cut(setup, "k"), "fig02", caption)
article.claims("MR3 MR4 MR5")

# %% [markdown]
# ## The Lyapunov exponent and the entropies: Figures 3 to 5
#
# With our repair the chaos lies at small orders, so each map of the plane of $q$ and $k$ comes with an enlargement. The
# chaotic region covers about the same flux couplings as the paper's first box, but only a fifth of its range of orders.
# We find no chaos in the second box.

# %%
caption = (
    "The largest Lyapunov exponent of one neuron over the order q and the flux coupling k, with small orders enlarged "
    f"on the right. The paper reports chaos in both boxes, and we find it in only a narrow part of the first. {REPAIR}"
)
article.figure(figures.exponent_plane(setup), "fig03", caption)
article.claims("MR6 MR7")

# %% [markdown]
# The paper also measures the irregularity of the potential with two entropies. The *permutation entropy* measures how
# varied the rank orders of $m$ successive values are. The *sample entropy* measures how often two stretches of the
# series that match, called *templates*, stop matching one step later. According to the paper, both are higher where the
# orbit is chaotic (grey in the figure).

# %%
caption = (
    "Sample entropy and permutation entropy of one neuron's potential, against (a) the order q and (b) the flux "
    f"coupling k. Grey marks chaos. The ranges are those enlarged in Figures 1 and 2. {REPAIR}"
)
article.figure(figures.entropy_cuts(setup), "fig04", caption)
article.claims("MR8")

# %% [markdown]
# The paper finds regions with an intermediate entropy and no positive Lyapunov exponent, and takes them for strange
# nonchaotic attractors. We find such regions too, as plateaus of the permutation entropy in Figure 5a. With our repair
# each plateau is an ordinary cycle. A cycle of period $p$ has the permutation entropy $\ln p/\ln m!$, provided that its
# $p$ rank orders of $m$ successive values all differ.

# %%
caption = (
    "(a) Permutation entropy and (b) sample entropy of one neuron's potential, over the order q and the flux coupling "
    f"k. Small orders are enlarged on the right. {REPAIR}"
)
article.figure(figures.entropy_planes(setup), "fig05", caption)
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
# column. A later figure shows every node. A *defect* is a phase singularity, a point round which the phase of the
# oscillation goes through one full cycle. A *core* is a defect surrounded by a smooth wave, that is, the tip of a
# spiral. We count spirals by their cores, and take many defects as a sign of turbulence. The *coherence* is the mean
# cosine of the phase difference between neighbours.
#
# The lattice is chaotic, so the number of cores in one snapshot is partly chance. Where a claim turns on a small
# difference, we therefore average each count over three runs and over four times between steps 3500 and 5000. We do so
# at $D = 0.5$ and 0.6, for $q$ up to 0.01 and $k$ up to 0.05. The other counts, including those for a lattice without
# memory, come from one run at step 5000. To save computing time, the lattice runs use single precision and memory
# weights that are accurate to 0.1%. Our tests check them against the double-precision lattice of our library,
# `fracneuro`.
#
# The paper reports that as the flux coupling grows, the spirals multiply and then give way to turbulence. We find the
# turbulence, but no more spirals at $k = 0.05$ than at $k = 0$.

# %%
sheets.runs(
    setup, [*sheets.BY_FLUX, *sheets.BY_ORDER, *sheets.HIGH_ORDERS, *sheets.BY_COUPLING, *sheets.STRONG]
)  # on all processor cores
LATTICE_REPAIRS = "We drop the term φ from the printed flux equation, and divide the printed coupling by four."
SNAPSHOTS = (
    "The titles give the order q, the flux coupling k and the number of spiral cores. Every second row and column is "
    f"drawn, and each panel has its own colour scale. {LATTICE_REPAIRS}"
)
caption = f"The potential w across the lattice of neurons, at four flux couplings. {SNAPSHOTS}"
article.figure(figures.snapshots(setup, sheets.BY_FLUX), "fig06", caption)
article.claims("MR11 MR31 MR12 MR25")

# %% [markdown]
# The animation shows the spirals of Figure 6b rotating during the last 64 steps.

# %%
article.animation(np.moveaxis(sheets.runs(setup, [sheets.Sheet()])[0][0].frames, -1, 0), "spirals")

# %% [markdown]
# As the order grows, the paper reports one pair of spirals, then more and smaller spirals, and then turbulence. We find
# many spirals already at the lowest order, $q = 0.001$.

# %%
caption = (
    "The potential w across the lattice of neurons, at four orders. The paper names only the first two orders, and "
    "reports one pair of spirals at the first. The dark wedges in (a) are not spirals, but patches in which "
    f"the underlying checkerboard is reversed. {SNAPSHOTS}"
)
article.figure(figures.snapshots(setup, sheets.BY_ORDER), "fig07", caption)
article.claims("MR13 MR14 MR32 MR15 MR36 MR16 MR38 MR22 MR34")

# %% [markdown]
# As the coupling strength $D$ grows, the paper reports no waves at first, then small spirals, and then large ones.

# %%
caption = (
    "The potential w across the lattice of neurons, at four strengths of the coupling between neighbours. In (d) the "
    "paper reports large spirals. Ours are only a little wider than in (c), and lie among stripes that come from the "
    f"edges. {SNAPSHOTS}"
)
article.figure(figures.snapshots(setup, sheets.BY_COUPLING), "fig08", caption)
article.claims("MR17 MR30 MR33 MR19")

# %% [markdown]
# The next figure shows why we divide the coupling by four. With the coupling as printed, the lattice diverges at
# $D = 0.3$, 0.5 and 0.6 (panel a). We picked the factor of a quarter to get spirals at $D = 0.5$. Spirals then occur
# from about $D = 0.45$ to 0.6 (panel b). That is consistent with the paper's conclusion that there are none below 0.3
# or above 0.7. The paper's section 4 says that no wave reaches the edges below $D = 0.5$, but our waves reach them from
# 0.45 on (panel c). If the nodes have unequal initial conditions, the checkerboard pattern breaks into domains (panel
# f).

# %%
caption = (
    "Checks on the lattice of neurons, with the term φ dropped from the printed flux equation. (a) With the coupling "
    "D as printed, the potential w diverges at three of the paper's four values of D. The other panels use the "
    "coupling divided by four. (b) The number of spiral cores against D. (c) The phase coherence of neighbouring "
    "nodes near the edges, which is high if a wave arrives. (d) Figure 6b with every node drawn. (e) Its phases, with "
    "dots on the spiral cores that we detect. (f) Figure 6b from initial potentials that differ by up to 0.1."
)
article.figure(figures.lattice_checks(setup), "extra_lattice", caption)
article.claims("MR24 MR18 MR26 MR20 MR21")

# %% [markdown]
# ### Was the lattice smaller?
#
# The paper says that the stimulated node, (50, 50), is at the centre. That is true of 100×100 nodes, and not of the
# 300×300 that its captions give. At $q = 0.001$ the smaller lattice has only a few pairs of cores, which is nearer to
# the paper's single pair, but these cores have no spiral arms. And at $D = 0.6$ or $q = 0.09$ the smaller lattice has
# too few cores to count as having spirals, by our threshold of 30 cores per 300×300 nodes (MR33, MR16).

# %%
caption = (
    "The potential w across a smaller lattice of 100×100 neurons, where the stimulated node is at the centre. The "
    f"parameters are those of Figures 7a, 7b and 8d. {SNAPSHOTS}"
)
article.figure(figures.smaller_lattice(setup), "extra_size", caption)

# %% [markdown]
# ## Do the results need the memory?
#
# The paper presents the order as a parameter that ends the chaos and makes the lattice turbulent. Here we add a test of
# our own, of why the order has these effects. At small orders the newest term of the sum over past steps has the weight
# 1, and all the older terms together act much like a constant. On average they add $(1 - 1/G)(\bar w - w_0)$ to the
# potential, where $\bar w$ is the mean potential and $G = n^q/\Gamma(1 + q)$ is the sum of the weights after $n$ steps.
# So we run the ordinary map, with no memory, and shift its bias $b$ by that amount. We compute the shift from the mean
# potential of the fractional run, and fit nothing.

# %%
figure, control = figures.without_memory(setup)
caption = (
    "The fractional model (top), and a map with no memory whose bias is shifted by the memory's average effect "
    "(bottom). Left: bifurcation diagrams of one neuron's potential w against the order q. Middle and right: the "
    f"potential across the lattice at the orders 0.01 and 0.09. {LATTICE_REPAIRS}"
)
article.figure(figure, "extra_memory", caption)
twin = run.memoryless_twin(setup)
rows = [[name, *(float(f"{each:.3g}") for each in pair)] for name, pair in control.items()]
article.table(["", "With memory", "No memory, shifted bias"], rows)
shift = f"{np.interp(0.1, twin.q, twin.shift):.2f}".replace("-", "−")
say(f"In the sweep of the order, the shift that we add to the bias b = 4 reaches {shift} at q = 0.1.")

# %% [markdown]
# For a single neuron, the map with no memory goes through the same cascade of period halvings, with each stage at an
# order that is about 10 to 20% higher. On the lattice it gives the same spirals at $q = 0.01$, and the same fall in
# their amplitude at $q = 0.09$. But it does not give the turbulence at $q = 0.09$, where it has under a third as many
# defects as the fractional model. So that turbulence does need the memory.
#
# ## How sure are these verdicts?
#
# Only one claim (MR27a) holds as printed. Every other claim that holds rests on a repair that we picked. The first
# chart shows how much each claim also depends on the values that the paper leaves out. The second chart compares our
# repair with the alternative repairs A and B, and the two sizes of the lattice with each other. In that chart, "as
# printed" means Eq. (2.5) with the undivided coupling $D$, and "ours, with k1 = 0" means that the potential does not
# drive the flux, so that there is no memristor.

# %%
article.evidence()

# %% [markdown]
# ## Discussion
#
# The paper cannot be replicated from what it prints. Its figures surely came from some program, and two small repairs
# give much of what it describes: dropping the term $\phi$ from the flux equation, and dividing the lattice's coupling
# by four. We found four things that are not in the paper.
#
# **The paper's descriptions do not identify its equations.** Our repair and the alternative repairs A and B differ in
# the sign of the flux coupling, in whether the order is $q$ or $1 - q$, and in whether the flux has a memory. Yet about
# as many claims hold under each. Repair A gives the paper's second region of chaos, and repair B gives the size of the
# first. B was fitted to that size, and nothing in the paper's printed sums suggests it. We prefer our repair only
# because it changes least.
#
# **The claims about a single neuron are weak tests.** Most maps whose graph has a hump give two regions of chaos,
# period halving, broadband spectra and a higher entropy in chaos. The logistic map passes all these tests, and so does
# the paper's map with no memristor ($k_1 = 0$).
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
# ### Corrections for the authors to check
#
# 1. Which equations were iterated? With $\Delta^q \phi = \phi + k_1 w$, Eq. (2.5) nearly always diverges. The sum (2.8)
#    stays bounded at small orders, where we find no chaos in it, and diverges in the second chaotic region of Figure 3.
# 2. Should the sum in Eq. (2.8) run over $j = 1, \dots, n$? With the printed limits it is not the solution of
#    Eq. (2.5), and the sum (2.7) differs from both.
# 3. What were $k_1$, the initial condition, and the values of $q$, $k$ and $D$ that Figures 6 to 8 hold fixed?
# 4. With the coupling $D$ as printed in Eq. (4.1), the lattice diverges. Was the coupling divided by four?
# 5. Node (50, 50) is not the centre of 300×300 nodes. Was the lattice 100×100?
# 6. Are the orbits in the regions of intermediate entropy periodic? Measuring their period would settle whether they
#    are strange nonchaotic attractors.
# 7. Below Eq. (2.1), $b$ is called the weight and $c$ the bias. The equation has them the other way round.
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
