"""Lines, plans and their notation, such as `1-23x58 1,8,11,15,23/1,23@5min`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any, Literal

from problems.domain.errors import InputError
from problems.domain.settings import checked_number

_LINE = re.compile(
    r"(?P<stops>[^x@]+)(x(?P<vehicles>\d{1,12}))?"
    r"(@(?P<number>(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)(?P<minutes>min)?)?",
    re.ASCII,
)
_BY_PERIOD = re.compile(r"[x×@][\d.]+(min)?,\d")
_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", re.ASCII)

Stops = tuple[int, ...]  # Station numbers from 1, rising in either direction.
Pattern = tuple[Stops, Stops]  # A line's stops up and down. A one-way line has one list empty.


@dataclass(frozen=True)
class Line:
    """A pattern of stops, with vehicles, departures an hour, or both.

    `stops` is the list up, or the list down if there is no other. `back` is the list down where it
    differs. `headway_min` is the frequency again, where it is written in minutes.
    """

    stops: Stops
    vehicles: int | None = None
    frequency: float | None = None
    name: str | None = None
    back: Stops | None = None
    one_way: Literal["up", "down"] | None = None
    headway_min: float | None = field(default=None, compare=False)

    @classmethod
    def of(
        cls,
        pattern: Pattern,
        vehicles: int | None = None,
        frequency: float | None = None,
        name: str | None = None,
        *,
        headway_min: float | None = None,
    ) -> "Line":
        """A headway gives the frequency."""
        up, down = pattern
        if headway_min is not None:
            frequency = 60 / headway_min
        back = down if up and down and up != down else None
        one_way: Any = None if up and down else "up" if up else "down"
        return cls(up or down, vehicles, frequency, name, back, one_way, headway_min)

    @property
    def stops_up(self) -> Stops:
        return () if self.one_way == "down" else self.stops

    @property
    def stops_down(self) -> Stops:
        return () if self.one_way == "up" else self.back or self.stops

    @property
    def pattern(self) -> Pattern:
        return self.stops_up, self.stops_down

    def __str__(self) -> str:
        text = format_pattern(self.pattern)
        if self.vehicles is not None:
            text += f"x{self.vehicles}"
        if self.headway_min is not None:
            text += f"@{in_full(self.headway_min)}min"
        elif self.frequency is not None:
            text += f"@{in_full(self.frequency)}"
        return text


Plan = tuple[Line, ...]


def in_full(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


def make_plan(lines: Iterable[Line]) -> Plan:
    """The lines in canonical order, once each is known to be distinct and to have a service."""
    plan = tuple(sorted(lines, key=lambda line: line.pattern))
    for line in plan:
        stops = format_pattern(line.pattern)
        if line.one_way and (line.vehicles is not None or line.frequency is None):
            raise InputError(
                f"Line {stops} runs one way, so it has no vehicles of its own. Give only its "
                f"frequency, as in {stops}@2."
            )
        if line.vehicles is None and line.frequency is None:
            raise InputError(
                f"Line {stops} needs vehicles or a frequency, as in {stops}x10 or {stops}@6."
            )
        if line.vehicles is not None:
            checked_number(f"The vehicles of line {stops}", line.vehicles, whole=True)
        if line.frequency is not None:
            checked_number(f"The frequency of line {stops}", line.frequency)
    for one, other in pairwise(plan):
        if one.pattern == other.pattern:
            raise InputError(
                f"Line {format_pattern(one.pattern)} is given twice. Write it once, with the sum."
            )
    return plan


def parse_plan(text: str, station_count: int) -> Plan:
    """Read lines separated by spaces."""
    lines = [parse_line(word, station_count) for word in text.split()]
    if not lines:
        raise InputError(f"The plan is empty. Give at least one line, as in 1-{station_count}x10.")
    return make_plan(lines)


def parse_line(word: str, station_count: int) -> Line:
    match = _LINE.fullmatch(word.lower().replace("×", "x"))
    if match is None and _BY_PERIOD.search(word.lower()):
        raise InputError(
            f"The line {word!r} lists a service for each period, and this corridor has no periods. "
            "Give it one service. A decimal takes a point, as in @7.5min."
        )
    if match is None or word.isalpha():  # Such as the end of `@5 min`.
        every = f"1-{station_count}"
        raise InputError(
            f"Cannot read the line {word!r}. Write its stops, then x and a whole number of "
            f"vehicles or @ and departures an hour, as in {every}x10. A headway is {every}@5min, "
            "with no space."
        )
    pattern = parse_pattern(match["stops"], station_count)
    vehicles = None if match["vehicles"] is None else int(match["vehicles"])
    number = None if match["number"] is None else float(match["number"])
    if match["minutes"]:
        minutes = checked_number(f"The headway of line {format_pattern(pattern)}", number)
        return Line.of(pattern, vehicles, headway_min=minutes)
    return Line.of(pattern, vehicles, number)


@lru_cache(maxsize=4096)
def parse_pattern(text: str, station_count: int) -> Pattern:
    """Read one list of stops for both directions, or `up/down` with at most one of them empty."""
    lists = text.split("/")
    if len(lists) == 1:
        return parse_stops(text, station_count), parse_stops(text, station_count)
    if len(lists) > 2 or not "".join(lists).strip():
        raise InputError(
            f"Cannot read the stops {text!r}. Write the stops up, one /, and the stops down, as "
            f"in 1-{station_count}/1,{station_count}."
        )
    up, down = (parse_stops(part, station_count) if part.strip() else () for part in lists)
    if up and down and (up[0], up[-1]) != (down[0], down[-1]):
        raise InputError(
            f"The two directions of {text!r} must have the same ends, and they are {up[0]} to "
            f"{up[-1]} and {down[0]} to {down[-1]}."
        )
    return up, down


@lru_cache(maxsize=4096)
def parse_stops(text: str, station_count: int) -> Stops:
    """Read a list such as `1,4-6,9`."""
    stops: list[int] = []
    for part in text.split(","):
        if (ends := _range_ends(part)) is None:
            raise InputError(
                f"Cannot read the stops {text!r}. Write station numbers and ranges, as in 1,3-5."
            )
        first, last = ends
        for number in ends:
            if not 1 <= number <= station_count:
                raise InputError(
                    f"There is no station {number} (in {text!r}). "
                    f"The stations are numbered 1 to {station_count}."
                )
        if last < first or (stops and first <= stops[-1]):
            raise InputError(f"The stops {text!r} must rise, with each station named once.")
        stops.extend(range(first, last + 1))
    if len(stops) < 2:
        raise InputError(f"A line needs two or more stops, and {text!r} has one.")
    return tuple(stops)


@lru_cache(maxsize=4096)
def _range_ends(text: str) -> tuple[int, int] | None:
    match = _RANGE.fullmatch(text)
    return (int(match[1]), int(match[2] or match[1])) if match else None


@lru_cache(maxsize=4096)
def format_stops(stops: Stops) -> str:
    """Write stops, with three or more in a row as a range."""
    parts, start = [], 0
    for end, stop in enumerate(stops, 1):
        if end == len(stops) or stops[end] != stop + 1:
            if end - start == 1:
                parts.append(str(stop))
            else:
                parts.append(f"{stops[start]}{',' if end - start == 2 else '-'}{stop}")
            start = end
    return ",".join(parts)


def format_pattern(pattern: Pattern) -> str:
    """Equal lists are written as one."""
    up, down = pattern
    return format_stops(up) if up == down else f"{format_stops(up)}/{format_stops(down)}"


def format_plan(plan: Plan) -> str:
    return " ".join(map(str, plan))


def line_label(index: int) -> str:
    """What every report, page and export calls a plan's line, by its place from 0."""
    return f"L{index + 1}"


def kind_of_stops(stops: Sequence[int], station_count: int) -> str:
    """An express stops at half of the stations that it passes, or fewer; a limited line at more."""
    passed = stops[-1] - stops[0] + 1
    if len(stops) == passed:
        return "all-stop" if passed == station_count else "short-turn"
    kind = "express" if 2 * len(stops) <= passed else "limited"
    return kind if passed == station_count else f"short {kind}"


def kind_of_line(pattern: Pattern, station_count: int) -> str:
    """One kind, or that of each direction where they differ."""
    up, down = (stops and kind_of_stops(stops, station_count) for stops in pattern)
    if up and down:
        return up if up == down else f"{up} up, {down} down"
    return f"{up}, up only" if up else f"{down}, down only"
