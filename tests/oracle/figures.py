"""A plan's objectives [1], loads and cost."""

from collections import Counter
from dataclasses import dataclass
from itertools import count

from tests.oracle import crowding, strategies, thesis
from tests.oracle.lines import TIE, crowded, ideal, pairs, plan_vehicles, service, vehicle_km, way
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
    state: crowding.State | None = None  # Under `crowding`.
    breaks_down: bool = False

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


def load_limit(corridor):
    limits = [corridor.settings.max_load, corridor.settings.capacity]
    if crowded(corridor):
        limits[1] *= crowding.FULLEST
    return min((limit for limit in limits if limit is not None), default=None)


def headroom(corridor, figures):
    limit = load_limit(corridor)
    if limit is None:
        return None
    if not crowded(corridor):
        return limit / figures.peak_load - 1
    return stepped_headroom(corridor, lambda grown: evaluate(grown, figures.state.conditions.plan))


def stepped_headroom(corridor, figures_on):
    """The last growth that holds, in steps of 1% of today's demand; or the first fall that does."""

    def holds(percent):
        scale = corridor.settings.demand_scale * (1 + percent / 100)
        figures = figures_on(corridor.with_settings(demand_scale=scale))
        return figures.travel_time is not None and figures.peak_load <= load_limit(corridor) + TIE

    if holds(0):
        return next(percent for percent in count() if not holds(percent + 1)) / 100
    return next((percent for percent in range(-1, -100, -1) if holds(percent)), -100) / 100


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


def of_state(state):
    """The figures of a state that `crowding.equilibrium` gave."""
    now, corridor = state.conditions, state.conditions.corridor
    stations = len(corridor.stations)
    up, down, boardings = (
        {n: [0.0] * size for n in now.frequency} for size in (stations - 1,) * 2 + (stations,)
    )
    leaving, arriving = Counter(), Counter()
    for (j, n, on, off), riders in state.flows.items():
        boardings[n][on - 1] += riders
        leaving[on, j] += riders
        arriving[on, j] += riders if off == j else 0
        for station in way(min(on, off), max(on, off)):
            (up if on < off else down)[n][station - 1] += riders
    everyone = sum(pairs(corridor).values())
    made = [(pair, riders, trip[0]) for pair, (riders, trip) in state.trips.items() if trip]
    direct = sum(riders * arriving[pair] / leaving[pair] for pair, riders, _ in made)
    figures = Figures(
        travel_time=state.travel_time,
        deviation=sum(riders * u / ideal(corridor, *pair) for pair, riders, u in made) / everyone,
        vehicles=plan_vehicles(corridor, now.plan, now.work),
        frequency=now.frequency,
        riders_up=up,
        riders_down=down,
        boardings=boardings,
        transfer_share=1 - direct / everyone,
        line_km={n: vehicle_km(corridor, n, f) for n, f in now.frequency.items()},
        state=state,
    )
    overfull = figures.peak_load > corridor.settings.capacity + TIE
    figures.breaks_down = overfull or bool(now.swamped) or not state.settled
    if figures.breaks_down or len(made) < len(state.trips):
        figures.travel_time = figures.deviation = None
    return figures


def evaluate(corridor, plan):
    if crowded(corridor):
        return of_state(crowding.equilibrium(corridor, plan))
    stations = len(corridor.stations)
    frequency = {n: service(corridor, n, plan[n])[1] for n in sorted(plan, key=both_ways)}
    up, down, boardings = (
        {n: [0.0] * size for n in frequency} for size in (stations - 1,) * 2 + (stations,)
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
