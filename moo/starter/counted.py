"""The files of a corridor that comes from a demand table, with no feed."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from moo.reports.plan_report import counted
from moo.reports.terminal import plain, table
from moo.starter import parts
from moo.starter.counted_demand import counted_demand, with_direction_column
from moo.starter.counted_stations import (
    DWELL_S,
    about_blanks,
    about_pairs,
    stations_file,
    stop_columns,
)
from moo.starter.day_demand import Riders, rows_of
from moo.starter.demand import DemandFile
from moo.starter.parts import STATIONS, TOML, USUAL, Starter, setting
from moo.starter.periods import NewPeriod
from moo.starter.request import Request
from moo.starter.text import bullets, comment, toml_file
from problems.domain.day import clock
from problems.domain.errors import InputError
from problems.inputs.corridor.settling import Settled, merged
from problems.inputs.counts.choosing import day_filter, kept_by, route_filter
from problems.inputs.counts.courses import row_from_counts
from problems.inputs.counts.listed import row_from_labels
from problems.inputs.counts.opening import open_demand, open_sheets
from problems.inputs.counts.places import Places, read_places
from problems.inputs.counts.positions import Placed, placed
from problems.inputs.counts.stops import without_sums
from problems.inputs.counts.undirected import with_directions
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.tables.keys import spelt
from problems.inputs.tables.names import listed
from problems.inputs.tables.table import Table
from problems.inputs.tables.toml_lines import toml_line

_KMH = 30
# The assumed fleet runs an all-stop line this many times an hour, which leaves room for two lines.
_FREQUENCY = 10
_KM_APART = 1.0


def counted_corridor(demand: DemandFile, stations: Path | None, request: Request) -> Starter:
    opened, rows = _opened(demand)
    places = read_places(stations) if stations else None
    routes, days = route_filter(rows, request.routes), day_filter(rows, request.day)
    chosen = routes | days
    every = kept_by(rows, chosen)
    rows = without_sums(every)
    if not len(rows):
        raise InputError(f"{rows.source} has no rows that name their stations. Fill them in.")
    notices = [f"Only the rows with {spelt(filter=chosen)} are kept."] if chosen else []
    if "boardings" not in rows.columns or "direction" in rows.columns:
        opened = replace(opened, keys=merged(opened.keys, {"filter": chosen} if chosen else {}))
        return _corridor(demand, rows, opened, places, request, notices)
    if opened.tried != opened.keys:  # The copy would make that choice for the user.
        raise InputError(
            f"{demand.path} has no column of directions, and several sheets or columns that could "
            "hold its counts. In a copy, add a column direction, or keep only one set of counts."
        )
    with TemporaryDirectory() as folder:
        directed = with_direction_column(demand, with_directions(rows), Path(folder))
        notices.append(
            f"No column of {demand.name} holds the direction, so it is taken from the stops' names "
            f"and order. The corridor reads {directed.name}, a copy with that column. Check it."
        )
        if dropped := sorted({*every.row_numbers} - {*rows.row_numbers}):
            notices.append(f"That copy lacks the rows with a total or no stop: {listed(dropped)}.")
        opened, rows = _opened(directed)
        rows = replace(rows, source=str(demand.path))
        starter = _corridor(directed, rows, opened, places, request, notices, demand)
    return replace(starter, files={demand.name: demand.content} | starter.files)


def _opened(demand: DemandFile) -> tuple[Settled[Table], Table]:
    opened = open_demand(demand.path)
    if opened.result is None:
        raise InputError(opened.advice[-1])
    return opened, opened.result


def _corridor(
    demand: DemandFile,
    rows: Table,
    opened: Settled[Table],
    places: Places | None,
    request: Request,
    notices: list[str],
    original: DemandFile | None = None,
) -> Starter:
    row = (row_from_counts if "direction" in rows.columns else row_from_labels)(rows, places)
    notices, needs = [*notices, *(places.notices if places else ())], [*row.needs]
    needs += places.needs if places else ()
    stations, about_km = placed(row.sites, places, notices, needs)
    names, stops = [station.name for station in stations], stop_columns(stations, row.id_heading)
    keys, sheets = merged(opened.keys, row.keys), open_sheets(demand.path, opened)
    own = Riders(demand, names, FeedStops.of(names, stops), keys, sheets)
    riders, periods = counted_demand(own, rows, request)
    timed = any("run_s" in station.more for station in stations)
    needs = [
        *about_blanks(stations, places.source if places else None),
        *needs,
        *about_pairs(stations),
    ]
    notices += riders.notices
    assumptions = [*row.assumptions, f"Up is from {names[0]} to {names[-1]}."]
    assumptions += [about_km] if about_km else []
    to_set = _to_set(stations, timed)
    source = (original or demand).path
    toml = [
        *comment(f"From {source.name}{f' and {places.source}' if places else ''}."),
        *bullets("Assumptions:", assumptions),
        *bullets("Notes:", notices),
        *bullets("TO DO:", [*needs, to_set]),
        "",
        *parts.opening(plain(source.stem)),
        *riders.keys,
        *parts.usual_settings(),
        *riders.table,
        *parts.limits(*_fleet(stations), USUAL.min_frequency),
        *([] if timed else ["", "[speed]", *setting("kmh", _KMH, "SET the speed between stops.")]),
        *(line for period in periods for line in period.toml()),
        *_offered_baseline(len(stations), periods),
    ]
    first, last = stations[0].km, stations[-1].km
    length = "" if first is None or last is None else f" over {last - first:.1f} km"
    summary = [f"{len(names)} stations{length}, from {names[0]} to {names[-1]}.", *row.assumptions]
    summary += [about_km] if about_km else []
    files = {
        STATIONS: stations_file(stations, stops),
        riders.name: riders.content,
        TOML: toml_file(toml),
    }
    return Starter(files, summary + _periods(periods), notices, [*needs, *riders.needs, to_set])


def _to_set(stations: Sequence[Placed], timed: bool) -> str:
    assumed = ["fleet"] + [f"the speed of {_KMH} km/h"] * (not timed)
    if any("dwell_s" not in station.more for station in stations):
        assumed.append(f"a dwell_s of {DWELL_S} in {STATIONS}")
    return (
        f"Counts do not tell how the service runs. Set these, which are assumed: "
        f"{', '.join(assumed)}. Add today's lines as [[baseline]] in {TOML}, or plans are scored "
        "against the whole fleet on an all-stop line."
    )


def _fleet(stations: Sequence[Placed]) -> tuple[int, str]:
    kms = [station.km for station in stations if station.km is not None]
    known = len(kms) == len(stations)
    length = max(kms) - min(kms) if known else _KM_APART * (len(stations) - 1)
    running = sum(float(s.more.get("run_s", 0)) for s in stations) or 3600 * length / _KMH
    standing = sum(float(station.more.get("dwell_s", DWELL_S)) for station in stations)
    hours = 2 * (running + standing) / 3600 + USUAL.layover_min / 60
    about = (
        f"SET the most vehicles in a plan. These run an all-stop line every {60 // _FREQUENCY} "
        "minutes" + ("." if known else f", if stations are {_KM_APART:g} km apart.")
    )
    return math.ceil(_FREQUENCY * hours), about


def _offered_baseline(count: int, periods: Sequence[NewPeriod]) -> list[str]:
    each = ", in each period" * bool(periods)
    return [
        "",
        *comment(
            "SET today's service, against which plans are scored: one [[baseline]] for each line. "
            f"frequency is departures an hour{each}. Remove the # before these lines."
        ),
        "# [[baseline]]",
        f"# {toml_line('stops', f'1-{count}')}",
        f"# {toml_line('frequency', [6] * len(periods) or 6)}",
    ]


def _periods(periods: Sequence[NewPeriod]) -> list[str]:
    if not periods:
        return []
    rows = [
        [plain(p.name), "-".join(map(clock, p.hours)) if p.hours else "?", plain(rows_of(p))]
        for p in periods
    ]
    align = "<<" + "<" * any(map(rows_of, periods))
    rows.insert(0, ["period", "hours", "rows"])
    lines = table([row[: len(align)] for row in rows], align)
    return [f"The day has {counted(len(periods), 'period')}.", "", *lines]
