"""frequencies.txt: trips that stand for a departure every so many seconds."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from statistics import median

from problems.domain.day import DAY
from problems.inputs.corridor.plausible import SHORTEST_HEADWAY_S
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.trips import Span, Trip, check_size
from problems.inputs.gtfs.values import code_in, time_in, whole_in
from problems.inputs.tables.names import listed

_FAR_SHORTER = 15  # Times, so that read as minutes it is at most four times the usual.


def with_headways(feed: Feed, trips: Mapping[str, Trip], notices: list[str]) -> list[Trip]:
    """The trips with their spans. A row with exact_times becomes a trip for each departure."""
    stated = _in_seconds(_read_spans(feed, trips), trips, notices)
    faults: Counter[str] = Counter()
    found, calls = [], 0
    for id, trip in trips.items():
        if id not in stated:
            found.append(trip)
            continue
        loose = []
        for span, start in _without_overlaps(stated[id], faults):
            if span.exact:
                times = range(span.start, span.end, span.headway)
                check_size(calls := calls + len(times) * len(trip.calls))
                found += [trip.leaving_at(time) for time in times if time >= start]
            else:
                loose.append(span._replace(start=start))
        if loose:
            found.append(replace(trip, spans=loose))
    notices += [f"Rows of frequencies.txt {fault}: {count}." for fault, count in faults.items()]
    return found


def _read_spans(feed: Feed, trips: Mapping[str, Trip]) -> dict[str, set[Span]]:
    stated: dict[str, set[Span]] = defaultdict(set)
    columns = ["trip_id", "start_time", "end_time", "headway_secs"]
    rows = feed.rows("frequencies.txt", columns, ["exact_times"], only=trips)
    for count, row in enumerate(rows, 1):
        check_size(count)
        start, end = time_in(row, "start_time"), time_in(row, "end_time")
        headway = whole_in(row, "headway_secs") if row["headway_secs"] else 0
        exact = bool(row["exact_times"] and code_in(row, "exact_times", (0, 1)))
        stated[row["trip_id"]].add(Span(start, end + DAY * (end < start), headway, exact))
    return stated


def _in_seconds(
    stated: dict[str, set[Span]], trips: Mapping[str, Trip], notices: list[str]
) -> dict[str, set[Span]]:
    """A very short headway is taken for minutes only where the route's other rows bear that out."""
    likely: dict[str, list[int]] = defaultdict(list)
    for id, spans in stated.items():
        likely[trips[id].route] += [s.headway for s in spans if s.headway >= SHORTEST_HEADWAY_S]
    usual = {route: median(headways) for route, headways in likely.items() if headways}
    mended, kept = [], []
    for id, spans in sorted(stated.items()):
        for span in sorted(span for span in spans if 0 < span.headway < SHORTEST_HEADWAY_S):
            row = f"{span.headway} for trip {id}"
            if usual.get(trips[id].route, 0) >= _FAR_SHORTER * span.headway:
                spans.remove(span)
                spans.add(span._replace(headway=60 * span.headway))
                mended.append(row)
            else:
                kept.append(row)
    if mended:
        notices.append(
            "In frequencies.txt, headway_secs looks like minutes beside the route's other rows, "
            f"and is read so: {listed(mended, 3)}."
        )
    if kept:
        notices.append(
            f"In frequencies.txt, headway_secs looks like minutes: {listed(kept, 3)}. It is read "
            "as seconds. If minutes are meant, multiply it by 60 and import the feed again."
        )
    return stated


def _without_overlaps(spans: set[Span], faults: Counter[str]) -> list[tuple[Span, int]]:
    """Each usable span, and the time from which it counts."""
    kept: list[tuple[Span, int]] = []
    for span in sorted(spans):
        free = max(span.start, kept[-1][0].end) if kept else span.start
        if not span.headway or span.start == span.end:
            faults["have a headway or a length of 0, and are left out"] += 1
            continue
        if free > span.start:
            faults["overlap an earlier row of their trip, and count only after it"] += 1
        if free < span.end:
            kept.append((span, free))
    return kept
