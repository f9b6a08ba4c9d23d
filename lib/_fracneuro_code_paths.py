"""The code paths of NumPy and OpenBLAS that give the committed results, bit for bit.

Both pick their loops by processor, and the loops round differently. Every x86-64 processor with AVX2 can take those
for AVX2, so the commands choose them. That must happen before NumPy loads, so this file imports none of it.
"""

import importlib.metadata
import os
import platform
import re
from collections.abc import Mapping, MutableMapping
from pathlib import Path

NATIVE = "FRACNEURO_NATIVE"  # if this is 1, the processor's own paths are left alone

_NUMPY_ON = "NPY_ENABLE_CPU_FEATURES"  # NumPy refuses to load with both
_NUMPY_OFF = "NPY_DISABLE_CPU_FEATURES"
_NUMBA_TARGET = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")
_AVX512 = "X86_V4 AVX512_ICL AVX512_SPR"
_AVX512_BEFORE_NUMPY_2_4 = (
    "AVX512F AVX512CD AVX512_KNL AVX512_KNM AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL AVX512_SPR"
)


def _cpuinfo(field: str) -> str:
    """As Linux reports it; "" elsewhere."""
    try:
        text = Path("/proc/cpuinfo").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
    found = re.search(rf"(?m)^{field}\s*: (.*)", text)
    return found[1] if found else ""


def processor() -> str:
    """Its name, its architecture, and the widest vectors of x86-64 that it has."""
    flags = _cpuinfo("flags").split()
    vectors = "AVX-512" if "avx512f" in flags else "AVX2" if "avx2" in flags else ""
    parts = [_cpuinfo("model name") or platform.processor(), platform.machine(), vectors]
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _reference_variables() -> dict[str, str]:
    """Empty on a processor that cannot take the reference paths."""
    if not {"avx2", "fma"} <= set(_cpuinfo("flags").split()):
        return {}
    major, minor = map(int, importlib.metadata.version("numpy").split(".")[:2])
    return {
        _NUMPY_OFF: _AVX512 if (major, minor) >= (2, 4) else _AVX512_BEFORE_NUMPY_2_4,
        "OPENBLAS_CORETYPE": "Haswell",
        "OPENBLAS_NUM_THREADS": "1",  # its threads split a long sum, whose rounding then depends on their number
    }


def choose(environment: MutableMapping[str, str] = os.environ) -> None:
    """Set the variables that select the reference paths, except for those that the user has set."""
    if environment.get(NATIVE) == "1":
        return
    for name, value in _reference_variables().items():
        if not (name == _NUMPY_OFF and _NUMPY_ON in environment):
            environment.setdefault(name, value)


def are_reference(environment: Mapping[str, str] = os.environ) -> bool:
    """Whether a process that starts in this environment takes the reference paths."""
    wanted = _reference_variables()
    if not wanted or any(name in environment for name in _NUMBA_TARGET):
        return False
    return all(environment.get(name, "").lower() == value.lower() for name, value in wanted.items())
