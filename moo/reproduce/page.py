"""One offline page: the comparison, the alpha study, and the thesis's plans on our fronts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from moo.api import Run, evaluate, front
from moo.page import fill_page
from moo.reproduce import study
from moo.reproduce.comparison import Table, conclusion, tally
from moo.reproduce.tables import Printed
from moo.runs.evaluation import Evaluation, vehicle_notices
from moo.runs.run import OBJECTIVES, RunData
from problems.allocation.operation import yardstick
from problems.domain.corridor import Corridor
from problems.domain.tolerances import SAME, SLACK

MODELS = (study.MODEL, "thesis")
ALPHAS = [step / 100 for step in range(81)]


@dataclass(frozen=True)
class Fronts:
    """One model's front, without the operator's rule and under it."""

    free: RunData
    ruled: RunData


def search_fronts(corridor: Corridor) -> dict[str, Fronts]:
    def search(model: str, **rules: Any) -> RunData:
        return study.finished(front(corridor, model=model, **rules))

    rule = {"require": study.REQUIRED_LINE, "require_express": study.EXPRESS_STOPS}
    return {model: Fronts(search(model), search(model, **rule)) for model in MODELS}


def reproduction_page(corridor: Corridor, printed: Printed, tables: list[Table]) -> str:
    fronts = search_fronts(corridor)
    data = {
        "agrees": all(table.agrees for table in tables),
        "conclusion": conclusion(tables),
        "tally": tally(tables),
        "tables": [_table(table) for table in tables],
        "alpha": {
            "printed": printed["table13"]["alpha"],
            "all_stop": _picks(study.all_stop_plans(corridor)),
            "ruled": _picks(fronts[study.MODEL].ruled),
        },
        "stations": [station.name for station in corridor.stations],
        "models": {model: _model(pair) for model, pair in fronts.items()},
    }
    title = f"{corridor.name}: the thesis, recomputed"
    return fill_page("moo.reproduce", "page.html", title, data, ["page.css"], "main.js")


def _table(table: Table) -> dict[str, Any]:
    return {
        "number": table.number,
        "title": table.title,
        "method": table.method,
        "agrees": table.agrees,
        "tally": tally([table]),
        "rows": [[each.label, each.printed, each.rounded, each.verdict] for each in table.figures],
    }


def _figures(result: Evaluation) -> dict[str, Any]:
    return {name: getattr(result, name) for name in ("plan", *OBJECTIVES, "score")}


def _picks(run: RunData) -> list[dict[str, Any]]:
    return [
        {"alpha": alpha, **_figures(Run(run).pick(study.weights_at(alpha)))} for alpha in ALPHAS
    ]


def _model(fronts: Fronts) -> dict[str, Any]:
    runs = vars(fronts)
    plans = []
    for name, plan in {"EMTU's baseline": None, **study.PLANS}.items():
        result = evaluate(plan, Run(fronts.free), weights=study.WEIGHTS)
        plans.append(
            {
                "name": name,
                **_figures(result),
                "change": result.change,
                "peak_load": result.peak_load,
                "lines": [
                    {"stops": line.stops, "vehicles": line.vehicles, "frequency": line.frequency}
                    for line in result.lines
                ],
                "standing": {key: standing(plan, run) for key, run in runs.items()},
            }
        )
    return {
        "plans": plans,
        "cautions": _cautions(fronts.free),
        "fronts": {
            key: {name: run.front[name] for name in ("plan", *OBJECTIVES)}
            for key, run in runs.items()
        },
        "picks": {key: _figures(Run(run).pick(study.WEIGHTS)) for key, run in runs.items()},
    }


def _cautions(run: RunData) -> list[str]:
    """What a comparison with the baseline under this model would otherwise hide."""
    fewest = run.figures[run.beats_baseline, 2].min()
    km = np.array(run.columns["vehicle_km"])[run.beats_baseline]
    more = (km > run.baseline.vehicle_km * (1 + SLACK)).sum()
    but = f", and {more} of the {len(km)} plans that do run more vehicle-km" if more else ""
    return [
        f"On our front, beating the baseline on all three takes {fewest:.0f} vehicles or more"
        f"{but}.",
        *vehicle_notices(yardstick(run.corridor), "the baseline"),
    ]


def standing(plan: str | None, run: RunData) -> dict[str, Any]:
    """Where a plan lies against a front: `barred` by its rules, `beaten`, `on` it or `beyond` it.

    A beaten plan comes with the count of the plans that dominate it, and the best-scoring of them.
    """
    result = evaluate(plan, Run(run))
    if not result.feasible:
        return {"place": "barred"}
    own = np.array([getattr(result, name) for name in OBJECTIVES])
    front = run.figures[: len(run)]
    no_worse = (front <= own * (1 + SAME)).all(axis=1)
    better = np.flatnonzero(no_worse & (front < own * (1 - SAME)).any(axis=1))
    if not len(better):
        return {"place": "on" if no_worse.any() else "beyond"}
    best = Run(run).pick(study.WEIGHTS, id=run.columns["id"][run.best(study.WEIGHTS, better)])
    return {"place": "beaten", "count": len(better), "by": _figures(best)}
