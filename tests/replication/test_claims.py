"""How verdicts and tolerances follow from a measurement."""

import json

import numpy as np
import pytest

from replication import measures
from replication.claims import Claim, Departure, Finding, with_allowance
from replication.papers import Setup, chosen_claims
from replication.report import numbers, wording
from replication.results.comparison import moved


def record(found, kinds=(), setup=None, **fields):
    rests_on = tuple(Departure(kind, kind, "", "", "") for kind in kinds)
    return Claim("X1", "", "", lambda setup: found, "fig01", rests_on=rests_on, **fields).evaluate(setup or Setup())


@pytest.mark.parametrize(
    ("kinds", "agreeing", "disagreeing"),
    [
        ([], "reproduced", "contradicted"),
        (["erratum"], "corrected", "contradicted"),
        (["choice"], "reproduced", "not-reproduced"),
        (["erratum", "choice"], "corrected", "not-reproduced"),
        (["erratum", "fit"], "fitted", "not-reproduced"),
    ],
)
def test_the_verdict_follows_from_the_measurement(kinds, agreeing, disagreeing):
    assert [record(value, kinds, printed="1.20")["verdict"] for value in (1.2049, 1.2051)] == [agreeing, disagreeing]


@pytest.mark.parametrize(
    ("kinds", "fields", "holding", "failing"),
    [
        (["choice"], {}, "reproduced", "not-reproduced"),
        (["choice", "erratum"], {}, "corrected", "not-reproduced"),
        (["choice", "fit"], {}, "fitted", "not-reproduced"),
        (["choice"], {"regardless": "a reason"}, "reproduced", "contradicted"),
    ],
)
def test_the_main_setting_decides_and_a_failure_that_holds_elsewhere_is_undecidable(kinds, fields, holding, failing):
    rests_on = tuple(Departure(kind, kind, "", "", "") for kind in kinds)
    claim = Claim("X1", "", "", len, "fig01", criterion="c", rests_on=rests_on, **fields)
    assert [claim.verdict(True, elsewhere) for elsewhere in (True, False)] == [holding, holding]
    assert [claim.verdict(False, elsewhere) for elsewhere in (True, False)] == ["undecidable", failing]


@pytest.mark.parametrize(
    ("printed", "computed", "slip"),
    [
        ("0.834537", 0.854537, True),
        ("-103", -104, True),
        ("100.0", 100.9, True),
        ("100.0", 101.1, False),
        ("0.834537", 0.854547, False),
        ("-1.2579", -4, False),
        ("5", 7, False),
        ("67", 670, False),
        ("1.25", -1.25, False),
        ("1.25", np.nan, False),
        ("1.25 3.00", [1.251, 3.001], False),
        ("1.25 3.00", [1.26, 4.1], False),
    ],
)
def test_a_slip_is_within_one_per_cent_or_wrong_in_one_digit(printed, computed, slip):
    assert record(computed, printed=printed)["slip"] is slip


def test_a_number_has_a_name_and_enough_digits_to_show_its_difference():
    (line,) = wording.number_lines(record(12.24744871, printed="12.2474489", quantities="Im x"))
    assert line.startswith("Im x: printed 12.2474489, computed 12.247448710, difference −0.000000190, tolerance 0.0000")
    with pytest.raises(ValueError, match="X1 has 2 printed numbers, but 1 quantities"):
        record([1, 2], printed="1 2", quantities="x")


def test_each_printed_number_sets_its_own_tolerance():
    found = record([-60.04, 0.1991, 3], printed="-60.0 0.19910 3")
    assert found["tolerance"] == [0.05, 5e-6, 0.5]
    assert [row.printed for row in numbers.rows(found)] == ["-60.0", "0.19910", "3"]
    assert record(1.00009, printed="1.0000", grid=1e-4)["verdict"] == "reproduced"


def test_a_printed_number_keeps_its_digits_whatever_the_grid():
    found = record([-4.00003, 2.6, 1500], printed="-4 2.50 1.5e3", grid=1e-4)
    assert found["printed"] == ["-4", "2.50", "1500"]
    assert [row[1:3] for row in numbers.rows(found)][:2] == [("-4", "-4.000030"), ("2.50", "2.600000")]


def test_nan_agrees_with_nothing_and_is_stored_as_null():
    assert record(np.nan, printed="1")["verdict"] == "contradicted"
    stored = json.dumps(record(Finding(False, {"x": np.array([np.inf, 1])}), criterion="c"), allow_nan=False)
    assert '"x": [null, 1.0]' in stored


def test_a_claim_with_something_missing_is_undecidable():
    assert record(Finding(None, {}), missing="a current")["verdict"] == "undecidable"


def test_a_quick_run_gives_no_verdict_where_the_full_size_is_needed():
    assert wording.verdict(record(1, setup=Setup(quick=True), printed="1", full_size=True)) == "not run"


def test_a_result_moves_in_either_direction_and_beyond_its_margin():
    def result(agrees, exact, count):
        return record(Finding(agrees, {"exact": exact, "count": with_allowance([count], 0.1)}), criterion="c")

    assert moved(result(False, 1.0, 100), result(False, 1 + 1e-9, 109)) == ""
    assert "verdict" in moved(result(False, 1.0, 100), result(True, 1.0, 100))
    assert "verdict" in moved(result(True, 1.0, 100), result(False, 1.0, 100))
    assert "exact was 1.0" in moved(result(False, 1.0, 100), result(False, 1.0001, 100))
    assert "count was [100]" in moved(result(False, 1.0, 100), result(False, 1.0, 111))
    assert "no recorded" in moved(None, result(True, 1.0, 100))


def test_an_id_selects_its_parts_and_no_other_claim():
    assert [claim.id for _, claim in chosen_claims(["ml16", "ML1", "ML1"])] == ["ML16a", "ML16b", "ML1"]


def test_one_changed_verdict_makes_a_claim_fragile():
    variations = {"seed 1": {"verdict": "fitted"}, "seed 2": {"verdict": "not-reproduced"}}
    found = wording.small_checks({"verdict": "fitted", "variations": variations})
    assert found == ("fragile: the result held in 1 of 2 runs with a small change; changed with seed 2", True)


def test_shared_measures():
    assert measures.stretches([1, 1, 0, 0, 1]).tolist() == [[0, 1], [4, 4]]
    assert [measures.increasing(x) for x in ([1, 2], [1, 1], [1], [1, np.nan])] == [True, False, False, False]
    assert np.isnan(measures.last([]))


@pytest.mark.parametrize("printed", ["742, -827.0", "742; −827.0,", " 742\n-827.0"])
def test_printed_numbers_may_be_copied_from_a_paper(printed):
    found = record([742, -827], printed=printed)
    assert (found["reported"], found["tolerance"]) == ([742, -827], [0.5, 0.05])


@pytest.mark.parametrize("printed", ["1,000", "nan", "3 mV", "1/3", ", ", 0.5])
def test_what_is_not_plainly_numbers_is_refused_with_the_id(printed):
    with pytest.raises(ValueError, match="X1: printed must be"):
        Claim("X1", "", "", len, "fig01", printed=printed)
