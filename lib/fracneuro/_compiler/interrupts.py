"""Ctrl-C while numba compiles or loads code.

A KeyboardInterrupt at an arbitrary line of numba or llvmlite can be lost in a callback, leave a lock held, or have
memory freed twice. So the signal is held, and delivered where it is safe.
"""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any


class _Hold:
    """The handler of SIGINT while it is held."""

    def __init__(self, usual_handler: Callable[[int, FrameType | None], Any]) -> None:
        self.usual_handler = usual_handler
        self.is_pending = False

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self.is_pending = True

    def deliver(self) -> None:
        if self.is_pending:
            self.is_pending = False
            self.usual_handler(signal.SIGINT, None)


def _handler() -> Any:
    """That of SIGINT; or None on other threads than the main one, which never get a signal."""
    return signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None


@contextlib.contextmanager
def held() -> Iterator[None]:
    """Ctrl-C waits for the end of this block, or for a call of `deliver` within it."""
    handler = _handler()
    if not callable(handler) or isinstance(handler, _Hold):
        yield
        return
    hold = _Hold(handler)
    signal.signal(signal.SIGINT, hold)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        hold.deliver()


def deliver() -> None:
    """Let a held Ctrl-C take effect here."""
    handler = _handler()
    if isinstance(handler, _Hold):
        handler.deliver()


def raise_if_behind(error: Exception) -> None:
    """The C code of NumPy and numba wraps a KeyboardInterrupt in errors of its own."""
    cause = error.__cause__
    while cause is not None:
        if isinstance(cause, KeyboardInterrupt):
            raise cause from None
        cause = cause.__cause__
