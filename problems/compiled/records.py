"""The records that kernels share, and the limits on a search that their sizes set.

Stations count from 0. A set of lines is a bit mask. Arrays by direction hold each in its own order
of travel, so that riders always move towards higher indices.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from problems.compiled.jit import inner
from problems.compiled.lanes import WIDTH
from problems.compiled.parameters import SearchParams
from problems.compiled.typed import ANY_LENGTH, FloatTable, IntTable, Record
from problems.domain.limits import IMPOSSIBLE as IMPOSSIBLE
from problems.domain.limits import MAX_LINES as MAX_LINES
from problems.domain.limits import MAX_STATIONS as MAX_STATIONS
from problems.domain.limits import MAX_VEHICLES as MAX_VEHICLES
from problems.domain.settings import MOST_HEADWAYS

MOST_STEPS = 16  # Of one interface; see `steps.py`.

ROW = 264  # Room for whole SIMD blocks, and no power of two, which would crowd the CPU's cache.
SUBSETS = 1 << MAX_LINES
LINE_COUNT = np.array([mask.bit_count() for mask in range(SUBSETS)])

# In a line set, a station has the lines that stop going up in its low byte, and down in its high.
WAY_BITS = 8
ONE_WAY = (1 << WAY_BITS) - 1
BOTH_WAYS = 1 | 1 << WAY_BITS  # Times a set of lines, that set in both directions.

assert SUBSETS <= 64, "The sets of lines that occur are noted in one 64-bit mask."
assert MAX_LINES <= WAY_BITS, "One direction's lines fill at most a byte."
assert MOST_HEADWAYS < 127, "A rank is held in a byte."
assert MAX_STATIONS + WIDTH <= ROW, "A SIMD block may start at the last station."

TOWARDS_FRONT = -1.0  # In place of a leaning: minimise the margin to the front.
OVER_CAPACITY = 100.0  # The least fitness of a plan that breaks a capacity limit or a budget.

ByStation = Annotated[np.ndarray, float, ROW]
ByLine = Annotated[np.ndarray, float, MAX_LINES]


@inner
def first_line(lines: int) -> int:
    """The first of a set of lines that is not empty."""
    return trailing_zeros(lines)


class LineSetRecord(Record):
    """Which stops: each line's, in each direction."""

    count: int
    # For each line, the set of lines that it came from since `line_sets.begin_edit`.
    origin: Annotated[np.ndarray, "i1", WAY_BITS]
    serving: Annotated[np.ndarray, "i2", MAX_STATIONS]


class ServiceRecord(Record):
    """How much service. Beyond this file, only `problems.allocation` looks inside."""

    vehicles: Annotated[np.ndarray, int, MAX_LINES]
    # Under a list of headways, each line's place in `LimitsRecord.frequencies`; otherwise 0.
    rank: Annotated[np.ndarray, "i1", WAY_BITS]


@inner
def service_sorts_first(one: ServiceRecord, other: ServiceRecord) -> bool:
    """Canonical order, between two services of one line set."""
    for line in range(MAX_LINES):
        if one.vehicles[line] != other.vehicles[line]:
            return one.vehicles[line] < other.vehicles[line]
        if one.rank[line] != other.rank[line]:
            return one.rank[line] < other.rank[line]
    return False


class PlanRecord(Record):
    """A plan, and what a search knows of it. `copy_plan` relies on the order of the fields."""

    seed: Annotated[np.uint64, "u8"]  # Of its own stream of random numbers.
    travel_time: float
    deviation: float
    total: int  # The third objective.
    fitness: float  # What a climb minimises; see `allocation.interface.rate`.
    leaning: float  # 1 cares for travel time alone and 0 for deviation alone; or TOWARDS_FRONT.
    service: ServiceRecord
    lines: LineSetRecord


Plans = Annotated[np.ndarray, PlanRecord, ANY_LENGTH]


class LegRecord(Record):
    """`timing.Leg`: one direction's demand and times."""

    # Objective, origin, later destination: what an hour of that trip adds. The first is the demand.
    weight: Annotated[np.ndarray, float, (2, ROW, ROW)]
    run: ByStation
    pace: ByStation  # By number of stops.
    dwell: ByStation


class PeriodRecord(Record):
    """`timing.Period`: the two legs, and what holds for both."""

    legs: Annotated[np.ndarray, LegRecord, 2]
    km: ByStation
    number: int  # Its place in a day.
    stations: int
    trips: float  # An hour.
    layover: float
    wait_factor: float
    penalty: float
    capacity: float  # This and the next three are `Crowding`'s.
    exponent: float
    boarding: float
    alighting: float


class RulesRecord(Record):
    """What a line set must keep."""

    stations: int
    max_lines: int
    express_stops: int  # Some line has at most so many.
    min_stops: int
    by_direction: bool
    allow_transfers: bool
    nested: bool
    required_count: int
    must_serve_count: int
    required: Annotated[np.ndarray, "i2", ROW]  # Like `serving`, for the required lines.
    can_start: Annotated[np.ndarray, "i1", ROW]
    can_end: Annotated[np.ndarray, "i1", ROW]
    must_serve: Annotated[np.ndarray, "i1", ROW]


