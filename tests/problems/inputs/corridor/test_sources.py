import subprocess
import sys

import pytest

from problems.domain.errors import InputError
from problems.domain.plan import format_plan
from problems.inputs.corridor import read_corridor


def test_brt_abc():
    corridor = read_corridor("brt-abc")
    assert (corridor.name, len(corridor.stations), corridor.notices) == ("BRT-ABC", 23, ())
    trips = corridor.demand
    figures = [trips.sum(), trips[0, 22], trips[0, 5], trips[22, 0]]
    assert figures == pytest.approx([42231.57, 3573.19, 1851.36, 291.02], abs=0.005)
    assert corridor.speeds.reference_kmh == 21.78
    assert format_plan(corridor.baseline) == "1-23x30@15 1,6,9,11,15,17,21,23x34@20 1,21,23x12@8"


def test_brt_abc_needs_no_heavy_imports():
    code = (
        "import sys; from problems.inputs.corridor import read_corridor; read_corridor('brt-abc'); "
        "assert not {'pandas', 'scipy', 'moo'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_default_is_the_corridor_here_or_else_brt_abc(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert read_corridor().name == "BRT-ABC"
    write()
    assert read_corridor().name == tmp_path.name
    assert read_corridor() == read_corridor(tmp_path) == read_corridor(f"{tmp_path}/corridor.toml")


@pytest.mark.parametrize("source", ["brt-abd", ".", "x" * 5000], ids=["name", "folder", "long"])
def test_a_missing_corridor_lists_the_bundled_ones(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="bundled corridor: brt-abc"):
        read_corridor(source)


def test_a_missing_table_is_named(write):
    folder = write()
    (folder / "demand.csv").unlink()
    with pytest.raises(InputError, match=r"Cannot find .*demand\.csv"):
        read_corridor(folder)
