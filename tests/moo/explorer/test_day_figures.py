"""For a day, every figure that the page works out equals Python's, and so does every pick."""

import random
import re
import shlex

import numpy as np
import pytest
from pytest import approx

import moo
from moo.api import data_of
from moo.runs.judging import read_plan
from problems.allocation.day_operation import day_yardstick, hours_of, operate_day
from tests.corridors import UNCROWDED
from tests.moo.explorer.reading import rows
from tests.moo.explorer.test_answer import answer_at
from tests.moo.explorer.test_stations import assert_shows
from tests.moo.explorer.typed_days import day_run, random_day, random_plan, with_baseline

# With no period, of the whole day.
FIGURES = """([key, at]) => {
  const [plan, span] = [explorer.planByKey.get(key), explorer.periods[at]];
  const { lines, minutes } = explorer.ridersOf(plan, span), peak = explorer.peakOf(plan, span);
  const against = explorer.againstBaseline(plan, span);
  return {
    lines, minutes, change: against.change, stations: explorer.byStation(plan, "origin", span),
    groups: [against.better, against.same, against.worse].map(one => [one.share, one.minutes]),
    indirect: explorer.ridersWithoutDirectLine(lines, span),
    peak: [peak.line.text, peak.from + 1, peak.to + 1, peak.load], fullest: peak.period.name,
    day: [plan.minutes, plan.vehicles, plan.vehicleHours, plan.vehicleKm, plan.cost],
    score: plan.gains.reduce((total, gain, k) => total + gain * explorer.state.weights[k], 0),
  };
}"""


def assert_peak(got, known):
    peak = known.peak
    assert got["peak"] == [peak.line, peak.from_stop, peak.to_stop, approx(known.peak_load)]


def assert_riders(got, day, plan, hours):
    """`hours` is how much of each period counts."""
    riders = hours[:, None, None] * [period.demand for period in day.by_period]
    now, before = (
        np.where(riders > 0, [60 * hour.assignment.hours for hour in each.periods], 0)
        for each in (plan, day_yardstick(day))
    )
    demand, change = riders.sum(axis=0), np.where(abs(now - before) > 1e-3, now - before, 0)
    used = demand > 0
    mean, was = ((riders * each).sum(axis=0)[used] / demand[used] for each in (now, before))
    np.testing.assert_allclose(np.array(got["minutes"], float)[used], mean, rtol=1e-9)
    np.testing.assert_allclose(np.array(got["change"], float)[used], mean - was, atol=1.001e-3)
    assert np.isnan(np.array(got["change"], float)[~used]).all()
    groups = change < 0, change == 0, change > 0
    for (share, by), group in zip(got["groups"], groups, strict=True):
        assert share == approx(riders[group].sum() / riders.sum(), abs=1e-12)
        assert share * by == approx((riders * change)[group].sum() / riders.sum(), abs=1e-9)

    ways = [hour.assignment.lines.stops for hour in plan.periods]
    direct = [np.triu(up.T @ up) | np.tril(down.T @ down) for up, down in ways]
    assert got["indirect"] == approx(riders[~np.array(direct)].sum(), abs=1e-9)
    calls = [h.service.frequency @ stops for h, stops in zip(plan.periods, ways, strict=True)]
    departures = np.tensordot(hours, calls, 1)
    for at, station in enumerate(got["stations"]):
        own = riders[:, at]
        assert station["riders"] == approx(own.sum())
        assert [way["after"] for way in station["frequency"]] == approx(departures[:, at])
        if own.any():
            shown = [*station["minutes"].values(), station["better"], station["worse"]]
            values = before, now, change < 0, change > 0
            assert shown == approx([np.average(each[:, at], weights=own) for each in values])


def assert_same_figures(page, key, text, run):
    day, known = run.corridor, moo.evaluate(text, run)
    plan = day_yardstick(day) if text is None else operate_day(day, read_plan(text, day))
    hours, loads = hours_of(day), {}
    for at, period in enumerate(known.periods):
        got = page.evaluate(FIGURES, [key, at])
        assert_peak(got, period)
        assert_riders(got, day, plan, np.eye(len(hours))[at])
        for theirs, ours in zip(got["lines"], period.lines, strict=True):
            load = np.array([ours.riders_up, ours.riders_down]) / ours.frequency
            np.testing.assert_allclose(theirs["loads"], load, rtol=1e-9, atol=1e-8)
            loads[ours.label] = np.maximum(load, loads.get(ours.label, 0))
            service = theirs["services"][at]
            assert (theirs["label"], service["vehicles"]) == (ours.label, ours.vehicles)
            assert service["headway"] == approx(ours.headway_min)

    got = page.evaluate(FIGURES, [key, None])
    figures = known.mean_trip_min, known.vehicles, known.vehicle_hours, known.vehicle_km, known.cost
    assert got["day"] == [each and approx(each, rel=1e-9) for each in figures]
    assert (got["score"], got["fullest"]) == (approx(known.score, abs=1e-9), known.peak_period)
    assert_peak(got, known)
    assert_riders(got, day, plan, hours)
    assert [line["label"] for line in got["lines"]] == [row.label for row in known.service]
    for line in got["lines"]:
        np.testing.assert_allclose(line["loads"], loads[line["label"]], rtol=1e-9, atol=1e-8)


