"""Choosing among the ways to read a file: which delimiter, or which sheet."""

from itertools import islice

from torquetrace.base.errors import UnusableError
from torquetrace.batch import limits
from torquetrace.batch.cells import Grid, shown
from torquetrace.batch.columns import SAMPLE_ROWS, ColumnMeanings
from torquetrace.batch.headers import HeaderReader
from torquetrace.batch.layout import FEWEST_INPUTS, Layout, find_layout, has_figures


def choose_layout(grids: list[Grid], reader: HeaderReader) -> tuple[Layout, list[str]]:
    """The best delimiter; or the first sheet that holds a list, and the names of the others."""
    layouts, failures = [], []
    for grid in grids:
        try:
            layouts.append(find_layout(grid, reader))
        except UnusableError as error:
            # A wrong delimiter can break a limit that the right one keeps.
            if grid.kind != "delimited":
                raise
            failures.append(error)
    lists = [layout for layout in layouts if len(layout.inputs) >= FEWEST_INPUTS]
    lists = lists or [layout for layout in layouts if _shown_by_values(layout, reader)]
    if not lists:
        raise failures[0] if failures else UnusableError(_no_header(layouts, reader))
    if grids[0].kind != "sheet":
        return max(lists, key=lambda layout: len(layout.inputs)), []
    # A cover sheet may name two inputs in passing.
    chosen = max(lists, key=lambda layout: len(layout.inputs) > FEWEST_INPUTS)
    return chosen, [layout.grid.name for layout in lists if layout is not chosen]


def _shown_by_values(layout: Layout, reader: HeaderReader) -> bool:
    if not layout.header or has_figures(layout.header[-1]):
        return False
    below = (line for line in layout.grid.lines() if line.number > layout.header[-1].number)
    columns = ColumnMeanings(layout.columns, list(islice(below, SAMPLE_ROWS)), reader).columns
    return len({column.meaning.input for column in columns if column.meaning}) >= FEWEST_INPUTS


def _no_header(layouts: list[Layout], reader: HeaderReader) -> str:
    best = max(layouts, key=lambda layout: (len(layout.inputs), len(layout.columns)), default=None)
    if best is None or not best.columns:
        return "it is empty"
    seen = ", ".join(f"'{shown(column.header)}'" for column in best.columns[:12] if column.header)
    wanted = ", ".join(list(reader.inputs)[:3])
    return (
        f"no header was found: none of its first {limits.HEADER_SEARCH} rows names "
        f"{FEWEST_INPUTS} inputs, such as {wanted}. The likeliest row has {seen}. "
        "Say what a column is with --column HEADER=INPUT"
    )
