"""`moo init --demand`, with no feed."""

import csv
import random
import tomllib
from pathlib import Path

import openpyxl
import pytest

from problems.inputs.corridor import read_corridor
from problems.inputs.corridor.reader import read_counts
from tests.feeds import KM

INIT = ("init", "c", "--demand", "riders.csv")
PLACED = (*INIT, "--stations", "places.csv", "--demand-hours", 1)
# Id, name, km, boardings and alightings, in order of travel.
UP = [
    ("11", "Quay Bay 1", 0, 9, 0),
    ("12", "Mill St NB Station", 1, 3, 2),
    ("13", "Elm NB", 3, 1, 4),
    ("14", "Hill", 4, 0, 7),
]
DOWN = [
    ("14", "Hill", 4, 8, 0),
    ("23", "Elm Southbound", 3, 5, 1),
    ("22", "Mill Street SB Station", 1, 2, 3),
    ("21", "Quay Bay 2", 0, 0, 11),
]
BOARDINGS = (9, 3, 1, 0), (0, 2, 5, 8)
EVERY = ("Dir", "Seq", "Stop ID", "Stop Name")
TRIPS = "origin,destination,trips\nQuay,Mill,1\nQuay,Hill,20\nElm,Mill,3\nHill,Quay,40\n"


def save(name, rows):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def counts(columns=EVERY, up=UP, down=DOWN, change=None):
    rows = []
    for way, stops in zip("NS", (up, down), strict=True):
        for number, (id, name, _, on, off) in enumerate(stops, start=1):
            cells = dict(zip(EVERY, (way, number, id, name), strict=True))
            rows.append([*map(cells.get, columns), on, off])
    save("riders.csv", [[*columns, "Ons", "Offs"], *(change(rows) if change else rows)])


def feed_stops(*stops, more=()):
    rows = {id: (id, name, km * KM, 30) for id, name, km, *_ in (*stops, *more)}
    save("places.csv", [("stop_id", "stop_name", "stop_lat", "stop_lon"), *rows.values()])


def column(name):
    with Path("c/stations.csv").open(encoding="utf-8-sig") as file:
        return [row[name] for row in csv.DictReader(file)]


def fill_in_km():
    with Path("c/stations.csv").open(encoding="utf-8-sig") as file:
        head, *rows = csv.reader(file)
    save("c/stations.csv", [head, *([row[0], km, *row[2:]] for km, row in enumerate(rows))])


def boardings():
    read = read_counts("c")
    return read.up_boardings, read.down_boardings


@pytest.mark.parametrize(
    "columns",
    [
        EVERY,
        ("Dir", "Stop Name"),
        ("Dir", "Stop ID"),
        ("Seq", "Stop ID", "Stop Name"),
        ("Stop ID", "Stop Name"),
        ("Stop Name",),
    ],
)
def test_the_two_directions_become_one_row_of_stations(cli, columns):
    counts(columns)
    feed_stops(*UP, *DOWN, more=[("99", "Airport", 50)])
    done = cli(*PLACED)
    assert "CHECK" not in done.out and boardings() == BOARDINGS
    assert column("station") == ["Quay", "Mill St Station", "Elm", "Hill"]
    assert [s.km for s in read_corridor("c").stations] == pytest.approx([0, 1, 3, 4], abs=0.002)
    assert Path("c/riders.csv").read_bytes() == Path("riders.csv").read_bytes()


def test_no_position_is_invented(cli):
    counts()
    assert "To do: The table has no positions" in cli(*INIT, "--demand-hours", 1).out
    assert column("km") == [""] * 4
    assert "'Quay' has no km" in cli("check", "--corridor", "c").refusal
    fill_in_km()
    assert boardings() == BOARDINGS


@pytest.mark.parametrize(
    ("columns", "change"),
    [
        (EVERY, lambda rows: sorted(rows, key=lambda row: row[:1] + row[3:])),
        (("Dir", "Stop Name"), lambda rows: rows[:4] + rows[:3:-1]),
        (("Dir", "Stop Name"), lambda rows: [*rows[:4], ["N", "Total", 13, 13], *rows[4:]]),
        (("Stop Name",), lambda rows: [*rows[:3], ["Hill", 8, 7], *rows[5:]]),
    ],
    ids=["by name", "both from one end", "a total", "one row at the turn"],
)
def test_rows_in_other_orders(cli, columns, change):
    counts(columns, change=change)
    cli(*INIT, "--demand-hours", 1)
    fill_in_km()
    assert boardings() == BOARDINGS


def test_rows_that_the_copy_with_directions_lacks_are_told(cli):
    counts(("Stop Name",), change=lambda rows: [*rows[:2], ["", 5, 5], *rows[2:]])
    assert "a total or no stop: 4." in cli(*INIT).err


