"""What the summary and a pick say of vehicle-km and cost, and of plans that are hard to run."""

import re
import shlex

import pytest

import moo
from moo.api import data_of
from moo.reports.summary import summary
from tests.corridors import even_corridor
from tests.moo.typed_runs import typed_run, with_baseline

# Against 1-6x14 on `commuter`, which runs 200 km an hour.
FURTHER, NOT_FURTHER = "1-6x4 1,6x9", "1-6x4 1,6x7"


def text_of(run):
    return "\n".join(summary(data_of(run)))


@pytest.fixture(scope="module")
def through():
    """Nearly everyone goes from end to end, so an express beats the baseline."""
    trips = {(1, 6): 900, (6, 1): 300, (2, 4): 5}
    return even_corridor(6, trips=trips, model="strategies", fleet=14)


def test_a_plan_that_beats_the_baseline_gives_its_price_in_the_same_sentence(cli, through):
    run = typed_run(through.with_settings(cost_per_vehicle_km=2), FURTHER).save()
    more = f"{moo.evaluate(FURTHER, through).vehicle_km / 200 - 1:.1%}"
    price = f"but it runs {more} more vehicle-km and costs {more} more"
    assert f"1 plan does it, {price}.\nThe pick beats the baseline, {price}" in text_of(run)
    sentence = f"This plan beats the baseline on all three objectives, {price}."
    picked = cli("pick", "--beats-baseline")
    assert sentence in picked.out and sentence not in picked.err
    assert sentence in cli("evaluate", "--run", run.path, *FURTHER.split()).out
    assert sentence in cli("pick", "--beats-baseline", "--json").json["notices"]
    assert sentence in cli("export", "--beats-baseline").err


def test_the_verdict_counts_the_winners_that_run_further(cli, through):
    both = text_of(typed_run(through, NOT_FURTHER, FURTHER))
    assert "2 plans do it, 1 with more vehicle-km (the one shown runs no more)." in both
    lean = typed_run(through, NOT_FURTHER).save()
    assert "does it, with no more vehicle-km.\n" in text_of(lean)
    assert "The pick beats" not in text_of(lean)
    assert "objectives, with no more vehicle-km." in cli("pick").out


def test_a_gain_with_the_same_vehicles_gives_its_price_too(through):
    text = text_of(typed_run(through, "1-6x4 1,6x10"))
    assert "No plan on this front beats" in text
    assert re.search(r"travel time is [\d.]+% below the baseline's, and it runs 16.8% more", text)


def test_cost_has_a_column_only_where_a_rate_is_set(through):
    priced = typed_run(through.with_settings(cost_per_vehicle_hour=100), "1-6x7")
    assert re.search(r"\nbaseline .* 14 +200.0 +1,400.00 ", text_of(priced))
    assert re.search(r"\npick at .* 7 +100.0 +700.00 ", text_of(priced))
    assert " cost " not in text_of(typed_run(through, "1-6x7")).split("baseline")[0]


def test_long_plans_go_beneath_the_table_whole_and_once():
    long = "1-30@10min 1,3,5,7,9,11,13,15,17,19,21,23,25,27,30/1,4,8,12,16,20,24,30@7.5min"
    corridor = even_corridor(30, model="strategies", fleet=60, by_direction=True)
    lines = summary(data_of(typed_run(corridor, "1-30@10min", long)))
    table = lines[lines.index("", 1) + 1 :]
    assert max(map(len, table[: table.index("")])) < 90
    assert sum(line.endswith("  " + long) for line in lines) == 1
    assert any(line.endswith("the same as least travel time") for line in lines)


def test_a_line_is_not_credited_with_the_vehicles_that_came_with_it(through):
    run = typed_run(
        through.with_settings(headways=[5, 10], max_lines=2),
        *("1-6@5min", "1-6@10min 1,6@5min"),
        fewer_lines=(1,),
    )
    assert "buys with up to 12 vehicles" in text_of(run) and ", vehicles +3  " in text_of(run)


@pytest.mark.parametrize(
    ("plan", "settings", "flags"),
    [
        ("1-6x3", {}, "--headways clock"),
        ("1-6x5", {}, None),  # Every 8.4 minutes is odd, but not long.
        ("1-6@3", {}, None),
        ("1-6@14min", {"headways": [14]}, None),
        ("1-6x5 1,3,6x4 1,4,6x4", {}, "--nested"),
        ("1-6x3 1,3,6x4 1,4,6x4", {}, "--headways clock --nested"),
    ],
)
def test_a_pick_that_is_hard_to_learn_gets_a_command(cli, commuter, plan, settings, flags):
    text = text_of(typed_run(commuter.with_settings(**settings), plan).save("run"))
    assert re.findall("moo front --run run (.*)", text) == ([flags] if flags else [])
    assert ("not nested" in text) == ("nested" in (flags or ""))


@pytest.mark.usefixtures("brief_search")
def test_that_command_gives_a_pick_that_needs_no_more_advice(cli, commuter):
    run = typed_run(commuter, "1-6x3 1,3,6x4 1,4,6x4", weights="2,1,1").save("my run")
    words = shlex.split(re.search("can learn: moo (.*)", text_of(run))[1])
    done = cli(*words, "--gens", 2, "--pop", 8)
    assert done.code == 0 and "can learn" not in done.out and "pick at 0.5,0.25,0.25" in done.out
    assert "started from 1 plan of an earlier run" in done.out
    picked = cli("pick", "--json").json
    assert picked["nested"] and all(line.endswith("min") for line in picked["plan"].split())


def test_no_command_is_offered_that_would_be_refused(cli, commuter):
    crossed = typed_run(commuter, "1-6x5 1,3,6x4 1,4,6x4", require=["1,3,6", "1,4,6"]).save()
    slow = typed_run(even_corridor(12, fleet=1), "1-12x1").save()  # Its cycle is 90 minutes.
    for run, flags in ((crossed, ["--nested"]), (slow, ["--headways", "clock"])):
        assert "would leave no plan" in text_of(run) and "moo front" not in text_of(run)
        assert cli("front", "--run", run.path, *flags).code != 0


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"min_stops": 6}, "min_frequency, min_stops and rules leave no room"),
        ({"headways": [3]}, "min_frequency, headways and rules leave no room"),
        ({"min_stops": 6, "by_direction": True}, "than it costs, within these limits"),
    ],
)
def test_a_front_of_one_line_names_the_limits_in_the_way(commuter, settings, words):
    corridor = with_baseline(commuter, "1-6x14", **settings)
    assert words in text_of(typed_run(corridor, "1-6@3min"))
