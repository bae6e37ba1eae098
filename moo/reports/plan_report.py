"""One plan, as `moo evaluate` and `moo pick` show it."""

import textwrap
from collections.abc import Mapping
from typing import Any

from moo.reports.terminal import plain, show, show_json, table, tell_notices
from moo.runs.evaluation import Evaluation, LineFigures
from problems.domain.plan import format_stops
from problems.domain.settings import ASSUMPTIONS

UNCHECKED = "capacity not checked"


def show_evaluation(evaluation: Evaluation, as_json: bool) -> None:
    tell_notices(evaluation.notices)
    if as_json:
        show_json(evaluation.to_dict())
    else:
        show(plan_report(evaluation))


def format_weights(weights: list[float] | tuple[float, ...]) -> str:
    return ",".join(f"{weight:.4g}" for weight in weights)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def heading(corridor: str, settings: Mapping[str, Any]) -> str:
    """The corridor, the model, and each assumption that is not at its default."""
    changed = [
        f"{setting.name} {settings[setting.name]:g}"
        for setting in ASSUMPTIONS
        if settings[setting.name] != setting.default
    ]
    return ", ".join([corridor, f"model {settings['model']}", *changed])


def plan_report(plan: Evaluation) -> list[str]:
    which = "" if plan.id is None else f", plan {plan.id}"
    lines = [heading(plan.corridor, plan.settings) + which, plan.plan, "", *_objectives(plan), ""]
    lines += table(_facts(plan), "<<")
    for line in plan.lines:
        lines += ["", *_line(line)]
    if plan.violations:
        lines += ["", "Not feasible:", *(f"  - {violation}" for violation in plan.violations)]
    return lines


def _objectives(plan: Evaluation) -> list[str]:
    rows = [["", "this plan", "baseline", "change"]]
    for name, label, form in (
        ("travel_time", "travel time (passenger-hours)", ".2f"),
        ("deviation", "deviation (times the ideal trip)", ".4f"),
        ("vehicles", "vehicles", "d"),
    ):
        value, change = getattr(plan, name), plan.change[name]
        rows.append(
            [
                label,
                "none" if value is None else f"{value:{form}}",
                f"{getattr(plan.baseline, name):{form}}",
                "" if change is None else f"{change:+z.2%}",
            ]
        )
    return table(rows, "<>>>")


def _facts(plan: Evaluation) -> list[list[str]]:
    rows = []
    if plan.score is None:
        rows.append(["score", "none, since some trips cannot be made"])
    else:
        parts = {"waiting": plan.waiting_time, "riding": plan.riding_time}
        parts |= {"transfer penalty": plan.penalty_time} if plan.penalty_time else {}
        split = ", ".join(f"{60 * (hours or 0) / plan.trips:.1f} {n}" for n, hours in parts.items())
        changing = f"{plan.transfer_share:.1%} of riders transfer"
        rows += [
            ["score", f"{plan.score:z.3f} at weights {format_weights(plan.weights)}"],
            ["mean trip", f"{plan.mean_trip_min:.1f} min ({split}); {changing}"],
        ]
    peak = plan.peak
    limit = UNCHECKED if plan.max_load is None else f"the limit is {plan.max_load:g}"
    partial = ", without those stranded" if plan.score is None else ""
    rows += [
        ["peak load", f"{plan.peak_load:,.0f} riders on a bus{partial}; {limit}"],
        [
            "",
            f"on line {peak.line}, {peak.direction}, from {peak.from_station} to {peak.to_station}",
        ],
        ["vehicle-km", f"{plan.vehicle_km:,.0f} an hour"],
    ]
    return rows + ([] if plan.cost is None else [["cost", f"{plan.cost:,.2f} an hour"]])


def _line(line: LineFigures) -> list[str]:
    name = f" ({line.name})" if line.name else ""
    # Each station stays whole on one row.
    stops = " ".join(
        f"{stop} {plain(station)};".replace(" ", "\0")
        for stop, station in zip(line.stops, line.stations, strict=True)
    )
    rows = textwrap.wrap(stops[:-1], 96, break_long_words=False, break_on_hyphens=False)
    return [
        f"Line {format_stops(tuple(line.stops))}{name}",
        f"  {counted(line.vehicles, 'vehicle')}, {line.frequency:.2f} departures an hour, headway "
        f"{line.headway_min:.1f} min, cycle {line.cycle_min:.1f} min, "
        f"peak load {line.peak_load:,.0f}",
        *("  " + row.replace("\0", " ") for row in rows),
    ]
