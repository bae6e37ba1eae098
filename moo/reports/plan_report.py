"""One plan, as `moo evaluate` and `moo pick` show it."""

from collections.abc import Mapping
from typing import Any

from moo.reports.baseline import by_kind, is_long, size_text
from moo.reports.breakdown import breakdown, easing, starved
from moo.reports.crowding import crowding_rows, dwell_tables, saturation_warning
from moo.reports.guidance import over_the_limit
from moo.reports.lines import day_line_blocks, line_blocks, service_changes
from moo.reports.loads import (
    against_baseline,
    against_limit,
    headroom_text,
    load_beside,
    load_warning,
)
from moo.reports.service_table import service_table
from moo.reports.terminal import counted, show, show_json, table, tell_notices
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Baseline, Evaluation, change
from moo.runs.search_again import as_flags
from moo.runs.verdict import verdict
from problems.domain.settings import SERVICE_LIMITS, SETTINGS, changed_assumptions, setting_text

_FIGURES = (
    ("travel_time", "travel time (passenger-hours)", ".2f"),
    ("deviation", "deviation (times the ideal trip)", ".4f"),
    ("vehicles", "vehicles", "d"),
    ("vehicle_km", "vehicle-km (an hour)", ",.1f"),
    ("cost", "cost (an hour)", ",.2f"),
)
_OF_A_DAY = (
    ("travel_time", "travel time (passenger-hours a day)", ".2f"),
    _FIGURES[1],
    ("vehicle_hours", "vehicle-hours (a day)", ",.1f"),
    ("vehicles", "peak fleet", "d"),
    ("vehicle_km", "vehicle-km (a day)", ",.1f"),
    ("cost", "cost (a day)", ",.2f"),
)


def show_evaluation(
    plan: Evaluation, as_json: bool, *, typed: bool = True, detail: bool = False
) -> None:
    """Where no lines were `typed` or picked, they are the baseline's."""
    if as_json:
        tell_notices(plan.notices)
        show_json(plan.to_dict())
    else:
        report = plan_report(plan, typed, detail)
        tell_notices(notice for notice in plan.notices if notice not in report)
        advice = over_the_limit(plan)
        show([*report, "", *advice] if advice else report)


def format_weights(weights: list[float] | tuple[float, ...]) -> str:
    return ",".join(f"{weight:.4g}" for weight in weights)


def heading(corridor: str, settings: Mapping[str, Any]) -> str:
    """The corridor, the model, and each assumption that is not at its default."""
    changed = [f"{name} {settings[name]:g}" for name in changed_assumptions(settings)]
    return ", ".join([corridor, f"model {settings['model']}", *changed])


def limits_text(settings: Mapping[str, Any]) -> str:
    """Each limit that is set."""
    return ", ".join(
        setting.name + ("" if value is True else f" {setting_text(value)}")
        for setting in SETTINGS
        if (setting.metadata["limit"] or setting.name == "capacity")
        and (value := settings[setting.name]) is not None
        and not (setting in SERVICE_LIMITS and value == setting.default)
    )


def limits_of(plan: Evaluation) -> str:
    """With those periods of a day that have a min_frequency of their own."""
    own: dict[float, list[str]] = {}
    for period in plan.periods if isinstance(plan, DayEvaluation) else ():
        own.setdefault(period.settings["min_frequency"], []).append(period.name)
    own.pop(plan.settings["min_frequency"], None)
    but = (f"; min_frequency {least:g} in {', '.join(names)}" for least, names in own.items())
    return limits_text(plan.settings) + "".join(but)


def filters_text(filters: Mapping[str, Any]) -> str:
    """As the flags that give them."""
    return " ".join(as_flags(filters))


def plan_report(plan: Evaluation, typed: bool, detail: bool) -> list[str]:
    today = not typed and plan.rebalanced_from is None
    brief = today and is_long(plan.lines) and not detail
    others = {"as typed": plan.rebalanced_from if typed else None, "other plan": plan.against}
    named = {label: other for label, other in others.items() if other is not None}
    which = "" if plan.id is None else f", plan {plan.id}"
    which += ", rebalanced" * (plan.rebalanced_from is not None)
    size = f"{size_text(plan.lines)}, {counted(plan.vehicles, 'vehicle')}"
    title = f"The baseline: {size}" if brief else plan.plan
    parts = [
        [heading(plan.corridor, plan.settings) + which, title],
        table([[label, other.plan] for label, other in named.items()], "<<") if named else [],
        _figures(plan, named, today),
        easing(plan.notices),
        verdict(plan) if plan.feasible else [],
        table(_facts(plan, named, today, brief), "<<"),
        load_warning(plan.peak_load, plan.baseline.peak_load, plan.max_load, plan.vehicle),
        saturation_warning(plan),
        *_service(plan, today, brief, detail),
        *([] if brief else dwell_tables(plan, detail)),
        # The limits are for new plans, and today's service need not keep them.
        [] if today else _faults("Not feasible:", plan),
        *(_faults(f"Not feasible ({label}):", other) for label, other in named.items()),
    ]
    return [line for part in parts if part for line in ("", *part)][1:]


