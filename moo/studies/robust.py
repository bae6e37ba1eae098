"""The robust pick: of a study's plans, the one whose assured score is the highest."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from moo.runs.evaluation import Evaluation
from moo.runs.filters import Filters, caps_on
from moo.runs.judging import judge, read_plan
from moo.runs.run import RunData
from moo.studies.answer import DEFAULT_HOLDS, Weighed, checked_share
from moo.studies.study import StudyData
from moo.studies.study_folder import belonging, study_of
from problems.domain.errors import InputError, NoPlanError
from problems.domain.score import parse_weights, score
from problems.domain.settings import checked_number

_DEAR = 0.05  # Of score.


def weighed_study(
    run: RunData,
    weights: str | Iterable[float],
    robust: bool,
    holds: float | None,
    study: StudyData | str | Path | None,
) -> Weighed | None:
    """What a pick's three options for robustness ask for: None for an ordinary pick."""
    if not robust:
        if holds is not None or study is not None:
            flag = "--holds" if study is None else "--study"
            raise InputError(f"{flag} is for a robust pick. Add --robust, or drop it.")
        return None
    scaled, share = parse_weights(weights), checked_share(DEFAULT_HOLDS if holds is None else holds)
    found = belonging(study, run) if isinstance(study, StudyData) else study_of(run, study)
    return Weighed(found, scaled, share)


def ids_of(run: RunData, study: StudyData) -> list[int | None]:
    """By studied plan, its id if the run lists it."""
    ids = dict(zip(run.columns["plan"], run.columns["id"], strict=True))
    return [ids.get(plan.plan) for plan in study.facts.plans]


def candidates(run: RunData, study: StudyData, filters: Filters) -> np.ndarray:
    """The studied plans that the filters leave, by their figures at the forecast.

    As in any pick, the baseline is not among them.
    """
    plans, ids = study.facts.plans, ids_of(run, study)
    columns = {
        name: [np.nan if (value := getattr(plan, name)) is None else value for plan in plans]
        for name in vars(plans[0])
    }
    studied = replace(run, columns=columns | {"id": ids}, fewer=0)
    rows = 1 + np.flatnonzero(np.isfinite(studied.figures[1:, 0]))
    if filters.id is not None:
        if checked_number("id", filters.id, zero=True, whole=True) not in ids:
            raise InputError(
                f"The study has no plan with id {filters.id}. To study one that the run has, give "
                "it to `moo study` as --plan."
            )
        rows = np.array([ids.index(filters.id)])
    if filters.beats_baseline and not len(rows := rows[studied.beats_baseline[rows]]):
        raise NoPlanError("No such studied plan beats the baseline on all three objectives.")
    for cap in caps_on(studied, filters):
        if not cap.keeps(rows).any():
            least = cap.figure(rows[cap.values[rows].argmin()])
            raise NoPlanError(f"No such studied plan keeps {cap}. The nearest has {least}.")
        rows = rows[cap.keeps(rows)]
    return rows


def robust_pick(run: RunData, weighed: Weighed, filters: Filters) -> Evaluation:
    """With its figures at the forecast."""
    study = weighed.study
    rows = candidates(run, study, filters)
    if (row := weighed.robust(rows)) is None:
        raise NoPlanError(" ".join(none_holds(run, weighed, rows)))
    plan, rules = read_plan(study.facts.plans[row].plan, run.corridor), run.search.rules
    plan_id = ids_of(run, study)[row]
    picked = judge(run.corridor, plan, weighed.weights, rules, plan_id, filters.max_load)
    of_study = [
        f"In the study: {each}" for each in study.facts.notices if each not in picked.notices
    ]
    picked.notices.extend([*run.notices, *study.notices, *of_study, *easing_in(study)])
    picked.notices.extend(search_hint(weighed, rows, row))
    if weighed.assured[0] > weighed.assured[row]:
        picked.notices.append(
            "The baseline holds often enough too, and at these weights no such studied plan is "
            "assured of scoring as much as it."
        )
    given = filters.caps | ({"beats_baseline": True} if filters.beats_baseline else {})
    return replace(picked, filters=given, robustness=weighed.robustness(row))


def search_hint(weighed: Weighed, rows: np.ndarray, row: int) -> list[str]:
    """Where the robust pick gives up much in the forecast, and no scenario was searched."""
    scores = score(weighed.forecast, weighed.forecast[0], weighed.weights)
    dear = scores[rows].max() - scores[row] > _DEAR and not weighed.study.facts.searched
    return ["A study with --search may find a plan that holds at less cost."] * bool(dear)


def none_holds(run: RunData, weighed: Weighed, rows: np.ndarray) -> list[str]:
    """The best share among these plans, and what to try."""
    study, best = weighed.study, weighed.steadiest(rows)
    held, every = int(study.holds[:, best].sum()), candidates(run, study, Filters())
    among = "No studied plan" if len(rows) == len(every) else "No studied plan within the filters"
    unchecked = "" if study.capacity_checked else " (the fleet alone: capacity not checked)"
    said = (
        f"{among} holds in {100 * weighed.share:g}% of the scenarios{unchecked}. The best share is "
        f"{percent(held, weighed.count)}, {held:,} of {weighed.count:,}"
        + (f", by {study.facts.plans[best].plan}." if held else ".")
    )
    if weighed.robust(every) is not None:
        return [said, "Without the filters, one does."]
    ways = ["a study with --search"] * (not study.facts.searched) + ["a run with a larger fleet"]
    lower = f" To accept that share, pick with --robust --holds {_floor(held, weighed.count):g}."
    return [said, f"{' or '.join(ways).capitalize()} may find one.{lower * bool(held)}"]


def _floor(part: int, whole: int) -> float:
    return 10_000 * part // whole / 10_000


def percent(part: int, whole: int) -> str:
    """Rounded down, so that 100% means all."""
    return f"{1000 * part // whole / 10:g}%"


def easing_in(study: StudyData) -> list[str]:
    scenarios = study.facts.scenarios
    eased = sum(each.eased for each in scenarios)
    return [
        f"In {eased:,} of {len(scenarios):,} scenarios the baseline breaks down. There it is "
        "scored as if its vehicles never filled, which makes it look better than it is."
    ] * bool(eased)
