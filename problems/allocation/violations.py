"""The limits and rules that a written plan breaks, in words."""

import math
from collections.abc import Iterator

import numpy as np

from problems.allocation.operation import Budget, Operation
from problems.domain.plan import Line, format_pattern
from problems.domain.rules import Rules, stop_count, turning_faults
from problems.domain.settings import BASELINE, Settings, setting_text
from problems.domain.tolerances import SLACK
from problems.domain.vehicles import PLURALS


def violations(result: Operation, rules: Rules) -> list[str]:
    limits, service, found = result.corridor.settings, result.service, []
    if len(result.plan) > limits.max_lines:
        found.append(f"{len(result.plan)} lines, and max_lines is {limits.max_lines}")
    if result.vehicles > limits.fleet:
        found.append(f"{result.vehicles} vehicles, and the fleet is {limits.fleet}")
    for line, frequency, cycle in zip(result.plan, service.frequency, service.cycle, strict=True):
        found += turning_faults(result.corridor, line.pattern)
        name = f"line {format_pattern(line.pattern)}"
        found += [f"{name} {fault}" for fault in _of_line(limits, line, frequency, cycle)]
    found += [*_of_coverage(result), *_of_capacity(result), *_of_budget(result)]
    return found + rules.broken_by(result.plan)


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
    if limits.headways and listed_headway(limits, frequency) is None:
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
    for pair in lines.crossed_lines()[:1] if limits.nested else ():
        one, other = (format_pattern(result.plan[line].pattern) for line in pair)
        yield f"lines {one} and {other} are not nested: each skips a stop of the other's"


def _of_capacity(result: Operation) -> Iterator[str]:
    limits = result.corridor.settings
    if limits.max_load and result.peak_load > limits.max_load * (1 + SLACK):
        yield f"a peak load of {result.peak_load:.1f}, and max_load is {limits.max_load:g}"
    buses = np.max(result.service.frequency @ result.assignment.lines.stops, axis=0)
    if limits.max_station_buses and buses.max() > limits.max_station_buses * (1 + SLACK):
        yield (
            f"{buses.max():.1f} {PLURALS[result.corridor.vehicle]} an hour at station "
            f"{buses.argmax() + 1}, and max_station_buses is {limits.max_station_buses:g}"
        )


def _of_budget(result: Operation) -> Iterator[str]:
    km, cost = float(result.vehicle_km.sum()), result.cost or 0.0
    spent = ((km, f"{km:,.1f} vehicle-km"), (cost, f"a cost of {cost:,.2f}"))
    budget = Budget.of(result.corridor)._asdict()
    for (name, most), (value, words) in zip(budget.items(), spent, strict=True):
        if value > most * (1 + SLACK):
            whose = "the baseline's " * (getattr(result.corridor.settings, name) == BASELINE)
            yield f"{words} an hour, and {name} is {whose}{most:,.{1 + (name == 'max_cost')}f}"
