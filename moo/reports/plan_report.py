"""One plan, as `moo evaluate` and `moo pick` show it."""

import textwrap
from collections.abc import Mapping
from typing import Any

from moo.reports.loads import against_baseline, against_limit, load_text, load_warning
from moo.reports.terminal import plain, show, show_json, table, tell_notices
from moo.runs.evaluation import Evaluation, LineFigures
from problems.domain.settings import ASSUMPTIONS, SERVICE_LIMITS, SETTINGS, setting_text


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


def limits_text(settings: Mapping[str, Any]) -> str:
    """Each limit that is set."""
    return ", ".join(
        setting.name + ("" if value is True else f" {setting_text(value)}")
        for setting in SETTINGS
        if setting.metadata["limit"]
        and (value := settings[setting.name]) is not None
        and not (setting in SERVICE_LIMITS and value == setting.default)
    )


def filters_text(filters: Mapping[str, Any]) -> str:
    """As the flags that give them."""
    return " ".join(
        "--" + name.replace("_", "-") + ("" if value is True else f" {setting_text(value)}")
        for name, value in filters.items()
    )


def plan_report(plan: Evaluation) -> list[str]:
    which = "" if plan.id is None else f", plan {plan.id}"
    lines = [heading(plan.corridor, plan.settings) + which, plan.plan, "", *_objectives(plan), ""]
    lines += table(_facts(plan), "<<")
    if warning := load_warning(
        plan.peak_load, plan.baseline.peak_load, plan.max_load, plan.vehicle
    ):
        lines += ["", *warning]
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
    peak, load, was = plan.peak, plan.peak_load, plan.baseline.peak_load
    partial = ", without those stranded" if plan.score is None else ""
    limit = against_limit(plan.max_load, load, was)
    rows += [
        ["peak load", f"{load_text(load)} riders on a {plan.vehicle}{partial}; {limit}"],
        *([] if partial else [["", against_baseline(load, was)]]),
        ["", f"on {peak.label}, {peak.direction}, from {peak.from_station} to {peak.to_station}"],
        ["vehicle-km", f"{plan.vehicle_km:,.0f} an hour"],
    ]
    rows += [] if plan.cost is None else [["cost", f"{plan.cost:,.2f} an hour"]]
    rows.append(["limits", limits_text(plan.settings)])
    return rows + ([["filters", filters_text(plan.filters)]] if plan.filters else [])


def _line(line: LineFigures) -> list[str]:
    name = f" ({line.name})" if line.name else ""
    # Each station stays whole on one row.
    stops = " ".join(
        f"{stop} {plain(station)};".replace(" ", "\0")
        for stop, station in zip(line.stops, line.stations, strict=True)
    )
    rows = textwrap.wrap(stops[:-1], 96, break_long_words=False, break_on_hyphens=False)
    return [
        f"Line {line.text}{name}: {line.label}, {line.kind}",
        f"  {counted(line.vehicles, 'vehicle')}, {line.frequency:.2f} departures an hour, headway "
        f"{line.headway_min:.1f} min, cycle {line.cycle_min:.1f} min, "
        f"peak load {load_text(line.peak_load)}",
        *("  " + row.replace("\0", " ") for row in rows),
    ]
