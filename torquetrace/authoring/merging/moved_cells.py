"""Carrying my changes to the table that they moved a row or column to."""

from collections.abc import Mapping
from typing import NamedTuple

from kb.csv_table import REMARKS
from torquetrace.authoring.merging.csv_grid import BLANK, DASH, Cell, Grid, Record
from torquetrace.authoring.merging.csv_merge import Stranded, TableMerge

_Name = tuple[str, ...]
_ABOUT_A_CELL = [name for name in REMARKS if name not in ("source", "note")]


class Table(NamedTuple):
    """A table that a cell may have moved to."""

    # None for a new file
    base: Grid | None
    theirs: Grid
    merged: Grid
    keys: list[str]


def carry(cell: Stranded, source: TableMerge, tables: Mapping[str, Table]) -> str | None:
    """The file that now holds it; None unless exactly one has a clear place for it."""
    heading = source.mine.header.cells[cell.column].meaning
    found = {
        file: rows
        for file, table in tables.items()
        if table.theirs.header.meanings.get(cell.column) == heading
        and table.merged.header.meanings.get(cell.column) == heading
        and {*source.keys} <= table.merged.header.cells.keys() & cell.row.cells.keys()
        and (rows := _places(cell, source, table))
    }
    if len(found) != 1:
        return None
    [(file, rows)] = found.items()
    value = cell.row.cells[cell.column]
    if not value.text and cell.column not in REMARKS:
        # A rule may read it in its new place, and then it must not be blank.
        value = Cell("-", "-")
    for row in rows:
        row.cells[cell.column] = value
        if row not in tables[file].merged.rows:
            tables[file].merged.rows.append(row)
    if cell.left.cells.get("about", BLANK).text == cell.column:
        _carry_remarks(cell.left, rows, tables[file].merged)
    return file


def carry_removals(source: TableMerge, mine: list[Grid], tables: Mapping[str, Table]) -> list[str]:
    """A size that I took out of all my tables goes from their new ones too. Gives those files."""
    keys = source.keys
    gone = {row.name(keys) for row in source.removed}
    gone -= {row.name(keys) for grid in mine for row in grid.rows}
    files = []
    for file, table in tables.items():
        rows = [row for row in table.merged.rows if row.name(keys) not in gone]
        if table.base is None and len(rows) < len(table.merged.rows):
            table.merged.rows = rows
            files.append(file)
    return files


def _carry_remarks(source: Record, rows: list[Record], grid: Grid) -> None:
    """Those that are about the one cell, unless its new row has remarks of its own."""
    names = [name for name in _ABOUT_A_CELL if source.cells.get(name, BLANK).text]
    if any(row.cells.get(name, BLANK).text for row in rows for name in _ABOUT_A_CELL):
        return
    for name in names:
        grid.header.cells.setdefault(name, Cell(name, name))
        for row in rows:
            row.cells[name] = source.cells[name]
        source.cells[name] = BLANK


def _places(cell: Stranded, source: TableMerge, table: Table) -> list[Record]:
    name, base = cell.row.name(source.keys), table.base
    if base and cell.column in base.header.cells:
        was_there = any(row.name(source.keys) == name for row in base.rows)
        if was_there or cell.before is None:
            return []
    rows = [row for row in table.merged.rows if row.name(source.keys) == name]
    if cell.before is None:
        return _places_for_new_row(cell, source, table, rows)
    rows_alike = [row for row in rows if row.meanings.get(cell.column) == cell.before.meaning]
    # A dash also fills the rows that a figure is not meant for.
    return rows_alike if cell.before.meaning.strip("-") or len(rows) == 1 else []


def _places_for_new_row(
    cell: Stranded, source: TableMerge, table: Table, rows: list[Record]
) -> list[Record]:
    """Where the figure of every one of their rows went, if that is the same for them all."""
    if cell.column not in source.base.header.cells:
        return []
    others = [key for key in table.keys if key not in source.keys]
    known = {row.name(source.keys) for row in source.theirs.rows}
    holders: dict[_Name, dict[_Name, Record]] = {}
    for row in table.theirs.rows:
        name = row.name(source.keys)
        if name in known and row.cells[cell.column].meaning.strip("-"):
            holders.setdefault(name, {})[row.name(others)] = row
    if len({frozenset(held) for held in holders.values()}) != 1:
        return []
    present = {row.name(others): row for row in rows}
    places = []
    for name, model in next(iter(holders.values())).items():
        if name not in present and table.base:
            return []
        cells = {column: DASH for column in model.cells if column not in REMARKS}
        cells |= {k: model.cells[k] for k in others} | {k: cell.row.cells[k] for k in source.keys}
        places.append(present.get(name) or Record([], cells))
    return places
