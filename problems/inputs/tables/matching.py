"""Match the names in a demand table to the corridor's stations."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from problems.inputs.tables.names import fold, is_total, tidy

_CODE = re.compile(r"0*(\d+)(?:[.,]0+)?", re.ASCII)
_DIRECTION = re.compile(
    r"\b([nsew] ?b|(north|south|east|west|in|out) ?bound|ib|ob|sentido .+|(ida|volta|vuelta)$)\b"
)
_SHORT = {
    **{"avenue": "ave", "av": "ave", "avenida": "ave", "street": "st", "road": "rd"},
    **{"boulevard": "blvd", "drive": "dr", "place": "pl", "square": "sq", "lane": "ln"},
    **{"highway": "hwy", "parkway": "pkwy", "center": "ctr", "centre": "ctr", "station": "stn"},
}
# These stand for the & or / between two streets, which folding drops.
_CROSSING = ("and", "at")


def match_names(
    labels: Iterable[str], names: Sequence[str], endings: bool = True
) -> tuple[dict[str, int], str | None]:
    """The station, counted from 0, of each label that has one; and any words set aside."""
    labels = [label for label in dict.fromkeys(labels) if label]
    direct = _match({label: label for label in labels}, names)
    best: tuple[dict[str, int], str | None] = direct, None
    labels = [label for label in labels if label in direct or not is_total(label)]
    if len(direct) == len(labels) or not endings:
        return best
    tries = [
        (_match(dict(zip(labels, bare, strict=True)), names), aside)
        for aside, bare in _without_shared_words(labels)
    ] + [
        (_match({label: label for label in labels}, bare), aside)
        for aside, bare in _without_shared_words(names)
    ]
    for found, aside in tries:
        # A name that matches as it stands keeps its station.
        agrees = all(found.get(label, station) == station for label, station in direct.items())
        if agrees and len(direct | found) > len(best[0]):
            best = direct | found, aside
    return best


def without_direction(name: str) -> str:
    """So "Elm St NB Station" is "elm st station". A name that is nothing else stays."""
    bare = " ".join(_DIRECTION.sub("", fold(name)).split())
    return bare if bare and bare != fold(name) else name


def abbreviated(name: str, among: Sequence[str] = ()) -> str:
    """The name with its street words cut short, and without an ending that all `among` share."""
    suffixes = _shared_suffixes(among)
    words = (_cut(name, suffixes[-1]) if suffixes else fold(name)).split()
    return " ".join(_SHORT.get(word, word) for word in words if word not in _CROSSING)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """What all the spellings of a station share."""
    return _loose(_code(name))


def code_key(id: str) -> str:
    """What an id shares with a spreadsheet's copy of it."""
    match = _CODE.fullmatch(id)
    return match[1] if match else id


@lru_cache(maxsize=4096)
def label_key(label: str) -> str:
    """The same for a period or a direction, where punctuation counts: -1 is not 1."""
    plain = unicodedata.normalize("NFKD", _code(label))
    return re.sub("[\u0300-\u036f ]", "", plain)


def _match(spellings: dict[str, str], names: Sequence[str]) -> dict[str, int]:
    """Try ever looser comparisons, each only where it singles out one station."""
    found: dict[str, int] = {}
    for key in (_caseless, _code, _loose):
        stations: dict[str, list[int]] = {}
        for station, name in enumerate(names):
            stations.setdefault(key(name), []).append(station)
        for label, spelling in spellings.items():
            if label not in found and len(matches := stations.get(key(spelling), [])) == 1:
                found[label] = matches[0]
    return found


def _caseless(name: str) -> str:
    return tidy(name).casefold()


def _code(name: str) -> str:
    """A spreadsheet turns the code 007 into 7 or 7.0."""
    return _caseless(code_key(name))


def _loose(name: str) -> str:
    """Spaces and punctuation count only between digits, where 1.2 is not 12."""
    return re.sub(r"(?<!\d) | (?!\d)", "", fold(name))


def _without_shared_words(names: Sequence[str]) -> Iterator[tuple[str, list[str]]]:
    """The names without each ending that they all have, and then without each such beginning."""
    for suffix in _shared_suffixes(names):
        yield f"ending {suffix!r}", [_cut(name, suffix) for name in names]
    backwards = [_backwards(name) for name in names]
    for prefix in _shared_suffixes(backwards):
        bare = [_backwards(_cut(name, prefix)) for name in backwards]
        yield f"beginning {_backwards(prefix)!r}", bare


def _backwards(name: str) -> str:
    return " ".join(reversed(fold(name).split()))


def _shared_suffixes(names: Sequence[str]) -> list[str]:
    """Each run of words that ends every name and is the whole of none, shortest first."""
    if len(names) < 2:
        return []
    words = [fold(name).split() for name in names]
    return [
        " ".join(words[0][-count:])
        for count in range(1, min(map(len, words)))
        if all(name[-count:] == words[0][-count:] for name in words)
    ]


def _cut(name: str, suffix: str) -> str:
    return fold(name).removesuffix(suffix).rstrip()
