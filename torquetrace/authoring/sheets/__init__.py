"""A rule book's files as sheets: one for each table as it is printed."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from kb.book import RuleBook
from kb.csv_table import parse_csv
from kb.diagnostics import Place, Problems
from kb.printed.record import is_record
from kb.yaml_tree import parse_yaml
from torquetrace.authoring.sheets.csv_sheets import csv_sheet, uses_of
from torquetrace.authoring.sheets.model import Cell, Column, Row, Sheet, Spot
from torquetrace.authoring.sheets.yaml_sheets import yaml_sheets

__all__ = [
    "Cell",
    "Column",
    "Row",
    "Sheet",
    "Spot",
    "cited_spot",
    "read_sheets",
    "sheets_of",
    "spot_at",
]

Sheets = Mapping[str, Sheet]
_MISSHAPEN = (AttributeError, LookupError, TypeError, ValueError)


def read_sheets(book: RuleBook, draft: Mapping[str, str] | None = None) -> dict[str, Sheet]:
    """By id: each catalogue's sheets, then the shared ones.

    `draft` is the book's files after `apply_edits`. It may have errors, so the labels, units and
    choices are still the book's.
    """
    files = book.files if draft is None else draft
    uses, problems = uses_of(book), Problems()
    counts: Counter[str] = Counter()
    found: list[Sheet] = []
    for file, text in sorted(files.items()):
        if is_record(file):
            continue
        # A draft's file may have any shape, and the checks say what is wrong with it.
        with problems.collect(), suppress(*_MISSHAPEN if draft else ()):
            unchanged = book.files.get(file) == text
            if file.lower().endswith(".csv"):
                table = book.tables[file] if unchanged else parse_csv(file, text, problems)
                found.append(csv_sheet(table, text, uses[file]))
            else:
                sheets = yaml_sheets(file, parse_yaml(file, text, problems), book, counts)
                found += (_marked(sheet, book) if unchanged else sheet for sheet in sheets)
    folders = {name: position for position, name in enumerate(book.catalogues)}
    kinds = {"csv": 1, "cases": 2}
    found.sort(key=lambda s: (folders.get(s.folder, len(folders)), kinds.get(s.kind, 0)))
    return {sheet.id: sheet for sheet in found}


def _marked(sheet: Sheet, book: RuleBook) -> Sheet:
    """With what departs from the record of the print, which the file itself does not say."""
    places = {at: d for at, d in book.departures_at.items() if at.file == sheet.file}
    if not places:
        return sheet

    def marked(cell: Cell) -> Cell:
        found = places.get(cell.at)
        return (
            replace(cell, basis=found.basis, reason=found.reason, printed=found.printed)
            if found
            else cell
        )

    rows = (replace(r, cells={k: marked(c) for k, c in r.cells.items()}) for r in sheet.rows)
    if whole := next((d for at, d in places.items() if at.line == sheet.line), None):
        sheet = replace(sheet, basis=whole.basis, reason=whole.reason)
    return replace(sheet, rows=tuple(rows))


@lru_cache(8)
def sheets_of(book: RuleBook) -> dict[str, Sheet]:
    return read_sheets(book)


def spot_at(sheets: Sheets, at: Place) -> Spot | None:
    """The sheet, row and cell that a diagnostic is about, as far as its place tells."""
    sheet = _sheet_at(sheets, at.file, at.line)
    if sheet is None:
        return None
    rows = _rows_at(sheet, at.line)
    starts = [
        (cell.at.column, row.key, key)
        for row in rows
        for key, cell in row.cells.items()
        if cell.at.line == at.line and 0 < cell.at.column <= at.column
    ]
    if starts:
        # An empty CSV cell can share its place with the next; the length tells them apart.
        exact = [s for s in starts for r in rows if r.key == s[1] and r.cells[s[2]].at == at]
        return Spot(sheet.id, *max(exact or starts)[1:])
    return Spot(sheet.id, rows[0].key if rows else "")


def cited_spot(
    sheets: Sheets, file: str, line: int, keys: Sequence[str] = (), column: str = ""
) -> Spot | None:
    """What a step of a decision cites: `file`, `line` and `keys` are those of its `cell`.

    In a CSV file, `column` is the step's name, or a fact such as `size.max_speed`.
    """
    sheet = _sheet_at(sheets, file, line)
    if sheet is None:
        return None
    rows = _rows_at(sheet, line)
    named = sheet.key_columns
    if sheet.kind == "table":
        rows = [r for r in rows if [r.cells[k].text for k in named] == [*keys[: len(named)]]] or (
            rows if len(rows) == 1 else [r for r in rows if _says(r.key, ", ".join(keys))]
        )
    if not rows:
        return Spot(sheet.id)
    data = [c.key for c in sheet.columns if c.role == "data"]
    if sheet.kind == "csv":
        name = column.rpartition(".")[2]
        data = [c.key for c in sheet.columns if c.key == name] or (
            [key for key in data if key in name.split("_")] or data
        )
    elif len(data) > 1 and len(keys) > len(named):
        data = [k for k in data if k == keys[-1]] or [k for k in data if _says(k, keys[-1])]
    return Spot(sheet.id, rows[0].key, data[0] if len(data) == 1 else "")


def _says(written: str, cited: str) -> bool:
    """A step gives a range in its own words: `above 10 h to 16 h` is `over 10, up to 16 h`."""

    def gist(text: str) -> list[str | float]:
        words = text.replace(",", " ").replace("above", "over").replace("under", "below").split()
        found: list[str | float] = []
        for word in words:
            if word in ("from", "over", "to", "below"):
                found.append(word)
            elif number := re.match(r"-?\d+(\.\d+)?", word):
                found.append(float(number[0]))
        return found

    return bool(gist(cited)) and gist(written) == gist(cited)


def _sheet_at(sheets: Sheets, file: str, line: int) -> Sheet | None:
    return next(
        (s for s in sheets.values() if s.file == file and s.line <= line <= s.last_line), None
    )


def _rows_at(sheet: Sheet, line: int) -> list[Row]:
    return [row for row in sheet.rows if row.line <= line <= row.last_line]
