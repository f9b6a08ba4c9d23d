"""The sources of the numbers in the README."""

import re

from guide import ROOT

from prose import Says
from replication import evidence
from replication.report import numbers

# Run times, versions, and the order of a model without memory
GIVEN = "1 2 6 7 8 11 3.11 3.14 64"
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
        Says("each of the # numbers", len(rows)),
        Says("# agree, and # are expected failures", agreeing, len(rows) - agreeing),
        Says("has # instead of #", morris_lecar.printed("ML6"), morris_lecar.measured("ML6")),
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
