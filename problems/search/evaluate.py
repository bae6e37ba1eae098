"""Evaluating many plans: their objectives, and the amounts by which they break each limit."""

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.faults import broken_rules, crossings, stops_lacking, unserved_pairs
from problems.compiled.jit import kernel
from problems.compiled.line_sets import same_stops, span
from problems.compiled.records import BOTH_WAYS, CaseRecord, Plans, Workspace
from problems.compiled.typed import FloatTable
from problems.search.case import Case

# The columns of what `evaluate` returns.
BAD_TERMINALS, UNSERVED_PAIRS, VEHICLES_SHORT, BROKEN_RULES, STATION_BUSES, PEAK_LOAD = range(6)
CROSSINGS, STOPS_LACKING, VEHICLE_KM, COST = range(6, 10)


@kernel
def evaluate_each(
    case: CaseRecord, space: Workspace, plans: Plans, table: FloatTable, loads: bool
) -> None:
    rules = case.rules
    for row in range(len(plans)):
        plan, facts = plans[row], table[row]
        lines = plan.lines
        if row == 0 or not same_stops(rules, lines, plans[row - 1].lines):
            allocator.take_lines(case, space, plan)
            allocator.prepare(case, space)
        allocator.measure(case, space, plan)
        audited = allocator.audit(case, space, plan, loads)
        facts[VEHICLES_SHORT], facts[STATION_BUSES], facts[PEAK_LOAD] = audited[:3]
        facts[VEHICLE_KM], facts[COST] = audited[3:]
        for line in range(lines.count):
            first, last, _ = span(rules, lines, line)
            facts[BAD_TERMINALS] += (not rules.can_start[first]) + (not rules.can_end[last])
            for station in range(first, last):
                skipped = lines.serving[station] >> line & BOTH_WAYS != BOTH_WAYS
                facts[BROKEN_RULES] += skipped and rules.must_serve[station]
        facts[UNSERVED_PAIRS] = unserved_pairs(rules, lines)
        facts[BROKEN_RULES] += broken_rules(rules, lines)
        facts[CROSSINGS], facts[STOPS_LACKING] = (
            crossings(rules, lines),
            stops_lacking(rules, lines),
        )


def evaluate(case: Case, plans: Plans, loads: bool = False) -> FloatTable:
    """Fill in the objectives of plans in canonical form, and return a row of facts for each."""
    table = np.zeros((len(plans), COST + 1))

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        evaluate_each(record, space, plans[rows], table[rows], loads)

    case.run(job, len(plans))
    return table
