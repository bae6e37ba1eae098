"""What was understood of a corridor: the facts that `moo check` shows."""

from dataclasses import asdict, dataclass, replace
from typing import Any, TypeVar

import numpy as np

from moo.runs.evaluation import Evaluation, evaluate_plan
from problems.allocation.operation import operate_baseline
from problems.allocation.service import Service, vehicle_km_of
from problems.day.obstacles import check_limits
from problems.domain.corridor import Corridor
from problems.domain.errors import NoPlanError
from problems.domain.plan import Plan, format_pattern, format_plan, kind_of_line
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, parse_weights
from problems.domain.timing import Period
from problems.search.obstacles import segment_demand, unsearchable

_BUSIEST_PAIRS = 5


@dataclass(frozen=True)
class Flow:
    """Riders an hour between two stations."""

    from_stop: int
    to_stop: int
    from_station: str
    to_station: str
    riders: float


@dataclass(frozen=True)
class BaselineLine:
    """Its fields are those of `LineFigures`."""

    name: str | None
    stops: list[int]
    vehicles: int
    frequency: float
    headway_min: float
    cycle_min: float
    stops_up: list[int]
    stops_down: list[int]
    text: str
    kind: str


@dataclass(frozen=True)
class BaselineCheck:
    """The passengers' figures are None where there are no riders, or some have no way to go."""

    plan: str
    stated: bool
    vehicles: int
    lines: list[BaselineLine]
    vehicle_km: float
    cost: float | None
    travel_time: float | None = None
    deviation: float | None = None
    mean_trip_min: float | None = None
    peak_load: float | None = None
    violations: list[str] | None = None
    headroom: float | None = None


_Stated = TypeVar("_Stated", bound=BaselineCheck)


@dataclass(frozen=True)
class Check:
    """Riders are for one hour, but for `table_trips`. `obstacles` are what would stop a search."""

    corridor: str
    model: str
    settings: dict[str, Any]
    length_km: float
    stations: list[dict[str, Any]]
    table_trips: float
    trips: float
    trips_up: float
    trips_down: float
    busiest_pairs: list[Flow]
    busiest_segment: Flow | None
    baseline: BaselineCheck
    notices: list[str]
    obstacles: list[str]
    vehicle: str

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def check_corridor(corridor: Corridor) -> Check:
    return check_with(corridor, *baseline_check(corridor))


def check_with(
    corridor: Corridor, baseline: BaselineCheck, notices: list[str], searched: bool = True
) -> Check:
    """Only a corridor that is `searched` by itself has obstacles."""
    demand, stations = corridor.demand, corridor.stations
    # The first notice of a corridor with no riders says which table to fill in.
    first = 0 if demand.any() else 1
    blank, read = corridor.notices[:first], corridor.notices[first:]
    return Check(
        corridor=corridor.name,
        model=corridor.settings.model,
        settings=corridor.stated_settings,
        length_km=stations[-1].km - stations[0].km,
        stations=[
            {"stop": i + 1, **asdict(station)}
            | {"boardings": float(demand[i].sum()), "alightings": float(demand[:, i].sum())}
            for i, station in enumerate(stations)
        ],
        table_trips=float(np.sum(corridor.trips)),
        trips=float(demand.sum()),
        trips_up=float(np.triu(demand).sum()),
        trips_down=float(np.tril(demand).sum()),
        busiest_pairs=_busiest_pairs(corridor),
        busiest_segment=_busiest_segment(corridor) if demand.any() else None,
        baseline=baseline,
        notices=[*read, *notices],
        obstacles=[*blank, *_obstacles(corridor)] if searched else [],
        vehicle=corridor.vehicle,
    )


def _flow(corridor: Corridor, origin: int, to: int, riders: float) -> Flow:
    names = corridor.stations[origin].name, corridor.stations[to].name
    return Flow(origin + 1, to + 1, *names, float(riders))


def _busiest_pairs(corridor: Corridor) -> list[Flow]:
    demand = corridor.demand
    order = np.argsort(-demand, axis=None, kind="stable")[:_BUSIEST_PAIRS].tolist()
    pairs = [divmod(place, len(demand)) for place in order]
    return [_flow(corridor, i, j, demand[i, j]) for i, j in pairs if demand[i, j] > 0]


def _busiest_segment(corridor: Corridor) -> Flow:
    riders = segment_demand(corridor)
    down, segment = divmod(int(riders.argmax()), riders.shape[1])
    return _flow(corridor, segment + down, segment + 1 - down, riders.max())


def todays_service(corridor: Corridor, plan: Plan) -> tuple[Service, float]:
    """Of the baseline's lines, with its vehicle-km. A corridor with no riders yet has one too."""
    if corridor.settings.crowded and corridor.demand.any() and plan:
        today = operate_baseline(corridor)
        return today.service, float(today.vehicle_km.sum())
    return Service.of(plan, Period.of(corridor)), vehicle_km_of(corridor, [plan])[0]


def baseline_check(corridor: Corridor) -> tuple[BaselineCheck, list[str]]:
    plan = corridor.baseline_plan
    stated, km = todays_service(corridor, plan)
    by_line = (stated.vehicles.tolist(), stated.frequency.tolist(), stated.cycle.tolist())
    lines = [
        BaselineLine(
            name=line.name,
            stops=[*line.stops],
            vehicles=vehicles,
            frequency=frequency,
            headway_min=line.headway_min or 60 / frequency,
            cycle_min=60 * cycle,
            stops_up=[*line.stops_up],
            stops_down=[*line.stops_down],
            text=format_pattern(line.pattern),
            kind=kind_of_line(line.pattern, len(corridor.stations)),
        )
        for line, vehicles, frequency, cycle in zip(plan, *by_line, strict=True)
    ]
    total = corridor.settings.baseline_vehicles or sum(line.vehicles for line in lines)
    cost = corridor.settings.cost(total, km)
    service = BaselineCheck(format_plan(plan), bool(corridor.baseline), total, lines, km, cost)
    if not corridor.demand.any():
        return service, []
    figures = evaluate_plan(corridor, None, parse_weights(DEFAULT_WEIGHTS), Rules())
    return passenger_figures(service, figures)


def passenger_figures(service: _Stated, figures: Evaluation) -> tuple[_Stated, list[str]]:
    """The baseline with those that its evaluation gives, and its notices."""
    names = ("travel_time", "deviation", "mean_trip_min", "peak_load", "violations", "headroom")
    notices = [notice.replace("this plan", "the baseline") for notice in figures.notices]
    return replace(service, **{name: getattr(figures, name) for name in names}), notices


def _obstacles(corridor: Corridor) -> list[str]:
    found = [f"{problem} {mend}" for problem, mend in unsearchable(corridor)]
    try:
        check_limits(corridor, Rules())
    except NoPlanError as error:
        found.append(str(error))
    return found
