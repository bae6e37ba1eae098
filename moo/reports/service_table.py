"""A day's service table: a row for each line, a column for each period, and the day's sums."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from moo.reports.baseline import MOST_IN_FULL, is_one_way
from moo.reports.breakdown import starved
from moo.reports.loads import load_beside, load_text
from moo.reports.terminal import plain, table
from moo.runs.day_evaluation import DayEvaluation, Year
from moo.runs.run import RunData
from moo.runs.service_table import ServiceRow

_WIDTH = 100
KEY = "Service: the headway in minutes, and in brackets the vehicles. A dash is not running."
Row = list[str]


def service_table(plan: DayEvaluation, today: bool = False, detail: bool = False) -> list[str]:
    """If the plan is the baseline, `today` shows it once. `detail` lists even a long baseline."""
    loads = [
        "none" if starved(period) else load_beside(period.peak_load, plan.max_load)
        for period in plan.periods
    ]
    rows = service_rows(_running(plan), brief=today and not detail, loads=loads)
    before = plan.rebalanced_from
    if isinstance(before, DayEvaluation) and before.plan != plan.baseline.plan:
        rows += _beneath("as typed", service_rows(_running(before), brief=False))
    alone = today and plan.plan == plan.baseline.plan
    if not alone:
        loads = [load_text(period.baseline.peak_load) for period in plan.periods]
        todays = service_rows(plan.baseline.service, brief=not detail, loads=loads, labels=False)
        rows += _beneath("baseline", todays)
    spans = [(period.name, f"{period.start}-{period.end}") for period in plan.periods]
    return [KEY, *by_period(spans, rows), *_sums(plan, None if alone else plan.baseline)]


def _running(plan: DayEvaluation) -> list[ServiceRow]:
    """A line has no headway in a period in which its vehicles never get away."""
    stuck = [starved(period) for period in plan.periods]
    return [
        replace(
            row,
            headway_min=[
                None if row.label in labels else minutes
                for minutes, labels in zip(row.headway_min, stuck, strict=True)
            ],
        )
        for row in plan.service
    ]


def _beneath(title: str, rows: list[Row]) -> list[Row]:
    return [[title, *[""] * (len(rows[0]) - 1)], *(["  " + row[0], *row[1:]] for row in rows)]


def by_period(spans: Sequence[tuple[str, str]], rows: list[Row]) -> list[str]:
    """Under each period's name and hours. Periods that do not fit go in a further block."""
    rows = [["", *(plain(name) for name, _ in spans)], ["", *(span for _, span in spans)], *rows]
    widths = [2 + max(map(len, column)) for column in zip(*rows, strict=True)]
    blocks: list[list[int]] = [[0]]
    for column in range(1, len(widths)):
        if len(blocks[-1]) > 1 and sum(widths[each] for each in (*blocks[-1], column)) > _WIDTH:
            blocks.append([0])
        blocks[-1].append(column)
    tables = (
        table([[row[each] for each in block] for row in rows], "<".ljust(len(block), ">"))
        for block in blocks
    )
    return [line for each in tables for line in ("", *each)][1:]


def service_rows(
    service: Sequence[ServiceRow], brief: bool, loads: Row | None = None, labels: bool = True
) -> list[Row]:
    """With `brief`, many lines are summed up by their departures."""
    if brief and len(service) > MOST_IN_FULL:
        rows = [
            [f"{way} an hour", *(_short(sum(each)) for each in zip(*hourly, strict=True))]
            for way in ("up", "down")
            if (hourly := [row.frequency for row in service if getattr(row, f"stops_{way}")])
        ]
    else:
        rows = [[_title(row, labels), *_cells(row)] for row in service]
    vehicles = [f"{sum(each):,}" for each in zip(*(row.vehicles for row in service), strict=True)]
    return [*rows, ["vehicles", *vehicles], *([["peak load", *loads]] if loads else [])]


def _title(row: ServiceRow, label: bool) -> str:
    return f"{row.label} " * label + (plain(row.name) if row.name else row.kind)


def _short(number: float) -> str:
    return f"{number:.3g}" if number < 100 else f"{number:.0f}"


def _cells(row: ServiceRow) -> Row:
    shared = is_one_way(row)
    return [
        "-" if minutes is None else f"{_short(minutes)} ({'shared' if shared else vehicles})"
        for minutes, vehicles in zip(row.headway_min, row.vehicles, strict=True)
    ]


def _sums(plan: DayEvaluation, baseline: Any) -> list[str]:
    def line(title: str, own: Any, other: Any) -> str:
        return f"{title}: {spending(own)}" + (
            f" (baseline {spending(other, False)})" if other else ""
        )

    peak = f"Peak fleet: {plan.vehicles:,}" + (
        f" (baseline {baseline.vehicles:,})" if baseline else ""
    )
    if starved(plan):
        return [peak]
    lines = [peak, line("A day", plan, baseline)]
    if plan.year:
        lines.append(
            line(f"A year of {plan.year.days:g} days", plan.year, baseline and baseline.year)
        )
    return lines


def spending(each: Any, named: bool = True) -> str:
    """Of a day or a `Year`."""
    places = 0 if isinstance(each, Year) else 1
    parts = [
        hours_text(each.vehicle_hours, places) + " vehicle-hours" * named,
        f"{each.vehicle_km:,.{places}f}" + " vehicle-km" * named,
        *([] if each.cost is None else ["a cost of " * named + f"{each.cost:,.{2 * places}f}"]),
    ]
    return ", ".join(parts) if named else "; ".join(parts)


def hours_text(vehicle_hours: float, places: int = 1) -> str:
    return f"{vehicle_hours:,.{places}f}".removesuffix(".0")


def third_objective(run: RunData) -> str:
    """In the singular."""
    return "vehicle-hour" if run.corridor.periods else "vehicle"


def resources(run: RunData, amount: float) -> str:
    """So much of the run's third objective."""
    return f"{hours_text(amount)} {third_objective(run)}{'s' * int(amount != 1)}"
