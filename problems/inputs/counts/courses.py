"""Counts by stop: each direction's stops in order, and then both along one row of stations."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean, median

import numpy as np

from problems.domain.errors import InputError
from problems.inputs.corridor.stations import MOST_STATIONS
from problems.inputs.counts.locating import locate
from problems.inputs.counts.ordering import is_alphabetical, merged_order, order_by_position
from problems.inputs.counts.places import Places
from problems.inputs.counts.stops import Labels, Stop, blocks, labels_in, sequence_in
from problems.inputs.counts.twins import Site, paired, runs_the_same_way
from problems.inputs.counts.wording import words_of
from problems.inputs.demand.directions import DIRECTIONS, mean_travel
from problems.inputs.demand.totals import at_least
from problems.inputs.tables.matching import label_key
from problems.inputs.tables.names import fold, listed
from problems.inputs.tables.table import Table

_SAME_SCALE_KM = 1.0


@dataclass
class Row:
    """The stations, the [demand] keys that go with them, and sentences on how they were found."""

    sites: list[Site]
    keys: dict[str, dict[str, str]]
    id_heading: str | None
    assumptions: list[str]
    needs: list[str]


@dataclass
class _Course:
    """One direction's stops in order of travel, which the counts bear out if it is `certain`."""

    label: str
    stops: list[Stop]
    certain: bool
    basis: str


def row_from_counts(table: Table, places: Places | None) -> Row:
    labels, needs = labels_in(table, "station"), list[str]()
    by_way = defaultdict(list)
    for row, cell in enumerate(table.cells("direction")):
        by_way[label_key(cell)].append(row)
    if len(by_way) > 2:
        found = listed((repr(table.cells("direction")[rows[0]]) for rows in by_way.values()), 12)
        raise InputError(
            f"{table.source} has the directions {found}, and a corridor has two. In a copy of it, "
            "keep one route's rows, with one label for each direction."
        )
    stops = [labels.stops(rows) for rows in by_way.values()]
    check_count(table, max(map(len, stops)))
    if places:
        locate([stop for each in stops for stop in each.values()], labels.id_heading, places, needs)
    courses = [
        _course(table, labels, rows, own, needs)
        for rows, own in zip(by_way.values(), stops, strict=True)
    ]
    courses.sort(key=lambda course: fold(course.label) == "down")
    up, down = (*courses, _Course("", [], False, ""))[:2]
    _face_each_other(table, up, down)
    _to_one_scale(up.stops, down.stops)
    if _against_the_list(up.stops, places) or (not places and fold(up.label) == "down"):
        up, down = down, up
    keys = {}
    ways = {way: c.label for way, c in zip(DIRECTIONS, (up, down), strict=True) if c.stops}
    if any(fold(label) != way for way, label in ways.items()):
        keys["directions"] = ways
    if labels.id_heading and labels.id_heading != table.headings["station"]:
        keys["columns"] = {"station": labels.id_heading}
    if len(courses) == 1:
        needs.append(
            f"The table has counts for one direction only, {courses[0].label!r}, so nobody rides "
            "the other way. If riders do, add their rows."
        )
    bases = " and ".join(dict.fromkeys(course.basis for course in courses))
    assumption = f"The stations' order comes from {bases}."
    sites = paired(up.stops, down.stops[::-1])
    return Row(sites, keys, labels.id_heading, [assumption], [*dict.fromkeys(needs)])


def check_count(table: Table, stops: int) -> None:
    if not 2 <= stops <= MOST_STATIONS:
        raise InputError(
            f"{table.source} names {stops:,} stop{'s' * (stops != 1)}, and a corridor has from 2 "
            f"to {MOST_STATIONS:,} stations. Give the rows of one route."
        )


def _course(
    table: Table, labels: Labels, rows: list[int], stops: dict[str, Stop], needs: list[str]
) -> _Course:
    label, keys, stated = table.cells("direction")[rows[0]], labels.keys, sequence_in(table)
    lists, numbers = blocks(table, keys, rows), defaultdict(list)
    rank = {key: float(at) for at, key in enumerate(stops)}
    if stated:
        lists = [sorted(each, key=stated[1].__getitem__) for each in lists]
        for row in rows:
            numbers[keys[row]].append(stated[1][row])
        rank = {key: fmean(own) for key, own in numbers.items()}
    visits = [[keys[row] for row in each] for each in lists]
    if any(len(v) > 3 and v[0] == v[-1] and len({*v}) == len(v) - 1 for v in visits):
        raise InputError(
            f"{table.source}: going {label!r}, the route is a loop: it ends where it began. A "
            "corridor is a row of stations served both ways, so give each way its own direction."
        )
    order, agreed = merged_order(visits, rank)
    basis = f"the column {stated[0]}" if stated else "the order of the table's rows"
    if not stated and (better := order_by_position([stops[key].place for key in order])):
        order, basis = [order[at] for at in better], "their positions"
    elif not agreed or (not stated and is_alphabetical([stops[key].name for key in order])):
        fault = "lists its stops alphabetically" if agreed else "has its stops in several orders"
        needs.append(
            f"The table {fault}, so check the stations' order and their pairs. --stations with "
            "their positions, or a column stop_sequence, would settle it."
        )
    number = {key: at for at, key in enumerate(order)}
    on, off = (at_least(table.cells(column))[rows] for column in ("boardings", "alightings"))
    travel = mean_travel(np.array([number[keys[row]] for row in rows]), on, off)
    # Some tables list both directions from the same end.
    order = order[::-1] if travel <= -0.5 else order
    kept = [stops[order[0]]]
    for before, key in pairwise(order):
        stop = stops[key]
        if rank[key] == rank[before] and words_of(stop.name) == words_of(kept[-1].name):
            kept[-1].ids += stop.ids  # Two bays, at one place in the sequence.
            kept[-1].names += [name for name in stop.names if name not in kept[-1].names]
        else:
            kept.append(stop)
    return _Course(label, kept, abs(travel) >= 0.5, basis)


def _face_each_other(table: Table, one: _Course, other: _Course) -> None:
    if other.stops and runs_the_same_way(one.stops, other.stops):
        if one.certain and other.certain:
            raise InputError(
                f"{table.source}: going by the counts, {one.label!r} and {other.label!r} both run "
                f"from {one.stops[0].name} towards {one.stops[-1].name}. Check the directions, and "
                "that boardings and alightings are not swapped in one of them."
            )
        (one if other.certain else other).stops.reverse()


def _to_one_scale(up: list[Stop], down: list[Stop]) -> None:
    """A list may measure the way back from its own start, or on from the turn. That is not used."""
    ours, theirs = (
        {words_of(s.name): s.place.km for s in stops if s.place and s.place.km is not None}
        for stops in (up, down)
    )
    if len(ours) < 2 or len(theirs) < 2:
        return
    rises = [first < last for first, *_, last in (ours.values(), theirs.values())]
    gaps = [abs(km - theirs[name]) for name, km in ours.items() if name in theirs]
    if rises[0] == rises[1] or (gaps and median(gaps) > _SAME_SCALE_KM):
        shared = {stop.place for stop in up}
        for stop in down:
            if stop.place and stop.place not in shared:
                stop.place = replace(stop.place, km=None)


def _against_the_list(stops: list[Stop], places: Places | None) -> bool:
    """Up is the way of the user's own list: that of its km, or else of its rows."""
    found = [stop.place for stop in stops if stop.place]
    if not places or places.of_a_feed or not found:
        return False
    along = [p.km for p in found if p.km is not None] or [p.row for p in found]
    return along[0] > along[-1]
