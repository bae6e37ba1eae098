"""What a study is asked for, checked before any of it is done."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from moo.runs.judging import plan_text, read_plan
from moo.runs.run import RunData
from moo.studies.choosing import chosen_rows
from moo.studies.doubts import Doubt, Vary, doubts_of
from moo.studies.scenarios import (
    MOST_SCENARIOS,
    Scenario,
    Source,
    named,
    observed,
    sampled,
    with_distinct_names,
)
from moo.studies.searching import MOST_FOUND
from problems.domain.corridor import Corridor
from problems.domain.errors import InputError
from problems.domain.settings import BASELINE, checked_number
from problems.inputs.corridor.sources import FILE_NAME

SCENARIOS = 100
MOST_PLANS = 5000
MOST_OUTCOMES = 4_000_000


@dataclass(frozen=True)
class Request:
    """`rows` are the run's plans to study, and `own` those that were given."""

    scenarios: list[Scenario]
    doubts: list[Doubt]
    rows: list[int]
    own: list[str]
    search: bool
    seed: int
    each: str | None
    notices: list[str]


def request_of(
    run: RunData,
    scenarios: int | None,
    vary: Vary,
    corridor: str | Path | None,
    each: str | None,
    scenario: Source | Iterable[Source],
    plans: int,
    plan: str | Iterable[str],
    search: bool,
    seed: int,
) -> Request:
    """The arguments are those of `moo.study`."""
    seed, notices = checked_number("seed", seed, zero=True, whole=True), list[str]()
    count = _at_most("scenarios", SCENARIOS if scenarios is None else scenarios, MOST_SCENARIOS)
    rows = chosen_rows(run, _at_most("plans", plans, MOST_PLANS))
    own = _own_plans(run, _listed(plan, str, "A plan is one text, such as '1-9x6 1,5,9x4'"))
    sources = _listed(scenario, Corridor | str | PathLike, "A scenario is a Corridor or its path")
    if corridor is not None and each is None:
        raise InputError(
            "--corridor needs --each, to name the column that tells its scenarios apart. To take "
            "a whole corridor as one scenario, give it as --scenario."
        )
    if corridor is None and each is not None and not Path(FILE_NAME).exists():
        raise InputError("--each needs --corridor, to name the corridor whose table it divides.")
    if not isinstance(corridor, str | PathLike | None):
        raise InputError("each reads the demand table again, so give the corridor's path or name.")
    samples = scenarios is not None or bool(vary) or not (sources or each is not None)
    doubts = doubts_of(run.corridor, vary or (), notices) if samples else []
    if samples and scenarios is None and (sources or each is not None):
        notices.append(
            f"--vary adds {SCENARIOS} scenarios, sampled around the run's own corridor. It does "
            "not change those of --each or --scenario."
        )
    made = [
        *(observed(run.corridor, corridor, str(each), notices) if each is not None else ()),
        *named(run.corridor, sources, notices),
        *(sampled(doubts, count, seed) if samples else ()),
    ]
    studied = 1 + len(rows) + len(own) + MOST_FOUND * bool(search)
    if _at_most("scenarios", len(made), MOST_SCENARIOS) * studied > MOST_OUTCOMES:
        raise InputError(
            f"A study has at most {MOST_OUTCOMES:,} outcomes, and up to {studied:,} plans in "
            f"{len(made):,} scenarios are more. Lower --plans or --scenarios."
        )
    return Request(with_distinct_names(made), doubts, rows, own, bool(search), seed, each, notices)


def _at_most(name: str, value: int, most: int) -> int:
    if (number := checked_number(name, value, whole=True)) > most:
        raise InputError(f"A study takes at most {most:,} {name}, not {number:,}.")
    return number


def _listed(given: Any, kind: Any, wanted: str) -> list[Any]:
    """One value, or several."""
    many = isinstance(given, Iterable) and not isinstance(given, kind)
    items = [*given] if many else [] if given is None else [given]
    for item in items:
        if not isinstance(item, kind):
            raise InputError(f"{wanted}, not {item!r}.")
    return items


def _own_plans(run: RunData, texts: list[str]) -> list[str]:
    """The baseline is always there."""
    typed = (text for text in texts if text.strip().lower() != BASELINE)
    return [*{plan_text(read_plan(text, run.corridor)): None for text in typed}]
