"""Headways and calendar exceptions whose id matches no trip, and so count for nothing."""

from collections.abc import Callable, Collection, Mapping

from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.trips import Trip
from problems.inputs.tables.names import fold, listed

MOST_SUSPECTS = 100_000  # So that memory does not follow the whole feed.


def about_strays(feed: Feed, trips: Mapping[str, Trip]) -> list[str]:
    """Notices for a feed of which `trips` are the chosen routes'."""
    notices = []
    if ids := _strays(feed, "frequencies.txt", "trip_id", lambda id: id not in trips):
        notices.append(
            "Headways in frequencies.txt for trips that trips.txt lacks are left out: "
            f"{listed(ids, 3)}. If an id is misspelt, correct it, or its trip runs too seldom."
        )
    # Sound feeds have services with no trips, so only one spelt nearly like ours is suspect.
    services = {trip.service for trip in trips.values()}
    alike = {_loosely(service) for service in services}

    def near_miss(id: str) -> bool:
        return id not in services and _loosely(id) in alike

    for name in ("calendar.txt", "calendar_dates.txt"):
        if ids := _strays(feed, name, "service_id", near_miss):
            notices.append(
                f"Rows of {name} for services that no trip has are left out: {listed(ids, 3)}. "
                "These routes' services are spelt nearly the same. If they are meant, correct them."
            )
    return notices


def _loosely(id: str) -> str:
    """An id, whatever a typist or a spreadsheet did to its case, punctuation or zeros."""
    return fold(id.removesuffix(".0")).lstrip("0")


def _strays(feed: Feed, name: str, column: str, suspect: Callable[[str], bool]) -> Collection[str]:
    """The suspect ids in a file's column that trips.txt does not have, in the file's order."""
    ids: dict[str, None] = {}
    for row in feed.rows(name, [column]):
        if suspect(row[column]):
            ids[row[column]] = None
        if len(ids) == MOST_SUSPECTS:
            break
    if ids:
        for row in feed.rows("trips.txt", [column], only=ids):
            del ids[row[column]]
    return ids
