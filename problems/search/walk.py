"""A random walk among line sets at a fixed total, by Metropolis's rule.

Where a line runs at the minimum frequency its stops are a knapsack, and every single move from a
good packing is either worse or too slow. So the walk may fall short of the minimum for a while, at
a penalty that rises until it comes back.
"""

import math

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import kernel
from problems.compiled.plans import copy_plan, draw
from problems.compiled.records import CaseRecord, Plans, Stairs, Workspace
from problems.search.case import Case
from problems.search.moves import move_at, move_count, try_move

_GRAIN = 1 << 20  # Of a random fraction.


@kernel
def walk_each(
    case: CaseRecord, space: Workspace, plans: Plans, budget: int, stairs: Stairs
) -> None:
    rules, params, trial, best = case.rules, case.params, space.trial, space.best
    for row in range(len(plans)):
        plan = plans[row]
        allocator.take_lines(case, space, plan)
        allocator.prepare(case, space)
        lacking = allocator.shortfall(case, space, plan)
        plan.fitness = allocator.rate(case, space, plan, stairs, np.inf)
        copy_plan(case, plan, trial)
        copy_plan(case, plan, best)
        best.fitness = np.inf
        penalty, temperature = params.first_penalty, params.first_temperature
        deadline, lines = space.work + budget, plan.lines.count
        while space.work < deadline:
            move = move_at(rules, plan.lines, draw(plan, move_count(rules, plan.lines, False)))
            if not try_move(case, space, plan, move, False, plan.total + params.most_short):
                continue
            if trial.lines.count == lines:
                giver, taker = draw(plan, params.moves_a_transfer * lines), draw(plan, lines)
                if space.work > deadline - budget // 2:
                    allocator.reshuffle(case, space, trial, giver, taker)
                lack = allocator.shortfall(case, space, trial)
                trial.fitness = allocator.rate(case, space, trial, stairs, np.inf)
                if lack == 0 and trial.fitness < best.fitness:
                    copy_plan(case, trial, best)
                    allocator.settle(case, space, best)
                rise = trial.fitness - plan.fitness + penalty * (lack - lacking)
                accepted = rise < -temperature * math.log((1 + draw(plan, _GRAIN)) / _GRAIN)
                if accepted:
                    copy_plan(case, trial, plan)
                    lacking = lack
                temperature *= 1 + params.temperature_step * (params.acceptance_rate - accepted)
                penalty *= params.penalty_step if lacking else 1 / params.penalty_step
                penalty = min(1.0, max(params.least_penalty, penalty))
            copy_plan(case, plan, trial)
        copy_plan(case, best, plan)


def walk(case: Case, plans: Plans, budget: int, stairs: Stairs) -> None:
    """Replace each plan by the best feasible one on a walk from it, or make its fitness infinite.

    For the first half the lines keep their service, so that a line given too little sheds stops.
    The temperature adapts so that a steady share of the moves is accepted, whatever the corridor.
    """

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        walk_each(record, space, plans[rows], budget, stairs)

    case.run(job, len(plans), 1)
