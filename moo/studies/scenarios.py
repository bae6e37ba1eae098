"""A study's scenarios: sampled ones, observed ones such as days, and named corridors."""

import math
import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from moo.runs.differences import check_stations, differing_settings, periods_of
from moo.runs.judging import baseline_of
from moo.studies.doubts import Doubt, varied
from problems.domain.corridor import Corridor, day_trips
from problems.domain.errors import InputError
from problems.inputs.corridor import read_corridor
from problems.inputs.corridor.each import read_each
from problems.inputs.tables.names import listed

MOST_SCENARIOS = 10_000
_UNLIKE = 1.6  # Times the run's riders, more or fewer: then observed ones may cover other hours.
Source = Corridor | str | Path


@dataclass(frozen=True)
class Scenario:
    """A sampled one has `values` and the `draw` of its stations. Any other has its `corridor`."""

    name: str
    source: str
    values: dict[str, float] = field(default_factory=dict)
    draw: tuple[int, ...] = ()
    corridor: Corridor | None = None

    def of(self, run: Corridor) -> Corridor:
        return self.corridor or varied(run, self.values, self.draw)


def sampled(doubts: Sequence[Doubt], count: int, seed: int) -> list[Scenario]:
    """A Latin hypercube. Each doubt has its own stream, so adding one leaves the others' values."""
    columns = {}
    for doubt in doubts:
        rng = np.random.default_rng([seed, zlib.crc32(doubt.name.encode())])
        columns[doubt.name] = doubt.at((rng.permutation(count) + rng.random(count)) / count)
    return [
        Scenario(
            f"sample {row + 1}",
            "sampled",
            {name: float(values[row]) for name, values in columns.items()},
            (seed, 0, row),
        )
        for row in range(count)
    ]


def observed(
    run: Corridor, source: str | Path | None, column: str, notices: list[str]
) -> list[Scenario]:
    """Each has its own tables, under the run's settings and with the run's baseline."""
    read = {
        value: _like_the_run(corridor, run, "The corridor")
        for value, corridor in read_each(source, column, MOST_SCENARIOS, notices).items()
    }
    first = next(iter(read.values()))
    if other := differing_settings(first, run, but="demand_hours"):
        said = "; ".join(f"{name} {own}, not {its}" for name, (its, own) in other.items())
        notices.append(
            f"The scenarios keep the run's settings where the corridor's differ: {said}."
        )
    # If the run's own table is among them, a flag that changed its hours holds for all.
    same = next((each for each in read.values() if each.trips == run.trips), None)
    hours = run.settings.demand_hours / same.settings.demand_hours if same else 1.0
    corridors = {value: _with_tables(run, each, hours) for value, each in read.items()}
    riders = np.mean([each.demand.sum() for each in corridors.values()]) / run.demand.sum()
    if len(read) > 1 and math.isclose(riders * len(read), 1, rel_tol=1e-3):
        raise InputError(
            f"The run has the riders of all {len(read):,} values of {column} together, so each "
            "alone would seem far quieter than it is. Give --corridor a copy whose demand_hours "
            f"is that of one {column}."
        )
    if not 1 / _UNLIKE < riders < _UNLIKE:
        notices.append(
            f"The scenarios have {riders:.3g} times the run's riders on average. Check that the "
            f"corridor's demand_hours is for one {column}, and not for all of them together."
        )
    notices += _new_notices(read, run)
    return [Scenario(value, "observed", corridor=each) for value, each in corridors.items()]


def _with_tables(run: Corridor, other: Corridor, hours: float) -> Corridor:
    corridor = replace(run, stations=other.stations, speeds=other.speeds, trips=other.trips)
    if not run.periods:
        return corridor.with_settings(demand_hours=other.settings.demand_hours * hours)
    periods = tuple(
        replace(own, trips=its.trips, demand_hours=its.demand_hours)
        for own, its in zip(run.periods, other.periods, strict=True)
    )
    return replace(corridor, periods=periods, trips=day_trips(periods))


def named(run: Corridor, sources: Sequence[Source], notices: list[str]) -> list[Scenario]:
    """Each is read as `moo evaluate` would read it, with its own settings and baseline."""
    read = [each if isinstance(each, Corridor) else read_corridor(each) for each in sources]
    counts, scenarios = Counter(each.name for each in read), []
    for source, corridor in zip(sources, read, strict=True):
        name = (
            str(source) if counts[corridor.name] > 1 and source is not corridor else corridor.name
        )
        corridor = _like_the_run(corridor, run, f"The scenario {name}")
        if run.settings.load_limit and not corridor.settings.load_limit:
            corridor = corridor.with_settings(max_load=run.settings.load_limit)
            notices.append(
                f"The scenario {name} has no limit on load, so it takes the run's: "
                f"{run.settings.load_limit_text}."
            )
        if other := differing_settings(corridor, run):
            said = "; ".join(f"{key} {its}, not {own}" for key, (its, own) in other.items())
            notices.append(f"The scenario {name} has its own settings, and not the run's: {said}.")
        if (today := baseline_of(corridor).plan) != baseline_of(run).plan:
            notices.append(f"The scenario {name} is scored against its own baseline, {today}.")
        notices += _new_notices({name: corridor}, run)
        scenarios.append(Scenario(name, "named", corridor=corridor))
    return scenarios


def _like_the_run(corridor: Corridor, run: Corridor, subject: str) -> Corridor:
    """A run of one period of a day takes that period."""
    check_stations(corridor, run, subject, "the run")
    if not run.periods:
        for period in corridor.periods:
            if run.name.endswith(f", {period.name}"):
                return corridor.in_period(period.name)
    if periods_of(corridor) != periods_of(run):
        raise InputError(
            f"{subject} has other periods than the run, so the run's plans do not fit it. It has "
            f"{periods_of(corridor)}, and the run has {periods_of(run)}."
        )
    return corridor


def _new_notices(read: Mapping[str, Corridor], run: Corridor) -> list[str]:
    """What reading them estimated or dropped, beyond what reading the run's corridor did."""
    names: dict[str, list[str]] = {}
    for name, corridor in read.items():
        for notice in corridor.notices:
            if notice not in run.notices and " rows are kept" not in notice:
                names.setdefault(notice, []).append(name)
    return [f"{listed(own)}: {notice}" for notice, own in names.items()]


def with_distinct_names(scenarios: Sequence[Scenario]) -> list[Scenario]:
    taken: dict[str, Scenario] = {}
    for scenario in scenarios:
        name, number = scenario.name, 1
        while name in taken:
            name = f"{scenario.name} ({(number := number + 1)})"
        taken[name] = replace(scenario, name=name)
    return [*taken.values()]
