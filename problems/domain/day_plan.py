"""A day's plan and its notation, such as `1-37x24,50,40 1,8,23@0,6min,0`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from problems.domain.errors import InputError
from problems.domain.plan import (
    Line,
    Pattern,
    Plan,
    format_pattern,
    in_full,
    make_plan,
    parse_line,
    parse_pattern,
)

_PARTS = re.compile(r"(?P<stops>[^x@]+)(x(?P<vehicles>[^x@]+))?(@(?P<often>[^x@]+))?")
_NONE = re.compile(r"(0+\.?0*|\.0+)(min)?")


@dataclass(frozen=True)
class DayPlan:
    """For each period, the plan of the lines that run in it, which may be none."""

    periods: tuple[Plan, ...]

    @property
    def patterns(self) -> list[Pattern]:
        """The stops of all the day's lines, in canonical order."""
        return sorted(self._by_pattern)

    def services(self, pattern: Pattern) -> list[Line | None]:
        """One line in each period, or None where it does not run."""
        return [*self._by_pattern[pattern]]

    @cached_property
    def _by_pattern(self) -> dict[Pattern, list[Line | None]]:
        lines: dict[Pattern, list[Line | None]] = defaultdict(lambda: [None] * len(self.periods))
        for period, plan in enumerate(self.periods):
            for line in plan:
                lines[line.pattern][period] = line
        return dict(lines)

    def __str__(self) -> str:
        return " ".join(_written(pattern, self.services(pattern)) for pattern in self.patterns)


def _written(pattern: Pattern, services: Sequence[Line | None]) -> str:
    running = [line for line in services if line]
    text = format_pattern(pattern)
    if any(line.vehicles for line in running):
        text += "x" + ",".join(str((line and line.vehicles) or 0) for line in services)
    if any(line.frequency for line in running):
        by_headway = all(line.headway_min for line in running if line.frequency)
        text += "@" + ",".join(_how_often(line, by_headway) for line in services)
    return text


def _how_often(line: Line | None, by_headway: bool) -> str:
    if line is None or line.frequency is None:
        return "0"
    return f"{in_full(line.headway_min or 0)}min" if by_headway else in_full(line.frequency)


def make_day_plan(lines: Iterable[Sequence[Line | None]], periods: int) -> DayPlan:
    """From each line's service in every period, once each is known to be distinct."""
    lines = [*lines]
    make_plan(next(filter(None, services)) for services in lines)
    return DayPlan(
        tuple(make_plan(filter(None, (line[at] for line in lines))) for at in range(periods))
    )


def parse_day_plan(text: str, station_count: int, names: Sequence[str]) -> DayPlan:
    """Read lines separated by spaces. `names` are the periods'."""
    lines = [_parse_services(word, station_count, names) for word in text.split()]
    if not lines:
        raise InputError(f"The plan is empty. Give at least one line, as in 1-{station_count}x10.")
    return make_day_plan(lines, len(names))


def _parse_services(word: str, station_count: int, names: Sequence[str]) -> list[Line | None]:
    match = _PARTS.fullmatch(word.lower().replace("×", "x"))
    if match is None or not (match["vehicles"] or match["often"]):
        return [parse_line(word, station_count)] * len(names)  # This, or `make_plan`, refuses it.
    stops = format_pattern(parse_pattern(match["stops"], station_count))
    vehicles, often = (_by_period(match[part], word, names) for part in ("vehicles", "often"))
    if len({each.endswith("min") for each in often if each}) > 1:
        raise InputError(
            f"Line {word!r} mixes headways with departures an hour. Put min after every headway, "
            f"as in {stops}@10min,5min,0."
        )
    for name, count, each in zip(names, vehicles, often, strict=True):
        if match["vehicles"] and match["often"] and bool(count) != bool(each):
            raise InputError(
                f"In {name}, line {stops} has 0 in one of its lists and not in the other. Where "
                "it does not run, give 0 in both."
            )
    if not any(vehicles + often):
        raise InputError(f"Line {stops} runs in no period. Give it a service, or leave it out.")
    try:
        return [
            parse_line(stops + (count and f"x{count}") + (each and f"@{each}"), station_count)
            if count or each
            else None
            for count, each in zip(vehicles, often, strict=True)
        ]
    except InputError as error:
        raise InputError(f"In {word!r}: {error}") from None


def _by_period(values: str | None, word: str, names: Sequence[str]) -> list[str]:
    """Empty where the line does not run, or there is no such list."""
    listed = (values or "0").split(",")
    if "" in listed:
        raise InputError(
            f"Line {word!r} has a gap in its list. Write it with no spaces, and with 0 where the "
            "line does not run."
        )
    check_length(f"Line {word!r}", len(listed), names)
    listed = ["" if _NONE.fullmatch(value) else value for value in listed]
    return listed * (len(names) // len(listed))


def check_length(subject: str, length: int, names: Sequence[str]) -> None:
    """A list of services has one value for each period, or one for all."""
    if length not in (1, len(names)):
        raise InputError(
            f"{subject} has {length} values, and the day has {len(names)} "
            f"period{'s' * (len(names) != 1)}: {', '.join(names)}. Give one for each, with 0 where "
            "the line does not run, or one for all."
        )
