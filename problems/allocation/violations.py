"""The limits and rules that a written plan breaks, in words."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from problems.allocation.day_operation import DayOperation, budget_of
from problems.allocation.operation import Operation
from problems.domain.corridor import Corridor
from problems.domain.crowding import MOST_SWEEPS
from problems.domain.line_set import LineSet
from problems.domain.plan import Line, Pattern, format_pattern
from problems.domain.rules import Rules, stop_count, turning_faults
from problems.domain.settings import BASELINE, Settings, setting_text
from problems.domain.tolerances import SAME, SLACK
from problems.domain.vehicles import PLURALS


def violations(result: Operation, rules: Rules) -> list[str]:
    if not result.plan:  # As in one period of a day.
        return ["no line runs"]
    limits, service = result.corridor.settings, result.service
    found = [*_of_count(limits, len(result.plan))]
    if result.vehicles > limits.fleet:
        found.append(f"{result.vehicles} vehicles, and the fleet is {limits.fleet}")
    running = service.frequency.copy()
    running[result.assignment.starved] = np.nan  # `_of_capacity` says what is wrong with those.
    for line, frequency, cycle in zip(result.plan, running, service.cycle, strict=True):
        found += turning_faults(result.corridor, line.pattern)
        name = f"line {format_pattern(line.pattern)}"
        found += [f"{name} {fault}" for fault in _of_line(limits, line, frequency, cycle)]
    found += _of_coverage(result)
    found += _of_nesting(result.corridor, [line.pattern for line in result.plan])
    found += _of_capacity(result)
    found += _of_budget(result.corridor, float(result.vehicle_km.sum()), result.cost)
    return found + rules.broken_by(result.plan)


def day_violations(day: DayOperation, rules: Rules) -> list[str]:
    """What holds in only some periods names them. `max_lines` and `nested` are the day's."""
    corridor, patterns = day.corridor, day.plan.patterns
    when: dict[str, list[str]] = {}
    for period, result in zip(corridor.periods, day.periods, strict=True):
        alone = result.corridor.with_settings(max_lines=len(patterns), nested=False)
        for fault in violations(replace(result, corridor=alone), rules):
            when.setdefault(fault, []).append(period.name)
    return [
        *_of_count(corridor.settings, len(patterns)),
        *(during(corridor, names, fault) for fault, names in when.items()),
        *_of_nesting(corridor, patterns),
        *_of_budget(corridor, day.vehicle_km, day.cost),
    ]


def during(corridor: Corridor, names: list[str], fault: str) -> str:
    return fault if len(names) == len(corridor.periods) else f"{fault} (in {', '.join(names)})"


def _of_count(limits: Settings, lines: int) -> Iterator[str]:
    if lines > limits.max_lines:
        yield f"{lines} lines, and max_lines is {limits.max_lines}"


def listed_headway(limits: Settings, frequency: float) -> float | None:
    """The one of `headways` that gives this frequency, if any does."""
    listed = limits.headways or ()
    return next(
        (each for each in listed if math.isclose(each * frequency, 60, rel_tol=SLACK)), None
    )


def _of_line(limits: Settings, line: Line, frequency: float, cycle: float) -> Iterator[str]:
    if line.one_way:
        yield "runs one way only"
    elif line.back and not limits.by_direction:
        yield "differs by direction, and by_direction is false"
    if frequency * cycle < limits.min_frequency * cycle - SLACK:
        yield f"runs {frequency:.2f} an hour, and min_frequency is {limits.min_frequency:g}"
    if limits.headways and frequency > 0 and listed_headway(limits, frequency) is None:
        listed = setting_text(limits.headways)
        yield f"runs every {60 / frequency:.4g} min, which is not among the headways ({listed})"
    if (stops := stop_count(line.pattern)) < limits.min_stops:
        yield f"has {stops} stops, and min_stops is {limits.min_stops}"


def _of_coverage(result: Operation) -> Iterator[str]:
    limits, lines = result.corridor.settings, result.assignment.lines
    unserved = lines.unserved_pairs(limits.allow_transfers)
    if len(unserved):  # Each is named in a direction that lacks it.
        going_up = (lines.stops[0, :, unserved[0, 0]] & lines.stops[0, :, unserved[0, 1]]).any()
        unserved = unserved[:, :: -1 if going_up else 1]
    lacks = [(unserved, "no way to go" if limits.allow_transfers else "no direct line")]
    if not (limits.allow_transfers and len(unserved)):  # Those gaps are what strands riders.
        lacks.append((result.assignment.stranded, "riders with no way to go"))
    for pairs, lack in lacks:
        if len(pairs):
            others = f" and {len(pairs) - 1:,} more pairs" if len(pairs) > 1 else ""
            yield f"{lack} from station {pairs[0, 0] + 1} to {pairs[0, 1] + 1}{others}"


def _of_nesting(corridor: Corridor, patterns: list[Pattern]) -> Iterator[str]:
    if corridor.settings.nested:
        for pair in LineSet.by_way(patterns, len(corridor.stations)).crossed_lines()[:1]:
            one, other = (format_pattern(patterns[line]) for line in pair)
            yield f"lines {one} and {other} are not nested: each skips a stop of the other's"


def _of_capacity(result: Operation) -> Iterator[str]:
    limits = result.corridor.settings
    real = (result.broken_down or result).assignment
    for line in real.starved:
        yield (
            f"line {format_pattern(result.plan[line].pattern)} has too few vehicles for its "
            "riders: getting on and off would take all of their time"
        )
    if len(real.starved):
        return
    if (most := limits.load_limit) and result.peak_load > most * (1 + SLACK):
        yield f"a peak load of {result.peak_load:.1f}, and {limits.load_limit_name} is {most:g}"
    if real.breaks_down and not real.overloaded:
        yield f"riders' choices have not settled in {MOST_SWEEPS:,} sweeps"
    buses = np.max(result.service.frequency @ result.assignment.lines.stops, axis=0)
    if limits.max_station_buses and buses.max() > limits.max_station_buses * (1 + SLACK):
        first = np.argmax(buses >= buses.max() * (1 - SAME))  # Equal sums may round apart.
        yield (
            f"{buses.max():.1f} {PLURALS[result.corridor.vehicle]} an hour at station "
            f"{first + 1}, and max_station_buses is {limits.max_station_buses:g}"
        )


def _of_budget(corridor: Corridor, km: float, cost: float | None) -> Iterator[str]:
    spent = ((km, f"{km:,.1f} vehicle-km"), (cost or 0, f"a cost of {cost or 0:,.2f}"))
    each = "a day" if corridor.periods else "an hour"
    budget = budget_of(corridor)._asdict()
    for (name, most), (value, words) in zip(budget.items(), spent, strict=True):
        if value > most * (1 + SLACK):
            whose = "the baseline's " * (getattr(corridor.settings, name) == BASELINE)
            yield f"{words} {each}, and {name} is {whose}{most:,.{1 + (name == 'max_cost')}f}"
