"""Seeded random plans and rules for tests. Plans are in the oracle's form."""

from itertools import combinations

from tests import oracle


def random_line(rng, corridor):
    """Any stops at all, whether or not a line may turn at its ends."""
    count = len(corridor.stations)
    return tuple(sorted(rng.sample(range(1, count + 1), rng.randint(2, count))))


def random_plan(rng, corridor, lines):
    """Up to so many lines, in no order. It may break any limit, and may strand riders."""
    return {random_line(rng, corridor): rng.randint(1, 9) for _ in range(lines)}


def covering_plan(rng, corridor, lines):
    """Up to so many lines, with a direct one for every pair."""
    stops = [set(random_line(rng, corridor)) for _ in range(lines)]
    for pair in combinations(range(1, len(corridor.stations) + 1), 2):
        if not any(line.issuperset(pair) for line in stops):
            rng.choice(stops).update(pair)
    return {tuple(sorted(line)): rng.randint(1, 9) for line in stops}


def another_way(rng, stops):
    """Any stops with the same ends."""
    return (stops[0], *(s for s in range(stops[0] + 1, stops[-1]) if rng.random() < 0.5), stops[-1])


def by_direction(rng, plan):
    """The plan with other stops, up or down, on most of its lines."""
    changed = {}
    for stops, service in plan.items():
        lists = rng.sample([stops, another_way(rng, stops) if rng.random() < 0.7 else stops], 2)
        changed[oracle.line(*lists)] = service
    return changed


def by_headway(rng, plan, minutes=(2.5, 5, 7.5, 12, 20, 60)):
    return {line: (None, 60 / rng.choice(minutes)) for line in plan}


def one_way_plan(rng, corridor, lines):
    """Up to so many lines that run up or down alone, as a timetable's patterns do."""
    lists = (rng.sample([random_line(rng, corridor), ()], 2) for _ in range(lines))
    return {oracle.line(*each): (None, round(rng.uniform(0.3, 9), 2)) for each in lists}


def mixed_plan(rng, corridor, lines):
    """Lines of every kind and service. It may break any limit, and may strand riders."""
    plan = by_direction(rng, rng.choice([random_plan, covering_plan])(rng, corridor, lines))
    plan |= by_headway(rng, [line for line in plan if rng.random() < 0.4])
    return plan | one_way_plan(rng, corridor, rng.randint(0, 4))


def random_rules(rng, corridor):
    """Rules that the all-stop line and one other can keep, and the vehicles that those need."""
    numbered = list(enumerate(corridor.stations, 1))
    first = rng.choice([n for n, station in numbered if station.start])
    last = rng.choice([n for n, station in numbered if station.end and n > first])
    line = (first, *(n for n in range(first + 1, last) if rng.random() < 0.4), last)
    everywhere = tuple(n for n, _ in numbered)
    rules = {
        "require": rng.choice([[line], [everywhere], sorted({line, everywhere})]),
        "require_express": len(line) + rng.randint(0, 1),
        "must_serve": [rng.choice([n for n in everywhere if n in line or not first < n < last])],
    }
    chosen = {name: rules[name] for name in rng.sample(sorted(rules), rng.randint(1, 3))}
    return chosen, sum(oracle.fewest_vehicles(corridor, stops) for stops in {line, everywhere})


def as_arguments(rules):
    """The oracle's rules as `moo.front` and `CorridorProblem` take them."""
    return rules | {"require": [oracle.write_line(line) for line in rules.get("require", ())]}
