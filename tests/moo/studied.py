"""Runs to study, and what a study's files say, read without the product's help."""

import csv
import math
from dataclasses import replace

import numpy as np

import moo
from problems.domain.corridor import day_trips
from problems.inputs.preparation import counts_from_trips, trips_from_counts
from tests.corridors import write_corridor

STILL = dict.fromkeys(("demand", "stations", "trip_length", "running", "dwell"), "off")
FIGURES = ("travel_time", "deviation", "vehicles", "peak_load")


def short_run(corridor, **settings):
    return moo.front(corridor, gens=3, pop=12, **settings)


def from_counts(corridor):
    if corridor.periods:
        pairs = zip(corridor.periods, corridor.by_period, strict=True)
        periods = tuple(replace(own, trips=from_counts(hour).trips) for own, hour in pairs)
        return replace(corridor, periods=periods, trips=day_trips(periods))
    names = [station.name for station in corridor.stations]
    trips = trips_from_counts(counts_from_trips(np.array(corridor.trips)), names)[0]
    return replace(corridor, trips=tuple(map(tuple, trips.tolist())))


def rows_of(folder):
    with (folder / "outcomes.csv").open(encoding="utf-8", newline="") as file:
        return [*csv.DictReader(file)]


def scores_by_plan(rows, weights):
    """In each scenario, or minus infinity where it does not hold."""
    names, scores = ("travel_time", "deviation", "vehicle_hours"), {}
    today = {row["scenario"]: row for row in rows if row["plan"] == "baseline"}
    for row in rows:
        score = -math.inf
        if row["holds"] == "true":
            gains = (1 - float(row[name]) / float(today[row["scenario"]][name]) for name in names)
            score = (
                sum(w * gain for w, gain in zip(weights, gains, strict=True)) / 0.05 / sum(weights)
            )
        scores.setdefault(row["plan"], []).append(score)
    return scores


def dated(corridor, folder, factors, keep=None):
    """The corridor's files, with its demand times each date's factor. The TOML keeps one date."""
    write_corridor(corridor, folder)
    with (folder / "demand.csv").open(newline="") as file:
        header, *rows = csv.reader(file)
    with (folder / "demand.csv").open("w", encoding="utf-8", newline="") as file:
        dates = ([date, *row[:2], float(row[2]) * x] for date, x in factors.items() for row in rows)
        csv.writer(file).writerows([["date", *header], *dates])
    toml = folder / "corridor.toml"
    table = f'demand = {{ file = "demand.csv", filter.date = "{keep or next(iter(factors))}" }}'
    toml.write_text(toml.read_text().replace('demand = "demand.csv"', table), encoding="utf-8")
    return toml
