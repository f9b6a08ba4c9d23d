"""A finding is prose, so it must not outlive the verdicts that it reports. tests/test_prose.py checks its numbers."""

import pytest
from guide import PAPERS, ROOT

from replication.papers import all_papers
from replication.report import markdown, wording
from replication.results import store


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_a_finding_does_not_outlive_its_verdicts(paper):
    recorded = store.recorded(paper.name)
    for each in [*paper.conclusions, *paper.corrections]:
        assert {name: recorded[name]["verdict"] for name in each.claims()} == each.claims(), each[0]
    results = store.results_in(store.RECORDED / paper.name)
    assert results["overview"]["finding"] == paper.overview.finding
    stored = results["conclusions"]
    assert [(each["statement"], each["finding"]) for each in stored] == [each[:2] for each in paper.conclusions]
    stored = results["corrections"]
    assert [(x["where"], x["change"], x["proof"]) for x in stored] == [each[:3] for each in paper.corrections]


@pytest.mark.parametrize("paper", [each for each in PAPERS if each.corrections], ids=lambda paper: paper.name)
def test_each_contradiction_and_slip_is_among_the_corrections_for_the_authors(paper):
    counted = filter(wording.is_counted, store.recorded(paper.name).values())
    contradicted = {claim["id"] for claim in counted if claim["verdict"] == "contradicted"}
    assert contradicted - {name for each in paper.corrections for name in each.claims()} == set()


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_a_claim_that_repeats_another_leaves_its_fact_counted_once(paper):
    recorded = store.recorded(paper.name)
    for claim in paper.claims:
        assert (recorded[claim.id]["ours"], recorded[claim.id]["repeats"]) == (claim.ours, claim.repeats)
        assert not claim.repeats or wording.is_counted(recorded[claim.repeats]), claim.id


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_each_undecided_claim_has_a_reason_and_no_other_has(paper):
    for claim in store.recorded(paper.name).values():
        assert bool(claim["reasons"]) == (claim["verdict"] == "undecidable"), claim["id"]


def test_the_readme_has_the_legend():
    page = (ROOT / "README.md").read_text(encoding="utf-8")
    assert " ".join(markdown.legend().split()) in " ".join(page.split())
