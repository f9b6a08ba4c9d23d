"""The compiled code on disk, each time in a new process with a cache of its own."""

import itertools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import fracneuro as fn
from fracneuro._compiler import cache

SCRIPT = """
import fracneuro as fn, numpy as np, numba.core.event as event
with event.install_recorder("numba:run_pass") as passes:
    print(fn.iterate(fn.models.Izhikevich(), [0, 0], order=1, steps=1, reset=None).y[0, -1], len(passes.buffer) > 0)
"""


def run(cache, script=SCRIPT, **variables):
    """The result, and whether anything was compiled."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)} | variables
    return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()


def flipped(content):
    return content[:-3000] + bytes(byte ^ 1 for byte in content[-3000:-2000]) + content[-2000:]


def test_compiled_code_is_found_again_and_made_again_if_damaged(tmp_path):
    assert [run(tmp_path), run(tmp_path)] == ["150.0 True", "150.0 False"]
    for suffix, damages in (
        ("nbc", [lambda content: content[:999], flipped]),
        ("nbi", [lambda _: b"", lambda _: b"x"]),
    ):
        paths = list(tmp_path.rglob(f"*.{suffix}"))
        assert len(paths) == 3  # the loop, and the model for one neuron and for its comparison with NumPy
        for path, damage in zip(paths, itertools.cycle(damages)):
            path.write_bytes(damage(path.read_bytes()))
        assert [run(tmp_path), run(tmp_path)] == ["150.0 True", "150.0 False"]


def test_an_edit_to_a_file_that_the_loop_inlines_is_noticed(tmp_path):
    """The loop's own file does not change, and neither does the model, so only the hash of all sources can tell."""
    library = shutil.copytree(Path(fn.__file__).parent, tmp_path / "fracneuro", ignore=shutil.ignore_patterns("*.pyc"))
    variables = {"PYTHONPATH": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
    assert run(tmp_path / "cache", **variables) == "150.0 True"
    assert run(tmp_path / "cache", **variables) == "150.0 False"
    schemes = library / "_fixed_step/schemes.py"
    schemes.write_bytes(schemes.read_bytes().replace(b"history[0, i] + entry", b"history[0, i] - entry"))
    assert run(tmp_path / "cache", **variables) == "-150.0 True"


def test_an_edit_is_noticed_where_the_cache_cannot_be_written(tmp_path):
    library = shutil.copytree(Path(fn.__file__).parent, tmp_path / "fracneuro", ignore=shutil.ignore_patterns("*.pyc"))
    (tmp_path / "file").touch()
    assert run(tmp_path / "file", PYTHONPATH=str(tmp_path)) == "150.0 True"
    model = library / "models/_izhikevich.py"
    model.write_bytes(model.read_bytes().replace(b"+ 140 -", b"+ 1400 -"))
    assert run(tmp_path / "file", PYTHONPATH=str(tmp_path)) == "1410.0 True"
    assert not list(tmp_path.rglob("*.nb?"))


def test_an_editors_lock_in_the_library_changes_nothing(tmp_path):
    library = shutil.copytree(Path(fn.__file__).parent, tmp_path / "fracneuro", ignore=shutil.ignore_patterns("*.pyc"))
    (library / "models/.#_izhikevich.py").symlink_to("someone@somewhere.1234")
    script = "from fracneuro._compiler import cache; print(cache._FOLDER)"
    assert Path(run(tmp_path, script, PYTHONPATH=str(tmp_path))).name == Path(cache._FOLDER).name


def test_with_numba_switched_off_the_error_names_the_variable(tmp_path):
    script = """
import fracneuro as fn
for fun in (fn.models.MorrisLecar(), lambda t, y: -y):
    for options in ({}, {"dt": 0.1}):
        try:
            fn.solve(fun, (0, 1), [0, 0], order=0.9, **options)
        except RuntimeError as error:
            print(error)
try:
    fn.spike_times([0, 1, 2], [0, 1, 0], 0.5)
except RuntimeError as error:
    print(error)
"""
    assert run(tmp_path, script, NUMBA_DISABLE_JIT="1").count("unset NUMBA_DISABLE_JIT") == 5


def test_a_model_without_a_file_is_cached_whatever_its_parameters(tmp_path):
    def own(drive, equation="self.drive"):
        body = f"    variables = ('v', 'w')\n    drive: float\n    def equations(self, t, y): return {equation}, 0\n"
        script = SCRIPT.replace("with event", f"class Own(fn.Model):\n{body}with event")
        return run(tmp_path, script.replace("fn.models.Izhikevich()", f"Own(drive={drive})"))

    assert [own(1), own(2), own(2, "self.drive + np.cos(t)")] == ["1.0 True", "2.0 False", "3.0 True"]
