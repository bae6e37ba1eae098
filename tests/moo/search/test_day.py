"""The search for a day."""

import random
from functools import partial

import numpy as np
import pytest

import moo
from benchmarks.picks import BestKnown
from moo.api import data_of
from moo.search.control import Control
from problems.day.parameters import DayParams
from problems.domain.day import DayPeriod
from tests.corridors import random_corridor
from tests.days import as_day, random_day, tidal_day
from tests.moo.search.brute_force import CHOICES
from tests.moo.search.small_days import assert_rows_are_true, small_day, worst_shortfall

BUDGETED = [
    ["max_vehicle_km"],
    ["max_cost", "headways"],
    ["max_vehicle_km", "max_cost", "max_load"],
]


def tuned(monkeypatch, **changes):
    monkeypatch.setattr("problems.day.case.DayParams", partial(DayParams, **changes))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_every_pick_on_a_small_day_is_the_brute_forces(seed):
    drawn = random.Random(seed).sample(CHOICES, seed % 4)
    small = small_day(seed, BUDGETED[seed // 2 % 3] if seed % 2 else drawn)
    if not len(small.days[small.day.settings.max_lines]):
        with pytest.raises(moo.NoPlanError):
            small.search(gens=5)
        return
    run = small.search(gens=5)
    assert_rows_are_true(small, run)
    assert worst_shortfall(small, run) < 1e-7


@pytest.mark.slow
def test_a_small_days_best_lines_are_found_far_from_the_rest_of_its_front():
    small = small_day(96, ["nested", "max_load"])  # They are 1-5, 1,2,5 and 1,5.
    assert worst_shortfall(small, small.search(gens=3)) < 1e-7


@pytest.mark.slow
def test_a_thinned_front_keeps_its_word(monkeypatch):
    tuned(monkeypatch, most_plans=60, most_fewer=60)
    small = small_day(6, ["min_stops"])
    run = small.search(gens=5)
    said, every = data_of(run).outcome.thinning, small.days[small.day.settings.max_lines]
    assert len(run) <= 60 < said.found
    kept = data_of(run).figures[: len(run)]
    assert (kept / every[::7, None, :3]).max(axis=2).min(axis=1).max() - 1 <= said.within + 1e-9
    assert worst_shortfall(small, run) <= 0.005


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_day_of_one_hour_has_the_plain_corridors_front(seed):
    plain = random_corridor(seed, 5, model="strategies", fleet=9, wait_factor=0.1)
    day = as_day(plain, [DayPeriod("All", 0, 3600, plain.trips, plain.settings.demand_hours)])
    got, wanted = (moo.front(each, gens=10).front for each in (day, plain))
    names = ["travel_time", "deviation", "vehicles", "line_count"]
    assert got[names].to_numpy() == pytest.approx(wanted[names].to_numpy())
    assert (got.vehicle_hours == got.vehicles).all()


@pytest.mark.slow
def test_a_longer_day_repeats_and_every_row_is_true(monkeypatch):
    tuned(monkeypatch, work=2e7, fewer_lines_work=1e7, combinations=3000, grid=(12, 3))
    day = random_day(3, 12, 12, model="strategies", fleet=60, wait_factor=0.3)
    run = moo.front(day, gens=3, require_express=9)
    monkeypatch.setattr("problems.compiled.threads.CORES", 1)
    assert moo.front(day, gens=3, require_express=9).front.equals(run.front)
    figures = data_of(run).figures[: len(run)]
    assert (np.diff(figures[:, 2]) >= 0).all()
    assert ((figures[::9, None] >= figures).all(axis=2).sum(axis=1) == 1).all()
    for row in run.front.iloc[:: len(run) // 6].itertuples():
        got = moo.evaluate(row.plan, run)
        names = ("travel_time", "deviation", "vehicles", "vehicle_hours", "vehicle_km", "peak_load")
        assert [getattr(got, n) for n in names] == pytest.approx([getattr(row, n) for n in names])
        assert got.feasible and got.plan == row.plan


@pytest.mark.slow
def test_a_line_may_run_in_the_peaks_only(commuter):
    run = moo.front(tidal_day(commuter, max_lines=2, min_frequency=4, wait_factor=0.5), gens=3)
    assert run.front.plan.str.contains(r"1,6x[1-9]\d*,0,[1-9]").any()


@pytest.mark.slow
def test_a_search_from_a_run_loses_no_plan_that_still_fits(commuter, monkeypatch):
    first = moo.front(tidal_day(commuter, max_lines=2), gens=3)
    tuned(monkeypatch, work=0, small_day_work=0, combinations=0, beam=(1, 1), grid=(2, 2))
    again = moo.front(first, fleet=11, gens=1, pop=4)
    fitting = first.front[first.front.vehicles <= 11][["travel_time", "deviation", "vehicle_hours"]]
    found = data_of(again).figures[: len(again)]
    assert (found <= fitting.to_numpy()[:, None] * (1 + 1e-9)).all(axis=2).any(axis=1).all()
    assert again.front.vehicles.max() == 11
    peak = moo.front(first, period="AM", gens=1, pop=4)
    assert peak.corridor.name == "Commuter, AM" and "vehicle_hours" not in peak.front


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"method": "exact"}, moo.InputError, "cannot take a day of periods.*--period"),
        ({"max_load": 20}, moo.NoPlanError, "^In AM: No plan keeps max_load 20"),
        ({"fleet": 1}, moo.NoPlanError, "^A fleet of 1 is too small"),
        ({"max_vehicle_km": 200}, moo.NoPlanError, "for the whole day.*at least 220.0 vehicle-km"),
        ({"max_lines": 7}, moo.InputError, "at most 6 lines"),
        ({"model": "thesis", "by_direction": True}, moo.InputError, "--model strategies"),
    ],
)
def test_what_cannot_be_searched_is_refused_at_once(commuter, arguments, error, cause):
    with pytest.raises(error, match=cause):
        moo.front(tidal_day(commuter), **arguments)


