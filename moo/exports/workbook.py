"""A plan and its front as an Excel workbook."""

from itertools import pairwise
from typing import Any

from moo.exports.assumptions import assumptions_sheet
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
from moo.exports.figures import VEHICLE_KM, load_column
from moo.exports.front_sheet import plans_sheet
from moo.exports.summary import front_chart, summary_sheet
from moo.exports.timetable import Timetable
from moo.exports.timetable.sheets import timetable_sheets, timetable_summary
from moo.reports.baseline import is_one_way
from moo.reports.loads import UNCHECKED
from moo.runs.evaluation import Evaluation, LineFigures
from moo.runs.run import RunData
from problems.domain.corridor import Corridor
from problems.domain.line_set import WAYS
from problems.domain.tolerances import SLACK
from problems.domain.vehicles import PLURALS

_LIMIT_SHARE = Column("Share of the load limit", "0%")


def workbook(
    corridor: Corridor,
    plan: Evaluation,
    run: RunData | None,
    choice: str,
    timetable: Timetable | None,
    today: bool,
) -> bytes:
    """The xlsx file. Without a run there is no front.

    `choice` says how the plan was chosen, and `today` that it is the baseline.
    """
    book = Book()
    summary = Sheet(book, "Summary", widths=(40, 18, 18, 18))
    objectives_row = summary_sheet(summary, corridor, plan, choice, today)
    _lines(Sheet(book, "Lines"), corridor, plan)
    _stations(Sheet(book, "Stations"), corridor, plan)
    _loads(Sheet(book, "Loads"), corridor, plan)
    if timetable is not None:
        timetable_summary(summary, corridor, plan, timetable)
        timetable_sheets(book, corridor, timetable)
    if run is not None:
        plans_sheet(Sheet(book, "Front"), run, plan, range(len(run)))
        # Only beside a pick that they bear on, since every plan there is beaten by the front.
        if run.fewer and (
            "max_lines" in plan.filters or plan.plan in run.columns["plan"][len(run) :]
        ):
            plans_sheet(Sheet(book, "Fewer lines"), run, plan, range(len(run), len(run.figures)))
        chart = front_chart(book, len(run), objectives_row)
        summary.worksheet.insert_chart(summary.row + 1, 0, chart)
    assumptions_sheet(book, corridor, plan.baseline.plan, run)
    return book.finish()


def _lines(sheet: Sheet, corridor: Corridor, plan: Evaluation) -> None:
    columns = [
        *map(Column, ("Line", "Kind", "From", "To", "Stops at")),
        Column("Stops", WHOLE),
        Column("Vehicles", WHOLE),
        Column("Frequency (departures an hour)", HUNDREDTHS),
        Column("Headway (min)", TENTHS),
        Column("Cycle (min)", TENTHS),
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
            corridor.stations[line.stops[-1] - 1].km - corridor.stations[line.stops[0] - 1].km,
            line.vehicle_km,
            sum(line.boardings),
            line.peak_load,
            _share_of_limit(line.peak_load, plan),
        ]
        for line in plan.lines
    ]
    sheet.table(columns, rows)


def _stations(sheet: Sheet, corridor: Corridor, plan: Evaluation) -> None:
    """A strip map: a line's cell is filled where it stops, and says so if only one way."""
    vehicles = f"{PLURALS[plan.vehicle].capitalize()} that stop (an hour, "
    same = all(line.stops_up == line.stops_down for line in plan.lines)
    ways = ["each way"] if same else DIRECTIONS
    has_ids = any(station.stop_id_up or station.stop_id_down for station in corridor.stations)
    columns = [
        Column("Number", "0"),
        Column("Station"),
        Column("Position (km)", HUNDREDTHS),
        Column("Dwell (s)", WHOLE),
        *(Column(f"{line.label} boardings (riders an hour)", WHOLE) for line in plan.lines),
        Column("All boardings (riders an hour)", WHOLE),
        *(Column(f"{vehicles}{way})", TENTHS) for way in ways),
        *(Column(f"Stop id {way}") for way in DIRECTIONS if has_ids),
    ]
    rows = [
        [
            stop,
            station.name,
            station.km,
            station.dwell_s,
            *(_boardings(line, stop) for line in plan.lines),
            plan.boardings[stop - 1],
            *(
                sum(line.frequency for line in plan.lines if stop in stops_of(line, way))
                for way in WAYS[: len(ways)]
            ),
            *([station.stop_id_up, station.stop_id_down] if has_ids else []),
        ]
        for stop, station in enumerate(corridor.stations, 1)
    ]
    sheet.table(columns, rows, keys=2)


def _boardings(line: LineFigures, stop: int) -> Styled | None:
    ways = [DIRECTIONS[way] for way in WAYS if stop in stops_of(line, way)]
    one_way = {"num_format": f'"{ways[0]} only  "{WHOLE}'} if len(ways) == 1 else {}
    return Styled(line.boardings[stop - 1], MARKED | one_way) if ways else None


def _loads(sheet: Sheet, corridor: Corridor, plan: Evaluation) -> None:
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
    sheet.table(columns, rows)
    bars = {"type": "data_bar", "bar_color": "#9DC3E6", "min_type": "num"}
    place = len(columns) - 2
    sheet.worksheet.conditional_format(1, place, len(rows), place, bars | {"min_value": 0})


def _share_of_limit(load: float, plan: Evaluation) -> Any:
    if plan.max_load is None:
        return UNCHECKED
    share = load / plan.max_load
    return Styled(share, WARNING) if share > 1 + SLACK else share
