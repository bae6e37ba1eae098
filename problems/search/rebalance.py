"""Rebalancing: the best service for a typed plan's lines, within the limits and its vehicles.

Climbs find a good service. Then every other is tried or ruled out, as far as the work allows.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from problems.allocation.operation import Operation, operate
from problems.allocation.service import Service
from problems.compiled.typed import Floats, IntTable
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.plan import Plan, format_pattern
from problems.domain.score import Weights
from problems.search.rebalance_climb import climbed
from problems.search.rebalance_judge import BREACH, LOSS, SERVICE, Judge, leaders, winner
from problems.search.rebalance_options import Options, options_of

# In nominal nanoseconds, so that the answer is the same on every machine.
_MOST_WORK = 20_000_000_000
_STARTING_WORK = 5_000_000_000  # No climb begins after this.
# Among more services than these, with a bound on the score and without one, a proof is a long shot.
_MOST_BOUNDED, _MOST_TRIED = 10**11, 10**8
_LONG_SHOT_WORK = 2_000_000_000
_BATCH_WORK = 50_000_000  # Roughly, between two looks at the work done.
_LARGEST_BATCH = 16_384
_NO_BAR = np.full(SERVICE, np.inf)


@dataclass(frozen=True)
class Rebalanced:
    """Where no service `fits`, `plan` has the one that breaks the limits least.

    Unless it is `proven`, there may be a better service, or one that fits.
    """

    plan: Plan
    fits: bool
    proven: bool


def rebalanced(corridor: Corridor, plan: Plan, weights: Weights) -> Rebalanced:
    """Every line keeps running."""
    typed = operate(corridor, plan)
    _check(typed)
    if corridor.settings.crowded:
        result, fits = climbed(typed, weights)
        return Rebalanced(result.plan, fits, proven=False)
    options, judge = options_of(typed), Judge(typed, weights)
    best = _Best(options, judge)
    for start in _starts(options):
        if not best.ratings.size or judge.work < _STARTING_WORK:
            best.add(_climb(options, judge, start).ratings)
    proven = _try_the_rest(best)
    found = winner(best.ratings)
    if (own := _as_typed(typed, judge, found)) is not None:
        return Rebalanced(plan, bool(own[BREACH] == 0), proven)
    fits = found[BREACH] == 0 and options.most_vehicles == typed.vehicles
    return Rebalanced(options.written(found[SERVICE:].astype(int).tolist()), bool(fits), proven)


def _check(typed: Operation) -> None:
    for line in typed.plan:
        if line.one_way:
            stops = format_pattern((line.stops, line.stops))
            raise InputError(
                f"Cannot rebalance line {format_pattern(line.pattern)}: it runs one way, so it has "
                f"no vehicles of its own. Give every line a way back, as in {stops}, or "
                f"{stops}/{line.stops[0]},{line.stops[-1]} to return non-stop."
            )
    for origin, to in typed.assignment.stranded[:1] + 1:
        raise InputError(
            f"Cannot rebalance these lines: riders from station {origin} to {to} have no way to "
            "go, so no service has a score. Add a line or the stops that they need."
        )


def _as_typed(typed: Operation, judge: Judge, found: Floats) -> Floats | None:
    """The typed service's rating, if it wins: its frequencies may lie between whole vehicles'.

    It does not count if it states fewer vehicles than it needs.
    """
    if typed.corridor.settings.headways or typed.service.needed.sum() > typed.vehicles:
        return None
    if not any(line.frequency for line in typed.plan):
        return None
    given = Service.of(typed.plan, typed.assignment.period).frequency  # Before riders slow it.
    _, own = judge.rate(np.array([typed.vehicles]), given[:, None], _NO_BAR)
    won = winner(np.column_stack([np.append(found[:SERVICE], 0), np.append(own, 1)]))
    return won if won[SERVICE] else None


class _Best:
    """The ratings of the services offered so far whose breach and score tie for best."""

    def __init__(self, options: Options, judge: Judge) -> None:
        self.options, self.judge, self.most = options, judge, options.most_vehicles
        self.ratings, self.bar = np.zeros((SERVICE + len(options.cycle), 0)), _NO_BAR

    def add(self, ratings: np.ndarray) -> None:
        if ratings.size:
            self.ratings = leaders(np.hstack([self.ratings, ratings]), LOSS + 1)
            self.bar = self.ratings.min(axis=1)

    def offer(self, services: IntTable) -> None:
        vehicles = self.options.vehicles(services).sum(axis=0)
        if (within := vehicles <= self.most).any():
            services = services.compress(within, axis=1)
            frequency = self.options.frequency(services)
            kept, ratings = self.judge.rate(vehicles[within], frequency, self.bar)
            self.add(np.vstack([ratings, services[:, kept]]))

    def highest(self, low: IntTable) -> IntTable:
        """Each line's last option, if it takes all the vehicles that `low` leaves."""
        vehicles = self.options.vehicles(low)
        return self.options.last_within(vehicles + (self.most - vehicles.sum(axis=0)))


