"""The local search where moves can be estimated, so that each plan's neighbours are cheap.

It chooses among ways of leaving the front by what each has gained for its work, as adaptive large
neighbourhood search does (Ropke and Pisinger 2006). Real gains are spread along the front between
their turns. The thousands of slight ones wait until the end, since a real one would undo them.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count

import numpy as np

from moo.search.agenda import Agenda
from moo.search.control import Control
from moo.search.ladders import Ladders
from moo.search.packing import tight_plans
from moo.search.perturbation import kick, kick_corners, perturb
from moo.search.spreading import Spreading
from moo.search.walks import Walks
from problems.compiled.parameters import SearchParams
from problems.compiled.plans import reseed
from problems.search.archive import Archive
from problems.search.spread import spread


class Selector:
    """Shares work among operators: most to those that gained lately, and some to each."""

    def __init__(self, params: SearchParams) -> None:
        self._params = params
        self._gains, self._work, self._turns = np.zeros((3, len(params.operator_claims)))

    def choose(self) -> int:
        return int(self._turns.argmin())

    def reward(self, operator: int, gain: float, work: float) -> None:
        """A gain counts squared, since a front is judged by its worst gap."""
        memory, claim = self._params.reward_memory, self._params.operator_claims[operator]
        self._gains[operator] = memory * self._gains[operator] + gain**2
        self._work[operator] = memory * self._work[operator] + work
        rates = self._gains / self._work.clip(min=1)
        merit = rates[operator] / rates.max() if rates.any() else 0.0
        self._turns[operator] += work / (claim * (self._params.least_merit + merit))


class Patience:
    """It runs out after some work with no gain, and a share of the work that the gains took."""

    def __init__(self, archive: Archive, factor: float) -> None:
        self._archive, self._factor, self._began = archive, factor, archive.case.work
        self._allowed, self._idle_work, self._idle_turns = 0.0, 0.0, 0

    def has_run_out(self) -> bool:
        """Ask before each turn."""
        case, params = self._archive.case, self._archive.case.params
        if not self._idle_turns:  # The more line sets a front has, the more there may be to miss.
            variety = np.clip(self._archive.line_sets, *params.variety) / params.variety[1]
            self._allowed = variety**params.variety_power * params.stall_work
            self._allowed += params.stall_share * (case.work - self._began)
        tried_all = self._idle_turns >= params.fewest_idle_turns
        return tried_all and self._idle_work > self._factor * self._allowed

    def note(self, gain: float, work: float) -> None:
        if gain > self._archive.case.params.least_gain:
            self._idle_work, self._idle_turns = 0.0, 0
        else:
            self._idle_work, self._idle_turns = self._idle_work + work, self._idle_turns + 1


def explore(agenda: Agenda, rng: np.random.Generator) -> None:
    """Try the neighbours of line sets near the front, which lead to the plans in its gaps."""
    archive, case, params = agenda.archive, agenda.archive.case, agenda.archive.case.params
    agenda.note(tight_plans(archive, rng))
    deadline = case.work + params.exploring_work
    while case.work < deadline and len(plans := agenda.take(params.batch, params.agenda_margin)):
        agenda.offer(spread(case, reseed(plans, rng), archive.stairs, params.agenda_margin))


class AdaptiveSearch:
    def __init__(
        self, archive: Archive, control: Control, rng: np.random.Generator, stage: str
    ) -> None:
        self._archive, self._case, self._control, self._rng = archive, archive.case, control, rng
        self._spreading, self._stage, self._steps = Spreading(archive, rng), stage, count(1)

    def run(self, work: float, patience: float) -> bool:
        """Returns whether it ran out of real gains, not of time or `work`."""
        case, params, deadline = self._case, self._case.params, self._case.work + work
        turns_end = case.work + params.settling_share * work
        settled = not patience or self._settle(turns_end, Patience(self._archive, patience))
        polish_work = params.polish_work if work < math.inf else work
        settled &= self._repeat(self._spreading.follow, deadline)
        self._repeat(self._spreading.polish, min(deadline, case.work + polish_work))
        return settled

    def _operators(self, must_stop: Callable[[], bool]) -> Sequence[Callable[[], object]]:
        agenda, rng = Agenda(self._archive), self._rng
        plain = [
            partial(operator, agenda, rng) for operator in (perturb, kick, kick_corners, explore)
        ]
        return [Ladders(agenda, rng, must_stop).round, Walks(agenda, rng).round, *plain]

    def _settle(self, deadline: float, patience: Patience) -> bool:
        """Give the operators turns. Returns whether patience ran out, not time or work."""
        archive, case, params = self._archive, self._case, self._case.params
        until = self._control.partway(params.settling_time, self._control.share)

        def must_stop() -> bool:
            return case.work >= deadline or self._control.must_stop(until)

        operators = self._operators(must_stop)
        selector, credit = Selector(params), params.first_spread_work
        while not must_stop():
            before = case.work
            spread_out = self._repeat(self._spreading.follow, min(deadline, before + credit))
            credit = 0 if spread_out else credit - (case.work - before)
            if patience.has_run_out():
                return True
            chosen, before, archive.greatest_gain = selector.choose(), case.work, 0.0
            operators[chosen]()
            work = max(case.work - before, params.least_turn_work)
            selector.reward(chosen, archive.greatest_gain, work)
            patience.note(archive.greatest_gain, work)
            credit += params.spread_share * work
            self._control.note(self._stage, next(self._steps))
        return False

    def _repeat(self, step: Callable[[], bool], deadline: float) -> bool:
        """Whether it came to its end, and was not cut short."""
        while self._case.work < deadline and not self._control.must_stop():
            if not step():
                return True
            self._control.note(self._stage, next(self._steps))
        return False
