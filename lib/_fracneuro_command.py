"""Starts the `fracneuro` command. It stands outside both packages, to tell when someone's own file hides one."""

import importlib.util
import os
import signal
import sys
from pathlib import Path

import _fracneuro_code_paths


def main() -> int:
    for package, part in (("fracneuro", "models"), ("replication", "commands")):
        found = importlib.util.find_spec(package)
        if found and not any(Path(folder, part).is_dir() for folder in found.submodule_search_locations or ()):
            remedy = "rename it, or take its folder off PYTHONPATH"
            print(f"fracneuro: {found.origin} hides our package {package!r}; {remedy}", file=sys.stderr)
            return 2
    _fracneuro_code_paths.choose()
    try:
        from replication.commands import cli
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    status = cli.main()
    if status > 128:  # stopped: all is cleaned up, and Python would wait for any thread that is compiling
        os._exit(status)
    return status
