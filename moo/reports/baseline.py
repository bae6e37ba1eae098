"""Today's service in brief: a timetable may have dozens of patterns, each run once or twice."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from moo.reports.terminal import counted, table
from moo.runs.check import BaselineLine
from moo.runs.evaluation import LineFigures
from moo.runs.judging import judge
from moo.runs.service_table import ServiceRow
from problems.domain.corridor import Corridor
from problems.domain.plan import kind_of_stops
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS

Lines = Sequence[BaselineLine | LineFigures]
MOST_IN_FULL = 4


def is_long(lines: Lines) -> bool:
    return len(lines) > MOST_IN_FULL


def is_one_way(line: BaselineLine | LineFigures | ServiceRow) -> bool:
    return not (line.stops_up and line.stops_down)


def size_text(lines: Lines) -> str:
    one_way = sum(map(is_one_way, lines))
    if one_way == len(lines):
        return counted(one_way, "one-way line")
    return counted(len(lines), "line") + f" ({one_way} one-way)" * (one_way > 0)


def kinds_text(corridor: Corridor) -> str | None:
    """The baseline's lines by kind. None if they are few, or strand riders and so are not used.

    A line that differs by direction counts under the direction with more stops.
    """
    today = judge(corridor, None, DEFAULT_WEIGHTS, Rules())
    lines, stations = today.lines, len(corridor.stations)
    if today.score is None or not is_long(lines):
        return None
    kinds = Counter(
        kind_of_stops(max(line.stops_up, line.stops_down, key=len), stations) for line in lines
    )
    return f"{size_text(lines)}: " + ", ".join(f"{n} {kind}" for kind, n in kinds.most_common())


def by_kind(lines: Lines, stations: int) -> list[str]:
    """Each direction of a line counts under its own kind."""
    kinds = defaultdict(list)
    for index, line in enumerate(lines):
        for way, stops in enumerate((line.stops_up, line.stops_down)):
            if stops:
                kinds[kind_of_stops(stops, stations)].append((index, way, len(stops)))

    def row(label: str, members: list[tuple[int, int, int]]) -> list[str]:
        indexes, _, stops = zip(*members, strict=True)
        hourly = (sum(lines[i].frequency for i, way, _ in members if way == w) for w in (0, 1))
        span = " to ".join(map(str, sorted({min(stops), max(stops)})))
        return ["", label, str(len({*indexes})), *(f"{each:.2f}" for each in hourly), span]

    ordered = sorted(kinds.items(), key=lambda item: -max(stops for *_, stops in item[1]))
    rows = [
        ["", "kind", "lines", "up an hour", "down an hour", "stops"],
        *(row(*item) for item in ordered),
        row("all", [member for members in kinds.values() for member in members]),
    ]
    return [*table(rows, "<<>>><"), "  Add --detail to see each line."]
