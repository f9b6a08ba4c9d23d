"""Run every comparison, and write the table and the plots of docs/performance.md."""

import importlib.metadata
import importlib.util
import os
import platform
import re
from pathlib import Path

from matplotlib.figure import Figure

from . import accuracy, cases, dop853, peers, waiting

PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
TABLE = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end -->)", re.DOTALL)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    packages = [
        name for name in ("numba", "numpy", "brainpy", "CyRK", "jax", "pycaputo") if importlib.util.find_spec(name)
    ]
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


def plot_errors(with_peer: bool) -> None:
    figure = Figure(figsize=(9, 6.4), layout="constrained")
    colours = {"radau": "#d55e00", "pece": "#0072b2", "l1": "#009e73", "l1-implicit": "#cc79a7", "pycaputo": "#555555"}
    for axes, problem in zip(figure.subplots(2, 2, sharex=True, sharey=True).flat, accuracy.PROBLEMS):
        curves = accuracy.curves(problem) | ({"pycaputo": list(peers.pycaputo_curve(problem))} if with_peer else {})
        for name, points in curves.items():
            axes.loglog(*zip(*points), "o-", markersize=4, color=colours[name], label=name)
        axes.set_title(problem.name, fontsize=10)
        axes.grid(alpha=0.3)
    figure.supxlabel("time (s)")
    figure.supylabel("worst error of the first component (mV for the neurons)")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(PAGE.with_name("accuracy.png"), dpi=120)


def main() -> None:
    with_peers = [dop853.CyRK, *peers.CASES]  # each is named after its package
    present = [case for case in with_peers if importlib.util.find_spec(case.__name__)]
    lines = ["| Work | Ratio | Detail |", "|---|--:|---|"]
    for case in accuracy.CASES + cases.CASES + present + waiting.CASES:
        for row in case():
            ratio = f"{row.ratio:,.0f}" if row.ratio >= 100 else f"{row.ratio:.3g}"
            lines.append(f"| {row.work} | {ratio} | {row.detail} |")
            print(lines[-1], flush=True)
    lines += ["", f"Measured on: {machine()}."]
    if absent := [case.__name__ for case in with_peers if case not in present]:
        lines += [f"Not installed, so not compared: {', '.join(absent)}."]
    plot(cases.scaling())
    plot_errors(peers.pycaputo in present)
    PAGE.write_text(TABLE.sub(lambda _: "\n".join(lines) + "\n", PAGE.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
