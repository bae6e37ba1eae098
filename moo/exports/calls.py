"""When a line's vehicle reaches and leaves each station, counted from the start of its trip."""

from collections.abc import Sequence
from dataclasses import dataclass

from moo.runs.evaluation import LineFigures
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.line_set import DOWN, UP, LineSet, along
from problems.domain.timing import Period

DIRECTIONS = ("up", "down")
_DAY_S = 86_400


@dataclass(frozen=True)
class Call:
    """A station on a trip. Seconds count from when the vehicle is ready at the first stop."""

    stop: int
    arrival_s: float
    departure_s: float
    stops: bool


def passages(corridor: Corridor, line: LineFigures) -> dict[int, list[Call]]:
    """For each direction that the line runs, every station from end to end, in order of travel.

    With the layover, the two directions make the line's cycle.
    """
    pattern, fixed = (tuple(line.stops_up), tuple(line.stops_down)), corridor.stop_times
    lines, found = LineSet.by_way([pattern], len(corridor.stations)), {}
    for leg in Period.of(corridor).legs:
        if not (stops := pattern[leg.way]):
            continue
        seconds = along(leg.way, leg.clocks(lines.stops_along(leg.way))[0]) * 3600
        order = sorted(range(stops[0], stops[-1] + 1), reverse=leg.way == DOWN)
        calls, dwell, for_riders = [], dwell_of(corridor, line, leg.way), 0.0
        for stop in order:
            arrival = float(seconds[stop - 1] - seconds[order[0] - 1]) + for_riders
            calls.append(Call(stop, arrival, arrival + dwell.get(stop, 0.0), stop in stops))
            if stop in stops:  # The leg's clocks have only the fixed part.
                for_riders += dwell[stop] - fixed[stop - 1]
        found[leg.way] = calls
    return found


def dwell_of(corridor: Corridor, line: LineFigures, way: int) -> dict[int, float]:
    """Seconds by stop. Under crowding they are the equilibrium's."""
    stops, seconds = stops_of(line, way), line.dwell_up_s if way == UP else line.dwell_down_s
    if seconds is None:
        fixed = corridor.stop_times
        return {stop: fixed[stop - 1] for stop in stops}
    return dict(zip(stops, seconds, strict=True))


def stopping(calls: list[Call]) -> list[Call]:
    return [call for call in calls if call.stops]


def served_stations(lines: Sequence[LineFigures]) -> list[int]:
    return sorted({stop for line in lines for stop in (*line.stops_up, *line.stops_down)})


def end_names(line: LineFigures) -> list[str]:
    """Where it runs from and to: going up, unless it only runs down."""
    return [line.stations[0], line.stations[-1]][:: 1 if line.stops_up else -1]


def stops_of(line: LineFigures, way: int) -> list[int]:
    return line.stops_up if way == UP else line.stops_down


def checked_headway(line: LineFigures) -> float:
    """In seconds."""
    seconds = 60 * line.headway_min
    if not 1 <= round(seconds) <= _DAY_S:
        raise InputError(
            f"Line {line.text} has a headway of {seconds:.3g} s, and a feed or a timetable takes "
            "from 1 s to a day. Change its vehicles or its frequency."
        )
    return seconds
