"""The jobs, for Python: search, pick, evaluate, study and compare; and what they give."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from moo.explorer import explorer_page, refresh_page
from moo.reports.study_report import study_facts
from moo.runs import picking
from moo.runs.amending import compared, with_best_service
from moo.runs.comparing import comparison
from moo.runs.evaluation import Evaluation
from moo.runs.filters import Filters
from moo.runs.judging import AnyPlan, judge, read_plan
from moo.runs.replaced import narrowed, outranked, replaced_settings
from moo.runs.run import RunData
from moo.runs.run_folder import read_run, write_run
from moo.signals import uninterrupted
from moo.studies.robust import robust_pick, weighed_study
from moo.studies.study import COLUMNS, StudyData
from moo.studies.study_folder import run_of
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.rules import Rules
from problems.domain.score import DEFAULT_WEIGHTS, parse_weights
from problems.domain.settings import BASELINE
from problems.inputs.corridor import read_corridor as read_files
from problems.inputs.corridor import read_with_tables

if TYPE_CHECKING:
    import pandas as pd

Source = Corridor | str | Path | None
Setting = str | float | Iterable[float] | None


@dataclass(frozen=True, repr=False, eq=False)
class Run:
    """The result of `moo.front` or `moo.load_run`."""

    _data: RunData

    def __len__(self) -> int:
        return len(self._data)

    def __repr__(self) -> str:
        return f"<Run {self.corridor.name!r}, {self.corridor.settings.model}: {len(self)} plans>"

    @property
    def corridor(self) -> Corridor:
        """The corridor, with the settings that it was searched under."""
        return self._data.corridor

    @property
    def path(self) -> Path | None:
        """The run's folder, once it has one."""
        return self._data.path

    @property
    def front(self) -> "pd.DataFrame":
        """The rows of `front.csv`."""
        import pandas as pd

        return pd.DataFrame(self._data.front)

    def save(self, folder: str | Path | None = None, *, force: bool = False) -> "Run":
        """Write a run folder, by default the next under ./results. Returns the run with a path."""
        with uninterrupted():
            # The folder may have studies of this very run, from before it was searched again.
            saved = replace(self._data, path=None if folder is None else Path(folder), name=None)
            return Run(replace(saved, path=write_run(saved, explorer_page(saved), folder, force)))

    def pick(
        self,
        weights: str | Iterable[float] = DEFAULT_WEIGHTS,
        *,
        max_vehicles: int | None = None,
        max_lines: int | None = None,
        max_load: float | None = None,
        max_vehicle_km: float | str | None = None,
        max_cost: float | str | None = None,
        beats_baseline: bool = False,
        id: int | None = None,
        robust: bool = False,
        holds: float | None = None,
        study: "Study | str | Path | None" = None,
    ) -> Evaluation:
        """The plan with the best score among those that the filters leave.

        A `robust` pick has the best assured score in a `study`, by default the run's newest, for
        the share `holds` of its scenarios, by default 0.9.
        """
        filters = Filters(
            max_vehicles, max_lines, max_load, beats_baseline, id, max_vehicle_km, max_cost
        )
        given = study._data if isinstance(study, Study) else study  # noqa: SLF001
        if weighed := weighed_study(self._data, weights, robust, holds, given):
            return robust_pick(self._data, weighed, filters)
        return picking.pick(self._data, weights, filters)


@dataclass(frozen=True, repr=False, eq=False)
class Study:
    """The result of `moo.study`."""

    _run: RunData
    _data: StudyData

    def __repr__(self) -> str:
        scenarios, plans = self._data.holds.shape
        return f"<Study {self._run.corridor.name!r}: {plans - 1} plans, {scenarios} scenarios>"

    @property
    def path(self) -> Path | None:
        """The study's folder, if it has one."""
        return self._data.path

    @property
    def outcomes(self) -> "pd.DataFrame":
        """The rows of `outcomes.csv`."""
        import pandas as pd

        facts, table = self._data.facts, self._data.outcomes
        names = [each.name for each in facts.scenarios], [each.plan for each in facts.plans]
        index = pd.MultiIndex.from_product(names, names=["scenario", "plan"])
        frame = pd.DataFrame(table.reshape(-1, len(COLUMNS)), index, [*COLUMNS])
        return frame.astype({"holds": bool}).reset_index()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return study_facts(self._run, self._data)


def data_of(run: Run) -> RunData:
    """All that a run holds, for the rest of the package. It is no part of the public API."""
    return run._data  # noqa: SLF001


