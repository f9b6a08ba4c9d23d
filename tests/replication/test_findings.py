"""A finding is prose, so it must not outlive the verdicts that it reports. tests/test_prose.py checks its numbers."""

import pytest

from replication.papers import all_papers
from replication.results import store


@pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
def test_a_finding_does_not_outlive_its_verdicts(paper):
    recorded = store.recorded(paper.name)
    for each in paper.conclusions:
        assert {name: recorded[name]["verdict"] for name in each.claims()} == each.claims(), each.statement
    results = store.results_in(store.RECORDED / paper.name)
    assert results["overview"]["finding"] == paper.overview.finding
    stored = results["conclusions"]
    assert [(each["statement"], each["finding"]) for each in stored] == [each[:2] for each in paper.conclusions]
