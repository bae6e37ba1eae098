"""The stations table: names, positions, dwell, turning points and running times."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from problems.domain.corridor import Station
from problems.domain.errors import InputError
from problems.domain.settings import LARGEST, SMALLEST
from problems.inputs.corridor.units import read_in_units
from problems.inputs.demand.feed_stops import (
    CODE_COLUMNS,
    ID_COLUMNS,
    NAME_COLUMNS,
    FeedStops,
    first_stop,
)
from problems.inputs.tables.headings import Layout
from problems.inputs.tables.keys import Keys
from problems.inputs.tables.names import fold, is_total, tidy
from problems.inputs.tables.numbers import Quantity, readings
from problems.inputs.tables.opening import Source, read_table
from problems.inputs.tables.table import Table

LAYOUT = Layout(
    ("station", "km"),
    (
        *("dwell_s", "start", "end", "run_s", "run_down_s", "lat", "lon"),
        *(*ID_COLUMNS, *CODE_COLUMNS, *NAME_COLUMNS),
    ),
)
# The table of trips grows with the square of this.
MOST_STATIONS = 2000
LONGEST_LIKELY_KM = 500
_SHORTEST_LIKELY_KM = 0.1
_FASTEST_LIKELY_KMH = 350
_SHORTEST_LIKELY_DWELL_S = 3

_QUANTITIES = {
    "km": Quantity(-LARGEST, small=True),
    "dwell_s": Quantity(small=True),
    "run_s": Quantity(),
    "run_down_s": Quantity(),
    "lat": Quantity(-90, 90, small=True),
    "lon": Quantity(-180, 180, small=True),
}
_YES = ("yes", "y", "true", "t", "1", "1 0", "x", "✓", "sim", "s", "si", "ja", "oui")
_NO = ("no", "n", "false", "f", "0", "0 0", "-", "nao", "nein", "non")
# TRUE and FALSE as spreadsheets in other languages save them.
_YES_NO = dict.fromkeys((*_YES, "verdadeiro", "verdadero", "wahr", "vrai"), True) | dict.fromkeys(
    (*_NO, "falso", "falsch", "faux"), False
)


@dataclass(frozen=True)
class StationRows:
    """The stations as stated. Those in `without_dwell` have 0 until the demand is known."""

    stations: tuple[Station, ...]
    without_dwell: tuple[int, ...]
    stops: FeedStops

    @property
    def names(self) -> list[str]:
        return [station.name for station in self.stations]

    def with_dwell(self, estimates: Sequence[float]) -> tuple[Station, ...]:
        return tuple(
            replace(station, dwell_s=estimates[row]) if row in self.without_dwell else station
            for row, station in enumerate(self.stations)
        )


def read_stations(source: Source, notices: list[str], keys: Keys | None = None) -> StationRows:
    keys = keys or Keys("stations")
    table = _without_total(read_table(source, [LAYOUT], notices, keys))
    if not 2 <= len(table) <= MOST_STATIONS:
        raise InputError(
            f"{table.source}: a corridor needs from 2 to {MOST_STATIONS:,} stations, and this has "
            f"{len(table):,}. Give one row for each station, in order."
        )
    names = _names(table)
    numbers = read_in_units(table, _QUANTITIES, keys)
    km = _positions(table, names, numbers["km"])
    start, end = _turns(table, "start", 0), _turns(table, "end", len(table) - 1)
    up, down = _running_times(table, numbers["run_s"], numbers["run_down_s"])
    dwell, lat, lon = numbers["dwell_s"], numbers["lat"], numbers["lon"]
    stations = []
    for i, name in enumerate(names):
        if (lat[i] is None) != (lon[i] is None):
            raise table.error(i, f"{name} has only one of lat and lon. Give both, or neither.")
        ids = (first_stop(table.cells(column)[i]) for column in ID_COLUMNS)
        times = (up[i], down[i])
        stations.append(
            Station(name, km[i], dwell[i] or 0.0, start[i], end[i], *times, lat[i], lon[i], *ids)
        )
    without_dwell = tuple(i for i, seconds in enumerate(dwell) if seconds is None)
    for doubt in [*_doubts_on_units(stations), *_doubts_on_ids(stations)]:
        table.notify(doubt)
    return StationRows(tuple(stations), without_dwell, FeedStops.of(names, table.columns))


def _doubts_on_ids(stations: Sequence[Station]) -> Iterator[str]:
    """Some feeds do have such ids, so they cannot be mended unasked."""
    for column in ID_COLUMNS:
        ids = [stop for station in stations if (stop := getattr(station, column))]
        if ids and all(re.fullmatch(r"\d+[.,]0+", stop) for stop in ids):
            yield (
                f"{column} has decimals, as in {ids[0]}, and an exported feed keeps them. If the "
                "feed's ids have none, save the column as text."
            )


def _doubts_on_units(stations: Sequence[Station]) -> Iterator[str]:
    """Figures that are valid, but more likely in another unit, or summed along the corridor."""
    dwell = [station.dwell_s for station in stations]
    if max(dwell) < _SHORTEST_LIKELY_DWELL_S and any(seconds % 1 for seconds in dwell):
        yield f"no dwell_s is over {max(dwell):g} s. Check that it is not in minutes."
    length = stations[-1].km - stations[0].km
    for column in ("run_s", "run_down_s") if stations[0].run_s is not None else ():
        seconds = [getattr(station, column) for station in stations[1:]]
        paces = [s / (b.km - a.km) for s, (a, b) in zip(seconds, pairwise(stations), strict=True)]
        if (kmh := 3600 * length / sum(seconds)) > _FASTEST_LIKELY_KMH:
            yield f"km and {column} give {kmh:,.0f} km/h. Check that {column} is not in minutes."
            return
        if len(paces) > 3 and paces[-1] > 3 * paces[0] and all(a < b for a, b in pairwise(seconds)):
            yield (
                f"{column} rises in every row. Check that it is the time from the station before, "
                "and not from the first."
            )
            return


def _without_total(table: Table) -> Table:
    """Drop a last row of sums, but keep a station that is really called Total."""
    last = len(table) - 1
    name = table.cells("station")[last]
    turns = [column for column in ("start", "end") if table.has(column)]
    if not is_total(name) or any(table.cells(c)[last][:1].isalpha() for c in turns):
        return table
    *above, km = (_rough(cell) for cell in table.cells("km"))
    sums = [column for column in _QUANTITIES if _ends_in_sum(table.cells(column))]
    falls = len(above) > 1 and above[0] > above[-1] and bool(table.cells("km")[last])
    lies_beyond = bool(above) and (km < above[-1] if falls else km > above[-1])
    marked_as_end = table.cells("end")[last] == "1"
    if lies_beyond and (not sums or (marked_as_end and sums == ["km"])):
        table.notify(f"{name!r} is read as a station, since it is no sum of those above.", [last])
        return table
    stated = [column for column in _QUANTITIES if table.cells(column)[last]]
    if lies_beyond and not turns and (len(sums) == 1 or sums != stated):
        raise table.error(
            last,
            f"{name!r} could be a station or a row of totals. Delete the row or, to keep the "
            "station, add a column end with yes in this row.",
        )
    table.notify("skipped as a row of totals.", [last])
    return table.without([last])


def _rough(cell: str) -> float:
    return min(readings(cell).values(), key=abs, default=0.0)


def _ends_in_sum(cells: list[str]) -> bool:
    *above, last = map(_rough, cells)
    return last != 0 and math.isclose(last, sum(above), rel_tol=0.005)


def _names(table: Table) -> list[str]:
    names = [tidy(cell) for cell in table.cells("station")]
    first_rows: dict[str, int] = {}
    for row, name in enumerate(names):
        if not name:
            raise table.error(row, "the station has no name. Name it, or delete the row.")
        first = first_rows.setdefault(name.casefold(), row)
        if first != row:
            raise table.error(
                row,
                f"{name!r} is also the name in row {table.row_numbers[first]}. List each station "
                "once, under a name of its own.",
            )
    return names


def _positions(table: Table, names: list[str], stated: list[float | None]) -> list[float]:
    if None in stated:
        row = stated.index(None)
        raise table.error(row, f"{names[row]!r} has no km. Give its place along the corridor.")
    positions = [km or 0.0 for km in stated]
    steps = [after - before for before, after in pairwise(positions)]
    falls = 2 * sum(step < 0 for step in steps) > len(steps)
    for row, step in enumerate(steps, start=1):
        if (-step if falls else step) < SMALLEST:
            raise table.error(
                row,
                f"km must {'keep falling' if falls else 'rise'}, but {names[row]} is at "
                f"{positions[row]:g} after {names[row - 1]} at {positions[row - 1]:g}. List the "
                "stations in order, each with its distance from the first.",
            )
    if falls:
        table.notify(f"km falls from row to row, so distances are measured from {names[0]}.")
        positions = [round(positions[0] - km, 9) for km in positions]
    if (length := positions[-1] - positions[0]) > LONGEST_LIKELY_KM:
        table.notify(
            f"the corridor is {length:,.0f} km long. Check that km is not in metres; if it is, "
            'set units.km = "metres" under [stations].'
        )
    elif length < _SHORTEST_LIKELY_KM:
        table.notify(
            f"the corridor is only {1000 * length:.3g} m long. Check the unit of km, and set "
            'units.km = "miles" or the like under [stations].'
        )
    return positions


def _turns(table: Table, column: str, terminal: int) -> list[bool]:
    """Where lines may start, or end. A blank means no, except at the terminal."""
    turns = []
    for row, cell in enumerate(table.cells(column)):
        answer = _YES_NO.get(fold(cell)) if cell else row == terminal
        if answer is None:
            raise table.error(row, f"{column} is {cell[:40]!r}. Write yes or no.")
        turns.append(answer)
    if not turns[terminal]:
        raise table.error(
            terminal,
            f"a line must be able to {column} at the {'last' if terminal else 'first'} station, or "
            f"none could serve it. Set {column} to yes.",
        )
    return turns


def _running_times(
    table: Table, up: list[float | None], down: list[float | None]
) -> tuple[list[float | None], list[float | None]]:
    if all(seconds is None for seconds in up + down):
        return up, down
    for column, times in (("run_s", up), ("run_down_s", down)):
        if times[0]:
            raise table.error(
                0,
                f"{column} is the time between a station and the one before it, so the first has "
                "none. Leave it blank; if these are times to the next station, move them down a "
                "row.",
            )
        for row, seconds in enumerate(times[1:], start=1):
            if column == "run_s" if seconds is None else seconds < SMALLEST:
                raise table.error(
                    row,
                    f"{column} is {'missing' if seconds is None else 0}. Give the seconds of "
                    "running between this station and the one before it.",
                )
    back = [same if own is None else own for same, own in zip(up, down, strict=True)]
    return [0.0, *up[1:]], [0.0, *back[1:]]
