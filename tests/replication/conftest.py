import os
import signal
import sys

import pytest

from replication import compute, evidence
from replication.claims import Claim
from replication.commands import cli, kernel
from replication.papers import chosen_claims
from replication.results import comparison, store


@pytest.fixture
def refused(monkeypatch, capsys, tmp_path):
    """The one line with which a command is refused, before it has computed anything."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(kernel, "executing", None)
    monkeypatch.setattr(Claim, "result", None)
    monkeypatch.setattr(sys, "unraisablehook", sys.unraisablehook)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(os, "environ", dict(os.environ))

    def message(*arguments):
        assert cli.main(arguments) == 2
        (line,) = capsys.readouterr().err.splitlines()
        return line

    return message


@pytest.fixture
def what_moved():
    """Words for how a claim differs from its recorded result, once a test has changed a model. No run is kept."""

    def words(name):
        ((paper, claim),) = chosen_claims([name])
        with compute.alone():
            record = evidence.judged(paper, claim, paper.setup(), store.audit(paper.name), converge=False)
        return comparison.moved(store.recorded(paper.name)[name], record)

    return words
