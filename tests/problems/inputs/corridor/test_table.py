"""Each way of saving a table gives the clean file's result, or a message."""

import contextlib
import csv
import io

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from problems.domain.errors import InputError

quick = settings(
    derandomize=True,
    deadline=None,
    max_examples=100,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
A, B, C = "São João", 'Sé, "Praça"', "Luz; Norte"
STATIONS = [["station", "km", "dwell_s"], [A, 0, 30], [B, 1.125, 20.5], [C, 4, 30]]
PAIRS = [["origin", "destination", "trips"], [A, B, 1200], [A, C, 20.5], [C, B, 5]]
COUNTS = [
    ["station", "direction", "boardings", "alightings"],
    *([A, "up", 1220.5, 0], [B, "up", 0, 1200], [C, "up", 0, 20.5]),
    *([C, "down", 5, 0], [B, "down", 0, 5]),
]
HEADER = "origin,destination,trips\n"

forms = st.fixed_dictionaries(
    {
        "separator": st.sampled_from(",;\t|"),
        "marks": st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), ("\u00a0", ",")]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
        "newline": st.sampled_from(["\n", "\r\n", "\r"]),
        "heading": st.sampled_from([str, str.upper, lambda text: f" {text.title()} "]),
        "extras": st.sets(st.sampled_from(["title", "gaps", "margins", "totals", "foot"])),
    }
)


def saved(table, separator, marks, encoding, newline, heading, extras):
    head, *rows = table
    if "totals" in extras:
        sums = [sum(c) if not isinstance(c[0], str) else "" for c in zip(*rows, strict=True)]
        head, rows = [*head, "Total"], [[*row, row[-1]] for row in [*rows, ["Total", *sums[1:]]]]
    style = {ord(","): marks[0], ord("."): marks[1]}
    rows = [[c if isinstance(c, str) else f"{c:,}".translate(style) for c in row] for row in rows]
    rows = [[heading(cell) for cell in head], *rows]
    if "gaps" in extras:
        rows[2:2] = [[], [""] * len(head)]
    if "margins" in extras:
        rows = [["", *row[:1], "", *row[1:], ""] for row in rows]
    if "title" in extras:
        rows = [["Riders, by station; 2024"], [], *rows]
    if "foot" in extras:
        rows += [[], ["Counted in May"]]
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(rows)
    return text.getvalue().encode(encoding)


@quick
@given(forms, forms, st.sampled_from([PAIRS, COUNTS]))
def test_saved_forms(read, one, other, demand):
    corridor = read(stations=saved(STATIONS, **one), demand=saved(demand, **other))
    assert [[s.name, s.km, s.dwell_s] for s in corridor.stations] == STATIONS[1:]
    assert corridor.demand == pytest.approx(np.array([[0, 1200, 20.5], [0, 0, 0], [0, 5, 0]]))


def two_cells(separator, first, second):
    return f"origin;destination;trips\nA;B;{first}\nC;A;{second}".replace(";", separator)


@pytest.mark.parametrize(
    ("separator", "cell", "other", "value"),
    [
        (";", "1.234", "2,5", 1234),
        (";", "1.234", "2.5", 1.234),
        (";", "1,234", "0,125", 1.234),
        (";", "1.234", "1.000.000", 1234),
        (";", "1 234,5", "1", 1234.5),
        (";", "1'234.5", "1", 1234.5),
        (";", "1,23,456", "1", 123456),
        (";", "1,5E+03", "1", 1500),
        (",", "１２", "1", 12),
        (",", '"2,5"', "1", 2.5),
    ],
)
def test_numbers(separator, cell, other, value, read):
    corridor = read(demand=two_cells(separator, cell, other))
    assert (corridor.trips[0][1], corridor.notices) == (value, ())


@pytest.mark.parametrize(
    ("cell", "other", "value"), [('"1,234"', 7, 1234), ("1.234", 2.125, 1.234)]
)
def test_commas_between_cells_imply_a_decimal_point(cell, other, value, read):
    corridor = read(demand=two_cells(",", cell, other))
    assert corridor.trips[0][1] == value
    assert f"is read as {value}" in corridor.notices[0]


@pytest.mark.parametrize(("separator", "cell"), [(";", "1.234"), ("\t", "1,234"), (",", "1.234")])
def test_a_number_that_reads_two_ways_is_refused(separator, cell, refusal):
    assert "means 1234 or 1.234" in refusal(demand=two_cells(separator, cell, 7))


@pytest.mark.parametrize(
    "cell", ["nan", "inf", "1e999", "1_000", "1,2,3", "1 2", "12%", "#N/A", "1:30", "0x10", "²"]
)
def test_what_is_no_number_is_refused(cell, refusal):
    assert "row 2: trips is" in refusal(demand=two_cells(";", cell, 7))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "is empty"),
        (b"PK\x03\x04", "Save the table as CSV"),
        (b"\x81\x8d", "not text"),
        (HEADER + "A,B\0,1", "row 2: '\\x00' is a control character"),
        (HEADER + "A,B,1,234", "row 2: it has more cells than the header"),
        ("origin,destination,trips,\nA,B,1,234,", "row 2: it has more cells than the header"),
        ("origin,destination,trips,note\nA,C,5\nA,B,1,234", "row 3: it has more cells than other"),
        ('origin,destination,trips,note\nA,B,1,"x\nA,C,5,', "row 2: a cell runs on"),
        ('origin,destination,trips,note\nA,B,1,"\nA,C,5,"\nC,A,1,', "row 2: a cell runs on"),
        (HEADER + ",,per hour\nA,B,1", "row of units"),
    ],
)
def test_broken_tables_are_refused(table, message, refusal):
    assert message in refusal(demand=table)


@pytest.mark.parametrize(
    "table",
    [
        "sep=;\norigin;destination;trips\nA;B;3",
        'origin,destination,trips,note\nA,B,3,"two\nlines"',
        HEADER + "A,B,1\n" + HEADER + "A,B,2",
        HEADER + "# morning\nA,B,3,,\nSource: survey",
        'origin, destination, trips\n"A" , "B" , 3\n\x1a',
    ],
)
def test_untidy_tables_are_read(table, read):
    assert read(demand=table).trips == ((0, 3, 0), (0, 0, 0), (0, 0, 0))


def test_a_row_behind_a_comment_sign_is_not_counted_in_silence(read):
    assert "despite the comment sign" in read(demand=HEADER + "#A,B,3").notices[0]


pieces = st.sampled_from([*',;\n"=[].-#0\0\xff', "", "Total", "1e400", "1.234", "\n\n", "\nTotal,"])


@pytest.mark.slow
@settings(quick, max_examples=300)
@given(
    st.sampled_from(["toml", "stations", "demand"]),
    st.lists(st.tuples(st.integers(0, 120), st.integers(0, 6), pieces), min_size=1, max_size=3),
)
def test_damage_gives_a_sound_corridor_or_a_message(write, read, part, edits):
    text = (write() / ("corridor.toml" if part == "toml" else f"{part}.csv")).read_text()
    for place, length, piece in edits:
        place %= len(text) + 1
        text = text[:place] + piece + text[place + length :]
    with contextlib.suppress(InputError):
        corridor = read(**{part: text})
        assert 0 < corridor.demand.sum() < np.inf
        assert corridor.demand.min() >= 0
