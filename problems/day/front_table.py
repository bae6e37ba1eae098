"""A day's front as the columns of `front.csv`."""

from typing import Any

import numpy as np

from problems.allocation.day_operation import vehicle_hours_of
from problems.day.archive import DayArchive, line_counts
from problems.day.measure import PEAK_LOAD


def day_columns(archive: DayArchive, plans: np.ndarray) -> dict[str, list[Any]]:
    """`plans` are rows of the archive."""
    case, by_period = archive.case, []
    for period in range(len(case.periods)):
        services = np.column_stack([plans["set"], plans["levels"][:, period]])
        distinct, back = np.unique(services, axis=0, return_inverse=True)
        table = case.measure(period, archive.sets, distinct[:, 0], distinct[:, 1:], loads=True)
        by_period.append(table[back.ravel()])
    facts = np.stack(by_period, axis=1)
    figures, vehicles = (facts[..., :4] * case.weight).sum(axis=1), facts[..., 2].astype(int)
    return {
        "id": list(range(1, len(plans) + 1)),
        "travel_time": figures[:, 0].tolist(),
        "deviation": figures[:, 1].tolist(),
        "vehicles": vehicles.max(axis=1).tolist(),
        "line_count": line_counts(plans).tolist(),
        "plan": [*map(str, case.written(archive.sets, plans["set"], plans["levels"]))],
        "peak_load": facts[..., PEAK_LOAD].max(axis=1).tolist(),
        "vehicle_km": figures[:, 3].tolist(),
        "vehicle_hours": vehicle_hours_of(case.corridor, vehicles).tolist(),
    }
