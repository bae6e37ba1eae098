"""A study on one screen, and what it adds to a robust pick."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import numpy as np

from moo.reports.loads import UNCHECKED
from moo.reports.plan_report import format_weights, heading
from moo.reports.terminal import counted, table
from moo.runs.filters import Filters
from moo.runs.judging import faults_of, operated, read_plan
from moo.runs.picking import rows_within
from moo.runs.run import RunData
from moo.shell import command
from moo.studies.answer import PlanAnswer, Weighed
from moo.studies.robust import candidates, easing_in, ids_of, none_holds, percent, search_hint
from moo.studies.study import PEAK_LOAD, StudyData
from moo.studies.study_folder import is_within
from problems.domain.errors import NoPlanError
from problems.domain.score import score, weights_argument

_NAMED = 4  # Scenarios that are listed by name.
_OWN = 3  # Plans of the planner's that get a column.


def _rows(run: RunData, weighed: Weighed) -> tuple[int, int | None]:
    """The run's pick and the robust one."""
    study, front = weighed.study, np.arange(len(run))
    text = run.columns["plan"][run.best(weighed.weights, front)]
    pick = [plan.plan for plan in study.facts.plans].index(text)
    return pick, weighed.robust(candidates(run, study, Filters()))


def _own_rows(study: StudyData) -> list[int]:
    return [row for row, plan in enumerate(study.facts.plans) if plan.source == "own"]


def study_facts(run: RunData, study: StudyData) -> dict[str, Any]:
    """What `moo study --json` prints."""
    weighed, ids = Weighed(study, run.search.weights), ids_of(run, study)
    pick, robust = _rows(run, weighed)
    steadiest = weighed.steadiest(candidates(run, study, Filters()))

    def answer(row: int) -> dict[str, Any]:
        return {"id": ids[row]} | asdict(weighed.answer(row))

    return {
        "corridor": study.facts.corridor,
        "model": study.facts.model,
        "study": study.path and str(study.path),
        "scenarios": weighed.count,
        "plans": len(study.facts.plans) - 1,
        "weights": list(weighed.weights),
        "holds": weighed.share,
        "capacity_checked": study.capacity_checked,
        "pick": answer(pick),
        "robust": None if robust is None else answer(robust),
        "cost_of_robustness": None if robust is None else _cost(run, weighed, pick, robust),
        "best_holds_share": weighed.robustness(steadiest).holds_share,
        "baseline": answer(0),
        "own": [*map(answer, _own_rows(study))],
        "notices": [*study_notices(study), *_infeasible(run, study, robust)],
    }


def study_notices(study: StudyData) -> list[str]:
    """Those that hold at any weights."""
    return [*study.facts.notices, *easing_in(study), *_unsolved(study)]


def _cost(run: RunData, weighed: Weighed, pick: int, robust: int) -> dict[str, float]:
    return _given_up(run, weighed, weighed.forecast[pick], robust)


def _given_up(run: RunData, weighed: Weighed, usual: np.ndarray, row: int) -> dict[str, float]:
    """At the forecast: the score that is lost, and the change in each objective."""
    own = weighed.forecast[row]
    was, now = score([usual, own], weighed.forecast[0], weighed.weights).tolist()
    changes = (own / usual - 1).tolist()
    return {"score": was - now} | dict(zip(run.objectives, changes, strict=True))


def study_report(run: RunData, study: StudyData) -> list[str]:
    weighed, facts = Weighed(study, run.search.weights), study.facts
    pick, robust = _rows(run, weighed)
    rows = {"pick": pick} | ({} if robust in (None, pick) else {"robust pick": robust})
    rows |= {f"own {n}": row for n, row in enumerate(_own_rows(study)[:_OWN], 1)}
    answers = {label: weighed.answer(row or 0) for label, row in (rows | {"baseline": 0}).items()}
    if robust is None:
        choice = none_holds(run, weighed, candidates(run, study, Filters()))
    else:
        choice = [_price(run, weighed, weighed.forecast[pick], robust)]
        choice += _infeasible(run, study, robust)
        choice += search_hint(weighed, candidates(run, study, Filters()), robust)
    weights = weights_argument(weighed.weights)
    parts = [
        [
            f"{heading(facts.corridor, vars(run.corridor.settings))}: {_size(study)}, in "
            f"{facts.seconds:.1f} s.",
            *_verdict(weighed, answers["pick"], "The pick"),
        ],
        _side_by_side(weighed, answers),
        [*table([[label, answers[label].plan] for label in rows], "<<"), *choice],
        _doubts(answers["pick"], "the pick"),
        _named_scenarios(weighed, pick, "the pick"),
        [*easing_in(study), *_unsolved(study)],
        [f"Wrote {study.path}: outcomes.csv and study.json."]
        + ["Next: " + command("pick", *study_flags(run, study), "--robust", "--weights", weights)]
        * (robust is not None),
    ]
    return [line for part in parts if part for line in ("", *part)]


