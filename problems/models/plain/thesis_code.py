"""One plan under `thesis-code`: the routes of `thesis`, with the program's own times."""

from collections.abc import Callable

import numpy as np

from problems.domain.line_set import DOWN, LineSet
from problems.domain.timing import Period
from problems.models.plain import thesis
from problems.models.plain.interface import Assign, LegSupply, PlainModel, Response, Riders


def retimed(assign_leg: Callable[[LegSupply, bool], Riders]) -> Assign:
    """This model's `assign`, from either form of `thesis`'s."""

    def assign(period: Period, lines: LineSet, frequency: np.ndarray) -> Response:
        both = []
        for leg in period.legs:
            supply = LegSupply.of(period, leg, lines, frequency)
            dwelling = supply._replace(clock=leg.clocks(supply.stops, dwelling=True))
            timed = assign_leg(dwelling, leg.way == DOWN)
            both.append(assign_leg(supply, False)._replace(hours=timed.hours, totals=timed.totals))
        return Response(both[0], both[1], frequency)

    return assign


THESIS_CODE = PlainModel(
    name="thesis-code",
    assign=retimed(thesis.assign_leg),
    shortens_waits=False,
    riders_choose=False,
    notice="thesis-code is for reproducing the thesis's tables, not for planning.",
)
