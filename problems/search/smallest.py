"""A plan that keeps the rules with few vehicles, or the reason why there is none."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import pairwise

import numpy as np

from problems.allocation.service import least_frequency, least_service, vehicles_for
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError, NoPlanError
from problems.domain.line_set import WAYS, LineSet
from problems.domain.plan import Pattern, Plan, format_pattern, format_plan
from problems.domain.rules import Rules, stop_count
from problems.domain.timing import Period
from problems.domain.tolerances import SLACK
from problems.search.growing import Lines, Size, smaller_lines
from problems.search.obstacles import (
    check_bounds,
    check_settings,
    least_service_text,
    spans_of,
)


def smallest_plan(corridor: Corridor, rules: Rules) -> Plan:
    """The required lines, others for the pairs that they leave, and the shortest express if needed.

    Raises NoPlanError where the limits leave no room for that, or a bound rules out every plan.
    """
    settings, period = corridor.settings, Period.of(corridor)
    check_settings(corridor)
    _check_rules(corridor, rules)
    frequency, boarding = least_frequency(settings), period.least_boarding
    if boarding:  # The fleet that the loads take is then the more useful figure.
        check_bounds(corridor)

    @cache
    def cycle(line: Pattern) -> float:
        return float(period.cycles(LineSet.by_way([line], period.stations))[0])

    def size(lines: Iterable[Pattern]) -> Size:
        cycles = [*map(cycle, lines)]
        needed = int(vehicles_for(frequency, np.array(cycles)).sum())
        if boarding:
            needed = max(needed, math.ceil(frequency * sum(cycles) + boarding - SLACK))
        return needed, sum(cycles)

    def vehicles(lines: Lines | None) -> float:
        return size(lines)[0] if lines else np.inf

    obvious = _obvious(corridor, rules, cycle)
    allowed = (lines for lines in obvious if len(lines) <= settings.max_lines)
    lines, proven = min(allowed, key=vehicles, default=None), True
    if vehicles(lines) > settings.fleet:
        smaller, proven = smaller_lines(corridor, rules, size, vehicles(lines))
        lines = smaller or lines
    if lines is None:
        doubt = "" if proven else " There were too many other sets of lines to try them all."
        raise NoPlanError(_no_lines(corridor, rules, obvious) + doubt)
    plan = least_service(corridor, lines)
    if vehicles(lines) > settings.fleet:
        found = "" if proven else " found"
        counted = ", once boarding time is counted" if boarding else ""
        mend = "allow a longer headway" if settings.headways else "lower min_frequency"
        raise NoPlanError(
            f"A fleet of {settings.fleet} is too small: the smallest plan{found}, "
            f"{format_plan(plan)}, needs {vehicles(lines)} vehicles at "
            f"{least_service_text(settings)}{counted}. Raise the fleet or {mend}."
        )
    check_bounds(corridor)
    return plan


def _obvious(corridor: Corridor, rules: Rules, cycle: Callable[[Pattern], float]) -> list[Lines]:
    """Line sets that keep the rules, but perhaps not `max_lines` or the fleet."""
    required, every = frozenset(rules.required), tuple(range(1, len(corridor.stations) + 1))
    sets = [required | {(every, every)}, required | _completing(corridor, rules)]
    sets = [lines for lines in sets if _is_nested(corridor, lines)]
    if not (most := rules.require_express):
        return sets
    expresses = sorted(_expresses(corridor, rules, most), key=cycle)
    return [
        *(lines for lines in sets if min(map(stop_count, lines)) <= most),
        *(each for lines in sets for each in _with_first(corridor, lines, expresses)),
    ]


def _check_rules(corridor: Corridor, rules: Rules) -> None:
    settings, lines = corridor.settings, rules.required
    if rules.require_express and rules.require_express < settings.min_stops:
        raise NoPlanError(
            f"require_express asks for a line of at most {rules.require_express} stops, and "
            f"min_stops is {settings.min_stops}. Raise the first or lower the second."
        )
    for line in lines:
        subject = f"The required line {format_pattern(line)}"
        if not all(line):
            raise InputError(f"{subject} runs one way only, and a search makes no such line.")
        if line[0] != line[1] and not settings.by_direction:
            raise InputError(f"{subject} differs by direction. Add --by-direction.")
        if stop_count(line) < settings.min_stops:
            raise NoPlanError(
                f"{subject} has {stop_count(line)} stops, and min_stops is {settings.min_stops}."
            )
    crossed = LineSet.by_way(lines, len(corridor.stations)).crossed_lines()
    for pair in crossed if settings.nested else ():
        one, other = (format_pattern(lines[line]) for line in pair)
        raise NoPlanError(f"The required lines {one} and {other} are not nested.")


def _no_lines(corridor: Corridor, rules: Rules, obvious: list[Lines]) -> str:
    settings, most = corridor.settings, rules.require_express
    if obvious:
        served = "a way to go" if settings.allow_transfers else "a direct one"
        return (
            f"A plan that {rules} needs {min(map(len, obvious))} lines to give every pair of "
            f"stations {served}, and max_lines is {settings.max_lines}."
        )
    also = ["stop at every station that it must serve"]
    also += [f"keep min_stops {settings.min_stops}"] * (settings.min_stops > 2)
    also += ["be nested with the required lines"] * bool(settings.nested and rules.require)
    return (
        f"No line can have {most} stops or fewer and {' and '.join(also)}. Raise require_express."
    )


def _is_nested(corridor: Corridor, lines: Lines) -> bool:
    """Or need not be."""
    stations = len(corridor.stations)
    return not corridor.settings.nested or not len(
        LineSet.by_way([*lines], stations).crossed_lines()
    )


def _with_first(corridor: Corridor, lines: Lines, others: list[Pattern]) -> Iterator[Lines]:
    """The lines with the first of the others that nests with them, if any does."""
    for other in others:
        if _is_nested(corridor, lines | {other}):
            yield lines | {other}
            return


def _line(corridor: Corridor, rules: Rules, ends: tuple[int, int], ways: list[set[int]]) -> Pattern:
    """With those stops each way, any that it must serve, and the cheapest up to `min_stops`."""
    settings, between = corridor.settings, range(ends[0], ends[1] + 1)
    up, down = ({*ends, *stops, *(s for s in rules.must_serve if s in between)} for stops in ways)
    if not settings.by_direction:
        up = down = up | down
    required = [stops for line in rules.required for stops in line] if settings.nested else []

    dwell = corridor.stop_times

    def cost(station: int) -> tuple[int, float]:
        skipping = sum(
            stops[0] < station < stops[-1] and station not in stops for stops in required
        )
        return skipping, dwell[station - 1]

    fuller = max(up, down, key=len)
    fuller.update(sorted({*between} - fuller, key=cost)[: max(0, settings.min_stops - len(fuller))])
    return tuple(sorted(up)), tuple(sorted(down))


def _completing(corridor: Corridor, rules: Rules) -> Lines:
    """One line through every station at which the required lines leave a pair unserved."""
    stops = LineSet.by_way(rules.required, len(corridor.stations)).stops
    unserved = (
        LineSet(stops[[way]]).unserved_pairs(corridor.settings.allow_transfers) for way in WAYS
    )
    ways = [set((pairs + 1).ravel().tolist()) for pairs in unserved]
    if not (lacking := ways[0] | ways[1]):
        return frozenset()
    spans = [
        ends for ends in spans_of(corridor) if ends[0] <= min(lacking) and max(lacking) <= ends[1]
    ]
    return frozenset([_line(corridor, rules, min(spans, key=lambda ends: ends[1] - ends[0]), ways)])


def _expresses(corridor: Corridor, rules: Rules, most_stops: int) -> list[Pattern]:
    """From each start to the next end, with no stop that can be left out; to any, if nested."""
    spans = sorted(spans_of(corridor))
    if not (corridor.settings.nested and rules.require):
        spans = spans[:1] + [ends for before, ends in pairwise(spans) if before[0] != ends[0]]
    lines = [_line(corridor, rules, ends, [set(), set()]) for ends in spans]
    return [line for line in lines if stop_count(line) <= most_stops]
