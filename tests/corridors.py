"""Corridors for tests: stated ones, seeded random ones, and their files."""

import csv
import json
import random
from dataclasses import fields, replace
from itertools import accumulate, permutations
from statistics import fmean

from problems.domain.corridor import Corridor, Speeds, Station
from problems.domain.plan import format_pattern, parse_plan
from problems.domain.settings import CROWDED_MODELS, MODELS, Settings

# The models that need no capacity and no iteration, so that their twins agree to the last digits.
UNCROWDED = tuple(model for model in MODELS if model not in CROWDED_MODELS)


def even_corridor(count, *, name="Even", starts=(), ends=(), trips=None, **settings):
    """Stations S1, S2... 1 km apart, at 20 km/h, with a minute's dwell.

    `trips` maps pairs of station numbers to riders; by default every pair has 10.
    """
    numbers = range(1, count + 1)
    trips = dict.fromkeys(permutations(numbers, 2), 10) if trips is None else trips
    return Corridor(
        name=name,
        stations=tuple(
            Station(f"S{n}", n - 1.0, 60.0, n == 1 or n in starts, n == count or n in ends)
            for n in numbers
        ),
        trips=tuple(tuple(float(trips.get((i, j), 0)) for j in numbers) for i in numbers),
        speeds=Speeds((20.0,) * (count - 1), 20.0),
        settings=Settings(**{"model": "thesis", "fleet": 10, **settings}),
    )


def random_corridor(seed, count=None, *, timed=None, **settings):
    """A corridor of `count` stations, by default 3 to 12. `timed` chooses `run_s` over speeds.

    Any setting that is not given is drawn, or left at its default, by the seed.
    """
    rng = random.Random(seed)
    drawn_count, drawn_timed = rng.randint(3, 12), rng.random() < 0.5
    count, timed = count or drawn_count, drawn_timed if timed is None else timed
    drawn = {
        "model": "thesis",
        "fleet": 4 * count,
        "min_frequency": rng.choice([0, 1.5, 3]),
        "wait_factor": rng.choice([1, 0.5, 0.7]),
        "transfer_penalty_min": rng.choice([0, 0.5, 4]),
        "layover_min": rng.choice([0, 3.5]),
        "demand_scale": rng.choice([1, 0.3, 2.5]),
        "demand_hours": rng.choice([1, 1, 3]),
    }
    return Corridor(
        name=f"Random {seed}",
        stations=_random_stations(rng, count, timed),
        trips=_random_trips(rng, count),
        speeds=None if timed else _random_speeds(rng, count),
        settings=Settings(**drawn | settings),
    )


def _random_stations(rng, count, timed):
    gaps = [0.0, *(rng.uniform(0.4, 2.5) for _ in range(count - 1))]
    return tuple(
        Station(
            name=f"S{index + 1}",
            km=km,
            dwell_s=rng.uniform(10, 180),
            start=index == 0 or (index < count - 1 and rng.random() < 0.35),
            end=index == count - 1 or (index > 0 and rng.random() < 0.35),
            run_s=gap * rng.uniform(90, 180) if timed else None,
            run_down_s=gap * rng.uniform(90, 180) if timed else None,
        )
        for index, (gap, km) in enumerate(zip(gaps, accumulate(gaps), strict=True))
    )


def _random_trips(rng, count):
    """Sparse, with a few heavy pairs, so that an express can pay."""
    density = rng.uniform(0.3, 1)
    trips = [[0.0] * count for _ in range(count)]
    for i, j in permutations(range(count), 2):
        if rng.random() < density:
            trips[i][j] = rng.uniform(1, 30) * rng.choice([1, 1, 1, 12])
    trips[0][-1] += rng.uniform(50, 900)
    return tuple(map(tuple, trips))


def _random_speeds(rng, count):
    by_stops = sorted((rng.uniform(15, 40) for _ in range(count - 1)), reverse=True)
    return Speeds(tuple(by_stops), fmean(by_stops))


def turning_anywhere(corridor):
    first, last = corridor.stations[0], corridor.stations[-1]
    stations = (replace(s, start=s is not last, end=s is not first) for s in corridor.stations)
    return replace(corridor, stations=tuple(stations))


def with_baseline(corridor, text):
    """The corridor with this plan as today's."""
    return replace(corridor, baseline=parse_plan(text, len(corridor.stations)))


def write_corridor(corridor, folder):
    """Write corridor.toml and its two tables, and give the folder."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "corridor.toml").write_text(_toml(corridor), encoding="utf-8")
    _write_table(folder / "stations.csv", _station_rows(corridor))
    names = [station.name for station in corridor.stations]
    pairs = [
        [origin, destination, _cell(trips)]
        for origin, row in zip(names, corridor.trips, strict=True)
        for destination, trips in zip(names, row, strict=True)
        if trips
    ]
    _write_table(folder / "demand.csv", [["origin", "destination", "trips"], *pairs])
    return folder


def _toml(corridor):
    top = {"name": corridor.name, "stations": "stations.csv", "demand": "demand.csv"}
    top |= {} if corridor.vehicle == "bus" else {"format": 2, "vehicle": corridor.vehicle}
    limits = {}
    for setting in fields(Settings):
        table = limits if setting.metadata.get("limit") else top
        value = getattr(corridor.settings, setting.name)
        if setting.metadata.get("since", 1) == 1:
            table[setting.name] = value
        elif value != setting.default:
            table[setting.name], top["format"] = value, 2
    tables = [("", top), ("[limits]", limits)]
    if corridor.speeds:
        tables.append(("[speed]", {"reference_kmh": corridor.speeds.reference_kmh}))
        tables.append(("[speed.by_stops]", dict(enumerate(corridor.speeds.by_stops, start=2))))
    for line in corridor.baseline:
        keys = {key: getattr(line, key) for key in ("vehicles", "frequency", "name")}
        tables.append(("[[baseline]]", keys | {"stops": format_pattern(line.pattern)}))
    rows = []
    for heading, table in tables:
        rows.append(heading)
        rows += [
            f"{key} = {json.dumps(value, ensure_ascii=False)}"
            for key, value in table.items()
            if value is not None
        ]
    return "\n".join(rows).lstrip() + "\n"


def _station_rows(corridor):
    columns = ["km", "dwell_s", "start", "end"]
    columns += [] if corridor.speeds else ["run_s", "run_down_s"]
    columns += [] if corridor.stations[0].lat is None else ["lat", "lon"]
    rows = [[s.name, *(_cell(getattr(s, name)) for name in columns)] for s in corridor.stations]
    if not corridor.speeds:
        rows[0][5:7] = ["", ""]
    return [["station", *columns], *rows]


def _cell(value):
    if isinstance(value, bool):
        return "yes" if value else "no"
    return repr(value)


def _write_table(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
