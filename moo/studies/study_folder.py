"""Study folders: `outcomes.csv` and `study.json`, under their run's `studies/`."""

import csv
import io
import json
import os
import re
from dataclasses import asdict, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from moo.files import check_target, staging, take_next_number
from moo.runs.plan_files import digest
from moo.runs.run import RunData
from moo.runs.run_folder import indented_json, name_of, read_json, validated, versions
from moo.shell import command
from moo.studies.study import COLUMNS, HOLDS, StudyData, StudyFacts
from problems.domain.errors import InputError
from problems.inputs.tables.text import read_text

FORMAT = 1
STUDIES, OUTCOMES, FACTS = "studies", "outcomes.csv", "study.json"
_FORMULA = re.compile(r"[=@\t\r]|[+-](?![\d.]+$)")  # What a spreadsheet would work out.


def check_destination(run: RunData, out: str | Path | None) -> Path | None:
    """The folder in which the study's own will be. Fails now, not after the work."""
    if out is None:
        if run.path is not None:
            check_target(run.path / STUDIES, force=True, folder=True)
        return run.path and run.path / STUDIES
    if not isinstance(out, str | os.PathLike):
        raise InputError(f"out is the path of a folder, not {out!r}.")
    check_target(target := Path(out), force=True, folder=True)
    if target.is_dir() and any(target.iterdir()):
        raise InputError(f"{target} is not empty, and a study replaces nothing. Name a new folder.")
    return target.absolute().parent


def write_study(study: StudyData, home: Path, out: str | Path | None) -> Path:
    """Whole or not at all: in `out`, or as the next number in `home`."""
    outcomes = outcomes_csv(study)
    document = {
        "format": FORMAT,
        "created": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "outcomes_sha256": digest(outcomes),
        "versions": versions(),
        **asdict(study.facts),
    }
    with staging(home) as draft:
        for name, text in ((OUTCOMES, outcomes), (FACTS, indented_json(document) + "\n")):
            (draft / name).write_text(text, encoding="utf-8", errors="replace", newline="")
        if out is None:
            return take_next_number(draft, home)
        if (target := Path(out)).is_dir():
            for name in (OUTCOMES, FACTS):
                (draft / name).rename(target / name)
            return target
        return draft.rename(target)


def outcomes_csv(study: StudyData) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("scenario", "plan", *COLUMNS))
    for scenario, table in zip(study.facts.scenarios, study.outcomes, strict=True):
        name = " ".join(scenario.name.encode(errors="replace").decode().splitlines())
        name = "'" * bool(_FORMULA.match(name)) + name
        writer.writerows(
            (name, plan.plan, *map(_cell, row[:HOLDS]), "true" if row[HOLDS] else "false")
            for plan, row in zip(study.facts.plans, table.tolist(), strict=True)
        )
    return text.getvalue()


def _cell(number: float) -> str:
    return "" if number != number else repr(number).removesuffix(".0")


def study_of(run: RunData, folder: str | Path | None = None) -> StudyData:
    """The one in `folder`; by default the newest of the run's own."""
    if folder is None:
        path, notices = newest_study(run)
        if path is None:
            how = f"`{command('study', '--run', run.path)}`" if run.path else "moo.study"
            raise InputError(" ".join([*notices, f"This run has no study. Make one with {how}."]))
        return replace(read_study(path), notices=notices)
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"Give a study or the path of its folder, not {folder!r}.")
    return belonging(read_study(Path(folder)), run)


def run_of(run: Any, study: Any) -> Any:
    """With no run named, a study that is in a run's folder means that run."""
    if run is not None or not isinstance(study, str | os.PathLike):
        return run
    folder = Path(os.path.normpath(Path(study, os.pardir, os.pardir)))
    return folder if os.path.isfile(folder / "run.json") else None  # noqa: PTH113


def belonging(study: StudyData, run: RunData) -> StudyData:
    if study.facts.run != name_of(run):
        raise InputError(
            f"{study.path or 'This study'} belongs to another run than {run.path or 'this one'}, "
            "so it says nothing of these plans. Give its own run, or make a new study."
        )
    return study


def is_within(study: StudyData, run: RunData) -> bool:
    """Whether it is where the run's studies are looked for."""
    return bool(study.path and run.path) and (
        Path(study.path or "").resolve().parent == Path(run.path or "", STUDIES).resolve()
    )


def newest_study(run: RunData) -> tuple[Path | None, list[str]]:
    """And a notice of any that belong to another run. A damaged one goes by its file's date."""
    made, foreign = dict[Path, str](), list[str]()
    for file in sorted(run.path.glob(f"{STUDIES}/[!.]*/{FACTS}")) if run.path else ():
        try:
            head = json.loads(read_text(file))
            owner, created = head["run"], str(head["created"])
        except (ValueError, TypeError, KeyError, RecursionError):
            modified = datetime.fromtimestamp(file.lstat().st_mtime, UTC)
            owner, created = name_of(run), modified.isoformat()
        if owner == name_of(run):
            made[file.parent] = created
        else:
            foreign.append(f"{STUDIES}/{file.parent.name}")
    notice = f"Ignored, as made for another run than the one now here: {', '.join(foreign)}."
    return max(reversed(made), key=made.__getitem__, default=None), [notice] * bool(foreign)


def read_study(folder: Path) -> StudyData:
    path = folder.parent if folder.name in (FACTS, OUTCOMES) else folder
    if not os.path.isfile(source := path / FACTS):  # noqa: PTH113 - pathlib raises for a long name.
        raise InputError(f"{path} is not a study: it has no {FACTS}. `moo study` writes one.")
    damaged = f"{source} is damaged ({{}}). Restore it, or run `moo study` again."
    raw = read_json(source, FORMAT, damaged)
    facts = validated(StudyFacts, raw, damaged)
    if digest(text := read_text(path / OUTCOMES)) != raw.get("outcomes_sha256"):
        raise InputError(
            f"{path / OUTCOMES} has changed since the study, and a spreadsheet rounds figures. "
            "Restore the file as moo wrote it, or run `moo study` again."
        )
    rows = [*csv.reader(io.StringIO(text))][1:]
    if not _is_sound(facts, rows):
        raise InputError(damaged.replace("{}", f"it does not fit {OUTCOMES}"))
    numbers = [
        [*(float(x or "nan") for x in row[2 : 2 + HOLDS]), row[2 + HOLDS] == "true"] for row in rows
    ]
    shape = len(facts.scenarios), len(facts.plans), len(COLUMNS)
    return StudyData(facts, np.array(numbers, dtype=float).reshape(shape), path)


def _is_sound(facts: StudyFacts, rows: list[Any]) -> bool:
    texts = [plan.plan for plan in facts.plans]
    if not rows or [row[1] for row in rows] != texts * len(facts.scenarios):
        return False
    return all(
        doubt.trials
        and all(
            [len(row) for row in table] == [len(COLUMNS)] * len(texts) for table in doubt.trials
        )
        and len(doubt.holds_from) == len(doubt.holds_to) == len(texts) * (doubt.name != "stations")
        for doubt in facts.doubts
    )
