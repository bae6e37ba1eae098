"""The iteration of `crowding`: known values, properties, and how near the limit it stops."""

import random
from dataclasses import replace
from functools import partial
from itertools import count, islice

import numpy as np
import pytest

import moo
from problems.allocation.operation import operate
from problems.allocation.service import Service
from problems.domain.corridor import Speeds
from problems.domain.line_set import LineSet
from problems.domain.plan import parse_plan
from problems.domain.timing import Period
from problems.models.assignment import assign
from problems.models.crowding import CROWDING, equilibrium
from tests import oracle
from tests.corridors import even_corridor, random_corridor
from tests.crowded import BRT_SETTINGS, crowded_case
from tests.oracle import crowding as twin
from tests.oracle.lines import pairs
from tests.plans import covering_plan, mixed_plan


def assigned(corridor, plan, sweeps=(1, 1000)):
    """The product's assignment after the fewest to the most `sweeps`."""
    period = Period.of(corridor)
    lines = parse_plan(oracle.write_plan(plan), period.stations)
    model = replace(CROWDING, equilibrium=partial(equilibrium, sweeps=sweeps))
    vehicles = np.array([0 if line.frequency else line.vehicles for line in lines], dtype=float)
    frequency = Service.of(lines, period).frequency
    return assign(model, period, LineSet.of(lines, period.stations), frequency, vehicles)


def travel_time(assignment):
    """Even where it breaks down."""
    return np.nansum(assignment.period.weights[0] * assignment.hours)


def cepeda(riders):
    """Its stations are 1 km apart, so a line's speed gives its minutes."""
    trips = {(1, 2): 10, (2, 3): 10, (1, 3): riders}
    settings = {"capacity": 20, "crowding_exponent": 0.2, "stop_s": 0}
    corridor = even_corridor(3, trips=trips, model="crowding", fleet=30, **settings)
    return replace(corridor, speeds=Speeds((120 / 24.01, 60 / 20.01), 5.0))


CEPEDA_PLAN = "1-3@6 1,3@16"
cepeda_values = pytest.mark.parametrize(
    ("riders", "express", "local", "minutes"),
    [(100, 84.26, 25.74, 40.02), (350, 260.55, 99.45, 97.42)],
)


@cepeda_values
def test_cepedas_example_at_the_limit(riders, express, local, minutes):
    found = assigned(cepeda(riders), oracle.read_plan(CEPEDA_PLAN), (5000, 5000))
    figures = *found.flow[0, :, 0], 60 * found.hours[0, 2]
    assert figures == pytest.approx((local, express, minutes), abs=0.005)


@cepeda_values
def test_the_twin_gives_cepedas_example(riders, express, local, minutes):
    state = twin.equilibrium(cepeda(riders), oracle.read_plan(CEPEDA_PLAN), 3000, 3000)
    loads = [riders[0] for riders in oracle.of_state(state).riders_up.values()]
    figures = *loads, 60 * state.trips[1, 3][1][0]
    assert figures == pytest.approx((local, express, minutes), rel=1e-3)


@cepeda_values
def test_cepedas_example_as_reported(riders, express, local, minutes):
    result = moo.evaluate(CEPEDA_PLAN, cepeda(riders))
    # Those for B wait for the local at A, and those from B for the places that are left on it.
    taken = local / 120, 10 / (120 - (local - 10))
    short_trips = sum(10 * (20.01 + 60 / (6 * (1 - share**0.2))) for share in taken)
    assert 60 * result.travel_time == pytest.approx(riders * minutes + short_trips, rel=1e-3)
    on_board = [line.riders_up[0] for line in result.lines]
    assert on_board == pytest.approx([local, express], abs=1e-3 * riders)


