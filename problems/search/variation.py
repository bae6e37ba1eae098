"""Making and varying plans. `repair` has mended them, unless it says otherwise."""

import math
from collections.abc import Callable

import numpy as np

from problems.compiled.line_sets import set_stops
from problems.compiled.plans import blank_plans, join, reseed
from problems.compiled.records import Plans
from problems.domain.line_set import WAYS
from problems.search.case import Case
from problems.search.climb import Style, allocate, climb
from problems.search.repair import repair

# How a first line set is drawn. `SearchParams.shape_odds` has the first three, in this order.
ALGORITHM_1, ALL_STOP_PLUS, INTERLOCKED, SHARING = range(4)


def sample(case: Case, count: int, rng: np.random.Generator) -> Plans:
    """Random plans of three shapes.

    Algorithm 1 (Lauer 2024) draws only where lines turn and leaves the rest to its covering step,
    which makes them nearly all-stop. So some plans are the all-stop line plus sparser ones, and in
    some three lines interlock: each skips stations that the other two serve.

    With transfers some have no all-stop line, and the covering step then makes shuttles, zones and
    skip-stop pairs of them. By direction, some lines make other stops on their way back, or none.
    """
    stations, most, params = case.stations, case.max_lines, case.params
    shape = rng.choice(len(params.shape_odds), size=count, p=params.shape_odds)
    shape[(shape == INTERLOCKED) & (most < 3)] = ALL_STOP_PLUS
    interlocked = shape == INTERLOCKED
    lines = np.minimum(most, rng.integers(2, max(most, 2) + 2, size=count))
    lines[interlocked] = np.maximum(3, lines[interlocked] - rng.integers(3, size=interlocked.sum()))
    lines[rng.random(count) < params.one_line_share] = 1

    first, last = _random_spans(case, count, rng)
    if interlocked.any():
        # Every station lies within two of the three spans.
        through = interlocked & (rng.random(count) < params.through_share)
        first[interlocked, 1], last[through, 1] = 0, stations - 1
        last[interlocked & ~through, 2] = stations - 1
        last[interlocked, 1] = np.maximum(
            last[interlocked, 1], last[interlocked, 2] * (last < first[:, 2:3])[interlocked, 1]
        )

    settings, sharing = case.corridor.settings, np.zeros(count, dtype=bool)
    if settings.allow_transfers and most > 1:
        sharing = rng.random(count) < params.sharing_share
        shape[sharing], interlocked[sharing] = SHARING, False
        first[sharing, 0], last[sharing, 0] = (
            ends[sharing, 1] for ends in _random_spans(case, count, rng)
        )

    place = np.arange(stations)
    spans = (first[..., None] <= place) & (place <= last[..., None])
    stops = _random_stops(case, spans, case.corridor.demand, rng)
    stops[~sharing, 0] = True
    if interlocked.any():
        three = spans[interlocked, :3]
        odds = rng.dirichlet(params.skipping_odds, size=len(three)).cumsum(axis=1)
        skipping = (rng.random((len(three), 1, stations)) > odds[..., None]).sum(axis=1)
        skips = (skipping[:, None] == np.arange(3)[:, None]) & three.all(axis=1, keepdims=True)
        stops[interlocked, :3] = three & ~skips
    stops[shape == ALGORITHM_1] = False
    by_way = stops[:, None]
    if settings.by_direction:
        by_way = _by_direction(case, stops, spans, rng)
        by_way[shape == ALL_STOP_PLUS, :, 0] = True
    by_way |= ((place == first[..., None]) | (place == last[..., None]))[:, None]

    plans = reseed(blank_plans(count), rng)
    set_stops(plans, by_way, lines)
    plans["total"] = _random_totals(case, count, rng)
    case.allocator.draw(plans, rng)
    plans["leaning"] = _random_leanings(case, count, rng)
    repair(case, plans)
    return plans


