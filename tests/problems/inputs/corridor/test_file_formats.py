"""Tables in formats other than plain CSV and xlsx, and text in other encodings."""

import gzip
import io
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from problems.inputs.tables import limits
from tests.problems.inputs.corridor.conftest import DEMAND
from tests.problems.inputs.corridor.tables import PAIRS, TRIPS, offered, stations

FRAME = pd.read_csv(io.StringIO(DEMAND))
# It has an empty first row and column, and the origin A merged over two rows.
XLS = (Path(__file__).parent / "riders.xls").read_bytes()


def zipped(**parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return out.getvalue()


def ods(last='office:value-type="float" office:value="5"'):
    def row(*names, figure=None):
        cells = [f'office:value-type="string" office:string-value="{name}"' for name in names]
        tags = (f"<table:table-cell {c}></table:table-cell>" for c in [*cells, figure] if c)
        return f"<table:table-row>{''.join(tags)}</table:table-row>"

    rows = row("origin", "destination", "trips") + "".join(
        row("A", end, figure=f'office:value-type="float" office:value="{trips}"')
        for end, trips in (("B", 10), ("C", 20))
    )
    sheet = f'<table:table table:name="Riders">{rows}{row("C", "B", figure=last)}</table:table>'
    return zipped(
        **{
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{sheet}</office:document-content>",
        }
    )


@pytest.mark.parametrize(
    "content",
    [FRAME.to_parquet(), gzip.compress(DEMAND.encode()), ods(), XLS],
    ids=["parquet", "gzip", "ods", "xls"],
)
def test_each_format_is_known_by_its_content(content, read, refusal):
    assert read(demand=content).trips == TRIPS
    assert "is damaged" in refusal(demand=content[: len(content) // 2])


def test_parquet_keeps_an_index_and_the_digits_of_a_float32(read):
    frame = FRAME.assign(trips=[0.1, 1.234, None]).astype({"trips": "float32"})
    assert read(demand=frame.set_index("origin").to_parquet()).trips[0] == (0, 0.1, 1.234)


def test_an_error_in_an_xls_cell_is_no_blank(refusal):
    content = (Path(__file__).parent / "riders-with-an-error.xls").read_bytes()
    assert "row 4: trips is '#N/A'" in refusal(demand=content)


def test_a_fault_in_an_ods_formula_is_no_blank(read, refusal):
    formula = 'table:formula="of:=1/0"'
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    assert "row 4: trips is a formula with no saved" in refusal(demand=ods(formula))
    assert "row 4: trips is '#ERROR!'" in refusal(demand=ods(f"{formula} {error}"))
    saved = 'table:formula="of:=2+3" office:value-type="float" office:value="5"'
    assert read(demand=ods(saved)).trips == TRIPS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FRAME.to_html(), "HTML"),
        (f"\n<!DOCTYPE html>\n<html>{FRAME.to_html()}".encode("utf-16"), "HTML"),
        (
            '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
            "XML",
        ),
        (FRAME.to_json(orient="records"), "JSON"),
        ("%PDF-1.7", "PDF"),
        (zipped(riders=DEMAND), "zip archive"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_what_is_not_read_is_named(content, cause, refusal):
    assert cause in refusal(demand=content).partition("demand.csv")[2]


def test_gzip_is_unpacked_only_up_to_the_limit(refusal, monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_UNPACKED_MB", 1)
    assert "unpacks to over 1 MB" in refusal(demand=gzip.compress(b" " * 1_000_001))


NAMES = ["Порт", "Мост", "Парк"]
RIDERS = f"{PAIRS}Порт,Парк,9".encode("cp1251")


def test_an_assumed_encoding_is_said_with_the_key_for_another(read):
    tables = {"stations": stations(*NAMES).encode("cp1251"), "demand": RIDERS}
    notice = read(**tables).notices[0]
    assert "Windows-1252" in notice
    corridor = read(**tables, top=offered(notice)[0])
    assert [station.name for station in corridor.stations] == NAMES
    assert "encoding" not in str(corridor.notices)


def test_names_that_match_nothing_point_to_the_encoding(read, refusal):
    tables = {"stations": stations(*NAMES), "demand": RIDERS}
    assert 'encoding = "windows-1251"' in refusal(**tables)
    assert read(**tables, top='encoding = "windows-1251"').trips[0][2] == 9


def test_the_toml_may_be_in_the_encoding_that_it_states(write, read):
    text = (write(top='name = "港線"\nencoding = "shift_jis"') / "corridor.toml").read_text("utf-8")
    assert read(toml=text.encode("shift_jis")).name == "港線"


@pytest.mark.parametrize("name", ["klingon", "base64", "", "a\\u0000"])
def test_an_unknown_encoding_is_refused(name, refusal):
    assert "there is no encoding" in refusal(top=f'encoding = "{name}"')
