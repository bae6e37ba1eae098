"""`moo front`."""

import time
from pathlib import Path
from typing import Any

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation, show, tell_notices


@click.command()
@options.corridor
@options.source_run
@options.period
@click.option(
    "--method",
    type=click.Choice(["nsga3", "multistart", "exact"]),
    default="nsga3",
    show_default=True,
    help="NSGA-III, the thesis's multistart, or every plan of up to two lines.",
)
@click.option("--gens", type=int, metavar="N", help="Generations of NSGA-III.  [default: 200]")
@click.option("--pop", type=int, metavar="N", help="Its population.  [default: 92]")
@click.option("--starts", type=int, metavar="N", help="Starts of the multistart.  [default: 1000]")
@click.option("--seed", type=int, metavar="N", default=1, show_default=True, help="Random seed.")
@click.option(
    "--seeds", type=int, metavar="N", default=1, help="Merge this many independent searches."
)
@options.scheduler
@click.option("--time-limit", type=float, metavar="SECONDS", help="End with the front so far.")
@options.weights
@click.option("--require", multiple=True, metavar="STOPS", help="A line to run; repeatable.")
@click.option("--require-express", type=int, metavar="K", help="Run a line of at most K stops.")
@click.option(
    "--must-serve", multiple=True, metavar="STATION", help="No line may skip it; repeatable."
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The run folder.  [default: the next number in ./results]",
)
@click.option(
    "--force", is_flag=True, help="Replace the run in --out; let exact take over an hour."
)
@options.settings
def front(
    corridor: str | None,
    folder: Path | None,
    period: str | None,
    method: str,
    gens: int | None,
    pop: int | None,
    starts: int | None,
    seed: int,
    seeds: int,
    scheduler: str | None,
    time_limit: float | None,
    weights: str,
    require: tuple[str, ...],
    require_express: int | None,
    must_serve: tuple[str, ...],
    out: Path | None,
    force: bool,
    **settings: Any,
) -> None:
    """Find every best trade-off, and write a run folder.

    Weights do not steer NSGA-III; they choose the plan that the summary suggests. Ctrl-C keeps the
    front found so far. Each setting overrides the corridor's own. With --run, the search starts
    from that run's front.
    """
    started = time.monotonic()
    from moo.api import Run, data_of, judged_under, plans_of
    from moo.explorer.earlier_plans import lost_plans
    from moo.reports.progress import progress_bar
    from moo.reports.summary import summary
    from moo.runs.replaced import replaced_rules
    from moo.runs.run_folder import check_destination
    from moo.search import ask
    from moo.search.seeds import search_seeds
    from moo.studies.study_folder import newest_study
    from problems.domain.rules import Rules

    with explaining_compilation():
        source = options.source_of(corridor, folder)
        read, own_rules, replaced = judged_under(source, settings, period)
    earlier = data_of(source) if isinstance(source, Run) else None
    rules = Rules.parse(read, require, require_express, must_serve, own_rules)
    replaced += replaced_rules(own_rules, rules)
    asked = ask(method, seed, gens, pop, starts, weights, time_limit, rules)
    check_destination(out, force)
    unused = [
        f"--{name} has no effect on --method {method}."
        for name, value in (("gens", gens), ("pop", pop), ("starts", starts))
        if value is not None and getattr(asked, name) is None
    ]
    tell_notices(earlier.notices if earlier else ())
    tell_notices([*replaced, *unused, *(lost_plans(out / "explorer.html") if out else [])])
    with explaining_compilation():
        with progress_bar() as progress:
            plans = plans_of(earlier, period)
            found = search_seeds(read, asked, seeds, scheduler, force, progress, started, plans)
        run = data_of(Run(found).save(out, force=force))
        tell_notices(newest_study(run)[1])
        show(summary(run))
