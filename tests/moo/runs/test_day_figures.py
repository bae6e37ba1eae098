"""A day's figures: known values, the oracle's, and what must hold for any day."""

import random
from dataclasses import replace

import numpy as np
import pytest

import moo
from problems.domain.day import DayPeriod
from tests.corridors import UNCROWDED, random_corridor
from tests.days import as_day, random_day, tidal_day
from tests.oracle import all_lines, write_line
from tests.oracle import day as oracle

FIGURES = "travel_time deviation vehicles vehicle_hours vehicle_km peak_load"
RATES = {"cost_per_vehicle_hour": 50, "cost_per_vehicle_km": 2, "max_load": 90}


def figures(plan, names=FIGURES + " score cost trips waiting_time transfer_share headroom"):
    return [getattr(plan, name) for name in names.split()]


def random_services(seed, day):
    """By line: its stops, x or @, and a value for each period. The first stops everywhere."""
    rng, every = random.Random(seed), tuple(range(1, len(day.stations) + 1))
    others = [line for line in all_lines(day) if line != every]
    services = []
    for line in [every, *rng.sample(others, min(len(others), rng.randint(0, 2)))]:
        values = [rng.randint(1, 9) * (line == every or rng.random() < 0.7) for _ in day.periods]
        values[0] = values[0] or 3
        services.append((write_line(line), rng.choice("x@"), values))
    return services


def text_of(services):
    return " ".join(stops + mark + ",".join(map(str, values)) for stops, mark, values in services)


@pytest.mark.parametrize(
    ("plan", "known"),
    [
        (None, "34000.36 1.5044 88 902 20579.1 133.4"),
        (
            "1-37x24,50,40,46,30 1-8,12,13,16,19,23,24,26-30x0,24,0,22,14",
            "33648.38 1.5071 74 874 20676.9 142.6",
        ),
        (
            "1-37@10min,4min,5min,4min,7.5min 1-8,12,13,16,23@0,6min,0,6min,0",
            "33990.94 1.5304 79 860 19640.8 165.9",
        ),
    ],
)
def test_a_real_day_has_its_known_values(shared_data, plan, known):
    got = moo.evaluate(plan, shared_data / "corridors" / "purple-day")
    assert "{:.2f} {:.4f} {} {:g} {:.1f} {:.1f}".format(*figures(got, FIGURES)) == known
    assert got.plan == (plan or "1-37@6,24,12,20,10") and got.feasible


@pytest.mark.parametrize("seed", range(18))
def test_a_day_is_the_weighted_sum_of_its_periods(seed):
    day = random_day(
        seed, 3 + seed % 4, model=UNCROWDED[seed % 3], by_direction=seed % 2 == 1, **RATES
    )
    text = text_of(random_services(seed, day))
    got = moo.evaluate(text, day)
    literal = oracle.evaluate_day(day, oracle.read_day_plan(text, len(day.periods)))
    assert figures(got, "travel_time deviation vehicle_hours vehicle_km") == pytest.approx(
        literal.sums
    )
    assert (got.vehicles, got.peak_load) == pytest.approx((literal.vehicles, literal.peak_load))
    assert got.cost == pytest.approx(oracle.day_cost(day, literal.sums))
    gains = 1 - literal.sums[:3] / oracle.day_baseline(day).sums[:3]
    assert got.score == pytest.approx(gains @ [0.7, 0.2, 0.1] / 0.05)

    alone = [moo.evaluate(text, day, period=period.name) for period in day.periods]
    hours = np.array([period.hours for period in day.periods])
    for name in ("travel_time", "trips", "waiting_time", "riding_time", "cost", "boardings"):
        assert getattr(got, name) == pytest.approx(hours @ [getattr(each, name) for each in alone])
    assert sum(line.vehicle_km for line in got.lines) == pytest.approx(got.vehicle_km)
    for own, hour in zip(got.periods, alone, strict=True):
        assert figures(own, "plan travel_time score") == figures(hour, "plan travel_time score")


@pytest.mark.parametrize("seed", range(12))
def test_a_day_of_one_hour_is_the_plain_corridor(seed):
    plain = random_corridor(seed, 3 + seed % 5, model=UNCROWDED[seed % 3], **RATES)
    day = as_day(plain, [DayPeriod("All", 0, 3600, plain.trips, plain.settings.demand_hours)])
    text = text_of(random_services(seed, day))
    got, wanted = moo.evaluate(text, day), moo.evaluate(text, plain)
    names = "travel_time deviation vehicles vehicle_km peak_load score cost trips headroom"
    assert figures(got, names) == pytest.approx(figures(wanted, names), rel=1e-12)
    assert (got.plan, got.vehicle_hours) == (wanted.plan, wanted.vehicles)
    assert sorted(got.violations) == sorted(wanted.violations)


