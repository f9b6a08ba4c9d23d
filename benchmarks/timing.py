"""How a comparison is timed."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    ratio: float
    detail: str


def race(*runs: Callable[[], object], rounds: int = 7) -> tuple[list[float], list]:
    """The best time of each run, and its result. They take turns, so that a slow spell of the machine hits all.

    An untimed first round compiles them.
    """
    results, best = [run() for run in runs], [float("inf")] * len(runs)
    for _ in range(rounds):
        for k, run in enumerate(runs):
            best[k] = min(best[k], once(run)[0])
    return best, results


def once(run: Callable[[], object]) -> tuple[float, object]:
    start = time.perf_counter()
    result = run()
    return time.perf_counter() - start, result
