"""A plan's lines, one by one."""

import textwrap

from moo.reports.baseline import is_one_way
from moo.reports.loads import load_beside
from moo.reports.terminal import counted, plain, table
from moo.runs.check import BaselineLine
from moo.runs.evaluation import Evaluation, LineFigures
from problems.domain.settings import setting_text

_WIDTH = 98


def own_vehicles(line: BaselineLine | LineFigures) -> str:
    return "shared" if is_one_way(line) else str(line.vehicles)


def line_blocks(plan: Evaluation) -> list[list[str]]:
    blocks = [
        _with_stops(line, _starved(line))
        if line.starved
        else _block(line, plan.max_load, by_headway=word.endswith("min"))
        for line, word in zip(plan.lines, plan.plan.split(), strict=True)
    ]
    if shares := [line.vehicles for line in plan.lines if is_one_way(line)]:
        who = "lines need" if len(shares) > 1 else "line needs"
        between = " between them" * (len(shares) > 1)
        blocks.append([f"The one-way {who} {counted(sum(shares), 'vehicle')}{between}."])
    return blocks


def day_line_blocks(plan: Evaluation) -> list[list[str]]:
    """The service table has their headways and vehicles."""
    return [
        _with_stops(
            line,
            "too few vehicles in some period for its riders' boarding"
            if line.starved
            else f"{line.vehicle_km:,.1f} vehicle-km a day, {_peak_load(line, plan.max_load)}",
        )
        for line in plan.lines
    ]


def _starved(line: LineFigures) -> str:
    return (
        f"{counted(line.vehicles, 'vehicle')}, too few for its riders' boarding; cycle "
        f"{line.empty_cycle_min:.1f} min without riders"
    )


def _peak_load(line: LineFigures, limit: float | None) -> str:
    return f"peak load {load_beside(line.peak_load, limit)}"


def _block(line: LineFigures, limit: float | None, by_headway: bool) -> list[str]:
    service = f"{line.frequency:.2f} departures an hour, headway {line.headway_min:.1f} min"
    if by_headway:
        service = f"every {setting_text(line.headway_min)} min ({line.frequency:.4g} an hour)"
    if is_one_way(line):
        service += f", {line.cycle_min:.1f} min a trip with its layover"
    else:
        service = f"{counted(line.vehicles, 'vehicle')}, {service}, cycle {line.cycle_min:.1f} min"
    if line.empty_cycle_min is not None:
        service += f" ({line.empty_cycle_min:.1f} without riders)"
    return _with_stops(line, f"{service}, {_peak_load(line, limit)}")


def _with_stops(line: LineFigures, service: str) -> list[str]:
    name = f" ({line.name})" if line.name else ""
    if line.stops_up == line.stops_down:
        stops = _stops("", line.stops, line.stations)
    else:  # Each in its order of travel.
        stops = _stops("up:   ", line.stops_up, line.stations) if line.stops_up else []
        stops += _stops("down: ", line.stops_down[::-1], line.stations_down[::-1])
    return [
        f"Line {line.text}{name}: {line.label}, {line.kind}",
        f"  {service}",
        *stops,
    ]


def _stops(label: str, stops: list[int], stations: list[str]) -> list[str]:
    # Each station stays whole on one row.
    text = " ".join(
        f"{stop} {plain(station)};".replace(" ", "\0")
        for stop, station in zip(stops, stations, strict=True)
    )
    rows = textwrap.wrap(
        text[:-1],
        _WIDTH,
        initial_indent="  " + label,
        subsequent_indent=" " * (2 + len(label)),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [row.replace("\0", " ") for row in rows]


def service_changes(before: Evaluation, after: Evaluation) -> list[str]:
    """Of the same lines under two services."""
    rows = [["", "", "vehicles", "headway min", "stops"]]
    for was, line in zip(before.lines, after.lines, strict=True):
        vehicles = map(own_vehicles, (was, line))
        headways = [f"{round(each.headway_min, 2):g}" for each in (was, line)]
        if was.starved:
            headways[0] = "none"
        cells = (" to ".join(dict.fromkeys(pair)) for pair in (vehicles, headways))
        rows.append(["", line.label, *cells, line.text])
    if not any(" to " in cell for row in rows for cell in row):
        return ["Rebalancing changed nothing: no better service was found for these lines."]
    return ["What rebalancing changed:", *table(rows, "<<>><")]