def load_run(folder: str | Path | None = None) -> Run:
    """Open a run folder; by default the newest under ./results."""
    return Run(read_run(folder))


def read_corridor(
    corridor: Source = None,
    *,
    stations: Any = None,
    demand: Any = None,
    period: str | None = None,
    **settings: Setting,
) -> Corridor:
    """Read a corridor.toml, its folder or a bundled name; by default ./corridor.toml or brt-abc.

    `settings` override the file's, by the same names: `model="strategies"`, `fleet=90`.
    `stations` and `demand` replace its tables. Each is a DataFrame, a path, or a dict of the
    table's TOML keys with one of those as `file`. Given both and no corridor, no file is read.
    `period` gives one period of a day as an ordinary corridor.
    """
    if period is not None:
        day = read_corridor(corridor, stations=stations, demand=demand)
        return day.in_period(period).with_settings(**settings)
    if not isinstance(corridor, Corridor | str | PathLike | None):
        hint = " For a run's corridor, give run.corridor." if isinstance(corridor, Run) else ""
        raise InputError(f"A corridor is a Corridor, a path or a name, not {corridor!r}.{hint}")
    if stations is None and demand is None:
        read = corridor if isinstance(corridor, Corridor) else read_files(corridor)
        return read.with_settings(**settings)
    if isinstance(corridor, Corridor):
        raise InputError("To replace a table, give the corridor's path or name, not a Corridor.")
    return read_with_tables(corridor, stations, demand, **settings)


def _source_of(corridor: Source | Run, run: Run | str | Path | None) -> Source | Run:
    if run is None:
        return corridor
    if corridor is not None:
        raise InputError("Give a corridor or a run, not both: a run holds its own corridor.")
    return run if isinstance(run, Run) else load_run(run)


def judged_under(
    source: Source | Run, settings: dict[str, Any], period: str | None = None
) -> tuple[Corridor, Rules, list[str]]:
    """The corridor with `settings` applied, a run's rules, and notices of what was replaced."""
    if tables := {"stations", "demand"} & settings.keys():
        raise InputError(f"Give {min(tables)} to moo.read_corridor, and pass on its corridor.")
    before = source.corridor if isinstance(source, Run) else read_corridor(source)
    rules = data_of(source).search.rules if isinstance(source, Run) else Rules()
    before, notices = narrowed(before, period)
    after = before.with_settings(**settings)
    notices += replaced_settings(before, after, isinstance(source, Run))
    return after, rules, notices + outranked(after, settings)


def front(
    corridor: Source | Run = None,
    *,
    run: Run | str | Path | None = None,
    period: str | None = None,
    method: str = "nsga3",
    gens: int | None = None,
    pop: int | None = None,
    starts: int | None = None,
    seed: int = 1,
    seeds: int = 1,
    scheduler: Any = None,
    weights: str | Iterable[float] = DEFAULT_WEIGHTS,
    require: str | Iterable[str] = (),
    require_express: int | None = None,
    must_serve: int | str | Iterable[int | str] = (),
    time_limit: float | None = None,
    force: bool = False,
    **settings: Setting,
) -> Run:
    """Search for the Pareto front, as `moo front` does. Nothing is written until `Run.save`.

    `weights` steer the multistart alone. `force` lets the exact method take over an hour.
    Given a `run` or its folder in place of a corridor, it uses that run's corridor, settings and
    rules, and the default method starts from its front. `period` takes one period of a day alone.
    So many `seeds` are searched and merged, on a Dask `scheduler` if given its address or a Client.
    """
    from moo.search import ask  # Slow to load, and only a search needs it.
    from moo.search.seeds import search_seeds

    source = _source_of(corridor, run)
    read, rules, _ = judged_under(source, settings, period)
    rules = Rules.parse(read, require, require_express, must_serve, rules)
    asked = ask(method, seed, gens, pop, starts, weights, time_limit, rules)
    earlier = data_of(source) if isinstance(source, Run) else None
    return Run(
        search_seeds(read, asked, seeds, scheduler, force, earlier=plans_of(earlier, period))
    )


