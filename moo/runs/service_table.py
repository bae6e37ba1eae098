"""A day's service table: a row for each line, and a column for each period."""

from collections.abc import Sequence
from dataclasses import dataclass

from problems.allocation.service import Service
from problems.domain.day_plan import DayPlan
from problems.domain.plan import format_pattern, kind_of_line, line_label


@dataclass(frozen=True)
class ServiceRow:
    """The last three are by period. Where it does not run, a line has 0, 0 and None.

    A one-way line's `vehicles` are its part of those that such lines share.
    """

    label: str
    name: str | None
    text: str
    kind: str
    stops_up: list[int]
    stops_down: list[int]
    vehicles: list[int]
    frequency: list[float]
    headway_min: list[float | None]


def service_rows(plan: DayPlan, services: Sequence[Service], stations: int) -> list[ServiceRow]:
    """`services` are by period."""
    rows = {
        pattern: ServiceRow(
            line_label(index),
            next(filter(None, plan.services(pattern))).name,
            format_pattern(pattern),
            kind_of_line(pattern, stations),
            [*pattern[0]],
            [*pattern[1]],
            [0] * len(services),
            [0.0] * len(services),
            [None] * len(services),
        )
        for index, pattern in enumerate(plan.patterns)
    }
    for period, (lines, service) in enumerate(zip(plan.periods, services, strict=True)):
        for index, line in enumerate(lines):
            row, frequency = rows[line.pattern], float(service.frequency[index])
            row.vehicles[period], row.frequency[period] = int(service.vehicles[index]), frequency
            row.headway_min[period] = line.headway_min or 60 / frequency
    return [*rows.values()]
