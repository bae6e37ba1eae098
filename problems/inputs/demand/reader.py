"""The demand table: trips between pairs, a matrix, journey records, or boardings and alightings."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from problems.domain.errors import InputError
from problems.inputs.demand.alias_file import read_aliases
from problems.inputs.demand.blocks import with_direction_column
from problems.inputs.demand.by_direction import with_stops_settled
from problems.inputs.demand.directions import (
    DIRECTIONS,
    directions_from_counts,
    match_directions,
    mean_travel,
    unknown_direction,
)
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.labels import Matcher
from problems.inputs.demand.matrix import find_matrix, pairs_from_matrix
from problems.inputs.demand.numbering import with_numbering_settled
from problems.inputs.demand.records import RECORDS, are_records, with_trips
from problems.inputs.demand.stand_ins import with_stand_ins
from problems.inputs.demand.tally import tally
from problems.inputs.demand.wide import (
    WIDE,
    ask_if_wide,
    one_below_the_other,
    swapped_columns,
    with_joined_headings,
)
from problems.inputs.demand.window import Coverage, within_window
from problems.inputs.preparation import Counts, counts_from_trips, trips_from_counts
from problems.inputs.tables.headings import (
    BY_OTHER_NAMES,
    Layout,
    find_header,
    likeliest_header,
    renamed,
)
from problems.inputs.tables.keys import Keys, KeysNeeded, spelt
from problems.inputs.tables.kinds import why_no_count
from problems.inputs.tables.names import is_total, listed
from problems.inputs.tables.opening import Source, read_grid
from problems.inputs.tables.synonyms import candidates
from problems.inputs.tables.table import Body, NoRiders, Table, body_below

PAIRS = Layout(("origin", "destination", "trips"))
COUNTS = Layout(("station", "direction", "boardings", "alightings"))
_LABELS = ("origin", "destination", "station", "direction")
# Gives the rows that the keys' filter keeps, and adds to the notices.
Rows = Callable[[Keys, list[str]], Table]
_parsed: ContextVar[dict[object, tuple[Rows, list[str]]] | None] = ContextVar(
    "parsed", default=None
)


@dataclass(frozen=True)
class Demand:
    """`counts` are as the table states them or, for a table of pairs, as its trips imply.

    `coverage` is known where rows are kept by their time.
    """

    trips: np.ndarray
    counts: Counts
    coverage: Coverage | None = None


def read_demand(
    source: Source,
    names: Sequence[str],
    notices: list[str],
    keys: Keys | None = None,
    stops: FeedStops | None = None,
) -> Demand:
    matcher = matcher_for(names, keys or Keys(), stops or FeedStops(), notices)
    table, coverage = read_rows(source, matcher, notices), None
    if matcher.keys.time:
        table, coverage = within_window(table, matcher.keys.time, holds_records(table))
    return replace(summed(table, matcher), coverage=coverage)


def matcher_for(names: Sequence[str], keys: Keys, stops: FeedStops, notices: list[str]) -> Matcher:
    if not keys.alias_file:
        return Matcher(names, keys, stops)
    aliases, elsewhere = read_aliases(keys.alias_file, names, notices, keys.encoding)
    return replace(Matcher(names, replace(keys, aliases=aliases), stops), elsewhere=elsewhere)


def holds_records(table: Table) -> bool:
    return "origin" in table.columns and "trips" not in table.columns


def summed(table: Table, matcher: Matcher) -> Demand:
    """The demand of all the table's rows."""
    keys = replace(matcher.keys, one_trip_per_row=holds_records(table))
    if keys.one_trip_per_row:
        table = with_trips(table, keys)
    summing = _from_pairs if "trips" in table.columns else _from_counts
    demand = summing(table, replace(matcher, keys=keys))
    if not demand.trips.any():
        raise no_trips(table)
    return demand


def no_trips(table: Table) -> NoRiders:
    return NoRiders(f"{table.source} has no trips from one station to another. Fill in the riders.")


def read_rows(source: Source, matcher: Matcher, notices: list[str]) -> Table:
    """The rows under our names for their columns, before any is kept by its time or summed."""
    return open_rows(source, matcher, notices)(matcher.keys, notices)


