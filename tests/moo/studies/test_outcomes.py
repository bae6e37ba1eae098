"""A study's rows are what `moo evaluate` gives in each scenario."""

import random
from dataclasses import replace

import numpy as np
import pytest

import moo
from moo.api import data_of
from moo.studies.request import request_of
from problems.domain.settings import MODELS
from tests.corridors import UNCROWDED, random_corridor, with_baseline
from tests.days import tidal_day
from tests.moo.studied import FIGURES, STILL, from_counts, short_run
from tests.moo.typed_runs import TIMETABLE, typed_run

pytestmark = pytest.mark.usefixtures("brief_search")


def assert_as_evaluated(run, **asked):
    """Returns the outcomes."""
    outcomes = moo.study(run, **asked).outcomes
    scenarios = request_of(
        data_of(run), asked["scenarios"], asked.get("vary", ()), None, None, (), 1, (), False, 1
    ).scenarios
    corridors = {each.name: each.of(run.corridor) for each in scenarios}
    for row in outcomes.itertuples():
        corridor = corridors[row.scenario]
        plan = moo.evaluate(row.plan, corridor)
        wanted = [np.nan if (x := getattr(plan, name)) is None else x for name in FIGURES]
        assert [getattr(row, name) for name in FIGURES] == pytest.approx(wanted, 1e-9, nan_ok=True)
        assert row.vehicle_hours == pytest.approx(getattr(plan, "vehicle_hours", plan.vehicles))
        keeps = plan.vehicles <= corridor.settings.fleet and plan.score is not None
        assert row.holds == (keeps and plan.peak_load <= (plan.max_load or np.inf) * (1 + 1e-9))
    return outcomes


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(4))
def test_every_row_is_an_evaluation(model, seed):
    corridor = random_corridor(seed, 7, model=model, headways="clock" if seed % 2 else None)
    corridor = corridor.with_settings(max_load=1.3 * moo.evaluate(None, corridor).peak_load)
    vary = {"wait_factor": (0.4, 1), "fleet": (20, 28), "trip_length": (-1, 1)}
    outcomes = assert_as_evaluated(short_run(corridor), scenarios=4, plans=12, vary=vary)
    assert {*outcomes.holds} == {True, False}


@pytest.mark.parametrize("model", MODELS)
def test_plans_of_every_kind_are_evaluated_as_typed(commuter, model):
    corridor = commuter.with_settings(model=model, capacity=120, boarding_s=1, fleet=20)
    own = [
        "1-6@5min 1,6@6",
        "1-6x9@11 1,3,6/1,6x5",
        "1-3x5 3-6x9",
        "1-3x4",  # Which strands riders.
        "1-6x2",  # Which is overfull.
        TIMETABLE,
        "1-6x6 1,6x1 1,2,6x1 1,3,6x1 1,4,6x1 1,5,6x1 1-3,6x1",
    ]
    outcomes = assert_as_evaluated(typed_run(corridor, "1-6x18"), scenarios=3, plan=own)
    assert outcomes.plan.nunique() == len(own) + 2
    assert outcomes[outcomes.plan == "1-3x4"].travel_time.isna().all()


@pytest.mark.parametrize("settings", [{}, {"headways": "clock"}, {"model": "crowding"}])
def test_a_days_rows_are_its_evaluations(commuter, settings):
    run = short_run(tidal_day(commuter, capacity=130, fleet=18, max_lines=2, **settings))
    assert_as_evaluated(run, scenarios=3, plans=5, plan="1-6x9,0,9")


@pytest.mark.parametrize("day", [False, True])
@pytest.mark.parametrize(
    "vary", [STILL, ["demand=1:1", "stations=0", "running=1", "dwell=1", "trip_length=0:0"]]
)
def test_with_nothing_varied_a_scenario_has_the_runs_own_figures(commuter, day, vary):
    run = short_run(from_counts(tidal_day(commuter, max_lines=2) if day else commuter))
    outcomes = moo.study(run, scenarios=1, vary=vary, plans=5000).outcomes.set_index("plan")
    front, today = run.front.set_index("plan"), run.pick().baseline
    for name in FIGURES:
        assert outcomes[name][front.index].tolist() == pytest.approx(front[name].tolist(), 1e-12)
        assert outcomes[name]["baseline"] == pytest.approx(getattr(today, name), 1e-12)


def baseline_row(corridor, **vary):
    plan = "1-6x9" if not corridor.periods else "1-6x9,9,9"
    study = moo.study(short_run(corridor), scenarios=1, plans=1, plan=plan, vary=STILL | vary)
    return study.outcomes.iloc[0]


def test_vehicles_stated_beside_frequencies_scale_with_what_those_need(commuter):
    # The cycle is 42 minutes, and 57 with running half as long again: 7 vehicles, and then 10.
    today = with_baseline(commuter, "1-6x6@10")
    assert baseline_row(today).vehicles == 6
    assert baseline_row(today, running=1.5).vehicles == pytest.approx(6 * 10 / 7)
    mixed = with_baseline(commuter, "1-6x6@10 1,6x3")
    assert baseline_row(mixed, running=1.5).vehicles == pytest.approx(3 + 6 * 10 / 7)
    counted = with_baseline(commuter, "1-6@10").with_settings(baseline_vehicles=8)
    row = baseline_row(counted, running=1.5)
    assert [row.vehicles, row.vehicle_hours] == pytest.approx([8 * 10 / 7] * 2)
    assert baseline_row(with_baseline(commuter, "1-6x6"), running=1.5).vehicles == 6


def test_a_days_stated_peak_scales_and_its_hours_come_from_the_lines(commuter):
    day = tidal_day(commuter, "1-6@10,5,10", baseline_vehicles=8)
    slower = replace(day, settings=replace(day.settings, baseline_vehicles=None))
    was, now = moo.evaluate(None, slower), moo.evaluate(None, slower.slowed(1.5))
    row = baseline_row(day, running=1.5)
    assert row.vehicles == pytest.approx(8 * now.vehicles / was.vehicles) and row.vehicles > 8
    assert row.vehicle_hours == now.vehicle_hours


def test_a_baseline_that_breaks_down_is_eased_and_the_study_says_so(commuter):
    corridor = with_baseline(commuter, "1-6x12").with_settings(model="crowding", capacity=60)
    study = moo.study(
        typed_run(corridor.with_settings(fleet=30), "1-6x30"),
        scenarios=4,
        vary=STILL | {"demand": (0.5, 1.5)},
    )
    today = study.outcomes[study.outcomes.plan == "baseline"]
    eased = int((today.peak_load > 60).sum())
    assert 0 < eased < 4 and today.travel_time.notna().all() and today.holds.sum() <= 4 - eased
    assert any(
        f"In {eased} of 4 scenarios the baseline breaks" in n for n in study.to_dict()["notices"]
    )


def test_the_plans_are_the_pick_other_picks_and_a_spread(brt_run):
    run = moo.load_run(brt_run.path)
    run = type(run)(replace(data_of(run), path=None))
    studied = {*moo.study(run, scenarios=1, vary=STILL, plan="1-23x58 1,8,23x18").outcomes.plan}
    assert len(studied) == 302 and {"baseline", "1-23x58 1,8,23x18"} <= studied
    rng = random.Random(1)
    picks = [run.pick([rng.random() for _ in range(3)]).plan for _ in range(40)]
    assert sum(plan in studied for plan in picks) >= 39
    assert (
        run.front[run.front.plan.isin(studied)].vehicles.nunique() == run.front.vehicles.nunique()
    )
    assert [*moo.study(run, scenarios=1, plans=1).outcomes.plan] == ["baseline", run.pick().plan]
