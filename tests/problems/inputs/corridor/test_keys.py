"""The keys under [demand], and how far they can be worked out from a table."""

import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.inputs.corridor.describe import describe_demand
from problems.inputs.tables.toml_lines import toml_lines
from tests.problems.inputs.corridor.tables import COUNTS, PAIRS, TRIPS, stations

OWN = "Stop,Dir,Ons,Offs\nC,S,5,0\nB,S,0,5\nA,S,0,0\nC,N,0,20\nB,N,0,10\nA,N,30,0\n"
OWN_COLUMNS = 'columns = {station="Stop", direction="Dir", boardings="Ons", alightings="Offs"}\n'
PERIODS = "origin,destination,trips,period\nA,B,1,AM\nA,B,2,PM\nA,B,4,Night\n"


def counts(up, down):
    figures = ["up,30,0", "up,0,10", "up,0,20", "down,0,0", "down,0,5", "down,5,0"]
    return COUNTS + "\n".join(map(",".join, zip([*up, *down], figures, strict=True)))


@pytest.fixture
def describe(write):
    return lambda table, names="ABC": describe_demand(write(demand=table) / "demand.csv", [*names])


def test_columns_and_directions(read):
    corridor = read(demand=OWN, keys=OWN_COLUMNS + 'directions = {up = ["n", 0], down = "S"}')
    assert (corridor.trips, corridor.notices) == (TRIPS, ())


def test_a_stated_column_wins_over_one_with_our_name(read):
    table = "origin,destination,trips,Trips 2030\nA,B,1,9"
    assert read(demand=table, keys='columns.trips = "trips 2030"').trips[0][1] == 9


def test_directions_the_wrong_way_round(read, refusal):
    swapped = 'directions = {up = "S", down = "N"}'
    assert "swap directions" in refusal(demand=OWN, keys=OWN_COLUMNS + swapped)
    table = OWN.replace(",S,", ",up,").replace(",N,", ",down,")
    assert 'add directions.up = "down"' in refusal(demand=table, keys=OWN_COLUMNS)
    swapped = 'directions = {up = "down", down = "up"}'
    assert read(demand=table, keys=OWN_COLUMNS + swapped).trips == TRIPS


@pytest.mark.parametrize(("value", "trips"), [('"am"', 1), ('["PM", "night"]', 6)])
def test_a_filter_keeps_rows(value, trips, read):
    corridor = read(demand=PERIODS, keys=f"filter.Period = {value}")
    assert corridor.trips[0][1] == trips
    assert "of 3 rows are kept" in corridor.notices[0]


def test_summed_periods_point_to_the_filter(read):
    assert 'differ in period (AM, PM, Night); to keep only some, add filter.period = ["AM"]' in str(
        read(demand=PERIODS).notices
    )


def test_a_period_that_sums_the_others_is_not_counted_twice(read, refusal):
    assert read(demand=PERIODS + "A,B,7,All day").trips[0][1] == 7
    assert "not the sum of the others" in refusal(demand=PERIODS + "A,B,9,Total")
    assert read(demand=PERIODS + "A,B,9,Total", keys='filter.period = "Total"').trips[0][1] == 9


@pytest.mark.parametrize(
    ("up", "down"),
    [
        (["Ash NB", "Elm NB", "Oak"], ["Ash SB", "Elm (southbound)", "Oak"]),
        (["Ash NB Stn", "Elm NB Stn", "Oak Stn"], ["Ash SB Stn", "Elm SB Stn", "Oak Stn"]),
        (["Ash (N)", "Elm (N)", "Oak (N)"], ["Ash (S)", "Elm (S)", "Oak (S)"]),
        (["Ash - ida", "Elm - ida", "Oak - ida"], ["Ash - volta", "Elm - volta", "Oak - volta"]),
    ],
)
def test_names_that_carry_the_direction(up, down, read):
    corridor = read(stations=stations("Ash", "Elm", "Oak"), demand=counts(up, down))
    assert corridor.trips == TRIPS
    assert "names are matched" in corridor.notices[0]


def test_a_compass_point_on_one_name_is_not_set_aside(refusal):
    assert "no station 'B North'" in refusal(demand=PAIRS + "A,B North,1\nA,C,1")


def test_aliases_leave_the_shared_ending_to_the_rest(read):
    table = PAIRS + "A Stn,Old  bee,10\nA Stn,C Stn,20\nC Stn,B Stn,5"
    assert read(demand=table, keys='aliases."Old Bee" = "b"').trips == TRIPS


def test_stop_ids_stand_for_their_stations(read):
    table = "station,km,stop_id_up,stop_id_down\nA,0,11,12\nB,1,21,22\nC,2,30,30"
    assert (
        read(stations=table, demand=counts(["11", "21", "30"], ["12", "22", "30"])).trips == TRIPS
    )