@contextmanager
def parsing_once() -> Iterator[None]:
    """Within it, a file that is opened again for other values of a filter is not parsed again."""
    token = _parsed.set({})
    try:
        yield
    finally:
        _parsed.reset(token)


def open_rows(source: Source, matcher: Matcher, notices: list[str]) -> Rows:
    """Parse the table once, for any number of filters."""
    if (parsed := _parsed.get()) is None or not isinstance(source, Path):
        return _parse(source, matcher, notices)
    key = source, repr(replace(matcher.keys, filter={})), *matcher.keys.filter
    if key not in parsed:
        own: list[str] = []
        parsed[key] = _parse(source, matcher, own), own
    notices += parsed[key][1]
    return parsed[key][0]


def _parse(source: Source, matcher: Matcher, notices: list[str]) -> Rows:
    keys = matcher.keys
    if keys.one_trip_per_row and keys.columns.keys() - {*RECORDS.columns}:
        raise InputError(
            "With one_trip_per_row, columns under [demand] takes only origin and destination. "
            "Remove one of the two keys."
        )
    layouts = renamed([RECORDS] if keys.one_trip_per_row else [PAIRS, COUNTS, WIDE], keys)
    may_be_matrix = not keys.columns and not keys.one_trip_per_row
    grid = read_grid(source, layouts, keys, notices, lambda g: may_be_matrix and find_matrix(g))
    grid = with_joined_headings(grid)
    if "direction" not in keys.columns and likeliest_header(grid, layouts)[0] < 1:
        grid = with_direction_column(grid)
    fit, index, layout = likeliest_header(grid, layouts)
    paired = fit > 0 and {*RECORDS.columns} <= {*map(layout.column_of, grid.rows[index])}
    matrix = find_matrix(grid) if may_be_matrix and fit < 1 else None
    # Below a header in other words, figures may look like a matrix of numbered stations.
    if matrix and ((fit < BY_OTHER_NAMES and not paired) or matrix.index <= index):
        return lambda keys, notices: _fit_for_directions(
            pairs_from_matrix(grid, matrix, keys, lambda x: matcher.match(x)[0], notices), keys
        )
    if 0 < fit < 1:
        ask_if_wide(grid, index, keys)
        if paired and are_records(grid, index, layout, keys):
            layouts = renamed([RECORDS], keys)
    return partial(_kept, body_below(grid, find_header(grid, layouts, keys), keys, notices))


def _kept(body: Body, keys: Keys, notices: list[str]) -> Table:
    table = body.kept(keys, notices)
    if keys.origins:
        raise InputError(f"{table.source} is not a matrix. Remove origins under [demand].")
    _refuse_vehicle_trips(table, keys)
    counts = count_columns(table)
    _doubt_counts(table, [column for column in counts if column in keys.columns])
    return _fit_for_directions(with_stand_ins(table, counts, keys), keys)


def count_columns(table: Table) -> list[str]:
    return [column for column in table.columns if column not in _LABELS]


def _fit_for_directions(table: Table, keys: Keys) -> Table:
    if keys.directions and "direction" not in table.columns:
        kind = "trips, which need no" if "origin" in table.columns else "columns for each"
        raise InputError(f"{table.source} has {kind} direction. Remove directions under [demand].")
    return table


def _doubt_counts(table: Table, columns: list[str]) -> None:
    for column in columns:
        heading = table.headings[column]
        if (kind := why_no_count(heading, table.cells(column)[:1000])) not in (None, "text"):
            table.notify(f"{heading!r} is read as {column}, but seems to hold {kind}. Check it.")


def _refuse_vehicle_trips(table: Table, keys: Keys) -> None:
    """Beside a column of passengers, trips may be those that the vehicles make."""
    if "trips" not in table.columns or "trips" in keys.columns:
        return
    for heading in table.others:
        if candidates("trips", [heading])[1] and not heading.startswith("#"):
            raise KeysNeeded(
                f"{table.source} has both trips and {heading!r}. Say which holds the riders: under "
                f'[demand], add {spelt(columns={"trips": heading})} or columns.trips = "trips".'
            )


