import random
from collections import Counter
from itertools import product

import numpy as np
import pytest

from problems.compiled.jit import kernel
from problems.compiled.line_sets import begin_edit
from problems.compiled.plans import blank_plans, copy_plan
from problems.compiled.records import BOTH_WAYS, WAY_BITS
from problems.domain.plan import format_pattern
from problems.search import variation
from problems.search.moves import (
    REACH,
    Kind,
    Move,
    apply_move,
    most_moves,
    move_at,
    move_count,
    try_move,
)
from problems.search.nesting import follow, nest
from tests import oracle
from tests.cases import case_for, evaluated
from tests.corridors import even_corridor, random_corridor, turning_anywhere
from tests.oracle.limits import line_set_faults
from tests.plans import by_direction, covering_plan, random_plan

CORRIDOR = even_corridor(8, starts=[3], ends=[6], fleet=30, model="strategies")
UP, DOWN = 1, 1 << WAY_BITS


@kernel
def _apply(rules, plan, move):
    begin_edit(plan.lines)
    return apply_move(rules, plan.lines, move)


@kernel
def _listed(rules, plan, place, far_shifts):
    return move_at(rules, plan.lines, place), move_count(rules, plan.lines, far_shifts)


@kernel
def _follow(rules, plan, leader, line):
    return follow(rules, plan.lines, leader, line)


@kernel
def _nest(rules, plan, pinned):
    nest(rules, plan.lines, pinned)


@kernel
def _neighbours(case, space, plan, found):
    count = 0
    for place in range(move_count(case.rules, plan.lines, True)):
        copy_plan(case, plan, space.trial)
        move = move_at(case.rules, plan.lines, place)
        if try_move(case, space, plan, move, False, case.limits.fleet):
            copy_plan(case, space.trial, found[count])
            count += 1
    return count


def stops_text(case, rows):
    return " ".join(format_pattern(line.pattern) for line in case.plans(rows)[0])


def rows_of(case, lines):
    return evaluated(case, " ".join(f"{line}x4" for line in lines.split()))


def after(lines, kind, line, station, other, ways=BOTH_WAYS, **settings):
    """The lines in their old order, or None if the move does not apply. All count from 1."""
    case = case_for(CORRIDOR, **settings)
    rows = rows_of(case, lines)
    move = Move(kind, line - 1, station - 1, other - 1, ways)
    applies = _apply(case.record["rules"], rows[0], move)
    assert applies == (stops_text(case, rows) != lines)
    return stops_text(case, rows) if applies else None


@pytest.mark.parametrize(
    ("kind", "station", "other", "ways", "express"),
    [
        (Kind.FLIP_STOP, 2, 2, BOTH_WAYS, "1,2,4,6"),
        (Kind.FLIP_STOP, 4, 4, BOTH_WAYS, "1,6"),
        (Kind.FLIP_STOP, 4, 4, DOWN, "1,4,6/1,6"),
        (Kind.MOVE_START, 3, 3, BOTH_WAYS, "3,4,6"),
        (Kind.MOVE_START, 3, 3, UP, None),
        (Kind.MOVE_START, 2, 2, BOTH_WAYS, None),  # No line may start there.
        (Kind.MOVE_START, 1, 1, BOTH_WAYS, None),
        (Kind.MOVE_END, 8, 8, BOTH_WAYS, "1,4,6-8"),
        (Kind.SHIFT_STOP, 4, 5, BOTH_WAYS, "1,5,6"),
        (Kind.SHIFT_STOP, 2, 4, UP, "1,2,6/1,4,6"),
        (Kind.SHIFT_STOP, 4, 6, BOTH_WAYS, None),
        (Kind.SHIFT_STOP, 6, 9, BOTH_WAYS, None),
        (Kind.PASS_STOP, 4, 1, BOTH_WAYS, None),  # Line 1 stops there already.
    ],
)
def test_moves_of_one_line(kind, station, other, ways, express):
    assert after("1-8 1,4,6", kind, 2, station, other, ways) == (express and f"1-8 {express}")


@pytest.mark.parametrize(
    ("move", "lines"),
    [
        ((Kind.PASS_STOP, 1, 3, 2), "1,2,8 1,3-5,8"),
        ((Kind.PASS_STOP, 1, 3, 2, DOWN), "1-3,8/1,2,8 1,4,5,8/1,3-5,8"),
        ((Kind.SWAP_STATIONS, 1, 3, 4), "1,2,4,8 1,3,5,8"),
        ((Kind.SWAP_STATIONS, 1, 3, 4, UP), "1,2,4,8/1-3,8 1,3,5,8/1,4,5,8"),
        ((Kind.SWAP_STATIONS, 2, 3, 4), None),  # Listed under line 1.
        ((Kind.SWAP_STATIONS, 2, 5, 6), None),  # That is a shift.
        ((Kind.TRADE_STRETCH, 1, 4, 2), "1-5,8 1,8"),
        ((Kind.TRADE_STRETCH, 2, 3, 1, UP), "1,8/1-3,8 1-5,8/1,4,5,8"),
        ((Kind.TRADE_STRETCH, 1, 6, 2), None),  # Listed where they first differ.
        ((Kind.DROP_LINE, 1, 1, 1), "1,4,5,8"),
        ((Kind.DROP_LINE, 1, 1, 1, UP), None),
    ],
)
def test_moves_between_lines(move, lines):
    assert after("1-3,8 1,4,5,8", *move) == lines


