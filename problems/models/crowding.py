"""The model `crowding`: optimal strategies at equilibrium, with full buses and slow boarding.

Full buses pass riders by (Cepeda, Cominetti and Florian 2006), and riders lengthen stops (ITDP's
BRT Planning Guide). `crowding_sweeps.py` has the iteration.

A search sees a plan in stages, and may stop at any: a guess with the times and felt frequencies of
the last plan that settled, and then one sweep at a time from empty buses. So a plan that is seen to
the end has the figures that are reported, however it was found.
"""

from typing import Annotated, NamedTuple

import numpy as np

from problems.compiled.jit import inner, kernel, step
from problems.compiled.lanes import WIDTH, filled, if_less, load, store, total
from problems.compiled.records import IMPOSSIBLE, MAX_LINES, ROW, PeriodRecord, SupplyRecord
from problems.compiled.typed import Record
from problems.domain.crowding import FULLEST, MOST_SWEEPS
from problems.domain.day import MOST_PERIODS
from problems.domain.line_set import WAYS, LineSet
from problems.domain.timing import Period
from problems.domain.tolerances import SLACK
from problems.models.crowding_sweeps import (
    ALIGHT,
    BOARD,
    BOARDING,
    CHANGES,
    CLOCK,
    DEVIATION,
    EMPTY_CLOCK,
    EMPTY_CYCLE,
    FELT,
    FREQUENCY,
    GAP,
    LEAVES,
    PASSES,
    PEAK,
    REACHABLE,
    RIDING,
    SHARED_AT,
    STAY,
    STOP_TIME,
    SUM,
    SWEEPS,
    TAKES,
    TRAVEL_TIME,
    VEHICLES,
    AnyFlows,
    Flows,
    arrived,
    choose,
    empty,
    lay_out,
    load_riders,
    respond,
)
from problems.models.interface import Equilibrium, Model, Response, Riders, Work

_PATIENCE = 5  # Sweeps in a row with a bus clearly too full, after which a search gives a plan up.
# The shares by which objectives may yet fall: after a guess, this over the number of stations; and
# after a sweep, twice the gap and this times its root. Climbs lose little by these, and gain speed.
_GUESS_DOUBT, _ROOT_DOUBT = 0.003, 0.03


class _AnyLeg(NamedTuple):
    weight: np.ndarray
    run: np.ndarray
    pace: np.ndarray
    dwell: np.ndarray


class _AnyPeriod(NamedTuple):
    """`PeriodRecord`, for any number of stations."""

    legs: tuple[_AnyLeg, _AnyLeg]
    stations: int
    trips: float
    layover: float
    wait_factor: float
    penalty: float
    capacity: float
    exponent: float
    boarding: float
    alighting: float

    @classmethod
    def of(cls, period: Period, weights: np.ndarray) -> "_AnyPeriod":
        up, down = (
            _AnyLeg(weight, *map(np.ascontiguousarray, (leg.run, leg.pace, leg.dwell)))
            for weight, leg in zip(weights, period.legs, strict=True)
        )
        times = weights[:, 0].sum(), period.layover, period.wait_factor, period.penalty
        return cls((up, down), period.stations, *map(float, (*times, *period.crowding)))


