"""A plan as the row of whole numbers that pymoo breeds.

For each station it has the set of lines that stop there, as a bit mask: going up and then,
under `by_direction`, going down. Then come the allocator's genes, and the leaning, from 0 to 100.
"""

from collections.abc import Iterable

import numpy as np

from problems.allocation import interface as allocator
from problems.compiled.jit import kernel
from problems.compiled.line_sets import begin_edit, drop_line, put_in_order, span
from problems.compiled.plans import blank_plans, copy_plan
from problems.compiled.records import BOTH_WAYS, ONE_WAY, WAY_BITS, CaseRecord, Plans, Workspace
from problems.compiled.typed import Ints
from problems.search.case import Case

_LEANINGS = 100


def _ways(case: Case) -> int:
    """The directions that have genes of their own."""
    return 1 + case.corridor.settings.by_direction


def gene_limits(case: Case) -> np.ndarray:
    """The greatest value of each gene. The least is 0."""
    masks = [2**case.max_lines - 1] * case.stations * _ways(case)
    return np.array([*masks, *case.allocator.gene_limits(), _LEANINGS])


def encode(case: Case, plans: Plans) -> np.ndarray:
    serving = plans["lines"]["serving"][:, : case.stations]
    masks = [serving >> WAY_BITS * way & ONE_WAY for way in range(_ways(case))]
    leaning = np.rint(plans["leaning"] * _LEANINGS).astype(np.int64)
    return np.column_stack([*masks, case.allocator.genes(plans), leaning])


def decode(case: Case, genomes: np.ndarray) -> Plans:
    """Any numbers will do. The plans are in canonical form, but need not be feasible."""
    genes = np.rint(np.asarray(genomes, dtype=float)).clip(0, gene_limits(case))
    plans = blank_plans(len(genes))
    masks = case.stations * _ways(case)
    up, down = genes[:, : case.stations], genes[:, masks - case.stations : masks]
    plans["lines"]["serving"][:, : case.stations] = up + down * (1 << WAY_BITS)
    plans["lines"]["count"] = case.max_lines
    case.allocator.set_genes(plans, genes[:, masks:-1])
    plans["leaning"] = genes[:, -1] / _LEANINGS
    tidy(case, plans)
    return plans


@kernel
def tidy_each(case: CaseRecord, space: Workspace, plans: Plans, running: Ints) -> None:
    for row in range(len(plans)):
        plan = plans[row]
        copy_plan(case, plan, space.parent)
        begin_edit(plan.lines)
        for line in range(plan.lines.count - 1, -1, -1):
            first, last, _ = span(case.rules, plan.lines, line)
            if first < last:  # A line has the same ends both ways.
                plan.lines.serving[first] |= BOTH_WAYS << line
                plan.lines.serving[last] |= BOTH_WAYS << line
            if not running[row] >> line & 1 or first >= last:
                drop_line(case.rules, plan.lines, line)
        put_in_order(case.rules, plan.lines)
        allocator.inherit(case, space.parent, plan)
        allocator.take_lines(case, space, plan)
        allocator.settle(case, space, plan)


def tidy(case: Case, plans: Plans) -> None:
    """Drop the lines that cannot run, put the others in canonical order, and count the totals."""
    by_line = case.allocator.running(plans)
    running = by_line @ (1 << np.arange(by_line.shape[1], dtype=np.int64))

    def job(record: CaseRecord, space: Workspace, rows: slice) -> None:
        tidy_each(record, space, plans[rows], running[rows])

    case.run(job, len(plans), len(plans))


def plan_keys(genomes: Iterable[np.ndarray]) -> list[bytes]:
    """Two genomes are the same plan when all but their leanings agree."""
    return [genome[:-1].astype(np.int16).tobytes() for genome in genomes]
