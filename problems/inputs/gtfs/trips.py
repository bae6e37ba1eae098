"""The chosen routes' trips: their calls, and when they leave."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from problems.domain.day import DAY
from problems.domain.errors import InputError
from problems.inputs.gtfs.feed import Feed, Row
from problems.inputs.gtfs.stops import stop_names
from problems.inputs.gtfs.values import is_code, number_in, time_in, whole_in
from problems.inputs.tables.names import listed

MOST_CALLS = 2_000_000
ROUNDING_S = 60  # Many timetables give whole minutes.
_BACKWARDS = "whose times run backwards"
_WINDOW = ("start_pickup_drop_off_window", "end_pickup_drop_off_window")


class Call(NamedTuple):
    """Times are seconds. They and `travelled`, in the feed's own unit, are NaN where blank."""

    stop: str
    arrival: float
    departure: float
    travelled: float
    picks_up: bool
    sets_down: bool


class Span(NamedTuple):
    """A row of frequencies.txt."""

    start: int
    end: int
    headway: int
    exact: bool


@dataclass
class Trip:
    """With `spans`, the calls' times are only offsets.

    `shift` is the seconds from the window's day to the trip's own. `runs_on_as` has the routes of
    the trips that are joined to this one. A `retimed` trip has another's times in place of its own.
    """

    id: str
    route: str
    service: str
    direction: str
    block: str
    calls: list[Call] = field(default_factory=list)
    spans: list[Span] | None = None
    shift: int = 0
    retimed: bool = False
    runs_on_as: tuple[str, ...] = ()

    @property
    def leaves(self) -> float:
        return next(call.departure for call in self.calls if not math.isnan(call.departure))

    @property
    def arrives(self) -> float:
        return next(call.arrival for call in reversed(self.calls) if not math.isnan(call.arrival))

    @property
    def stops(self) -> tuple[str, ...]:
        return tuple(call.stop for call in self.calls)

    def leaving_at(self, time: float) -> "Trip":
        by = time - self.leaves
        calls = [c._replace(arrival=c.arrival + by, departure=c.departure + by) for c in self.calls]
        return replace(self, calls=calls)


def read_trips(feed: Feed, routes: Collection[str]) -> dict[str, Trip]:
    trips: dict[str, Trip] = {}
    columns = ["route_id", "trip_id", "service_id"]
    for row in feed.rows("trips.txt", columns, ["direction_id", "block_id"], only=routes):
        trip = Trip(
            row["trip_id"], row["route_id"], row["service_id"], row["direction_id"], row["block_id"]
        )
        if trips.setdefault(trip.id, trip) != trip:
            raise row.error(f"trip {trip.id!r} is given twice, differently. Keep one row.")
        check_size(len(trips))
    return trips


def with_calls(feed: Feed, trips: dict[str, Trip], notices: list[str]) -> dict[str, Trip]:
    """Fill in the calls, and return the trips that can be timed."""
    _read_calls(feed, trips, notices)
    faults = defaultdict(list)
    sound = {}
    for id, trip in trips.items():
        trip.calls = _past_midnight(trip.calls)
        if fault := _fault(trip.calls):
            faults[fault].append(id)
        else:
            sound[id] = trip
    models = {(trip.route, trip.stops): trip for trip in sound.values()}
    retimed = {
        id: _retimed(trips[id], model)
        for id in faults[_BACKWARDS]
        if (model := models.get((trips[id].route, trips[id].stops)))
    }
    if retimed:
        notices.append(
            f"Trips {_BACKWARDS} count as departures, but their times are left out: "
            f"{listed(retimed, 3)}."
        )
    for fault, ids in faults.items():
        if lost := [id for id in ids if id not in retimed]:
            notices.append(f"Trips {fault} are left out: {listed(lost, 3)}.")
    return sound | retimed


def _retimed(trip: Trip, model: Trip) -> Trip:
    """It leaves when it says, unless that is the very time that its other calls gainsay."""
    implied = [
        model.leaves + own.departure - other.departure
        for own, other in zip(trip.calls, model.calls, strict=True)
        if not math.isnan(own.departure + other.departure)
    ]
    later = [call.arrival for call in trip.calls if not math.isnan(call.arrival)][1:3]
    gainsaid = len(implied) > 2 and trip.leaves > max(later)
    leaves = median(implied) if gainsaid else trip.leaves
    return replace(trip, calls=model.leaving_at(leaves).calls, retimed=True)


def check_size(count: int) -> None:
    if count > MOST_CALLS:
        raise InputError(
            f"These routes have over {MOST_CALLS:,} trips, stop times or headways, which is past "
            "the limit. Choose only the routes of one corridor."
        )


def _read_calls(feed: Feed, trips: dict[str, Trip], notices: list[str]) -> None:
    required = ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"]
    zones = ("location_id", "location_group_id")
    optional = ["shape_dist_traveled", "pickup_type", "drop_off_type", *_WINDOW, *zones]
    calls: dict[str, dict[int, Call]] = defaultdict(dict)
    ids: dict[str, str] = {}
    on_demand: set[str] = set()
    for count, row in enumerate(feed.rows("stop_times.txt", required, optional, only=trips), 1):
        check_size(count)
        if (row[_WINDOW[0]] or row[_WINDOW[1]]) and not (
            row["arrival_time"] or row["departure_time"]
        ):
            on_demand.add(row["stop_id"] or row[zones[0]] or row[zones[1]] or "a zone")
            continue
        serves = not is_code(row, "pickup_type", 1), not is_code(row, "drop_off_type", 1)
        # Nobody gets on or off at a timing point.
        if not any(serves) or not row["stop_id"]:
            continue
        call = _call(row, ids.setdefault(row["stop_id"], row["stop_id"]), *serves)
        if calls[row["trip_id"]].setdefault(whole_in(row, "stop_sequence"), call)[:3] != call[:3]:
            raise row.error(
                f"trip {row['trip_id']!r} has stop_sequence {row['stop_sequence']} twice. Give "
                "each of its calls a number of its own."
            )
    for id, trip in trips.items():
        trip.calls = [call for _, call in sorted(calls.pop(id, {}).items())]
    if on_demand:
        notices.append(
            "Calls on demand, which have a pickup window and no time, are left out: "
            f"{listed(stop_names(feed, on_demand))}."
        )


def _call(row: Row, stop: str, picks_up: bool, sets_down: bool) -> Call:
    times = [time_in(row, column) for column in ("arrival_time", "departure_time") if row[column]]
    arrival, departure = (times[0], times[-1]) if times else (math.nan, math.nan)
    travelled = number_in(row, "shape_dist_traveled")
    return Call(stop, arrival, departure, travelled, picks_up, sets_down)


def _past_midnight(calls: list[Call]) -> list[Call]:
    """Some feeds go from 23:59 to 00:01, where GTFS wants 24:01."""
    first = next((call.arrival for call in calls if not math.isnan(call.arrival)), 0)

    def mended(time: float) -> float:
        return time + DAY if time < first - DAY / 2 else time

    return [Call(c.stop, mended(c.arrival), mended(c.departure), *c[3:]) for c in calls]


def _fault(calls: list[Call]) -> str | None:
    times = [t for call in calls for t in (call.arrival, call.departure) if not math.isnan(t)]
    if len({call.stop for call in calls}) < 2:
        return "with fewer than two stops"
    if any(later < earlier for earlier, later in pairwise(times)):
        return _BACKWARDS
    if len(times) < 4 or times[-2] == times[1]:
        return "with no running time"
    return None
