"""The tutorial's commands run, and print what the page shows."""

import re
import shlex
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest
from click.testing import CliRunner

from moo.commands import main
from tests.moo.exports.files import facts, feed_errors

ROOT = Path(__file__).parents[2]


def steps():
    """Each command after a `$`, with the lines shown below it."""
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    for block in re.findall(r"```console\n(.*?)```", page, re.DOTALL):
        for step in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, *shown = step.rstrip().splitlines()
            yield shlex.split(command), shown


def pattern(shown):
    """`...` stands for any text within a line and, on a line of its own, for any lines."""
    return "".join(
        r"(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        for line in shown
    )


@pytest.mark.slow
def test_the_commands_print_what_the_page_shows(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("webbrowser.open", lambda address: True)
    monkeypatch.setenv("BROWSER", "none")
    used = set()
    for (program, *words), shown in steps():
        if program == "cd":
            monkeypatch.chdir(*words)
            continue
        result = CliRunner().invoke(main, words, prog_name=program, catch_exceptions=False)
        assert (program, result.exit_code) == ("moo", 0), result.output
        printed = re.sub(r"^Compiling .*\n", "", result.output, flags=re.MULTILINE)
        assert re.fullmatch(pattern(shown), printed.replace("\\", "/")), f"{words}:\n{printed}"
        used.add(words[0])
    assert used >= {"init", "check", "front", "pick", "explore", "export"}
    monkeypatch.chdir(tmp_path / "harbour")
    assert feed_errors("proposal.zip") == []
    assert "Limits" in facts("proposal.xlsx", "Summary")
    with ZipFile("proposal.zip") as feed:
        assert "frequencies.txt" not in feed.namelist()
