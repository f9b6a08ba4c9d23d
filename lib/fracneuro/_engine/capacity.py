"""How much memory this process may still take, so that a run too large is refused before it starts."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

SMALL = 2**24  # bytes that are not worth a look


def _own(field: str) -> int:
    """One of this process's sizes, where Linux tells it."""
    with contextlib.suppress(OSError, IndexError):
        return 1024 * int(Path("/proc/self/status").read_bytes().split(f"{field}:".encode())[1].split()[0])
    return 0


def _group_limits(root: Path = Path("/")) -> Iterator[int]:
    """The limits of this process's control groups and of their parents: those of containers and of batch jobs."""
    for line in (root / "proc/self/cgroup").read_text(encoding="utf-8").splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        mount, name = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
        for folder in (own := Path(group.lstrip("/")), *own.parents):
            with contextlib.suppress(OSError, ValueError):  # not mounted here, or "max"
                yield int((root / "sys/fs/cgroup" / mount / folder / name).read_bytes())


def available() -> tuple[int, str]:
    """Bytes, and what limits them."""
    limits = []
    with contextlib.suppress(AttributeError, ValueError):  # Windows
        limits.append((os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") - _own("VmRSS"), "this machine"))
    with contextlib.suppress(OSError):
        limits += [(limit - _own("VmRSS"), "this process's cgroup") for limit in _group_limits()]
    with contextlib.suppress(ImportError):
        import resource

        for kind, field, flag in ((resource.RLIMIT_AS, "VmSize", "-v"), (resource.RLIMIT_DATA, "VmData", "-d")):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                limits.append((limit - _own(field), f"ulimit {flag}"))
    return min(limits, default=(2**37, "a large machine"))


def require(*needs: tuple[float, str, str]) -> None:
    """Refuse arrays that would not fit together. Each need is a number of floats, what they are for, and a remedy."""
    size = 8 * sum(need[0] for need in needs)
    if size > SMALL and size > (room := available())[0]:
        _, what, remedy = max(needs)
        raise ValueError(
            f"this would take {size / 1e9:,.1f} GB of memory, most of it for {what}, "
            f"and {room[1]} leaves {max(room[0], 0) / 1e9:,.1f} GB; {remedy}"
        )
