"""Carrying a study out: any searches, then every plan in every scenario, and each doubt alone."""

import time
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from moo.runs.judging import baseline_notices, operated, read_plan
from moo.runs.run import RunData
from moo.runs.run_folder import name_of
from moo.studies import probes
from moo.studies.choosing import chosen_rows
from moo.studies.doubts import Doubt
from moo.studies.estimate import SCENARIOS_A_DOUBT, of_a_search, timed
from moo.studies.outcomes import Outcomes
from moo.studies.request import Request
from moo.studies.scenarios import Scenario
from moo.studies.searching import MOST_EARLIER, Searches, found_plans
from moo.studies.stages import Stages
from moo.studies.study import Probe, ScenarioFacts, StudiedPlan, StudyData, StudyFacts
from moo.studies.study_folder import check_destination, write_study
from moo.tasks import workers_at
from moo.tasks.workers import TaskProgress
from problems.domain.settings import BASELINE

_SCENARIOS_A_TASK = 20  # At most, so that an interruption loses little.


@dataclass(frozen=True)
class Evaluations:
    """Its results are plain data, as a journal keeps them."""

    outcomes: Outcomes
    seed: int
    limits: dict[str, float] = field(default_factory=dict)

    def prepare(self) -> None:
        self.outcomes.table(self.outcomes.run)

    def __call__(self, item: Scenario | Doubt) -> dict[str, Any]:
        if isinstance(item, Doubt):
            return asdict(probes.probe(self.outcomes, item, self.seed, self.limits))
        run = self.outcomes.run
        table, eased = self.outcomes.table(corridor := item.of(run))
        facts = {
            "riders": float(corridor.demand.sum() / run.demand.sum()),
            "fleet": corridor.settings.fleet,
            "load_limit": corridor.settings.load_limit,
            "eased": eased,
        }
        return {"table": table.tobytes().hex(), "facts": facts}


def conduct(
    run: RunData,
    request: Request,
    scheduler: Any = None,
    out: str | Path | None = None,
    progress: TaskProgress | None = None,
) -> StudyData:
    """It is written to `out` or under the run's folder. With neither, nothing is written."""
    started, progress = time.monotonic(), progress or TaskProgress()
    home, scenarios = check_destination(run, out), request.scenarios
    sources = dict.fromkeys((run.columns["plan"][row] for row in request.rows), "run")
    sources |= dict.fromkeys(request.own, "own")
    with workers_at(scheduler) as workers:
        stages = Stages(workers, home, progress)
        searched = _search(run, request, stages, here=not workers.remote) if request.search else []
        sources |= dict.fromkeys(found_plans(searched, sources), "search")
        limits = probes.limits_from(request.doubts, run.corridor)
        job = Evaluations(Outcomes(run.corridor, [*sources]), request.seed, limits)
        job.prepare()
        asked, cost = (run.corridor, [*sources], request.seed), timed(lambda: job(scenarios[0]))
        tables = stages.do("scenarios", job, asked, scenarios, cost, _SCENARIOS_A_TASK)
        doubts = stages.do("doubts", job, asked, request.doubts, cost * SCENARIOS_A_DOUBT)
    sizes = [each["size"] for each in searched] or [None] * len(scenarios)
    facts = StudyFacts(
        run=name_of(run),
        corridor=run.corridor.name,
        model=run.corridor.settings.model,
        seed=request.seed,
        each=request.each,
        searched=request.search,
        plans=_at_the_forecast(run, sources),
        seconds=round(time.monotonic() - started, 3),
        notices=[*request.notices, *baseline_notices(run.corridor)[0]],
        scenarios=[
            ScenarioFacts(own.name, own.source, own.values, **each["facts"], plans_found=size)
            for own, each, size in zip(scenarios, tables, sizes, strict=True)
        ],
        doubts=[Probe(**each) for each in doubts],
    )
    numbers = np.array([np.frombuffer(bytes.fromhex(each["table"])) for each in tables])
    study = StudyData(facts, numbers.reshape(len(scenarios), len(facts.plans), -1))
    if home is None:
        return study
    path = write_study(study, home, out)
    stages.forget()
    return replace(study, path=path)


def _search(run: RunData, request: Request, stages: Stages, here: bool) -> list[dict[str, Any]]:
    earlier = [run.columns["plan"][row] for row in chosen_rows(run, MOST_EARLIER)]
    job = Searches(run.corridor, run.search, earlier, request.seed)
    return stages.do("searches", job, job, request.scenarios, of_a_search(run.corridor, here))


def _at_the_forecast(run: RunData, sources: dict[str, str]) -> list[StudiedPlan]:
    today, rows = run.baseline, {text: row for row, text in enumerate(run.columns["plan"])}
    lines, hours = len(today.plan.split()), float(run.baseline_objectives[2])
    service = today.vehicles, hours, lines, today.peak_load, today.vehicle_km
    plans = [StudiedPlan(BASELINE, BASELINE, today.travel_time, today.deviation, *service)]
    for text, source in sources.items():
        if (row := rows.get(text)) is not None:
            names = *run.objectives, "vehicles", "peak_load", "vehicle_km"
            *riders, hours, vehicles, load, km = (run.columns[name][row] for name in names)
        else:
            result = operated(run.corridor, read_plan(text, run.corridor))
            riders, vehicles = [*(result.objectives or (None, None))], result.vehicles
            hours = getattr(result, "vehicle_hours", vehicles)
            load, km = result.peak_load, float(np.sum(result.vehicle_km))
        service = vehicles, float(hours), len(text.split()), load, km
        plans.append(StudiedPlan(text, source, riders[0], riders[1], *service))
    return plans