def test_an_alphabetical_table_is_doubted_or_put_in_order(cli):
    names = ["Quay", "Mill", "Elm", "Park", "Hill"]
    up = [("", name, km, 4 - km, km) for km, name in enumerate(names)]
    down = [("", name, km, km, 4 - km) for km, name in enumerate(names)]
    counts(("Dir", "Stop Name"), up, down, sorted)
    assert "alphabetically" in cli(*INIT, "--demand-hours", 1).out
    save("places.csv", [("station", "km"), *((name, km) for km, name in enumerate(names))])
    assert "alphabetically" not in cli(*PLACED, "--force").out
    assert column("station") == names and boardings() == ((4, 3, 2, 1, 0), (0, 1, 2, 3, 4))


def test_a_pair_by_order_alone_is_told_and_can_be_parted(cli):
    down = [(id, "Oak SB" if id == "23" else name, *rest) for id, name, *rest in DOWN]
    counts(down=down)
    assert "Elm NB with Oak SB (order alone)" in cli(*INIT, "--demand-hours", 1).out
    assert column("# paired by")[2] == "CHECK: order alone"
    table = Path("c/stations.csv")
    parted = table.read_text().replace("13,23,Elm NB,Oak SB,", "13,,Elm NB,,\nOak,,30,,,,,,23,,,")
    table.write_text(parted)
    fill_in_km()
    assert boardings() == ((9, 3, 1, 0, 0), (0, 2, 0, 5, 8))


def test_stops_far_apart_are_not_paired(cli):
    down = [("23", "Oak SB", 2, 5, 1) if stop[0] == "23" else stop for stop in DOWN]
    counts(down=down)
    feed_stops(*UP, *down)
    assert "Oak SB (down); Elm NB (up)" in cli(*PLACED).out
    assert boardings() == ((9, 3, 0, 1, 0), (0, 2, 5, 0, 8))


def test_one_way_streets_make_the_corridor_no_longer(cli):
    counts(down=[DOWN[0], ("23", "Oak", 0, 5, 1), ("22", "Fir", 0, 2, 3), DOWN[3]])
    where = {"11": (0, 0), "21": (0, 0), "12": (1, 0.4), "13": (3, 0.4), "14": (4, 0)}
    where |= {"23": (2.9, -0.4), "22": (1.1, -0.4)}
    rows = ((id, north * KM, 30 + east * KM) for id, (north, east) in where.items())
    save("places.csv", [("stop_id", "stop_lat", "stop_lon"), *rows])
    cli(*PLACED)
    assert column("station") == ["Quay", "Mill St Station", "Fir", "Oak", "Elm", "Hill"]
    assert float(column("km")[-1]) == pytest.approx(4.15, abs=0.01)


def test_a_stop_whose_twin_is_out_of_order_is_given_no_other(cli):
    counts(down=[DOWN[0], DOWN[2], DOWN[1], DOWN[3]])
    assert "no partner" in cli(*INIT, "--demand-hours", 1).out
    pairs = {*zip(column("stop_id_up"), column("stop_id_down"), strict=True)}
    assert pairs.isdisjoint({("12", "23"), ("13", "22")})


def test_ids_that_only_count_each_way_pair_nothing(cli):
    up, down = ([(n, *s[1:]) for n, s in enumerate(stops, start=1)] for stops in (UP, DOWN))
    counts(EVERY, up, down)
    cli(*INIT, "--demand-hours", 1)
    fill_in_km()
    assert boardings() == BOARDINGS


def test_two_bays_at_one_place_in_the_sequence_are_one_stop(cli):
    counts(change=lambda rows: [["N", 1, "19", "Quay Bay 7", 0, 0], *rows])
    cli(*INIT, "--demand-hours", 1)
    assert column("stop_id_up") == ["19 | 11", "12", "13", "14"]


@pytest.mark.parametrize(
    "places",
    [
        "station,km\nQuay,0\nMill St,1\nElm,3\nHill,4\n",
        "Stop ID;Distance (m)\n11;0\n12;1000\n13;3000\n14;4000\nTotal;8000\n",
        "name,km\nHill,4\nQuay,0\nElm,3\nMill St,1\n",
        "station,km\nQuay,0\nOld Windmill,1\nElm Corner,3\nHill,4\n",
        "stop_id,km\n11,0\n12,1\n13,3\n14,4\n14,0\n23,1\n22,3\n21,4\n",
        "stop_code,stop_id,km\n11,14,0\n12,13,1\n13,7,3\n14,8,4\n",
        "id,station,km\n14,Quay,0\n13,Mill St,1\n12,Elm,3\n11,Hill,4\n",
    ],
    ids=["names", "metres", "unsorted", "other names", "km each way", "codes", "other ids"],
)
def test_positions_from_a_list(cli, places):
    counts()
    Path("places.csv").write_text(places)
    cli(*PLACED)
    assert column("km") == ["0", "1", "3", "4"] and boardings() == BOARDINGS


