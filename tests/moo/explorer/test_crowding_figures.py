"""Under crowding, every figure that the page works out for itself equals Python's."""

import random

import numpy as np
import pytest
from pytest import approx

import moo
from moo.runs.crowding import crowding_figures, line_times, over_the_day
from moo.runs.judging import read_plan
from problems.allocation.day_operation import day_yardstick, operate_day
from problems.allocation.headroom import headroom
from problems.allocation.operation import operate, yardstick
from problems.domain.crowding import UNLIMITED
from tests.corridors import random_corridor, with_baseline
from tests.moo.explorer import typed_days
from tests.moo.explorer.crowded_runs import BRT_PLANS, brt_crowded, crowded, holding, shown_headroom
from tests.moo.explorer.test_day_figures import assert_service_table
from tests.moo.explorer.test_figures import plan_by_direction
from tests.moo.explorer.typed_runs import run_of

# Far within the 0.05% that is promised, since both take the same steps.
CLOSE = {"rtol": 1e-6, "atol": 1e-7}
# With no period, of the whole day.
FIGURES = """([key, at]) => {
  const [plan, span] = [explorer.planByKey.get(key), explorer.periods[at]];
  const { saturated: { way, at: station, period }, ...crowding } = explorer.crowdingOf(plan, span);
  return { ...explorer.ridersOf(plan, span), crowding, saturated: [station + 1, way, period.name] };
}"""


def assert_close(got, known):
    np.testing.assert_allclose(np.array(got, float), known, **CLOSE)


def assert_crowding(got, known):
    found = got["crowding"]
    assert (found["sweeps"], found["gap"]) == (known.sweeps, approx(known.gap, abs=1e-9))
    assert_close(found["addedWait"], [known.added_wait_up, known.added_wait_down])
    assert_close(found["saturation"], [known.saturation_up, known.saturation_down])
    assert got["saturated"][:2] == [known.saturated_stop, known.saturated_direction == "down"]


def assert_same_hour(page, key, known, period=None):
    got, minutes = page.evaluate(FIGURES, [key, period]), 60 * known.assignment.hours
    np.fill_diagonal(minutes, np.nan)
    assert_close(got["minutes"], minutes)
    assert_crowding(got, crowding_figures(known))
    assert len(got["lines"]) == len(known.plan)
    for at, (line, timed) in enumerate(zip(got["lines"], got["crowding"]["lines"], strict=True)):
        service, times = line["services"][period or 0], line_times(known, at)
        assert_close(line["loads"], known.assignment.load[:, at])
        assert_close(service["frequency"], known.service.frequency[at])
        assert service["vehicles"] == known.service.vehicles[at]
        assert_close(timed["cycleMinutes"], 60 * known.service.cycle[at])
        assert_close(timed["emptyCycleMinutes"], times["empty_cycle_min"])
        for dwell, name in zip(timed["dwell"], ("dwell_up_s", "dwell_down_s"), strict=True):
            assert_close([each for each in dwell if each is not None], times[name])


def assert_same_plans(page, run, own):
    """Returns each plan's operation, by its key on the page."""
    corridor = run.corridor
    texts = {str(row.id): row.plan for row in run.front.itertuples()}
    texts |= {f"own{at}": text for at, text in enumerate(own, 1)}
    known = {key: operate(corridor, read_plan(text, corridor)) for key, text in texts.items()}
    known["baseline"] = yardstick(corridor)
    for key, result in known.items():
        assert_same_hour(page, key, result)
        assert shown_headroom(page, key) == approx(headroom(result, corridor.settings.load_limit))
    return known


def test_on_brt_abc(explore):
    run = run_of(brt_crowded(), BRT_PLANS)
    known = assert_same_plans(explore(run, plans=BRT_PLANS), run, BRT_PLANS)
    assert known["own2"].service.frequency == approx([18.08, 19.59], rel=1e-3)
    assert known["own3"].vehicles == 82


@pytest.mark.parametrize("seed, exponent", [(0, 4), (1, 2), (2, 0.7), (3, 6.5)])
def test_with_headways_directions_transfers_and_many_lines(explore, seed, exponent):
    rng = random.Random(seed)
    plain = random_corridor(seed, 7 + seed, timed=seed % 2 == 1, model="strategies")
    texts = [plan_by_direction(rng, plain, rng.randint(3, 7), 0.2) for _ in range(40)]
    plain = with_baseline(plain, plan_by_direction(rng, plain, 20, one_way=0.9))
    corridor = crowded(plain, texts, crowding_exponent=exponent, stop_s=(None, 15)[seed % 2])
    texts = holding(corridor, texts)
    two_way = [text for text in texts if not any(line.one_way for line in read_plan(text, plain))]
    run = run_of(corridor, two_way[:6])
    known = assert_same_plans(explore(run, plans=texts[:8]), run, texts[:8]).values()
    assert all(mark in "".join(texts[:8]) for mark in ("/", "min", "x"))
    assert max(each.assignment.lines.stops.sum(axis=1).max() for each in known) > 3
    assert max(each.assignment.changers for each in known) > 0
    assert max(crowding_figures(each).added_wait for each in known) > 1


@pytest.mark.parametrize(
    "today, boards", [("1-23x30 1,6,9,15,17,23@12", True), ("1-23x3 1,23@1", False)]
)
def test_a_baseline_that_breaks_down_is_eased_as_in_python(explore, today, boards):
    run = run_of(with_baseline(brt_crowded(), today), BRT_PLANS[:1])
    eased = assert_same_plans(explore(run), run, [])["baseline"].assignment.period.crowding
    assert (eased.capacity, eased.boarding > 0) == (UNLIMITED, boards)


@pytest.mark.parametrize("seed, at_the_peak", [(0, 60), (1, 1)])
def test_on_a_day_whose_baseline_may_be_eased_in_one_period(explore, seed, at_the_peak):
    rng, plain = random.Random(seed), typed_days.random_day(seed, model="strategies")
    texts = [typed_days.random_plan(rng, plain, 5, one_way=0.1) for _ in range(30)]
    plain = typed_days.with_baseline(plain, f"1-7x60,{at_the_peak},60,60 1,4,7@6min,0,10min,0")
    day = crowded(plain, texts, crowding_exponent=(4, 1.5)[seed])
    own = holding(day, texts)[:3]
    run = typed_days.day_run(day, ["1-7x50,60,50,40 1,4,7@6min,0,10min,0"])
    page = explore(run, "#plan=own1", plans=own)
    assert_service_table(page, moo.evaluate(own[0], run))

    texts = {"1": run.front.plan[0]} | {f"own{at}": text for at, text in enumerate(own, 1)}
    days = {key: operate_day(day, read_plan(text, day)) for key, text in texts.items()}
    days["baseline"] = day_yardstick(day)
    eased = [bool(hour.broken_down) for hour in days["baseline"].periods]
    assert eased == [False, at_the_peak == 1, False, False]
    for key, known in days.items():
        for at, hour in enumerate(known.periods):
            assert_same_hour(page, key, hour, at)
        got = page.evaluate(FIGURES, [key, None])
        whole = over_the_day(day, [*map(crowding_figures, known.periods)])
        assert_crowding(got, whole)
        assert got["saturated"][2] == whole.saturated_period
        rooms = [headroom(hour, day.settings.load_limit) for hour in known.periods]
        assert shown_headroom(page, key) == approx(min(rooms))
