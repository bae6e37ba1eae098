"""Find each of a demand table's stops among the rows of `--stations`."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations

from problems.inputs.counts.places import Place, Places, km_apart
from problems.inputs.counts.stops import Stop
from problems.inputs.counts.wording import GENERIC, common_words, words_of
from problems.inputs.gtfs.pairing import SAME_NAME_KM
from problems.inputs.tables.matching import code_key, name_key
from problems.inputs.tables.names import listed
from problems.inputs.tables.synonyms import words

_Found = dict[Stop, list[Place]]


def locate(stops: Sequence[Stop], heading: str | None, places: Places, needs: list[str]) -> None:
    """Set each stop's `place`, by its number or else its name. `heading` is that of the numbers."""
    by_name: _Found = {}
    # Such as the name of the line, which a feed may put after every stop's.
    common = common_words([stop.name for stop in stops], [place.name for place in places.rows])

    def own_words(name: str) -> frozenset[str]:
        return words_of(name) - common or words_of(name)

    for key in (own_words, words_of, name_key):  # The stricter wins.
        by_name |= _found(stops, lambda s: s.names, places.rows, lambda p: p.names, key)
    found = by_name | _by_number(stops, heading or "", places, by_name, needs)
    spread = [stop for stop, rows in found.items() if _far_apart(rows)]
    for stop, rows in found.items():
        stop.place = None if stop in spread else rows[0]
    number = {stop: at for at, stop in enumerate(stops)}
    sure = [stop for stop in stops if stop.place]
    for stop in spread if sure else ():
        beside = sorted(sure, key=lambda other: abs(number[other] - number[stop]))[:2]
        stop.place = min(found[stop], key=lambda p: sum(km_apart(p, s.place) or 0 for s in beside))
    if spread and sure:
        needs.append(
            f"{places.source} has several places, far apart, for {listed(s.name for s in spread)}. "
            "The one nearest to its neighbours is taken. Check its position."
        )


def _by_number(
    stops: Sequence[Stop], heading: str, places: Places, by_name: _Found, needs: list[str]
) -> _Found:
    """One stop's code may be another's id, so a table goes wholly by the kind that fits best."""

    def numbers(stop: Stop) -> list[str]:
        return stop.ids or stop.names  # A plain heading may have ids below it.

    def fit(found: _Found) -> int:
        return sum(_may_be(stop, rows[0]) for stop, rows in found.items())

    kinds: dict[str, Callable[[Place], Iterable[str]]] = {
        "id": lambda place: place.ids,
        "code": lambda place: place.codes,
        "name": lambda place: place.names,
    }
    each = {
        kind: _found(stops, numbers, places.rows, own, code_key)
        | _found(stops, numbers, places.rows, own, str)
        for kind, own in kinds.items()
    }
    best = max(each, key=lambda kind: (fit(each[kind]), words(heading).endswith(kind)))
    found = each[best]
    if rivals := [
        kind for kind in each if each[kind] != found and 0 < fit(found) == fit(each[kind])
    ]:
        needs.append(
            f"The table's stop numbers fit both the {best}s and the {rivals[0]}s in "
            f"{places.source}, and are taken as {best}s. Check the stations' names and positions."
        )
    if 2 * fit(found) < len(found) and by_name:
        return {}  # Another numbering, which fits by chance.
    if strange := [stop for stop, rows in found.items() if not _may_be(stop, rows[0])]:
        pairs = (f"{stop.name!r} is {found[stop][0].name!r}" for stop in strange)
        needs.append(
            f"By their numbers in {places.source}, {listed(pairs)}. Check that these are the same."
        )
    return found


def _may_be(stop: Stop, place: Place) -> bool:
    if not stop.ids or not stop.names or not place.names or stop.ids[0] in place.names:
        return True
    own, its = words_of(stop.name), words_of(place.name)
    return own == its or bool(own & its - GENERIC) or stop.name in place.names


def _found(
    stops: Sequence[Stop],
    own: Callable[[Stop], Iterable[str]],
    places: Sequence[Place],
    theirs: Callable[[Place], Iterable[str]],
    key: Callable[[str], Hashable],
) -> _Found:
    index = defaultdict(list)
    for place in places:
        for label in {*map(key, theirs(place))}:
            index[label].append(place)
    found = {stop: [p for label in own(stop) for p in index.get(key(label), ())] for stop in stops}
    return {stop: rows for stop, rows in found.items() if rows}


def _far_apart(rows: Sequence[Place]) -> bool:
    """A list with km may have each station again for the way back, and the first is the one."""
    mapped = [row for row in rows[:50] if row.km is None]
    return any((km_apart(*two) or 0) > SAME_NAME_KM for two in combinations(mapped, 2))
