"""The model `crowding` (Cepeda, Cominetti and Florian 2006), by averaging flows.

A call is (line, direction, station). Flows map (destination, line, from, to) to riders an hour.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import count, islice

from tests.oracle import strategies
from tests.oracle.lines import cycle, fixed_dwell, pairs, ride, service, way
from tests.oracle.stops import DOWN, UP, both_ways, direction

FULLEST = 0.98
FLOOR = 0.001
MOST_SWEEPS = 1000
CRAWLING = 1e-6  # The frequency, during the sweeps, of a line with V <= W.


@dataclass
class Counts:
    """Riders an hour, by call."""

    board: Counter
    alight: Counter
    stay: Counter

    @classmethod
    def of(cls, flows):
        counts = cls(Counter(), Counter(), Counter())
        for (_, n, on, off), riders in flows.items():
            d = direction(on, off)
            counts.board[n, d, on] += riders
            counts.alight[n, d, off] += riders
            for station in way(on, off)[1:]:
                counts.stay[n, d, station] += riders
        return counts


class Conditions:
    """The frequencies, stop times and felt frequencies that these riders cause."""

    def __init__(self, corridor, plan, counts):
        self.corridor, self.plan, settings = corridor, plan, corridor.settings
        lines = sorted(plan, key=both_ways)
        calls = [(n, d, s) for n in lines for d in (UP, DOWN) for s in both_ways(n)[d]]
        taken = {
            c: (settings.boarding_s * counts.board[c] + settings.alighting_s * counts.alight[c])
            / 3600
            for c in calls
        }
        self.work = {n: sum(taken[c] for c in calls if c[0] == n) for n in lines}  # W
        covered = {n: service(corridor, n, plan[n], self.work[n])[1] for n in lines}
        self.swamped = [n for n in lines if covered[n] <= 0]
        self.frequency = {n: CRAWLING if n in self.swamped else covered[n] for n in lines}
        self.delay = {c: taken[c] / self.frequency[c[0]] for c in calls}
        self.felt = {c: self._felt(c[0], counts.board[c], counts.stay[c]) for c in calls}

    def _felt(self, n, board, stay):
        f, settings = self.frequency[n], self.corridor.settings
        room = f * settings.capacity - stay
        if room <= 0:
            return f * FLOOR
        return f * max(1 - min(board / room, 1) ** settings.crowding_exponent, FLOOR)

    def stop_time(self, call):
        return fixed_dwell(self.corridor, [call[2]]) + self.delay[call]

    def cycle(self, n):
        return cycle(self.corridor, n) + self.work[n] / self.frequency[n]

    def saturation(self, d, station):
        calls = [c for c in self.delay if c[1:] == (d, station)]
        return sum(self.frequency[c[0]] * self.stop_time(c) for c in calls)

    def ride(self, n, i, k):
        """With the stop's time where the rider boards, and none where they alight."""
        d = direction(i, k)
        return ride(self.corridor, n, i, k) + sum(self.delay.get((n, d, s), 0) for s in way(i, k))

    def waited_for(self, i, j):
        """The felt frequency of each line that stops at i on its way towards j."""
        calls = ((n, direction(i, j), i) for n in self.frequency)
        return {call[0]: self.felt[call] for call in calls if call in self.felt}

    def best_trips(self):
        """By pair with demand, the riders and their best trip, in the form of `thesis.trip`."""
        demand = pairs(self.corridor)
        to = {
            j: strategies.best_trips_to(self.corridor, self.waited_for, self.ride, j)
            for j in {j for _, j in demand}
        }
        return {(i, j): (riders, to[j][i]) for (i, j), riders in demand.items()}


class State:
    """Some flows, what they cause, and what riders would then do. Times are passenger-hours."""

    def __init__(self, corridor, plan, flows):
        self.flows, self.conditions = flows, Conditions(corridor, plan, Counts.of(flows))
        self.trips = self.conditions.best_trips()
        self.travel_time = sum(riders * trip[0] for riders, trip in self.trips.values() if trip)
        self.settled = False

    def best_flows(self):
        flows = Counter()
        for (_, j), (riders, trip) in self.trips.items():
            for share, *leg in trip[1] if trip else ():
                flows[j, *leg] += riders * share
        return flows

    @property
    def riding(self):
        return sum(riders * self.conditions.ride(*leg) for (_, *leg), riders in self.flows.items())

    @property
    def changes(self):
        return sum(riders for (j, _, _, off), riders in self.flows.items() if off != j)

    @property
    def penalties(self):
        return self.changes * self.conditions.corridor.settings.transfer_penalty_min / 60

    def _boardings(self):
        """By station and destination: each line's riders, and the frequencies that they feel."""
        x = defaultdict(Counter)
        for (j, n, on, _), riders in self.flows.items():
            x[on, j][n] += riders
        return [(on, j, own, self.conditions.waited_for(on, j)) for (on, j), own in x.items()]

    @property
    def waiting(self):
        headways = sum(max(x[n] / felt[n] for n in x) for _, _, x, felt in self._boardings())
        return self.conditions.corridor.settings.wait_factor * headways

    @property
    def added_wait(self):
        """By direction and station: the wait, less that for the same lines if every bus had room.

        A line that only some of the riders would take counts in that proportion.
        """
        added, now = Counter(), self.conditions
        for on, j, x, felt in self._boardings():
            headways = max(x[n] / felt[n] for n in x)
            full = sum(x[n] / felt[n] / headways * now.frequency[n] for n in x)
            more = headways - sum(x.values()) / full
            added[direction(on, j), on] += now.corridor.settings.wait_factor * more
        return added

    @property
    def gap(self):
        spent = self.riding + self.penalties + self.waiting
        return (spent - self.travel_time) / self.travel_time if self.travel_time else 0.0


def sweeps(corridor, plan):
    """The state after each sweep from empty buses, without end. Sweep k has the weight k²."""
    state, weights = State(corridor, plan, {}), 0
    for k in count(1):
        weights += k * k
        share, old, new = k * k / weights, Counter(state.flows), state.best_flows()
        flows = {leg: (1 - share) * old[leg] + share * new[leg] for leg in {**old, **new}}
        state = State(corridor, plan, flows)
        yield state


def equilibrium(corridor, plan, fewest=2, most=MOST_SWEEPS):
    """The first settled state from the `fewest`-th on, or else the last."""
    times = [None]
    for k, state in enumerate(islice(sweeps(corridor, plan), most), start=1):
        times.append(state.travel_time)
        if k >= fewest and abs(times[k] - times[k // 2]) <= 2e-4 * times[k] and state.gap < 1e-4:
            state.settled = True
            break
    return state
