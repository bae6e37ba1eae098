"""A plan's objectives [1], loads and cost."""

from dataclasses import dataclass

from tests.oracle import strategies, thesis
from tests.oracle.lines import ideal, plan_vehicles, service, vehicle_km, way
from tests.oracle.stops import DOWN, UP, both_ways


@dataclass
class Figures:
    """The dicts are by line, in canonical order. Segment 0 joins stations 1 and 2."""

    travel_time: float | None
    deviation: float | None
    vehicles: int
    frequency: dict
    riders_up: dict
    riders_down: dict
    boardings: dict
    transfer_share: float
    line_km: dict

    @property
    def objectives(self):
        return self.travel_time, self.deviation, self.vehicles

    @property
    def peak_load(self):
        return max(
            max(self.riders_up[n] + self.riders_down[n]) / f for n, f in self.frequency.items()
        )

    @property
    def station_buses(self):
        calls = {(d, s) for n in self.frequency for d in (UP, DOWN) for s in both_ways(n)[d]}
        return max(
            sum(f for n, f in self.frequency.items() if s in both_ways(n)[d]) for d, s in calls
        )

    @property
    def vehicle_km(self):
        return sum(self.line_km.values())


def cost(corridor, figures):
    """An hour's, or None where the corridor has no rate."""
    hourly, per_km = corridor.settings.cost_per_vehicle_hour, corridor.settings.cost_per_vehicle_km
    if hourly is None and per_km is None:
        return None
    return (hourly or 0) * figures.vehicles + (per_km or 0) * figures.vehicle_km


def headroom(corridor, figures):
    limit = corridor.settings.max_load
    return None if limit is None else limit / figures.peak_load - 1


def _trips(corridor, frequency):
    """Origin, destination, riders an hour and trip, for each pair with demand."""
    settings, numbers = corridor.settings, range(1, len(corridor.stations) + 1)
    for j in numbers:
        if settings.model == "strategies":
            to_j = strategies.trips_to(corridor, frequency, j)
        for i in numbers:
            riders = corridor.trips[i - 1][j - 1] / settings.demand_hours * settings.demand_scale
            if i == j or not riders:
                continue
            if settings.model == "strategies":
                yield i, j, riders, to_j[i]
            else:
                as_coded = settings.model == "thesis-code"
                yield i, j, riders, thesis.trip(corridor, frequency, i, j, as_coded)


def evaluate(corridor, plan):
    count = len(corridor.stations)
    frequency = {n: service(corridor, n, plan[n])[1] for n in sorted(plan, key=both_ways)}
    up, down, boardings = (
        {n: [0.0] * size for n in frequency} for size in (count - 1,) * 2 + (count,)
    )
    everyone = travel_time = deviation = direct = 0.0
    stranded = False
    for i, j, riders, trip in _trips(corridor, frequency):
        everyone += riders
        if trip is None:
            stranded = True
            continue
        expected, legs = trip
        travel_time += riders * expected
        deviation += riders * expected / ideal(corridor, i, j)
        for share, n, on, off in legs:
            boardings[n][on - 1] += riders * share
            direct += riders * share if (on, off) == (i, j) else 0
            for station in way(min(on, off), max(on, off)):
                (up if i < j else down)[n][station - 1] += riders * share
    return Figures(
        travel_time=None if stranded else travel_time,
        deviation=None if stranded else deviation / everyone,
        vehicles=plan_vehicles(corridor, plan),
        frequency=frequency,
        riders_up=up,
        riders_down=down,
        boardings=boardings,
        transfer_share=1 - direct / everyone,
        line_km={n: vehicle_km(corridor, n, f) for n, f in frequency.items()},
    )
