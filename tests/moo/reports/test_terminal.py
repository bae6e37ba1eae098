import subprocess
import sys
from dataclasses import replace

import pytest

import moo
from moo.api import data_of
from moo.reports.summary import summary
from moo.reports.terminal import show
from problems.domain.plan import Line

pytestmark = pytest.mark.usefixtures("brief_search")

MARKUP = "[bold red]A[/] <b>&amp; :smile: {0}"
CONTROLS = "\x1b[2J\x07\r\x9b\u202e"


@pytest.fixture(scope="module")
def awkward_run(commuter, tmp_path_factory):
    name = MARKUP + CONTROLS
    stations = [replace(station, name=name + station.name) for station in commuter.stations]
    baseline = (Line((1, 2, 3, 4, 5, 6), 10, name=name),)
    corridor = replace(commuter, name=name, stations=tuple(stations), baseline=baseline)
    return moo.front(corridor, gens=1, pop=4).save(tmp_path_factory.mktemp("awkward"))


def assert_is_text(text):
    assert MARKUP + r"\x1b[2J\x07\r\x9b\u202e" in text
    assert text.replace("\n", "").isprintable()


@pytest.mark.parametrize("command", ["pick", "evaluate"])
def test_names_stay_text_in_a_report_and_whole_in_json(cli, awkward_run, command):
    assert_is_text(cli(command, "--run", awkward_run.path).out)
    assert cli(command, "--run", awkward_run.path, "--json").json["corridor"] == MARKUP + CONTROLS


def test_names_stay_text_in_the_summary(awkward_run, capsys):
    show(summary(data_of(awkward_run)))
    assert_is_text(capsys.readouterr().out)


def test_names_stay_text_in_an_error(cli):
    assert_is_text(cli("pick", "--run", MARKUP + CONTROLS).refusal)


def test_help_imports_nothing_heavy():
    script = """
import sys
from moo.commands import main
for words in [[], *([name] for name in main.commands)]:
    main([*words, "--help"], standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert "--demand-scale" in done.stdout
    heavy = {"numpy", "numba", "pandas", "scipy", "pymoo", "plotly", "pydantic", "rich"}
    assert not heavy & set(done.stderr.split())
