"""The best picks known on BRT-ABC, with listed headways and with lines by direction."""

import pytest

import moo
from benchmarks.picks import REACHED, BestKnown
from tests import oracle

pytestmark = pytest.mark.parametrize("name", ["brt-abc.clock", "brt-abc.by-direction"])


def test_the_plans_are_feasible_and_have_their_stated_scores(name):
    known = BestKnown.read(name)
    corridor = moo.read_corridor(known.corridor, **known.settings)
    assert known.picks
    for weights, score, text, _ in known.picks:
        result = moo.evaluate(text, corridor, weights=weights)
        assert (result.plan, result.violations, round(result.score, 5)) == (text, [], score)
        plan = oracle.read_plan(text)
        figures = oracle.evaluate(corridor, plan)
        assert oracle.all_faults(corridor, plan, figures) == []
        assert round(oracle.score(corridor, figures.objectives, weights), 5) == score


@pytest.mark.slow
def test_a_default_search_reaches_them(name):
    known = BestKnown.read(name)
    run = moo.front(known.corridor, **known.settings)
    assert all(run.pick(pick.weights).feasible for pick in known.picks)
    assert known.shortfall(run) <= REACHED
