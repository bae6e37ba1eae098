"""A corridor for each value in one column of its demand table, such as each date."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.inputs.corridor.document import Document, checked_document, read_document
from problems.inputs.corridor.periods import read_periods
from problems.inputs.corridor.reader import assemble
from problems.inputs.corridor.sections import read_section
from problems.inputs.corridor.sources import find_corridor
from problems.inputs.corridor.stations import read_stations
from problems.inputs.corridor.wording import naming
from problems.inputs.demand.reader import matcher_for, parsing_once, read_rows
from problems.inputs.tables.matching import label_key
from problems.inputs.tables.names import fold, is_total, listed, tidy
from problems.inputs.tables.table import Table


def read_each(
    source: str | Path | None, column: str, most: int, notices: list[str]
) -> dict[str, Corridor]:
    """By value, in the table's order. Any filter on the column is lifted."""
    path = find_corridor(source)
    stated = _lifted(read_document(path).stated(), column)
    with parsing_once():
        tables = [*_tables(path, checked_document(stated, path))]
        cells = [_cells(table, column) for table in tables]
        values = _values(tables, cells, column, notices)
        if len(values) > most:
            raise InputError(
                f"{column} has {len(values):,} values, and a study takes at most {most:,} "
                "scenarios. Choose a column such as the date, or filter the table by another."
            )
        lacking = [number for number, own in enumerate(cells) if own is None]
        for name in dict.fromkeys(Path(tables[number].source).name for number in lacking):
            notices.append(f"{name} has no column {column}, so its riders are the same in each.")
        corridors = {}
        for value in values:
            document = checked_document(_keeping(stated, column, value, lacking), path)
            try:
                corridors[value] = assemble(path, document, [])
            except InputError as error:
                raise InputError(f"Where {column} is {value}: {error}") from None
    return corridors


def _demand_sections(stated: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The corridor's, and each period's. A file's name alone becomes a table of keys."""
    for owner in (stated, *stated.get("period", ())):
        if isinstance(owner.get("demand"), str):
            owner["demand"] = {"file": owner["demand"]}
        if owner.get("demand") is not None:
            yield owner["demand"]


def _lifted(stated: dict[str, Any], column: str) -> dict[str, Any]:
    stated, periods = deepcopy(stated), stated.get("period", ())
    shared = _on(column, stated.get("demand"))
    own = [_on(column, each) or _on(column, each.get("demand")) or shared for each in periods]
    in_some_only = len({bool(_on(column, each)) for each in periods}) > 1 and not shared
    if in_some_only or len({str(value) for each in own for value in each.values()}) > 1:
        raise InputError(
            f"The day's periods take their rows by {column}, so it cannot also tell scenarios "
            "apart. Give --each another column, such as the date."
        )
    for section in (*_demand_sections(stated), *stated.get("period", ())):
        for heading in _on(column, section):
            del section["filter"][heading]
        time = section.get("time")
        if isinstance(time, dict) and fold(str(time.get("date_column"))) == fold(column):
            time.pop("dates", None)
    return stated


def _on(column: str, section: Any) -> dict[str, Any]:
    """Its filter on that column."""
    kept = section.get("filter") if isinstance(section, dict) else None
    items = kept.items() if isinstance(kept, dict) else ()
    return {heading: value for heading, value in items if fold(heading) == fold(column)}


def _keeping(stated: dict[str, Any], column: str, value: str, lacking: list[int]) -> dict[str, Any]:
    """`lacking` are the periods whose table has no such column."""
    stated = deepcopy(stated)
    periods = [each for at, each in enumerate(stated.get("period", ())) if at not in lacking]
    for period in periods:
        # Among its table's keys: a filter of the period's own would say that it needs no times.
        if "file" in period.get("demand", {}):
            _keep(period["demand"], column, value)
    if not periods or any("file" not in period.get("demand", {}) for period in periods):
        _keep(stated["demand"], column, value)
    return stated


def _keep(section: dict[str, Any], column: str, value: str) -> None:
    section["filter"] = section.get("filter", {}) | {column: value}


def _tables(path: Path, document: Document) -> Iterator[Table]:
    """The rows of each period, or of the corridor, that the other filters keep."""
    folder, encoding = path.parent, document.encoding
    with naming(path):
        stations_file, stations_keys = read_section("stations", document.stations, folder, encoding)
        sources = [
            (each.rows.source, replace(each.rows.keys, filter=each.rows.whole_filter))
            for each in read_periods(document, folder, [])
        ] or [read_section("demand", document.demand, folder, encoding)]
    stations = read_stations(stations_file, [], stations_keys)
    for file, keys in sources:
        yield read_rows(file, matcher_for(stations.names, keys, stations.stops, []), [])


def _cells(table: Table, column: str) -> list[str] | None:
    for form in (tidy, fold):
        for heading, cells in table.others.items():
            if form(heading) == form(column):
                return cells
    return None


def _values(
    tables: list[Table], cells: list[list[str] | None], column: str, notices: list[str]
) -> list[str]:
    if all(own is None for own in cells):
        others = [*dict.fromkeys(repr(heading) for table in tables for heading in table.others)]
        choice = f"Give --each one of {listed(others, 15)}" if others else "It has no others"
        raise InputError(
            f"{tables[0].source} has no column {column!r} beside its stations and riders. {choice}."
        )
    spelt: dict[str, str] = {}
    for cell in dict.fromkeys(cell for own in cells for cell in own or () if cell):
        spelt.setdefault(label_key(cell), tidy(cell))
    if totals := [value for value in spelt.values() if is_total(value)]:
        notices.append(f"Rows whose {column} is {listed(totals)} are totals, and no scenario.")
    if not (values := [value for value in spelt.values() if value not in totals]):
        raise InputError(f"{tables[0].source} has no values under {column}. Fill them in.")
    return values
