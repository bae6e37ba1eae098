"""The files of a corridor that was derived from a feed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from moo.reports.plan_report import counted
from moo.starter import parts
from moo.starter.demand import DemandFile, empty_demand, own_demand
from moo.starter.imported_day import imported_day
from moo.starter.parts import STATIONS, TOML, USUAL, Starter
from moo.starter.text import bullets, comment, toml_file
from problems.domain.corridor import Corridor
from problems.domain.plan import Line, format_pattern
from problems.domain.vehicles import PLURALS
from problems.inputs.corridor.doubts import doubts
from problems.inputs.counts.period_labels import Span
from problems.inputs.demand.feed_stops import BETWEEN_STOPS, CODE_COLUMNS, ID_COLUMNS, NAME_COLUMNS
from problems.inputs.gtfs.derive import Derived
from problems.inputs.gtfs.todays_lines import TodaysLine
from problems.inputs.tables.toml_lines import toml_line

_ABOUT_VEHICLES = (
    "The vehicles that today's timetable takes: the most trips under way at one moment of the "
    "window, each with half of layover_min. It does not follow this file. If you change "
    "layover_min, the running times or a [[baseline]], correct it, or remove it to count what the "
    "lines need."
)
_ABOUT_FLEET = (
    "Most vehicles in a plan: as many as today. A plan's lines do not share vehicles, as a "
    "timetable's may, so today's own lines may need a few more."
)
_ABOUT_LINES = "Today's service, which need not keep the limits. frequency is departures an hour."
_ABOUT_LISTS = " It has a figure for each period, and 0 where the line does not run."
_ABOUT_DIRECTIONS = (
    " Stops before a / are made going up and those after it going down, so a line with none on one "
    "side runs one way."
)


def imported_corridor(
    derived: Derived, source: str, demand: DemandFile | None, periods: Sequence[Span] = ()
) -> Starter:
    stations, lines, window = derived.stations, derived.lines, derived.window
    names = [station.name for station in stations]
    stops = _stop_columns(derived)
    corridor, fleet = _without_riders(derived), derived.vehicles
    if periods:
        day = imported_day(derived, periods, corridor, demand, stops)
        riders, min_frequency, doubted = day.riders, day.min_frequency, day.notices
    else:
        riders = own_demand(demand, derived, stops) if demand else empty_demand(names, window)
        min_frequency, doubted = parts.least_frequency(corridor, fleet), doubts(corridor)
    notices = [*derived.notices, *doubted, *riders.notices]
    toml = [
        *comment(f"From {source}, route {', '.join(route.id for route in derived.routes)}."),
        *bullets("Assumptions:", [*derived.assumptions, derived.stop_cost]),
        *bullets("Notes:", notices),
        "",
        *parts.opening(_name(derived)),
        *_vehicle(derived.vehicle),
        *riders.keys,
        *parts.usual_settings(),
        "",
        *parts.setting("baseline_vehicles", derived.vehicles, _ABOUT_VEHICLES),
        *riders.table,
        *parts.limits(fleet, _ABOUT_FLEET, min_frequency),
        *(day.toml if periods else ()),
        "",
        *comment(
            _ABOUT_LINES
            + _ABOUT_LISTS * bool(periods)
            + _ABOUT_DIRECTIONS * any(len({*x.pattern}) > 1 for x in lines)
        ),
    ]
    for line, name in zip(lines, _line_names(derived), strict=True):
        toml += _baseline(line, name)
    worst = max(abs(working.error) for line in lines for working in line.workings)
    summary = [
        f"{len(stations)} stations over {stations[-1].km:.1f} km, from {names[0]} to {names[-1]}.",
        *_todays_service(derived),
        *(day.summary if periods else ()),
        f"Running times differ from the timetable's{' means' * bool(periods)} by at most "
        f"{worst:.1%}.",
        derived.stop_cost,
    ]
    files = {
        STATIONS: parts.stations_file(stations, stops),
        riders.name: riders.content,
        TOML: toml_file(toml),
    }
    return Starter(files, summary, notices, riders.needs)


def _todays_service(derived: Derived) -> list[str]:
    lines, count = derived.lines, derived.vehicles
    up, down = derived.trips
    ways = Counter(
        "both ways" if all(line.pattern) else "up only" if line.pattern[0] else "down only"
        for line in lines
    )
    kinds = ", ".join(f"{number} {way}" for way, number in ways.items())
    return [
        f"{derived.window}: {counted(up, 'trip')} up and {down} down.",
        f"The baseline has {counted(len(lines), 'line')}"
        + f" ({kinds})" * ([*ways] != ["both ways"])
        + f" and {count} {derived.vehicle if count == 1 else PLURALS[derived.vehicle]}, the most "
        "under way at once.",
    ]


def _stop_columns(derived: Derived) -> dict[str, list[str]]:
    """Each station's stops in the feed: ids, any codes, and names where those are not its own."""
    every = (ID_COLUMNS, CODE_COLUMNS, NAME_COLUMNS)
    columns: dict[str, list[str]] = {column: [] for pair in every for column in pair}
    for station, both_ways in zip(derived.stations, derived.stops, strict=True):
        for ids, codes, names, stops in zip(*every, both_ways, strict=True):
            distinct = dict.fromkeys(stop.own_name for stop in stops)
            own = BETWEEN_STOPS.join(name.replace(BETWEEN_STOPS, " / ") for name in distinct)
            columns[ids].append(BETWEEN_STOPS.join(stop.id for stop in stops))
            columns[codes].append(BETWEEN_STOPS.join(stop.code for stop in stops if stop.code))
            columns[names].append("" if [*distinct] == [station.name] else own)
    coded = any(cell for column in CODE_COLUMNS for cell in columns[column])
    always = (*ID_COLUMNS, *(CODE_COLUMNS if coded else ()))
    return {name: cells for name, cells in columns.items() if name in always or any(cells)}


