"""A finished search: its plans, and how they were found."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from moo.runs.evaluation import DAY_OBJECTIVES, OBJECTIVES, Baseline
from moo.runs.judging import baseline_of
from problems.domain.corridor import Corridor
from problems.domain.day import Thinning
from problems.domain.rules import Rules
from problems.domain.score import Weights, score
from problems.domain.tolerances import SAME, SCORE_TIE

EXACT_LINES = 2


@dataclass(frozen=True)
class Search:
    """What was asked for. A setting that the method does not use is None."""

    method: str
    seed: int
    gens: int | None
    pop: int | None
    starts: int | None
    weights: Weights
    time_limit: float | None
    rules: Rules


@dataclass(frozen=True)
class Step:
    """The front after one step of a search; see `Control.note` for its hypervolume."""

    stage: str
    step: int
    seconds: float
    plans: int
    hypervolume: float


@dataclass(frozen=True)
class SeedGap:
    """How far one seed's front was from the merged one, of which it `found` that share.

    For each merged plan it had one that is worse, in any objective, by at most the share `within`.
    Its pick scored less by `score_lost`. Both are None if it had no plan.
    """

    seed: int
    plans: int
    found: float
    within: float | None
    score_lost: float | None


@dataclass(frozen=True)
class Outcome:
    """How a search ended. `stopped_by` is "time limit" or "interrupt" for one cut short.

    `fewer_lines` has each smaller number of lines whose own front was searched to the end.
    """

    seconds: float
    plans: int
    stopped_by: str | None
    still_improving: bool
    proven_lines: int | None = None
    plans_covered: int | None = None
    starts_made: int | None = None
    starts_feasible: int | None = None
    fewer_lines: tuple[int, ...] = ()
    earlier_plans: int = 0  # Of the run that it started from.
    thinning: Thinning | None = None  # Of a day's front.
    seeds: tuple[SeedGap, ...] = ()  # Where several searches were merged.


@dataclass(frozen=True, repr=False, eq=False)
class RunData:
    """All that a run holds. The API's `Run` shows part of it. `path` is its folder, if any.

    The rows of `columns` are the front's plans, and then `fewer` more from the fronts of fewer
    lines. The run's length is the front's. `edited` names the files that the user has changed.
    """

    corridor: Corridor
    columns: dict[str, list[Any]]
    search: Search
    outcome: Outcome
    history: tuple[Step, ...]
    path: Path | None = None
    notices: tuple[str, ...] = ()
    fewer: int = 0
    edited: tuple[str, ...] = ()
    name: str | None = None  # As read from its folder; see `run_folder.name_of`.

    def __len__(self) -> int:
        return len(self.columns["id"]) - self.fewer

    @property
    def front(self) -> dict[str, list[Any]]:
        """The columns of front.csv."""
        return {name: column[: len(self)] for name, column in self.columns.items()}

    @property
    def most_lines(self) -> int:
        """The most lines that the search gave a plan."""
        allowed = self.corridor.settings.max_lines
        return min(allowed, EXACT_LINES) if self.search.method == "exact" else allowed

    def has_front_for(self, lines: int) -> bool:
        """Whether a search with at most so many lines would have nothing to add."""
        return lines >= self.most_lines or lines in self.outcome.fewer_lines

    @property
    def cut_short(self) -> list[str]:
        if self.outcome.stopped_by is None:
            return []
        cause = "an interruption" if self.outcome.stopped_by == "interrupt" else "the time limit"
        return [f"The search was cut short by {cause}, so the same seed may give another front."]

    @property
    def objectives(self) -> tuple[str, ...]:
        return DAY_OBJECTIVES if self.corridor.periods else OBJECTIVES

    @cached_property
    def figures(self) -> np.ndarray:
        return np.column_stack([self.columns[name] for name in self.objectives])

    @cached_property
    def costs(self) -> np.ndarray | None:
        """By plan, where a rate is set."""
        return self.corridor.settings.cost(self.figures[:, 2], np.array(self.columns["vehicle_km"]))

    @cached_property
    def baseline(self) -> Baseline:
        return baseline_of(self.corridor)

    @cached_property
    def baseline_objectives(self) -> np.ndarray:
        return np.array([getattr(self.baseline, name) for name in self.objectives])

    @cached_property
    def beats_baseline(self) -> np.ndarray:
        """By plan, whether it is strictly better on all three objectives."""
        return (self.figures < self.baseline_objectives * (1 - SAME)).all(axis=1)

    def best(self, weights: Weights, rows: np.ndarray) -> int:
        """Equal scores go to fewer vehicles or vehicle-hours, then to less travel time."""
        scores = score(self.figures[rows], self.baseline_objectives, weights)
        best = rows[scores >= scores.max() - SCORE_TIE]
        return int(best[np.lexsort((self.figures[best, 0], self.figures[best, 2]))[0]])
