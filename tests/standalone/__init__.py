"""What each row of a paper's standalone script must equal. tests/test_standalone.py runs the scripts.

There is a file here for each paper that has a script. Its `expected(run)` takes the paper's `Recorded` results, and
gives an `Equals` for every row that the script prints.
"""

from typing import Any, NamedTuple


class Equals(NamedTuple):
    """The row of this claim whose quantity starts so, and the project's own values for it."""

    claim: str
    quantity: str
    values: Any
    share: float = 1e-6  # by which they may differ; the scripts print seven digits
    plus: float = 0.0
