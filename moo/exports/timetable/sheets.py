"""A timetable's sheets in the workbook."""

from itertools import zip_longest
from typing import Any

from moo.exports.calls import DIRECTIONS, stopping
from moo.exports.cells import TENTHS, TIME, WARNING, Book, Column, Sheet, Styled, as_time
from moo.exports.figures import PERIOD
from moo.exports.timetable import Timetable
from moo.exports.timetable.changes import changes_text
from moo.exports.timetable.report import overtaking_text, place_text, size_text, timetable_notices
from moo.exports.timetable.trips import Trip
from moo.runs.evaluation import Evaluation
from problems.domain.corridor import Corridor
from problems.domain.line_set import DOWN, WAYS

_PASSES = Styled("|", {"font_color": "#8A8A8A"})


def timetable_summary(
    sheet: Sheet, corridor: Corridor, plan: Evaluation, timetable: Timetable
) -> None:
    sheet.headings("Timetable", "", "", "")
    sheet.fact("Trips", size_text(timetable, plan))
    for index, text in enumerate(changes_text(timetable, corridor, plan)):
        warns = timetable.extra and not index
        sheet.fact("" if index else "Vehicles", text, WARNING if warns else None)
    sheet.fact(
        "Times",
        "Each is a departure, but for the arrival at a trip's last stop. A | marks a station that "
        "the trip passes. The figures above come from the headways, not from these times.",
    )
    first, *pairs = overtaking_text(timetable, corridor)
    sheet.fact("Overtaking", first, WARNING if pairs else None)
    for pair in pairs:
        sheet.fact("", pair)
    for notice in timetable_notices(timetable, plan):
        sheet.fact("Note", notice, WARNING)


def timetable_sheets(book: Book, corridor: Corridor, timetable: Timetable) -> None:
    for way in WAYS:
        if trips := [trip for trip in timetable.trips if trip.way == way]:
            _direction(Sheet(book, f"Timetable {DIRECTIONS[way]}"), corridor, timetable, trips)
    _blocks(Sheet(book, "Blocks"), corridor, timetable)
    _overtakings(Sheet(book, "Overtakings"), corridor, timetable)


def _direction(sheet: Sheet, corridor: Corridor, timetable: Timetable, trips: list[Trip]) -> None:
    """A row for each trip, and a column for each station in order of travel."""
    passed = {call.stop for trip in trips for call in trip.calls}
    stops = sorted(passed, reverse=trips[0].way == DOWN)
    columns = [
        *map(Column, ("Trip", "Line", "Block")),
        *[PERIOD] * timetable.is_a_day,
        *(Column(f"{stop} {corridor.stations[stop - 1].name}", TIME) for stop in stops),
    ]
    rows = []
    for trip in _as_they_pass(trips, stops):
        cells: dict[int, Any] = dict.fromkeys((call.stop for call in trip.calls), _PASSES)
        cells |= {c.stop: as_time(trip.leaves + c.departure_s) for c in stopping(trip.calls)}
        cells[trip.calls[-1].stop] = as_time(trip.arrives)
        block = timetable.blocks.of_trip.get(trip)
        period = [timetable.period_of(trip)] * timetable.is_a_day
        rows.append([trip.id, trip.label, block, *period, *map(cells.get, stops)])
    sheet.table(columns, rows, keys=3)
    sheet.worksheet.fit_to_pages(0, 0)
    sheet.worksheet.repeat_columns(0, 2)


def _as_they_pass(trips: list[Trip], stops: list[int]) -> list[Trip]:
    """In their order at the first station that all pass, or else in order of departure."""
    times = {trip.rota: {call.stop: call.departure_s for call in trip.calls} for trip in trips}
    shared = [stop for stop in stops if all(stop in each for each in times.values())]
    return sorted(trips, key=lambda t: t.leaves + times[t.rota][shared[0]]) if shared else trips


def _blocks(sheet: Sheet, corridor: Corridor, timetable: Timetable) -> None:
    columns = [
        *map(Column, ("Block", "Trip", "Line", "Direction", "From")),
        Column("Leaves", TIME),
        Column("To"),
        Column("Arrives", TIME),
        Column("Stands until its next trip (min)", TENTHS),
        *[PERIOD] * timetable.is_a_day,
    ]

    def row(block: str | None, trip: Trip, following: Trip | None) -> list[Any]:
        first, last = (corridor.stations[trip.calls[end].stop - 1].name for end in (0, -1))
        run = [first, as_time(trip.leaves), last, as_time(trip.arrives)]
        stands = None if following is None else (following.leaves - trip.arrives) / 60
        period = [timetable.period_of(trip)] * timetable.is_a_day
        return [block, trip.id, trip.label, DIRECTIONS[trip.way], *run, stands, *period]

    rows = [
        row(id, trip, following)
        for id, block in timetable.blocks.by_id.items()
        for trip, following in zip_longest(block, block[1:])
    ]
    rows += [row(None, t, None) for t in timetable.trips if t not in timetable.blocks.of_trip]
    sheet.table(columns, rows, keys=2)


def _overtakings(sheet: Sheet, corridor: Corridor, timetable: Timetable) -> None:
    columns = [Column("Time", TIME), *map(Column, ("Direction", "Trip", "Passes", "Where"))]
    rows = [
        [
            as_time(each.time),
            DIRECTIONS[each.passing.way],
            each.passing.id,
            each.passed.id,
            place_text(each, corridor),
        ]
        for each in timetable.overtakings
    ]
    sheet.table(columns, rows)
