"""What a passenger model is given and gives back, in plain Python and numpy."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from problems.domain.line_set import LineSet
from problems.domain.timing import Leg, Period

WAITING, RIDING, CHANGES, CHANGERS = range(4)


class LegSupply(NamedTuple):
    """What one leg's riders are offered: any number of lines, with stations in order of travel."""

    stops: np.ndarray  # Line, station.
    clock: np.ndarray  # Line, station: a ride takes clock[to] - clock[from].
    frequency: np.ndarray
    demand: np.ndarray  # Origin, later destination.
    wait_factor: float
    penalty: float

    @classmethod
    def of(cls, period: Period, leg: Leg, lines: LineSet, frequency: np.ndarray) -> "LegSupply":
        stops = lines.stops_along(leg.way)
        return cls(
            stops, leg.clocks(stops), frequency, leg.demand, period.wait_factor, period.penalty
        )


class Riders(NamedTuple):
    """What one leg's riders do, with stations in order of travel."""

    hours: np.ndarray  # Origin, later destination: the expected trip, or IMPOSSIBLE.
    flow: np.ndarray  # Line, station: riders an hour who leave the station aboard.
    boardings: np.ndarray  # Line, station; those who change board again.
    # An hour's hours of WAITING and of RIDING, its CHANGES, and the CHANGERS who make any.
    totals: np.ndarray

    @classmethod
    def none(cls, supply: LegSupply) -> "Riders":
        """Zeros, to be filled."""
        by_line, pairs = supply.stops.shape, supply.demand.shape
        return cls(np.zeros(pairs), np.zeros(by_line), np.zeros(by_line), np.zeros(4))


class Equilibrium(NamedTuple):
    """What crowding adds. Stations are in order of travel, and times are hours."""

    boarding: np.ndarray  # By line: hours an hour that its riders take to get on and off.
    stop_time: np.ndarray  # Direction, line, station; with the time for riders.
    added_wait: np.ndarray  # Direction, station: hours an hour, as full vehicles pass riders by.
    gap: float
    sweeps: int
    settled: bool


class Response(NamedTuple):
    """What a model makes of a period's lines."""

    up: Riders
    down: Riders
    frequency: np.ndarray  # As given, unless riders slow the lines down.
    equilibrium: Equilibrium | None = None


Assign = Callable[[Period, LineSet, np.ndarray], Response]


def leg_by_leg(assign_leg: Callable[[LegSupply], Riders]) -> Assign:
    """The `assign` of a model in which neither leg affects the other."""

    def assign(period: Period, lines: LineSet, frequency: np.ndarray) -> Response:
        up, down = (assign_leg(LegSupply.of(period, leg, lines, frequency)) for leg in period.legs)
        return Response(up, down, frequency)

    return assign


@dataclass(frozen=True, kw_only=True)
class PlainModel:
    """A `Model` without the steps that only a search needs."""

    name: str
    assign: Assign
    # Only where vehicles fill and riders take time to board, as `period.crowding` says: `assign`,
    # given also each line's vehicles, or 0 where its frequency holds whatever that takes.
    equilibrium: Callable[[Period, LineSet, np.ndarray, np.ndarray], Response] | None = None

    shortens_waits: bool = True  # Whether a second line at a station can shorten the wait there.
    # Whether riders choose their lines and changes. If not, a search for lines that differ by
    # direction, or that need transfers, would be led by trips that nobody would make.
    riders_choose: bool = True
    notice: str | None = None  # Shown with every figure.

    @property
    def traits(self) -> dict[str, Any]:
        """All but `assign`, for the `Model` of the same name."""
        names = (field.name for field in fields(PlainModel))
        return {name: getattr(self, name) for name in names if name != "assign"}