@pytest.mark.parametrize(
    ("plan", "objectives", "vehicles", "frequencies", "peak_load"),
    [
        (None, (5138.3, 1.4744), 76, None, 134),
        ("1-23x76", (5790.8, 1.5215), 76, [33.16], 136),
        ("1-23x42 1,6,9,15,17,23x34", (5293.6, 1.4976), 76, [18.08, 19.59], 151),
        ("1-23@3min 1,6,9,15,17,23@3min", (5220.5, 1.4698), 82, [20, 20], 151),
    ],
)
def test_known_values_on_brt_abc(brt_abc, plan, objectives, vehicles, frequencies, peak_load):
    corridor = brt_abc.with_settings(**BRT_SETTINGS)
    frequencies = frequencies or [line.frequency for line in corridor.baseline_plan]
    result = moo.evaluate(plan, corridor)
    slow = oracle.evaluate(corridor, oracle.read_plan(plan)) if plan else oracle.baseline(corridor)
    for figures, found in (
        (result, [line.frequency for line in result.lines]),
        (slow, [*slow.frequency.values()]),
    ):
        assert (figures.travel_time, figures.deviation) == pytest.approx(objectives, rel=1e-3)
        assert figures.vehicles == vehicles
        assert found == pytest.approx(frequencies, rel=1e-3)
        assert figures.peak_load == pytest.approx(peak_load, rel=1e-2)


def assert_equals_strategies(corridor, text):
    plan = parse_plan(text, len(corridor.stations))
    plain = operate(corridor.with_settings(model="strategies"), plan)
    roomy = operate(corridor.with_settings(model="crowding", capacity=1e9), plan)
    assert roomy.vehicles == plain.vehicles, text
    assert roomy.objectives == (plain.objectives and pytest.approx(plain.objectives, 1e-9)), text
    names = ["frequency", "hours", "flow", "boardings", "waiting", "riding", "penalty", "changers"]
    for name in names:
        found, expected = (getattr(each.assignment, name) for each in (roomy, plain))
        np.testing.assert_allclose(found, expected, 1e-9, 1e-7, err_msg=f"{name} of {text}")
    return plain


def test_with_room_for_all_and_no_boarding_time_it_equals_strategies():
    seen = set()
    for seed in range(300):
        rng, corridor = random.Random(seed), random_corridor(seed, 2 + seed % 19)
        plan = rng.choice([covering_plan, mixed_plan])(rng, corridor, rng.randint(1, 9))
        result = assert_equals_strategies(corridor, oracle.write_plan(plan))
        kinds = {
            "directions": any(line.back and not line.one_way for line in result.plan),
            "one way": any(line.one_way for line in result.plan),
            "transfers": result.assignment.changers > 0,
            "over 6 lines": len(plan) > 6,
            "stranded": result.objectives is None,
        }
        seen |= {kind for kind, present in kinds.items() if present}
    assert seen == set(kinds)


def test_it_equals_strategies_where_choices_tie():
    """On an even corridor many rides take the very same time."""
    for seed in range(100):
        rng, corridor = random.Random(seed), even_corridor(3 + seed % 8)
        plan = dict.fromkeys(covering_plan(rng, corridor, rng.randint(2, 6)), (None, 6))
        assert_equals_strategies(corridor, oracle.write_plan(plan))


def test_it_equals_strategies_on_260_stations():
    plan = "1-260x90 1,9,64,65,128,129,255-257,260/1,250,260x30 100-258@4 /3,200,259@2"
    assert assert_equals_strategies(random_corridor(5, 260), plan).assignment.changers > 0


@pytest.mark.parametrize("sweeps", [1, 2, 7, 1000])
def test_riders_are_conserved(sweeps):
    for seed in range(60):
        corridor, plan = crowded_case(seed, places=(0.3, 1.4))
        found, demand = assigned(corridor, plan, (1, sweeps)), corridor.demand
        for way, trips in enumerate((np.triu(demand), np.tril(demand).T)):
            crossing = [trips[: at + 1, at + 1 :].sum() for at in range(len(trips) - 1)]
            np.testing.assert_allclose(found.flow[way].sum(axis=0), crossing, 1e-9, 1e-7)
        starting = np.array([np.triu(demand).sum(axis=1), np.tril(demand).sum(axis=1)])
        assert (found.boardings.sum(axis=1) >= starting - 1e-7).all(), seed
        assert not found.boardings[~found.lines.stops.astype(bool)].any(), seed
        assert min(found.flow.min(), found.boardings.min()) >= 0, seed


