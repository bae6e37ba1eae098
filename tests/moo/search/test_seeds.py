"""Merging the searches of several seeds."""

import json
import signal
from dataclasses import replace

import numpy as np
import pytest

import moo
from moo.api import data_of
from moo.reports.summary import standing
from moo.search.merging import merged
from problems.day.parameters import DayParams
from problems.domain.score import DEFAULT_WEIGHTS
from tests.corridors import random_corridor
from tests.days import tidal_day
from tests.moo.typed_runs import typed_run

pytestmark = pytest.mark.usefixtures("brief_search")
SHORT = {"gens": 1, "pop": 4}


def covers(figures, others):
    """Whether each of the others has a plan among these that is no worse."""
    return all((figures <= row * (1 + 1e-9)).all(axis=1).any() for row in others)


@pytest.mark.parametrize("day", [False, True])
def test_the_merged_fronts_have_the_best_of_every_seed(day, commuter):
    corridor = (
        tidal_day(commuter, headways="5,10,15")
        if day
        else random_corridor(4, 14, model="strategies")
    )
    run = data_of(moo.front(corridor, seed=3, seeds=3, **SHORT))
    alone = [data_of(moo.front(corridor, seed=seed, **SHORT)) for seed in (3, 4, 5)]
    front, texts = run.figures[: len(run)], run.columns["plan"]
    assert {*texts} <= {plan for own in alone for plan in own.columns["plan"]}
    assert run.columns["id"] == [*range(1, len({*texts}) + 1)]
    assert (np.diff(front[:, 2]) >= 0).all()
    assert all((front <= row).all(axis=1).sum() == 1 for row in front)
    for own in alone:
        assert covers(front, own.figures)
        for most in (1, 2):
            few = [
                each.figures[np.array(each.columns["line_count"]) <= most] for each in (run, own)
            ]
            assert covers(*few)
    assert [(each.seed, each.plans) for each in run.outcome.seeds] == [
        (own.search.seed, len(own)) for own in alone
    ]


def test_each_seeds_distance_from_the_merged_front(commuter):
    whole, part = typed_run(commuter, "1-6x8", "1-6x10"), typed_run(commuter, "1-6x8")
    run = merged({1: data_of(part), 2: data_of(whole), 3: None}, (1, 0, 0))
    eight, ten = (moo.evaluate(plan, commuter, weights="1,0,0") for plan in ("1-6x8", "1-6x10"))
    within = max(eight.travel_time / ten.travel_time, eight.deviation / ten.deviation) - 1
    gaps = [[*vars(each).values()] for each in run.outcome.seeds]
    assert gaps[0] == pytest.approx([1, 1, 0.5, within, ten.score - eight.score])
    assert gaps[1:] == [[2, 2, 1, 0, 0], [3, 0, 0, None, None]]
    said = standing(run)
    assert said[-3].startswith("Seed 1 found 50.0% of it") and said[-1] == "Seed 3 found no plan."


def test_a_merged_day_is_thinned_and_its_bound_holds(commuter, monkeypatch):
    own = data_of(moo.front(tidal_day(commuter, max_lines=2), **SHORT))
    monkeypatch.setattr("moo.search.merging.DayParams", lambda: replace(DayParams(), most_plans=30))
    run = merged({1: own, 2: own}, DEFAULT_WEIGHTS)
    assert len(run) <= 30 < len(own)
    assert covers(run.figures[: len(run)] / (1 + run.outcome.thinning.within), own.figures)


def test_the_command_reports_the_seeds_and_the_run_keeps_them(cli, corridor_folder):
    front = ("front", "--corridor", corridor_folder(), "--gens", 2, "--pop", 8)
    assert "It merges the searches of seeds 1 to 2" in cli(*front, "--seeds", 2).out
    assert [each.seed for each in data_of(moo.load_run()).outcome.seeds] == [1, 2]
    assert "merges" not in cli(*front, "--seeds", 1).out
    assert "seeds" not in json.loads((moo.load_run().path / "run.json").read_text())["outcome"]
    assert "Drop --seeds" in cli(*front, "--seeds", 2, "--method", "exact").refusal
    assert "seeds must be a whole number" in cli(*front, "--seeds", 0).refusal
    assert cli(*front, "--seeds", 2, "--fleet", 1).code == 1


def test_multistarts_are_merged_too(commuter):
    outcome = data_of(moo.front(commuter, method="multistart", starts=20, seeds=2)).outcome
    assert (outcome.starts_made, outcome.fewer_lines) == (40, ())


def test_a_cluster_that_fails_leaves_the_finished_seeds(cli, corridor_folder, monkeypatch):
    def results(_, job, seeds, **rest):
        yield from ((place, job(seeds[place])) for place in (2, 0))
        raise moo.InputError("The scheduler was lost.")

    monkeypatch.setattr("moo.tasks.workers.Workers.results", results)
    done = cli("front", "--corridor", corridor_folder(), "--gens", 1, "--pop", 4, "--seeds", 4)
    assert done.code == 0 and "The scheduler was lost. The 2 seeds" in done.err
    assert "2 of the seeds 1 to 3" in done.out and "cut short" in done.out


def test_ctrl_c_ends_all_the_seeds_and_keeps_what_was_found(commuter, monkeypatch):
    def interrupt_the_second(_, stage, step, *rest):
        if (stage, step) == ("generations", 1) and next(turns) == 1:
            signal.raise_signal(signal.SIGINT)

    turns = iter(range(9))
    monkeypatch.setattr("moo.search.control.Progress.step", interrupt_the_second)
    outcome = data_of(moo.front(commuter, seeds=5, gens=2, pop=8)).outcome
    assert outcome.stopped_by == "interrupt" and [each.seed for each in outcome.seeds] == [1, 2]
