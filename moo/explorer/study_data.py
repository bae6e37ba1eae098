"""What the page is given of a study: enough to make the robust pick at any weights."""

import base64
import zlib
from dataclasses import asdict
from typing import Any

import numpy as np

from moo.explorer.stated_plans import own_plan
from moo.reports.study_report import study_notices
from moo.runs.judging import read_plan
from moo.runs.run import RunData
from moo.studies.answer import DEFAULT_HOLDS, failures
from moo.studies.findings import finding, range_text
from moo.studies.robust import ids_of
from moo.studies.study import OBJECTIVES, PEAK_LOAD, VEHICLES, StudyData
from moo.studies.study_folder import is_within, newest_study
from problems.domain.tolerances import SAME


def study_data(run: RunData, study: StudyData) -> dict[str, Any]:
    """Tables go by plan, with the baseline first, and then by scenario or trial."""
    facts, checked = study.facts, study.capacity_checked
    over_load, over_fleet = failures(study)
    return {
        "folder": _folder(run, study),
        "holds": DEFAULT_HOLDS,
        "same": SAME,
        "capacityChecked": checked,
        "each": facts.each,
        "searched": facts.searched,
        "notices": study_notices(study),
        "scenarios": [asdict(scenario) for scenario in facts.scenarios],
        "plans": [_plan(run, study, *each) for each in enumerate(ids_of(run, study))],
        "objectives": _packed(study.outcomes[..., OBJECTIVES], "<f8"),
        "peakLoad": _packed(study.outcomes[..., PEAK_LOAD], "<f4"),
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


def _plan(run: RunData, study: StudyData, row: int, plan_id: int | None) -> dict[str, Any]:
    """One that the run does not list is `stated` as a planner's own is, if it has figures.

    Its key comes from its text, so that a link to it means the same plan after another study.
    """
    plan = study.facts.plans[row]
    unlisted = row and plan_id is None and plan.travel_time is not None
    return {
        "text": plan.plan,
        "source": plan.source,
        "key": f"studied-{zlib.crc32(plan.plan.encode()):08x}" if unlisted else None,
        "id": plan_id,
        "mostVehicles": float(study.outcomes[:, row, VEHICLES].max()),
        "stated": own_plan(run, read_plan(plan.plan, run.corridor)) if unlisted else None,
    }


def _folder(run: RunData, study: StudyData) -> dict[str, Any] | None:
    """For --study, where a command needs it. One within its run moves with the run's folder."""
    if study.path is None:
        return None
    path, newest = study.path.resolve(), newest_study(run)[0]
    if newest and newest.resolve() == path:
        return None
    within = is_within(study, run)
    return {"path": "/".join(path.parts[-2:]) if within else path.as_posix(), "inRun": within}


def _packed(table: np.ndarray, kind: str) -> str:
    return base64.b64encode(table.swapaxes(0, 1).astype(kind).tobytes()).decode()
