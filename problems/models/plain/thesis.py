"""One plan under `thesis`. All of a leg's routes are worked out at once."""

import numpy as np

from problems.domain.limits import IMPOSSIBLE
from problems.domain.tolerances import RIDE_TIE
from problems.models.plain.interface import LegSupply, PlainModel, Riders, leg_by_leg
from problems.models.plain.sums import summed, summed_at


def _fastest(stops: np.ndarray, clock: np.ndarray) -> np.ndarray:
    """By origin and destination: the first line within a tie of the shortest direct ride, or -1."""
    rides = np.where(stops[:, :, None] & stops[:, None], clock[:, None] - clock[:, :, None], np.inf)
    fastest = np.full(rides.shape[1:], -1)
    within_tie = rides <= rides.min(axis=0, initial=IMPOSSIBLE) + RIDE_TIE
    for line in reversed(range(len(stops))):
        fastest[within_tie[line]] = line
    return fastest


def assign_leg(supply: LegSupply, misread: bool = False) -> Riders:
    """With `misread`, a second ride is timed over the stations of the first."""
    stops, clock, frequency = supply.stops, supply.clock, supply.frequency
    pairs, stations = supply.demand.shape, np.arange(stops.shape[1])
    fastest = _fastest(stops, clock)
    # By destination and line: the line's last stop from which some line goes there.
    feeds = (fastest.T >= 0) & (stations <= stations[:, None])
    last = np.where(feeds[:, None] & stops, stations, 0).max(axis=2)

    # A route is a destination, an origin and the line that is boarded there.
    to, origin, line = np.nonzero(stops.T & (stations[:, None] < last[:, None]))
    leave = last[to, line]
    second, changes = fastest[leave, to], leave < to
    together = summed_at(pairs, (origin, to, frequency[line]))
    share = frequency[line] / together[origin, to]
    trips = supply.demand[origin, to] * share
    changing = trips * changes

    start, end = (origin, leave) if misread else (leave, to)
    timed, headway = fastest[start, end], supply.wait_factor / frequency
    wait = headway[line] + changes * headway[timed]
    ride = clock[line, leave] - clock[line, origin]
    ride += changes * (clock[timed, end] - clock[timed, start])
    penalty = changes * share * supply.penalty
    hours = summed_at(pairs, (origin, to, penalty), (origin, to, share * (wait + ride)))
    hours[np.triu(together == 0, 1)] = IMPOSSIBLE

    on, on_again = (line, origin, trips), (second, leave, changing)
    flow = summed_at(stops.shape, on, (line, leave, -trips), on_again, (second, to, -changing))
    totals = summed(np.array([trips * wait, trips * ride, changing, changing]), axis=1)
    boardings = summed_at(stops.shape, on, on_again)
    return Riders(hours, flow.cumsum(axis=1).clip(min=0), boardings, totals)


THESIS = PlainModel(
    name="thesis", assign=leg_by_leg(assign_leg), shortens_waits=False, riders_choose=False
)
