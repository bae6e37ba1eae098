"""The model `thesis-code`: what the program of Lauer (2024) computes.

It departs from `thesis` twice. A ride includes the dwell at every station passed, and the second
ride of a down trip is timed over the stations of the first. Routes, and so loads, are `thesis`'s.
"""

from problems.compiled.jit import step
from problems.compiled.records import PeriodRecord, SupplyRecord
from problems.models import thesis
from problems.models.interface import Model
from problems.models.plain import thesis_code as plain
from problems.models.thesis_groups import Groups, sum_groups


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
    **plain.THESIS_CODE.traits,
    assign=plain.retimed(thesis.assign_leg),
    objectives=thesis.THESIS.objectives,
    peak_load=thesis.THESIS.peak_load,
    prepare=prepare,
    work=thesis.THESIS.work,
    lower_bound=thesis.THESIS.lower_bound,
    scratch=Groups,
)
