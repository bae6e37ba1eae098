"""The model `thesis`: equations 17 to 23 of Lauer (2024).

A rider boards whichever usable line comes first, and changes at most once. The search's steps are
in `thesis_groups.py`, since `thesis-code` shares them.
"""

import numpy as np

from problems.compiled.jit import inner, kernel
from problems.compiled.records import IMPOSSIBLE
from problems.domain.tolerances import RIDE_TIE
from problems.models import thesis_effects, thesis_groups, thesis_long
from problems.models.interface import (
    CHANGERS,
    CHANGES,
    RIDING,
    WAITING,
    LegSupply,
    Model,
    Riders,
    Shortcuts,
    leg_by_leg,
)
from problems.models.plain import thesis as plain


@inner
def _fastest(stops: np.ndarray, clock: np.ndarray, origin: int, to: int) -> int:
    """The first line within a tie of the shortest direct ride, or -1."""
    shortest = IMPOSSIBLE
    for line in range(len(stops)):
        if stops[line, origin] and stops[line, to]:
            shortest = min(shortest, clock[line, to] - clock[line, origin])
    for line in range(len(stops)):
        ride = clock[line, to] - clock[line, origin]
        if stops[line, origin] and stops[line, to] and ride <= shortest + RIDE_TIE:
            return line
    return -1


@kernel
def _assign(supply: LegSupply, riders: Riders, misread: bool, routes: np.ndarray) -> None:
    stops, clock, frequency = supply.stops, supply.clock, supply.frequency
    lines, stations = stops.shape
    for to in range(1, stations):
        for line in range(lines):
            leave, second = to, -1
            while leave > 0 and not stops[line, to] and second < 0:
                leave -= 1
                if stops[line, leave]:
                    second = _fastest(stops, clock, leave, to)
            routes[line, 0], routes[line, 1] = leave, second
        for origin in range(to):
            together = 0.0
            for line in range(lines):
                if stops[line, origin] and routes[line, 0] > origin:
                    together += frequency[line]
            if together == 0:
                riders.hours[origin, to] = IMPOSSIBLE
            for line in range(lines):
                leave, second = routes[line, 0], routes[line, 1]
                if not stops[line, origin] or leave <= origin:
                    continue
                share = frequency[line] / together
                trips = supply.demand[origin, to] * share
                wait = supply.wait_factor / frequency[line]
                ride = clock[line, leave] - clock[line, origin]
                riders.boardings[line, origin] += trips
                riders.flow[line, origin] += trips
                riders.flow[line, leave] -= trips
                if second >= 0:
                    riders.boardings[second, leave] += trips
                    riders.flow[second, leave] += trips
                    riders.flow[second, to] -= trips
                    riders.totals[CHANGES] += trips
                    riders.totals[CHANGERS] += trips
                    riders.hours[origin, to] += share * supply.penalty
                    if misread:
                        second = _fastest(stops, clock, origin, leave)
                        ride += clock[second, leave] - clock[second, origin]
                    else:
                        ride += clock[second, to] - clock[second, leave]
                    wait += supply.wait_factor / frequency[second]
                riders.hours[origin, to] += share * (wait + ride)
                riders.totals[WAITING] += trips * wait
                riders.totals[RIDING] += trips * ride


def assign_leg(supply: LegSupply, misread: bool = False) -> Riders:
    """With `misread`, a second ride is timed over the stations of the first."""
    riders = Riders.none(supply)
    _assign(supply, riders, misread, np.zeros((len(supply.stops), 2), dtype=np.int64))
    return riders._replace(flow=riders.flow.cumsum(axis=1).clip(min=0))


THESIS = Model(
    **plain.THESIS.traits,
    assign=leg_by_leg(assign_leg),
    objectives=thesis_groups.objectives,
    peak_load=thesis_groups.peak_load,
    prepare=thesis_groups.prepare,
    work=thesis_groups.work,
    lower_bound=thesis_groups.lower_bound,
    scratch=thesis_groups.Groups,
    has_closed_form=True,
    # On a shorter corridor they would gain little, and its first run would have to compile them.
    shortcuts=Shortcuts(
        stations=48,
        originals={"prepare": thesis_groups.prepare, "objectives": thesis_groups.objectives},
        steps={
            "prepare": thesis_long.prepare,
            "work": thesis_long.work,
            "effects": thesis_effects.effects,
        },
    ),
)