@inner
def _describe(period: _AnyPeriod, flows: AnyFlows, added: np.ndarray) -> float:
    """Of the flows just loaded: the wait that full buses add, and the riders who change at all.

    That wait is the one felt, less the one for the same lines at their full frequencies.
    """
    fresh, cells, calls, changers = flows.onward, flows.cells, flows.calls, filled(0.0)
    for way in range(2):
        for line in range(len(fresh)):
            for block in range(0, period.stations, WIDTH):
                store(fresh, (line, block), 0.0)
        for station in range(period.stations):
            first, end = flows.first_call[way, station], flows.first_call[way, station + 1]
            cell, more = flows.first_cell[way, station] - first, filled(0.0)
            for block in range(station & -WIDTH, period.stations, WIDTH):
                shared = felt = full = filled(1e-300)
                for call in range(first, end):
                    takes = load(cells, (cell + call, TAKES, 0))
                    shared = shared + takes * calls[call, SHARED_AT]
                    felt = felt + takes * calls[call, FELT]
                    full = full + takes * flows.by_line[flows.line[call], FREQUENCY]
                waiting = load(flows.waits, (way, station, block)) * shared
                more = more + (waiting / felt - waiting / full)
                riders = load(period.legs[way].weight, (0, station, block))
                for call in range(first, end):
                    index = flows.line[call], block
                    leaving = load(fresh, index) * load(cells, (cell + call, LEAVES, 0))
                    changers = changers + if_less(0.0, arrived(station, block), leaving, 0.0)
                    share = load(cells, (cell + call, TAKES, 0)) * calls[call, SHARED_AT] / shared
                    store(fresh, index, load(fresh, index) - leaving + riders * share)
                cell += end - first
            added[way, station] = period.wait_factor * total(more)
    return total(changers)


@kernel
def _iterate(
    period: _AnyPeriod, flows: AnyFlows, sweeps: tuple[int, int], added: np.ndarray
) -> tuple[bool, float]:
    """Whether it settles, and the riders who change. It makes no sweep if riders are stranded."""
    lines, whole, settled, changers = len(flows.by_line), flows.whole, False, 0.0
    lay_out(period, flows, lines)
    empty(period, flows, lines)
    while whole[DEVIATION] < REACHABLE and whole[SWEEPS] < (sweeps[0] if settled else sweeps[1]):
        load_riders(period, flows, lines)
        changers = _describe(period, flows, added)  # Before the shares move on.
        settled = respond(period, flows, lines)
    return settled, changers


def equilibrium(
    period: Period,
    lines: LineSet,
    frequency: np.ndarray,
    vehicles: np.ndarray,
    sweeps: tuple[int, int] = (1, MOST_SWEEPS),
) -> Response:
    """`sweeps` are the fewest and the most. Stranded riders are left out."""
    stations, stops = period.stations, np.array([lines.stops_along(way) for way in WAYS])
    flows, added = AnyFlows.blank(stops, sweeps[1]), np.zeros((2, stations))
    flows.by_line[:, VEHICLES], flows.by_line[:, FREQUENCY] = vehicles, frequency
    weights = np.zeros((2, 2, *flows.hours.shape[1:]))
    weights[..., :stations] = np.triu([period.weights, period.weights[:, ::-1, ::-1]], 1)
    settled, changers = _iterate(_AnyPeriod.of(period, weights), flows, sweeps, added)
    if not flows.whole[SWEEPS]:
        weights *= flows.hours[:, None] < REACHABLE
        settled, changers = _iterate(_AnyPeriod.of(period, weights), flows, sweeps, added)

    ways, at, line = np.nonzero(stops.transpose(0, 2, 1))
    calls, whole = np.zeros((flows.calls.shape[1], *stops.shape)), flows.whole.tolist()
    calls[:, ways, line, at] = flows.calls[: len(ways)].T
    last_stop = np.maximum.accumulate(stops * np.arange(stations), axis=2)
    flow = np.take_along_axis(calls[STAY] + calls[BOARD], last_stop, axis=2)
    flow *= np.flip(np.flip(stops, 2).cumsum(axis=2), 2) > stops  # Nobody is left after the end.
    changes = max(0.0, whole[CHANGES]) if changers else 0.0
    # The gap comes off the wait, so that the parts add up. Only the legs' sum is used.
    waiting = whole[TRAVEL_TIME] - whole[RIDING] - period.penalty * changes
    totals = np.array([waiting, whole[RIDING], changes, changers]), np.zeros(4)
    hours = np.where(flows.hours < REACHABLE, flows.hours, IMPOSSIBLE)[..., :stations]
    up, down = map(Riders, hours, flow, calls[BOARD], totals)
    stop_time = calls[STOP_TIME] + stops * np.array([leg.dwell for leg in period.legs])[:, None]
    boarding, frequency = flows.by_line[:, [BOARDING, FREQUENCY]].T
    found = Equilibrium(boarding, stop_time, added, whole[GAP], int(whole[SWEEPS]), settled)
    return Response(up, down, frequency, found)