def _vehicle(word: str) -> list[str]:
    about = "What reports call a vehicle, from the feed's route_type."
    return [] if word == Corridor.vehicle else parts.setting("vehicle", word, about)


def _name(derived: Derived) -> str:
    *others, last = dict.fromkeys(route.name for route in derived.routes)
    return f"Routes {', '.join(others)} and {last}" if others else f"Route {last}"


def _without_riders(derived: Derived) -> Corridor:
    count = len(derived.stations)
    baseline = tuple(
        Line.of(line.pattern, None, _frequency(line), name)
        for line, name in zip(derived.lines, _line_names(derived), strict=True)
    )
    no_riders = ((0.0,) * count,) * count
    settings = replace(USUAL, baseline_vehicles=derived.vehicles)
    return Corridor(
        "", derived.stations, no_riders, None, settings, baseline, vehicle=derived.vehicle
    )


def _frequency(line: TodaysLine) -> float:
    """Short to read, yet true to the headway within a tenth of a second."""
    rounded = (round(line.frequency, digits) for digits in range(2, 10))
    close = (f for f in rounded if f and abs(3600 / f - 3600 / line.frequency) < 0.1)
    return next(close, line.frequency)


def _line_names(derived: Derived) -> list[str]:
    totals = Counter(line.name for line in derived.lines)
    seen: Counter[str] = Counter()
    names = []
    for line in derived.lines:
        seen[line.name] += 1
        names.append(line.name + (f" ({seen[line.name]})" if totals[line.name] > 1 else ""))
    return names


def _baseline(line: TodaysLine, name: str) -> list[str]:
    # Precise enough that, times a period's hours, it gives whole trips again.
    by_period = [round(f, 7) if round(f, 7) % 1 else round(f) for f in line.by_period]
    lines = [
        "",
        "[[baseline]]",
        toml_line("name", name),
        toml_line("stops", format_pattern(line.pattern)),
        toml_line("frequency", by_period or _frequency(line)),
    ]
    for working in line.workings:
        lines += comment(
            f"{'Up' if working.up else 'Down'}: {working.frequency:.3g} an hour"
            f"{' over the day' * bool(by_period)}, "
            f"{working.scheduled_s / 60:.1f} min in the timetable and "
            f"{working.modelled_s / 60:.1f} here. {working.name}."
        )
    return lines