def test_the_gap_is_never_negative():
    for seed in range(80):
        corridor, plan = crowded_case(seed, places=(0.3, 1.4))
        for sweeps in (*range(1, 13), 20, 50, 200):
            gap = assigned(corridor, plan, (sweeps, sweeps)).equilibrium.gap
            assert gap >= -1e-10, (seed, sweeps)


def test_the_twins_gap_is_never_negative():
    for seed in range(15):
        states = islice(twin.sweeps(*crowded_case(seed, 5, places=(0.3, 1.4))), 15)
        assert min(state.gap for state in states) >= -1e-10, seed


def test_one_lines_frequency_is_what_boarding_leaves_of_its_vehicles():
    for seed in range(30):
        rng = random.Random(seed)
        times = {"boarding_s": rng.uniform(0, 3), "alighting_s": rng.uniform(0, 2)}
        corridor = random_corridor(seed, model="crowding", capacity=1e5, **times)
        corridor = corridor.with_settings(stop_s=rng.choice([None, 0, 25]))
        line = tuple(range(1, len(corridor.stations) + 1))
        work = sum(pairs(corridor).values()) * sum(times.values()) / 3600
        vehicles = int(work) + rng.randint(2, 9)
        (found,) = assigned(corridor, {line: vehicles}).frequency
        assert found == pytest.approx((vehicles - work) / oracle.cycle(corridor, line), rel=1e-12)


def brt_abc_cases(brt_abc):
    """Two to four lines that share the fleet, at 70% to 100% of the usual demand."""
    corridor, rng = brt_abc.with_settings(**BRT_SETTINGS), random.Random(0)
    while True:
        lines = {tuple(range(1, 24))}
        for _ in range(rng.randint(1, 3)):
            first, last = rng.choice([(1, 23), (1, 23), (1, 21)])
            between = rng.sample(range(first + 1, last), rng.randint(0, 16))
            lines.add((first, *sorted(between), last))
        shares = {line: rng.uniform(1, 4) for line in sorted(lines)}
        plan = {line: round(76 * own / sum(shares.values())) for line, own in shares.items()}
        yield corridor.with_settings(demand_scale=0.3 * rng.uniform(0.7, 1)), plan


def random_cases(_):
    return (crowded_case(seed, places=(0.85, 1.15)) for seed in count())


def errors_and_fullness(cases, plans):
    """Of the first `plans` that end at most 98% full. One that does not settle is endlessly out."""
    rows = []
    for corridor, plan in cases:
        found = limit = assigned(corridor, plan)
        if found.equilibrium.settled:
            far = max(250, 5 * found.equilibrium.sweeps)  # Half of all plans settle in 12.
            limit = assigned(corridor, plan, (far, far))
        full = limit.load.max() / corridor.settings.capacity
        if full <= 0.98 and not len(limit.starved):
            error = abs(travel_time(found) / travel_time(limit) - 1)
            rows.append((error if found.equilibrium.settled else np.inf, full))
        if len(rows) == plans:
            return np.transpose(rows)


@pytest.mark.slow
@pytest.mark.parametrize("cases", [brt_abc_cases, random_cases])
def test_99_in_100_plans_settle_within_a_thousandth_of_the_limit(brt_abc, cases):
    errors, fullness = errors_and_fullness(cases(brt_abc), 1000)
    assert (fullness > 0.9).sum() >= 250
    assert (errors <= 1e-3).sum() >= 990


def test_a_plan_that_fits_at_the_limit_does_not_settle_over_capacity(brt_abc):
    """Riders who wait at the floor swell travel time tenfold, and that shrinks the gap."""
    corridor = brt_abc.with_settings(**BRT_SETTINGS | {"demand_scale": 0.28376})
    plan = oracle.read_plan("1-23x18 1,3-5,7,8,11-13,15-19,23x23 1,4,22,23x21 1,11,15,18,23x14")
    limit = assigned(corridor, plan, (1000, 1000))
    assert limit.load.max() < 0.95 * 160
    assert assigned(corridor, plan).objectives == pytest.approx(limit.objectives, rel=1e-3)
