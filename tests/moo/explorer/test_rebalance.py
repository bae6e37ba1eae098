"""The page's Rebalance, held equal to `moo evaluate --rebalance`."""

import random
import re
from collections import Counter
from itertools import count

import pytest
from pytest import approx

import moo
from problems.domain.errors import InputError, NoPlanError
from tests.moo.explorer.drawn_plans import MODELS, drawn_text, limited_run
from tests.moo.explorer.typed_days import day_run, random_day
from tests.moo.explorer.typed_runs import run_of

REBALANCE = """cases => cases.map(([text, weights]) => {
  const { readPlan, planText, rebalance, finish } = explorer;
  const { lines, nearest, ...rest } = finish(rebalance(readPlan(text), weights));
  return { ...rest, text: lines && planText(lines), nearest: nearest && planText(nearest) };
})"""
WEIGHTS = [(0.7, 0.2, 0.1)] * 3 + [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.4, 0.2, 0.4)]


def rounded(text):
    """A frequency that is worked out may differ in its last digits."""
    return re.sub(r"\d+\.\d{9,}", lambda number: f"{float(number[0]):.6f}", text)


def assert_same_refusal(found, error, run):
    assert found.get("refusal"), error
    assert not re.search(r"undefined|NaN|null|station \d", found["refusal"])
    nearest = re.search(r"The nearest is (.*?)\. What", str(error))
    if isinstance(error, InputError):
        assert not found["nearest"]
    elif nearest and not run.corridor.periods:
        assert found["nearest"] == nearest[1]


def outcome_of(found, text, weights, run):
    """What became of a plan, once the page is known to agree."""
    try:
        known = moo.evaluate(text, run, weights=weights, rebalance=True)
    except (InputError, NoPlanError) as error:
        assert_same_refusal(found, error, run)
        return "refused" if isinstance(error, InputError) else "none fits"
    assert found["text"], (text, weights, found)
    assert rounded(found["text"]) == rounded(known.plan), (text, weights)
    assert moo.evaluate(known.plan, run, weights=weights).score == approx(known.score)
    assert found["proven"] == all("may exist" not in notice for notice in known.notices), text
    return "kept" if known.plan == known.rebalanced_from.plan else "rebalanced"


def outcomes_of(explore, run, cases):
    found = explore(run).evaluate(REBALANCE, cases)
    return Counter(outcome_of(own, *case, run) for own, case in zip(found, cases, strict=True))


def drawn_cases(seed, run, size):
    """Most drawn plans would be refused at once, so only a few such are kept."""
    rng, cases = random.Random(seed), []
    while len(cases) < size:
        text = drawn_text(rng, run.corridor)
        lines = [re.sub(r"[x@].*", "", line) for line in text.split()]
        one_way = any(line.strip("/") != line for line in lines)
        if (not one_way and len(lines) > 1 and "1,2,3,4,5,6,7" in lines) or rng.random() < 0.1:
            cases.append((text, rng.choice(WEIGHTS)))
    return cases


def runs_for(model, day, wanted):
    """A drawn run for each of the `wanted` settings: the first other one that has it."""
    runs = ((seed, limited_run(seed, model, day)) for seed in count(10 * MODELS.index(model)))
    for name in wanted:
        yield next((seed, run) for seed, run in runs if getattr(run.corridor.settings, name))


def drawn_outcomes(explore, runs, each):
    outcomes = (outcomes_of(explore, run, drawn_cases(seed, run, each)) for seed, run in runs)
    return sum(outcomes, Counter())


@pytest.mark.parametrize("model", MODELS)
def test_an_hour_is_rebalanced_as_by_the_command(explore, model):
    each = 60 if model == "crowding" else 70
    runs = runs_for(model, False, ["max_load", "max_cost", "headways"])
    outcomes = drawn_outcomes(explore, runs, each)
    assert outcomes["rebalanced"] > each and outcomes["refused"] and outcomes["none fits"]


