"""The demand of a corridor that comes from counts: one period's, or a day's."""

import re
from dataclasses import replace
from pathlib import Path

from moo.starter.day_demand import Riders, about_hours, day_of, day_part
from moo.starter.demand import DemandFile, DemandPart, demand_part, hours_kept
from moo.starter.parts import TOML, setting
from moo.starter.periods import NewPeriod, from_labels
from moo.starter.request import Request
from moo.starter.text import csv_file
from problems.domain.errors import InputError
from problems.inputs.corridor.describe import Description
from problems.inputs.corridor.settling import merged
from problems.inputs.counts.stops import labels_in, splitting
from problems.inputs.demand.period import time_keys
from problems.inputs.demand.reader import holds_records
from problems.inputs.tables.cells import Stored
from problems.inputs.tables.names import listed
from problems.inputs.tables.numbers import BLANKS
from problems.inputs.tables.table import Table


def counted_demand(
    riders: Riders, table: Table, request: Request
) -> tuple[DemandPart, list[NewPeriod]]:
    if request.periods:
        return day_of(riders, table, request.periods, request.asked, [])
    column, hours = riders.periods_in(table), riders.file.hours
    time, coverage, doubts = time_keys(table, request.asked)
    if column and column.labels[1:] and hours is None and not request.window_is_chosen:
        periods, needs = from_labels(column, table.source)
        part, periods = day_part(riders, periods, [])
        return replace(part, needs=[*needs, *part.needs]), periods
    if request.window_is_chosen and not time:
        raise InputError(
            f"--from and --to keep trips between stations by their times, and {table.source} has "
            "none to go by. Give --period for each of its periods, or --demand-hours for the "
            "whole of it."
        )
    if time:
        riders = replace(riders, keys=merged(riders.keys, {"time": time}))
        top, notices = hours_kept(riders.file, Description({"time": time}, [], coverage))
        notices += [
            "For other hours, give --from and --to, or --period for each part of a day."
        ] * (not request.window_is_chosen)
    else:
        top, notices = _whole_table(table, hours, doubts), []
    found = riders.settled()
    part = demand_part(riders.file, found.keys, found.advice, top, notices)
    notices += about_hours(found.notices)
    return replace(part, needs=[*part.needs, *doubts]), []


def _whole_table(table: Table, hours: float | None, needs: list[str]) -> list[str]:
    if hours is not None:
        return setting("demand_hours", hours, "The hours that the demand table covers.")
    sides = ("origin", "destination") if "origin" in table.columns else ("direction",)
    stops = labels_in(table, "station").keys
    split = splitting(table, [*zip(stops, *map(table.cells, sides), strict=True)])
    if split and not holds_records(table):
        labels = listed(dict.fromkeys(table.others[split[0]]))
        raise InputError(
            f"{table.source} has rows for each {split[0]} ({labels}), which would be added "
            "together. Say how many hours they cover, as in --demand-hours 18. Or, for a day, give "
            "--period NAME=HH:MM-HH:MM for each of its periods."
        )
    needs.append(
        f"Set demand_hours in {TOML} to the hours that the table covers. Until then, all its "
        "riders travel in one hour."
    )
    return setting("demand_hours", 1, "SET the hours that the demand table covers.")


def with_direction_column(demand: DemandFile, table: Table, folder: Path) -> DemandFile:
    """A copy of counts that lacked the column, in `folder`. Its cells are as they were."""
    columns = {"direction": table.cells("direction")}
    for name in ("station", "boardings", "alightings"):
        columns[table.headings[name]] = [*map(_as_text, table.cells(name))]
    columns |= table.others
    content = csv_file([[*columns], *zip(*columns.values(), strict=True)], table.separator or ",")
    path = folder / f"{Path(demand.name).stem[:100]}-by-direction.csv"
    path.write_bytes(content)
    return replace(demand, path=path, content=content, shown=path.name)


def _as_text(cell: str) -> str:
    """A workbook's 1.234 is a decimal, which text shows only by another digit."""
    if isinstance(cell, Stored) and re.fullmatch(r"\d+\.\d{3}", cell):
        return f"{cell}0"
    return "" if cell in BLANKS else cell
