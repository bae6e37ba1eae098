"""A front as the columns of `front.csv`."""

from typing import Any

import numpy as np

from problems.allocation.service import vehicle_km_of
from problems.compiled.records import Plans
from problems.domain.plan import format_plan
from problems.search.case import Case
from problems.search.evaluate import PEAK_LOAD, VEHICLE_KM, evaluate


def front_columns(case: Case, plans: Plans) -> dict[str, list[Any]]:
    # In order of line set, each set is prepared once and not once for each of its plans.
    order = np.argsort(np.array(case.keys(plans), dtype=object), kind="stable")
    facts = evaluate(case, plans.take(order), loads=True)[np.argsort(order)]
    written, slowed = case.plans(plans), case.corridor.settings.crowded
    km = facts[:, VEHICLE_KM].tolist() if slowed else vehicle_km_of(case.corridor, written)
    return {
        "id": list(range(1, len(plans) + 1)),
        "travel_time": plans["travel_time"].tolist(),
        "deviation": plans["deviation"].tolist(),
        "vehicles": plans["total"].tolist(),
        "line_count": plans["lines"]["count"].tolist(),
        "plan": [format_plan(plan) for plan in written],
        "peak_load": facts[:, PEAK_LOAD].tolist(),
        "vehicle_km": km,
    }
