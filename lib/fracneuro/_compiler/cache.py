"""How the library compiles its functions and keeps them on disk."""

import contextlib
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from . import numba_internals
from .numba_internals import DiskCache, Dispatcher, Signature, digest

Function = TypeVar("Function", bound=Callable[..., Any])
Record = Any  # one item of a structured array; compiled code reads and writes its fields as attributes

# Division by zero gives inf or NaN, as in NumPy. The loops allocate nothing, so they do without numba's reference
# counts, which would cost more than a step.
_OPTIONS = {"error_model": "numpy", **numba_internals.NO_REFERENCE_COUNTS}


def _cache_folder() -> str:
    """Numba notices an edit only to a function's own file, so the folder is named after all the sources."""
    package = Path(__file__).parents[1]
    paths = sorted(package.rglob("[!.]*.py"))  # an editor's lock, such as .#name.py, is a link to nowhere
    sources = b"".join(path.read_bytes() for path in paths if path.is_file())
    base = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return str(Path(base, "fracneuro", digest(sources)))


_FOLDER = _cache_folder()  # on import, since the sources may be edited while this process lives


def inlined(function: Function) -> Function:
    """Let compiled code call `function`, with positional arguments, and inline it. In Python it stays as it is."""
    numba_internals.register_inlined(function, _OPTIONS)
    return function


def _cache_of(function: Callable[..., Any], variant: str) -> DiskCache:
    """The cache and the machine code's symbols go by name, so closures of one function need a `variant` each."""
    function.__qualname__ = function.__name__ + variant
    return DiskCache(_FOLDER, function.__qualname__)


@contextlib.contextmanager
def _naming_disabled_jit() -> Iterator[None]:
    """Most of the library's loops need records or vector instructions, which do not work in plain Python."""
    try:
        yield
    except Exception as error:
        if not numba.config.DISABLE_JIT:
            raise
        raise RuntimeError("this needs numba's compiler: unset NUMBA_DISABLE_JIT, and start Python again") from error


def cached(function: Callable[..., Any], variant: str = "") -> Dispatcher:
    """Compile `function` at its first call, to run without the GIL, and keep it on disk."""
    if numba.config.DISABLE_JIT:
        return cast(Dispatcher, _naming_disabled_jit()(function))
    return numba_internals.jit_with_cache(function, _OPTIONS | {"nogil": True}, _cache_of(function, variant))


@_naming_disabled_jit()
def cached_c_function(function: Callable[..., int], signature: Signature, variant: str) -> Any:
    """Compile `function` now, as a C function with an `address`, and keep it on disk."""
    options = _OPTIONS | {"forceinline": True}  # into the wrapper that C calls
    return numba_internals.cfunc_with_cache(function, signature, options, _cache_of(function, variant))
