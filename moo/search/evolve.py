"""NSGA-III (Deb and Jain 2014), from pymoo, over our Problem and operators."""

import warnings
from contextlib import closing
from math import comb
from typing import Any

import numpy as np
import pymoo
from pymoo.algorithms.moo.nsga3 import NSGA3, HyperplaneNormalization, ReferenceDirectionSurvival
from pymoo.core.evaluator import Evaluator

from moo.search.control import Control
from moo.search.mating import PlanMating
from problems.operators import PlanDuplicates, PlanRepair, PlanSampling
from problems.problem import CaseProblem, scale_of


class _ScaledNormalization(HyperplaneNormalization):
    """pymoo looks for extreme points on raw objectives, where passenger-hours drown the others."""

    def __init__(self, scale: np.ndarray) -> None:
        self._scale, self._scaled = scale, HyperplaneNormalization(len(scale))

    def update(self, objectives: np.ndarray, nds: Any = None) -> None:
        self._scaled.update(objectives / self._scale, nds)
        self.ideal_point = self._scaled.ideal_point * self._scale
        self.nadir_point = self._scaled.nadir_point * self._scale


class _Evaluator(Evaluator):
    """pymoo would sum each plan's violations on its own, which takes longer than evaluating it."""

    def _eval(self, problem: Any, brood: Any, names: Any, **options: Any) -> None:
        genomes = np.array([member.X for member in brood])
        figures, limits = problem.evaluate(genomes, return_values_of=["F", "G"], **options)
        violations = limits.clip(min=0).sum(axis=1, keepdims=True)
        for member, *own in zip(brood, figures, limits, violations, strict=True):
            member.F, member.G, member.CV = own
            member.evaluated.update(names)


class _Survival(ReferenceDirectionSurvival):
    """pymoo is slow to set the infeasible plans apart, and there are seldom any."""

    def do(self, problem: Any, plans: Any, *arguments: Any, **options: Any) -> Any:
        override(self, "filter_infeasible", any(member.CV[0] > 0 for member in plans))
        return super().do(problem, plans, *arguments, **options)


class _Nsga3(NSGA3):
    def _set_optimum(self, **_: Any) -> None:
        """The archive is the result."""


def override(owner: object, name: str, value: object) -> None:
    """Set an attribute for which pymoo has no argument, unless pymoo no longer has it."""
    if not hasattr(owner, name):
        raise RuntimeError(
            f"moo sets {type(owner).__name__}.{name}, which pymoo {pymoo.__version__} does not "
            "have. Install the pymoo that moo asks for, or upgrade moo."
        )
    setattr(owner, name, value)


def reference_directions(population: int) -> np.ndarray:
    """As many of Das and Dennis's directions as the population can fill."""
    parts = 1
    while comb(parts + 3, 2) <= population:
        parts += 1
    steps = range(parts + 1)
    return np.array([(a, b, parts - a - b) for a in steps for b in steps[: parts + 1 - a]]) / parts


def evolve(
    problem: CaseProblem,
    population: int,
    generations: int,
    seed: int,
    control: Control,
    share: float = 1.0,
    first: np.ndarray | None = None,
) -> None:
    """Run NSGA-III from the `first` genomes, or else from a sample."""
    directions, mating = reference_directions(population), PlanMating(problem, seed)
    survival = _Survival(directions)
    override(survival, "norm", _ScaledNormalization(scale_of(problem)))
    with closing(mating.restarts):
        algorithm = _Nsga3(
            directions,
            population,
            sampling=PlanSampling() if first is None else first,
            repair=PlanRepair(),
            eliminate_duplicates=PlanDuplicates(),
            mating=mating,
            survival=survival,
            evaluator=_Evaluator(),
        )
        run_generations(problem, algorithm, generations, seed, control, share)


def run_generations(
    problem: CaseProblem,
    algorithm: Any,
    generations: int,
    seed: int,
    control: Control,
    share: float = 1.0,
) -> None:
    """The first runs whatever the clock says."""
    with warnings.catch_warnings():  # NSGA3 would leave all warnings off for the process.
        algorithm.setup(problem, termination=("n_gen", generations), seed=seed)
        for generation in range(1, generations + 1):
            # pymoo ends the run on a brood of duplicates; the next brood may well have none.
            override(algorithm.termination, "force_termination", False)
            algorithm.next()
            control.note("generations", generation, generations)
            if generation < generations and control.must_stop(share):
                break
