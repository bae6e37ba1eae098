"""The demand of a day: the user's table with each period's rows, or an empty one to fill in."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from moo.starter.demand import DemandFile, DemandPart, demand_part
from moo.starter.parts import DEMAND, setting
from moo.starter.periods import NewPeriod, by_labels, by_trips
from moo.starter.text import csv_file
from problems.domain.day import clock
from problems.inputs.corridor.sections import checked_keys
from problems.inputs.corridor.settling import Settled, merged, settle
from problems.inputs.counts.choosing import day_filter, kept_by
from problems.inputs.counts.opening import open_demand, open_sheets
from problems.inputs.counts.period_labels import PeriodColumn, Span, among, period_column
from problems.inputs.demand.by_period import PeriodRows
from problems.inputs.demand.day import read_day_demand
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.period import Asked, time_keys
from problems.inputs.demand.reader import read_demand
from problems.inputs.demand.times import time_columns
from problems.inputs.tables.keys import Keys, spelt
from problems.inputs.tables.names import listed
from problems.inputs.tables.table import Table

# Of the reader's notices, those that say that riders are lost, or are put in the wrong hours.
_OF_HOURS = ("They differ in", "in no period", "count twice", "are averaged", "as one day's")


@dataclass(frozen=True)
class Riders:
    """A demand table, the stations that it is read against, and the keys that are known so far.

    `sheets` are those of a workbook that has several tables.
    """

    file: DemandFile
    names: Sequence[str]
    stops: FeedStops
    keys: dict[str, Any]
    sheets: Sequence[str] = ()

    def periods_in(self, table: Table, names: Sequence[str] = ()) -> PeriodColumn | None:
        return period_column(table, names) or among({"": self.sheets}, names)

    def settled(self) -> Settled[object]:
        path = self.file.path
        return settle(
            lambda keys, notices: read_demand(path, self.names, notices, keys, self.stops),
            self.keys,
            {},
        )


def about_hours(notices: Sequence[str]) -> list[str]:
    return [notice for notice in notices if any(words in notice for words in _OF_HOURS)]


def empty_day(names: Sequence[str], spans: Sequence[Span]) -> tuple[DemandPart, list[NewPeriod]]:
    ways = [*((name, "up") for name in names), *((name, "down") for name in reversed(names))]
    rows = [(span[0], *way, None, None) for span in spans for way in ways]
    content = csv_file([("period", "station", "direction", "boardings", "alightings"), *rows])
    keys = setting("demand", DEMAND, "FILL IN this table, or name your own. A feed has no riders.")
    need = (
        f"A feed has no riders. Fill in the boardings and alightings in {DEMAND}, each for the "
        "whole of its period on one day."
    )
    periods = [NewPeriod(s[0], s[1:], {"filter": {"period": s[0]}}) for s in spans]
    return DemandPart(DEMAND, content, keys, [], [], [need]), periods


def feeds_day(
    riders: Riders, spans: Sequence[Span], asked: Asked, trips: Sequence[Collection[str]]
) -> tuple[DemandPart, list[NewPeriod]]:
    """`trips` has the ids of the feed's trips in each period."""
    opened, notices = open_demand(riders.file.path), []
    table, riders = opened.result, replace(riders, sheets=open_sheets(riders.file.path, opened))
    if table is not None and (chosen := day_filter(table, asked.day)):
        table, riders = kept_by(table, chosen), replace(riders, keys={"filter": chosen})
        notices.append(f"Only the rows of the timetable's day are kept, by {spelt(filter=chosen)}.")
    return day_of(riders, table, spans, asked, notices, trips)


def day_of(
    riders: Riders,
    table: Table | None,
    spans: Sequence[Span],
    asked: Asked,
    notices: list[str],
    trips: Sequence[Collection[str]] = (),
) -> tuple[DemandPart, list[NewPeriod]]:
    """By the table's labels if they fit every period, and else by its times or its trips."""
    plain = [NewPeriod(name, (start, end)) for name, start, end in spans]
    if table is None:
        return day_part(riders, plain, notices)
    column, said = riders.periods_in(table, [name for name, _, _ in spans]), list[str]()
    labelled = by_labels(spans, column, said) if column else None
    time = _time_keys(table, asked)
    if labelled and not (time and any(period.needs for period in labelled)):
        return day_part(riders, labelled, notices + said)
    if time:
        return day_part(replace(riders, keys=merged(riders.keys, {"time": time})), plain, notices)
    if periods := by_trips(spans, table, trips):
        return day_part(riders, periods, notices)
    if len(spans) == 1 and not time_columns(table.others):
        notices = [*notices, f"All the table's riders are taken to travel in {spans[0][0]}."]
    return day_part(riders, plain, notices)


def _time_keys(table: Table, asked: Asked) -> dict[str, Any]:
    """Without a window: each period has its own."""
    if "origin" in table.columns:
        keys = time_keys(table, asked)[0]
        return {key: value for key, value in keys.items() if key not in ("from", "to")}
    return {}


def day_part(
    riders: Riders, periods: list[NewPeriod], notices: list[str]
) -> tuple[DemandPart, list[NewPeriod]]:
    """Read the periods' rows as the corridor will, to find what else its [demand] needs."""
    ready = [period for period in periods if not period.needs]
    time = riders.keys.get("time")

    def read(keys: Keys, said: list[str]) -> object:
        if not ready:
            return read_demand(riders.file.path, riders.names, [], keys, riders.stops)
        rows = [_rows(riders, period, at, keys) for at, period in enumerate(ready)]
        return read_day_demand(rows, riders.names, riders.stops, said)

    keys = riders.keys
    if time:  # The reader gives the periods' common table the whole day as its window.
        start, end = _hours(ready[0], 0)[0], _hours(ready[-1], 0)[1]
        keys = merged(keys, {"time": {"from": clock(start), "to": clock(end)}})
    found = settle(read, keys, {})
    keys = found.keys
    if time:
        keys = keys | {"time": {k: v for k, v in keys["time"].items() if k not in ("from", "to")}}
    told = about_hours(found.notices)
    if len(ready) < len(periods):
        told = [notice for notice in told if "in no period" not in notice]
    part = demand_part(riders.file, keys, found.advice, [], [*notices, *told])
    needs = [need for period in periods for need in period.needs]
    return replace(part, needs=[*part.needs, *needs]), periods


def _hours(period: NewPeriod, number: int) -> tuple[int, int]:
    """Any hours will do to read the rows of a period that has none yet."""
    return period.hours or (3600 * number, 3600 * (number + 1))


def _rows(riders: Riders, period: NewPeriod, number: int, keys: Keys) -> PeriodRows:
    chosen = checked_keys("demand", {"filter": period.keys.get("filter", {})}).filter
    hours = period.keys.get("demand_hours") if period.hours else 1
    sheet = period.keys.get("demand", {}).get("sheet")
    table = riders.file.path, replace(keys, sheet=sheet or keys.sheet)
    span = period.name, *_hours(period, number)
    return PeriodRows(*span, *table, chosen, hours, chooses=bool(chosen or sheet))


def rows_of(period: NewPeriod) -> str:
    """Its filter in a few words, for the summary."""
    for labels in (period.keys.get("filter") or period.keys.get("demand", {})).values():
        return "?" if period.needs else labels if isinstance(labels, str) else listed(labels, 3)
    return ""
