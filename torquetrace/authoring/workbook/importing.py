"""A workbook's changes, written into a copy of the rule files."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from kb.book import RuleBook
from kb.diagnostics import Diagnostic
from torquetrace.authoring.edits import Edit, EditError, apply_edits
from torquetrace.authoring.sheets import Sheet, read_sheets, spot_at
from torquetrace.authoring.sheets.pairing import pair_rows
from torquetrace.authoring.workbook import limits
from torquetrace.authoring.workbook.errors import WorkbookError, printable
from torquetrace.authoring.workbook.merging import Merge, sheet_for
from torquetrace.authoring.workbook.pages import read_pages
from torquetrace.authoring.workbook.reading import FoundTable, Remarks, find_baseline, find_tables
from torquetrace.authoring.workbook.values import as_exported

_MOST_REFUSED_EDITS = 10


@dataclass(frozen=True)
class Imported:
    """What a workbook would make of the rule files."""

    # the whole book, edited and not yet checked
    files: dict[str, str]
    edits: list[Edit]
    notes: list[str]
    _book: RuleBook
    _tables: Mapping[str, FoundTable]

    @cached_property
    def _sheets(self) -> dict[str, Sheet]:
        return read_sheets(self._book, self.files)

    def cell_of(self, diagnostic: Diagnostic) -> str:
        """Where a diagnostic about `files` is in the workbook; empty if it is not in a table."""
        spot = spot_at(self._sheets, diagnostic.at)
        if spot is None or spot.sheet not in self._tables:
            return ""
        found, rows = self._tables[spot.sheet], self._sheets[spot.sheet].rows
        edited = [as_exported(row.texts, found.base) for row in rows]
        pairs = pair_rows(edited, found.texts, found.base.keys)
        row = next(
            (mine for mine, position in pairs.items() if rows[position].key == spot.row), None
        )
        return found.address(row, spot.column)


def read_workbook(content: bytes, book: RuleBook) -> Imported:
    """WorkbookError if it cannot be read, or clashes with changes made since it was exported."""
    pages, sheets, remarks = read_pages(content), read_sheets(book), Remarks()
    baseline = find_baseline(pages)
    tables: dict[str, FoundTable] = {}
    edits: list[tuple[Edit, int | None]] = []
    outdated = []
    for found in find_tables(pages, baseline, remarks):
        sheet = sheet_for(found.base, sheets)
        merge = Merge(found, sheet, remarks)
        edits += merge.edits
        outdated += [found.address()] if merge.is_outdated else []
        if sheet:
            tables[sheet.id] = found
    if baseline.rules_version != book.version:
        remarks.notes.insert(0, _since(outdated))
    if sum(sheets[edit.sheet].kind != "csv" for edit, _ in edits) > limits.YAML_EDITS:
        cause = f"one import takes {limits.YAML_EDITS} changes to tables that are kept in YAML"
        raise WorkbookError([cause], holds_edits=True)
    files = _applied(book, sheets, tables, edits, remarks)
    if remarks.problems:
        raise WorkbookError(remarks.problems, holds_edits=True)
    notes = [printable(note) for note in remarks.notes]
    return Imported(files, [edit for edit, _ in edits], notes, book, tables)


def _since(outdated: list[str]) -> str:
    more = f" and {len(outdated) - 10} more" if outdated[10:] else ""
    where = f" in {', '.join(outdated[:10])}{more}" if outdated else ""
    return (
        f"The rules have changed{where} since this workbook was exported. Those changes are kept: "
        "only what differs from the export is imported. Export anew before you edit further."
    )


def _applied(
    book: RuleBook,
    sheets: Mapping[str, Sheet],
    tables: Mapping[str, FoundTable],
    edits: list[tuple[Edit, int | None]],
    remarks: Remarks,
) -> dict[str, str]:
    """Each edit that is refused is left out, so that one run names several."""
    for _ in range(_MOST_REFUSED_EDITS):
        try:
            return apply_edits(book.files, sheets, (edit for edit, _ in edits))
        except EditError as error:
            edit, row = next(pair for pair in edits if pair[0] is error.edit)
            where = tables[edit.sheet].address(row, error.spot.column)
            remarks.problems.append(f"{where}: {error.cause}")
            edits = [pair for pair in edits if pair[0] is not edit]
    return {}
