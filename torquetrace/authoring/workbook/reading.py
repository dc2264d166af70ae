"""Finding each exported table again, after sheets were renamed and rows and columns moved."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from torquetrace.authoring.workbook.baseline import MARK, Baseline, BaseTable, read_baseline
from torquetrace.authoring.workbook.errors import WorkbookError, address
from torquetrace.authoring.workbook.layout import CHOICES, CONTENTS
from torquetrace.authoring.workbook.pages import Page, Unreadable
from torquetrace.authoring.workbook.values import Typed, names_by_number, typed

# The tag and the headings are looked for this far down.
_TOP_ROWS = 50


@dataclass
class Remarks:
    """What an import has to tell."""

    # what stops the import; and what the user should know about it
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class FoundTable:
    """An exported table, as the workbook now has it."""

    base: BaseTable
    tab: str
    # each column's position in the sheet, by key; each row's number, and its cells by key
    positions: dict[str, int]
    numbers: list[int] = field(default_factory=list)
    rows: list[dict[str, Typed]] = field(default_factory=list)

    @property
    def texts(self) -> list[dict[str, str]]:
        return [{key: cell.text for key, cell in row.items()} for row in self.rows]

    def address(self, row: int | None = None, column: str = "") -> str:
        """`row` counts the table's rows from 0."""
        number = 0 if row is None else self.numbers[row]
        return address(self.tab, number, self.positions.get(column, 0))


def _is_record(page: Page) -> bool:
    return bool(page.rows) and page.rows[0][:1] == [MARK]


def find_baseline(pages: list[Page]) -> Baseline:
    for page in filter(_is_record, pages):
        return read_baseline(page.rows)
    raise WorkbookError(
        ["this workbook is not from 'torquetrace rules export', or has lost its hidden sheets"]
    )


def find_tables(pages: list[Page], baseline: Baseline, remarks: Remarks) -> Iterator[FoundTable]:
    """Those that can be read in full."""
    by_tag = {_words(table.tag): table for table in baseline.tables}
    by_tab = {table.tab: table for table in baseline.tables}
    claims: dict[str, list[Page]] = defaultdict(list)
    for page in pages:
        tags = (_words(value) for row in page.rows[:_TOP_ROWS] for value in row)
        if table := next((by_tag[tag] for tag in tags if tag in by_tag), by_tab.get(page.tab)):
            claims[table.id].append(page)
        elif page.tab not in (CONTENTS, CHOICES) and any(page.rows) and not _is_record(page):
            remarks.notes.append(f"{address(page.tab)} is not an exported table, so it is ignored.")
    if missing := [address(table.tab) for table in baseline.tables if table.id not in claims]:
        names = ", ".join(missing[:5]) + (f" and {len(missing) - 5} more" if missing[5:] else "")
        remarks.notes.append(f"Sheets that are missing leave their tables as they are: {names}.")
    for table in baseline.tables:
        if len(holders := claims[table.id]) > 1:
            tabs = " and ".join(address(page.tab) for page in holders)
            remarks.problems.append(f"{tabs} hold the same table; delete all but one")
        elif holders and (found := _read_table(holders[0], table, remarks)):
            yield found


def _words(value: Any) -> str:
    return " ".join(value.split()) if isinstance(value, str) else ""


def _read_table(page: Page, base: BaseTable, remarks: Remarks) -> FoundTable | None:
    before = len(remarks.problems)
    wanted = {column.heading: column.key for column in base.columns}
    # Their case does not matter, unless it is all that tells two apart.
    spelt = {heading.casefold(): heading for heading in wanted}
    words = ([_words(value) for value in row] for row in page.rows[:_TOP_ROWS] or [[]])
    tops = [[w if w in wanted else spelt.get(w.casefold(), w) for w in row] for row in words]
    top = max(range(len(tops)), key=lambda n: len(wanted.keys() & tops[n]))
    headings = tops[top]
    for heading in wanted:
        if (count := headings.count(heading)) != 1:
            cause = "stands twice" if count else "is missing; put it back as it was"
            remarks.problems.append(
                f"{address(page.tab, top + 1)}: the heading '{heading}' {cause}"
            )
    if len(remarks.problems) > before:
        return None
    found = FoundTable(base, page.tab, {key: headings.index(h) + 1 for h, key in wanted.items()})
    _read_rows(page, top + 1, found, remarks)
    filled = {n for row in page.rows[top:] for n, value in enumerate(row, 1) if value is not None}
    for position in sorted(filled - set(found.positions.values()))[:5]:
        where = address(page.tab, top + 1, position)
        remarks.notes.append(f"{where}: this column is not part of the table, so it is ignored.")
    return found if len(remarks.problems) == before else None


def _read_rows(page: Page, top: int, found: FoundTable, remarks: Remarks) -> None:
    names = {column.key: names_by_number(found.base, column) for column in found.base.columns}
    for number, values in enumerate(page.rows[top:], top + 1):
        cells = {}
        for column in found.base.columns if values else ():
            position = found.positions[column.key]
            value = values[position - 1] if position <= len(values) else None
            try:
                if isinstance(value, Unreadable):
                    raise ValueError(value.cause)
                cell = typed(value, column)
            except ValueError as error:
                remarks.problems.append(f"{address(page.tab, number, position)}: {error}")
                continue
            name = names[column.key].get(cell.text) if cell.is_number else None
            cells[column.key] = Typed(name) if name else cell
        if any(cell.text for cell in cells.values()):
            found.numbers.append(number)
            found.rows.append(cells)
