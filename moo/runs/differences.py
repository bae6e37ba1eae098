"""Where two corridors differ."""

from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.settings import setting_text
from problems.inputs.tables.names import tidy


def check_stations(one: Corridor, other: Corridor, subject: str, other_subject: str) -> None:
    """A plan names stations by their numbers, so both must have the same in the same order."""
    its, theirs = ([station.name for station in each.stations] for each in (one, other))
    if len(its) != len(theirs):
        how = f"it has {len(its)}, and {other_subject} has {len(theirs)}"
    else:
        pairs = enumerate(zip(its, theirs, strict=True), 1)
        unlike = ((n, a, b) for n, (a, b) in pairs if tidy(a).casefold() != tidy(b).casefold())
        how = next((f"its station {n} is {a}, and not {b}" for n, a, b in unlike), "")
    if how:
        raise InputError(
            f"{subject} has other stations than {other_subject}: {how}. A plan of one means "
            "nothing on the other."
        )


def periods_of(corridor: Corridor) -> str:
    return ", ".join(f"{each.name} {each.span}" for each in corridor.periods) or "no periods"


def value_text(value: object) -> str:
    return "none" if value is None else setting_text(value)


def differing_settings(one: Corridor, other: Corridor, but: str = "") -> dict[str, tuple[str, str]]:
    """By name, the value in each, as text."""
    its, theirs = vars(one.settings), vars(other.settings)
    return {
        name: (value_text(its[name]), value_text(theirs[name]))
        for name in its
        if its[name] != theirs[name] and name != but
    }
