"""How the library compiles its functions and keeps them on disk."""

import contextlib
import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import caching, ccallback, compiler, serialize
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# The loops allocate nothing, so they do without numba's reference counts, which would cost more than a step.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


def inlined(function: Function) -> Function:
    """Let compiled code call `function`, and inline it there. In Python it stays a plain function."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


def _cache_folder() -> str:
    """Numba notices an edit only to a function's own file, so the folder is named after all the sources."""
    sources = b"".join(source.read_bytes() for source in sorted(Path(__file__).parents[1].rglob("*.py")))
    base = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return str(Path(base, "fracneuro", digest(sources)))


_FOLDER = _cache_folder()  # on import, since the sources may be edited while this process lives


class _Cache(caching.NullCache):
    """In place of numba's own, which trusts a damaged file, and falls back to a folder that outlives an edit.

    Each entry has an index to itself. Two processes that shared one could swap their entries.
    """

    def __init__(self, name: str) -> None:
        self.name = name

    def _file(self, signature: Any, codegen: Any) -> Any:
        key = (signature, codegen.magic_tuple(), sys.version, numba.__version__, numba.config.BOUNDSCHECK)
        return caching.IndexDataCacheFile(_FOLDER, f"{self.name}-{digest(repr(key).encode())}", None)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            checksum, content = self._file(signature, context.codegen()).load(self.name)
        except Exception:  # absent or damaged; unpickling rubbish can raise anything
            return None
        whole = isinstance(content, bytes) and checksum == digest(content)
        return compiler.CompileResult._rebuild(context, *pickle.loads(content)) if whole else None

    def save_overload(self, signature: Any, result: Any) -> None:
        content, file = serialize.dumps(result._reduce()), self._file(signature, result.codegen)
        with contextlib.suppress(OSError):  # with nowhere to write, each process compiles
            Path(_FOLDER).mkdir(parents=True, exist_ok=True)
            file.flush()
            file.save(self.name, (digest(content), content))


def cached(function: Callable[..., Any], variant: str = "", signature: Any = None) -> Any:
    """Compile `function` with a disk cache and without the GIL; with a signature, as a C function.

    The cache goes by name, so functions that share one need a `variant` each.
    """
    function.__qualname__ = function.__name__ + variant
    if signature is None:
        compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    else:
        compiled = ccallback.CFunc(function, (signature.args, signature.return_type), {}, _OPTIONS)
    compiled._cache = _Cache(function.__qualname__)
    if signature is not None:
        compiled.compile()
    return compiled
