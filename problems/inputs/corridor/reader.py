"""Put a corridor together from its TOML file and its two tables."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from problems.domain.corridor import Corridor, Speeds, Station
from problems.domain.day import DayPeriod
from problems.domain.errors import InputError
from problems.domain.plan import Plan
from problems.domain.vehicles import checked_vehicle
from problems.inputs.corridor.baseline import read_baseline, read_day_baseline
from problems.inputs.corridor.day import read_day
from problems.inputs.corridor.document import Document, read_document
from problems.inputs.corridor.periods import read_periods
from problems.inputs.corridor.review import reviewed
from problems.inputs.corridor.sections import read_section
from problems.inputs.corridor.sources import find_corridor
from problems.inputs.corridor.speeds import read_speeds
from problems.inputs.corridor.stations import read_stations
from problems.inputs.corridor.versions import keys_beyond_format_1
from problems.inputs.corridor.wording import naming, offering_table
from problems.inputs.demand.reader import Demand, read_demand
from problems.inputs.demand.window import hours_covered
from problems.inputs.preparation import Counts, counts_from_trips, estimate_dwell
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
    with naming(path):
        settings = document.settings()
        vehicle = checked_vehicle(document.vehicle)
    baseline: Plan = ()
    with doubting_encoding(notices):
        stations, demand, periods = _read_tables(path, document, notices, draft)
    with naming(path):
        speeds = _speeds(document, stations, notices)
        if periods:
            names = [period.name for period in periods]
            plans = read_day_baseline(document.baseline, len(stations), names).periods
            periods = tuple(replace(p, baseline=b) for p, b in zip(periods, plans, strict=True))
        else:
            baseline = read_baseline(document.baseline, len(stations))
        if demand.coverage:
            stated = settings.demand_hours if "demand_hours" in document.model_fields_set else None
            hours = hours_covered(demand.coverage, stated, notices)
            settings = replace(settings, demand_hours=hours)
    if document.format == 1 and (newer := keys_beyond_format_1(document.stated())):
        notices.append(
            f"{path.name} says format = 1, which has no {' or '.join(newer)}. Set format = 2, so "
            "that an older moo asks to be upgraded."
        )
    with naming(path):
        corridor = Corridor(
            name=tidy(document.name or "") or path.parent.resolve().name or path.stem,
            stations=stations,
            trips=tuple(map(tuple, demand.trips.tolist())),
            speeds=speeds,
            settings=settings,
            baseline=baseline,
            notices=tuple(notices),
            vehicle=vehicle,
            periods=periods,
        )
    return reviewed(corridor)


def read_counts(source: str | Path | None = None) -> Counts:
    """A corridor's boardings and alightings as stated, or as its trips between pairs imply."""
    path = find_corridor(source)
    return _read_tables(path, read_document(path), [], False)[1].counts


def _read_tables(
    path: Path, document: Document, notices: list[str], draft: bool
) -> tuple[tuple[Station, ...], Demand, tuple[DayPeriod, ...]]:
    """A day's periods come without their baseline."""
    folder, encoding = path.parent, document.encoding
    with naming(path):
        stations_file, stations_keys = read_section("stations", document.stations, folder, encoding)
        if stated := read_periods(document, folder, notices):
            files = [period.rows.source for period in stated]
        else:
            demand_file, demand_keys = read_section("demand", document.demand, folder, encoding)
            files = [demand_file]
    with offering_table("stations", document.stations, notices):
        rows = read_stations(stations_file, notices, stations_keys)
    names, before = rows.names, len(notices)
    try:
        with offering_table("demand", document.demand, notices):
            if stated:
                demand, periods = read_day(stated, names, rows.stops, notices)
            else:
                periods = ()
                demand = read_demand(demand_file, names, notices, demand_keys, rows.stops)
    except NoRiders as error:
        blank = [file for file in files if isinstance(file, Path) and str(file) in str(error)]
        if not draft or not blank:
            raise
        notices[:] = [str(error).replace(str(blank[0]), blank[0].name), *notices[:before]]
        nobody = np.zeros((len(names), len(names)))
        demand = Demand(nobody, counts_from_trips(nobody))
        periods = tuple(period.with_trips(nobody, period.rows.hours) for period in stated)
    if rows.without_dwell:
        everywhere = len(rows.without_dwell) == len(names)
        where = "every station" if everywhere else listed(names[i] for i in rows.without_dwell)
        notices.append(f"Dwell is estimated from the riders at {where}, for lack of dwell_s.")
    return rows.with_dwell(estimate_dwell(demand.counts)), demand, periods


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
