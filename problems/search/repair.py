"""Making any genome a plan that keeps the rules, the fleet and the minimum frequency."""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.faults import find_required, is_sound, lacking_ways, unserved_pairs
from problems.compiled.jit import inner, kernel
from problems.compiled.line_sets import (
    begin_edit,
    drop_line,
    put_in_order,
    span,
    stop_count,
    stopping_either_way,
    trim,
)
from problems.compiled.plans import copy_plan, draw, draw_line
from problems.compiled.records import (
    BOTH_WAYS,
    LINE_COUNT,
    CaseRecord,
    PlanRecord,
    Plans,
    RulesRecord,
    Workspace,
)
from problems.compiled.typed import Ints
from problems.search.case import Case
from problems.search.moves import apply_move, move_at, move_count
from problems.search.nesting import nest

_DRAWS_A_STATION = 20  # In thinning a line, which may have no stop that can go.


@inner
def cover(rules: RulesRecord, plan: PlanRecord, free: int) -> None:
    """Algorithm 1's covering step: give each pair with no direct line one of the `free` lines.

    With transfers only neighbours need one. Where no free line spans a pair, one is stretched.
    """
    lines, serving, end, begun = plan.lines, plan.lines.serving, rules.stations - 1, 0
    for one in range(end):
        begun |= stopping_either_way(lines, one)
        for other in range(one + 1, one + 2 if rules.allow_transfers else rules.stations):
            ways = lacking_ways(lines, one, other)
            if not ways:
                continue
            spanning = 0
            for later in range(other, rules.stations):
                spanning |= stopping_either_way(lines, later) & begun & free
            choice = spanning if spanning else free
            if rules.allow_transfers and choice & stopping_either_way(lines, one):
                choice &= stopping_either_way(lines, one)  # So that one line serves a whole zone.
            line = draw_line(plan, choice)
            if not spanning:
                _stretch(rules, plan, line, one, other)
                begun |= 1 << line
            serving[one] |= ways << line
            serving[other] |= ways << line


@inner
def _stretch(rules: RulesRecord, plan: PlanRecord, line: int, one: int, other: int) -> None:
    """Make a line span two stations: the whole corridor or, with transfers, as little as it can."""
    first, last = 0, rules.stations - 1
    if rules.allow_transfers:
        own = span(rules, plan.lines, line)
        first, last = min(one, own[0]), max(other, own[1])
        while first > 0 and not rules.can_start[first]:
            first -= 1
        while last < rules.stations - 1 and not rules.can_end[last]:
            last += 1
    plan.lines.serving[first] |= BOTH_WAYS << line
    plan.lines.serving[last] |= BOTH_WAYS << line


@inner
def _fill_up(rules: RulesRecord, plan: PlanRecord) -> None:
    """Give each line `min_stops` by adding random stops, or drop it if it is too short for them."""
    lines = plan.lines
    for line in range(lines.count - 1, -1, -1):
        first, last, _ = span(rules, lines, line)
        if last - first + 1 < rules.min_stops:
            drop_line(rules, lines, line)
            continue
        while stop_count(rules, lines, line) < rules.min_stops:
            lines.serving[first + draw(plan, last - first)] |= BOTH_WAYS << line


@inner
def _blank_line(rules: RulesRecord, plan: PlanRecord, pinned: int) -> int:
    """A line with no stops: a new one where there is room, else one that no rule has pinned."""
    lines = plan.lines
    free = (1 << lines.count) - 1 & ~pinned
    if lines.count < rules.max_lines:
        lines.count += 1
        return lines.count - 1
    if free == 0:
        return -1
    line = draw_line(plan, free)
    for station in range(rules.stations):
        lines.serving[station] &= ~(BOTH_WAYS << line)
    return line


@inner
def keep_rules(rules: RulesRecord, plan: PlanRecord) -> int:
    """Add the required lines and thin a line to an express. Returns the lines so pinned."""
    lines, pinned = plan.lines, 0
    for required in range(rules.required_count):
        line = find_required(rules, lines, required)
        pinned |= 1 << line if line >= 0 else 0
    for required in range(rules.required_count):
        if find_required(rules, lines, required) < 0:
            line = _blank_line(rules, plan, pinned)
            for station in range(rules.stations):
                lines.serving[station] |= (rules.required[station] >> required & BOTH_WAYS) << line
            pinned |= 1 << line
    if rules.express_stops >= rules.stations:
        return pinned
    express, fewest = -1, rules.stations + 1
    for line in range(lines.count):
        stops = stop_count(rules, lines, line)
        if stops < fewest and (stops <= rules.express_stops or not pinned >> line & 1):
            express, fewest = line, stops
    if express < 0:
        return pinned
    (first, last, _), stops = span(rules, lines, express), fewest
    for _ in range(_DRAWS_A_STATION * rules.stations):
        if stops <= rules.express_stops:
            break
        station = first + 1 + draw(plan, last - first - 1)
        if lines.serving[station] & BOTH_WAYS << express and not rules.must_serve[station]:
            lines.serving[station] &= ~(BOTH_WAYS << express)
            stops = stop_count(rules, lines, express)
    return pinned | 1 << express


@inner
def _mend_lines(case: CaseRecord, space: Workspace, plan: PlanRecord) -> bool:
    rules, lines = case.rules, plan.lines
    for _ in range(rules.max_lines):
        trim(rules, lines)
        if rules.min_stops > 2:
            _fill_up(rules, plan)
        pinned = keep_rules(rules, plan)
        if unserved_pairs(rules, lines):
            if LINE_COUNT[pinned] == lines.count and _blank_line(rules, plan, pinned) < 0:
                return False
            cover(rules, plan, (1 << lines.count) - 1 & ~pinned)
            trim(rules, lines)
        if rules.nested:
            nest(rules, lines, pinned)
        put_in_order(rules, lines)
        if not is_sound(rules, lines):
            return False
        if allocator.take_lines(case, space, plan) <= case.limits.fleet:
            return True
        drop_line(rules, lines, draw(plan, lines.count))
    return False


@kernel
def repair_each(
    case: CaseRecord, space: Workspace, plans: Plans, moves: Ints, smallest: PlanRecord
) -> None:
    rules, parent = case.rules, space.parent
    for row in range(len(plans)):
        plan = plans[row]
        copy_plan(case, plan, parent)
        begin_edit(plan.lines)
        left = moves[row]
        while left:
            place = draw(plan, move_count(rules, plan.lines, False))
            left -= apply_move(rules, plan.lines, move_at(rules, plan.lines, place))
        if _mend_lines(case, space, plan):
            allocator.inherit(case, parent, plan)
        else:
            copy_plan(case, smallest, plan)
            allocator.take_lines(case, space, plan)
        plan.total, plan.leaning = min(parent.total, case.limits.fleet), parent.leaning
        allocator.fit(case, space, plan)


def repair(case: Case, plans: Plans, moves: Ints | None = None) -> None:
    """Make `moves[row]` random moves on each plan, and mend it or make it the smallest plan."""
    counts = np.zeros(len(plans), np.int64) if moves is None else moves

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        repair_each(record, space, plans[rows], counts[rows], case.smallest[0])

    case.run(job, len(plans), len(plans))


def tightened(case: Case, plans: Plans) -> Plans:
    """Mend the plans, and leave no line a vehicle to spare for its least frequency."""
    plans["total"] = case.allocator.tight_totals(plans)
    repair(case, plans)
    return plans
