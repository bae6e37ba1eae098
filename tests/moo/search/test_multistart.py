"""The thesis's own method: Algorithms 1 and 2."""

from dataclasses import replace

import numpy as np
import pytest

import moo
from moo.api import data_of
from problems.allocation.service import vehicles_for
from problems.domain.plan import format_plan
from problems.domain.rules import Rules
from problems.search.case import Case
from problems.search.multistart import finished_starts
from tests import oracle
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.oracle import thesis_method
from tests.plans import as_arguments


def starts(corridor, count, prices):
    case = Case(corridor, Rules())
    rows = finished_starts(case, count, np.array(prices, dtype=float), np.random.default_rng(1))
    return [oracle.read_plan(format_plan(plan)) for plan in case.plans(rows)]


def test_algorithm_1_makes_the_line_sets_of_its_definition(five_stations):
    outcomes = set(map(frozenset, thesis_method.line_sets(5, ends=(3, 5))))
    example = frozenset({(1, 2, 4, 5), (1, 3, 4, 5), (1, 2, 3)})
    # Algorithm 2 may turn lines off, so what is left is part of an outcome.
    corridor = five_stations.with_settings(model="strategies", fleet=30)
    made = {frozenset(plan) for plan in starts(corridor, 2000, [1, 1, 0])}
    assert all(any(lines <= outcome for outcome in outcomes) for lines in made)
    assert example in made


def test_algorithm_2_begins_at_the_minimum_frequency():
    assert vehicles_for(8, np.array([1.3, 1.5, 1.8])).tolist() == [11, 12, 15]


def test_algorithm_2_takes_vehicles_from_the_pool_while_the_score_does_not_fall():
    corridor = even_corridor(5, max_lines=1, fleet=40, min_frequency=2)
    line = (1, 2, 3, 4, 5)
    for price in (0.1, 1, 5, 50):
        best = min(
            range(1, 41),
            key=lambda count: oracle.evaluate(corridor, {line: count}).travel_time + price * count,
        )
        assert starts(corridor, 3, [1, 0, price]) == [{line: best}] * 3


def test_algorithm_2_gives_up_vehicles_beyond_the_fleet(five_stations):
    corridor = five_stations.with_settings(fleet=4)
    totals = {sum(plan.values()) for plan in starts(corridor, 200, [1, 1, 0])}
    assert max(totals) == 4


@pytest.mark.slow
@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(3))
def test_the_results_are_those_of_the_two_algorithms_as_written(model, seed):
    """The outcomes of every random choice, neither more nor fewer."""
    corridor = random_corridor(seed, 4, model=model, fleet=12, min_frequency=3)
    stations = [
        replace(station, start=number == 1, end=number in (3, 4))
        for number, station in enumerate(corridor.stations, 1)
    ]
    corridor, prices = replace(corridor, stations=tuple(stations)), (1, 10, 0.5 + seed)
    expected = {
        result
        for lines in thesis_method.line_sets(4, ends=(3, 4))
        for result in thesis_method.with_vehicles(corridor, lines, prices)
    }
    assert {frozenset(plan.items()) for plan in starts(corridor, 20_000, prices)} == expected


def test_the_experiment_in_the_thesis(brt_abc):
    weights = "0.4,0.2,0.4"
    run = moo.front(brt_abc, model="thesis-code", method="multistart", starts=1000, weights=weights)
    assert data_of(run).outcome.starts_made == 1000
    assert 3 <= data_of(run).outcome.starts_feasible <= 25
    assert [line.stops for line in run.pick(weights).lines] == [list(range(1, 24))]


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(4))
def test_its_front_is_feasible_and_keeps_the_rules(small, model, seed):
    corridor, rules = small(seed, model, 6, 3, ruled=True)
    run = moo.front(corridor, method="multistart", starts=300, **as_arguments(rules))
    assert len(run)
    for row in run.front.itertuples():
        plan = oracle.read_plan(row.plan)
        assert not oracle.faults(corridor, plan, **rules)
        figures = row.travel_time, row.deviation, row.vehicles
        assert figures == pytest.approx(oracle.evaluate(corridor, plan).objectives, rel=1e-9)
