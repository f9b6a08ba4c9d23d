"""Whether the code that is running is that of the checkout in which the user works.

A copied checkout has a copy of the environment, and that still loads the original's code.
"""

import inspect
from pathlib import Path

import fracneuro as fn

from .papers import HOME, UsageError

# Where each part of a checkout has been loaded from
_LOADED = {
    "replication": Path(__file__).parent,
    "lib/fracneuro": Path(inspect.getfile(fn)).parent,
    "notebooks": HOME / "notebooks",
}


def require_own_code(parts: tuple[str, ...] = tuple(_LOADED)) -> None:
    """Refuse to run other code than that which the user sees."""
    here = Path.cwd()
    checkout = next((each for each in (here, *here.parents) if (each / "replication/commands/cli.py").is_file()), None)
    if checkout is None:
        return
    for part in parts:
        if (checkout / part).resolve() == _LOADED[part].resolve():
            continue
        for path in [*(checkout / part).rglob("[!.]*.py"), *(checkout / part).glob("[!.]*.ipynb")]:
            loaded = _LOADED[part] / path.relative_to(checkout / part)
            if _differs(path, loaded):
                raise UsageError(
                    f"{path} is not the code that would run, since this environment loads {_LOADED[part]}. In "
                    f"{checkout}, run make .venv/ready and use the commands in its .venv/bin"
                )


def _differs(path: Path, loaded: Path) -> bool:
    if ".ipynb_checkpoints" in path.parts:
        return False
    if not loaded.exists():  # a wheel has no .ipynb
        return path.suffix == ".py"
    return path.read_bytes().splitlines() != loaded.read_bytes().splitlines()
