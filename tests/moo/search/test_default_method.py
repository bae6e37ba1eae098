"""NSGA-III and its closing local search, together."""

import pytest

import moo
from benchmarks.gaps import gaps, read_front
from moo.api import data_of
from tests import oracle
from tests.corridors import UNCROWDED
from tests.fronts import OBJECTIVES, assert_is_reference, assert_same_front
from tests.plans import as_arguments


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
def test_brt_abc(brt_abc, seed):
    run = moo.front(brt_abc, seed=seed)
    assert_is_reference(run.front, "brt-abc.thesis")
    picks = [run.pick(weights) for weights in ("0.7,0.2,0.1", "0.4,0.2,0.4")]
    assert [(pick.plan, round(pick.score, 3)) for pick in picks] == [
        ("1-23x42 1,6,9,15,17,23x34", 0.425),
        ("1-23x26", 3.770),
    ]


@pytest.mark.slow
def test_brt_abc_with_an_all_stop_line_and_an_express(brt_abc):
    run = moo.front(brt_abc, model="thesis-code", require="1-23", require_express=8)
    assert_is_reference(run.front, "brt-abc.thesis-code.express-8")
    assert round(run.pick().score, 2) == 0.68


@pytest.mark.slow
@pytest.mark.parametrize(("name", "model"), [("purple", "thesis"), ("brt-abc", "strategies")])
def test_the_gap_to_the_best_known_front(shared_data, name, model):
    front = moo.front(shared_data / "corridors" / name, model=model).front
    reference = read_front(shared_data / "fronts" / f"{name}.{model}.csv")
    assert gaps(front[OBJECTIVES].to_numpy(), reference).max() <= 0.0005


@pytest.mark.slow
def test_every_plan_on_brt_abc_keeps_a_load_limit(brt_abc):
    run = moo.front(brt_abc, demand_scale=0.3, max_load=150, gens=10)
    front = run.front
    assert front["peak_load"].max() <= 150
    for row in front.iloc[:: 1 + len(front) // 10].itertuples():
        figures = oracle.evaluate(run.corridor, oracle.read_plan(row.plan))
        assert row.peak_load == pytest.approx(figures.peak_load, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize(
    ("seed", "ruled", "limits"),
    [
        (1, False, []),
        (2, True, []),
        (3, False, ["max_load"]),
        (4, False, ["max_load"]),
        (5, True, ["max_load"]),
        (6, False, ["max_station_buses"]),
        (7, False, ["max_load", "max_station_buses"]),
    ],
)
def test_small_corridors_equal_the_brute_force(small, model, seed, ruled, limits):
    corridor, rules = small(seed, model, 5, 3, ruled=ruled, limits=limits)
    run = moo.front(corridor, gens=15, **as_arguments(rules))
    assert_same_front(run.front, oracle.brute_force_front(corridor, **rules))


def test_a_corridor_with_fewer_plans_than_the_population(shuttle):
    assert list(moo.front(shuttle, gens=5).front["plan"]) == ["1,2x1", "1,2x2", "1,2x3", "1,2x4"]


def test_a_time_limit_ends_the_search_with_the_front_so_far(commuter):
    run = moo.front(commuter, gens=10**8, time_limit=0.3)
    assert data_of(run).outcome.stopped_by == "time limit"
    plans = [oracle.read_plan(plan) for plan in run.front["plan"]]
    assert plans
    assert not any(oracle.faults(commuter, plan) for plan in plans)
