"""Where experiments run. The command line's --jobs and --scheduler reach a notebook through the environment."""

import functools
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import fracneuro as fn

JOBS, SCHEDULER = "FRACNEURO_JOBS", "FRACNEURO_SCHEDULER"
Function = TypeVar("Function", bound=Callable[..., Any])
_CACHES: list[Any] = []


def experiment(function: Function) -> Function:
    """Keep the results, so that a figure and its claims share one run."""
    _CACHES.append(functools.cache(function))
    return _CACHES[-1]


def forget() -> None:
    for cache in _CACHES:
        cache.cache_clear()


def _jobs() -> int | None:
    return int(os.environ.get(JOBS, 0)) or None


def sweep(*arguments: Any, **options: Any) -> Any:
    return fn.sweep(*arguments, **options, workers=_jobs(), scheduler=os.environ.get(SCHEDULER))


def parallel(function: Callable[..., Any], cases: Iterable[Any]) -> list[Any]:
    """`function` of each case, on all cores."""
    pool = ThreadPoolExecutor(_jobs() or os.cpu_count())
    try:
        return list(pool.map(function, cases))
    finally:
        pool.shutdown(cancel_futures=True)
