"""One export from start to finish: choose the plan, make the file, and write it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from moo import api
from moo.exports.calls import served_stations
from moo.exports.coordinates import require_coordinates, with_coordinates
from moo.exports.feed import feed_notices, frequency_feed, timetable_feed
from moo.exports.feed_details import FLAGS, Hours, read_feed_details, read_hours
from moo.exports.formats import FORMATS, checked_format
from moo.exports.geojson import geojson, unplaced_notices
from moo.exports.spells import hours_notices, rare_lines, running_in, spells_of, whole_day
from moo.exports.timetable import Timetable, make_timetable
from moo.exports.timetable.report import timetable_facts, timetable_notices
from moo.files import write_file
from moo.reports.breakdown import breakdown
from moo.reports.loads import UNCHECKED
from moo.reports.plan_report import filters_text, format_weights
from moo.reports.terminal import counted
from moo.runs.evaluation import Evaluation, LineFigures, Robustness
from moo.runs.filters import Filters
from moo.runs.run import RunData
from moo.runs.verdict import overspending
from moo.studies.answer import DEFAULT_HOLDS
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.score import DEFAULT_WEIGHTS
from problems.inputs.corridor.doubts import doubtful_coordinates

_FILTERS = [field.name for field in fields(Filters)] + ["robust", "holds", "study"]


@dataclass(frozen=True)
class Exported:
    """`today` says that the plan is the baseline."""

    corridor: Corridor
    run: RunData | None
    plan: Evaluation
    today: bool
    timetable: Timetable | None
    notices: list[str]
    file: Path

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        trips = {} if self.timetable is None else {"timetable": timetable_facts(self.timetable)}
        return self.plan.to_dict() | {"notices": self.notices, "file": str(self.file)} | trips


@dataclass(frozen=True)
class _Request:
    """What a format makes its file from. It adds to `notices`."""

    corridor: Corridor
    run: RunData | None
    plan: Evaluation
    today: bool
    filters: dict[str, Any]
    flags: dict[str, Any]
    every_trip: bool
    notices: list[str]


def export(
    run: api.Run | str | Path | None = None,
    weights: str | Iterable[float] = DEFAULT_WEIGHTS,
    *,
    plan: str | None = None,
    corridor: api.Source = None,
    format: str | None = None,
    out: str | Path | None = None,
    timetable: bool = False,
    force: bool = False,
    **options: Any,
) -> dict[str, Any]:
    """Write a plan to a file, as `moo export` does. Returns what `--json` prints.

    `options` are the filters of `moo.pick`, and the command's other flags by their names, such as
    `start_date`. `--from` is `from_`.
    """
    return write_plan(
        run, weights, plan, corridor, format, out, timetable, force, options
    ).to_dict()


def write_plan(
    source: api.Run | str | Path | None,
    weights: str | Iterable[float],
    own: str | None,
    own_corridor: api.Source,
    form: str | None,
    out: str | Path | None,
    every_trip: bool,
    force: bool,
    options: dict[str, Any],
) -> Exported:
    filters = {name: options[name] for name in _FILTERS if name in options}
    flags = _feed_flags({name: options[name] for name in options if name not in filters})
    target = None if out is None else Path(out)
    form = checked_format(form, target, [*flags, *["--timetable"] * bool(every_trip)])
    corridor, run, plan = _choose(source, own_corridor, own, weights, filters)
    if cause := breakdown(plan):
        raise InputError(
            f"This plan cannot be exported, since {cause}. Under crowding it then has no times. "
            "Give it more vehicles; moo evaluate shows what it breaks."
        )
    today = own is not None and api.names_the_baseline(own)
    notices = [*(corridor.notices if run is None else ()), *plan.notices]
    request = _Request(corridor, run, plan, today, filters, flags, every_trip, notices)
    content, timetable = _MAKERS[form](request)
    name = "plan" if plan.id is None else f"plan-{plan.id}"
    target = target or Path(name + FORMATS[form].suffix)
    write_file(target, content, force)
    return Exported(corridor, run, plan, today, timetable, notices, target)


def _flag(name: str) -> str:
    return "--" + name.rstrip("_").replace("_", "-")


def _feed_flags(options: dict[str, Any]) -> dict[str, Any]:
    """The text of those that were given, by flag."""
    for name in options:
        if _flag(name) not in FLAGS:
            raise InputError(
                f"An export has no option {name!r}. For a setting, give a plan, and the corridor "
                "that moo.read_corridor makes with it."
            )
    return {_flag(name): str(value) for name, value in options.items() if value is not None}


def _choose(
    source: api.Run | str | Path | None,
    own_corridor: api.Source,
    own: str | None,
    weights: str | Iterable[float],
    filters: dict[str, Any],
) -> tuple[Corridor, RunData | None, Evaluation]:
    given = [name for name, value in filters.items() if value is not None and value is not False]
    if own is not None and given:
        raise InputError(f"{_flag(given[0])} picks from the front. Drop it, or drop --plan.")
    if own_corridor is None:
        run = api.opened(source, filters.get("study"))
        if own is None:
            return run.corridor, api.data_of(run), run.pick(weights, **filters)
        return run.corridor, api.data_of(run), api.evaluate(own, run, weights=weights)
    if source is not None:
        raise InputError("Give --corridor or --run, not both: a run holds its own corridor.")
    if own is None:
        raise InputError("A corridor has no front to pick from. Add --plan, or give --run instead.")
    corridor = api.read_corridor(own_corridor)
    return corridor, None, api.evaluate(own, corridor, weights=weights)


def _how_chosen(run: RunData | None, plan: Evaluation, filters: dict[str, Any]) -> str:
    if run is not None and plan.robustness:
        return _how_robust(run, plan, plan.robustness, filters.get("holds") or DEFAULT_HOLDS)
    if run is None or plan.id is None:
        return "A plan given with --plan."
    on_front = run.columns["id"].index(plan.id) < len(run)
    among = f"the {counted(len(run), 'plan')}" if on_front else "the fronts of fewer lines"
    which = f"Plan {plan.id} of {among}" + ("" if run.path is None else f" in {run.path}")
    if filters.get("id") is not None:
        return f"{which}, by its id."
    limits = f" {filters_text(plan.filters)}".rstrip()
    if filters.get("beats_baseline") and (more := overspending(plan)):
        limits += f", though it {more}"
    return f"{which}: the best score at --weights {format_weights(plan.weights)}{limits}."


def _how_robust(run: RunData, plan: Evaluation, study: Robustness, holds: float) -> str:
    which = "A plan" if plan.id is None else f"Plan {plan.id}"
    where = "" if run.path is None else f" of {run.path}"
    limits = f" {filters_text(plan.filters)}".rstrip()
    held = UNCHECKED.capitalize()
    if study.holds_share is not None:
        held = f"It holds in {round(study.holds_share * study.scenarios):,} of them"
    return (
        f"{which} from a study{where} in {counted(study.scenarios, 'scenario')}: the robust pick "
        f"at --weights {format_weights(plan.weights)} --holds {holds:g}{limits}, with an assured "
        f"score of {study.assured_score:z.3f}. {held}."
    )


def _timetable(corridor: Corridor, plan: Evaluation, hours: Hours, notices: list[str]) -> Timetable:
    timetable = make_timetable(corridor, plan, hours)
    notices += hours_notices(corridor, timetable.spells, hours)
    notices += timetable_notices(timetable, plan)
    return timetable


def _placed(request: _Request, lines: Sequence[LineFigures]) -> Corridor:
    """The corridor, with the places that --coordinates gives for the stops of these lines."""
    corridor, notices = request.corridor, request.notices
    if (table := request.flags.get("--coordinates")) is not None:
        corridor = with_coordinates(corridor, Path(table), served_stations(lines), notices)
    notices += [doubt for doubt in doubtful_coordinates(corridor) if doubt not in notices]
    return corridor


def _workbook(request: _Request) -> tuple[bytes, Timetable | None]:
    from moo.exports.workbook import workbook  # Slow to load, and no other format needs it.

    corridor, run, plan, today = request.corridor, request.run, request.plan, request.today
    hours = read_hours(request.flags, whole_day(corridor))
    timetable = _timetable(corridor, plan, hours, request.notices) if request.every_trip else None
    choice = "The baseline." if today else _how_chosen(run, plan, request.filters)
    return workbook(corridor, plan, run, choice, timetable, today), timetable


def _feed(request: _Request) -> tuple[bytes, Timetable | None]:
    corridor, plan, notices = request.corridor, request.plan, request.notices
    details = read_feed_details(request.flags, corridor.name, corridor.vehicle, whole_day(corridor))
    spells = spells_of(corridor, plan, details.hours)
    corridor = _placed(request, running_in(spells, plan).lines)
    notices += feed_notices(plan, details)
    if not request.every_trip:
        notices += [*hours_notices(corridor, spells, details.hours), *rare_lines(spells)]
        return frequency_feed(corridor, plan, details), None
    timetable = _timetable(corridor, plan, details.hours, notices)
    return timetable_feed(corridor, plan, details, timetable, notices), timetable


def _geojson(request: _Request) -> tuple[bytes, None]:
    corridor = _placed(request, request.plan.lines)
    require_coordinates(corridor, served_stations(request.plan.lines))
    request.notices.extend(unplaced_notices(corridor))
    return geojson(corridor, request.plan), None


_MAKERS: dict[str, Callable[[_Request], tuple[bytes, Timetable | None]]] = {
    "xlsx": _workbook,
    "gtfs": _feed,
    "geojson": _geojson,
}
