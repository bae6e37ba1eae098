"""Corridors on a map, and reading back what was exported."""

import csv
import io
import zipfile
from dataclasses import replace
from pathlib import Path

import gtfs_guru
import openpyxl

from problems.domain.plan import Line, format_pattern, format_plan, make_plan
from problems.domain.settings import CLOCK
from tests.corridors import write_corridor


def on_a_map(corridor):
    """The corridor laid out due north, at its own distances."""
    stations = [replace(s, lat=38 + s.km / 111.195, lon=-9.0) for s in corridor.stations]
    return replace(corridor, stations=tuple(stations))


def renamed(corridor, names):
    stations = [replace(s, name=name) for s, name in zip(corridor.stations, names, strict=True)]
    return replace(corridor, stations=tuple(stations))


def plan_text(vehicles_by_stops):
    return format_plan(make_plan(Line(*line) for line in vehicles_by_stops.items()))


def with_stop_ids(corridor, ids):
    stations = [
        replace(station, stop_id_up=up, stop_id_down=down)
        for station, (up, down) in zip(corridor.stations, ids, strict=True)
    ]
    return replace(corridor, stations=tuple(stations))


def saved(corridor, folder):
    """The corridor's files, with its stop ids."""
    write_corridor(corridor, folder)
    ids = [
        ("stop_id_up", "stop_id_down"),
        *((s.stop_id_up, s.stop_id_down) for s in corridor.stations),
    ]
    with (folder / "stations.csv").open(encoding="utf-8", newline="") as file:
        rows = [[*row, *pair] for row, pair in zip(csv.reader(file), ids, strict=True)]
    with (folder / "stations.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return folder


def random_lines(rng, corridor, services=("x", "@", "min"), one_way=0):
    """A plan's text: the all-stop line and up to three others, which may differ by direction.

    It has up to `one_way` more lines that run one way.
    """
    count = len(corridor.stations)

    def stops(first, last):
        return (first, *(n for n in range(first + 1, last) if rng.random() < 0.5), last)

    def ends():
        return (1, count) if rng.random() < 0.5 else sorted(rng.sample(range(1, count + 1), 2))

    def service(kinds):
        return {
            "x": f"x{rng.randint(2, 12)}",
            "@": f"@{rng.uniform(1, 14):.3f}",
            "min": f"@{rng.choice(CLOCK[3:]):g}min",
        }[rng.choice(kinds)]

    lines = {(tuple(range(1, count + 1)),) * 2: service(services)}
    for _ in range(rng.randint(0, 3)):
        up = stops(*ends())
        lines[up, rng.choice([up, stops(up[0], up[-1])])] = service(services)
    for _ in range(one_way):
        lines[(stops(*ends()), ())[:: rng.choice([1, -1])]] = service(("@", "min"))
    return " ".join(format_pattern(pattern) + text for pattern, text in lines.items())


def read_feed(path):
    with zipfile.ZipFile(path) as feed:
        texts = {name: feed.read(name).decode() for name in feed.namelist()}
    return {name[:-4]: list(csv.DictReader(io.StringIO(text))) for name, text in texts.items()}


def feed_errors(path):
    result = gtfs_guru.validate(str(Path(path).resolve()))
    return [f"{error.code}: {error.message}" for error in result.errors()]


def seconds(clock):
    hours, minutes, rest = map(int, clock.split(":"))
    return 3600 * hours + 60 * minutes + rest


def records(path, sheet):
    """A sheet's rows, each by heading."""
    headings, *rows = openpyxl.load_workbook(path)[sheet].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def facts(path, sheet):
    """What stands to the right of each label."""
    return {label: rest for label, *rest in openpyxl.load_workbook(path)[sheet].values}
