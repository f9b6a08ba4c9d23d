"""Results on disk. Nothing is replaced until its successor is whole."""

import contextlib
import json
import os
import shutil
import signal
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .papers import HOME, UsageError

FORMAT = 1
RECORDED = HOME / "figures"


def write(path: Path, content: str | bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_json(path: Path, content: dict[str, Any]) -> None:
    write(path, json.dumps({"format": FORMAT, **content}, indent=1, ensure_ascii=False, allow_nan=False) + "\n")


def read_json(path: Path) -> dict[str, Any]:
    """The file's content, or {} if there is no such file."""
    try:
        content = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except ValueError as error:
        raise UsageError(f"{path} is not valid JSON: {error}") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise UsageError(f"{path} is not a result of format {FORMAT}; a newer fracneuro may have written it")
    return content


def recorded(paper: str) -> dict[str, Any]:
    """A paper's committed claims, by id."""
    return {claim["id"]: claim for claim in read_json(RECORDED / paper / "claims.json").get("claims", [])}


def require_writable(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise UsageError(f"cannot write to {folder}: {error.strerror}") from None


@contextlib.contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """A new folder that takes the place of `folder` if the block succeeds. Files that no run made are carried over."""
    folder = folder.resolve()
    aside = folder.with_name(f".{folder.name}.earlier")
    if aside.exists() and not folder.exists():  # a run was killed between the two renames below
        aside.rename(folder)
    made = {figure["name"] for figure in read_json(folder / "claims.json").get("figures", [])}
    with tempfile.TemporaryDirectory(prefix=f".{folder.name}.", dir=folder.parent) as scratch:
        new = Path(scratch, folder.name)
        new.mkdir()
        yield new
        if folder.exists():
            superseded = {f"{name}.{suffix}" for name in made for suffix in ("png", "pdf", "npz")}
            superseded |= {each.name for each in new.iterdir()}
            shutil.copytree(
                folder,
                new,
                symlinks=True,
                dirs_exist_ok=True,
                ignore=lambda at, _: superseded if at == str(folder) else (),
            )
        shutil.rmtree(aside, ignore_errors=True)
        handlers = {each: signal.signal(each, signal.SIG_IGN) for each in (signal.SIGINT, signal.SIGTERM)}
        try:
            if folder.exists():
                folder.rename(aside)
            new.rename(folder)
            shutil.rmtree(aside, ignore_errors=True)
        finally:
            for each, handler in handlers.items():
                signal.signal(each, handler)