def test_the_users_list_gives_the_way_up_and_all_that_it_states(cli):
    counts()
    rows = ["Hill,0,40,,", "Elm,1,25,100,yes", "Depot,2,15,110,", "Mill St,3,20,120,"]
    text = "\n".join(["station,km,dwell_s,run_s,start", *rows, "Quay,4,50,130,"])
    Path("places.csv").write_text(text)
    assert "no counts are kept: Depot" in cli(*PLACED).err
    stations = read_corridor("c").stations
    assert [(s.dwell_s, s.run_s, s.start) for s in stations[:3]] == [
        *((40, 0, True), (25, 100, True), (15, 110, False))
    ]
    assert boardings() == ((8, 5, 0, 2, 0), (0, 1, 0, 3, 9))


def test_a_name_that_another_town_has_too(cli):
    counts(("Dir", "Stop Name"))
    feed_stops(("1", "Elm NB", 70), ("2", "Elm Southbound", 70), *UP, *DOWN)
    assert "several places" in cli(*PLACED).out
    assert [*map(float, column("km"))] == pytest.approx([0, 1, 3, 4], abs=0.002)


def test_a_feed_may_put_a_word_after_every_name(cli):
    counts(("Dir", "Stop Name"))
    feed_stops(*((id, f"{name} Metro", km) for id, name, km, *_ in (*UP, *DOWN)))
    cli(*PLACED)
    assert [*map(float, column("km"))] == pytest.approx([0, 1, 3, 4], abs=0.002)


def test_a_stop_that_the_list_lacks_has_no_km(cli):
    counts()
    feed_stops(*(stop for stop in (*UP, *DOWN) if stop[2] != 1))
    assert "gives no position for Mill St Station" in cli(*PLACED).out
    assert column("km")[1] == ""


@pytest.mark.parametrize(
    "table",
    [
        TRIPS,
        "from\\to,Quay,Mill,Elm,Hill\nQuay,0,1,0,20\nMill,0,0,0,0\nElm,0,3,0,0\nHill,40,0,0,0\n",
        "origin,destination,trips\nQuay,Mill NB,1\nQuay,Hill,20\nElm,Mill SB,3\nHill,Quay,40\n",
        "origin,destination\n" + "Hill,Quay\n" * 40 + "Elm,Mill\n" * 3 + "Quay,Hill\n" * 20
        + "Quay,Mill\n",
    ],
    ids=["pairs", "matrix", "pairs of stops", "records"],
)  # fmt: skip
@pytest.mark.parametrize("by", ["km", "coordinates"])
def test_trips_take_their_order_from_the_stations(cli, table, by):
    Path("riders.csv").write_text(table)
    places = [("Quay", 0), ("Mill", 1), ("Elm", 3), ("Hill", 4)]
    save("places.csv", [("station", "km"), *places])
    if by == "coordinates":
        feed_stops(*((name, name, km) for name, km in sorted([*places, ("Airport", 50)])))
    cli(*PLACED)
    corridor = read_corridor("c")
    names = [station.name for station in corridor.stations]
    assert [name for name, _ in places] in (names, names[::-1])
    at = names.index
    assert corridor.trips[at("Hill")][at("Quay")] == 40 and corridor.demand.sum() == 64


def test_the_tables_own_order_is_said_to_be_that(cli):
    Path("riders.csv").write_text(TRIPS)
    done = cli(*INIT)
    assert "order in which the table names them" in done.out and "Set demand_hours" in done.out


def test_both_directions_side_by_side(cli):
    rows = [(u[1], d[3], d[4], u[3], u[4]) for u, d in zip(UP, DOWN[::-1], strict=True)]
    save("riders.csv", [("Stop", "SB On", "SB Off", "NB On", "NB Off"), *rows])
    cli(*INIT, "--demand-hours", 1)
    fill_in_km()
    assert boardings() == BOARDINGS


def test_routes_and_kinds_of_day_are_never_added_unasked(cli):
    counts()
    head, *rows = Path("riders.csv").read_text().splitlines()
    kinds = ("7,Weekday", "7,Saturday", "8,Weekday")
    lines = [f"Route,Day Type,{head}", *(f"{kind},{row}" for kind in kinds for row in rows)]
    Path("riders.csv").write_text("\n".join(lines))
    assert "'7', '8' under Route" in cli(*INIT).refusal
    assert "Weekday" in cli(*INIT, "--route", 7).err
    fill_in_km()
    assert boardings() == BOARDINGS


