"""Pairs of changes, at any two stations, that let a line with no time to spare make a better stop.

There are stations squared of them, but a survey prices each change, and few pairs add up to a gain.
"""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import inner, step
from problems.compiled.records import (
    BOTH_WAYS,
    MAX_VEHICLES,
    WAY_BITS,
    CaseRecord,
    PlanRecord,
    Stairs,
    Workspace,
)
from problems.search.foresight import Sketch, sketch_move, unsketch
from problems.search.moves import Kind, Move

_WAYS = (BOTH_WAYS, 1, 1 << WAY_BITS)
_ANY_TOTAL = 10 * MAX_VEHICLES


@inner
def _estimate(
    case: CaseRecord, space: Workspace, plan: PlanRecord, move: Move, stairs: Stairs
) -> tuple[float, bool]:
    """The move's fitness with the service held, and whether a line would lack vehicles."""
    if sketch_move(case, space, plan, move, _ANY_TOTAL) != Sketch.DRAWN:
        return np.inf, True
    lacks = allocator.shortfall(case, space, space.trial) > 0
    fitness = allocator.rate(case, space, space.trial, stairs, -np.inf)
    unsketch(case, space, plan)
    return fitness, lacks


@inner
def _price_changes(case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs) -> int:
    """Fill in the changes, and return their number."""
    outlook, count = space.outlook, 0
    own, _ = _estimate(case, space, plan, Move(Kind.EXCHANGE, 0, 0, 0, 0), stairs)
    for change in range(1, 1 << plan.lines.count):
        for choice in range(len(_WAYS) if case.rules.by_direction else 1):
            flips = change * _WAYS[choice]
            for station in range(case.rules.stations * (outlook.wanted >> change & 1)):
                move = Move(Kind.EXCHANGE, flips, station, station, 0)
                fitness, lacks = _estimate(case, space, plan, move, stairs)
                if fitness < np.inf and count < len(outlook.changes):
                    priced = outlook.changes[count]
                    priced.station, priced.flips = station, flips
                    priced.drops = flips & plan.lines.serving[station]
                    priced.price = fitness - own
                    priced.wanted = lacks and priced.price < case.params.estimate_error
                    count += 1
    return count


@step
def list_exchanges(case: CaseRecord, space: Workspace, plan: PlanRecord, stairs: Stairs) -> None:
    outlook = space.outlook
    count = 0 if case.rules.nested else _price_changes(case, space, plan, stairs)
    for first in range(count):
        one = outlook.changes[first]
        adds = one.flips ^ one.drops
        space.work += count * one.wanted
        for second in range(count * one.wanted):
            other = outlook.changes[second]
            if (
                one.price + other.price < case.params.estimate_error
                and adds & other.drops
                and one.station != other.station
                and not (other.wanted and second < first)
            ):
                early, late = (one, other) if one.station < other.station else (other, one)
                move = Move(Kind.EXCHANGE, early.flips, early.station, late.station, late.flips)
                if not _estimate(case, space, plan, move, stairs)[1]:
                    listed = outlook.exchanges[outlook.exchange_count]
                    _, listed[0], listed[1], listed[2], listed[3] = move
                    outlook.exchange_count += 1
                    if outlook.exchange_count == len(outlook.exchanges):
                        return
