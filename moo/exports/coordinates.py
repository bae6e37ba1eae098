"""Where the stations are. Coordinates change no figure, so they can be added after a search."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.inputs.corridor.stations import LAYOUT as STATIONS
from problems.inputs.tables.headings import Layout, find_header
from problems.inputs.tables.keys import Keys, KeysNeeded
from problems.inputs.tables.matching import match_names
from problems.inputs.tables.names import listed, nearest
from problems.inputs.tables.numbers import Quantity, read_numbers
from problems.inputs.tables.opening import read_grid
from problems.inputs.tables.table import Table, table_below

_NEEDED = ("station", "lat", "lon")
_LAYOUT = Layout(_NEEDED, tuple(column for column in STATIONS.columns if column not in _NEEDED))
_DEGREES = {"lat": Quantity(-90, 90, small=True), "lon": Quantity(-180, 180, small=True)}


def with_coordinates(
    corridor: Corridor, path: Path, served: Collection[int], notices: list[str]
) -> Corridor:
    """The corridor, with the places that a table of station, lat and lon gives."""
    table = _read_table(path, notices)
    numbers, labels = read_numbers(table, _DEGREES), table.cells("station")
    matches, _ = match_names(labels, [station.name for station in corridor.stations])
    places: dict[int, tuple[float, float]] = {}
    for row, (label, lat, lon) in enumerate(
        zip(labels, numbers["lat"], numbers["lon"], strict=True)
    ):
        if label not in matches or (lat is None and lon is None):
            continue
        if lat is None or lon is None:
            raise table.error(row, f"{label} has only one of lat and lon. Give both.")
        if places.setdefault(matches[label], (lat, lon)) != (lat, lon):
            raise table.error(row, f"{label} has another place above. Keep one row for it.")
    strangers = [label for label in labels if label not in matches]
    if not places:
        raise InputError(
            f"{table.source} has lat and lon for none of the corridor's stations. Fill them in, "
            f"under the names {listed(station.name for station in corridor.stations)}."
        )
    if strangers:
        table.notify(f"not on the corridor, so not used: {listed(map(repr, strangers))}.")
    stations = list(corridor.stations)
    for index, (lat, lon) in places.items():
        stations[index] = replace(stations[index], lat=lat, lon=lon)
    if lacking := [stations[stop - 1].name for stop in served if stations[stop - 1].lat is None]:
        alike = nearest(lacking[0], strangers)
        raise InputError(
            f"{table.source} has no lat and lon for {listed(lacking)}. Give each a row, under that "
            "name" + ("." if alike is None else f"; the nearest now is {alike[:80]!r}.")
        )
    return replace(corridor, stations=tuple(stations))


def _read_table(path: Path, notices: list[str]) -> Table:
    # The reader's own advice is to add keys to a TOML file, and none describes this table.
    keys = Keys("coordinates")
    try:
        grid = read_grid(path, [_LAYOUT], keys, notices)
    except KeysNeeded:
        raise InputError(f"{path} needs just one sheet with station, lat and lon.") from None
    try:
        header = find_header(grid, [_LAYOUT], keys)
    except InputError:
        raise InputError(
            f"{grid.source} needs the columns station, lat and lon, once each. Add or rename them."
        ) from None
    return table_below(grid, header, keys, notices)


def require_coordinates(corridor: Corridor, served: Collection[int]) -> None:
    """Refuse a corridor that does not say where these stations, numbered from 1, are."""
    stations = [corridor.stations[number - 1] for number in sorted(served)]
    _refuse("GeoJSON", [station.name for station in stations if station.lat is None])


def require_feed_coordinates(corridor: Corridor, served: Collection[int]) -> None:
    """GTFS validators also take a place within a degree of 0,0 or of a pole for a blank."""
    stations = [corridor.stations[number - 1] for number in sorted(served)]
    unknown = [
        station.name + ("" if station.lat is None else f" (at {station.lat:g},{station.lon:g})")
        for station in stations
        if station.lat is None
        or station.lon is None
        or max(abs(station.lat), abs(station.lon)) <= 1
        or abs(station.lat) >= 89
    ]
    _refuse("A GTFS feed", unknown)


def _refuse(subject: str, unknown: list[str]) -> None:
    if unknown:
        raise InputError(
            f"{subject} needs the coordinates of {listed(unknown)}. Add the columns lat and lon, "
            "in decimal degrees, to the stations table or to any table with a column station, and "
            "repeat this command with --coordinates FILE: the plan stays as it is, with no new "
            "search."
        )