def assert_service_table(page, known):
    table = rows(page, "#service-table tbody")[1:]
    for row, (name, *cells) in zip(known.service, table, strict=False):
        assert name.startswith(row.label)
        one_way = not (row.stops_up and row.stops_down)
        for cell, vehicles, headway in zip(cells, row.vehicles, row.headway_min, strict=True):
            if headway is None:
                assert cell == "not running"
            elif one_way:
                assert_shows([cell], [60 / headway if "an hour" in cell else headway])
            else:
                assert_shows([cell], [headway, vehicles])
    totals = [cells for name, *cells in table if name == "Buses in all"]
    assert totals[0] == [str(period.vehicles) for period in known.periods]


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(2))
def test_times_loads_gains_and_service_on_random_days(explore, model, seed):
    rng = random.Random(seed)
    costs = [{}, {"cost_per_vehicle_hour": 80, "cost_per_vehicle_km": 2, "max_cost": "baseline"}]
    day = random_day(seed, model=model, **costs[seed])
    day = with_baseline(day, random_plan(rng, day, (4, 20)[seed], one_way=(0, 0.9)[seed]))
    day = day.with_settings(baseline_vehicles=(None, 9)[seed])
    run = day_run(day, [random_plan(rng, day) for _ in range(10)])
    own = [random_plan(rng, day, 5, one_way=0.3) for _ in range(3)]
    page = explore(run, "#plan=own1", plans=own)
    plans = {"baseline": None} | {f"own{at}": text for at, text in enumerate(own, 1)}
    plans |= {str(row.id): row.plan for row in run.front[:3].itertuples()}
    for key, text in plans.items():
        assert_same_figures(page, key, text, run)
    assert_service_table(page, moo.evaluate(own[0], run))


def drawn_run(**settings):
    rng, day = random.Random(2), random_day(4, "1-7x9,12,9,8", model="strategies", **settings)

    def plans():
        """The same vehicles on one, two and three lines."""
        total = np.array([rng.randint(6, 20) for _ in day.periods])
        express, limited = total // 4, total // 12
        for others in ({}, {"1,7": express}, {"1,7": express, "1,4,7": limited}):
            lines = {"1-7": total - sum(others.values())} | others
            running = {stops: counts for stops, counts in lines.items() if counts.any()}
            yield " ".join(f"{stops}x{','.join(map(str, n))}" for stops, n in running.items())

    return day_run(day, [plan for _ in range(100) for plan in plans()])


def test_the_page_answers_as_pick_does(explore):
    run, rng, seen = drawn_run(cost_per_vehicle_hour=80), random.Random(1), set()
    page, data = explore(run), data_of(run)
    columns = {"vehicles": "vehicles", "load": "peak_load", "km": "vehicle_km"}
    spread = {name: data.columns[column] for name, column in columns.items()}
    spread |= {"lines": [1, 2], "cost": [*data.costs.tolist(), *["baseline"] * 40]}
    for _ in range(100):
        weights = [rng.choice([0, 1, 1]) * rng.random(), rng.random(), rng.random() ** 3]
        limits = {
            name: rng.choice(spread[name])
            for name in rng.sample(sorted(spread), k=rng.randint(0, 2))
        }
        filters = {f"max_{name}".replace("km", "vehicle_km"): most for name, most in limits.items()}
        filters["beats_baseline"] = beats = int(rng.random() < 0.2)
        address = {"weights": ",".join(map(str, weights)), "beats": beats, **limits}
        chosen, _, hidden, simpler = answer_at(page, **address)
        try:
            picked = run.pick(weights, **filters)
        except moo.NoPlanError:
            assert chosen is None
            continue
        assert (chosen, bool(hidden)) == (picked.id, "better plans" in str(picked.notices))
        rung = re.findall(r"\(id (\d+)\) is about as good", str(picked.notices))
        assert re.findall(r"about as good: Plan (\d+)", simpler) == rung
        met = {"fewer": picked.id > len(run), "simpler": rung, "beats": beats}
        seen |= {name for name in met if met[name]}
        if hidden and len(limits) == 1:
            seen |= {*limits}
    assert seen == {"fewer", "simpler", "beats", "vehicles", "load", "km", "cost"}


def test_its_commands_work_in_a_terminal(explore, cli, tmp_path):
    run = drawn_run().save(tmp_path / "run")
    peak = run.pick().vehicles - 2
    page = explore(None, f"#vehicles={peak}", path=run.path / "explorer.html")
    picked = cli(*shlex.split(page.words("#pick-command"))[1:], "--json").json
    assert picked["id"] == page.chosen != run.pick().id
    evaluated = cli(*shlex.split(page.words("#command"))[1:], "--json").json
    assert (evaluated["plan"], evaluated["score"]) == (picked["plan"], approx(picked["score"]))
    assert "better plans within your limit on the peak fleet" in page.words("#hidden-plans")
    assert page.words("#hidden-plans code").endswith(f"--fleet {peak}")
