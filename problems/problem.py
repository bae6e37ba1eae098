"""The pymoo Problem. `search/genome.py` says what its variables are."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from pymoo.core.problem import Problem

from problems.compiled.records import IMPOSSIBLE
from problems.day.case import DayCase
from problems.day.evaluator import DayEvaluator
from problems.domain.corridor import Corridor
from problems.domain.rules import Rules
from problems.search.case import Case
from problems.search.evaluator import Evaluator
from problems.search.genome import decode, gene_limits

if TYPE_CHECKING:
    import pandas as pd

_STRANDED = 1000  # Times the typical objectives, for a plan that has none.


class CaseProblem(Problem):
    """Minimise travel time, deviation and vehicles, subject to the evaluator's `constraints`."""

    def __init__(self, evaluator: Evaluator | DayEvaluator) -> None:
        self._evaluator = evaluator
        upper = gene_limits(evaluator.case)
        super().__init__(
            n_var=len(upper),
            n_obj=3,
            n_ieq_constr=len(evaluator.constraints),
            xl=0,
            xu=upper,
            vtype=int,
        )

    def front(self) -> "pd.DataFrame":
        """Every feasible plan evaluated so far that no other dominates, as in `front.csv`."""
        import pandas as pd

        return pd.DataFrame(self._evaluator.columns())

    def plan(self, genome: np.ndarray) -> str:
        """A genome as a plan, such as `1-23x42 1,6,9,15,17,23x34`."""
        return self._evaluator.text(decode(self._evaluator.case, np.atleast_2d(genome)))

    def _evaluate(self, genomes: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
        figures, out["G"] = self._evaluator.outcomes(decode(self._evaluator.case, genomes))
        # A plan that strands riders breaks a constraint; pymoo only needs its figures finite.
        out["F"] = np.where(figures < IMPOSSIBLE, figures, _STRANDED * self._evaluator.scale)


class CorridorProblem(CaseProblem):
    """Minimise travel time, deviation and vehicles on a corridor, under its limits and these rules.

    For a day the third objective is vehicle-hours, and a genome is a plan for a typical hour: its
    vehicles and leaning set the prices at which each period then gets its service.

    The problem remembers the best of all that it has evaluated; see `front`. It may be pickled,
    and evaluated from several threads at once.
    """

    def __init__(
        self,
        corridor: Corridor,
        *,
        require: str | Iterable[str] = (),
        require_express: int | None = None,
        must_serve: int | str | Iterable[int | str] = (),
    ) -> None:
        rules = Rules.parse(corridor, require, require_express, must_serve)
        if corridor.periods:
            super().__init__(DayEvaluator(DayCase(corridor, rules)))
        else:
            super().__init__(Evaluator(Case(corridor, rules), sweeps=True))


def case_of(problem: CaseProblem) -> Case:
    """For the operators. It is no member, so as to stay out of the public API."""
    return problem._evaluator.case  # noqa: SLF001


def scale_of(problem: CaseProblem) -> np.ndarray:
    """Typical values of its three objectives."""
    return problem._evaluator.scale  # noqa: SLF001
