"""Every figure that the page works out for itself equals Python's."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import moo
from moo.api import data_of
from problems.allocation.operation import operate
from problems.compiled.records import IMPOSSIBLE
from problems.domain.plan import parse_plan
from tests.corridors import UNCROWDED, random_corridor
from tests.moo.explorer.typed_runs import run_of

FIGURES = """key => {
  const plan = explorer.planByKey.get(key), peak = explorer.peakOf(plan);
  const { lines, minutes } = explorer.ridersOf(plan), against = explorer.againstBaseline(plan);
  return {
    lines, minutes, change: against.change, mean: plan.minutes, cost: plan.cost,
    km: plan.vehicleKm, crossed: explorer.crossedLines(lines)?.map(line => lines.indexOf(line)),
    indirect: explorer.ridersWithoutDirectLine(lines),
    groups: [against.better, against.same, against.worse].map(one => [one.share, one.minutes]),
    peak: [peak.line.text, peak.from + 1, peak.to + 1, peak.load],
    score: plan.gains.reduce((total, gain, k) => total + gain * explorer.state.weights[k], 0),
  };
}"""


def assert_same_figures(page, key, text, run):
    corridor, got = run.corridor, page.evaluate(FIGURES, key)
    known = moo.evaluate(None if key == "baseline" else text, run)
    assert got["km"] == approx(known.vehicle_km, rel=1e-9)
    assert got["mean"] == approx(known.mean_trip_min, rel=1e-9)
    assert got["cost"] == (known.cost and approx(known.cost, rel=1e-9))
    assert got["score"] == approx(known.score, abs=1e-9)
    peak = known.peak
    assert got["peak"] == [peak.line, peak.from_stop, peak.to_stop, approx(known.peak_load)]
    for theirs, ours in zip(got["lines"], known.lines, strict=True):
        loads = np.array([ours.riders_up, ours.riders_down]) / ours.frequency
        np.testing.assert_allclose(theirs["loads"], loads, rtol=1e-9, atol=1e-8)
        vehicles = ours.vehicles if ours.stops_up and ours.stops_down else None
        assert (theirs["vehicles"], theirs["headway"]) == (vehicles, approx(ours.headway_min))

    assignment = operate(corridor, parse_plan(text, len(corridor.stations))).assignment
    assert got["crossed"] == next(iter(assignment.lines.crossed_lines().tolist()), None)
    up, down = assignment.lines.stops.transpose(0, 2, 1) @ assignment.lines.stops
    indirect = corridor.demand[~(np.triu(up) | np.tril(down))].sum()
    assert got["indirect"] == approx(indirect, abs=1e-9)

    minutes = np.where(assignment.hours < IMPOSSIBLE, 60 * assignment.hours, np.nan)
    np.fill_diagonal(minutes, np.nan)
    np.testing.assert_allclose(np.array(got["minutes"], float), minutes, rtol=1e-9)
    change = minutes - 60 * operate(corridor, corridor.baseline_plan).assignment.hours
    change[corridor.demand == 0] = np.nan
    change[abs(change) <= 1e-3] = 0
    np.testing.assert_allclose(np.array(got["change"], float), change, atol=1e-6)
    shares = corridor.demand / corridor.demand.sum()
    groups = (change < 0, change == 0, change > 0)
    for (share, mean), group in zip(got["groups"], groups, strict=True):
        assert share == approx(shares[group].sum(), abs=1e-12)
        assert share * mean == approx((shares * change)[group].sum(), abs=1e-9)


def random_plan(rng, corridor):
    """Lines of any stops and service, which may need changes, but which strand nobody."""
    count = len(corridor.stations)
    while True:
        sets = {
            tuple(sorted(rng.sample(range(1, count + 1), rng.randint(2, count)))) for _ in "1234"
        }
        service = (f"x{rng.randint(1, 9)}", f"@{rng.randint(2, 12)}", "x3@7.5")
        text = " ".join(",".join(map(str, stops)) + rng.choice(service) for stops in sorted(sets))
        if moo.evaluate(text, corridor).travel_time is not None:
            return text


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(3))
def test_times_loads_and_gains_on_random_corridors(explore, model, seed):
    rng = random.Random(seed)
    costs = [
        {},
        {"cost_per_vehicle_km": 2.5},
        {"cost_per_vehicle_hour": 80, "cost_per_vehicle_km": 1},
    ]
    corridor = random_corridor(seed, 7 + seed, timed=seed == 1, model=model, **costs[seed])
    today = random_plan(rng, corridor)
    corridor = replace(corridor, baseline=parse_plan(today, len(corridor.stations)))
    run = moo.front(corridor, gens=2, pop=8)
    own = [random_plan(rng, corridor) for _ in range(12)]
    page = explore(run, plans=own)
    plans = {"baseline": today} | {f"own{at}": text for at, text in enumerate(own, 1)}
    plans |= {str(row.id): row.plan for row in run.front[:: 1 + len(run) // 10].itertuples()}
    for key, text in plans.items():
        assert_same_figures(page, key, text, run)


def plan_by_direction(rng, corridor, lines=5, one_way=0.0):
    """Lines that may differ by direction or run one way. Riders may have to change, but can go."""
    count = len(corridor.stations)

    def line():
        first, last = rng.choice([(1, count), sorted(rng.sample(range(1, count + 1), 2))])
        between = range(first + 1, last)
        up, down = (
            ",".join(map(str, [first, *(n for n in between if rng.random() < share), last]))
            for share in (rng.choice([0, 0.6, 0.9]) for _ in "ud")
        )
        rates = [f"@{rng.randint(1, 12) / 3}", f"@{rng.choice([4, 7.5, 20])}min"]
        if rng.random() < one_way:
            return rng.choice([f"{up}/", f"/{down}"]), rng.choice(rates)
        stops = up if up == down or rng.random() < 0.3 else f"{up}/{down}"
        return stops, rng.choice([*rates, f"x{rng.randint(1, 9)}", "x3@12min"])

    while True:
        text = " ".join(map("".join, dict(line() for _ in range(lines)).items()))
        if operate(corridor, parse_plan(text, count)).objectives:
            return text


@pytest.mark.parametrize("model", UNCROWDED)
@pytest.mark.parametrize("seed", range(2))
def test_lines_by_direction_one_way_and_by_headway_on_random_corridors(explore, model, seed):
    rng, stated = random.Random(seed), [{}, {"baseline_vehicles": 9, "cost_per_vehicle_hour": 80}]
    corridor = random_corridor(seed, 7 + seed, timed=seed == 1, model=model)
    today = plan_by_direction(rng, corridor, 20, one_way=0.9)
    corridor = replace(corridor, baseline=parse_plan(today, len(corridor.stations)))
    corridor = corridor.with_settings(**stated[seed])
    run = run_of(corridor, [plan_by_direction(rng, corridor) for _ in range(30)])
    own = [plan_by_direction(rng, corridor, one_way=0.4) for _ in range(8)]
    page = explore(run, plans=own)
    plans = {"baseline": today} | {f"own{at}": text for at, text in enumerate(own, 1)}
    plans |= {str(row.id): row.plan for row in run.front.itertuples()}
    assert all(mark in "".join(run.front.plan) for mark in ("/", "min", "x"))
    for key, text in plans.items():
        assert_same_figures(page, key, text, run)


def test_times_loads_and_gains_on_brt_abc(explore, brt_run):
    page = explore(brt_run)
    for row in brt_run.front[::40].itertuples():
        assert_same_figures(page, str(row.id), row.plan, brt_run)


def test_the_page_picks_what_moo_pick_picks(explore, brt_run, cli):
    page, rng, picks = explore(brt_run), random.Random(1), set()
    for _ in range(50):
        weights = ",".join(
            str(rng.choice([0, 1, 1, 1]) * rng.randint(1, most)) for most in (99, 30)
        )
        weights += f",{rng.randint(weights == '0,0', 20)}"
        limits = {"vehicles": rng.randint(10, 80), "lines": rng.randint(1, 2)}
        limits["load"] = rng.randint(4000, 9000) / 10
        limits = {name: most for name, most in limits.items() if rng.random() < 0.4}
        beats = rng.random() < 0.3
        flags = [f"--max-{name}={most}" for name, most in limits.items()]
        flags += ["--beats-baseline"] * beats
        said = cli("pick", "--run", brt_run.path, "--json", "--weights", weights, *flags)
        address = "".join(f"&{name}={most}" for name, most in limits.items()) + "&beats=1" * beats
        page.evaluate(
            "to => new Promise(done => { onhashchange = () => done(); location.hash = to })",
            f"weights={weights}{address}",
        )
        picks.add(picked := page.evaluate("explorer.state.chosen?.id"))
        assert picked == (None if said.code == 1 else said.json["id"]), (weights, address)
    assert None in picks and len(picks) > 15


def test_a_plan_has_a_region_exactly_when_some_weights_pick_it(explore, brt_run):
    from scipy.optimize import linprog

    regions = explore(brt_run).evaluate(
        "explorer.state.left.map(plan => explorer.regionOf(plan, explorer.state.left))"
    )
    gains, every = (
        1 - data_of(brt_run).figures / data_of(brt_run).baseline_objectives,
        np.arange(len(brt_run)),
    )
    assert 20 < sum(region is not None for region in regions) < len(regions) - 20
    for row, region in enumerate(regions):
        if region:
            assert data_of(brt_run).best(region["weights"], every) == row
            scores = gains @ np.transpose(region["corners"])
            np.testing.assert_allclose(scores[row], scores.max(axis=0), atol=1e-12)
        elif row % 6 == 0:  # The greatest lead that any weights give the plan.
            rivals = np.delete(gains, row, axis=0) - gains[row]
            lead = linprog(
                [0, 0, 0, -1],
                np.column_stack([rivals, np.ones(len(rivals))]),
                np.zeros(len(rivals)),
                [[1, 1, 1, 0]],
                [1],
                [(0, 1)] * 3 + [(None, None)],
            )
            assert -lead.fun < 1e-9


def test_the_pick_holds_within_a_sliders_band_and_not_beyond(explore, brt_run):
    page, weights, picked = explore(brt_run), np.array([0.7, 0.2, 0.1]), brt_run.pick().id
    for which in range(3):
        least, most = page.evaluate(
            "(k, s = explorer.state) => explorer.leeway(s.picked, s.left, s.weights, k)",
            which,
        )
        for value in (least - 1e-5, least + 1e-5, most - 1e-5, most + 1e-5):
            moved = weights * (1 - value) / (1 - weights[which])
            moved[which] = value
            assert value < 0 or (brt_run.pick(moved).id == picked) == (least < value < most)


def test_the_triangle_is_painted_with_the_plan_that_each_point_picks(explore, brt_run):
    rng, every = np.random.default_rng(1), np.arange(len(brt_run))
    places = [(x, y) for x, y in rng.integers(512, size=(400, 2)).tolist() if abs(x - 256) < y / 2]
    found = explore(brt_run).evaluate(
        """places => {
          const image = document.getElementById("triangle-winners").getContext("2d")
            .getImageData(0, 0, 512, 512);
          const pixels = new Uint32Array(image.data.buffer);
          return places.map(([x, y]) => explorer.state.left
            .filter(plan => plan.pixel === pixels[512 * y + x]).map(plan => plan.id));
        }""",
        places,
    )
    for place, ids in zip(places, found, strict=True):
        x, y = (np.array(place) + 0.5) / 512
        row = data_of(brt_run).best((1 - y, 0.5 + y / 2 - x, x - 0.5 + y / 2), every)
        assert data_of(brt_run).columns["id"][row] in ids and len(ids) < 5
