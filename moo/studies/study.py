"""A finished study: all that its folder holds."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from problems.domain.score import Weights, score
from problems.domain.tolerances import SLACK

COLUMNS = ("travel_time", "deviation", "vehicles", "vehicle_hours", "peak_load", "holds")
TRAVEL_TIME, DEVIATION, VEHICLES, VEHICLE_HOURS, PEAK_LOAD, HOLDS = range(len(COLUMNS))
OBJECTIVES = [TRAVEL_TIME, DEVIATION, VEHICLE_HOURS]
Table = list[list[float | None]]  # By plan, its COLUMNS. A figure that it lacks is None.


@dataclass(frozen=True)
class StudiedPlan:
    """Its figures are at the forecast, which is the run's own corridor.

    `source` is "baseline", "run", "own" or "search".
    """

    plan: str
    source: str
    travel_time: float | None
    deviation: float | None
    vehicles: int
    vehicle_hours: float
    line_count: int
    peak_load: float
    vehicle_km: float


@dataclass(frozen=True)
class ScenarioFacts:
    """`source` is "sampled", "observed" or "named". `riders` is times the run's.

    `eased` says that the baseline breaks down there, and so is scored at unlimited capacity.
    `plans_found` is the size of its own front, if it was searched.
    """

    name: str
    source: str
    values: dict[str, float]
    riders: float
    fleet: int
    load_limit: float | None
    eased: bool
    plans_found: int | None


@dataclass(frozen=True)
class Probe:
    """One doubt alone, with all else as forecast. Lists go by the study's plans.

    From `start` outwards a plan holds from `holds_from` to `holds_to`, which are None if it fails
    at `start`. `trials` has the outcomes at `start` and at both ends; or, for `stations`, in each
    of some draws, and then there are no such bounds. `step` is how finely they were sought.
    """

    name: str
    low: float
    high: float
    start: float
    step: float
    holds_from: list[float | None]
    holds_to: list[float | None]
    trials: list[Table]

    @cached_property
    def outcomes(self) -> np.ndarray:
        return np.array(self.trials, dtype=float)


@dataclass(frozen=True)
class StudyFacts:
    """The content of study.json. `run` is the name of its run. The baseline is its first plan."""

    run: str
    corridor: str
    model: str
    seed: int
    each: str | None
    searched: bool
    seconds: float
    notices: list[str]
    scenarios: list[ScenarioFacts]
    plans: list[StudiedPlan]
    doubts: list[Probe]


@dataclass(frozen=True, eq=False, repr=False)
class StudyData:
    """`outcomes` is by scenario, plan and COLUMNS, with NaN for a figure that a plan lacks."""

    facts: StudyFacts
    outcomes: np.ndarray
    path: Path | None = None
    notices: list[str] = field(default_factory=list)  # Of finding it.

    @cached_property
    def holds(self) -> np.ndarray:
        return self.outcomes[..., HOLDS] > 0

    @property
    def capacity_checked(self) -> bool:
        return all(scenario.load_limit for scenario in self.facts.scenarios)


def over_limits(outcomes: np.ndarray, load_limit: Any, fleet: Any) -> tuple[np.ndarray, np.ndarray]:
    """Whether each is over the limit on load, which may be infinite, and whether over the fleet."""
    load, vehicles = outcomes[..., PEAK_LOAD], outcomes[..., VEHICLES]
    return load > load_limit * (1 + SLACK), vehicles > fleet * (1 + SLACK)


def scores_of(outcomes: np.ndarray, weights: Weights) -> np.ndarray:
    """By scenario and plan, against the baseline in that same scenario."""
    figures = outcomes[..., OBJECTIVES]
    return score(figures, figures[:, :1], weights)


def as_table(outcomes: np.ndarray) -> Table:
    return [[None if x != x else x for x in row] for row in outcomes.tolist()]
