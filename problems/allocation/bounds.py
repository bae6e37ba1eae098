"""Every undominated split of two lines, by branch and bound. The exact method uses it."""

import numpy as np

from problems.allocation.rating import is_on_front
from problems.allocation.splits import first_split
from problems.compiled.dominance import margin
from problems.compiled.jit import inner
from problems.compiled.plans import copy_plan
from problems.compiled.records import MAX_VEHICLES, CaseRecord, Plans, Stairs, Workspace
from problems.compiled.typed import IntTable
from problems.domain.tolerances import SLACK
from problems.models.interface import lower_bound

DEPTH = 64  # Room for boxes that wait.
ROUNDING = 1e-9  # A bound must miss the front by this much, since it is rounded differently.

assert 2 * (MAX_VEHICLES.bit_length() + 2) <= DEPTH, "Each box halves one of two ranges."


@inner
def best_splits(
    case: CaseRecord, space: Workspace, stairs: Stairs, boxes: IntTable, found: Plans, count: int
) -> int:
    """Add the trial's undominated splits to `found`. Returns the new count, or -1 if it is full.

    A box is a range of vehicles for each line. It is dropped when the front, with the fewest
    vehicles in the box, already beats the least that the box could give.
    """
    trial, supply, limits = space.trial, space.supply, case.limits
    first_split(space, trial)
    vehicles, fleet = trial.service.vehicles, limits.fleet
    # Departures an hour for each vehicle.
    each, other_each = 1 / supply.cycle[0], 1 / supply.cycle[1]
    low, high, other_low, other_high = vehicles[0], fleet, vehicles[1], fleet
    fewest_buses = limits.fewest_buses * (1 - 2 * SLACK)
    # A model with no bound may slow the lines down to within this limit.
    most_buses = limits.max_station_buses * (1 + 2 * SLACK) if case.model_has_bound else np.inf
    waiting = 0
    while True:
        high, other_high = min(high, fleet - other_low), min(other_high, fleet - low)
        if low == high and other_low == other_high:
            vehicles[0], vehicles[1], trial.total = low, other_low, low + other_low
            if is_on_front(case, space, stairs):
                if count == len(found):
                    return -1
                copy_plan(case, trial, found[count])
                count += 1
        elif (
            high * each + other_high * other_each >= fewest_buses
            and low * each + other_low * other_each <= most_buses
        ):
            supply.low_frequency[0], supply.low_frequency[1] = low * each, other_low * other_each
            supply.frequency[0], supply.frequency[1] = high * each, other_high * other_each
            travel_time, deviation = lower_bound(case, space)
            if margin(stairs, travel_time, deviation, low + other_low) <= ROUNDING:
                # Waits go as 1 / vehicles, so halve the range that is relatively wider.
                box = boxes[waiting]
                box[0], box[1], box[2], box[3] = low, high, other_low, other_high
                if high * other_low > other_high * low:
                    high = int(np.sqrt(low * high))
                    box[0] = high + 1
                else:
                    other_high = int(np.sqrt(other_low * other_high))
                    box[2] = other_high + 1
                waiting += 1
                continue
        if waiting == 0:
            return count
        waiting -= 1
        box = boxes[waiting]
        low, high, other_low, other_high = box[0], box[1], box[2], box[3]
