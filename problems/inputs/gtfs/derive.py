"""From a feed and a choice of routes to stations, running times and today's lines."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from problems.domain.corridor import Station
from problems.domain.errors import InputError
from problems.inputs.corridor.doubts import link_at_speed
from problems.inputs.corridor.plausible import ABILITIES
from problems.inputs.corridor.stations import MOST_STATIONS
from problems.inputs.gtfs.alignment import DOWN, UP, Aligned, Site, align_patterns
from problems.inputs.gtfs.by_period import PeriodService, outside_periods, period_services
from problems.inputs.gtfs.courses import Course, as_courses, believed, lone_stations
from problems.inputs.gtfs.exported import exported_alignment
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.naming import distinct_names
from problems.inputs.gtfs.patterns import Pattern, doubting_rare, without_loops
from problems.inputs.gtfs.routes import Route, choose_routes
from problems.inputs.gtfs.segments import RunningTimes, find_forks, segment_km, segment_seconds
from problems.inputs.gtfs.stop_cost import stop_costs
from problems.inputs.gtfs.stops import Stop
from problems.inputs.gtfs.timetable import read_timetable
from problems.inputs.gtfs.todays_lines import TodaysLine, todays_lines
from problems.inputs.gtfs.under_way import most_under_way
from problems.inputs.gtfs.window import Window
from problems.inputs.tables.names import listed

TOLERANCE = 0.1


@dataclass(frozen=True)
class Derived:
    """`stops` are by station, up and down, the most used first.

    `trips` are those that leave in the window, up and down, and `vehicles` is what the timetable
    takes. `assumptions`, `stop_cost` and `notices` are sentences for the user. A day has `periods`,
    and the times of the trips that leave `outside` them.
    """

    routes: tuple[Route, ...]
    vehicle: str
    window: Window
    trips: tuple[int, int]
    stations: tuple[Station, ...]
    stops: tuple[tuple[Sequence[Stop], Sequence[Stop]], ...]
    lines: tuple[TodaysLine, ...]
    vehicles: int
    assumptions: tuple[str, ...]
    stop_cost: str
    notices: tuple[str, ...]
    periods: tuple[PeriodService, ...] = ()
    outside: tuple[int, ...] = ()


def derive(
    feed: Feed,
    asked: Sequence[str],
    day: date | None,
    start: int,
    end: int,
    layover_min: float,
    periods: Sequence[tuple[int, int]] = (),
) -> Derived:
    """Without a day, take a typical weekday. `start` and `end` are seconds into the day.

    With `periods`, each a start and an end between those two, the window is only they.
    """
    notices: list[str] = []
    routes = choose_routes(feed, asked, notices)
    timetable = read_timetable(feed, routes, day, start, end, notices, periods)
    window, patterns, vehicle = timetable.window, timetable.patterns, timetable.vehicle
    alignment = exported_alignment(feed, routes, patterns)
    exported = alignment is not None
    if alignment is None:
        patterns = doubting_rare(without_loops(patterns, notices), notices)
        alignment = align_patterns(patterns, notices)
    sites, aligned = alignment
    if len(sites) > MOST_STATIONS:
        raise InputError(
            f"These routes make {len(sites):,} stations, and a corridor has at most "
            f"{MOST_STATIONS:,}. Choose fewer routes."
        )
    lone = set() if exported else lone_stations(sites)
    courses = as_courses(sites, [*map(_at_its_headway, aligned)] if exported else aligned, lone)
    rail = all(route.rail for route in routes)
    dwell, about_dwell = stop_costs(len(sites), lone, believed(courses), rail)
    forks = find_forks(sites, courses)
    km = np.append(0, np.cumsum(segment_km(sites, courses, forks))).round(3)
    times = segment_seconds(np.diff(km), dwell, courses, forks, ABILITIES[vehicle])
    stations = _stations(sites, courses, km, dwell, times.seconds, notices)
    rest_s = 60 * layover_min / 2
    services = period_services(timetable, courses, stations, rest_s)
    lines = todays_lines(courses, stations, exported, [each.run_factor for each in services])
    notices += _about_stops(sites, stations, lone, patterns)
    notices += _about_links(stations, forks, times, vehicle)
    notices += _about_directions(lines, stations, lone) + _about_times(lines)
    assumptions = (
        f"The timetable is that of {window}{'' if day else ', a typical weekday'}. A trip counts "
        + (
            "in the period in which it leaves its first stop. The periods together are the window."
            if periods
            else "if it leaves its first stop in that window."
        ),
        f"Up is from {stations[0].name} to {stations[-1].name}. The two directions' stops are "
        "paired by parent station, name or nearness. Lines may turn where today's do.",
        _about_distances(courses),
        "Running times (run_s, run_down_s) are fitted to the window's trips, less the cost of "
        "their stops. Blank times are filled in by distance, and a segment that is run only one "
        "way takes as long the other way.",
    )
    up, down = (
        timetable.hours * sum(each.pattern.rate for each in aligned if each.way == way)
        for way in (UP, DOWN)
    )
    peaks = [each.vehicles for each in services] or [
        most_under_way(timetable.trips, window, rest_s)
    ]
    return Derived(
        tuple(routes),
        vehicle,
        window,
        (round(up), round(down)),
        stations,
        _by_use(sites, courses),
        lines,
        max(peaks),
        assumptions,
        about_dwell,
        tuple(notices),
        services,
        tuple(outside_periods(timetable)),
    )


def _at_its_headway(each: Aligned) -> Aligned:
    """A plan's line has one headway, which a count of trips in the window gives only roughly."""
    pattern = each.pattern
    rate = 3600 / pattern.headway_s if pattern.headway_s else pattern.rate
    shares = (
        s._replace(frequency=3600 / s.headway_s) if s.headway_s else s for s in pattern.shares
    )
    return replace(each, pattern=replace(pattern, rate=rate, shares=tuple(shares)))


