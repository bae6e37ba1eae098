"""All that can be said of one plan: `moo evaluate` and `moo pick` show it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from moo.runs.crowding import (
    CrowdingFigures,
    crowding_figures,
    easing_notices,
    line_times,
    setting_notices,
)
from problems.allocation.headroom import headroom
from problems.allocation.operation import Operation, operate, operate_baseline, yardstick
from problems.allocation.violations import listed_headway, violations
from problems.domain.corridor import Corridor
from problems.domain.plan import Plan, format_pattern, format_plan, kind_of_line, line_label
from problems.domain.rules import Rules
from problems.domain.score import Weights, score
from problems.models import plain_model

OBJECTIVES = ("travel_time", "deviation", "vehicles")
DAY_OBJECTIVES = ("travel_time", "deviation", "vehicle_hours")


@dataclass(frozen=True)
class LineFigures:
    """One line. `riders_*` are riders an hour by segment; segment 0 joins stations 1 and 2.

    `stops` and `stations` are those up, or those down on a line that runs only down. `text` is its
    stops as a plan writes them. A one-way line's `vehicles` are its part of those that such share.
    Crowding adds the cycle without riders, and the time at each stop. Its riders' boarding takes
    all the time of a `starved` line, whose frequency, cycle, km and loads then mean nothing.
    """

    name: str | None
    stops: list[int]
    stations: list[str]
    vehicles: int
    frequency: float
    headway_min: float
    cycle_min: float
    vehicle_km: float
    peak_load: float
    riders_up: list[float]
    riders_down: list[float]
    boardings: list[float]
    label: str
    kind: str
    stops_up: list[int]
    stops_down: list[int]
    stations_down: list[str]
    text: str
    empty_cycle_min: float | None = None
    dwell_up_s: list[float] | None = None
    dwell_down_s: list[float] | None = None
    starved: bool = False


@dataclass(frozen=True)
class Peak:
    """Where the fullest bus is."""

    line: str
    direction: str
    from_stop: int
    to_stop: int
    from_station: str
    to_station: str
    label: str


@dataclass(frozen=True)
class Baseline:
    objectives: ClassVar[tuple[str, ...]] = OBJECTIVES

    plan: str
    travel_time: float
    deviation: float
    vehicles: int
    peak_load: float
    vehicle_km: float
    cost: float | None
    # Whether it breaks down under crowding, and so is scored as if its vehicles never filled.
    unlimited_capacity: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Robustness:
    """A robust pick in its study. `holds_share` is None where capacity is not checked."""

    scenarios: int
    holds_share: float | None
    assured_score: float | None
    mean_regret: float | None


@dataclass(frozen=True)
class Evaluation:
    """A plan's figures, for one hour's riders.

    The passengers' are None if some are stranded, or if it `breaks_down` under crowding. `change`
    is from `against`, where there is one, and otherwise from the baseline.
    """

    corridor: str
    model: str
    plan: str
    id: int | None
    travel_time: float | None
    deviation: float | None
    vehicles: int
    score: float | None
    weights: list[float]
    settings: dict[str, Any]
    feasible: bool
    violations: list[str]
    baseline: Baseline
    change: dict[str, float | None]
    trips: float
    mean_trip_min: float | None
    waiting_time: float | None
    riding_time: float | None
    penalty_time: float | None
    transfer_share: float | None
    peak_load: float
    peak: Peak | None  # None only where no line runs, in a period of a day.
    max_load: float | None
    capacity_checked: bool
    vehicle_km: float
    cost: float | None
    boardings: list[float]
    lines: list[LineFigures]
    notices: list[str]
    vehicle: str = "bus"
    filters: dict[str, Any] = field(default_factory=dict)
    headroom: float | None = None
    nested: bool = True
    against: "Evaluation | None" = None
    rebalanced_from: "Evaluation | None" = None
    breaks_down: bool = False
    gap: float | None = None
    saturation: float | None = None
    crowding: CrowdingFigures | None = None
    robustness: Robustness | None = None

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return asdict(self)


def baseline_figures(corridor: Corridor) -> Baseline:
    """What scores and changes are measured against."""
    return _as_baseline(yardstick(corridor))


def _as_baseline(baseline: Operation) -> Baseline:
    assert baseline.objectives is not None
    return Baseline(
        format_plan(baseline.plan),
        *baseline.objectives,
        baseline.vehicles,
        baseline.peak_load,
        float(baseline.vehicle_km.sum()),
        baseline.cost,
        unlimited_capacity=baseline.broken_down is not None,
    )


def model_notices(corridor: Corridor) -> list[str]:
    notice = plain_model(corridor.settings.model).notice
    return [*filter(None, [notice]), *setting_notices(corridor)]


def corridor_notices(baseline: Operation) -> list[str]:
    """What holds for every figure under this model and `yardstick`."""
    corridor, text = baseline.corridor, format_plan(baseline.plan)
    notices = model_notices(corridor)
    if text != format_plan(corridor.baseline_plan):
        origin, to = operate_baseline(corridor).assignment.stranded[0] + 1
        notices.append(
            f"The stated baseline leaves some riders with no way to go, as from station {origin} "
            f"to {to}, so it has no travel time. Plans are compared with {text} instead."
        )
    return notices + easing_notices(baseline)


def evaluate_plan(
    corridor: Corridor,
    plan: Plan | None,
    weights: Weights,
    rules: Rules,
    plan_id: int | None = None,
    max_load: float | None = None,
) -> Evaluation:
    """With no plan, of the baseline. `max_load` is a pick's filter, and the limit if lower."""
    result = operate_baseline(corridor) if plan is None else as_published(operate(corridor, plan))
    counting = vehicle_notices(result, "this plan")
    if plan is not None and corridor.settings.baseline_vehicles:  # It bears on every score.
        counting += vehicle_notices(yardstick(corridor), "the baseline")
    figures = figures_of(result, weights, rules, max_load)
    return replace(figures, id=plan_id, notices=[*figures.notices, *counting])


