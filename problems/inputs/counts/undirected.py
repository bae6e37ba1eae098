"""Counts with no column of directions: tell each row's from the order of the rows and the names."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from problems.domain.errors import InputError
from problems.inputs.counts.stops import Labels, Stop, blocks, labels_in, sequence_in
from problems.inputs.counts.twins import Likeness, runs_the_same_way
from problems.inputs.counts.wording import way_in
from problems.inputs.demand.directions import mean_travel
from problems.inputs.demand.totals import at_least
from problems.inputs.gtfs.pairing import align
from problems.inputs.tables.table import Table

# On one way of a route, about no riders alight at its first stop or board at its last.
_MOST_AT_AN_END = 0.25


def with_directions(table: Table) -> Table:
    """A row at the turn, which has one way's alightings and the other's boardings, becomes two."""
    labels, stated = labels_in(table, "station"), sequence_in(table)
    on, off = (at_least(table.cells(column)) for column in ("boardings", "alightings"))
    marks, keys = [*map(way_in, labels.names)], labels.keys
    if len({*marks}) == 2 and all(marks):
        return table.with_columns(direction=["up" if m == marks[0] else "down" for m in marks])
    stops = labels.stops(range(len(table)))
    runs, turns = [], {}
    for block in blocks(table, keys, range(len(table))):
        for run in _by_sequence(block, stated[1]) if stated else [block]:
            key = tuple(keys[row] for row in run)
            if key not in turns:
                turns[key] = _turn([stops[each] for each in key], on[run] - off[run])
            runs += [run[: turn[0]], run[turn[1] :]] if (turn := turns[key]) else [run]
    ways = _ways(table, labels, runs, on, off)
    rows = [(row, way, run) for run, way in zip(runs, ways, strict=True) for row in run]
    twice = {one[-1] for one, other in pairwise(runs) if one[-1] == other[0]}
    columns = {name: [cells[row] for row, _, _ in rows] for name, cells in table.columns.items()}
    for at, (row, _, run) in enumerate(rows):
        if row in twice:
            columns["boardings" if row == run[-1] else "alightings"][at] = "0"
    return replace(
        table,
        columns=columns | {"direction": [way for _, way, _ in rows]},
        others={name: [cells[row] for row, _, _ in rows] for name, cells in table.others.items()},
        row_numbers=[table.row_numbers[row] for row, _, _ in rows],
    )


def _by_sequence(rows: list[int], sequence: Sequence[float]) -> list[list[int]]:
    """Another run starts where a number comes again."""
    runs: list[dict[float, int]] = [{}]
    for row in rows:
        if sequence[row] in runs[-1]:
            runs.append({})
        runs[-1][sequence[row]] = row
    return [[run[number] for number in sorted(run)] for run in runs]


def _turn(stops: list[Stop], gained: np.ndarray) -> tuple[int, int] | None:
    """Where the way out ends and the way back starts, if the names come again backwards."""
    alike = np.where(Likeness(stops, stops).weights >= 10, 1.0, 0.0)
    load, marks = np.abs(np.cumsum(gained)), [way_in(stop.name) for stop in stops]

    def merit(at: int) -> tuple[bool, float, float]:
        apart = {*marks[:at]}.isdisjoint({*marks[at:]} - {""})
        return apart, align(alike[:at, at:][:, ::-1])[0], -load[at - 1]

    at = max(range(2, len(stops)), key=merit, default=0)
    if not at or (merit(at)[1] < 2 and not alike[0, -1] and len({*marks} - {""}) != 2):
        return None
    if not alike[at - 1, at]:
        # A lone row between two twins is the terminus, which both ways share.
        for middle in (at - 1, at):
            if middle + 1 < len(stops) and alike[middle - 1, middle + 1] and not marks[middle]:
                return middle + 1, middle
    return at, at


def _ways(
    table: Table, labels: Labels, runs: list[list[int]], on: np.ndarray, off: np.ndarray
) -> list[str]:
    stops, keys = labels.stops(range(len(table))), labels.keys
    orders = [tuple(keys[row] for row in run) for run in runs]
    first = max(orders, key=len)
    same = {
        order: runs_the_same_way([stops[key] for key in first], [stops[key] for key in order])
        for order in {*orders}
    }
    ways, uses = [], Counter(row for run in runs for row in run)
    for run, order in zip(runs, orders, strict=True):
        onward = mean_travel(np.arange(len(run)), on[run], off[run]) >= 0
        start, end = (run[0], run[-1]) if onward else (run[-1], run[0])
        shared = uses[start] + uses[end] > 2
        both_at_once = not shared and (
            off[start] > _MOST_AT_AN_END * on[start] + 1
            and on[end] > _MOST_AT_AN_END * off[end] + 1
        )
        if both_at_once or len({*order}) < len(order) or (same[order] is None and len(same) > 2):
            raise table.error(
                run[0],
                "no column holds the direction, and the order of the rows does not tell it. The "
                "counts may be of both ways together, from which no trips can be worked out. Give "
                "a row for each stop and direction, with a column direction.",
            )
        along = order == first or bool(same[order])
        ways.append(along == onward)
    if len(runs) > len(table) / 2:
        raise InputError(
            f"{table.source}: no column holds the direction. Add one, with up or down."
        )
    return ["up" if way == ways[0] else "down" for way in ways]