def _random_stops(
    case: Case, spans: np.ndarray, demand: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """A line takes the busiest stations first, or any stations, or something between."""
    quietest_first = np.argsort(demand.sum(axis=0) + demand.sum(axis=1), kind="stable")
    busy = np.argsort(quietest_first, kind="stable") / case.stations
    by_line = (*spans.shape[:2], 1)
    by_demand = rng.random(by_line)
    appeal = by_demand * busy + (1 - by_demand) * rng.random(spans.shape)
    return spans & (appeal > rng.uniform(0, case.params.most_skipped_share, by_line))


def _by_direction(
    case: Case, stops: np.ndarray, spans: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """The stops with an axis of directions. Some lines get others one way, by its own riders."""
    params, demand, by_line = case.params, case.corridor.demand, (*spans.shape[:2], 1)
    afresh, way = rng.random(by_line) < params.one_way_share, rng.integers(2, size=by_line)
    stopping = rng.random(by_line) >= params.non_stop_share
    drawn = [
        _random_stops(case, spans, riders, rng) & stopping
        for riders in (np.triu(demand), np.tril(demand))
    ]
    return np.stack([np.where(afresh & (way == each), drawn[each], stops) for each in WAYS], axis=1)


def random_restarts(case: Case, count: int, rng: np.random.Generator) -> Plans:
    """Random plans, each climbed to a local optimum."""
    plans = sample(case, count, rng)
    climb_in_stages(case, plans)
    return plans


def climb_in_stages(case: Case, plans: Plans) -> None:
    """Fit the stops to the lines' terminals and service, and only then the service to the stops.

    Free to change everything at once, a poor new line loses its vehicles and then its stops, and
    nearly every climb ends at the all-stop line.
    """
    allowed = plans["total"].copy()
    climb(case, plans, case.climb_work // 2, Style.HOLD_SERVICE | Style.HOLD_ENDS)
    plans["total"] = allowed
    climb(case, plans, case.climb_work // 2, Style.HOLD_ENDS)


def cross(case: Case, one: Plans, other: Plans, rng: np.random.Generator) -> Plans:
    """Children of `one` that take a whole line from `other`, or its stops on a stretch."""
    count, rows, params = len(one), np.arange(len(one)), case.params
    own, theirs = case.stops(one), case.stops(other)
    lines, their_lines = one["lines"]["count"], other["lines"]["count"]
    children = reseed(join([one]), rng)

    cuts = np.sort(rng.integers(case.stations + 1, size=(2, count, 1, 1, 1)), axis=0)
    place = np.arange(case.stations)
    by_stretch = (lines == their_lines) & (rng.random(count) < params.stretch_share)
    stretch = by_stretch[:, None, None, None] & (cuts[0] <= place) & (place < cuts[1])
    if case.corridor.settings.by_direction:  # Up, down, or both.
        stretch = stretch & (rng.integers(3, size=(count, 1, 1, 1)) != np.reshape(WAYS, (-1, 1, 1)))
    stops = np.where(stretch, theirs, own)

    # The line comes as an addition where there is room, and never in place of the fullest.
    given = rng.integers(their_lines)
    order = np.argsort(-own.sum(axis=(1, 3)), axis=1, kind="stable")
    rank = np.minimum(rng.integers(1, lines + 2), lines).clip(max=case.max_lines - 1)
    slot, by_line = order[rows, rank], rows[~by_stretch]
    stops[by_line, :, slot[by_line]] = theirs[by_line, :, given[by_line]]
    case.allocator.adopt(children, by_line, slot[by_line], other, given[by_line])
    set_stops(children, stops, np.maximum(lines, np.where(by_stretch, 0, slot + 1)))

    low, high = np.sort([one["total"], other["total"]], axis=0)
    blended = rng.random(count) < params.blend_share
    children["total"] = np.where(blended, rng.integers(low, high + 1), one["total"])
    repair(case, children)
    return children


def mutate(case: Case, plans: Plans, rng: np.random.Generator) -> Plans:
    """A few random moves, and now and then another total or leaning."""
    count, params = len(plans), case.params
    plans = reseed(join([plans]), rng)
    nudges = rng.normal(0, 1 + case.fleet / params.nudges_a_fleet, count)
    chance = rng.random(count)
    plans["total"] = np.select(
        [chance < params.new_total_share, chance < params.other_total_share],
        [_random_totals(case, count, rng), plans["total"] + np.rint(nudges).astype(np.int64)],
        plans["total"],
    )
    turned = rng.random(count) < params.new_leaning_share
    plans["leaning"][turned] = _random_leanings(case, turned.sum(), rng)
    repair(case, plans, moves=rng.choice(len(params.move_odds), size=count, p=params.move_odds))
    return plans


def climb_some(
    case: Case,
    plans: Plans,
    share: float,
    restarts: Callable[[int], Plans],
    rng: np.random.Generator,
) -> None:
    """Of that share of the plans, half climb, and the others give way to `restarts`."""
    if count := min(len(plans), int(share * len(plans) + rng.random())):
        rows = rng.choice(len(plans), count, replace=False)
        fresh = (count + int(rng.integers(2))) // 2
        climbers = plans.take(rows[fresh:])
        climb(case, climbers, case.climb_work)
        plans[rows] = join([restarts(fresh), climbers])


def allocate_some(case: Case, plans: Plans) -> None:
    """Offspring are in no order, so the first few are as good a sample as any."""
    allocate(case, plans[: math.ceil(case.params.allocated_share * len(plans))])


def busiest_lines(case: Case, count: int, rng: np.random.Generator) -> Plans:
    """The all-stop line, and one for the busiest stations of a random span. Not mended."""
    first, last = (ends[:, 1:2] for ends in _random_spans(case, count, rng))
    place, both_ways = np.arange(case.stations), case.corridor.demand + case.corridor.demand.T
    stops = spans = (first <= place) & (place <= last)
    wanted = 1 + (last - first) * rng.random((count, 1)) ** 2
    for _ in range(2):  # First by trips within the span, and then by those to the busiest.
        trips = np.where(spans, np.einsum("ps,st->pt", stops, both_ways), -1)
        busiest = np.argsort(np.argsort(-trips, kind="stable"), kind="stable") < wanted
        stops = busiest | (place == first) | (place == last)
    plans = reseed(blank_plans(count), rng)
    set_stops(plans, np.stack([np.ones_like(stops), stops], axis=1)[:, None], 2)
    case.allocator.draw(plans, rng)
    plans["total"] = _random_totals(case, count, rng)
    return plans


def bare_lines(case: Case, count: int, rng: np.random.Generator) -> Plans:
    """How Algorithm 1 begins: as many lines as are allowed, with only their ends. Not mended."""
    first, last = _random_spans(case, count, rng)
    place = np.arange(case.stations)
    plans = reseed(blank_plans(count), rng)
    stops = (place == first[..., None]) | (place == last[..., None])
    set_stops(plans, stops[:, None], case.max_lines)
    return plans


def _random_spans(
    case: Case, count: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """By plan and line: the whole corridor for line 1, else a random start and a later end."""
    rules = case.record["rules"]
    starts, ends = (
        np.flatnonzero(rules["can_start"][: case.stations - 1]),
        np.flatnonzero(rules["can_end"]),
    )
    first = rng.choice(starts, size=(count, case.max_lines))
    last = ends[rng.integers(np.searchsorted(ends, first, side="right"), len(ends))]
    first[:, 0], last[:, 0] = 0, case.stations - 1
    return first, last


def _random_totals(case: Case, count: int, rng: np.random.Generator) -> np.ndarray:
    """Any total, but the whole fleet more often: that is where most line sets pay."""
    least = case.least_total
    return rng.integers(least, case.fleet + 1 + (case.fleet - least) // 4, count).clip(
        0, case.fleet
    )


def _random_leanings(case: Case, count: int, rng: np.random.Generator) -> np.ndarray:
    beyond = case.params.leaning_overshoot
    return rng.uniform(-beyond, 1 + beyond, count).clip(0, 1).round(2)
