"""A plan's lines and stations as GeoJSON (RFC 7946). The twin of moo/explorer/js/geojson.js."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from math import floor
from typing import Any

from moo.exports.calls import DIRECTIONS, end_names, stops_of
from moo.exports.station_gains import station_gains, trips_by_period
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation, LineFigures
from problems.domain.corridor import Corridor
from problems.domain.line_set import WAYS
from problems.inputs.tables.names import listed

Members = dict[str, Any]

_DECIMALS = 6  # Of a degree, that is about 10 cm.


def geojson(corridor: Corridor, plan: Evaluation) -> bytes:
    """Lines come first, so that a map draws the stations over them."""
    features = [*(_line(corridor, plan, line) for line in plan.lines), *_stations(corridor, plan)]
    about = {"corridor": plan.corridor, "model": plan.model, "plan": plan.plan}
    collection = _rounded({"type": "FeatureCollection", **about, "features": features})
    text = json.dumps(collection, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return f"{text}\n".encode(errors="replace")


def unplaced_notices(corridor: Corridor) -> list[str]:
    if names := [station.name for station in corridor.stations if station.lat is None]:
        return [f"Not on the map, for lack of lat and lon: {listed(names)}. No line stops there."]
    return []


def _rounded(value: Any) -> Any:
    """As JavaScript rounds and writes numbers, so that a GIS gives both files the same types."""
    if isinstance(value, dict):
        return {name: _rounded(each) for name, each in value.items()}
    if isinstance(value, list):
        return [*map(_rounded, value)]
    if not isinstance(value, float):
        return value
    number = floor(value * 10**_DECIMALS + 0.5) / 10**_DECIMALS
    return int(number) if number.is_integer() else number


def _feature(shape: str, coordinates: Sequence[Any] | None, properties: Members) -> Members:
    geometry = coordinates and {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _place(corridor: Corridor, stop: int) -> list[float | None] | None:
    station = corridor.stations[stop - 1]
    return None if station.lat is None else [station.lon, station.lat]


def _by_period(corridor: Corridor, figures: Iterable[Members]) -> Members:
    """Periods go by number, since their names need not suit a column."""
    return {
        f"p{number}_{name}": value
        for number, (period, own) in enumerate(zip(corridor.periods, figures, strict=True), 1)
        for name, value in {"name": period.name, **own}.items()
    }


def _line(corridor: Corridor, plan: Evaluation, line: LineFigures) -> Members:
    """Both directions have the same ends, so one path serves both."""
    ways = [DIRECTIONS[way] for way in WAYS if stops_of(line, way)]
    passed = sorted(range(line.stops[0], line.stops[-1] + 1), reverse=not line.stops_up)
    origin, to = end_names(line)
    properties = {
        "feature": "line",
        "label": line.label,
        "name": line.name,
        "kind": line.kind,
        "direction": ways[0] if len(ways) == 1 else "both",
        "from_station": origin,
        "to_station": to,
        "stops": line.text,
        **_service(line, line),
    }
    if isinstance(plan, DayEvaluation):
        hours = ({each.label: each for each in period.lines} for period in plan.periods)
        properties |= _by_period(corridor, (_service(line, hour.get(line.label)) for hour in hours))
    path = [place for stop in passed if (place := _place(corridor, stop))]
    return _feature("LineString", path, properties)


def _service(line: LineFigures, running: LineFigures | None) -> Members:
    """One-way lines share their vehicles, so none has a count of its own."""
    vehicles = running.vehicles if running else 0
    return {
        "vehicles": vehicles if line.stops_up and line.stops_down else None,
        "frequency": running.frequency if running else 0,
        "headway_min": running and running.headway_min,
        "peak_load": running and running.peak_load,
    }


def _stations(corridor: Corridor, plan: Evaluation) -> Iterator[Members]:
    trips = trips_by_period(corridor, plan.plan)
    whole = station_gains(trips, [period.hours for period in corridor.periods] or [1])
    hourly = [station_gains([each], [1]) for each in trips] if corridor.periods else []

    def labels(stop: int, *ways: int) -> str:
        return ", ".join(
            line.label for line in plan.lines if any(stop in stops_of(line, way) for way in ways)
        )

    for stop, station in enumerate(corridor.stations, 1):
        properties = {
            "feature": "station",
            "stop": stop,
            "name": station.name,
            "km": station.km,
            "lines": labels(stop, *WAYS),
            **{f"lines_{DIRECTIONS[way]}": labels(stop, way) for way in WAYS},
            **asdict(whole[stop - 1]),
            **_by_period(corridor, (asdict(gains[stop - 1]) for gains in hourly)),
        }
        yield _feature("Point", _place(corridor, stop), properties)