def _assign(period: Period, lines: LineSet, frequency: np.ndarray) -> Response:
    return equilibrium(period, lines, frequency, np.zeros(len(frequency)))


class _Settled(Record):
    """The last plan that settled in a period. Tables are by direction, line and station."""

    stop_time: Annotated[np.ndarray, float, (2, MAX_LINES, ROW)]  # What riders add.
    passing: Annotated[np.ndarray, float, (2, MAX_LINES, ROW)]  # The share of f that is not felt.
    boarding: Annotated[np.ndarray, float, (2, ROW)]  # Hours an hour at a station, over all lines.
    usual_stop: Annotated[np.ndarray, float, (2, ROW)]  # The mean `stop_time` there.
    slowed: Annotated[np.ndarray, float, MAX_LINES]  # What riders add to each cycle.
    stops: Annotated[np.ndarray, "i1", (2, MAX_LINES, ROW)]
    buses: float  # An hour, over all lines.
    lines: int  # 0 where there is no such plan.


class Scratch(Record):
    flows: Flows
    settled: Annotated[np.ndarray, _Settled, MOST_PERIODS]
    like: Annotated[np.ndarray, int, MAX_LINES]  # For each line, the settled one most like it.
    when_empty: Annotated[np.ndarray, float, 2]  # The objectives before the first sweep.
    matched: bool  # Whether `like` is up to date.
    guessed: bool  # Whether the sweeps have yet to begin.
    overfull: int  # Sweeps in a row that have left a bus clearly too full.


@inner
def _sweep_work(period: PeriodRecord, flows: Flows) -> int:
    calls = flows.first_call[1, period.stations]
    return 200 + calls * (period.stations + 45) * 3 // 4


@step
def prepare(period: PeriodRecord, supply: SupplyRecord, scratch: Scratch) -> None:
    for way in range(2):
        for line in range(supply.lines):
            for station in range(period.stations):
                scratch.flows.stops[way, line, station] = supply.serving[way, station] >> line & 1
    lay_out(period, scratch.flows, supply.lines)
    scratch.matched = False


@step
def work(period: PeriodRecord, supply: SupplyRecord, scratch: Scratch) -> Work:
    prepare = 30 * period.stations + 4 * period.stations * supply.lines
    return Work(prepare, 4 * _sweep_work(period, scratch.flows), 0, 0)


@inner
def _remember(period: PeriodRecord, flows: Flows, lines: int, settled: _Settled) -> None:
    settled.lines, settled.buses = lines, 0.0
    for line in range(lines):
        settled.buses += flows.by_line[line, FREQUENCY]
        settled.slowed[line] = flows.by_line[line, BOARDING] / flows.by_line[line, FREQUENCY]
    for way in range(2):
        for station in range(period.stations):
            for line in range(lines):
                settled.stops[way, line, station] = flows.stops[way, line, station]
            hours, buses = 0.0, 1e-300
            for call in range(flows.first_call[way, station], flows.first_call[way, station + 1]):
                own, line = flows.calls[call], flows.line[call]
                frequency = flows.by_line[line, FREQUENCY]
                settled.stop_time[way, line, station] = own[STOP_TIME]
                settled.passing[way, line, station] = 1 - own[FELT] / frequency
                hours, buses = hours + own[STOP_TIME] * frequency, buses + frequency
            settled.boarding[way, station], settled.usual_stop[way, station] = hours, hours / buses


