"""The comparison, for the terminal."""

import textwrap

from moo.reports import terminal
from moo.reproduce.comparison import Table, conclusion, tally
from problems.domain.corridor import Corridor

WIDTH = 88


def report(corridor: Corridor, tables: list[Table]) -> list[str]:
    lines = [f"{corridor.name}, model {corridor.settings.model}, against Lauer (2024)"]
    for table in tables:
        rows = [["", "printed", "ours", "verdict"]]
        rows += [[each.label, each.printed, each.rounded, each.verdict] for each in table.figures]
        lines += ["", f"Table {table.number}. {table.title}", *textwrap.wrap(table.method, WIDTH)]
        lines += [f"  {row}" for row in terminal.table(rows, "<>><")]
    return [*lines, "", conclusion(tables), f"Figures: {tally(tables)}."]
