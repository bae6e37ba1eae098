"""Work out the [demand] keys that a table needs, as far as the table itself can tell."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from problems.domain.errors import InputError
from problems.inputs.corridor.sections import checked_keys
from problems.inputs.demand.feed_stops import FeedStops
from problems.inputs.demand.reader import read_demand
from problems.inputs.tables.keys import KeysNeeded


@dataclass(frozen=True)
class Description:
    """`keys` go under [demand], beside `file`. `advice` is empty if the table then reads."""

    keys: dict[str, Any]
    advice: list[str]


def describe_demand(
    path: Path, stations: Sequence[str], stops: FeedStops | None = None
) -> Description:
    """Read the table again and again, each time with the keys that the last refusal offered."""
    keys: dict[str, Any] = {}
    tried: dict[str, Any] = {}
    advice: list[str] = []
    while True:
        try:
            read_demand(path, stations, [], checked_keys("demand", tried), stops)
        except KeysNeeded as need:
            # Past a choice that is the user's, nothing is sure: another sheet may differ.
            if _merged(tried, need.sure) != tried and not advice:
                keys = tried = _merged(tried, need.sure)
                continue
            advice.append(str(need))
            before, tried = tried, _merged(_merged(tried, need.sure), need.trial)
            if (
                tried != before
                and "ignore_stations" not in need.sure
                and "aliases" not in need.sure
            ):
                continue
        except InputError as error:
            advice.append(str(error))
        return Description(keys, advice)


def _merged(keys: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    return keys | {
        key: keys.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in more.items()
    }
