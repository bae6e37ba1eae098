"""What the search's kernels make of lines by direction and by headway, against the oracle."""

import random

import pytest

from problems.domain.plan import parse_plan
from problems.search import evaluate as kernel
from tests import oracle
from tests.cases import case_for, texts
from tests.corridors import UNCROWDED, even_corridor, random_corridor
from tests.plans import (
    as_arguments,
    by_direction,
    by_headway,
    covering_plan,
    random_plan,
    random_rules,
)

HEADWAYS = (2.5, 5, 7, 12, 20)
AMPLE = {
    "fleet": 1000,
    "max_lines": 6,
    "cost_per_vehicle_hour": 80,
    "cost_per_vehicle_km": 2.5,
    "max_vehicle_km": 1e6,
    "max_cost": 1e8,
}
COLUMN_OF = {
    "turning": kernel.BAD_TERMINALS,
    "direct": kernel.UNSERVED_PAIRS,
    "connected": kernel.UNSERVED_PAIRS,
    "min_frequency": kernel.VEHICLES_SHORT,
    "require": kernel.BROKEN_RULES,
    "require_express": kernel.BROKEN_RULES,
    "must_serve": kernel.BROKEN_RULES,
    "nested": kernel.CROSSINGS,
    "min_stops": kernel.STOPS_LACKING,
}


def assert_kernels_equal_oracle(corridor, plans, rules):
    """Give the names of the limits that the plans break."""
    case, ever_broken = case_for(corridor, as_arguments(rules)), set()
    rows = case.records([parse_plan(oracle.write_plan(plan), case.stations) for plan in plans])
    table = kernel.evaluate(case, rows, loads=True)
    for plan, text, row, facts in zip(plans, texts(case, rows), rows, table, strict=True):
        expected, where = oracle.evaluate(corridor, plan), f"{text} on {corridor}"
        assert oracle.read_plan(text) == plan, where
        broken = oracle.faults(corridor, plan, **rules)
        columns = {column for column in COLUMN_OF.values() if facts[column] > 0}
        assert columns == {COLUMN_OF[name] for name in broken}, (broken, where)
        ever_broken.update(broken)
        service = row["total"], *facts[[kernel.STATION_BUSES, kernel.VEHICLE_KM, kernel.COST]]
        literal = expected.vehicles, expected.station_buses, expected.vehicle_km
        assert service == pytest.approx((*literal, oracle.cost(corridor, expected)), rel=1e-9), (
            where
        )
        if expected.travel_time is not None:
            riders = row["travel_time"], row["deviation"], facts[kernel.PEAK_LOAD]
            literal = expected.travel_time, expected.deviation, expected.peak_load
            assert riders == pytest.approx(literal, rel=1e-9), where
    return ever_broken


def drawn_plans(rng, corridor):
    settings = corridor.settings
    plans = [make(rng, corridor, n) for make in (random_plan, covering_plan) for n in (1, 2, 3, 6)]
    plans = [by_direction(rng, plan) if settings.by_direction else plan for plan in plans]
    return [by_headway(rng, plan, HEADWAYS) if settings.headways else plan for plan in plans]


@pytest.mark.parametrize("headways", [None, HEADWAYS])
@pytest.mark.parametrize("model", UNCROWDED)
def test_random_plans(model, headways):
    ever_broken = set()
    for seed in range(16):
        rng = random.Random(seed)
        corridor = random_corridor(seed, 4 + seed % 7, model=model, headways=headways, **AMPLE)
        if model == "strategies":
            corridor = corridor.with_settings(by_direction=seed % 4 > 0, allow_transfers=seed > 7)
        if seed % 2:
            corridor, rules = corridor.with_settings(nested=True, min_stops=3), {}
        else:
            rules, _ = random_rules(rng, corridor)
        ever_broken |= assert_kernels_equal_oracle(corridor, drawn_plans(rng, corridor), rules)
    assert ever_broken >= {"turning", "direct", "nested", "min_stops", "require", "must_serve"}
    assert ("connected" in ever_broken) == (model == "strategies")


@pytest.mark.parametrize("headways", [None, HEADWAYS])
def test_evenly_spaced_stations_where_rides_tie(headways):
    allowed = {"by_direction": True, "allow_transfers": True, "headways": headways}
    for seed in range(6):
        corridor = even_corridor(
            7, model="strategies", transfer_penalty_min=seed % 2, **allowed, **AMPLE
        )
        assert_kernels_equal_oracle(corridor, drawn_plans(random.Random(seed), corridor), {})
