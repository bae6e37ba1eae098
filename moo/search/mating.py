"""One generation's offspring, by the steps of `problems/operators.py` but in one go.

Between pymoo's operators each plan would be written as a genome, read back and mended again.
"""

from concurrent.futures import Future, ThreadPoolExecutor
from copy import deepcopy
from typing import Any

import numpy as np
from pymoo.core.infill import InfillCriterion
from pymoo.core.population import Population

from problems.compiled.plans import blank_plans, join
from problems.compiled.records import Plans
from problems.compiled.threads import cores
from problems.problem import CaseProblem, case_of
from problems.search import variation
from problems.search.case import Case
from problems.search.genome import decode, encode, plan_keys


class Restarts:
    """Random restarts, which owe nothing to the population. So they climb while pymoo works.

    They have random numbers and a count of work of their own, so their timing changes nothing.
    """

    def __init__(self, case: Case, rng: np.random.Generator) -> None:
        case.handle  # noqa: B018 - so that the copy shares it.
        self._case, self._rng = deepcopy(case), rng
        self._ready = blank_plans(0)
        # The end of the generations waits for the batch in hand, so none is begun that takes long.
        ahead = cores() > 1 and case.climb_work < case.params.restart_work
        self._thread = ThreadPoolExecutor(1) if ahead else None
        self._coming: Future[Plans] | None = None

    def _batch(self) -> Plans:
        fewest, most = self._case.params.restart_batches
        count = self._case.params.restart_work // self._case.climb_work
        return variation.random_restarts(self._case, min(most, max(fewest, count)), self._rng)

    def take(self, count: int) -> Plans:
        while len(self._ready) < count:
            batch = self._coming.result() if self._coming else self._batch()
            self._ready = join([self._ready, batch])
            self._coming = self._thread.submit(self._batch) if self._thread else None
        taken, self._ready = self._ready[:count], self._ready[count:]
        return taken

    def close(self) -> None:
        if self._thread:
            self._thread.shutdown(cancel_futures=True)


class PlanMating(InfillCriterion):
    """Refilling a brood that held duplicates would cost more than the few plans that it adds."""

    def __init__(self, problem: CaseProblem, seed: int) -> None:
        super().__init__()
        self._case = case_of(problem)
        self.restarts = Restarts(self._case, np.random.default_rng([seed, 2]))

    def do(
        self, problem: Any, population: Any, count: int, *_: Any, random_state: Any, **__: Any
    ) -> Any:
        case, params, rng = self._case, self._case.params, random_state
        genomes = np.array([member.X for member in population])
        known, pairs = decode(case, genomes), _tournament(population, -(-count // 2), rng)
        crossed = rng.random(len(pairs)) < params.crossover_share
        one, other = known.take(pairs[crossed].ravel()), known.take(pairs[crossed, ::-1].ravel())
        plans = join([variation.cross(case, one, other, rng), known.take(pairs[~crossed].ravel())])
        plans = variation.mutate(case, plans.take(rng.permutation(count)), rng)
        variation.climb_some(case, plans, params.climb_share, self.restarts.take, rng)
        variation.allocate_some(case, plans)
        brood = encode(case, plans)
        seen = set(plan_keys(genomes))
        rows = {key: row for row, key in enumerate(plan_keys(brood)) if key not in seen}
        return Population.new("X", brood[list(rows.values())])


def _tournament(population: Any, pairs: int, rng: np.random.Generator) -> np.ndarray:
    """NSGA-III's: the smaller violation, else either. pymoo's own ignores the seed."""
    violation = np.array([member.CV[0] for member in population])
    one, other = rng.integers(len(population), size=(2, pairs, 2))
    return np.where(violation[one] <= violation[other], one, other)
