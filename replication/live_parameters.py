"""The parameters of a running notebook, which change when its reader runs the parameters cell again."""

import json
import os
import sys
from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import ExecutionResult, InteractiveShell

from . import pairs, parameters
from .papers import Paper
from .setups import Setup, UsageError


class LiveParameters:
    def __init__(self, paper: Paper, variables: MutableMapping[str, Any]) -> None:
        """`variables` are the notebook's, among them those of its parameters cell."""
        self._paper = paper
        self._variables = variables
        self._refusal: UsageError | None = None
        self._read()
        self._require_as_expected()

    @property
    def setup(self) -> Setup:
        if self._refusal:
            raise self._refusal
        return self._setup

    def follow(self, shell: InteractiveShell, earlier: "LiveParameters | None") -> None:
        """From now on, and in place of any earlier follower in this kernel."""
        if earlier:
            shell.events.unregister("post_run_cell", earlier._after_cell)
        shell.events.register("post_run_cell", self._after_cell)
        if parameters.EXPECTED not in os.environ:
            self._warn_of_edits_in_the_other_file()

    def _read(self) -> None:
        parameters.require_known_in_kernel(self._paper, self._variables)
        self._setup = parameters.setup_from(self._paper, self._variables)
        self._variables.update(self._setup.parameters())  # as they were understood
        self.out = Path(self._variables[parameters.OUT])

    def _require_as_expected(self) -> None:
        """A value from another cell would override -p, and its results would replace the recorded ones."""
        for name, expected in json.loads(os.environ.get(parameters.EXPECTED, "{}")).items():
            if getattr(self._setup, name) != expected:
                raise UsageError(f"another cell changes the parameter {name}; set it in the parameters cell alone")

    def _after_cell(self, result: ExecutionResult) -> None:
        """The next cell that the reader runs has the new values, also in the notebook's variable `setup`."""
        if not (result.success and parameters.sets_parameters(result.info.raw_cell)):
            return
        has_our_setup = self._variables.get("setup") is self._setup
        try:
            self._read()
            self._refusal = None
        except UsageError as error:  # IPython would print it and go on, so it is kept for whatever is called next
            self._refusal = UsageError(f"a cell that sets {parameters.OUT} counts as the parameters cell: {error}")
            print(self._refusal, file=sys.stderr)
        if has_our_setup:
            self._variables["setup"] = self._setup

    def _warn_of_edits_in_the_other_file(self) -> None:
        """Jupyter and papermill run the file that they are given, where `fracneuro run` takes the edited one."""
        script = self._paper.notebook
        try:
            pairs.note_any_agreement(script)
            if pairs.edited(script) == script:
                print(f"{script} has edits that the .ipynb lacks; make pairs copies them there.", file=sys.stderr)
        except UsageError as error:
            print(error, file=sys.stderr)
