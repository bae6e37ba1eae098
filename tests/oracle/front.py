"""The front of a small corridor, by trying every plan."""

from itertools import combinations, product

from tests.oracle.figures import evaluate
from tests.oracle.limits import budget_faults, capacity_faults, line_set_faults
from tests.oracle.lines import TIE, fewest_vehicles, service
from tests.oracle.stops import both_ways, ends, line

SAME = 1e-11


def all_lines(corridor):
    """Every line that a search may make, in canonical order."""
    stations = corridor.stations
    lists = sorted(
        stops
        for size in range(2, len(stations) + 1)
        for stops in combinations(range(1, len(stations) + 1), size)
        if stations[stops[0] - 1].start and stations[stops[-1] - 1].end
    )
    if not corridor.settings.by_direction:
        return lists
    return [line(up, down) for up, down in product(lists, lists) if ends(up) == ends(down)]


def all_line_sets(corridor, **rules):
    for count in range(1, corridor.settings.max_lines + 1):
        for chosen in combinations(all_lines(corridor), count):
            if not line_set_faults(corridor, chosen, **rules):
                yield chosen


def _services(corridor, n):
    """Each service that the line may have, with its vehicles."""
    settings = corridor.settings
    if settings.headways is None:
        return [(v, v) for v in range(fewest_vehicles(corridor, n), settings.fleet + 1)]
    listed = [(None, 60 / h) for h in settings.headways if 60 / h >= settings.min_frequency - TIE]
    return [(stated, service(corridor, n, stated)[0]) for stated in listed]


def plans_of(corridor, lines):
    """These lines with every service that keeps the fleet, the headways and the least frequency."""
    for chosen in product(*(_services(corridor, n) for n in lines)):
        if sum(vehicles for _, vehicles in chosen) <= corridor.settings.fleet:
            yield {n: stated for n, (stated, _) in zip(lines, chosen, strict=True)}


def all_plans(corridor, **rules):
    """Every plan that is feasible, capacity and budgets aside."""
    for lines in all_line_sets(corridor, **rules):
        yield from plans_of(corridor, lines)


def feasible_plans(corridor, **rules):
    """Every feasible plan, with its objectives."""
    for plan in all_plans(corridor, **rules):
        figures = evaluate(corridor, plan)
        broken = capacity_faults(corridor, figures) + budget_faults(corridor, figures)
        if figures.travel_time is not None and not broken:
            yield plan, figures.objectives


def _no_worse(one, other):
    return all(a <= b * (1 + SAME) for a, b in zip(one, other, strict=True))


def _simplest_first(row):
    plan, _ = row
    lines = sorted(plan, key=both_ways)
    return len(lines), [both_ways(n) for n in lines], [plan[n] for n in lines]


def non_dominated(rated):
    """Of (plan, objectives) pairs, the front's, by vehicles and then travel time."""
    front = []
    for plan, figures in sorted(rated, key=_simplest_first):
        if not any(_no_worse(kept, figures) for _, kept in front):
            front = [row for row in front if not _no_worse(figures, row[1])] + [(plan, figures)]
    return sorted(front, key=lambda row: (row[1][2], row[1][0]))


def brute_force_front(corridor, **rules):
    return non_dominated(feasible_plans(corridor, **rules))
