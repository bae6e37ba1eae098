"""Runs of plans that are given, so that the page meets lines whatever a search would find."""

import numpy as np

from moo.api import Run
from moo.runs.run import Outcome, RunData, Search
from problems.allocation.operation import operate
from problems.domain.plan import format_plan, parse_plan
from problems.domain.rules import Rules


def run_of(corridor, texts):
    """Its front is those of the plans that no other dominates."""
    results = [operate(corridor, parse_plan(text, len(corridor.stations))) for text in texts]
    figures = np.array([(*result.objectives, result.vehicles) for result in results])
    kept = [
        r for r, own in zip(results, figures, strict=True) if (figures <= own).all(1).sum() == 1
    ]
    columns = {
        "id": list(range(1, len(kept) + 1)),
        "travel_time": [result.objectives[0] for result in kept],
        "deviation": [result.objectives[1] for result in kept],
        "vehicles": [result.vehicles for result in kept],
        "line_count": [len(result.plan) for result in kept],
        "plan": [format_plan(result.plan) for result in kept],
        "peak_load": [result.peak_load for result in kept],
        "vehicle_km": [float(result.vehicle_km.sum()) for result in kept],
    }
    search = Search("nsga3", 1, 1, 8, None, (0.7, 0.2, 0.1), None, Rules())
    return Run(RunData(corridor, columns, search, Outcome(1.0, len(kept), None, False), ()))
