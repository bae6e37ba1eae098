"""What crowding costs a search, whether that finds its best, and what one equilibrium costs."""

import sys
import tempfile
from pathlib import Path
from statistics import median

import moo
from benchmarks.day import front
from benchmarks.generated import write_corridor
from benchmarks.picks import REACHED_UNDER_CROWDING, BestKnown
from benchmarks.plan_cost import random_plans, seconds_a_plan
from benchmarks.report import Check, count, options, print_table, verdict
from problems.allocation.operation import operate
from problems.domain.corridor import Corridor
from problems.domain.rules import Rules
from problems.search.case import Case
from problems.search.evaluate import PEAK_LOAD, evaluate

MOST_TIMES, MOST_MB = 8, 500
STATIONS = (23, 80, 230)
ROOM = 1.4  # A generated corridor's capacity, over the load of the whole fleet on one line.


def searches(known: BestKnown, seeds: int, out: Path) -> list[Check]:
    """Times are medians over the seeds; memory and the shortfall are the worst."""
    limited = known.settings | {"model": "strategies"}
    free = {name: value for name, value in limited.items() if name != "capacity"}
    kinds = {
        "`strategies`, with no load limit": known._replace(settings=free),
        "`strategies`, with the capacity": known._replace(settings=limited),
        "`crowding`": known,
    }
    for kind in kinds.values():  # So that no timing includes compiling.
        front(kind, out, "--max-lines", 1, "--gens", 1)
    runs, shortfalls = [], []
    for seed in range(1, seeds + 1):  # In turns, so that a busy spell slows all.
        runs.append([front(kind, out, "--seed", seed) for kind in kinds.values()])
        shortfalls.append(known.shortfall(moo.load_run(out)))
    seconds = [median(run.seconds for run in each) for each in zip(*runs, strict=True)]
    memory = [max(run.megabytes for run in each) for each in zip(*runs, strict=True)]
    print_table(
        ("Search", "Wall (s)", "Peak memory (MB)", "`crowding` over it"),
        [
            (name, f"{own:.1f}", f"{most:.0f}", f"{seconds[-1] / own:.2f}×")
            for name, own, most in zip(kinds, seconds, memory, strict=True)
        ],
    )
    figures = [
        ("Time over the quicker `strategies`", seconds[-1] / min(seconds[:2]), MOST_TIMES, ".2f"),
        ("Peak memory (MB)", memory[-1], MOST_MB, ".0f"),
        ("Worst shortfall", max(shortfalls), REACHED_UNDER_CROWDING, ".4f"),
    ]
    return [
        Check(what, f"{value:{form}}", f"at most {target}", value <= target)
        for what, value, target, form in figures
    ]


def one_equilibrium(corridor: Corridor, draws: int) -> list[str]:
    """A row of the table, for the random plans of two lines or more that keep the load limit."""
    slow = {"boarding_s": 0.75, "alighting_s": 0.5, "stop_s": 20}
    corridor = corridor.with_settings(model="crowding", capacity=1e9, **slow)
    corridor = corridor.with_settings(capacity=ROOM * moo.evaluate(None, corridor).peak_load)
    case = Case(corridor, Rules())
    plans = random_plans(case, draws)
    fit = evaluate(case, plans, loads=True)[:, PEAK_LOAD] <= case.record["limits"]["max_load"]
    plans = plans.take((fit & (plans["lines"]["count"] > 1)).nonzero()[0])
    found = [operate(corridor, plan).assignment.equilibrium for plan in case.plans(plans)]
    crowded = seconds_a_plan(case, plans, loads=True)
    plain = Case(corridor.with_settings(model="strategies", capacity=1e9), Rules())
    assignment = seconds_a_plan(plain, plans, loads=True)
    return [
        *(str(size) for size in (len(corridor.stations), len(plans))),
        f"{sum(each.sweeps for each in found if each) / len(plans):.0f}",
        *(f"{1e6 * seconds:,.0f}" for seconds in (crowded, assignment)),
        f"{crowded / assignment:.0f}×",
    ]


def main(argv: list[str] | None = None) -> int:
    parser = options("crowding", __doc__)
    parser.add_argument("--seeds", type=count, default=3, help="searches of each kind")
    parser.add_argument("--draws", type=count, default=400, help="random plans on each corridor")
    asked = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as name:
        folders = [write_corridor(Path(name, str(size)), size, 1, False) for size in STATIONS]
        print_table(
            ("Stations", "Plans", "Sweeps", "Equilibrium (µs)", "`strategies` (µs)", "Ratio"),
            [one_equilibrium(moo.read_corridor(folder), asked.draws) for folder in folders],
        )
        known = BestKnown.read("brt-abc.crowding")
        return verdict(searches(known, asked.seeds, Path(name, "run")))


if __name__ == "__main__":
    sys.exit(main())
