"""A claim: what a paper reports, how we measure it, and the verdict that follows."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple

import numpy as np

VERDICTS = {
    "reproduced": "Agrees, with ordinary values for whatever the paper leaves out",
    "corrected": "Agrees after a named erratum that has evidence besides this claim",
    "fitted": "Agrees only with a reading or value picked to make it agree: weak evidence",
    "not-reproduced": "Disagrees, but something the paper leaves out could explain it",
    "contradicted": "Disagrees whatever is left out",
    "undecidable": "The paper gives nothing that can be measured",
}

Record = dict[str, Any]  # a claim and its result, as stored in claims.json
_EXACT = (1e-6, 1e-8)  # the relative and absolute margin of a value that is not `rough`


class Departure(NamedTuple):
    """Where we depart from the printed text, or fill a gap in it.

    An "erratum" has evidence of its own. A "choice" is an ordinary value for something left out. A "fit" was picked
    because it makes claims agree.
    """

    id: str
    kind: Literal["erratum", "choice", "fit"]
    printed: str
    taken: str
    reason: str


class Rough(NamedTuple):
    value: Any
    margin: tuple[float, float]


def rough(value: Any, share: float = 0.0, plus: float = 0.0) -> Rough:
    """A value that rounding can move, as in a chaotic run: by `share` of itself, and `plus`.

    The margin only tells `verify` what counts as moved. It has no part in the verdict.
    """
    return Rough(value, (share, plus))


class Finding(NamedTuple):
    """Whether a claim's criterion is met, and the named measurements that show it."""

    agrees: Any
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Claim:
    """`measure(setup)` returns the numbers to compare with `printed`, or a `Finding` that applies `criterion`."""

    id: str
    where: str
    statement: str
    measure: Callable[[Any], Any]
    figure: str
    printed: str = ""  # the paper's numbers, digit for digit: their last places set the tolerance
    grid: float | None = None  # the paper's stated grid, if it is coarser than its digits
    criterion: str = ""
    missing: str = ""  # what the paper would have to say; the claim is undecidable, and its values only inform
    rests_on: tuple[Departure, ...] = ()
    note: str = ""
    varies: tuple[str, ...] = ()  # what the audit changes: "step", "start", "seed"
    full_size: bool = False

    def __post_init__(self) -> None:
        if sum(map(bool, (self.printed, self.criterion, self.missing))) != 1:
            raise ValueError(f"{self.id} needs exactly one of printed, criterion and missing")
        if unknown := set(self.varies) - {"step", "start", "seed"}:
            raise ValueError(f"{self.id} varies with {unknown.pop()!r}, which is not step, start or seed")
        self.digits()

    def digits(self) -> list[Decimal]:
        """The printed numbers. A comma with no space after it is refused: 1,000 could mean three things."""
        words = re.sub(r"[,;](\s|$)", " ", str(self.printed)).replace("−", "-").split()
        plain = all(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word) for word in words)
        if not isinstance(self.printed, str) or not plain or (self.printed and not words):
            raise ValueError(f'{self.id}: printed must be a text of numbers, such as "1.20 742"; got {self.printed!r}')
        return [Decimal(word) for word in words]

    def verdict(self, agrees: bool) -> str:
        kinds = {each.kind for each in self.rests_on}
        if self.missing:
            return "undecidable"
        if agrees:
            return "fitted" if "fit" in kinds else "corrected" if "erratum" in kinds else "reproduced"
        return "not-reproduced" if kinds & {"choice", "fit"} else "contradicted"

    def evaluate(self, setup: Any) -> Record:
        """Measure the claim. One that needs the full size has no value and no verdict in a quick run."""
        digits = self.digits()
        reported = np.array(digits, float)
        tolerance = np.array([self.grid or 0.5 * 10.0 ** int(each.as_tuple().exponent) for each in digits])
        reason = "the paper's grid" if self.grid else "half a unit of the last printed digit"
        record: Record = {
            "id": self.id,
            "where": self.where,
            "statement": self.statement,
            "reported": _plain(reported.squeeze()) if digits else self.statement,
            "computed": None,
            "tolerance": _plain(tolerance.squeeze()) if digits else None,
            "verdict": None,
            "rests_on": [each.id for each in self.rests_on],
            "criterion": f"Within {reason}." if digits else self.criterion or f"Missing: {self.missing}",
            "note": self.note,
            "figure": self.figure,
            "margins": {},
        }
        if self.full_size and setup.quick:
            return record
        found = self.measure(setup)
        if digits:
            if (computed := np.asarray(found, float).ravel()).size != len(digits):
                raise ValueError(f"{self.id} has {len(digits)} printed numbers, but its measure gave {computed.size}")
            record["computed"], agrees = _plain(computed.squeeze()), np.all(np.abs(computed - reported) <= tolerance)
        else:
            agrees, values = found
            record["computed"] = {k: _plain(v.value if isinstance(v, Rough) else v) for k, v in values.items()}
            record["margins"] = {k: list(v.margin) for k, v in values.items() if isinstance(v, Rough)}
        record["verdict"] = self.verdict(bool(agrees))
        return record


def _plain(value: Any) -> Any:
    """For strict JSON: lists, ten significant digits, and None for what is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return float(f"{value:.10g}") + 0.0 if np.isfinite(value) else None
    return value


def moved(recorded: Record | None, new: Record) -> str:
    """How a result differs from the recorded one, or "" if it does not."""
    if recorded is None:
        return "it has no recorded result"
    for field in ("verdict",) if new["tolerance"] is None else ("verdict", "reported", "tolerance"):
        if recorded[field] != new[field]:
            return f"its {field} was {recorded[field]} and is {new[field]}"
    before, after = (x if isinstance(x := each["computed"], dict) else {"value": x} for each in (recorded, new))
    for name in {**before, **after}:
        if not _close(before.get(name, "absent"), after.get(name, "absent"), *new["margins"].get(name, _EXACT)):
            return f"{name} was {before.get(name, 'absent')} and is {after.get(name, 'absent')}"
    return ""


def _close(before: Any, after: Any, share: float, plus: float) -> bool:
    if isinstance(before, list) and isinstance(after, list):
        return len(before) == len(after) and all(_close(a, b, share, plus) for a, b in zip(before, after))
    if isinstance(before, int | float) and isinstance(after, int | float):
        return abs(after - before) <= share * abs(before) + plus
    return before == after
