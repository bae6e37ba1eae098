"""Each setting's effect, worked out on a shuttle: 1 km in 3 minutes, and a minute at each stop."""

import math

import numpy as np
import pytest

import moo
from problems.domain.settings import CLOCK, SETTINGS, setting_text
from tests.corridors import UNCROWDED, even_corridor


@pytest.mark.parametrize("model", UNCROWDED)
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


@pytest.mark.parametrize("setting", SETTINGS, ids=lambda setting: setting.name)
def test_a_bad_value_is_refused_by_name(shuttle, setting):
    name, kind = setting.name, setting.metadata["kind"]
    wrong_type = {"switch": [1, "true"], "budget": ["1,200", "", True], "headways": ["3x", True]}
    for value in (-1, math.nan, math.inf, 10**400, *wrong_type.get(kind, ["3", True])):
        with pytest.raises(moo.InputError, match=f"{name} must be"):
            shuttle.with_settings(**{name: value})


@pytest.mark.parametrize(
    ("name", "given", "kept"),
    [
        ("headways", " Clock", CLOCK),
        ("headways", "any", None),
        ("headways", "10, 7.5,5,10", (5, 7.5, 10)),
        ("headways", np.array([20, 10]), (10, 20)),
        ("headways", 15, (15,)),
        ("nested", np.True_, True),
        ("min_stops", 4.0, 4),
        ("max_vehicle_km", "1200.5", 1200.5),
        ("max_vehicle_km", "Baseline", "baseline"),
    ],
)
def test_an_operators_limits_as_typed(shuttle, name, given, kept):
    limited = shuttle.with_settings(headways="3").with_settings(**{name: given})
    assert getattr(limited.settings, name) == kept


@pytest.mark.parametrize("text", ["clock", "5,7.5,10", "0.3333333333"])
def test_headways_are_printed_as_they_are_typed(shuttle, text):
    assert setting_text(shuttle.with_settings(headways=text).settings.headways) == text


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        *(({"headways": text}, "list of minutes") for text in ("", "5,,10", "5 10", "5min", [])),
        ({"headways": {5: 10}}, "list of minutes"),
        *(({"headways": each}, "Each of headways") for each in ("0,5", [5, "10"], [[5]])),
        ({"headways": range(1, 122)}, "120 at most"),
        ({"min_stops": 1}, "2 or more"),
        ({"min_stops": 2.5}, "whole number"),
        ({"max_cost": "baseline"}, "needs a cost"),
    ],
)
def test_a_bad_limit_is_explained(shuttle, settings, complaint):
    with pytest.raises(moo.InputError, match=complaint):
        shuttle.with_settings(**settings)
