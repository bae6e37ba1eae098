"""Put a corridor together from its TOML file and its two tables."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from problems.domain.corridor import Corridor, Speeds, Station
from problems.domain.errors import InputError
from problems.domain.vehicles import checked_vehicle
from problems.inputs.corridor.baseline import read_baseline
from problems.inputs.corridor.document import Document, read_document
from problems.inputs.corridor.review import reviewed
from problems.inputs.corridor.sections import read_section
from problems.inputs.corridor.sources import find_corridor
from problems.inputs.corridor.speeds import read_speeds
from problems.inputs.corridor.stations import read_stations
from problems.inputs.corridor.versions import keys_beyond_format_1
from problems.inputs.demand.reader import Demand, read_demand
from problems.inputs.demand.window import Coverage
from problems.inputs.preparation import Counts, counts_from_trips, estimate_dwell
from problems.inputs.tables.keys import spelt
from problems.inputs.tables.names import listed, tidy
from problems.inputs.tables.table import NoRiders
from problems.inputs.tables.text import doubting_encoding


def read_corridor(source: str | Path | None = None, *, draft: bool = False) -> Corridor:
    """Read a corridor.toml, its folder or a bundled corridor.

    With no source, read ./corridor.toml where there is one, and else BRT-ABC. A `draft` may have a
    blank demand table: it then has no trips, says so in its first notice, and cannot be searched.
    """
    path = find_corridor(source)
    notices: list[str] = []
    return assemble(path, read_document(path, notices), notices, draft)


def assemble(path: Path, document: Document, notices: list[str], draft: bool = False) -> Corridor:
    """The corridor that a document describes. Its files are looked for beside `path`."""
    with _naming(path):
        settings = document.settings()
        vehicle = checked_vehicle(document.vehicle)
    with doubting_encoding(notices):
        stations, demand = _read_tables(path, document, notices, draft)
    with _naming(path):
        speeds = _speeds(document, stations, notices)
        baseline = read_baseline(document.baseline, len(stations))
        if demand.coverage:
            stated = settings.demand_hours if "demand_hours" in document.model_fields_set else None
            settings = replace(settings, demand_hours=_hours(demand.coverage, stated, notices))
    if document.format == 1 and (newer := keys_beyond_format_1(document.stated())):
        notices.append(
            f"{path.name} says format = 1, which has no {' or '.join(newer)}. Set format = 2, so "
            "that an older moo asks to be upgraded."
        )
    with _naming(path):
        corridor = Corridor(
            name=tidy(document.name or "") or path.parent.resolve().name or path.stem,
            stations=stations,
            trips=tuple(map(tuple, demand.trips.tolist())),
            speeds=speeds,
            settings=settings,
            baseline=baseline,
            notices=tuple(notices),
            vehicle=vehicle,
        )
    return reviewed(corridor)


def read_counts(source: str | Path | None = None) -> Counts:
    """A corridor's boardings and alightings as stated, or as its trips between pairs imply."""
    path = find_corridor(source)
    return _read_tables(path, read_document(path), [], False)[1].counts


def _read_tables(
    path: Path, document: Document, notices: list[str], draft: bool
) -> tuple[tuple[Station, ...], Demand]:
    with _naming(path):
        (stations_file, stations_keys), (demand_file, demand_keys) = (
            read_section(table, getattr(document, table), path.parent, document.encoding)
            for table in ("stations", "demand")
        )
    with _offering_table("stations", document.stations, notices):
        rows = read_stations(stations_file, notices, stations_keys)
    names, before = rows.names, len(notices)
    try:
        with _offering_table("demand", document.demand, notices):
            demand = read_demand(demand_file, names, notices, demand_keys, rows.stops)
    except NoRiders as error:
        if not draft or not isinstance(demand_file, Path):
            raise
        notices[:] = [str(error).replace(str(demand_file), demand_file.name), *notices[:before]]
        nobody = np.zeros((len(names), len(names)))
        demand = Demand(nobody, counts_from_trips(nobody))
    if rows.without_dwell:
        everywhere = len(rows.without_dwell) == len(names)
        where = "every station" if everywhere else listed(names[i] for i in rows.without_dwell)
        notices.append(f"Dwell is estimated from the riders at {where}, for lack of dwell_s.")
    return rows.with_dwell(estimate_dwell(demand.counts)), demand


def _hours(coverage: Coverage, stated: float | None, notices: list[str]) -> float:
    """demand_hours, which must fit the rows that a window of time keeps."""
    hours = coverage.hours
    if stated is None:
        undated = (
            " They have no dates: if they are of several days, set it to that many times more."
        )
        notices.append(
            f"The rows kept cover {hours:g} hours, which is taken as demand_hours."
            + undated * (not coverage.dates)
        )
        return hours
    if not coverage.allows(stated):
        raise InputError(
            f"demand_hours is {stated:g}, but the rows that time keeps cover {hours:g} hours. "
            "Remove demand_hours, and it is worked out. To scale the riders, set demand_scale."
        )
    if not math.isclose(stated, hours, rel_tol=0.01):
        meaning = "part of that" if stated < hours else f"{stated / hours:.3g} days"
        notices.append(
            f"demand_hours is {stated:g} and the window of time gives {hours:g}, so the rows are "
            f"taken to cover {meaning}. If they do not, remove demand_hours."
        )
    return stated


def _speeds(document: Document, stations: tuple[Station, ...], notices: list[str]) -> Speeds | None:
    file = document.stations if isinstance(document.stations, str) else document.stations["file"]
    file = file if isinstance(file, str | Path) else "the stations"
    timed = stations[0].run_s is not None
    if document.speed is None and not timed:
        raise InputError(
            "there are no running times. Add [speed] with kmh = 25 or the like, or a column run_s "
            f"to {file}."
        )
    if document.speed is not None and timed:
        raise InputError(
            f"[speed] and the column run_s of {file} both give running times. Remove one of them."
        )
    return None if document.speed is None else read_speeds(document.speed, len(stations), notices)


@contextmanager
def _offering_table(table: str, section: object, notices: list[str]) -> Iterator[None]:
    """Where a message asks for keys and the TOML has only a file's name, say where they go."""

    def completed(message: str) -> str:
        if not isinstance(section, str) or f"[{table}]" not in message:
            return message
        return (
            f"{message} To start that table, delete the line {spelt(**{table: section})} and put "
            f"[{table}] and {spelt(file=section)} at the end of the TOML file."
        )

    try:
        yield
    except InputError as error:
        error.args = (completed(str(error)),)
        raise
    if asking := [number for number, notice in enumerate(notices) if f"[{table}]" in notice]:
        notices[asking[0]] = completed(notices[asking[0]])


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Put the file's name before errors from code that does not know it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
