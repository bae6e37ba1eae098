"""The sheets of lines, stations and loads. A day has each period's rows in turn."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from moo.exports.calls import DIRECTIONS, end_names, passages, stopping, stops_of
from moo.exports.cells import (
    HUNDREDTHS,
    MARKED,
    TENTHS,
    WARNING,
    WHOLE,
    Book,
    Column,
    Sheet,
    Styled,
)
from moo.exports.crowding import by_station
from moo.exports.figures import PERIOD, VEHICLE_KM, load_column
from moo.exports.spells import parts_of
from moo.reports.baseline import is_one_way
from moo.reports.loads import UNCHECKED
from moo.runs.evaluation import Evaluation, LineFigures
from problems.domain.corridor import Corridor
from problems.domain.line_set import WAYS
from problems.domain.tolerances import SLACK
from problems.domain.vehicles import PLURALS

_LIMIT_SHARE = Column("Share of the load limit", "0%")
_Table = tuple[list[Column], list[list[Any]]]


def line_sheets(book: Book, corridor: Corridor, plan: Evaluation) -> None:
    parts, named = parts_of(corridor, plan), bool(corridor.periods)

    def add(name: str, table: Callable[[Corridor, Evaluation], _Table], keys: int = 1) -> Sheet:
        sheet, rows = Sheet(book, name), []
        for part in parts:
            columns, own = table(part.corridor, part.plan)
            rows += [[part.name] * named + row for row in own]
        sheet.table([PERIOD] * named + columns, rows, keys + named)
        return sheet

    add("Lines", _lines)
    add("Stations", lambda during, hour: _stations(during, hour, plan.lines), keys=2)
    if any(part.plan.crowding for part in parts):
        add("Crowding", lambda during, hour: by_station(during, hour, plan.lines), keys=2)
    loads = add("Loads", _loads)
    bars = {"type": "data_bar", "bar_color": "#9DC3E6", "min_type": "num", "min_value": 0}
    place = loads.width - 2
    loads.worksheet.conditional_format(1, place, loads.row - 1, place, bars)


def _lines(corridor: Corridor, plan: Evaluation) -> _Table:
    crowded = corridor.settings.crowded
    columns = [
        *map(Column, ("Line", "Kind", "From", "To", "Stops at")),
        Column("Stops", WHOLE),
        Column("Vehicles", WHOLE),
        Column("Frequency (departures an hour)", HUNDREDTHS),
        Column("Headway (min)", TENTHS),
        Column("Cycle (min)", TENTHS),
        *[Column("Cycle without riders (min)", TENTHS)] * crowded,
        Column("Length (km)", HUNDREDTHS),
        VEHICLE_KM,
        Column("Boardings (riders an hour)", WHOLE),
        load_column("Peak load", plan),
        _LIMIT_SHARE,
    ]
    rows = [
        [
            line.label,
            line.kind,
            *end_names(line),
            line.text,
            max(len(line.stops_up), len(line.stops_down)),
            "shared" if is_one_way(line) else line.vehicles,
            line.frequency,
            line.headway_min,
            None if is_one_way(line) else line.cycle_min,
            *[None if is_one_way(line) else line.empty_cycle_min] * crowded,
            corridor.stations[line.stops[-1] - 1].km - corridor.stations[line.stops[0] - 1].km,
            line.vehicle_km,
            sum(line.boardings),
            line.peak_load,
            _share_of_limit(line.peak_load, plan),
        ]
        for line in plan.lines
    ]
    return columns, rows


def _stations(corridor: Corridor, plan: Evaluation, every: list[LineFigures]) -> _Table:
    """A strip map: a line's cell is filled where it stops, and says so if only one way.

    `every` line has a column, even if it runs only in other periods.
    """
    running = {line.label: line for line in plan.lines}
    vehicles = f"{PLURALS[plan.vehicle].capitalize()} that stop (an hour, "
    same = all(line.stops_up == line.stops_down for line in every)
    ways = ["each way"] if same else DIRECTIONS
    fixed = corridor.stop_times
    has_ids = any(station.stop_id_up or station.stop_id_down for station in corridor.stations)
    columns = [
        Column("Number", "0"),
        Column("Station"),
        Column("Position (km)", HUNDREDTHS),
        Column(f"Dwell{' without riders' * corridor.settings.crowded} (s)", WHOLE),
        *(Column(f"{line.label} boardings (riders an hour)", WHOLE) for line in every),
        Column("All boardings (riders an hour)", WHOLE),
        *(Column(f"{vehicles}{way})", TENTHS) for way in ways),
        *(Column(f"Stop id {way}") for way in DIRECTIONS if has_ids),
    ]
    rows = [
        [
            stop,
            station.name,
            station.km,
            fixed[stop - 1],
            *(_boardings(running.get(line.label), stop) for line in every),
            plan.boardings[stop - 1],
            *(
                sum(line.frequency for line in plan.lines if stop in stops_of(line, way))
                for way in WAYS[: len(ways)]
            ),
            *([station.stop_id_up, station.stop_id_down] if has_ids else []),
        ]
        for stop, station in enumerate(corridor.stations, 1)
    ]
    return columns, rows


def _boardings(line: LineFigures | None, stop: int) -> Styled | None:
    if line is None:
        return None
    ways = [DIRECTIONS[way] for way in WAYS if stop in stops_of(line, way)]
    one_way = {"num_format": f'"{ways[0]} only  "{WHOLE}'} if len(ways) == 1 else {}
    return Styled(line.boardings[stop - 1], MARKED | one_way) if ways else None


def _loads(corridor: Corridor, plan: Evaluation) -> _Table:
    columns = [
        *map(Column, ("Line", "Direction", "From", "To")),
        Column("Length (km)", HUNDREDTHS),
        Column("Running time (min)", TENTHS),
        Column("Flow (riders an hour)", WHOLE),
        load_column("Load", plan),
        _LIMIT_SHARE,
    ]
    rows = []
    for line in plan.lines:
        flows = (line.riders_up, line.riders_down)
        for way, calls in passages(corridor, line).items():
            for one, other in pairwise(stopping(calls)):
                origin, to = corridor.stations[one.stop - 1], corridor.stations[other.stop - 1]
                riders = flows[way][min(one.stop, other.stop) - 1]
                load = riders / line.frequency
                leg = [abs(to.km - origin.km), (other.arrival_s - one.departure_s) / 60]
                figures = [riders, load, _share_of_limit(load, plan)]
                rows.append([line.label, DIRECTIONS[way], origin.name, to.name, *leg, *figures])
    return columns, rows


def _share_of_limit(load: float, plan: Evaluation) -> Any:
    if plan.max_load is None:
        return UNCHECKED
    share = load / plan.max_load
    return Styled(share, WARNING) if share > 1 + SLACK else share
