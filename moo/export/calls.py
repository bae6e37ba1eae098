"""When a line's vehicle reaches and leaves each of its stops."""

from dataclasses import dataclass

from problems.domain.corridor import Corridor
from problems.domain.line_set import LineSet, along
from problems.domain.timing import Period

DIRECTIONS = ("up", "down")


@dataclass(frozen=True)
class Call:
    """One stop of a trip. Seconds count from when the vehicle is ready at the first stop."""

    stop: int
    arrival_s: float
    departure_s: float


def trips(corridor: Corridor, stops: list[int]) -> list[list[Call]]:
    """The up trip and the down trip. With the layover, the two make the line's cycle."""
    lines, both = LineSet.both_ways([stops], len(corridor.stations)), []
    for leg, order in zip(Period.of(corridor).legs, (stops, stops[::-1]), strict=True):
        seconds = along(leg.way, leg.clocks(lines.stops_along(leg.way))[0]) * 3600
        arrivals = [float(seconds[stop - 1] - seconds[order[0] - 1]) for stop in order]
        both.append(
            [
                Call(stop, arrival, arrival + corridor.stations[stop - 1].dwell_s)
                for stop, arrival in zip(order, arrivals, strict=True)
            ]
        )
    return both
