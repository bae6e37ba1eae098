import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.domain.errors import InputError
from problems.inputs.corridor import read_corridor, read_counts
from problems.inputs.preparation import (
    Counts,
    counts_from_trips,
    estimate_dwell,
    fit_speed_curve,
    speeds_by_stops,
    trips_from_counts,
)

quick = settings(derandomize=True, deadline=None, max_examples=60, database=None)


def up_only(boardings, alightings):
    nobody = (0,) * len(boardings)
    return trips_from_counts(Counts(boardings, alightings, nobody, nobody), "ABCDEF"[: len(nobody)])


def test_those_who_alight_are_drawn_from_all_aboard():
    trips, notices = up_only((100, 60, 0, 0), (0, 40, 30, 90))
    assert trips[:2] == pytest.approx(np.array([[0, 40, 15, 45], [0, 0, 15, 45]]))
    assert notices == []


def test_down_is_walked_from_the_last_station():
    trips, _ = trips_from_counts(Counts((0,) * 3, (0,) * 3, (0, 5, 10), (11, 4, 0)), "ABC")
    assert trips == pytest.approx(np.array([[0, 0, 0], [5, 0, 0], [6, 4, 0]]))


@pytest.mark.parametrize(
    ("on", "off", "side"), [(100, 80, "alightings"), (80, 100, "boardings")], ids=str
)
def test_the_smaller_side_is_scaled_up(on, off, side):
    trips, (notice,) = up_only((on, 0, 0), (0, off / 4, off * 3 / 4))
    assert trips[0] == pytest.approx([0, 25, 75])
    assert f"{side} are scaled up by 25.00%" in notice


@pytest.mark.parametrize("alightings", [9999.5, 10000.5])
def test_within_the_tolerance_alightings_are_drawn_as_stated(alightings):
    trips, notices = up_only((10000, 0), (0, alightings))
    assert (trips[0, 1], notices) == (alightings, [])


def test_just_past_the_tolerance_counts_are_scaled():
    trips, notices = up_only((10000, 0), (0, 9998.9))
    assert trips[0, 1] == pytest.approx(10000)
    assert len(notices) == 1


def test_a_slight_overdraft_leaves_no_negative_trips():
    trips, notices = up_only((10000, 500, 0), (0, 10000.5, 499.5))
    assert trips.tolist() == [[0, 10000.5, 0], [0, 0, 499.5], [0, 0, 0]]
    assert notices == []


def test_no_more_alight_than_are_aboard_and_none_are_left():
    trips, notices = up_only((10, 30, 0), (0, 25, 15))
    assert trips.tolist() == [[0, 10, 0], [0, 0, 30], [0, 0, 0]]
    assert "B (25 of 10)" in " ".join(notices)
    assert "15 riders are still aboard" in " ".join(notices)


def test_boardings_at_the_last_station_are_reported():
    trips, notices = up_only((10, 5), (0, 15))
    assert trips.sum() == 10
    assert "5 riders board at the last station, B" in notices[-1]


@quick
@given(st.lists(st.tuples(*[st.integers(0, 10**5)] * 4), min_size=2, max_size=6))
def test_any_counts_give_sound_trips(rows):
    trips, _ = trips_from_counts(Counts(*zip(*rows, strict=True)), "ABCDEF"[: len(rows)])
    assert np.isfinite(trips).all()
    assert trips.min() >= 0
    assert trips.trace() == 0


@quick
@given(st.lists(st.integers(0, 999), min_size=25, max_size=25))
def test_consistent_counts_are_kept(cells):
    counts = counts_from_trips(np.reshape(cells, (5, 5)).astype(float))
    trips, notices = trips_from_counts(counts, "ABCDE")
    assert notices == []
    for side, riders in vars(counts_from_trips(trips)).items():
        assert riders == pytest.approx(getattr(counts, side), abs=1e-6)


def test_dwell_follows_the_riders():
    counts = Counts((100, 50, 0, 1, 0), (0, 20, 0, 0, 100), (0, 0, 0, 10, 40), (40, 0, 0, 0, 0))
    assert estimate_dwell(counts) == (180, 45, 10, 27.5, 180)


def test_dwell_of_brt_abc_is_that_of_the_thesis():
    pairs = zip(
        read_corridor("brt-abc").stations, estimate_dwell(read_counts("brt-abc")), strict=True
    )
    for station, estimate in pairs:
        if not station.name.startswith("Terminal"):
            assert estimate == pytest.approx(station.dwell_s, abs=1e-3)


def test_speed_curve_of_the_thesis():
    stated = {3: 25, 8: 23, 23: 19}
    curve = fit_speed_curve(stated)
    assert (round(curve.a, 2), round(curve.b, 4), round(curve.c, 2)) == (11.97, 0.0420, 14.44)
    speeds = speeds_by_stops(stated, 23)
    assert speeds == pytest.approx(read_corridor("brt-abc").speeds.by_stops, abs=0.01)
    assert round(np.mean(speeds), 2) == 21.78


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({3: 20}, (20, 20, 20, 20)),
        ({2: 30, 4: 26}, (30, 28, 26, 24)),
        ({2: 30, 3: 28, 5: 24}, (30, 28, 26, 24)),
        ({2: 30, 3: 29, 4: 27}, (30, 29, 27, 23)),
        ({2: 30, 12: 20}, (30, 29, 28, 27)),
        ({2: 10, 3: 50, 4: 5, 5: 40}, (10, 50, 5, 40)),
    ],
)
def test_speeds_between_the_stated_ones(stated, expected):
    assert speeds_by_stops(stated, 5) == pytest.approx(expected)


def test_stated_speeds_stand_where_the_curve_misses_them():
    speeds = speeds_by_stops({2: 30, 4: 26, 6: 25, 9: 21}, 9)
    assert [speeds[k - 2] for k in (2, 4, 6, 9)] == [30, 26, 25, 21]


@quick
@given(st.floats(2, 20), st.floats(0.01, 0.5), st.floats(8, 30))
def test_the_fit_recovers_a_curve(a, b, c):
    truth = {k: a * math.exp(-b * k) + c for k in range(2, 31)}
    speeds = speeds_by_stops({k: truth[k] for k in (2, 5, 12, 30)}, 30)
    assert speeds == pytest.approx(list(truth.values()), rel=1e-6)


@pytest.mark.parametrize(
    ("stated", "message"),
    [({}, "No speed"), ({2: 30, 3: 20}, "gives 0 km/h"), ({2: 20, 5: 40, 9: 15}, "No curve")],
)
def test_a_fit_that_fails_is_explained(stated, message):
    with pytest.raises(InputError, match=message):
        speeds_by_stops(stated, 10)
