"""Under an operator's limits, the search finds the brute-force fronts of small corridors."""

from dataclasses import replace

import pytest

import moo
from problems.domain.settings import Settings
from tests import oracle
from tests.moo.search.brute_force import (
    CHOICES,
    assert_finds_the_fronts,
    random_choices,
    small_problem,
)

pytestmark = pytest.mark.slow
COMBINED, NO_PLAN = (*range(8), *range(10, 14)), (8, 9, 66)


@pytest.mark.parametrize(
    ("choices", "seed"),
    [
        ("headways", 1),
        ("headways", 2),
        ("by_direction", 0),
        ("by_direction", 2),
        ("allow_transfers", 1),
        ("nested", 2),
        ("nested", 3),
        ("min_stops", 1),
        ("max_vehicle_km", 2),
        ("max_vehicle_km baseline", 1),
        ("max_cost", 4),
        ("max_cost baseline", 3),
    ],
)
def test_each_setting_alone(choices, seed):
    name, *_ = choices = choices.split()
    problem = small_problem(seed, choices)
    fronts, settings = problem.fronts(), problem.corridor.settings
    assert_finds_the_fronts(problem, fronts, problem.search(gens=10))
    if name != "headways":  # Which the plans' text shows.
        off = replace(
            problem.corridor, settings=replace(settings, **{name: getattr(Settings, name)})
        )
        assert oracle.brute_force_front(off) != fronts[settings.max_lines], "it changes nothing"


@pytest.mark.parametrize("seed", COMBINED)
def test_settings_rules_and_capacity_limits_together(seed):
    problem = small_problem(seed, random_choices(seed))
    assert_finds_the_fronts(problem, problem.fronts(), problem.search(gens=10))


@pytest.mark.parametrize("seed", NO_PLAN)
def test_a_combination_that_leaves_no_plan_is_refused(seed):
    problem = small_problem(seed, random_choices(seed))
    assert not any(problem.fronts().values())
    with pytest.raises(moo.NoPlanError):
        problem.search(gens=10)


def test_those_seeds_combine_every_choice():
    assert {name for seed in COMBINED for name in random_choices(seed)} == set(CHOICES)
