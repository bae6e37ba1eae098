"""Keep the rows whose time falls in a window, and work out the hours that they cover."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from problems.domain.day import DAY, clock
from problems.domain.errors import InputError
from problems.inputs.demand.times import Times, heading_of, read_times
from problems.inputs.tables.keys import TimeKeys
from problems.inputs.tables.names import is_total, listed
from problems.inputs.tables.table import Table

_SHORTEST_BAND_S = 900


@dataclass(frozen=True)
class Coverage:
    """What the rows in a window cover.

    `hours` is the window's length for each day, or for one day if there are no `dates`.
    `least_hours` is the time from each day's first row to its last. `dropped` counts the rest.
    """

    hours: float
    least_hours: float
    dates: tuple[date, ...]
    dropped: int

    def allows(self, hours: float) -> bool:
        """A table may cover only part of the window and, if it has no dates, several days."""
        return 0.99 * self.least_hours <= hours and (not self.dates or hours <= 1.01 * self.hours)


def hours_covered(coverage: Coverage, stated: float | None, notices: list[str]) -> float:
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


def in_window(times: Times, keys: TimeKeys) -> tuple[np.ndarray, Coverage]:
    """Which rows are kept. A window past 24:00 belongs to the date on which it is counted from."""
    length = keys.end - keys.start
    shifts, since = np.divmod(times.seconds - keys.start, DAY)
    kept = since < length
    days = shifts * 0 if times.days is None else times.days + shifts
    wanted = {day.toordinal() for day in keys.dates}
    if wanted:
        kept &= np.isin(days, [*wanted])
    spans = (np.ptp(since[kept & (days == day)]) for day in np.unique(days[kept]))
    count, dates = 1, set()
    if times.days is not None:
        parts = [part & wanted if wanted else part for part in _days_recorded(times, keys)]
        # Calendar days give the evening of the last night and the morning of the first: one night.
        count, dates = max(map(len, parts)), set().union(*parts)
    coverage = Coverage(
        count * length / 3600,
        float(sum(spans)) / 3600,
        tuple(map(date.fromordinal, sorted(dates))),
        int((~kept).sum()),
    )
    return kept, coverage


def _days_recorded(times: Times, keys: TimeKeys) -> list[set[int]]:
    """For each side of midnight, the days whose records span or enter the window."""
    spans = {
        int(day): (seconds.min(), seconds.max())
        for day in np.unique(times.days if times.days is not None else [])
        for seconds in [times.seconds[times.days == day]]
    }
    return [
        {
            day - shift
            for day, (first, last) in spans.items()
            if first + shift * DAY < keys.end and last + shift * DAY >= keys.start
        }
        for shift in range(keys.start // DAY, (keys.end - 1) // DAY + 1)
    ]


def thin_days(times: Times, keys: TimeKeys, factor: float) -> list[date]:
    """The days on which the window has fewer rows than on the busiest, by over this factor."""
    kept, coverage = in_window(times, keys)
    if times.days is None or not kept.any():
        return []
    rows = Counter((times.days + (times.seconds - keys.start) // DAY)[kept].tolist())
    return [day for day in coverage.dates if factor * rows[day.toordinal()] < max(rows.values())]


def days_of(times: Times, keys: TimeKeys, kept: np.ndarray) -> list[date]:
    """The days on which the window has a row."""
    if times.days is None:
        return []
    days = np.unique((times.days + (times.seconds - keys.start) // DAY)[kept])
    return [*map(date.fromordinal, days.tolist())]


def checked_times(table: Table, keys: TimeKeys) -> Times:
    times = read_times(table, keys)
    if keys.dates and times.days is None:
        raise InputError(
            f"{table.source}: {keys.column!r} has no dates. Under [demand], set time.date_column "
            "to their heading, or remove time.dates."
        )
    return times


def within_window(table: Table, keys: TimeKeys, records: bool) -> tuple[Table, Coverage]:
    table = without_sums(table, keys)
    times = checked_times(table, keys)
    kept, coverage = in_window(times, keys)
    window = f"from {clock(keys.start)} to {clock(keys.end)}"
    absent = sorted({*keys.dates} - {*coverage.dates})
    if absent or not kept.any():
        on = f" on {listed(absent)}" * bool(absent)
        raise InputError(
            f"{table.source}: no row's {keys.column} is {window}{on}. They run {extent(times)}. "
            f"Change {'time.dates, ' * bool(absent)}time.from or time.to under [demand]."
        )
    on = f", on {listed(coverage.dates)}" * bool(coverage.dates)
    table.notify(f"{kept.sum():,} of {len(table):,} rows are kept: those {window}{on}.")
    doubts = [*about_bands(times, keys, records), *about_reach(times, keys, records, keys)]
    for doubt in (*doubts, *about_days(times, keys, coverage)):
        table.notify(doubt)
    return table.without(np.flatnonzero(~kept).tolist()), coverage


def extent(times: Times) -> str:
    hours = f"from {clock(times.seconds.min())} to {clock(times.seconds.max())}"
    if times.days is None:
        return hours
    return f"{hours}, on {listed(map(date.fromordinal, np.unique(times.days).tolist()))}"


def without_sums(table: Table, keys: TimeKeys, also: Iterable[list[str]] = ()) -> Table:
    """`also` are more columns in which a row may be labelled as a total."""
    cells, columns = table.others[heading_of(table, keys.column)], [*table.columns.values(), *also]
    totals = [
        row
        for row, cell in enumerate(cells)
        if not cell[:1].isdigit() and any(map(is_total, [cell, *(c[row] for c in columns)]))
    ]
    if not totals or len(totals) == len(table):
        return table
    table.notify("skipped as totals.", totals)
    return table.without(totals)


def _band(times: Times, records: bool) -> int:
    """The seconds that each row seems to cover, or 0."""
    band = int(np.gcd.reduce([*np.unique(times.seconds), 3600]))
    return band if not records and band >= _SHORTEST_BAND_S else 0


def about_bands(
    times: Times, keys: TimeKeys, records: bool, ends: str = "time.from and time.to"
) -> Iterator[str]:
    if (band := _band(times, records)) and (keys.start % band or keys.end % band):
        yield (
            f"the rows seem to be for bands of {band // 60} minutes, which the window cuts. Set "
            f"{ends} to the bands' limits, or the riders will not fit the hours."
        )


def about_reach(times: Times, keys: TimeKeys, records: bool, day: TimeKeys) -> Iterator[str]:
    """`day` is the window that `keys` is a part of, or that window itself."""
    length, before = keys.end - keys.start, (DAY - (day.end - day.start)) // 2
    # Times run on from half a day before the middle of the day's window.
    since = (times.seconds - day.start + before) % DAY - before - (keys.start - day.start)
    first, last = max(since.min(), 0), min(since.max() + _band(times, records), length)
    if last - first < 0.75 * length:
        yield (
            f"the rows reach only from {clock(keys.start + first)} to {clock(keys.start + last)} "
            "of the window. If no more was recorded, set demand_hours to what they cover."
        )


def about_days(times: Times, keys: TimeKeys, coverage: Coverage) -> Iterator[str]:
    if times.days is not None and len(coverage.dates) > 1:
        if len({day.weekday() > 4 for day in coverage.dates}) > 1:
            yield "weekdays and weekends are averaged. Set time.dates to keep only some."
        if thin := thin_days(times, keys, 4):
            yield (
                f"far fewer rows on {listed(thin)} than on the busiest day, which lowers the mean. "
                "Set time.dates to keep only the usual days."
            )
