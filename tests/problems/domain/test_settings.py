"""Each setting's effect, worked out on a shuttle: 1 km in 3 minutes, and a minute at each stop."""

import math

import pytest

import moo
from problems.domain.settings import MODELS, SETTINGS
from tests.corridors import even_corridor


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("settings", "trips", "wait_min", "load"),
    [
        ({}, 20, 5, 10 / 12),
        ({"demand_hours": 2}, 10, 5, 5 / 12),
        ({"demand_hours": 2, "demand_scale": 6}, 60, 5, 30 / 12),
        ({"wait_factor": 0.5}, 20, 2.5, 10 / 12),
        ({"layover_min": 2}, 20, 6, 1),
        ({"transfer_penalty_min": 9}, 20, 5, 10 / 12),
    ],
)
def test_assumptions_hold_for_the_plan_and_the_baseline(model, settings, trips, wait_min, load):
    result = moo.evaluate("1,2x2", even_corridor(2, fleet=2), model=model, **settings)
    for plan in (result, result.baseline):
        assert (plan.travel_time, plan.deviation, plan.peak_load) == pytest.approx(
            (trips * (wait_min + 4) / 60, (wait_min + 4) / 3, load)
        )


@pytest.mark.parametrize(
    ("hourly", "by_km", "cost"), [(None, None, None), (50, None, 100), (None, 3, 72), (50, 3, 172)]
)
def test_cost(shuttle, hourly, by_km, cost):
    result = moo.evaluate("1,2x2", shuttle, cost_per_vehicle_hour=hourly, cost_per_vehicle_km=by_km)
    assert (result.vehicle_km, result.cost) == pytest.approx((24, cost))


@pytest.mark.parametrize("name", [setting.name for setting in SETTINGS])
def test_a_bad_value_is_refused_by_name(shuttle, name):
    for value in (-1, math.nan, math.inf, 10**400, "3", True):
        with pytest.raises(moo.InputError, match=f"{name} must be"):
            shuttle.with_settings(**{name: value})
