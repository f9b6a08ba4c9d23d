"""A claim: what a paper reports, how we measure it, and the verdict that follows."""

import inspect
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import fracneuro as fn

from .records import ClaimRecord, DepartureRecord, NumberRecord, Result, SourceRecord
from .setups import Setup
from .verdicts import NOTHING_TO_MEASURE, SLIP_SHARE

_STORED_REPAIR = "fit"  # the kind of a repair in stored results, and in papers that follow an earlier guide
_CHECKOUT = Path(__file__).parent.parent
_STORED_DIGITS = 10  # enough for every printed number, and few enough that most results repeat on other machines


class Departure(NamedTuple):
    """Where we depart from the printed text, or fill a gap in it.

    An "erratum" has evidence of its own. A "choice" is an ordinary value for something left out. A "repair" was
    picked because it makes claims agree.
    """

    id: str
    kind: Literal["erratum", "choice", "repair", "fit"]
    printed: str
    taken: str
    reason: str

    def record(self) -> DepartureRecord:
        kind = _STORED_REPAIR if self.kind == "repair" else self.kind
        return DepartureRecord(id=self.id, kind=kind, printed=self.printed, taken=self.taken, reason=self.reason)


class WithAllowance(NamedTuple):
    """See `with_allowance`."""

    value: Any
    allowance: tuple[float, float]


def with_allowance(value: Any, share: float = 0.0, plus: float = 0.0) -> WithAllowance:
    """A value that rounding can move, as in a chaotic run: by `share` of itself, and `plus`.

    The allowance only tells `verify` what counts as moved. It has no part in the verdict. A value that needs a wide
    allowance is hardly checked at all, so measure something steadier instead, such as its mean over several runs.
    """
    return WithAllowance(value, (share, plus))


rough = with_allowance  # for papers that follow an earlier guide


class Number(NamedTuple):
    """A number that the paper prints within a claim in words. It gets a row in the tables of numbers."""

    quantity: str
    printed: str
    computed: float
    tolerance: float
    side: int = 0  # 1 if the printed number is only a lower bound, and −1 if it is only an upper one

    def record(self) -> NumberRecord:
        return NumberRecord(
            quantity=self.quantity,
            printed=self.printed,
            computed=_plain(self.computed),
            tolerance=_plain(self.tolerance),
            side=self.side,
        )


class Finding(NamedTuple):
    """Whether a claim's criterion is met, and the named measurements that show it."""

    agrees: Any
    values: Mapping[str, Any]
    numbers: Sequence[Number] = ()


