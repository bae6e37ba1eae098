import copy
import pickle

import pytest

import moo


@pytest.mark.parametrize(
    "made", [lambda same: same, copy.copy, copy.deepcopy, lambda c: pickle.loads(pickle.dumps(c))]
)
def test_demand_cannot_be_changed_in_place(made):
    original = moo.read_corridor("brt-abc")
    before, corridor = moo.evaluate(None, original), made(original)
    with pytest.raises(ValueError, match="read-only"):
        corridor.demand *= 2
    with pytest.raises(ValueError, match="read-only"):
        corridor.demand[0, 1] = 0
    assert moo.evaluate(None, corridor) == before
    doubled = moo.evaluate(None, corridor.with_settings(demand_scale=2))
    assert doubled.travel_time == pytest.approx(2 * before.travel_time)
