"""Edits written into a CSV file's text. Every other cell keeps its quotes and spaces."""

import re

from kb.csv_table import parse_csv
from kb.diagnostics import Problems
from torquetrace.authoring.edits.model import Plan

# A comment starts with #, and a spreadsheet would run the others. The loader drops the space.
_NEEDS_SPACE = re.compile(r"[#=@]|[-+](?![\d.,]*(?: [\w°·/ ]*)?$)")


def edit_csv(text: str, plan: Plan) -> str:
    sheet = plan.sheet
    table = parse_csv(sheet.file, text, Problems())
    delimiter = table.delimiter
    numeric = {column.key for column in sheet.columns if column.kind in ("number", "list")}
    names = list(table.headers)

    def written(column: str, typed: str) -> str:
        if column in numeric and table.decimal_mark == ",":
            typed = typed.replace(".", ",")
        return quoted(typed, delimiter)

    lines = text.split("\n")
    for position in range(len(sheet.rows), -1, -1):
        if position:
            start = sheet.rows[position - 1].line - 1
        else:
            start = next(iter(table.headers.values())).at.line - 1
        cells = raw_cells(lines, start, delimiter)
        end = start + 1 + sum(cell.count("\n") for cell in cells)
        for column, typed in plan.changed.get(position - 1, {}).items():
            old = cells[names.index(column)]
            indent = old[: len(old) - len(old.lstrip(" "))]
            cells[names.index(column)] = indent + written(column, typed)
        records = [] if position - 1 in plan.removed else [cells]
        for new in plan.added.get(position, ()):
            records.append([written(name, new.get(name, "")) for name in names])
        lines[start:end] = [delimiter.join(record) for record in records]
    return "\n".join(lines)


def quoted(text: str, delimiter: str) -> str:
    """As a cell, in quotes if it needs them."""
    spaced = _NEEDS_SPACE.match(text)
    if spaced or delimiter in text or '"' in text or "\n" in text:
        return '"' + (" " if spaced else "") + text.replace('"', '""') + '"'
    return text


def raw_cells(lines: list[str], start: int, delimiter: str) -> list[str]:
    """The cells of the record that starts on this line, exactly as they are written."""
    cell = re.compile(rf' *"(?:[^"]|"")*+"|(?! *")[^{delimiter}]*')
    record, cells, position = lines[start], [], 0
    while position <= len(record):
        if match := cell.match(record, position):
            cells.append(match[0])
            position = match.end() + 1
        else:
            start += 1
            record += "\n" + lines[start]
    return cells
