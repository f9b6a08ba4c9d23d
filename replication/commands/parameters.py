"""`fracneuro parameters`."""

import argparse
import shutil
import textwrap

from ..papers import chosen_papers
from ..parameters import OUT, source

_NARROWEST = 40  # characters, for the meanings


def parameters(options: argparse.Namespace) -> int:
    """List the values that -p can set, with their meanings."""
    for paper in chosen_papers(options.names):
        notebook = source(paper)
        values = paper.setup().parameters() | notebook.values
        settings = {name: f"  {name} = {value}" for name, value in values.items() if name != OUT}
        width = max(map(len, settings.values())) + 2
        room = max(shutil.get_terminal_size().columns - width, _NARROWEST)
        print(paper.name)
        for name, setting in settings.items():
            meaning = ("\n" + " " * width).join(textwrap.wrap(notebook.meanings.get(name, ""), room))
            print(f"{setting:<{width}}{meaning}".rstrip())
    return 0
