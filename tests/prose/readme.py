"""The sources of the numbers in the README."""

import re

from guide import ROOT

from prose import Holds, Says
from replication import evidence, verdicts
from replication.memristor.settings import Setup
from replication.morris_lecar.experiments import PLANAR
from replication.pinsky_rinzel.experiments import CHAOTIC
from replication.report import numbers, wording

# Run times, versions and the length of a script
GIVEN = "2 5 8 12 200 3.11 3.14 64"
OUR_PAPERS = ["morris_lecar", "pinsky_rinzel", "izhikevich", "memristor"]


def benchmark(work):
    """The ratio and the detail in a row of the table that the benchmark writes."""
    page = (ROOT / "docs/performance.md").read_text(encoding="utf-8")
    (row,) = (line for line in page.splitlines() if line.startswith(f"| {work}"))
    _, ratio, *_, detail = row.strip("|").split("|")
    return float(ratio), float(re.match(r" *([\d.]+)", detail)[1])


def statements(runs):
    return [*findings(runs), *speed()]


def findings(runs):
    rows = [row for name in OUR_PAPERS for claim in runs[name].claims.values() for row in numbers.rows(claim)]
    agreeing = sum(row.agrees for row in rows)
    morris_lecar = runs["morris_lecar"]
    return [
        Says("recomputes # numbers", len(rows)),
        Says("# agree, and # are expected failures", agreeing, len(rows) - agreeing),
        Says("has # instead of #", morris_lecar.printed("ML6"), morris_lecar.measured("ML6")),
        Holds("usually 1 means none", "usually 1 means none" in wording.introduction([])),  # as the report says
        Says("one # times stronger", PLANAR["I"].capacitance),  # our coupling leaves out the division by it
        Says("chaos at order # is real", CHAOTIC.order),
        Holds("is real", runs["pinsky_rinzel"].claims["PR16"]["agrees"]),
        Holds("either change alone is enough", runs["pinsky_rinzel"].claims["PR32"]["agrees"]),
        Says("The # points that the paper prints", len(runs["pinsky_rinzel"].measured("PR1", "norm"))),
        Says("After # corrections", len(set(runs["izhikevich"].claims["IZ18"]["rests_on"]) - {"runs"})),
        Says("the coupling between neurons by #.", 1 / Setup().coupling_share),
        Says("wrong by under #%", 100 * verdicts.SLIP_SHARE),
        Says("up to # other plausible settings", evidence.SETTINGS),
    ]


def speed():
    sparse, _ = benchmark("Morris-Lecar, 1000 ms to 10⁻⁹ mV at 10 times")
    dense, milliseconds = benchmark("Morris-Lecar, 1000 ms to 10⁻⁹ mV at 1000 times")
    over_euler, _ = benchmark("One neuron, L1, 10⁶ steps")
    _, first_call = benchmark("The README's example from an empty cache")
    return [
        Says("accurate to #⁻⁹ mV, takes about # ms", 10, milliseconds),
        Says("That is # to # times", dense, sparse),
        Says("takes # times as long as a hand-tuned Euler", over_euler),
        Says("first call takes about # seconds", first_call),
    ]
