"""What each doubt does to a corridor, and how values are drawn."""

from dataclasses import astuple

import numpy as np
import pytest

import moo
from moo.studies.demand import is_from_counts, with_trip_length
from moo.studies.doubts import Doubt, doubts_of, varied
from moo.studies.scenarios import sampled
from problems.inputs.preparation import counts_from_trips
from tests.corridors import even_corridor, random_corridor
from tests.days import tidal_day
from tests.moo.studied import from_counts


def counts(corridor):
    return np.array(astuple(counts_from_trips(np.array(corridor.trips))))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("power", [-3, -1, 0, 0.4, 3])
def test_trip_length_keeps_every_boarding_and_alighting(seed, power):
    corridor = random_corridor(seed)
    other = varied(corridor, {"trip_length": power}, ())
    assert counts(other) == pytest.approx(counts(corridor), abs=1e-9 * np.sum(corridor.trips))


def test_it_keeps_them_where_the_bus_empties_half_way():
    corridor = even_corridor(6, trips={(1, 2): 5, (1, 3): 9, (2, 3): 4, (3, 6): 7, (4, 5): 2})
    other = varied(corridor, {"trip_length": 1}, ())
    assert counts(other) == pytest.approx(counts(corridor), abs=1e-9)
    assert not np.array(other.trips)[:2, 3:].any()


def test_the_fit_has_the_odds_of_its_seed():
    km = np.array([0, 1, 3, 7.0])
    trips = with_trip_length(np.array(even_corridor(4).trips), km, 0.5)
    odds = trips[0, 2] * trips[1, 3] / (trips[0, 3] * trips[1, 2])
    assert odds == pytest.approx((3 * 6 / (7 * 2)) ** 0.5)


def test_trip_length_changes_what_an_express_is_worth(brt_abc):
    def worth(power):
        corridor = varied(brt_abc.with_settings(model="strategies"), {"trip_length": power}, ())
        assert counts(corridor) == pytest.approx(counts(brt_abc), abs=1e-6)
        plan = moo.evaluate("1-23x42 1,6,9,15,17,23x34", corridor, against="1-23x76")
        return -plan.change["travel_time"]

    low, own, high = map(worth, (-1, 0, 1))
    assert min(low, high) < own < max(low, high) and abs(high - low) > 0.002
    same = varied(brt_abc, {"trip_length": 0}, ())
    assert np.array(same.trips) == pytest.approx(np.array(brt_abc.trips), abs=1e-6)


def test_trip_length_is_on_by_default_only_for_counts(brt_abc):
    pairs = random_corridor(3, 8)
    assert is_from_counts(from_counts(pairs)) and is_from_counts(from_counts(tidal_day(pairs)))
    usual = [Doubt("demand", 0.9, 1.2), Doubt("stations", 0.15, 0.15)]
    times = [Doubt("running", 0.95, 1.15), Doubt("dwell", 0.8, 1.25)]
    assert doubts_of(pairs, (), []) == usual + times
    assert doubts_of(brt_abc, (), []) == [*usual, Doubt("trip_length", -1, 1), *times]
    assert Doubt("trip_length", 0, 0) in doubts_of(pairs, "trip-length=0", [])


def test_a_pair_takes_its_stations_factors_in_every_period_and_totals_stay():
    day = tidal_day(even_corridor(40))
    other = varied(day, {"stations": 0.3, "demand": 1.5}, (1, 2))
    assert other.demand.sum() == pytest.approx(1.5 * day.demand.sum())
    ratios = [
        (new.demand + np.eye(40)) / (old.demand + np.eye(40))
        for new, old in zip(other.by_period, day.by_period, strict=True)
    ]
    assert ratios[0] == pytest.approx(ratios[1]) and ratios[0] == pytest.approx(ratios[0].T)
    assert ratios[0][0, 2:] / ratios[0][1, 2:] == pytest.approx(ratios[0][0, 2] / ratios[0][1, 2])
    assert np.log(ratios[0][0, 1:]).std() == pytest.approx(0.3, rel=0.3)


@pytest.mark.parametrize("timed", [False, True])
def test_running_and_dwell_multiply_their_own_parts_of_a_cycle(timed):
    corridor = random_corridor(2, 5, timed=timed, layover_min=4)

    def cycle(**values):
        return moo.evaluate("1-5x4", varied(corridor, values, ())).lines[0].cycle_min

    dwell = 2 * sum(station.dwell_s for station in corridor.stations) / 60
    assert cycle(dwell=1.5) - cycle() == pytest.approx(dwell / 2)
    assert cycle(running=1.5) - cycle() == pytest.approx((cycle() - dwell - 4) / 2)
    assert varied(corridor, {"stop_s": 10, "dwell": 1.5}, ()).settings.stop_s == 15


def test_samples_are_a_seeded_latin_hypercube():
    doubts = [Doubt("demand", 1, 2), Doubt("running", 1, 2), Doubt("fleet", 5, 9)]
    demand, running, fleet = np.transpose([[*s.values.values()] for s in sampled(doubts, 50, 1)])
    for column in (demand, running):
        assert sorted((50 * (column - 1)).astype(int)) == [*range(50)]
    assert abs(np.corrcoef(demand, running)[0, 1]) < 0.5
    assert np.bincount(fleet.astype(int))[5:].tolist() == [10] * 5
    assert [s.values["demand"] for s in sampled(doubts[:1], 50, 1)] == demand.tolist()
    assert sampled(doubts, 50, 2) != sampled(doubts, 50, 1)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("demand", "NAME=LOW:HIGH"),
        ("demnd=1:2", "Did you mean demand?"),
        ("model=1:2", "a setting that is a number"),
        ("headways=5:10", "a setting that is a number"),
        ("demand=1.2:0.9", "the lower first"),
        ("demand=0,9:1,2", "a point for decimals"),
        ("demand=1:2:3", "LOW:HIGH"),
        ("demand=nan:1", "LOW:HIGH"),
        ("demand=", "LOW:HIGH"),
        ("demand=-10:20", "1.2 is 20% more"),
        ("demand=90:120", "1.2 is 20% more"),
        ("fleet=5.5:9", "fleet must be a whole number"),
        ("wait_factor=0:1", "above 0"),
        (["dwell=1:2", "dwell=1:3"], "twice"),
        (5, "NAME=LOW:HIGH"),
    ],
)
def test_a_range_that_cannot_be_right_is_refused(commuter, vary, words):
    with pytest.raises(moo.InputError) as error:
        doubts_of(commuter, vary, [])
    assert words in str(error.value)


def test_a_setting_that_cannot_matter_gets_a_notice(commuter):
    notices = []
    doubts_of(commuter, ["min_frequency=1:3", "boarding_s=1:2", "layover_min=0:5"], notices)
    assert len(notices) == 1 and "min_frequency and boarding_s changes no outcome" in notices[0]
