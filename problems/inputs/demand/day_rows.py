"""Which rows of one table each period takes, and the hours that they cover."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from problems.domain.day import DAY
from problems.domain.errors import InputError
from problems.inputs.demand.by_period import PeriodRows, during, span
from problems.inputs.demand.day_labels import nothing_to_go_by
from problems.inputs.demand.period import splits_counts
from problems.inputs.demand.reader import Rows, count_columns, holds_records
from problems.inputs.demand.times import Times, date_column, dates_of, read_times, time_columns
from problems.inputs.demand.window import (
    about_bands,
    about_days,
    about_reach,
    checked_times,
    days_of,
    extent,
    hours_covered,
    in_window,
    without_sums,
)
from problems.inputs.tables.keys import Keys, KeysNeeded, TimeKeys
from problems.inputs.tables.names import fold, listed
from problems.inputs.tables.table import Table

_ONE_DAY = (
    "the rows are read as one day's. If they are of several, set each period's demand_hours to its "
    "length times their number."
)


@dataclass(frozen=True)
class Taken:
    """A period's rows, whose notices are its own. `headings` are those of their times and dates.

    `offered` are the rows that its filter keeps, and `times` theirs if its window then chose.
    """

    period: PeriodRows
    table: Table
    hours: float
    offered: Table
    times: Times | None = None
    headings: tuple[str, ...] = ()

    @property
    def timed(self) -> bool:
        return self.times is not None


@dataclass(frozen=True, eq=False)
class _Offer:
    """The rows that a filter keeps. `time` has the day's window, if they go by their times."""

    table: Table
    time: TimeKeys | None = None
    times: Times | None = None

    def dates(self) -> set[object]:
        if self.times is None:
            return {*dates_of(self.table.others)[1]}
        return set() if self.times.days is None else {*np.unique(self.times.days).tolist()}


def take_rows(
    group: Sequence[PeriodRows], rows: Rows, keys: Keys, day: Sequence[PeriodRows]
) -> list[Taken]:
    """`group` are those of the `day`'s periods that read this table."""
    made: dict[object, _Offer] = {}
    offers = []
    for period in group:
        # A filter or a file, with the hours that it covers, leaves nothing for times to settle.
        settled = period.chooses and period.demand_hours is not None
        key = repr(period.whole_filter), period.chooses, settled
        if key not in made:
            with during(period):
                table = _filtered(period, rows, keys)
                made[key] = _offer(period, table, day, look_for_times=not settled)
        offers.append(made[key])
        if made[key].time is None and not period.chooses and len(day) > 1:
            raise nothing_to_go_by(period, made[key].table, group)
    alike = {offer: _of_the_same_days(offer, [*made.values()]) for offer in made.values()}
    overnight = {offer for period, offer in zip(group, offers, strict=True) if period.end > DAY}
    taken = []
    for period, offer in zip(group, offers, strict=True):
        with during(period):
            if offer.time:
                taken.append(_by_time(period, offer, alike[offer]))
            else:
                # Rows past midnight may carry the next date, which is no further day.
                by_day = [other for other in alike[offer] if other not in overnight]
                taken.append(_all_of(period, offer, by_day or [offer]))
    return taken


def _filtered(period: PeriodRows, rows: Rows, keys: Keys) -> Table:
    try:
        return rows(replace(keys, filter=period.whole_filter), [])
    except InputError as error:
        if any(heading in str(error) for heading in period.filter):
            error.args = (str(error).replace("filter under [demand]", "filter under [[period]]"),)
        raise


def _offer(
    period: PeriodRows, table: Table, day: Sequence[PeriodRows], look_for_times: bool
) -> _Offer:
    if time := period.keys.time:
        if not period.own_window:
            time = replace(time, start=day[0].start, end=day[-1].end)
        table = without_sums(table, time, table.others.values())
        return _Offer(table, time, checked_times(table, time))
    found = time_columns(table.others) if look_for_times else []
    # A window would cut counts by stop between a bus's boardings and its alightings.
    by_stop = "origin" not in table.columns
    by_filter = {*map(fold, found)} & {*map(fold, period.filter)}
    if len(found) != 1 or by_filter or (by_stop and period.chooses):
        return _Offer(table)
    time = TimeKeys(found[0], day[0].start, day[-1].end, date_column(table.others, found[0]))
    timed = without_sums(replace(table, notices=[*table.notices]), time, table.others.values())
    try:
        times = read_times(timed, time)
    except KeysNeeded as error:
        error.args = (f'{error} Beside it, add time.column = "{found[0]}".',)
        raise
    except InputError:
        if period.chooses and not holds_records(table):
            return _Offer(table)
        raise
    if not holds_records(table) and not splits_counts(timed, times):
        return _Offer(table)
    return _Offer(timed, time, times)


