"""The figures of given services in one period."""

import numpy as np

from problems.allocation import interface as allocator
from problems.allocation.priced import level_range, set_level
from problems.compiled.jit import kernel
from problems.compiled.records import Plans, Workspace
from problems.compiled.typed import FloatTable, Ints
from problems.day.records import DayCaseRecord, Levels
from problems.day.services import take_running

# The columns that follow an hour's four figures.
SHORT, STATION_BUSES, PEAK_LOAD = range(4, 7)


@kernel
def measure_each(
    whole: DayCaseRecord,
    space: Workspace,
    period: int,
    sets: Plans,
    which: Ints,
    levels: Levels,
    table: FloatTable,
    loads: bool,
) -> None:
    """A service that cannot run, or takes more than the fleet, gets only its vehicles."""
    case, trial = whole.periods[period].case, space.trial
    prepared, sound = (-1, 0), False
    for row in range(len(levels)):
        plan, running, facts = sets[which[row]], 0, table[row]
        for line in range(plan.lines.count):
            running |= (levels[row, line] > 0) << line
        if prepared != (which[row], running):
            prepared, sound = (which[row], running), take_running(case, space, plan, running)
        facts[0] = facts[1] = np.inf
        place, allowed = 0, sound
        for line in range(plan.lines.count if sound else 0):
            if running >> line & 1:
                least, most = level_range(case, space, place)
                allowed &= least <= levels[row, line] <= most
                set_level(case, trial, place, min(levels[row, line], most))
                place += 1
        if allowed:
            allocator.settle(case, space, trial)
            facts[2] = trial.total
        if allowed and trial.total <= case.limits.fleet:
            allocator.measure(case, space, trial)
            facts[2] = trial.total  # Which boarding may have raised.
        if allowed and trial.total <= case.limits.fleet:
            facts[0], facts[1] = trial.travel_time, trial.deviation
            audited = allocator.audit(case, space, trial, loads)
            facts[SHORT], facts[STATION_BUSES], facts[PEAK_LOAD], facts[3] = audited[:4]
