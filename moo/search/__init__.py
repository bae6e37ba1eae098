"""From a corridor to a Run, by one of three methods."""

import math
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from moo.runs.run import EXACT_LINES, Outcome, RunData, Search
from moo.search.control import Control, Progress
from moo.search.earlier import first_population
from moo.search.exact import prove
from moo.search.fewer_lines import fewer_lines
from moo.search.local import local_search
from moo.search.multistart import multistart
from problems.allocation.operation import operate
from problems.allocation.violations import violations
from problems.compiled.plans import join
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError, NoPlanError
from problems.domain.plan import Plan, format_plan
from problems.domain.rules import Rules
from problems.domain.score import parse_weights
from problems.domain.settings import checked_number
from problems.search.case import Case
from problems.search.compiling import compile_search
from problems.search.evaluator import Evaluator
from problems.search.front_table import front_columns
from problems.search.obstacles import all_stop_alone, least_service_text

# The settings that each method uses, with their defaults.
METHODS: dict[str, dict[str, int]] = {
    "nsga3": {"gens": 200, "pop": 92},
    "multistart": {"starts": 1000},
    "exact": {},
}
POPULATIONS = range(4, 5001)


def ask(
    method: str,
    seed: int,
    gens: int | None,
    pop: int | None,
    starts: int | None,
    weights: str | Iterable[float],
    time_limit: float | None,
    rules: Rules,
) -> Search:
    """Check what a search is asked for, and fill in the defaults."""
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}.")
    sizes: dict[str, Any] = dict.fromkeys(("gens", "pop", "starts")) | METHODS[method]
    for name, value in (("gens", gens), ("pop", pop), ("starts", starts)):
        if value is not None:
            number = checked_number(name, value, whole=True)
            sizes[name] = number if name in METHODS[method] else None
    if sizes["pop"] is not None and sizes["pop"] not in POPULATIONS:
        raise InputError(f"pop must be from {POPULATIONS[0]} to {POPULATIONS[-1]:,}, not {pop}.")
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"seed must be a whole number of 0 or more, not {seed!r}.")
    return Search(
        method=method,
        seed=int(seed),
        weights=parse_weights(weights),
        time_limit=None if time_limit is None else checked_number("time_limit", time_limit),
        rules=rules,
        **sizes,
    )


def search(
    corridor: Corridor,
    asked: Search,
    force: bool = False,
    progress: Progress | None = None,
    started: float | None = None,
    earlier: Sequence[Any] = (),
) -> RunData:
    """`started` is when the time limit began, by `time.monotonic`.

    The default method starts from any `earlier` plans, which are those of another run.
    """
    started = time.monotonic() if started is None else started
    if corridor.periods:
        from moo.search.day import search_day  # Which a search for one period does without.

        return search_day(corridor, asked, progress, started, earlier)
    case = _case(corridor, asked)
    if asked.method != "multistart":
        compile_search(case)
    evaluator = Evaluator(case, sweeps=False if asked.method == "multistart" else None)
    archive = evaluator.archive
    control = Control(archive, asked.time_limit, progress, started)
    rng = np.random.default_rng([asked.seed, 1])
    facts: dict[str, Any]
    with control.interruption.catching():
        if asked.method == "exact":
            facts = prove(evaluator, control, rng, force)
        elif asked.method == "multistart":
            facts = multistart(evaluator, control, rng, asked.starts or 0, asked.weights)
        else:
            facts = _evolve_and_improve(evaluator, control, rng, asked, earlier)
        if not len(archive.plans):
            raise NoPlanError(_why_none(evaluator, control, facts))
        fewer = archive.plans[:0]
        if asked.method != "multistart":  # Which aims at one score, and not at whole fronts.
            fewer, facts["fewer_lines"] = fewer_lines(archive, control, asked.seed)
        columns = front_columns(case, join([archive.plans, fewer]))
    outcome = Outcome(round(control.seconds, 3), len(archive.plans), control.stopped_by, **facts)
    return RunData(corridor, columns, asked, outcome, tuple(control.history), fewer=len(fewer))


