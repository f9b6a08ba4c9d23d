"""Where experiments run. The command line's --jobs and --scheduler reach a notebook through the environment."""

import contextlib
import ctypes
import functools
import inspect
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import fracneuro as fn

from .setups import Setup, UsageError

JOBS, SCHEDULER = "FRACNEURO_JOBS", "FRACNEURO_SCHEDULER"
Function = TypeVar("Function", bound=Callable[..., Any])
_RESULTS: dict[Any, list[tuple[dict[str, Any], Any]]] = {}
_THREAD = threading.local()


def experiment(function: Function) -> Function:
    """Keep the results, so that a figure and its claims share one run.

    A result serves every setup that agrees in the fields that were read for it, and counts as reading them again.
    """
    signature = inspect.signature(function)

    @functools.wraps(function)
    def kept(*arguments: Any, **options: Any) -> Any:
        call = signature.bind(*arguments, **options)
        call.apply_defaults()
        setup = call.args[0] if call.args and isinstance(call.args[0], Setup) else None
        rest = call.args[setup is not None :]
        runs = getattr(_THREAD, "results", _RESULTS).setdefault((function, rest, *call.kwargs.items()), [])
        found = next((run for run in runs if all(vars(setup)[name] == run[0][name] for name in run[0])), None)
        if found is None and setup is None:
            runs.append(found := ({}, function(*rest, **call.kwargs)))
        elif found is None:
            watched, read = cast(Setup, setup).watched()
            try:
                result = function(watched, *rest, **call.kwargs)
            finally:  # a run that diverges rests on what it read, too
                values = {name: getattr(setup, name) for name in read}
            runs.append(found := (values, result))
        for name in found[0]:
            getattr(setup, name)
        return found[1]

    return cast(Function, kept)


@contextlib.contextmanager
def alone() -> Iterator[None]:
    """For one of many tasks that share the cores: its experiments take one core, and are dropped at its end."""
    _THREAD.results = {}
    try:
        yield
    finally:
        del _THREAD.results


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
    if hasattr(_THREAD, "results"):
        return 1
    if not (word := os.environ.get(JOBS) or "0").isdecimal():
        raise UsageError(f"{JOBS} must be a number of threads, got {word!r}")
    return int(word) or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def sweep(*arguments: Any, **options: Any) -> Any:
    scheduler = None if hasattr(_THREAD, "results") else os.environ.get(SCHEDULER)
    return fn.sweep(*arguments, **options, workers=jobs(), scheduler=scheduler)


def parallel(function: Callable[..., Any], cases: Iterable[Any]) -> list[Any]:
    """`function` of each case, on all cores."""
    if jobs() == 1:
        return [function(case) for case in cases]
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
