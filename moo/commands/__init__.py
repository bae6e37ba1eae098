"""The `moo` command. Each subcommand has a file, and imports what is heavy only when it runs."""

import atexit
import gc
import io
import sys
from typing import Any

import click

from moo.commands.check import check
from moo.commands.evaluate import evaluate
from moo.commands.explore import explore
from moo.commands.export import export
from moo.commands.front import front
from moo.commands.init import init
from moo.commands.pick import pick
from moo.commands.reproduce import reproduce
from moo.reports.terminal import tell
from problems.domain.errors import InputError, NoPlanError


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # A name may not fit the terminal's encoding.
        gc.set_threshold(50_000)  # At the usual 700, collecting is a tenth of compiling.
        atexit.register(gc.freeze)  # Python's last collection would only delay the exit.
        try:
            return super().invoke(ctx)
        except InputError as error:
            tell(f"Error: {error}")
            ctx.exit(2)
        except NoPlanError as error:
            tell(str(error))
            ctx.exit(1)
        except KeyboardInterrupt:
            tell("Interrupted.")
            ctx.exit(130)


@click.group(
    cls=_Group,
    commands=[init, check, front, pick, evaluate, explore, export, reproduce],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="moo-transit")
def main() -> None:
    """Decide which lines to run on a bus corridor, and how often. Start with `moo front`."""
