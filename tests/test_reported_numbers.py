"""Every number that the papers print, recomputed and compared with the paper's own value.

A number that we do not get is an expected failure, whose reason gives our value. To see each case:

    .venv/bin/pytest -vv -rx tests/test_reported_numbers.py

The id of a claim, such as ML4, leads to its place in the paper and to its code: see figures/PAPER/README.md.
"""

import functools
from typing import NamedTuple

import pytest
from guide import PAPERS

from replication.papers import all_papers
from replication.report import numbers
from replication.results import store


class Printed(NamedTuple):
    claim: str
    quantity: str
    digits: str  # as the paper prints them
    within: float | None = None  # in place of half a unit of the last digit; the claim's criterion says why
    bound: str = ""  # "lower" or "upper", if the paper gives only a bound
    ours: str = ""  # where we disagree

    @property
    def tolerance(self):
        return self.within or half_a_unit(self.digits)


PRINTED = {
    "morris_lecar": [
        Printed("ML1", "I at the saddle-node", "39.96"),
        Printed("ML2", "I at the Hopf point", "97.65"),
        Printed("ML3", "u", "5.08955"),
        Printed("ML3", "v", "0.311245"),
        Printed("ML4", "α* of 2D Set II", "0.787825"),
        Printed("ML5", "α* of 2D Set I", "0.757245"),
        Printed("ML6", "α* of 2D Set III", "0.834537", ours="0.854537"),
        Printed("ML7", "α* of 3D Set III", "0.62477"),
    ],
    "pinsky_rinzel": [
        Printed("PR1", "Vs at I_S = 0.75", "1.0225", ours="29.5421"),
        Printed("PR1", "Vd at I_S = 0.75", "0.9267", ours="27.8772"),
        Printed("PR1", "h at I_S = 0.75", "0.9950", ours="0.1267"),
        Printed("PR1", "n at I_S = 0.75", "0.0088", ours="0.1813"),
        Printed("PR1", "s at I_S = 0.75", "0.0149", ours="0.1806"),
        Printed("PR1", "c at I_S = 0.75", "0.0117", ours="0.1347"),
        Printed("PR1", "q at I_S = 0.75", "0.0456", ours="0.5504"),
        Printed("PR1", "Ca at I_S = 0.75", "0.5355", ours="63.3780"),
        Printed("PR1", "Vs at I_S = 2.5", "2.6161", ours="29.6449"),
        Printed("PR1", "Vd at I_S = 2.5", "2.4916", ours="27.9431"),
        Printed("PR1", "h at I_S = 2.5", "0.9929", ours="0.1240"),
        Printed("PR1", "n at I_S = 2.5", "0.0239", ours="0.1835"),
        Printed("PR1", "s at I_S = 2.5", "0.0170", ours="0.1816"),
        Printed("PR1", "c at I_S = 2.5", "0.0132", ours="0.1355"),
        Printed("PR1", "q at I_S = 2.5", "0.0448", ours="0.5536"),
        Printed("PR1", "Ca at I_S = 2.5", "0.6876", ours="64.0872"),
        Printed("PR2a", "Re λ1 at I_S = 0.75", "-3.3066", within=0.000224),
        Printed("PR2a", "Re λ2 at I_S = 0.75", "-2.4601", within=0.0000575),
        Printed("PR2a", "Re λ3 at I_S = 0.75", "-1.0242", within=0.0000735),
        Printed("PR2a", "Re λ4 at I_S = 0.75", "-0.3830", within=0.000117),
        Printed("PR2a", "Re λ5 at I_S = 0.75", "-0.3123", within=0.0000522),
        Printed("PR2a", "Re λ6 at I_S = 0.75", "-0.0749", within=0.0000516),
        Printed("PR2a", "Re λ7 at I_S = 0.75", "0.0007", within=0.000998),
        Printed("PR2a", "Re λ8 at I_S = 0.75", "0.0007", within=0.0011),
        Printed("PR2a", "Im λ8 at I_S = 0.75", "0.0005", within=0.0011),
        Printed("PR2a", "Re λ1 at I_S = 2.5", "-3.2804", within=0.000228),
        Printed("PR2a", "Re λ2 at I_S = 2.5", "-2.3217", within=0.0000571),
        Printed("PR2a", "Re λ3 at I_S = 2.5", "-0.9954", within=0.0000737),
        Printed("PR2a", "Re λ4 at I_S = 2.5", "-0.3453", within=0.000143),
        Printed("PR2a", "Re λ5 at I_S = 2.5", "-0.2856", within=0.000056),
        Printed("PR2a", "Re λ6 at I_S = 2.5", "-0.0748", within=0.0000527),
        Printed("PR2a", "Re λ7 at I_S = 2.5", "-0.0000", within=0.000152),
        Printed("PR2a", "Re λ8 at I_S = 2.5", "0.0039", within=0.000476),
        Printed("PR5", "highest stable I_S", "0.0268", within=0.0001, ours="0.0264"),
        Printed("PR6", "highest stable I_D at I_S = 2.5", "-2.5471", within=0.0001),
        Printed("PR7", "highest stable I_D at I_S = 0.75", "-0.7449", within=0.0001),
        Printed("PR11", "start of the plateau, middle of 400 and 500 (ms)", "450", within=50),
        Printed("PR12", "time between large peaks (ms)", "67", within=16.8),
        Printed("PR12", "time scale (ms)", "30", within=15),
        Printed("PR13", "period (ms)", "67", within=16.8, ours="669"),
        Printed("PR14", "end of the transient (ms)", "300", within=75),
        Printed("PR15", "lower bound of V_d, whole run (mV)", "-10", within=2.5, bound="lower"),
        Printed("PR15", "upper bound of V_d, whole run (mV)", "80", within=2.5, bound="upper"),
        Printed("PR15", "lower bound of V_d, 1000 to 2000 ms (mV)", "-5", within=2.5, bound="lower"),
        Printed("PR15", "upper bound of V_d, 1000 to 2000 ms (mV)", "50", within=2.5, bound="upper"),
        Printed("PR18", "highest chaotic order", "1", within=0.005, ours="0.98"),
        Printed("PR24b", "nearest I_S with a stable rest", "0.0268", within=0.0001, ours="0.0264"),
        Printed("PR24d", "nearest I_D with a stable rest", "-2.5471", within=0.0001),
        Printed("PR25", "lowest I_S at which the dogleg finds rest", "-1.2579"),
        Printed("PR26", "lowest stable I_D at I_S = 2.5", "-4", within=0.0001),
        Printed("PR26", "lowest stable I_D at I_S = 0.75", "-4", within=0.0001),
        Printed("PR31", "lowest chaotic order", "0.93", within=0.02),
        Printed("PR36", "highest I_S at which the dogleg seems to find rest", "0.0268"),
    ],
    "izhikevich": [
        Printed("IZ1", "x of the node", "-65"),
        Printed("IZ1", "y of the node", "-13"),
        Printed("IZ1", "λ1 of the node", "-0.1740"),
        Printed("IZ1", "λ2 of the node", "-0.0460"),
        Printed("IZ1", "x of the saddle", "-55"),
        Printed("IZ1", "y of the saddle", "-11"),
        Printed("IZ1", "λ1 of the saddle", "-0.0135"),
        Printed("IZ1", "λ2 of the saddle", "0.5935"),
        Printed("IZ2", "I", "4"),
        Printed("IZ2", "x", "-60"),
        Printed("IZ2", "y", "-12"),
        Printed("IZ2", "λ1", "0"),
        Printed("IZ2", "λ2", "0.18"),
        Printed("IZ3a", "Re x", "-60.0"),
        Printed("IZ3a", "Re y", "-12.0"),
        Printed("IZ3a", "Im y", "2.4495"),
        Printed("IZ3b", "Im x", "12.2474489", ours="12.2474487"),
        Printed("IZ4a", "Im λ1", "0.9837"),
        Printed("IZ4a", "Re λ2", "-0.0191"),
        Printed("IZ4a", "Im λ2", "-0.0039"),
        Printed("IZ4b", "Re λ1", "0.19910", ours="0.19914"),
        Printed("IZ5", "critical order at I = 10", "0.8730", ours="0.8728"),
        Printed("IZ6", "x of the focus", "-57.00467", ours="-57.02562"),
        Printed("IZ6", "y of the focus", "-115.0001", ours="-114.0512"),
        Printed("IZ6", "Re λ of the focus", "0.11990", ours="0.11898"),
        Printed("IZ6", "Im λ of the focus", "0.54689", ours="0.54613"),
        Printed("IZ6", "x of the saddle", "-17.89999", ours="-17.97438"),
        Printed("IZ6", "y of the saddle", "-36.0001", ours="-35.9488"),
        Printed("IZ6", "λ1 of the saddle", "-0.0908", ours="-0.0905"),
        Printed("IZ6", "λ2 of the saddle", "3.4657", ours="3.4525"),
        Printed("IZ7", "critical order of the focus", "0.8656", ours="0.8634"),
        Printed("IZ8", "critical β2 at I = −101", "0.8120", ours="0.8093"),
        Printed("IZ9", "I at the Hopf point", "-103", ours="-104"),
        Printed("IZ10", "x", "-62.64358", ours="-61.60913"),
        Printed("IZ10", "y", "-124.78821", ours="-123.21825"),
        Printed("IZ10", "Re λ", "-0.02321", ours="-0.06437"),
        Printed("IZ10", "Im λ", "0.61269", ours="0.61774"),
        Printed("IZ11", "x", "-63", ours="-61"),
        Printed("IZ11", "y", "-124", ours="-121"),
        Printed("IZ11", "Im λ", "0.6731", ours="0.6069"),
    ],
    "memristor": [
        Printed("MR6a", "greatest k of the first region", "0.4"),
        Printed("MR6b", "greatest q of the first region", "0.3", ours="0.06"),
    ],
}


