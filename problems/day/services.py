"""A line set's cheapest service in each period, in which a line may also not run.

Given the lines and the prices, the periods are independent. A budget ties them only through a
surcharge, which is raised until the day keeps it (Everett 1963).
"""

from enum import IntEnum

import numpy as np

from problems.allocation import interface as allocator
from problems.allocation.priced import (
    UNFIT,
    descend,
    fit_fleet,
    level_of,
    level_range,
    price,
    set_level,
)
from problems.compiled.faults import is_sound
from problems.compiled.jit import inner, kernel, step
from problems.compiled.line_sets import drop_line
from problems.compiled.plans import copy_plan
from problems.compiled.records import LINE_COUNT, MAX_LINES, CaseRecord, PlanRecord, Workspace
from problems.day.records import DayCaseRecord, DayRecord, Days
from problems.domain.tolerances import SLACK


class Effort(IntEnum):
    """How hard a period's service is looked for."""

    GLANCE = 0  # Keep the levels, and leave capacity unchecked.
    HOLD = 1  # Keep the levels.
    QUICK = 2  # Step one line, or two against each other.
    THOROUGH = 3


@inner
def take_running(case: CaseRecord, space: Workspace, plan: PlanRecord, running: int) -> bool:
    """Prepare `space.trial` with a set of the plan's lines, unless those alone are unsound."""
    trial = space.trial
    copy_plan(case, plan, trial)
    for line in range(plan.lines.count - 1, -1, -1):
        if not running >> line & 1:
            drop_line(case.rules, trial.lines, line)
    space.work += 4 * case.rules.stations * plan.lines.count
    if not running or (
        trial.lines.count < plan.lines.count and not is_sound(case.rules, trial.lines)
    ):
        return False
    allocator.take_lines(case, space, trial)
    allocator.prepare(case, space)
    return True


@inner
def running_in(day: DayRecord, period: int) -> int:
    running = 0
    for line in range(day.plan.lines.count):
        running |= (day.levels[period, line] > 0) << line
    return running


@inner
def serve(whole: DayCaseRecord, space: Workspace, day: DayRecord, period: int, effort: int) -> bool:
    """Fill in one period, from its levels. False if the lines that run in it are unsound."""
    case, weight, trial = whole.periods[period].case, whole.weight[period], space.trial
    running, levels = running_in(day, period), day.levels[period]
    if not take_running(case, space, day.plan, running):
        day.loss[period] = 4 * UNFIT
        return False
    place = 0
    for line in range(day.plan.lines.count):
        if running >> line & 1:
            least, most = level_range(case, space, place)
            set_level(case, trial, place, min(max(levels[line], least), most))
            place += 1
    fit_fleet(case, space, trial)
    prices = (
        weight[0] * day.prices[0],
        weight[1] * day.prices[1],
        weight[2] * (day.prices[2] + day.surcharge[2]),
        weight[3] * day.surcharge[3],
    )
    if effort >= Effort.QUICK:
        loss, km = descend(case, space, trial, prices, effort == Effort.THOROUGH)
    else:
        loss, km = price(case, space, trial, prices, np.inf if effort == Effort.HOLD else -np.inf)
    day.loss[period], figures = loss, day.figures[period]
    figures[0], figures[1] = weight[0] * trial.travel_time, weight[1] * trial.deviation
    figures[2], figures[3] = weight[2] * trial.total, weight[3] * km
    for line in range(day.plan.lines.count - 1, -1, -1):
        if running >> line & 1:
            place -= 1
            levels[line] = level_of(case, trial, place)
    return True


@inner
def _copy_period(source: DayRecord, target: DayRecord, period: int) -> None:
    target.loss[period] = source.loss[period]
    for figure in range(4):
        target.figures[period, figure] = source.figures[period, figure]
    for line in range(MAX_LINES):
        target.levels[period, line] = source.levels[period, line]


