"""Journey records: a row for each trip, with no column of counts."""

from problems.inputs.demand.times import time_columns
from problems.inputs.tables.cells import Stored
from problems.inputs.tables.grid import Grid
from problems.inputs.tables.headings import Layout, lacking
from problems.inputs.tables.keys import Keys, KeysNeeded, spelt
from problems.inputs.tables.kinds import may_count
from problems.inputs.tables.names import tidy
from problems.inputs.tables.synonyms import candidates
from problems.inputs.tables.table import NoRiders, Table

RECORDS = Layout(("origin", "destination"))


def are_records(grid: Grid, index: int, pairs: Layout, keys: Keys) -> bool:
    """Whether a header with origin and destination, and no trips, heads records. In doubt, ask."""
    headings = grid.rows[index]
    columns = [*map(pairs.column_of, headings)]
    if "trips" in keys.columns or keys.one_trip_per_row is False:
        return False
    others = [(tidy(h), grid.sample(index, p)) for p, h in enumerate(headings) if not columns[p]]
    sides = [grid.sample(index, columns.index(side)) for side in RECORDS.required]
    journeys = [*zip(*sides, strict=False)]
    like_records = len({*journeys}) < len(journeys) or bool(time_columns(dict(others)))
    countless = not any(may_count(heading, cells) for heading, cells in others)
    if like_records and countless and not candidates("trips", [h for h, _ in others])[0]:
        return True
    error = lacking(grid, index, pairs, keys)
    if not isinstance(error, KeysNeeded) or (error.sure and not countless):
        raise error
    offer = {"one_trip_per_row": True}
    # The way on that the table itself suggests comes first.
    if countless:
        problem, _, advice = str(error).partition(" Under [demand], say which it is: ")
        first = f"If each row is one trip, add {spelt(**offer)} under [demand]."
        message = f"{problem} {first} If not, {advice}"
    else:
        message = f"{error} Only if each row is one trip, add {spelt(**offer)} instead."
    raise KeysNeeded(message, offer if like_records and countless else None)


def with_trips(table: Table, keys: Keys) -> Table:
    """The records as pairs with one trip each."""
    sides = zip(*map(table.cells, RECORDS.required), strict=True)
    blanks = [row for row, ends in enumerate(sides) if not all(ends)]
    if len(blanks) == len(table):
        raise NoRiders(f"{table.source} has no row with both an origin and a destination.")
    if blanks:
        table.notify(
            f"{len(blanks):,} of {len(table):,} rows lack an origin or a destination, and are "
            "dropped. To make up for those riders, raise demand_scale.",
            blanks,
        )
        table = table.without(blanks)
    text = f"each of the {len(table):,} rows is read as one trip."
    if keys.time is None and keys.of_a_day is None:
        text += " Check that demand_hours is the hours that they cover, on all their days together."
        if len(found := time_columns(table.others)) == 1:
            lines = spelt(time={"column": found[0], "from": "07:00", "to": "09:00"})
            text += f" To keep one period, add {lines} or the like under [demand]."
    table.notify(text if keys.of_a_day is None else "each row is read as one trip.")
    return table.with_columns(trips=[Stored("1")] * len(table))
