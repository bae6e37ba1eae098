"""The headings and number formats of the figures that several sheets show."""

from moo.exports.cells import HUNDREDTHS, TENTHS, WHOLE, Column
from moo.runs.day_evaluation import DayEvaluation
from moo.runs.evaluation import Evaluation

PERIOD = Column("Period")
TRAVEL_TIME = Column("Travel time (passenger-hours)", TENTHS)
DEVIATION = Column("Deviation (times the ideal trip)", "0.0000")
VEHICLE_KM = Column("Vehicle-km an hour", WHOLE)
_AN_HOUR = {
    "travel_time": TRAVEL_TIME,
    "deviation": DEVIATION,
    "vehicles": Column("Vehicles", WHOLE),
    "vehicle_km": VEHICLE_KM,
    "cost": Column("Cost an hour", HUNDREDTHS),
}
_A_DAY = {
    "travel_time": TRAVEL_TIME,
    "deviation": DEVIATION,
    "vehicle_hours": Column("Vehicle-hours a day", TENTHS),
    "vehicles": Column("Peak fleet (vehicles)", WHOLE),
    "vehicle_km": Column("Vehicle-km a day", WHOLE),
    "cost": Column("Cost a day", HUNDREDTHS),
}


def figure_columns(plan: Evaluation) -> dict[str, Column]:
    """By name: the three objectives, and then what else the plan spends."""
    columns = _A_DAY if isinstance(plan, DayEvaluation) else _AN_HOUR
    return {name: each for name, each in columns.items() if name != "cost" or plan.cost is not None}


def load_column(heading: str, plan: Evaluation, remark: str = "") -> Column:
    return Column(f"{heading} (riders on a {plan.vehicle}{remark})", TENTHS)
