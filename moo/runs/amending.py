"""A typed plan beside another: any plan to compare with, or its own lines with a better service."""

from dataclasses import replace

from moo.runs.evaluation import Evaluation, changes, evaluate_plan, vehicle_notices
from problems.allocation.operation import operate, operate_baseline
from problems.domain.corridor import Corridor
from problems.domain.errors import NoPlanError
from problems.domain.plan import Plan
from problems.domain.rules import Rules
from problems.domain.score import Weights


def compared(
    plan: Evaluation, other: Plan, corridor: Corridor, weights: Weights, rules: Rules
) -> Evaluation:
    """Scores stay on the baseline's scale, so that they compare with those of any pick."""
    against = evaluate_plan(corridor, other, weights, rules)
    notices = [*plan.notices, *vehicle_notices(operate(corridor, other), "the other plan")]
    return replace(plan, against=against, change=changes(vars(plan), against), notices=notices)


def with_best_service(
    corridor: Corridor, plan: Plan | None, weights: Weights, rules: Rules
) -> Evaluation:
    """With no plan, for the baseline's lines. Raises NoPlanError, naming the nearest service."""
    from problems.search.rebalance import rebalanced  # Slow to load.

    typed = evaluate_plan(corridor, plan, weights, rules)
    limited = corridor
    if plan is None and corridor.settings.baseline_vehicles:  # Its lines may add up to more.
        limited = corridor.with_settings(fleet=min(corridor.settings.fleet, typed.vehicles))
    found = rebalanced(limited, plan or corridor.baseline_plan, weights)
    if not found.fits:
        nearest = evaluate_plan(limited, found.plan, weights, rules)
        none = "keeps" if found.proven else "was found that keeps"
        raise NoPlanError(
            f"With {typed.vehicles:,} vehicles or fewer, no service for these lines {none} the "
            f"limits. The nearest is {nearest.plan}. What it breaks: "
            f"{'; '.join(nearest.violations)}."
        )
    best = evaluate_plan(corridor, found.plan, weights, rules)
    before = operate(corridor, plan) if plan else operate_baseline(corridor)
    counting = vehicle_notices(before, "the plan as typed" if plan else "the baseline")
    best.notices.extend(notice for notice in counting if notice not in best.notices)
    if not found.proven:
        best.notices.append(
            "These lines have too many services to try them all, so a better one may exist."
        )
    return replace(best, rebalanced_from=typed)