@inner
def _match(period: PeriodRecord, scratch: Scratch, lines: int, settled: _Settled) -> None:
    for line in range(lines):
        fewest = 2 * ROW
        for other in range(settled.lines):
            differ = 0
            for way in range(2):
                own, theirs = scratch.flows.stops[way, line], settled.stops[way, other]
                for station in range(period.stations):
                    differ += own[station] != theirs[station]
            if differ < fewest:
                scratch.like[line], fewest = other, differ
    scratch.matched = True


@inner
def _run_slowed(flows: Flows, line: int, slowed: float) -> None:
    own = flows.by_line[line]
    if own[VEHICLES] > 0:
        own[FREQUENCY] = own[VEHICLES] / (own[EMPTY_CYCLE] + slowed)
    own[BOARDING] = own[FREQUENCY] * slowed


@inner
def _guess(period: PeriodRecord, scratch: Scratch, lines: int, settled: _Settled) -> None:
    """Give each line the stop times and felt frequency of the settled one most like it.

    It errs towards the plan: a new stop passes nobody by, and fewer buses are no fuller.
    """
    flows, calls, by_line = scratch.flows, scratch.flows.calls, scratch.flows.by_line
    if not scratch.matched:
        _match(period, scratch, lines, settled)
    buses = 0.0
    for line in range(lines):
        _run_slowed(flows, line, settled.slowed[scratch.like[line]])
        buses, by_line[line, SUM] = buses + by_line[line, FREQUENCY], 0.0
    relief = min(1.0, settled.buses / buses) ** (2 * period.exponent)
    for way in range(2):
        for station in range(period.stations):
            first, end = flows.first_call[way, station], flows.first_call[way, station + 1]
            hours = 1e-300
            for call in range(first, end):
                own, like = calls[call], scratch.like[flows.line[call]]
                own[STOP_TIME], own[FELT] = settled.usual_stop[way, station], 1.0
                if settled.stops[way, like, station]:
                    own[STOP_TIME] = settled.stop_time[way, like, station]
                    own[FELT] -= relief * settled.passing[way, like, station]
                hours += own[STOP_TIME] * by_line[flows.line[call], FREQUENCY]
            # A station's riders take as long as before, whichever lines they share.
            scale = min(settled.boarding[way, station] / hours, 1e3)
            for call in range(first, end):
                own, line = calls[call], flows.line[call]
                own[CLOCK] = own[EMPTY_CLOCK] + by_line[line, SUM]
                by_line[line, SUM] += own[STOP_TIME] * scale
    for line in range(lines):
        _run_slowed(flows, line, by_line[line, SUM])
    for call in range(flows.first_call[1, period.stations]):
        calls[call, FELT] *= by_line[flows.line[call], FREQUENCY]
    choose(period, flows, lines, 0.0)


@inner
def _begin(period: PeriodRecord, scratch: Scratch, lines: int) -> None:
    empty(period, scratch.flows, lines)
    for objective in (TRAVEL_TIME, DEVIATION):
        scratch.when_empty[objective] = scratch.flows.whole[objective]


@inner
def _hand_over(supply: SupplyRecord, flows: Flows, doubt: float) -> tuple[float, float]:
    for line in range(supply.lines):
        supply.frequency[line] = flows.by_line[line, FREQUENCY]
        supply.boarding[line] = flows.by_line[line, BOARDING]
    if flows.whole[DEVIATION] > REACHABLE:
        supply.doubt = 0.0
        return IMPOSSIBLE, IMPOSSIBLE
    supply.doubt = doubt
    return flows.whole[TRAVEL_TIME], flows.whole[DEVIATION]


@step
def objectives(period: PeriodRecord, supply: SupplyRecord, scratch: Scratch) -> tuple[float, float]:
    flows, settled = scratch.flows, scratch.settled[period.number]
    for number in range(MOST_PERIODS * supply.forgets):
        scratch.settled[number].lines = 0
    for line in range(supply.lines):
        flows.by_line[line, VEHICLES] = supply.vehicles[line]
        flows.by_line[line, FREQUENCY] = supply.frequency[line]
    supply.work, scratch.overfull = _sweep_work(period, flows) // 3, 0
    scratch.guessed = supply.hasty and settled.lines > 0
    if scratch.guessed:
        _guess(period, scratch, supply.lines, settled)
        flows.whole[PEAK] = 0.0
        return _hand_over(supply, flows, _GUESS_DOUBT / period.stations)
    _begin(period, scratch, supply.lines)
    return _hand_over(supply, flows, 1.0)