class Case:
    """A claim in other circumstances. Each change is to a field of the setup, or else an argument of the measure."""

    def __init__(self, text: str, /, **changes: Any) -> None:
        self.text = text
        self.changes = changes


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
    meanings: str = ""  # of a contradicted claim: what else its sentence could mean, and how each meaning fared
    control: Case | None = None  # where the statement is false, so that the criterion must fail
    converged: Case | None = None  # the equations' own result; with no changes, its text says why there is none
    holds_at: Case | None = None  # a setting outside the audit's sample, which we searched for and at which it holds
    other_meanings: Sequence[Case] = ()  # fair ones, of a word in its sentence; the audit tests the claim under each
    ours: bool = False  # a check of our own, which is not counted among the paper's claims
    repeats: str = ""  # the id of the claim under which the same fact is counted
    note: str = ""
    varies: tuple[str, ...] = ()  # small checks for a paper without ranges: "step", "start", "seed"
    full_size: bool = False
    expensive: bool = False  # the audit draws half as many settings

    def __post_init__(self) -> None:
        if sum(map(bool, (self.printed, self.criterion, self.missing))) != 1:
            raise ValueError(f"{self.id} needs exactly one of printed, criterion and missing")
        if unknown := set(self.varies) - {"step", "start", "seed"}:
            raise ValueError(f"{self.id} varies with {unknown.pop()!r}, which is not step, start or seed")
        if len(self.digits()) != len(self.names()):
            raise ValueError(f"{self.id} has {len(self.digits())} printed numbers, but {len(self.names())} quantities")

    def names(self) -> list[str]:
        """Of the printed numbers."""
        given = [name.strip() for name in self.quantities.split(";") if name.strip()]
        return given or [f"value {k + 1}" for k in range(len(self.digits()))]

    def digits(self) -> list[Decimal]:
        """The printed numbers. A comma with no space after it is refused: 1,000 could mean three things."""
        words = re.sub(r"[,;](\s|$)", " ", str(self.printed)).replace("−", "-").split()
        are_numbers = all(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word) for word in words)
        if not isinstance(self.printed, str) or not are_numbers or (self.printed and not words):
            raise ValueError(f'{self.id}: printed must be a text of numbers, such as "1.20 742"; got {self.printed!r}')
        return [Decimal(word) for word in words]

    def tolerances(self) -> np.ndarray:
        """For each printed number, the paper's grid or half a unit of its last digit."""
        return np.array([self.grid or 0.5 * 10.0 ** _last_place(number) for number in self.digits()])

    def test(self) -> str:
        """The criterion in words."""
        if self.missing:
            return f"Missing: {self.missing}"
        if self.criterion:
            return self.criterion
        if self.grid:
            return "Within the paper's grid."
        return "Within half a unit of the last printed digit."

    def source(self) -> SourceRecord | None:
        """Where the claim stands in the checkout, or None if its measure is no function of a paper's folder."""
        code = getattr(inspect.unwrap(self.measure), "__code__", None)
        if code is None or not Path(code.co_filename).is_relative_to(_CHECKOUT / "replication"):
            return None
        file = Path(code.co_filename).relative_to(_CHECKOUT).as_posix()
        return SourceRecord(file=file, line=code.co_firstlineno, function=code.co_name)

    def without(self, departures: Collection[str]) -> "Claim":
        """For a run in which these departures are switched off."""
        return replace(self, rests_on=tuple(each for each in self.rests_on if each.id not in departures))

    def verdict(self, agrees: bool | None, holds_elsewhere: bool = False, holds_in_another_model: bool = False) -> str:
        """From the outcome at the main setting. Other settings and models matter only if the claim fails there."""
        kinds = {each.record()["kind"] for each in self.rests_on}
        if self.missing:
            return "undecidable"
        if agrees:
            if _STORED_REPAIR in kinds:
                return "fitted"
            return "corrected" if "erratum" in kinds else "reproduced"
        if holds_elsewhere:
            return "undecidable"
        if holds_in_another_model or (kinds & {"choice", _STORED_REPAIR} and not self.regardless):
            return "not-reproduced"
        return "contradicted"

    def result(self, setup: Setup, **arguments: Any) -> Result:
        """Whether it agrees, with what was computed and its allowances for rounding."""
        measured = self.measure(setup, **arguments)
        if self.printed:
            return self._compared_with_printed(measured)
        finding = Finding(*measured)
        computed = {}
        allowances = {}
        for name, value in finding.values.items():
            if isinstance(value, WithAllowance):
                allowances[name] = list(value.allowance)
                value = value.value
            computed[name] = _plain(value)
        result = Result(agrees=None if self.missing else bool(finding.agrees), computed=computed, margins=allowances)
        if finding.numbers:
            result["numbers"] = [number.record() for number in finding.numbers]
        return result

    def _compared_with_printed(self, measured: ArrayLike) -> Result:
        printed = np.array(self.digits(), float)
        computed = np.asarray(measured, float).ravel()
        if computed.size != printed.size:
            raise ValueError(f"{self.id} has {printed.size} printed numbers, but its measure gave {computed.size}")
        return Result(agrees=self.matches_printed(computed), computed=_plain(computed.squeeze()), margins={})

    def matches_printed(self, computed: Any) -> bool:
        """Whether these numbers, as they are measured or stored, are the printed ones within their tolerances."""
        if isinstance(computed, Mapping):  # the run has diverged
            return False
        errors = np.array(computed, float).ravel() - np.array(self.digits(), float)
        return bool(np.all(np.abs(errors) <= self.tolerances()))

    def under(self, setup: Setup, changes: Mapping[str, Any]) -> Result:
        """The result with a case's changes. There, a run that diverges is a disagreement."""
        fields = {name: value for name, value in changes.items() if name in vars(setup)}
        arguments = {name: value for name, value in changes.items() if name not in fields}
        try:
            result = self.result(setup.but(**fields), **arguments)
        except fn.DivergenceError:
            return Result(agrees=False, computed={"diverged": True}, margins={})
        result.pop("numbers", None)  # only the main setting has rows in the tables of numbers
        return result

    def is_slip(self, computed: Any) -> bool:
        """Whether each printed number is right, or within 1%, or right in all of its digits but one."""
        if not self.printed or computed is None:
            return False
        values = np.array(computed, float).ravel()
        return all(map(_is_slight_miss, self.digits(), values, self.tolerances()))

    def evaluate(self, setup: Setup, may_diverge: bool = False) -> ClaimRecord:
        """Judge the claim at this setting alone. One that needs the full size has no verdict in a quick run.

        With `may_diverge`, as at a reader's own values, a run that diverges is a disagreement and not an error.
        """
        digits = self.digits()
        record = ClaimRecord(
            id=self.id,
            where=self.where,
            statement=self.statement,
            quantities=self.names(),
            printed=[format(number, "f") for number in digits],
            reported=_plain(np.array(digits, float).squeeze()) if digits else self.statement,
            computed=None,
            tolerance=_plain(self.tolerances().squeeze()) if digits else None,
            agrees=None,
            verdict=None,
            slip=False,
            reasons=[NOTHING_TO_MEASURE] if self.missing else [],
            ours=self.ours,
            repeats=self.repeats,
            rests_on=[departure.id for departure in self.rests_on],
            regardless=self.regardless,
            meanings=self.meanings,
            criterion=self.test(),
            note=self.note,
            figure=self.figure,
            source=self.source(),
            margins={},
        )
        if self.full_size and setup.quick:
            return record
        try:
            result = self.result(setup)
        except fn.DivergenceError:
            if not may_diverge:
                raise
            computed = None if self.printed else {"diverged": True}
            result = Result(agrees=None if self.missing else False, computed=computed, margins={})
        record["agrees"] = result["agrees"]
        record["computed"] = result["computed"]
        record["margins"] = result["margins"]
        if "numbers" in result:
            record["numbers"] = result["numbers"]
        record["verdict"] = self.verdict(result["agrees"])
        record["slip"] = record["verdict"] == "contradicted" and self.is_slip(result["computed"])
        return record


def _last_place(number: Decimal) -> int:
    """The power of ten of its last digit."""
    return int(number.as_tuple().exponent)


def _is_slight_miss(printed: Decimal, value: float, tolerance: float) -> bool:
    if abs(value - float(printed)) <= max(tolerance, SLIP_SHARE * abs(float(printed))):
        return True
    decimals = max(0, -_last_place(printed))
    ours = f"{value:.{decimals}f}"
    theirs = f"{printed:.{decimals}f}"
    has_other_digits = len(printed.as_tuple().digits) > 1
    return has_other_digits and len(ours) == len(theirs) and sum(a != b for a, b in zip(ours, theirs)) == 1


def _plain(value: Any) -> Any:
    """For strict JSON: lists, rounded floats, and None for what is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if not isinstance(value, float):
        return value
    if not np.isfinite(value):
        return None
    return float(f"{value:.{_STORED_DIGITS}g}") + 0.0  # adding 0 turns −0 into 0
