"""The pages on the commands, the run folder and the API say what the program does."""

import json
import re
from pathlib import Path

import click
import pytest

import moo
from moo.commands import main

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def unmentioned(names, text):
    return [name for name in names if not re.search(rf"`{name}[` (]", text)]


def test_the_python_examples_print_what_their_comments_show(cli, capsys):
    examples, names = re.findall(r"```python\n(.*?)```", page("python.md"), re.DOTALL), {}
    assert any("NSGA2(" in example for example in examples)
    for example in examples:
        exec(example, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", example, re.MULTILINE)


def test_every_public_name_is_on_the_python_page():
    assert [name for name in moo.__all__ if name not in page("python.md")] == []


@pytest.mark.parametrize("command", main.commands)
def test_every_command_and_flag_is_on_the_commands_page(command):
    flags = [p.opts[0] for p in main.commands[command].params if isinstance(p, click.Option)]
    assert unmentioned([f"moo {command}", *flags], page("commands.md")) == []


def test_every_json_key_is_on_the_commands_page(small_run):
    got = small_run.pick().to_dict()
    keys = [*got, *got["lines"][0], *got["peak"], *got["baseline"]]
    assert unmentioned(keys, page("commands.md")) == []


def test_every_key_of_a_check_is_on_the_commands_page(cli):
    got = cli("check", "--json").json
    keys = [*got, *got["stations"][0], *got["baseline"], *got["baseline"]["lines"][0]]
    section = page("commands.md").split("## moo check")[1].split("\n## ")[0]
    assert unmentioned(keys, section) == []


def test_every_column_and_key_is_on_the_run_folder_page(small_run):
    saved = json.loads((small_run.path / "run.json").read_text(encoding="utf-8"))
    parts = (saved, saved["search"], saved["outcome"], saved["corridor"], saved["history"][0])
    keys = [*small_run.front.columns, *(key for part in parts for key in part)]
    assert unmentioned(keys, page("run-folder.md")) == []
