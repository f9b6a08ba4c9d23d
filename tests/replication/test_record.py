"""The committed results belong to today's claims, and each verdict has its evidence."""

import re

import jupytext
import numpy as np
import pytest
from guide import PAPERS

from replication import evidence, fingerprints
from replication.papers import all_papers
from replication.results import run_comparison, store

papers = pytest.mark.parametrize("paper", all_papers().values(), ids=lambda paper: paper.name)
with_ranges = pytest.mark.parametrize(
    "paper", [paper for paper in all_papers().values() if paper.setup.choices()], ids=lambda paper: paper.name
)
following_the_guide = pytest.mark.parametrize("paper", PAPERS, ids=lambda paper: paper.name)
# The ids of the first release: each paper's last number, and the claims that had parts.
RELEASED = {
    "ML": (22, "14ab 15abc 16ab 21ab"),
    "PR": (24, "2ab 8ab 19ab 20ab 24abc"),
    "IZ": (31, "3ab 4ab 15ab 19abc 21ab 22ab 23abc 24ab 27abc"),
    "MR": (22, "6ab"),
}
ADDED = """ML14c ML15d ML15e ML23 ML24 ML25 ML26 PR25 PR26 PR27a PR27b PR28 PR29 PR30 MR23 MR24 MR25 MR26
IZ32 IZ33 IZ34 IZ35 IZ36 IZ37 IZ38 IZ39 IZ40 IZ41 IZ42 IZ43 IZ44"""  # in later releases


def results(paper):
    return store.read_json(store.RECORDED / paper.name / "claims.json")


def test_every_released_id_stays():
    ids = set(ADDED.split())
    for prefix, (last, split) in RELEASED.items():
        parts = dict(re.findall(r"(\d+)(\w+)", split))
        ids |= {f"{prefix}{k}{part}" for k in range(1, last + 1) for part in parts.get(str(k), [""])}
    assert len(ids) == 154 and ids <= {claim.id for paper in all_papers().values() for claim in paper.claims}


@papers
def test_the_results_are_of_a_full_run_of_todays_claims(paper):
    found, folder = results(paper), store.RECORDED / paper.name
    assert (found["mode"], found["changed"]) == ("full", {})
    assert (found["departures"], found["choices"]) == ([x.record() for x in paper.departures], paper.setup.choices())
    fields = "id", "where", "statement", "criterion", "note", "regardless", "meanings"
    assert [tuple(record[name] for name in fields) for record in found["claims"]] == [
        (x.id, x.where, x.statement, x.test(), x.note, x.regardless, x.meanings) for x in paper.claims
    ]
    assert found["definitions"] == paper.definitions
    assert [record["source"] for record in found["claims"]] == [x.source() for x in paper.claims], "run the paper again"
    assert {each.stem for each in folder.glob("*.png")} == {figure["name"] for figure in found["figures"]}


@papers
def test_each_committed_figure_is_the_one_that_its_record_describes(paper):
    stored = run_comparison.Stored.read(store.RECORDED / paper.name, paper.name)
    assert {figure["name"] for figure in stored.results["figures"]} <= set(stored.drawings)
    assert [each for each in run_comparison.compared(stored, stored) if each.changes] == []


@papers
def test_the_audit_has_drawn_todays_settings_and_reached_the_same_verdicts(paper):
    audit, design, recorded = store.audit(paper.name), evidence.design(paper), store.recorded(paper.name)
    assert {key: audit[key] for key in design} == design
    wanted = {
        each.id: recorded[each.id]["verdict"] for each in paper.claims if evidence.variations(paper, each, design)
    }
    assert {name: each["verdict"] for name, each in audit["claims"].items()} == wanted


@following_the_guide
def test_the_code_is_that_which_was_audited(paper):
    remedy = "check that the criteria still describe the changed file, and audit the claims that it bears on"
    assert fingerprints.of_paper(paper.name) == store.audit(paper.name)["code"], remedy


def test_a_fingerprint_changes_with_the_logic_and_not_with_the_wording():
    usual = fingerprints.of_code("def holds(x):\n    return x < LOW + GAP")
    assert fingerprints.of_code('def holds(x):\n    "Why."\n    return (x < LOW + GAP)  # mV') == usual
    for test in ("x <= LOW + GAP", "x < LOW - GAP", "x < HIGH + GAP", "x < LOW + 0", "LOW + GAP < x"):
        assert fingerprints.of_code(f"def holds(x):\n    return {test}") != usual


@with_ranges
def test_each_range_has_a_reason_a_departure_and_the_main_value_in_it(paper):
    for each in paper.setup.choices():
        assert each["reason"] and each["departure"] in [departure.id for departure in paper.departures]
        values = paper.setup.__dataclass_fields__[each["name"]].metadata["values"]
        assert each["name"] == "seed" or each["main"] in values


@with_ranges
def test_each_simulated_claim_has_its_support_and_control(paper):
    for claim, record in zip(paper.claims, results(paper)["claims"]):
        assert bool(record["support"]) == bool(evidence.open_choices(paper, claim)), claim.id
        assert not claim.regardless or (record["verdict"], record["support"][0]) == ("contradicted", 0), claim.id
        agrees, simulated = (
            record["verdict"] in ("reproduced", "corrected", "fitted"),
            record["support"] or claim.converged,
        )
        if claim.criterion and agrees and simulated:
            assert record["control"] and record["control"]["agrees"] is False, claim.id


@following_the_guide
def test_each_claim_names_its_paragraph_and_each_contradiction_the_other_meanings_tried(paper):
    claims = results(paper)["claims"]
    assert [x["id"] for x in claims if not re.search(r"paragraphs? \d|caption|Abstract|Table \d", x["where"])] == []
    assert [x["id"] for x in claims if x["verdict"] == "contradicted" and not x["meanings"]] == []


@with_ranges
def test_no_allowance_for_rounding_is_wide_enough_to_hide_a_real_change(paper):
    """Each allowance is at most a third of the largest value in its measurement."""
    too_wide = []
    for record in results(paper)["claims"]:
        for name, (share, plus) in record["margins"].items():
            size = np.nanmax(np.abs(np.array(record["computed"][name], float)), initial=0)
            if share * size + plus > size / 3:
                too_wide.append((record["id"], name))
    assert too_wide == []


@pytest.mark.parametrize("name", ["morris_lecar", "pinsky_rinzel"])
def test_each_simulated_claim_on_a_differential_equation_has_its_converged_result(name):
    for record in store.recorded(name).values():
        if record["support"] and record["tolerance"] is None:
            assert record["converged"]["agrees"] is not None and record["converged"]["refined"], record["id"]


@following_the_guide
def test_the_article_has_its_parts_and_every_number_its_name(paper):
    prose = "\n".join(cell.source for cell in jupytext.read(paper.notebook).cells if cell.cell_type == "markdown")
    headings = re.findall(r"(?m)^## (.*)", prose)
    assert headings[0] == "Abstract" and {"The question", "The model", "Discussion", "References"} <= set(headings)
    assert paper.overview.subject and paper.overview.finding and paper.overview.numbers
    assert 1 <= len(paper.conclusions) <= 6
    assert [claim.id for claim in paper.claims if claim.printed and not claim.quantities] == []
