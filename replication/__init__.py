"""Checks of published papers, built on the public names of `fracneuro`. Each subpackage is one paper."""

import contextlib
import os
import sys


def _import_matplotlib_despite(backend: str) -> None:
    """It refuses to load if MPLBACKEND names a backend that it no longer has. Our figures need none."""
    del os.environ["MPLBACKEND"]
    import matplotlib

    with contextlib.suppress(ValueError):
        matplotlib.rcParams["backend"] = backend
        os.environ["MPLBACKEND"] = backend


if os.environ.get("MPLBACKEND") and "matplotlib" not in sys.modules:
    _import_matplotlib_despite(os.environ["MPLBACKEND"])
