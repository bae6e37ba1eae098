"""The search's kernels, which are not those of `assign`, against the oracle."""

import random

import pytest

import moo
from problems.domain.plan import parse_plan
from problems.domain.rules import Rules
from problems.search.case import Case
from problems.search.evaluate import PEAK_LOAD, STATION_BUSES, evaluate
from tests import oracle
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.plans import covering_plan


def assert_equals_oracle(corridor, plans):
    case = Case(corridor, Rules())
    parsed = [parse_plan(oracle.write_plan(plan), case.stations) for plan in plans]
    rows = case.records(parsed)
    facts = evaluate(case, rows, loads=True)
    assert case.plans(rows) == parsed
    for plan, row, fact in zip(plans, rows, facts, strict=True):
        expected = oracle.evaluate(corridor, plan)
        figures = (
            row["travel_time"],
            row["deviation"],
            row["total"],
            *fact[[PEAK_LOAD, STATION_BUSES]],
        )
        assert figures == pytest.approx(
            (*expected.objectives, expected.peak_load, expected.station_buses), rel=1e-9
        ), (corridor, oracle.write_plan(plan))


@pytest.mark.parametrize("model", UNCROWDED)
def test_populations_on_random_corridors(model):
    for seed in range(25):
        rng, corridor = random.Random(seed), random_corridor(seed, model=model, max_lines=6)
        plans = []
        for lines in rng.sample(range(1, 7), 6):
            plan = covering_plan(rng, corridor, lines)
            plans += [plan, {stops: rng.randint(1, 30) for stops in plan}]
        assert_equals_oracle(corridor, plans)


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("count", [2, 16, 17, 33])
def test_station_counts_at_the_edges_of_simd_blocks(model, count):
    rng, corridor = random.Random(count), random_corridor(count, count, model=model, max_lines=6)
    assert_equals_oracle(corridor, [covering_plan(rng, corridor, lines) for lines in (2, 3, 6)])


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("penalty", [0, 2])
def test_evenly_spaced_stations_where_rides_tie(model, penalty):
    rng = random.Random(1)
    corridor = even_corridor(8, model=model, max_lines=6, transfer_penalty_min=penalty)
    assert_equals_oracle(corridor, [covering_plan(rng, corridor, 2 + n % 5) for n in range(60)])


@pytest.mark.parametrize("model", UNCROWDED)
def test_the_largest_search_agrees_with_a_typed_plan(model):
    corridor = random_corridor(1, 250, model=model, max_lines=6, fleet=2000, min_frequency=0)
    text = oracle.write_plan(covering_plan(random.Random(1), corridor, 6))
    case, typed = Case(corridor, Rules()), moo.evaluate(text, corridor)
    rows = case.records([parse_plan(text, 250)])
    load = evaluate(case, rows, loads=True)[0, PEAK_LOAD]
    assert (rows["travel_time"][0], rows["deviation"][0], load) == pytest.approx(
        (typed.travel_time, typed.deviation, typed.peak_load), rel=1e-9
    )


@pytest.mark.parametrize(
    ("count", "settings", "limit"),
    [
        (251, {}, "250 stations"),
        (4, {"max_lines": 7}, "6 lines"),
        (4, {"fleet": 2001}, "2,000 vehicles"),
    ],
)
def test_an_oversize_search_is_refused(count, settings, limit):
    with pytest.raises(moo.InputError, match=f"at most {limit}"):
        Case(even_corridor(count, **settings), Rules())
