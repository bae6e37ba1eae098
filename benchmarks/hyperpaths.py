"""The `strategies` kernels against AequilibraE's optimal strategies: their times, and their speed.

AequilibraE (www.aequilibrae.com) is installed into an environment of its own, in benchmarks/out.
"""

import json
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import moo
from benchmarks.generated import write_corridor
from benchmarks.measure import OUT, measure, on_cores
from benchmarks.plan_cost import random_plans, seconds_a_plan
from benchmarks.report import Check, count, options, print_table, verdict
from problems.allocation.operation import operate
from problems.allocation.service import Service
from problems.domain.corridor import Corridor
from problems.domain.line_set import LineSet
from problems.domain.plan import Plan
from problems.domain.rules import Rules
from problems.domain.timing import Period
from problems.search.case import Case
from problems.search.evaluate import evaluate

VERSION = "1.7.2"  # 2.0.0 adds half a second to each call, which would flatter us.
WORKER = Path(__file__).with_name("hyperpaths_worker.py")
AT_ONCE = 1e20  # AequilibraE's frequency for an edge with no wait.
AGREE, FASTER = 1e-9, 500


def their_python() -> Path:
    """AequilibraE's interpreter, installed on first use."""
    home = OUT / f"aequilibrae-{VERSION}"
    python, ready = home / "bin" / "python", home / "ready"
    if not (ready.exists() and python.exists()):
        print(f"Installing AequilibraE {VERSION} into {home}.", file=sys.stderr)
        for command in (
            [sys.executable, "-m", "venv", "--clear", str(home)],
            [str(python), "-m", "pip", "install", "--quiet", f"aequilibrae=={VERSION}"],
        ):
            child = subprocess.run(command, capture_output=True, text=True)
            if child.returncode:
                raise SystemExit(f"Cannot install AequilibraE {VERSION}:\n{child.stderr}")
        ready.touch()
    return python


def network(corridor: Corridor, plan: Plan) -> dict[str, Any]:
    """A plan as a graph: a node for each station and direction, then one for each hop of a line.

    The directions are not joined, or riders would double back. Every boarding pays the transfer
    penalty, and `hours_from` gives back the first.
    """
    settings, period, stations = corridor.settings, Period.of(corridor), len(corridor.stations)
    lines, frequency = LineSet.of(plan, stations), Service.of(plan, period).frequency
    edges, demand, hop = [], [], 2 * stations
    for leg in period.legs:
        first, stops = leg.way * stations, lines.stops_along(leg.way)
        for served, clock, buses in zip(stops, leg.clocks(stops), frequency, strict=True):
            calls = np.flatnonzero(served).tolist()
            for here, there in pairwise(calls):
                ride = clock[there] - clock[here]
                edges.append((first + here, hop, period.penalty, buses / settings.wait_factor))
                edges.append((hop, first + there, ride, AT_ONCE))
                if there != calls[-1]:
                    edges.append((hop, hop + 1, ride, AT_ONCE))
                hop += 1
        trips = leg.demand
        demand += [(first + i, first + j, trips[i, j]) for i, j in np.argwhere(trips).tolist()]
    return {"zones": 2 * stations, "edges": edges, "demand": demand}


def hours_from(corridor: Corridor, skim: np.ndarray) -> np.ndarray:
    """Expected times between the station nodes of `network`, as origin by destination."""
    stations = len(corridor.stations)
    skim = skim - corridor.settings.transfer_penalty_min / 60
    up, down = np.triu(skim[:stations, :stations], 1), np.triu(skim[stations:, stations:], 1)
    return up + down[::-1, ::-1]


def differences(case: Case, plans: np.ndarray, skims: list[np.ndarray]) -> tuple[float, float]:
    """The worst relative difference in a pair's time, and in an objective of the search."""
    corridor, pairs = case.corridor, ~np.eye(case.stations, dtype=bool)
    theirs = np.array([hours_from(corridor, skim) for skim in skims])
    ours = np.array([operate(corridor, plan).assignment.hours for plan in case.plans(plans)])
    evaluate(case, plans, loads=False)
    weights = Period.of(corridor).weights
    objectives = np.column_stack([plans["travel_time"], plans["deviation"]])
    return (
        float(abs(theirs[:, pairs] / ours[:, pairs] - 1).max()),
        float(abs(np.einsum("pij,kij->pk", theirs, weights) / objectives - 1).max()),
    )


