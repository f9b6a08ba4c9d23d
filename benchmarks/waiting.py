"""What a user waits for in a new process: imports, compiling, and the regeneration of all figures."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from .timing import Row, once, race

ROOT = Path(__file__).parent.parent


def python(code, **variables):
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | variables, capture_output=True)


def from_an_empty_cache(code):
    with tempfile.TemporaryDirectory() as empty:
        python(code, NUMBA_CACHE_DIR=empty)


def second_process():
    first = "import fracneuro as fn; fn.solve(fn.models.MorrisLecar(), (0, 1), [0, 0], order=0.9, dt=0.1, method='l1')"
    own = "from benchmarks import textbook; " + first.replace("fn.models", "textbook")
    (ours, imports, users), _ = race(
        lambda: python(first), lambda: python("import numba, scipy.linalg"), lambda: python(own)
    )
    yield Row("A textbook `Model`, first result in a second process: time over the built-in one", users / ours, "")
    yield Row(
        "First result in a second process: time over `import numba, scipy.linalg`",
        ours / imports,
        f"{ours:.2f} s",
    )


def first_process():
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    by_hand = "from benchmarks import baselines; baselines.euler(1, 0.1)"
    (ours, euler), _ = race(lambda: from_an_empty_cache(example), lambda: from_an_empty_cache(by_hand), rounds=4)
    yield Row(
        "The README's example from an empty cache: time over compiling the Euler loop",
        ours / euler,
        f"{ours:.1f} against {euler:.1f} s",
    )


def all_figures():
    before = os.times()
    with tempfile.TemporaryDirectory() as out:
        command = f"import sys, _fracneuro_command as c; sys.argv[1:] = ['run', '--out', {out!r}]; sys.exit(c.main())"
        seconds, _ = once(lambda: from_an_empty_cache(command))
    after = os.times()
    busy = after.children_user + after.children_system - before.children_user - before.children_system
    yield Row("`make` from an empty cache: cores kept busy", busy / seconds, f"{seconds:.0f} s")


CASES = [second_process, first_process, all_figures]
