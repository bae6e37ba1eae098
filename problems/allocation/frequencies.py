"""Measuring line sets at frequencies that Python chose, as rebalancing and studies do."""

from problems.compiled.clocks import time_lines
from problems.compiled.jit import kernel
from problems.compiled.records import CaseRecord, Plans, Workspace
from problems.compiled.typed import FloatTable
from problems.models.interface import objectives, peak_load, prepare


@kernel
def measure_each(
    case: CaseRecord,
    space: Workspace,
    plans: Plans,
    frequency: FloatTable,
    figures: FloatTable,
    columns: tuple[int, int],
    loads: bool,
) -> None:
    supply = space.supply
    time_lines(case.period, plans[0].lines, supply)
    prepare(case, space)
    for column in range(columns[0], columns[1]):
        for line in range(supply.lines):
            supply.frequency[line] = frequency[line, column]
        figures[0, column], figures[1, column] = objectives(case, space)
        if loads:
            figures[2, column] = peak_load(case, space)
        for line in range(supply.lines):
            frequency[line, column] = supply.frequency[line]


@kernel
def measure_plans(
    case: CaseRecord, space: Workspace, plans: Plans, frequency: FloatTable, figures: FloatTable
) -> None:
    """Both tables have a row for each plan: its lines' frequencies; its objectives and load."""
    supply = space.supply
    for row in range(len(plans)):
        time_lines(case.period, plans[row].lines, supply)
        prepare(case, space)
        for line in range(supply.lines):
            supply.frequency[line] = frequency[row, line]
        figures[row, 0], figures[row, 1] = objectives(case, space)
        figures[row, 2] = peak_load(case, space)