def pick(
    run: Run | str | Path | None = None,
    weights: str | Iterable[float] = DEFAULT_WEIGHTS,
    *,
    max_vehicles: int | None = None,
    max_lines: int | None = None,
    max_load: float | None = None,
    max_vehicle_km: float | str | None = None,
    max_cost: float | str | None = None,
    beats_baseline: bool = False,
    id: int | None = None,
    robust: bool = False,
    holds: float | None = None,
    study: Study | str | Path | None = None,
) -> Evaluation:
    """`Run.pick` on a run or its folder; by default the newest under ./results."""
    return opened(run, study).pick(
        weights,
        max_vehicles=max_vehicles,
        max_lines=max_lines,
        max_load=max_load,
        max_vehicle_km=max_vehicle_km,
        max_cost=max_cost,
        beats_baseline=beats_baseline,
        id=id,
        robust=robust,
        holds=holds,
        study=study,
    )


def opened(run: Run | str | Path | None, study: Study | str | Path | None = None) -> Run:
    """With no run, that of the study, or else the newest."""
    if run is None and isinstance(study, Study):
        return Run(study._run)  # noqa: SLF001
    return run if isinstance(run, Run) else load_run(run_of(run, study))


def study(
    run: Run | str | Path | None = None,
    *,
    scenarios: int | None = None,
    vary: str | Iterable[str] | Mapping[str, Any] = (),
    corridor: str | Path | None = None,
    each: str | None = None,
    scenario: Corridor | str | Path | Iterable[Corridor | str | Path] = (),
    plans: int = 300,
    plan: str | Iterable[str] = (),
    search: bool = False,
    seed: int = 1,
    scheduler: Any = None,
    out: str | Path | None = None,
) -> Study:
    """Evaluate a run's plans in many scenarios, as `moo study` does.

    It is written under a saved run's folder, or to `out`. `vary` may be a dict such as
    `{"demand": (1, 1.3)}`. `scheduler` is a Dask scheduler's address, or a Client.
    """
    from moo.studies.conduct import conduct  # Slow to load.
    from moo.studies.request import request_of

    data = data_of(opened(run))
    asked = request_of(data, scenarios, vary, corridor, each, scenario, plans, plan, search, seed)
    done = conduct(data, asked, scheduler, out)
    refresh_page(data, done)
    return Study(data, done)


def compare(
    *runs: Run | str | Path, weights: str | Iterable[float] = DEFAULT_WEIGHTS
) -> dict[str, Any]:
    """Set runs' picks side by side, with what differs. Returns what `moo compare --json` prints."""
    listed = runs[0] if len(runs) == 1 and isinstance(runs[0], list | tuple) else runs
    return comparison([data_of(opened(run)) for run in listed], weights).to_dict()


def evaluate(
    plan: str | None = None,
    corridor: Source | Run = None,
    *,
    run: Run | str | Path | None = None,
    period: str | None = None,
    weights: str | Iterable[float] = DEFAULT_WEIGHTS,
    against: str | None = None,
    rebalance: bool = False,
    **settings: Setting,
) -> Evaluation:
    """The figures of a plan such as "1-23x58 1,8,11,15,23x18"; by default the baseline's.

    Given a `run` or its folder in place of a corridor, it uses that run's corridor, settings and
    rules. `against` is a plan to compare with. `rebalance` gives the lines their best service with
    no more vehicles. `period` takes one period of a day alone, and that period of a day's plan.
    """
    source = _source_of(corridor, run)
    source = source if isinstance(source, Run) else read_corridor(source)
    whole = source.corridor if isinstance(source, Run) else source
    read, rules, replaced = judged_under(source, settings, period)
    lines, scaled = _read_plan(plan, whole, period), parse_weights(weights)
    try:
        other = _read_plan(against, whole, period)
    except InputError as error:
        raise InputError(f"In the plan to compare against: {error}") from None
    evaluation = (with_best_service if rebalance else judge)(read, lines, scaled, rules)
    evaluation.notices.extend(replaced)
    return evaluation if other is None else compared(evaluation, other, read, scaled, rules)


def _read_plan(text: str | None, corridor: Corridor, period: str | None) -> AnyPlan | None:
    """None for the baseline."""
    if isinstance(text, Evaluation):
        raise InputError("Give the evaluation's text, which is its `plan`.")
    if not isinstance(text, str | None):
        raise InputError(f"Write the plan as one text, such as '1-9x6 1,5,9x4', not {text!r}.")
    if text is None or names_the_baseline(text):
        return None
    if not (plan := read_plan(text, corridor, period)):
        raise InputError(f"None of these lines runs in {period}.")
    return plan


def plans_of(run: RunData | None, period: str | None) -> list[AnyPlan]:
    """Those from which a search starts."""
    return [read_plan(text, run.corridor, period) for text in run.columns["plan"]] if run else []


def names_the_baseline(text: str) -> bool:
    return text.strip().lower() == BASELINE
