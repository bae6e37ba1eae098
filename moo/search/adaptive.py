import math, os
import numpy as np
from moo.search.agenda import Agenda
from moo.search.local import _perturb
from moo.search.packing import Packing
from moo.search.walks import Walks
from problems.compiled.plans import reseed
from problems.search.spread import spread

X = dict(stall=1.0, least=2e9, floor=0.3, decay=0.7, polish=6e9, log=0, sample=200, packs=4, fewer=0.15)


class Offers(Agenda):
    def note(self, plans):
        pass


def adaptive_search(archive, control, rng, work, stage):
    case, params = archive.case, archive.case.params
    agenda = Offers(archive)
    packing, walks = Packing(agenda, control, rng), Walks(agenda, rng)
    step = 0

    def follow(least, deadline, size):
        nonlocal step
        while case.work < deadline and not control.must_stop():
            if not len(batch := archive.newcomers(size, least)):
                return True
            archive.add(spread(case, reseed(batch, rng), archive.stairs))
            step += 1
            control.note(stage, step)
        return False

    def pack():
        packing.improve(packing.starts(walks._tight(), np.inf, X["packs"]))

    arms = [lambda: _perturb(agenda, packing, rng), walks.round, pack]
    spent, worth, due = np.zeros(3), np.ones(3) * 1e-3, np.zeros(3)
    gains = np.zeros(3)
    start = last = case.work
    deadline = start + work
    least = X["least"] * (case.stations / 92) ** 2 * (X["fewer"] if "lines" in stage else 1)
    follow(params.spread_gain, deadline, params.spread_batch)
    last = case.work
    while case.work - last < max(least, X["stall"] * (last - start)) and case.work < deadline:
        if control.must_stop(0.8):
            break
        arm, before, archive.greatest_gain = due.argmin(), case.work, 0.0
        arms[arm]()
        cost, gain = max(case.work - before, 1e6), archive.greatest_gain
        gains[arm] = X["decay"] * gains[arm] + gain
        spent[arm] = X["decay"] * spent[arm] + cost
        rate = gains / spent.clip(min=1)
        due[arm] += cost / (X["floor"] + rate[arm] / max(rate.max(), 1e-30))
        step += 1
        control.note(stage, step)
        follow(params.spread_gain, deadline, params.spread_batch)
        if X["log"] and gain > params.least_gain:
            print(f"      {stage} arm {arm} cost {cost/1e6:.0f} gain {gain:.4%} at {(case.work-start)/1e9:.2f}")
        if gain > params.least_gain:
            last = case.work
    return follow(-1, case.work + X["polish"] * (X["fewer"] if "lines" in stage else 1), 4 * params.spread_batch)
