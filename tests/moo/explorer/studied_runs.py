"""Small runs with studies, in which some plans hold and some do not."""

import random
from dataclasses import replace
from functools import cache

import numpy as np

from moo.api import data_of
from moo.runs.judging import operated, plan_text, read_plan
from moo.studies.conduct import conduct
from moo.studies.request import request_of
from tests.corridors import random_corridor
from tests.moo.explorer.crowded_runs import crowded, holding
from tests.moo.explorer.typed_days import day_run, random_day, random_plan
from tests.moo.explorer.typed_runs import run_of

SCENARIOS = 30
VARY = {"demand": (0.7, 1.6)}
GO = "to => new Promise(done => { onhashchange = () => done(); location.hash = to })"


def study_of(run, *, scenarios=SCENARIOS, vary=VARY, scenario=(), plans=300, plan=()):
    """It is written nowhere."""
    data = replace(data_of(run), path=None)
    asked = request_of(data, scenarios, vary, None, None, scenario, plans, plan, False, 1)
    return conduct(data, asked)


def _hour_plans(rng, count):
    """Some state a frequency, and so need more vehicles when they run slower."""

    def text():
        stops = ",".join(map(str, [1, *sorted(rng.sample(range(2, 7), rng.randint(1, 3))), 7]))
        express = rng.choice([f"x{rng.randint(2, 9)}", f"@{rng.randint(3, 9)}"])
        return f"1-7x{rng.randint(6, 20)}" + f" {stops}{express}" * (rng.random() < 0.8)

    return [text() for _ in range(count)]


def _limited(corridor, texts):
    """So that about half of the plans keep the limit on load as forecast, and most the fleet."""
    results = [operated(corridor, read_plan(text, corridor)) for text in texts]
    return corridor.with_settings(
        max_load=round(1.2 * np.median([result.peak_load for result in results])),
        fleet=int(np.quantile([result.vehicles for result in results], 0.9)),
    )


@cache
def studied(kind):
    """A run and its study, which has further plans that the run does not list."""
    rng, rates = random.Random(3), {"cost_per_vehicle_hour": 90, "cost_per_vehicle_km": 2}
    if kind == "day":
        corridor = random_day(2, model="strategies", **rates)
        texts = [random_plan(rng, corridor, rng.randint(1, 3)) for _ in range(40)]
    else:
        corridor, texts = random_corridor(4, 7, model="strategies", **rates), _hour_plans(rng, 60)
    if kind == "crowding":
        corridor = crowded(corridor, texts, boarding_s=0.2, alighting_s=0.1)
        texts = holding(corridor, texts)
        rng.shuffle(texts)
    elif kind != "unchecked":
        corridor = _limited(corridor, texts)
    texts = [*dict.fromkeys(plan_text(read_plan(text, corridor)) for text in texts)]
    run = (day_run if kind == "day" else run_of)(corridor, texts[::2])
    return run, study_of(run, plan=texts[1::2])


def go(page, address):
    page.evaluate(GO, address)
    return page
