"""Climbing from new line sets, and from those of the front with a line added or replaced."""

import numpy as np

from moo.search.agenda import Agenda
from moo.search.packing import Packing, tight_plans
from problems.compiled.plans import join, reseed
from problems.compiled.records import TOWARDS_FRONT
from problems.search import spoiling, variation
from problems.search.climb import PACKING, Style, climb
from problems.search.repair import repair


def perturb(agenda: Agenda, rng: np.random.Generator, packing: Packing | None = None) -> None:
    archive, case, params = agenda.archive, agenda.archive.case, agenda.archive.case.params
    count = max(
        params.batch, min(params.perturbations, params.perturbation_work // case.climb_work)
    )
    plans = variation.sample(case, count, rng)
    if archive.size:
        half = count // 2
        totals = np.minimum(plans["total"][:half], archive.plans["total"][-1])
        first = np.searchsorted(archive.plans["total"], totals)
        end = np.searchsorted(archive.plans["total"], archive.plans["total"][first] + 1)
        own = archive.plans.take(rng.integers(first, end))
        own["leaning"] = plans["leaning"][:half]
        plans = join([variation.cross(case, own, plans[:half], rng), plans[half:]])
    plans["total"][::2] = 0  # Which repair raises to the least that the lines need.
    if least := archive.least_total:
        too_few = plans["total"] < least
        spans = (case.fleet + 1 - least) * rng.random(too_few.sum()) ** 3  # Mostly the low end.
        plans["total"][too_few] = least + spans.astype(int)
    repair(case, plans)
    variation.climb_in_stages(case, plans)
    agenda.offer(plans)
    if packing and params.perturbation_packings:
        packings = max(1, params.perturbation_packings * count // params.perturbations)
        packing.improve(packing.starts(plans[::2], np.inf, packings))
    plans["leaning"] = TOWARDS_FRONT
    climb(case, plans, case.climb_work, stairs=archive.stairs)
    agenda.offer(plans)


def kick(agenda: Agenda, rng: np.random.Generator) -> None:
    """Ruin and recreate (Schrimpf and others 2000): spoil plans of the front, and climb from them.

    A tight line keeps its vehicles, so it fills up with other stops. Some lines turn elsewhere.
    """
    archive, case, params = agenda.archive, agenda.archive.case, agenda.archive.case.params
    if not archive.size:
        return
    tight = tight_plans(archive, rng)[: params.kicks]
    ruined, turned = (archive.draw(count, rng) for count in (params.kicks, 2 * params.kicks))
    plans = reseed(join([tight, ruined, turned]), rng)
    spoiling.ruin(case, plans[: -len(turned)], params.kick_ruin, rng)
    spoiling.turn_elsewhere(case, plans[-len(turned) :], rng)
    plans["leaning"] = TOWARDS_FRONT
    climb(case, plans[: len(tight)], case.climb_work, PACKING, archive.stairs)
    climb(case, plans[len(tight) :], case.climb_work, Style.HOLD_ENDS, archive.stairs)
    agenda.offer(plans)


def kick_corners(agenda: Agenda, rng: np.random.Generator) -> None:
    """The same for the front's two ends, where many weights pick. Each climbs for its objective."""
    archive, case, params = agenda.archive, agenda.archive.case, agenda.archive.case.params
    if archive.size:
        leanings = np.arange(2 * params.kicks) % 2
        plans = reseed(archive.corners().take(leanings), rng)
        plans["leaning"] = leanings
        spoiling.ruin(case, plans, params.ladder_ruin * case.stations, rng)
        spoiling.turn_elsewhere(case, plans[: params.kicks // 2], rng)
        climb(case, plans, case.climb_work, Style.HOLD_ENDS)
        agenda.offer(plans)