def figures_of(
    result: Operation, weights: Weights, rules: Rules, max_load: float | None
) -> Evaluation:
    corridor, settings = result.corridor, result.corridor.settings
    today, trips = yardstick(corridor), float(corridor.demand.sum())
    baseline, crowding = _as_baseline(today), crowding_figures(result)
    base = [getattr(baseline, name) for name in OBJECTIVES]
    vehicles, vehicle_km = result.vehicles, float(result.vehicle_km.sum())
    travel_time, deviation = result.objectives or (None, None)
    figures = [travel_time, deviation, vehicles]
    carried = result.objectives is not None
    broken = violations(result, rules)
    max_load = min(filter(None, (max_load, settings.load_limit)), default=None)
    return Evaluation(
        corridor=corridor.name,
        model=settings.model,
        plan=format_plan(result.plan),
        id=None,
        travel_time=travel_time,
        deviation=deviation,
        vehicles=vehicles,
        score=float(score(figures, np.array(base), weights)) if carried else None,
        weights=list(weights),
        settings=corridor.stated_settings,
        feasible=not broken,
        violations=broken,
        baseline=baseline,
        change=changes(dict(zip(OBJECTIVES, figures, strict=True)), baseline),
        trips=trips,
        mean_trip_min=None if travel_time is None else 60 * travel_time / trips,
        waiting_time=result.assignment.waiting if carried else None,
        riding_time=result.assignment.riding if carried else None,
        penalty_time=result.assignment.penalty if carried else None,
        transfer_share=result.assignment.changers / trips if carried else None,
        peak_load=result.peak_load,
        peak=_peak(result) if result.plan else None,
        max_load=max_load,
        capacity_checked=max_load is not None,
        vehicle_km=vehicle_km,
        cost=result.cost,
        boardings=result.assignment.boardings.sum(axis=(0, 1)).tolist(),
        lines=_lines(result),
        notices=corridor_notices(today),
        vehicle=corridor.vehicle,
        headroom=headroom(result, max_load),
        nested=not len(result.assignment.lines.crossed_lines()),
        breaks_down=result.assignment.breaks_down and not len(result.assignment.stranded),
        **of_crowding(crowding),
    )


