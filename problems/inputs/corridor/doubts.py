"""Notices on what a corridor states, and no vehicle is likely to do. They change no figure."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from problems.domain.corridor import Corridor, Speeds, Station
from problems.domain.line_set import LineSet
from problems.domain.plan import Plan, format_pattern
from problems.domain.timing import Period
from problems.domain.tolerances import SLACK
from problems.inputs.corridor.geometry import distance
from problems.inputs.corridor.plausible import (
    ABILITIES,
    SHORTEST_HEADWAY_S,
    WALKING_KMH,
    far_aside,
    walking_s,
)
from problems.inputs.demand.by_period import by_period
from problems.inputs.tables.names import listed

_LONGEST_HOLD_S = 300  # At lights or in a queue, beyond the time of a walk.
_LONGEST_DWELL_S = 1800
_LONGEST_RIDER_S = 10  # To board or to alight. Paying the driver takes 3.
_LONGEST_HEADWAY_H = 50  # One trip a day, shared between two directions, is one in 48 hours.
_LIKE_SECONDS = 120  # A list of headways whose shortest is over this is hardly of minutes.
# baseline_vehicles is far from the lines' count if it differs by this factor, and this many.
_VEHICLES_TIMES, _VEHICLES_APART = 1.25, 2
# A link is out of scale if it is over this many km, and this many times the median link.
_GAP_KM, _GAP_TIMES = 15, 15
_USUAL_RUN_FACTORS = 0.5, 2.5


def doubts(corridor: Corridor) -> list[str]:
    if corridor.speeds is None:
        about_times = [*_about_links(corridor.stations, corridor.vehicle)]
    else:
        about_times = [*_about_speeds(corridor.speeds, corridor.vehicle)]
        about_times += _about_gaps(corridor.stations)
    if long := [s.name for s in corridor.stations if s.dwell_s > _LONGEST_DWELL_S]:
        about_times.append(f"Check dwell_s: it is over half an hour at {listed(long)}.")
    about_places = doubtful_coordinates(corridor) or _about_detours(corridor.stations)
    about_service = _about_day(corridor) if corridor.periods else _about_baseline(corridor)
    return [*about_times, *about_places, *about_service, *_about_limits(corridor)]


def link_at_speed(one: str, other: str, km: float, seconds: float) -> str:
    kmh = 3600 * km / seconds
    speed = f"{kmh:,.0f}" if kmh >= 10 else f"{kmh:.2g}"
    return f"{one} to {other} ({km:,.2f} km in {seconds:,.0f} s, {speed} km/h)"


def _about_links(stations: Sequence[Station], vehicle: str) -> Iterator[str]:
    km = np.diff([station.km for station in stations])
    seconds = np.array([(s.run_s, s.run_down_s) for s in stations[1:]], dtype=float).T
    for fault, excess in (
        (f"too fast for a {vehicle}", ABILITIES[vehicle].shortest_s(km) / seconds),
        ("far slower than walking", seconds / (walking_s(km) + _LONGEST_HOLD_S)),
    ):
        links, worst = [], excess.max(axis=0)
        for link in sorted(np.flatnonzero(worst > 1.001).tolist(), key=lambda link: -worst[link]):
            down = int(excess[:, link].argmax())
            ends = stations[link + down].name, stations[link + 1 - down].name
            links.append(link_at_speed(*ends, km[link], seconds[down, link]))
        if links:
            yield f"Check km, run_s and run_down_s where they are {fault}: {listed(links)}."


def _about_speeds(speeds: Speeds, vehicle: str) -> Iterator[str]:
    stated = (*speeds.by_stops, speeds.reference_kmh)
    if max(stated) > ABILITIES[vehicle].top_kmh:
        yield f"Check [speed]: {max(stated):,.0f} km/h is too fast for a {vehicle}."
    if min(stated) < WALKING_KMH:
        yield f"Check [speed]: {min(stated):.2g} km/h is slower than walking."


def _about_gaps(stations: Sequence[Station]) -> Iterator[str]:
    """With no running times to bear it out, a slip in km shows only by its size."""
    km = np.diff([station.km for station in stations])
    usual = np.quantile(km, 0.5, method="lower")
    gaps = [
        f"{stations[link].name} to {stations[link + 1].name} ({km[link]:,.1f} km)"
        for link in np.flatnonzero(km > max(_GAP_KM, _GAP_TIMES * usual)).tolist()
    ]
    if gaps:
        yield f"Check km: the usual link is {usual:.2g} km, far shorter than {listed(gaps)}."


def _placed(stations: Sequence[Station]) -> tuple[list[Station], np.ndarray]:
    placed = [station for station in stations if station.lat is not None]
    return placed, np.array([(s.lat, s.lon) for s in placed], dtype=float).reshape(-1, 2)


def doubtful_coordinates(corridor: Corridor) -> list[str]:
    """A lost sign or digit puts neighbours much further apart than the road between them."""
    placed, where = _placed(corridor.stations)
    far = [
        f"{one.name} and {other.name} ({apart:,.1f} km)"
        for (one, other), apart in zip(
            pairwise(placed), distance(where[:-1], where[1:]), strict=True
        )
        if apart > 2 * (other.km - one.km) + 1
    ]
    if not far:
        return []
    return [f"Check lat and lon: they put {listed(far)} much further apart than km does."]


def _about_detours(stations: Sequence[Station]) -> list[str]:
    """Where km was worked out from the coordinates, the two agree on a misplaced station."""
    placed, where = _placed(stations)
    if not (far := [placed[index].name for index in far_aside(where)]):
        return []
    return [f"Check lat, lon and km of stations far from both their neighbours: {listed(far)}."]


def _about_limits(corridor: Corridor) -> Iterator[str]:
    if (headways := corridor.settings.headways) and min(headways) > _LIKE_SECONDS:
        yield f"Check headways: they are minutes, and the shortest is {min(headways):g}."
    for name in ("boarding_s", "alighting_s"):
        if (seconds := getattr(corridor.settings, name)) > _LONGEST_RIDER_S:
            yield f"Check {name}: it is {seconds:g} s for each rider, and not for a whole stop."


def _about_baseline(corridor: Corridor) -> Iterator[str]:
    if lines := corridor.baseline:
        cycles = _cycles(corridor)
        yield from _about_headways(lines, cycles)
        if stated := corridor.settings.baseline_vehicles:
            yield from _about_vehicles(stated, [_vehicles_needed(corridor, cycles)])


def _cycles(corridor: Corridor) -> list[float]:
    lines = LineSet.of(corridor.baseline, len(corridor.stations))
    return Period.of(corridor).cycles(lines).tolist()


def _about_day(day: Corridor) -> Iterator[str]:
    notices: dict[str, list[str]] = {}
    needs = []
    least, most = _USUAL_RUN_FACTORS
    for period, alone in zip(day.periods, day.by_period, strict=True):
        own = notices[period.name] = []
        if not least <= period.run_factor <= most:
            own.append(
                f"Check run_factor: it is {period.run_factor:g}, and multiplies the time in "
                "motion. For 15% longer, it is 1.15."
            )
        if lines := period.baseline:
            cycles = _cycles(alone)
            own += _about_headways(lines, cycles)
            needs.append(_vehicles_needed(alone, cycles))
        elif day.states_baseline:
            own.append("No line of the baseline runs, so it carries none of these riders.")
    yield from by_period(notices)
    if stated := day.settings.baseline_vehicles:
        yield from _about_vehicles(stated, needs)


def _vehicles_needed(corridor: Corridor, cycles: Sequence[float]) -> tuple[int, int]:
    """A timetable may share vehicles among all its lines, or give each line its own.

    Under crowding, lines that state no vehicles need more for their riders' boarding.
    """
    lines = corridor.baseline
    crowded = corridor.settings.crowded and not any(line.vehicles for line in lines)
    boarding = Period.of(corridor).least_boarding if crowded else 0.0
    busy = [
        line.vehicles or (line.frequency or 0) * cycle
        for line, cycle in zip(lines, cycles, strict=True)
    ]
    one_way = sum(each for each, line in zip(busy, lines, strict=True) if line.one_way)
    two_way = [each for each, line in zip(busy, lines, strict=True) if not line.one_way]
    shared = math.ceil(sum(busy) + boarding - SLACK)
    apart = sum(math.ceil(each - SLACK) for each in (one_way, boarding, *two_way))
    return shared, apart


def _about_vehicles(stated: int, needs: Sequence[tuple[int, int]]) -> Iterator[str]:
    """`needs` has the least and the most for each period. The peak is what counts."""
    shared, apart = map(max, zip(*needs, strict=True))
    nearest = min(max(stated, shared), apart)
    less, more = sorted((stated, nearest))
    if more > _VEHICLES_TIMES * less and more - less > _VEHICLES_APART:
        seem = "cheaper" if stated > nearest else "dearer"
        yield (
            f"Check baseline_vehicles: it is {stated:,}, and the baseline's lines need "
            f"{nearest:,} to run all the time at their frequencies, so plans look {seem} beside "
            "it. Either it is out of date, or the service is uneven over the period."
        )


def _about_headways(lines: Plan, cycles: Sequence[float]) -> Iterator[str]:
    for line, cycle in zip(lines, cycles, strict=True):
        frequency = line.frequency or (line.vehicles or 0) / cycle
        subject = f"Check the baseline's line {line.name or format_pattern(line.pattern)}: it runs"
        if (headway := 3600 / frequency) < SHORTEST_HEADWAY_S:
            notice = f"{subject} {frequency:,.0f} an hour, one every {headway:.3g} s."
            meant = f"frequency = {frequency / 60:.3g}"
            hint = f" That headway looks like minutes, which would be {meant}."
            yield notice + hint if line.frequency else notice
        elif (hours := 1 / frequency) > _LONGEST_HEADWAY_H:
            yield f"{subject} once in {hours:,.0f} hours. A frequency is departures an hour."
