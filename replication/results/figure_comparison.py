"""How a run's figures differ from the recorded ones. Each function gives words, or nothing if they do not differ."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..records import ArtistRecord, AxisRecord, Drawing, PanelRecord, Summary

_USUAL_ALLOWANCE = 1e-3  # as a share of the axis: about half a pixel
_TRAVEL_ALLOWANCE = 2e-3  # as a share of the travel, which is stored to four digits
# A panel's size depends on the room that its labels take, which differs between versions of matplotlib.
_LAYOUT_ALLOWANCE = 0.2
_SPARE_INCHES = 0.25

# In a chaotic panel these vary more than the distribution does, by about this factor.
_SCATTER_OF_PARTS = 3  # the means over single stretches, and limits that follow single extreme values
_SCATTER_OF_COUNTS = 4  # the number of points and the travel, as shares of themselves
_SPARE_POINTS = 4  # so many may come or go there, however few there are

# A number that does not follow an equals sign, such as the count in "q = 0.01: 52 cores", was measured.
_MEASURED_NUMBER = re.compile(r"(?<![\d.])(?<!= )(?<!= [-−])[-−]?\d+(\.\d+)?")


class _Allowed(NamedTuple):
    """What rounding may do to a panel."""

    same_rounding: bool
    is_chaotic: bool
    distribution: float  # as a share of an axis

    def limits(self, axis: AxisRecord) -> float:
        """In the units of the axis."""
        following_chaos = 0 if self.same_rounding else _SCATTER_OF_PARTS * axis["follows"]
        return max(following_chaos, self.distribution) * _length(axis["limits"])

    def text(self, words: str) -> str:
        """Those of the words that must repeat."""
        return _MEASURED_NUMBER.sub("#", words) if self.is_chaotic else words

    def artists(self, panel: PanelRecord) -> list[ArtistRecord]:
        """Those that must repeat. Shading marks single runs, such as those that diverge, which in chaos is chance."""
        return [artist for artist in panel["artists"] if not (self.is_chaotic and artist["kind"] == "shading")]

    def points(self, number: float) -> float:
        return _SCATTER_OF_COUNTS * self.distribution * number + _SPARE_POINTS if self.is_chaotic else 0


def changes(recorded: Drawing, new: Drawing, same_rounding: bool = False) -> list[str]:
    """The first difference of the figure as a whole, and that of each panel.

    With the same rounding even chaos repeats, so a chaotic panel is then compared like any other.
    """
    found = []
    if change := _first_unequal(recorded, new, ["size", "texts"]):
        found.append(change)
    if len(recorded["panels"]) != len(new["panels"]):
        return [*found, f"it had {len(recorded['panels'])} panels and has {len(new['panels'])}"]

    for before, after in zip(recorded["panels"], new["panels"]):
        is_chaotic = before["allowance"] > 0 and not same_rounding
        allowed = _Allowed(same_rounding, is_chaotic, before["allowance"] if is_chaotic else _USUAL_ALLOWANCE)
        if change := next(_panel_changes(before, after, allowed), ""):
            found.append(f"{_panel_name(before)}: {change}")
    return found


def _panel_name(panel: PanelRecord) -> str:
    title = " ".join(panel["title"].split())
    return f"panel “{title}” ({panel['place']})" if title else f"the panel at {panel['place']}"


def _was(what: str, before: Any, after: Any) -> str:
    return f"{what} was {before!r} and is {after!r}"


def _first_unequal(before: Any, after: Any, fields: Sequence[str]) -> str:
    unequal = [field for field in fields if before[field] != after[field]]
    if not unequal:
        return ""
    name = {"ticks": "set of ticks", "texts": "own text"}.get(unequal[0], unequal[0])
    return _was(f"its {name}", before[unequal[0]], after[unequal[0]])


def _are_close(before: Sequence[float | None], after: Sequence[float | None], allowance: float) -> bool:
    if len(before) != len(after):
        return False
    return all(a == b if a is None or b is None else abs(a - b) <= allowance for a, b in zip(before, after))


def _length(limits: Sequence[float]) -> float:
    return abs(limits[1] - limits[0])


def _panel_changes(before: PanelRecord, after: PanelRecord, allowed: _Allowed) -> Iterator[str]:
    """The most telling come first."""
    if change := _first_unequal(before, after, ["place", "allowance"]):
        yield change
    if _has_data(before) and not _has_data(after):
        yield "it shows no data"
    for name, old, new in (("title", before["title"], after["title"]), ("legend", before["legend"], after["legend"])):
        if allowed.text(old) != allowed.text(new):
            yield _was(f"its {name}", old, new)
    axes = {"x": (before["x"], after["x"]), "y": (before["y"], after["y"])}
    for name, (old_axis, new_axis) in axes.items():
        if change := _first_unequal(old_axis, new_axis, ["label", "scale", "ticks"]):
            yield f"on the {name} axis, {change}"

    old_artists, new_artists = allowed.artists(before), allowed.artists(after)
    old_kinds, new_kinds = ([artist["kind"] for artist in artists] for artists in (old_artists, new_artists))
    if old_kinds != new_kinds:
        yield f"it drew {_inventory(old_kinds)}, and draws {_inventory(new_kinds)}"
        return
    for number, (old_artist, new_artist) in enumerate(zip(old_artists, new_artists)):
        kind = old_artist["kind"]
        name = f"“{old_artist['label']}”" if old_artist["label"] else str(old_kinds[: number + 1].count(kind))
        for change in _artist_changes(old_artist, new_artist, before, allowed):
            yield f"in {kind} {name}, {change}"

    for name, (old_axis, new_axis) in axes.items():
        if not _are_close(old_axis["limits"], new_axis["limits"], allowed.limits(old_axis)):
            yield _was(f"the range of the {name} axis", old_axis["limits"], new_axis["limits"])
        if not math.isclose(old_axis["inches"], new_axis["inches"], rel_tol=_LAYOUT_ALLOWANCE, abs_tol=_SPARE_INCHES):
            yield _was(f"the length of the {name} axis in inches", old_axis["inches"], new_axis["inches"])


def _has_data(panel: PanelRecord) -> bool:
    return any(artist["in_view"] or artist["kind"] == "image" for artist in panel["artists"])


def _inventory(kinds: Sequence[str]) -> str:
    return ", ".join(f"{kind} × {kinds.count(kind)}" for kind in dict.fromkeys(kinds)) or "nothing"


def _artist_changes(before: ArtistRecord, after: ArtistRecord, panel: PanelRecord, allowed: _Allowed) -> Iterator[str]:
    if allowed.text(before["label"]) != allowed.text(after["label"]):
        yield _was("the label", before["label"], after["label"])
    if before["style"] != after["style"]:
        yield _was("the style", before["style"], after["style"])
    if abs(after["points"] - before["points"]) > allowed.points(before["points"]):
        yield _was("the number of points", before["points"], after["points"])
    hidden_before, hidden_after = (each["points"] - each["in_view"] for each in (before, after))
    if abs(hidden_after - hidden_before) > allowed.distribution * before["points"] + allowed.points(0):
        yield _was("the number of points out of view", hidden_before, hidden_after)
    if abs(after.get("blank", 0) - before.get("blank", 0)) > allowed.distribution:
        yield _was("the share without a value", before.get("blank"), after.get("blank"))

    colour_limits = before.get("colour_limits", [0, 0])
    if not _are_close(colour_limits, after.get("colour_limits", [0, 0]), allowed.distribution * _length(colour_limits)):
        yield _was("the range of the colours", colour_limits, after.get("colour_limits"))
    summaries = {
        "x": (before.get("x"), after.get("x"), panel["x"]["limits"]),
        "y": (before.get("y"), after.get("y"), panel["y"]["limits"]),
        "the colours": (before.get("colours"), after.get("colours"), colour_limits),
    }
    for name, (old, new, limits) in summaries.items():
        if not old or not new:  # a number of points is zero, or all colours are blank
            continue
        if allowed.is_chaotic:
            has_course = before["kind"] != "shapes"  # outlines come in pieces, which rounding can join or split
            yield from _chaotic_changes(name, old, new, _length(limits), allowed, has_course)
        else:
            yield from _summary_changes(name, old, new, _length(limits), allowed)


def _summary_changes(name: str, before: Summary, after: Summary, length: float, allowed: _Allowed) -> Iterator[str]:
    fields: dict[str, tuple[Sequence[float | None], Sequence[float | None]]] = {
        "range": (before.get("extremes", []), after.get("extremes", [])),
        "course": (before.get("means", []), after.get("means", [])),
        "sample": (before["samples"], after["samples"]),
        "distribution": (before.get("distribution", []), after.get("distribution", [])),
    }
    for field, (old, new) in fields.items():
        if not _are_close(old, new, allowed.distribution * length):
            yield _was(f"the {field} of {name}", old, new)
    old_travel, new_travel = before.get("travel", 0), after.get("travel", 0)
    if abs(new_travel - old_travel) > _TRAVEL_ALLOWANCE * old_travel + allowed.distribution * length:
        yield _was(f"the travel of {name}", old_travel, new_travel)


def _chaotic_changes(
    name: str, before: Summary, after: Summary, length: float, allowed: _Allowed, has_course: bool
) -> Iterator[str]:
    allowance = allowed.distribution * length
    if "distribution" not in before or "distribution" not in after:  # a few points, of which some may come or go
        old_middle, new_middle = _middle(before), _middle(after)
        if abs(new_middle - old_middle) > _SCATTER_OF_PARTS * allowance:
            yield _was(f"the mean of {name}", old_middle, new_middle)
        return
    if not _are_close(before["distribution"], after["distribution"], allowance):
        yield _was(f"the distribution of {name}", before["distribution"], after["distribution"])
    known = [(old, new) for old, new in zip(before["means"], after["means"]) if old is not None and new is not None]
    if has_course and any(abs(new - old) > _SCATTER_OF_PARTS * allowance for old, new in known):
        yield _was(f"the course of {name}", before["means"], after["means"])
    shorter, longer = sorted([before["travel"], after["travel"]])
    if longer > shorter * math.exp(_SCATTER_OF_COUNTS * allowed.distribution) + length:
        yield _was(f"the travel of {name}", before["travel"], after["travel"])


def _middle(summary: Summary) -> float:
    values = [value for value in summary.get("distribution", summary["samples"]) if value is not None]
    return float(f"{sum(values) / len(values):.5g}")