def half_a_unit(digits):
    return 0.5 * 10 ** -len(digits.partition(".")[2])


def values(record):
    """Our value for each of a claim's printed numbers, by its name."""
    if record["quantities"]:
        computed = record["computed"] if isinstance(record["computed"], list) else [record["computed"]]
        return dict(zip(record["quantities"], computed))
    return {number["quantity"]: number["computed"] for number in record["numbers"]}


@functools.cache
def recomputed(paper_name, claim_id):
    paper = all_papers()[paper_name]
    (claim,) = (claim for claim in paper.claims if claim.id == claim_id)
    return values(claim.evaluate(paper.setup()))


def case(paper, printed):
    marks = [pytest.mark.xdist_group(paper)]  # so that it shares its simulations with the tests of the claims
    if printed.ours:
        marks.append(pytest.mark.xfail(reason=f"we compute {printed.ours}", raises=AssertionError, strict=True))
    name = f"{paper} {printed.claim}: {printed.quantity} = {printed.digits}"
    return pytest.param(paper, printed, id=name, marks=marks)


@pytest.mark.parametrize(("paper", "printed"), [case(paper, each) for paper in PRINTED for each in PRINTED[paper]])
def test_printed(paper, printed):
    excess = recomputed(paper, printed.claim)[printed.quantity] - float(printed.digits)
    error = {"": abs(excess), "lower": -excess, "upper": excess}[printed.bound]
    assert error <= printed.tolerance


@pytest.mark.parametrize("paper", [paper.name for paper in PAPERS])
def test_the_list_above_has_each_number_of_the_report_with_its_tolerance_and_our_value(paper):
    recorded = store.recorded(paper)
    rows = [(name, row) for name, claim in recorded.items() for row in numbers.rows(claim)]
    listed = PRINTED.get(paper, [])
    assert [(each.claim, each.quantity, each.digits) for each in listed] == [
        (name, row.quantity, row.printed) for name, row in rows
    ]
    for printed, (name, row) in zip(listed, rows):
        assert printed.tolerance == pytest.approx(float(row.tolerance))
        assert bool(printed.ours) != row.agrees
        if printed.ours:
            ours = values(recorded[name])[printed.quantity]
            assert float(printed.ours) == pytest.approx(ours, abs=half_a_unit(printed.ours)), printed
