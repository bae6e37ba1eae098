"""Run folders: the plans, `run.json` and `explorer.html`, written whole or not at all."""

import json
import os
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from platform import python_version
from typing import Any, TypeVar

import numpy as np
from pydantic import TypeAdapter, ValidationError

from moo.drafts import clear_leftovers
from moo.files import check_target, numbered_in, staging, swap_in, take_next_number
from moo.runs.formats import FORMAT, in_lowest_format
from moo.runs.plan_files import FEWER, FRONT, plan_texts, with_plans
from moo.runs.run import Outcome, RunData, Search, Step
from problems.domain.corridor import Corridor, day_trips
from problems.domain.errors import InputError
from problems.domain.plan import Line, format_plan, parse_plan
from problems.domain.vehicles import PLURALS
from problems.inputs.tables.text import read_text

Content = TypeVar("Content")
RESULTS = Path("results")
EXAMPLE = "brt-abc"  # The run that comes with a checkout. Its date says nothing of the user's work.
_FILES = (FRONT, FEWER, "explorer.html", "run.json")


@dataclass(frozen=True)
class _Document:
    search: Search
    outcome: Outcome
    corridor: Corridor
    history: tuple[Step, ...]


def check_destination(folder: str | Path | None, force: bool) -> None:
    """Fail now, not after the search, where the run could not be saved."""
    if folder is None:
        check_target(RESULTS, force=True, folder=True)
        return
    target = Path(folder)
    check_target(target, force, folder=True)
    is_run = _created(target) != ""
    for path in (target / name for name in _FILES):
        if path.is_dir() or (path.exists() and not is_run):
            raise InputError(
                f"{path} is not part of a run, and --force replaces only a run's files. "
                "Move it, or choose another folder."
            )


def write_run(run: RunData, page: str, folder: str | Path | None, force: bool) -> Path:
    """`page` is the text of explorer.html. Returns the folder, by default the next number."""
    check_destination(folder, force)
    target = RESULTS / "next" if folder is None else Path(folder)
    in_place = folder is not None and target.is_dir()
    with staging(target if in_place else target.parent) as draft:
        plans, document = _contents(run)
        texts = (plans[FRONT], plans[FEWER], page, indented_json(document) + "\n")
        for name, text in zip(_FILES, texts, strict=True):
            (draft / name).write_text(text, encoding="utf-8", errors="replace", newline="")
        if folder is None:
            return take_next_number(draft, RESULTS)
        if in_place:  # Whatever else the user keeps in the folder stays.
            check_destination(folder, force or set(target.iterdir()) == {draft})
            swap_in(draft, target, _FILES)
        else:
            draft.rename(target)
    return target


def newest_run() -> Path:
    """The run with the highest number under ./results, unless one with a name was made later."""
    runs = [path.parent for path in RESULTS.glob("[!.]*/run.json")]
    numbered = [path for _, path in sorted(numbered_in(RESULTS).items()) if path in runs]
    named = [path for path in runs if not path.name.isdecimal() and path.name != EXAMPLE]
    if not runs:
        raise InputError("There is no run under ./results. Run `moo front` first, or give --run.")
    return max(numbered[-1:] + named or runs, key=_saved_at)


def _saved_at(folder: Path) -> str:
    """A damaged run goes by its file's date, so that an older run does not stand in for it."""
    modified = datetime.fromtimestamp((folder / "run.json").stat().st_mtime, UTC)
    return _created(folder) or modified.isoformat()


def _created(folder: Path) -> str:
    """When a run was saved, as text that sorts; "" for no run. A copy keeps this date."""
    try:
        return str(json.loads(read_text(folder / "run.json"))["created"])
    except (ValueError, TypeError, KeyError, RecursionError):
        return ""


def read_run(folder: str | Path | None = None) -> RunData:
    """Open a run folder; by default the newest under ./results."""
    if not isinstance(folder, str | os.PathLike | None):
        raise InputError(f"Give the path of a run folder, not {folder!r}.")
    path = newest_run() if folder is None else Path(folder)
    if path.name in _FILES and os.path.isfile(path):  # noqa: PTH113
        path = path.parent
    source = path / "run.json"
    if not os.path.lexists(source):
        clear_leftovers(path)  # Which undoes a swap that was killed half way.
    if not os.path.isfile(source):  # noqa: PTH113 - pathlib raises for a name that is too long.
        raise InputError(f"{path} is not a run folder: it has no run.json. `moo front` writes one.")
    damaged = f"{source} is damaged ({{}}). Restore it, or run `moo front` again."
    raw = read_json(source, FORMAT, damaged)
    document = validated(_Document, raw, damaged)
    # Other unknown keys are harmless, but a setting that is ignored would change the figures.
    for name in raw["corridor"]["settings"].keys() - vars(document.corridor.settings).keys():
        raise InputError(f"{source} has an unknown setting, {name!r}. Remove it, or upgrade moo.")
    if part := _unsound_part(document):
        raise InputError(damaged.replace("{}", f"the {part} cannot be right"))

    corridor = document.corridor
    if corridor.periods:  # The day's trips are there for other readers; the periods' count.
        corridor = replace(corridor, trips=day_trips(corridor.periods))
    bare = RunData(corridor, {}, document.search, document.outcome, document.history, path)
    # A run from before runs had names goes by its front.
    bare = replace(bare, name=str(raw.get("run") or raw.get("front_sha256") or raw.get("created")))
    return with_plans(bare, path, raw)


