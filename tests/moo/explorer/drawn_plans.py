"""Corridors with every kind of limit, and plans that are drawn for them, sound or not."""

import random
from dataclasses import replace

from moo.api import Run, data_of
from problems.domain.rules import Rules
from tests.corridors import random_corridor
from tests.moo.explorer.typed_days import STATIONS, day_run, random_day
from tests.moo.explorer.typed_runs import run_of

MODELS = ("thesis", "thesis-code", "strategies", "crowding")


def limited_run(seed, model, day=False):
    """A run of one plan, on a corridor whose limits and rules are drawn."""
    rng = random.Random(seed)
    plain = random_day(seed) if day else random_corridor(seed, STATIONS, timed=seed % 2 == 1)
    stations = [
        replace(station, start=at == 0 or rng.random() < 0.7, end=at == 6 or rng.random() < 0.7)
        for at, station in enumerate(plain.stations)
    ]
    corridor = replace(plain, stations=tuple(stations))
    make = day_run if day else run_of
    load = make(corridor, [f"1-{STATIONS}x14"]).front.peak_load.max()
    drawn = {
        "headways": rng.choice(["clock", (4, 7.5, 20)]),
        "by_direction": True,
        "allow_transfers": True,
        "nested": True,
        "min_stops": 3,
        "max_load": round(1.3 * load),
        "max_station_buses": 25,
        "max_vehicle_km": rng.choice(["baseline", 3000 if day else 250]),
        "max_cost": rng.choice(["baseline", 20_000 if day else 1500]),
    }
    settings = {name: value for name, value in drawn.items() if rng.random() < 0.5}
    if model == "crowding":
        settings |= {"capacity": round(1.6 * load), "boarding_s": 0.75, "alighting_s": 0.5}
    corridor = corridor.with_settings(
        model=model,
        fleet=rng.choice([16, 24]),
        max_lines=2,
        min_frequency=rng.choice([1, 3]),
        cost_per_vehicle_hour=60,
        cost_per_vehicle_km=1.5,
        **settings,
    )
    run = data_of(make(corridor, [f"1-{STATIONS}x14"]))
    rules = rng.choice([Rules(), Rules((tuple(range(1, 8)),), 4, (3,)), Rules(must_serve=(2, 5))])
    return Run(replace(run, search=replace(run.search, rules=rules)))


def drawn_text(rng, corridor):
    """Any plan that can be read. It may strand riders, and leave a period with no line."""

    def stops():
        first, last = rng.choice([(1, STATIONS), sorted(rng.sample(range(1, STATIONS + 1), 2))])
        up, down = (
            ",".join(map(str, [first, *(n for n in range(first + 1, last) if kept()), last]))
            for kept in [lambda: rng.random() < 0.7] * 2
        )
        return rng.choice(
            [up] * 5 + [up if up == down else f"{up}/{down}"] * 3 + [f"{up}/", f"/{up}"]
        )

    def service(stops):
        runs = [rng.random() < 0.85 for _ in corridor.periods] or [True]
        runs[rng.randrange(len(runs))] = True

        def listed(*values):
            return ",".join(str(rng.choice(values) if running else 0) for running in runs)

        often = rng.choice(["@" + listed(0.5, 2, 7.5, 11), "@" + listed("4min", "7.5min", "20min")])
        vehicles = "x" + listed(*range(1, 16))
        shared = stops.startswith("/") or stops.endswith("/")
        return often if shared else rng.choice([often, vehicles, vehicles, vehicles + often])

    lines = ["1,2,3,4,5,6,7"] * (rng.random() < 0.7) + [stops() for _ in range(rng.randint(1, 3))]
    return " ".join(line + service(line) for line in dict.fromkeys(lines))
