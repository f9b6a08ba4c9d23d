"""Readings, what a claim reads, and the audit: on small setups and on the example paper."""

import itertools
import json
import os
import signal
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest
import reference
from scipy import optimize, stats

from replication import compute, evidence, sampling
from replication.claims import Case, Departure, Finding, with_allowance
from replication.papers import Alternatives, Paper, all_papers
from replication.report import tallies, wording
from replication.results import store
from replication.results.comparison import moved
from replication.setups import Among, Between, Setup, choice, switch

CLAIMS = "replication/relaxation/claims.py"


@dataclass(frozen=True, kw_only=True)
class Small(Setup):
    start: float = choice(0.5, "start", Between(0, 1), "")
    step: float = choice(1.0, "step", Among(1, 2, 3, 4), "")
    rate: float = choice(1.0, "rate", Between(0.01, 100, log=True), "")
    mended: bool = switch(True, "E1")


def small_paper(measure, **fields):
    departures = [Departure(name, "choice", "", "", "") for name in ("start", "step", "rate")]
    alternatives = [Alternatives("", "E1", "ours", "", {"printed": {"mended": False}})]
    paper = Paper("small", "", "", Small, [*departures, Departure("E1", "fit", "", "", "")], alternatives=alternatives)
    paper.claim("S1", "", "", criterion="c", figure="fig01", **fields)(measure)
    return paper, paper.claims[0]


def read(path):
    return json.loads(path.read_bytes())


def test_the_readings_are_those_on_which_the_stored_audits_rest():
    """SciPy's newer rng=0 gives other points than seed=0."""
    assert Small.settings(16)[:3] == [
        {"start": 0.851, "step": 4.0, "rate": 0.282},
        {"start": 0.0545, "step": 2.0, "rate": 36.4},
        {"start": 0.334, "step": 3.0, "rate": 0.0104},
    ]


