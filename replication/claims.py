"""A claim: what a paper reports, how we measure it, and the verdict that follows."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple

import numpy as np

import fracneuro as fn

VERDICTS = {
    "reproduced": "Agrees in at least half of the ordinary readings of what the paper leaves out",
    "corrected": "The same, after a named erratum that has evidence besides this claim",
    "fitted": "Agrees only in a few readings, or with a repair picked to make claims agree: weak evidence",
    "not-reproduced": "Agrees in no reading that we drew, but something left out could explain that",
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


class Number(NamedTuple):
    """A number that the paper prints within a claim in words. It gets a row in the tables of numbers."""

    quantity: str
    printed: str
    computed: float
    tolerance: float
    side: int = 0  # 1 if the printed number is only a lower bound


class Finding(NamedTuple):
    """Whether a claim's criterion is met, and the named measurements that show it."""

    agrees: Any
    values: Mapping[str, Any]
    numbers: Sequence[Number] = ()


class Case:
    """A claim in other circumstances. Each change is to a field of the setup, or else an argument of the measure."""

    def __init__(self, text: str, /, **changes: Any) -> None:
        self.text, self.changes = text, changes


@dataclass(frozen=True)
class Claim:
    """`measure(setup)` returns the numbers to compare with `printed`, or a `Finding` that applies `criterion`."""

    id: str
    where: str
    statement: str
    measure: Callable[..., Any]
    figure: str
    printed: str = ""  # the paper's numbers, digit for digit: their last places set the tolerance
    quantities: str = ""  # their names, with semicolons between
    grid: float | None = None  # the paper's stated grid, if it is coarser than its digits
    criterion: str = ""
    missing: str = ""  # what the paper would have to say; the claim is undecidable, and its values only inform
    rests_on: tuple[Departure, ...] = ()
    regardless: str = ""  # why no value of its open choices could make it hold
    control: Case | None = None  # where the statement is false, so that the criterion must fail
    converged: Case | None = None  # the equations' own result; with no changes, its text says why there is none
    note: str = ""
    varies: tuple[str, ...] = ()  # small checks for a paper without ranges: "step", "start", "seed"
    full_size: bool = False
    dear: bool = False  # the audit draws half as many readings

    def __post_init__(self) -> None:
        if sum(map(bool, (self.printed, self.criterion, self.missing))) != 1:
            raise ValueError(f"{self.id} needs exactly one of printed, criterion and missing")
        if unknown := set(self.varies) - {"step", "start", "seed"}:
            raise ValueError(f"{self.id} varies with {unknown.pop()!r}, which is not step, start or seed")
        if len(self.digits()) != len(self.names()):
            raise ValueError(f"{self.id} has {len(self.digits())} printed numbers, but {len(self.names())} quantities")

    def names(self) -> list[str]:
        given = [name.strip() for name in self.quantities.split(";") if name.strip()]
        return given or [f"value {k + 1}" for k in range(len(self.digits()))]

    def digits(self) -> list[Decimal]:
        """The printed numbers. A comma with no space after it is refused: 1,000 could mean three things."""
        words = re.sub(r"[,;](\s|$)", " ", str(self.printed)).replace("−", "-").split()
        plain = all(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word) for word in words)
        if not isinstance(self.printed, str) or not plain or (self.printed and not words):
            raise ValueError(f'{self.id}: printed must be a text of numbers, such as "1.20 742"; got {self.printed!r}')
        return [Decimal(word) for word in words]

    def tolerances(self) -> np.ndarray:
        return np.array([self.grid or 0.5 * 10.0 ** int(each.as_tuple().exponent) for each in self.digits()])

    def test(self) -> str:
        reason = "the paper's grid" if self.grid else "half a unit of the last printed digit"
        return f"Within {reason}." if self.printed else self.criterion or f"Missing: {self.missing}"

    def verdict(self, agrees: bool, support: Sequence[int] | None = None) -> str:
        """From the main reading, and from in how many of how many others the claim holds, where that is known."""
        kinds = {each.kind for each in self.rests_on}
        held, count = support or (agrees, 1)
        if self.missing:
            return "undecidable"
        if not held and not agrees:
            return "not-reproduced" if kinds & {"choice", "fit"} and not self.regardless else "contradicted"
        if "fit" in kinds or 2 * held < count:
            return "fitted"
        return "corrected" if "erratum" in kinds else "reproduced"

    def result(self, setup: Any, **arguments: Any) -> Record:
        """Whether it agrees, with what was computed and its margins."""
        found, digits = self.measure(setup, **arguments), self.digits()
        if not digits:
            agrees, values, numbers = Finding(*found)
            rows = [dict(zip(Number._fields, _plain(each))) for each in numbers]
            return ({"numbers": rows} if rows else {}) | {
                "agrees": None if self.missing else bool(agrees),
                "computed": {k: _plain(v.value if isinstance(v, Rough) else v) for k, v in values.items()},
                "margins": {k: list(v.margin) for k, v in values.items() if isinstance(v, Rough)},
            }
        if (computed := np.asarray(found, float).ravel()).size != len(digits):
            raise ValueError(f"{self.id} has {len(digits)} printed numbers, but its measure gave {computed.size}")
        agrees = np.all(np.abs(computed - np.array(digits, float)) <= self.tolerances())
        return {"agrees": bool(agrees), "computed": _plain(computed.squeeze()), "margins": {}}

    def under(self, setup: Any, changes: Mapping[str, Any]) -> Record:
        """The result with a case's changes. There, a run that diverges is a disagreement."""
        fields = {name: value for name, value in changes.items() if name in vars(setup)}
        try:
            found = self.result(setup.but(**fields), **{k: v for k, v in changes.items() if k not in fields})
        except fn.DivergenceError:
            return {"agrees": False, "computed": {"diverged": True}, "margins": {}}
        return {key: found[key] for key in ("agrees", "computed", "margins")}

    def is_slip(self, computed: Any) -> bool:
        """Whether each printed number is right, or within 1%, or right in all of its digits but one."""

        def slight(printed: Decimal, value: float, tolerance: float) -> bool:
            ours, theirs = (f"{x:.{max(0, -int(printed.as_tuple().exponent))}f}" for x in (value, printed))
            wrong = sum(a != b for a, b in zip(ours, theirs)) if len(ours) == len(theirs) else np.inf
            near = abs(value - float(printed)) <= max(tolerance, 0.01 * abs(float(printed)))
            return near or wrong == 1 < len(printed.as_tuple().digits)

        values = np.array(computed if self.printed else [], float).ravel()
        return bool(self.printed) and all(map(slight, self.digits(), values, self.tolerances()))

    def evaluate(self, setup: Any) -> Record:
        """Judge the claim on this reading alone. One that needs the full size has no verdict in a quick run."""
        digits = self.digits()
        record: Record = {
            "id": self.id,
            "where": self.where,
            "statement": self.statement,
            "quantities": self.names(),
            "reported": _plain(np.array(digits, float).squeeze()) if digits else self.statement,
            "computed": None,
            "tolerance": _plain(self.tolerances().squeeze()) if digits else None,
            "agrees": None,
            "verdict": None,
            "slip": False,
            "rests_on": [each.id for each in self.rests_on],
            "regardless": self.regardless,
            "criterion": self.test(),
            "note": self.note,
            "figure": self.figure,
            "margins": {},
        }
        if not (self.full_size and setup.quick):
            record |= self.result(setup)
            record["verdict"] = self.verdict(record["agrees"])
            record["slip"] = record["verdict"] == "contradicted" and self.is_slip(record["computed"])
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
    if recorded.get("support") and not new.get("support"):
        return values_moved(recorded, new) or "the recorded audit belongs to other results; run fracneuro audit"
    fields = ["verdict", *([] if new["tolerance"] is None else ["reported", "tolerance"])]
    for field in fields + ["support"] * bool(new.get("support")):
        if recorded.get(field) != new[field]:
            return f"its {field} was {recorded.get(field)} and is {new[field]}"
    if change := values_moved(recorded, new):
        return change
    for field in ("control", "converged"):
        if recorded.get(field) and new.get(field) and (change := outcome_moved(recorded[field], new[field])):
            return f"in its {field} case, {change}"
    return ""


def outcome_moved(recorded: Record, new: Record) -> str:
    """Values within their margins may lie on either side of a threshold, so only the others must agree as before."""
    if recorded["agrees"] != new["agrees"] and not new["margins"]:
        return f"it {'agreed, and now does not' if recorded['agrees'] else 'disagreed, and now agrees'}"
    return values_moved(recorded, new)


def values_moved(recorded: Record, new: Record) -> str:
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
