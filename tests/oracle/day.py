"""A day, literally: a plan is a list with one hour's plan for each period."""

import re
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from tests.oracle.figures import evaluate
from tests.oracle.front import all_lines, all_plans
from tests.oracle.limits import all_faults, capacity_faults, is_nested
from tests.oracle.notation import read_plan
from tests.oracle.today import baseline


def period_corridors(day):
    corridors = []
    for period in day.periods:
        slower, speeds, stations = period.run_factor, day.speeds, day.stations
        if speeds:
            kmh = tuple(each / slower for each in speeds.by_stops)
            speeds = replace(speeds, by_stops=kmh, reference_kmh=speeds.reference_kmh / slower)
        else:
            stations = tuple(
                replace(s, run_s=s.run_s * slower, run_down_s=s.run_down_s * slower)
                for s in stations
            )
        own = {} if period.min_frequency is None else {"min_frequency": period.min_frequency}
        own |= dict.fromkeys(("max_vehicle_km", "max_cost", "baseline_vehicles", "days_per_year"))
        settings = replace(day.settings, demand_hours=period.demand_hours, **own)
        parts = {"trips": period.trips, "baseline": period.baseline, "periods": ()}
        corridors.append(replace(day, stations=stations, speeds=speeds, settings=settings, **parts))
    return corridors


def read_day_plan(text, periods):
    words = [[] for _ in range(periods)]
    for word in text.split():
        stops, mark, values = re.split("([x@])", word)
        for own, value in zip(words, values.split(","), strict=True):
            own += [stops + mark + value] * (value != "0")
    return [read_plan(" ".join(own)) for own in words]


def _weights(day):
    """By period: what an hour's travel time, deviation, vehicles and km add to the day's."""
    hours = np.array([(period.end - period.start) / 3600 for period in day.periods])
    riders = hours * [np.sum(period.trips) / period.demand_hours for period in day.periods]
    return np.column_stack([hours, riders / riders.sum(), hours, hours])


def _row(figures):
    return [*figures.objectives, figures.vehicle_km]


@dataclass
class Day:
    """`sums` are travel time, deviation, vehicle-hours and vehicle-km."""

    sums: np.ndarray
    periods: list

    @classmethod
    def of(cls, day, periods):
        return cls((_weights(day) * [*map(_row, periods)]).sum(axis=0), periods)

    @property
    def vehicles(self):
        return max(each.vehicles for each in self.periods)

    @property
    def peak_load(self):
        return max(each.peak_load for each in self.periods)


def evaluate_day(day, plans):
    return Day.of(day, [*map(evaluate, period_corridors(day), plans)])


def day_baseline(day):
    return Day.of(day, [*map(baseline, period_corridors(day))])


def day_cost(day, sums):
    hourly, per_km = day.settings.cost_per_vehicle_hour, day.settings.cost_per_vehicle_km
    return (hourly or 0) * sums[..., 2] + (per_km or 0) * sums[..., 3]


def within_budgets(day, sums):
    today, kept = day_baseline(day).sums, np.ones(sums.shape[:-1], dtype=bool)
    for most, spent, todays in (
        (day.settings.max_vehicle_km, sums[..., 3], today[3]),
        (day.settings.max_cost, day_cost(day, sums), day_cost(day, today)),
    ):
        if most is not None:
            kept &= spent <= (todays if most == "baseline" else most) * (1 + 1e-9)
    return kept


def day_faults(day, plans, figures, **rules):
    lines = {n for plan in plans for n in plan}
    faults = [
        fault
        for corridor, plan, own in zip(period_corridors(day), plans, figures.periods, strict=True)
        for fault in all_faults(corridor, plan, own, **rules)
    ]
    faults += ["max_lines"] * (len(lines) > day.settings.max_lines)
    faults += ["nested"] * (day.settings.nested and not is_nested(lines))
    return faults + ["budget"] * (not within_budgets(day, figures.sums))


def _undominated(rows):
    rows = np.unique(rows, axis=0)
    beaten = (rows[:, None] >= rows).all(axis=2).sum(axis=1) > 1
    return rows[~beaten]


def services(day, **rules):
    """By period, and by the lines that run: each feasible service's part of the day's sums."""
    found = []
    for corridor, weight in zip(period_corridors(day), _weights(day), strict=True):
        found.append({})
        for plan in all_plans(corridor, **rules):
            figures = evaluate(corridor, plan)
            if figures.travel_time is not None and not capacity_faults(corridor, figures):
                found[-1].setdefault(frozenset(plan), []).append(weight * _row(figures))
    return found


def all_days(day, by_period, lines):
    """The sums of every day of so many lines at most, but for some that others beat on all four."""
    days = [np.zeros((0, 4))]
    for count in range(1, lines + 1):
        for chosen in combinations(all_lines(day), count):
            if day.settings.nested and not is_nested(chosen):
                continue
            sums = np.zeros((1, 4))
            for own in by_period:
                subsets = (s for size in range(count) for s in combinations(chosen, size + 1))
                rows = [row for subset in subsets for row in own.get(frozenset(subset), [])]
                sums = (sums[:, None] + _undominated(np.reshape(rows, (-1, 4)))).reshape(-1, 4)
            days.append(sums)
    return np.vstack(days)