@inner
def _mean_load(period: PeriodRecord, flows: Flows, lines: int) -> float:
    """Over all the lines that cross a segment, where it is greatest, and at the least."""
    most = vehicles = boarding = 0.0
    for line in range(lines):
        own = flows.by_line[line]
        vehicles, boarding = vehicles + own[VEHICLES], boarding + own[BOARDING]
    for way in range(2):
        for line in range(lines):
            last = period.stations - 1
            while last > 0 and not flows.stops[way, line, last]:
                last -= 1
            flows.by_line[line, SUM] = last
        riders, buses, begun = 0.0, 1e-300, 0
        for station in range(period.stations):
            for call in range(flows.first_call[way, station], flows.first_call[way, station + 1]):
                line = flows.line[call]
                riders += flows.calls[call, BOARD] - flows.calls[call, ALIGHT]
                change = 1 - (begun >> line & 1) - (flows.by_line[line, SUM] == station)
                buses, begun = buses + change * flows.by_line[line, FREQUENCY], begun | 1 << line
            if buses > 1e-9:
                most = max(most, riders / buses)
    # Later sweeps may move some of the boarding to other lines, and so speed these up.
    return most / (1 + 0.3 * boarding / vehicles) if vehicles else most


@step
def refine(period: PeriodRecord, supply: SupplyRecord, scratch: Scratch) -> tuple[float, float]:
    """One more sweep.

    A plan that is clearly too full, or never settles, is given up with a load above the limit. Its
    figures then serve only to rank it among such plans.
    """
    flows, whole, limit = scratch.flows, scratch.flows.whole, FULLEST * period.capacity
    supply.work, whole[PASSES] = _sweep_work(period, flows), 0
    if scratch.guessed:
        _begin(period, scratch, supply.lines)
        supply.work, scratch.guessed = 4 * supply.work // 3, False
    load_riders(period, flows, supply.lines)
    supply.work += int(whole[PASSES]) * (100 + 2 * period.stations)
    if whole[PEAK] > limit:
        mean = _mean_load(period, flows, supply.lines)
        if mean > limit * (1 + SLACK):
            whole[PEAK] = mean + period.capacity
            for objective in (TRAVEL_TIME, DEVIATION):
                whole[objective] = scratch.when_empty[objective] * min(10 * mean / limit, 1e3)
            return _hand_over(supply, flows, 0.0)
    settled, sweeps = respond(period, flows, supply.lines), whole[SWEEPS]
    scratch.overfull = (scratch.overfull + 1) * (whole[PEAK] > limit * (1 + 0.3 / sweeps))
    if settled and whole[PEAK] <= limit:
        _remember(period, flows, supply.lines, scratch.settled[period.number])
        scratch.matched = False
    if not settled and sweeps == MOST_SWEEPS:
        whole[PEAK] = max(whole[PEAK], period.capacity)
    if settled or sweeps == MOST_SWEEPS or scratch.overfull == _PATIENCE:
        return _hand_over(supply, flows, 0.0)
    gap = max(whole[GAP], 1e-12) if whole[PEAK] <= period.capacity else 1.0
    return _hand_over(supply, flows, min(1.0, 2 * gap + _ROOT_DOUBT * gap**0.5))


@step
def peak_load(period: PeriodRecord, supply: SupplyRecord, scratch: Scratch) -> float:
    return scratch.flows.whole[PEAK]


CROWDING = Model(
    name="crowding",
    assign=_assign,
    equilibrium=equilibrium,
    objectives=objectives,
    refine=refine,
    peak_load=peak_load,
    prepare=prepare,
    work=work,
    scratch=Scratch,
)
