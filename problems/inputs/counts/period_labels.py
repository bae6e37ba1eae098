"""A demand table's labels for parts of the day, and the period that each belongs to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from problems.domain.day import DAY
from problems.inputs.demand.tally import sums_periods
from problems.inputs.demand.times import time_columns
from problems.inputs.tables.matching import label_key
from problems.inputs.tables.names import fold
from problems.inputs.tables.synonyms import words
from problems.inputs.tables.table import Table

# A period's name, start and end, in seconds.
Span = tuple[str, int, int]

# In the order of the day: the usual words, and the hours within which such a period's middle lies.
_PARTS = (
    ("early( am| morning)?|am early|(pre|before) (am )?peak|eam?|dawn|madrugada", 2, 7.5),
    ("(peak )?(am|morning)( peak| rush)?|amp|(pico )?(manha|manana)|matin|morgen", 5, 11),
    ("mid|md|mid ?day|noon|base|inter ?peak|ip|day ?time|entre ?picos?|midi|mittag", 9.5, 15.5),
    ("(peak )?(pm|afternoon)( peak| rush)?|evening (peak|rush)|pmp|(pico )?tarde", 14.5, 19.5),
    ("x?ev|eve|evening|noite|soir|abend", 18, 24),
    ("x?nt|ni|(late |over)?night|late( evening| pm)?|owl|noche|nuit|nacht", 21, 30),
)
_HEADING = re.compile(
    r"\b(per[ií]od[eo]?|day ?part|part of day|time ?(of day|band|slot|period)|tod|faixa|franja)\b"
)
_TIME = r"(\d{1,2})(?:[:h.]?([0-5]\d))?(?::\d\d)?\s*(?:([ap])\.?m?\b\.?|h\b)?"
_RANGE = re.compile(rf"(?<![\d/:-]){_TIME}\s*(?:-|–|—|to)\s*{_TIME}(?![\d/:-])", re.IGNORECASE)
_MOST_LABELS = 200


@dataclass(frozen=True)
class Label:
    """`part` counts the usual parts of a day from the earliest. It may state its `hours`."""

    text: str
    words: str
    part: int | None
    hours: tuple[int, int] | None


@dataclass(frozen=True)
class PeriodColumn:
    """Its labels are in the order of the day, as far as they tell it.

    With no `heading`, they are the names of a workbook's sheets.
    """

    heading: str
    labels: list[Label]

    @property
    def where(self) -> str:
        return f"under {self.heading}" if self.heading else "among the sheets"

    def keys(self, chosen: str | list[str]) -> dict[str, dict[str, str | list[str]]]:
        """Those of a [[period]] that takes these labels' rows."""
        return {"filter": {self.heading: chosen}} if self.heading else {"demand": {"sheet": chosen}}


def period_column(table: Table, names: Sequence[str] = ()) -> PeriodColumn | None:
    """The column whose labels are most like periods, or like these names of periods."""
    timed = time_columns(table.others)
    return among({h: cells for h, cells in table.others.items() if h not in timed}, names)


def among(columns: Mapping[str, Sequence[str]], names: Sequence[str]) -> PeriodColumn | None:
    wanted, found = {*map(_words, names)}, []
    for heading, cells in columns.items():
        texts = [text for text in dict.fromkeys(cells) if text]
        if heading.startswith("#") or not 0 < len(texts) <= _MOST_LABELS:
            continue
        # Such a column is part of a time of day.
        if re.fullmatch("am ?pm|meridiem", words(heading)):
            continue
        headed = bool(_HEADING.search(words(heading)))
        timely = headed or bool(re.search(r"\b(time|hours?|hora|horario)\b", words(heading)))
        texts = [t for t in texts if not sums_periods(t) and not fold(t).endswith(" total")]
        spellings: dict[str, str] = {}  # A filter takes "am" for "AM".
        texts = [text for text in texts if spellings.setdefault(label_key(text), text) == text]
        labels = _labels(texts, timely)
        known = sum(x.part is not None or bool(x.hours) or x.words in wanted for x in labels)
        if (labels and 2 * known > len(labels)) or (headed and len(labels) > 1):
            found.append((len(labels) > 1, known / len(labels), headed, heading, labels))
    if not found:
        return None
    *_, heading, labels = max(found, key=lambda each: each[:3])
    if all(label.hours for label in labels):
        labels.sort(key=lambda label: label.hours or ())
    elif all(label.part is not None for label in labels):
        labels.sort(key=lambda label: label.part or 0)
    return PeriodColumn(heading, labels)


