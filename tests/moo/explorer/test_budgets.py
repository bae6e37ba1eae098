"""Vehicle-km and cost: beside the baseline's, and as limits. And headroom."""

import random
import re
import shlex
from dataclasses import replace

import pytest
from pytest import approx

import moo
from moo.api import data_of
from problems.domain.plan import parse_plan
from tests.moo.changed_runs import changed
from tests.moo.explorer.reading import rows
from tests.moo.explorer.test_answer import answer_at
from tests.moo.explorer.test_sharing import downloaded


def priced(run, **settings):
    """Against a baseline that wastes its vehicles, so that plans beat it and run further."""
    corridor = replace(run.corridor, baseline=parse_plan("1-6x14@17", 6))
    rates = {"cost_per_vehicle_hour": 30, "cost_per_vehicle_km": 4}
    return changed(run, corridor=corridor.with_settings(**rates | settings))


@pytest.mark.parametrize(
    "searched",
    [
        {},
        {"max_vehicle_km": "baseline", "max_cost": 900},
        {"cost_per_vehicle_km": 0, "headways": "clock"},
    ],
)
def test_limits_on_km_and_cost_pick_what_moo_pick_picks(explore, small_run, searched):
    run = priced(small_run, **searched)
    page, rng, seen = explore(run), random.Random(2), set()
    # Just these km leave a plan of fewer lines the best, at some weights.
    theirs = [round(km + 0.05, 1) for km in data_of(run).columns["vehicle_km"][len(run) :]]
    for _ in range(70):
        weights = tuple(rng.random() * most for most in (1, 1, 0.3))
        km = rng.choice([None, "baseline", rng.randint(0, 2500) / 10 + 1, *rng.sample(theirs, 3)])
        cost = rng.choice([None, None, "baseline", 900, rng.randint(50, 1400)])
        lines = rng.choice([None, None, None, 1, 2])
        chosen, _, hidden, simpler = answer_at(
            page, weights=",".join(map(str, weights)), km=km, cost=cost, lines=lines
        )
        try:
            picked = run.pick(weights, max_vehicle_km=km, max_cost=cost, max_lines=lines)
        except moo.NoPlanError:
            assert chosen is None
            continue
        assert (chosen, bool(hidden)) == (picked.id, "better plans" in str(picked.notices))
        flags = [re.findall(r"--max-\S+ [\w.]+", text) for text in (hidden, str(picked.notices))]
        assert flags[0] == flags[1]
        rung = re.findall(r"\(id (\d+)\) is about as good", str(picked.notices))
        assert re.findall(r"about as good: Plan (\d+)", simpler) == rung
        seen.add((bool(hidden), picked.id > len(run) and lines is None))
    assert seen >= {(False, False), (True, False), (True, True)}


def test_the_baselines_km_is_a_tick_that_reaches_the_address_and_the_commands(
    explore, small_run, cli, tmp_path
):
    run = priced(small_run).save(tmp_path / "run")
    page = explore(None, path=run.path / "explorer.html")
    page.check("#limit-km-baseline")
    assert page.url.endswith("&km=baseline") and page.input_value("#limit-km") == "170"
    assert page.chosen == run.pick(max_vehicle_km="baseline").id != run.pick().id
    assert "at most the baseline's 170 vehicle-km an hour" in page.words("#reason")
    assert page.words("#hidden-plans code").endswith("--max-vehicle-km baseline")
    page.fill("#limit-cost", "800.5")
    assert cli(*shlex.split(page.words("#pick-command"))[1:], "--json").json["id"] == page.chosen
    page.reload()
    assert page.is_checked("#limit-km-baseline") and page.state("limits.cost") == 800.5
    page.fill("#limit-km", "1")
    assert not page.is_checked("#limit-km-baseline")
    assert "No plan has at most 1 vehicle-km an hour" in page.words("#limits-note")
    page.go_back()
    assert page.is_checked("#limit-km-baseline")


def test_without_a_rate_there_is_no_limit_on_cost(explore, small_run):
    page = explore(small_run, "#cost=baseline&km=today")
    assert page.is_hidden("#limit-cost") and page.chosen == small_run.pick().id
    assert "left it out: km=today, cost=baseline." in page.words("#notices")


def test_a_plan_that_beats_the_baseline_on_more_km_says_so_in_the_same_sentence(explore, small_run):
    run = priced(small_run)
    picked, data = run.pick("1,0,0", beats_baseline=True), data_of(run)
    km, cost = picked.vehicle_km / 170 - 1, picked.cost / picked.baseline.cost - 1
    excess = f"runs {km:.1%} more vehicle-km and costs {cost:.1%} more."
    page = explore(run, f"#plan={picked.id}")
    assert f"It beats the baseline on all three objectives, but {excess}" in page.words("#remarks")
    winners = run.front[data.beats_baseline[: len(run)]]
    more = (winners.vehicle_km > 170).sum()
    assert 1 < more < len(winners)
    for place in ("#standing", "#front-legend"):
        assert f", but {more} of the {len(winners)} run more vehicle-km" in page.words(place)
    assert sum(map(int, re.findall(r"(\d+) with more km", page.words("#families")))) == more
    answer_at(page, weights="1,0,0", beats=1)
    assert page.words("#reason").endswith(f"; but against the baseline it {excess}")
    answer_at(page, plan=winners.id[winners.vehicle_km.idxmin()])
    assert "all three objectives, and runs no more vehicle-km." in page.words("#remarks")


def test_km_cost_and_headroom_stand_in_every_view(explore, small_run):
    run = priced(small_run, max_load=400)
    picked = run.pick(max_load=300)
    page, change = explore(run, f"#load=300&pins={picked.id}"), picked.vehicle_km / 170 - 1
    km, headroom = f"{picked.vehicle_km:.0f}", f"{picked.headroom // 0.001 / 10:.1f}%"
    cost, was = picked.cost, picked.baseline.cost
    assert "Cost: 30 for each vehicle-hour and 4 for each vehicle-km." in page.words("#standing")
    tiles = page.words("#tiles")
    assert f"Vehicle-km {km} an hour ▲ {change:.1%} above the baseline's 170" in tiles
    assert f"{cost:,.0f} an hour ▲ {cost / was - 1:.1%} above the baseline's {was:,.0f}" in tiles
    assert f"Headroom: {headroom}" in tiles and f"headroom is {headroom}" in page.words(
        "#load-note"
    )
    assert f"Headroom {headroom} Vehicle-km {km}{change:+.1%}" in page.words("#pins")
    load, *amounts = rows(page, "#table-body")[0][6:9]
    assert load.endswith(f" {headroom} headroom")
    assert amounts == [f"{km} {change:+.1%}", f"{cost:,.0f} {cost / was - 1:+.1%}"]
    table = downloaded(page)
    assert [*table.columns[-3:]] == ["baseline_vehicle_km", "headroom", "vehicle_km"]
    assert table.iloc[0, -3:].tolist() == approx([170, picked.headroom, picked.vehicle_km])


def test_the_runs_limits_are_all_listed(explore, small_run):
    limits = {"headways": "clock", "nested": True, "min_stops": 3, "max_vehicle_km": "baseline"}
    run = priced(small_run, **limits, max_cost=1234.5, by_direction=True, allow_transfers=True)
    assert (
        "clock headways, at least 3 stops on each line, nested lines, at most the baseline's 170 "
        "vehicle-km an hour and at most a cost of 1,234.5 an hour. A line may make other stops on "
        "its way back. A trip may need a change of bus."
    ) in explore(run).words("#standing")
