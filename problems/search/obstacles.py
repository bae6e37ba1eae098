"""What rules out a search before it starts: its size, its settings, and bounds on every plan."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from problems.allocation.operation import Budget
from problems.allocation.service import least_frequency, usable_headways, vehicles_for
from problems.domain.corridor import Corridor
from problems.domain.errors import NoPlanError
from problems.domain.limits import MAX_LINES, MAX_STATIONS, MAX_VEHICLES
from problems.domain.line_set import LineSet
from problems.domain.settings import Settings, setting_text
from problems.domain.timing import Period
from problems.domain.tolerances import SLACK
from problems.domain.vehicles import PLURALS
from problems.models import plain_model


def turning_points(corridor: Corridor) -> tuple[list[int], list[int]]:
    """The stations at which a line may start, and those at which it may end."""
    numbered = list(enumerate(corridor.stations, 1))
    return [n for n, at in numbered if at.start], [n for n, at in numbered if at.end]


def spans_of(corridor: Corridor) -> Iterator[tuple[int, int]]:
    """The ends of every line that has room for `min_stops`."""
    starts, ends = turning_points(corridor)
    gap = corridor.settings.min_stops - 1
    return ((start, end) for start in starts for end in ends if end >= start + gap)


def unsearchable(corridor: Corridor) -> list[tuple[str, str]]:
    """Each thing that no search takes: a sentence that says so, and one on how to mend it."""
    settings, stations = corridor.settings, len(corridor.stations)
    found = [
        (f"A search takes at most {most:,} {what}, and this one has {size:,}.", mend)
        for size, most, what, mend in (
            (stations, MAX_STATIONS, "stations", "Split the corridor or merge stations."),
            (settings.max_lines, MAX_LINES, "lines", "Lower max_lines."),
            (settings.fleet, MAX_VEHICLES, "vehicles", "Lower the fleet."),
        )
        if size > most
    ]
    freer = [name for name in ("by_direction", "allow_transfers") if getattr(settings, name)]
    if freer and not plain_model(settings.model).riders_choose:
        found.append(
            (
                f"A search with {' and '.join(freer)} needs a model in which riders choose "
                f"their lines, and under {settings.model} they board whatever comes first.",
                "Give --model strategies.",
            )
        )
    return found


def check_settings(corridor: Corridor) -> None:
    """Raises NoPlanError where the limits leave no line that can run."""
    settings, stations = corridor.settings, len(corridor.stations)
    if settings.headways and not usable_headways(settings):
        shortest, enough = settings.headways[0], np.floor(6000 / settings.min_frequency) / 100
        raise NoPlanError(
            f"No headway on the list ({setting_text(settings.headways)}) keeps min_frequency "
            f"{settings.min_frequency:g}: the shortest, {shortest:g} min, gives "
            f"{60 / shortest:.4g} departures an hour. Lower min_frequency, or list a headway of "
            f"{enough:g} min or less."
        )
    if settings.min_stops > stations:
        raise NoPlanError(
            f"min_stops is {settings.min_stops}, and there are only {stations} stations."
        )


def least_service_text(settings: Settings) -> str:
    """The limit that sets how seldom a line may run."""
    if settings.headways:
        return f"the longest headway allowed, {usable_headways(settings)[0]:g} min"
    return f"min_frequency {settings.min_frequency:g}"


def check_bounds(corridor: Corridor) -> None:
    """Raises NoPlanError where no plan at all can keep a capacity limit or a budget."""
    _check_budget(corridor)
    _check_capacity(corridor, Period.of(corridor))


def least_vehicle_km(corridor: Corridor, loads: bool = True) -> float:
    """Every segment needs a line and, with `loads`, enough departures for its riders."""
    settings, lengths = corridor.settings, np.diff([at.km for at in corridor.stations])
    frequency = np.full(len(lengths), least_frequency(settings))
    if loads and (most := settings.load_limit):
        frequency = np.maximum(frequency, segment_demand(corridor).max(axis=0) / most)
    return float(2 * lengths @ frequency)


def _check_budget(corridor: Corridor) -> None:
    settings, most = corridor.settings, Budget.of(corridor).max_vehicle_km
    least, cause = least_vehicle_km(corridor, loads=False), f"at {least_service_text(settings)}"
    if least <= most * (1 + SLACK) and settings.load_limit:
        least, cause = least_vehicle_km(corridor), f"within {settings.load_limit_text}"
    if least > most * (1 + SLACK):
        raise NoPlanError(
            f"No plan keeps max_vehicle_km {most:,.1f}. Serving the whole corridor {cause} "
            f"takes at least {np.ceil(10 * least) / 10:,.1f} vehicle-km an hour."
        )


def segment_demand(corridor: Corridor) -> np.ndarray:
    """Riders an hour by direction and segment, whatever the plan. Segment 0 joins stations 1, 2."""
    ways = np.triu([corridor.demand, corridor.demand.T], 1)
    return (ways.sum(axis=2) - ways.sum(axis=1)).cumsum(axis=1)[:, :-1]


def _check_capacity(corridor: Corridor, period: Period) -> None:
    settings = corridor.settings
    most_buses = settings.max_station_buses
    if most_buses is not None and most_buses * (1 + SLACK) < least_frequency(settings):
        why = least_service_text(settings) + ", which is" if settings.headways else "min_frequency,"
        raise NoPlanError(
            f"No plan keeps max_station_buses {most_buses:g}: a line runs at least {why} "
            f"{least_frequency(settings):g} {PLURALS[corridor.vehicle]} an hour."
        )
    if settings.load_limit is None:
        return
    riders, needed = segment_demand(corridor), vehicles_for_load(corridor)
    buses, worst = riders.max(axis=0) / settings.load_limit, int(needed.argmax())
    if (least := np.ceil(needed[worst] - SLACK)) > settings.fleet:
        going_down = bool(riders[1, worst] > riders[0, worst])
        origin, to = (worst + 2, worst + 1) if going_down else (worst + 1, worst + 2)
        boarding = f", of which boarding time takes {period.least_boarding:,.1f}"
        raise NoPlanError(
            f"No plan keeps {settings.load_limit_text}. From station {origin} to {to} "
            f"({corridor.stations[origin - 1].name} to {corridor.stations[to - 1].name}), "
            f"{riders[:, worst].max():,.0f} riders an hour need {buses[worst]:.1f} "
            f"{PLURALS[corridor.vehicle]} an hour. That takes at least {least:,.0f} "
            f"vehicles{boarding * bool(period.least_boarding)}, and the fleet is "
            f"{settings.fleet}.{all_stop_alone(corridor)}"
        )


def vehicles_for_load(corridor: Corridor) -> np.ndarray:
    """By segment, a bound on the vehicles that keep the load limit there, with boarding time."""
    period, (starts, ends) = Period.of(corridor), turning_points(corridor)
    up, down = (replace(leg, pace=np.full(3, leg.pace[2:].min())) for leg in period.legs)
    quickest = replace(period, legs=(up, down))
    cycles = []
    for segment in range(1, len(corridor.stations)):
        # No line crosses the segment more often than one between the nearest turning points.
        first = max(start for start in starts if start <= segment)
        last = min(end for end in ends if end > segment)
        cycles.append(
            quickest.cycles(LineSet.both_ways([(first, last)], len(corridor.stations)))[0]
        )
    buses = segment_demand(corridor).max(axis=0) / (corridor.settings.load_limit or np.inf)
    return buses * cycles + period.least_boarding


def all_stop_alone(corridor: Corridor) -> str:
    """A sentence on the vehicles with which that line keeps the load limit, if any number does."""
    settings, period = corridor.settings, Period.of(corridor)
    buses = segment_demand(corridor).max() / (settings.load_limit or np.inf)
    allowed = [60 / each for each in usable_headways(settings)] or [buses]
    enough = [frequency for frequency in allowed if frequency >= buses * (1 - SLACK)]
    if not enough:
        return ""
    cycle = period.cycles(LineSet.all_stop(period.stations)) + period.least_boarding / enough[0]
    vehicles = vehicles_for(enough[0], cycle)[0]
    return f" The all-stop line alone would keep the limit with {vehicles:,}."
