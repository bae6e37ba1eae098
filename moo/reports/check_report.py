"""A corridor as `moo check` shows it."""

from collections.abc import Callable
from typing import Any

from moo.reports.baseline import by_kind, is_long, size_text
from moo.reports.breakdown import easing
from moo.reports.lines import own_vehicles
from moo.reports.loads import against_limit, headroom_text, load_beside, load_text
from moo.reports.plan_report import heading, limits_text
from moo.reports.service_table import KEY, by_period, service_rows, spending
from moo.reports.terminal import counted, plain, table
from moo.runs.check import BaselineLine, Check, Flow
from moo.runs.day_check import DayCheck, PeriodCheck
from problems.domain.settings import CROWDED_MODELS, Settings


def check_report(found: Check, detail: bool) -> list[str]:
    lines = [
        heading(found.corridor, found.settings),
        f"{len(found.stations):,} stations over {found.length_km:,.1f} km; "
        + limits_text(found.settings),
        "",
        *_stations(found),
        "",
        *_demand(found),
        "",
        *_baseline(found, detail),
        "",
    ]
    if notices := [each for each in found.notices if each not in easing(found.notices)]:
        lines += _listed("Estimated, scaled, dropped or doubted:", notices)
    else:
        lines.append("Nothing was estimated, scaled or dropped in reading these files.")
    if found.obstacles:
        return [*lines, "", *_listed("Not ready for a search:", found.obstacles)]
    return [*lines, "", "Ready for a search with moo front."]


def _listed(title: str, items: list[str]) -> list[str]:
    return [title, *(f"  - {item}" for item in items)]


def _each(found: Check) -> str:
    return "day" if isinstance(found, DayCheck) else "hour"


def _riders(count: float) -> str:
    return f"{count:,.1f}"


def _stations(found: Check) -> list[str]:
    columns: list[tuple[str, str, Callable[[Any], str]]]
    columns = [("stop", ">", str), ("name", "<", plain), ("km", ">", "{:.2f}".format)]
    figures = ["dwell_s", *(["run_s", "run_down_s"] * (found.stations[0]["run_s"] is not None))]
    columns += [(name, ">", "{:,.0f}".format) for name in figures]
    if found.trips:
        columns += [(name, ">", _riders) for name in ("boardings", "alightings")]
    each = _each(found)
    titles = {"stop": "", "name": "station", "boardings": f"on/{each}", "alightings": f"off/{each}"}
    rows = [[*(titles.get(name, name) for name, _, _ in columns), "lines may"]]
    for station in found.stations:
        turns = ", ".join(turn for turn in ("start", "end") if station[turn])
        rows.append([*(form(station[name]) for name, _, form in columns), turns])
    lines, settings = table(rows, "".join(side for _, side, _ in columns) + "<"), found.settings
    if found.model in CROWDED_MODELS and settings["stop_s"] is not None:
        lines.append(
            f"dwell_s is not used: every stop takes stop_s, {settings['stop_s']:g} s, and then its "
            "riders' time."
        )
    return lines


def _between(flow: Flow) -> str:
    return plain(f"{flow.from_stop} {flow.from_station} to {flow.to_stop} {flow.to_station}")


def _demand(found: Check) -> list[str]:
    periods = ["", *_periods(found)] if isinstance(found, DayCheck) else []
    if found.busiest_segment is None:
        return ["Demand: none yet", *periods]
    hours, segment = found.settings["demand_hours"], found.busiest_segment
    each = "a day" if periods else "an hour"
    covers = (
        f"  The table gives {_riders(found.table_trips)} trips, taken to cover {hours:g} "
        f"hour{'s' * (hours != 1)} (demand_hours)."
    )
    return [
        f"Demand: {_riders(found.trips)} trips {each}, {_riders(found.trips_up)} up and "
        f"{_riders(found.trips_down)} down",
        *([] if periods else [covers]),
        f"  Busiest segment: {_between(segment)}, {_riders(segment.riders)} riders {each}",
        f"  Busiest pairs, trips {each}:",
        *table([["  ", _riders(f.riders), _between(f)] for f in found.busiest_pairs], "<><"),
        *periods,
    ]


