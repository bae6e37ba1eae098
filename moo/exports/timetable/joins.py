"""How one line passes from each period to the next.

A line keeps its headway within a period, so only its start in each direction is free. A start must
suit the periods on both sides, and so in turn theirs. The least that each start costs over the
rest of the day is found by dynamic programming, and the stagger weighs that against riders' waits.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from moo.exports.feed_details import Hours
from moo.exports.timetable.stagger import Choices
from moo.exports.timetable.trips import HALF_MINUTE, Rota, Start
from problems.domain.line_set import DOWN, UP, WAYS

SHORTEST = 0.75  # Of the shorter headway: the least interval across a change of period.

# Each fault costs a share of the riders' wait, which it must save to be worth having.
_BARRED = 1e6
_ODD_SECONDS, _NO_TRIP = 4.0, 4.0
_VEHICLE_AT_THE_PEAK, _VEHICLE = 1.0, 0.1
_OVERTAKING, _SHORT_INTERVAL, _LESS_ROUND, _LATER_CHOICE = 0.25, 0.1, 0.01, 1e-8
_FURTHER_STARTS = 24


@dataclass(frozen=True)
class Stint:
    """A line in one period. `starts` are by direction, and `faults` by start up and start down.

    In a direction that the line does not run, it has one start, which means nothing.
    """

    rota: Rota
    hours: Hours
    starts: tuple[np.ndarray, ...]
    faults: np.ndarray

    @classmethod
    def of(cls, rota: Rota, hours: Hours, usual: Choices, at_the_peak: bool) -> "Stint":
        """It has the `usual` starts, and enough others that some always fit its neighbours."""
        span = math.ceil(rota.headway)
        step = HALF_MINUTE * math.ceil(span / HALF_MINUTE / _FURTHER_STARTS)
        further = np.arange(0, span, step)
        if 8 * step > span:
            further = np.union1d(further, np.arange(0, span, max(1, span // 8)))
        starts = tuple(
            np.union1d(usual.times[way], further) if way in rota.calls else np.zeros(1, int)
            for way in WAYS
        )
        up, down = np.ix_(*starts)
        faults = _LESS_ROUND + np.zeros((up.size, down.size))
        if rota.turns:
            spare = (down - up - rota.turns.start) % float(rota.headway)
            faults += (spare > len(rota.turns) - 1) * (
                _VEHICLE_AT_THE_PEAK if at_the_peak else _VEHICLE
            )
        faults += _ODD_SECONDS * rota.is_published * (up % HALF_MINUTE + down % HALF_MINUTE > 0)
        places = tuple(np.searchsorted(starts[way], usual.times.get(way, 0)) for way in WAYS)
        faults[places] = _LATER_CHOICE * np.arange(len(usual.faults))
        for way in rota.calls:
            idle = _beats(rota, starts[way], 0) >= hours.seconds
            faults += _NO_TRIP * np.expand_dims(idle, 1 - way)
        return cls(rota, hours, starts, faults)


def _beats(rota: Rota, starts: np.ndarray, time: int, back: int = 0) -> np.ndarray:
    """For each start, the first departure from `time` on, or the one so many before that."""
    return np.array([rota.departure(s, rota.number_at(s, time) - back) for s in starts.tolist()])


def _join(one: Stint, other: Stint, way: int) -> np.ndarray:
    """The fault of the change in one direction, by the earlier start and the later."""
    if way not in one.rota.calls:
        return np.zeros((1, 1))
    last = _beats(one.rota, one.starts[way], one.hours.seconds, back=1) - one.hours.seconds
    interval = _beats(other.rota, other.starts[way], 0) - last[:, None]
    shorter, longer = sorted((float(one.rota.headway), float(other.rota.headway)))
    barred = (interval < SHORTEST * shorter) | (interval > math.ceil(longer))
    gained = one.rota.calls[way][-1].arrival_s - other.rota.calls[way][-1].arrival_s
    short = np.maximum(0, 1 - interval / math.floor(shorter))
    return _BARRED * barred + _OVERTAKING * (interval <= gained) + _SHORT_INTERVAL * short


def _carried(faults: np.ndarray, join: Sequence[np.ndarray]) -> np.ndarray:
    """The least fault with which each pair of starts can be reached, across one change."""
    by_up = np.array([(faults + column[:, None]).min(axis=0) for column in join[UP].T])
    return np.array([(by_up + column).min(axis=1) for column in join[DOWN].T]).T


class Run:
    """A line's stints in periods that follow each other with no gap."""

    def __init__(self, stints: dict[int, Stint]) -> None:
        """`stints` are by the period's place in the day, in order."""
        self._stints = stints
        self._joins: dict[tuple[int, int], list[np.ndarray]] = {}
        places = [*stints]
        for at in places[1:]:
            self._joins[at - 1, at] = [_join(stints[at - 1], stints[at], way) for way in WAYS]
            self._joins[at, at - 1] = [each.T for each in self._joins[at - 1, at]]
        # By a neighbour and a period: the least fault of that neighbour and all beyond it.
        self._beyond: dict[tuple[int, int], np.ndarray] = {}
        for step in (1, -1):
            for at in places[::step][1:]:
                near = at - step
                faults = stints[near].faults + self._beyond.get((near - step, near), 0)
                self._beyond[near, at] = _carried(faults, self._joins[near, at])

    def choices(self, at: int, settled: dict[int, Start]) -> Choices:
        """The starts that fit. The periods `settled` so far must follow each other, up to this."""
        stint = self._stints[at]
        faults = stint.faults.copy()
        for near in (at - 1, at + 1):
            if near in self._stints and near in settled:
                for way, start in settled[near].items():
                    place = np.searchsorted(self._stints[near].starts[way], start)
                    faults += np.expand_dims(self._joins[near, at][way][place], 1 - way)
            elif near in self._stints:
                faults += self._beyond[near, at]
        faults -= faults.min()
        places = np.nonzero(faults < _BARRED / 2)
        times = {way: stint.starts[way][places[way]] for way in stint.rota.calls}
        return Choices(times, faults[places])