@pytest.mark.parametrize("count", [16, 8])
def test_the_readings_fill_every_range_evenly_and_so_does_their_first_half(count):
    readings = Small.settings(16)[:count]
    assert sorted(each["step"] for each in readings) == sorted([1, 2, 3, 4] * (count // 4))
    assert sum(each["rate"] < 1 for each in readings) == count // 2
    for k, start in enumerate(sorted(each["start"] for each in readings)):
        assert k / count - 0.001 <= start <= (k + 1) / count + 0.001


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
@pytest.mark.parametrize(("count", "limit"), [(16, 0.5), (8, 0.75)])
def test_no_two_choices_move_together(paper, count, limit):
    settings = list(store.audit(paper.name)["readings"].values())[:count]
    for first, second in itertools.combinations(paper.setup.choices(), 2):
        values = [[setting[choice["name"]] for setting in settings] for choice in (first, second)]
        assert abs(stats.spearmanr(*values).statistic) <= limit, (first["name"], second["name"])


@pytest.mark.parametrize("choices", [6, 13, 16])
def test_swaps_part_the_choices_and_leave_each_half_its_even_cover(choices):
    ranges = [Among(0, 1).at if k % 2 else Between(0, 1).at for k in range(choices)]
    settings = np.array(sampling.drawn(ranges, 16))
    for part, limit in ((settings, 0.5), (settings[:8], 0.75)):
        assert np.abs(stats.spearmanr(part).statistic - np.eye(choices)).max() <= limit
        assert np.all(part[:, 1::2].mean(axis=0) == 0.5)
        middles = (np.arange(len(part)) + 0.5) / len(part)
        assert np.abs(np.sort(part[:, ::2], axis=0).T - middles).max() <= 0.5 / len(part) + 0.001


def test_what_a_claim_reads_is_seen_through_kept_results_and_threads_but_not_what_it_fixes():
    runs = []

    @compute.experiment
    def experiment(setup):
        runs.append(setup)
        return sum(compute.parallel(lambda name: getattr(setup, name), ["start", "step"])) * setup.mended

    paper, claim = small_paper(lambda setup: Finding(experiment(setup.but(step=2.0)), {}))
    assert evidence.observed(paper, claim) == evidence.observed(paper, claim) == {"start", "E1"}
    assert (experiment(Small(step=2.0, rate=5.0)), len(runs)) == (2.5, 1)
    assert (experiment(Small(step=3.0)), len(runs)) == (3.5, 2)


def test_a_choice_decides_only_if_it_parts_the_readings_better_than_chance_could():
    readings, names = Small.settings(16), ["start", "step", "rate"]
    assert evidence.decider(readings, [each["step"] <= 2 for each in readings], names) == "step is 2.0 or less"
    assert evidence.decider(readings, [each["step"] in (1, 4) for each in readings], names) == ""
    highest = max(each["start"] for each in readings)
    assert evidence.decider(readings, [each["start"] == highest for each in readings], names) == ""


def audit_of(paper, claim):
    design = evidence.design(paper)
    others = {name: claim.under(Small(), each) for name, each in evidence.variations(paper, claim, design).items()}
    return design | {"claims": {"S1": claim.result(Small()) | {"criterion": claim.test(), "variations": others}}}


def test_a_control_stands_beside_a_reading_that_passes():
    def measure(setup, limit=0.75):
        return Finding(setup.start > limit and setup.mended, {"start": setup.start})

    paper, claim = small_paper(measure, rests_on="start E1", control=Case("A higher limit", limit=1))
    record = evidence.judged(paper, claim, Small(), audit_of(paper, claim))
    assert (record["agrees"], record["support"], record["verdict"]) == (False, [4, 16], "undecidable")
    assert record["control"]["computed"]["start"] > 0.75 and not record["control"]["agrees"]
    assert record["rivals"] == {"printed": False}


@pytest.mark.parametrize(
    ("low", "high", "verdict", "holds", "sensitive"),
    [
        (0, 1, "reproduced", 16, False),
        (0.25, 0.75, "reproduced", 8, False),
        (0.3125, 0.75, "reproduced", 7, True),
        (0.5, 0.5, "reproduced", 0, True),
        (0.75, 1, "undecidable", 4, True),
        (2, 3, "not-reproduced", 0, False),
    ],
)
def test_the_verdict_follows_the_main_setting_and_the_count_stands_beside_it(low, high, verdict, holds, sensitive):
    paper, claim = small_paper(lambda setup: Finding(low <= setup.start <= high, {}), rests_on="start")
    record = evidence.judged(paper, claim, Small(), audit_of(paper, claim))
    assert (record["verdict"], record["support"], record["sensitive"]) == (verdict, [holds, 16], sensitive)
    assert f"holds in {holds} of 16 other settings" in wording.headline(record)
    assert ("sensitive" in wording.headline(record)) == sensitive


def test_a_claim_that_only_our_repair_breaks_is_not_held_against_the_paper():
    paper, claim = small_paper(lambda setup: Finding(not setup.mended, {}), rests_on="E1")
    record = evidence.judged(paper, claim, Small(), audit_of(paper, claim))
    assert (record["verdict"], record["reasons"]) == ("not-reproduced", [])
    assert wording.full_label(record) == "Not reproduced: holds only in another model, “printed”"


@pytest.mark.parametrize(
    ("holds", "fields", "reasons"),
    [
        (lambda setup, loose: setup.start > 0.75, {}, "depends on an omitted value"),
        (lambda setup, loose: setup.start > 0.75 or not setup.mended, {}, "depends on an omitted value"),
        (lambda setup, loose: setup.start > 0.75, {"holds_at": Case("1", start=1.0)}, "depends on an omitted value"),
        (
            lambda setup, loose: setup.start == 1,
            {"holds_at": Case("1", start=1.0)},
            "holds only at a setting that we searched for",
        ),
        (lambda setup, loose: loose, {"other_meanings": [Case("loose", loose=True)]}, "depends on what a word means"),
        (
            lambda setup, loose: loose or setup.start > 0.75,
            {"other_meanings": [Case("loose", loose=True)]},
            "depends on an omitted value, and depends on what a word means",
        ),
        (lambda setup, loose: loose, {"converged": Case("fine", loose=True)}, "depends on the solver's accuracy"),
    ],
)
def test_an_undecided_claim_shows_its_reason(holds, fields, reasons):
    def measure(setup, loose=False):
        return Finding(holds(setup, loose), {})

    paper, claim = small_paper(measure, rests_on="start E1", **fields)
    record = evidence.judged(paper, claim, Small(), audit_of(paper, claim))
    assert wording.full_label(record) == f"Cannot be decided: {reasons}"


def test_an_alternative_to_a_choice_is_an_omitted_value_and_no_other_model():
    paper, claim = small_paper(lambda setup: Finding(setup.rate == 7, {}), rests_on="rate")
    paper = replace(paper, alternatives=[Alternatives("", "rate", "1", "", {"7": {"rate": 7.0}})])
    record = evidence.judged(paper, claim, Small(), audit_of(paper, claim))
    assert wording.full_label(record) == "Cannot be decided: depends on an omitted value"


@pytest.mark.parametrize(("limit", "sensitive"), [(0.4, False), (0.6, True)])
def test_a_claim_that_fails_with_another_meaning_of_a_word_is_sensitive(limit, sensitive):
    def measure(setup, limit=0):
        return Finding(setup.start > limit, {})

    paper, claim = small_paper(measure, rests_on="start", other_meanings=[Case("strict", limit=limit)])
    record = evidence.judged(paper, claim, Small(), audit_of(paper, claim))
    assert (record["verdict"], record["support"], record["sensitive"]) == ("reproduced", [16, 16], sensitive)
    assert wording.evidence(record)["Other meanings"] == f"strict: {'fails' if sensitive else 'holds'}."


@pytest.mark.parametrize(
    ("fields", "label", "count"),
    [
        ({}, "Holds as printed", 1),
        ({"ours": True}, "Our own check: passes", 0),
        ({"repeats": "S0"}, "Holds as printed: counted under S0", 0),
    ],
)
def test_our_own_checks_and_repeated_facts_are_not_counted(fields, label, count):
    paper, claim = small_paper(lambda setup: Finding(True, {}), **fields)
    record = evidence.judged(paper, claim, Small(), None)
    assert wording.full_label(record) == label
    assert sum(tallies.scoreboard([{"claims": [record]}]).counts[0]) == count


@pytest.mark.parametrize(("before", "after"), [(0.99, 1.01), (1.01, 0.99)])
def test_a_changed_outcome_at_the_main_setting_has_moved_even_within_its_margin(before, after):
    def measure(setup):
        return Finding(value > 1, {"value": with_allowance(value, 0.05)})

    paper, claim, value = *small_paper(measure, rests_on="start"), before
    audit = audit_of(paper, claim)
    recorded = evidence.judged(paper, claim, Small(), audit)
    value = after
    change = "it held, and now fails" if before > 1 else "it failed, and now holds"
    assert moved(recorded, evidence.judged(paper, claim, Small(), audit)) == change
    value = 1.1
    assert evidence.judged(paper, claim, Small(), audit)["support"] is None


def test_verify_says_when_the_outcome_of_another_setting_differs_within_its_allowance(audited):
    audited.edit(CLAIMS, '{"y at each order": y}', '{"y at each order": rough(y, 0.01)}')
    audited.edit(CLAIMS, "Finding(y[0] < y[1],", "Finding((y[0] < y[1]) == (setup == Setup()),")
    for options in (["--reading", "1"], []):  # a drawn setting; the converged case
        output = audited.run("verify", "RX3", *options)
        assert "OUTCOME DIFFERS" in output and "1 checked, 0 moved. In 1 more the outcome differs" in output


def test_the_support_of_the_example_follows_from_its_exact_solution(evidenced):
    def gap(t):
        return reference.mittag_leffler(0.9, -(t**0.9)) - reference.mittag_leffler(0.5, -(t**0.5))

    crossing, results = optimize.brentq(gap, 0.25, 2), read(evidenced.results / "claims.json")
    ends = [each["end"] for each in read(evidenced.results / "audit.json")["readings"].values()]
    claim = results["claims"][2]
    assert claim["held"] == [end > crossing for end in ends]
    assert (claim["support"], claim["verdict"]) == ([sum(claim["held"]), 16], "reproduced")
    assert claim["decided_by"] == f"end is {min(end for end in ends if end > crossing)} or more"
    assert (claim["control"]["agrees"], claim["converged"]["agrees"]) == (False, True)
    assert results["conclusions"][0]["claims"] == ["RX3"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Between(0.25, 8", "Between(1, 8"),
        ("y is lower at order", "y is less at order"),
        ('"Error control", converge=True', '"Error control", converge=True, dt=0.01'),
    ],
)
def test_an_audit_of_other_ranges_or_criteria_does_not_count(audited, old, new):
    audited.edit(CLAIMS, old, new)
    assert "the recorded audit belongs to other results" in audited.run("verify", "RX3", status=1)


def test_an_audit_of_another_printed_number_does_not_count():
    def paper_that_prints(digits):
        paper = Paper(
            "small", "", "", Small, [Departure(name, "choice", "", "", "") for name in ("start", "step", "rate")]
        )
        paper.claim("S1", "", "", printed=digits, rests_on="step", figure="fig01")(lambda setup: setup.step)
        return paper, paper.claims[0]

    paper, claim = paper_that_prints("2")
    audit = audit_of(paper, claim)
    assert evidence.judged(paper, claim, Small(), audit)["support"] == [4, 16]
    assert evidence.judged(*paper_that_prints("7"), Small(), audit)["support"] is None


def test_a_recorded_reading_is_recomputed(audited):
    assert "2 checked, 0 moved" in audited.run("verify", "--reading", "1", "--reading", "2")
    audited.edit(CLAIMS, "setup.end / 1000", "setup.end / (1000 if setup.end == 2 else 10)")
    assert "MOVED: y at each order was" in audited.run("verify", "--reading", "1", status=1)


def test_a_changed_run_is_judged_on_its_one_reading_and_drops_a_finding_that_it_overturns(audited):
    audited.run("run", "-p", "end", "0.3")
    results = read(audited.root / "build/relaxation/claims.json")
    assert (results["claims"][2]["verdict"], results["claims"][2]["support"]) == ("not-reproduced", None)
    page = (audited.root / "build/index.html").read_text(encoding="utf-8")
    assert "Judged at this one setting" in page and "Memory slows the decay" not in page


def test_an_interrupted_audit_keeps_its_readings_and_goes_on_from_them(audited, wait_until):
    count = """    import os, time
    with open("calls", "a") as calls:
        calls.write("x")
    while os.environ.get("PAUSE") and os.path.getsize("calls") > 5:
        time.sleep(0.05)
"""
    audited.edit(CLAIMS, "    dt = None if", count + "    dt = None if")
    calls, before = audited.root / "calls", audited.contents("figures/relaxation")
    process = audited.start("audit", "--jobs", "1", PAUSE="yes")
    wait_until(lambda: (calls.exists() and calls.stat().st_size > 5) or process.poll() is not None)
    os.killpg(process.pid, signal.SIGINT)
    process.communicate(timeout=120)
    assert process.returncode == 130 and audited.contents("figures/relaxation") == before
    calls.unlink()
    audited.run("audit", "--jobs", "2")
    assert calls.stat().st_size == 1 + 16 + 1 - 5  # the main reading, the drawn ones and the refined, less those kept
    assert (audited.results / "audit.json").read_bytes() == before["audit.json"]
    assert not list(audited.results.parent.glob(".*"))


@pytest.mark.xdist_group("cluster")
def test_one_claim_audited_on_a_cluster_joins_the_others(scheduler, tmp_path):
    from distributed import Client, get_task_stream

    recorded, path = store.audit("izhikevich"), tmp_path / "izhikevich/audit.json"
    path.parent.mkdir()
    path.write_text(json.dumps(recorded | {"claims": {"IZ28": recorded["claims"]["IZ28"]}}))
    command = [Path(sys.executable).with_name("fracneuro"), "audit", "IZ31", "--scheduler", scheduler]
    with Client(scheduler) as client, get_task_stream(client) as stream:
        subprocess.run([*command, "--out", tmp_path], check=True, capture_output=True)
    assert sum("measured" in str(task["key"]) for task in stream.data) == 1 + len(
        recorded["claims"]["IZ31"]["variations"]
    )
    assert read(path)["claims"] == {name: recorded["claims"][name] for name in ("IZ28", "IZ31")}


def test_a_changed_definition_is_named_and_outdates_the_audit(audited):
    audited.edit(CLAIMS, "conclusions=CONCLUSIONS\n", 'conclusions=CONCLUSIONS, definitions={"Late": "After 1 s."}\n')
    audited.run("audit")
    audited.run("run")
    assert "| Late | After 1 s. |" in (audited.results / "README.md").read_text(encoding="utf-8")
    audited.edit(CLAIMS, "After 1 s.", "After 2 s.")
    output = audited.run("verify", status=1)
    assert "the definition of “Late” was 'After 1 s.' and is 'After 2 s.'" in output
    assert "the recorded audit belongs to other results" in output
