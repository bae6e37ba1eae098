"""The periods of a day."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from problems.domain.errors import InputError
from problems.domain.plan import Plan
from problems.domain.settings import checked_number

MOST_PERIODS = 12
DAY = 24 * 3600


def clock(seconds: float) -> str:
    return f"{int(seconds // 3600):02}:{int(seconds // 60 % 60):02}"


@dataclass(frozen=True, repr=False)
class DayPeriod:
    """`start` and `end` are seconds after the service day's first midnight.

    `trips` is its demand table before `demand_hours` and the corridor's `demand_scale`. `baseline`
    has those of today's lines that run in it.
    """

    name: str
    start: int
    end: int
    trips: tuple[tuple[float, ...], ...]
    demand_hours: float
    run_factor: float = 1.0
    min_frequency: float | None = None
    baseline: Plan = ()

    def __post_init__(self) -> None:
        checked_number(f"demand_hours of {self.name}", self.demand_hours)
        checked_number(f"run_factor of {self.name}", self.run_factor)
        if self.min_frequency is not None:
            checked_number(f"min_frequency of {self.name}", self.min_frequency, zero=True)

    def __repr__(self) -> str:
        return f"<DayPeriod {self.name!r}, {self.span}>"

    @property
    def hours(self) -> float:
        return (self.end - self.start) / 3600

    @property
    def span(self) -> str:
        return f"{clock(self.start)}-{clock(self.end)}"


@dataclass(frozen=True)
class Thinning:
    """What was lost in thinning a day's front from the plans `found`.

    Each that was left out has a kept one that is worse, in any objective, by at most the share
    `within`. At no weights is the best score lower by more than `score_lost`.
    """

    found: int
    within: float
    score_lost: float


def check_periods(periods: Sequence[tuple[str, int, int]]) -> None:
    """Each is a name, a start and an end. They must make one day, in order."""
    if len(periods) > MOST_PERIODS:
        raise InputError(
            f"A day has at most {MOST_PERIODS} periods, and this one has {len(periods)}. Merge "
            "neighbours whose demand is alike."
        )
    seen = set()
    for name, start, end in periods:
        if not name.strip():
            raise InputError(f"The period from {clock(start)} needs a name, such as Midday.")
        if name.casefold() in seen:
            raise InputError(f"Two periods are named {name!r}. Give each a name of its own.")
        seen.add(name.casefold())
        if not 0 <= start < end <= 2 * DAY:
            raise InputError(
                f"The period {name!r} must end ({clock(end)}) after it starts ({clock(start)}), "
                "and by 48:00. Past midnight, count on: 25:30 is half past one."
            )
    for (one, start, end), (other, next_start, next_end) in pairwise(periods):
        both = (
            f"{one!r} ({clock(start)}-{clock(end)}) and {other!r} "
            f"({clock(next_start)}-{clock(next_end)})"
        )
        if next_end <= start:
            raise InputError(
                f"The periods {both} are out of order. List the earliest first. Past midnight, "
                "count on: 25:30 is half past one."
            )
        if next_start < end:
            raise InputError(f"The periods {both} overlap. End the first when the second starts.")
    if periods and periods[-1][2] - periods[0][1] > DAY:
        (first, start, _), (last, _, end) = periods[0], periods[-1]
        raise InputError(
            f"The day runs from {clock(start)} to {clock(end)}, which is more than 24 hours, so "
            f"{last!r} would overlap the next day's {first!r}. End it by {clock(start + DAY)}."
        )
