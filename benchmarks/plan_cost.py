"""Random plans, and what the search pays to evaluate one."""

import time
from statistics import median

import numpy as np

from problems.search import variation
from problems.search.case import Case
from problems.search.evaluate import evaluate

ROUNDS = 7
ROUND_SECONDS = 0.05


def random_plans(case: Case, draws: int) -> np.ndarray:
    """Feasible plans as the search first draws them, less those that repeat a line set.

    The kernel would reuse its work on a repeated set, which would flatter it.
    """
    plans = variation.sample(case, draws, np.random.default_rng(1))
    return plans.take(sorted({key: row for row, key in enumerate(case.keys(plans))}.values()))


def seconds_a_plan(case: Case, plans: np.ndarray, loads: bool) -> float:
    """CPU time from stops and vehicles to objectives and constraints: the median of some rounds."""
    evaluate(case, plans, loads)  # Loads the kernel.
    rounds = []
    for _ in range(ROUNDS):
        began, done = time.process_time(), 0
        while (spent := time.process_time() - began) < ROUND_SECONDS:
            evaluate(case, plans, loads)
            done += len(plans)
        rounds.append(spent / done)
    return median(rounds)
