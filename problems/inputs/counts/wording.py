"""What is left of a stop's name without the words that tell one side of the road from the other."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from problems.inputs.tables.matching import abbreviated
from problems.inputs.tables.names import fold, tidy

_WAY = re.compile(
    r"\b([nsew]/?b|(north|south|east|west|in|out)[- ]?bound|ib|ob|sentido .+|(ida|volta|vuelta)$)\b"
    r"|\(([nsew]|in|out|up|down)\)",
    re.IGNORECASE,
)
_SIDE = re.compile(
    r"\b(bay|platform|stand|stance|berth|track|plataforma|and[eé]n|quai|gleis|steig) ?#?"
    r"(?<=[ #])([a-z]?\d{1,3}[a-z]?|[a-z])\b|\b(near|far)[- ]?side\b|\b(opp|opposite|[nf]s)\b\.?",
    re.IGNORECASE,
)
_LEFTOVERS = re.compile(r"[(\[][\s,-]*[)\]]|^[\s,:/–-]+|[\s,:/–-]+$")
_FILLERS = frozenset({"stn", "stop"})
# Two names that share only these have nothing in common.
GENERIC = frozenset(
    {"st", "ave", "rd", "blvd", "dr", "pl", "sq", "ln", "hwy", "pkwy", "ctr", "way", "transit"}
    | {"n", "s", "e", "w", "ne", "nw", "se", "sw", "north", "south", "east", "west", "the", "of"}
    | {"de", "la", "el", "da", "do", "del", "r", "rua", "calle", "rue", "san", "santa", "terminal"}
)


def way_in(name: str) -> str:
    """The direction that a name states, as in "n" for "Elm St NB"; or nothing."""
    match = _WAY.search(name)
    text = fold(match[0]) if match else ""
    return text if text.startswith("sentido") else text[:1]


def plain_name(name: str) -> str:
    """So "Elm St NB Station, Bay 2" is "Elm St Station". A name that is nothing else stays."""
    bare = _SIDE.sub(" ", _WAY.sub(" ", name))
    if bare == name:
        return name
    return tidy(_LEFTOVERS.sub("", _LEFTOVERS.sub(" ", bare))) or name


@lru_cache(maxsize=4096)
def words_of(name: str) -> frozenset[str]:
    """In no order, since "Main & First" faces "First & Main"."""
    words = abbreviated(plain_name(name)).split()
    if sum(word.isdigit() for word in words) > 1:  # But 1.2 is not 2.1.
        return frozenset([" ".join(words)])
    return frozenset(words) - _FILLERS or frozenset(words) or frozenset([name])


def common_words(*groups: Sequence[str]) -> frozenset[str]:
    """Those in most of a group's names, such as the corridor's street or "towards Harbour"."""
    return frozenset(
        word
        for names in groups
        for word, count in Counter(word for name in names for word in words_of(name)).items()
        if count > max(3, 0.6 * len(names))
    )
