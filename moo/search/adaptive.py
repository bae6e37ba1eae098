"""The local search where moves can be estimated, so that each plan's neighbours are cheap.

It chooses among ways of leaving the front by what each has gained for its work, as adaptive large
neighbourhood search does (Ropke and Pisinger 2006). Each real gain is spread along the front at
once. The thousands of slight ones wait until the end, since a real one would undo them.
"""

from collections.abc import Callable, Sequence
from itertools import count

import numpy as np

from moo.search.agenda import Agenda
from moo.search.control import Control
from moo.search.ladders import Ladders
from moo.search.packing import Packing, tight_plans
from moo.search.perturbation import kick, perturb
from moo.search.walks import Walks
from problems.compiled.parameters import SearchParams
from problems.compiled.plans import reseed
from problems.search.archive import Archive
from problems.search.spread import spread


class Selector:
    """Shares work among operators: most to those that gained lately, and some to each."""

    def __init__(self, operators: int, params: SearchParams) -> None:
        self._params = params
        self._gains, self._work, self._turns = np.zeros((3, operators))

    def choose(self) -> int:
        return int(self._turns.argmin())

    def reward(self, operator: int, gain: float, work: float) -> None:
        params, work = self._params, max(work, self._params.least_turn_work)
        self._gains[operator] = params.reward_memory * self._gains[operator] + gain
        self._work[operator] = params.reward_memory * self._work[operator] + work
        rates = self._gains / self._work.clip(min=1)
        merit = rates[operator] / rates.max() if rates.any() else 0.0
        self._turns[operator] += work / (params.least_merit + merit)


class AdaptiveSearch:
    def __init__(
        self, archive: Archive, control: Control, rng: np.random.Generator, stage: str
    ) -> None:
        self._archive, self._case, self._control, self._rng = archive, archive.case, control, rng
        self._stage, self._steps = stage, count(1)

    def run(self, work: float, patience: float) -> bool:
        """Returns whether it ran out of gains, not of time or `work`."""
        case, params = self._case, self._case.params
        deadline, scale = case.work + work, params.scale(case.stations)
        settled = self._settle(case.work + params.settling_share * work, patience * max(1, scale))
        settled &= self._spread(params.spread_gain, deadline)
        polished = min(deadline, case.work + params.polish_work * max(1, scale))
        self._spread(0.0, polished, params.polish_batch)
        return settled

    def _operators(self) -> Sequence[Callable[[], None]]:
        intake, rng = Agenda(self._archive), self._rng
        packing = Packing(intake, self._control, rng)

        def pack() -> None:
            tight = tight_plans(self._archive, rng)
            packing.improve(packing.starts(tight, np.inf, self._case.params.batch))

        def explore() -> None:
            archive, params = self._archive, self._case.params
            intake.note(tight_plans(archive, rng))
            for _ in range(params.near_steps):
                plans = reseed(intake.take(params.spread_batch, params.agenda_margin), rng)
                intake.offer(spread(self._case, plans, archive.stairs, params.agenda_margin))

        ops = (lambda: perturb(intake, packing, rng)), Walks(intake, rng).round, pack, lambda: kick(intake, rng), explore, Ladders(intake, rng).round
        return [ops[int(i)] for i in ARMS]

    def _settle(self, deadline: float, patience: float) -> bool:
        """Until there has been no gain for some work, and for a share of what the gains took."""
        archive, case, params = self._archive, self._case, self._case.params
        operators = self._operators()
        selector, began = Selector(len(operators), params), case.work
        idle, allowed, credit = 0.0, 0.0, params.first_spread_work
        while case.work < deadline and not self._control.must_stop(params.settling_share):
            before = case.work
            spread_out = self._spread(params.spread_gain, min(deadline, before + credit))
            credit = 0 if spread_out else credit - (case.work - before)
            if not idle:
                variety = min(1, archive.line_sets / params.stall_sets_work)
                allowed = patience * variety * params.stall_work + params.stall_share * (case.work - began)
            if idle > allowed or not patience:
                return True
            chosen, before, archive.greatest_gain = selector.choose(), case.work, 0.0
            operators[chosen]()
            work = max(case.work - before, params.least_turn_work)
            selector.reward(chosen, archive.greatest_gain, work)
            idle = 0 if archive.greatest_gain > params.least_gain else idle + work
            credit += params.spread_share * work
            if LOG and not idle: print(f"      {self._stage} arm {chosen} cost {(case.work-before)/1e6:.0f} gain {archive.greatest_gain:.4%} at {(case.work-began)/1e9:.2f}")
            self._control.note(self._stage, next(self._steps))
        return False

    def _spread(self, least_gain: float, deadline: float, batch: int | None = None) -> bool:
        """Try the neighbours of each plan that came so far beyond the front. False if cut short."""
        archive, case = self._archive, self._case
        while case.work < deadline and not self._control.must_stop():
            plans = archive.newcomers(batch or case.params.spread_batch, least_gain)
            if not len(plans):
                return True
            archive.add(spread(case, reseed(plans, self._rng), archive.stairs))
            self._control.note(self._stage, next(self._steps))
        return False
LOG = False
ARMS = "01345"
