"""The table of `--stations`: a corridor's own list, or a feed's stops.txt with many others."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from problems.domain.errors import InputError
from problems.domain.settings import LARGEST
from problems.inputs.corridor.geometry import distance
from problems.inputs.corridor.units import read_in_units
from problems.inputs.demand.feed_stops import BETWEEN_STOPS, CODE_COLUMNS, ID_COLUMNS, NAME_COLUMNS
from problems.inputs.tables.grid import HEADER_ROWS, Grid
from problems.inputs.tables.headings import Header, Layout
from problems.inputs.tables.keys import Keys, KeysNeeded
from problems.inputs.tables.names import is_total, listed, tidy
from problems.inputs.tables.numbers import Quantity, readings
from problems.inputs.tables.opening import read_grid
from problems.inputs.tables.synonyms import STOP_CODE, STOP_ID, candidates, words
from problems.inputs.tables.table import Table, table_below
from problems.inputs.tables.text import doubting_encoding

SEQUENCE = (
    r"((stop|station|route) ?)?(seq|sequence|order|ordem|orden|sequencia|secuencia|reihenfolge)"
    r"( ?(num|number|no|nr|id))?|sort order"
)
TIMES, TURNS = ("dwell_s", "run_s", "run_down_s"), ("start", "end")
_HEADINGS = {
    "station": "(stop|station)( ?name)?|name|nome|nombre|nom|estacao|estacion|parada|haltestelle"
    "|arret|gare",
    "id": f"{STOP_ID}|id|(stop|station) (no|number|num)",
    "code": f"{STOP_CODE}|code",
    "parent": "parent station",
    "kind": "location type",
    "sequence": SEQUENCE,
    "lat": "((stop|station) ?)?(lat|latitude|latitud)",
    "lon": "((stop|station) ?)?(lon|lng|long|longitude|longitud)",
} | {name: words(name) for name in (*TIMES, *TURNS, *ID_COLUMNS, *CODE_COLUMNS, *NAME_COLUMNS)}
_QUANTITIES = {
    "km": Quantity(-LARGEST, small=True),
    "lat": Quantity(-90, 90, small=True),
    "lon": Quantity(-180, 180, small=True),
    "dwell_s": Quantity(small=True),
    "run_s": Quantity(),
    "run_down_s": Quantity(),
}
_FROM_A_NEIGHBOUR = re.compile(r"\b(prev|previous|next|last|between|spacing|gap|link|segment)\b")
_UNITLESS = re.compile(r"((cum|cumulative|total|shape) )?(dist|distance|position|chainage)\b.*")
_A_UNIT = re.compile(r"\b(kms?|kilomet\w+|mi|miles?|m|met(er|re)s?|ft|feet|yds?|yards?)\b")


@dataclass(frozen=True, eq=False)
class Place:
    """A row. `names` has its own name first, and `more` its cells for a corridor's stations."""

    row: int
    names: tuple[str, ...]
    ids: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()
    parent: str = ""
    km: float | None = None
    point: tuple[float, float] | None = None
    more: dict[str, float | str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return next(iter((*self.names, *self.ids, *self.codes)))


@dataclass(frozen=True)
class Places:
    """The rows of a feed's stops.txt are in no order. `needs` is what the user should check."""

    source: str
    rows: list[Place]
    of_a_feed: bool
    notices: list[str]
    needs: list[str]


def km_apart(one: Place | None, other: Place | None) -> float | None:
    if one and other and one.point and other.point:
        return float(distance(np.array(one.point), np.array(other.point)))
    if one and other and one.km is not None and other.km is not None:
        return abs(one.km - other.km)
    return None


def sequence_numbers(cells: list[str]) -> list[float] | None:
    """None unless every cell has one."""
    read = {cell: min(readings(cell).values(), default=None) for cell in {*cells}}
    return None if None in read.values() else [read[cell] or 0.0 for cell in cells]


def read_places(path: Path) -> Places:
    notices: list[str] = []
    keys = Keys("stations")
    layouts = [Layout(("station", "km")), Layout(("station", "lat", "lon")), Layout(("station",))]
    try:
        with doubting_encoding(notices):
            grid = read_grid(path, layouts, keys, notices)
        table = table_below(grid, _header(grid), keys, notices)
        labels = zip(*map(table.cells, ("station", "id", "code", "kind")), strict=True)
        # A feed's entrances and boarding areas are no stops, and may have no coordinates.
        table = table.without(
            row
            for row, (*named, kind) in enumerate(labels)
            if not any(named) or any(map(is_total, named)) or kind in ("2", "3", "4")
        )
        numbers = read_in_units(table, _QUANTITIES, keys)
    except KeysNeeded as error:  # There is no TOML file yet to put them in.
        problem = re.split(r" Say which to read| Under \[stations\]", str(error))[0]
        raise InputError(
            f"{problem} For --stations, save one sheet, with one unit in each heading."
        ) from None
    # Filled out once, or each row of a long table would make its blank columns anew.
    table = table.with_columns(**{column: table.cells(column) for column in _HEADINGS})
    order, stated = [*range(len(table))], sequence_numbers(table.cells("sequence"))
    if stated and len({*stated}) == len(stated):
        order.sort(key=stated.__getitem__)
    rows = [_place(table, numbers, row, number) for number, row in enumerate(order)]
    if len(rows) < 2:
        raise InputError(f"{path} has under two stations. Give a row for each.")
    heading, needs = table.headings.get("km", ""), []
    if _UNITLESS.fullmatch(words(heading)) and not _A_UNIT.search(words(heading)):
        needs.append(
            f"{heading!r} in {path.name} names no unit, and is read as km. If it is in another, "
            "add that to the heading, as in (miles), and run moo init again."
        )
    of_a_feed = words(table.headings.get("lat", "")) == "stop lat" and not table.has("km")
    if of_a_feed:
        notices = [notice for notice in notices if "columns not used" not in notice]
    return Places(path.name, rows, of_a_feed and not table.has("sequence"), notices, needs)


def _header(grid: Grid) -> Header:
    """The first row that heads the most of the columns."""
    found = [_columns(row) for row in grid.rows[:HEADER_ROWS]]
    named = [at for at, places in enumerate(found) if places.keys() & {"station", "id", "code"}]
    if not named:
        top = listed(repr(cell[:40]) for row in grid.rows[:1] for cell in row if cell) or "nothing"
        raise InputError(
            f"{grid.source}: expected a header, and found {top}. Head the stations' column "
            "station or stop_id, and their positions km, or lat and lon."
        )
    index = max(named, key=lambda at: len(found[at]))
    places = found[index]
    unused = [place for place in range(len(grid.rows[index])) if place not in places.values()]
    return Header(Layout((), tuple(places)), index, places, unused)


def _columns(row: list[str]) -> dict[str, int]:
    headings = [cell[:200] if not cell.startswith("#") else "" for cell in row[:200]]
    places: dict[str, int] = {}
    for column, pattern in _HEADINGS.items():
        for place, heading in enumerate(headings):
            if re.fullmatch(pattern, words(heading)):
                places.setdefault(column, place)
    free = [h for at, h in enumerate(headings) if h and at not in places.values()]
    along = [h for h in candidates("km", free)[0] if not _FROM_A_NEIGHBOUR.search(words(h))]
    if along:
        places["km"] = headings.index(along[0])
    return places


def _place(table: Table, numbers: dict[str, list[float | None]], row: int, number: int) -> Place:
    def labels(*columns: str) -> tuple[str, ...]:
        parts = (part for c in columns[1:] for part in table.cells(c)[row].split(BETWEEN_STOPS))
        return tuple(dict.fromkeys(filter(None, map(tidy, (table.cells(columns[0])[row], *parts)))))

    lat, lon = numbers["lat"][row], numbers["lon"][row]
    more: dict[str, float | str] = {c: n for c in TIMES if (n := numbers[c][row]) is not None}
    more |= {column: cell for column in TURNS if (cell := table.cells(column)[row])}
    return Place(
        number,
        labels("station", *NAME_COLUMNS),
        labels("id", *ID_COLUMNS),
        labels("code", *CODE_COLUMNS),
        table.cells("parent")[row],
        numbers["km"][row],
        None if lat is None or lon is None or lat == lon == 0 else (lat, lon),
        more,
    )