def _spans(found: DayCheck) -> list[tuple[str, str]]:
    return [(period.name, f"{period.start}-{period.end}") for period in found.periods]


def _periods(found: DayCheck) -> list[str]:
    rows: dict[str, Callable[[PeriodCheck], str]] = {
        "trips in its table": lambda period: _riders(period.table_trips),
        "demand_hours": lambda period: f"{period.settings['demand_hours']:.4g}",
        "trips an hour": lambda period: _riders(period.trips),
        "  up": lambda period: _riders(period.trips_up),
        "  down": lambda period: _riders(period.trips_down),
        "run_factor": lambda period: f"{period.run_factor:g}",
        "min_frequency": lambda period: f"{period.settings['min_frequency']:g}",
    }
    return by_period(_spans(found), [[name, *map(rows[name], found.periods)] for name in rows])


def _day_service(found: DayCheck, detail: bool) -> list[str]:
    baseline = found.baseline
    loads = [
        load_text(period.baseline.peak_load or 0)
        if period.baseline.stated == baseline.stated
        else "-"
        for period in found.periods
    ]
    rows = service_rows(baseline.service, not detail, loads if found.trips else None)
    stops = [[row.label, row.text] for row in baseline.service]
    brief = is_long(baseline.lines) and not detail
    year = baseline.year
    return [
        *([] if brief else [KEY]),
        *by_period(_spans(found), rows),
        *(
            ["  Add --detail to see each line."]
            if brief
            else table([["", *s] for s in stops], "<<<")
        ),
        f"  A day: {spending(baseline)}",
        *([f"  A year of {year.days:g} days: {spending(year)}"] if year else []),
    ]


def _baseline(found: Check, detail: bool) -> list[str]:
    """Without its violations: the limits are for new plans, and this is today's service."""
    baseline, max_load = found.baseline, Settings(**found.settings).load_limit
    which = "" if baseline.stated else " (none is stated, so the whole fleet stops everywhere)"
    size = f"{size_text(baseline.lines)}, {counted(baseline.vehicles, 'vehicle')}"
    brief = is_long(baseline.lines) and not detail
    cost = "" if baseline.cost is None else f", at a cost of {baseline.cost:,.2f}"
    if isinstance(found, DayCheck):
        lines = [f"Baseline{which}: {size} at the peak", *_day_service(found, detail)]
    else:
        lines = [
            f"Baseline{which}: {size}",
            *(
                by_kind(baseline.lines, len(found.stations))
                if brief
                else _each_line(baseline.lines)
            ),
            f"  It runs {baseline.vehicle_km:,.1f} vehicle-km an hour{cost}",
        ]
    if baseline.travel_time is not None:
        limit = against_limit(max_load, None, baseline.peak_load, found.settings)
        load = load_beside(baseline.peak_load or 0, max_load)
        lines += [
            f"  Travel time {baseline.travel_time:.2f} passenger-hours, deviation "
            f"{baseline.deviation:.4f}, mean trip {baseline.mean_trip_min:.1f} min",
            f"  Peak load {load} riders on a {found.vehicle}; {limit}",
        ]
    if baseline.headroom is not None and max_load:
        lines.append(f"  Headroom {headroom_text(baseline.headroom, max_load, found.model)}")
    return lines + [f"  {notice}" for notice in easing(found.notices)]


def _each_line(lines: list[BaselineLine]) -> list[str]:
    rows = [["", "vehicles", "an hour", "cycle min", "stops"]]
    for line in lines:
        name = f" ({line.name})" if line.name else ""
        figures = [own_vehicles(line), f"{line.frequency:.2f}", f"{line.cycle_min:.1f}"]
        rows.append(["", *figures, line.text + name])
    key = ["  Stops before a / are those up, and stops after it those down."]
    return table(rows, "<>>><") + key * any(line.stops_up != line.stops_down for line in lines)
