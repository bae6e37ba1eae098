"""Every plan that the operators emit is feasible, by the oracle's account."""

import random
from itertools import product

import numpy as np
import pytest
from pymoo.core.population import Population

import moo
from tests import oracle
from tests.cases import case_for
from tests.corridors import UNCROWDED, random_corridor
from tests.plans import as_arguments, random_rules

SIZE = 16


def broods(problem, seed):
    """The name of each operator in turn, and what it made of sound genomes and of noise."""
    rng = np.random.default_rng(seed)
    sampled = moo.PlanSampling().do(problem, SIZE, random_state=rng).get("X")
    yield "sampling", sampled
    noise = rng.integers(0, problem.xu + 1, size=(SIZE, problem.n_var))
    noise[0], noise[1] = problem.xl, problem.xu
    for genomes in (sampled, noise):
        pairs = np.arange(SIZE).reshape(-1, 2)
        for name, operator, more in (
            ("crossover", moo.PlanCrossover(prob=1), [pairs]),
            ("mutation", moo.PlanMutation(climb=0.25), []),
            ("repair", moo.PlanRepair(), []),
        ):
            parents = Population.new(X=genomes.copy())
            yield name, operator.do(problem, parents, *more, random_state=rng).get("X")


def assert_feasible(corridor, rules, seed):
    problem = moo.CorridorProblem(corridor, **as_arguments(rules))
    for name, genomes in broods(problem, seed):
        assert len(genomes) == SIZE
        assert ((problem.xl <= genomes) & (genomes <= problem.xu)).all(), (corridor, name)
        for text in set(map(problem.plan, genomes)):
            faults = oracle.faults(corridor, oracle.read_plan(text), **rules)
            assert not faults, (corridor, corridor.settings, rules, name, text)


@pytest.mark.slow
@pytest.mark.parametrize("max_lines", range(1, 7))
@pytest.mark.parametrize("spare", [0, 2, 30])
def test_without_rules(max_lines, spare):
    for seed in range(10 * max_lines, 10 * max_lines + 6):
        corridor = random_corridor(seed, model=UNCROWDED[seed % 3], max_lines=max_lines)
        least = oracle.fewest_vehicles(corridor, range(1, len(corridor.stations) + 1))
        assert_feasible(corridor.with_settings(fleet=least + spare), {}, seed)


@pytest.mark.slow
@pytest.mark.parametrize("max_lines", range(2, 7))
@pytest.mark.parametrize("spare", [0, 2, 30])
def test_with_rules(max_lines, spare):
    for seed in range(10 * max_lines, 10 * max_lines + 10):
        corridor = random_corridor(seed, model=UNCROWDED[seed % 3], max_lines=max_lines)
        rules, least = random_rules(random.Random(seed), corridor)
        assert_feasible(corridor.with_settings(fleet=least + spare), rules, seed)


@pytest.mark.slow
@pytest.mark.parametrize("headways", ["any", "clock", "7,20"])
@pytest.mark.parametrize("switches", [*product([False, True], repeat=3)], ids=str)
def test_under_an_operators_limits(switches, headways):
    limits = dict(zip(("by_direction", "allow_transfers", "nested"), switches, strict=True))
    for seed in range(8):
        rng, count = random.Random(f"{seed} {switches} {headways}"), 4 + seed
        corridor = random_corridor(
            rng.randrange(1000), count, model="strategies", headways=headways, **limits
        )
        rules, _ = random_rules(rng, corridor) if seed % 2 else ({}, 0)
        corridor = corridor.with_settings(
            max_lines=rng.randint(2, 6), min_stops=2 if rules else rng.randint(2, count), fleet=500
        )
        least = case_for(corridor, as_arguments(rules)).smallest["total"][0]
        assert_feasible(corridor.with_settings(fleet=least + rng.choice([0, 3, 30])), rules, seed)


@pytest.mark.parametrize(
    ("switch", "fault"), [("by_direction", "by_direction"), ("allow_transfers", "direct")]
)
def test_sampling_uses_a_freedom_that_it_is_given(brt_abc, switch, fault):
    problem = moo.CorridorProblem(brt_abc.with_settings(model="strategies", **{switch: True}))
    genomes = moo.PlanSampling().do(problem, 100, random_state=np.random.default_rng(1)).get("X")
    plans = [oracle.read_plan(problem.plan(genome)) for genome in genomes]
    assert 10 < sum(fault in oracle.faults(brt_abc, plan) for plan in plans) < 95


def test_two_stations(shuttle):
    assert_feasible(shuttle, {}, 1)


def test_the_operators_draw_only_on_the_generator_that_they_are_given(commuter):
    def made(seed):
        return [genomes.tolist() for _, genomes in broods(moo.CorridorProblem(commuter), seed)]

    assert made(1) == made(1) != made(2)


def test_sampling_reaches_plans_with_and_without_an_all_stop_line(brt_abc):
    problem = moo.CorridorProblem(brt_abc)
    genomes = moo.PlanSampling().do(problem, 200, random_state=np.random.default_rng(1)).get("X")
    plans = [oracle.read_plan(problem.plan(genome)) for genome in genomes]
    shapes = {(len(plan), tuple(range(1, 24)) in plan) for plan in plans}
    assert shapes == {(1, True), (2, True), (3, True), (3, False)}


def test_genomes_that_differ_only_in_leaning_are_duplicates():
    genomes = np.array([[1, 1, 4, 0], [1, 1, 4, 100], [1, 1, 5, 0], [1, 1, 6, 0]])
    earlier = Population.new(X=np.array([[1, 1, 6, 30]]))
    kept = moo.PlanDuplicates().do(Population.new(X=genomes), earlier)
    assert kept.get("X")[:, 2].tolist() == [4, 5]
