"""A search that starts from an earlier run."""

import numpy as np
import pytest

import moo
from moo.search.earlier import first_population
from problems.domain.plan import parse_plan
from problems.search.evaluator import Evaluator
from problems.search.genome import decode
from tests import oracle
from tests.cases import as_oracle, case_for, texts
from tests.corridors import even_corridor
from tests.fronts import OBJECTIVES

SIX = even_corridor(6, starts=[3], ends=[3], model="strategies", fleet=30)
EARLIER = ["1-6x4", "1-3x3 3-6x3", "1-6@5min 1,6@10min", "1-6x9 1,2,6/1,6x8 1,4,6x8"]


@pytest.mark.parametrize(
    ("settings", "rules"),
    [
        ({"by_direction": True, "allow_transfers": True}, {}),
        ({"max_lines": 1}, {}),
        ({"fleet": 3}, {}),
        ({"headways": "6,15", "nested": True, "min_stops": 4}, {}),
        ({"min_frequency": 10}, {"require_express": 3, "must_serve": [2]}),
    ],
)
def test_earlier_plans_are_mended_to_keep_new_limits(settings, rules):
    case = case_for(SIX, rules, **settings)
    evaluator, earlier = Evaluator(case, sweeps=False), [parse_plan(text, 6) for text in EARLIER]
    first = decode(case, first_population(evaluator, earlier, 12, np.random.default_rng(1)))
    kept = evaluator.archive.plans
    assert len(first) == 12 and {*texts(case, first)} & {*texts(case, kept)}
    for plan in as_oracle(case, first) + as_oracle(case, kept):
        assert not oracle.faults(case.corridor, plan, **rules)


@pytest.mark.usefixtures("brief_search")
@pytest.mark.parametrize("headways", ["any", "clock"])
def test_the_briefest_search_loses_nothing_of_the_earlier_front(brt_abc, headways):
    earlier = moo.front(brt_abc, gens=5, max_lines=2, headways=headways)
    old = earlier.front[OBJECTIVES].to_numpy()

    def lost(start, **settings):
        run = moo.front(start, gens=1, pop=4, seed=2, time_limit=1e-3, **settings)
        new = run.front[OBJECTIVES].to_numpy()
        return sum(not (new <= row * (1 + 1e-9)).all(axis=1).any() for row in old)

    assert lost(earlier) == 0 < lost(brt_abc, max_lines=2, headways=headways)
