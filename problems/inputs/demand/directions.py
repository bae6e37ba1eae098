"""Tell which of a table's direction labels is up, and which is down."""

from collections.abc import Sequence

import numpy as np

from problems.domain.errors import InputError
from problems.inputs.demand.totals import at_least
from problems.inputs.tables.keys import Keys, KeysNeeded, spelt
from problems.inputs.tables.matching import label_key
from problems.inputs.tables.names import fold, is_total, listed
from problems.inputs.tables.table import Table

DIRECTIONS = ("up", "down")


def match_directions(table: Table, keys: Keys) -> dict[str, int]:
    stated: dict[str, int] = {}
    for direction, labels in keys.directions.items():
        way = DIRECTIONS.index(direction)
        for label in labels:
            if stated.setdefault(label_key(label), way) != way:
                raise InputError(
                    f"directions under [demand] has {label!r} as both up and down. Change one."
                )
    found = {}
    for cell in dict.fromkeys(table.cells("direction")):
        if label_key(cell) in stated:
            found[cell] = stated[label_key(cell)]
        elif fold(cell) in DIRECTIONS and fold(cell) not in keys.directions:
            found[cell] = DIRECTIONS.index(fold(cell))
    return found


def directions_from_counts(table: Table, stations: dict[str, int]) -> dict[str, str]:
    """The label of each direction, if the counts leave no doubt."""
    ways: dict[str, str] = {}
    labels = {label_key(cell): cell for cell in table.cells("direction")[::-1]}
    own = [label_key(cell) for cell in table.cells("direction")]
    places = np.array([stations.get(cell, -1) for cell in table.cells("station")])
    on, off = (at_least(table.cells(c)) for c in ("boardings", "alightings"))
    for key, label in labels.items():
        if not label or is_total(label):
            continue
        rows = np.equal(own, key) & (places >= 0)
        travel = mean_travel(places[rows], on[rows], off[rows])
        # Every trip passes at least one station, so sound counts give 1 or more.
        if abs(travel) < 0.5 or ways.setdefault(DIRECTIONS[travel < 0], label) != label:
            return {}
    return {direction: ways[direction] for direction in DIRECTIONS if direction in ways}


def mean_travel(places: np.ndarray, on: np.ndarray, off: np.ndarray) -> float:
    """How many stations further up riders alight than they board, on average."""
    if not on.sum() or not off.sum():
        return 0.0
    return float(places @ off / off.sum() - places @ on / on.sum())


def unknown_direction(
    table: Table, row: int, names: Sequence[str], stations: dict[str, int]
) -> KeysNeeded:
    problem = f"direction is {table.cells('direction')[row][:40]!r}."
    journey = f"from {names[0]} towards {names[-1]}"
    if ways := directions_from_counts(table, stations):
        advice = (
            f"Up is travel {journey} so, going by the counts, add {spelt(directions=ways)} under "
            "[demand]."
        )
        return KeysNeeded(str(table.error(row, f"{problem} {advice}")), {"directions": ways})
    labels = [cell for cell in dict.fromkeys(table.cells("direction")) if cell]
    example = dict(zip(DIRECTIONS, labels, strict=False))
    advice = (
        f"Write up for travel {journey}, and down for the way back. Or say under [demand] which of "
        f"{listed(map(repr, labels))} is which, as in {spelt(directions=example)}."
    )
    return KeysNeeded(str(table.error(row, f"{problem} {advice}")))
