import pytest

from problems.inputs.corridor import read_counts
from tests.problems.inputs.corridor.tables import COUNTS, PAIRS, TRIPS, stations

UP = "A,up,30,0\nB,up,0,10\nC,up,0,20\n"
DOWN = "C,down,5,0\nB,down,0,5\nA,down,0,0\n"
ROWS = "A,B,10\nA,C,20\nC,B,5\n"


@pytest.mark.parametrize("table", [PAIRS + ROWS, COUNTS + UP + DOWN, COUNTS + DOWN + UP])
def test_both_layouts_give_the_same(table, read, write):
    corridor = read(demand=table)
    assert (corridor.trips, corridor.notices) == (TRIPS, ())
    counts = read_counts(write(demand=table))
    assert (counts.up_alightings, counts.down_boardings) == ((0, 10, 20), (0, 0, 5))


@pytest.mark.parametrize(
    ("table", "notice"),
    [
        (PAIRS + "A,B,4\na,b,6\nA,C,20\nC,B,5", "rows 2, 3: rows with the same origin and"),
        (PAIRS + ROWS + "B,B,7", "7 trips from a station to itself"),
        (PAIRS + ROWS + "B,A,", "row 5: blank trips are read as 0"),
        (PAIRS + ROWS + "Total,,35", "row 5: skipped as totals"),
        (PAIRS + ROWS + ",,35", "row 5: skipped as totals"),
        (PAIRS + ROWS + "A,Total,30\nTotal,B,15\nA Total,,30", "rows 5, 6, 7: skipped as totals"),
        (COUNTS + UP + "Total,up,30,30\n" + DOWN, "row 5: skipped as totals"),
        (COUNTS + UP + "C,down,5,0\nB,down,0,5", "going down, there is no row for A"),
        (COUNTS + UP + "C,down,5,0\nB,down,0,4\nA,down,0,0", "alightings are scaled up"),
        (PAIRS + "A Stn,B Stn,10\nA Stn,C Stn,20\nC Stn,B Stn,5", "their ending 'stn'"),
    ],
)
def test_what_is_mended_is_said(table, notice, read):
    corridor = read(demand=table)
    assert corridor.trips == TRIPS
    assert len(corridor.notices) == 1
    assert notice in corridor.notices[0]


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (["São João", "O'Hara", "Sé"], ["SAO  JOAO", "O’Hara ", "se"]),
        (["A (BRT)", "B (BRT)", "C (BRT)"], "ABC"),
        (["3", "1", "2"], ["3", "1", "2"]),
        (["007", "10", "1"], ["7", "10.0", "1"]),
        (["1.2", "12", "1-2"], ["1.2", "12", "1-2"]),
        (["Sé", "Se", "NA"], ["Sé", "Se", "NA"]),
        (["A", "Total", "Soma"], ["A", "Total", "Soma"]),
        (["#1", "#2", "#3"], ["#1", "#2", "#3"]),
        (["東京", "किला", "कुला"], ["東京", "किला", "कुला"]),
    ],
)
def test_names_match(names, labels, read):
    a, b, c = labels
    corridor = read(stations=stations(*names), demand=f"{PAIRS}{a},{b},10\n{a},{c},20\n{c},{b},5")
    assert corridor.trips == TRIPS


def test_a_station_called_total_is_not_summed_with_a_total(refusal):
    demand = COUNTS + "A,up,9,0\nTotal,up,0,4\nC,up,0,5\nTotal,up,9,9"
    assert "also means a total" in refusal(stations=stations("A", "Total", "C"), demand=demand)


def test_the_nearest_name_is_offered(refusal):
    said = refusal(stations=stations("Alder", "Birch"), demand=PAIRS + "Alder,Brich,1")
    assert "row 2: there is no station 'Brich'; the nearest is 'Birch'" in said


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (PAIRS, "no rows below its header"),
        (PAIRS + "A,B,0\nC,C,4", "no trips"),
        (PAIRS + "Total,,4", "no trips"),
        (PAIRS + "1,2,4", "not its number"),
        (PAIRS + "A,B,-4", "row 2: trips is -4, and cannot be negative"),
        (PAIRS + "A,B,4\n,C,4", "row 3: origin is blank"),
        (PAIRS + ROWS + "A,Soma,3", "'Soma' is neither a station nor the sum"),
        (COUNTS + "A,north,1,0", "Write up for travel from A towards C"),
        (COUNTS + "A,up,1,0\nB,up,1,0", "all the alightings are 0 or blank"),
        ("station,direction,boardings\nA,up,1", "no column alightings"),
        (",A,B\nA,0,1\nB,1,0", "does not say which side holds the origins"),
    ],
)
def test_faults_are_explained(table, message, refusal):
    said = refusal(demand=table)
    assert message in said
    assert "demand.csv" in said


def test_250_stations_are_read(read):
    names = [f"Stop {number}" for number in range(250)]
    rows = [f"{a},{b},{i}.{j:03}5" for i, a in enumerate(names) for j, b in enumerate(names)]
    corridor = read(stations=stations(*names), demand=PAIRS + "\n".join(rows))
    assert corridor.trips[249][7] == 249.0075
