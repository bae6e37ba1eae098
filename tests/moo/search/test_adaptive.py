"""The local search that estimates its moves, and its parts."""

from collections import Counter

import numpy as np
import pytest

import moo
from benchmarks.gaps import gaps, read_front
from benchmarks.generated import write_route
from benchmarks.picks import REACHED, BestKnown
from moo.search.adaptive import Selector
from moo.search.agenda import Agenda
from moo.search.ladders import Ladders
from moo.search.spreading import Spreading
from problems.compiled.parameters import SearchParams
from problems.search import spoiling, variation
from problems.search.archive import Archive
from tests import oracle
from tests.cases import all_stop_archive, as_oracle, case_for, evaluated, texts
from tests.corridors import even_corridor
from tests.fronts import OBJECTIVES

TRIPS = {(1, 14): 900, (1, 3): 100, (3, 14): 300, (1, 12): 900}


def test_work_goes_to_the_operator_that_gains_and_none_is_starved():
    selector, work = Selector(SearchParams()), Counter()
    for _ in range(2000):
        chosen = selector.choose()
        work[chosen] += (cost := 1e6 * (1 + chosen))
        selector.reward(chosen, 0.01 * (chosen == 3), cost)
    others = [work[operator] for operator in (0, 1, 2, 4, 5)]
    assert max(others) == pytest.approx(min(others), rel=0.05)
    assert work[3] == pytest.approx(3.5 * work[0], rel=0.05)


def test_ladders_alone_lead_from_the_all_stop_line_to_the_best_express_that_fits():
    corridor = even_corridor(14, trips=TRIPS, model="strategies", min_frequency=15, fleet=48)
    archive = all_stop_archive(case_for(corridor, max_lines=2))
    Ladders(Agenda(archive), np.random.default_rng(1), lambda: False).round()
    assert "1-14x27 1,12,14x21" in texts(archive.case, archive.plans)
    assert not any(oracle.faults(corridor, plan) for plan in as_oracle(archive.case, archive.plans))


def test_one_plan_spreads_to_the_exact_front_of_two_lines():
    corridor = even_corridor(14, trips=TRIPS, model="strategies", min_frequency=6, fleet=40)
    case = case_for(corridor, max_lines=2)
    archive = all_stop_archive(case)
    archive.add(evaluated(case, "1-14x15 1,5,9,14x15"))
    spreading = Spreading(archive, np.random.default_rng(1))
    while spreading.follow() or spreading.polish():
        pass
    exact = moo.front(corridor, method="exact").front[OBJECTIVES].to_numpy()
    assert gaps(archive.objectives(), exact).max() < 1e-9


def test_newcomers_come_by_their_gains_and_each_is_polished_once():
    case = case_for(even_corridor(6, fleet=30))
    archive, plans = Archive(case), evaluated(case, "1-6x10", "1-6x11", "1-6x20", "1-6x12")
    archive.add(plans[:1])
    assert archive.newcomers(9, 0)["total"].tolist() == [10]
    archive.add(plans[1:])
    assert archive.newcomers(2, 1e-4)["total"].tolist() == [20, 12]
    assert archive.newcomers(9, 1e-4)["total"].tolist() == [11]
    assert sorted(archive.newcomers(9, 0)["total"]) == [11, 12, 20]
    archive.add(plans)
    assert not len(archive.newcomers(9, 0))


@pytest.mark.parametrize(
    "settings", [{}, {"headways": "clock", "nested": True}, {"by_direction": True, "min_stops": 4}]
)
def test_spoilt_plans_keep_the_rules_and_most_are_new(tmp_path, settings):
    case = case_for(moo.read_corridor(write_route(tmp_path, 24, 1)), **settings)
    rng = np.random.default_rng(1)
    for spoil, arguments in ((spoiling.ruin, (6, rng)), (spoiling.turn_elsewhere, (rng,))):
        plans = variation.sample(case, 40, rng)
        before = case.keys(plans)
        spoil(case, plans, *arguments)
        assert sum(map(bytes.__ne__, before, case.keys(plans))) > 12
        assert all(moo.evaluate(text, case.corridor).feasible for text in texts(case, plans))


@pytest.mark.slow
def test_route_165_is_near_its_reference_and_reaches_its_picks(shared_data):
    run = moo.front(shared_data / "corridors" / "route-165")
    reference = read_front(shared_data / "fronts" / "route-165.strategies.csv")
    assert gaps(run.front[OBJECTIVES].to_numpy(), reference).max() <= 0.0005
    assert BestKnown.read("route-165", shared_data / "picks").shortfall(run) <= REACHED
