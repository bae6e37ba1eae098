"""What each further line buys. The twin of moo/explorer/js/line-gains.js."""

from dataclasses import dataclass

import numpy as np

from moo.runs.run import RunData
from problems.domain.score import Weights

# A simpler plan is about as good under these gains: in the riders' objective that weighs more, and
# in the weighted mean of the two, so that a large gain in the other still counts.
SMALL_GAINS = (0.01, 0.02)


@dataclass(frozen=True)
class Rung:
    """The row of the best plan of up to so many lines."""

    lines: int
    row: int


def has_every_front(run: RunData) -> bool:
    """Without them all, a rung may be a poor plan, and the line above it would get the credit."""
    return not run.edited and all(map(run.has_front_for, range(1, run.most_lines)))


def ladder(run: RunData, weights: Weights, rows: np.ndarray, vehicles: float) -> list[Rung]:
    """Among `rows`, with no more vehicles or, for a day, vehicle-hours."""
    rows = rows[run.figures[rows, 2] <= vehicles]
    counts = np.array(run.columns["line_count"])[rows]
    return [
        Rung(lines, run.best(_for_riders(weights), rows[counts <= lines]))
        for lines in range(1, run.most_lines + 1)
        if (counts <= lines).any()
    ]


def _for_riders(weights: Weights) -> Weights:
    """Vehicles that are there anyway cost nothing, so only the riders' two weights count."""
    both = weights[0] + weights[1]
    return (weights[0] / both, weights[1] / both, 0.0) if both else (1.0, 0.0, 0.0)


def _gains(run: RunData, before: int, after: int) -> np.ndarray:
    return 1 - run.figures[after, :2] / run.figures[before, :2]


def changes_text(run: RunData, before: int, after: int) -> str:
    return "travel time {:+z.2%}, deviation {:+z.2%}".format(*-_gains(run, before, after))


def about_as_good(run: RunData, weights: Weights, rows: np.ndarray, row: int) -> int | None:
    """The simplest of `rows` on which the plan in `row` gains little."""
    riders = np.array(_for_riders(weights)[:2])
    for rung in ladder(run, weights, rows, run.figures[row, 2]):
        gains = _gains(run, rung.row, row)
        small = gains[riders.argmax()] < SMALL_GAINS[0] and gains @ riders < SMALL_GAINS[1]
        if small and rung.lines < run.columns["line_count"][row]:
            return rung.row
    return None


def simpler_notice(run: RunData, weights: Weights, rows: np.ndarray, row: int) -> list[str]:
    if (simpler := about_as_good(run, weights, rows, row)) is None:
        return []
    return [
        f"The simpler plan {run.columns['plan'][simpler]} (id {run.columns['id'][simpler]}) is "
        f"about as good. Against it, the pick has {changes_text(run, simpler, row)}."
    ]
