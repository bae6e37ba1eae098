"""What a GTFS feed must state and a corridor does not: who runs the plan, and when."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from difflib import get_close_matches
from zoneinfo import available_timezones

from problems.domain.errors import InputError

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ROUTE_TYPES = {"bus": 3, "trolleybus": 11, "tram": 0, "metro": 1, "rail": 2, "ferry": 4}
HOURS = {"--from": "07:00", "--to": "09:00"}
FLAGS = (
    *("--coordinates", "--agency", "--agency-url", "--timezone", "--route-type"),
    *("--days", "--start-date", "--end-date", *HOURS),
)
_YEAR = timedelta(days=364)
_URL = re.compile(
    r"https?://([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z]{2,}(:\d{1,4})?"
    r"([/?#]([\w.~!$&'()*+,;=:@/?#-]|%[0-9a-f]{2})*)?",
    re.ASCII | re.IGNORECASE,
)


@dataclass(frozen=True)
class Hours:
    """When departures start and end, in seconds into the service day."""

    opens: int
    closes: int

    @property
    def seconds(self) -> int:
        return self.closes - self.opens

    def within(self, other: "Hours") -> "Hours":
        """Its `seconds` are 0 or fewer where the two share none."""
        return Hours(max(self.opens, other.opens), min(self.closes, other.closes))

    def __str__(self) -> str:
        return f"{clock(self.opens)[:5]} to {clock(self.closes)[:5]}"


@dataclass(frozen=True)
class FeedDetails:
    """`assumed` lists the defaults used."""

    agency: str
    agency_url: str
    timezone: str
    route_type: int
    days: frozenset[str]
    start_date: date
    end_date: date
    hours: Hours
    assumed: tuple[str, ...]


def read_feed_details(
    given: dict[str, str | None], corridor_name: str, vehicle: str, day: Hours | None = None
) -> FeedDetails:
    """`given` holds each flag's text by its name, such as `--start-date`; None if left out.

    A corridor with periods has its own hours, which are `day`.
    """
    assumed = []

    def value(flag: str, default: str) -> str:
        text = given.get(flag)
        if text is None:
            assumed.append(f"{flag} {default!r}" if " " in default else f"{flag} {default}")
        return (default if text is None else text).strip()

    agency = value("--agency", corridor_name)
    if not agency:
        raise InputError("--agency is empty. Give the operator's name.")
    url = value("--agency-url", "https://example.com")
    if not _URL.fullmatch(url):
        raise InputError(
            f"--agency-url must be a full address such as https://example.com: {url!r}."
        )
    timezone = _timezone(value("--timezone", "Etc/UTC"))
    mode = value("--route-type", "rail" if vehicle == "train" else vehicle)
    if (route_type := ROUTE_TYPES.get(mode)) is None:
        raise InputError(f"--route-type must be one of {', '.join(ROUTE_TYPES)}, not {mode!r}.")
    days_text = value("--days", "mon-fri")
    start = _date("--start-date", value("--start-date", date.today().isoformat()))
    end = _date("--end-date", value("--end-date", (start + _YEAR).isoformat()))
    if end < start:
        raise InputError(f"--end-date {end} is before --start-date {start}. Give both, in order.")
    days = _days(days_text)
    first_week = range(min(7, (end - start).days + 1))
    if not days & {DAYS[(start.weekday() + step) % 7] for step in first_week}:
        raise InputError(
            f"No day from {start} to {end} is among --days {days_text}, so nothing would run. "
            "Change the days or the dates."
        )
    stated = {flag: value(flag, usual) for flag, usual in HOURS.items()} if day is None else given
    hours = read_hours(stated, day)
    return FeedDetails(agency, url, timezone, route_type, days, start, end, hours, tuple(assumed))


def read_hours(given: Mapping[str, str | None], day: Hours | None = None) -> Hours:
    """By default a `day`'s own."""
    usual = day or Hours(*(_seconds(*each) for each in HOURS.items()))
    opens, closes = (
        default if (text := given.get(flag)) is None else _seconds(flag, text.strip())
        for flag, default in zip(HOURS, (usual.opens, usual.closes), strict=True)
    )
    if day and Hours(opens, closes).seconds <= 0 and (opens >= day.closes or closes <= day.opens):
        raise InputError(
            f"The day runs from {day}, and --from and --to leave none of it. Leave them out for "
            "the whole day. Write 01:30 of the next day as 25:30."
        )
    if closes <= opens:
        raise InputError(
            f"--to {clock(closes)[:5]} must be later than --from {clock(opens)[:5]}. Give both, "
            "and write 01:30 of the next day as 25:30."
        )
    return Hours(opens, closes)


def clock(seconds: int) -> str:
    return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"


def _seconds(flag: str, text: str) -> int:
    match = re.fullmatch(r"(\d\d?):([0-5]\d)", text, re.ASCII)
    if match is None or int(match[1]) >= 48:
        raise InputError(f"{flag} must be a time from 00:00 to 47:59, as HH:MM, not {text!r}.")
    return 3600 * int(match[1]) + 60 * int(match[2])


def _date(flag: str, text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise InputError(f"{flag} must be a date, as YYYY-MM-DD, not {text!r}.") from None
    if not 1900 <= day.year < 3000:
        raise InputError(f"{flag} must be in the years 1900 to 2999, not {text!r}.")
    return day


def _days(text: str) -> frozenset[str]:
    """Read `mon-fri` or `sat,sun`. A range may pass Sunday, as `sun-thu` does."""
    numbers = {name: number for number, day in enumerate(DAYS) for name in (day, day[:3])}
    days: set[str] = set()
    for part in text.lower().split(","):
        ends = [name.strip() for name in part.split("-")]
        if len(ends) > 2 or not numbers.keys() >= set(ends):
            raise InputError(f"Cannot read --days {text!r}. Write them as in mon-fri or sat,sun.")
        first, last = numbers[ends[0]], numbers[ends[-1]]
        days.update(DAYS[(first + step) % 7] for step in range((last - first) % 7 + 1))
    return frozenset(days)


def _timezone(text: str) -> str:
    # The two left out are files of the system's database, and not places.
    zones = {zone.lower(): zone for zone in available_timezones() - {"localtime", "Factory"}}
    key = text.lower().replace(" ", "_")
    if key in zones:
        return zones[key]
    alike = sorted(zone for zone in zones if zone.endswith("/" + key))
    example = zones[(alike or get_close_matches(key, zones, n=1) or ["europe/lisbon"])[0]]
    raise InputError(f"--timezone {text!r} is not in the tz database. Give a name like {example}.")
