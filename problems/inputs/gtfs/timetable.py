"""From a feed's rows to the patterns that the chosen routes run on one day."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from problems.domain.errors import InputError
from problems.inputs.corridor.plausible import ABILITIES
from problems.inputs.gtfs.days import Calendar, not_running, read_calendar, typical_weekday
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.headways import with_headways
from problems.inputs.gtfs.misplaced import put_back
from problems.inputs.gtfs.patterns import Pattern, find_patterns
from problems.inputs.gtfs.routes import Route
from problems.inputs.gtfs.stops import Stop, read_stops
from problems.inputs.gtfs.strays import about_strays
from problems.inputs.gtfs.through import joined
from problems.inputs.gtfs.trips import Trip, read_trips, with_calls
from problems.inputs.gtfs.window import Window, hourly_rates, no_departures
from problems.inputs.tables.names import listed


@dataclass(frozen=True)
class Timetable:
    """`vehicle` is the kind that makes most of the window's departures.

    `hours` is the part of the window that the rates are over. `trips` are all that could be under
    way in it, with those that left before.
    """

    window: Window
    hours: float
    trips: list[Trip]
    patterns: list[Pattern]
    vehicle: str


def read_timetable(
    feed: Feed,
    routes: list[Route],
    day: date | None,
    start: int,
    end: int,
    notices: list[str],
    periods: Sequence[tuple[int, int]] = (),
) -> Timetable:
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
    day = day or typical_weekday(calendar, what, trips_by_service)
    window = Window(day, start, end, tuple(Window(day, *period) for period in periods))
    around = _trips_around(feed, every_trip, window, calendar, notices)
    rates, hours = hourly_rates(around, window, notices)
    if not any(rates):
        if not calendar.services(window.day.toordinal()):
            raise not_running(calendar, window.day, what)
        raise no_departures([trip for trip in around if not trip.shift], window, what, notices)
    kept = [(t, rate) for t, rate in zip(around, rates, strict=True) if rate or not t.shift]
    trips, running = [trip for trip, _ in kept], [(trip, rate) for trip, rate in kept if rate]
    vehicle = _vehicle(routes, running)
    stops = read_stops(feed, {stop for trip in trips for stop in trip.stops})
    stops = put_back(stops, trips, ABILITIES[vehicle], notices)
    patterns = find_patterns(kept, stops, names, window, ABILITIES[vehicle], notices)
    busy = {names[route] for trip, _ in running for route in (trip.route, *trip.runs_on_as)}
    if idle := sorted(set(names.values()) - busy):
        notices.append(f"No trip of route {listed(idle)} leaves in the window.")
    if through := sum(bool(trip.runs_on_as) for trip, _ in running):
        notices.append(
            "Trips that run on as another, by block_id or transfers.txt, are joined to it, and "
            f"their riders stay aboard: {through:,}."
        )
    notices += _about_part_calls(running, window, stops, names)
    return Timetable(window, hours, around, patterns, vehicle)


def _trips_around(
    feed: Feed, trips: Mapping[str, Trip], window: Window, calendar: Calendar, notices: list[str]
) -> list[Trip]:
    """Each trip, once for each day on which it runs and could reach the window."""
    days = window.service_days(calendar)
    running = frozenset().union(*days.values())
    timed = with_calls(feed, {k: t for k, t in trips.items() if t.service in running}, notices)
    dated = [
        replace(trip, shift=shift)
        for trip in with_headways(feed, timed, notices)
        for shift, services in days.items()
        if trip.service in services
    ]
    return joined(feed, dated, notices)


def _vehicle(routes: Sequence[Route], running: Sequence[tuple[Trip, float]]) -> str:
    kinds = {route.id: route.vehicle for route in routes}
    rates = dict.fromkeys(sorted(kinds.values()), 0.0)
    for trip, rate in running:
        rates[kinds[trip.route]] += rate
    return max(rates, key=rates.__getitem__)


def _about_part_calls(
    running: Sequence[tuple[Trip, float]],
    window: Window,
    stops: Mapping[str, Stop],
    names: Mapping[str, str],
) -> list[str]:
    """Nobody boards at a trip's last stop or alights at its first, so those are whole calls."""
    count = total = 0.0
    where: dict[str, None] = {}
    for trip, rate in running:
        last = len(trip.calls) - 1
        total += rate * window.hours * len(trip.calls)
        for number, call in enumerate(trip.calls):
            if (number < last and not call.picks_up) or (number and not call.sets_down):
                count += rate * window.hours
                where[f"{names[trip.route]} at {stops[call.stop].name}"] = None
    if not where:
        return []
    return [
        f"Calls that only set down or only pick up are {max(count, 1):,.0f} of the window's "
        f"{total:,.0f}: {listed(where, 3)}. A corridor's lines do both at every stop, so the "
        "baseline is flattered: it gives riders there more departures than they have."
    ]
