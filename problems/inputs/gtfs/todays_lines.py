"""Today's lines. Opposite patterns that match are one line, and any other runs one way."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from problems.domain.corridor import Station
from problems.domain.plan import Pattern as BothLists
from problems.domain.plan import Stops
from problems.inputs.gtfs.alignment import DOWN, UP
from problems.inputs.gtfs.courses import Course

_SAME_HEADWAY = 0.01  # As a share of it: times are rounded.


@dataclass(frozen=True)
class Working:
    """A pattern as the timetable has it, and its running time as the corridor gives it back."""

    name: str
    up: bool
    frequency: float
    scheduled_s: float
    modelled_s: float
    by_period: tuple[float, ...] = ()

    @property
    def error(self) -> float:
        return self.modelled_s / self.scheduled_s - 1


@dataclass(frozen=True)
class TodaysLine:
    """`pattern` is its stops up and down, numbered from 1. A one-way line has one list empty."""

    name: str
    pattern: BothLists
    workings: tuple[Working, ...]

    @property
    def stops(self) -> Stops:
        return self.pattern[UP] or self.pattern[DOWN]

    def departures(self, up: bool) -> float:
        return sum(working.frequency for working in self.workings if working.up == up)

    @property
    def frequency(self) -> float:
        """In each direction that it runs."""
        return (self.departures(True) + self.departures(False)) / sum(map(bool, self.pattern))

    @property
    def by_period(self) -> list[float]:
        """Its `frequency` in each period of a day."""
        each = zip(*(working.by_period for working in self.workings), strict=True)
        return [sum(frequencies) / sum(map(bool, self.pattern)) for frequencies in each]


def todays_lines(
    courses: Sequence[Course],
    stations: Sequence[Station],
    exported: bool,
    factors: Sequence[float] = (),
) -> tuple[TodaysLine, ...]:
    """In a feed that moo `exported`, each route is a line, so no two routes are joined.

    `factors` are the run_factor of each period of a day.
    """
    steps: list[Callable[[Course], Hashable]] = [
        lambda course: course.pattern.route,
        lambda course: (course.pattern.route, course.line),
    ]
    if not exported:
        steps.append(lambda course: course.line)
    lines: dict[BothLists, list[Course]] = defaultdict(list)
    single = list(courses)
    for key in steps:
        groups, single = _grouped(single, key), []
        for group in groups:
            if pattern := _two_way(group):
                lines[pattern] += group
            else:
                single += group
    for course in single:
        stops = _numbered(course)
        lines[(stops, ()) if course.way == UP else ((), stops)].append(course)
    return tuple(
        TodaysLine(
            " / ".join(sorted({course.pattern.route for course in group})),
            pattern,
            tuple(
                _working(each, stations, factors)
                for each in sorted(group, key=lambda each: each.way)
            ),
        )
        for pattern, group in sorted(lines.items(), key=lambda line: _place_in_file(line[0]))
    )


def _place_in_file(pattern: BothLists) -> tuple[bool, bool, BothLists]:
    """Two-way lines, then those up, then those down."""
    return not pattern[UP], not pattern[DOWN], pattern


def _grouped(courses: Iterable[Course], key: Callable[[Course], Hashable]) -> list[list[Course]]:
    groups = defaultdict(list)
    for course in courses:
        groups[key(course)].append(course)
    return [*groups.values()]


def _numbered(course: Course) -> Stops:
    return tuple(stop + 1 for stop in course.line)


def _two_way(group: Sequence[Course]) -> BothLists | None:
    """The line that these make, if they have one list of stops each way, and it can be run."""
    ways = [[course for course in group if course.way == way] for way in (UP, DOWN)]
    if any(len({course.line for course in way}) != 1 for way in ways):
        return None
    up, down = (_numbered(way[0]) for way in ways)
    return (up, down) if (up[0], up[-1]) == (down[0], down[-1]) and _as_often(*ways) else None


def _as_often(up: Sequence[Course], down: Sequence[Course]) -> bool:
    """At one even headway, the window's edges may still give one direction a trip more."""
    if up[0].pattern.shares:  # In a day, no trip may move to another period or direction.
        pairs = zip(_by_period(up), _by_period(down), strict=True)
        return all(math.isclose(*pair, rel_tol=_SAME_HEADWAY) for pair in pairs)
    if math.isclose(*(sum(course.pattern.rate for course in way) for way in (up, down))):
        return True
    one, other = (way[0].pattern.headway_s if len(way) == 1 else None for way in (up, down))
    return bool(one and other and math.isclose(one, other, rel_tol=_SAME_HEADWAY))


def _by_period(courses: Sequence[Course]) -> list[float]:
    each = zip(*(course.pattern.shares for course in courses), strict=True)
    return [sum(share.frequency for share in shares) for shares in each]


def _working(course: Course, stations: Sequence[Station], factors: Sequence[float]) -> Working:
    pattern, (running, standing) = course.pattern, course.seconds_in(stations)
    factor = fmean(factors, [share.trips for share in pattern.shares]) if factors else 1
    seconds = running * factor + standing
    by_period = tuple(share.frequency for share in pattern.shares)
    return Working(
        str(pattern), course.way == UP, pattern.rate, course.scheduled_s, seconds, by_period
    )
