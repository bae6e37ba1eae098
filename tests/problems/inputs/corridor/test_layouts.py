"""Counts and matrices as reports lay them out."""

import pytest

from problems.inputs.corridor.describe import describe_demand
from problems.inputs.corridor.sections import checked_keys
from problems.inputs.demand.reader import read_demand
from tests.problems.inputs.corridor.conftest import workbook

NAMES = ["A", "B", "C"]
TRIPS = [[0, 4, 6], [1, 0, 2], [8, 3, 0]]
UP_FIRST = [["A", 10, 0, 0, 9], ["B", 2, 4, 1, 3], ["C", 0, 8, 11, 0], ["Total", 12, 12, 12, 12]]
DOWN_FIRST = [[row[0], *row[3:], *row[1:3]] for row in UP_FIRST]


def text(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def unaided(write):
    """The trips and the notices, with only the keys that the table itself settles."""

    def unaided(demand, names=NAMES):
        path, notices = write(demand=demand) / "demand.csv", []
        found = describe_demand(path, names)
        assert found.advice == []
        trips = read_demand(path, names, notices, checked_keys("demand", found.keys)).trips
        return trips.round(9).tolist(), "\n".join(notices)

    return unaided


@pytest.mark.parametrize("save", [text, workbook])
@pytest.mark.parametrize("rows", [UP_FIRST, DOWN_FIRST])
@pytest.mark.parametrize(
    "header",
    [
        ["station,up_boardings,up_alightings,down_boardings,down_alightings"],
        ["Stop,NB On,NB Off,SB On,SB Off"],
        ["Parada,Embarques ida,Desembarques ida,Embarques volta,Desembarques volta"],
        [",Inbound,,Outbound,", "Stop,On,Off,On,Off"],
        ["Counts in May", "Stop,To Hilltop,,To Harbour,", ",Ons,Offs,Ons,Offs"],
    ],
)
def test_directions_side_by_side(unaided, header, rows, save):
    assert unaided(save([*(line.split(",") for line in header), *rows]))[0] == TRIPS


def test_of_several_periods_side_by_side_none_is_chosen(write):
    counts = [f"{p} {d} {c}" for p in ("AM", "PM") for d in ("NB", "SB") for c in ("On", "Off")]
    demand = text([["station", *counts], *(row + row[1:] for row in UP_FIRST)])
    found = describe_demand(write(demand=demand) / "demand.csv", NAMES)
    assert found.keys == {}
    assert 'columns.down_alightings = "AM SB Off", or the like' in found.advice[0]


@pytest.mark.parametrize("save", [text, workbook])
@pytest.mark.parametrize("labels", [("Northbound", "Southbound"), ("To C", "To A"), ("up", "down")])
@pytest.mark.parametrize("header_again", [True, False])
def test_a_block_for_each_direction(unaided, labels, header_again, save):
    header = ["Stop", "On", "Off"]
    rows = [["Counts from May to June"], [], *[header] * (not header_again)]
    for label, block in zip(labels, (UP_FIRST, DOWN_FIRST), strict=True):
        rows += [[label], *[header] * header_again, *(row[:3] for row in block), []]
    assert unaided(save([*rows, ["Grand total", 24, 24], [], ["Counted by hand"]]))[0] == TRIPS


def test_a_title_gives_no_direction(refusal):
    demand = "Counts from A to C\nstation,boardings,alightings\nA,9,2\nC,2,9\n"
    assert "no column direction" in refusal(demand=demand)


def test_a_merged_label_holds_for_all_its_rows(unaided):
    rows = [["direction", "station", "boardings", "alightings"]]
    rows += [["N", *row[:3]] for row in UP_FIRST[:3]] + [["S", *row[:3]] for row in DOWN_FIRST[:3]]
    assert unaided(workbook(rows, merged=["A2:A4", "A5:A7"]))[0] == TRIPS


@pytest.mark.parametrize("figure", [5, "5"])
def test_a_merged_figure_counts_once(read, figure):
    rows = [["origin", "destination", "trips"], ["A", "B", figure], ["A", "C", figure]]
    assert read(demand=workbook(rows, merged=["C2:C3"])).demand.sum() == 5


def test_hidden_rows_are_read_with_a_notice(read):
    rows = [["period", "origin", "destination", "trips"], ["AM", "A", "C", 5], ["PM", "C", "A", 7]]
    corridor = read(demand=workbook(rows, hidden=[3]))
    assert corridor.demand.sum() == 12
    assert any("row 3: hidden" in notice for notice in corridor.notices)
    filtered = read(demand=workbook(rows, hidden=[3]), keys='filter.period = "AM"')
    assert not any("hidden" in notice for notice in filtered.notices)


@pytest.mark.parametrize("label", ["{},up,Total", "{} Total,,", "{} Total,up,", ",up,Subtotal"])
@pytest.mark.parametrize("above", [False, True])
def test_subtotals_by_period(read, refusal, label, above):
    def table(stated):
        lines = ["period,direction,station,boardings,alightings"]
        for period, riders, total in (("AM", 100, 100), ("PM", 40, stated)):
            block = [f"{period},up,A,{riders},0", f"{period},up,C,0,{riders}"]
            block.insert(0 if above else 2, f"{label.format(period)},{total},{total}")
            lines += block
        return "\n".join(lines)

    assert read(demand=table(40)).trips[0][2] == 140
    assert f"row {5 if above else 7}" in refusal(demand=table(60))


def test_a_matrix_with_numbers_and_names(unaided):
    rows = [[n, name, *row] for n, (name, row) in enumerate(zip(NAMES, TRIPS, strict=True), 1)]
    assert unaided(text([["", "", 1, 2, 3], ["", "from/to", *NAMES], *rows]))[0] == TRIPS


def test_a_word_before_every_name(unaided):
    trips, notices = unaided("origin,destination,trips\nEstação A,Estação C,5\n")
    assert trips[0][2] == 5 and "without their beginning 'estacao'" in notices
    assert unaided("origin,destination,trips\nA,B,5\n", ["Gare de A", "Gare de B"])[0][0][1] == 5


def test_words_for_a_crossing(unaided):
    demand = "origin,destination,trips\nElm and 1st,Oak at 2nd Street,5\n"
    assert unaided(demand, ["Elm & 1st", "Oak / 2nd St"])[0][0][1] == 5
