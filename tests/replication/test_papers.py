"""Every claim of every paper, recomputed at full size and compared with the committed result."""

import functools

import pytest

from replication import evidence
from replication.papers import chosen_claims
from replication.results import store
from replication.results.comparison import moved

recorded, audit = functools.cache(store.recorded), functools.cache(store.audit)


def recomputed(name):
    """The main setting and the control. The converged results are left to `verify`."""
    ((paper, claim),) = chosen_claims([name])
    record = evidence.judged(paper, claim, paper.setup(), audit(paper.name), converge=False)
    return record, moved(recorded(paper.name).get(name), record)


@pytest.mark.parametrize(
    ("paper", "claim"),
    [pytest.param(*each, id=each[1].id, marks=pytest.mark.xdist_group(each[0].name)) for each in chosen_claims([])],
)
def test_a_claim_is_as_recorded_fails_its_control_and_lists_what_it_reads(paper, claim):
    record, change = recomputed(claim.id)
    assert not change
    assert not (record["control"] and record["control"]["agrees"]), "its criterion passes where the statement is false"
    if not claim.missing:
        assert evidence.observed(paper, claim) == set(record["rests_on"]) & set(paper.setup.departures().values())
