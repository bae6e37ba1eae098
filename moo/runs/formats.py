"""The versions of a run's format. A run is written in the lowest that can hold it."""

from typing import Any

from problems.domain.settings import OF_A_DAY, OF_CROWDING, SETTINGS

FORMAT = 2
# What format 2 added, with the values that format 1 takes for granted.
_SETTINGS = {
    each.name: each.default
    for each in SETTINGS
    if each.metadata["since"] > 1 and each.name not in OF_A_DAY and each not in OF_CROWDING
}
_OF_A_LINE = dict.fromkeys(("back", "one_way", "headway_min"))


def in_lowest_format(document: dict[str, Any]) -> tuple[int, dict[str, Any]]:
    """The format of run.json's content, and that content without the keys of a later one."""
    if not document["outcome"]["seeds"]:
        single = {key: value for key, value in document["outcome"].items() if key != "seeds"}
        document = document | {"outcome": single}
    # An earlier reader of format 2 refuses a setting that it does not know.
    unset = [(each.name, each.default) for each in OF_CROWDING]
    stated = dict(item for item in document["corridor"]["settings"].items() if item not in unset)
    corridor = document["corridor"] | {"settings": stated}
    document, crowds = document | {"corridor": corridor}, any(name in stated for name, _ in unset)
    if corridor["periods"]:
        return FORMAT, document
    corridor = {key: value for key, value in corridor.items() if key != "periods"}
    corridor["settings"] = {k: v for k, v in corridor["settings"].items() if k not in OF_A_DAY}
    outcome = {key: value for key, value in document["outcome"].items() if key != "thinning"}
    document = document | {"outcome": outcome, "corridor": corridor}
    parts = [
        (corridor["settings"], _SETTINGS),
        *((line, _OF_A_LINE) for line in corridor["baseline"]),
    ]
    by_direction = any(
        isinstance(line[0], tuple) for line in document["search"]["rules"]["require"]
    )
    later = by_direction or crowds
    if later or any(not added.items() <= part.items() for part, added in parts):
        return FORMAT, document
    settings, *lines = (
        {key: part[key] for key in part if key not in added} for part, added in parts
    )
    return 1, document | {"corridor": corridor | {"settings": settings, "baseline": lines}}
