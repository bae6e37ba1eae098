"""Stations that a demand table gives by stop code, or through a lookup table."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from problems.domain.errors import InputError
from tests.problems.inputs.corridor.tables import PAIRS, TRIPS, offered
from tests.problems.inputs.corridor.test_table import quick


def coded(ids, codes):
    rows = (
        f"{name},{km},9,{i},{c}"
        for km, (name, i, c) in enumerate(zip("ABC", ids, codes, strict=True))
    )
    return "station,km,dwell_s,stop_id_up,stop_code_up\n" + "\n".join(rows)


def pairs(labels, kind=""):
    a, b, c = labels
    table = f"from{kind},to{kind},trips\n{a},{b},10\n{a},{c},20\n{c},{b},5"
    return {
        "demand": table,
        "keys": f'columns.origin = "from{kind}"\ncolumns.destination = "to{kind}"\n',
    }


def test_the_heading_decides_between_ids_and_codes(read):
    assert read(stations=coded("123", "312"), **pairs("312", "_stop_code")).trips == TRIPS
    assert read(stations=coded("123", "312"), **pairs("123", "_stop_id")).trips == TRIPS


def test_the_kind_that_fits_every_label_decides(read):
    corridor = read(stations=coded("123", "234"), **pairs("234"))
    assert corridor.trips == TRIPS and "stop codes" in corridor.notices[0]


def test_a_heading_of_the_wrong_kind_gets_a_notice(read):
    corridor = read(stations=coded("123", "789"), **pairs("789", "_id"))
    assert corridor.trips == TRIPS and "speaks of ids" in corridor.notices[0]


@pytest.mark.parametrize(
    ("codes", "kind", "more"),
    [("312", "", ""), ("234", "_id", ""), ("234", "", "ignore_stations = true\n")],
)
def test_in_doubt_the_toml_decides(codes, kind, more, read, refusal):
    parts = pairs(codes, kind) | {"stations": coded("123", codes)}
    parts["keys"] += more
    _, by_code = offered(refusal(**parts))
    parts["keys"] += by_code
    assert read(**parts).trips == TRIPS


def test_a_strangers_code_is_not_taken_for_an_id(read, refusal):
    parts = pairs("789", "_code") | {"stations": coded("123", "789")}
    parts["demand"] += "\n1,8,99"
    assert "no station '1'" in refusal(**parts)
    parts["keys"] += "ignore_stations = true"
    assert read(**parts).trips == TRIPS


numbers = st.lists(st.integers(1, 5), min_size=3, max_size=3, unique=True)


@quick
@given(numbers, numbers, st.booleans(), st.booleans())
def test_riders_never_go_to_the_wrong_stop(read, ids, codes, by_code, headed):
    kind = ("_code" if by_code else "_id") * headed
    try:
        corridor = read(stations=coded(ids, codes), **pairs(codes if by_code else ids, kind))
    except InputError as error:
        assert not headed and "stops_by" in str(error)
    else:
        assert corridor.trips == TRIPS


@pytest.fixture
def lookup(tmp_path):
    def lookup(text, more=""):
        (tmp_path / "lookup.csv").write_text(text)
        return {
            "demand": PAIRS + "x1,x2,10\nx1,C,20\nC,x2,5",
            "keys": f'aliases = "lookup.csv"\n{more}',
        }

    return lookup


@pytest.mark.parametrize(
    "text",
    [
        "Station;note;Alias\nA;;x1\nb;;x2",
        "gate,name\nx1,A\nx2,B\nC,C\nx9,Zoo",
        "Gates\nname,,gate,\nA,,x1,\nB,,x2,",
        "x1,A\nx2,B\nx2,B",
    ],
)
def test_aliases_may_be_a_lookup_table(text, lookup, read):
    assert read(**lookup(text)).trips == TRIPS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("alias,station\nx1,A\nx1,B", "row 3: 'x1' leads to 'B', and above to 'A'"),
        ("old,new\nA,B\nB,C", "does not show which column"),
        ("alias,station\nx1,A\nx2,Bee", "lead 'x2' to 'Bee', which is no station"),
        ("alias,station\nx1,A", "to the file that aliases names"),
    ],
)
def test_a_faulty_lookup_table_is_explained(text, message, lookup, refusal):
    said = refusal(**lookup(text))
    assert message in said
    assert not any(line.startswith("aliases") for line in offered(said))


def test_an_alias_that_leads_elsewhere_is_not_taken_for_a_station(lookup, read):
    parts = lookup("alias,station\nx1,A\nx2,B\nC,Zoo", "ignore_stations = true")
    assert read(**parts).trips == ((0, 10, 0), (0, 0, 0), (0, 0, 0))


@pytest.mark.parametrize(
    ("ids", "doubted"),
    [(("1.0", "2.0", "3.0"), True), (("1.0", "1.1", "2.0"), False), ("123", False)],
)
def test_ids_that_were_saved_as_decimals_are_kept_and_doubted(read, ids, doubted):
    corridor = read(stations=coded(ids, "456"))
    assert [station.stop_id_up for station in corridor.stations] == [*ids]
    assert any("stop_id_up has decimals" in notice for notice in corridor.notices) == doubted
