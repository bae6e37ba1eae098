"""Find the [demand] keys under which a table reads, from what its refusals offer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from problems.domain.errors import InputError
from problems.inputs.corridor.sections import checked_keys
from problems.inputs.tables.keys import Keys, KeysNeeded
from problems.inputs.tables.text import doubting_encoding

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Settled(Generic[_Result]):
    """`keys` are those that the table itself settles, and `advice` says what is left to choose.

    `tried` also has one choice for each open question, under which `result` was read.
    """

    result: _Result | None
    keys: dict[str, Any]
    tried: dict[str, Any]
    advice: list[str]
    notices: list[str]


def settle(
    read: Callable[[Keys, list[str]], _Result],
    keys: dict[str, Any],
    trial: dict[str, Any],
    earlier: Sequence[str] = (),
) -> Settled[_Result]:
    """Read again and again, each time with the keys that the last refusal offered.

    `earlier` is the advice of a reading that this one continues.
    """
    tried, advice = merged(keys, trial), [*earlier]
    while True:
        notices: list[str] = []
        try:
            with doubting_encoding(notices):
                result = read(checked_keys("demand", tried), notices)
            return Settled(result, keys, tried, advice, notices)
        except KeysNeeded as need:
            # Past a choice that is the user's, nothing is sure: another sheet may differ.
            if merged(tried, need.sure) != tried and not advice:
                keys, tried = merged(keys, need.sure), merged(tried, need.sure)
                continue
            advice.append(str(need))
            before, tried = tried, merged(merged(tried, need.sure), need.trial)
            if tried != before and not need.sure.keys() & {"aliases", "ignore_stations"}:
                continue
        except InputError as error:
            advice.append(str(error))
        return Settled(None, keys, tried, advice, [])


def merged(keys: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    return keys | {
        key: keys.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in more.items()
    }
