"""Which of a line set's services is best: the one that breaks the limits least, then as a pick."""

import numpy as np

from problems.allocation.operation import Budget, Operation, yardstick
from problems.allocation.service import round_km
from problems.compiled.typed import Floats, FloatTable, Ints
from problems.domain.score import Weights, score
from problems.domain.tolerances import SAME, SCORE_TIE, SLACK
from problems.models import BY_NAME
from problems.search.obstacles import segment_demand
from problems.search.rebalance_riders import riders_of

# The rows of a table of ratings, in the order in which they decide. Less is better, so LOSS is
# minus the score. The rows from SERVICE on say which service a column rates.
BREACH, LOSS, VEHICLES, TRAVEL_TIME, DEVIATION, SERVICE = range(6)
_ROUNDING = 1e-12  # Kept off a bound, which is rounded differently from the figure.
_SIFTING = 40  # The work of holding one line's service against the limits.


def leaders(ratings: FloatTable, rows: int) -> FloatTable:
    """The columns that tie for best on the first so many rows."""
    for row in range(rows):
        least = ratings[row].min(initial=np.inf)
        tie = SCORE_TIE if row == LOSS else SAME * least * (row in (TRAVEL_TIME, DEVIATION))
        ratings = ratings[:, ratings[row] <= least + tie]
    return ratings


def winner(ratings: FloatTable) -> Floats:
    return leaders(ratings, len(ratings))[:, 0]


class Judge:
    """Frequencies are by line and service. `vehicles` is each service's total."""

    def __init__(self, typed: Operation, weights: Weights) -> None:
        corridor, stops = typed.corridor, typed.assignment.lines.stops
        self._limits, self._budget = corridor.settings, Budget.of(corridor)
        self._riders, self._weights, self._sifted = riders_of(typed), weights, 0
        today, model = yardstick(corridor), BY_NAME[corridor.settings.model]
        self._baseline = np.append(today.objectives or (), today.vehicles)
        # A model whose bound is its objectives says that more departures never slow a trip.
        self.more_is_better = model.lower_bound is model.objectives
        self._may_slow_lines = not model.has_bound
        self._cycle = typed.service.cycle[:, None]
        self._km = np.array([round_km(corridor, line) for line in typed.plan])
        self._stopping = np.unique(np.hstack([*stops]).T, axis=0).astype(float)
        self._crossing = _crossing(typed)

    @property
    def work(self) -> int:
        return self._riders.work + _SIFTING * self._sifted

    def promising(self, vehicles: Ints, low: FloatTable, high: FloatTable, bar: Floats) -> Ints:
        """The ranges of frequencies that may hold a service as good as the rating `bar`."""
        breach = self._least_breach(vehicles, low, high)
        hopeful = breach <= bar[BREACH]
        if self.more_is_better:
            level = np.flatnonzero(breach == bar[BREACH])
            figures = self._riders.figures(high.take(level, axis=1), loads=False)
            loss = self._loss(figures * (1 - _ROUNDING), vehicles[level])
            hopeful[level] = loss <= bar[LOSS] + SCORE_TIE
        return np.flatnonzero(hopeful)

    def rate(self, vehicles: Ints, frequency: FloatTable, bar: Floats) -> tuple[Ints, FloatTable]:
        """The services that may be as good as the rating `bar`, and their ratings."""
        breach = self._least_breach(vehicles, frequency, frequency)
        kept = np.flatnonzero(breach <= bar[BREACH])
        # Loads cost far more than a score, so they are left until a service's score is good enough.
        level = kept[breach[kept] == bar[BREACH]]
        figures = self._riders.figures(frequency.take(level, axis=1), loads=False)
        level = level[self._loss(figures, vehicles[level]) <= bar[LOSS] + SCORE_TIE]
        kept = np.concatenate([level, np.flatnonzero(breach < bar[BREACH])])
        vehicles, settled = vehicles[kept], frequency.take(kept, axis=1)
        figures = self._riders.figures(settled, loads=bool(self._limits.load_limit))
        breach = self._breach(vehicles, settled, settled, figures[2])
        return kept, np.array([breach, self._loss(figures, vehicles), vehicles, *figures[:2]])

    def breach_of(self, result: Operation) -> float:
        """Of a service that has been evaluated: the shares by which it passes the limits."""
        frequency, vehicles = result.service.frequency[:, None], np.array([result.vehicles])
        return float(self._breach(vehicles, frequency, frequency, result.peak_load)[0]) * SLACK

    def _loss(self, figures: FloatTable, vehicles: Ints) -> Floats:
        return -score(np.array([*figures[:2], vehicles]).T, self._baseline, self._weights)

    def _least_breach(self, vehicles: Ints, low: FloatTable, high: FloatTable) -> Floats:
        """The fullest vehicle has at least the mean load of those that cross any one segment."""
        self._sifted += high.size
        load = (
            (1 - _ROUNDING) / (self._crossing @ high).min(axis=0) if self._limits.load_limit else 0
        )
        return self._breach(vehicles, 0 * low if self._may_slow_lines else low, high, load)

    def _breach(
        self, vehicles: Ints, low: FloatTable, high: FloatTable, load: Floats | float
    ) -> Floats:
        """The shares by which each limit is passed, summed; in whole SLACKs, so that equals tie.

        It is 0 exactly where `violations` finds no fault with the service.
        """
        limits, budget = self._limits, self._budget
        breach = _excess(vehicles, limits.fleet)
        if limits.min_frequency:
            short = limits.min_frequency - high
            breach += (short * (short * self._cycle > SLACK)).sum(axis=0) / limits.min_frequency
        if limits.load_limit:
            breach += _excess(load, limits.load_limit)
        if limits.max_station_buses:
            breach += _excess((self._stopping @ low).max(axis=0), limits.max_station_buses)
        if limits.max_vehicle_km:
            breach += _excess(self._km @ low, budget.max_vehicle_km)
        if limits.max_cost:
            breach += _excess(limits.cost(vehicles, self._km @ low), budget.max_cost)
        return np.maximum(np.rint(breach / SLACK), breach > 0)


def _excess(value: np.ndarray | float, most: float) -> Floats:
    return np.where(value > most * (1 + SLACK), value / max(most, SLACK) - 1, 0.0)


def _crossing(typed: Operation) -> FloatTable:
    """By set of lines that cross a segment together, and by line: 1 over its most riders, or 0."""
    riders = segment_demand(typed.corridor).max(axis=0)
    segments = np.arange(1, len(riders) + 1)[:, None]
    first, last = np.array([(line.stops[0], line.stops[-1]) for line in typed.plan]).T
    crossing = (first <= segments) & (segments < last)
    sets = np.unique(crossing[crossing.any(axis=1)], axis=0)
    most = [riders[(crossing == lines).all(axis=1)].max(initial=SLACK) for lines in sets]
    return sets / np.array(most)[:, None]
