import os
import signal
import sys

import pytest

from replication.claims import Claim
from replication.commands import cli, kernel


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
