"""Algorithm 2 of Lauer (2024), step for step: a line set's vehicles, for fixed weights."""

from typing import Annotated

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner
from problems.compiled.line_sets import begin_edit, compare_lines, drop_line, sort_lines
from problems.compiled.plans import copy_plan, draw_line
from problems.compiled.records import IMPOSSIBLE, MAX_LINES, CaseRecord, PlanRecord, Workspace
from problems.compiled.typed import Record

_POOL = MAX_LINES  # In place of a line.


class Trading(Record):
    prices: Annotated[np.ndarray, float, 3]  # What a unit of each objective takes from the score.
    floor: Annotated[np.ndarray, int, MAX_LINES]  # The fewest vehicles that each line may have.
    pool: int
    running: int  # The set of lines that the trial was made for.


@inner
def _loss(case: CaseRecord, space: Workspace, plan: PlanRecord, trading: Trading) -> float:
    """Falls as the score rises. A line with no vehicles is off."""
    trial, running = space.trial, 0
    for line in range(plan.lines.count):
        running |= (plan.service.vehicles[line] > 0) << line
    if running != trading.running:
        trading.running = running
        copy_plan(case, plan, trial)
        begin_edit(trial.lines)
        for line in range(plan.lines.count - 1, -1, -1):
            if not running >> line & 1:
                drop_line(case.rules, trial.lines, line)
        sort_lines(case.rules, trial.lines)
        allocator.take_lines(case, space, trial)
        allocator.prepare(case, space)
    allocator.inherit(case, plan, trial)
    allocator.measure(case, space, trial)
    if trial.travel_time >= IMPOSSIBLE:
        return np.inf
    prices, vehicles = trading.prices, case.limits.fleet - trading.pool
    return prices[0] * trial.travel_time + prices[1] * trial.deviation + prices[2] * vehicles


@inner
def _give(plan: PlanRecord, trading: Trading, place: int, count: int) -> None:
    if place == _POOL:
        trading.pool += count
    else:
        plan.service.vehicles[place] += count


@inner
def _trade(
    case: CaseRecord, space: Workspace, plan: PlanRecord, trading: Trading, source: int, target: int
) -> None:
    """Move vehicles one at a time while the score does not fall: one way, then the other."""
    vehicles = plan.service.vehicles
    for _ in range(2):
        while trading.pool if source == _POOL else vehicles[source] > trading.floor[source]:
            _give(plan, trading, source, -1)
            _give(plan, trading, target, 1)
            loss = _loss(case, space, plan, trading)
            if loss > plan.fitness:
                _give(plan, trading, source, 1)
                _give(plan, trading, target, -1)
                break
            plan.fitness = loss
        source, target = target, source


@inner
def give_vehicles(
    case: CaseRecord, space: Workspace, plan: PlanRecord, trading: Trading, pinned: int
) -> None:
    """Steps 1 to 3. The `pinned` lines keep their minimum frequency, as rules ask."""
    lines, vehicles = plan.lines.count, plan.service.vehicles
    trading.pool, trading.running = case.limits.fleet - allocator.take_lines(case, space, plan), -1
    for line in range(lines):
        vehicles[line] = space.least.vehicles[line]
        trading.floor[line] = vehicles[line] * (pinned >> line & 1)
    while trading.pool < 0:
        spare = running = 0
        for line in range(lines):
            spare |= (vehicles[line] > trading.floor[line]) << line
            running |= (vehicles[line] > 0) << line
        vehicles[draw_line(plan, spare if spare else running)] -= 1
        trading.pool += 1
    plan.fitness = _loss(case, space, plan, trading)

    every = left = (1 << lines) - 1
    while left:
        line = draw_line(plan, left)
        left ^= 1 << line
        _trade(case, space, plan, trading, _POOL, line)
    for line in range(lines):
        left = every & ~((2 << line) - 1)
        while left:
            later = draw_line(plan, left)
            left ^= 1 << later
            if compare_lines(case.rules, plan.lines, line, plan.lines, later):
                _trade(case, space, plan, trading, later, line)
    plan.total = case.limits.fleet - trading.pool
