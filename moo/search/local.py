"""The closing Pareto local search: try every neighbour of the line sets on and near the front."""

from itertools import count

import numpy as np

from moo.search.adaptive import AdaptiveSearch
from moo.search.agenda import Agenda
from moo.search.control import Control
from moo.search.packing import Packing
from moo.search.perturbation import perturb
from moo.search.walks import Walks
from problems.compiled.plans import join
from problems.compiled.records import Plans
from problems.domain.tolerances import SAME
from problems.search.archive import Archive
from problems.search.screen import Screening, screen
from problems.search.sweeps import sweep

_STATIONS_CUBED_A_STEP = 400_000  # A longer screen goes in parts, so that the clock is read.


def local_search(
    archive: Archive,
    control: Control,
    rng: np.random.Generator,
    work: float,
    patience: float = 1.0,
    stage: str = "local search",
) -> bool:
    """Improve the archive. Returns whether it ran out of things to try, not of time or `work`.

    With a `patience` of 0 it only tries neighbours, and with more than 1 it gives up later.
    """
    if archive.case.foresees:
        return AdaptiveSearch(archive, control, rng, stage).run(work, patience)
    case, params, agenda = archive.case, archive.case.params, Agenda(archive)
    packing, walks = Packing(agenda, control, rng), Walks(agenda, rng)
    deadline, sets_left, stalled = case.work + work, params.stall_sets, 0
    explored = packed = 0  # Steps since the last gain, or the last round of perturbation.
    agenda.note(archive.plans)
    for step in count(1):
        if control.must_stop() or case.work > deadline:
            return False
        archive.greatest_gain = 0.0
        if explored < params.explorations_a_round and len(
            batch := agenda.take(params.batch, params.agenda_margin if sets_left > 0 else SAME)
        ):
            _explore(agenda, batch, control)
            sets_left, explored = sets_left - len(batch), explored + 1
        elif packed < params.packings_a_round and len(
            batch := packing.starts(archive.plans, params.packing_margin, params.batch)
        ):
            packing.improve(batch)
            packed += 1
        elif stalled < patience * _stall_rounds(archive):
            if stalled % 2 == 0:
                perturb(agenda, rng, packing)
            walks.round()
            sets_left, stalled, explored, packed = params.batch, stalled + 1, 0, 0
        else:
            break
        if archive.greatest_gain > params.least_gain:
            sets_left, stalled, explored, packed = max(sets_left, params.sets_after_gain), 0, 0, 0
        control.note(stage, step)
    return True


def _stall_rounds(archive: Archive) -> int:
    """The more line sets a front has, the more there may be to miss."""
    case, params = archive.case, archive.case.params
    further = archive.line_sets // params.sets_a_stall_round
    return case.model.stall_factor * min(params.stall_rounds, params.fewest_stall_rounds + further)


def _explore(agenda: Agenda, batch: Plans, control: Control) -> None:
    """Sweep the line sets, and screen their neighbours."""
    archive, case = agenda.archive, agenda.archive.case
    sweep(archive, batch, case.params.explore_work)
    anchors = [_anchors(archive, batch[row : row + 1]) for row in range(len(batch))]
    parts = 1 + case.stations**3 // _STATIONS_CUBED_A_STEP
    for part in range(parts):
        tasks = [Screening(own, half + 2 * part, 2 * parts) for own in anchors for half in range(2)]
        agenda.offer(screen(case, tasks, archive.stairs, case.params.agenda_margin))
        if parts > 1 and control.must_stop():
            return


def _anchors(archive: Archive, plan: Plans) -> Plans:
    """The plan, and its line set's plans on the front at a few totals: both ends and the middle."""
    own = archive.plans_of(plan)
    rows: set[int] = set()
    if len(own):
        places = np.linspace(0, len(own) - 1, archive.case.params.anchor_totals).astype(int)
        for total in own["total"][places]:
            first, end = np.searchsorted(own["total"], [total, total + 1])
            rows |= {first, (first + end) // 2, end - 1}
    return join([plan, own.take(sorted(rows))])
