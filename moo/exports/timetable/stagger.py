"""When each line should leave, so that the gaps are even where lines share their riders.

Riders who come at random wait in proportion to the squares of the gaps. Each line in turn takes
the start that makes that wait least, given the others', until none can do better. One-way lines
then move if that lets the plan's vehicles work every trip.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from moo.exports.calls import stopping
from moo.exports.timetable.trips import HALF_MINUTE, MINUTE, Rota, Start
from moo.exports.timetable.turning import shortfalls
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.line_set import DOWN, UP, WAYS

# These bound the work, whatever the corridor and the hours.
_MOST_QUEUES, _MOST_DEPARTURES, _MOST_OFFSETS, _ORDERS, _ROUNDS = 100, 300, 60, 3, 8
_FINE_STEP_S = 5  # For a short headway that leaves the minutes anyway.
_GAIN = 1e-9


@dataclass(frozen=True)
class _Queue:
    """The riders at one station who can take any of some lines.

    `delays` has the seconds from each such line's departure until it leaves this station.
    A queue `at_a_terminal` has no riders, and keeps all the lines that stop there apart.
    """

    delays: dict[int, float]
    weight: float
    at_a_terminal: bool


@dataclass(frozen=True)
class Choices:
    """A line's possible starts, by direction. Of equals, the first is preferred.

    A start's `faults` are the share by which it must shorten the wait to be worth taking.
    """

    times: dict[int, np.ndarray]
    faults: np.ndarray

    def fault_of(self, start: Start) -> float:
        same = np.all([times == start[way] for way, times in self.times.items()], axis=0)
        return float(self.faults[same][0])


def usual_choices(rotas: Sequence[Rota], seconds: int, both_ends: bool) -> list[Choices]:
    """By line. With `both_ends`, one that cannot leave each of them in the time is refused."""
    step = _step(rotas)
    every = (_choices(rota, step, seconds, both_ends) for rota in rotas)
    return [Choices(times, np.zeros(len(next(iter(times.values()))))) for times in every]


def stagger(
    corridor: Corridor,
    rotas: Sequence[Rota],
    choices: Sequence[Choices],
    seconds: int,
    vehicles: int,
) -> list[Start]:
    """A start for each line, in a timetable of so many seconds."""
    horizon = min(seconds, _MOST_DEPARTURES / sum(1 / rota.headway for rota in rotas))
    waits = _Waits(rotas, [_queues(corridor, rotas, way) for way in WAYS], float(horizon))
    busiest = sorted(range(len(rotas)), key=lambda line: rotas[line].headway)
    tries = [
        _settle(waits, choices, busiest[first:] + busiest[:first])
        for first in range(min(_ORDERS, len(rotas)))
    ]
    totals = np.array([waits.total(starts) for starts in tries])
    faults = np.array([sum(choices[n].fault_of(each[n]) for n in each) for each in tries])
    best = tries[_first_least(_weighed(totals, faults))]
    best = _within_vehicles(waits, rotas, choices, best, seconds, vehicles)
    return [best[line] for line in range(len(rotas))]


def _weighed(waits: np.ndarray, faults: np.ndarray) -> np.ndarray:
    """The 1 lets faults count on a line that shares no riders."""
    return waits + (waits + 1) * faults


def _step(rotas: Sequence[Rota]) -> int:
    """Whole minutes, unless they are too coarse to fit the lines between each other."""
    headways = [int(rota.headway) for rota in rotas if rota.is_published]
    roomy = all(math.gcd(*pair) >= 2 * MINUTE * len(headways) for pair in combinations(headways, 2))
    return MINUTE if roomy else HALF_MINUTE


def _choices(rota: Rota, step: int, seconds: int, both_ends: bool) -> dict[int, np.ndarray]:
    """The starts that its vehicles can keep, by direction."""
    span = min(math.ceil(rota.headway), seconds)
    if not rota.is_published and span < 10 * MINUTE:
        step = _FINE_STEP_S
    step *= math.ceil(span / step / _MOST_OFFSETS)
    offsets = range(0, span, step)
    if not rota.turns:
        return {way: np.array(offsets) for way in rota.calls}
    pairs = [
        (up, down)
        for up in offsets
        for down in _returns(range(up + rota.turns.start, up + rota.turns.stop), step)
    ]
    whole = [(up, down) for up, down in pairs if span < seconds or rota.departures(down, seconds)]
    if both_ends and not whole:
        raise InputError(
            f"Line {rota.line.text} runs every {rota.line.headway_min:.1f} min, and cannot leave "
            "both of its ends between --from and --to. Give longer hours."
        )
    return dict(zip((UP, DOWN), np.array(whole or pairs).T, strict=True))


def _returns(possible: range, step: int) -> list[int]:
    """The roundest of these times, and first those that share the spare time between the ends."""
    for each in (step, MINUTE, HALF_MINUTE):
        if round_ones := possible[-possible.start % each :: each]:
            return sorted(round_ones, key=lambda time: abs(2 * time - possible[0] - possible[-1]))
    return [possible[len(possible) // 2]]


def _queues(corridor: Corridor, rotas: Sequence[Rota], way: int) -> list[_Queue]:
    leaving = {
        line: {call.stop: call.departure_s for call in stopping(rota.calls[way])}
        for line, rota in enumerate(rotas)
        if way in rota.calls
    }
    terminals = {rotas[line].calls[way][0].stop for line in leaving}
    served = sorted({stop for stops in leaving.values() for stop in stops}, reverse=way == DOWN)
    # A pair with no riders in the table still counts for a little.
    least = corridor.demand.mean() / 10
    riders: dict[tuple[int, tuple[int, ...]], float] = defaultdict(float)
    for origin, to in combinations(served, 2):
        lines = tuple(line for line, stops in leaving.items() if origin in stops and to in stops)
        if len(lines) > 1:
            riders[origin, lines] += corridor.demand[origin - 1, to - 1] + least
    queues = [
        _Queue({line: leaving[line][origin] for line in lines}, weight, False)
        for (origin, lines), weight in riders.items()
    ]
    queues = sorted(queues, key=lambda queue: -queue.weight)[:_MOST_QUEUES]
    for terminal in sorted(terminals):
        delays = {
            line: stops[terminal]
            for line, stops in leaving.items()
            if terminal in stops and terminal != rotas[line].calls[way][-1].stop
        }
        queues += [_Queue(delays, 0, True)] if len(delays) > 1 else []
    return queues


class _Waits:
    """The wait of riders who have a choice of lines, over `horizon` seconds of steady running."""

    def __init__(self, rotas: Sequence[Rota], queues: list[list[_Queue]], horizon: float) -> None:
        self._headways = [float(rota.headway) for rota in rotas]
        self._beats = [each * np.arange(math.ceil(horizon / each) + 1) for each in self._headways]
        self._queues, self._horizon = queues, horizon
        self._riders = [sum(queue.weight for queue in each) or 1 for each in queues]

    def of_line(
        self, line: int, choices: dict[int, np.ndarray], starts: dict[int, Start]
    ) -> np.ndarray:
        """By choice, in the queues that this line serves. Lines with no start yet do not run."""
        waits = np.zeros(len(next(iter(choices.values()))))
        for way, times in choices.items():
            distinct, places = np.unique(times, return_inverse=True)
            for queue in self._queues[way]:
                if line in queue.delays:
                    others = {n: starts[n][way] for n in queue.delays if n in starts and n != line}
                    if others:
                        waits += self._wait(way, queue, others | {line: distinct})[places]
        return waits

    def total(self, starts: dict[int, Start]) -> float:
        return sum(
            float(self._wait(way, queue, {line: starts[line][way] for line in queue.delays})[0])
            for way in WAYS
            for queue in self._queues[way]
        )

    def _wait(self, way: int, queue: _Queue, starts: dict[int, int | np.ndarray]) -> np.ndarray:
        """One line may have an array of starts, and the result has a wait for each."""
        count = max(map(np.size, starts.values()))
        firsts = {
            line: np.full(count, (start + queue.delays[line]) % self._headways[line])
            for line, start in starts.items()
        }
        times = np.hstack([first[:, None] + self._beats[line] for line, first in firsts.items()])
        times.sort(axis=1)
        # Those who came from `since` to `until` all leave at `times`.
        until = np.minimum(times, self._horizon)
        since = np.zeros_like(until)
        since[:, 1:] = until[:, :-1]
        wait = queue.weight * ((until - since) * (times - (until + since) / 2)).sum(axis=1)
        if queue.at_a_terminal:
            # Vehicles should not leave a terminal together, even if few riders board there.
            gaps = np.diff(times, axis=1)
            together = (gaps < HALF_MINUTE / 2) & (times[:, :-1] < self._horizon)
            usual = 1 / sum(1 / self._headways[line] for line in firsts)
            wait += self._riders[way] * usual**2 * together.sum(axis=1)
        return wait


def _settle(waits: _Waits, choices: Sequence[Choices], order: Sequence[int]) -> dict[int, Start]:
    taken: dict[int, int] = {}
    starts: dict[int, Start] = {}
    for _ in range(_ROUNDS):
        before = dict(taken)
        for line in order:
            times = choices[line].times
            costs = _weighed(waits.of_line(line, times, starts), choices[line].faults)
            if line not in taken or costs[taken[line]] > costs.min() * (1 + _GAIN):
                taken[line] = _first_least(costs)
                starts[line] = {way: int(each[taken[line]]) for way, each in times.items()}
        if taken == before:
            break
    return starts


def _within_vehicles(
    waits: _Waits,
    rotas: Sequence[Rota],
    choices: Sequence[Choices],
    even: dict[int, Start],
    seconds: int,
    vehicles: int,
) -> dict[int, Start]:
    """Starts at which one-way lines bring each other's vehicles back in time; or else `even`."""
    starts, lacking = dict(even), math.inf
    movable = [line for line, rota in enumerate(rotas) if len(rota.calls) == 1]
    if not movable or not shortfalls(rotas, even, 0, [even[0]], seconds, vehicles)[0]:
        return even
    for _ in range(_ROUNDS):
        before = dict(starts)
        for line in movable:
            ((way, times),) = choices[line].times.items()
            options = [{way: int(time)} for time in times]
            short = shortfalls(rotas, starts, line, options, seconds, vehicles)
            lacking = short.min()
            costs = _weighed(waits.of_line(line, {way: times}, starts), choices[line].faults)
            starts[line] = options[_first_least(np.where(short == lacking, costs, np.inf))]
        if starts == before:
            break
    return even if lacking else starts


def _first_least(costs: np.ndarray) -> int:
    """Blind to the last bits, so that every machine chooses alike."""
    return int(np.argmax(costs <= costs.min() * (1 + _GAIN)))
