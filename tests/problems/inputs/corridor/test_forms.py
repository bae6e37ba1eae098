"""Every saved form, one at a time, for each table and layout, as text and as a workbook."""

import csv
import io

import numpy as np
import pytest

from tests.problems.inputs.corridor.conftest import workbook

A, B, C = "São João", "Sé", "Água Branca"
TABLES = {
    "stations": [["station", "km", "run_s"], [A, 0, ""], [B, 1.125, 1200.5], [C, 4.5, 300]],
    "pairs": [["origin", "destination", "trips"], [A, B, 1200], [A, C, 20.125], [C, B, 5.5]],
    "counts": [
        ["station", "direction", "boardings", "alightings"],
        *([A, "up", 1220.125, 0], [B, "up", 0, 1200], [C, "up", 0, 20.125]),
        *([C, "down", 5.5, 0], [B, "down", 0, 5.5], [A, "down", 0, 0]),
    ],
    "rows": [["from\\to", A, B, C], [A, 0, 1200, 20.125], [B, 0, 0, 0], [C, 0, 5.5, 0]],
    "columns": [["to\\from", A, B, C], [A, 0, 0, 0], [B, 1200, 0, 5.5], [C, 20.125, 0, 0]],
}


def text(rows, separator=",", marks=("", "."), encoding="utf-8", newline="\n"):
    style = {ord(","): marks[0], ord("."): marks[1]}
    rows = [[c if isinstance(c, str) else f"{c:,}".translate(style) for c in row] for row in rows]
    out = io.StringIO(newline="")
    csv.writer(out, delimiter=separator, lineterminator=newline).writerows(rows)
    return out.getvalue().encode(encoding)


def summed(cells):
    numbers = [cell for cell in cells if not isinstance(cell, str)]
    return sum(numbers) if numbers else ""


def with_totals(rows):
    head, *body = rows
    body.append(["Total", *map(summed, [*zip(*body, strict=True)][1:])])
    return [[*head, "Total"], *([*row, summed(row)] for row in body)]


def respelt(change):
    return lambda rows: [[change(c) if isinstance(c, str) else c for c in row] for row in rows]


SHAPES = {
    "clean": lambda rows: rows,
    "title": lambda rows: [["Trips from origin to destination; May, 2024"], [], *rows],
    "empty rows": lambda rows: [[], rows[0], [], rows[1], [""] * 4, *rows[2:], []],
    "empty columns": lambda rows: [["", row[0], "", *row[1:], ""] for row in rows],
    "totals": with_totals,
    "remark": lambda rows: [*rows, [], ["Counted in May"]],
    "capitals": respelt(str.upper),
    "no accents": respelt(lambda cell: cell.translate(str.maketrans("ãéÁ", "aeA"))),
    "accented headings": respelt(lambda cell: cell.replace("ti", "tí").replace("m\\", "m \\")),
    "spaces": respelt(lambda cell: cell and f" {cell.replace(' ', '  ')}\u00a0"),
    "suffix": respelt(lambda cell: f"{cell} (BRT)" if cell in (A, B, C) else cell),
}
SAVINGS = {
    "semicolons": {"separator": ";"},
    "tabs": {"separator": "\t"},
    "decimal commas": {"separator": ";", "marks": ("", ",")},
    "quoted decimal commas": {"marks": ("", ",")},
    "thousands with commas": {"marks": (",", ".")},
    "thousands with points": {"separator": ";", "marks": (".", ",")},
    "thousands with spaces": {"separator": "\t", "marks": ("\u00a0", ",")},
    "bom": {"encoding": "utf-8-sig"},
    "utf-16": {"encoding": "utf-16", "separator": "\t"},
    "utf-16 without a mark": {"encoding": "utf-16-le"},
    "windows-1252": {"encoding": "cp1252"},
    "crlf": {"newline": "\r\n"},
    "cr": {"newline": "\r"},
}


@pytest.fixture
def gives_the_clean_result(read):
    def check(table, saved):
        parts = {"stations": text(TABLES["stations"]), "demand": text(TABLES["pairs"])}
        corridor = read(**parts | {"stations" if table == "stations" else "demand": saved}, rest="")
        assert [(s.km, s.run_s) for s in corridor.stations] == [(0, 0), (1.125, 1200.5), (4.5, 300)]
        expected = np.array([row[1:] for row in TABLES["rows"][1:]])
        assert corridor.demand == pytest.approx(expected)

    return check


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("saving", SAVINGS)
def test_ways_of_saving_text(table, saving, gives_the_clean_result):
    gives_the_clean_result(table, text(TABLES[table], **SAVINGS[saving]))


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("save", [text, lambda rows: text(rows, ";", (".", ",")), workbook])
def test_ways_of_laying_out(table, shape, save, gives_the_clean_result):
    gives_the_clean_result(table, save(SHAPES[shape](TABLES[table])))


@pytest.mark.parametrize("table", ["pairs", "counts", "rows", "columns"])
@pytest.mark.parametrize("save", [text, workbook])
def test_repeated_rows_are_summed(table, save, read):
    head, *rows = TABLES[table]
    corridor = read(stations=text(TABLES["stations"]), demand=save([head, *rows, *rows]), rest="")
    assert corridor.trips[0][1] == pytest.approx(2400)
    assert any("are summed" in notice for notice in corridor.notices)
