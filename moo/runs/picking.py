"""Choosing one of a run's plans, by weights and within filters."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from moo.runs.evaluation import Evaluation, evaluate_plan
from moo.runs.line_gains import simpler_notice
from moo.runs.run import OBJECTIVES, RunData
from moo.shell import command
from problems.allocation.operation import Budget
from problems.domain.errors import InputError, NoPlanError
from problems.domain.plan import parse_plan
from problems.domain.score import DEFAULT_WEIGHTS, Weights, parse_weights, weights_argument
from problems.domain.settings import (
    BASELINE,
    SET_A_COST,
    checked_budget,
    checked_number,
    setting_text,
)
from problems.domain.tolerances import SLACK

# The column that each numeric filter caps.
_CAPPED = {"max_vehicles": "vehicles", "max_lines": "line_count", "max_load": "peak_load"}
_BUDGETS = {"max_vehicle_km": "vehicle_km", "max_cost": "cost"}
_CAPPED |= _BUDGETS


@dataclass(frozen=True)
class Filters:
    max_vehicles: int | None = None
    max_lines: int | None = None
    max_load: float | None = None
    beats_baseline: bool = False
    id: int | None = None
    max_vehicle_km: float | str | None = None
    max_cost: float | str | None = None

    def __post_init__(self) -> None:
        for name, most in self.caps.items():
            if name in _BUDGETS:
                object.__setattr__(self, name, checked_budget(name, most))
            else:
                object.__setattr__(self, name, checked_number(name, most, whole=name != "max_load"))

    @property
    def caps(self) -> dict[str, Any]:
        return {
            name: most
            for name, most in asdict(self).items()
            if name in _CAPPED and most is not None
        }


def _in_numbers(run: RunData, filters: Filters) -> dict[str, Any]:
    """The caps, with the baseline's figures where those are asked for."""
    if filters.max_cost is not None and not run.corridor.settings.has_cost:
        raise InputError(f"max_cost needs a cost, and this run has none. {SET_A_COST}")
    return {
        name: getattr(run.baseline, _CAPPED[name]) if most == BASELINE else most
        for name, most in filters.caps.items()
    }


def pick(run: RunData, weights: str | Iterable[float], filters: Filters) -> Evaluation:
    """The plan with the best score among those that the filters leave."""
    scaled = parse_weights(weights)
    row = run.best(scaled, rows_within(run, scaled, filters))
    plan = parse_plan(run.columns["plan"][row], len(run.corridor.stations))
    picked = evaluate_plan(
        run.corridor, plan, scaled, run.search.rules, run.columns["id"][row], filters.max_load
    )
    figures = [getattr(picked, name) or np.nan for name in OBJECTIVES]
    if not np.allclose(figures, run.figures[row], rtol=1e-9, atol=0):
        picked.notices.append(
            "front.csv has other figures for this plan than run.json's corridor gives, so "
            "run.json may have been edited. The figures shown are right for that corridor, "
            "but the plan may not be its best. Run `moo front` again."
        )
    picked.notices.extend([*run.notices, *run.cut_short, *_may_hide(run, scaled, filters, row)])
    if filters.id is None:
        any_lines = replace(filters, max_lines=filters.max_lines or run.most_lines)
        picked.notices.extend(simpler_notice(run, scaled, rows_within(run, scaled, any_lines), row))
    given = filters.caps | ({"beats_baseline": True} if filters.beats_baseline else {})
    return replace(picked, filters=given)


def _unsearched(run: RunData, filters: Filters) -> dict[str, Any]:
    """The filters for which the run has no front: plans that break them may hide others."""
    caps, limit = _in_numbers(run, filters), run.corridor.settings.max_load or math.inf
    if filters.max_lines == 1 and run.has_front_for(1):
        return {}  # Every plan of one line is there.
    searched = {
        "max_vehicles": True,
        "max_lines": run.has_front_for(caps.get("max_lines", 1)),
        "max_load": caps.get("max_load", 0) >= limit,
        **{
            name: caps.get(name, 0) >= most
            for name, most in Budget.of(run.corridor)._asdict().items()
        },
    }
    return {name: most for name, most in caps.items() if not searched[name]}


def _may_hide(run: RunData, weights: Weights, filters: Filters, row: int) -> list[str]:
    """Nothing better is hidden where the pick is the same without those filters."""
    unsearched = _unsearched(run, filters)
    freed = Filters(
        **{name: given for name, given in vars(filters).items() if name not in unsearched}
    )
    if not unsearched or run.best(weights, rows_within(run, weights, freed)) == row:
        return []
    limits = " and ".join(f"{name} {most:g}" for name, most in unsearched.items())
    return [
        f"There may be better plans within {limits}. This run has no whole front under that limit, "
        f"so plans that break it may have pushed them out. To find them: "
        + _search(run, weights, filters)
    ]


def _search(run: RunData, weights: Weights, filters: Filters) -> str:
    """How to search the same corridor, settings and rules under the filters that a search takes."""
    given = {
        name: setting_text(most) for name, most in filters.caps.items() if name != "max_vehicles"
    }
    if run.path is None:
        return f"moo.front(run, {', '.join(f'{name}={text}' for name, text in given.items())})"
    if weights != parse_weights(DEFAULT_WEIGHTS):
        given["weights"] = weights_argument(weights)
    flags = [word for name, text in given.items() for word in ("--" + name.replace("_", "-"), text)]
    return command("front", "--run", run.path, *flags)


def rows_within(run: RunData, weights: Weights, filters: Filters) -> np.ndarray:
    """Raises NoPlanError, naming the first filter that leaves nothing."""
    ids, among = run.columns["id"], "on this front"
    # Plans with fewer lines count only under a filter that can rule out what beats them.
    rows = np.arange(len(ids) if filters.caps.keys() - {"max_vehicles"} else len(run))
    if filters.id is not None:
        if checked_number("id", filters.id, zero=True, whole=True) not in ids:
            raise InputError(
                f"No plan has id {filters.id}. The ids run from {min(ids)} to {max(ids)}."
            )
        rows, among = np.array([ids.index(filters.id)]), f"with id {filters.id}"
    if filters.beats_baseline:
        if not run.beats_baseline[rows].any():
            raise NoPlanError(_none_beats(run, rows, among))
        rows, among = rows[run.beats_baseline[rows]], f"{among} that beats the baseline"
    for name, most in _in_numbers(run, filters).items():
        values = np.array(run.costs if name == "max_cost" else run.columns[_CAPPED[name]])[rows]
        if values.min() > most * (1 + SLACK):
            least = math.ceil(values.min() * 10) / 10  # Up, so that it works as the limit.
            problem = f"No plan {among} keeps {name} {most:g}. The nearest has {least:.10g}."
            if name != "max_vehicles" and _unsearched(run, filters):
                problem += (
                    f" A search under that limit may find one: {_search(run, weights, filters)}"
                )
            raise NoPlanError(problem)
        rows, among = rows[values <= most * (1 + SLACK)], f"{among} within {name} {most:g}"
    return rows


def _none_beats(run: RunData, rows: np.ndarray, among: str) -> str:
    nearest = rows[(run.figures[rows] / run.baseline_objectives).max(axis=1).argmin()]
    changes = run.figures[nearest] / run.baseline_objectives - 1
    return (
        f"No plan {among} beats the baseline on all three objectives. The nearest is "
        f"{run.columns['plan'][nearest]}: travel time {changes[0]:+.2%}, "
        f"deviation {changes[1]:+.2%}, vehicles {changes[2]:+.2%}."
    )
