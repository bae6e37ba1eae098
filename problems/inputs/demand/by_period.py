"""What a period asks of a demand table, and how messages about periods are worded."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from problems.domain.day import clock
from problems.domain.errors import InputError
from problems.inputs.tables.keys import Keys
from problems.inputs.tables.names import fold
from problems.inputs.tables.opening import Source

Filter = dict[str, list[str]]


@dataclass(frozen=True, eq=False)
class PeriodRows:
    """`keys` are those of its table, and `filter` is the period's own.

    `own_table` says that the period has a `demand`, and `own_window` that this has time.from.
    `chooses` says that it names its rows itself, by a filter, a file, a sheet or such a window.
    """

    name: str
    start: int
    end: int
    source: Source
    keys: Keys
    filter: Filter
    demand_hours: float | None = None
    own_table: bool = False
    own_window: bool = False
    chooses: bool = False

    @property
    def hours(self) -> float:
        return (self.end - self.start) / 3600

    @property
    def window(self) -> tuple[int, int]:
        time = self.keys.time
        return (time.start, time.end) if time and self.own_window else (self.start, self.end)

    @property
    def whole_filter(self) -> Filter:
        """Its own filter takes the place of its table's, heading by heading."""
        return apart_from(self.keys.filter, self.filter) | self.filter

    def shares_table(self, other: "PeriodRows") -> bool:
        same = self.source is other.source or (
            not hasattr(self.source, "iloc")
            and not hasattr(other.source, "iloc")
            and self.source == other.source
        )
        return same and replace(self.keys, filter={}) == replace(other.keys, filter={})

    def reworded(self, message: str) -> str:
        return message.replace("[demand]", "[period.demand]") if self.own_table else message


def apart_from(filter_: Filter, other: Filter) -> Filter:
    replaced = {*map(fold, other)}
    return {heading: v for heading, v in filter_.items() if fold(heading) not in replaced}


def span(start: int, end: int) -> str:
    return f"from {clock(start)} to {clock(end)}"


@contextmanager
def during(period: PeriodRows) -> Iterator[None]:
    """Name the period in an error."""
    try:
        yield
    except InputError as error:
        error.args = (f"In the period {period.name!r}: {period.reworded(str(error))}",)
        raise


def by_period(notices: Mapping[str, Sequence[str]]) -> list[str]:
    """Each notice once, after the names of its periods unless it is about them all."""
    periods: dict[str, list[str]] = {}
    for name, own in notices.items():
        for notice in dict.fromkeys(own):
            periods.setdefault(notice, []).append(name)
    return [
        notice if len(names) == len(notices) else f"{', '.join(names)}: {notice}"
        for notice, names in periods.items()
    ]
