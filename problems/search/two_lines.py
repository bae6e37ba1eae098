"""The exact method's shortcut for a model with a closed form: most second lines are soon ruled out.

Let V vehicles run the all-stop line, of cycle c, and a second line, of cycle d, so that the first
makes a share t of the departures. For each objective, equations 17 to 23 then sum to

    riding + (1 - t) * extra + w / V * (d + t * (c - d)) * ((all - direct) / t + direct + shared)

`w` is the wait factor and `riding` is everyone's ride on the all-stop line. `shared` weighs the
pairs that can also board the second line, `direct` those that it takes all the way, and `extra` is
how much longer they all take by it. No plan's figures come from here.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from problems.compiled.clocks import cycle_of
from problems.compiled.dominance import margin
from problems.compiled.jit import inner
from problems.compiled.lanes import WIDTH, if_less, load, store
from problems.compiled.records import ROW, CaseRecord, Stairs
from problems.compiled.typed import Ints
from problems.domain.line_set import UP
from problems.search.case import Case

# A line's sums fill one SIMD block. Each takes two lanes, one for each objective.
EXTRA_UP, EXTRA_DOWN, DIRECT, SHARED = range(0, WIDTH, 2)
# What `add_up` keeps for each stop, in blocks.
SUMS, FACTORS, DWELL = range(3)

Sums = Annotated[np.ndarray, float, (ROW, 3, WIDTH)]
Terms = tuple[float, float, float, float, float]


class Shortcut(NamedTuple):
    applies: bool
    all_stop_counts: bool  # Whether its plans keep every rule and limit, and so can beat others.
    pairs: np.ndarray  # A stop, a later stop, lane: the weight that the two add to each sum.
    dwelt: np.ndarray  # At all the stations before each.
    riding: np.ndarray
    everyone: np.ndarray
    lanes: np.ndarray  # 0, 1, 2...


def shortcut_for(case: Case, applies: bool, all_stop_counts: bool) -> Shortcut:
    stations, legs = case.stations, case.record["period"]["legs"]
    weight, dwell = legs["weight"][:, :, :stations, :stations], legs["dwell"][:, :stations]
    dwelt = dwell.cumsum(axis=1) - dwell
    clock = legs["run"][:, :stations] * legs["pace"][:, [stations]] + dwelt
    riding = np.einsum("wgij,wij->g", weight, clock[:, None, :] - clock[:, :, None])

    def unmirrored(table: np.ndarray) -> np.ndarray:
        return table[:, ::-1, ::-1].transpose(0, 2, 1)

    # From each origin, the weight bound for a station or beyond it.
    onward = weight[..., ::-1].cumsum(axis=3)[..., ::-1]
    up, down = onward[0], unmirrored(onward[1])
    pairs = np.concatenate([up, down, weight[0] + unmirrored(weight[1]), up + down])
    return Shortcut(
        applies,
        all_stop_counts,
        np.ascontiguousarray(pairs.transpose(1, 2, 0)),
        dwelt[0],
        riding,
        weight.sum(axis=(0, 2, 3)),
        np.arange(WIDTH, dtype=float),
    )


def blank_sums() -> Sums:
    return np.zeros((ROW, 3, WIDTH))


@inner
def add_up(case: CaseRecord, shortcut: Shortcut, stops: Ints, changed: int, sums: Sums) -> float:
    """Update the sums of a line whose first `changed` stops are new, and return its cycle.

    Row k of `sums` has the sums over the stops from k on, so neighbouring lines share most rows.
    """
    count, lane, leg = len(stops), load(shortcut.lanes, (0,)), case.period.legs[UP]
    quicker = leg.pace[count] - leg.pace[case.period.stations]
    if changed == count:
        changed -= 1
        store(sums, (changed, SUMS, 0), 0.0)
        sums[changed, DWELL, 0] = leg.dwell[stops[changed]]
    for place in range(changed - 1, -1, -1):
        stop, following = stops[place], stops[place + 1]
        # The same both ways: only running times can differ by direction, and they have one pace.
        lag = (leg.run[following] - leg.run[stop]) * quicker
        lag -= shortcut.dwelt[following] - shortcut.dwelt[stop + 1]
        # Riders who board here going up take on the lag of each stretch that they ride. Going
        # down, all who are aboard take on this stretch's.
        factors = if_less(lane, float(EXTRA_DOWN), lag, 1.0)
        store(sums, (place + 1, FACTORS, 0), if_less(lane, float(SHARED), factors, 0.0))
        added = load(shortcut.pairs, (stop, following, 0)) * factors
        for later in range(place + 2, count):
            pair = load(shortcut.pairs, (stop, stops[later], 0))
            added = added + pair * load(sums, (later, FACTORS, 0))
        factors = if_less(lane, float(DIRECT), lag, 1.0)
        added = added * if_less(lane, float(EXTRA_DOWN), 1.0, factors)
        store(sums, (place, SUMS, 0), load(sums, (place + 1, SUMS, 0)) + added)
        sums[place, DWELL, 0] = sums[place + 1, DWELL, 0] + leg.dwell[stop]
    return cycle_of(case.period, stops[0], stops[count - 1], (count, count), 2 * sums[0, DWELL, 0])


@inner
def all_stop_cycle(case: CaseRecord, shortcut: Shortcut) -> float:
    count = case.period.stations
    dwell = shortcut.dwelt[count - 1] + case.period.legs[UP].dwell[count - 1]
    return cycle_of(case.period, 0, count - 1, (count, count), 2 * dwell)


@inner
def _terms(
    case: CaseRecord, shortcut: Shortcut, sums: Sums, goal: int, cycle: float, second: float
) -> Terms:
    """The formula as `fixed - t * extra + (level + falling / t + rising * t) / V`."""
    direct, shared = sums[0, SUMS, DIRECT + goal], sums[0, SUMS, SHARED + goal]
    extra = sums[0, SUMS, EXTRA_UP + goal] + sums[0, SUMS, EXTRA_DOWN + goal]
    extra += case.period.penalty * (shared - direct)
    others = case.period.wait_factor * max(0.0, shortcut.everyone[goal] - direct)
    both = case.period.wait_factor * (direct + shared)
    level = second * both + (cycle - second) * others
    return shortcut.riding[goal] + extra, extra, level, second * others, (cycle - second) * both


@inner
def _least(terms: Terms, each: float, low: float, high: float) -> float:
    """The least of the formula for t from `low` to `high`, where `each` is 1 / V."""
    fixed, extra, level, falling, rising = terms
    falling, rising = falling * each, rising * each - extra
    if rising * high * high <= falling:
        return fixed + level * each + falling / high + rising * high
    if rising * low * low >= falling:
        return fixed + level * each + falling / low + rising * low
    return fixed + level * each + 2 * math.sqrt(falling * rising)


@inner
def is_hopeless(
    case: CaseRecord,
    shortcut: Shortcut,
    stairs: Stairs,
    by: float,
    cycles: tuple[float, float],
    fewest: tuple[int, int],
    sums: Sums,
) -> bool:
    """Whether at every total the front beats, `by` a share, the best of both objectives."""
    cycle, second = cycles
    hours = _terms(case, shortcut, sums, 0, cycle, second)
    relative = _terms(case, shortcut, sums, 1, cycle, second)
    # Unless the second line is both short and popular, no t makes the waits shorter than with the
    # all-stop line alone. Then a line that loses to it at one total loses at all smaller ones.
    waits_grow = shortcut.all_stop_counts
    for goal in range(2):
        direct = sums[0, SUMS, DIRECT + goal]
        waits_grow &= (shortcut.everyone[goal] + direct) * second >= direct * cycle
    for total in range(case.limits.fleet, fewest[0] + fewest[1] - 1, -1):
        each, most = 1 / total, total - fewest[1]
        low = fewest[0] * second / (fewest[0] * second + (total - fewest[0]) * cycle)
        high = most * second / (most * second + fewest[1] * cycle)
        travel_time, deviation = _least(hours, each, low, high), _least(relative, each, low, high)
        wait = case.period.wait_factor * cycle * each
        if (
            waits_grow
            and travel_time > (shortcut.riding[0] + wait * shortcut.everyone[0]) * (1 + by)
            and deviation > (shortcut.riding[1] + wait * shortcut.everyone[1]) * (1 + by)
        ):
            break
        if margin(stairs, travel_time, deviation, total) <= by:
            return False
    return True