def _ask(python: Path, case: Case, plans: np.ndarray) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "networks.json"), Path(folder, "answers.json")
        source.write_text(json.dumps([network(case.corridor, plan) for plan in case.plans(plans)]))
        measure([python, "-I", WORKER, source, target], TMPDIR=folder)
        return json.loads(target.read_text())


def _brt_abc() -> Corridor:
    return moo.read_corridor("brt-abc", model="strategies")


def _corridors() -> dict[str, Corridor]:
    with tempfile.TemporaryDirectory() as folder:
        timed = moo.read_corridor(write_corridor(Path(folder), 40, seed=1, speeds=False))
    others = {"model": "strategies", "max_lines": 6, "wait_factor": 0.5}
    return {
        "BRT-ABC": _brt_abc(),
        "BRT-ABC, 6 lines, half waits, 3 min a transfer": _brt_abc().with_settings(
            **others, fleet=200, transfer_penalty_min=3
        ),
        "40 stations with `run_s`, 6 lines, half waits": timed.with_settings(
            **others, min_frequency=1
        ),
    }


def time_ours(draws: int) -> dict[str, float]:
    case = Case(_brt_abc(), Rules())
    plans, singly = random_plans(case, draws), []
    for plan in case.plans(plans):
        began = time.process_time()
        operate(case.corridor, plan)
        singly.append(time.process_time() - began)
    return {
        "objectives": seconds_a_plan(case, plans, loads=False),
        "loads": seconds_a_plan(case, plans, loads=True),
        "singly": median(singly),
    }


def main(argv: list[str] | None = None) -> int:
    parser = options("hyperpaths", __doc__)
    parser.add_argument("--plans", type=count, default=300, help="drawn for each corridor")
    asked = parser.parse_args(argv)
    python = their_python()

    rows, worst, timings = [], [], {}
    for name, corridor in _corridors().items():
        case = Case(corridor, Rules())
        plans = random_plans(case, asked.plans)
        answers = _ask(python, case, plans)
        timings[name] = [answer["seconds"] for answer in answers]
        worst.append(differences(case, plans, [np.array(answer["skim"]) for answer in answers]))
        rows.append((name, len(plans), *(f"{value:.1e}" for value in worst[-1])))
    print_table(("Corridor", "Plans", "Worst difference: a pair's time", "An objective"), rows)

    ours = on_cores(1, time_ours, asked.plans)
    theirs = {
        part: median(seconds[part] for seconds in timings["BRT-ABC"])
        for part in ("whole", "assign", "bare")
    }
    print_table(
        ("A BRT-ABC plan, on one core", "CPU (µs)", "Speed over the first row"),
        [
            (name, f"{seconds * 1e6:,.1f}", f"{theirs['whole'] / seconds:,.1f}×")
            for name, seconds in (
                ("AequilibraE: `HyperpathGenerating`, then `assign` with times", theirs["whole"]),
                ("AequilibraE: that `assign` alone", theirs["assign"]),
                ("AequilibraE: `assign` alone, for flows and no times", theirs["bare"]),
                ("moo: one plan's times and flows, called from Python", ours["singly"]),
                ("moo: objectives and peak load, in a population", ours["loads"]),
                ("moo: objectives, in a population", ours["objectives"]),
            )
        ],
    )
    pair, objective = np.max(worst, axis=0)
    gain = theirs["whole"] / ours["objectives"]
    return verdict(
        [
            Check("Expected times", f"{pair:.1e}", "within 1e-9", pair <= AGREE),
            Check("The search's objectives", f"{objective:.1e}", "within 1e-9", objective <= AGREE),
            Check("Last row over first", f"{gain:,.0f}×", f"at least {FASTER}×", gain >= FASTER),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
