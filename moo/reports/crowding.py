"""What crowding does to a plan, in words: added waits, dwell, saturation and convergence."""

import numpy as np

from moo.reports.baseline import is_one_way
from moo.reports.terminal import counted, plain, table
from moo.runs.crowding import CrowdingFigures
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation
from problems.domain.crowding import MOST_SATURATION, SETTLED_GAP
from problems.domain.vehicles import PLURALS

_NAMED = 3  # Stations at which the wait is named.
_LINES_ACROSS = 4  # Further lines go in further tables, or the rows would wrap.
_NEGLIGIBLE = 0.05  # Passenger-hours that would be shown as none.


def crowding_rows(plan: Evaluation, eased: bool) -> list[list[str]]:
    """For the table of a plan's facts. An `eased` plan is the baseline at unlimited capacity."""
    if not (figures := plan.crowding):
        return []
    waits, where = f"add {_added_wait(plan, figures)}", most_waiting(figures)
    if eased:
        waits = f"{waits}, but " * bool(where) + "are left out where capacity is taken as unlimited"
    return [
        [f"full {PLURALS[plan.vehicle]}", waits],
        *([["", f"most at {where}"]] if where else []),
        ["saturation", f"{figures.saturation:.2f} at {most_saturated(figures)}"],
        ["equilibrium", convergence(plan, figures)],
    ]


def convergence(plan: Evaluation, figures: CrowdingFigures) -> str:
    worst = " at most" * isinstance(plan, DayEvaluation)
    return (
        f"settled in {counted(figures.sweeps, 'sweep')}{worst}, with a gap of{worst} "
        f"{figures.gap:.4%} of travel time (under {SETTLED_GAP:.2%} is needed)"
    )


def crowding_summary(picked: Evaluation) -> list[str]:
    if not (figures := picked.crowding):
        return []
    waits = f"In the pick, full {PLURALS[picked.vehicle]} add {_added_wait(picked, figures)}."
    return [waits, *saturation_warning(picked)]


def _added_wait(plan: Evaluation, figures: CrowdingFigures) -> str:
    if figures.added_wait < _NEGLIGIBLE:
        return "next to no waiting"
    minutes = 60 * figures.added_wait / plan.trips
    each = "a day" if isinstance(plan, DayEvaluation) else "an hour"
    a_trip = f"{minutes:.2f}" if minutes >= 0.005 else "under 0.01"
    return f"{figures.added_wait:,.1f} passenger-hours of waiting {each}, or {a_trip} min a trip"


def most_waiting(figures: CrowdingFigures) -> str:
    """The places, each with its passenger-hours. Empty where there is next to none."""
    hours = np.array([figures.added_wait_up, figures.added_wait_down])
    most = np.argsort(-hours, axis=None, kind="stable")[:_NAMED]
    places = [
        f"{plain(figures.stations[at])}, {'down' if way else 'up'} ({hours[way, at]:,.1f})"
        for way, at in zip(*np.unravel_index(most, hours.shape), strict=True)
        if hours[way, at] >= _NEGLIGIBLE
    ]
    return "; ".join(places)


def most_saturated(figures: CrowdingFigures) -> str:
    when = f", in {figures.saturated_period}" if figures.saturated_period else ""
    return f"{plain(figures.saturated_station)}, {figures.saturated_direction}{when}"


def saturation_warning(plan: Evaluation) -> list[str]:
    if not (figures := plan.crowding) or figures.saturation <= MOST_SATURATION:
        return []
    over = int((np.maximum(figures.saturation_up, figures.saturation_down) > MOST_SATURATION).sum())
    others = f", as it is at {counted(over - 1, 'other station')}" * (over > 1)
    return [
        f"Warning: saturation is {figures.saturation:.2f} at {most_saturated(figures)}. That is "
        f"above the {MOST_SATURATION} that one bay can take{others}. Without more bays, "
        f"{PLURALS[plan.vehicle]} will queue, which these figures leave out."
    ]


def dwell_tables(plan: Evaluation, detail: bool) -> list[list[str]]:
    """A day has one for the period of its peak load or, with `detail`, for each."""
    if not plan.crowding:
        return []
    if not isinstance(plan, DayEvaluation):
        return [_dwell_table(plan, "")]
    shown = [each for each in plan.periods if detail or each.name == plan.peak_period]
    tables = [[*_dwell_table(each, f" in {each.name}"), *_cycles(each)] for each in shown]
    return tables + [["Add --detail to see every period."]] * (len(shown) < len(plan.periods))


def _cycles(hour: Evaluation) -> list[str]:
    return [
        f"  {each.label}: {'a trip with its layover' if is_one_way(each) else 'cycle'} "
        f"{each.cycle_min:.1f} min, {each.empty_cycle_min:.1f} without riders"
        for each in hour.lines
    ]


def _dwell_table(hour: Evaluation, when: str) -> list[str]:
    figures = hour.crowding
    assert figures
    columns = [
        [_by_stop(line.stops_up, line.dwell_up_s), _by_stop(line.stops_down, line.dwell_down_s)]
        for line in hour.lines
    ]
    rows = [["", "station", *(line.label for line in hour.lines), "added wait", "saturation"]]
    for at, name in enumerate(figures.stations):
        pairs = [
            *([way.get(at + 1, "-") for way in ways] for ways in columns),
            [f"{hours[at]:,.1f}" for hours in (figures.added_wait_up, figures.added_wait_down)],
            [f"{share[at]:.2f}" for share in (figures.saturation_up, figures.saturation_down)],
        ]
        rows.append([str(at + 1), plain(name), *(f"{up} / {down:>3}" for up, down in pairs)])
    lines, tables = len(hour.lines), list[str]()
    for first in range(0, lines, _LINES_ACROSS):
        own = slice(2 + first, 2 + min(first + _LINES_ACROSS, lines))
        part = [row[:2] + row[own] + row[-2:] * (first == 0) for row in rows]
        tables += [""] * (first > 0) + table(part, "><".ljust(len(part[0]), ">"))
    return [
        f"By station{when}, up / down: each line's dwell in seconds, the wait that full "
        f"{PLURALS[hour.vehicle]} add",
        "in passenger-hours an hour, and saturation, the share of the hour that they stand there.",
        *tables,
    ]


def _by_stop(stops: list[int], dwell: list[float] | None) -> dict[int, str]:
    return {stop: f"{seconds:.0f}" for stop, seconds in zip(stops, dwell or (), strict=True)}