@pytest.mark.slow
def test_a_budget_that_no_plan_keeps_names_the_nearest(commuter):
    day = tidal_day(commuter, cost_per_vehicle_hour=10, max_cost=100, max_lines=2)
    with pytest.raises(moo.NoPlanError, match=r"nearest is 1-6x2,2,2, with a cost of 220.00 a day"):
        moo.front(day, gens=2)


@pytest.mark.parametrize("name", ["purple-day", "purple-day.clock"])
def test_the_best_known_plans_of_a_real_day_have_their_scores(shared_data, name):
    known = BestKnown.read(name, shared_data / "picks")
    day = moo.read_corridor(known.corridor, **known.settings)
    assert known.picks
    for weights, score, text, _ in known.picks:
        got = moo.evaluate(text, day, weights=weights)
        assert (got.plan, got.violations, round(got.score, 5)) == (text, [], score)


@pytest.mark.slow
@pytest.mark.parametrize("stage", ["generations", "local search", "2 lines", "combining"])
def test_an_interruption_at_any_stage_keeps_a_true_front(commuter, monkeypatch, stage):
    report = Control.report

    def interrupted(control, name, *rest):
        control.interruption.asked |= name == stage
        report(control, name, *rest)

    monkeypatch.setattr(Control, "report", interrupted)
    run = moo.front(tidal_day(commuter), gens=3)
    assert data_of(run).outcome.stopped_by == "interrupt"
    picked = run.pick()
    assert picked.feasible and not any("edited" in notice for notice in picked.notices)


@pytest.mark.slow
def test_two_stations_have_a_front_of_one_line(shuttle):
    front = moo.front(tidal_day(shuttle), gens=2).front
    assert (front.plan.iloc[0], front.plan.iloc[-1]) == ("1,2x1,1,1", "1,2x4,4,4")
