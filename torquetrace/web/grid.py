"""A sheet made ready to show: which rows and columns, and which cells stand out."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from kb.book import RuleBook
from torquetrace.authoring.sheets import Cell, Column, Row, Sheet, Spot, read_sheets

# An excerpt shows this many rows on either side of a cell that was used.
_NEIGHBOURS = 3
_FEW_ROWS, _FEW_COLUMNS = 16, 5


@lru_cache(8)
def sheets_of(book: RuleBook) -> dict[str, Sheet]:
    return read_sheets(book)


@dataclass(frozen=True)
class Grid:
    sheet: Sheet
    columns: list[Column]
    # None stands for rows that are left out
    rows: list[Row | None]
    used: Collection[Spot] = ()
    is_excerpt: bool = False

    def is_used(self, row: Row, column: Column | None = None) -> bool:
        """A spot without a column means all the row's figures."""
        own = [spot.column for spot in self.used if spot.row == row.key]
        if column is None:
            return bool(own)
        return column.key in own or ("" in own and column.role == "data")

    @property
    def remarks(self) -> list[tuple[str, Cell]]:
        """The cells with a reason that no column shows, each with the name of its place."""
        if any(column.key == "reason" for column in self.columns):
            return []
        found: dict[tuple[str, str], tuple[str, Cell]] = {}
        for row in filter(None, self.rows):
            for column in self.columns:
                if (cell := row.cells[column.key]).reason:
                    found.setdefault(
                        (row.key, cell.reason), (_place(self.sheet, row, column), cell)
                    )
        return list(found.values())


def row_name(sheet: Sheet, row: Row) -> str:
    """In words, where the rules have words for its keys."""
    names = [c.choices.get(row.cells[c.key].text) for c in sheet.columns if c.role == "key"]
    return ", ".join(filter(None, names)) if names and all(names) else row.key


def _place(sheet: Sheet, row: Row, column: Column) -> str:
    return column.title if sheet.fixed_rows else f"{row_name(sheet, row)}, {column.title}"


def whole(sheet: Sheet, used: Collection[Spot] = ()) -> Grid:
    filled = [c for c in sheet.columns if any(row.cells[c.key].text for row in sheet.rows)]
    return Grid(sheet, filled or list(sheet.columns), list(sheet.rows), used)


def excerpt(sheet: Sheet, used: Collection[Spot]) -> Grid:
    """The cells that were used, with enough around them to be found on the printed page."""
    full = whole(sheet, used)
    hits = [number for number, row in enumerate(sheet.rows) if full.is_used(row)]
    rows: list[Row | None] = []
    for number, row in enumerate(sheet.rows):
        near = any(abs(number - hit) <= _NEIGHBOURS for hit in hits or [0])
        if near or len(sheet.rows) <= _FEW_ROWS:
            rows.append(row)
        elif not rows or rows[-1]:
            rows.append(None)
    columns = figures = [column for column in full.columns if column.role != "remark"]
    if len(columns) > _FEW_COLUMNS and sheet.kind == "csv":
        wanted = [c for c in columns if any(full.is_used(sheet.rows[hit], c) for hit in hits)]
        columns = [column for column in columns if column.role == "key" or column in wanted]
    return Grid(sheet, columns, rows, used, None in rows or columns != figures)
