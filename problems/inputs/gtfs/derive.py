"""From a feed and a choice of routes to stations, running times and today's lines."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from problems.domain.corridor import Station
from problems.domain.errors import InputError
from problems.inputs.corridor.stations import MOST_STATIONS
from problems.inputs.gtfs.alignment import UP, Site, align_patterns
from problems.inputs.gtfs.courses import Course, as_courses
from problems.inputs.gtfs.days import choose_day, read_calendar
from problems.inputs.gtfs.exported import exported_alignment
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.patterns import Pattern, find_patterns, without_loops
from problems.inputs.gtfs.routes import Route, choose_routes
from problems.inputs.gtfs.segments import segment_km, segment_seconds
from problems.inputs.gtfs.stop_cost import stop_costs
from problems.inputs.gtfs.stops import Stop, points, read_stops
from problems.inputs.gtfs.strays import about_strays
from problems.inputs.gtfs.trips import read_trips, with_times
from problems.inputs.gtfs.window import Window, hourly_rates
from problems.inputs.tables.names import fold, listed, tidy

TOLERANCE = 0.1


@dataclass(frozen=True)
class Working:
    """A pattern as the timetable has it, and its running time as the corridor gives it back."""

    name: str
    up: bool
    frequency: float
    scheduled_s: float
    modelled_s: float

    @property
    def error(self) -> float:
        return self.modelled_s / self.scheduled_s - 1


@dataclass(frozen=True)
class TodaysLine:
    """`stops` are numbered from 1."""

    name: str
    stops: tuple[int, ...]
    workings: tuple[Working, ...]

    def departures(self, up: bool) -> float:
        return sum(working.frequency for working in self.workings if working.up == up)

    @property
    def frequency(self) -> float:
        return (self.departures(True) + self.departures(False)) / 2


@dataclass(frozen=True)
class Derived:
    """`stops` are by station, up and down. The last three fields are sentences for the user."""

    routes: tuple[Route, ...]
    window: Window
    stations: tuple[Station, ...]
    stops: tuple[tuple[Sequence[Stop], Sequence[Stop]], ...]
    lines: tuple[TodaysLine, ...]
    assumptions: tuple[str, ...]
    stop_cost: str
    notices: tuple[str, ...]


def derive(feed: Feed, asked: Sequence[str], day: date | None, start: int, end: int) -> Derived:
    """Without a day, take a typical weekday. `start` and `end` are seconds into the day."""
    notices: list[str] = []
    routes = choose_routes(feed, asked, notices)
    window, patterns = _read_patterns(feed, routes, day, start, end, notices)
    if (alignment := exported_alignment(routes, patterns)) is None:
        patterns = without_loops(patterns, notices)
        alignment = align_patterns(patterns, notices)
    sites, aligned = alignment
    if len(sites) > MOST_STATIONS:
        raise InputError(
            f"These routes make {len(sites):,} stations, and a corridor has at most "
            f"{MOST_STATIONS:,}. Choose fewer routes."
        )
    courses = as_courses(sites, aligned)
    dwell, about_dwell = stop_costs(sites, courses, all(route.rail for route in routes))
    stations = _stations(sites, courses, dwell, notices)
    lines = _lines(courses, stations)
    notices += _about_stops(sites, stations, patterns) + _about_lines(lines)
    assumptions = (
        f"The timetable is that of {window}{'' if day else ', a typical weekday'}. A trip counts "
        "if it leaves its first stop in that window.",
        f"Up is from {stations[0].name} to {stations[-1].name}. The two directions' stops are "
        "paired by parent station, name or nearness. Lines may start and end where today's do.",
        _about_distances(courses),
        "Running times (run_s, run_down_s) are fitted to the window's trips, less the cost of "
        "their stops. Blank times are filled in by distance, and a segment that is run only one "
        "way takes as long the other way.",
    )
    stops = tuple(site.stops for site in sites)
    return Derived(
        tuple(routes), window, stations, stops, lines, assumptions, about_dwell, tuple(notices)
    )


def _read_patterns(
    feed: Feed, routes: list[Route], day: date | None, start: int, end: int, notices: list[str]
) -> tuple[Window, list[Pattern]]:
    names = {route.id: route.name for route in routes}
    what = f"route {listed(names)}"
    every_trip = read_trips(feed, names)
    if not every_trip:
        raise InputError(f"{feed.path}: trips.txt has no trips of {what}. Choose another route.")
    trips_by_service = Counter(trip.service for trip in every_trip.values())
    calendar = read_calendar(feed, {*trips_by_service})
    if undated := sorted(trips_by_service.keys() - calendar.named):
        notices.append(f"Services that no calendar names never run: {listed(undated, 3)}.")
    notices += about_strays(feed, every_trip)
    window = Window(choose_day(calendar, day, what, trips_by_service), start, end)
    days = window.service_days(calendar)
    running = frozenset().union(*days.values())
    trips = with_times(feed, {k: t for k, t in every_trip.items() if t.service in running}, notices)
    rates = hourly_rates(trips, window, calendar, what, notices)
    kept = [i for i, trip in enumerate(trips) if rates[i] or trip.service in days[0]]
    trips, rates = [trips[i] for i in kept], [rates[i] for i in kept]
    stops = read_stops(feed, {call.stop for trip in trips for call in trip.calls})
    patterns = find_patterns(trips, rates, stops, names, notices)
    if idle := sorted(set(names.values()) - {p.route for p in patterns if p.rate}):
        notices.append(f"No trip of route {listed(idle)} leaves in the window.")
    return window, patterns


def _stations(
    sites: Sequence[Site], courses: Sequence[Course], dwell: np.ndarray, notices: list[str]
) -> tuple[Station, ...]:
    lengths = segment_km(sites, courses)
    km = np.append(0, np.cumsum(lengths))
    up, down = (np.append(0, s) for s in segment_seconds(lengths, dwell, courses))
    starts, ends = ({course.line[end] for course in courses} for end in (0, -1))
    stations = []
    for i, (site, name) in enumerate(zip(sites, _names(sites, notices), strict=True)):
        lat, lon = points(stops[0] for stops in site.stops if stops).mean(axis=0).tolist()
        stations.append(
            Station(
                name=name,
                km=round(float(km[i]), 3),
                dwell_s=float(dwell[i]),
                start=i in starts,
                end=i in ends,
                run_s=round(float(up[i]), 1),
                run_down_s=round(float(down[i]), 1),
                lat=round(lat, 6),
                lon=round(lon, 6),
            )
        )
    return tuple(stations)


def _names(sites: Sequence[Site], notices: list[str]) -> list[str]:
    """Names that a table can hold, and that stay distinct when they are matched loosely."""
    own = [
        tidy("".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in site.stop.name))
        or f"Station {number}"
        for number, site in enumerate(sites, start=1)
    ]
    reserved, names = set(map(fold, own)), []
    taken: set[str] = set()
    for first in own:
        name, copy = first, 1
        while fold(name) in (taken if copy == 1 else taken | reserved):
            copy += 1
            name = f"{first} ({copy})"
        taken.add(fold(name))
        names.append(name)
    if changed := [name for name, first in zip(names, own, strict=True) if name != first]:
        notices.append(f"Stations that share a name are numbered: {listed(changed, 3)}.")
    return names


def _lines(courses: Sequence[Course], stations: Sequence[Station]) -> tuple[TodaysLine, ...]:
    by_line = defaultdict(list)
    for course in courses:
        by_line[course.line].append(course)
    return tuple(
        TodaysLine(
            " / ".join(sorted({course.pattern.route for course in group})),
            tuple(stop + 1 for stop in line),
            tuple(_working(s, stations) for s in sorted(group, key=lambda s: s.way)),
        )
        for line, group in sorted(by_line.items())
    )


def _working(course: Course, stations: Sequence[Station]) -> Working:
    first, last, up = course.stations[0], course.stations[-1], course.way == UP
    passed = stations[min(first, last) + 1 : max(first, last) + 1]
    seconds = sum((station.run_s if up else station.run_down_s) or 0 for station in passed)
    seconds += sum(stations[stop].dwell_s for stop in course.line_stops(first, last))
    return Working(str(course.pattern), up, course.pattern.rate, course.scheduled_s, seconds)


def _about_distances(courses: Sequence[Course]) -> str:
    measured = {course.pattern.measured for course in courses}
    given = "the feed's shape_dist_traveled, in the unit that fits the coordinates"
    straight = "straight lines from stop to stop, so a little short"
    if len(measured) == 2:
        return f"Distances are {given}. Where it has none they are {straight}."
    return f"Distances are {given if True in measured else straight}."


def _about_stops(
    sites: Sequence[Site], stations: Sequence[Station], patterns: Sequence[Pattern]
) -> list[str]:
    notices = []
    lone = [s.name for s, site in zip(stations, sites, strict=True) if not all(site.stops)]
    if lone:
        notices.append(
            f"Stops with no partner in the other direction are stations of their own, {len(lone)} "
            f"of {len(sites)}: {listed(lone)}."
        )
    known = {stop.name for p in patterns if p.rate for stop in p.stops}
    known |= {stop.name for site in sites for stops in site.stops for stop in stops}
    if later := dict.fromkeys(s.name for p in patterns for s in p.stops if s.name not in known):
        notices.append(f"Stops served only outside the window are left out: {listed(later)}.")
    return notices


def _about_lines(lines: Sequence[TodaysLine]) -> list[str]:
    notices = []
    moved = sum(abs(line.departures(True) - line.departures(False)) for line in lines) / 2
    if moved > 0.005:
        up, down = (sum(line.departures(way) for line in lines) for way in (True, False))
        one_way = sum(not (line.departures(True) and line.departures(False)) for line in lines)
        halved = f" One-way patterns become lines at half their frequency: {one_way}."
        notices.append(
            f"The timetable has {up:.3g} departures an hour up and {down:.3g} down. The baseline's "
            f"lines are the same both ways, so it has {(up + down) / 2:.3g} each way, and "
            f"{moved / (up + down):.0%} of its departures run the other way in the timetable."
            + (halved if one_way else "")
        )
    return notices + [
        f"{working.name} takes {working.scheduled_s / 60:.1f} min in the timetable and "
        f"{working.modelled_s / 60:.1f} in the corridor ({working.error:+.0%})."
        for line in lines
        for working in line.workings
        if abs(working.error) > TOLERANCE
    ]
