"""A CSV file as cells and comments, which say the same however a spreadsheet saved them."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from kb.csv_table import parse_csv
from kb.diagnostics import Problems, RuleBookError
from torquetrace.authoring.edits.csv_rows import quoted, raw_cells
from torquetrace.authoring.merging.clashes import UnmergeableError


class Dialect(NamedTuple):
    """How a file parts its cells and writes its decimals."""

    delimiter: str = ","
    decimal_mark: str = "."


class Cell(NamedTuple):
    """One cell. Two that have the same `meaning` are the same, as 0.60 and 0,6 are."""

    # with a decimal point
    text: str
    meaning: str
    is_number: bool = False
    # exactly as it stands in a file of this dialect
    raw: str = ""
    dialect: Dialect | None = None

    def written(self, dialect: Dialect) -> str:
        if dialect == self.dialect:
            return self.raw
        text = self.text.replace(".", dialect.decimal_mark) if self.is_number else self.text
        return quoted(text, dialect.delimiter)


BLANK, DASH = Cell("", ""), Cell("-", "-")


@dataclass(eq=False)
class Record:
    """The header or a row, with the comment and blank lines above it."""

    above: list[str]
    # by the column's name
    cells: dict[str, Cell]

    @property
    def meanings(self) -> dict[str, str]:
        return {name: cell.meaning for name, cell in self.cells.items()}

    def name(self, keys: list[str]) -> tuple[str, ...]:
        return tuple(self.cells.get(key, BLANK).meaning for key in keys)

    def label(self, keys: list[str]) -> str:
        texts = (self.cells.get(key, BLANK).text for key in keys)
        return " ".join(text for text in texts if text not in ("", "-"))


@dataclass(eq=False)
class Grid:
    """A whole CSV file."""

    header: Record
    rows: list[Record]
    below: list[str]
    dialect: Dialect

    @property
    def content(self) -> object:
        """What is left of it once the way of saving is set aside."""
        records = [self.header, *self.rows]
        comments = [r.above for r in records] + [self.below]
        gists = [[gist for line in lines if (gist := comment_gist(line))] for lines in comments]
        return [list(record.meanings.items()) for record in records], gists

    def unit(self, column: str) -> str:
        return self.header.cells[column].meaning.partition("[")[2]

    def text(self) -> str:
        lines = []
        for record in (self.header, *self.rows):
            cells = (
                record.cells.get(name, BLANK).written(self.dialect) for name in self.header.cells
            )
            lines += [*record.above, self.dialect.delimiter.join(cells)]
        return "\n".join([*lines, *self.below]) + "\n"


def read_grid(file: str, text: str) -> Grid:
    try:
        table = parse_csv(file, text, Problems())
    except RuleBookError:
        raise UnmergeableError("one of them cannot be read") from None
    if table.lacks_rows:
        raise UnmergeableError("one of them has a row of the wrong length")
    dialect, lines = Dialect(table.delimiter, table.decimal_mark), text.rstrip("\n").split("\n")
    numeric = {name for name, kind in table.columns.items() if kind.kind in ("number", "list")}
    # Spaces in a heading mean nothing.
    headings: dict[str, Any] = {
        name: heading.replace(" ", "") for name, heading in table.headers.items()
    }
    records, end = [], 0
    for texts, values in ((table.headers, headings), *((r.texts, r.values) for r in table.rows)):
        start = next(iter(texts.values())).at.line - 1
        raws, cells = raw_cells(lines, start, dialect.delimiter), {}
        for (name, written), raw in zip(texts.items(), raws, strict=False):
            is_number = name in numeric and values is not headings
            typed = written.replace(dialect.decimal_mark, ".") if is_number else str(written)
            cells[name] = Cell(typed, _meaning(typed, values.get(name)), is_number, raw, dialect)
        records.append(Record(_comments(lines[end:start]), cells))
        end = start + 1 + sum(raw.count("\n") for raw in raws)
    return Grid(records[0], records[1:], _comments(lines[end:]), dialect)


def comment_gist(line: str) -> str:
    """A spreadsheet splits a comment into cells, quotes them and pads the line."""
    return " ".join(re.sub(r'[",;]', " ", line).split())


def _comments(lines: list[str]) -> list[str]:
    """Without what belongs to one dialect: a `sep=` line, and the delimiters of an empty row."""
    return [line if "#" in line else "" for line in lines if not line.startswith("sep=")]


def _meaning(text: str, value: object) -> str:
    """`value` is None for a dash, a remark and a mistake."""
    if value is None:
        return "-" if text in ("–", "—", "−") else " ".join(text.split())
    return " ".join(str(value).split())
