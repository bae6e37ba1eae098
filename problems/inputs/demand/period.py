"""Work out the `time` keys that keep a table's trips to a timetable's period."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from problems.domain.day import clock
from problems.domain.errors import InputError
from problems.inputs.demand.times import (
    Times,
    date_column,
    read_times,
    time_columns,
    unread_times,
)
from problems.inputs.demand.window import Coverage, in_window, thin_days, without_sums
from problems.inputs.tables.keys import KeysNeeded, TimeKeys, spelt
from problems.inputs.tables.names import listed
from problems.inputs.tables.table import Table

# A day with this many times fewer rows than the busiest is a wrong date, or was not recorded.
_STRAY = 20


@dataclass(frozen=True)
class Asked:
    """A timetable's day and window. `only_that_day` says that the user chose the day."""

    day: date
    start: int
    end: int
    only_that_day: bool = False


def time_keys(table: Table, asked: Asked) -> tuple[dict[str, Any], Coverage | None, list[str]]:
    """The keys, what they cover if the times can be read, and any choice that is left open."""
    # A window would cut counts by stop between a bus's boardings and its alightings.
    found = time_columns(table.others) if "origin" in table.columns else []
    if not found:
        return {}, None, _about_unread(table)
    keys: dict[str, Any] = {
        "column": found[0],
        "from": _exact(asked.start),
        "to": _exact(asked.end),
    }
    if dates := date_column(table.others, found[0]):
        keys["date_column"] = dates
    checked = TimeKeys(found[0], asked.start, asked.end, dates)
    counted = "trips" in table.columns
    doubt = (
        f"{table.source} has times in {listed(map(repr, found))}, and all its rows are read. To "
        f"keep a period's, add {spelt(time=keys)} or the like under [demand], and remove "
        "demand_hours."
    )
    try:
        times = read_times(without_sums(table, checked), checked)
    except InputError as error:
        # With these keys, reading the table gives the same refusal. Counts may do without them.
        optional = len(found) > 1 or (counted and not isinstance(error, KeysNeeded))
        return ({}, None, [doubt]) if optional else (keys, None, [])
    if counted and not splits_counts(table, times):
        return {}, None, []
    kept, coverage = in_window(times, checked)
    if len(found) > 1 or (counted and not kept.any()):
        return {}, None, [doubt]
    strays = {*thin_days(times, checked, _STRAY)} - ({asked.day} if asked.only_that_day else set())
    days = tuple(day for day in coverage.dates if day not in strays)
    if (alike := _days_like(asked, days) or days) != coverage.dates:
        keys["dates"] = [*map(str, alike)]
        _, coverage = in_window(times, replace(checked, dates=alike))
    return keys, coverage, []


def _about_unread(table: Table) -> list[str]:
    """Whoever brings journeys with times expects the window to apply to them."""
    records = "origin" in table.columns and "trips" not in table.columns
    if not records or not (headings := unread_times(table.others)):
        return []
    return [
        f"{table.source}: {headings[0]!r} is not read as times of day, so all rows are kept, "
        "whatever the window. To keep a period's, write them as 07:30 or 2024-05-02 07:30:00, and "
        "run moo init again."
    ]


def splits_counts(table: Table, times: Times) -> bool:
    """Beside a count, a time may instead be how long the trip takes, or when it was saved."""
    places = ("origin", "destination") if "origin" in table.columns else ("station", "direction")
    pairs = {*zip(*map(table.cells, places), strict=True)}
    return len({*times.seconds}) > 1 and (times.days is not None or len(pairs) < len(table))


def _exact(seconds: int) -> str:
    return clock(seconds) + f":{seconds % 60:02}" * bool(seconds % 60)


def _days_like(asked: Asked, days: tuple[date, ...]) -> tuple[date, ...]:
    """The day itself if the user chose it, or else the weekdays, the Saturdays or the Sundays."""
    if asked.only_that_day and asked.day in days:
        return (asked.day,)
    return tuple(day for day in days if max(day.weekday(), 4) == max(asked.day.weekday(), 4))
