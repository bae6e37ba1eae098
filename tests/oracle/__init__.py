"""A slow, literal transcription of the model. It shares no code with the product.

A line here is the tuple of its stops or, if they differ by direction, what `line(up, down)` gives.
A plan is a dict from each line to its vehicles, or to (vehicles, frequency) with None for one that
is not stated. Numbers in brackets are the thesis's equations.
"""

from tests.oracle.figures import Figures, cost, evaluate, headroom, of_state, stepped_headroom
from tests.oracle.front import (
    all_line_sets,
    all_lines,
    all_plans,
    brute_force_front,
    feasible_plans,
    non_dominated,
    plans_of,
)
from tests.oracle.limits import all_faults, budget_faults, capacity_faults, faults, is_nested
from tests.oracle.lines import cycle, fewest_vehicles
from tests.oracle.notation import read_line, read_plan, write_line, write_plan
from tests.oracle.stops import both_ways, line
from tests.oracle.today import baseline, score

__all__ = [
    "Figures",
    "all_faults",
    "all_line_sets",
    "all_lines",
    "all_plans",
    "baseline",
    "both_ways",
    "brute_force_front",
    "budget_faults",
    "capacity_faults",
    "cost",
    "cycle",
    "evaluate",
    "faults",
    "feasible_plans",
    "fewest_vehicles",
    "headroom",
    "is_nested",
    "line",
    "non_dominated",
    "of_state",
    "plans_of",
    "read_line",
    "read_plan",
    "score",
    "stepped_headroom",
    "write_line",
    "write_plan",
]
