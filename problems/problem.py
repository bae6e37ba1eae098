"""The pymoo Problem. `search/genome.py` says what its variables are."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from pymoo.core.problem import Problem

from problems.compiled.records import IMPOSSIBLE
from problems.domain.corridor import Corridor
from problems.domain.plan import format_plan
from problems.domain.rules import Rules
from problems.search.case import Case
from problems.search.evaluator import Evaluator
from problems.search.front_table import front_columns
from problems.search.genome import decode, gene_limits

if TYPE_CHECKING:
    import pandas as pd

_STRANDED = 1000  # Times the typical objectives, for a plan that has none.


class CaseProblem(Problem):
    """Minimise travel time, deviation and vehicles, subject to the evaluator's `constraints`."""

    def __init__(self, evaluator: Evaluator) -> None:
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

        archive = self._evaluator.archive
        return pd.DataFrame(front_columns(archive.case, archive.plans))

    def plan(self, genome: np.ndarray) -> str:
        """A genome as a plan, such as `1-23x42 1,6,9,15,17,23x34`."""
        case = self._evaluator.case
        return format_plan(case.plans(decode(case, np.atleast_2d(genome)))[0])

    def _evaluate(self, genomes: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
        case = self._evaluator.case
        plans = decode(case, genomes)
        out["G"] = self._evaluator.offer(plans)
        # A plan that strands riders breaks a constraint; pymoo only needs its figures finite.
        worst = _STRANDED * case.record["scale"]
        figures = np.column_stack([plans["travel_time"], plans["deviation"]])
        out["F"] = np.column_stack([np.where(figures < IMPOSSIBLE, figures, worst), plans["total"]])


class CorridorProblem(CaseProblem):
    """Minimise travel time, deviation and vehicles on a corridor, under its limits and these rules.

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
        case = Case(corridor, Rules.parse(corridor, require, require_express, must_serve))
        super().__init__(Evaluator(case, sweeps=True))


def case_of(problem: CaseProblem) -> Case:
    """For the operators. It is no member, so as to stay out of the public API."""
    return problem._evaluator.case  # noqa: SLF001
