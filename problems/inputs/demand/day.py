"""The demand of each period of a day. A table that periods share is parsed once."""

import re
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace

from problems.domain.errors import InputError
from problems.inputs.demand.by_period import PeriodRows, by_period, during, span
from problems.inputs.demand.day_rows import Taken, take_rows
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.labels import Matcher
from problems.inputs.demand.left_out import about_left_out, about_shared
from problems.inputs.demand.reader import (
    Demand,
    Rows,
    count_columns,
    matcher_for,
    no_trips,
    open_rows,
    summed,
)
from problems.inputs.tables.keys import spelt
from problems.inputs.tables.names import fold, listed
from problems.inputs.tables.table import NoRiders, Table


def read_day_demand(
    periods: Sequence[PeriodRows], names: Sequence[str], stops: FeedStops, notices: list[str]
) -> list[tuple[Demand, float]]:
    """Each period's demand, and the hours that it covers. Only a blank table is `NoRiders`."""
    groups: dict[PeriodRows, list[PeriodRows]] = {}
    for period in periods:
        groups.setdefault(next(filter(period.shares_table, periods)), []).append(period)
    said: dict[str, list[str]] = {period.name: [] for period in periods}
    read: dict[PeriodRows, tuple[Demand, float]] = {}
    # Periods may read one table by different keys, and still share its riders out among them.
    by_table: dict[str, tuple[list[Taken], Rows, Matcher]] = {}
    for first, group in groups.items():
        common: list[str] = []
        headings = tuple(heading for period in group for heading in period.whole_filter)
        with during(first) if first.own_table else nullcontext():
            matcher = matcher_for(names, replace(first.keys, of_a_day=headings), stops, common)
            rows = open_rows(first.source, matcher, common)
        try:
            taken = take_rows(group, rows, matcher.keys, periods)
            for each in taken:
                read[each.period] = _demand(each, matcher), each.hours
        except InputError:
            with during(first) if first.own_table else nullcontext():
                _refuse_blank(rows, matcher)
            raise
        used = [*matcher.keys.selecting, *(h for each in taken for h in each.headings)]
        _tell_unused(replace(taken[0].offered, notices=common), used)
        for each in taken:
            said[each.period.name] += map(each.period.reworded, [*common, *each.table.notices])
        by_table.setdefault(taken[0].table.source, ([], rows, matcher))[0].extend(taken)
    notices += by_period(said)
    for taken, rows, matcher in by_table.values():
        notices += about_shared(taken)
        notices += about_left_out(taken, [read[each.period][0] for each in taken], rows, matcher)
    return [read[period] for period in periods]


def _demand(taken: Taken, matcher: Matcher) -> Demand:
    period = taken.period
    keys = replace(matcher.keys, of_a_day=(*(matcher.keys.of_a_day or ()), *taken.headings))
    try:
        with during(period):
            return summed(taken.table, replace(matcher, keys=keys))
    except NoRiders:
        chosen = {h: v[0] if len(v) == 1 else v for h, v in period.whole_filter.items()}
        which = f" with {spelt(filter=chosen)}" if chosen else ""
        raise InputError(
            f"The period {period.name!r} has no riders: the rows of {taken.table.source}{which}"
            f"{f' {span(*period.window)}' * taken.timed} have no trips from one station to "
            "another. Fill them in, give the period other rows, or leave it out."
        ) from None


def _tell_unused(table: Table, used: Sequence[str]) -> None:
    known = {*map(fold, used)}
    unused = [
        repr(heading)
        for heading, cells in table.others.items()
        if not heading.startswith("#") and fold(heading) not in known and any(cells)
    ]
    if unused:
        table.notify(f"columns not used: {listed(unused, 10)}.")


def _refuse_blank(rows: Rows, matcher: Matcher) -> None:
    """That a table is still to be filled in explains more than what a period lacks in it."""
    try:
        whole = rows(replace(matcher.keys, filter={}), [])
    except InputError:
        return
    if _is_blank(whole):
        raise no_trips(whole) from None


def _is_blank(table: Table) -> bool:
    columns = count_columns(table)
    cells = {cell for column in columns for cell in table.cells(column)}
    return bool(columns) and all(re.fullmatch(r"[0.,-]*", cell) for cell in cells)
