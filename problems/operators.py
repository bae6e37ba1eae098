"""pymoo operators for `CorridorProblem`: thin adapters over `problems.search`.

Every plan that they emit keeps the rules, the fleet, the minimum frequency and a direct line for
every pair. Only the capacity limits are left to the algorithm's handling of constraints.
"""

from functools import partial
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.mutation import Mutation
from pymoo.core.repair import Repair
from pymoo.core.sampling import Sampling

from problems.compiled.parameters import SearchParams
from problems.compiled.plans import join, reseed
from problems.compiled.records import Plans
from problems.problem import CaseProblem, case_of
from problems.search import variation
from problems.search.case import Case
from problems.search.genome import decode, encode, plan_keys
from problems.search.repair import repair

Random = np.random.Generator


class PlanSampling(Sampling):
    """Algorithm 1's line sets, the all-stop line plus sparser ones, and interlocking lines."""

    def __init__(self) -> None:
        super().__init__()

    def _do(
        self, problem: CaseProblem, count: int, *_: Any, random_state: Random, **__: Any
    ) -> np.ndarray:
        case = case_of(problem)
        return encode(case, variation.sample(case, count, random_state))


class PlanCrossover(Crossover):
    """Parents trade a whole line, or their stops on a stretch of the corridor."""

    def __init__(self, prob: float = SearchParams.crossover_share) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=prob)

    def _do(
        self,
        problem: CaseProblem,
        parents: np.ndarray,
        *_: Any,
        random_state: Random,
        **__: Any,
    ) -> np.ndarray:
        case = case_of(problem)
        one, other = (_mended(case, genomes, random_state) for genomes in parents)
        children = variation.cross(case, join([one, other]), join([other, one]), random_state)
        return encode(case, children).reshape(parents.shape)


class PlanMutation(Mutation):
    """Add, drop, shift or pass on a stop, move a turning point, or change the vehicles.

    A share `climb` of the offspring then take improving moves for as long as there are any. Half
    of those are random restarts, which is how the search reaches line sets unlike any that it has.
    """

    def __init__(self, climb: float = SearchParams.climb_share) -> None:
        super().__init__()
        self._climb = climb

    def _do(
        self,
        problem: CaseProblem,
        genomes: np.ndarray,
        *_: Any,
        random_state: Random,
        **__: Any,
    ) -> np.ndarray:
        case = case_of(problem)
        plans = variation.mutate(case, _mended(case, genomes, random_state), random_state)
        restarts = partial(variation.random_restarts, case, rng=random_state)
        variation.climb_some(case, plans, self._climb, restarts, random_state)
        return encode(case, plans)


class PlanRepair(Repair):
    """Algorithm 1's covering step and canonical order; then Algorithm 2 splits the vehicles."""

    def __init__(self) -> None:
        super().__init__()

    def _do(
        self, problem: CaseProblem, genomes: np.ndarray, *, random_state: Random, **_: Any
    ) -> np.ndarray:
        case = case_of(problem)
        plans = _mended(case, genomes, random_state)
        variation.allocate_some(case, plans)
        return encode(case, plans)


class PlanDuplicates(DuplicateElimination):
    """Two genomes are the same plan when all but their leanings agree."""

    def __init__(self) -> None:
        super().__init__()

    def _do(self, population: Any, others: Any, is_duplicate: np.ndarray) -> np.ndarray:
        seen = set() if others is None else set(plan_keys(member.X for member in others))
        for row, plan in enumerate(plan_keys(member.X for member in population)):
            is_duplicate[row] = plan in seen
            seen.add(plan)
        return is_duplicate


def _mended(case: Case, genomes: np.ndarray, rng: Random) -> Plans:
    plans = reseed(decode(case, genomes), rng)
    repair(case, plans)
    return plans
