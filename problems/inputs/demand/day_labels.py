"""What to add where nothing says which of a table's rows are a period's."""

import re
from collections.abc import Sequence

from problems.domain.errors import InputError
from problems.inputs.demand.by_period import PeriodRows
from problems.inputs.demand.tally import sums_periods
from problems.inputs.demand.times import time_columns
from problems.inputs.tables.keys import spelt
from problems.inputs.tables.kinds import may_filter
from problems.inputs.tables.names import fold, listed, nearest
from problems.inputs.tables.synonyms import words
from problems.inputs.tables.table import Table

_MOST_LABELS = 48
_OF_PERIODS = re.compile(r"\b(period\w*|day ?part|time (of day|band|slot)|tod|peak)\b")
_PART_OF_DAY = re.compile(
    r"\b(am|pm|peak|early|morning|mid ?day|afternoon|evening|night|late|off ?peak)\b"
)


def nothing_to_go_by(period: PeriodRows, table: Table, day: Sequence[PeriodRows]) -> InputError:
    problem = f"Nothing says which rows of {table.source} belong to the period {period.name!r}."
    if heading := _likeliest(table, day):
        labels = _labels(table.others[heading])
        line = spelt(filter={heading: nearest(period.name, labels, 0.8) or "…"})
        return InputError(
            f"{problem} Under its [[period]], add {line}, with one or a list of "
            f"{listed(map(repr, labels), 12)}."
        )
    if found := time_columns(table.others):
        return InputError(
            f"{problem} If riders set out at the times in {' or '.join(map(repr, found))}, add "
            f"{spelt(time={'column': found[0]})} or the like under [demand]. If not, give the "
            "period a filter or a demand file of its own."
        )
    others = [repr(h) for h, cells in table.others.items() if _may_split(h, _labels(cells))]
    return InputError(
        f'{problem} Under its [[period]], add a file of its own, as in demand = "am.csv"; a sheet, '
        'as in demand.sheet = "AM"; or a filter on a column of labels, as in filter.period = "AM".'
        + f" A list of values of {' or '.join(others[:3])} may do."
        * bool(others)
    )


def _may_split(heading: str, labels: Sequence[str]) -> bool:
    return len(labels) > 1 and may_filter(heading, labels)


def _labels(cells: Sequence[str]) -> list[str]:
    return [cell for cell in dict.fromkeys(cells) if cell and not sums_periods(cell)]


def _likeliest(table: Table, day: Sequence[PeriodRows]) -> str | None:
    """The heading over labels of periods, going by the other periods' filters first."""
    used = {fold(heading) for period in day for heading in period.filter}
    names = {fold(period.name) for period in day}
    merits = {}
    for heading, cells in table.others.items():
        labels = _labels(cells)
        if 1 < len(labels) <= _MOST_LABELS:
            merits[heading] = (
                fold(heading) in used,
                len(names.intersection(map(fold, labels))),
                sum(bool(_PART_OF_DAY.search(words(label))) for label in labels),
                bool(_OF_PERIODS.search(words(heading))) and may_filter(heading, labels),
            )
    best = max(merits, key=merits.__getitem__, default=None)
    return best if best and any(merits[best]) else None
