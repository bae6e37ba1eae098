"""The [[period]] tables of a new corridor, and which of the demand table's rows each one takes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from moo.starter.parts import TOML
from moo.starter.text import comment, to_do
from problems.domain.day import MOST_PERIODS, check_periods, clock
from problems.domain.errors import InputError
from problems.inputs.counts.choosing import distinct_labels, one_or_list
from problems.inputs.counts.period_labels import Label, PeriodColumn, Span, cut_by, labels_of
from problems.inputs.tables.keys import spelt
from problems.inputs.tables.matching import code_key
from problems.inputs.tables.names import listed
from problems.inputs.tables.synonyms import words
from problems.inputs.tables.table import Table
from problems.inputs.tables.toml_lines import toml_line, toml_lines

_TO_FILL = "HH:MM"
_OF_TRIPS = ("trip", "train")


@dataclass
class NewPeriod:
    """It has no `hours` while they are the user's to fill in. `needs` is what else it lacks."""

    name: str
    hours: tuple[int, int] | None
    keys: dict[str, Any] = field(default_factory=dict)
    needs: list[str] = field(default_factory=list)

    def toml(self) -> list[str]:
        start, end = map(clock, self.hours) if self.hours else (_TO_FILL, _TO_FILL)
        return [
            *("", "[[period]]", toml_line("name", self.name)),
            *([] if self.hours else comment("FILL IN when it starts and ends.")),
            *(toml_line("from", start), toml_line("to", end)),
            *toml_lines(self.keys),
            *to_do(self.needs),
        ]


def from_labels(column: PeriodColumn, source: str) -> tuple[list[NewPeriod], list[str]]:
    """A period for each label, and what the user must do. Only a label can state its hours."""
    labels = column.labels
    if len(labels) > MOST_PERIODS:
        raise InputError(
            f"{source} has {len(labels)} periods {column.where}: "
            f"{listed(label.text for label in labels)}. A day has at most {MOST_PERIODS}, so join "
            "them with --period, as in --period AM=06:00-09:00 --period Midday=09:00-15:00."
        )
    periods = [NewPeriod(x.text, x.hours, column.keys(x.text)) for x in labels]
    try:
        check_periods([(period.name, *period.hours) for period in periods if period.hours])
    except InputError:
        periods = [NewPeriod(period.name, None, period.keys) for period in periods]
    if not (blank := [period.name for period in periods if not period.hours]):
        return periods, []
    return periods, [
        f"The table has the periods {listed(blank, MOST_PERIODS)} {column.where}, and not "
        f"their hours. Fill in from and to under each [[period]] in {TOML}, and keep them in the "
        "order of the day. Or run moo init again, with --period NAME=HH:MM-HH:MM for each."
    ]


def by_labels(spans: Sequence[Span], column: PeriodColumn, notices: list[str]) -> list[NewPeriod]:
    found = labels_of(spans, column.labels)
    free = [label for label in column.labels if not any(label in own for own in found)]
    periods = []
    for span, own in zip(spans, found, strict=True):
        period = NewPeriod(span[0], span[1:])
        periods.append(period)
        if own and (column.heading or len(own) == 1):
            period.keys |= column.keys(one_or_list([label.text for label in own]))
            _fit_hours(period, span, own, cut_by(span, free), notices)
            continue
        # A filter that no row fits stops every reading, where none might take the whole table.
        period.keys |= column.keys("FILL IN")
        choices = listed((repr(label.text) for label in free or column.labels), 24)
        period.needs.append(
            f"No label {column.where} is known to mean {span[0]}. Under its [[period]], "
            f"set {spelt(**column.keys('…'))} to one{' or a list' * bool(column.heading)} of "
            + choices
            + (", or remove the period." if free else ", which other periods have. Or remove it.")
        )
    return periods


def _fit_hours(
    period: NewPeriod, span: Span, own: list[Label], cut: list[Label], notices: list[str]
) -> None:
    """Where labels state their hours, the riders are of those, and not of the period's."""
    name, start, end = span
    if cut:
        period.needs.append(
            f"{name} starts or ends within {listed(repr(label.text) for label in cut)}, whose "
            "riders are in no period. Start and end the periods where the table's labels do, and "
            "add those labels to their filters."
        )
    stated = [label.hours for label in own if label.hours]
    seconds = sum(last - first for first, last in stated)
    if len(stated) < len(own) or seconds == end - start:
        return
    covered = f"{name} lasts {(end - start) / 3600:g} hours, and its labels {seconds / 3600:g}."
    # A bare band of hours may be missing because nobody rode in it.
    if cut or all(label.words for label in own):
        period.keys["demand_hours"] = seconds / 3600
        notices.append(f"{covered} So its demand_hours is {seconds / 3600:g}.")
    else:
        notices.append(f"{covered} If the rest was not counted, set its demand_hours to theirs.")


def by_trips(
    spans: Sequence[Span], table: Table, trips: Sequence[Collection[str]]
) -> list[NewPeriod] | None:
    """Counts by trip go to the period in which the feed's trip of that id leaves."""
    ids = [{*map(code_key, own)} for own in trips]
    every = set().union(*ids)
    for heading, cells in table.others.items():
        if not any(word in words(heading) for word in _OF_TRIPS):
            continue
        labels = distinct_labels(cells)
        own = [[label for label in labels if code_key(label) in its] for its in ids]
        known = sum(map(len, own))
        # Most of the table's trips are the feed's, or most of the feed's are the table's.
        if known > 1 and (known >= 0.9 * len(labels) or known >= 0.4 * len(every)):
            return [
                NewPeriod(span[0], span[1:], {"filter": {heading: its}})
                if its
                else NewPeriod(
                    span[0],
                    span[1:],
                    {"filter": {heading: "FILL IN"}},
                    [f"No trip under {heading} leaves in {span[0]}. Set its filter, or remove it."],
                )
                for span, its in zip(spans, own, strict=True)
            ]
    return None
