"""The front of a small corridor, by trying every plan."""

from itertools import combinations, product

from tests.oracle.figures import evaluate
from tests.oracle.limits import capacity_faults, line_set_faults
from tests.oracle.lines import fewest_vehicles

SAME = 1e-11


def all_line_sets(corridor, **rules):
    stations = corridor.stations
    lines = sorted(
        stops
        for size in range(2, len(stations) + 1)
        for stops in combinations(range(1, len(stations) + 1), size)
        if stations[stops[0] - 1].start and stations[stops[-1] - 1].end
    )
    for count in range(1, corridor.settings.max_lines + 1):
        for chosen in combinations(lines, count):
            if not line_set_faults(corridor, chosen, **rules):
                yield chosen


def all_plans(corridor, **rules):
    """Every plan that is feasible, capacity aside."""
    fleet = corridor.settings.fleet
    for lines in all_line_sets(corridor, **rules):
        least = [fewest_vehicles(corridor, n) for n in lines]
        for split in product(*(range(n, n + fleet - sum(least) + 1) for n in least)):
            if sum(split) <= fleet:
                yield dict(zip(lines, split, strict=True))


def _no_worse(one, other):
    return all(a <= b * (1 + SAME) for a, b in zip(one, other, strict=True))


def non_dominated(rated):
    """Of (plan, objectives) pairs, the front's, by vehicles and then travel time."""
    front = []
    for plan, figures in sorted(
        rated, key=lambda x: (len(x[0]), sorted(x[0]), sorted(x[0].items()))
    ):
        if not any(_no_worse(kept, figures) for _, kept in front):
            front = [row for row in front if not _no_worse(figures, row[1])] + [(plan, figures)]
    return sorted(front, key=lambda row: (row[1][2], row[1][0]))


def brute_force_front(corridor, **rules):
    rated = ((plan, evaluate(corridor, plan)) for plan in all_plans(corridor, **rules))
    return non_dominated(
        (plan, figures.objectives)
        for plan, figures in rated
        if not capacity_faults(corridor, figures)
    )
