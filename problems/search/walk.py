"""A random walk among line sets at a fixed total, by Metropolis's rule.

Where a line runs at the minimum frequency its stops are a knapsack, and every single move from a
good packing is either worse or too slow. So the walk may fall short of the minimum for a while, at
a penalty that rises until it comes back.
"""

import math

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner, kernel
from problems.compiled.plans import copy_plan, draw
from problems.compiled.records import CaseRecord, Plans, Stairs, Workspace
from problems.search.case import Case
from problems.search.foresight import Sketch, followed, is_spared, sketch_move, survey, unsketch
from problems.search.moves import move_at, move_count, try_move

_GRAIN = 1 << 20  # Of a random fraction.


@inner
def _judge(
    case: CaseRecord, space: Workspace, shuffle: tuple[int, int, bool], stairs: Stairs, bar: float
) -> float:
    """Rate the trial, perhaps after passing on a vehicle, and return the vehicles that it lacks."""
    if shuffle[2]:
        allocator.reshuffle(case, space, space.trial, shuffle[0], shuffle[1])
    lack = allocator.shortfall(case, space, space.trial)
    space.trial.fitness = allocator.rate(case, space, space.trial, stairs, bar)
    return lack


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
        survey(case, space, plan)
        copy_plan(case, plan, best)
        best.fitness = np.inf
        penalty, temperature = params.first_penalty, params.first_temperature
        deadline, lines = space.work + budget, plan.lines.count
        while space.work < deadline:
            most = plan.total + params.most_short
            move = move_at(rules, plan.lines, draw(plan, move_count(rules, plan.lines, False)))
            known = space.outlook.known
            sketch = sketch_move(case, space, plan, move, most) if known else Sketch.UNFORESEEN
            if sketch == Sketch.NO_MOVE or (
                sketch == Sketch.UNFORESEEN
                and (
                    is_spared(case, space, plan)
                    or not try_move(case, space, plan, move, False, most)
                )
            ):
                continue
            giver, taker = draw(plan, params.moves_a_transfer * lines), draw(plan, lines)
            shuffle = giver, taker, space.work > deadline - budget // 2
            bar = plan.fitness + penalty * lacking
            bar -= temperature * math.log((1 + draw(plan, _GRAIN)) / _GRAIN)
            ready, accepted = trial.lines.count == lines, False
            if sketch == Sketch.DRAWN:
                lack = _judge(case, space, shuffle, stairs, -np.inf)
                hope = trial.fitness - params.estimate_error
                unsketch(case, space, plan)
                ready = hope + penalty * lack < bar or (lack == 0 and hope < best.fitness)
                ready = ready and try_move(case, space, plan, move, False, most)
            if ready and trial.lines.count == lines:
                lack = _judge(case, space, shuffle, stairs, np.inf)
                if lack == 0 and trial.fitness < best.fitness:
                    copy_plan(case, trial, best)
                    allocator.settle(case, space, best)
                accepted = trial.fitness + penalty * lack < bar
                if accepted:
                    copy_plan(case, trial, plan)
                    lacking, fresh = lack, space.outlook.moves < params.moves_a_survey
                    if not (sketch == Sketch.DRAWN and fresh and followed(case, space, plan)):
                        survey(case, space, plan)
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
