"""Rebalancing a day: each period's best service, with no more vehicles than it has."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from moo.runs.day_evaluation import DayEvaluation, evaluate_day
from problems.allocation.day_operation import budget_of, day_yardstick, operate_day, riders_of
from problems.allocation.operation import Operation, operate, yardstick
from problems.allocation.violations import violations
from problems.day.archive import undominated
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan
from problems.domain.errors import InputError, NoPlanError
from problems.domain.line_set import LineSet
from problems.domain.plan import Line, Pattern, Plan, format_plan
from problems.domain.rules import Rules
from problems.domain.score import POINT, Weights, parse_weights
from problems.domain.tolerances import SCORE_TIE, SLACK
from problems.search.rebalance import rebalanced

_MOST_LINES = 4  # With more, each period keeps the lines that it has.
_RUNGS = 24  # The most budgets under which one period's lines are rebalanced.


@dataclass(frozen=True)
class _Choice:
    """A period's service, and its parts of the day's loss of score and of the two budgets."""

    plan: Plan
    loss: float
    used: np.ndarray


class _Period:
    """One period's `choices`, with the best service of each set of the day's lines that can run."""

    def __init__(
        self, day: Corridor, at: int, plan: DayPlan, weights: Weights, rules: Rules
    ) -> None:
        period, today, riders = day.periods[at], day_yardstick(day), riders_of(day)
        self._typed = operate(day.by_period[at], plan.periods[at])
        self._name, self._rules, self._hours = period.name, rules, period.hours
        self._budget, self.proven = budget_of(day), len(plan.patterns) <= _MOST_LINES
        if not self._typed.plan:
            raise InputError(f"Cannot rebalance: no line runs in {period.name}. Give it a service.")
        self._alone = day.by_period[at]
        self._alone = self._alone.with_settings(fleet=min(day.settings.fleet, self._typed.vehicles))
        # What one of each of an hour's objectives takes from the day's score.
        self._prices = np.array([period.hours, riders[at] / riders.sum(), period.hours]) * weights
        self._prices /= POINT * np.array([*(today.objectives or ()), today.vehicle_hours])
        starts = self._typed.plan, *self._other_lines(plan)
        self._unbudgeted = [(start, self._best(start)) for start in starts]
        self.choices = [choice for _, found in self._unbudgeted for choice in found]
        if not self.choices:
            raise NoPlanError(self._why_none())

    def _other_lines(self, plan: DayPlan) -> Iterator[Plan]:
        """Other sets of the lines that serve every pair and keep the rules, with its vehicles."""
        own, alone, most = (
            {line.pattern for line in self._typed.plan},
            self._alone,
            self._typed.vehicles,
        )
        for count in range(1, 1 + min(len(plan.patterns), most) * self.proven):
            for chosen in combinations(plan.patterns, count):
                shares = np.diff(np.linspace(0, most, count + 1).round().astype(int)).tolist()
                names = [next(filter(None, plan.services(line))).name for line in chosen]
                lines = tuple(
                    Line.of(p, n, name=t) for p, n, t in zip(chosen, shares, names, strict=True)
                )
                stops = LineSet.of(lines, len(alone.stations))
                served = not len(stops.unserved_pairs(alone.settings.allow_transfers))
                sound = (
                    served and not self._rules.broken_by(lines) and operate(alone, lines).objectives
                )
                if {*chosen} != own and sound:
                    yield lines

    def _rebalanced(self, start: Plan, **budget: float) -> tuple[Operation, bool]:
        alone = self._alone.with_settings(**budget)
        today = yardstick(alone)
        weights = parse_weights(self._prices * [*(today.objectives or ()), today.vehicles])
        try:
            found = rebalanced(alone, start, weights)
        except InputError as error:
            raise InputError(f"In {self._name}: {error}") from None
        self.proven &= found.proven
        return operate(alone, found.plan), found.fits

    def _best(self, start: Plan, **budget: float) -> list[_Choice]:
        result, fits = self._rebalanced(start, **budget)
        return [self._choice(result)] if fits else []

    def keep_typed(self) -> None:
        self.choices.append(self._choice(self._typed))

    def _choice(self, result: Operation) -> _Choice:
        loss = float(self._prices @ [*(result.objectives or ()), result.vehicles])
        spent = self._hours * np.array([result.vehicle_km.sum(), result.cost or 0])
        return _Choice(result.plan, loss, spent / np.maximum(self._budget, SLACK))

    def economise(self, budget: int, cut: float) -> None:
        """Add the best services that use less of that budget, by up to `cut` of it."""
        name, whole = self._budget._fields[budget], self._budget[budget] / self._hours
        floor = min(self.choices, key=lambda choice: choice.loss).used[budget] - cut
        for start, found in self._unbudgeted:
            while found and found[0].used[budget] > floor:
                most = (found[0].used[budget] * (1 - 1e-6) - cut / _RUNGS) * whole
                found = self._best(start, **{name: most}) if most > SLACK else []
                self.choices += found

    def _why_none(self) -> str:
        nearest, _ = self._rebalanced(self._typed.plan)
        return (
            f"In {self._name}, with {self._alone.settings.fleet:,} vehicles or fewer, no service "
            "for these lines was found that keeps the limits. The nearest is "
            f"{format_plan(nearest.plan)}. What it breaks: "
            f"{'; '.join(violations(nearest, self._rules))}."
        )


def _best_day(periods: list[_Period], lines: list[Pattern], budgeted: bool) -> list[_Choice] | None:
    """One choice for each period, such that every line still runs in some period."""
    days: list[list[_Choice]] = [[]]
    for period in periods:
        days = [[*day, choice] for day in days for choice in period.choices]
        days = [day for day in days if not budgeted or _used(day).max() <= 1 + SLACK]
        by_lines: dict[frozenset[Pattern], list[list[_Choice]]] = {}
        for day in days:
            running = frozenset(line.pattern for choice in day for line in choice.plan)
            by_lines.setdefault(running, []).append(day)
        days = [
            alike[row]
            for alike in by_lines.values()
            for row in undominated(
                np.array([[_loss(day), *_used(day) * budgeted] for day in alike])
            )
        ]
    whole = [day for day in days if DayPlan(tuple(choice.plan for choice in day)).patterns == lines]
    least = min(map(_loss, whole), default=0)
    return next((day for day in whole if _loss(day) <= least + SCORE_TIE), None)


def _loss(day: list[_Choice]) -> float:
    return sum(choice.loss for choice in day)


def _used(day: list[_Choice]) -> np.ndarray:
    return np.sum([choice.used for choice in day], axis=0)


def with_best_day(
    corridor: Corridor, plan: DayPlan | None, weights: Weights, rules: Rules
) -> DayEvaluation:
    """With no plan, for the baseline's lines. A line may start or stop running in a period."""
    typed, start = evaluate_day(corridor, plan, weights, rules), plan or corridor.day_baseline
    periods = [_Period(corridor, at, start, weights, rules) for at in range(len(start.periods))]
    best = _best_day(periods, start.patterns, budgeted=False)
    proven = all(period.proven for period in periods)
    if best and (used := _used(best)).max() > 1 + SLACK:
        for period, budget in ((each, at) for each in periods for at in np.flatnonzero(used > 1)):
            period.economise(int(budget), used[budget] - 1)
        if typed.feasible:  # Then there is an answer, whatever the rungs have missed.
            for period in periods:
                period.keep_typed()
        best, proven = _best_day(periods, start.patterns, budgeted=True), False
    if best is None:
        raise NoPlanError(
            "With no more vehicles in any period, no service was found that runs all of these "
            f"lines and keeps the day's limits. As typed, it breaks: {'; '.join(typed.violations)}."
        )
    written = operate_day(corridor, DayPlan(tuple(each.plan for each in best))).written
    found = evaluate_day(corridor, written, weights, rules)
    if not proven:
        found.notices.append(unproven(corridor))
    return replace(found, rebalanced_from=typed)


def unproven(corridor: Corridor) -> str:
    """Why a rebalanced service may not be the best."""
    if corridor.settings.crowded:
        return "Under crowding, rebalancing is a local climb, so a better service may exist."
    return "These lines have too many services to try them all, so a better one may exist."