@inner
def _run_instead(day: DayRecord, period: int, running: int) -> None:
    """Start a set of lines at about the service that the period has now."""
    levels, before, together = day.levels[period], running_in(day, period), 0
    for line in range(day.plan.lines.count):
        together += levels[line]
    for line in range(day.plan.lines.count):
        share = LINE_COUNT[before] * levels[line] if levels[line] else together
        levels[line] = (running >> line & 1) * max(1, share // LINE_COUNT[running])


@inner
def _choose_lines(
    whole: DayCaseRecord,
    space: Workspace,
    day: DayRecord,
    trial: DayRecord,
    period: int,
    effort: int,
) -> None:
    """Start, stop or swap a line in one period, while that pays. `trial` has the day's lines."""
    tried, improved = 1 << running_in(day, period), True
    while improved:
        improved, before = False, running_in(day, period)
        reach = MAX_LINES if day.loss[period] >= UNFIT else 1 + (effort == Effort.THOROUGH)
        for running in range(1, 1 << day.plan.lines.count):
            if LINE_COUNT[running ^ before] <= reach and not tried >> running & 1:
                tried |= 1 << running
                _copy_period(day, trial, period)
                _run_instead(trial, period, running)
                serve(whole, space, trial, period, effort)
                if trial.loss[period] < day.loss[period]:
                    _copy_period(trial, day, period)
                    improved = True


@inner
def _serve_all(
    whole: DayCaseRecord, space: Workspace, spare: Days, effort: int, choose: bool
) -> None:
    """Of `spare[0]`. A period whose lines are unsound runs them all."""
    day = spare[0]
    spare[1] = day
    for period in range(whole.count):
        if not serve(whole, space, day, period, effort) and day.plan.lines.count:
            _run_instead(day, period, (1 << day.plan.lines.count) - 1)
            serve(whole, space, day, period, effort)
        if choose:
            _choose_lines(whole, space, day, spare[1], period, effort)


@inner
def _most_used(whole: DayCaseRecord, day: DayRecord) -> tuple[int, float]:
    """The budget of which the day uses the greater share, and that share."""
    km = cost = 0.0
    for period in range(whole.count):
        for figure in range(2, 4):
            km += whole.budgets[0, figure] * day.figures[period, figure]
            cost += whole.budgets[1, figure] * day.figures[period, figure]
    return int(cost > km), max(km, cost)


@inner
def _keep_budgets(whole: DayCaseRecord, space: Workspace, spare: Days) -> None:
    """Find about the least surcharge at which `spare[0]` keeps them, with the same lines."""
    params, day = whole.params, spare[0]
    low, high, surcharge, budget, left = 0.0, np.inf, 0.0, 0, params.bisections
    while True:
        day.multiplier = surcharge
        for figure in range(4):
            day.surcharge[figure] = surcharge * whole.budgets[budget, figure]
        _serve_all(whole, space, spare, Effort.QUICK, False)
        worst, used = _most_used(whole, day)
        if used <= 1 + SLACK / 2:
            high, spare[2] = surcharge, day
        else:
            low, budget = surcharge, budget if surcharge else worst
        left -= high < np.inf
        if high == 0 or left < 0 or low > params.most_surcharge:
            break
        surcharge = (low + high) / 2 if high < np.inf else max(4 * low, params.first_surcharge)
    if high < np.inf:
        spare[0] = spare[2]


@step
def allocate(
    whole: DayCaseRecord, space: Workspace, spare: Days, effort: int, choose: bool
) -> None:
    """Give `spare[0]` its services; with `choose`, its running lines too. The rest is scratch."""
    budgeted = whole.budgets[0, 3] + whole.budgets[1, 2] + whole.budgets[1, 3] > 0
    for _ in range(1 + (budgeted and effort >= Effort.QUICK and choose)):
        _serve_all(whole, space, spare, effort, choose)
        if budgeted and effort >= Effort.QUICK:
            _keep_budgets(whole, space, spare)
            if spare[0].multiplier == 0:
                return


@inner
def drop_idle(whole: DayCaseRecord, day: DayRecord) -> None:
    """The lines that run in no period."""
    running = 0
    for period in range(whole.count):
        running |= running_in(day, period)
    for line in range(day.plan.lines.count - 1, -1, -1):
        if not running >> line & 1:
            drop_line(whole.periods[0].case.rules, day.plan.lines, line)
            for period in range(whole.count):
                for later in range(line, MAX_LINES):
                    last = later + 1 == MAX_LINES
                    day.levels[period, later] = 0 if last else day.levels[period, later + 1]


@kernel
def allocate_each(
    whole: DayCaseRecord, space: Workspace, days: Days, spare: Days, effort: int, surcharged: bool
) -> None:
    for row in range(len(days)):
        spare[0] = days[row]
        if surcharged:
            _serve_all(whole, space, spare, effort, True)
        else:
            allocate(whole, space, spare, effort, effort >= Effort.QUICK)
        drop_idle(whole, spare[0])
        days[row] = spare[0]
