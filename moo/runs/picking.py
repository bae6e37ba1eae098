"""Choosing one of a run's plans, by weights and within filters."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from moo.runs.evaluation import Evaluation
from moo.runs.filters import SETTING, Cap, Filters, caps_on, tighter, unsearched
from moo.runs.judging import judge, read_plan
from moo.runs.line_gains import simpler_notice
from moo.runs.run import RunData
from moo.runs.search_again import (
    evaluate_command,
    obstacle,
    search_command,
    under_crowding,
    unspread,
)
from moo.runs.verdict import overspending, verdict
from problems.domain.errors import InputError, NoPlanError
from problems.domain.score import Weights, parse_weights
from problems.domain.settings import checked_number

_EASED = " The baseline is scored at unlimited capacity, which makes it look better than it is."


def evaluate_row(
    run: RunData, row: int, weights: Weights, max_load: float | None = None
) -> Evaluation:
    plan = read_plan(run.columns["plan"][row], run.corridor)
    rules, plan_id = run.search.rules, run.columns["id"][row]
    return judge(run.corridor, plan, weights, rules, plan_id, max_load)


def pick(run: RunData, weights: str | Iterable[float], filters: Filters) -> Evaluation:
    """The plan with the best score among those that the filters leave."""
    scaled = parse_weights(weights)
    row = run.best(scaled, rows_within(run, scaled, filters))
    picked = evaluate_row(run, row, scaled, filters.max_load)
    figures = [getattr(picked, name) or np.nan for name in run.objectives]
    if not np.allclose(figures, run.figures[row], rtol=1e-9, atol=0):
        picked.notices.append(
            "front.csv has other figures for this plan than run.json's corridor gives, so "
            "run.json may have been edited. The figures shown are right for that corridor, "
            "but the plan may not be its best. Run `moo front` again."
        )
    picked.notices.extend([*run.notices, *run.cut_short, *_may_hide(run, scaled, filters, row)])
    picked.notices.extend(": ".join(each) for each in _dropped_by_load(run, scaled, filters))
    if filters.id is None:
        any_lines = replace(filters, max_lines=filters.max_lines or run.most_lines)
        picked.notices.extend(simpler_notice(run, scaled, rows_within(run, scaled, any_lines), row))
    if filters.beats_baseline and overspending(picked):
        picked.notices.extend(verdict(picked))
    given = filters.caps | ({"beats_baseline": True} if filters.beats_baseline else {})
    return replace(picked, filters=given)


def _dropped_by_load(run: RunData, weights: Weights, filters: Filters) -> list[tuple[str, str]]:
    """Advice and its command, if only its riders' not spreading makes `max_load` drop the pick."""
    if filters.max_load is None or run.corridor.settings.crowded:
        return []
    try:
        row = run.best(weights, rows_within(run, weights, replace(filters, max_load=None)))
    except NoPlanError:
        return []
    if run.columns["peak_load"][row] <= filters.max_load:
        return []
    best = evaluate_row(run, row, weights, filters.max_load)
    if not (why := unspread(best)):
        return []
    changes, terms = under_crowding(best)
    advice = f"max_load drops the plan with id {best.id}, but {why}. To judge it {terms}"
    return [(advice, evaluate_command(run, best.plan, weights, changes))]


def _may_hide(run: RunData, weights: Weights, filters: Filters, row: int) -> list[str]:
    """Nothing better is hidden where the pick is the same without those filters."""
    caps = unsearched(run, filters)
    lifted: dict[str, Any] = {cap.name: None for cap in caps}
    if not caps or run.best(weights, rows_within(run, weights, replace(filters, **lifted))) == row:
        return []
    return [
        f"There may be better plans within {' and '.join(map(str, caps))}. This run has no whole "
        "front under that limit, so plans that break it may have pushed them out. To find them: "
        + search_command(run, weights, _as_settings(run, filters))
    ]


def _as_settings(run: RunData, filters: Filters) -> dict[str, Any]:
    return {SETTING.get(cap.name, cap.name): cap.given for cap in tighter(run, filters)}


def rows_within(run: RunData, weights: Weights, filters: Filters) -> np.ndarray:
    """Raises NoPlanError, naming the first filter that leaves nothing, and the nearest plan."""
    ids, among, caps = run.columns["id"], "on this front", caps_on(run, filters)
    # Plans with fewer lines count only under a filter that can rule out what beats them.
    harmless = () if run.corridor.periods else ("max_vehicles",)
    rows = np.arange(len(ids) if filters.caps.keys() - harmless else len(run))
    if filters.id is not None:
        if checked_number("id", filters.id, zero=True, whole=True) not in ids:
            raise InputError(
                f"No plan has id {filters.id}. The ids run from {min(ids)} to {max(ids)}."
            )
        rows, among = np.array([ids.index(filters.id)]), f"with id {filters.id}"
    if filters.beats_baseline:
        if not run.beats_baseline[rows].any():
            raise NoPlanError(_none_beats(run, rows, among, caps))
        rows, among = rows[run.beats_baseline[rows]], f"{among} that beats the baseline"
    for cap in caps:
        if not cap.keeps(rows).any():
            nearest = run.best(weights, rows[cap.values[rows] == cap.values[rows].min()])
            others = [other for other in caps if other is not cap]
            problem = (
                f"No plan {among} keeps {cap}. The nearest has {cap.figure(nearest)}. It is "
                f"{_named(run, nearest)}.{_also_broken(others, nearest)}"
            )
            for advice, command in _dropped_by_load(run, weights, filters):
                problem += f" {advice}: `{command}`."
            if (cap.name != "max_vehicles" or run.corridor.periods) and unsearched(run, filters):
                problem += _search_advice(run, weights, _as_settings(run, filters))
            raise NoPlanError(problem)
        rows, among = rows[cap.keeps(rows)], f"{among} within {cap}"
    return rows


def _named(run: RunData, row: int) -> str:
    return f"{run.columns['plan'][row]} (id {run.columns['id'][row]})"


def _also_broken(caps: list[Cap], row: int) -> str:
    broken = [f"{cap}, with {cap.figure(row)}" for cap in caps if not cap.keeps(row)]
    return f" It also breaks {', and '.join(broken)}." if broken else ""


def _search_advice(run: RunData, weights: Weights, settings: dict[str, Any]) -> str:
    if reason := obstacle(run, settings):
        return f" `moo front` would find none under that limit either. {reason}"
    return f" A search under that limit may find one: {search_command(run, weights, settings)}"


def _none_beats(run: RunData, rows: np.ndarray, among: str, caps: list[Cap]) -> str:
    nearest = rows[(run.figures[rows] / run.baseline_objectives).max(axis=1).argmin()]
    changes = run.figures[nearest] / run.baseline_objectives - 1
    km = run.columns["vehicle_km"][nearest] / run.baseline.vehicle_km - 1
    return (
        f"No plan {among} beats the baseline on all three objectives. The nearest is "
        f"{_named(run, nearest)}: travel time {changes[0]:+.2%}, deviation {changes[1]:+.2%}, "
        f"{run.objectives[2].replace('_', '-')} {changes[2]:+.2%}, with vehicle-km {km:+.2%}."
        + _also_broken(caps, nearest)
        + _EASED * run.baseline.unlimited_capacity
    )
