"""Tables with no column of directions to pair: trips, or counts with both ways side by side."""

from collections import defaultdict
from collections.abc import Sequence

from problems.inputs.counts.courses import Row, check_count
from problems.inputs.counts.locating import locate
from problems.inputs.counts.ordering import is_alphabetical, merged_order, order_by_position
from problems.inputs.counts.places import Place, Places, km_apart
from problems.inputs.counts.stops import Stop, labels_in, sequence_in
from problems.inputs.counts.twins import Evidence, Site
from problems.inputs.counts.wording import words_of
from problems.inputs.gtfs.pairing import NEXT_BAY_KM, SAME_NAME_KM
from problems.inputs.tables.table import Table

_SURE = Evidence(0, "", True)


def row_from_labels(table: Table, places: Places | None) -> Row:
    sides = ("origin", "destination") if "origin" in table.columns else ("station",)
    labels, needs, count = labels_in(table, *sides), list[str](), len(table)
    keys, stated = labels.keys, sequence_in(table) if len(sides) == 1 else None
    stops = labels.stops(
        sorted(range(count), key=stated[1].__getitem__) if stated else range(len(keys))
    )
    trips = [*dict.fromkeys(zip(keys[:count], keys[count:], strict=False))]
    if places:
        locate([*stops.values()], labels.id_heading, places, needs)
    if places and _is_a_list(places):
        rows = [places.rows[at] for at in order_by_position(places.rows) or range(len(places.rows))]
        basis = f"the rows of {places.source}" if rows == places.rows else "their positions"
        found = {row: [stop for stop in stops.values() if stop.place is row] for row in rows}
        groups = _grouped([found[row] or [Stop([], [], row)] for row in rows], stops, trips)
    else:
        check_count(table, len(stops))
        order, agreed = _own_order(stops, trips)
        groups = _grouped([[stops[key]] for key in order], stops, trips)
        basis = f"the column {stated[0]}" if stated else "the table's rows"
        positions = [group[0].place for group in groups]
        if not stated and (better := order_by_position(positions, agreed and not trips)):
            groups, basis = [groups[at] for at in better], "their positions"
        elif not stated and not all(positions):
            sorted_so = is_alphabetical([group[0].name for group in groups])
            why = "That is alphabetical. " if sorted_so else "" if agreed else "Its rows vary. "
            needs.append(
                f"The stations are in the order in which the table names them. {why}Put them in "
                "their order along the corridor, or give --stations a list of them."
            )
    check_count(table, len(groups))
    columns = {}
    if len(sides) == 1 and labels.id_heading not in (None, table.headings["station"]):
        columns = {"columns": {"station": labels.id_heading or ""}}
    assumption = f"The stations' order comes from {basis}."
    return Row(_sites(groups, stops, trips), columns, labels.id_heading, [assumption], needs)


def _is_a_list(places: Places) -> bool:
    """Of the corridor's own stations. A network's stops are in no route's order."""
    if any(place.km is not None for place in places.rows):
        return True
    return not places.of_a_feed and len(places.rows) <= 500 and not order_by_position(places.rows)


def _own_order(stops: dict[str, Stop], trips: list[tuple[str, str]]) -> tuple[list[str], bool]:
    """The origins' order, in which each origin's destinations place those that are only ends."""
    ends = defaultdict(list)
    for origin, destination in trips:
        ends[origin].append(destination)
    rank = {key: float(at) for at, key in enumerate(stops)}
    order, agreed = merged_order([[*ends], *ends.values()], rank)
    return order if agreed else [*stops], agreed


def _grouped(
    groups: list[list[Stop]], stops: dict[str, Stop], trips: list[tuple[str, str]]
) -> list[list[Stop]]:
    """Join the stops on the two sides of a road, unless somebody rides from one to the other."""
    ridden = {frozenset((stops[one], stops[other])) for one, other in trips if one != other}
    joined: list[list[Stop]] = []
    for group in groups:
        twin = next(
            (
                earlier
                for earlier in joined
                if _one_station(earlier[0], group[0])
                and not any(frozenset((a, b)) in ridden for a in earlier for b in group)
            ),
            None,
        )
        if twin is None:
            joined.append(group)
        else:
            twin += group
    return joined


def _one_station(one: Stop, other: Stop) -> bool:
    here, there = one.place, other.place
    if here and there and here.parent and here.parent == there.parent:
        return True
    km = km_apart(here, there)
    if words_of(one.name) == words_of(other.name):
        return km is None or km <= SAME_NAME_KM
    return km is not None and km <= NEXT_BAY_KM


def _sites(
    groups: Sequence[list[Stop]], stops: dict[str, Stop], trips: list[tuple[str, str]]
) -> list[Site]:
    """Where a station has several stops, each is a stop of the way in which riders use it."""
    number = {stop: at for at, group in enumerate(groups) for stop in group}
    ways = defaultdict(set)
    for one, other in ((stops[origin], stops[destination]) for origin, destination in trips):
        if one in number and other in number:
            ways[one].add(number[one] > number[other])
            ways[other].add(number[one] > number[other])

    def joined(group: list[Stop], down: bool) -> Stop:
        own = [stop for stop in group if down in ways[stop]] or group
        own += [stop for stop in group if not ways[stop] and stop not in own]
        place: Place | None = next((stop.place for stop in own if stop.place), None)
        return Stop([x for s in own for x in s.ids], [x for s in own for x in s.names], place)

    return [Site(joined(group, False), joined(group, True), _SURE) for group in groups]
