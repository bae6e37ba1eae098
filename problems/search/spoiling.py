"""Spoiling good plans, so that a climb from them may end elsewhere. They are mended afterwards."""

import numpy as np

from problems.compiled.line_sets import set_stops
from problems.compiled.records import Plans
from problems.search.case import Case
from problems.search.repair import repair


def ruin(case: Case, plans: Plans, most: float, rng: np.random.Generator) -> None:
    """Of the lines that skip some station, two trade up to about `most` stops, or all lose them."""
    stops, params, rows = case.stops(plans), case.params, np.arange(len(plans))
    counts = stops.sum(axis=3, keepdims=True)
    earlier = stops.cumsum(axis=3)
    inside = (earlier > stops) & (earlier < counts) & (counts < case.stations)
    by_line = (len(plans), 1, case.max_lines, 1)
    shares = rng.uniform(0, most, by_line) / counts.clip(min=1)
    lost = inside & (rng.random((*by_line[:3], case.stations)) < shares)

    order = np.argsort(rng.random(by_line) - inside.any(axis=(1, 3), keepdims=True), axis=2)
    one, other = order[:, 0, 0, 0], order[:, 0, min(1, case.max_lines - 1), 0]
    differ = (stops[rows, :, one] ^ stops[rows, :, other]) & inside[rows, :, one]
    differ &= inside[rows, :, other]
    places = differ.any(axis=1, keepdims=True).cumsum(axis=2)
    first = rng.integers(places[..., -1:].clip(min=1))
    last = first + rng.uniform(2, 2 + most, size=first.shape)
    traded = differ & (first < places) & (places <= last)
    traded[rng.random(len(plans)) >= params.trade_share] = False
    stops &= ~(lost & ~traded.any(axis=(1, 2))[:, None, None, None])
    stops[rows, :, one] ^= traded
    stops[rows, :, other] ^= traded
    set_stops(plans, stops, plans["lines"]["count"])
    repair(case, plans)


def turn_elsewhere(case: Case, plans: Plans, rng: np.random.Generator) -> None:
    """Start or end a line, never the fullest, at a random turning point. It gains no other stop."""
    stops, rows, place = case.stops(plans), np.arange(len(plans)), np.arange(case.stations)
    fullest_first = np.argsort(-stops.sum(axis=(1, 3)), axis=1, kind="stable")
    counts = plans["lines"]["count"]
    lines = fullest_first[rows, np.minimum(rng.integers(1, counts.clip(min=2)), counts - 1)]
    own, rules, starts = stops[rows, :, lines], case.record["rules"], rng.random(len(plans)) < 0.5
    start, end = (
        rng.choice(np.flatnonzero(rules[name]), (len(plans), 1))
        for name in ("can_start", "can_end")
    )
    kept = np.where(starts[:, None], place >= start, place <= end)
    turn = place == np.where(starts[:, None], start, end)
    stops[rows, :, lines] = own & kept[:, None] | turn[:, None]
    set_stops(plans, stops, counts)
    repair(case, plans)