def labels_of(periods: Sequence[Span], labels: Sequence[Label]) -> list[list[Label]]:
    """By the same words, else by the hours that labels state, else by a usual synonym."""
    found: list[list[Label]] = [[] for _ in periods]
    free = [*labels]

    def give(number: int, chosen: list[Label]) -> None:
        found[number] += chosen
        free[:] = [label for label in free if label not in chosen]

    for number, (name, _, _) in enumerate(periods):
        exact = [label for label in free if fold(label.text) == fold(name)]
        alike = [label for label in free if label.words == _words(name) != ""]
        give(number, exact or alike * (len(alike) == 1))
    for number, period in enumerate(periods):
        give(number, [label for label in free if _share(label, period) == 1])
    parts = [None if own else _part(_words(p[0])) for p, own in zip(periods, found, strict=True)]
    for number, (_, start, end) in enumerate(periods):
        alike = [label for label in free if label.part == parts[number]]
        part = parts[number]
        if part is not None and parts.count(part) == len(alike) == 1 and _fits(part, start, end):
            give(number, alike)
    return found


def cut_by(period: Span, labels: Sequence[Label]) -> list[Label]:
    """The labels whose hours lie only partly in the period."""
    return [label for label in labels if 0 < _share(label, period) < 1]


def _share(label: Label, period: Span) -> float:
    if label.hours is None:
        return 0
    (first, last), (_, start, end) = label.hours, period
    overlaps = (min(last + shift, end) - max(first + shift, start) for shift in (-DAY, 0, DAY))
    return sum(max(0, seconds) for seconds in overlaps) / (last - first)


def _labels(texts: list[str], timely: bool) -> list[Label]:
    """`timely` says that the heading speaks of time, so that 6-9 is a span of hours."""
    times = [re.fullmatch(_TIME, text, re.IGNORECASE) for text in texts]
    if len(texts) > 1 and timely and all(times) and not any(map(str.isdecimal, texts)):
        # Each is the start of a band.
        starts = [_seconds(*match.groups()) for match in times if match]
        band = min([3600, *(b - a for a, b in pairwise(sorted({*starts})))])
        return [Label(t, "", None, (s, s + band)) for t, s in zip(texts, starts, strict=True)]
    labels = []
    for text in texts:
        part = _part(_words(text))
        stated = timely or part is not None or ":" in text
        labels.append(Label(text, _words(text), part, _hours(text, part) if stated else None))
    return labels


def _words(text: str) -> str:
    """So "2. A.M. Peak (6-9)" is "am peak"."""
    plain = re.sub(r"\b([ap]) m\b", r"\1m", words(_RANGE.sub(" ", text)))
    return re.sub(r"^\d{1,2} (?=\D{2})| period$", "", plain) if re.search(r"\w", plain) else ""


def _part(text: str) -> int | None:
    return next((at for at, (usual, _, _) in enumerate(_PARTS) if re.fullmatch(usual, text)), None)


def _fits(part: int, start: int, end: int) -> bool:
    _, first, last = _PARTS[part]
    return ((start + end) / 7200 - first) % 24 <= last - first


def _hours(text: str, part: int | None) -> tuple[int, int] | None:
    if (match := _RANGE.search(text)) is None:
        return None
    hour, minute, half, *last = match.groups()
    start, end = _seconds(hour, minute, half), _seconds(*last)
    if last[2] and not half:  # As in 3-6pm, and 9-3pm.
        halves = (_seconds(hour, minute, each) for each in "ap")
        start = min(halves, key=lambda start: (end - start - 1) % DAY)
    end += 60 * (end % 300 == 240)  # 06:00-08:59 ends at nine.
    end += DAY * (end <= start)
    if end > 2 * DAY or not 0 < end - start <= DAY:
        return None
    if part is None:
        return start, end
    # PM (3-6) is not before dawn. Where the hours do not fit the word at all, they are not used.
    shifts = (0,) if half or last[2] else (0, DAY // 2)
    fitting = (shift for shift in shifts if _fits(part, start + shift, end + shift))
    return next(((start + s, end + s) for s in fitting if end - start <= DAY // 2), None)


def _seconds(hour: str, minute: str | None, half: str | None) -> int:
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    return 3600 * hours + 60 * int(minute or 0)
