"""What one equilibrium costs, beside one assignment under `strategies`."""

import sys
import tempfile
from pathlib import Path

import moo
from benchmarks.generated import write_corridor
from benchmarks.plan_cost import random_plans, seconds_a_plan
from benchmarks.report import count, options, print_table
from problems.allocation.operation import operate
from problems.domain.corridor import Corridor
from problems.domain.rules import Rules
from problems.search.case import Case
from problems.search.evaluate import PEAK_LOAD, evaluate

STATIONS = (23, 80, 230)
ROOM = 1.4  # A generated corridor's capacity, over the load of the whole fleet on one line.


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
    parser.add_argument("--draws", type=count, default=400, help="random plans on each corridor")
    asked = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as name:
        folders = [write_corridor(Path(name, str(size)), size, 1, False) for size in STATIONS]
        print_table(
            ("Stations", "Plans", "Sweeps", "Equilibrium (µs)", "`strategies` (µs)", "Ratio"),
            [one_equilibrium(moo.read_corridor(folder), asked.draws) for folder in folders],
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
