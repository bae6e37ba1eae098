"""Notices on the riders of a table whom no period takes, and on those whom several do."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, groupby
from pathlib import Path

import numpy as np

from problems.domain.day import DAY, clock
from problems.domain.errors import InputError
from problems.inputs.demand.by_period import Filter, apart_from
from problems.inputs.demand.day_rows import Taken
from problems.inputs.demand.labels import Matcher
from problems.inputs.demand.reader import Demand, Rows, count_columns, holds_records, summed
from problems.inputs.demand.tally import sums_periods
from problems.inputs.demand.totals import at_least
from problems.inputs.tables.names import fold, is_total, listed
from problems.inputs.tables.table import NoRiders, Table


def about_shared(taken: Sequence[Taken]) -> list[str]:
    """With demand_hours, sharing rows is how a period is split in two."""
    numbers = {each.period: {*each.table.row_numbers} for each in taken}
    sharing = {
        period
        for one, other in combinations(numbers, 2)
        if None in (one.demand_hours, other.demand_hours)
        and not numbers[one].isdisjoint(numbers[other])
        for period in (one, other)
    }
    if not sharing:
        return []
    return [
        f"{', '.join(period.name for period in numbers if period in sharing)}: these periods share "
        f"rows of {Path(taken[0].table.source).name}, so those riders count twice. If the rows "
        "cover several periods, set each one's demand_hours to all the hours that they cover."
    ]


def about_left_out(
    taken: Sequence[Taken], demands: Sequence[Demand], rows: Rows, matcher: Matcher
) -> list[str]:
    if not any(each.timed or each.period.chooses for each in taken):
        return []
    filters = [each.period.whole_filter for each in taken]
    common = _common(taken)
    headings = {fold(h) for own in filters for h in apart_from(own, common)}
    try:
        pool = rows(replace(matcher.keys, filter=common), []) if headings else taken[0].offered
    except InputError:
        return []  # As where each period's rows are a matrix with a header of its own.
    used = {number for each in taken for number in each.table.row_numbers}
    offered = {number for each in taken for number in each.offered.row_numbers}
    hours = _hours_left(taken, used)
    labelled = {h: cells for h, cells in pool.others.items() if fold(h) in headings}
    labelled |= {h: pool.cells(name) for name, h in pool.headings.items() if fold(h) in headings}
    left = [
        row
        for row, number in enumerate(pool.row_numbers)
        if number in hours
        or not (number in offered or any(_is_sum(cells[row]) for cells in labelled.values()))
    ]
    if not left or not (lost := _riders(pool.only(left), matcher)):
        return []
    if sum(len({*each.table.row_numbers}) for each in taken) == len(used):
        kept = sum(map(_boardings, demands))
    else:
        kept = _riders(pool.only([r for r, n in enumerate(pool.row_numbers) if n in used]), matcher)
    unlabelled = [row for row in left if pool.row_numbers[row] not in hours]
    which = [
        f"with {heading} {listed(map(repr, labels), 8)}"
        for heading, cells in labelled.items()
        if (labels := [*dict.fromkeys(cells[row] for row in unlabelled)])
    ]
    which += [f"at {listed(_stretches([*hours.values()], taken))}"] * bool(hours)
    return [
        f"{Path(pool.source).name}: {lost:,.6g} of {lost + kept:,.6g} riders "
        f"({100 * lost / (lost + kept):.3g}%) are in no period that reads this table, and are "
        f"left out: those {', and those '.join(which)}."
    ]


def _is_sum(label: str) -> bool:
    return sums_periods(label) or fold(label).endswith(" total")


def _common(taken: Sequence[Taken]) -> Filter:
    """The filter that says what the day is drawn from, as its route or its kind of day."""
    first = taken[0].period
    filters = [each.period.whole_filter for each in taken]
    # Unless something else tells the periods apart, it is their own filter that picks the hours.
    if all(own == filters[0] for own in filters) and not (len(taken) > 1 and taken[0].timed):
        return apart_from(first.keys.filter, first.filter)
    return {h: v for h, v in filters[0].items() if all(own.get(h) == v for own in filters)}


def _hours_left(taken: Sequence[Taken], used: set[int]) -> dict[int, int]:
    """The times of the rows that only the windows leave out, by their numbers."""
    left: dict[int, int] = {}
    for each in {id(each.offered): each for each in taken}.values():
        if (times := each.times) is None:
            continue
        wanted = np.ones(len(times.seconds), dtype=bool)
        if (time := each.period.keys.time) and time.dates and times.days is not None:
            # The small hours belong to the day before only as far as the day runs into them.
            days = times.days - (times.seconds < taken[-1].period.end - DAY)
            wanted = np.isin(days, [day.toordinal() for day in time.dates])
        rows = zip(each.offered.row_numbers, times.seconds.tolist(), wanted.tolist(), strict=True)
        left |= {number: second for number, second, want in rows if want and number not in used}
    return left


def _stretches(seconds: Sequence[int], taken: Sequence[Taken]) -> list[str]:
    """The first and the last time in each gap between periods."""
    edges = sorted(each.period.window[0] % DAY for each in taken)
    stretches = []
    for _, run in groupby(sorted({*seconds}), lambda second: sum(e <= second for e in edges)):
        times = [*run]
        stretches.append("-".join(dict.fromkeys(map(clock, (times[0], times[-1])))))
    return stretches


def _boardings(demand: Demand) -> float:
    return sum(demand.counts.up_boardings) + sum(demand.counts.down_boardings)


def _riders(table: Table, matcher: Matcher) -> float:
    try:
        return _boardings(summed(replace(table, notices=[]), matcher))
    except NoRiders:
        return 0
    except InputError:
        # Rows that nobody asked for must not stop the reading, so count them as they stand.
        if holds_records(table):
            return len(table)
        parts = [not any(map(is_total, row)) for row in zip(*table.columns.values(), strict=True)]
        columns = [column for column in count_columns(table) if "alightings" not in column]
        return float(sum(at_least(table.cells(column))[parts].sum() for column in columns))
