"""A day's periods in a timetable: the trips that leave in each, and how long they take."""

from collections.abc import Sequence
from dataclasses import dataclass

from problems.domain.corridor import Station
from problems.domain.day import DAY
from problems.inputs.gtfs.alignment import DOWN, UP
from problems.inputs.gtfs.courses import Course, believed
from problems.inputs.gtfs.timetable import Timetable
from problems.inputs.gtfs.under_way import most_under_way
from problems.inputs.gtfs.window import Window, departures, leaving


@dataclass(frozen=True)
class PeriodService:
    """`trips` are those up and down. `trip_ids` has those that leave at a stated time.

    `vehicles` are the most under way at once, with those of the period before. `busy` are those
    that the period's own trips keep busy on average.
    """

    window: Window
    trips: tuple[int, int]
    vehicles: int
    busy: float
    run_factor: float
    trip_ids: frozenset[str]


def period_services(
    timetable: Timetable, courses: Sequence[Course], stations: Sequence[Station], rest_s: float
) -> tuple[PeriodService, ...]:
    services = []
    for number, part in enumerate(timetable.window.parts):
        up, down = (
            sum(c.pattern.shares[number].trips for c in courses if c.way == way)
            for way in (UP, DOWN)
        )
        services.append(
            PeriodService(
                part,
                (up, down),
                most_under_way(timetable.trips, part, rest_s),
                sum(c.pattern.shares[number].frequency * (c.scheduled_s + rest_s) for c in courses)
                / 3600,
                _run_factor(number, believed(courses), stations),
                frozenset(t.id for t in timetable.trips if t.spans is None and leaving(t, part)),
            )
        )
    return tuple(services)


def outside_periods(timetable: Timetable) -> list[int]:
    """When the day's other trips leave. The day before's trips past 24:00 stand for its own."""
    parts = timetable.window.parts
    return sorted(
        time
        for trip in timetable.trips
        if parts and not trip.shift
        for times in departures(trip)
        for time in times.tolist()
        if not any((time - part.start) % DAY < part.end - part.start for part in parts)
    )


def _run_factor(number: int, courses: Sequence[Course], stations: Sequence[Station]) -> float:
    """The time in motion of the period's trips, over that which the stations' run_s gives them."""
    timed = [c for c in courses if c.pattern.shares[number].later_s is not None]
    scheduled = modelled = 0.0
    for course in [c for c in timed if not c.detours] or timed:
        share = course.pattern.shares[number]
        assert share.later_s is not None
        running, standing = course.seconds_in(stations)
        seconds = course.scheduled_s + share.later_s[-1] - share.later_s[0]
        # On a short line at night, the day's cost of its stops may be nearly all of its time.
        scheduled += share.trips * max(seconds - standing, running / 4)
        modelled += share.trips * running
    return round(float(scheduled / modelled), 3) if modelled else 1.0
