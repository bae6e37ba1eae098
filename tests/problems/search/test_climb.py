import numpy as np
import pytest

from problems.compiled.records import OVER_CAPACITY
from problems.search import variation
from problems.search.climb import Style, allocate, climb
from problems.search.evaluate import PEAK_LOAD, evaluate
from tests import oracle
from tests.cases import case_for, evaluated, line_sets, texts


@pytest.mark.parametrize(
    "style", [Style.FREE, Style.HOLD_SERVICE, Style.HOLD_SERVICE | Style.FAR_SHIFTS]
)
def test_the_fitness_after_any_climb_tells_a_plan_over_capacity(brt_abc, style):
    case = case_for(brt_abc, max_load=700)
    plans = variation.sample(case, 30, np.random.default_rng(1))
    climb(case, plans, 200_000, style)
    told = plans["fitness"] >= OVER_CAPACITY
    over = evaluate(case, plans, loads=True)[:, PEAK_LOAD] > 700
    assert 0 < over.sum() < len(plans)
    assert told.tolist() == over.tolist()


def test_a_climb_for_travel_time_reaches_the_best_plan_of_its_total(commuter):
    case = case_for(commuter, max_lines=2)
    plans = evaluated(case, "1-6x7 1,2,4-6x7")
    plans["leaning"] = 1
    climb(case, plans, case.climb_work)
    best = min(
        oracle.evaluate(case.corridor, plan).travel_time
        for plan in oracle.all_plans(case.corridor)
        if sum(plan.values()) == 14
    )
    assert plans["travel_time"][0] == pytest.approx(best, rel=1e-9)


def test_a_climb_changes_only_what_its_style_allows(brt_abc):
    case = case_for(brt_abc, model="strategies")
    start = variation.sample(case, 20, np.random.default_rng(2))
    plans = start.copy()
    climb(case, plans, case.climb_work, Style.HOLD_ENDS)

    def ends(rows):
        return [{(stops[0], stops[-1]) for stops in lines} for lines in line_sets(case, rows)]

    assert ends(plans) == ends(start) and line_sets(case, plans) != line_sets(case, start)
    plans = start.copy()
    allocate(case, plans)
    assert line_sets(case, plans) == line_sets(case, start)
    assert (plans["total"] == start["total"]).all() and texts(case, plans) != texts(case, start)
