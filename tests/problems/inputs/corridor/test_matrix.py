import numpy as np
import pytest

from tests.problems.inputs.corridor.conftest import workbook

BODY = ",A,B,C\nA,0,10,20\nB,1,0,2\nC,3,5,0\n"
TRIPS = ((0, 10, 20), (1, 0, 2), (3, 5, 0))
ROWS = 'origins = "rows"\n'


@pytest.mark.parametrize(
    "corner", ["origin", "From \\ To", "Origem/Destino", "To →", "from ↓ to →", "to → / from ↓"]
)
def test_a_corner_puts_the_origins_in_rows(corner, read):
    corridor = read(demand=corner + BODY)
    assert corridor.trips == TRIPS
    assert "origins are read from the rows" in corridor.notices[0]


@pytest.mark.parametrize("corner", ["destination", "To\\From", "Origin ->", "from → to ↓"])
def test_a_corner_puts_the_origins_in_columns(corner, read):
    assert read(demand=corner + BODY).demand.T.tolist() == [*map(list, TRIPS)]


@pytest.mark.parametrize(
    "corner", ["", "O/D", "OD", "Origin-Destination", "from → to", "station", "from/from", "↓ to"]
)
def test_the_side_is_never_guessed(corner, refusal):
    said = refusal(demand=corner + BODY)
    assert """20 trips in row 'A', column 'C' start at 'A', add origins = "rows" under""" in said


def test_the_toml_wins_over_the_corner_and_says_so(read):
    corridor = read(demand="destination" + BODY, keys=ROWS)
    assert corridor.trips == TRIPS
    assert "though the corner cell says 'destination'" in corridor.notices[0]


@pytest.mark.parametrize(
    "table",
    [
        ",C,A,B\nB,2,1,0\nA,20,0,10\nC,0,3,5",
        ",A,B,C\nA,x,10,20\nB,1,,2\nC,3,5,-",
        ",A,B,C,Exits\nA,0,10,20,30\nB,1,0,2,3\nC,3,5,0,8\nEntries,4,15,22,41",
        ",A,B,C,\nA,0,10,20,30\nB,1,0,2,3\nC,3,5,0,8\n,4,15,22,",
        ",All,A,B,C\nAll,41,4,15,22\nA,30,0,10,20\nB,3,1,0,2\nC,8,3,5,0",
        "no,code,name,A,B,C\n1,A,Alder,0,10,20\n2,B,Birch,1,0,2\n3,C,Cedar,3,5,0",
        "Sum of trips,destination,,\n" + BODY,
    ],
)
@pytest.mark.parametrize("more", ["", "ignore_stations = true"])
def test_untidy_matrices_are_read(table, more, read):
    corridor = read(demand=table, keys=ROWS + more)
    assert corridor.trips == TRIPS
    assert "drops" not in str(corridor.notices)


def test_a_filter_picks_one_of_stacked_matrices(read):
    rows = [f"{period},{row}" for period in ("AM", "PM") for row in BODY.split()[1:]]
    table = "\n".join(["period,,A,B,C", *rows])
    assert read(demand=table, keys=ROWS + 'filter.period = "PM"').trips == TRIPS


def test_riders_off_the_corridor_are_counted_without_the_totals(read):
    table = ",A,B,Z,Exits\nA,0,10,7,17\nB,1,0,2,3\nZ,30,5,0,35\nEntries,31,15,9,55"
    corridor = read(demand=table, keys=ROWS + "ignore_stations = true")
    assert corridor.demand.sum() == 11
    assert "off the corridor: Z. That drops 44 of 55 trips." in str(corridor.notices)


def test_a_station_that_sums_the_others_by_chance_is_no_total(read):
    table = ",A,B,Z\nA,0,10,10\nB,20,0,20\nZ,70,5,0"
    assert "drops 105 of 135" in str(
        read(demand=table, keys=ROWS + "ignore_stations = true").notices
    )


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (BODY + "PM\n" + BODY, "row 6: a second matrix starts here"),
        (BODY.replace("\nB,", "\n,"), "row 3: origin is blank"),
        (",A,,C\nA,0,10,20\nB,1,0,2\nC,3,5,0", "has figures and no heading"),
        (BODY.replace(",A,B,C", "A,B,C"), "more cells than the header"),
        (BODY.replace("10", "ten"), "row 2: trips is 'ten'"),
        (BODY.replace("B,1,0,2", "B,1,2"), "row 3: it has fewer cells"),
        (BODY.replace("B,C\n", "B,Cx\n"), "there is no station 'Cx'"),
        ("A,B,station\n0,1,A\n2,0,B", "down its left side"),
        ("origin,destination,trips\nA,B,1", "is not a matrix"),
    ],
)
def test_faults_are_explained(table, message, refusal):
    assert message in refusal(demand=table, keys=ROWS)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_any_matrix_of_numbered_stations_comes_back(seed, read):
    rng = np.random.default_rng(seed)
    count, side = int(rng.choice([2, 3, 7, 120])), ["rows", "columns"][seed % 2]
    codes, trips = rng.permutation(count) + 1, rng.integers(1, 9, (count, count))
    np.fill_diagonal(trips, 0)
    rows = np.c_[codes, trips if side == "rows" else trips.T].tolist()
    rows = [["", *codes.tolist()], *rows]
    text = "\n".join(";".join(map(str, row)) for row in rows)
    corridor = read(
        stations="station,km\n" + "\n".join(f"{code:02},{km}" for km, code in enumerate(codes)),
        demand=workbook(rows) if seed % 3 == 0 else text,
        keys=f'origins = "{side}"',
    )
    assert corridor.demand.tolist() == trips.tolist()
