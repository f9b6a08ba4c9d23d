"""Run every comparison, and write the table and the plot of docs/performance.md."""

import importlib.metadata
import importlib.util
import os
import platform
import re
from pathlib import Path

from matplotlib.figure import Figure

from . import cases, peers

PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
TABLE = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end -->)", re.DOTALL)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    packages = [name for name in ("numba", "numpy", "brainpy", "jax", "pycaputo") if importlib.util.find_spec(name)]
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in packages)
    processor = named[1] if named else platform.machine()
    return f"{processor}, {os.cpu_count()} cores; Python {platform.python_version()}, {versions}"


def plot(times: dict[str, dict[int, float]]) -> None:
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, seconds in times.items():
        axes.loglog(list(seconds), list(seconds.values()), "o-", label=name)
    axes.set(xlabel="steps", ylabel="time (s)", title="One Morris-Lecar neuron, L1 scheme, order 0.85")
    axes.legend(frameon=False)
    figure.savefig(PAGE.with_suffix(".png"), dpi=130)


def main() -> None:
    present = [case for case in peers.CASES if importlib.util.find_spec(case.__name__)]
    lines = ["| Work | Ratio | Target | | Detail |", "|---|--:|---|---|---|"]
    for case in cases.CASES + present:
        for row in case():
            ratio = f"{row.ratio:,.0f}" if row.ratio >= 100 else f"{row.ratio:.3g}"
            lines.append(f"| {row.work} | {ratio} | {row.target} | {row.met} | {row.detail} |")
            print(lines[-1], flush=True)
    lines += ["", f"Measured on: {machine()}."]
    if absent := [case.__name__ for case in peers.CASES if case not in present]:
        lines += [f"Not installed, so not compared: {', '.join(absent)}."]
    plot(cases.scaling())
    PAGE.write_text(TABLE.sub(lambda _: "\n".join(lines) + "\n", PAGE.read_text(encoding="utf-8")), encoding="utf-8")


main()
