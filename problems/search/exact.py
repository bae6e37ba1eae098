"""Every plan of the all-stop line and one other, by branch and bound over the vehicle splits."""

from typing import NamedTuple

from problems.allocation import interface as allocator
from problems.allocation.bounds import ROUNDING, best_splits
from problems.allocation.splits import fewest_vehicles
from problems.compiled.jit import inner, kernel
from problems.compiled.line_sets import sort_lines
from problems.compiled.records import BOTH_WAYS, CaseRecord, Plans, Stairs, Workspace
from problems.compiled.typed import Ints, IntTable
from problems.search.two_lines import Shortcut, Sums, add_up, all_stop_cycle, is_hopeless


class SecondLines(NamedTuple):
    """A run of lines that choose their stops from the same ones, in colexicographic order."""

    fixed: Ints  # The stops that all of them make.
    optional: Ints
    chosen: Ints  # The first line's places in `optional`.
    stops: Ints  # All the stops of that first line.
    length: int


@inner
def _next_choice(chosen: Ints, among: int) -> int:
    """Step to the next combination in colexicographic order. Returns how many places changed."""
    for place in range(len(chosen)):
        chosen[place] += 1
        if chosen[place] < (chosen[place + 1] if place + 1 < len(chosen) else among):
            return place + 1
        chosen[place] = place
    return len(chosen)


@inner
def _merge(fixed: Ints, optional: Ints, chosen: Ints, places: int, stops: Ints) -> int:
    """Write the stops up to the first few `places` of the choice, and return their number."""
    taken = 0
    for place in range(places):
        station = optional[chosen[place]]
        while fixed[taken] < station:
            stops[place + taken] = fixed[taken]
            taken += 1
        stops[place + taken] = station
    return places + taken


@kernel
def enumerate_lines(
    case: CaseRecord,
    space: Workspace,
    listed: SecondLines,
    stairs: Stairs,
    shortcut: Shortcut,
    sums: Sums,
    boxes: IntTable,
    found: Plans,
) -> tuple[int, int]:
    """Returns the number of plans put in `found`, or -1 if it is full; and of plans covered."""
    fixed, optional, chosen, stops, length = listed
    trial, lines = space.trial, space.trial.lines
    count, covered, changed = 0, 0, len(stops)
    cycle = all_stop_cycle(case, shortcut)
    fewest = fewest_vehicles(case, cycle)
    for line in range(length):
        if line:
            changed = _merge(fixed, optional, chosen, _next_choice(chosen, len(optional)), stops)
        second = add_up(case, shortcut, stops, changed, sums)
        second_fewest = fewest_vehicles(case, second)
        spare = case.limits.fleet - fewest - second_fewest
        if spare < 0:
            continue
        covered += (spare + 1) * (spare + 2) // 2
        if shortcut.applies and is_hopeless(
            case, shortcut, stairs, ROUNDING, (cycle, second), (fewest, second_fewest), sums
        ):
            continue
        lines.count = 2
        for station in range(case.rules.stations):
            lines.serving[station] = BOTH_WAYS
        for place in range(len(stops)):
            lines.serving[stops[place]] |= BOTH_WAYS << 1
        sort_lines(case.rules, lines)
        allocator.take_lines(case, space, trial)
        allocator.prepare(case, space)
        count = best_splits(case, space, stairs, boxes, found, count)
        if count < 0:
            break
    return count, covered
