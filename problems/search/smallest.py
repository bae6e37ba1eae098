"""The plan that keeps the rules with the fewest vehicles."""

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
from problems.search.obstacles import (
    check_bounds,
    check_settings,
    least_service_text,
    turning_points,
)

Lines = frozenset[Pattern]


def smallest_plan(corridor: Corridor, rules: Rules) -> Plan:
    """The required lines, others for the pairs that they leave, and the shortest express if needed.

    Raises NoPlanError where the limits leave no room for that, or a bound rules out every plan.
    """
    settings, period = corridor.settings, Period.of(corridor)
    check_settings(corridor)
    _check_required(corridor, rules)

    @cache
    def cycle(line: Pattern) -> float:
        return float(period.cycles(LineSet.by_way([line], period.stations))[0])

    def vehicles(lines: Iterable[Pattern]) -> int:
        return int(vehicles_for(least_frequency(settings), np.array([*map(cycle, lines)])).sum())

    required = frozenset(rules.required)
    sets = [required | {_all_stop(1, period.stations)}, required | _completing(corridor, rules)]
    if settings.allow_transfers:
        sets += [required | chain for chain in _chains(corridor, required, vehicles)]
    sets = [lines for lines in sets if _is_nested(corridor, lines)]
    if most := rules.require_express:
        expresses = sorted(_expresses(corridor, rules, most), key=cycle)
        sets = [
            *(lines for lines in sets if min(map(stop_count, lines)) <= most),
            *(each for lines in sets for each in _with_first(corridor, lines, expresses)),
        ]
        if not sets:
            raise NoPlanError(_no_express(corridor, most))
    if (fewest_lines := min(map(len, sets))) > settings.max_lines:
        served = "a way to go" if settings.allow_transfers else "a direct one"
        raise NoPlanError(
            f"A plan that {rules} needs {fewest_lines} lines to give every pair of stations "
            f"{served}, and max_lines is {settings.max_lines}."
        )
    lines = min((lines for lines in sets if len(lines) <= settings.max_lines), key=vehicles)
    plan = least_service(corridor, lines)
    if vehicles(lines) > settings.fleet:
        mend = "allow a longer headway" if settings.headways else "lower min_frequency"
        raise NoPlanError(
            f"A fleet of {settings.fleet} is too small: the smallest plan, {format_plan(plan)}, "
            f"needs {vehicles(lines)} vehicles at {least_service_text(settings)}. "
            f"Raise the fleet or {mend}."
        )
    check_bounds(corridor)
    return plan


def _check_required(corridor: Corridor, rules: Rules) -> None:
    settings, lines = corridor.settings, rules.required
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


def _no_express(corridor: Corridor, most: int) -> str:
    settings = corridor.settings
    also = ["stop at every station that it must serve"]
    also += [f"keep min_stops {settings.min_stops}"] * (settings.min_stops > 2)
    also += ["be nested with the required lines"] * settings.nested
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


def _all_stop(first: int, last: int) -> Pattern:
    return tuple(range(first, last + 1)), tuple(range(first, last + 1))


def _line(corridor: Corridor, rules: Rules, ends: tuple[int, int], ways: list[set[int]]) -> Pattern:
    """With those stops each way, any that it must serve, and the cheapest up to `min_stops`."""
    settings, between = corridor.settings, range(ends[0], ends[1] + 1)
    up, down = ({*ends, *stops, *(s for s in rules.must_serve if s in between)} for stops in ways)
    if not settings.by_direction:
        up = down = up | down
    required = [stops for line in rules.required for stops in line] if settings.nested else []

    def cost(station: int) -> tuple[int, float]:
        skipping = sum(
            stops[0] < station < stops[-1] and station not in stops for stops in required
        )
        return skipping, corridor.stations[station - 1].dwell_s

    fuller = max(up, down, key=len)
    fuller.update(sorted({*between} - fuller, key=cost)[: max(0, settings.min_stops - len(fuller))])
    return tuple(sorted(up)), tuple(sorted(down))


def _spans(corridor: Corridor) -> Iterator[tuple[int, int]]:
    """The ends of every line that has room for `min_stops`."""
    starts, ends = turning_points(corridor)
    gap = corridor.settings.min_stops - 1
    return ((start, end) for start in starts for end in ends if end >= start + gap)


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
        ends for ends in _spans(corridor) if ends[0] <= min(lacking) and max(lacking) <= ends[1]
    ]
    return frozenset([_line(corridor, rules, min(spans, key=lambda ends: ends[1] - ends[0]), ways)])


def _chains(
    corridor: Corridor, required: Lines, vehicles: Callable[[Iterable[Pattern]], int]
) -> Iterator[Lines]:
    """For each number of lines, the cheapest all-stop shuttles that serve what is left."""
    count = len(corridor.stations)
    gaps = (LineSet.by_way([*required], count).unserved_pairs(True)[:, 0] + 1).tolist()
    # By the first station whose link to the next is still to be served.
    best = {gaps[0]: frozenset[Pattern]()} if gaps else {}
    for _ in range(corridor.settings.max_lines - len(required)):
        longer: dict[int, Lines] = {}
        for (start, end), (reached, chain) in (
            (e, b) for e in _spans(corridor) for b in best.items()
        ):
            if start <= reached < end:
                onward = next((gap for gap in gaps if gap >= end), count)
                chain |= {_all_stop(start, end)}
                longer[onward] = min(longer.get(onward, chain), chain, key=vehicles)
        if count in longer:
            yield longer.pop(count)
        best = longer


def _expresses(corridor: Corridor, rules: Rules, most_stops: int) -> list[Pattern]:
    """From each start to the next end, with no stop that can be left out; to any, if nested."""
    spans = sorted(_spans(corridor))
    if not (corridor.settings.nested and rules.require):
        spans = spans[:1] + [ends for before, ends in pairwise(spans) if before[0] != ends[0]]
    lines = [_line(corridor, rules, ends, [set(), set()]) for ends in spans]
    return [line for line in lines if stop_count(line) <= most_stops]
