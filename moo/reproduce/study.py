"""The thesis's case: its corridor, the inputs that it states and the plans that it discusses."""

from importlib import resources
from pathlib import Path

from moo.api import Run, data_of, front, read_corridor
from moo.runs.run import RunData
from problems.domain.corridor import Corridor
from problems.domain.score import Weights

MODEL = "thesis-code"
STATED_SPEEDS = {3: 25.0, 8: 23.0, 23: 19.0}
WEIGHTS: Weights = (0.7, 0.2, 0.1)
OPERATOR_WEIGHTS: Weights = (0.4, 0.2, 0.4)
DEVIATION_WEIGHT = 0.2

# EMTU insists on an all-stop line and a semi-express one.
REQUIRED_LINE = "1-23"
EXPRESS_STOPS = 8

CHOICE = "1-23x58 1,8,11,15,23x18"
PLANS = {
    "The thesis's choice": CHOICE,
    "Its other two-line plan": "1-23x42 1,6,9,15,17,23x34",
    "All-stop, 60 vehicles": "1-23x60",
    "All-stop, 25 vehicles": "1-23x25",
}


def corridor_folder() -> Path:
    """By its path, since a folder named brt-abc where the user stands would win over the name."""
    return Path(str(resources.files("moo_data"))) / "brt-abc"


def thesis_corridor() -> Corridor:
    return read_corridor(corridor_folder(), model=MODEL)


def weights_at(alpha: float) -> Weights:
    """The thesis's alpha is the weight of travel time. What it gains, vehicles lose."""
    return alpha, DEVIATION_WEIGHT, max(0.0, 1 - DEVIATION_WEIGHT - alpha)


def finished(run: Run) -> RunData:
    """Ctrl-C ends a search with part of a front, which must not pass for the whole."""
    data = data_of(run)
    if data.outcome.stopped_by is not None:
        raise KeyboardInterrupt
    return data


def all_stop_plans(corridor: Corridor) -> RunData:
    """Every feasible number of vehicles on one line, which has to stop everywhere."""
    return finished(front(corridor, method="exact", max_lines=1))
