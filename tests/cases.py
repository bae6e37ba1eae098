"""Cases and plan records, for the tests of the search's parts."""

from problems.domain.plan import format_plan, parse_plan
from problems.domain.rules import Rules
from problems.search.archive import Archive
from problems.search.case import Case
from problems.search.evaluate import evaluate
from problems.search.sweeps import sweep
from tests import oracle


def case_for(corridor, rules=None, **settings):
    """`rules` are the arguments of `moo.front`."""
    corridor = corridor.with_settings(**settings)
    return Case(corridor, Rules.parse(corridor, **rules or {}))


def evaluated(case, *plans):
    """Records of plans given as text, with their objectives."""
    rows = case.records([parse_plan(plan, case.stations) for plan in plans])
    evaluate(case, rows)
    return rows


def texts(case, rows):
    return [format_plan(plan) for plan in case.plans(rows)]


def line_sets(case, rows):
    return [tuple(line.stops for line in plan) for plan in case.plans(rows)]


def all_stop_archive(case):
    """An archive of the all-stop line at every total."""
    archive = Archive(case)
    sweep(archive, evaluated(case, f"1-{case.stations}x1"), budget=0)
    return archive


def as_oracle(case, rows):
    return [oracle.read_plan(text) for text in texts(case, rows)]
