"""How files reach the disk: made in a hidden scratch folder, then moved into place together.

The destination folders stay, with whatever else they hold. A scratch folder is locked while its process lives, so a
later one can tell that it was abandoned, and finish its moves or remove it. It holds:

- `lock`, and `unlocked` if the file system has no locks. Nobody can then tell whether its process lives, so it stays.
- `new/`, the files as they are to lie under the destination
- `ready`, once all of those are whole: the list of files that are to go. From then on the moves must be finished.
"""

import contextlib
import json
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import filelock

from ..papers import UsageError

_PREFIX = ".fracneuro-"
_LONGEST_MOVE = 60  # seconds; moves that began longer ago were cut short
STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def require_writable(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise UsageError(f"cannot write to {folder}: {error.strerror}") from None


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Make a signal to stop wait for the end of the block."""
    received: list[int] = []
    earlier_handlers = {}
    if threading.current_thread() is threading.main_thread():  # no other gets signals
        for stop in STOPS:
            earlier_handlers[stop] = signal.signal(stop, lambda number, _: received.append(number))
    try:
        yield
    finally:
        for stop, handler in earlier_handlers.items():
            signal.signal(stop, handler)
        if received:
            signal.raise_signal(received[0])


class Stage:
    """What is written under `new` moves to the same place under `root` at `publish`. Otherwise it is dropped."""

    def __init__(self, root: Path) -> None:
        self._scratch = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=root.absolute()))
        self._lock = filelock.FileLock(self._scratch / "lock")
        try:
            self._lock.acquire()
        except (OSError, NotImplementedError):  # as on some clusters
            (self._scratch / "unlocked").touch()
        self.new = self._scratch / "new"
        self.new.mkdir()

    def __enter__(self) -> "Stage":
        return self

    def __exit__(self, *_: object) -> None:
        with uninterrupted():
            self._lock.release()
            if not (self._scratch / "ready").exists():  # after a failed move, the rest is kept for `recover`
                shutil.rmtree(self._scratch, ignore_errors=True)

    def write(self, name: str, content: str | bytes) -> None:
        (self.new / name).parent.mkdir(exist_ok=True)
        if isinstance(content, str):
            content = content.encode(errors="replace")
        try:
            (self.new / name).write_bytes(content)
        except OSError as error:  # that of a full disk names no file
            raise OSError(error.errno, f"cannot write {name} under {self._scratch.parent}: {error.strerror}") from None

    def publish(self, outdated: Iterable[str] = ()) -> None:
        """`outdated` names the files under `root` that go, unless a new one takes their place."""
        with uninterrupted():
            to_remove = [name for name in outdated if not (self.new / name).exists()]
            plan = self._scratch / "plan"  # it is renamed when whole, so that `ready` never is half written
            plan.write_text(json.dumps(to_remove), "ascii")
            plan.rename(self._scratch / "ready")
            _move(self._scratch)


def _move(scratch: Path) -> None:
    """Carry out a ready stage. It may be repeated after an interruption."""
    root = scratch.parent
    new = scratch / "new"
    for name in json.loads((scratch / "ready").read_bytes()):
        (root / name).unlink(missing_ok=True)
    for path in [each for each in new.rglob("*") if each.is_file()]:
        target = root / path.relative_to(new)
        target.parent.mkdir(exist_ok=True)
        shutil.move(path, target)  # a rename, unless the folder is a link to another disk
    (scratch / "ready").unlink()


def _finish_unlocked(scratch: Path) -> None:
    with contextlib.suppress(FileNotFoundError), uninterrupted():
        if time.time() - (scratch / "ready").stat().st_mtime > _LONGEST_MOVE:
            _move(scratch)
            shutil.rmtree(scratch, ignore_errors=True)


def recover(root: Path) -> None:
    """Clear up after killed processes."""
    for scratch in root.glob(f"{_PREFIX}*"):
        if not (scratch / "new").is_dir():  # not ours, or not locked yet
            continue
        if (scratch / "unlocked").exists():
            _finish_unlocked(scratch)
            continue
        lock = filelock.FileLock(scratch / "lock", blocking=False)
        try:
            lock.acquire()
        except (OSError, NotImplementedError):  # its process lives, or we cannot tell
            continue
        with contextlib.suppress(FileNotFoundError, PermissionError), uninterrupted():
            try:
                if (scratch / "ready").exists():
                    _move(scratch)
            finally:
                lock.release()
            shutil.rmtree(scratch, ignore_errors=True)
    for results in root.glob(".*.earlier/claims.json"):  # the first release put a folder aside while it replaced it
        folder = root / results.parent.stem.removeprefix(".")
        if not folder.exists():
            results.parent.rename(folder)
