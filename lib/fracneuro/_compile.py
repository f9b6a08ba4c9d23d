"""How the library compiles its functions and keeps them on disk."""

import functools
import hashlib
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# The loops allocate nothing, so they do without numba's reference counts, which would cost more than a step.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
_LOCK = threading.Lock()


def inlined(function: Function) -> Function:
    """Let compiled code call `function`, and inline it there. In Python it stays a plain function."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


@functools.cache
def _cache_folder() -> str:
    """Numba notices an edit only to a function's own file, so the folder is named after all the sources."""
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    base = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return str(Path(base, "fracneuro", digest.hexdigest()[:16]))


def cached(function: Callable[..., Any], variant: str = "", signature: Any = None) -> Any:
    """Compile `function` with a disk cache and without the GIL; with a signature, as a C function.

    Closures of one function need a `variant` each: sharing a cache index, two processes could swap their entries.
    """
    function.__qualname__ = function.__name__ + variant
    with _LOCK:
        folder, users = _cache_folder(), numba.config.CACHE_DIR
        numba.config.CACHE_DIR = folder
        try:
            if signature is None:
                return numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
            return numba.cfunc(signature, cache=True, **_OPTIONS)(function)
        finally:
            numba.config.CACHE_DIR = users
