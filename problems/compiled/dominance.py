"""Dominance among plans, and how far a point is from a front."""

import numpy as np

from problems.compiled.jit import inner, kernel
from problems.compiled.line_sets import compare_lines
from problems.compiled.records import PlanRecord, Plans, RulesRecord, Stairs, service_sorts_first
from problems.compiled.typed import Floats, Ints
from problems.domain.tolerances import SAME


@inner
def margin(stairs: Stairs, travel_time: float, deviation: float, total: int) -> float:
    """The share by which both objectives must fall to reach the front; below 0 beyond it."""
    points, total = stairs.points, min(total, len(stairs.ends) - 1)  # Boarding may pass the fleet.
    first, end = stairs.ends[total, 0], stairs.ends[total, 1]
    low, size = first, end - first
    while size > 0:
        half = size >> 1
        before = travel_time * points[low + half, 1] > deviation * points[low + half, 0]
        low, size = (low + half + 1, size - half - 1) if before else (low, half)
    ratio = 0.0
    if low > first:
        ratio = deviation / points[low - 1, 1]
    if low < end:
        ratio = max(ratio, travel_time / points[low, 0])
    return ratio - 1


@inner
def plan_margin(stairs: Stairs, plan: PlanRecord) -> float:
    return margin(stairs, plan.travel_time, plan.deviation, plan.total)


@inner
def _comes_first(rules: RulesRecord, one: PlanRecord, other: PlanRecord) -> bool:
    """Of two plans with equal objectives: fewest lines, then canonical order."""
    if one.lines.count != other.lines.count:
        return one.lines.count < other.lines.count
    for line in range(one.lines.count):
        order = compare_lines(rules, one.lines, line, other.lines, line)
        if order:
            return order < 0
    return service_sorts_first(one.service, other.service)


@kernel
def sift(rules: RulesRecord, plans: Plans, order: Ints, places: Ints, stairs: Stairs) -> int:
    """List the `places` in `order`, which is by total and travel time, of the front's rows.

    Fills `stairs` and returns the number of rows kept, or -1 if `stairs.points` is too short.
    """
    points, ends = stairs.points, stairs.ends
    kept = position = first = end = 0
    for total in range(len(ends)):
        ends[total, 0], ends[total, 1] = first, end
        level = kept
        while position < len(order) and plans[order[position]].total == total:
            plan = plans[order[position]]
            position += 1
            if margin(stairs, plan.travel_time, plan.deviation, total) >= -SAME:
                continue
            if kept > level:
                last = plans[order[places[kept - 1]]]
                as_fast = plan.travel_time <= last.travel_time * (1 + SAME)
                if plan.deviation < last.deviation * (1 - SAME):
                    kept -= as_fast
                elif (
                    as_fast
                    and plan.deviation <= last.deviation * (1 + SAME)
                    and _comes_first(rules, plan, last)
                ):
                    kept -= 1
                else:
                    continue
            places[kept] = position - 1
            kept += 1
        if kept == level:
            continue
        if end + (end - first) + (kept - level) > len(points):
            return -1
        old, top, lowest = first, end, np.inf
        while old < end or level < kept:
            plan = plans[order[places[min(level, kept - 1)]]]
            if level < kept and (old == end or plan.travel_time <= points[old, 0]):
                travel_time, deviation = plan.travel_time, plan.deviation
                level += 1
            else:
                travel_time, deviation = points[old, 0], points[old, 1]
                old += 1
            if deviation < lowest:
                points[top, 0], points[top, 1], lowest = travel_time, deviation, deviation
                top += 1
        first, end = end, top
        ends[total, 0], ends[total, 1] = first, end
    return kept


@kernel
def mean_area(stairs: Stairs, travel_time: float, deviation: float) -> float:
    """The share of the box from 0 to that corner that a staircase dominates, over all totals."""
    points, area = stairs.points, 0.0
    for total in range(len(stairs.ends)):
        above = deviation
        for point in range(stairs.ends[total, 0], stairs.ends[total, 1]):
            if points[point, 0] < travel_time and points[point, 1] < above:
                area += (travel_time - points[point, 0]) * (above - points[point, 1])
                above = points[point, 1]
    return area / (travel_time * deviation * len(stairs.ends))


@kernel
def fill_margins(plans: Plans, stairs: Stairs, margins: Floats) -> None:
    for row in range(len(plans)):
        margins[row] = plan_margin(stairs, plans[row])
