"""One run from those of several seeds, and how far each was from it."""

from collections.abc import Mapping
from dataclasses import replace

import moocore
import numpy as np

from moo.runs.run import RunData, SeedGap
from problems.day.archive import undominated
from problems.day.parameters import DayParams
from problems.day.thinning import thin
from problems.domain.day import Thinning
from problems.domain.score import Weights, score
from problems.domain.tolerances import SAME


def merged(by_seed: Mapping[int, RunData | None], weights: Weights) -> RunData:
    """A seed that found no plan has None. The history is that of the first that found any."""
    runs = [run for run in by_seed.values() if run]
    outcomes, params = [run.outcome for run in runs], DayParams()
    columns = {name: [x for run in runs for x in run.columns[name]] for name in runs[0].columns}
    pool = replace(runs[0], columns=columns, fewer=0)
    lines = np.array(columns["line_count"])
    front, thinning = _front(pool, np.argsort(lines, kind="stable"), params.most_plans)
    rows = dict(zip(np.take(columns["plan"], front), front.tolist(), strict=True))
    for most in range(1, pool.most_lines if pool.search.method != "multistart" else 0):
        within = np.argsort(lines, kind="stable")[: (lines <= most).sum()]
        for row in _front(pool, within, params.most_fewer)[0].tolist():
            rows.setdefault(columns["plan"][row], row)
    order = [*rows.values()]
    order[len(front) :] = sorted(order[len(front) :], key=lambda row: lines[row])
    kept = {name: [column[row] for row in order] for name, column in columns.items()}
    run = replace(pool, columns=kept | {"id": [*range(1, len(order) + 1)]})
    run = replace(run, fewer=len(order) - len(front))

    def total(name: str) -> int | None:
        return (
            sum(getattr(each, name) or 0 for each in outcomes) if outcomes[0].starts_made else None
        )

    outcome = replace(
        outcomes[0],
        plans=len(front),
        stopped_by=min(filter(None, (each.stopped_by for each in outcomes)), default=None),
        still_improving=any(each.still_improving for each in outcomes),
        starts_made=total("starts_made"),
        starts_feasible=total("starts_feasible"),
        fewer_lines=tuple(sorted({lines for each in outcomes for lines in each.fewer_lines})),
        thinning=_thinned_twice(runs, thinning),
        seeds=tuple(_gap(seed, own, run, weights) for seed, own in by_seed.items()),
    )
    return replace(run, outcome=outcome)


def _front(pool: RunData, rows: np.ndarray, most: int) -> tuple[np.ndarray, Thinning | None]:
    """In the order of front.csv. Of equal plans the first stays. Only a day's are thinned."""
    rows = rows[undominated(pool.figures[rows])]
    travel_time, deviation, resource = pool.figures[rows].T
    rows = rows[np.lexsort((deviation, travel_time, resource.round(6)))]
    if not pool.corridor.periods or len(rows) <= most:
        return rows, None
    tolerance = DayParams().score_tolerance
    kept, thinning = thin(pool.figures[rows], pool.baseline_objectives, most, tolerance)
    return rows[kept], thinning


def _thinned_twice(runs: list[RunData], second: Thinning | None) -> Thinning | None:
    """What each search lost, and then the merging: the two bounds add up."""
    first = [run.outcome.thinning or Thinning(len(run), 0.0, 0.0) for run in runs]
    if second is None and not any(run.outcome.thinning for run in runs):
        return None
    second = second or Thinning(0, 0.0, 0.0)
    return Thinning(
        sum(each.found for each in first),
        (1 + max(each.within for each in first)) * (1 + second.within) - 1,
        max(each.score_lost for each in first) + second.score_lost,
    )


def _gap(seed: int, own: RunData | None, run: RunData, weights: Weights) -> SeedGap:
    if own is None:
        return SeedGap(seed, 0, 0.0, None, None)
    its, whole = own.figures[: len(own)], run.figures[: len(run)]
    alike = {*map(_rounded, its)}
    found = sum(_rounded(figures) in alike for figures in whole) / len(whole)
    within = float(moocore.epsilon_mult(its, ref=whole)) - 1
    best = [score(each, run.baseline_objectives, weights).max() for each in (whole, its)]
    return SeedGap(
        seed, len(own), found, within * (within > SAME), max(0.0, float(best[0] - best[1]))
    )


def _rounded(figures: np.ndarray) -> str:
    return " ".join(f"{each:.9e}" for each in figures)
