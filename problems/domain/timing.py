"""Legs and periods: the demand and the running times that a line set meets."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from problems.domain.corridor import Corridor
from problems.domain.crowding import Crowding
from problems.domain.line_set import DOWN, UP, WAYS, LineSet, along

_UNCROWDED = Crowding()


@dataclass(frozen=True, eq=False)
class Leg:
    """One direction in one period. Its stations are in order of travel, and its times are hours."""

    way: int
    demand: np.ndarray  # Origin, later destination: trips an hour.
    run: np.ndarray  # From the first station. Times `pace`, a difference is the time in motion.
    pace: np.ndarray  # By a line's number of stops; 0 for a direction that it does not run.
    ideal_pace: float
    dwell: np.ndarray

    def clocks(self, stops: np.ndarray, dwelling: np.ndarray | bool = False) -> np.ndarray:
        """By line and station: a ride takes `clock[to] - clock[origin]` [10, 16].

        A line spends the dwell at its stops, and wherever else `dwelling` says.
        """
        dwell = (stops | dwelling) * self.dwell
        return self.run * self.pace[stops.sum(axis=1)][:, None] + dwell.cumsum(axis=1) - dwell

    def ideal(self) -> np.ndarray:
        """The ideal trip from each origin to each later destination."""
        return np.triu(self.run - self.run[:, None]) * self.ideal_pace


@dataclass(frozen=True, eq=False)
class Period:
    """The two legs of one period, up first, and what holds for both."""

    legs: tuple[Leg, Leg]
    layover: float
    wait_factor: float
    penalty: float  # For a change of vehicle.
    crowding: Crowding = _UNCROWDED

    @classmethod
    def of(cls, corridor: Corridor) -> "Period":
        assert not corridor.periods, "A day has no one hour: take each of `by_period`."
        stations, speeds, settings = corridor.stations, corridor.speeds, corridor.settings
        if speeds is None:
            seconds = (
                [station.run_s or 0 for station in stations[1:]],
                [station.run_down_s or 0 for station in stations[:0:-1]],
            )
            runs = [np.cumsum([0.0, *links]) / 3600 for links in seconds]
            pace, ideal_pace = np.concatenate([[0.0, 0.0], np.ones(len(stations) - 1)]), 1.0
        else:
            km = np.array([station.km for station in stations], dtype=float)
            runs = [km - km[0], km[-1] - km[::-1]]
            pace = np.concatenate([[0.0, 0.0], 1 / np.array(speeds.by_stops)])
            ideal_pace = 1 / speeds.reference_kmh
        dwell = np.array(corridor.stop_times) / 3600
        demands = corridor.demand, corridor.demand[::-1, ::-1]
        up, down = (
            Leg(way, np.triu(demands[way], 1), runs[way], pace, ideal_pace, along(way, dwell))
            for way in WAYS
        )
        minutes = settings.layover_min, settings.transfer_penalty_min
        crowding = _UNCROWDED
        if settings.crowded and settings.capacity:
            each = settings.boarding_s / 3600, settings.alighting_s / 3600
            crowding = Crowding(settings.capacity, settings.crowding_exponent, *each)
        return cls((up, down), minutes[0] / 60, settings.wait_factor, minutes[1] / 60, crowding)

    @property
    def stations(self) -> int:
        return len(self.legs[UP].run)

    @cached_property
    def weights(self) -> np.ndarray:
        """By objective, origin and destination, in the stations' order: what an hour adds [1]."""
        demand = by_pair(*(leg.demand for leg in self.legs))
        ideal = by_pair(*(leg.ideal() for leg in self.legs))
        np.fill_diagonal(ideal, 1)
        return np.array([demand, demand / ideal / demand.sum()])

    @property
    def least_boarding(self) -> float:
        """Hours an hour that riders take to get on and off, over all lines, if nobody changes."""
        trips = sum(float(leg.demand.sum()) for leg in self.legs)
        return trips * (self.crowding.boarding + self.crowding.alighting)

    def cycles(self, lines: LineSet) -> np.ndarray:
        """Hours for each line's vehicle to go out and back [11], without time for its riders.

        A one-way line has its one direction, and half of the layover.
        """
        up, down = self.legs
        served = lines.stops[UP] | lines.stops[DOWN]
        first, from_end = served.argmax(axis=1), served[:, ::-1].argmax(axis=1)
        run = up.run[-1 - from_end] - up.run[first] + down.run[-1 - first] - down.run[from_end]
        run_down = down.run[-1 - first] - down.run[from_end]
        pace = [leg.pace[lines.stops[leg.way].sum(axis=1)] for leg in self.legs]
        dwell = [
            (lines.stops[leg.way] * along(leg.way, leg.dwell)).sum(axis=1) for leg in self.legs
        ]
        in_motion = run * pace[UP] + run_down * (pace[DOWN] - pace[UP])
        ways = lines.stops.any(axis=2).sum(axis=0)
        return in_motion + (dwell[UP] + dwell[DOWN]) + self.layover * ways / 2


def by_pair(up: np.ndarray, down: np.ndarray) -> np.ndarray:
    """The two legs' tables of origin by destination as one, in the stations' order."""
    return up + down[::-1, ::-1]