def of_crowding(figures: CrowdingFigures | None) -> dict[str, Any]:
    """Its fields of an `Evaluation`."""
    if figures is None:
        return {}
    return {"gap": figures.gap, "saturation": figures.saturation, "crowding": figures}


def change(value: float | None, was: float | None) -> float | None:
    return None if value is None or not was else value / was - 1


def changes(figures: Mapping[str, Any], other: Baseline | Evaluation) -> dict[str, float | None]:
    names = dict.fromkeys(OBJECTIVES + DAY_OBJECTIVES)
    return {name: change(figures[name], getattr(other, name)) for name in names if name in figures}


def as_published(result: Operation) -> Operation:
    """A frequency that gives one of the `headways` is written as that headway."""
    settings = result.corridor.settings
    lines = (
        replace(line, headway_min=line.headway_min or listed_headway(settings, line.frequency or 0))
        for line in result.plan
    )
    return replace(result, plan=tuple(lines))


def _lines(result: Operation) -> list[LineFigures]:
    names = [station.name for station in result.corridor.stations]
    return [
        LineFigures(
            name=line.name,
            stops=list(line.stops),
            stations=[names[stop - 1] for stop in line.stops],
            vehicles=int(result.service.vehicles[index]),
            frequency=float(result.service.frequency[index]),
            headway_min=line.headway_min or float(60 / result.service.frequency[index]),
            cycle_min=float(60 * result.service.cycle[index]),
            vehicle_km=float(result.vehicle_km[index]),
            peak_load=float(result.assignment.load[:, index].max()),
            riders_up=result.assignment.flow[0, index].tolist(),
            riders_down=result.assignment.flow[1, index].tolist(),
            boardings=result.assignment.boardings[:, index].sum(axis=0).tolist(),
            label=line_label(index),
            kind=kind_of_line(line.pattern, len(names)),
            stops_up=list(line.stops_up),
            stops_down=list(line.stops_down),
            stations_down=[names[stop - 1] for stop in line.stops_down],
            text=format_pattern(line.pattern),
            **line_times(result, index),
        )
        for index, line in enumerate(result.plan)
    ]


def _peak(result: Operation) -> Peak:
    """The first of the fullest stretches between two of a line's stops."""
    load, stations = result.assignment.load, result.corridor.stations
    running = result.assignment.lines.stops.any(axis=2, keepdims=True)
    down, line, segment = np.argwhere(running & (load >= load.max() * (1 - 1e-12)))[0].tolist()
    stops = np.flatnonzero(result.assignment.lines.stops[down, line])
    after = max(1, int(np.searchsorted(stops, segment, side="right")))  # All may be empty.
    origin, to = stops[after - 1 : after + 1].tolist()[:: -1 if down else 1]
    return Peak(
        format_pattern(result.plan[line].pattern),
        "down" if down else "up",
        origin + 1,
        to + 1,
        stations[origin].name,
        stations[to].name,
        line_label(line),
    )


def vehicle_notices(result: Operation, subject: str) -> list[str]:
    """Where the vehicles that are counted are not those that the frequencies take."""
    needed, counted = result.service.needed.sum(), result.vehicles
    if counted not in (needed, result.service.vehicles.sum()):
        favoured = "plans" if needed < counted else "the baseline"
        return [
            f"Scores count the baseline as {counted} vehicles (baseline_vehicles). Counted like a "
            f"plan, at steady frequencies, its lines need {needed}, so the count favours "
            f"{favoured} by {abs(needed - counted)}."
        ]
    if needed <= counted:
        return []
    return [
        f"At its stated frequencies {subject} needs {needed} vehicles, not the {counted} counted."
    ]