def test_riders_off_the_corridor_are_dropped_only_on_request_and_counted(read, refusal):
    table = PAIRS + "A,B,10\nA,Zoo,4\nYard,Zoo,2.5\nTotal,,16.5"
    assert "no station 'Zoo'" in refusal(demand=table)
    assert "no station 'Yard'" in refusal(demand=table, keys='ignore_stations = ["zoo"]')
    corridor = read(demand=table, keys="ignore_stations = true")
    assert corridor.demand.sum() == 10
    assert "Zoo, Yard. That drops 6.5 of 16.5 trips." in str(corridor.notices)


def test_ignoring_everything_is_not_taken_for_a_blank_table(refusal):
    assert "drops every rider" in refusal(demand=PAIRS + "X,Y,4", keys="ignore_stations = true")


def test_lost_counts_are_given_on_both_sides(read):
    corridor = read(demand=counts("ABC", "ABC") + "\nZoo,up,3,4", keys="ignore_stations = true")
    assert corridor.trips == TRIPS
    assert "drops 3 of 38 boardings and 4 of 39 alightings" in corridor.notices[0]


def test_an_ignored_name_that_may_be_a_misspelling_is_pointed_out(read):
    corridor = read(
        stations=stations("Alder", "Birch", "Cedar"),
        demand=PAIRS + "Alder,Cedar,1\nAlder,Brich,1",
        keys="ignore_stations = true",
    )
    assert 'add aliases.Brich = "Birch"' in str(corridor.notices)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('shet = "x"', "Did you mean sheet?"),
        ("demand_hours = 2", "it belongs at the top"),
        ('origins = "left"', 'origins = "rows" or'),
        ('ignore_stations = "yes"', "ignore_stations = true"),
        ('columns = "trips"', "cannot be 'trips'"),
        ('columns.riders = "x"', "must be from (origin, destination, trips) or"),
        ('columns.trips = "riders"', "there is no column 'riders'"),
        ('columns = {origin = "x", destination = "X"}', "one heading twice"),
        ('directions.north = "N"', 'directions.up = "N"'),
        ('directions.up = "N"', "need no direction"),
        ("filter.period = []", "cannot be"),
        ('filter.day = "AM"', "has no column 'day'"),
        ('filter.period = ["AM", "MID"]', "one of 'AM', 'PM', 'Night'"),
        ('aliases.A = "Nowhere"', "leads to no station"),
    ],
)
def test_faulty_keys_are_explained(keys, message, refusal):
    assert message in refusal(demand=PERIODS, keys=keys)


def test_a_period_written_once_for_a_block_is_refused(refusal):
    said = refusal(demand=PERIODS + "A,C,5,", keys='filter.period = "Night"')
    assert "row 5: period is blank" in said


def test_with_a_plain_file_name_the_message_says_how_to_start_the_table(refusal):
    assert 'put [demand] and file = "demand.csv"' in refusal(demand=OWN)
    assert "To start" not in refusal(demand=OWN, keys="")


def test_a_plain_table_needs_no_keys(describe):
    described = describe(PAIRS + "A,B,1")
    assert (described.keys, described.advice) == ({}, [])


@pytest.mark.parametrize(("order", "up"), [("ABC", "N"), ("CBA", "S")])
def test_the_counts_tell_which_way_is_up(order, up, describe, read):
    described = describe(OWN, order)
    assert (described.keys["directions"]["up"], described.advice) == (up, [])
    keys = "\n".join(toml_lines(described.keys))
    assert read(stations=stations(*order), demand=OWN, keys=keys).demand.sum() == 35


def test_only_what_moves_no_rider_is_settled_for_the_user(describe):
    table = PAIRS + "Elm Avenue,Oak,5\nShut,Oak,0\nAshe,Oak,3"
    described = describe(table, ["Elm Ave", "Oak", "Ash"])
    assert described.keys == {"aliases": {"Elm Avenue": "Elm Ave"}, "ignore_stations": ["Shut"]}
    assert 'add aliases.Ashe = "Ash" if they are the same' in described.advice[0]


@pytest.mark.parametrize(
    ("table", "key", "advice"),
    [
        (",A,B\nA,0,1\nB,1,0", "origins", 'add origins = "rows"'),
        ("origin,destination,riders,AM riders\nA,B,2,1", "columns", "'AM riders'"),
        (COUNTS + "A,N,5,5\nB,N,5,5", "directions", 'as in directions.up = "N"'),
        (COUNTS + "A,N,5,0\nB,N,0,5\nA,X,5,0\nB,X,0,5", "directions", "which of 'N', 'X'"),
    ],
)
def test_what_cannot_be_told_is_asked_for(table, key, advice, describe):
    described = describe(table)
    assert key not in described.keys
    assert advice in described.advice[0]


@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(st.dictionaries(st.text(), st.text() | st.lists(st.text()) | st.booleans(), min_size=1))
def test_offered_lines_are_valid_toml(values):
    assert tomllib.loads("\n".join(toml_lines({"filter": values}))) == {"filter": values}