def test_a_choice_that_is_the_users_is_left_to_them(cli):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Winter")):
        for line in TRIPS.splitlines():
            sheet.append(line.split(","))
    book.save("riders.xlsx")
    assert "Say which to read" in cli("init", "c", "--demand", "riders.xlsx").out
    assert "sheet" not in tomllib.loads(Path("c/corridor.toml").read_text())["demand"]


def test_of_two_columns_of_boardings_none_is_taken(cli):
    rows = ["stop,dir,ons 2023,ons 2024,offs", "A,N,9,8,0", "B,N,0,0,9"]
    Path("riders.csv").write_text("\n".join(rows))
    assert "(or 'ons 2024')" in cli(*INIT).out and column("station") == ["A", "B"]
    assert (
        "boardings" not in tomllib.loads(Path("c/corridor.toml").read_text())["demand"]["columns"]
    )


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("stop,on,off\nQuay,9,11\nMill,5,5\nHill,8,7\n", "both ways together"),
        ("stop,dir,on,off\nA,L,9,0\nB,L,5,5\nC,L,1,1\nA,L,0,9\n", "is a loop"),
        ("stop,dir,on,off\nA,x,9,0\nB,y,0,9\nB,z,1,0\n", "a corridor has two"),
        ("stop,dir,on,off\nA,N,9,0\nB,N,0,9\nA,S,4,0\nB,S,0,4\n", "both run from A"),
        ("stop,dir,on,off,bus\nA,N,9,0,x\nB,N,0,9,x\nA,N,4,0,y\nB,N,0,4,y\n", "added together"),
        ("Haltepunkt,Zu,Ab\nA,1,0\nB,0,1\n", "head the columns"),
        ("stop,dir,on,off\nA,N,9,0\n", "names 1 stop,"),
        ("", "empty"),
    ],
)
def test_a_table_that_gives_no_corridor_writes_nothing(cli, table, message):
    Path("riders.csv").write_text(table)
    assert message in cli(*INIT).refusal and not Path("c").exists()


def test_the_users_stations_are_not_overwritten(cli):
    counts()
    Path("stations.csv").write_text(mine := "station,km\nQuay,0\nHill,4\n")
    done = cli("init", ".", *INIT[2:], "--stations", "stations.csv", "--force")
    assert "would be overwritten" in done.refusal and Path("stations.csv").read_text() == mine


STREETS = [
    "Ash",
    "Birch",
    "Cedar",
    "Dock",
    "Elm",
    "Fir",
    "Grove",
    "Holly",
    "Ivy",
    "Juniper",
    "King",
    "Larch",
    "Maple",
    "Oak",
    "Pine",
]
STYLES = ("{0} St {1}B Station", "{0} Street ({1})", "Main St & {0} {2}bound", "{0} Bay {3}")


@pytest.mark.parametrize("seed", range(40))
def test_random_corridors_pair_rightly_or_say_so(cli, seed):
    rng = random.Random(seed)
    streets = rng.sample(STREETS, rng.randint(4, len(STREETS)))
    up, down, twins, ids = [], [], set(), iter(rng.sample(range(100, 999), 40))
    for km, street in enumerate(streets):
        style, inner = rng.choice(STYLES), 0 < km < len(streets) - 1
        fate = rng.choice(["both"] * 6 + ["up", "down", "renamed"]) if inner else "both"
        one = (str(next(ids)), style.format(street, "N", "North", 1), km)
        name = f"{street}wood" if fate == "renamed" else street
        other = (str(next(ids)), style.format(name, "S", "South", 2), km + 0.03)
        up += [one] * (fate != "down")
        down += [other] * (fate != "up")
        twins.add((one[0] * (fate != "down"), other[0] * (fate != "up")))
    up, down = (
        [(*stop, 10 * (len(stops) - 1 - n), 10 * n) for n, stop in enumerate(stops)]
        for stops in (up, down[::-1])
    )
    located, columns = seed % 2, rng.choice([EVERY, EVERY[1:], EVERY[2:], (EVERY[0], *EVERY[2:])])
    counts(columns, up, down)
    feed_stops(*up, *down)
    done = cli(*(PLACED if located else INIT))
    pairs = [*zip(column("stop_id_up"), column("stop_id_down"), strict=True)]
    if located:
        assert {*pairs} == twins
    names = {stop[0]: stop[1] for stop in (*up, *down)}
    for pair, why in zip(pairs, column("# paired by"), strict=True):
        if pair not in twins or not all(pair):
            assert "CHECK" in why and all(names[id] in done.out for id in pair if id)
    fill_in_km()
    riders = {stop[0]: stop[3] for stop in (*up, *down)}
    assert boardings() == tuple(tuple(riders.get(pair[way], 0) for pair in pairs) for way in (0, 1))
