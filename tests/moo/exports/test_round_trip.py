"""`moo init --gtfs` reads back the plan that `moo export` wrote."""

import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import moo
from tests.corridors import random_corridor, write_corridor
from tests.moo.exports.files import (
    feed_errors,
    on_a_map,
    plan_text,
    random_lines,
    read_feed,
    saved,
    with_stop_ids,
)
from tests.plans import covering_plan


def on_two_streets(corridor):
    """So far apart that, by their coordinates, lines that skip stops would be branches."""
    stations = [replace(s, lon=s.lon + 0.03 * (i % 2)) for i, s in enumerate(corridor.stations)]
    return replace(corridor, stations=tuple(stations))


def read_back(cli, demand, *flags):
    """The baseline of the corridor that feed.zip gives."""
    routes = [
        word for row in read_feed("feed.zip")["routes"] for word in ("--route", row["route_id"])
    ]
    riders = ("--demand", demand, "--demand-hours", 2)
    imported = cli("init", "after", "--gtfs", "feed.zip", *routes, *riders, *flags)
    assert imported.code == 0, imported.err
    return moo.evaluate(corridor="after")


def assert_same_lines(after, before):
    assert [line.text for line in after.lines] == [line["text"] for line in before["lines"]]
    assert [60 * line.headway_min for line in after.lines] == pytest.approx(
        [60 * line["headway_min"] for line in before["lines"]], abs=1
    )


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
    after = read_back(cli, folder / "demand.csv")
    assert [line.stations for line in after.lines] == [line["stations"] for line in before["lines"]]
    assert [60 * line.headway_min for line in after.lines] == pytest.approx(
        [60 * line["headway_min"] for line in before["lines"]], abs=1
    )


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(n, marks=pytest.mark.slow) for n in range(2, 16))]
)
@pytest.mark.parametrize("flags", [[], ["--timetable"]])
def test_lines_of_every_kind_come_back_whatever_the_stop_ids(cli, tmp_path, flags, seed):
    rng, corridor = random.Random(seed), on_two_streets(on_a_map(random_corridor(seed)))
    numbers = rng.sample(range(1, 40), 2 * len(corridor.stations))
    ids = [(str(up), str(down)) for up, down in zip(numbers[::2], numbers[1::2], strict=True)]
    folder = saved(with_stop_ids(corridor, ids), tmp_path / "before")
    plan = random_lines(rng, corridor, one_way=seed % 2 * 3)
    hours = ("--from", "06:00", "--to", "10:00")
    source = ("--corridor", folder, "--plan", plan, "--json")
    before = cli("export", "--out", "feed.zip", *source, *hours, *flags).json
    assert feed_errors("feed.zip") == []
    assert_same_lines(read_back(cli, folder / "demand.csv", *hours), before)
    kept = [(s.stop_id_up, s.stop_id_down) for s in moo.read_corridor("after").stations]
    assert kept == (ids if flags else [(str(n), str(n)) for n in range(1, len(ids) + 1)])


def test_a_line_with_two_trips_one_way_and_one_back_stays_one_line(cli, tmp_path, commuter):
    folder = write_corridor(on_a_map(commuter), tmp_path / "before")
    source = ("--corridor", folder, "--plan", "1-6@90min", "--json")
    before = cli("export", "--out", "feed.zip", "--timetable", *source).json
    assert before["timetable"]["trips"] == 3
    assert_same_lines(read_back(cli, folder / "demand.csv"), before)


def test_a_block_that_turns_back_round_a_hairpin_is_no_through_trip(cli, tmp_path, commuter):
    """From S2 up to S3 and down to S1, a vehicle ends further from its start than either trip."""
    places = [(38, -9.004), (38, -8.996), (38.001, -9), (38.01, -9), (38.02, -9), (38.03, -9)]
    stations = [
        replace(s, lat=lat, lon=lon)
        for s, (lat, lon) in zip(commuter.stations, places, strict=True)
    ]
    folder = write_corridor(replace(commuter, stations=tuple(stations)), tmp_path / "before")
    source = ("--corridor", folder, "--plan", "1-6x30@4 2,3/@6 /1,3@6", "--json")
    before = cli("export", "--out", "feed.zip", "--timetable", *source).json
    assert read_feed("feed.zip")["transfers"] and feed_errors("feed.zip") == []
    assert_same_lines(read_back(cli, folder / "demand.csv"), before)


def test_a_feed_of_an_earlier_release_is_still_read_by_its_stop_ids(cli, tmp_path, commuter):
    """Its lines zigzag, so that they would be taken for branches in anyone else's feed."""
    shutil.make_archive("feed", "zip", Path(__file__).parent / "earlier_feed")
    folder = write_corridor(commuter, tmp_path / "before")
    after = read_back(cli, folder / "demand.csv")
    assert [(line.text, round(60 * line.headway_min)) for line in after.lines] == [
        ("1,2,4,6", 900),
        ("1,3,5,6", 600),
        ("2-5", 514),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("plan", ["baseline", "1-29@60min 7-29@20min 7,11,15,29/7,29@30min"])
def test_caltrain_keeps_its_ids_and_its_lines(cli, shared_data, plan):
    hours = ("--from", "06:00", "--to", "09:00")
    routes = [word for route in ("Lo-130", "Li-130", "Bu-130") for word in ("--route", route)]
    feed = shared_data / "data/caltrain/caltrain.zip"
    assert cli("init", "ct", "--gtfs", feed, *routes, "--date", "2019-02-06", *hours).code == 0
    Path("riders.csv").write_text(
        "origin,destination,trips\nPalo Alto Caltrain,San Francisco Caltrain,90\n"
    )
    shutil.copy("riders.csv", "ct/demand.csv")
    source = ("--corridor", "ct", "--plan", plan, "--json")
    before = cli("export", "--out", "feed.zip", "--timetable", *source, *hours).json
    assert feed_errors("feed.zip") == []
    own, theirs = (
        {row["stop_id"] for row in read_feed(each)["stops"]} for each in ("feed.zip", feed)
    )
    assert "70011" in own <= theirs
    assert_same_lines(read_back(cli, "riders.csv", *hours), before)
