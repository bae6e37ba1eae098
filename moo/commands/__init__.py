"""The `moo` command. Each subcommand has a file, and imports what is heavy only when it runs."""

import atexit
import gc
import os
import sys
from typing import Any

import click

from moo.commands.check import check
from moo.commands.compare import compare
from moo.commands.evaluate import evaluate
from moo.commands.explore import explore
from moo.commands.export import export
from moo.commands.front import front
from moo.commands.init import init
from moo.commands.pick import pick
from moo.commands.reproduce import reproduce
from moo.commands.study import study
from moo.reports.streams import Streams
from moo.reports.terminal import tell
from moo.signals import Keeper
from problems.domain.errors import InputError, NoPlanError


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def main(self, *args: Any, **kwargs: Any) -> Any:
        with Streams() as streams:
            try:
                result = super().main(*args, obj=streams, **kwargs)
            except SystemExit as ending:
                if not ending.code:
                    _fail_if_unprinted(streams)
                raise
            _fail_if_unprinted(streams)
            return result

    def invoke(self, ctx: click.Context) -> Any:
        # Our matrices are small, and starting OpenBLAS's threads is a third of importing numpy.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(50_000)  # At the usual 700, collecting is a tenth of compiling.
        atexit.register(gc.freeze)  # Python's last collection would only delay the exit.
        try:
            result = super().invoke(ctx)
        except InputError as error:
            tell(f"Error: {error}")
            ctx.exit(2)
        except NoPlanError as error:
            tell(str(error))
            ctx.exit(1)
        except KeyboardInterrupt:
            tell("Interrupted.")
            ctx.exit(130)
        if ctx.invoked_subcommand == front.name:
            ctx.obj.excuse_reader()  # Its result is the run, which is saved.
        return result


def _fail_if_unprinted(streams: Streams) -> None:
    if reason := streams.loss:
        tell(f"Error: Cannot write to standard output: {reason}. Only the printed text is lost.")
        sys.exit(2)


@click.group(
    cls=_Group,
    commands=[init, check, front, pick, evaluate, study, compare, explore, export, reproduce],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="moo-transit")
@click.pass_context
def main(ctx: click.Context) -> None:
    """Decide which lines to run on a bus corridor, and how often. Start with `moo front`."""
    if ctx.invoked_subcommand == front.name:
        ctx.with_resource(Keeper(ctx.obj.pipe_closed))
