"""All that a day's search is given, and how its kernels are run."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from problems.allocation.day_operation import budget_of, hours_of, riders_of
from problems.allocation.service import least_frequency, vehicles_for
from problems.compiled.copying import HoldsRecord
from problems.compiled.parameters import SearchParams
from problems.compiled.plans import blank_plans, join
from problems.compiled.records import MAX_VEHICLES, Plans, Workspace
from problems.compiled.threads import own
from problems.day.climb import Climb, climb_each, list_neighbours
from problems.day.measure import PEAK_LOAD, measure_each
from problems.day.obstacles import check_limits
from problems.day.parameters import DayParams
from problems.day.records import DayCaseRecord, Days, blank_days
from problems.day.services import Effort, allocate_each
from problems.domain.corridor import Corridor
from problems.domain.day_plan import DayPlan
from problems.domain.errors import InputError
from problems.domain.line_set import LineSet
from problems.domain.plan import Line, Pattern
from problems.domain.rules import Rules
from problems.domain.settings import LARGEST
from problems.domain.timing import Period
from problems.search.case import Case
from problems.search.moves import most_moves
from problems.search.obstacles import unsearchable
from problems.search.tuning import suited_to

_SPARE = 3  # Days of scratch that a kernel needs.


class DayCase(HoldsRecord):
    """`typical` is the case of one hour with the day's mix of trips, and few limits on service.

    Line sets are bred and mended in it. Its plan's total and leaning then set the prices at which
    each period gets its service. All work is counted in it.
    """

    def __init__(self, corridor: Corridor, rules: Rules, params: DayParams | None = None) -> None:
        if beyond := unsearchable(corridor):
            raise InputError(" ".join(beyond[0]))
        check_limits(corridor, rules)
        self.corridor, self.rules, self.params = corridor, rules, params or DayParams()
        self.stations, self.max_lines = len(corridor.stations), corridor.settings.max_lines
        self.periods = [Case(alone, rules) for alone in corridor.by_period]
        self.hours, riders = hours_of(corridor), riders_of(corridor)
        # By period and figure: what an hour's adds to the day's.
        self.weight = np.column_stack([self.hours, riders / riders.sum(), self.hours, self.hours])
        self.typical = Case(_typical_hour(corridor, self.weight[:, 1], self.params), rules)
        self.budget = budget_of(corridor)

    @property
    def work(self) -> float:
        """So far, for each period."""
        return self.typical.work / len(self.periods)

    @cached_property
    def budgets(self) -> np.ndarray:
        """For km and for cost: the share of that budget that one of each figure uses."""
        settings = self.corridor.settings
        rates = [0, 0, settings.cost_per_vehicle_hour or 0, settings.cost_per_vehicle_km or 0]
        return np.array([[0, 0, 0, 1], rates]) / np.maximum(self.budget, 1e-30)[:, None]

    @cached_property
    def record(self) -> Any:
        """A `DayCaseRecord`."""
        record, count = DayCaseRecord.blank(), len(self.periods)
        for fields, case in zip(record["periods"], self.periods, strict=False):
            fields["case"] = case.record
        record["periods"]["case"]["period"]["number"] = range(len(record["periods"]))
        record["count"], record["weight"][:count] = count, self.weight
        record["busiest"][:count] = np.argsort(-self.weight[:, 1], kind="stable")
        record["budgets"], record["params"] = self.budgets, (*vars(self.params).values(),)
        limited = record["checks_capacity"] = self.periods[0].has_capacity_limit
        record["tolerance"] = self.params.load_tolerance if limited else self.params.tolerance
        return record

    @cached_property
    def scale(self) -> np.ndarray:
        """Typical values of the three objectives."""
        passengers = self.weight[:, :2] * [case.record["scale"] for case in self.periods]
        return np.append(passengers.sum(axis=0), self.corridor.settings.fleet * self.hours.sum())

    @cached_property
    def _cycle(self) -> float:
        return _all_stop_cycle(self.typical.corridor)

    @cached_property
    def totals(self) -> tuple[float, float]:
        """The range of totals that set prices, from the dearest vehicle-hour to a free one."""
        most = self.params.fleet_stretch * self.corridor.settings.fleet
        return self.params.least_share * min(self.typical.smallest["total"][0], most), most

    def prices(self, totals: np.ndarray, leanings: np.ndarray) -> np.ndarray:
        """By row, those at which a typical hour would run about so many vehicles.

        One line's wait falls as one over its vehicles, which gives what a further one saves. Each
        row is scaled so that a day's loss is about 1.
        """
        hour, totals = Period.of(self.typical.corridor), np.maximum(totals, self.totals[0])
        waits = hour.weights.sum(axis=(1, 2)) * hour.wait_factor * self._cycle
        shares = np.column_stack([leanings, 1 - leanings]).clip(1e-6)
        thrift = (shares * waits / self.typical.record["scale"]).sum(axis=1) / totals
        thrift *= (1 - (totals / self.totals[1]) ** 2).clip(1e-6)
        prices = np.zeros((len(totals), 4))
        prices[:, :2], prices[:, 2] = shares / self.scale[:2], thrift / totals / self.hours.sum()
        return prices / (1 + thrift[:, None])

    def days(self, plans: Plans) -> Days:
        """Plans of the typical hour, with their prices and a first guess at every period."""
        days, count = blank_days(len(plans)), len(self.periods)
        days["plan"], days["prices"] = plans, self.prices(plans["total"], plans["leaning"])
        busyness = np.sqrt(self.weight[:, 1] / self.hours * self.hours.sum())
        split = self.typical.allocator.genes(plans)
        for period, case in enumerate(self.periods):
            levels = np.ceil(split * busyness[period]).clip(max=MAX_VEHICLES)
            if listed := case.allocator.headways:
                ranks = np.searchsorted(60 / np.array(listed), levels / self._cycle)
                levels = ranks.clip(1, len(listed)) * (split > 0)
            days["levels"][:, period, : self.max_lines] = levels
        days["levels"][:, count:] = 0
        return days

    def records(self, plans: Sequence[DayPlan]) -> Days:
        """With the levels nearest to their services, and no prices."""
        days = blank_days(len(plans))
        lines = [tuple(Line.of(pattern, 1) for pattern in plan.patterns) for plan in plans]
        days["plan"] = self.typical.records(lines)
        for period, case in enumerate(self.periods):
            distinct = {plan.periods[period]: None for plan in plans}
            genes = case.allocator.genes(case.records([*distinct]))
            levels = dict(zip(distinct, genes.tolist(), strict=True))
            for row, plan in enumerate(plans):
                running = [plan.patterns.index(line.pattern) for line in plan.periods[period]]
                days["levels"][row, period, running] = levels[plan.periods[period]][: len(running)]
        return days

    def written(self, sets: Plans, which: np.ndarray, levels: np.ndarray) -> list[DayPlan]:
        """`which` of the line sets each plan has, and its levels by period and line."""
        used, which = np.unique(which, return_inverse=True)
        lines = [[line.pattern for line in plan] for plan in self.typical.plans(sets.take(used))]
        listed = [case.allocator.headways for case in self.periods]

        @cache
        def line(pattern: Pattern, level: int, headways: tuple[float, ...]) -> Line:
            if headways:
                return Line.of(pattern, headway_min=headways[level - 1])
            return Line.of(pattern, level)

        return [
            DayPlan(
                tuple(
                    tuple(line(p, n, headways) for p, n in zip(lines[own], row, strict=False) if n)
                    for row, headways in zip(rows, listed, strict=False)
                )
            )
            for own, rows in zip(which.tolist(), levels.tolist(), strict=True)
        ]

    def allocate(self, days: Days, effort: Effort, surcharged: bool = False) -> None:
        """Fill in the days' figures; from QUICK on, with their cheapest services.

        Days that are `surcharged` keep their surcharge, whether or not that keeps the budgets.
        """
        whole, how = self.handle, (int(effort), surcharged)

        def job(_: Any, space: Workspace, rows: slice) -> None:
            allocate_each(whole, space, days[rows], own(blank_days, _SPARE), *how)

        self.typical.run(job, len(days), 8)

    @cached_property
    def _climb_work(self) -> int:
        """A day's climb estimates no moves, whatever its model."""
        settings = self.typical.corridor.settings
        hour = suited_to(SearchParams(), settings, self.stations, foresees=False)
        return hour.climb_work(self.stations) * len(self.periods)

    def climb(
        self, days: Days, stop: Callable[[], bool], *, anneal: bool = False, hold: bool = False
    ) -> None:
        """With `hold`, each line keeps its ends and the periods in which it runs.

        Once `stop` says so, the days that are left get only their services.
        """
        params, work = self.params, self._climb_work
        share = anneal * params.annealing * min(1, self.stations / params.annealed_stations) ** 2.3
        whole, how = self.handle, Climb(int(share * work), work, params.temperature, hold)

        def job(_: Any, space: Workspace, rows: slice) -> None:
            own_way = how._replace(annealing=0, climbing=0) if stop() else how
            climb_each(whole, space, days[rows], own(blank_days, _SPARE), own_way)

        self.typical.run(job, len(days), 1)

    def measure(
        self, period: int, sets: Plans, which: np.ndarray, levels: np.ndarray, loads: bool
    ) -> np.ndarray:
        """A row for each service: an hour's four figures, and the columns that `measure` names."""
        running = (levels > 0) @ (1 << np.arange(levels.shape[1]))
        order = np.lexsort((running, which))  # So that each set of lines is prepared once.
        whole, table = self.handle, np.zeros((len(levels), PEAK_LOAD + 1))
        which, levels = which[order].astype(np.int64), levels[order].astype(np.int16)
        sets, loads = join([sets]), loads or self.corridor.settings.load_limit is not None

        def job(_: Any, space: Workspace, rows: slice) -> None:
            measure_each(whole, space, period, sets, which[rows], levels[rows], table[rows], loads)

        self.typical.run(job, len(levels), 512)
        return table[np.argsort(order)]

    def neighbours(self, plan: Plans) -> Plans:
        """The sound line sets that are one move from a plan's."""
        by_direction, counts = self.corridor.settings.by_direction, []
        found = blank_plans(most_moves(self.stations, self.max_lines, by_direction))

        def job(record: Any, space: Workspace, _: slice) -> None:
            counts.append(list_neighbours(record, space, join([plan]), found))

        self.typical.run(job, 1)
        return found[: counts[0]]


def _all_stop_cycle(corridor: Corridor) -> float:
    return float(Period.of(corridor).cycles(LineSet.all_stop(len(corridor.stations)))[0])


def _typical_hour(corridor: Corridor, riders: np.ndarray, params: DayParams) -> Corridor:
    """Its fleet can run any lines at once, since a day's lines need not all run together."""
    settings = corridor.settings
    slowed = corridor.slowed(float(riders @ [period.run_factor for period in corridor.periods]))
    loose = replace(
        corridor.by_period[0].settings,
        demand_hours=float(hours_of(corridor).sum()),
        min_frequency=min(least_frequency(alone.settings) for alone in corridor.by_period),
        headways=None,
        max_load=None,
        capacity=LARGEST if settings.crowded else None,
        boarding_s=0.0,
        alighting_s=0.0,
        max_station_buses=None,
    )
    hour = replace(slowed, settings=loose, periods=())
    each = vehicles_for(loose.min_frequency, np.array(_all_stop_cycle(hour)))
    fleet = max(params.fleet_stretch * settings.fleet, settings.max_lines * each)
    return hour.with_settings(fleet=int(min(np.ceil(fleet), MAX_VEHICLES)))
