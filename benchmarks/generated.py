"""Made-up corridors of any length, with a few busy stations and many quiet ones."""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np


def write_corridor(folder: Path, stations: int, seed: int, speeds: bool = True) -> Path:
    """Write a corridor timed by speeds or by `run_s`, with a fleet three times the smallest."""
    rng = np.random.default_rng(seed)
    km = np.cumsum([0, *rng.uniform(0.4, 1.3, stations - 1)]).round(2)
    size = rng.lognormal(0, 1.0, stations) * rng.lognormal(0, 0.5, (2, stations))
    size[:, rng.choice(stations, 1 + stations // 12)] *= 5
    distance = abs(km - km[:, None])
    trips = np.outer(*size) * np.exp(-distance / (km[-1] * rng.uniform(0.3, 1.5)))
    trips *= rng.lognormal(0, 0.4, trips.shape) * (distance > 0)
    trips *= 8000 / trips.sum()
    dwell = rng.integers(20, 60, stations)
    turns = 1 + min(2, stations // 12) + stations // 60
    starts = {0, *rng.choice(stations // 2, turns)}
    ends = {stations - 1, *(stations - 1 - rng.choice(stations // 2, turns))}
    run_s = np.diff(km, prepend=0) / 32 * 3600
    min_frequency = int(rng.integers(4, 9))
    cycle = 2 * (km[-1] / (24 if speeds else 32) + dwell.sum() / 3600)

    folder.mkdir(parents=True, exist_ok=True)
    rows = ["station,km,dwell_s,start,end" + ("" if speeds else ",run_s")]
    for at in range(stations):
        turn = ",".join("yes" if at in places else "no" for places in (starts, ends))
        timed = "" if speeds else f",{run_s[at]:.0f}"
        rows.append(f"Station {at + 1},{km[at]},{dwell[at]},{turn}{timed}")
    (folder / "stations.csv").write_text("\n".join(rows) + "\n")
    _write_trips(folder, trips)
    speed = f"[speed.by_stops]\n2 = 33\n{stations} = 24\n" if speeds else ""
    (folder / "corridor.toml").write_text(
        f'name = "Generated {stations}"\nmodel = "thesis"\n'
        'stations = "stations.csv"\ndemand = "trips.csv"\n'
        f"[limits]\nfleet = {min(2000, math.ceil(3.2 * min_frequency * cycle))}\nmax_lines = 3\n"
        f"min_frequency = {min_frequency}\n{speed}"
    )
    return folder


def write_route(folder: Path, stops: int, seed: int) -> Path:
    """Write an ordinary bus route under `strategies`: close stops, a few hubs, and long waits."""
    rng = np.random.default_rng([seed, 2])
    km = np.cumsum([0, *rng.uniform(0.2, 0.55, stops - 1)]).round(2)
    districts = np.convolve(rng.normal(0, 0.3, stops + 4), np.ones(5), "valid")
    size = np.exp(districts + rng.normal(0, 1, stops)) * rng.lognormal(0, 0.35, (2, stops))
    size[:, [0, *rng.choice(stops, 3), -1]] += 12 * np.median(size)
    distance = abs(km - km[:, None])
    trips = np.outer(*size) * np.exp(-distance / (km[-1] * rng.uniform(0.2, 0.6))) * (distance > 0)
    trips *= 3000 / trips.sum()
    starts = {0, *rng.choice(range(stops // 8, stops // 2), 2)}
    ends = {stops - 1, *rng.choice(range(stops // 2, stops - stops // 8), 2)}
    run_s, min_frequency = np.diff(km, prepend=0) * 120, int(rng.integers(2, 5))
    cycle = (2 * (run_s.sum() + 25 * stops) + 600) / 3600

    folder.mkdir(parents=True, exist_ok=True)
    rows = ["station,km,dwell_s,run_s,start,end"]
    for at in range(stops):
        turn = ",".join("yes" if at in places else "no" for places in (starts, ends))
        rows.append(f"Station {at + 1},{km[at]},25,{run_s[at]:.0f},{turn}")
    (folder / "stations.csv").write_text("\n".join(rows) + "\n")
    _write_trips(folder, trips)
    (folder / "corridor.toml").write_text(
        f'name = "Route of {stops}"\nmodel = "strategies"\n'
        'stations = "stations.csv"\ndemand = "trips.csv"\n'
        "wait_factor = 0.5\ntransfer_penalty_min = 3\nlayover_min = 10\n"
        f"[limits]\nfleet = {4 * math.ceil(min_frequency * cycle)}\nmax_lines = 3\n"
        f"min_frequency = {min_frequency}\n"
    )
    return folder


def _write_trips(folder: Path, trips: np.ndarray) -> None:
    pairs = [
        f"Station {origin + 1},Station {to + 1},{trips[origin, to]:.4f}\n"
        for origin, to in zip(*np.nonzero(trips), strict=True)
    ]
    (folder / "trips.csv").write_text("origin,destination,trips\n" + "".join(pairs))


def write_day(folder: Path, stations: int, seed: int, periods: int) -> Path:
    """Write that corridor as a day under `strategies`, with a peak each way and its own noise."""
    rng, corridor = np.random.default_rng([seed, 1]), write_corridor(folder, stations, seed, False)
    pairs = [row.split(",") for row in (corridor / "trips.csv").read_text().splitlines()[1:]]
    up = np.array([int(origin.split()[1]) < int(to.split()[1]) for origin, to, _ in pairs])
    edges = np.linspace(6, 23, periods + 1).round().astype(int).tolist()
    rows, tables = ["period,origin,destination,trips"], []
    for start, end in pairwise(edges):
        morning, evening = np.exp(-(((np.array([8, 18]) - (start + end) / 2) / 2) ** 2))
        busy = 0.15 + np.where(up, morning + 0.4 * evening, evening + 0.4 * morning)
        factors = (end - start) * busy * rng.lognormal(0, 0.3, len(pairs))
        rows += [
            f"P{start},{origin},{to},{float(trips) * factor:.4f}"
            for (origin, to, trips), factor in zip(pairs, factors, strict=True)
        ]
        tables.append(
            f'[[period]]\nname = "P{start}"\nfrom = "{start:02}:00"\nto = "{end:02}:00"\n'
            f'filter.period = "P{start}"\nrun_factor = {0.9 + 0.3 * max(morning, evening):.2f}\n'
        )
    (corridor / "trips.csv").write_text("\n".join(rows) + "\n")
    toml = corridor / "corridor.toml"
    top = 'format = 2\nmodel = "strategies"\nwait_factor = 0.6\ntransfer_penalty_min = 3'
    toml.write_text(toml.read_text().replace('model = "thesis"', top) + "".join(tables))
    return corridor
