"""The rows of one corridor and one kind of day, in a table that has several."""

import re
from collections.abc import Mapping, Sequence
from datetime import date

from problems.domain.errors import InputError
from problems.inputs.tables.matching import label_key
from problems.inputs.tables.names import fold, is_total, listed
from problems.inputs.tables.synonyms import words
from problems.inputs.tables.table import Table

_ROUTE = re.compile(
    r"(service |svc )?(route|rte|rt|line|linha|linea|ligne|linie|ruta)"
    r"( ?(id|no|nr|num|number|code|name|short name))?"
)
_WEEKDAY = "week ?days?|wk(dy?)?|wd|mon(day)? (to )?fri(day)?|m f|(dias? )?ut(il|eis)|laborable"
_SATURDAY, _SUNDAY = "sat(urdays?)?|sa|sabado|weekends?", "sun(days?)?|su|domingo|weekends?"

Filter = dict[str, str | list[str]]


def route_filter(table: Table, asked: Sequence[str]) -> Filter:
    """Routes are added together only if the user names them."""
    columns = {
        h: distinct_labels(cells) for h, cells in table.others.items() if _ROUTE.fullmatch(words(h))
    }
    for heading, labels in columns.items() if asked else ():
        known = {label_key(label): label for label in labels}
        if all(label_key(route) in known for route in asked):
            return {heading: one_or_list([known[label_key(route)] for route in asked])}
    if asked and not columns:
        raise InputError(f"{table.source} has no column of routes. Leave --route out.")
    # Trips between stations are the corridor's, whichever route carried them.
    for heading, labels in columns.items() if asked or "station" in table.columns else ():
        if asked or len(labels) > 1:
            raise InputError(
                f"{table.source} has the routes {listed(map(repr, labels), 20)} under {heading}. "
                "Give --route one of those, once for each route of the corridor."
            )
    return {}


def day_filter(table: Table, day: date | None) -> Filter:
    """The weekdays' rows, or those of the day's kind, where a column tells them from others."""
    usual = (_WEEKDAY, _SATURDAY, _SUNDAY)
    for heading, cells in table.others.items():
        labels = distinct_labels(cells)
        kinds = [[x for x in labels[:20] if re.fullmatch(kind, fold(x))] for kind in usual]
        own = kinds[max(day.weekday() - 4, 0) if day else 0]
        if len(own) == 1 and any(kind and kind != own for kind in kinds):
            return {heading: own[0]}
    return {}


def kept_by(table: Table, chosen: Mapping[str, str | list[str]]) -> Table:
    for heading, labels in chosen.items():
        wanted = {*map(label_key, [labels] if isinstance(labels, str) else labels)}
        cells = table.others[heading]
        table = table.without(row for row, x in enumerate(cells) if label_key(x) not in wanted)
    return table


def one_or_list(labels: Sequence[str]) -> str | list[str]:
    return labels[0] if len(labels) == 1 else [*labels]


def distinct_labels(cells: list[str]) -> list[str]:
    return [cell for cell in dict.fromkeys(cells) if cell and not is_total(cell)]