@pytest.mark.parametrize("seed", range(12))
def test_splitting_a_period_changes_no_figure(seed):
    day = random_day(seed, 3 + seed % 5, model=UNCROWDED[seed % 3], **RATES)
    first, *rest = day.periods
    middle = first.start + 60 * (7 + seed)
    split = as_day(
        day, [replace(first, end=middle), replace(first, name="Rest", start=middle), *rest]
    )
    services = random_services(seed, day)
    doubled = [(stops, mark, [values[0], *values]) for stops, mark, values in services]
    whole, halves = moo.evaluate(text_of(services), day), moo.evaluate(text_of(doubled), split)
    assert figures(halves) == pytest.approx(figures(whole), rel=1e-12)
    assert halves.feasible == whole.feasible


@pytest.fixture(scope="module")
def day(commuter):
    return tidal_day(commuter, "1-6x10,4,8", cost_per_vehicle_hour=50, days_per_year=200)


def test_lines_keep_their_labels_all_day(day):
    got = moo.evaluate("1-6x6,4,5 1,3,6x3,0,0 1,6x0,0,4", day)
    assert [[line.label for line in each.lines] for each in got.periods] == [
        ["L1", "L2"],
        ["L1"],
        ["L1", "L3"],
    ]
    assert [row.vehicles for row in got.service] == [[6, 4, 5], [3, 0, 0], [0, 0, 4]]
    assert [(line.vehicles, line.frequency) for line in got.lines] == [
        (6, None),
        (3, None),
        (4, None),
    ]
    assert (got.vehicles, got.vehicle_hours, got.year.cost) == (9, 69, 69 * 50 * 200)
    assert got.baseline.year.vehicle_hours == 68 * 200


@pytest.mark.parametrize(
    ("plan", "settings", "fault"),
    [
        ("1-6x15,4,5", {}, "15 vehicles, and the fleet is 14 (in AM)"),
        ("1-6x6,0,5", {}, "no line runs (in Midday)"),
        ("1-6x6,4,5 1,6x3,0,0 1,3,6x0,0,3", {"max_lines": 2}, "3 lines, and max_lines is 2"),
        (
            "1-6x6,4,5 1,2,6x3,0,0 1,3,6x0,0,3",
            {"nested": True},
            "lines 1,2,6 and 1,3,6 are not nested: each skips a stop of the other's",
        ),
        (
            "1-6x10,4,9",
            {"max_cost": "baseline"},
            "a cost of 3,550.00 a day, and max_cost is the baseline's 3,400.00",
        ),
    ],
)
def test_a_limit_is_a_periods_or_the_days(day, plan, settings, fault):
    assert moo.evaluate(plan, day, **settings).violations == [fault]


@pytest.mark.parametrize("model", UNCROWDED)
def test_a_period_with_no_line_leaves_the_day_without_a_score(day, model):
    got = moo.evaluate("1-6x6,0,5", day, model=model)
    assert (got.travel_time, got.score, got.vehicle_hours) == (None, None, 27)
    assert got.periods[0].travel_time > 0


def test_baseline_vehicles_gives_only_the_peak(day):
    got = moo.evaluate("1-6x6,4,5", day, baseline_vehicles=13)
    assert (got.baseline.vehicles, got.baseline.vehicle_hours) == (13, 68)
    assert got.score == moo.evaluate("1-6x6,4,5", day).score
    assert "its lines need 10" in " ".join(got.notices)


def test_a_baseline_with_a_gap_is_replaced_in_that_period_alone(commuter):
    got = moo.evaluate("1-6x6", tidal_day(commuter, "1-6x10,0,8"))
    assert got.baseline.plan == "1-6x10,14,8"
    assert got.notices[0].startswith("In Midday, the stated baseline runs no line")


@pytest.mark.parametrize("model", ["thesis", "strategies"])
@pytest.mark.parametrize(
    "stated",
    ["1-6@10,0,8", "1-6@6min,0,5min 1,6@2,2,0", "1-6x9,0,8@7,0,6", "1-6/@6,6,6 /1-6@6,0,6"],
)
def test_a_baseline_that_is_replaced_in_one_period_can_be_typed_again(commuter, stated, model):
    day = tidal_day(commuter, stated, model=model)
    baseline = moo.evaluate("1-6x6", day).baseline
    names = "travel_time deviation vehicles vehicle_hours vehicle_km"
    assert figures(moo.evaluate(baseline.plan, day), names) == pytest.approx(
        figures(baseline, names)
    )


def test_one_period_drops_the_days_budget_and_says_so(day):
    got = moo.evaluate("1-6x14", day.with_settings(max_vehicle_km=5000), period=" midday")
    assert (got.corridor, got.settings["max_vehicle_km"]) == ("Commuter, Midday", None)
    assert "max_vehicle_km 5000 is the whole day's" in got.notices[0]
    tied = moo.evaluate("1-6x5", day.with_settings(max_vehicle_km="baseline"), period="Midday")
    assert "max_vehicle_km is the baseline's" in tied.violations[0]