def read_json(source: Path, newest: int, damaged: str) -> dict[str, Any]:
    """A file of ours, in a format up to `newest`. `damaged` has {} where the cause goes."""
    text = read_text(source)
    try:
        raw = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(damaged.replace("{}", f"line {error.lineno}: {error.msg}")) from None
    except (ValueError, RecursionError) as error:
        raise InputError(damaged.replace("{}", str(error))) from None
    version = raw.get("format") if isinstance(raw, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(damaged.replace("{}", "it has no format number"))
    if version > newest:
        raise InputError(
            f"{source} has format {version}, and this moo reads {newest}. Upgrade moo."
        )
    return raw


def validated(kind: type[Content], raw: dict[str, Any], damaged: str) -> Content:
    try:
        return TypeAdapter(kind).validate_python(raw)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise InputError(damaged.replace("{}", f"{where}: {first['msg']}")) from None


def _unsound_part(document: _Document) -> str | None:
    """What an edit has broken, of what the types alone do not check and the kernels rely on."""
    corridor, rules = document.corridor, document.search.rules
    stations, speeds, count = corridor.stations, corridor.speeds, len(corridor.stations)

    def positive(values: Any, zero: bool = False) -> bool:
        array = np.array(values, dtype=float)
        return bool((np.isfinite(array) & (array >= 0 if zero else array > 0)).all())

    if count < 2 or not positive(np.diff([station.km for station in stations])):
        return "stations"
    if not positive([station.dwell_s for station in stations], zero=True):
        return "dwell times"
    for trips in (corridor.trips, *(period.trips for period in corridor.periods)):
        if {len(trips), *map(len, trips)} != {count}:
            return "trips"
        if not positive(trips, zero=True) or not np.any(trips):
            return "trips"
    if speeds is None:
        if not positive([(station.run_s, station.run_down_s) for station in stations[1:]]):
            return "running times"
    elif len(speeds.by_stops) != count - 1 or not positive(
        [*speeds.by_stops, speeds.reference_kmh]
    ):
        return "speeds"
    if corridor.vehicle not in PLURALS:
        return "vehicle"
    if not positive(document.search.weights, zero=True) or not any(document.search.weights):
        return "weights"
    if not all(rules.require) or not set(rules.must_serve) <= set(range(1, count + 1)):
        return "rules"
    required = tuple(Line.of(pattern, frequency=1) for pattern in rules.required)
    baselines = [corridor.baseline, *(period.baseline for period in corridor.periods)]
    for part, plan in (("rules", required), *(("baseline", each) for each in baselines)):
        try:
            read = parse_plan(format_plan(plan), count) if plan else ()
        except InputError:
            return part
        if {*read} != {replace(line, name=None) for line in plan}:
            return part
    return None


def _contents(run: RunData) -> tuple[dict[str, str], dict[str, Any]]:
    """The texts of the files of plans, and the content of run.json."""
    # `asdict` would copy the trips one number at a time.
    plain = asdict(_Document(run.search, run.outcome, replace(run.corridor, trips=()), run.history))
    plain["corridor"]["trips"] = run.corridor.trips
    version, document = in_lowest_format(plain)
    texts, stamps = plan_texts(
        run, indented_json(document["corridor"]) + indented_json(document["search"])
    )
    return texts, {
        "format": version,
        "created": datetime.now(UTC).isoformat(timespec="milliseconds"),
        **stamps,
        "versions": versions(),
        **document,
    }


def name_of(run: RunData) -> str:
    """What tells it from every other run. One that is not saved has the name that it will get."""
    return run.name or str(_contents(run)[1]["run"])


def versions() -> dict[str, str | None]:
    packages = ("moo-transit", "pymoo", "numpy", "numba")
    return {"python": python_version(), **{name: _version(name) for name in packages}}


def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def indented_json(value: Any, indent: str = "") -> str:
    """Indented JSON, with each row of a table on one line."""
    inside = indent + "  "
    if isinstance(value, dict):
        items = [
            f"{inside}{json.dumps(key)}: {indented_json(item, inside)}"
            for key, item in value.items()
        ]
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and value and not isinstance(value[0], int | float):
        rows = [inside + json.dumps(row, ensure_ascii=False) for row in value]
        return "[\n" + ",\n".join(rows) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)
