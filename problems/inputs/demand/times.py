"""When each row's riders travel: dates and times of day, as ticket systems write them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import TypeVar

import numpy as np

from problems.domain.day import DAY
from problems.inputs.tables.filters import place_of
from problems.inputs.tables.keys import KeysNeeded, TimeKeys, spelt
from problems.inputs.tables.synonyms import phrase, words
from problems.inputs.tables.table import Table

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*"
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?|\d{8}"
    rf"|\d\d?[-/ ]{_MONTH}[-/ ]\d\d(?:\d\d)?|{_MONTH} \d\d?,? \d{{4}}"
)
_MOMENT = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? (?=.))?"
    rf"(?:(?P<date>{_DATE})(?:[t_]|,? +(?:- )?|$))?"
    r"(?:(?P<h>[0-3]?\d|4[0-7])[:h](?P<m>[0-5]\d)(?::(?P<s>[0-5]\d)(?:[.,]\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<offset>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?"
    r"(?:[ecmp][sd]t|[cew]es?t|bst|a[ecw][sd]t|nz[sd]t)?)?",  # A zone by name is the local one.
    re.ASCII | re.IGNORECASE,
)
_UNITS = {"hour": 3600, "minute": 60, "second": 1}
_CLOCK_WORD = re.compile(
    r"(time|timestamp)\b|\b(hour|minute|hora|horario|heure|uhrzeit|zeit|tijd|ts|when)\b|. at$"
)
_DURATION_WORD = re.compile(
    r"\b(travel|ride|journey|trip|run|running|wait|waiting|dwell|walk|total|avg|mean) time\b"
    r"|\b(duration|elapsed|per|peak|created|updated|exported)\b"
)
_DAY_WORD = r"(day|date)\b|\b(dt|data|dia|jour|tag|dag|giorno)\b"
_DEPARTURE_WORD = r"\b(depart|board|tap|start|entry|entered|check ?in|touch|swipe)"
_ARRIVAL_WORD = re.compile(r"\b(off|out|exit|alight\w*|arriv\w*|end|left|dest\w*|to)\b")
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Times:
    """Each row's second of the day, and its date as an ordinal where the table has dates."""

    seconds: np.ndarray
    days: np.ndarray | None


