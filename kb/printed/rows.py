"""The cells and rows of a CSV table that differ from the recorded table."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from kb.csv_table import WHOLE_ROW, CsvTable, Row
from kb.numbers import with_unit
from kb.printed.ledger import Ledger, Stated
from kb.units import convert

# Beyond this many pairs, a row with a new name is simply a new row.
_MOST_PAIRS = 20_000


def with_departures(table: CsvTable, recorded: CsvTable | None, ledger: Ledger) -> CsvTable:
    recorded = recorded or replace(table, rows=())
    shared = [name for name in recorded.columns if name in table.columns]
    before = {row: _stated(recorded, row, table) for row in recorded.rows}
    after = {row: _stated(table, row, table) for row in table.rows}
    keys = _naming_columns(list(before.values()), shared)
    pairs = _paired(before, after, keys, shared)

    def subject(row: Row) -> str:
        return f"{table.file.partition('/')[2]}, {' '.join(row.texts[key] for key in keys)}"

    rows = []
    for row, cells in after.items():
        if (earlier := pairs.get(row)) is None:
            whole = Stated("", [cell.meaning for cell in cells.values()])
            whole = whole._replace(reason=row.remark("reason"))
            found = {WHOLE_ROW: ledger.note(subject(row), whole, None)}
        else:
            found = {
                column: ledger.note(f"{subject(earlier)}, {column}", now, was)
                for column, now, was in _differences(cells, before[earlier])
            }
        rows.append(replace(row, departures=found, recorded=earlier) if found else row)
    kept = set(pairs.values())
    removed = (
        replace(row, departures={WHOLE_ROW: ledger.note(subject(row), None, Stated("", None))})
        for row in before
        if row not in kept
    )
    return replace(table, rows=tuple(rows), removed=tuple(removed))


def _differences(
    cells: dict[str, Stated], recorded: dict[str, Stated]
) -> Iterator[tuple[str, Stated, Stated | None]]:
    for column, now in cells.items():
        was = recorded.get(column)
        if now.departs_from(was) if was else now.meaning is not None:
            yield column, now, was


def _stated(table: CsvTable, row: Row, current: CsvTable) -> dict[str, Stated]:
    """Figures are compared in the units that the `current` table has."""
    cells = {}
    for column, kind in table.columns.items():
        value: Any = row.values.get(column)
        words = "no figure" if value is None else str(row.texts[column])
        if isinstance(value, float | tuple):
            unit = current.columns.get(column, kind).unit
            numbers = value if isinstance(value, tuple) else (value,)
            if unit.dimensions == kind.unit.dimensions:
                value = [f"{convert(number, kind.unit, unit):.12g}" for number in numbers]
            words = with_unit(words, kind.unit.text) if words[-1].isdigit() else words
        applies = row.remark("about") in ("", column)
        remarks = (row.remark(key) if applies else "" for key in ("basis", "printed", "reason"))
        cells[column] = Stated(words, None if value is None else str(value), *remarks)
    return cells


def _naming_columns(rows: list[dict[str, Stated]], columns: list[str]) -> list[str]:
    """The fewest leading columns that tell the recorded rows apart."""
    for count in range(1, len(columns)):
        if len({_meanings(cells, columns[:count]) for cells in rows}) == len(rows):
            return columns[:count]
    return columns


def _meanings(cells: dict[str, Stated], columns: list[str]) -> tuple[object, ...]:
    return tuple(cells[column].meaning for column in columns)


def _paired(
    before: dict[Row, dict[str, Stated]],
    after: dict[Row, dict[str, Stated]],
    keys: list[str],
    shared: list[str],
) -> dict[Row, Row]:
    """Each row's recorded row: its like, else that of its name, else one that differs in a cell."""
    pairs: dict[Row, Row] = {}
    free = dict(before)
    for columns in (shared, keys):
        named: dict[object, list[Row]] = {}
        for row, cells in free.items():
            named.setdefault(_meanings(cells, columns), []).append(row)
        for row, cells in after.items():
            if row not in pairs and (namesakes := named.get(_meanings(cells, columns))):
                pairs[row] = namesakes.pop(0)
                del free[pairs[row]]
    unpaired = [row for row in after if row not in pairs]
    for row in unpaired if len(unpaired) * len(free) <= _MOST_PAIRS and shared[2:] else ():
        for earlier, cells in free.items():
            if sum(cells[c].meaning != after[row][c].meaning for c in shared) == 1:
                pairs[row] = earlier
                del free[earlier]
                break
    return pairs
