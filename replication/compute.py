"""Where experiments run. The command line's --jobs and --scheduler reach a notebook through the environment."""

import ctypes
import functools
import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import fracneuro as fn

from .papers import UsageError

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


def configure(threads: int | None, scheduler: str | None) -> None:
    """Take the options, and find out at once whether they work."""
    if threads is not None:
        if threads < 1:
            raise UsageError(f"--jobs must be at least 1, got {threads}")
        os.environ[JOBS] = str(threads)
    jobs()
    if scheduler is not None:
        os.environ[SCHEDULER] = scheduler
    if SCHEDULER in os.environ:
        try:
            sweep(fn.models.Memristor(), (0, 1), [0, 0], over={"order": [1]}, measure={"w": fn.Peaks()}, dt=1)
        except (ImportError, OSError) as error:
            raise UsageError(str(error)) from None


def jobs() -> int:
    if not (word := os.environ.get(JOBS) or "0").isdecimal():
        raise UsageError(f"{JOBS} must be a number of threads, got {word!r}")
    return int(word) or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def sweep(*arguments: Any, **options: Any) -> Any:
    return fn.sweep(*arguments, **options, workers=jobs(), scheduler=os.environ.get(SCHEDULER))


def parallel(function: Callable[..., Any], cases: Iterable[Any]) -> list[Any]:
    """`function` of each case, on all cores."""
    busy: set[int] = set()

    def task(case: Any) -> Any:
        busy.add(threading.get_ident())
        try:
            return function(case)
        finally:
            busy.discard(threading.get_ident())

    pool = ThreadPoolExecutor(jobs())
    try:
        return list(pool.map(task, cases))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for thread in list(busy):  # Ctrl-C reaches only the main thread, so it is handed on
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(KeyboardInterrupt))
