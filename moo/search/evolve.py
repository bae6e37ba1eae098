"""NSGA-III (Deb and Jain 2014), from pymoo, over our Problem and operators."""

import warnings
from math import comb
from typing import Any

import numpy as np
import pymoo
from pymoo.algorithms.moo.nsga3 import NSGA3, HyperplaneNormalization
from pymoo.util.ref_dirs import get_reference_directions

from moo.search.control import Control
from problems.compiled.parameters import SearchParams
from problems.operators import (
    FeasibleFirst,
    PlanCrossover,
    PlanDuplicates,
    PlanMutation,
    PlanRepair,
    PlanSampling,
)
from problems.problem import CaseProblem, scale_of


class _ScaledNormalization(HyperplaneNormalization):
    """pymoo looks for extreme points on raw objectives, where passenger-hours drown the others."""

    def __init__(self, scale: np.ndarray) -> None:
        self._scale, self._scaled = scale, HyperplaneNormalization(len(scale))

    def update(self, objectives: np.ndarray, nds: Any = None) -> None:
        self._scaled.update(objectives / self._scale, nds)
        self.ideal_point = self._scaled.ideal_point * self._scale
        self.nadir_point = self._scaled.nadir_point * self._scale


def override(owner: object, name: str, value: object) -> None:
    """Set an attribute for which pymoo has no argument, unless pymoo no longer has it."""
    if not hasattr(owner, name):
        raise RuntimeError(
            f"moo sets {type(owner).__name__}.{name}, which pymoo {pymoo.__version__} does not "
            "have. Install the pymoo that moo asks for, or upgrade moo."
        )
    setattr(owner, name, value)


def our_operators(climb: float = SearchParams.climb_share) -> dict[str, Any]:
    return {
        "sampling": PlanSampling(),
        "crossover": PlanCrossover(),
        "mutation": PlanMutation(climb),
        "repair": PlanRepair(),
        "eliminate_duplicates": PlanDuplicates(),
    }


def reference_directions(population: int) -> np.ndarray:
    """As many of Das and Dennis's directions as the population can fill."""
    parts = 1
    while comb(parts + 3, 2) <= population:
        parts += 1
    return get_reference_directions("das-dennis", 3, n_partitions=parts)


def nsga3(problem: CaseProblem, population: int, operators: dict[str, Any]) -> Any:
    algorithm = NSGA3(
        reference_directions(population), population, selection=FeasibleFirst(), **operators
    )
    override(algorithm.survival, "norm", _ScaledNormalization(scale_of(problem)))
    # Refilling a brood that held duplicates costs more than the few plans that it adds.
    override(algorithm.mating, "n_max_iterations", 1)
    return algorithm


def evolve(
    problem: CaseProblem,
    algorithm: Any,
    generations: int,
    seed: int,
    control: Control,
    share: float = 1.0,
) -> Any:
    """Run the generations, the first whatever the clock says. Returns the last population."""
    with warnings.catch_warnings():  # NSGA3 would leave all warnings off for the process.
        algorithm.setup(problem, termination=("n_gen", generations), seed=seed)
        for generation in range(1, generations + 1):
            # pymoo ends the run on a brood of duplicates; the next brood may well have none.
            override(algorithm.termination, "force_termination", False)
            algorithm.next()
            control.note("generations", generation, generations)
            if generation < generations and control.must_stop(share):
                break
    return algorithm.pop
