"""Ctrl-C at chosen moments outside a run: it gives KeyboardInterrupt, and the process works afterwards."""

import os
import signal
import subprocess
import sys

import numba
import numpy as np
import pytest

import fracneuro as fn

# The signal comes as the named function of llvmlite starts. It is a callback from LLVM, in which an error is lost.
SCRIPT = """
import signal, sys
import fracneuro as fn

def interrupt_at(name):
    def watch(frame, event, argument):
        if event == "call" and frame.f_code.co_name == name:
            sys.setprofile(None)
            signal.raise_signal(signal.SIGINT)
    sys.setprofile(watch)

signal.signal(signal.SIGINT, signal.default_int_handler)
for call in (
    lambda: fn.jacobian(fn.models.Izhikevich(), [0, 0])[0, 0] == 5,  # a model
    lambda: fn.sample_entropy([0, 1] * 20) < 0.1,  # one of the library's own loops
):
    interrupt_at(sys.argv[1])
    try:
        call()
    except KeyboardInterrupt:
        print("interrupted", call(), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""


def test_ctrl_c_while_code_is_compiled_and_while_it_is_loaded(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for moment in ("_raw_object_cache_notify", "_raw_object_cache_getbuffer"):
        output = subprocess.check_output([sys.executable, "-c", SCRIPT, moment], env=environment, text=True)
        assert output.splitlines() == 2 * ["interrupted True True"]


def test_ctrl_c_while_a_population_is_traced_is_not_taken_for_a_failure_and_tried_again():
    calls = []

    def current(t):
        calls.append(t)
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt as interrupt:
            raise ValueError("setting an array element with a sequence") from interrupt  # as NumPy wraps it

    network = fn.Network(fn.models.MorrisLecar(current=current), np.eye(2), strength=0)
    with pytest.raises(KeyboardInterrupt):
        fn.solve(network, (0, 1), [0, 0], order=1, dt=0.1)
    assert len(calls) == 1


def test_ctrl_c_within_a_jitted_helper_of_a_plain_function_is_not_passed_over():
    """Numba runs Python code to return an array, and turns an error there into a SystemError."""
    negative = numba.njit(lambda y: -y)
    negative(np.ones(1))

    def watch(frame, event, argument):
        if event == "call" and frame.f_code.co_name == "_numba_unpickle":
            sys.setprofile(None)
            signal.raise_signal(signal.SIGINT)

    def fun(t, y):
        if t > 0.5 and not armed:
            armed.append(True)
            sys.setprofile(watch)
        return negative(y)

    armed = []
    try:
        with pytest.raises(KeyboardInterrupt):
            fn.solve(fun, (0, 1), [1], order=1)
    finally:
        sys.setprofile(None)
