"""Feasibility: the names of the limits and rules that a plan breaks."""

from itertools import combinations, permutations

from tests.oracle.figures import cost, load_limit
from tests.oracle.lines import TIE, plan_vehicles, service, way
from tests.oracle.stops import DOWN, UP, both_ways, ends, one_way, stop_count, towards
from tests.oracle.today import baseline


def _broken(kept):
    return [name for name, holds in kept.items() if not holds]


def _direct(lines, i, j):
    """[15]"""
    return any(i in towards(n, i, j) and j in towards(n, i, j) for n in lines)


def _connected(lines, i, j):
    """With any number of changes, and never riding backwards."""
    return _direct(lines, i, j) or any(
        _direct(lines, i, k) and _connected(lines, k, j) for k in way(i, j)[1:]
    )


def is_nested(lines):
    for n, m in combinations(lines, 2):
        first, last = max(ends(n)[0], ends(m)[0]), min(ends(n)[1], ends(m)[1])
        for d in (UP, DOWN):
            one, other = ({s for s in both_ways(k)[d] if first <= s <= last} for k in (n, m))
            if not (one <= other or other <= one):
                return False
    return True


def _passes(n, station):
    return any(
        stops[0] < station < stops[-1] and station not in stops for stops in both_ways(n) if stops
    )


def line_set_faults(corridor, lines, require=(), require_express=None, must_serve=()):
    stations, settings = corridor.stations, corridor.settings
    pairs = permutations(range(1, len(stations) + 1), 2)
    coverage, served = (
        ("connected", _connected) if settings.allow_transfers else ("direct", _direct)
    )
    return _broken(
        {
            "max_lines": len(lines) <= settings.max_lines,
            "min_stops": all(stop_count(n) >= settings.min_stops for n in lines),
            "turning": all(
                stations[i - 1].start and stations[j - 1].end for i, j in map(ends, lines)
            ),
            "one way": not any(map(one_way, lines)),
            "by_direction": settings.by_direction
            or all(up == down for up, down in map(both_ways, lines)),
            coverage: all(served(lines, i, j) for i, j in pairs),
            "nested": not settings.nested or is_nested(lines),
            "require": all(n in lines for n in require),
            "require_express": not require_express
            or min(map(stop_count, lines)) <= require_express,
            "must_serve": not any(_passes(n, station) for n in lines for station in must_serve),
        }
    )


def faults(corridor, plan, work=None, **rules):
    """All but the capacity limits and the budgets, which need the plan's figures.

    `work` is each line's W, under `crowding`.
    """
    settings, work = corridor.settings, work or dict.fromkeys(plan, 0)
    services = (service(corridor, n, plan[n], work[n]) for n in plan)
    vehicles, frequencies = zip(*services, strict=True)
    kept = {
        "a vehicle": min(vehicles) >= 1,
        "min_frequency": min(frequencies) >= settings.min_frequency - TIE,  # [7]
        "fleet": plan_vehicles(corridor, plan, work) <= settings.fleet,  # [13]
        "headways": settings.headways is None
        or all(any(abs(60 / f - h) <= TIE for h in settings.headways) for f in frequencies),
    }
    return line_set_faults(corridor, list(plan), **rules) + _broken(kept)


def capacity_faults(corridor, figures):
    load, buses = load_limit(corridor), corridor.settings.max_station_buses
    return _broken(
        {
            "max_load": load is None or figures.peak_load <= load + TIE,
            "max_station_buses": buses is None or figures.station_buses <= buses + TIE,
        }
    )


def budget_faults(corridor, figures):
    km, money = corridor.settings.max_vehicle_km, corridor.settings.max_cost
    km = baseline(corridor).vehicle_km if km == "baseline" else km
    money = cost(corridor, baseline(corridor)) if money == "baseline" else money
    return _broken(
        {
            "max_vehicle_km": km is None or figures.vehicle_km <= km + TIE,
            "max_cost": money is None or cost(corridor, figures) <= money + TIE,
        }
    )


def all_faults(corridor, plan, figures, **rules):
    """A plan is feasible if and only if this is empty."""
    return (
        faults(corridor, plan, figures.state and figures.state.conditions.work, **rules)
        + capacity_faults(corridor, figures)
        + budget_faults(corridor, figures)
        + _broken(
            {"breakdown" if figures.breaks_down else "stranded": figures.travel_time is not None}
        )
    )
