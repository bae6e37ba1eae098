"""Each doubt alone: how far it may go before a plan fails, and what it does to the figures."""

import math
from collections.abc import Sequence

import numpy as np

from moo.studies.doubts import MULTIPLIERS, Doubt, varied
from moo.studies.outcomes import Outcomes
from moo.studies.study import HOLDS, Probe, as_table
from problems.domain.corridor import Corridor

DRAWS = 20  # Of the stations' factors.
_STRIDES = 4  # From the run's own value to an end of the range, before halving.


def limits_from(doubts: Sequence[Doubt], run: Corridor) -> dict[str, float]:
    """A limit on load that only a doubt sets is at its loosest while the others are probed."""
    unset = [name for name in ("max_load", "capacity") if getattr(run.settings, name) is None]
    return {doubt.name: doubt.high for doubt in doubts if doubt.name in unset}


def probe(outcomes: Outcomes, doubt: Doubt, seed: int, limits: dict[str, float]) -> Probe:
    run = outcomes.run.with_settings(**limits)
    start = doubt.start(run)
    if doubt.name == "stations":
        sizes = doubt.at((np.arange(DRAWS) + 0.5) / DRAWS).tolist()
        corridors = [varied(run, {"stations": x}, (seed, 1, at)) for at, x in enumerate(sizes)]
        trials = [as_table(outcomes.table(each)[0]) for each in corridors]
        return Probe(doubt.name, doubt.low, doubt.high, start, 0.0, [], [], trials)
    low, high = min(doubt.low, start), max(doubt.high, start)
    step = 0.001 if doubt.name in MULTIPLIERS else 10 ** math.floor(math.log10(high - low or 1) - 2)
    step = 1.0 if doubt.whole else float(step)
    tables = [
        outcomes.table(varied(run, {doubt.name: value}, ()))[0]
        for value in (start, doubt.low, doubt.high)
    ]
    holding = np.flatnonzero(tables[0][1:, HOLDS])
    bounds: list[list[float | None]] = []
    for end in (low, high):
        reached = _reach(outcomes, run, doubt.name, holding, (start, end, step))
        bounds.append([None, *(reached.get(row) for row in range(len(outcomes.plans)))])
    below, above = bounds
    return Probe(
        doubt.name, doubt.low, doubt.high, start, step, below, above, [*map(as_table, tables)]
    )


def _reach(
    outcomes: Outcomes, run: Corridor, name: str, rows: np.ndarray, way: tuple[float, float, float]
) -> dict[int, float]:
    """For plans that hold at the start: the last step towards the end before one that fails."""
    start, end, step = way
    steps = math.ceil(abs(end - start) / step - 1e-6)

    def value(at: int) -> float:
        return (
            end if at == steps else float(f"{start + math.copysign(at * step, end - start):.12g}")
        )

    held, failed = np.zeros(len(rows), int), np.full(len(rows), steps + 1)

    def attempt(at: int, which: np.ndarray) -> None:
        if which.any():
            corridor = varied(run, {name: value(at)}, ())
            holds = which.copy()
            holds[which] = outcomes.of_plans(corridor, rows[which])[:, HOLDS] > 0
            held[holds], failed[which & ~holds] = at, at

    for at in sorted({-(-steps * stride // _STRIDES) for stride in range(1, _STRIDES + 1)} - {0}):
        attempt(at, failed > steps)
    while (unsure := failed - held > 1).any():
        middles = (held + failed) // 2
        for at in np.unique(middles[unsure]).tolist():
            attempt(at, unsure & (middles == at))
    reached = (value(at) if at else start for at in held.tolist())
    return dict(zip(rows.tolist(), reached, strict=True))
