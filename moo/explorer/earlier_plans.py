"""The plans of the planner's own that a page already has, so that rebuilding it loses none."""

import json
import re
from contextlib import suppress
from pathlib import Path

from moo.runs.judging import AnyPlan, read_plan
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError

_DATA = re.compile(rb'<script id="data" type="application/json">(.*?)</script>', re.DOTALL)


def earlier_plans(page: Path, corridor: Corridor) -> tuple[list[AnyPlan], list[str]]:
    """In their order, on which links rely; or a notice, if they are for other stations."""
    texts, stations = _read(page)
    if stations == [station.name for station in corridor.stations]:
        with suppress(InputError):
            return [read_plan(text, corridor) for text in texts], []
    return [], lost_plans(page)


def lost_plans(page: Path) -> list[str]:
    """For a page that another run's will replace."""
    texts = "; ".join(_read(page)[0])
    return [f"{page} is for another run, so the plans added to it are dropped: {texts}."] * bool(
        texts
    )


def _read(page: Path) -> tuple[list[str], list[str]]:
    try:
        found = _DATA.search(page.read_bytes())
        data = json.loads(found[1] if found else b"")
        return [str(plan["text"]) for plan in data["own"]], data["stations"]
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return [], []  # There is no page, or it is none of ours.
