import random

import pytest

import moo
from moo.api import data_of
from tests.moo.changed_runs import changed


@pytest.mark.parametrize(
    ("flags", "plan", "score"),
    [
        ([], "1-23x42 1,6,9,15,17,23x34", 0.425),
        (["--weights", "70,20,10"], "1-23x42 1,6,9,15,17,23x34", 0.425),
        (["--weights", "0.4,0.2,0.4"], "1-23x26", 3.770),
    ],
)
def test_the_known_picks(cli, brt_run, flags, plan, score):
    picked = cli("pick", "--run", brt_run.path, "--json", *flags).json
    assert (picked["plan"], round(picked["score"], 3)) == (plan, score)


def test_the_report_has_each_line_the_change_and_the_peak_load(cli, brt_run):
    out = cli("pick", "--run", brt_run.path, "--weights", "0.4,0.2,0.4").out
    assert out.startswith("BRT-ABC, model thesis, plan ")
    assert "26 vehicles, 11.81 departures an hour, headway 5.1 min, cycle 132.1 min" in out
    assert "-65.79%" in out
    assert "1,275 riders on a bus; capacity not checked" in out
    assert all(station.name in out for station in brt_run.corridor.stations)


def test_the_printed_plan_pastes_into_evaluate(cli, small_run):
    for plan_id in small_run.front.id[::5]:
        picked = cli("pick", "--run", small_run.path, "--id", plan_id).out.splitlines()
        again = cli("evaluate", "--run", small_run.path, *picked[1].split()).out.splitlines()
        assert picked[0] == f"{again[0]}, plan {plan_id}"
        assert picked[1:] == again[1:]


def test_a_pick_is_the_best_score_among_the_plans_that_the_filters_leave(brt_run):
    rng, front, base = random.Random(1), brt_run.front, moo.evaluate(None, brt_run)
    names = ("travel_time", "deviation", "vehicles")
    for _ in range(25):
        weights = [rng.random() for _ in names]
        vehicles, lines, load = rng.randint(40, 76), rng.randint(1, 2), rng.uniform(850, 1500)
        left = front.query("vehicles <= @vehicles and line_count <= @lines and peak_load <= @load")
        scores = sum(
            weight / sum(weights) * (1 - left[name] / getattr(base, name)) / 0.05
            for weight, name in zip(weights, names, strict=True)
        )
        picked = brt_run.pick(weights, max_vehicles=vehicles, max_lines=lines, max_load=load)
        assert picked.plan == left.plan[scores.idxmax()]
        assert picked.score == pytest.approx(scores.max())


def test_beating_the_baseline_takes_66_vehicles(cli, brt_run):
    flags = ("--beats-baseline", "--weights", "0,0,1", "--json")
    picked = cli("pick", "--run", brt_run.path, *flags).json
    assert (picked["vehicles"], len(picked["lines"])) == (66, 2)
    assert max(picked["change"].values()) < 0


def test_equal_scores_go_to_fewer_vehicles_and_then_less_travel_time(small_run):
    figures = {"travel_time": [1.0, 3.0, 2.0], "deviation": [1.0] * 3, "vehicles": [9, 8, 8]}
    columns = {name: column[:3] for name, column in data_of(small_run).columns.items()} | figures
    assert changed(small_run, columns=columns, fewer=0).pick("0,1,0").id == 3


def test_a_load_filter_counts_as_a_check_of_capacity(cli, brt_run):
    out = cli("pick", "--run", brt_run.path, "--max-load", 500).out
    assert "the limit is 500" in out and "capacity not checked" not in out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--max-vehicles", 10], "max_vehicles 10. The nearest has 18. It is 1-23x18 (id 1).\n"),
        (["--beats-baseline", "--max-vehicles", 60], "The nearest has 66."),
        (
            ["--beats-baseline", "--max-lines", 1],
            "keeps max_lines 1. The nearest has 2. It is 1-23x",
        ),
        (["--beats-baseline", "--id", 1], "The nearest is 1-23x18"),
        (["--max-load", 150], "would find none under that limit either. No plan keeps"),
        (["--max-load", 400], "may find one: moo front --run "),
    ],
)
def test_filters_that_leave_nothing_exit_with_1(cli, brt_run, flags, words):
    done = cli("pick", "--run", brt_run.path, "--json", *flags)
    assert (done.code, done.out) == (1, "")
    assert words in done.err


def test_the_nearest_load_named_works_as_the_limit(cli, brt_run):
    message = cli("pick", "--run", brt_run.path, "--max-load", 150).err
    nearest = message.split("The nearest has ")[1].split(". ")[0]
    assert cli("pick", "--run", brt_run.path, "--max-load", nearest).code == 0
