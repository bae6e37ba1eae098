"""`moo init --gtfs` reads back the plan that `moo export` wrote."""

import random
from dataclasses import replace

import pytest

import moo
from tests.corridors import random_corridor, write_corridor
from tests.moo.export.files import on_a_map, plan_text, read_feed
from tests.plans import covering_plan


def on_two_streets(corridor):
    """So far apart that, by their coordinates, lines that skip stops would be branches."""
    stations = [replace(s, lon=s.lon + 0.03 * (i % 2)) for i, s in enumerate(corridor.stations)]
    return replace(corridor, stations=tuple(stations))


def short_turns(rng, corridor):
    count = len(corridor.stations)
    inner = rng.randint(2, count - 1)
    return [range(1, count + 1), range(1, inner + 1), range(rng.randint(2, count - 1), count + 1)]


def expresses(rng, corridor):
    count = len(corridor.stations)
    inner = range(2, count)
    skipping = [[1, *sorted(rng.sample(inner, rng.randrange(count - 2))), count] for _ in range(2)]
    return [range(1, count + 1), *skipping]


def no_all_stop(rng, corridor):
    while True:
        lines = covering_plan(rng, corridor, rng.randint(3, 5))
        if max(map(len, lines)) < len(corridor.stations):
            return lines


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("lines", [short_turns, expresses, no_all_stop])
@pytest.mark.parametrize("as_a_strangers", [False, True])
def test_an_exported_feed_imports_as_the_same_lines(
    cli, tmp_path, monkeypatch, lines, seed, as_a_strangers
):
    rng, corridor = random.Random(seed), on_a_map(random_corridor(seed))
    if as_a_strangers:
        monkeypatch.setattr("problems.inputs.gtfs.derive.exported_alignment", lambda *_: None)
    else:
        corridor = on_two_streets(corridor)
    plan = plan_text({tuple(stops): rng.randint(1, 12) for stops in lines(rng, corridor)})
    folder = write_corridor(corridor, tmp_path / "before")
    before = cli("export", "--out", "feed.zip", "--corridor", folder, "--plan", plan, "--json").json
    routes = [
        word for row in read_feed("feed.zip")["routes"] for word in ("--route", row["route_id"])
    ]
    demand = ("--demand", folder / "demand.csv", "--demand-hours", 2)
    imported = cli("init", "after", "--gtfs", "feed.zip", *routes, *demand)
    assert imported.code == 0, imported.err

    after = moo.evaluate(corridor="after")
    assert [line.stations for line in after.lines] == [line["stations"] for line in before["lines"]]
    assert [60 * line.headway_min for line in after.lines] == pytest.approx(
        [60 * line["headway_min"] for line in before["lines"]], abs=1
    )
