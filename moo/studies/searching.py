"""Searching each scenario for plans that the run's front lacks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np

from moo.runs.judging import AnyPlan, baseline_of, faults_of, operated, read_plan
from moo.runs.run import Search
from moo.search import compile_for
from moo.search.brief import brief_front
from moo.studies.scenarios import Scenario
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError, NoPlanError
from problems.domain.score import score
from problems.domain.settings import LARGEST

MOST_FOUND = 500  # Plans that the searches may add to a study.
MOST_EARLIER = 1000  # Of the run's plans, from which each starts.
_FURTHER_WEIGHTS = ((0.45, 0.45, 0.1), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
_TRIED = 20  # Of the best at some weights, for one that keeps the run's other limits.


@dataclass(frozen=True)
class Searches:
    """`asked` is the run's search, and `earlier` has plans of its front."""

    run: Corridor
    asked: Search
    earlier: Sequence[str]
    seed: int

    @cached_property
    def _plans(self) -> list[AnyPlan]:
        return [read_plan(text, self.run) for text in self.earlier]

    def prepare(self) -> None:
        compile_for(self.run, replace(self.asked, method="nsga3"))

    def __call__(self, scenario: Scenario) -> dict[str, Any]:
        """The size of its front, and its best plans: first at the run's weights."""
        corridor = scenario.of(self.run)
        try:
            front = brief_front(corridor, self.asked.rules, self._plans, self.seed)
        except NoPlanError:
            front = {}
        except InputError as error:
            raise InputError(f"Cannot search the scenario {scenario.name}: {error}") from None
        if not front:
            return {"size": 0, "best": []}
        baseline, best = baseline_of(corridor), []
        figures = np.column_stack([front[name] for name in baseline.objectives])
        today = np.array([getattr(baseline, name) for name in baseline.objectives])
        for weights in (self.asked.weights, *_FURTHER_WEIGHTS):
            rows = np.argsort(-score(figures, today, weights), kind="stable")[:_TRIED]
            best.append(next(filter(self._could_run, (front["plan"][row] for row in rows)), None))
        return {"size": len(figures), "best": best}

    def _could_run(self, text: str) -> bool:
        """Whether, at the forecast, it keeps the limits that a study does not check."""
        limits = self.run.settings
        roomy = replace(limits, fleet=int(LARGEST), max_load=None)
        roomy = roomy if limits.crowded else replace(roomy, capacity=None)
        # The default baseline has the whole fleet, so budgets are made numbers before that grows.
        budgets = {"max_vehicle_km": "vehicle_km", "max_cost": "cost"}
        for name, figure in budgets.items():
            if isinstance(getattr(limits, name), str):
                roomy = replace(roomy, **{name: getattr(baseline_of(self.run), figure)})
        corridor = replace(self.run, settings=roomy)
        return not faults_of(operated(corridor, read_plan(text, corridor)), self.asked.rules)


def found_plans(results: Iterable[dict[str, Any]], known: Iterable[str]) -> list[str]:
    """Every scenario's best comes before any scenario's second."""
    ranked = zip_longest(*(result["best"] for result in results))
    seen = {None, *known}
    return [text for text in {t: None for rank in ranked for t in rank} if text not in seen][
        :MOST_FOUND
    ]