def _of_the_same_days(offer: _Offer, offers: Sequence[_Offer]) -> list[_Offer]:
    """Filters that take other rows of the same dates split the day, and do not choose days."""
    if len(offers) == 1 or not (dates := offer.dates()):
        return [offer]
    numbers = {*offer.table.row_numbers}
    return [offer] + [
        other
        for other in offers
        if numbers.isdisjoint(other.table.row_numbers) and dates & other.dates()
    ]


def _all_of(period: PeriodRows, offer: _Offer, alike: Sequence[_Offer]) -> Taken:
    table = replace(offer.table, notices=[*offer.table.notices])
    if period.demand_hours is not None:
        return Taken(period, table, period.demand_hours, table)
    heading, _ = dates_of(table.others)
    dates = {date for other in alike for date in other.dates()}
    if not dates and (holds_records(table) or time_columns(table.others)):
        table.notify(_ONE_DAY)
    if len(dates) < 2 or not any(_repeats_by_date(other.table) for other in alike):
        return Taken(period, table, period.hours, table)
    table.notify(
        f"{heading} has {len(dates)} dates, which are averaged: {listed(sorted(map(str, dates)))}. "
        + "To keep only some, add a filter on it under [demand]."
        + " If one night has two dates, set demand_hours." * (period.end > DAY)
    )
    return Taken(period, table, period.hours * len(dates), table, headings=(heading,))


def _repeats_by_date(table: Table) -> bool:
    """A survey that visits each stop on another date is still of one day."""
    if holds_records(table):
        return True
    labels = [cells for name, cells in table.columns.items() if name not in count_columns(table)]
    places = [*zip(*labels, strict=True)]
    return len({*zip(places, dates_of(table.others)[1], strict=False)}) > len({*places})


def _by_time(period: PeriodRows, offer: _Offer, alike: Sequence[_Offer]) -> Taken:
    day, times = offer.time, offer.times
    assert day is not None and times is not None
    table = replace(offer.table, notices=[*offer.table.notices])
    own = replace(day, start=period.window[0], end=period.window[1])
    kept, coverage = in_window(times, own)
    if not kept.any():
        on = f" on {listed(day.dates)}" * bool(day.dates)
        raise InputError(
            f"there are no riders, since no row of {table.source} has its {day.column} "
            f"{span(*period.window)}{on}. They run {extent(times)}. Change the period's from or "
            "to, or leave it out."
        )
    # The days are counted over all periods, since a quiet one may have no row on some.
    every = _joined([other.times for other in alike if other.times is not None])
    whole = in_window(every, day)[1]
    if absent := sorted({*day.dates} - {*whole.dates}):
        raise InputError(
            f"{table.source} has no row on {listed(absent)}. They run {extent(every)}. Change "
            "time.dates under [demand]."
        )
    days = round(whole.hours * 3600 / (day.end - day.start))
    coverage = replace(coverage, hours=days * (own.end - own.start) / 3600, dates=whole.dates)
    on = f", on {listed(whole.dates)}" * bool(whole.dates)
    table.notify(f"rows go to the periods by their {day.column}{on}.")
    doubts = [*about_bands(times, own, holds_records(table), "from and to")]
    doubts += about_days(every, day, whole)
    doubts += about_reach(every, own, holds_records(table), day)
    if whole.dates and len(present := days_of(times, own, kept)) < days:
        doubts.append(
            f"there are no rows on {listed(d for d in whole.dates if d not in present)}, and the "
            "riders are still averaged over all the days. If nothing was recorded then, set "
            "demand_hours to the hours that were."
        )
    for doubt in doubts:
        table.notify(doubt)
    hours = coverage.hours
    if period.demand_hours is not None:
        hours = hours_covered(coverage, period.demand_hours, table.notices)
    elif not whole.dates:
        table.notify(_ONE_DAY)
    elif days > 1:
        table.notify(f"the riders of {days} days are averaged.")
    headings = tuple(filter(None, (day.column, day.date_column)))
    rows = table.only(np.flatnonzero(kept).tolist())
    return Taken(period, rows, hours, offer.table, times, headings)


def _joined(parts: Sequence[Times]) -> Times:
    days = [part.days for part in parts if part.days is not None]
    seconds = np.concatenate([part.seconds for part in parts])
    return Times(seconds, np.concatenate(days) if days else None)
