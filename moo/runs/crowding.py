"""What the model `crowding` adds to a plan's figures, and what must be said beside them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from problems.allocation.operation import Operation
from problems.domain.corridor import Corridor
from problems.domain.crowding import MOST_SWEEPS, Crowding
from problems.domain.line_set import DOWN, UP
from problems.domain.plan import format_pattern
from problems.domain.vehicles import PLURALS

EASED = "scored at unlimited capacity"  # Reports tell that notice by these words.


@dataclass(frozen=True)
class CrowdingFigures:
    """Lists are by station. `added_wait*` are the passenger-hours that full vehicles add.

    `saturation*` is the share of the hour for which vehicles stand at a station, and `saturated_*`
    say where it is greatest. For a day, waits are sums, and the rest the worst of any period.
    """

    gap: float
    sweeps: int
    added_wait: float
    added_wait_up: list[float]
    added_wait_down: list[float]
    saturation: float
    saturation_up: list[float]
    saturation_down: list[float]
    saturated_stop: int
    saturated_station: str
    saturated_direction: str
    stations: list[str]
    saturated_period: str | None = None


def crowding_figures(result: Operation) -> CrowdingFigures | None:
    """None under another model, and for a plan that has no passenger figures."""
    if not (found := result.assignment.equilibrium) or not result.objectives:
        return None
    saturation = result.service.frequency @ found.stop_time
    way, station = np.argwhere(saturation >= saturation.max() * (1 - 1e-12))[0].tolist()
    names = [each.name for each in result.corridor.stations]
    return CrowdingFigures(
        gap=max(0.0, found.gap),  # Rounding may leave it a hair below.
        sweeps=found.sweeps,
        added_wait=float(found.added_wait.sum()),
        added_wait_up=found.added_wait[UP].tolist(),
        added_wait_down=found.added_wait[DOWN].tolist(),
        saturation=float(saturation.max()),
        saturation_up=saturation[UP].tolist(),
        saturation_down=saturation[DOWN].tolist(),
        saturated_stop=station + 1,
        saturated_station=names[station],
        saturated_direction="down" if way else "up",
        stations=names,
    )


def over_the_day(
    corridor: Corridor, periods: Sequence[CrowdingFigures | None]
) -> CrowdingFigures | None:
    each = [figures for figures in periods if figures]
    if len(each) < len(periods):
        return None
    worst = int(np.argmax([figures.saturation for figures in each]))
    hours, whole = np.array([period.hours for period in corridor.periods]), dict[str, Any]()
    for name in ("added_wait", "added_wait_up", "added_wait_down"):
        whole[name] = (hours @ [getattr(figures, name) for figures in each]).tolist()
    for name in ("gap", "sweeps", "saturation_up", "saturation_down"):
        whole[name] = np.max([getattr(figures, name) for figures in each], axis=0).tolist()
    return replace(each[worst], saturated_period=corridor.periods[worst].name, **whole)


def line_times(result: Operation, line: int) -> dict[str, Any]:
    """The fields of `LineFigures` that only crowding has."""
    if not (found := result.assignment.equilibrium):
        return {}
    stops, seconds = result.assignment.lines.stops[:, line], 3600 * found.stop_time[:, line]
    empty = result.assignment.period.cycles(result.assignment.lines)[line]
    return {
        "empty_cycle_min": 60 * float(empty),
        "starved": line in result.assignment.starved,
        "dwell_up_s": seconds[UP, stops[UP]].tolist(),
        "dwell_down_s": seconds[DOWN, stops[DOWN]].tolist(),
    }


def setting_notices(corridor: Corridor) -> list[str]:
    """Where a setting of crowding does not do what its user may think."""
    settings = corridor.settings
    if unused := settings.left_out:
        return [
            f"The model {settings.model} leaves out {', '.join(unused)}. Only --model crowding "
            f"uses {'them' if len(unused) > 1 else 'it'}."
        ]
    slow = settings.crowded and (settings.boarding_s or settings.alighting_s)
    if slow and settings.stop_s is None and any(corridor.stop_times):
        return [
            "boarding_s and alighting_s are added to each station's dwell_s. A dwell that was "
            "measured or estimated already includes boarding, which is then counted twice. Set "
            "stop_s to the seconds that a stop takes with no riders."
        ]
    return []


def why_it_breaks_down(result: Operation, name_line: bool = False) -> str:
    """What follows "The plan" in a sentence."""
    many = PLURALS[result.corridor.vehicle]
    if len(starved := result.assignment.starved):
        line = f" on line {format_pattern(result.plan[starved[0]].pattern)}"
        return f"has too few {many}{line * name_line} for its riders' boarding"
    if result.assignment.overloaded:
        return f"cannot carry its riders in {many} of {result.corridor.settings.capacity:g} places"
    return f"does not settle in {MOST_SWEEPS:,} sweeps"


def easing_notices(baseline: Operation, when: str = "") -> list[str]:
    """That a baseline which breaks down is scored without the crowding that breaks it."""
    if not (real := baseline.broken_down):
        return []
    also = ""
    if baseline.assignment.period.crowding == Crowding() and real.assignment.period.least_boarding:
        also = " and with no time for boarding"
    return [
        f"The baseline {why_it_breaks_down(real)}{when}, so it is {EASED}{also}. That makes it "
        "look better than it is."
    ]
