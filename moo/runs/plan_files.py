"""The files of a run that list plans: `front.csv` and `fewer-lines.csv`."""

import csv
import hashlib
import io
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from moo.runs.run import RunData
from problems.allocation.day_operation import DayOperation
from problems.allocation.operation import Operation, operate
from problems.allocation.service import vehicle_km_of
from problems.allocation.violations import day_violations, violations
from problems.domain.corridor import Corridor
from problems.domain.day_plan import parse_day_plan
from problems.domain.errors import InputError
from problems.domain.plan import Plan, format_plan, parse_line, parse_plan
from problems.domain.rules import Rules
from problems.inputs.tables.text import read_text

FRONT, FEWER = "front.csv", "fewer-lines.csv"
_DIGESTS = {FRONT: "front_sha256", FEWER: "fewer_lines_sha256"}  # Their keys in run.json.
Columns = dict[str, list[Any]]
_COLUMNS = {
    "id": int,
    "travel_time": float,
    "deviation": float,
    "vehicles": int,
    "line_count": int,
    "plan": str,
    "peak_load": float,
    "vehicle_km": float,  # An earlier run lacks it.
}
_OF_A_DAY = _COLUMNS | {"vehicle_hours": float}
# From a plan's text: its row after the id, and the limits that it breaks.
_Figures = Callable[[str], tuple[tuple[Any, ...], list[str]]]
_RESTORE = "Restore the file as moo wrote it, or run `moo front` again."


def plan_texts(run: RunData, asked: str) -> tuple[dict[str, str], dict[str, str | None]]:
    """Each file's text, and the keys of run.json that vouch for them. `asked` states the search."""
    front = _as_csv(run.front)
    # Not from the date, so that a seed gives the same bytes. The letters keep it text in a sheet.
    name = "run-" + digest(asked + front)[:12]
    fewer = {column: values[len(run) :] for column, values in run.columns.items()}
    texts = {FRONT: front, FEWER: _as_csv(fewer | {"run": [name] * run.fewer})}
    # An edited file stays so.
    digests = {
        key: None if file in run.edited else digest(texts[file]) for file, key in _DIGESTS.items()
    }
    return texts, {"run": name, **digests}


def with_plans(run: RunData, folder: Path, saved: dict[str, Any]) -> RunData:
    """The run, with the plans of both files. `saved` is the content of its run.json."""
    front, edited = _read(folder / FRONT, read_text(folder / FRONT), run, saved)
    run = replace(run, columns=front)
    if edited:
        run = _noting_edit(
            run, FRONT, f"{_plans(len(run))}, and the search found {run.outcome.plans:,}"
        )
    try:
        return _with_fewer(run, folder / FEWER, saved)
    except InputError as error:  # The front is worth opening without it.
        notices = (*run.notices, f"{error} The fronts of fewer lines are ignored.")
        return replace(run, outcome=replace(run.outcome, fewer_lines=()), notices=notices)


def _with_fewer(run: RunData, path: Path, saved: dict[str, Any]) -> RunData:
    if not os.path.lexists(path):
        if _DIGESTS[FEWER] in saved:
            raise InputError(f"{path} is missing.")
        return run
    text = read_text(path)
    # An earlier moo's --force leaves this file of the run that it replaces.
    owners = {cells.get("run") for _, cells in _rows_of(path, text)}
    if "run" not in saved or any(owner != saved["run"] for owner in owners):
        raise InputError(f"{path} belongs to another run, or has lost its column run.")
    headers = (",".join([*names, "run"]) + "\n" for names in (run.columns, [*_COLUMNS][:-1]))
    if not owners and saved.get(_DIGESTS[FEWER]) in [*map(digest, headers)]:
        return run  # It never had a plan, however it has been saved since.
    fewer, edited = _read(path, text, run, saved)
    if shared := set(run.columns["id"]) & set(fewer["id"]):
        raise InputError(f"{path} and {FRONT} both have the id {min(shared)}.")
    columns = {name: column + fewer[name] for name, column in run.columns.items()}
    run = replace(run, columns=columns, fewer=len(fewer["id"]))
    return _noting_edit(run, FEWER, _plans(run.fewer)) if edited else run


