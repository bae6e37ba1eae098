"""The chosen routes' trips: their calls, and when they leave."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from problems.domain.errors import InputError
from problems.inputs.gtfs.feed import Feed, Row
from problems.inputs.gtfs.values import DAY, number_in, time_in, whole_in
from problems.inputs.tables.names import listed

MOST_CALLS = 2_000_000


class Call(NamedTuple):
    """Times are seconds. They and `travelled`, in the feed's own unit, are NaN where blank."""

    stop: str
    arrival: float
    departure: float
    travelled: float


class Span(NamedTuple):
    """A row of frequencies.txt."""

    start: int
    end: int
    headway: int


@dataclass
class Trip:
    """With `spans`, even an empty list, the calls' times are only offsets."""

    route: str
    service: str
    direction: str
    calls: list[Call] = field(default_factory=list)
    spans: list[Span] | None = None

    @property
    def leaves(self) -> float:
        return next(call.departure for call in self.calls if not math.isnan(call.departure))


def read_trips(feed: Feed, routes: Collection[str]) -> dict[str, Trip]:
    trips: dict[str, Trip] = {}
    columns = ["route_id", "trip_id", "service_id"]
    for row in feed.rows("trips.txt", columns, ["direction_id"], only=routes):
        trip = Trip(row["route_id"], row["service_id"], row["direction_id"])
        if trips.setdefault(row["trip_id"], trip) != trip:
            raise row.error(f"trip {row['trip_id']!r} is given twice, differently. Keep one row.")
        _check_size(len(trips))
    return trips


def with_times(feed: Feed, trips: dict[str, Trip], notices: list[str]) -> list[Trip]:
    """Fill in calls and spans, and return the trips that can be timed."""
    _read_calls(feed, trips)
    _read_spans(feed, trips, notices)
    faults = defaultdict(list)
    sound = []
    for id, trip in trips.items():
        trip.calls = _past_midnight(trip.calls)
        if fault := _fault(trip.calls):
            faults[fault].append(id)
        else:
            sound.append(trip)
    for fault, ids in faults.items():
        notices.append(f"Trips {fault} are left out: {listed(ids, 3)}.")
    return sound


def _check_size(count: int) -> None:
    if count > MOST_CALLS:
        raise InputError(
            f"These routes have over {MOST_CALLS:,} trips, stop times or headways, which is past "
            "the limit. Choose only the routes of one corridor."
        )


def _read_calls(feed: Feed, trips: dict[str, Trip]) -> None:
    required = ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"]
    optional = ["shape_dist_traveled", "pickup_type", "drop_off_type"]
    calls: dict[str, dict[int, Call]] = defaultdict(dict)
    ids: dict[str, str] = {}
    for count, row in enumerate(feed.rows("stop_times.txt", required, optional, only=trips), 1):
        _check_size(count)
        # Nobody gets on or off at a timing point, and a flexible zone has no stop.
        if row["pickup_type"] == row["drop_off_type"] == "1" or not row["stop_id"]:
            continue
        call = _call(row, ids.setdefault(row["stop_id"], row["stop_id"]))
        if calls[row["trip_id"]].setdefault(whole_in(row, "stop_sequence"), call)[:3] != call[:3]:
            raise row.error(
                f"trip {row['trip_id']!r} has stop_sequence {row['stop_sequence']} twice. Give "
                "each of its calls a number of its own."
            )
    for id, trip in trips.items():
        trip.calls = [call for _, call in sorted(calls.pop(id, {}).items())]


def _call(row: Row, stop: str) -> Call:
    times = [time_in(row, column) for column in ("arrival_time", "departure_time") if row[column]]
    arrival, departure = (times[0], times[-1]) if times else (math.nan, math.nan)
    return Call(stop, arrival, departure, number_in(row, "shape_dist_traveled"))


def _past_midnight(calls: list[Call]) -> list[Call]:
    """Some feeds go from 23:59 to 00:01, where GTFS wants 24:01."""
    first = next((call.arrival for call in calls if not math.isnan(call.arrival)), 0)

    def mended(time: float) -> float:
        return time + DAY if time < first - DAY / 2 else time

    return [Call(c.stop, mended(c.arrival), mended(c.departure), c.travelled) for c in calls]


def _fault(calls: list[Call]) -> str | None:
    times = [t for call in calls for t in (call.arrival, call.departure) if not math.isnan(t)]
    if len({call.stop for call in calls}) < 2:
        return "with fewer than two stops"
    if any(later < earlier for earlier, later in pairwise(times)):
        return "whose times run backwards"
    if len(times) < 4 or times[-2] == times[1]:
        return "with no running time"
    return None


def _read_spans(feed: Feed, trips: dict[str, Trip], notices: list[str]) -> None:
    stated: dict[str, set[Span]] = defaultdict(set)
    columns = ["trip_id", "start_time", "end_time", "headway_secs"]
    for count, row in enumerate(feed.rows("frequencies.txt", columns, only=trips), 1):
        _check_size(count)
        start, end = time_in(row, "start_time"), time_in(row, "end_time")
        headway = whole_in(row, "headway_secs") if row["headway_secs"] else 0
        stated[row["trip_id"]].add(Span(start, end + DAY * (end < start), headway))
    faults: Counter[str] = Counter()
    for id, spans in stated.items():
        kept: list[Span] = []
        for span in sorted(spans):
            free = max(span.start, kept[-1].end) if kept else span.start
            if not span.headway or span.start == span.end:
                faults["have a headway or a length of 0, and are left out"] += 1
                continue
            if free > span.start:
                faults["overlap an earlier row of their trip, and count only after it"] += 1
            if free < span.end:
                kept.append(span._replace(start=free))
        trips[id].spans = kept
    notices += [f"Rows of frequencies.txt {fault}: {count}." for fault, count in faults.items()]
