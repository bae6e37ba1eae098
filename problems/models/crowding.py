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
from problems.models.crowding_sweeps import (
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


@step
def objectives(period: PeriodRecord, supply: SupplyRecord, flows: Flows) -> tuple[float, float]:
    return 0.0, 0.0


@step
def peak_load(period: PeriodRecord, supply: SupplyRecord, flows: Flows) -> float:
    return flows.whole[PEAK]


CROWDING = Model(
    name="crowding",
    assign=_assign,
    equilibrium=equilibrium,
    objectives=objectives,
    peak_load=peak_load,
    scratch=Flows,
)
