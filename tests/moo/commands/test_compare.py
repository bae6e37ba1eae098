"""`moo compare`."""

import re
from dataclasses import replace

import pytest

import moo
from tests.corridors import even_corridor, with_baseline
from tests.days import tidal_day
from tests.moo.typed_runs import typed_run


@pytest.fixture
def today(commuter):
    return with_baseline(commuter, "1-6x10")


def test_two_fleets_compare_in_full(cli, today):
    typed_run(today.with_settings(fleet=8), "1-6x6", "1-6x8").save("a")
    typed_run(today, "1-6x6", "1-6x12").save("b")
    got = cli("compare", "a", "b", "--weights", "1,0,0", "--json").json
    assert got == moo.compare("a", "b", weights=(1, 0, 0))
    assert got["differences"] == {"fleet": [8, 14]}
    assert got["picks"] == [moo.pick(name, "1,0,0").to_dict() for name in "ab"]
    assert (got["not_comparable"], got["like_for_like"]) == ([], None)
    out = cli("compare", "a", "b", "--weights", "1,0,0").out
    assert re.search(r"vehicles +8 +12 +\+50.00%", out) and "*" not in out


def test_another_model_is_judged_on_the_first_runs_terms_too(cli, today):
    plan = "1-6x8 1,6x4"
    for name, model in (("a", "thesis"), ("b", "thesis"), ("c", "strategies")):
        typed_run(today.with_settings(model=model), plan).save(name)
    got = cli("compare", "a", "b", "c", "--json").json
    (caveat,) = got["not_comparable"]
    assert (
        caveat["runs"] == [3] and "travel_time" in caveat["figures"] and "model" in caveat["reason"]
    )
    assert got["like_for_like"][2]["score"] == got["picks"][0]["score"] != got["picks"][2]["score"]
    out = cli("compare", "a", "b", "c").out
    assert re.search(r"travel time .* \+0.00% .* \*\n", out)
    assert "Run 1 cannot be compared with run 3 on travel time, deviation, peak load, score" in out


@pytest.mark.parametrize(
    ("change", "differs", "figures"),
    [
        (lambda c: c.with_settings(fleet=12), ["fleet", "baseline"], ["score"]),
        (lambda c: c.with_settings(cost_per_vehicle_km=2), ["cost_per_vehicle_km"], ["cost"]),
        (lambda c: c.slowed(1.1), ["times"], ["travel_time", "deviation", "peak_load", "score"]),
        (
            lambda c: replace(c, trips=even_corridor(6).trips),
            ["demand"],
            ["travel_time", "deviation", "peak_load", "score"],
        ),
    ],
)
def test_it_says_what_cannot_be_compared(commuter, change, differs, figures):
    got = moo.compare(typed_run(commuter, "1-6x9"), typed_run(change(commuter), "1-6x9"))
    assert [*got["differences"]] == differs
    assert [each["figures"] for each in got["not_comparable"]] == [figures]


@pytest.mark.usefixtures("brief_search")
def test_a_day_and_an_hour_share_only_their_vehicles(cli, commuter):
    typed_run(commuter, "1-6x9").save("hour")
    moo.front(tidal_day(commuter, max_lines=1), gens=1, pop=4).save("day")
    out = cli("compare", "hour", "day").out
    assert "they cover different hours" in out and out.count("%") == 1


def test_other_stations_and_a_lone_run_are_refused(cli, commuter):
    typed_run(commuter, "1-6x9").save("a")
    typed_run(even_corridor(5), "1-5x9").save("b")
    assert "b has other stations than a" in cli("compare", "a", "b").refusal
    assert "two runs or more" in cli("compare", "a").refusal
    assert "c is not a run folder" in cli("compare", "a", "c").refusal
    assert "same corridor, settings and search" in cli("compare", "a", "a").out
