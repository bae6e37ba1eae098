"""Lines in whole seconds, and the trips that they make."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from moo.exports.calls import DIRECTIONS, Call, checked_headway, passages
from moo.exports.feed_details import Hours
from moo.runs.evaluation import LineFigures
from problems.domain.corridor import Corridor
from problems.domain.line_set import DOWN, UP

MINUTE, HALF_MINUTE = 60, 30
_NOISE_S = 1e-6

# By direction: when one and the same vehicle leaves, in seconds after its period opens.
Start = dict[int, int]


@dataclass(frozen=True, eq=False)
class Rota:
    """How a line's vehicles go round, in whole seconds. Only `headway` may have a fraction.

    `calls` count from the departure at the first stop, and `rest` is the layover at each end.
    A vehicle may leave down any of `turns` after it left up, and still be back for its next trip.
    """

    line: LineFigures
    headway: Fraction
    calls: dict[int, list[Call]]
    rest: int
    turns: range

    @classmethod
    def of(cls, corridor: Corridor, line: LineFigures) -> "Rota":
        headway = _exact(checked_headway(line))
        half = 30 * corridor.settings.layover_min
        rest, calls = math.ceil(half - _NOISE_S), {}
        for way, exact in passages(corridor, line).items():
            # A trip is never rounded up, since a line may have no second to spare.
            longest = math.floor(exact[-1].departure_s + half + _NOISE_S) - rest
            calls[way] = _in_whole_seconds(exact, max(0, longest))
        if len(calls) == 1:
            return cls(line, headway, calls, rest, range(0))
        out, back = (
            int(calls[way][-1].departure_s - calls[other][0].arrival_s) + rest
            for way, other in ((UP, DOWN), (DOWN, UP))
        )
        # A line that states too few vehicles for its frequency is timed as if it had enough.
        vehicles = max(line.vehicles, math.ceil((out + back - 0.01) / headway))
        headway = max(headway, Fraction(out + back, vehicles))
        last = min(math.floor(vehicles * headway) - back, out + math.ceil(headway))
        return cls(line, headway, calls, rest, range(out, last + 1))

    @property
    def is_published(self) -> bool:
        """Whether all its departures fall on half minutes, if the first does."""
        return self.headway % HALF_MINUTE == 0

    def departures(self, start: int, seconds: int) -> list[int]:
        """Those from 0 up to `seconds`, in a direction that has one at `start`.

        Each is rounded down from the exact headway, so that errors do not add up.
        """
        numbers = range(self.number_at(start, 0), self.number_at(start, seconds))
        return [self.departure(start, number) for number in numbers]

    def number_at(self, start: int, time: int) -> int:
        """Of the first departure from `time` on, where the one at `start` is number 0."""
        return -((start - time) * self.headway.denominator // self.headway.numerator)

    def departure(self, start: int, number: int) -> int:
        return start + number * self.headway.numerator // self.headway.denominator


def _exact(headway: float) -> Fraction:
    """A frequency such as 0.66667 an hour means every 90 minutes."""
    near = HALF_MINUTE * round(headway / HALF_MINUTE)
    meant = near if math.isclose(headway, near, rel_tol=2e-5) else headway
    return Fraction(meant).limit_denominator(1_000_000)


def _in_whole_seconds(calls: list[Call], longest: int) -> list[Call]:
    def whole(seconds: float) -> int:
        return min(round(seconds), longest) - min(round(calls[0].departure_s), longest)

    return [
        replace(call, arrival_s=whole(call.arrival_s), departure_s=whole(call.departure_s))
        for call in calls
    ]


@dataclass(frozen=True, eq=False)
class Trip:
    """Times are seconds into the service day."""

    id: str
    rota: Rota
    way: int
    leaves: int

    @property
    def label(self) -> str:
        """Its line's."""
        return self.rota.line.label

    @property
    def calls(self) -> list[Call]:
        """Every station that it stops at or passes. Their times count from `leaves`."""
        return self.rota.calls[self.way]

    @property
    def arrives(self) -> int:
        return self.leaves + int(self.calls[-1].arrival_s)

    @property
    def begins(self) -> int:
        """When it starts to take riders on."""
        return self.leaves + int(self.calls[0].arrival_s)

    @property
    def ends(self) -> int:
        """When its last rider is off."""
        return self.leaves + int(self.calls[-1].departure_s)


def list_trips(periods: Sequence[tuple[Hours, dict[Rota, Start]]]) -> list[Trip]:
    """A line's trips in each direction are numbered through all the periods."""
    trips, counts = [], Counter[str]()
    for hours, starts in periods:
        for rota, start in starts.items():
            for way in rota.calls:
                name = f"{rota.line.label}-{DIRECTIONS[way]}"
                for time in rota.departures(start[way], hours.seconds):
                    counts[name] += 1
                    trips.append(Trip(f"{name}-{counts[name]}", rota, way, hours.opens + time))
    return sorted(trips, key=lambda trip: trip.leaves)
