"""What the page is given of a study: enough to make the robust pick at any weights."""

import base64
from dataclasses import asdict
from typing import Any

import numpy as np

from moo.explorer.stated_plans import own_plan
from moo.runs.judging import read_plan
from moo.runs.run import RunData
from moo.studies.answer import DEFAULT_HOLDS, failures
from moo.studies.findings import finding, range_text
from moo.studies.robust import easing_in, ids_of
from moo.studies.study import OBJECTIVES, PEAK_LOAD, VEHICLES, StudyData
from problems.domain.tolerances import SAME


def study_data(run: RunData, study: StudyData) -> dict[str, Any]:
    """Tables go by scenario or trial, then by plan, with the baseline first.

    A plan that the run does not list is `stated` as a planner's own is, if it has figures.
    """
    facts, checked, ids = study.facts, study.capacity_checked, ids_of(run, study)
    over_load, over_fleet = failures(study)
    unlisted = [
        row and ids[row] is None and plan.travel_time is not None
        for row, plan in enumerate(facts.plans)
    ]
    return {
        "name": study.path and study.path.name,
        "holds": DEFAULT_HOLDS,
        "same": SAME,
        "capacityChecked": checked,
        "each": facts.each,
        "searched": facts.searched,
        "notices": [*facts.notices, *easing_in(study)],
        "scenarios": [asdict(scenario) for scenario in facts.scenarios],
        "plans": [
            {
                "text": plan.plan,
                "source": plan.source,
                "id": plan_id,
                "stated": own_plan(run, read_plan(plan.plan, run.corridor)) if new else None,
            }
            for plan, plan_id, new in zip(facts.plans, ids, unlisted, strict=True)
        ],
        "objectives": _packed(study.outcomes[..., OBJECTIVES], "<f8"),
        "peakLoad": _packed(study.outcomes[..., PEAK_LOAD], "<f4"),
        "vehicles": _packed(study.outcomes[..., VEHICLES], "<f4"),
        "verdicts": _packed(study.holds + 2 * over_load + 4 * over_fleet, "u1"),
        "doubts": [
            {
                "name": probe.name,
                "range": range_text(probe),
                "findings": [finding(probe, row, checked) for row in range(len(facts.plans))],
                "objectives": _packed(probe.outcomes[..., OBJECTIVES], "<f8"),
            }
            for probe in facts.doubts
        ],
    }


def _packed(table: np.ndarray, kind: str) -> str:
    return base64.b64encode(table.astype(kind).tobytes()).decode()
