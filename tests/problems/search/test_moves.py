import random
from collections import Counter

import numpy as np
import pytest

from problems.compiled.jit import kernel
from problems.compiled.line_sets import begin_edit
from problems.search.moves import REACH, Kind, Move, apply_move, move_at, move_count
from tests.cases import case_for, evaluated, line_sets
from tests.corridors import even_corridor
from tests.oracle import write_plan
from tests.plans import covering_plan

CORRIDOR = even_corridor(8, starts=[3], ends=[6], fleet=30)
EVERY = tuple(range(1, 9))


@kernel
def _apply(rules, plan, move):
    begin_edit(plan.lines)
    return apply_move(rules, plan.lines, move)


@kernel
def _listed(rules, plan, place, far_shifts):
    return move_at(rules, plan.lines, place), move_count(rules, plan.lines, far_shifts)


@pytest.fixture(scope="module")
def case():
    return case_for(CORRIDOR)


def after(case, plan, move):
    """The lines' stops in their old order, or None if the move does not apply."""
    rows = evaluated(case, plan)
    before = line_sets(case, rows)
    applies = _apply(case.record["rules"], rows[0], move)
    up, down = case.stops(rows)[0]
    assert (up == down).all()
    assert applies == (line_sets(case, rows) != before)
    return line_sets(case, rows)[0] if applies else None


@pytest.mark.parametrize(
    ("kind", "station", "other", "express"),
    [
        (Kind.FLIP_STOP, 2, 2, (1, 2, 4, 6)),
        (Kind.FLIP_STOP, 4, 4, (1, 6)),
        (Kind.MOVE_START, 3, 3, (3, 4, 6)),
        (Kind.MOVE_START, 2, 2, None),  # No line may start there.
        (Kind.MOVE_START, 1, 1, None),
        (Kind.MOVE_END, 8, 8, (1, 4, 6, 7, 8)),
        (Kind.SHIFT_STOP, 4, 5, (1, 5, 6)),
        (Kind.SHIFT_STOP, 2, 4, (1, 2, 6)),
        (Kind.SHIFT_STOP, 4, 6, None),
        (Kind.SHIFT_STOP, 6, 9, None),
        (Kind.PASS_STOP, 4, 1, None),  # Line 1 stops there already.
    ],
)
def test_moves_of_one_line(case, kind, station, other, express):
    result = after(case, "1-8x9 1,4,6x5", Move(kind, 1, station - 1, other - 1))
    assert result == (express and (EVERY, express))


def test_moves_between_lines(case):
    plan = "1-3,8x4 1,4,5,8x4"
    assert after(case, plan, Move(Kind.PASS_STOP, 0, 2, 1)) == ((1, 2, 8), (1, 3, 4, 5, 8))
    assert after(case, plan, Move(Kind.SWAP_STATIONS, 0, 2, 3)) == ((1, 2, 4, 8), (1, 3, 5, 8))
    assert after(case, plan, Move(Kind.SWAP_STATIONS, 1, 2, 3)) is None  # Listed under line 1.
    assert after(case, plan, Move(Kind.SWAP_STATIONS, 1, 4, 5)) is None  # That is a shift.
    assert after(case, plan, Move(Kind.DROP_LINE, 0, 0, 0)) == ((1, 4, 5, 8),)
    assert after(case, "1-8x4", Move(Kind.DROP_LINE, 0, 0, 0)) is None


@pytest.mark.parametrize("far_shifts", [False, True])
@pytest.mark.parametrize("lines", [1, 2, 3])
def test_a_neighbourhood_lists_each_move_once(case, lines, far_shifts):
    plan = evaluated(case, write_plan(covering_plan(random.Random(1), CORRIDOR, lines)))[0]
    rules = case.record["rules"]
    count = _listed(rules, plan, 0, far_shifts)[1]
    moves = [_listed(rules, plan, place, far_shifts)[0] for place in range(count)]
    assert len(set(moves)) == count
    kinds = dict.fromkeys(Kind, 1) | {
        Kind.SHIFT_STOP: 7 if far_shifts else REACH,
        Kind.SWAP_STATIONS: REACH,
        Kind.PASS_STOP: lines,
    }
    assert Counter(move.kind for move in moves) == {k: n * lines * 8 for k, n in kinds.items()}
    assert np.ptp([move.station for move in moves]) == 7
