"""Several runs of one corridor: what differs, their picks, and which figures can be compared."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from moo.runs.differences import check_stations, periods_of
from moo.runs.evaluation import Evaluation
from moo.runs.filters import Filters
from moo.runs.judging import judge, read_plan
from moo.runs.picking import pick
from moo.runs.run import RunData
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.score import parse_weights
from problems.domain.settings import ASSUMPTIONS, OF_CROWDING

_RATES = ("cost_per_vehicle_hour", "cost_per_vehicle_km")
_OF_RIDERS = ("travel_time", "deviation", "peak_load", "score")
_SUMS = ("vehicle_hours", "vehicle_km", "cost")


@dataclass(frozen=True)
class Caveat:
    """Why some figures of some runs, by their numbers from 1, do not mean what the first's do."""

    runs: list[int]
    figures: list[str]
    reason: str


@dataclass(frozen=True)
class Comparison:
    """Lists go by run. `differences` has each setting or input that is not the same in all.

    Where passengers' figures or scores cannot be compared, `like_for_like` has every pick on the
    first run's corridor, if its periods allow.
    """

    runs: list[str]
    weights: list[float]
    differences: dict[str, list[Any]]
    picks: list[Evaluation]
    not_comparable: list[Caveat]
    like_for_like: list[Evaluation] | None

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return asdict(self)


def comparison(runs: Sequence[RunData], weights: str | Iterable[float]) -> Comparison:
    if len(runs) < 2:
        raise InputError("Give two runs or more to compare.")
    scaled, first = parse_weights(weights), runs[0]
    names = [str(run.path or f"run {number}") for number, run in enumerate(runs, 1)]
    for name, run in zip(names, runs, strict=True):
        check_stations(run.corridor, first.corridor, name, names[0])
    differences = _differences(runs)
    picks, caveats = [pick(run, scaled, Filters()) for run in runs], _caveats(runs)
    again = None
    if any("score" in each.figures for each in caveats) and "periods" not in differences:
        plans = [read_plan(each.plan, first.corridor) for each in picks]
        again = [judge(first.corridor, plan, scaled, first.search.rules) for plan in plans]
    return Comparison(names, list(scaled), differences, picks, caveats, again)


def _differences(runs: Sequence[RunData]) -> dict[str, list[Any]]:
    facts = [_facts(run) for run in runs]
    values = {name: [each[name] for each in facts] for name in facts[0]}
    corridors = [run.corridor for run in runs]
    values |= {name: _kinds(corridors, table) for name, table in _TABLES.items()}
    return {name: own for name, own in values.items() if any(each != own[0] for each in own)}


def _facts(run: RunData) -> dict[str, Any]:
    corridor, asked = run.corridor, run.search
    settings = {k: [*v] if isinstance(v, tuple) else v for k, v in vars(corridor.settings).items()}
    return settings | {
        "periods": periods_of(corridor),
        "baseline": run.baseline.plan,
        "rules": str(asked.rules) or None,
        **{name: getattr(asked, name) for name in ("method", "gens", "pop", "starts", "seed")},
        "seeds": len(run.outcome.seeds) or 1,
        "time_limit": asked.time_limit,
    }


def _demand(corridor: Corridor) -> list[Any]:
    return [(each.trips, each.demand_hours) for each in corridor.periods] or [corridor.trips]


def _times(corridor: Corridor) -> list[Any]:
    stations = [(at.km, at.dwell_s, at.run_s, at.run_down_s) for at in corridor.stations]
    slowed = [(each.name, each.run_factor) for each in corridor.periods if each.run_factor != 1]
    return [stations, corridor.speeds, slowed]


_TABLES: dict[str, Callable[[Corridor], list[Any]]] = {
    "demand": _demand,
    "times": _times,
    "turning_points": lambda corridor: [(at.start, at.end) for at in corridor.stations],
    "period_min_frequency": lambda corridor: [
        (each.name, each.min_frequency)
        for each in corridor.periods
        if each.min_frequency is not None
    ],
}


def _kinds(corridors: Sequence[Corridor], table: Callable[[Corridor], list[Any]]) -> list[str]:
    """Tables are too large to show, so equal ones share a name."""
    tables = [*map(table, corridors)]
    firsts = [tables.index(each) for each in tables]
    return [f"table {[*dict.fromkeys(firsts)].index(first) + 1}" for first in firsts]


def _caveats(runs: Sequence[RunData]) -> list[Caveat]:
    """Each run is held against the first."""
    found: dict[tuple[tuple[str, ...], str], list[int]] = {}
    for number, run in enumerate(runs[1:], 2):
        for figures, reason in _unlike(runs[0], run):
            found.setdefault((figures, reason), []).append(number)
    return [Caveat(numbers, [*figures], reason) for (figures, reason), numbers in found.items()]


def _unlike(one: RunData, other: RunData) -> Iterator[tuple[tuple[str, ...], str]]:
    differences = _differences([one, other])
    if "periods" in differences:
        yield (*_OF_RIDERS, *_SUMS), "they cover different hours"
        return
    crowded = one.corridor.settings.crowded and other.corridor.settings.crowded
    used = ["model", "demand", "times", *(f.name for f in ASSUMPTIONS + OF_CROWDING * crowded)]
    if unlike := ", ".join(name for name in used if name in differences):
        yield _OF_RIDERS, f"they differ in {unlike}, so one plan has other figures in each"
    elif not np.allclose(one.baseline_objectives, other.baseline_objectives, rtol=1e-9, atol=0):
        yield ("score",), "each is scored against another baseline"
    if any(name in differences for name in _RATES):
        yield ("cost",), "they have other rates"