def test_the_last_line_stays():
    assert after("1-8", Kind.DROP_LINE, 1, 1, 1) is None


def test_lines_trade_their_ends_only_in_both_directions():
    assert after("1-6 1,3,8", Kind.TRADE_STRETCH, 1, 4, 2) == "1-3,8 1,3-6"
    assert after("1-6 1,3,8", Kind.TRADE_STRETCH, 1, 4, 2, UP) == "1-3,6/1-6 1,3-5,8/1,3,8"


@pytest.mark.parametrize(
    ("lines", "ways", "handed"),
    [
        ("1-8 1,8", BOTH_WAYS, "1-3,5-8 1,3-5,8"),
        ("1-8 1,8", DOWN, "1-8/1-3,5-8 1,8/1,3-5,8"),
        ("1-8 1,4,8", BOTH_WAYS, "1-3,5-8 1,3-5,8"),
        ("1-8 1,3-5,8", BOTH_WAYS, None),  # That is a flip.
    ],
)
def test_with_transfers_a_stop_is_handed_over_with_its_neighbours(lines, ways, handed):
    assert after(lines, Kind.PASS_STOP, 1, 4, 2, ways, allow_transfers=True) == handed


@pytest.mark.parametrize(
    ("lines", "followed"),
    [
        ("1,2,8 1,4,5,8", "1,2,8 1,2,4,5,8"),
        ("1-3,8 1,5,8", "1-3,8 1,8"),
        ("1,2,8/1,8 1,4,5,8", "1,2,8/1,8 1,2,4,5,8/1,4,5,8"),
        ("1,2,4,8 3,4,6", "1,2,4,8 3,4,6"),
    ],
)
def test_a_line_is_nested_with_its_leader_by_the_fewest_changes(lines, followed):
    case = case_for(CORRIDOR)
    rows = rows_of(case, lines)
    assert _follow(case.record["rules"], rows[0], 0, 1) == (followed != lines)
    assert stops_text(case, rows) == followed


def test_nesting_only_adds_stops_and_leaves_a_pinned_line_alone():
    rng, case = random.Random(1), case_for(CORRIDOR, max_lines=4)
    for draw in range(100):
        plan = by_direction(rng, random_plan(rng, CORRIDOR, 4))
        rows, pinned = evaluated(case, oracle.write_plan(plan)), draw % 2
        before = case.stops(rows)[0]
        _nest(case.record["rules"], rows[0], pinned)
        now = case.stops(rows)[0]
        assert oracle.is_nested(map(oracle.read_line, stops_text(case, rows).split()))
        assert (now >= before).all() and (now[:, :pinned] == before[:, :pinned]).all()
        assert (now != before).any() != oracle.is_nested(plan)


@pytest.mark.parametrize("switches", [*product([False, True], repeat=3)], ids=str)
def test_every_neighbour_is_sound_and_in_canonical_order(switches):
    settings = dict(zip(("by_direction", "allow_transfers", "nested"), switches, strict=True))
    corridor = random_corridor(3, 6, model="strategies", min_stops=3, fleet=40, **settings)
    case, found, seen = case_for(turning_anywhere(corridor)), blank_plans(2000), set()
    plans = variation.sample(case, 10, np.random.default_rng(1))

    def job(record, space, rows):
        for plan in plans[rows]:
            for neighbour in case.plans(found[: _neighbours(record, space, plan, found)]):
                seen.add(tuple(line.pattern for line in neighbour))

    case.run(job, len(plans), len(plans))
    assert len(seen) > 30
    for patterns in seen:
        assert list(patterns) == sorted(set(patterns))
        assert not line_set_faults(case.corridor, [oracle.line(*each) for each in patterns])


@pytest.mark.parametrize("far_shifts", [False, True])
@pytest.mark.parametrize("lines", [1, 2, 3])
@pytest.mark.parametrize("freer", [None, "by_direction", "allow_transfers"])
def test_a_neighbourhood_lists_each_move_once(freer, lines, far_shifts):
    case = case_for(CORRIDOR, **({freer: True} if freer else {}))
    plan = evaluated(case, oracle.write_plan(covering_plan(random.Random(1), CORRIDOR, lines)))[0]
    rules = case.record["rules"]
    count = _listed(rules, plan, 0, far_shifts)[1]
    moves = [_listed(rules, plan, place, far_shifts)[0] for place in range(count)]
    assert len(set(moves)) == count
    kinds = dict.fromkeys(Kind, 1) | {
        Kind.SHIFT_STOP: 7 if far_shifts else REACH,
        Kind.SWAP_STATIONS: REACH,
        Kind.PASS_STOP: lines,
        Kind.TRADE_STRETCH: lines if freer else 0,
        Kind.EXCHANGE: 0,
    }
    ways = [BOTH_WAYS, UP, DOWN] if freer == "by_direction" else [BOTH_WAYS]
    assert Counter((move.kind, move.ways) for move in moves) == {
        (kind, way): blocks * lines * 8 for kind, blocks in kinds.items() if blocks for way in ways
    }
    assert far_shifts or count <= most_moves(8, lines, freer == "by_direction")
    assert np.ptp([move.station for move in moves]) == 7
