"""The commands choose NumPy's and OpenBLAS's code paths, and leave the user's own choice alone."""

import importlib.metadata
import subprocess
import sys

import pytest

import _fracneuro_code_paths as code_paths

NUMPY_OFF = "NPY_DISABLE_CPU_FEATURES"


@pytest.fixture
def chosen(monkeypatch):
    """The environment of a command that starts with these variables, on a processor with these flags."""

    def environment(flags="sse2 fma avx2 avx512f", numpy="2.4.6", **variables):
        monkeypatch.setattr(code_paths, "_cpuinfo", {"flags": flags, "model name": "A chip"}.get)
        monkeypatch.setattr(importlib.metadata, "version", lambda _: numpy)
        code_paths.choose(variables)
        return variables

    return environment


def test_a_processor_with_avx512_gets_the_paths_of_avx2(chosen):
    environment = chosen()
    assert environment == {
        NUMPY_OFF: "X86_V4 AVX512_ICL AVX512_SPR",
        "OPENBLAS_CORETYPE": "Haswell",
        "OPENBLAS_NUM_THREADS": "1",
    }
    assert code_paths.are_reference(environment)
    assert code_paths.processor().startswith("A chip, ") and code_paths.processor().endswith(", AVX-512")


def test_an_older_numpy_gets_its_own_names(chosen):
    assert {"AVX512F", "AVX512_SKX"} <= set(chosen(numpy="2.0.2")[NUMPY_OFF].split())


@pytest.mark.parametrize("flags", ["sse2 avx", ""])
def test_any_other_processor_is_left_alone(chosen, flags):
    assert chosen(flags) == {} and not code_paths.are_reference({})


@pytest.mark.parametrize(
    "own",
    [{NUMPY_OFF: "X86_V3"}, {"OPENBLAS_CORETYPE": "Nehalem"}, {"NUMBA_CPU_NAME": "generic"}, {"FRACNEURO_NATIVE": "1"}],
)
def test_the_users_own_choice_stays_and_is_not_taken_for_the_reference(chosen, own):
    environment = chosen(**own)
    assert own.items() <= environment.items() and not code_paths.are_reference(environment)


def test_numpy_never_gets_both_of_its_lists(chosen):
    assert NUMPY_OFF not in chosen(NPY_ENABLE_CPU_FEATURES="X86_V3")


def test_the_command_chooses_before_numpy_loads_and_importing_the_library_chooses_nothing():
    script = """
import sys, _fracneuro_code_paths, _fracneuro_command
_fracneuro_code_paths.choose = lambda: print("numpy" in sys.modules)
sys.argv[1:] = ["--version"]
_fracneuro_command.main()
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split()[0] == "False"
    script = "import os; before = dict(os.environ); import fracneuro; print(dict(os.environ) == before)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["True"]
