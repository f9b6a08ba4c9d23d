import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
import traceback
from pathlib import Path

import cloudpickle
import guide
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell starts a background job with Ctrl-C ignored

_PEAKS = """
import gc, pickle, sys, tracemalloc
run, sizes = pickle.load(sys.stdin.buffer)
run(sizes[0])
gc.disable()
run(sizes[-1])
peaks = []
for size in sizes:
    tracemalloc.start()
    run(size)
    peaks.append(tracemalloc.get_traced_memory()[1])
    tracemalloc.stop()
print(peaks)
"""


@pytest.fixture
def peak_bytes():
    """The most that run(size) holds at once, for each size, in a process of its own.

    Tracemalloc counts every thread, and also Python's lists of free objects as they refill after a collection: 110 kB
    for pairs alone. So collections are off, and a first run fills those lists.
    """

    def measure(run, *sizes):
        return json.loads(
            subprocess.check_output([sys.executable, "-c", _PEAKS], input=cloudpickle.dumps((run, sizes)))
        )

    return measure


def _wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def wait_until():
    """For what must come to pass, however busy the machine."""
    return _wait_until


def _stepping():
    stacks = map(traceback.walk_stack, sys._current_frames().values())
    return any(frame.f_code.co_name == "advance" for stack in stacks for frame, _ in stack)


@pytest.fixture
def ctrl_c():
    """Arrange a Ctrl-C for when the condition holds: by default, when a run is taking steps. None may go on."""

    def arrange(condition=_stepping):
        _wait_until(lambda: not condition())
        threading.Thread(target=lambda: (_wait_until(condition), os.kill(os.getpid(), signal.SIGINT))).start()

    yield arrange
    _wait_until(lambda: not _stepping())


@pytest.fixture(scope="module")
def scheduler():
    """The address of a Dask cluster of two worker processes on loopback."""
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        yield cluster.scheduler_address


class Checkout:
    """A copy of the replication package whose only paper is the small example of a released guide."""

    def __init__(self, root, release="third"):
        self.page = (ROOT / f"tests/replication/released_guides/{release}.txt").read_text(encoding="utf-8")
        self.root, self.notebook, self.results = root, root / "notebooks/relaxation.py", root / "figures/relaxation"
        papers = [each.parent.name for each in ROOT.glob("replication/*/claims*")]
        shutil.copytree(ROOT / "replication", root / "replication", ignore=shutil.ignore_patterns(*papers))
        for name, code in guide.files(self.page):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(code, encoding="utf-8")
        (root / "replication/relaxation/__init__.py").touch()

    def add_evidence(self):
        """Make the changes of the page's last section."""
        for name, old, new in guide.changes(self.page):
            if not name.startswith("tests/"):  # which this copy lacks
                self.edit(name, old, new)

    def contents(self, folder="figures"):
        files = (self.root / folder).rglob("*")
        return {str(each.relative_to(self.root / folder)): each.is_file() and each.read_bytes() for each in files}

    def edit(self, name, old, new):
        text = (self.root / name).read_text(encoding="utf-8")
        assert old in text
        (self.root / name).write_text(text.replace(old, new), encoding="utf-8")

    def start(self, *arguments, **variables):
        return subprocess.Popen(
            [Path(sys.executable).with_name("fracneuro"), *arguments],
            cwd=self.root,
            env=os.environ | {"PYTHONPATH": str(self.root), "PYTHONDONTWRITEBYTECODE": "1"} | variables,
            encoding="utf-8",
            errors="replace",
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )

    def run(self, *arguments, status=0, **variables):
        """The command's output and errors, after checking its exit status."""
        process = self.start(*arguments, **variables)
        output = "".join(process.communicate())
        assert process.returncode == status, output
        return output


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """The example paper after one full run. Leave it unchanged."""
    checkout = Checkout(tmp_path_factory.mktemp("example"))
    checkout.run("run")
    return checkout


@pytest.fixture
def checkout(example, tmp_path):
    """A copy of that to change."""
    copy = Checkout(tmp_path)
    shutil.copytree(example.root / "figures", tmp_path / "figures")
    return copy


@pytest.fixture(params=["first", "second", "fourth"])
def earlier_paper(request, tmp_path):
    """The example paper as an earlier release's guide had it, with any evidence."""
    checkout = Checkout(tmp_path, request.param)
    checkout.add_evidence()
    return checkout


@pytest.fixture(scope="session")
def evidenced(tmp_path_factory):
    """The example paper with its evidence, after an audit and a run. Leave it unchanged."""
    checkout = Checkout(tmp_path_factory.mktemp("evidenced"))
    checkout.add_evidence()
    checkout.run("audit")
    checkout.run("run")
    return checkout


@pytest.fixture
def audited(evidenced, tmp_path):
    """A copy of that to change."""
    copy = Checkout(tmp_path)
    copy.add_evidence()
    shutil.copytree(evidenced.root / "figures", tmp_path / "figures")
    return copy
