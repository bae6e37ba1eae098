"""What a study says of its plans at some weights."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moo.runs.evaluation import Robustness
from moo.studies.findings import finding, range_text
from moo.studies.study import (
    OBJECTIVES,
    PEAK_LOAD,
    TRAVEL_TIME,
    VEHICLES,
    Probe,
    StudyData,
    over_limits,
    scores_of,
)
from problems.domain.errors import InputError
from problems.domain.score import Weights, score
from problems.domain.settings import checked_number
from problems.domain.tolerances import SAME, SCORE_TIE, SLACK

DEFAULT_HOLDS = 0.9


@dataclass(frozen=True)
class DoubtAnswer:
    """What one doubt alone does to a plan."""

    name: str
    range: str
    finding: str
    fails: bool
    lowest_score: float | None
    highest_score: float | None


@dataclass(frozen=True)
class PlanAnswer:
    """Counts are of scenarios. `score` is at the forecast.

    A scenario in which it has no figures, since it strands riders or breaks down, counts only in
    `no_figures` and `over_fleet`.
    """

    plan: str
    source: str
    holds: int
    holds_share: float | None
    over_load: int
    over_fleet: int
    no_figures: int
    highest_load: float | None
    most_vehicles: float
    scores_above_baseline: int
    beats_baseline: int
    score: float | None
    lowest_score: float | None
    median_score: float | None
    highest_score: float | None
    assured_score: float | None
    mean_regret: float | None
    doubts: list[DoubtAnswer]


def checked_share(holds: float) -> float:
    if checked_number("holds", holds) > 1:
        raise InputError(f"holds is a share, at most 1, such as 0.9 for 90%, not {holds:g}.")
    return float(holds)


def failures(study: StudyData) -> tuple[np.ndarray, np.ndarray]:
    """By scenario and plan: whether it is over the limit on load, and whether over the fleet."""
    limits = np.array([(each.load_limit or np.inf, each.fleet) for each in study.facts.scenarios])
    load, fleet = over_limits(study.outcomes, limits[:, :1], limits[:, 1:])
    return load & np.isfinite(study.outcomes[..., TRAVEL_TIME]), fleet


class Weighed:
    """A study at some weights, and a share of its scenarios in which a plan is to hold."""

    def __init__(self, study: StudyData, weights: Weights, holds: float = DEFAULT_HOLDS) -> None:
        self.study, self.weights, self.share = study, weights, checked_share(holds)
        self.scores = scores_of(study.outcomes, weights)
        self.count = len(self.scores)
        self.needed = max(1, math.ceil(self.share * self.count - SLACK))
        self._held = np.where(study.holds, self.scores, -np.inf)

    @cached_property
    def forecast(self) -> np.ndarray:
        """By plan, its three objectives on the run's own corridor."""
        plans = self.study.facts.plans
        return np.array([(p.travel_time, p.deviation, p.vehicle_hours) for p in plans], dtype=float)

    @cached_property
    def assured(self) -> np.ndarray:
        """By plan, its score in the scenario that is the last of those needed, best first."""
        return np.sort(self._held, axis=0)[self.count - self.needed]

    def robust(self, rows: np.ndarray) -> int | None:
        """The highest assured score among these plans. Ties go as in any pick."""
        assured = self.assured[rows]
        if not np.isfinite(assured).any():
            return None
        best = rows[assured >= assured.max() - SCORE_TIE]
        return int(best[np.lexsort((self.forecast[best, 0], self.forecast[best, 2]))[0]])

    def steadiest(self, rows: np.ndarray) -> int:
        """The first of those that hold most often."""
        return int(rows[self.study.holds[:, rows].sum(axis=0).argmax()])

    def robustness(self, row: int) -> Robustness:
        holds = self.study.holds[:, row]
        regrets = self._held[holds].max(axis=1) - self.scores[holds, row]
        return Robustness(
            scenarios=self.count,
            holds_share=float(holds.mean()) if self.study.capacity_checked else None,
            assured_score=_finite(self.assured[row]),
            mean_regret=float(regrets.mean()) if holds.any() else None,
        )

    def answer(self, row: int) -> PlanAnswer:
        study, outcomes, robustness = self.study, self.study.outcomes, self.robustness(row)
        scored = np.isfinite(self.scores[:, row])
        lowest, median, highest = _spread(self.scores[:, row])
        over_load, over_fleet = (int(each[:, row].sum()) for each in failures(study))
        better = outcomes[:, row, OBJECTIVES] < outcomes[:, 0, OBJECTIVES] * (1 - SAME)
        doubts = [self._doubt(probe, row) for probe in study.facts.doubts] if row else []
        return PlanAnswer(
            plan=study.facts.plans[row].plan,
            source=study.facts.plans[row].source,
            holds=int(study.holds[:, row].sum()),
            holds_share=robustness.holds_share,
            over_load=over_load,
            over_fleet=over_fleet,
            no_figures=int((~scored).sum()),
            highest_load=_finite(outcomes[scored, row, PEAK_LOAD].max(initial=-np.inf)),
            most_vehicles=float(outcomes[:, row, VEHICLES].max()),
            scores_above_baseline=int((self.scores[:, row] > SCORE_TIE).sum()),
            beats_baseline=int(better.all(axis=1).sum()),
            score=_finite(score(self.forecast[row], self.forecast[0], self.weights)),
            lowest_score=lowest,
            median_score=median,
            highest_score=highest,
            assured_score=robustness.assured_score,
            mean_regret=robustness.mean_regret,
            doubts=sorted(doubts, key=_weight),
        )

    def _doubt(self, probe: Probe, row: int) -> DoubtAnswer:
        lowest, _, highest = _spread(scores_of(probe.outcomes, self.weights)[:, row])
        words, fails = finding(probe, row, self.study.capacity_checked)
        return DoubtAnswer(probe.name, range_text(probe), words, fails, lowest, highest)


def _weight(doubt: DoubtAnswer) -> tuple[bool, float]:
    """Those that can make it fail come first, and then those that move its score the most."""
    swing = (doubt.highest_score or 0) - (doubt.lowest_score or 0)
    return not doubt.fails, 0.0 if doubt.fails else -round(swing, 6)


def _spread(scores: np.ndarray) -> tuple[float | None, float | None, float | None]:
    if not len(known := scores[np.isfinite(scores)]):
        return None, None, None
    return float(known.min()), float(np.median(known)), float(known.max())


def _finite(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None
