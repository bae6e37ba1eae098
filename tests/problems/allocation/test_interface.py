"""The search knows its allocator only through the interface."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

import moo
from moo.search.control import Control
from moo.search.evolve import evolve
from moo.search.local import local_search
from problems.allocation.free_vehicles import FreeVehicles
from problems.compiled.jit import step
from problems.domain.rules import Rules
from problems.models import interface as model
from problems.problem import CaseProblem
from problems.search.case import Case
from problems.search.evaluator import Evaluator
from tests import oracle
from tests.cases import texts
from tests.fronts import OBJECTIVES

ROOT = Path(__file__).parents[3]


@step
def whole_departures(case, space, plan):
    for line in range(space.supply.lines):
        exact = plan.service.vehicles[line] / space.supply.cycle[line]
        space.supply.frequency[line] = math.floor(exact + 1e-9)
    plan.travel_time, plan.deviation = model.objectives(case, space)


class WholeDepartures(FreeVehicles):
    measure = staticmethod(whole_departures)


@pytest.mark.slow
def test_the_whole_search_works_with_another_way_from_vehicles_to_frequencies(commuter):
    corridor = commuter.with_settings(max_lines=2)
    evaluator = Evaluator(Case(corridor, Rules(), allocator=WholeDepartures(corridor)), sweeps=True)
    archive, problem = evaluator.archive, CaseProblem(evaluator)
    control = Control(archive)
    evolve(problem, 12, 5, 1, control)
    local_search(archive, control, np.random.default_rng(1), work=1e9)

    def rated(plan):
        exact = oracle.evaluate(corridor, plan).frequency
        whole = {stops: (plan[stops], math.floor(exact[stops] + 1e-9)) for stops in plan}
        return plan, oracle.evaluate(corridor, whole).objectives

    expected = oracle.non_dominated(list(map(rated, oracle.all_plans(corridor))))
    assert [*map(oracle.read_plan, texts(archive.case, archive.plans))] == [p for p, _ in expected]
    assert archive.objectives() == pytest.approx(np.array([figures for _, figures in expected]))
    assert not np.isin(
        archive.objectives()[:, 0], moo.front(corridor, gens=5).front[OBJECTIVES]
    ).all()


def test_only_the_allocator_looks_inside_a_service():
    written = "(?<!allocation)(?<!typed)(?<!result)"  # A module, and written plans in operation.
    inside = re.compile(written + r'\.service\b|\["service"\]|space\.(least|supply)\b')
    packages = ("problems/allocation", "problems/search", "moo/search")
    files = [path for package in packages for path in (ROOT / package).glob("*.py")]
    looking = {path.parent.name for path in files if inside.search(path.read_text("utf-8"))}
    assert looking == {"allocation"}
