"""The searches that `rivals` compares. Each fills its evaluator's archive until told to stop."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling

from moo.search import METHODS
from moo.search.control import Control
from moo.search.evolve import evolve, override, reference_directions, run_generations
from moo.search.local import local_search
from moo.search.multistart import multistart
from problems.compiled.parameters import SearchParams
from problems.domain.corridor import Corridor
from problems.domain.rules import Rules
from problems.operators import PlanCrossover, PlanDuplicates, PlanMutation, PlanRepair, PlanSampling
from problems.problem import CaseProblem
from problems.search import variation
from problems.search.case import Case
from problems.search.climb import allocate
from problems.search.evaluator import Evaluator

GENERATIONS, POPULATION = METHODS["nsga3"]["gens"], METHODS["nsga3"]["pop"]
ENDLESS = 10**9
OURS = "our search"
ALONE, RANDOM = f"{GENERATIONS} generations alone", "as many random line sets"


class Stopwatch(Control):
    """Counts processor time, which other work on the machine does not change. Keeps snapshots."""

    def __init__(self, evaluator: Evaluator, allowed: float) -> None:
        super().__init__(evaluator.archive)
        self.allowed, self._began = allowed, time.process_time()
        self.snapshots: list[tuple[float, np.ndarray]] = []

    @property
    def seconds(self) -> float:
        return time.process_time() - self._began

    def must_stop(self, share: float = 1.0) -> bool:
        return self.seconds >= share * self.allowed

    def note(self, stage: str, step: int, steps: int | None = None) -> None:
        if not self.snapshots or self.seconds > 1.1 * self.snapshots[-1][0]:
            self.snapshots.append((self.seconds, self.archive.objectives()))


def ours(
    evaluator: Evaluator,
    clock: Stopwatch,
    seed: int,
    *,
    generations: int = ENDLESS,
    closing: bool = True,
) -> None:
    problem, params = CaseProblem(evaluator), evaluator.case.params
    share = params.generations_share if closing else 1
    evolve(problem, POPULATION, generations, seed, clock, share)
    if closing:
        rng = np.random.default_rng([seed, 1])
        if clock.allowed == math.inf:
            local_search(evaluator.archive, clock, rng, params.local_search_work)
        else:  # A rival may use all of its time.
            local_search(evaluator.archive, clock, rng, math.inf, patience=ENDLESS)


def our_operators() -> dict[str, Any]:
    """As a user would give them to one of pymoo's algorithms."""
    return {
        "sampling": PlanSampling(),
        "crossover": PlanCrossover(),
        "mutation": PlanMutation(),
        "repair": PlanRepair(),
        "eliminate_duplicates": PlanDuplicates(),
    }


def nsga2(evaluator: Evaluator, clock: Stopwatch, seed: int) -> None:
    algorithm = NSGA2(POPULATION, **our_operators())
    override(algorithm.mating, "n_max_iterations", 1)
    run_generations(CaseProblem(evaluator), algorithm, ENDLESS, seed, clock)


def stock_nsga3(evaluator: Evaluator, clock: Stopwatch, seed: int) -> None:
    """pymoo's recipe for whole numbers. It keeps our archive, which can only help it."""
    whole = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    algorithm = NSGA3(
        reference_directions(POPULATION),
        POPULATION,
        sampling=IntegerRandomSampling(),
        crossover=SBX(**whole),
        mutation=PM(**whole),
    )
    run_generations(CaseProblem(evaluator), algorithm, ENDLESS, seed, clock)


def thesis_multistart(evaluator: Evaluator, clock: Stopwatch, seed: int) -> None:
    """With new random weights for every hundred starts, since fixed ones aim at a single plan."""
    rng = np.random.default_rng(seed)
    while not clock.must_stop():
        time_weight, deviation_weight, vehicle_weight = rng.dirichlet([1, 1, 1])
        multistart(evaluator, clock, rng, 100, (time_weight, deviation_weight, vehicle_weight))


def random_sets(evaluator: Evaluator, clock: Stopwatch, seed: int) -> None:
    """Our sampling, repair and sweeps, with no selection, crossover or mutation."""
    rng = np.random.default_rng(seed)
    for generation in range(GENERATIONS):
        plans = variation.sample(evaluator.case, POPULATION, rng)
        allocate(evaluator.case, plans)
        evaluator.offer(plans)
        clock.note("samples", generation)


@dataclass(frozen=True)
class Rival:
    """One that is not `timed` runs to its own end."""

    search: Callable[[Evaluator, Stopwatch, int], None]
    timed: bool = True
    sweeps: bool | None = None
    params: SearchParams | None = None

    def evaluator(self, corridor: Corridor) -> Evaluator:
        return Evaluator(Case(corridor, Rules(), self.params), sweeps=self.sweeps)


_NO_CLIMBS = SearchParams(climb_share=0)
_generations_alone = partial(ours, generations=GENERATIONS, closing=False)
RIVALS = {
    OURS: Rival(partial(ours, generations=GENERATIONS), timed=False),
    "no closing local search": Rival(partial(ours, closing=False)),
    "no generations": Rival(partial(ours, generations=1)),
    "no sweeps of splits in generations": Rival(ours, sweeps=False),
    "no climbing mutation": Rival(ours, params=_NO_CLIMBS),
    "Algorithm 1's sampling alone": Rival(ours, params=SearchParams(shape_odds=(1.0, 0.0, 0.0))),
    "our operators under NSGA-II": Rival(nsga2),
    "stock NSGA-III": Rival(stock_nsga3, sweeps=False),
    "the thesis's multistart": Rival(thesis_multistart, sweeps=False),
    ALONE: Rival(_generations_alone, timed=False),
    "the same, with no climbing": Rival(_generations_alone, timed=False, params=_NO_CLIMBS),
    RANDOM: Rival(random_sets, timed=False),
}