def study_flags(run: RunData, study: StudyData) -> list[Any]:
    """A study that is kept elsewhere has to be named."""
    return ["--run", run.path, *(() if is_within(study, run) else ("--study", study.path))]


def robust_report(run: RunData, weighed: Weighed, filters: Filters) -> list[str]:
    """Its cost is against the pick that the same weights and filters give without a study."""
    row, price = weighed.robust(candidates(run, weighed.study, filters)), []
    assert row is not None
    with suppress(NoPlanError):  # Only a plan from elsewhere keeps the filters.
        usual = run.best(weighed.weights, rows_within(run, weighed.weights, filters))
        price = [_price(run, weighed, run.figures[usual], row)] * (filters.id is None)
    answers = {"robust pick": weighed.answer(row), "baseline": weighed.answer(0)}
    parts = [
        [
            f"From {weighed.study.path}: {_size(weighed.study)}.",
            *_verdict(weighed, answers["robust pick"], "This plan"),
            *price,
        ],
        _side_by_side(weighed, answers),
        _doubts(answers["robust pick"], "this plan"),
        _named_scenarios(weighed, row, "this plan"),
    ]
    return [line for part in parts if part for line in ("", *part)]


def _size(study: StudyData) -> str:
    facts, kinds = study.facts, [each.source for each in study.facts.scenarios]
    found = sum(plan.source == "search" for plan in facts.plans)
    plans = counted(len(facts.plans) - 1, "plan") + f" ({found:,} from searches)" * facts.searched
    nouns = {"sampled": "sampled", "observed": f"by {facts.each}", "named": "named"}
    parts = [f"{kinds.count(kind):,} {nouns[kind]}" for kind in dict.fromkeys(kinds)]
    which = ", ".join(parts) if len(parts) > 1 else nouns[kinds[0]]
    return f"{plans} in {counted(len(kinds), 'scenario')} ({which})"


def _verdict(weighed: Weighed, plan: PlanAnswer, subject: str) -> list[str]:
    study, of = weighed.study, f"{plan.holds:,} of {counted(weighed.count, 'scenario')}"
    fragile = "is fragile: it " * (plan.holds < weighed.needed)
    said = [f"{subject} {fragile}holds in {of}."]
    if not study.capacity_checked:
        said = [
            f"{subject} {fragile}keeps the fleet in {of}; {UNCHECKED}, since there is no max_load "
            "or capacity."
        ]
    limits = {each.load_limit for each in study.facts.scenarios}
    limit = f" of {min(filter(None, limits)):g}" if len(limits) == 1 and plan.over_load else ""
    causes = [
        (
            plan.over_load,
            f"its load passes the limit{limit}, reaching {plan.highest_load or 0:,.0f}",
        ),
        (plan.over_fleet, f"it needs more than the fleet, up to {plan.most_vehicles:g} vehicles"),
        (plan.no_figures, "it cannot carry all of its riders"),
    ]
    if why := "; ".join(f"in {count:,} {cause}" for count, cause in causes if count):
        said.append(f"I{why[1:]}.")
    return said


def _score(value: float | None) -> str:
    return "none" if value is None else f"{value:z.3f}"


def _between(low: float | None, high: float | None) -> str:
    return " to ".join(dict.fromkeys((_score(low), _score(high))))


