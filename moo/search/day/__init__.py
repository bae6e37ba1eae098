"""The search for a day: generations, a local search, and then the periods' fronts combined."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from moo.runs.run import Outcome, RunData, Search
from moo.search.control import Control, Progress
from moo.search.day.filling import Filling
from moo.search.day.local import LocalSearch
from moo.search.day.seeds import first_population, offer_smallest
from moo.search.evolve import evolve
from problems.allocation.day_operation import operate_day
from problems.allocation.violations import day_violations
from problems.day.archive import DayArchive, line_counts
from problems.day.case import DayCase
from problems.day.compiling import compile_day
from problems.day.evaluator import DayEvaluator
from problems.day.front_table import day_columns
from problems.day.thinning import thinned
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan
from problems.domain.errors import InputError, NoPlanError
from problems.problem import CaseProblem


def search_day(
    corridor: Corridor,
    asked: Search,
    progress: Progress | None,
    started: float,
    earlier: Sequence[DayPlan],
) -> RunData:
    if asked.method != "nsga3":
        raise InputError(
            f"--method {asked.method} solves the thesis's problem, and cannot take a day of "
            "periods. Use the default method, nsga3, or take one period with --period."
        )
    case = DayCase(corridor, asked.rules)
    compile_day(case)
    evaluator, params = DayEvaluator(case), case.params
    archive, rng = evaluator.archive, np.random.default_rng([asked.seed, 1])
    control = Control(archive, asked.time_limit, progress, started)
    with control.interruption.catching():
        _evolve(evaluator, control, rng, asked, earlier)
        local, control.share = LocalSearch(archive, control, rng), params.local_share
        local.run(params.work if asked.time_limit is None else math.inf)
        fewer, finished = _fewer_lines(archive, control, asked.seed)
        control.share = 1.0
        filling = Filling(archive, control)
        filling.run(local.seen, rng)
        if not len(archive.plans):
            raise NoPlanError(_why_none(evaluator, control))
        for below in fewer:
            archive.add([_moved(below, below.plans, archive)])
        control.note("combining", filling.sets)
        front, thinning = thinned(case, archive.plans, params.most_plans)
        others = [_moved(each, _thinned_fewer(each), archive) for each in fewer]
        columns = _without_repeats(day_columns(archive, np.concatenate([front, *others])))
    facts: dict[str, Any] = {"fewer_lines": finished, "earlier_plans": len(earlier)}
    seconds = round(control.seconds, 3)
    outcome = Outcome(
        seconds, len(front), control.stopped_by, local.gained_lately, thinning=thinning, **facts
    )
    history = (*control.history[:-1], replace(control.history[-1], plans=len(front)))
    return RunData(
        corridor, columns, asked, outcome, history, fewer=len(columns["id"]) - len(front)
    )


def _evolve(
    evaluator: DayEvaluator,
    control: Control,
    rng: np.random.Generator,
    asked: Search,
    earlier: Sequence[DayPlan],
) -> None:
    offer_smallest(evaluator)
    size, share = asked.pop or 0, evaluator.day.params.generations_share
    first = first_population(evaluator, earlier, size, rng) if earlier else None
    evolve(CaseProblem(evaluator), size, asked.gens or 0, asked.seed, control, share, first)


def _moved(source: DayArchive, plans: np.ndarray, target: DayArchive) -> np.ndarray:
    """Rows of one archive as rows of another."""
    used, back = np.unique(plans["set"], return_inverse=True)
    moved = plans.copy()
    moved["set"] = target.places(source.sets.take(used))[back]
    return moved


def _fewer_lines(
    front: DayArchive, control: Control, seed: int
) -> tuple[list[DayArchive], tuple[int, ...]]:
    """The front of each smaller number of lines, and the numbers that were searched to the end."""
    case, fronts, finished = front.case, list[DayArchive](), []
    for lines in range(1, case.max_lines):
        try:
            narrow = DayCase(case.corridor.with_settings(max_lines=lines), case.rules, case.params)
        except NoPlanError:
            finished.append(lines)
            continue
        evaluator, rng = DayEvaluator(narrow), np.random.default_rng([seed, 1, lines])
        archive = evaluator.archive
        offer_smallest(evaluator)
        for known in (front, *fronts[-1:]):
            few = known.sets["lines"]["count"][known.plans["set"]] <= lines
            archive.add([_moved(known, known.plans[few], archive)])
        aside = control.aside(archive, case.max_lines - lines, until=case.params.fewer_lines_share)
        stage = f"{lines} line{'s' * (lines > 1)}"
        local = LocalSearch(archive, aside, rng, stage)
        local.run(case.params.fewer_lines_work)
        share = case.params.most_fewer / case.params.most_plans
        Filling(archive, aside, stage).run(local.seen, rng, share)
        control.stopped_by = aside.stopped_by or control.stopped_by
        finished += [] if aside.stopped_by else [lines]
        fronts.append(archive)
    return fronts, tuple(finished)


def _thinned_fewer(archive: DayArchive) -> np.ndarray:
    plans = thinned(archive.case, archive.plans, archive.case.params.most_fewer)[0]
    return plans[np.argsort(line_counts(plans), kind="stable")]


def _without_repeats(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """A plan of fewer lines may be on the front too, or on the front below its own."""
    first: dict[str, int] = {}
    for row, plan in enumerate(columns["plan"]):
        first.setdefault(plan, row)
    kept = {name: [column[row] for row in first.values()] for name, column in columns.items()}
    return kept | {"id": list(range(1, len(first) + 1))}


def _why_none(evaluator: DayEvaluator, control: Control) -> str:
    case, day = evaluator.day, evaluator.nearest
    plan = case.written(day["plan"], np.zeros(1, int), day["levels"])[0]
    broken = day_violations(operate_day(case.corridor, plan), case.rules)
    cut = f" The search was cut short by the {control.stopped_by}." if control.stopped_by else ""
    return (
        f"No plan was found that keeps the limits all day. The nearest is {plan}, with "
        f"{'; '.join(broken)}. Raise those limits{' or the fleet' * ('load' in str(broken))}.{cut}"
    )