def time_columns(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """The headings that may say when riders set out."""
    found = [
        heading
        for heading, cells in columns.items()
        if not heading.startswith("#") and _holds_times(_rate_or_words(heading, cells), _top(cells))
    ]
    return _of_departure(found)


def unread_times(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """The headings that speak of a time of day, whatever their cells hold."""
    return [
        heading
        for heading, cells in columns.items()
        if not heading.startswith("#") and any(cells)
        if _CLOCK_WORD.search(text := words(heading)) and not _DURATION_WORD.search(text)
    ]


def date_column(columns: Mapping[str, Sequence[str]], time_column: str) -> str | None:
    """The column that has the dates which the times lack, even if they cannot be read."""
    if any(_part(cell, "date") for cell in _top(columns[time_column])):
        return None
    found = [
        heading
        for heading, cells in columns.items()
        if heading != time_column
        and not heading.startswith("#")
        and _holds_dates(words(heading), _top(cells))
    ]
    return next(iter(_of_departure(found)), None)


def dates_of(columns: Mapping[str, Sequence[str]]) -> tuple[str, list[str]]:
    """The heading of a column of dates, and each row's as it is written; or nothing."""
    for heading, cells in columns.items():
        if not heading.startswith("#") and _holds_dates(words(heading), _top(cells)):
            dates = {cell: _part(cell, "date") or "" for cell in {*cells}}
            if all(dates.values()):
                return heading, [dates[cell] for cell in cells]
    return "", []


def heading_of(table: Table, stated: str, key: str = "column") -> str:
    headings = [*table.others]
    return headings[place_of(table.source, headings, stated, f"time.{key} under [demand]")]


def read_times(table: Table, keys: TimeKeys) -> Times:
    heading = heading_of(table, keys.column)
    cells, unit = table.others[heading], _unit(words(heading))
    if halves := [h for h in table.others if re.fullmatch("am ?pm|meridiem", words(h))]:
        cells = [
            f"{cell} {half}" if re.search(r"(^| )(0?[1-9]|1[0-2])(:\d\d)+$", cell) else cell
            for cell, half in zip(cells, table.others[halves[0]], strict=True)
        ]
    # Only a spreadsheet's midnight, among other times, is written as a bare date.
    has_clock = any(_part(cell, "h") for cell in cells)
    moments = _each(
        table,
        keys.column,
        cells,
        lambda cell: _moment(cell, unit, has_clock),
        "a time such as 07:30 or 2024-05-02 07:30:00",
    )
    seconds = np.array([second for second, _, _ in moments])
    dates = [text for _, text, _ in moments]
    if not any(dates) and (other := keys.date_column or date_column(table.others, heading)):
        heading = heading_of(table, other, "date_column")
        dates = [_part(cell, "date") or cell for cell in table.others[heading]]
    days = _days(table, heading, dates, keys.day_first) if any(dates) else None
    offsets = [offset for _, _, offset in moments]
    if keys.zone is None and offsets.count(0) == len(offsets):
        raise KeysNeeded(
            f"{table.source}: the times in {keys.column!r} are in UTC, which may not be the local "
            'time. Under [demand], set time.zone to the corridor\'s, such as "America/Chicago", or '
            'to "UTC" if they are local after all.'
        )
    if keys.zone is not None:
        if days is None:
            raise table.error(0, "time.zone needs dates. Remove it under [demand], or add them.")
        seconds += _shifts(days * DAY + seconds, offsets, keys)
    return Times(seconds % DAY, None if days is None else days + seconds // DAY)


def _rate_or_words(heading: str, cells: Sequence[str]) -> str:
    """A slash means "per" over the numbers of "Riders/hour", and not in "Date/time"."""
    return words(heading) if any(":" in cell for cell in _top(cells)) else phrase(heading)


def _of_departure(headings: list[str]) -> list[str]:
    return [h for h in headings if not _ARRIVAL_WORD.search(words(h))] or headings


def _holds_dates(heading: str, cells: list[str]) -> bool:
    if not cells or re.search(r"\b(birth|issued?|expiry|created|updated|exported)\b", heading):
        return False
    if re.search(_DAY_WORD, heading) and all(_part(cell, "date") for cell in cells):
        return True
    return bool(re.search(r"\b(date|fecha|datum)\b", heading))


def _top(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells[:200] if cell]


def _part(cell: str, name: str) -> str | None:
    match = _MOMENT.fullmatch(cell)
    return match[name] if match else None


def _holds_times(heading: str, cells: list[str]) -> bool:
    timed = [cell for cell in cells if _part(cell, "h")]
    if any(_part(cell, "date") for cell in timed):
        return not re.search(r"\b(created|updated|exported)\b", heading) or len({*timed}) > 1
    if _DURATION_WORD.search(heading):
        return False
    if timed:
        return bool(_CLOCK_WORD.search(heading) or re.search(_DEPARTURE_WORD, heading))
    return bool(_unit(heading) and cells) and all(map(str.isdecimal, cells))


def _unit(heading: str) -> int | None:
    """What a bare number counts from midnight. A plural, as in "minutes", is a duration."""
    since = "s?" * ("midnight" in heading)
    return next(
        (size for w, size in _UNITS.items() if re.search(rf"\b{w}{since}\b", heading)), None
    )


def _moment(cell: str, unit: int | None, has_clock: bool) -> tuple[int, str, int | None] | None:
    """The seconds from midnight, any date, and any offset from UTC in seconds."""
    if unit and re.fullmatch(r"\d{1,6}(\.\d+)?", cell, re.ASCII):
        return (int(seconds), "", None) if (seconds := float(cell) * unit) < 2 * DAY else None
    match = _MOMENT.fullmatch(cell.replace("\u202f", " "))
    if not cell or not match or not (match["h"] or has_clock):
        return None
    hour, minute, second = (int(match[part] or 0) for part in "hms")
    if match["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (match["half"] in "pP")
    offset = None
    if text := match["offset"]:
        digits = re.sub(r"\D", "", text).ljust(4, "0")
        offset = (int(digits[:2]) * 3600 + int(digits[2:]) * 60) * (-1 if text[0] == "-" else 1)
    return 3600 * hour + 60 * minute + second, match["date"] or "", offset


def _each(
    table: Table, heading: str, cells: list[str], read: Callable[[str], _Value | None], wanted: str
) -> list[_Value]:
    values = {}
    for cell in dict.fromkeys(cells):
        if (value := read(cell)) is None:
            raise table.error(
                cells.index(cell),
                f"{heading} gives {repr(cell[:40]) if cell else 'nothing'}, where it needs "
                f"{wanted}. Mend the row or delete it.",
            )
        values[cell] = value
    return [values[cell] for cell in cells]


def _days(table: Table, heading: str, dates: list[str], day_first: bool | None) -> np.ndarray:
    if day_first is None:
        ways = {first: [_day(text, first) for text in {*dates}] for first in (True, False)}
        day_first = ways[True].count(None) <= ways[False].count(None)
        two_ways = [d for d in dict.fromkeys(dates) if _day(d, True) != _day(d, False)]
        # Nobody writes the month first between points.
        if two_ways and None not in ways[True] + ways[False] and "." not in two_ways[0]:
            problem = (
                f"{two_ways[0]} may have the day or the month first. Under [demand], add "
                f"{spelt(time={'day_first': True})} or {spelt(time={'day_first': False})}."
            )
            raise KeysNeeded(str(table.error(dates.index(two_ways[0]), problem)))
    wanted = "a date such as 2024-05-02"
    return np.array(_each(table, heading, dates, lambda text: _day(text, day_first), wanted))


def _day(text: str, day_first: bool) -> int | None:
    if not re.fullmatch(_DATE, text, re.ASCII | re.IGNORECASE):
        return None
    parts = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.split("[-/., ]+", text)
    if parts[0].isalpha():
        parts[:2] = parts[1::-1]
    if parts[1].isalpha():
        parts[1], day_first = str(_MONTHS.index(parts[1][:3].lower()) + 1), True
    if len(parts[0]) < 4:
        year = parts[2] if len(parts[2]) == 4 else f"20{parts[2]}"
        parts = [year, *(parts[1::-1] if day_first else parts[:2])]
    try:
        day = date(*map(int, parts))
    except ValueError:
        return None
    return day.toordinal() if 1900 < day.year < 2200 else None


def _shifts(moments: np.ndarray, offsets: list[int | None], keys: TimeKeys) -> np.ndarray:
    """The seconds that make each time local. One with no offset is in UTC."""
    own = np.array([offset or 0 for offset in offsets])
    # Clocks change only on a quarter of an hour.
    quarters, places = np.unique((moments - own) // 900, return_inverse=True)
    start = datetime(1, 1, 1, tzinfo=UTC)
    utc = (start + timedelta(seconds=900 * int(quarter) - DAY) for quarter in quarters)
    local = [time.astimezone(keys.zone).utcoffset() or timedelta() for time in utc]
    return np.array([int(offset.total_seconds()) for offset in local])[places] - own
