"""Improving a day's line set at fixed prices: by annealing, if asked, and then by climbing."""

import math
from typing import NamedTuple

from problems.allocation.priced import UNFIT
from problems.compiled.jit import inner, kernel
from problems.compiled.plans import copy_plan, draw
from problems.compiled.records import MAX_LINES, CaseRecord, Plans, Workspace, first_line
from problems.day.records import DayCaseRecord, DayRecord, Days
from problems.day.services import Effort, allocate, drop_idle, serve
from problems.search.moves import Kind, move_at, move_count, move_lines, scattered

_LEAST_FALL = 1e-11  # In loss; less is rounding error.
_WORTH_A_PASS = 1e-6  # A fall from better services, after which the moves are tried again.
_GRAIN = 1 << 20  # Of a random fraction.
_OF_ENDS = (Kind.MOVE_START, Kind.MOVE_END)


class Climb(NamedTuple):
    """`annealing` is the work over which the temperature falls to 0. `climbing` follows it."""

    annealing: int
    climbing: int
    temperature: float
    hold: bool  # Each line keeps its ends, and the periods in which it runs.


@inner
def _loss(whole: DayCaseRecord, day: DayRecord) -> float:
    loss = 0.0
    for period in range(whole.count):
        loss += day.loss[period]
    return loss


@inner
def _inherit(whole: DayCaseRecord, day: DayRecord, trial: DayRecord) -> None:
    """Lines that a move has merged take the higher level; the services are then found afresh."""
    for line in range(MAX_LINES):
        for period in range(whole.count):
            level, origin = 0, trial.plan.lines.origin[line]
            while origin:
                level = max(level, day.levels[period, first_line(origin)])
                origin &= origin - 1
            trial.levels[period, line] = level


@inner
def _is_taken(
    whole: DayCaseRecord, space: Workspace, day: DayRecord, trial: DayRecord, bar: float, far: bool
) -> bool:
    """Whether the trial's loss is above the day's by less than `bar`.

    Most neighbours fail at a glance at the busiest period. A `far` one, whose ends or lines have
    changed, is judged only once it has services of its own.
    """
    loss, rise = _loss(whole, day), 0.0
    unseen = loss
    for place in range(whole.count):
        period = whole.busiest[place]
        if not serve(whole, space, trial, period, Effort.QUICK if far else Effort.GLANCE):
            return False
        rise += trial.loss[period] - day.loss[period]
        unseen -= day.loss[period]
        if rise > bar + whole.tolerance + whole.params.hope * unseen * (1 + 4 * far):
            return False
    for place in range(0 if far else whole.count):
        period = whole.busiest[place]
        rise -= trial.loss[period]
        if whole.checks_capacity:
            serve(whole, space, trial, period, Effort.HOLD)
        if rise + trial.loss[period] >= bar or trial.loss[period] >= UNFIT:
            serve(whole, space, trial, period, Effort.QUICK)
        rise += trial.loss[period]
        if rise > bar + whole.tolerance * (1 - (place + 1) / whole.count) and loss < UNFIT:
            return False
    return _loss(whole, trial) < loss + bar - _LEAST_FALL * loss


@kernel
def climb_each(whole: DayCaseRecord, space: Workspace, days: Days, spare: Days, how: Climb) -> None:
    case = whole.periods[0].case
    rules, day, trial = case.rules, spare[0], spare[1]
    for row in range(len(days)):
        dice, cooled = days[row].plan, space.work + how.annealing
        spare[0] = days[row]
        allocate(whole, space, spare, Effort.QUICK, not how.hold)
        spare[1] = day
        count = failures = place = stride = 0
        while space.work < cooled + how.climbing:
            if failures > count and space.work >= cooled:
                before = _loss(whole, day)
                allocate(whole, space, spare, Effort.THOROUGH, not how.hold)
                if _loss(whole, day) > before - _WORTH_A_PASS:
                    break
                spare[1], failures = day, 0
            if count != move_count(rules, day.plan.lines, False):
                count = move_count(rules, day.plan.lines, False)
                place, stride = scattered(dice, count)
            place += stride - count * (place + stride >= count)
            failures += 1
            move = move_at(rules, day.plan.lines, place)
            if move_lines(case, space, day.plan, trial.plan, move, how.hold):
                heat = how.temperature * max(0, cooled - space.work) / max(1, how.annealing)
                bar = -heat * math.log((1 + draw(dice, _GRAIN)) / _GRAIN)
                _inherit(whole, day, trial)
                far = trial.plan.lines.count != day.plan.lines.count or move.kind in _OF_ENDS
                if _is_taken(whole, space, day, trial, bar, far):
                    spare[0], failures = trial, 0
                else:
                    spare[1] = day
        allocate(whole, space, spare, Effort.THOROUGH, not how.hold)
        drop_idle(whole, day)
        days[row] = day


@kernel
def list_neighbours(case: CaseRecord, space: Workspace, plans: Plans, found: Plans) -> int:
    """Put in `found` the sound line sets one move from the first plan's, and count them."""
    plan, trial, count = plans[0], space.trial, 0
    copy_plan(case, plan, trial)
    for place in range(move_count(case.rules, plan.lines, False)):
        if move_lines(case, space, plan, trial, move_at(case.rules, plan.lines, place), False):
            copy_plan(case, trial, found[count])
            copy_plan(case, plan, trial)
            count += 1
    return count
