"""Whether a plan beats the baseline, and what it spends that the three objectives do not show."""

from moo.runs.evaluation import Evaluation
from problems.domain.tolerances import SAME, SLACK


def share_text(share: float) -> str:
    """Of a share above 0, which must not read as none."""
    return f"{share:.1%}" if share >= 0.0005 else "under 0.1%"


def overspending(plan: Evaluation) -> str:
    """As in "runs 5.0% more vehicle-km and costs 2.0% more"; empty if it does neither."""
    spent = (
        (plan.vehicle_km, plan.baseline.vehicle_km, "runs {} more vehicle-km"),
        (plan.cost, plan.baseline.cost, "costs {} more"),
    )
    return " and ".join(
        words.format(share_text(value / was - 1))
        for value, was, words in spent
        if value and was and value > was * (1 + SLACK)
    )


def beats_baseline(plan: Evaluation) -> bool:
    return plan.score is not None and all(
        getattr(plan, name) < getattr(plan.baseline, name) * (1 - SAME)
        for name in plan.baseline.objectives
    )


def verdict(plan: Evaluation) -> list[str]:
    """One sentence, so that the claim cannot be quoted without its price."""
    if not beats_baseline(plan):
        return []
    more = overspending(plan)
    price = f"but it {more}" if more else "with no more vehicle-km"
    return [f"This plan beats the baseline on all three objectives, {price}."]
