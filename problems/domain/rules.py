"""Rules: what an operator insists on, whatever it costs."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.plan import Pattern, Plan, Stops, format_pattern, parse_pattern
from problems.domain.settings import checked_number


@dataclass(frozen=True)
class Rules:
    """Lines to run, the most stops of the sparsest line, and stations that no line may skip.

    A required line is one list of stops where it is the same both ways; see `required`.
    """

    require: tuple[Stops | Pattern, ...] = ()
    require_express: int | None = None
    must_serve: tuple[int, ...] = ()

    @classmethod
    def parse(
        cls,
        corridor: Corridor,
        require: str | Iterable[str] = (),
        require_express: int | None = None,
        must_serve: int | str | Iterable[int | str] = (),
        before: "Rules | None" = None,
    ) -> "Rules":
        """Each kind of rule that is not given stays as it was `before`."""
        before = before or cls()
        lines, served = _as_list(require), _as_list(must_serve)
        if not all(isinstance(text, str) for text in lines):
            raise InputError(f"Write each required line as text, as in '1,3-5', not {require!r}.")
        if require_express is not None:
            require_express = checked_number("require_express", require_express, whole=True)
            if require_express < 2:
                raise InputError("require_express must be 2 or more: a line has two stops or more.")
        patterns = sorted({parse_pattern(text, len(corridor.stations)) for text in lines})
        rules = cls(
            tuple(up if up == down else (up, down) for up, down in patterns) or before.require,
            require_express or before.require_express,
            tuple(sorted({_station_number(corridor, str(station)) for station in served}))
            or before.must_serve,
        )
        for pattern in rules.required:
            for fault in [*turning_faults(corridor, pattern), *rules._skipped(pattern)]:
                raise InputError(f"A required line cannot run: {fault}.")
        return rules

    @property
    def required(self) -> list[Pattern]:
        lines: Any = self.require
        return [line if isinstance(line[0], tuple) else (line, line) for line in lines]

    def _skipped(self, pattern: Pattern) -> list[str]:
        return [
            f"line {format_pattern(pattern)} passes station {station}, which every line must serve"
            for station in self.must_serve
            if any(
                stops and stops[0] < station < stops[-1] and station not in stops
                for stops in pattern
            )
        ]

    def broken_by(self, plan: Plan) -> list[str]:
        lines = [line.pattern for line in plan]
        faults = [
            f"the required line {format_pattern(pattern)} is missing"
            for pattern in self.required
            if pattern not in lines
        ]
        if self.require_express and min(map(stop_count, lines)) > self.require_express:
            faults.append(f"no line has {self.require_express} stops or fewer")
        return faults + [fault for pattern in lines for fault in self._skipped(pattern)]

    def __str__(self) -> str:
        parts = [f"runs line {format_pattern(pattern)}" for pattern in self.required]
        if self.require_express:
            parts.append(f"has a line of at most {self.require_express} stops")
        parts += [f"never skips station {station}" for station in self.must_serve]
        return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def _as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return [*given] if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def stop_count(pattern: Pattern) -> int:
    """For `require_express` and `min_stops`: a line's stops in the direction that has more."""
    return max(map(len, pattern))


def turning_faults(corridor: Corridor, pattern: Pattern) -> list[str]:
    """Ends of a line at which it may not turn [2, 3, 5]."""
    stops = pattern[0] or pattern[1]
    first, last = corridor.stations[stops[0] - 1], corridor.stations[stops[-1] - 1]
    ends = [("start", stops[0], first, first.start), ("end", stops[-1], last, last.end)]
    return [
        f"line {format_pattern(pattern)} may not {verb} at station {number}, {station.name}"
        for verb, number, station, allowed in ends
        if not allowed
    ]


def _station_number(corridor: Corridor, text: str) -> int:
    """A number is always a station's place in the row, as it is in a plan."""
    names = [station.name for station in corridor.stations]
    text = text.strip()
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= len(names):
        return int(text)
    folded = [name.casefold() for name in names]
    if text.casefold() in folded:
        return folded.index(text.casefold()) + 1
    hint = "".join(f" Did you mean {name!r}?" for name in get_close_matches(text, names, n=1))
    raise InputError(
        f"There is no station {text!r}. Give its name, or a number from 1 to {len(names)}.{hint}"
    )
