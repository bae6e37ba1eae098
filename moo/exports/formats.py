"""The formats of an export, and the options that each takes."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from moo.exports.feed_details import FLAGS, HOURS
from problems.domain.errors import InputError


@dataclass(frozen=True)
class Format:
    suffix: str
    noun: str
    flags: tuple[str, ...]


FORMATS = {
    "xlsx": Format(".xlsx", "a workbook", ("--timetable", *HOURS)),
    "gtfs": Format(".zip", "a feed", ("--timetable", *FLAGS)),
    "geojson": Format(".geojson", "a GIS", ("--coordinates",)),
}


def checked_format(name: str | None, out: Path | None, flags: Collection[str]) -> str:
    """The format that is named, or else the one that `out` implies, if it takes these flags."""
    suffix = out and out.suffix.lower()
    name = name or next((each for each in FORMATS if FORMATS[each].suffix == suffix), "xlsx")
    if name not in FORMATS:
        raise InputError(f"The format must be one of {', '.join(FORMATS)}, not {name!r}.")
    for flag in flags:
        if flag not in FORMATS[name].flags:
            takers = {each: form.noun for each, form in FORMATS.items() if flag in form.flags}
            raise InputError(
                f"{flag} is for {' or '.join(takers.values())}, not for {name}. "
                f"Give --format {' or '.join(takers)}, or drop it."
            )
        if name == "xlsx" and "--timetable" not in flags:
            raise InputError(
                f"{flag} needs --timetable or --format gtfs. Add one of them, or drop it."
            )
    if out is not None and suffix != FORMATS[name].suffix:
        raise InputError(
            f"--out must be a file ending in {FORMATS[name].suffix} for {name}, not {out}."
        )
    return name
