"""Reading and evaluating a plan, whether its corridor is one period or a day."""

from moo.runs import day_evaluation, evaluation
from moo.runs.evaluation import Baseline, Evaluation
from problems.allocation.day_operation import DayOperation, day_yardstick, operate_day
from problems.allocation.operation import Operation, operate, yardstick
from problems.allocation.violations import day_violations, violations
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan, parse_day_plan
from problems.domain.plan import Plan, format_plan, parse_plan
from problems.domain.rules import Rules
from problems.domain.score import Weights

AnyPlan = Plan | DayPlan


def read_plan(text: str, corridor: Corridor, period: str | None = None) -> AnyPlan:
    """With a `period`, only the lines that run in it."""
    if not corridor.periods:
        return parse_plan(text, len(corridor.stations))
    plan = parse_day_plan(text, len(corridor.stations), [each.name for each in corridor.periods])
    return plan if period is None else plan.periods[corridor.period_number(period)]


def plan_text(plan: AnyPlan) -> str:
    return str(plan) if isinstance(plan, DayPlan) else format_plan(plan)


def operated(corridor: Corridor, plan: AnyPlan) -> Operation | DayOperation:
    return operate_day(corridor, plan) if isinstance(plan, DayPlan) else operate(corridor, plan)


def faults_of(result: Operation | DayOperation, rules: Rules) -> list[str]:
    if isinstance(result, DayOperation):
        return day_violations(result, rules)
    return violations(result, rules)


def judge(
    corridor: Corridor,
    plan: AnyPlan | None,
    weights: Weights,
    rules: Rules,
    plan_id: int | None = None,
    max_load: float | None = None,
) -> Evaluation:
    """With no plan, of the baseline. `max_load` is a pick's filter, and the limit if lower."""
    if isinstance(plan, DayPlan) or (plan is None and corridor.periods):
        return day_evaluation.evaluate_day(corridor, plan, weights, rules, plan_id, max_load)
    return evaluation.evaluate_plan(corridor, plan, weights, rules, plan_id, max_load)


def baseline_of(corridor: Corridor) -> Baseline:
    """What scores and changes are measured against."""
    if corridor.periods:
        return day_evaluation.day_baseline_figures(corridor)
    return evaluation.baseline_figures(corridor)


def baseline_notices(corridor: Corridor) -> tuple[list[str], list[str]]:
    """What holds for every figure under this model and baseline; and how its vehicles count."""
    if corridor.periods:
        counting = day_evaluation.day_vehicle_notices(day_yardstick(corridor), "the baseline")
        return day_evaluation.day_notices(corridor), counting
    today = yardstick(corridor)
    return evaluation.corridor_notices(today), evaluation.vehicle_notices(today, "the baseline")


def counting_notices(corridor: Corridor, plan: AnyPlan, subject: str) -> list[str]:
    """Where the vehicles that are counted are not those that the frequencies take."""
    if isinstance(plan, DayPlan):
        return day_evaluation.day_vehicle_notices(operate_day(corridor, plan), subject)
    return evaluation.vehicle_notices(operate(corridor, plan), subject)
