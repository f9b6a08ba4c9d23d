import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def scheduler():
    """The address of a Dask cluster of two worker processes on loopback."""
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        yield cluster.scheduler_address


class Checkout:
    """A copy of the replication package whose only paper is the example of docs/adding-a-paper.md."""

    def __init__(self, root):
        self.root, self.notebook, self.results = root, root / "notebooks/relaxation.py", root / "figures/relaxation"
        papers = [each.parent.name for each in ROOT.glob("replication/*/claims.py")]
        shutil.copytree(ROOT / "replication", root / "replication", ignore=shutil.ignore_patterns(*papers))
        page = (ROOT / "docs/adding-a-paper.md").read_text(encoding="utf-8")
        for name, code in re.findall(r"<!-- file: (\S+) -->\n```python\n(.*?)```", page, re.DOTALL):
            (root / name).parent.mkdir(exist_ok=True)
            (root / name).write_text(code, encoding="utf-8")
        (root / "replication/relaxation/__init__.py").touch()

    def edit(self, name, old, new):
        text = (self.root / name).read_text(encoding="utf-8")
        assert old in text
        (self.root / name).write_text(text.replace(old, new), encoding="utf-8")

    def start(self, *arguments, **variables):
        return subprocess.Popen(
            [Path(sys.executable).with_name("fracneuro"), *arguments],
            cwd=self.root,
            env=os.environ | {"PYTHONPATH": str(self.root), "PYTHONDONTWRITEBYTECODE": "1"} | variables,
            text=True,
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
