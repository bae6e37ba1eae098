"""Time and memory on generated corridors of growing length, under `thesis` and `strategies`."""

import math
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

import moo
from benchmarks.gaps import read_front
from benchmarks.generated import write_corridor
from benchmarks.measure import Usage, moo_front, on_cores
from benchmarks.plan_cost import random_plans, seconds_a_plan
from benchmarks.report import Check, count, options, print_table, verdict
from moo.api import data_of
from problems.compiled.records import MAX_STATIONS
from problems.domain.corridor import Corridor
from problems.domain.plan import Line
from problems.domain.rules import Rules
from problems.search.case import Case
from problems.search.evaluate import evaluate

MODELS = ("thesis", "strategies")
FEWEST_STATIONS = 8
DRAWS = 200
ROUNDING = 1e-9


class Result(NamedTuple):
    stations: int
    fleet: int
    a_plan: float  # Seconds.
    usage: Usage
    plans: int
    gain: float
    stopped_by: str | None


def time_a_plan(folder: str, model: str) -> float:
    case = Case(moo.read_corridor(folder, model=model), Rules())
    return seconds_a_plan(case, random_plans(case, DRAWS), loads=False)


def gain_on_all_stop(corridor: Corridor, front: np.ndarray) -> float:
    """The greatest share by which a plan beats the all-stop line with the same vehicles.

    A plan's share is the smaller of its two, on travel time and on deviation.
    """
    case = Case(corridor, Rules())
    totals, rows = np.unique(front[:, 2].astype(int), return_inverse=True)
    every_station = tuple(range(1, case.stations + 1))
    all_stop = case.records([(Line(every_station, total),) for total in totals.tolist()])
    evaluate(case, all_stop, loads=False)
    figures = np.column_stack([all_stop["travel_time"], all_stop["deviation"]])
    return float(1 - (front[:, :2] / figures[rows]).max(axis=1).min())


def _run(folder: Path, model: str, limit: int) -> Result:
    out = folder / model
    usage = moo_front("--corridor", folder, "--model", model, "--time-limit", limit, "--out", out)
    run, front = moo.load_run(out), read_front(out / "front.csv")
    return Result(
        len(run.corridor.stations),
        run.corridor.settings.fleet,
        on_cores(1, time_a_plan, str(folder), model),
        usage,
        len(front),
        gain_on_all_stop(run.corridor, front),
        data_of(run).outcome.stopped_by,
    )


def checks(model: str, results: list[Result], limit: int) -> list[Check]:
    """`results` run from the shortest corridor to the longest."""
    first, last = results[0], results[-1]
    power = math.log(last.a_plan / first.a_plan, last.stations / first.stations)
    memory = max(result.usage.megabytes for result in results)
    seconds = max(result.usage.seconds for result in results)
    found = [
        Check("growth of a plan's cost", f"stations^{power:.2f}", "at most squared", power <= 2),
        Check("greatest memory", f"{memory:,.0f} MB", "under 1,000 MB", memory < 1000),
        Check("longest run", f"{seconds:.1f} s", f"at most {limit} s", seconds <= limit),
        Check(
            f"gain on all-stop at {last.stations} stations",
            f"{last.gain:.2%}",
            "above 0",
            last.gain > ROUNDING,
        ),
    ]
    return [check._replace(what=f"`{model}`: {check.what}") for check in found]


def main(argv: list[str] | None = None) -> int:
    parser = options("scale", __doc__)
    parser.add_argument("--stations", type=count, nargs="+", default=[23, 80, 250], help="lengths")
    parser.add_argument("--time-limit", type=count, default=60, help="seconds, for each search")
    asked = parser.parse_args(argv)
    sizes = sorted(set(asked.stations))
    if len(sizes) < 2 or sizes[0] < FEWEST_STATIONS or sizes[-1] > MAX_STATIONS:
        parser.error(f"--stations takes two or more lengths, {FEWEST_STATIONS} to {MAX_STATIONS}")

    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        tiny = write_corridor(Path(scratch, "tiny"), FEWEST_STATIONS, seed=1)
        folders = [write_corridor(Path(scratch, str(size)), size, seed=1) for size in sizes]
        for model in MODELS:
            moo_front("--corridor", tiny, "--model", model, "--gens", 5)  # Compiles, if need be.
            results[model] = [_run(folder, model, asked.time_limit) for folder in folders]

    print_table(
        (
            *("Model", "Stations", "Fleet", "A plan (µs)", "Over stations² (ns)", "Wall (s)"),
            *("CPU (s)", "Peak memory (MB)", "Front (plans)", "Gain on all-stop", "Ended by"),
        ),
        [
            (
                f"`{model}`",
                result.stations,
                f"{result.fleet:,}",
                f"{result.a_plan * 1e6:.1f}",
                f"{result.a_plan * 1e9 / result.stations**2:.2f}",
                f"{result.usage.seconds:.1f}",
                f"{result.usage.cpu_seconds:.1f}",
                f"{result.usage.megabytes:,.0f}",
                f"{result.plans:,}",
                f"{result.gain:.2%}",
                result.stopped_by or "itself",
            )
            for model in MODELS
            for result in results[model]
        ],
    )
    return verdict([c for model in MODELS for c in checks(model, results[model], asked.time_limit)])


if __name__ == "__main__":
    sys.exit(main())
