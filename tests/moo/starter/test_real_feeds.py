"""Feeds as their publishers left them."""

import csv
from itertools import pairwise
from pathlib import Path

import pytest

from problems.allocation.operation import yardstick
from problems.domain.line_set import LineSet
from problems.domain.timing import Period
from problems.inputs.corridor import read_corridor
from problems.inputs.gtfs.feed import Feed
from problems.inputs.gtfs.routes import read_routes
from tests.feeds import derived, noted, stop_ids

pytestmark = pytest.mark.usefixtures("brief_search")

CDMX, SAO_PAULO = "gtfs-cdmx/cdmx.zip", "gtfs-sao-paulo/spo_gtfs.zip"
SAMTRANS = "gtfs-samtrans-nested/samtrans-2017-11-28.zip"


def with_one_rider(folder):
    with Path(folder, "stations.csv").open(encoding="utf-8-sig") as file:
        names = [row["station"] for row in csv.DictReader(file)]
    with Path(folder, "demand.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("origin", "destination", "trips"), (names[0], names[-1], 1)])
    return read_corridor(folder)


@pytest.mark.slow
def test_caltrain_from_its_own_files_to_a_front(cli, shared_data):
    files = shared_data / "data/caltrain"
    routes = ("--route", "Lo-130", "--route", "Li-130", "--route", "Bu-130")
    demand = ("--demand", files / "north.csv", "--demand-hours", 20)
    cli("init", "c", "--gtfs", files / "caltrain.zip", *routes, "--date", "2019-02-06", *demand)
    assert len(read_corridor("c").stations) == 29
    today = cli("evaluate", "--corridor", "c", "--json").json
    assert len(today["lines"]) == 12 and not today["feasible"] and today["travel_time"] > 0
    assert cli("front", "--corridor", "c", "--gens", 2, "--pop", 12, "--out", "run").code == 0
    assert Path("run/explorer.html").exists()


def test_caltrains_morning_is_its_own_baseline(cli, shared_data):
    files = shared_data / "data/caltrain"
    routes = ("--route", "Lo-130", "--route", "Li-130", "--route", "Bu-130")
    window = ("--date", "2019-02-06", "--from", "06:00", "--to", "09:00")
    demand = ("--demand", files / "north.csv", "--demand-hours", 3)
    done = cli("init", "c", "--gtfs", files / "caltrain.zip", *routes, *window, *demand)
    assert "12 trips up and 14 down" in done.out and "16 trains" in done.out
    north = [211, 215, 217, 221, 225, 227, 231, 233, 313, 319, 323, 329]
    south = [206, 208, 212, 216, 218, 222, 226, 228, 232, 310, 314, 320, 324, 330]
    toml, table = Path("c/corridor.toml"), "\n[demand]\n"
    toml.write_text(toml.read_text().replace(table, f"{table}filter.Traincode = {north + south}\n"))
    corridor = read_corridor("c")
    trips = [
        3 * sum(line.frequency for line in corridor.baseline if line.one_way == way)
        for way in ("up", "down")
    ]
    assert trips == pytest.approx([len(north), len(south)], abs=0.001)
    assert not any("Check" in notice or "cannot carry" in notice for notice in corridor.notices)
    today = yardstick(corridor)
    assert (today.plan, today.vehicles, corridor.settings.fleet) == (corridor.baseline, 16, 16)
    assert [s.name for s in corridor.stations if s.start and s.end] == [
        "Tamien Caltrain",
        "San Jose Diridon Caltrain",
    ]


def test_mexico_citys_short_turns(shared_data):
    result = derived(shared_data / "data" / CDMX, ["ROUTE_18226"])
    headways = {len(line.stops): round(3600 / line.frequency) for line in result.lines}
    assert headways == {46: 270, 38: 240, 36: 240, 15: 300}
    assert len(result.stations) == 46


@pytest.mark.parametrize(
    ("feed", "route", "least_pairs"),
    [(SAMTRANS, "ECR", 80), (SAO_PAULO, "2105-10", 35), (SAO_PAULO, "METRÔ L1", 23)],
)
def test_two_way_routes(shared_data, feed, route, least_pairs):
    result = derived(shared_data / "data" / feed, [route])
    assert sum(map(all, stop_ids(result))) >= least_pairs
    assert not noted(result, "branch") and not noted(result, "in the corridor")


@pytest.mark.slow
@pytest.mark.parametrize(
    "feed",
    ["caltrain/caltrain.zip", "caltrain/ct.zip", SAO_PAULO, "gtfs-spec-sample/sample-feed-1.zip"],
)
def test_every_route_reads_back_with_its_running_times_or_is_refused(cli, shared_data, feed):
    path, imported = shared_data / "data" / feed, 0
    for route in read_routes(Feed(path)):
        done = cli("init", "c", "--gtfs", path, "--route", route.id, "--force")
        if done.code:
            assert route.id in done.refusal or route.name in done.refusal
            continue
        imported += 1
        corridor = with_one_rider("c")
        count = len(corridor.stations)
        for line in derived(path, [route.id]).lines:
            lines = LineSet.by_way([line.pattern], count)
            up, down = (
                leg.clocks(lines.stops_along(leg.way))[0] for leg in Period.of(corridor).legs
            )
            first, last = line.stops[0], line.stops[-1]
            rides = {True: up[last - 1] - up[first - 1], False: down[-first] - down[-last]}
            for working in line.workings:
                assert 3600 * rides[working.up] == pytest.approx(working.scheduled_s, rel=0.1)
    assert imported >= 3


@pytest.mark.parametrize(
    ("feed", "route"), [(CDMX, "ROUTE_15508"), (SAMTRANS, "118-157"), (SAMTRANS, "17-155")]
)
def test_times_in_whole_minutes_leave_no_bus_too_fast(shared_data, feed, route):
    result = derived(shared_data / "data" / feed, [route])
    for before, station in pairwise(result.stations):
        assert 3600 * (station.km - before.km) / min(station.run_s, station.run_down_s) <= 120
    assert noted(result, "too fast for a bus")


def test_streets_far_apart_are_still_one_line(shared_data):
    (line,) = derived(shared_data / "data" / CDMX, ["ROUTE_17317"]).lines
    assert line.pattern == (tuple(range(1, 49)),) * 2


def test_samtrans_only_sets_down_in_the_city(shared_data):
    assert noted(derived(shared_data / "data" / SAMTRANS, ["292"]), "only set down", "flattered")
