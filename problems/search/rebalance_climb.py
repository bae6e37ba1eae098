"""Rebalancing under crowding: a local climb, in which every service is evaluated in full.

No bound holds there, and a listed headway's vehicles are known only once its riders are.
"""

from collections.abc import Iterator
from functools import cache
from itertools import permutations

import numpy as np

from problems.allocation.operation import Operation, operate, yardstick
from problems.domain.score import Weights, score
from problems.search.rebalance_judge import Judge
from problems.search.rebalance_options import options_of

Service = tuple[int, ...]  # Each line's option.
_MOST_TRIED = 4000
_TRADES = (1, 1), (2, 1), (1, 2)  # Steps up for one line, and down for another.


def climbed(typed: Operation, weights: Weights) -> tuple[Operation, bool]:
    """The best service found, and whether it keeps the limits with no more vehicles."""
    corridor, options, judge = typed.corridor, options_of(typed), Judge(typed, weights)
    today, headways = yardstick(corridor), corridor.settings.headways
    baseline = np.append(today.objectives or (), today.vehicles)

    def rank(result: Operation) -> tuple[float, ...]:
        """Less is better: by further vehicles, by how far it breaks the limits, then as a pick."""
        further, breach = max(0, result.vehicles - typed.vehicles), judge.breach_of(result)
        if not result.objectives:
            return further, breach + 1, np.inf
        loss = -float(score([*result.objectives, result.vehicles], baseline, weights))
        return further, breach, loss, result.vehicles

    @cache
    def tried(service: Service) -> tuple[float, ...]:
        return rank(operate(corridor, options.written([*service])))

    top = len(headways) - 1 if headways else typed.vehicles - 1
    own = options.first_reaching(typed.service.frequency[:, None]) if headways else None
    starts = [typed.service.vehicles - 1 if own is None else own.ravel()]
    equal = np.full_like(options.thinnest, typed.vehicles // len(typed.plan))
    starts.append(options.last_within(equal))
    found = []
    for start in starts:
        here, stride = tuple(start.ravel().clip(0, top).tolist()), 1 if headways else 1 + top // 8
        while stride and tried.cache_info().currsize < _MOST_TRIED:
            near = (to for to in _neighbours(here, stride) if min(to) >= 0 and max(to) <= top)
            best = min((here, *near), key=tried)
            here, stride = best, stride if best != here else stride // 2
        found.append(here)
    result = operate(corridor, options.written([*min(found, key=tried)]))
    # Its frequencies may lie between whole vehicles'. It does not count if it states too few.
    stands = not headways and typed.service.needed.sum() <= typed.vehicles
    if stands and rank(typed) <= rank(result):
        result = typed
    return result, rank(result)[:2] == (0, 0)


def _neighbours(service: Service, stride: int) -> Iterator[Service]:
    """One line up or down, alone or against another."""
    steps = np.eye(len(service), dtype=np.int64) * stride
    trades = [a * one - b * other for one, other in permutations(steps, 2) for a, b in _TRADES]
    return (tuple((service + step).tolist()) for step in (*steps, *-steps, *trades))
