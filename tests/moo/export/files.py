"""Corridors on a map, and reading back what was exported."""

import csv
import io
import zipfile
from dataclasses import replace
from pathlib import Path

import gtfs_guru
import openpyxl

from problems.domain.plan import Line, format_plan, make_plan


def on_a_map(corridor):
    """The corridor laid out due north, at its own distances."""
    stations = [replace(s, lat=38 + s.km / 111.195, lon=-9.0) for s in corridor.stations]
    return replace(corridor, stations=tuple(stations))


def renamed(corridor, names):
    stations = [replace(s, name=name) for s, name in zip(corridor.stations, names, strict=True)]
    return replace(corridor, stations=tuple(stations))


def plan_text(vehicles_by_stops):
    return format_plan(make_plan(Line(*line) for line in vehicles_by_stops.items()))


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
