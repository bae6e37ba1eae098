"""`moo evaluate`."""

import re
from pathlib import Path
from typing import Any

import click

from moo.commands import options
from moo.reports.terminal import explaining_compilation

_LINE = re.compile(r"[\d,/-]+[x×@].*", re.IGNORECASE)
_IN_QUOTES = "Give --against once, with all of its lines in one pair of quotes."


class _Evaluate(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Without quotes, the other plan's second line would silently join this plan."""
        words = [part for word in args for part in re.split("(?<=^--against)=", word)]
        if "--against" in words:
            at = words.index("--against")
            sides = (words[:at], words[at + 2 : at + 3])
            if "--against" in words[at + 1 :] or all(any(map(_LINE.match, s)) for s in sides):
                raise click.UsageError(_IN_QUOTES, ctx)
        return super().parse_args(ctx, args)


@click.command(cls=_Evaluate)
@click.argument("lines", nargs=-1, metavar="[LINE]...")
@options.corridor
@options.source_run
@options.period
@options.weights
@click.option("--against", metavar='"LINE…"', help="Another plan to compare with.")
@click.option(
    "--rebalance", is_flag=True, help="Give the lines their best service, with no more vehicles."
)
@options.detail
@options.as_json
@options.settings
def evaluate(
    lines: tuple[str, ...],
    corridor: str | None,
    folder: Path | None,
    period: str | None,
    weights: str,
    against: str | None,
    rebalance: bool,
    detail: bool,
    as_json: bool,
    **settings: Any,
) -> None:
    """Give the figures of any plan; with no lines, of the baseline.

    A LINE is its stops, then x and its vehicles, or @ and its departures an hour or its headway.
    Stops after a / are those of its way back. For a day, list a service for each period.

    \b
      moo evaluate 1-23x58 1,8,11,15,23x18
      moo evaluate 1-23@20 1,21,23@8
      moo evaluate 1-23@3min 1,6,9,23/1,23@5min
      moo evaluate 1-23x24,50,40 1,8,23@0,6min,0
    """
    from moo import api
    from moo.reports.plan_report import show_evaluation

    with explaining_compilation():
        source = options.source_of(corridor, folder)
        plan = " ".join(lines) if lines else None
        evaluation = api.evaluate(
            plan,
            source,
            period=period,
            weights=weights,
            against=against,
            rebalance=rebalance,
            **settings,
        )
    typed = plan is not None and not api.names_the_baseline(plan)
    show_evaluation(evaluation, as_json, typed=typed, detail=detail)
