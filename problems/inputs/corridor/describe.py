"""Work out the [demand] keys that a table needs, as far as the table itself can tell."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from problems.inputs.corridor.settling import merged, settle
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.labels import Matcher
from problems.inputs.demand.period import Asked, time_keys
from problems.inputs.demand.reader import read_demand, read_rows
from problems.inputs.demand.window import Coverage
from problems.inputs.tables.keys import spelt


@dataclass(frozen=True)
class Description:
    """`keys` go under [demand], beside `file`. `advice` is empty if the table then reads.

    `coverage` is that of the rows which `time` keeps, where it is among the keys.
    """

    keys: dict[str, Any]
    advice: list[str]
    coverage: Coverage | None = None


def describe_demand(
    path: Path,
    stations: Sequence[str],
    stops: FeedStops | None = None,
    period: Asked | None = None,
) -> Description:
    """Trips that carry a time are kept to the `period`."""
    keys: dict[str, Any] = {}
    tried: dict[str, Any] = {}
    advice: list[str] = []
    coverage = None
    if period:
        timed = settle(
            lambda own, _: time_keys(read_rows(path, Matcher(stations, own), []), period), {}, {}
        )
        if timed.result is None:
            return Description(timed.keys, timed.advice)
        keys, tried, (time, coverage, doubts) = timed.keys, timed.tried, timed.result
        advice = timed.advice + doubts
        if time and timed.advice:  # Past a choice that is the user's, the keys may not hold.
            advice.append(
                f"To keep the period's rows, add {spelt(time=time)} under [demand], "
                "and remove demand_hours."
            )
            coverage = None
        elif time:
            keys = merged(keys, {"time": time})
    found = settle(
        lambda own, notices: read_demand(path, stations, notices, own, stops), keys, tried, advice
    )
    return Description(found.keys, found.advice, coverage)
