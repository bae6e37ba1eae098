"""The whole contract of a passenger model: what riders do, given stops, times and frequencies.

A model never sees vehicles, limits or the search. docs/adding-a-model.md has a worked example.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from problems.compiled.jit import inner, step
from problems.compiled.records import CaseRecord, PeriodRecord, SupplyRecord, Workspace
from problems.compiled.steps import Job, Steps
from problems.compiled.typed import Record, numba_type
from problems.domain.line_set import LineSet
from problems.domain.timing import Leg, Period

WAITING, RIDING, CHANGES, CHANGERS = range(4)


class LegSupply(NamedTuple):
    """What one leg's riders are offered: any number of lines, with stations in order of travel."""

    stops: np.ndarray  # Line, station.
    clock: np.ndarray  # Line, station: a ride takes clock[to] - clock[from].
    frequency: np.ndarray
    demand: np.ndarray  # Origin, later destination.
    wait_factor: float
    penalty: float

    @classmethod
    def of(cls, period: Period, leg: Leg, lines: LineSet, frequency: np.ndarray) -> "LegSupply":
        stops = lines.stops_along(leg.way)
        return cls(
            stops, leg.clocks(stops), frequency, leg.demand, period.wait_factor, period.penalty
        )


class Riders(NamedTuple):
    """What one leg's riders do, with stations in order of travel."""

    hours: np.ndarray  # Origin, later destination: the expected trip, or IMPOSSIBLE.
    flow: np.ndarray  # Line, station: riders an hour who leave the station aboard.
    boardings: np.ndarray  # Line, station; those who change board again.
    # An hour's hours of WAITING and of RIDING, its CHANGES, and the CHANGERS who make any.
    totals: np.ndarray

    @classmethod
    def none(cls, supply: LegSupply) -> "Riders":
        """Zeros, to be filled."""
        by_line, pairs = supply.stops.shape, supply.demand.shape
        return cls(np.zeros(pairs), np.zeros(by_line), np.zeros(by_line), np.zeros(4))


class Equilibrium(NamedTuple):
    """What crowding adds. Stations are in order of travel, and times are hours."""

    boarding: np.ndarray  # By line: hours an hour that its riders take to get on and off.
    stop_time: np.ndarray  # Direction, line, station; with the time for riders.
    added_wait: np.ndarray  # Direction, station: hours an hour, as full vehicles pass riders by.
    gap: float
    sweeps: int
    settled: bool


class Response(NamedTuple):
    """What a model makes of a period's lines."""

    up: Riders
    down: Riders
    frequency: np.ndarray  # As given, unless riders slow the lines down.
    equilibrium: Equilibrium | None = None


class Work(NamedTuple):
    """Roughly the nanoseconds that each step takes on the line set in hand."""

    prepare: int
    objectives: int
    peak_load: int
    first_peak_load: int  # More, the first time after `prepare`.


Assign = Callable[[Period, LineSet, np.ndarray], Response]
Step = Callable[[PeriodRecord, SupplyRecord, Any], Any]


def leg_by_leg(assign_leg: Callable[[LegSupply], Riders]) -> Assign:
    """The `assign` of a model in which neither leg affects the other."""

    def assign(period: Period, lines: LineSet, frequency: np.ndarray) -> Response:
        up, down = (assign_leg(LegSupply.of(period, leg, lines, frequency)) for leg in period.legs)
        return Response(up, down, frequency)

    return assign


class NoScratch(Record):
    unused: int


