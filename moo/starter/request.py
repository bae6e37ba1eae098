"""The routes, day and hours that `moo init` is asked for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from problems.domain.day import DAY, check_periods, clock
from problems.domain.errors import InputError
from problems.inputs.counts.period_labels import Span
from problems.inputs.demand.period import Asked
from problems.inputs.tables.names import tidy

_HOURS = re.compile(r"\s*(\d\d?):([0-5]\d)\s*[-–]\s*(\d\d?):([0-5]\d)\s*", re.ASCII)
_A_WEEKDAY = date(2025, 1, 1)


@dataclass(frozen=True)
class Request:
    """`start` and `end` are those of the whole day if it has `periods`, and else of the window."""

    routes: tuple[str, ...]
    day: date | None
    start: int
    end: int
    periods: tuple[Span, ...]
    window_is_chosen: bool

    @property
    def asked(self) -> Asked:
        """Of a table's rows, where there is no timetable to choose the day."""
        return Asked(self.day or _A_WEEKDAY, self.start, self.end, self.day is not None)


def parse_periods(texts: Sequence[str]) -> tuple[Span, ...]:
    """In the order of the day, however they were typed."""
    periods = sorted(map(_period, texts), key=lambda period: period[1:])
    check_periods(periods)
    return tuple(periods)


def _period(text: str) -> Span:
    name, _, hours = text.rpartition("=")
    name = tidy("".join(c if c.isprintable() else " " for c in name))
    if not name or (match := _HOURS.fullmatch(hours)) is None:
        raise InputError(
            f"--period cannot be {text!r}. Write a name and its hours on the 24-hour clock, as in "
            '--period AM=06:00-09:00 or --period "PM peak=15:00-18:30".'
        )
    start, end = (3600 * int(match[at]) + 60 * int(match[at + 1]) for at in (1, 3))
    if end < start < DAY:
        raise InputError(
            f"The period {name!r} ends ({clock(end)}) before it starts ({clock(start)}). If it "
            f"runs to midnight or past it, count on: {clock(start)}-{clock(end + DAY)}."
        )
    return name, start, end
