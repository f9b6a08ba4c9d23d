"""The example of docs/adding-a-paper.md, and the papers that are held to that page's rules."""

import re
from pathlib import Path

from replication.papers import all_papers

ROOT = Path(__file__).parent.parent
# A folder without settings.py follows an earlier version of the page, which had fewer rules.
PAPERS = [paper for paper in all_papers().values() if (ROOT / "replication" / paper.name / "settings.py").exists()]


def files(page):
    """The name and the content of each file that a version of the page has its reader write."""
    return re.findall(r"<!-- file: (\S+) -->\n```python\n(.*?)```", page, re.DOTALL)


def changes(page):
    """The file, the old text and the new text of each edit that it shows."""
    for name, diff in re.findall(r"<!-- change: (\S+) -->\n```diff\n(.*?)```", page, re.DOTALL):
        for hunk in diff.split("@@\n"):
            lines = hunk.splitlines(keepends=True)
            old, new = ("".join(line[1:] for line in lines if line[0] != other) for other in "+-")
            yield name, old, new
