"""Corridors under crowding, and reading the headroom that their pages work out afterwards."""

import re
from functools import cache

import numpy as np

from benchmarks.picks import BestKnown
from moo.api import read_corridor
from moo.runs.judging import read_plan
from problems.allocation.day_operation import operate_day
from problems.allocation.operation import operate

BRT_PLANS = (
    "1-23x76",
    "1-23x42 1,6,9,15,17,23x34",
    "1-23@3min 1,6,9,15,17,23@3min",
    "1-23x21 1,4,5,10,11,13,15,20,21,23x22 1,6,8,9,11,14,15,17,23x33",
    "1-23x67",
)


@cache
def brt_crowded():
    return read_corridor("brt-abc", **BestKnown.read("brt-abc.crowding").settings)


def _operated(corridor, text):
    return (operate_day if corridor.periods else operate)(corridor, read_plan(text, corridor))


def crowded(corridor, texts, **settings):
    """With vehicles that about half of the plans would overfill if riders did not spread out."""
    capacity = round(np.median([_operated(corridor, text).peak_load for text in texts]))
    times = {"boarding_s": 0.75, "alighting_s": 0.5}
    return corridor.with_settings(model="crowding", capacity=capacity, **times | settings)


def holding(corridor, texts):
    """The plans that do not break down, fullest first."""
    results = {text: _operated(corridor, text) for text in texts}
    kept = [text for text, result in results.items() if result.objectives]
    return sorted(kept, key=lambda text: -results[text].peak_load)


def worked_out(page):
    page.settled().wait_for_selector(".headroom[aria-busy=true]", state="detached")
    return page


def shown_headroom(page, key):
    """The answer's, as a share."""
    page.evaluate(
        "to => new Promise(done => { onhashchange = () => done(); location.hash = to })",
        f"plan={key}&weights=1,1,1",
    )
    shown = re.fullmatch(r"(−?[\d,]+)%", worked_out(page).words("#tiles .headroom"))
    return int(shown[1].replace("−", "-").replace(",", "")) / 100