def _side_by_side(weighed: Weighed, answers: dict[str, PlanAnswer]) -> list[str]:
    def share(count: int) -> str:
        return percent(count, weighed.count)

    checked = weighed.study.capacity_checked
    compared: dict[str, Callable[[PlanAnswer], str]] = {
        "scores above the baseline in": lambda plan: share(plan.scores_above_baseline),
        "beats it on all three in": lambda plan: share(plan.beats_baseline),
        "score as forecast": lambda plan: _score(plan.score),
        "score, lowest to highest": lambda plan: _between(plan.lowest_score, plan.highest_score),
        f"assured score, in {100 * weighed.share:g}%": lambda plan: _score(plan.assured_score),
        "mean regret where it holds": lambda plan: _score(plan.mean_regret),
    }
    plans = [*answers.values()]
    held = [share(plan.holds) for plan in plans] if checked else [UNCHECKED] + [""] * len(plans[1:])
    rows = [
        [f"at weights {format_weights(weighed.weights)}", *answers],
        ["holds in", *held],
        ["highest load", *(f"{p.highest_load:,.0f}" if p.highest_load else "none" for p in plans)],
        *([label, *map(cell, plans[:-1]), ""] for label, cell in compared.items()),
    ]
    return table(rows, "<" + ">" * len(plans))


def _price(run: RunData, weighed: Weighed, usual: np.ndarray, row: int) -> str:
    cost = _given_up(run, weighed, usual, row)
    lost = cost.pop("score")
    if max(map(abs, cost.values())) < 1e-9:
        return "The robust pick is the pick itself, so it costs nothing."
    changes = ", ".join(
        f"{name.replace('_hours', '-hours').replace('_', ' ')} {change:+z.2%}"
        for name, change in cost.items()
    )
    verb = f"costs {lost:.3f}" if lost >= 0 else f"gains {-lost:.3f}"
    return f"If the forecast is right, the robust pick {verb} of score: {changes}."


def _doubts(plan: PlanAnswer, subject: str) -> list[str]:
    rows = [
        [doubt.name, doubt.range, _between(doubt.lowest_score, doubt.highest_score), doubt.finding]
        for doubt in plan.doubts
    ]
    return table([["each doubt alone", "range", "score", subject], *rows], "<<<<") if rows else []


def _named_scenarios(weighed: Weighed, row: int, subject: str) -> list[str]:
    """Those that have names: failures first, and then the fullest or, with no limit, the worst."""
    study, scenarios = weighed.study, weighed.study.facts.scenarios
    loads, holds = study.outcomes[:, row, PEAK_LOAD], study.holds[:, row]
    scores = weighed.scores[:, row]
    named = [at for at, each in enumerate(scenarios) if each.source != "sampled"]
    ease = -loads / [each.load_limit for each in scenarios] if study.capacity_checked else scores
    named.sort(key=lambda at: (holds[at], np.nan_to_num(ease[at], nan=-np.inf)))
    keeps = "holds" if study.capacity_checked else "keeps the fleet"
    rows = [
        [
            scenarios[at].name,
            f"{scenarios[at].riders - 1:+z.1%}",
            *(
                (f"{loads[at]:,.1f}", _score(scores[at]))
                if np.isfinite(scores[at])
                else ("none",) * 2
            ),
            keeps if holds[at] else "fails",
        ]
        for at in named[:_NAMED]
    ]
    title = "hardest scenarios" if len(named) > _NAMED else "scenario"
    return table([[title, "riders", "peak load", "score", subject], *rows], "<>>><") if rows else []


def _infeasible(run: RunData, study: StudyData, robust: int | None) -> list[str]:
    """A plan from outside the run may hold, and yet break a limit that a study does not check."""
    if robust is None:
        return []
    plan = read_plan(study.facts.plans[robust].plan, run.corridor)
    faults = faults_of(operated(run.corridor, plan), run.search.rules)
    return [f"As forecast, the robust pick is not feasible: {'; '.join(faults)}."] * bool(faults)


def _unsolved(study: StudyData) -> list[str]:
    scenarios = study.facts.scenarios
    none = sum(each.plans_found == 0 for each in scenarios)
    return [
        f"In {none:,} of {len(scenarios):,} scenarios, a short search found no plan that keeps "
        "the limits."
    ] * bool(none)
