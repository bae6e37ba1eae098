"""One start of the method of Lauer (2024): Algorithm 1's lines, then Algorithm 2's vehicles."""

import numpy as np

from problems.allocation.algorithm_2 import Trading, give_vehicles
from problems.compiled.jit import kernel
from problems.compiled.line_sets import trim
from problems.compiled.records import CaseRecord, Plans, Workspace
from problems.search.case import Case
from problems.search.genome import tidy
from problems.search.repair import cover, keep_rules
from problems.search.variation import bare_lines


@kernel
def _start_each(case: CaseRecord, space: Workspace, plans: Plans, trading: Trading) -> None:
    """The thesis has no rules. Here the lines that rules pin keep their stops."""
    for row in range(len(plans)):
        plan = plans[row]
        trim(case.rules, plan.lines)
        pinned = keep_rules(case.rules, plan)
        every = (1 << plan.lines.count) - 1
        if pinned != every:
            cover(case.rules, plan, every & ~pinned)
            trim(case.rules, plan.lines)
        give_vehicles(case, space, plan, trading, pinned)


def finished_starts(case: Case, count: int, prices: np.ndarray, rng: np.random.Generator) -> Plans:
    """They need not be feasible, but identical lines are merged. `prices` are `Trading`'s."""
    plans = bare_lines(case, count, rng)

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        trading = Trading.blank()
        trading["prices"] = prices
        _start_each(record, space, plans[rows], trading)

    case.run(job, count, max(1, count // 8))
    tidy(case, plans)
    return plans
