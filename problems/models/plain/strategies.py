"""One plan under `strategies`. Each pass along the leg serves all destinations at once."""

import numpy as np

from problems.domain.limits import IMPOSSIBLE
from problems.domain.tolerances import RIDE_TIE
from problems.models.plain.interface import LegSupply, PlainModel, Riders, leg_by_leg
from problems.models.plain.sums import summed

# A line that is only as good as waiting on is not taken, whatever the rounding says.
INDIFFERENT = 1e-12
REACHABLE = 1e15


def _best_wait(via: np.ndarray, frequency: np.ndarray, wait_factor: float) -> np.ndarray:
    """Hours to each destination. Dropping lines slower than the mean ends at the optimal set."""
    hours = np.full(via.shape[1], REACHABLE)
    for _ in range(len(via)):
        taken = frequency * (via <= hours)
        weighted = taken * via
        weighted[0] += wait_factor
        mean = summed(weighted) / summed(taken)
        if not (mean < hours).any():
            break
        hours = np.fmin(hours, mean)
    return np.where(hours < REACHABLE, hours, IMPOSSIBLE)


def _choose(supply: LegSupply) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each trip's hours. Then, by station, line and destination, who boards and who alights."""
    stops, clock, frequency = supply.stops, supply.clock, supply.frequency[:, None]
    lines, stations = stops.shape
    hours, via = np.zeros((stations, stations)), np.full((stations, lines, stations), IMPOSSIBLE)
    alights = np.zeros(via.shape, dtype=bool)
    onward = np.where(stops, clock, IMPOSSIBLE)  # By line and destination: its clock on arrival.
    with np.errstate(divide="ignore", invalid="ignore"):  # Where no line goes.
        for station in range(stations - 2, -1, -1):
            here, later = stops[:, station].nonzero()[0], slice(station + 1, None)
            staying, at = onward[here, later], clock[here, station, None]
            via[station, here, later] = boarding = staying - at
            hours[station, later] = best = _best_wait(boarding, frequency[here], supply.wait_factor)
            changing = at + supply.penalty + best
            alights[station, here, later] = changing < staying - RIDE_TIE
            onward[here, later] = np.minimum(staying, changing)
    return hours, via < np.minimum(hours - INDIFFERENT, REACHABLE)[:, None], alights


def assign_leg(supply: LegSupply) -> Riders:
    hours, boards, alights = _choose(supply)
    taken = supply.frequency[:, None] * boards
    together = summed(taken, axis=1)
    together[together == 0] = np.inf
    share = taken / together[:, None]
    # By station, line and destination. The `fresh` riders have not changed yet.
    aboard, leaving, fresh_leaving = np.zeros((3, *share.shape))
    riding, fresh = np.zeros((2, *supply.stops.shape))
    waiting = supply.demand.copy()
    for station, trips in enumerate(supply.demand):
        riding[:, station] = 0
        leaving[station], fresh_leaving[station] = (
            riding * alights[station],
            fresh * alights[station],
        )
        for line in leaving[station].any(axis=1).nonzero()[0]:
            waiting[station] += leaving[station, line]
        aboard[station] = riding = riding - leaving[station] + waiting[station] * share[station]
        fresh = fresh - fresh_leaving[station] + trips * share[station]

    waits = (waiting * supply.wait_factor / together)[:, None]
    rides = aboard[:-1] * np.diff(supply.clock).T[:, :, None]
    totals = [
        summed(np.moveaxis(part, 2, 0).ravel()) for part in (waits, rides, leaving, fresh_leaving)
    ]
    flow, boardings = (summed(part, axis=2).T.copy() for part in (aboard, waiting[:, None] * share))
    return Riders(hours, flow, boardings, np.array(totals))


STRATEGIES = PlainModel(name="strategies", assign=leg_by_leg(assign_leg))
