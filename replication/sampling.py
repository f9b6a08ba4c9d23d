"""Settings for the audit that fill every range evenly, and in which no two choices move together.

If two choices rose and fell together, the audit would never try a high value of one with a low value of the other.
"""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

# The greatest rank correlation of two choices: over all settings, and over the first half, which expensive claims use
CORRELATION_LIMIT = 0.5
CORRELATION_LIMIT_IN_FIRST_HALF = 0.75

_SCALE = 10_000  # squared correlations are whole multiples of 1/_SCALE, so that no processor's rounding picks a swap


def drawn(ranges: Sequence[Callable[[float], Any]], count: int) -> list[list[Any]]:
    """A row for each setting and a column for each range, which turns a share from 0 to 1 into a value."""
    from scipy.stats import qmc, rankdata  # which takes a second

    # SciPy's newer rng=0 gives other points than seed=0, and would outdate every audit. A test pins these.
    shares = qmc.Sobol(len(ranges), seed=0).random(count)
    columns = [[at(share) for share in column] for at, column in zip(ranges, shares.T)]
    half = count // 2
    ranks = [_centred(rankdata(columns, axis=1)), _centred(rankdata([each[:half] for each in columns], axis=1))]
    if not _is_within_limits(ranks):
        _swap_while_it_helps(columns, ranks)
    return [list(row) for row in zip(*columns)]


def _centred(ranks: np.ndarray) -> np.ndarray:
    """Doubled, since tied values share a rank that may end in a half."""
    return (2 * ranks).astype(np.int64) - (ranks.shape[1] + 1)


def _squared_correlations(ranks: np.ndarray, choice: int) -> np.ndarray:
    """Of one choice with each of the others, times _SCALE."""
    squares = np.maximum((ranks**2).sum(axis=1), 1)  # a range of one value has no spread
    found = _SCALE * (ranks @ ranks[choice]) ** 2 // (squares * squares[choice])
    found[choice] = 0
    return found


def _is_within_limits(ranks: Sequence[np.ndarray]) -> bool:
    limits = CORRELATION_LIMIT, CORRELATION_LIMIT_IN_FIRST_HALF
    return all(
        _squared_correlations(part, choice).max() < _SCALE * limit**2
        for part, limit in zip(ranks, limits)
        for choice in range(len(part))
    )


def _confounding(ranks: Sequence[np.ndarray], choice: int) -> int:
    """The fourth powers make the worst pair count most. Each part is weighed against its own limit."""
    whole, first_half = (int((_squared_correlations(part, choice) ** 2).sum()) for part in ranks)
    return round((CORRELATION_LIMIT_IN_FIRST_HALF / CORRELATION_LIMIT) ** 4) * whole + first_half


def _swap_while_it_helps(columns: list[list[Any]], ranks: Sequence[np.ndarray]) -> None:
    """Exchange one choice's values between two settings of the same half, so that each half keeps its even cover."""
    count = len(columns[0])
    halves = range(count // 2), range(count // 2, count)
    pairs = [pair for half in halves for pair in itertools.combinations(half, 2)]

    def swap(choice: int, first: int, second: int) -> None:
        for row in (columns[choice], *(part[choice] for part in ranks)):
            if second < len(row):
                row[first], row[second] = row[second], row[first]

    has_improved = True
    while has_improved:
        has_improved = False
        for choice in range(len(columns)):
            least = _confounding(ranks, choice)
            for pair in pairs:
                swap(choice, *pair)
                if (after := _confounding(ranks, choice)) < least:
                    least = after
                    has_improved = True
                else:
                    swap(choice, *pair)
