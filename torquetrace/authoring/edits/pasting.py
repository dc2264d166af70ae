"""A table that is copied from a spreadsheet, in place of a sheet's rows."""

import csv
import io
import re
from collections.abc import Mapping, Sequence

from engine.errors import InputError
from kb import limits
from kb.constructs.input import plain_word
from kb.csv_table import parse_csv
from kb.diagnostics import Problems, RuleBookError
from torquetrace.authoring.edits import AddRow, Edit, RemoveRow, SetCell, apply_edits
from torquetrace.authoring.sheets import Column, Sheet
from torquetrace.authoring.sheets.csv_sheets import Use, csv_sheet

_HEADING = re.compile(r"(.*?)\s*(?:[\[(]([^\[\]]*)[\])])?")
Cells = dict[str, str]


def pasted(files: Mapping[str, str], sheet: Sheet, text: str) -> dict[str, str]:
    """All the files, edited. A first line of headings may add columns to a CSV table."""
    figures = [column for column in sheet.columns if column.role != "remark"]
    lines = _lines(text, len(figures))
    headings = [_HEADING.fullmatch(cell) for cell in lines[0]]
    found = [_column(sheet, heading[1] if heading else "") for heading in headings]
    if any(column and column.role != "remark" for column in found):
        heads = [(heading[1], heading[2] or "") if heading else ("", "") for heading in headings]
        keys, lines = _keys(sheet, heads, found), lines[1:]
        if sheet.kind == "csv":
            files, sheet = _with_headings(files, sheet, dict(zip(keys, heads, strict=True)))
    elif len(lines[0]) == len(figures):
        keys = [column.key for column in figures]
    else:
        raise _refusal(f"this has {len(lines[0])} columns. Paste {_named(figures)}, in that order")
    if not lines:
        raise _refusal("there are no rows under the headings")
    rows = [
        {key: _value(sheet, key, cell) for key, cell in zip(keys, line, strict=True)}
        for line in lines
    ]
    return apply_edits(files, {sheet.id: sheet}, _edits(sheet, rows))


def _refusal(cause: str) -> InputError:
    return InputError({"pasted": cause})


def _named(columns: Sequence[Column]) -> str:
    return ", ".join(f"'{column.heading}'" for column in columns)


def _lines(text: str, columns: int) -> list[list[str]]:
    """Of equal length, without empty lines; or empty columns, unless they make up `columns`."""
    delimiter = "\t" if "\t" in text else max(";,", key=text.strip().partition("\n")[0].count)
    try:
        read = csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=None), delimiter=delimiter)
        lines = [[" ".join(cell.split()) for cell in line] for line in read]
    except csv.Error as error:
        raise _refusal(f"this cannot be read as a table: {error}") from None
    lines = [line for line in lines if any(line)]
    width = max(map(len, lines), default=0)
    if not 0 < len(lines) <= limits.TABLE_ROWS or width > limits.TABLE_COLUMNS:
        raise _refusal(
            f"paste 1 to {limits.TABLE_ROWS} rows of up to {limits.TABLE_COLUMNS} columns"
        )
    lines = [line + [""] * (width - len(line)) for line in lines]
    filled = [
        place for place in range(width) if width == columns or any(line[place] for line in lines)
    ]
    return [[line[place] for place in filled] for line in lines]


def _column(sheet: Sheet, name: str) -> Column | None:
    # Case counts first, since catalogues have both L1 and l1.
    for same in (str, plain_word):
        for column in sheet.columns:
            if name and same(name) in (same(column.key), same(column.title)):
                return column
    return None


def _keys(sheet: Sheet, heads: list[tuple[str, str]], found: list[Column | None]) -> list[str]:
    keys = []
    for place, ((name, unit), column) in enumerate(zip(heads, found, strict=True)):
        # The heading over the rows' names is often empty, or in the maker's own words.
        if not column and place < len(sheet.key_columns) and sheet.columns[place] not in found:
            column = sheet.columns[place] if sheet.columns[place].role == "key" else None
        if sheet.kind != "csv" and not (column and unit in ("", column.unit)):
            raise _refusal(f"'{name}' is none of this table's columns: {_named(sheet.columns)}")
        keys.append(column.key if column else "_".join(re.findall(r"\w+", name.lower())))
    wanted = (
        c for c in sheet.columns if c.role == "data" or (c.role, sheet.kind) != ("key", "bands")
    )
    if missing := [c for c in wanted if c.role != "remark" and c.key not in keys]:
        raise _refusal(f"the headings lack {_named(missing)}. Rename yours, or add the column")
    if len(set(keys)) < len(keys):
        raise _refusal("two columns have the same heading")
    return keys


def _with_headings(
    files: Mapping[str, str], sheet: Sheet, heads: Mapping[str, tuple[str, str]]
) -> tuple[Mapping[str, str], Sheet]:
    """A table without rows, if the headings bring another unit or column."""
    units = {column.key: column.unit for column in sheet.columns}
    changed = {
        key: unit
        for key, (_, unit) in heads.items()
        if key not in units or unit not in ("", units[key])
    }
    if not changed:
        return files, sheet
    table = parse_csv(sheet.file, files[sheet.file], Problems())
    headers: dict[str, str] = dict(table.headers)
    for key, unit in changed.items():
        unit += (
            " list" if unit and key in table.columns and table.columns[key].kind == "list" else ""
        )
        headers[key] = f"{key} [{unit}]" if unit else key
    above = files[sheet.file].split("\n")[: next(iter(table.headers.values())).at.line - 1]
    text = "\n".join([*above, table.delimiter.join(headers.values()), ""])
    try:
        table = parse_csv(sheet.file, text, Problems())
    except RuleBookError as error:
        raise _refusal(f"in the headings, {error.diagnostics[0].message}") from None
    use = Use(keys=dict.fromkeys(sheet.key_columns))
    return {**files, sheet.file: text}, csv_sheet(table, text, use)


def _value(sheet: Sheet, key: str, text: str) -> str:
    """A choice may be written as its label."""
    column = sheet.column(key)
    choices = (
        column.choices if column and column.kind == "text" and text not in column.choices else {}
    )
    words = {
        plain_word(word): choice for choice, label in choices.items() for word in (label, choice)
    }
    return words.get(plain_word(text), text) if sheet.kind != "csv" else text


def _edits(sheet: Sheet, rows: list[Cells]) -> list[Edit]:
    def name(cells: Mapping[str, str]) -> tuple[str, ...]:
        return tuple(cells.get(key, "") for key in sheet.key_columns)

    old, edits = {name(row.texts): row for row in sheet.rows}, list[Edit]()
    for cells in rows:
        was = old.get(name(cells))
        if was and sheet.kind == "table" and not any(cell.locked for cell in was.cells.values()):
            edits += (SetCell(sheet.id, was.key, key, text) for key, text in cells.items())
            del old[name(cells)]
        else:
            # What was said of a row still holds while its figures do.
            is_same = was and all(was.texts.get(key) == text for key, text in cells.items())
            edits.append(AddRow(sheet.id, was.texts if was and is_same else cells))
    gone = sheet.rows if sheet.kind != "table" else old.values()
    return [*(RemoveRow(sheet.id, row.key) for row in gone), *edits]
