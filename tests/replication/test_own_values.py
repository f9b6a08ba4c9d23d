"""An author enters what they really used: which verdicts change, and what the pages then say."""

import re
from dataclasses import dataclass

import pytest

import fracneuro as fn
from replication import evidence, own_values, parameters
from replication.claims import Departure, Finding
from replication.papers import Paper
from replication.report import tallies, wording
from replication.setups import Between, Setup, choice, switch


@dataclass(frozen=True, kw_only=True)
class Small(Setup):
    start: float = choice(0.5, "start", Between(0, 1), "")
    factor: float = switch(20.0, "E1", parameter=True)

    def unused_departures(self):
        return {"E1"} if self.factor == 1 else set()


def before_and_after(measure, rests_on, setup, **fields):
    departures = [Departure("start", "choice", "", "0.5", "Simple."), Departure("E1", "repair", "1", "20", "It fits.")]
    paper = Paper("small", "", "", Small, departures)
    paper.claim("S1", "", "", figure="fig01", rests_on=rests_on, note="Usually.", **fields or {"criterion": "c"})(
        measure
    )
    claim, design = paper.claims[0], evidence.design(paper)
    others = {name: claim.under(Small(), each) for name, each in evidence.variations(paper, claim, design).items()}
    audit = design | {"claims": {"S1": claim.result(Small()) | {"criterion": claim.test(), "variations": others}}}
    recorded = evidence.judged(paper, claim, Small(), audit)
    return paper, recorded, own_values.judged(paper, claim, setup, audit, recorded)


def above(limit):
    return lambda setup: Finding(setup.start > limit, {})


def test_a_claim_that_reads_no_changed_value_keeps_all_its_evidence():
    _, before, after = before_and_after(above(0.75), "start", Small(factor=1))
    assert after == before and after["support"] == [4, 16]


@pytest.mark.parametrize(
    ("limit", "start", "label", "is_listed"),
    [
        (0.75, 0.6, "Cannot be decided: depends on an omitted value", False),
        (2, 0.6, "Not reproduced", False),
        (0.25, 0.6, "Holds as printed", False),
        (0.75, 0.8, "Holds as printed: with these values", True),
        (0.25, 0.1, "Not reproduced: with these values", True),
    ],
)
def test_a_verdict_changes_only_with_its_outcome(limit, start, label, is_listed):
    _, _, after = before_and_after(above(limit), "start", Small(start=start))
    assert (wording.full_label(after), after["changed_by"], after["note"]) == (label, ["start"], "")
    assert bool(tallies.changed_outcomes([after])) == is_listed


@pytest.mark.parametrize(
    ("least", "factor", "verdict", "rests_on", "taken"),
    [
        (0, 1, "reproduced", [], "Not used in this run"),
        (5, 1, "not-reproduced", [], "Not used in this run"),
        (5, 10, "fitted", ["E1"], "Changed in this run: factor = 10"),
    ],
)
def test_no_verdict_rests_on_a_repair_that_is_switched_off(least, factor, verdict, rests_on, taken):
    setup = Small(factor=factor)
    paper, before, after = before_and_after(lambda setup: Finding(setup.factor > least, {}), "E1", setup)
    assert (before["verdict"], after["verdict"], after["rests_on"]) == ("fitted", verdict, rests_on)
    assert [each["taken"] for each in own_values.departures(paper, setup)] == ["0.5", taken]
    assert bool(tallies.changed_outcomes([after])) == (verdict != "fitted")


def test_the_table_of_choices_has_the_readers_value():
    assert [each["main"] for each in own_values.choices(Small(start=0.6))] == [0.6]


def test_each_of_several_values_on_the_command_line_counts():
    paper = Paper("small", "", "", Small, [Departure(name, "choice", "", "", "") for name in ("start", "E1")])
    assert parameters.given([paper], [("start", "0.6"), ("factor", "1")]) == [{"start": 0.6, "factor": 1}]


@pytest.mark.parametrize(("factor", "label"), [(20.01, "Small slip"), (99, "Not reproduced: with these values")])
def test_a_slip_stays_one_only_while_it_is_small(factor, label):
    _, _, after = before_and_after(lambda setup: setup.factor, "", Small(factor=factor), printed="20.10")
    assert wording.full_label(after) == label


@pytest.mark.parametrize("fields", [{"printed": "1"}, {"criterion": "c"}])
def test_a_run_that_diverges_with_the_readers_values_is_a_disagreement(fields):
    def measure(setup):
        fn.solve(lambda t, y: setup.start * y**2 - y, (0, 10), [1], order=1, dt=0.1)
        return 1 if "printed" in fields else Finding(True, {})

    _, _, after = before_and_after(measure, "start", Small(start=50), **fields)
    assert after["verdict"] == "not-reproduced" and wording.terminal_lines(after)


def test_verify_tests_just_the_claims_named_and_ends_with_the_table(audited):
    before = audited.contents(".")
    output = audited.run("verify", "RX1", "RX3", "-p", "end", "0.3", COLUMNS="200")
    assert "RX2" not in output and "Claims that depend on the changed values: 1 of 2." in output
    assert re.match("RX3 +Holds as printed +Not reproduced: with these", output.splitlines()[-2])
    assert audited.contents(".") == before


def test_the_pages_have_the_table_and_leave_out_what_we_say_of_the_usual_values(audited):
    additions = (
        '# %% [markdown] tags=["findings"]\n# We ran it to 2 s.\n\n'
        '# %%\narticle.comment("It decays.")\narticle.say("Mine.")\n\n# %%\n'
    )
    audited.edit("notebooks/relaxation.py", "article.finish()", f"\n{additions}article.finish()")
    assert "RX3" in audited.run("run", "-p", "end", "0.3").partition("Report:")[2]
    for name in (
        "index.html",
        "README.md",
        "relaxation/README.md",
        "relaxation/article.md",
        "relaxation/relaxation.html",
    ):
        assert "Outcomes that change: 1." in (audited.root / "build" / name).read_text(encoding="utf-8"), name

    def shown(folder):
        page = re.sub(
            r"(?s)```.*?```", "", (audited.root / folder / "relaxation/article.md").read_text(encoding="utf-8")
        )
        return [words in page for words in ("We ran it to 2 s.", "It decays.", "Mine.")]

    audited.run("run")
    assert (shown("build"), shown("figures")) == ([False, False, True], [True] * 3)
