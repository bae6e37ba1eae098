"""A finished search: its front, how it was found, and picking from it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from moo.runs.evaluation import Baseline, Evaluation, baseline_figures, evaluate_plan
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError, NoPlanError
from problems.domain.plan import parse_plan
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, Weights, parse_weights, score
from problems.domain.settings import checked_number
from problems.domain.tolerances import SAME, SLACK

OBJECTIVES = ("travel_time", "deviation", "vehicles")
SCORE_TIE = 1e-10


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
class Outcome:
    """How a search ended. `stopped_by` is "time limit" or "interrupt" for one cut short."""

    seconds: float
    plans: int
    stopped_by: str | None
    still_improving: bool
    proven_lines: int | None = None
    plans_covered: int | None = None
    starts_made: int | None = None
    starts_feasible: int | None = None


@dataclass(frozen=True, repr=False, eq=False)
class RunData:
    """All that a run holds. The API's `Run` shows part of it. `path` is its folder, if any."""

    corridor: Corridor
    columns: dict[str, list[Any]]  # Those of front.csv.
    search: Search
    outcome: Outcome
    history: tuple[Step, ...]
    path: Path | None = None
    notices: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.columns["id"])

    def pick(
        self,
        weights: str | Iterable[float] = DEFAULT_WEIGHTS,
        *,
        max_vehicles: int | None = None,
        max_lines: int | None = None,
        max_load: float | None = None,
        beats_baseline: bool = False,
        id: int | None = None,
    ) -> Evaluation:
        """The plan with the best score among those that the filters leave."""
        scaled = parse_weights(weights)
        rows = self._filter(max_vehicles, max_lines, max_load, beats_baseline, id)
        row = self.best(scaled, rows)
        plan = parse_plan(self.columns["plan"][row], len(self.corridor.stations))
        picked = evaluate_plan(
            self.corridor, plan, scaled, self.search.rules, self.columns["id"][row]
        )
        figures = [getattr(picked, name) or np.nan for name in OBJECTIVES]
        if not np.allclose(figures, self.figures[row], rtol=1e-9, atol=0):
            picked.notices.append(
                "front.csv has other figures for this plan than run.json's corridor gives, so "
                "run.json may have been edited. The figures shown are right for that corridor, "
                "but the plan may not be its best. Run `moo front` again."
            )
        picked.notices.extend([*self.notices, *self.cut_short])
        if max_load is not None:
            limit = min(max_load, picked.max_load or max_load)
            picked = replace(picked, max_load=limit, capacity_checked=True)
        return picked

    @property
    def cut_short(self) -> list[str]:
        if self.outcome.stopped_by is None:
            return []
        cause = "Ctrl-C" if self.outcome.stopped_by == "interrupt" else "the time limit"
        return [f"The search was cut short by {cause}, so the same seed may give another front."]

    @cached_property
    def figures(self) -> np.ndarray:
        return np.column_stack([self.columns[name] for name in OBJECTIVES])

    @cached_property
    def baseline(self) -> Baseline:
        return baseline_figures(self.corridor)

    @cached_property
    def baseline_objectives(self) -> np.ndarray:
        return np.array([getattr(self.baseline, name) for name in OBJECTIVES])

    @cached_property
    def beats_baseline(self) -> np.ndarray:
        """By plan, whether it is strictly better on all three objectives."""
        return (self.figures < self.baseline_objectives * (1 - SAME)).all(axis=1)

    def best(self, weights: Weights, rows: np.ndarray) -> int:
        """Equal scores go to fewer vehicles, then to less travel time."""
        scores = score(self.figures[rows], self.baseline_objectives, weights)
        best = rows[scores >= scores.max() - SCORE_TIE]
        return int(best[np.lexsort((self.figures[best, 0], self.figures[best, 2]))[0]])

    def _filter(
        self,
        max_vehicles: int | None,
        max_lines: int | None,
        max_load: float | None,
        beats_baseline: bool,
        plan_id: int | None,
    ) -> np.ndarray:
        limits = [
            (name, checked_number(name, most, whole=column != "peak_load"), column, advice)
            for name, most, column, advice in (
                ("max_vehicles", max_vehicles, "vehicles", ""),
                ("max_lines", max_lines, "line_count", _SEARCH_UNDER.format("--max-lines")),
                ("max_load", max_load, "peak_load", _SEARCH_UNDER.format("--max-load")),
            )
            if most is not None
        ]
        rows, among = np.arange(len(self)), "on this front"
        if plan_id is not None:
            ids = self.columns["id"]
            if checked_number("id", plan_id, zero=True, whole=True) not in ids:
                raise InputError(
                    f"No plan has id {plan_id}. The ids run from {min(ids)} to {max(ids)}."
                )
            rows, among = np.array([ids.index(plan_id)]), f"with id {plan_id}"
        if beats_baseline:
            if not self.beats_baseline[rows].any():
                nearest = rows[(self.figures[rows] / self.baseline_objectives).max(axis=1).argmin()]
                changes = self.figures[nearest] / self.baseline_objectives - 1
                raise NoPlanError(
                    f"No plan {among} beats the baseline on all three objectives. The nearest is "
                    f"{self.columns['plan'][nearest]}: travel time {changes[0]:+.2%}, "
                    f"deviation {changes[1]:+.2%}, vehicles {changes[2]:+.2%}."
                )
            rows, among = rows[self.beats_baseline[rows]], f"{among} that beats the baseline"
        for name, most, column, advice in limits:
            values = np.array(self.columns[column])[rows]
            if values.min() > most * (1 + SLACK):
                least = math.ceil(values.min() * 10) / 10  # Up, so that it works as the limit.
                raise NoPlanError(
                    f"No plan {among} keeps {name} {most:g}. The nearest has {least:.10g}.{advice}"
                )
            rows, among = rows[values <= most * (1 + SLACK)], f"{among} within {name} {most:g}"
        return rows


_SEARCH_UNDER = " A search under that limit may find other plans: give {} to moo front."