class LimitsRecord(Record):
    """What a service must keep. A capacity limit or budget that is not set is infinite."""

    fleet: int
    min_frequency: float
    max_load: float
    max_station_buses: float
    least_boarding: float  # `Period.least_boarding`.
    fewest_buses: float  # An hour, that the busiest segment needs under `max_load`.
    max_vehicle_km: float
    max_cost: float
    cost_per_vehicle_hour: float
    cost_per_vehicle_km: float
    # 0, and then those of the listed headways that keep `min_frequency`, rising to `top_rank`.
    frequencies: Annotated[np.ndarray, float, MOST_HEADWAYS + 1]
    top_rank: int


class CaseRecord(Record):
    """All that a search is given. Kernels only read it."""

    period: PeriodRecord
    rules: RulesRecord
    limits: LimitsRecord
    params: SearchParams
    scale: Annotated[np.ndarray, float, 2]  # Typical values of the two passenger objectives.
    model_has_bound: bool
    crowded: bool
    foresees: bool  # Whether the model tells the effects of stops.
    limited: bool  # Whether there is a capacity limit or a budget.
    model_steps: Annotated[np.ndarray, int, MOST_STEPS]
    allocator_steps: Annotated[np.ndarray, int, MOST_STEPS]
    foresight_steps: Annotated[np.ndarray, int, MOST_STEPS]


class EffectsRecord(Record):
    """Roughly what small changes to a supply would add to each objective: the last axis."""

    # By direction, change and station, with the frequencies held. A change is a set of lines, each
    # of which would stop there if it does not, and else skip it. No change is 0, and has no effect.
    stops: Annotated[np.ndarray, float, (2, SUBSETS, ROW, 2)]
    changes: int  # A bit for each change that is wanted.
    frequency: Annotated[np.ndarray, float, (MAX_LINES, 2)]  # For each bus an hour more.
    pace: Annotated[np.ndarray, float, (2, MAX_LINES, 2)]  # By direction, for each unit of pace.


class SupplyRecord(Record):
    """What riders are offered: the lines, their stops and times, and their frequencies."""

    clock: Annotated[np.ndarray, float, (2, MAX_LINES, ROW)]  # A ride is clock[to] - clock[from].
    serving: Annotated[np.ndarray, int, (2, ROW)]  # Direction, station: the lines that stop.
    lines: int
    pace: Annotated[np.ndarray, float, (2, MAX_LINES)]
    cycle: ByLine
    round_km: ByLine  # Out and back.
    frequency: ByLine
    low_frequency: ByLine  # For a lower bound.
    # Where riders take time to board: a line's vehicles, or 0 if its frequency holds whatever they
    # take; and the hours an hour that they do take.
    vehicles: ByLine
    boarding: ByLine
    # Where a model iterates: the share by which its objectives may yet fall, or 0 once it is done.
    doubt: float
    work: int  # What such a model's last step took.
    hasty: bool  # Whether the first figures may be a guess from those of earlier plans.
    forgets: bool  # Whether earlier plans are to have no more say.
    effects: EffectsRecord


class ChangeRecord(Record):
    """Other lines at one station, as `search/exchanges.py` prices them."""

    station: int
    flips: int  # In the station's `serving`.
    drops: int  # Those of them that take a stop away.
    price: float  # In fitness.
    wanted: bool  # Whether it would pay, if only a line had the time.


class OutlookRecord(Record):
    """What `search/foresight.py` estimates a plan's neighbours from."""

    known: bool
    moves: int  # Taken since the survey.
    # Of the plan that was surveyed:
    lines: int
    serving: Annotated[np.ndarray, "i2", ROW]
    inside: Annotated[np.ndarray, "i2", ROW]  # The lines that have an end on either side.
    first: Annotated[np.ndarray, int, MAX_LINES]
    last: Annotated[np.ndarray, int, MAX_LINES]
    wanted: int  # `EffectsRecord.changes`.
    fixed: int  # The lines that must keep every stop.
    changes: Annotated[np.ndarray, ChangeRecord, 16 * ROW]
    exchanges: Annotated[np.ndarray, int, (128, 4)]  # Moves, without their kind.
    exchange_count: int
    # Of the plan after those moves:
    figures: Annotated[np.ndarray, float, 2]
    frequency: ByLine
    cycle: ByLine
    round_km: ByLine
    stops: Annotated[np.ndarray, int, (2, MAX_LINES)]
    # Of the trial, while it is a sketch:
    sketching: bool
    estimate: Annotated[np.ndarray, float, 2]  # At the plan's frequencies.
    more_stops: Annotated[np.ndarray, int, (2, MAX_LINES)]


class Workspace(Record):
    """What one thread knows of the line set in hand.

    No kernel relies on what another left, but that none leaves a sketch unfinished.
    """

    supply: SupplyRecord
    outlook: OutlookRecord
    least: ServiceRecord  # The least service that keeps the minimum frequency.
    scratch: int  # The address of the model's own record.
    # Work is counted in nominal nanoseconds, not read from a clock, so that a seed repeats.
    work: int
    objectives_work: int
    load_work: int
    first_load_work: int
    forgets: bool  # Set where one core's work may begin, and passed to the model's next call.
    trial: PlanRecord
    best: PlanRecord
    parent: PlanRecord


class Stairs(NamedTuple):
    """A front as staircases, one for each total: `points[ends[total, 0] : ends[total, 1]]`.

    A staircase has the two passenger objectives of the best plans with no more than that total, by
    rising travel time.
    """

    points: FloatTable
    ends: IntTable


NO_FRONT = Stairs(np.zeros((0, 2)), np.zeros((MAX_VEHICLES + 1, 2), dtype=np.int64))
