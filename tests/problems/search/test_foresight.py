"""Estimates of moves, against evaluating each in full."""

from dataclasses import replace

import numpy as np
import pytest

import moo
from benchmarks.generated import write_corridor, write_route
from problems.allocation import interface as allocator
from problems.compiled.jit import kernel
from problems.compiled.plans import copy_plan
from problems.compiled.records import NO_FRONT
from problems.search import variation
from problems.search.case import own_workspace
from problems.search.climb import PACKING, climb
from problems.search.evaluate import evaluate
from problems.search.foresight import Sketch, sketch_move, survey, unsketch
from problems.search.moves import Kind, move_at, move_count, try_move
from problems.search.repair import tightened
from tests.cases import case_for, evaluated, texts
from tests.corridors import even_corridor

KIND, SKETCH, ESTIMATED, EXACT, CYCLE_ERROR = range(5)


@kernel
def _compare(case, space, plan, stairs, table):
    """A row for each move that leads somewhere, with its rise in fitness at the same vehicles."""
    survey(case, space, plan)
    fitness, count = allocator.rate(case, space, plan, stairs, -np.inf), 0
    for place in range(move_count(case.rules, plan.lines, False)):
        move, row, cycles = move_at(case.rules, plan.lines, place), table[count], 0.0
        copy_plan(case, plan, space.trial)
        sketch = sketch_move(case, space, plan, move, 10**6)
        if sketch == Sketch.DRAWN:
            row[ESTIMATED] = allocator.rate(case, space, space.trial, stairs, -np.inf) - fitness
            for line in range(plan.lines.count):
                cycles += space.supply.cycle[line]
            unsketch(case, space, plan)
        if try_move(case, space, plan, move, False, 10**6):
            row[EXACT] = allocator.rate(case, space, space.trial, stairs, -np.inf) - fitness
            for line in range(space.trial.lines.count):
                cycles -= space.supply.cycle[line]
            row[KIND], row[SKETCH], row[CYCLE_ERROR] = move.kind.value, sketch.value, abs(cycles)
            count += 1
    return count


def moves_of(case, plans):
    table, space = np.zeros((20_000, 5)), own_workspace(case.model)
    rows = [table[: _compare(case.record, space, plan, NO_FRONT, table)].copy() for plan in plans]
    return np.vstack(rows)


@pytest.mark.parametrize(
    ("write", "settings"),
    [
        (write_route, {}),
        (write_route, {"max_lines": 5, "fleet": 80}),
        (write_route, {"by_direction": True}),
        (write_route, {"headways": "clock"}),
        (write_route, {"model": "thesis"}),
        (write_corridor, {"model": "strategies", "transfer_penalty_min": 2}),
        (write_corridor, {"model": "thesis"}),
    ],
)
def test_estimates_follow_the_figures_and_hide_few_gains(tmp_path, write, settings):
    case = case_for(moo.read_corridor(write(tmp_path, 56, 7)), **settings)
    plans = variation.sample(case, 16, np.random.default_rng(1))
    plans["leaning"] = 0.5
    moves = moves_of(case, plans[plans["lines"]["count"] > 1])
    flips = moves[(moves[:, SKETCH] == Sketch.DRAWN) & (moves[:, KIND] == Kind.FLIP_STOP)]
    assert len(flips) > 300
    assert np.median(flips[:, CYCLE_ERROR]) < 1e-12
    errors = abs(flips[:, ESTIMATED] - flips[:, EXACT])
    assert np.median(errors) < 0.2 * np.median(abs(flips[:, EXACT]))
    gains = flips[flips[:, EXACT] < -1e-4]
    assert (gains[:, ESTIMATED] < case.params.estimate_error).mean() > 0.85  # Far from any optimum.


def test_no_stop_that_can_be_added_or_dropped_is_taken_for_no_move(tmp_path):
    case = case_for(moo.read_corridor(write_route(tmp_path, 30, 3)))
    plans = variation.sample(case, 30, np.random.default_rng(2))
    moves = moves_of(case, plans[plans["lines"]["count"] > 1])
    flips = moves[moves[:, KIND] == Kind.FLIP_STOP]
    assert len(flips) > 500
    assert (flips[:, SKETCH] != Sketch.NO_MOVE).all()


@pytest.mark.parametrize("model", ["strategies", "thesis"])
def test_a_climb_keeps_no_estimate_and_ends_as_high_as_one_that_tries_everything(tmp_path, model):
    corridor, ends = moo.read_corridor(write_route(tmp_path, 50, 5)), []
    for error in (None, 1.0):
        case = case_for(corridor, model=model)
        case.params = replace(case.params, estimate_error=error or case.params.estimate_error)
        plans = variation.sample(case, 12, np.random.default_rng(3))
        work = case.work
        climb(case, plans, 10**10, PACKING)
        ends.append((np.median(plans["fitness"]), case.work - work))
        again = plans.copy()
        evaluate(case, again)
        assert plans["travel_time"].tolist() == again["travel_time"].tolist()
        assert plans["deviation"].tolist() == again["deviation"].tolist()
    (quick, quick_work), (thorough, thorough_work) = ends
    assert quick == pytest.approx(thorough, rel=1e-3)
    assert quick_work < thorough_work / 3


def test_two_full_lines_exchange_stops_that_are_far_apart():
    """Each has time for one stop, and has the one that the other's riders want."""
    trips = {(1, 8): 300, (8, 18): 300, (3, 13): 300, (13, 20): 300}
    corridor = even_corridor(20, trips=trips, starts=[3], ends=[18], model="strategies", fleet=2000)
    case = case_for(corridor, min_frequency=120)
    plans = tightened(case, evaluated(case, "1-20x1 1,13,18x1 3,8,20x1"))
    plans["leaning"] = 1
    climb(case, plans, 10**9, PACKING)
    stops = [line.split("x")[0] for line in texts(case, plans)[0].split()]
    assert stops == ["1-20", "1,8,18", "3,13,20"]