def _service(plan: Evaluation, today: bool, brief: bool, detail: bool) -> list[list[str]]:
    if isinstance(plan, DayEvaluation):
        lines = [["Add --detail to see each line."]] if brief else day_line_blocks(plan)
        return [service_table(plan, today, detail), *lines]
    return [
        service_changes(plan.rebalanced_from, plan) if plan.rebalanced_from else [],
        *([by_kind(plan.lines, len(plan.boardings))] if brief else line_blocks(plan)),
    ]


def _faults(title: str, plan: Evaluation) -> list[str]:
    return [title, *(f"  - {fault}" for fault in plan.violations)] if plan.violations else []


def _figures(plan: Evaluation, named: dict[str, Evaluation], today: bool) -> list[str]:
    """Each plan that it is compared with has two columns: its figure, and the change from that."""
    others: dict[str, Evaluation | Baseline] = {**named, "baseline": plan.baseline}
    own = "this plan"
    if today and plan.score is not None:  # Or else another plan stands in for the baseline.
        own = "baseline"
        del others[own]
    rows = [["", own, *(title for label in others for title in (label, "change"))]]
    figures = _OF_A_DAY if isinstance(plan, DayEvaluation) else _FIGURES
    for name, label, form in figures[: None if plan.cost is not None else -1]:
        value = _figure(plan, name)
        rows.append([label, _shown(value, form)])
        for other in others.values():
            was = _figure(other, name)
            rows[-1] += [_shown(was, form), _shown(change(value, was), "+z.2%", "")]
    return table(rows, "<" + ">" * (len(rows[0]) - 1))


def _figure(plan: Evaluation | Baseline, name: str) -> float | None:
    unknown = name in ("vehicle_km", "cost") and isinstance(plan, Evaluation) and starved(plan)
    return None if unknown else getattr(plan, name)


def _shown(value: float | None, form: str, missing: str = "none") -> str:
    return missing if value is None else f"{value:{form}}"


def _facts(
    plan: Evaluation, named: dict[str, Evaluation], today: bool, brief: bool
) -> list[list[str]]:
    rows = [*_of_riders(plan, named), *_of_load(plan, named, today, brief)]
    if plan.headroom is not None and plan.max_load:
        rows.append(["headroom", headroom_text(plan.headroom, plan.max_load, plan.model)])
    rows += crowding_rows(plan, eased=today and plan.baseline.unlimited_capacity)
    rows += [] if today else [["limits", limits_of(plan)]]
    return rows + ([["filters", filters_text(plan.filters)]] if plan.filters else [])


def _of_riders(plan: Evaluation, named: dict[str, Evaluation]) -> list[list[str]]:
    if plan.score is None:
        return [["score", f"none, since {breakdown(plan) or 'some trips cannot be made'}"]]
    parts = {"waiting": plan.waiting_time, "riding": plan.riding_time}
    parts |= {"transfer penalty": plan.penalty_time} if plan.penalty_time else {}
    split = ", ".join(f"{60 * (hours or 0) / plan.trips:.1f} {n}" for n, hours in parts.items())
    changing = f"{plan.transfer_share:.1%} of riders transfer"
    scores = "".join(f"; {label} {_shown(each.score, 'z.3f')}" for label, each in named.items())
    scores = scores and ", against the baseline" + scores
    return [
        ["score", f"{plan.score:z.3f} at weights {format_weights(plan.weights)}{scores}"],
        ["mean trip", f"{plan.mean_trip_min:.1f} min ({split}); {changing}"],
    ]


def _partial(plan: Evaluation) -> str:
    if plan.breaks_down:
        return ", if all got on" if plan.peak_load > plan.settings["capacity"] else ", unsettled"
    return ", without those stranded" if plan.score is None else ""


def _of_load(
    plan: Evaluation, named: dict[str, Evaluation], today: bool, brief: bool
) -> list[list[str]]:
    if starved(plan):
        return []
    peak, load, was = plan.peak, plan.peak_load, plan.baseline.peak_load
    assert peak is not None
    partial = _partial(plan)
    limit = against_limit(
        plan.max_load, None if today and not partial else load, was, plan.settings
    )
    beside = [] if partial or today else [against_baseline(load, was)]
    beside += [
        f"{label} {load_beside(other.peak_load, plan.max_load)}{_partial(other)}"
        for label, other in named.items()
        if not starved(other)
    ]
    line = f"line {peak.line}" if brief else peak.label
    when = f", in {plan.peak_period}" if isinstance(plan, DayEvaluation) else ""
    shown = load_beside(load, plan.max_load)
    return [
        ["peak load", f"{shown} riders on a {plan.vehicle}{partial}; {limit}"],
        *([["", "; ".join(beside)]] if beside else []),
        ["", f"on {line}, {peak.direction}, from {peak.from_station} to {peak.to_station}{when}"],
    ]