def _starts(options: Options) -> Iterator[IntTable]:
    """The typed service or one near it, equal vehicles, and each line with all that are spare."""
    service, fewest = options.typed.service, options.vehicles(options.thinnest)
    own = options.last_within(np.maximum(fewest, service.vehicles[:, None]))
    yield np.minimum(own, options.first_reaching(service.frequency[:, None]))
    spare, lines = options.most_vehicles - fewest.sum(), len(fewest)
    yield options.last_within(fewest + spare // lines)
    for line in np.eye(lines, dtype=np.int64):
        yield options.last_within(fewest + spare * line[:, None])


def _climb(options: Options, judge: Judge, start: IntTable) -> _Best:
    """Raise or lower one line, alone or against another, in strides that halve down to one."""
    best = _Best(options, judge)
    best.offer(start)
    highest, each = best.highest(options.thinnest), np.eye(len(start), dtype=np.int64)
    stride, line, idle = max(1, int(highest.max()) // 4), 0, 0
    while stride and best.ratings.size and judge.work < _MOST_WORK:
        own, others, bar = each[:, [line]], np.delete(each, line, axis=1), best.bar
        moves = np.hstack([own, -own, own - others, 2 * own - others, own - 2 * others])
        here = winner(best.ratings)[SERVICE:, None].astype(np.int64)
        best.offer(np.clip(here + stride * moves, 0, highest))
        gained = (best.bar[BREACH], best.bar[LOSS]) < (bar[BREACH], bar[LOSS])
        line, idle = (line + 1) % len(each), 0 if gained else idle + 1
        if idle == len(each):
            stride, idle = stride // 2, 0
    return best


def _try_the_rest(best: _Best) -> bool:
    """Branch and bound over boxes, each a range of options for every line. True if it finishes."""
    options, judge = best.options, best.judge
    low = options.thinnest
    if best.bar[BREACH] == 0:
        low = options.first_reaching(options.typed.corridor.settings.min_frequency)
    high = best.highest(low)
    long_shot = _count(best, low, high) > (_MOST_BOUNDED if judge.more_is_better else _MOST_TRIED)
    most_work = _LONG_SHOT_WORK if long_shot else _MOST_WORK
    waiting, batch = [(low, high)], 1
    while waiting and judge.work < most_work:
        low, high = waiting.pop()
        if len(low.T) > batch:
            waiting.append((low[:, batch:], high[:, batch:]))
            low, high = low[:, :batch], high[:, :batch]
        work, single = judge.work, (low == high).all(axis=0)
        best.offer(low.compress(single, axis=1))
        if not single.all():
            waiting += _divided(best, low.compress(~single, axis=1), high.compress(~single, axis=1))
        each = 1 + (judge.work - work) // len(single)
        batch = min(2 * batch, 1 + _BATCH_WORK // each, _LARGEST_BATCH)
    return not waiting


def _count(best: _Best, low: IntTable, high: IntTable) -> int:
    """About how many services a box holds."""
    spare = best.most - int(best.options.vehicles(low).sum())
    return min(math.prod((high - low + 1).ravel().tolist()), math.comb(spare + len(low), len(low)))


def _divided(best: _Best, low: IntTable, high: IntTable) -> list[tuple[IntTable, IntTable]]:
    """The boxes that may hold the best service, each cut across its widest range of vehicles."""
    options, judge = best.options, best.judge
    high = np.minimum(high, best.highest(low))
    least, most = options.frequency(low), options.frequency(high)
    kept = judge.promising(options.vehicles(low).sum(axis=0), least, most, best.bar)
    line = ((most - least) * options.cycle).argmax(axis=0)[kept]
    first, width = low[line, kept], high[line, kept] - low[line, kept] + 1
    # Halves suit a bound. Without one, the sooner single services are reached the better.
    parts = np.minimum(width, 2 if judge.more_is_better else 64)
    box = np.repeat(np.arange(len(kept)), parts)
    column = np.arange(len(box))
    part = column - (parts.cumsum() - parts)[box]
    low, high = low.take(kept[box], axis=1), high.take(kept[box], axis=1)
    line, first, width, parts = line[box], first[box], width[box], parts[box]
    low[line, column] = first + width * part // parts
    high[line, column] = first + width * (part + 1) // parts - 1
    return [(low, high)] if len(box) else []
