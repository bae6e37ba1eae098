"""What the page is given: the front, and enough of the corridor to work out any plan's loads."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import asdict
from math import isfinite
from typing import Any

from moo.explorer.stated_plans import baseline_plan, own_plan
from moo.reports.line_gains import flattery
from moo.reports.loads import FULLER
from moo.reports.summary import standing
from moo.runs.judging import AnyPlan, baseline_notices, plan_text
from moo.runs.line_gains import SMALL_GAINS, has_every_front
from moo.runs.run import SCORE_TIE, RunData
from problems.allocation.day_operation import budget_of
from problems.domain import crowding
from problems.domain.corridor import Corridor
from problems.domain.line_set import UP
from problems.domain.plan import format_pattern
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, POINT, parse_weights
from problems.domain.settings import (
    CLOCK,
    LARGEST,
    OF_CROWDING,
    SETTINGS,
    SMALLEST,
    Settings,
    changed_assumptions,
    setting_text,
)
from problems.domain.timing import Period
from problems.domain.tolerances import RIDE_TIE, SAME, SAME_TRIP, SLACK
from problems.domain.vehicles import PLURALS

_SERVICE = re.compile(r"[x@]\S*")
MOST_STEPS = 400  # Of the convergence plot.


def page_data(run: RunData, plans: Sequence[AnyPlan], folder: str | None) -> dict[str, Any]:
    corridor, history = run.corridor, run.history
    general, counting = baseline_notices(corridor)
    steps = [*history[: -1 : 1 + len(history) // MOST_STEPS], *history[-1:]]
    asked = asdict(run.search) | {"rules": str(run.search.rules) or None}
    return {
        "name": corridor.name,
        "folder": folder,
        "vehicle": {"one": corridor.vehicle, "many": PLURALS[corridor.vehicle]},
        "resource": {"name": "vehicle-hours" if corridor.periods else PLURALS[corridor.vehicle]},
        "stations": [station.name for station in corridor.stations],
        "km": [station.km for station in corridor.stations],
        "places": [None if at.lat is None else [at.lon, at.lat] for at in corridor.stations],
        "rules": _rules(corridor, run.search.rules),
        "periods": _periods(corridor),
        "settings": _settings(corridor),
        "loadLimit": _load_limit(corridor.settings),
        "crowding": _crowding(corridor),
        "laterSettings": [setting.name for setting in SETTINGS if setting.metadata["since"] > 1],
        "budget": {
            name: most for name, most in budget_of(corridor)._asdict().items() if isfinite(most)
        },
        "changed": changed_assumptions(corridor.stated_settings),
        "constants": {
            "point": POINT,
            "scoreTie": SCORE_TIE,
            "rideTie": RIDE_TIE,
            "slack": SLACK,
            "same": SAME,
            "sameTrip": SAME_TRIP,
            "fuller": FULLER,
            "smallest": SMALLEST,
            "largest": LARGEST,
        },
        "weights": run.search.weights,
        "defaultWeights": parse_weights(DEFAULT_WEIGHTS),
        "front": _front(run),
        "lineCounts": {
            "most": run.most_lines,
            "searched": [*filter(run.has_front_for, range(1, run.most_lines + 1))],
            "smallGains": SMALL_GAINS,
            "everyFront": has_every_front(run),
            "flattery": flattery(run),
        },
        "stamps": {
            "front": _stamp(run.front["plan"]),
            "fewer": _stamp(run.columns["plan"][len(run) :]),
            # One for each plan and those before it, so that adding a plan breaks no link.
            "own": [_stamp([*map(plan_text, plans[: at + 1])]) for at in range(len(plans))],
        },
        "baseline": baseline_plan(corridor),
        "own": [own_plan(run, plan) for plan in plans],
        "search": asked,
        "outcome": asdict(run.outcome),
        "standing": standing(run),
        "history": [asdict(step) for step in steps],
        "notices": [*run.notices, *general, *counting],
        "assumptions": corridor.notices,
    }


def _settings(corridor: Corridor) -> dict[str, Any]:
    """Those that the model leaves out are None, as if they were not set."""
    settings = corridor.settings
    # With spaces, so that no spreadsheet reads 15,120 as a number.
    listed = setting_text(settings.headways).replace(",", ", ") if settings.headways else None
    unused = [] if settings.crowded else [f.name for f in OF_CROWDING if f.name != "capacity"]
    return corridor.stated_settings | {"headways": listed} | dict.fromkeys(unused)


def _rules(corridor: Corridor, rules: Rules) -> dict[str, Any]:
    """What an edited plan is held to, beyond the settings. Stations count from 0.

    `steps` are the headways through which the editor steps.
    """
    headways = corridor.settings.headways
    return {
        "turning": {
            "start": [station.start for station in corridor.stations],
            "end": [station.end for station in corridor.stations],
        },
        "headways": headways,
        "listed": headways and setting_text(headways),
        "steps": headways or CLOCK,
        "required": [*map(format_pattern, rules.required)],
        "express": rules.require_express,
        "mustServe": [number - 1 for number in rules.must_serve],
    }


def _load_limit(settings: Settings) -> dict[str, Any]:
    """Without the rounding error of a share of the capacity, since the page prints it."""
    most = settings.load_limit
    return {"most": most and float(setting_text(most)), "name": settings.load_limit_name}


def _crowding(corridor: Corridor) -> dict[str, Any] | None:
    if not corridor.settings.crowded:
        return None
    hour = corridor.by_period[0] if corridor.periods else corridor
    return {
        "given": Period.of(hour).crowding._asdict(),
        "thresholds": {
            "mostSaturation": crowding.MOST_SATURATION,
            "overfullSweeps": crowding.OVERFULL_SWEEPS,
            "mostSweeps": crowding.MOST_SWEEPS,
            "settledGap": crowding.SETTLED_GAP,
            "settledTime": crowding.SETTLED_TIME,
            "leastFelt": crowding.LEAST_FELT,
            "leastRunning": crowding.LEAST_RUNNING,
        },
    }


def _periods(corridor: Corridor) -> list[dict[str, Any]]:
    """A corridor without periods is one hour that has no name."""
    if not corridor.periods:
        return [{"name": None, "hours": 1, "runFactor": 1, **_hour(corridor)}]
    return [
        {
            "name": period.name,
            "start": period.start,
            "end": period.end,
            "hours": period.hours,
            "runFactor": period.run_factor,
            **_hour(hour),
        }
        for period, hour in zip(corridor.periods, corridor.by_period, strict=True)
    ]


def _hour(corridor: Corridor) -> dict[str, Any]:
    period = Period.of(corridor)
    return {
        "minFrequency": corridor.settings.min_frequency,
        "demand": corridor.demand.tolist(),
        "timing": {
            "run": [leg.run.tolist() for leg in period.legs],
            "pace": period.legs[UP].pace.tolist(),
            "idealPace": period.legs[UP].ideal_pace,
            "dwell": period.legs[UP].dwell.tolist(),
            "layover": period.layover,
        },
    }


def _stamp(plans: Sequence[str]) -> str:
    """Tells an address made for these plans from one whose numbers mean others."""
    return f"{zlib.crc32(';'.join(plans).encode()):08x}"[:6]


def _front(run: RunData) -> dict[str, Any]:
    """Each line set is written once, so that a front of long lines stays small.

    The plans past the first `size` are those of the fronts of fewer lines.
    """
    columns = run.columns
    families: dict[str, int] = {}
    family = [families.setdefault(_SERVICE.sub("", p), len(families)) for p in columns["plan"]]
    lines: dict[str, int] = {}
    members = [[lines.setdefault(line, len(lines)) for line in text.split()] for text in families]
    return {
        "size": len(run),
        "id": columns["id"],
        "travelTime": columns["travel_time"],
        "deviation": columns["deviation"],
        "vehicles": columns["vehicles"],
        "vehicleHours": columns.get("vehicle_hours"),
        "peakLoad": columns["peak_load"],
        "vehicleKm": columns["vehicle_km"],
        "beats": run.beats_baseline.astype(int).tolist(),
        "family": family,
        "service": [" ".join(_SERVICE.findall(plan)) for plan in columns["plan"]],
        "families": members,
        "lines": list(lines),
    }
