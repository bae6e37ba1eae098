"""Stations' names, from those of their stops."""

from collections.abc import Iterable

from problems.inputs.tables.names import fold, listed, tidy


def distinct_names(given: Iterable[str], notices: list[str]) -> list[str]:
    """Names that a table can hold, and that stay distinct when they are matched loosely."""
    own = [
        tidy("".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in name))
        or f"Station {number}"
        for number, name in enumerate(given, start=1)
    ]
    reserved, names = set(map(fold, own)), []
    taken: set[str] = set()
    for first in own:
        name, copy = first, 1
        while fold(name) in (taken if copy == 1 else taken | reserved):
            copy += 1
            name = f"{first} ({copy})"
        taken.add(fold(name))
        names.append(name)
    if changed := [name for name, first in zip(names, own, strict=True) if name != first]:
        notices.append(f"Stations that share a name are numbered: {listed(changed, 3)}.")
    return names
