"""The model `thesis-code`: what the program of Lauer (2024) computes.

It departs from `thesis` twice. A ride includes the dwell at every station passed, and the second
ride of a down trip is timed over the stations of the first. Routes, and so loads, are `thesis`'s.
"""

import numpy as np

from problems.compiled.jit import step
from problems.compiled.records import PeriodRecord, SupplyRecord
from problems.domain.line_set import DOWN, LineSet
from problems.domain.timing import Period
from problems.models import thesis
from problems.models.interface import LegSupply, Model, Response
from problems.models.thesis_groups import Groups, sum_groups


def assign(period: Period, lines: LineSet, frequency: np.ndarray) -> Response:
    both = []
    for leg in period.legs:
        supply = LegSupply.of(period, leg, lines, frequency)
        dwelling = supply._replace(clock=leg.clocks(supply.stops, dwelling=True))
        timed = thesis.assign_leg(dwelling, misread=leg.way == DOWN)
        both.append(thesis.assign_leg(supply)._replace(hours=timed.hours, totals=timed.totals))
    return Response(both[0], both[1], frequency)


@step
def prepare(period: PeriodRecord, supply: SupplyRecord, groups: Groups) -> None:
    dwelling = groups.retimed
    dwelling.lines = supply.lines
    for way in range(2):
        leg = period.legs[way]
        for station in range(period.stations):
            dwelling.serving[way, station] = supply.serving[way, station]
        for line in range(supply.lines):
            pace, dwelt = supply.pace[way, line], 0.0
            for station in range(period.stations):
                dwelling.clock[way, line, station] = leg.run[station] * pace + dwelt
                dwelt += leg.dwell[station]
    sum_groups(period, dwelling, groups, True)


THESIS_CODE = Model(
    name="thesis-code",
    assign=assign,
    objectives=thesis.THESIS.objectives,
    peak_load=thesis.THESIS.peak_load,
    prepare=prepare,
    work=thesis.THESIS.work,
    lower_bound=thesis.THESIS.lower_bound,
    scratch=Groups,
    shortens_waits=False,
    riders_choose=False,
    notice="thesis-code is for reproducing the thesis's tables, not for planning.",
)