def compile_for(corridor: Corridor, asked: Search) -> None:
    """Compile or load what such a search needs. Limits that no plan keeps are left to it."""
    with suppress(NoPlanError):
        if corridor.periods:
            from problems.day.case import DayCase
            from problems.day.compiling import compile_day

            compile_day(DayCase(corridor, asked.rules))
        elif asked.method != "multistart":
            compile_search(_case(corridor, asked))


def _evolve_and_improve(
    evaluator: Evaluator,
    control: Control,
    rng: np.random.Generator,
    asked: Search,
    earlier: Sequence[Plan],
) -> dict[str, Any]:
    # pymoo is slow to load, and the other methods do without it.
    from moo.search.evolve import evolve
    from problems.problem import CaseProblem

    problem, params = CaseProblem(evaluator), evaluator.case.params
    size, generations = asked.pop or 0, asked.gens or 0
    first = first_population(evaluator, earlier, size, rng) if earlier else None
    evolve(problem, size, generations, asked.seed, control, params.generations_share, first)
    work = params.local_search_work if asked.time_limit is None else math.inf
    if evaluator.case.max_lines > 2:  # The front of one line takes no time.
        control.share -= params.fewer_lines_share
    converged = local_search(evaluator.archive, control, rng, work) and not control.stopped_by
    improving = not converged and control.gained_lately()
    return {"still_improving": improving, "earlier_plans": len(earlier)}


def _case(corridor: Corridor, asked: Search) -> Case:
    rules, lines = asked.rules, corridor.settings.max_lines
    further = corridor.settings.beyond_the_thesis()
    further += [f"the model {corridor.settings.model}"] * corridor.settings.crowded
    if asked.method != "nsga3" and further:
        raise InputError(
            f"--method {asked.method} solves the thesis's problem, and cannot take "
            f"{' or '.join(further)}. Use the default method, nsga3."
        )
    fewer = asked.method == "exact" and lines > EXACT_LINES
    try:
        return Case(corridor.with_settings(max_lines=EXACT_LINES if fewer else None), rules)
    except NoPlanError as error:
        if fewer and rules != Rules():
            raise NoPlanError(f"{error} (The exact method takes two lines at most.)") from None
        raise


def _why_none(evaluator: Evaluator, control: Control, facts: dict[str, Any]) -> str:
    case, least = evaluator.case, evaluator.least
    limits = {name: most for name in least if (most := case.record["limits"][name]) < math.inf}
    cut = f" The search was cut short by the {control.stopped_by}." if control.stopped_by else ""
    if not len(evaluator.nearest) and "starts_made" not in facts:
        return (
            f"No plan was found whose lines keep {least_service_text(case.corridor.settings)} "
            f"with a fleet of {case.fleet}, once boarding time is counted. Raise the fleet, or let "
            f"lines run less often.{cut}"
        )
    if not len(evaluator.nearest):
        return (
            f"None of the {facts['starts_made']:,} starts ended with every line at "
            "min_frequency, a direct line for every pair and every rule kept. Give more --starts, "
            f"or use the default method.{cut}"
        )
    broken = {name: most for name, most in limits.items() if least[name] > most} or limits
    kept = " together with ".join(
        case.corridor.settings.load_limit_text if name == "max_load" else f"{name} {most:.6g}"
        for name, most in broken.items()
    )
    seen = " and ".join(f"{least[name]:,.1f}" for name in broken)
    each = ", in different plans" if len(broken) > 1 else ""
    advice = f"Raise the limit{' or the fleet' if 'max_load' in broken else ''}."
    best = f" The best seen was {seen}{each}."
    if "max_load" in broken and case.corridor.settings.crowded:  # Which gives such plans up early.
        best, advice = "", advice + all_stop_alone(case.corridor)
    if "starts_made" in facts:
        advice = "Use the default method: the multistart only discards the starts over a limit."
    nearest = operate(case.corridor, case.plans(evaluator.nearest)[0])
    return (
        f"No plan was found that keeps {kept}.{best} The nearest plan "
        f"is {format_plan(nearest.plan)}, with {'; '.join(violations(nearest, case.rules))}. "
        f"{advice}{cut}"
    )