def _read(path: Path, text: str, run: RunData, saved: dict[str, Any]) -> tuple[Columns, bool]:
    """A file's plans, and whether it has changed."""
    if digest(text) != saved.get(_DIGESTS[path.name]):
        return _rebuilt(path, text, run.corridor, run.search.rules), True
    cells = {name: column for name, *column in zip(*csv.reader(io.StringIO(text)), strict=True)}
    columns: Columns = {
        name: [*map(kind, cells[name])] for name, kind in _OF_A_DAY.items() if name in cells
    }
    if "vehicle_km" not in columns:
        # The digest vouches for the plans, so they need not be checked and sorted again.
        line_of = cache(partial(parse_line, station_count=len(run.corridor.stations)))
        plans = [tuple(map(line_of, plan.split())) for plan in columns["plan"]]
        columns["vehicle_km"] = vehicle_km_of(run.corridor, plans)
    return columns, False


def _plans(count: int) -> str:
    return f"{count:,} plan{'s' * (count != 1)}"


def _noting_edit(run: RunData, file: str, size: str) -> RunData:
    notice = f"{file} has changed since the search, so its figures were worked out afresh."
    notices = (*run.notices, f"{notice} It has {size}.")
    return replace(run, edited=(*run.edited, file), notices=notices)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _as_csv(columns: Columns) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def _rebuilt(path: Path, text: str, corridor: Corridor, rules: Rules) -> Columns:
    """Trust only the ids and plans of a changed file: a spreadsheet rounds and respells numbers."""
    rows, figures_of = (
        {},
        _day_rows(corridor, rules) if corridor.periods else _rows(corridor, rules),
    )
    for number, cells in _rows_of(path, text):
        id_text = cells.get("id", "")
        try:
            whole = re.fullmatch(r"(\d{1,9})(?:[.,]0{1,2})?", id_text)
            if whole is None or int(whole[1]) in rows:
                raise InputError(f"The id {id_text!r} is repeated, or is not a whole number.")
            figures, broken = figures_of(cells.get("plan", ""))
            if broken:
                raise InputError(f"The search cannot have found this plan: {broken[0]}.")
        except InputError as error:
            raise InputError(f"{path}, row {number}: {error} {_RESTORE}") from None
        rows[int(whole[1])] = (int(whole[1]), *figures)
    if not rows:
        raise InputError(f"{path} has no plans. {_RESTORE}")
    columns = zip(*sorted(rows.values()), strict=True)
    return {name: list(column) for name, column in zip(_OF_A_DAY, columns, strict=False)}


def _rows(corridor: Corridor, rules: Rules) -> _Figures:
    def figures_of(text: str) -> tuple[tuple[Any, ...], list[str]]:
        plan = parse_plan(text, len(corridor.stations))
        result = operate(corridor, plan)
        written = (result.vehicles, len(plan), format_plan(plan), result.peak_load)
        figures = (*(result.objectives or ()), *written, float(result.vehicle_km.sum()))
        return figures, violations(result, rules)

    return figures_of


def _day_rows(corridor: Corridor, rules: Rules) -> _Figures:
    names = [period.name for period in corridor.periods]

    @lru_cache(maxsize=256)  # Neighbouring rows differ in few periods.
    def in_period(period: int, plan: Plan, _: str) -> Operation:
        return operate(corridor.by_period[period], plan)

    def figures_of(text: str) -> tuple[tuple[Any, ...], list[str]]:
        plan = parse_day_plan(text, len(corridor.stations), names)
        periods = (in_period(at, each, format_plan(each)) for at, each in enumerate(plan.periods))
        day = DayOperation.of(corridor, periods)
        written = (day.vehicles, len(plan.patterns), str(plan), day.peak_load)
        figures = (*(day.objectives or ()), *written, day.vehicle_km, day.vehicle_hours)
        return figures, day_violations(day, rules)

    return figures_of


def _rows_of(path: Path, text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's number and cells, whatever the separator and whatever is above the header."""
    for separator in ",;\t|":
        try:
            reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
            rows = [[cell.strip() for cell in row] for row in reader]
        except csv.Error:
            continue
        header: list[str] = []
        for number, row in enumerate(rows, 1):
            names = [cell.lower() for cell in row]
            if names.count("id") == names.count("plan") == 1:
                header = names
            elif header and any(row):
                if len(row) < len(header) - header.count("") or any(row[len(header) :]):
                    raise InputError(f"{path}, row {number} does not match the header. {_RESTORE}")
                yield number, dict(zip(header, row, strict=False))
        if header:
            return
    raise InputError(f"{path} needs a header with one id column and one plan column. {_RESTORE}")