@pytest.mark.parametrize("model", MODELS)
def test_a_day_is_rebalanced_as_by_the_command(explore, model):
    outcomes = drawn_outcomes(explore, runs_for(model, True, ["max_cost", "headways"]), 7)
    assert outcomes["rebalanced"] >= 2


@pytest.mark.parametrize("model", ["strategies", "crowding"])
def test_a_days_budgets_tie_its_periods_together(explore, model):
    texts = ["1-7x9,12,10,6 1,4,7x0,4,3,0", "1-7@6,8,8,4 1,3,7/1,7@0,3,0,2"]
    day = random_day(2, model=model, fleet=24, min_frequency=1, capacity=5000)
    day = day.with_settings(cost_per_vehicle_hour=60, cost_per_vehicle_km=1.5)
    free = moo.evaluate(texts[0], day_run(day, texts[:1]), weights=(1, 0, 0), rebalance=True)
    day = day.with_settings(max_vehicle_km=0.9 * free.vehicle_km, max_cost=0.9 * free.cost)
    outcomes = outcomes_of(explore, day_run(day, texts[:1]), [(text, (1, 0, 0)) for text in texts])
    assert outcomes["rebalanced"] == len(texts)


@pytest.mark.parametrize(
    "settings",
    [
        {"model": "thesis"},
        {"model": "thesis-code", "max_load": 560},
        {"model": "strategies", "max_load": 560, "max_vehicle_km": 1250},
    ],
)
def test_brt_abc_is_rebalanced_as_by_the_command(explore, brt_abc, settings):
    texts = [
        "1-23x70 1,6,9,15,23x6",
        "1-23x30 1,6,9,15,23/1,23x26 1-9,15,17x20",
        "1-21x30 1,6,9,15,21-23@16 1-9,15,17x14 1,11,21,23@6min",
    ]
    run = run_of(brt_abc.with_settings(**settings), ["1-23x76"])
    cases = [(text, weights) for text in texts for weights in WEIGHTS[2:]]
    assert outcomes_of(explore, run, cases)["rebalanced"] >= 10


def test_too_many_services_end_at_a_good_one_that_is_not_proven(explore, brt_abc):
    run = run_of(brt_abc.with_settings(model="strategies", min_frequency=1), ["1-23x76"])
    text = " ".join(["1-23x13", *(f"1,{stop},{stop + 9},23x7" for stop in range(2, 11))])
    (found,) = explore(run).evaluate(REBALANCE, [(text, WEIGHTS[0])])
    assert not found["proven"]
    assert moo.evaluate(found["text"], run).score > moo.evaluate(text, run).score


def test_a_refusal_names_lines_stations_and_periods(explore):
    run = day_run(random_day(2, model="strategies", fleet=24, min_frequency=3), ["1-7x14"])
    texts = ["1-7x9 1,7/@2", "1-7x9,9,0,9", "2-7x9", "1-7x14,14,14,1"]
    found = explore(run).evaluate(REBALANCE, [(text, WEIGHTS[0]) for text in texts])
    one_way, idle, stranded, thin = (own["refusal"] for own in found)
    assert one_way.startswith("L2 runs one way")
    assert idle.startswith("In Midday, no line runs")
    assert stranded.startswith("In Early, riders have no way to make the trip S1")
    assert thin.startswith("In Night, with 1 bus or fewer") and "L1 runs only" in thin
    assert found[-1]["nearest"] == texts[-1]


def test_a_line_that_keeps_its_frequency_in_only_some_periods_states_both(explore):
    day = random_day(2, model="strategies", fleet=40, min_frequency=1, max_station_buses=10)
    run, text = day_run(day, ["1-7x4"]), "1-7@10,4,10,4"
    (found,) = explore(run).evaluate(REBALANCE, [(text, (1, 0, 0))])
    assert re.fullmatch(r"1-7x[\d,]+@10,[\d.]+,10,[\d.]+", found["text"])
    assert outcome_of(found, text, (1, 0, 0), run) == "rebalanced"
