"""Where a sweep's batches run: on threads, or on a Dask cluster."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any

from ._batch import Batch

_CONNECT_SECONDS = 5
_WORKER_SECONDS = 600  # a batch queue may take minutes to start the first worker


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_threads(batches: Sequence[Batch], workers: int, report: Callable[[int], Any]) -> list[Any]:
    stop = threading.Event()
    with ThreadPoolExecutor(workers) as pool:
        try:
            futures = [pool.submit(batch, stop) for batch in batches]
            for future in as_completed(futures):
                report(len(future.result()))
        except BaseException:
            stop.set()
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in futures]


def on_cluster(batches: Sequence[Batch], address: str, report: Callable[[int], Any]) -> list[Any]:
    """The scheduler runs a batch again if its worker is lost."""
    try:
        import distributed
    except ImportError:
        raise ImportError(
            "a scheduler needs Dask: install fracneuro's dask extra, or the package distributed"
        ) from None
    try:
        distributed.comm.get_address_host_port(address, strict=True)  # a client that fails on this is slow to close
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"no Dask scheduler answers at {address!r}") from error
    with client:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        futures = [client.submit(Batch.__call__, batch, pure=False) for batch in batches]
        results = {}
        for future, result in distributed.as_completed(futures, with_results=True, loop=client.loop):
            results[future.key] = result
            report(len(result))
        return [results[future.key] for future in futures]
