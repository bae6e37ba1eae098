"""Patterns as rows of stations, where a stop with no partner serves both directions."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from problems.domain.corridor import Station
from problems.inputs.gtfs.alignment import DOWN, UP, Aligned, Site
from problems.inputs.gtfs.patterns import Pattern

# A bus may set down at one stop of a terminus and pick up at another, round the block.
_SAME_END_KM = 1.0
_LONGEST_DWELL_S = 180
# A direction is an express if it leaves this share of the stations further than a walk from its
# stops, and they outnumber its own stops with no partner by this factor.
_WALK_KM, _SKIPPED_SHARE, _SKIPPED_TIMES = 0.8, 0.1, 3


@dataclass(frozen=True, eq=False)
class Course:
    """A pattern with its stations, from 0 in order of travel, and those of its line, rising.

    `boarding_s` is its standing at the first stop, where that is a stop's dwell and no layover.
    """

    pattern: Pattern
    way: int
    stations: tuple[int, ...]
    line: tuple[int, ...]
    detours: frozenset[int]
    boarding_s: float

    @property
    def scheduled_s(self) -> float:
        """From the first stop to arrival at the last. Times rounded to minutes can give 0."""
        seconds = self.pattern.arrival[-1] - self.pattern.departure[0] + self.boarding_s
        return max(1.0, float(seconds))

    def line_stops(self, origin: int, destination: int) -> list[int]:
        """The stops whose dwell a ride includes: from its origin, and short of its destination."""
        low, high = sorted((origin, destination))
        return [stop for stop in self.line if low <= stop <= high and stop != destination]

    def seconds_in(self, stations: Sequence[Station]) -> tuple[float, float]:
        """In motion and at stops, from end to end, as these stations' times give them."""
        first, last, up = self.stations[0], self.stations[-1], self.way == UP
        passed = stations[min(first, last) + 1 : max(first, last) + 1]
        running = sum((station.run_s if up else station.run_down_s) or 0 for station in passed)
        return running, sum(stations[stop].dwell_s for stop in self.line_stops(first, last))


def lone_stations(sites: Sequence[Site]) -> set[int]:
    """Those whose stop has no partner, as on a one-way street: its riders come back to another.

    The stations that an express in the other direction skips are not among them.
    """
    lacking = [[n for n, site in enumerate(sites) if not site.stops[way]] for way in (UP, DOWN)]
    lone: set[int] = set()
    for way, other in ((UP, DOWN), (DOWN, UP)):
        if served := [site.km for site in sites if site.stops[way]]:
            passed = {n for n in lacking[way] if served[0] < sites[n].km < served[-1]}
            far = sum(min(abs(km - sites[n].km) for km in served) > _WALK_KM for n in passed)
            express = far >= max(_SKIPPED_SHARE * len(sites), _SKIPPED_TIMES * len(lacking[other]))
            lone |= {*lacking[way]} - (passed if express else set())
    return lone


def as_courses(
    sites: Sequence[Site], aligned: Sequence[Aligned], lone: Collection[int]
) -> list[Course]:
    """Two opposite patterns take each other's stations if they differ only in `lone` ones."""
    numbers = {site: number for number, site in enumerate(sites)}
    stations = [tuple(numbers[site] for site in each.sites) for each in aligned]
    up, down = (
        {tuple(sorted(s)) for s, each in zip(stations, aligned, strict=True) if each.way == way}
        for way in (UP, DOWN)
    )
    lines = {stops: stops for stops in up & down}
    for _, one, other in sorted(
        (len(set(one) ^ set(other)), one, other)
        for one, other in product(up - down, down - up)
        if _twins(one, other, sites, lone)
    ):
        if one not in lines and other not in lines:
            lines[one] = lines[other] = tuple(sorted({*one, *other}))
    standing = [each.pattern.departure - each.pattern.arrival for each in aligned]
    longest = min(_LONGEST_DWELL_S, max(seconds[1:].max() for seconds in standing)) + 1
    courses = []
    for each, own, seconds in zip(aligned, stations, standing, strict=True):
        stops, boarding = tuple(sorted(own)), float(seconds[0]) if seconds[0] <= longest else 0.0
        line = lines.get(stops) or _with_lone(stops, each.way, sites, lone)
        courses.append(Course(each.pattern, each.way, own, line, each.detours, boarding))
    return courses


def believed(courses: Sequence[Course]) -> Sequence[Course]:
    """Those whose times can be fitted to. If every one is doubted, there is nothing better."""
    return [course for course in courses if not course.pattern.doubted] or courses


def _with_lone(
    stops: tuple[int, ...], way: int, sites: Sequence[Site], lone: Collection[int]
) -> tuple[int, ...]:
    """A pattern with no opposite serves the other direction's `lone` stations within a walk.

    Or else a short turn would pass for a limited, and pay only half for its own lone stops.
    """
    line = {*stops}
    for before, after in pairwise(stops):
        between = range(before + 1, after)
        if all(station in lone and not sites[station].stops[way] for station in between):
            line |= {
                station
                for station in between
                if min(abs(sites[station].km - sites[n].km) for n in (before, after)) <= _WALK_KM
            }
    return tuple(sorted(line))


def _twins(
    one: tuple[int, ...], other: tuple[int, ...], sites: Sequence[Site], lone: Collection[int]
) -> bool:
    return all(station in lone for station in set(one) ^ set(other)) and all(
        abs(sites[one[end]].km - sites[other[end]].km) <= _SAME_END_KM for end in (0, -1)
    )
