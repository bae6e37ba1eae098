"""A typed plan beside another: any plan to compare with, or its own lines with a better service."""

from dataclasses import replace

import numpy as np

from moo.runs.evaluation import Evaluation, changes, evaluate_plan, vehicle_notices
from moo.runs.judging import AnyPlan, counting_notices, judge
from problems.allocation.operation import operate, operate_baseline
from problems.allocation.service import vehicles_for
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan
from problems.domain.errors import NoPlanError
from problems.domain.plan import Line, Plan
from problems.domain.rules import Rules
from problems.domain.score import Weights
from problems.domain.settings import setting_text


def compared(
    plan: Evaluation, other: AnyPlan, corridor: Corridor, weights: Weights, rules: Rules
) -> Evaluation:
    """Scores stay on the baseline's scale, so that they compare with those of any pick."""
    against = judge(corridor, other, weights, rules)
    notices = [*plan.notices, *counting_notices(corridor, other, "the other plan")]
    return replace(plan, against=against, change=changes(vars(plan), against), notices=notices)


def with_best_service(
    corridor: Corridor, plan: AnyPlan | None, weights: Weights, rules: Rules
) -> Evaluation:
    """With no plan, for the baseline's lines. Raises NoPlanError, naming the nearest service."""
    from moo.runs.day_rebalancing import unproven, with_best_day  # These are slow to load.
    from problems.search.rebalance import rebalanced

    if isinstance(plan, DayPlan) or (plan is None and corridor.periods):
        return with_best_day(corridor, plan, weights, rules)
    typed = evaluate_plan(corridor, plan, weights, rules)
    limited, most = corridor, min(corridor.settings.fleet, typed.vehicles)
    if plan is None and corridor.settings.baseline_vehicles:  # Its lines may add up to more.
        limited = corridor.with_settings(fleet=most)
    starts = [plan] if plan else _todays_services(corridor, most)
    found = [rebalanced(limited, start, weights) for start in starts]
    proven = all(each.proven for each in found)
    fitting = [evaluate_plan(corridor, each.plan, weights, rules) for each in found if each.fits]
    if not fitting:
        nearest = evaluate_plan(corridor, found[-1].plan, weights, rules)
        raise NoPlanError(_why_none_fits(nearest, most, proven))
    best = max(fitting, key=lambda each: each.score or 0)
    before = operate(corridor, plan) if plan else operate_baseline(corridor)
    counting = vehicle_notices(before, "the plan as typed" if plan else "the baseline")
    best.notices.extend(notice for notice in counting if notice not in best.notices)
    if not proven:
        best.notices.append(unproven(corridor))
    return replace(best, rebalanced_from=typed)


def _todays_services(corridor: Corridor, most: int) -> list[Plan]:
    """As stated, and with any vehicles that `baseline_vehicles` counts beyond the lines' own."""
    today = operate(corridor, corridor.baseline_plan)
    first, *others = today.plan
    if (spare := most - today.vehicles) <= 0 or first.one_way:
        return [today.plan]
    vehicles = int(today.service.vehicles[0]) + spare
    return [today.plan, (Line.of(first.pattern, vehicles, name=first.name), *others)]


def _why_none_fits(nearest: Evaluation, most: int, proven: bool) -> str:
    within = f"{most:,} vehicle{'s' * (most != 1)}"
    keeps = "keeps" if proven else "was found that keeps"
    problem = f"With {within} or fewer, no service for these lines {keeps} the limits."
    if headways := nearest.settings["headways"]:
        cycles = np.array([line.cycle_min / 60 for line in nearest.lines])
        if (needed := vehicles_for(60 / headways[-1], cycles).sum()) > most:
            problem += (
                f" They need {needed:,} even at the longest headway allowed, "
                f"{setting_text(headways[-1])} min."
            )
    faults = nearest.violations
    if most < nearest.vehicles <= nearest.settings["fleet"]:  # No limit of the corridor's says so.
        faults = [f"{nearest.vehicles:,} vehicles, and the plan has {most:,}", *faults]
    return f"{problem} The nearest is {nearest.plan}. What it breaks: {'; '.join(faults)}."