@step
def _nothing_to_prepare(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> None:
    return


@step
def _no_bound(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> tuple[float, float]:
    return 0.0, 0.0


@step
def _no_effects(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> int:
    return 0


@step
def _every_pair_and_line(period: PeriodRecord, supply: SupplyRecord, scratch: Record) -> Work:
    work = period.stations**2 * supply.lines
    return Work(period.stations, work, work, 0)


@dataclass(frozen=True, kw_only=True)
class Model:
    """One way for riders to choose among lines.

    `assign` is Python, and tells everything about one plan of any size. The steps serve the search,
    and must agree with it. Each is a function of `(period, supply, scratch)` marked with `@step`.
    They are given both legs at once, since both draw on one frequency. The supply may have no
    lines, or leave pairs with no way to go. A step may write only to `scratch`, with the one
    exception under `objectives`.
    """

    name: str
    assign: Assign
    # Only where vehicles fill and riders take time to board, as `period.crowding` says: `assign`,
    # given also each line's vehicles, or 0 where its frequency holds whatever that takes.
    equilibrium: Callable[[Period, LineSet, np.ndarray, np.ndarray], Response] | None = None

    # Travel time and deviation, or IMPOSSIBLE for both if riders are stranded. A model in which
    # riders slow the lines down leaves in `supply.frequency` the lower ones that it settled on.
    # The limits apply to those.
    objectives: Step
    peak_load: Step  # Riders on the fullest bus. It is called only straight after `objectives`.
    # A model that iterates may leave `supply.doubt` above 0. Unless the plan is then clearly
    # beaten, this is called for better objectives, until there is no doubt.
    refine: Step = _no_bound
    prepare: Step = _nothing_to_prepare  # Once for a line set, before its frequencies are known.
    work: Step = _every_pair_and_line  # A `Work`, after `prepare`. The search does the counting.
    # For the exact method, with two lines: no more than the objectives at any frequencies from
    # `supply.low_frequency` to `supply.frequency`. Without one, that method tries every split.
    # A model that slows the lines down must have none.
    lower_bound: Step = _no_bound
    # Straight after `objectives`: fill in `supply.effects`, and return the work that it took. The
    # search then evaluates only the moves that promise, so it is far quicker on a long corridor.
    effects: Step = _no_effects
    # Each thread has one of these records for the steps. It starts as zeros, and then holds what
    # the last call left, which may have been for another corridor.
    scratch: type[Record] = NoScratch

    # Whether the objectives are exactly equations 17 to 23, whose closed form for two lines the
    # exact method may then use.
    has_closed_form: bool = False
    shortens_waits: bool = True  # Whether a second line at a station can shorten the wait there.
    # Whether riders choose their lines and changes. If not, a search for lines that differ by
    # direction, or that need transfers, would be led by trips that nobody would make.
    riders_choose: bool = True
    stall_factor: int = 1  # Multiplies `stall_rounds`, where many plans are nearly the best.
    notice: str | None = None  # Shown with every figure.

    @property
    def has_bound(self) -> bool:
        return self.lower_bound is not _no_bound

    @property
    def has_effects(self) -> bool:
        return self.effects is not _no_effects

    def jobs(self) -> list[Job]:
        return _STEPS.jobs(self, numba_type(self.scratch))


_STEPS = Steps("model_steps", passes_case=False)


@_STEPS.declare
def _objectives(
    case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int
) -> tuple[float, float]:
    raise NotImplementedError


@_STEPS.declare
def _prepare(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> None:
    raise NotImplementedError


@_STEPS.declare
def _work(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> Work:
    raise NotImplementedError


@_STEPS.declare
def _lower_bound(
    case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int
) -> tuple[float, float]:
    raise NotImplementedError


@_STEPS.declare
def _peak_load(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> float:
    raise NotImplementedError


@_STEPS.declare
def _refine(
    case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int
) -> tuple[float, float]:
    raise NotImplementedError


@_STEPS.declare
def _effects(case: CaseRecord, period: PeriodRecord, supply: SupplyRecord, scratch: int) -> int:
    raise NotImplementedError


# An allocator calls the case's model through the functions below, which count its work.


@inner
def prepare(case: CaseRecord, space: Workspace) -> None:
    _prepare(case, case.period, space.supply, space.scratch)
    work = _work(case, case.period, space.supply, space.scratch)
    space.work += max(1, work.prepare)
    space.objectives_work = max(1, work.objectives)
    space.load_work, space.first_load_work = max(0, work.peak_load), max(0, work.first_peak_load)


@inner
def _estimates(space: Workspace) -> tuple[float, float]:
    outlook, supply = space.outlook, space.supply
    travel_time, deviation = outlook.estimate[0], outlook.estimate[1]
    for line in range(supply.lines):
        more = supply.frequency[line] - outlook.frequency[line]
        travel_time += more * supply.effects.frequency[line, 0]
        deviation += more * supply.effects.frequency[line, 1]
    return travel_time, deviation


@inner
def objectives(case: CaseRecord, space: Workspace) -> tuple[float, float]:
    """Final ones, unless the supply is `hasty` or only a sketch."""
    if space.outlook.sketching:
        return _estimates(space)
    supply = space.supply
    supply.work, supply.doubt = space.objectives_work, 0.0
    supply.forgets, space.forgets = space.forgets, False
    figures = _objectives(case, case.period, supply, space.scratch)
    space.work += supply.work
    while supply.doubt > 0 and not supply.hasty:
        figures = refine(case, space)
    return figures


@inner
def refine(case: CaseRecord, space: Workspace) -> tuple[float, float]:
    figures = _refine(case, case.period, space.supply, space.scratch)
    space.work += space.supply.work
    return figures


@inner
def peak_load(case: CaseRecord, space: Workspace) -> float:
    space.work += space.load_work + space.first_load_work
    space.first_load_work = 0
    return _peak_load(case, case.period, space.supply, space.scratch)


@inner
def effects(case: CaseRecord, space: Workspace) -> None:
    space.work += _effects(case, case.period, space.supply, space.scratch)


@inner
def lower_bound(case: CaseRecord, space: Workspace) -> tuple[float, float]:
    return _lower_bound(case, case.period, space.supply, space.scratch)