def _from_pairs(table: Table, matcher: Matcher) -> Demand:
    matcher = with_numbering_settled(table, ["origin", "destination"], matcher)
    sides = [table.cells("origin"), table.cells("destination")]
    stations = _stations(table, matcher, sides)
    codes = {"origin": stations, "destination": stations}
    (trips,), rows = tally(table, codes, ["trips"], matcher)
    if own := trips.trace():
        table.notify(f"{own:,.6g} trips from a station to itself are dropped.")
        np.fill_diagonal(trips, 0)
    if absent := [n for i, n in enumerate(matcher.names) if not rows[i].any() | rows[:, i].any()]:
        table.notify(f"no row names {listed(absent)}, so no trip starts or ends there.")
    for direction, side in zip(DIRECTIONS, (np.triu(trips), np.tril(trips)), strict=True):
        if not side.any():
            table.notify(f"no trips go {direction}. Each row counts in one direction only.")
    return Demand(trips, counts_from_trips(trips))


def _from_counts(table: Table, matcher: Matcher) -> Demand:
    names = matcher.names
    wide = "direction" not in table.columns
    table = one_below_the_other(table) if wide else table
    matcher = with_numbering_settled(table, ["station"], matcher)
    groups: dict[str, list[str]] = {}
    for direction, label in zip(table.cells("direction"), table.cells("station"), strict=True):
        groups.setdefault(direction, []).append(label)
    stations = _stations(table, matcher, [*groups.values()])
    directions = match_directions(table, matcher.keys)
    # The counts may settle the directions even while some names still match nothing.
    unknown = [cell for cell in groups if cell and cell not in directions and not is_total(cell)]
    if unknown and directions_from_counts(table, stations):
        raise unknown_direction(table, table.cells("direction").index(unknown[0]), names, stations)
    table, stations = with_stops_settled(table, matcher, stations, directions)
    (on, off), rows = tally(
        table,
        {"station": stations, "direction": directions},
        ["boardings", "alightings"],
        matcher,
        lambda left, row: unknown_direction(left, row, names, stations),
    )
    for way, direction in enumerate(DIRECTIONS):
        if on[:, way].any() != off[:, way].any():
            lacking = "alightings" if on[:, way].any() else "boardings"
            raise InputError(
                f"{table.source}: going {direction}, all the {lacking} are 0 or blank, so the "
                "trips cannot be worked out. Give both boardings and alightings."
            )
        if absent := [name for name, count in zip(names, rows[:, way], strict=True) if not count]:
            where = "any station" if len(absent) == len(names) else listed(absent)
            table.notify(f"going {direction}, there is no row for {where}; read as no riders.")
    counts = Counts(*(tuple(side[:, way].tolist()) for way in (0, 1) for side in (on, off)))
    _check_backwards(table, on, off, matcher, wide)
    trips, mended = trips_from_counts(counts, names)
    table.notices.extend(mended)
    return Demand(trips, counts)


def _stations(table: Table, matcher: Matcher, groups: list[list[str]]) -> dict[str, int]:
    stations, notices = matcher.match((label for group in groups for label in group), groups)
    for notice in dict.fromkeys(notices):
        table.notify(notice)
    return stations


def _check_backwards(
    table: Table, on: np.ndarray, off: np.ndarray, matcher: Matcher, wide: bool
) -> None:
    """Mending counts that run the wrong way would throw most of the riders away."""
    names = matcher.names
    travel = [
        sign * mean_travel(np.arange(len(names)), on[:, way], off[:, way])
        for way, sign in enumerate((1, -1))
    ]
    if max(travel) > 0 or min(travel) > -0.5:
        return
    problem = (
        "riders alight before they board, so the directions seem to be the wrong way round. Up is "
        f"from {names[0]} towards {names[-1]}"
    )
    if wide:
        keys = {"columns": swapped_columns(matcher.keys)}
        raise KeysNeeded(f"{table.source}: {problem}: set {spelt(**keys)} under [demand].", keys)
    if matcher.keys.directions:
        raise InputError(f"{table.source}: {problem}: swap directions under [demand].")
    advice = f'{problem}: add directions.up = "down" and directions.down = "up" under [demand].'
    raise KeysNeeded(f"{table.source}: {advice}", {"directions": {"up": "down", "down": "up"}})
