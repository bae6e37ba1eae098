"""Tables that would give wrong riders if they were read without a question."""

import pytest

from problems.inputs.corridor.describe import describe_demand
from problems.inputs.corridor.sections import checked_keys
from problems.inputs.corridor.stations import read_stations
from problems.inputs.demand.reader import read_demand

NAMES = ["A", "B", "C"]
FIGURES = ["12", "12.5", "12,5", "1.234,5", "1,234.5", "0.25"]
COUNTS = "station;direction;boardings;alightings\n"


@pytest.fixture
def describe(write):
    return lambda demand: describe_demand(write(demand=demand) / "demand.csv", NAMES)


@pytest.mark.parametrize("n", FIGURES)
def test_the_origins_of_a_matrix_are_not_guessed(refusal, n):
    assert 'origins = "rows"' in refusal(demand=f";A;B;C\nA;0;{n};0\nB;0;0;{n}\nC;0;0;0\n")


@pytest.mark.parametrize("n", FIGURES)
def test_a_stranger_with_riders_is_never_ignored_unasked(describe, n):
    found = describe(f"origin;destination;trips\nA;B;{n}\nDepot;C;{n}\n")
    assert found.keys == {}
    assert "Depot" in found.advice[0]


@pytest.mark.parametrize("n", FIGURES)
@pytest.mark.parametrize(("up", "down"), [("S", "N"), ("down", "up")])
def test_the_counts_tell_the_directions(describe, n, up, down):
    rows = [("A", up, n, 0), ("B", up, n, n), ("C", up, 0, n)]
    rows += [("C", down, n, 0), ("B", down, n, n), ("A", down, 0, n)]
    found = describe(COUNTS + "".join(";".join(map(str, row)) + "\n" for row in rows))
    assert (found.keys, found.advice) == ({"directions": {"up": up, "down": down}}, [])


def test_matrices_side_by_side_are_not_summed(refusal):
    rows = ["from/to,A,B,C", "A,0,1,2", "B,3,0,4", "C,5,6,0"]
    assert "side by side" in refusal(demand="".join(f"{row},,{row}\n" for row in rows))


def test_two_stations_of_one_name_are_not_summed(read, refusal):
    stations = "station,km,dwell_s\nMAIN,0,30\nB,1,20\nMain (2),2,30\n"
    demand = "origin,destination,trips\nMain,B,10\nMain,B,20\n"
    assert "no row names 'Main (2)'" in refusal(stations=stations, demand=demand)
    assert len(read(stations=stations, demand=demand + "Main (2),B,0\n").stations) == 3


@pytest.mark.parametrize(
    "matrix",
    [
        ",To,A,B,C\nFrom,A,0,7,0\n,B,0,0,0\n,C,0,0,0\n",
        ",Origin,A,B,C\n,A,0,0,0\nDestination,B,7,0,0\n,C,0,0,0\n",
        "Destination:,A,B,C\nOrigin:,,,\nA,0,7,0\nB,0,0,0\nC,0,0,0\n",
    ],
)
def test_a_corner_names_the_columns_if_the_rows_have_their_own_word(write, matrix):
    path = write(demand=matrix) / "demand.csv"
    keys = checked_keys("demand", describe_demand(path, NAMES).keys)
    assert read_demand(path, NAMES, [], keys).trips.tolist() == [[0, 7, 0], [0, 0, 0], [0, 0, 0]]


def test_the_apostrophe_before_a_formula_is_no_part_of_a_name(read):
    stations = "station,km,dwell_s\n'@Home,0,30\n'-,1,20\n't Zand,2,30\n"
    corridor = read(stations=stations, demand="origin,destination,trips\n@Home,-,1\n'-,'t Zand,1\n")
    assert [station.name for station in corridor.stations] == ["@Home", "-", "'t Zand"]


def test_counts_with_no_direction_column_are_told_to_add_one(refusal):
    assert "add one with up or down" in refusal(demand="Stop,AM On,AM Off,PM On,PM Off\nA,1,0,0,1")


@pytest.mark.parametrize("headings", ["On time,Off peak", "% On,% Off", "On peak,Off peak"])
def test_a_heading_with_on_or_off_need_not_be_a_count(describe, headings):
    found = describe(f"station,direction,{headings}\nA,up,9,0\nC,up,0,9\n")
    assert found.keys == {} and "say which it is" in found.advice[0]


def test_trips_beside_passengers_may_be_the_vehicles(read, refusal):
    demand = "origin,destination,trips,Passengers\nA,C,12,400\n"
    assert 'columns.trips = "Passengers"' in refusal(demand=demand)
    assert read(demand=demand, keys='columns.trips = "Passengers"').trips[0][2] == 400
    assert read(demand=demand, keys='columns.trips = "trips"').trips[0][2] == 12


@pytest.mark.parametrize(
    ("column", "figures", "doubt"),
    [
        ("dwell_s", (0.5, 0.25, 0.25, 1, 1), "dwell_s is over 1 s"),
        ("run_s", ("", 2, 2.5, 2, 1.5), "not in minutes"),
        ("run_s", ("", 120, 240, 360, 480), "not from the first"),
        ("run_s", ("", 100, 110, 120, 130), None),
    ],
)
def test_times_in_minutes_or_from_the_start_get_a_notice(write, column, figures, doubt):
    rows = "".join(f"S{km},{km},{figure}\n" for km, figure in enumerate(figures))
    notices = []
    read_stations(write(stations=f"station,km,{column}\n{rows}") / "stations.csv", notices)
    assert [doubt in notice for notice in notices] == [True] * bool(doubt)
