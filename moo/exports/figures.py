"""The headings and number formats of the figures that several sheets show."""

from moo.exports.cells import HUNDREDTHS, TENTHS, WHOLE, Column
from moo.runs.evaluation import Evaluation

OBJECTIVES = {
    "travel_time": Column("Travel time (passenger-hours)", TENTHS),
    "deviation": Column("Deviation (times the ideal trip)", "0.0000"),
    "vehicles": Column("Vehicles", WHOLE),
}
VEHICLE_KM = Column("Vehicle-km an hour", WHOLE)
COST = Column("Cost an hour", HUNDREDTHS)


def load_column(heading: str, plan: Evaluation, remark: str = "") -> Column:
    return Column(f"{heading} (riders on a {plan.vehicle}{remark})", TENTHS)
