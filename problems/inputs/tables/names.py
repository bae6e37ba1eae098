"""Compare names as people do: regardless of case, accents, punctuation and stray spaces."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u202a\u202c\u2060"))
# Only the marks on Latin, Greek and Cyrillic letters: in other scripts a mark is a vowel.
_ACCENTS = re.compile("[\u0300-\u036f]")
# The apostrophe that keeps a spreadsheet from taking a name for a formula is no part of the name.
_GUARD = re.compile(r"^'(?=[=+@-])")
_TOTAL = re.compile(
    r"((grand|overall|sub|up|down) ?)?(totals?|totais|totale|totaal|totales|sum|soma|suma|summe)"
    r"( (geral|general|up|down|trips|riders))?|gesamt(summe|ergebnis)?"
)


def tidy(text: str) -> str:
    """The text as it is shown: composed, with single plain spaces."""
    words = unicodedata.normalize("NFC", text).translate(_INVISIBLE).split()
    return _GUARD.sub("", " ".join(words))


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """What two spellings of one name share."""
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", tidy(text).casefold()))
    spaced = "".join(c if unicodedata.category(c)[0] in "LNM" else " " for c in plain)
    return " ".join(spaced.split()) or plain


def nearest(text: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice most like `text`, if any is at least `cutoff` alike."""
    by_fold = {fold(choice): choice for choice in choices}
    matches = get_close_matches(fold(text[:200]), by_fold, n=1, cutoff=cutoff)
    return by_fold[matches[0]] if matches else None


def is_total(text: str) -> bool:
    """Whether this is a label that spreadsheets and their users give to a sum."""
    return _TOTAL.fullmatch(fold(text)) is not None


def listed(items: Iterable[object], most: int = 5) -> str:
    """The first few items, for a message."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest
