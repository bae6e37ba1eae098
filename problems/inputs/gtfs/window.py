"""The period that a corridor describes, and how often each trip leaves in it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from problems.domain.day import DAY, clock
from problems.domain.errors import InputError
from problems.inputs.gtfs.days import WEEK, Calendar
from problems.inputs.gtfs.trips import ROUNDING_S, Trip


@dataclass(frozen=True)
class Window:
    """From `start` up to but not including `end`, in seconds from the start of `day`.

    A day's window has `parts`, its periods. The gaps between them are outside it.
    """

    day: date
    start: int
    end: int
    parts: tuple["Window", ...] = ()

    def __str__(self) -> str:
        weekday = WEEK[self.day.weekday()].title()
        return f"{weekday} {self.day}, {clock(self.start)} to {clock(self.end)}"

    @property
    def hours(self) -> float:
        return sum(part.hours for part in self.parts) or (self.end - self.start) / 3600

    def service_days(self, calendar: Calendar) -> dict[int, frozenset[str]]:
        """The services that can reach the window, by the seconds that shift their times to it."""
        shifts = range(-1, (self.end - 1) // DAY + 1)
        return {days * DAY: calendar.services(self.day.toordinal() + days) for days in shifts}


def departures(trip: Trip) -> Iterator[np.ndarray]:
    """On its own day. A row of frequencies.txt has one at its start and after each headway."""
    if trip.spans is None:
        yield np.array([round(trip.leaves)])
    for span in trip.spans or ():
        yield np.arange(span.start, span.end, span.headway)


def leaving(trip: Trip, window: Window) -> int:
    """Its whole departures in one period."""
    start, end = window.start - trip.shift, window.end - trip.shift
    return sum(int(((start <= times) & (times < end)).sum()) for times in departures(trip))


def hourly_rates(
    trips: Sequence[Trip], window: Window, notices: list[str]
) -> tuple[list[float], float]:
    """Each trip's departures an hour from its first stop, and the hours that they are over."""
    counts = [0.0] * len(trips)
    covered: list[tuple[int, int]] = []
    twins: Counter[tuple[object, ...]] = Counter()
    for number, trip in enumerate(trips):
        if window.parts:
            counts[number] = sum(leaving(trip, part) for part in window.parts)
        elif trip.spans is None and window.start <= trip.leaves + trip.shift < window.end:
            counts[number] += 1
            covered.append((window.start, window.end))
        for span in () if window.parts else trip.spans or ():
            start = max(span.start + trip.shift, window.start)
            end = min(span.end + trip.shift, window.end)
            if start < end:
                counts[number] += (end - start) / span.headway
                covered.append((start, end))
        if counts[number]:
            # With a headway, the calls' times are only offsets.
            leaves = trip.leaves + trip.shift if trip.spans is None else (trip.shift, *trip.spans)
            twins[trip.route, leaves, trip.stops] += 1
    if repeats := twins.total() - len(twins):
        notices.append(
            "Trips that leave with another of their route, for the same stops, are counted too: "
            f"{repeats}. If two calendars overlap by mistake, choose another --date."
        )
    if not covered:
        return [count / window.hours for count in counts], window.hours
    # A stated headway stays itself, however far the window reaches beyond the service.
    seconds = _union(covered)
    if seconds < 0.95 * (window.end - window.start):
        notices.append(
            f"The headways in frequencies.txt cover only {seconds / 60:.0f} minutes of the window. "
            "Frequencies are those of that part."
        )
    return [count * 3600 / seconds for count in counts], seconds / 3600


def even_headway(trips: Sequence[Trip], window: Window) -> float | None:
    """The seconds between these trips, if they leave evenly from end to end of the window."""
    if any(trip.spans is not None for trip in trips):
        return None
    day = np.sort([trip.leaves + trip.shift for trip in trips])
    first, end = np.searchsorted(day, (window.start, window.end))
    # A trip that is alone in the window has its headway from those on either side.
    gaps = np.diff(day[first:end] if end - first > 1 else day[max(first - 1, 0) : end + 1])
    if first == end or not gaps.any() or np.ptp(gaps) > ROUNDING_S:
        return None
    edge = max(day[first] - window.start, window.end - day[end - 1])
    return float(gaps.mean()) if edge <= gaps.max() + 1 else None


def period_headway(trips: Sequence[Trip], window: Window) -> float | None:
    """The same in one period of a day, or the headway of a row that holds for all of it."""
    spans = [(trip.shift, span) for trip in trips for span in trip.spans or ()]
    if not spans:
        return even_headway(trips, window)
    within = [(by, s) for by, s in spans if s.start + by < window.end and window.start < s.end + by]
    whole = [s for by, s in within if s.start + by <= window.start and window.end <= s.end + by]
    return whole[0].headway if len(whole) == len(within) == 1 else None


def _union(spans: list[tuple[int, int]]) -> int:
    total = reached = 0
    for start, end in sorted(spans):
        total += max(0, end - max(start, reached))
        reached = max(reached, end)
    return total


def no_departures(trips: list[Trip], window: Window, what: str, notices: list[str]) -> InputError:
    starts = [trip.leaves for trip in trips if trip.spans is None]
    starts += [span.start for trip in trips for span in trip.spans or ()]
    if not starts:
        return InputError(" ".join([f"On {window.day}, {what} has no usable trip.", *notices]))
    near = min(starts, key=lambda start: abs(start - window.start)) // 3600 * 3600
    if window.parts:
        return InputError(
            f"No trip of {what} leaves in any period on {window.day}. Choose others, as in "
            f"--period Day={clock(min(starts) // 3600 * 3600)}-"
            f"{clock(max(starts) // 3600 * 3600 + 3600)}."
        )
    return InputError(
        f"No trip of {what} leaves on {window}. Choose another period, as in --from {clock(near)} "
        f"--to {clock(near + 7200)}."
    )
