"""A run on one screen, as `moo front` ends."""

import math

import numpy as np

from moo.reports.advice import advice
from moo.reports.breakdown import easing
from moo.reports.crowding import crowding_summary
from moo.reports.highlights import highlights
from moo.reports.line_gains import line_gains
from moo.reports.loads import (
    UNCHECKED,
    against_baseline,
    against_limit,
    headroom_text,
    load_warning,
)
from moo.reports.plan_report import heading, limits_of
from moo.reports.service_table import service_table
from moo.reports.terminal import counted
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation
from moo.runs.judging import baseline_notices
from moo.runs.picking import evaluate_row
from moo.runs.run import RunData, SeedGap
from moo.shell import command
from problems.domain.rules import Rules
from problems.domain.score import weights_argument
from problems.domain.tolerances import SLACK

_SEEDS_NAMED = 8


def summary(run: RunData) -> list[str]:
    corridor, weights = run.corridor, run.search.weights
    row = run.best(weights, np.arange(len(run)))
    picked = evaluate_row(run, row, weights)
    spent = ", vehicle-km and cost" if corridor.settings.has_cost else " and vehicle-km"
    each = "the day's" if corridor.periods else "one hour's"
    limited = bool(corridor.settings.load_limit)
    notices, counting = baseline_notices(corridor)
    return [
        "",
        f"{heading(corridor.name, vars(corridor.settings))}: {counted(len(run), 'plan')} on the "
        f"front, in {run.outcome.seconds:.1f} s.",
        *standing(run),
        "",
        *highlights(run, row, picked),
        *(eased := easing(notices)),
        *line_gains(run, row),
        "",
        *(["The pick:", *service_table(picked), ""] if isinstance(picked, DayEvaluation) else []),
        f"Travel time (passenger-hours){spent} are {each}; deviation is times the ideal trip.",
        *_loads(picked),
        *crowding_summary(picked),
        *counting,
        *(notice for notice in notices if notice not in eased),
        *advice(run, picked),
        "",
        f"Wrote {run.path}: front.csv, fewer-lines.csv, run.json, and explorer.html for a browser.",
        *(["To see if the pick would hold: " + command("study", "--run", run.path)] * limited),
        "Next: " + command("pick", "--run", run.path, "--weights", weights_argument(weights)),
    ]


def standing(run: RunData) -> list[str]:
    """How far the front can be trusted."""
    asked, outcome, lines = run.search, run.outcome, run.cut_short
    allowed = run.corridor.settings.max_lines
    if outcome.proven_lines:
        lines.append(
            f"The front is proven for up to {counted(outcome.proven_lines, 'line')}: all "
            f"{outcome.plans_covered:,} such plans were covered."
        )
        if allowed > outcome.proven_lines:
            lines.append(f"max_lines is {allowed}, but the exact method stops at 2 lines.")
    elif outcome.still_improving:
        lines.append("The front is not proven, and was still improving when the search stopped.")
    elif outcome.stopped_by:  # A pause in its gains says nothing of the stages that it missed.
        lines.append("The front is not proven, and a longer search may improve it.")
    else:
        lines.append(
            "The front is not proven, but was no longer improving when the search stopped."
        )
    if thinning := outcome.thinning:
        within, lost = (math.ceil(1e4 * x) / 1e4 for x in (thinning.within, thinning.score_lost))
        lines.append(
            f"It is thinned from {thinning.found:,} plans. Each one left out is within "
            f"{within:.2%} of a kept one on every objective, and no unfiltered pick loses more "
            f"than {lost:.4f} of score."
        )
    lines += _agreement(run)
    if outcome.earlier_plans:
        lines.append(
            f"The search started from {counted(outcome.earlier_plans, 'plan')} of an earlier run, "
            "so it takes that run to repeat it."
        )
    if outcome.starts_made:
        feasible = outcome.starts_feasible or 0
        lines.append(
            f"{feasible:,} of {counted(outcome.starts_made, 'start')} "
            f"({feasible / outcome.starts_made:.1%}) ended feasible. The multistart aims at one "
            "score, not at the whole front."
        )
    if asked.rules != Rules():
        lines.append(f"Every plan {asked.rules}.")
    return lines


def _agreement(run: RunData) -> list[str]:
    """How far each seed's front was from the merged one. Of many, the furthest are named."""
    if not (seeds := run.outcome.seeds):
        return []
    numbers = f"seeds {seeds[0].seed} to {seeds[-1].seed}"
    if len(seeds) == 1:  # An interruption came before any other.
        return [f"Only the search of seed {seeds[0].seed} was made."]
    if seeds[-1].seed - seeds[0].seed >= len(seeds):
        numbers = f"{len(seeds):,} of the {numbers}"
    if all(each.within == 0 for each in seeds):
        return [f"It merges the searches of {numbers}, and each of them found all of it."]
    furthest = sorted(seeds, key=lambda each: -(math.inf if each.within is None else each.within))
    shown = sorted(furthest[:_SEEDS_NAMED], key=lambda each: each.seed)
    which = f" These {len(shown)} were the furthest from it." * (len(shown) < len(seeds))
    return [f"It merges the searches of {numbers}.{which}", *map(_of_a_seed, shown)]


def _of_a_seed(own: SeedGap) -> str:
    if own.within is None or own.score_lost is None:
        return f"Seed {own.seed} found no plan."
    found, within = math.floor(1e3 * own.found) / 1e3, math.ceil(1e5 * own.within) / 1e5
    return (
        f"Seed {own.seed} found {found:.1%} of it and came within {within:.3%} of all of it. Its "
        f"pick scored {f'{own.score_lost:.4f} less' if own.score_lost >= 5e-5 else 'as much'}."
    )


def _loads(picked: Evaluation) -> list[str]:
    load, was, limit = picked.peak_load, picked.baseline.peak_load, picked.max_load
    remark, headroom = "", []
    if limit is None:
        remark = f"; {UNCHECKED} (see --max-load)"
    else:
        growth = headroom_text(picked.headroom or 0, limit, picked.model)
        headroom = [f"The pick's headroom is {growth}."]
        if was > limit * (1 + SLACK):
            remark = f". On load, {against_limit(limit, None, was, picked.settings)}"
    return [
        f"Peak load is riders on the fullest {picked.vehicle}; "
        f"the pick's is {against_baseline(load, was)}.",
        *headroom,
        f"Limits: {limits_of(picked)}{remark}.",
        *load_warning(load, was, limit, picked.vehicle),
    ]
