"""Today's service, against which plans are scored and budgets are set."""

import math
from copy import copy
from dataclasses import replace

from tests.oracle.figures import evaluate
from tests.oracle.lines import remembered
from tests.oracle.stops import line


def _for_scoring(corridor, plan):
    """At unlimited capacity if it breaks down; and if it still does, with no time for boarding."""
    figures = evaluate(corridor, plan)
    for eased in (corridor, corridor.with_settings(boarding_s=0, alighting_s=0)):
        if figures.breaks_down:
            settings = copy(eased.settings)
            object.__setattr__(settings, "capacity", math.inf)  # No user may state this.
            figures = evaluate(replace(eased, settings=settings), plan)
    return figures


@remembered
def baseline(corridor):
    """The figures of the corridor's lines or, if those will not do, of the all-stop line."""
    today = {line(n.stops_up, n.stops_down): (n.vehicles, n.frequency) for n in corridor.baseline}
    all_stop = {tuple(range(1, len(corridor.stations) + 1)): corridor.settings.fleet}
    figures = _for_scoring(corridor, today or all_stop)
    if figures.travel_time is None:
        return _for_scoring(corridor, all_stop)
    return replace(figures, vehicles=corridor.settings.baseline_vehicles or figures.vehicles)


def score(corridor, objectives, weights):
    """[28]"""
    terms = zip(weights, baseline(corridor).objectives, objectives, strict=True)
    return sum(weight * (base - z) / (0.05 * base) for weight, base, z in terms) / sum(weights)