def _by_use(
    sites: Sequence[Site], courses: Sequence[Course]
) -> tuple[tuple[Sequence[Stop], Sequence[Stop]], ...]:
    calls: dict[tuple[int, Stop], float] = defaultdict(float)
    for course in courses:
        for stop in course.pattern.stops:
            calls[course.way, stop] += course.pattern.rate

    def in_order(site: Site, way: int) -> list[Stop]:
        return sorted(site.stops[way], key=lambda stop: -calls[way, stop])

    return tuple((in_order(site, UP), in_order(site, DOWN)) for site in sites)


def _stations(
    sites: Sequence[Site],
    courses: Sequence[Course],
    km: np.ndarray,
    dwell: np.ndarray,
    seconds: np.ndarray,
    notices: list[str],
) -> tuple[Station, ...]:
    up, down = (np.append(0, way) for way in seconds)
    turns = {course.line[end] for course in courses for end in (0, -1)}
    stations = []
    names = distinct_names((site.stop.name for site in sites), notices)
    for i, (site, name) in enumerate(zip(sites, names, strict=True)):
        lat, lon = _place(site)
        stations.append(
            Station(
                name=name,
                km=float(km[i]),
                dwell_s=float(dwell[i]),
                start=i in turns and i < len(sites) - 1,
                end=i in turns and i > 0,
                run_s=round(float(up[i]), 1),
                run_down_s=round(float(down[i]), 1),
                lat=round(lat, 6),
                lon=round(lon, 6),
            )
        )
    return tuple(stations)


def _place(site: Site) -> list[float]:
    """Amid its stops. If all are misplaced, the feed's own figures stay, to be doubted again."""
    stops = [stops[0] for stops in site.stops if stops]
    sound = [stop for stop in stops if stop.stated is None] or stops[:1]
    return np.mean([stop.stated or (stop.lat, stop.lon) for stop in sound], axis=0).tolist()


def _about_distances(courses: Sequence[Course]) -> str:
    measured = {course.pattern.measured for course in courses}
    given = "the feed's shape_dist_traveled, in the unit that fits the coordinates"
    straight = "straight lines from stop to stop, so a little short"
    if len(measured) == 2:
        return f"Distances are {given}. Where it has none they are {straight}."
    return f"Distances are {given if True in measured else straight}."


def _about_stops(
    sites: Sequence[Site],
    stations: Sequence[Station],
    lone: Collection[int],
    patterns: Sequence[Pattern],
) -> list[str]:
    notices = []
    if lone:
        notices.append(
            f"Stops with no partner in the other direction are stations of their own, {len(lone)} "
            f"of {len(sites)}: {listed(stations[number].name for number in sorted(lone))}."
        )
    known = {stop.name for p in patterns if p.rate for stop in p.stops}
    known |= {stop.name for site in sites for stops in site.stops for stop in stops}
    if later := dict.fromkeys(s.name for p in patterns for s in p.stops if s.name not in known):
        notices.append(f"Stops served only outside the window are left out: {listed(later)}.")
    return notices


def _about_links(
    stations: Sequence[Station], forks: Iterable[int], times: RunningTimes, vehicle: str
) -> list[str]:
    notices = []
    for fork in forks:
        one, other = stations[fork : fork + 2]
        how = (
            "a guess at the usual pace" if fork in times.guessed else "worked out from other links"
        )
        notices.append(
            f"No line runs from {one.name} to {other.name}, so the route may fork there. The "
            f"link's {other.run_s:.0f} s for {other.km - one.km:.2f} km is {how}. Check that it "
            "can be run."
        )
    raised: dict[int, tuple[float, str]] = {}
    for down, link in np.argwhere(~np.isnan(times.too_short)).tolist():
        one, other = stations[link + down], stations[link + 1 - down]
        km, seconds = abs(other.km - one.km), times.too_short[down, link]
        raised.setdefault(link, (-km / seconds, link_at_speed(one.name, other.name, km, seconds)))
    if raised:
        notices.append(
            f"Less the cost of a stop, the timetable is too fast for a {vehicle} from "
            f"{listed((text for _, text in sorted(raised.values())), 3)}. Such a link is slowed "
            "to a possible speed, with time from its neighbours."
        )
    return notices


def _about_directions(
    lines: Sequence[TodaysLine], stations: Sequence[Station], lone: Collection[int]
) -> list[str]:
    notices = []
    for way, word in ((UP, "up"), (DOWN, "down")):
        served = {stop - 1 for line in lines for stop in line.pattern[way]}
        missed = [s.name for n, s in enumerate(stations) if n not in served and n not in lone]
        if not served:
            notices.append(
                f"No trip goes {word} in the window, so the baseline cannot carry riders who do."
            )
        elif missed:
            notices.append(
                f"No trip {word} in the window stops at {listed(missed, 3)}, so the baseline "
                f"cannot carry riders who go {word} to or from there."
            )
    return notices


def _about_times(lines: Sequence[TodaysLine]) -> list[str]:
    return [
        f"{working.name} takes {working.scheduled_s / 60:.1f} min in the timetable and "
        f"{working.modelled_s / 60:.1f} in the corridor ({working.error:+.0%})."
        for line in lines
        for working in line.workings
        if abs(working.error) > TOLERANCE
    ]
