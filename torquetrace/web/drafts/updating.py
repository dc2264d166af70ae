"""Carrying a draft's changes over to rules that have changed since it began, cell by cell."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from kb.book import RuleBook
from torquetrace.authoring.edits import AddRow, Edit, EditError, RemoveRow, SetCell, apply_edits
from torquetrace.authoring.sheets import Sheet
from torquetrace.web.drafts.review import review_of
from torquetrace.web.drafts.store import Draft
from torquetrace.web.grid import sheets_of


@dataclass
class Update:
    files: dict[str, str]
    # for the author to read first: what replaces another's change, and what cannot be kept
    clashes: list[str] = field(default_factory=list)


def update_of(draft: Draft, book: RuleBook) -> Update:
    review, today = review_of(book, draft), sheets_of(book)
    update = Update(dict(book.files))
    for file in sorted({*draft.base, *draft.files}):
        base, mine, theirs = (files.get(file) for files in (draft.base, draft.files, book.files))
        if mine in (base, theirs):
            continue
        if theirs == base:
            update.files.pop(file, None)
            update.files |= {} if mine is None else {file: mine}
            continue
        sheets = [sheet for sheet in review.base_sheets.values() if sheet.file == file]
        edits = [e for s in sheets for e in _edits(s, review.sheets.get(s.id, s))]
        kept = (_carried(e, review.base_sheets, today, update.clashes) for e in edits)
        try:
            if apply_edits(draft.base, review.base_sheets, edits).get(file) != mine:
                update.clashes.append(f"{file}: only your changes to cells and rows are kept.")
            update.files = apply_edits(update.files, today, filter(None, kept))
        except EditError as error:
            update.clashes.append(f"{file}: your changes cannot be kept ({error}).")
    return update


def _edits(base: Sheet, mine: Sheet) -> Iterator[Edit]:
    yield from (RemoveRow(base.id, row.key) for row in base.rows if not mine.row(row.key))
    above = ""
    for row in mine.rows:
        if earlier := base.row(row.key):
            above = row.key
            changed = {k: text for k, text in row.texts.items() if text != earlier.texts.get(k)}
            yield from (SetCell(base.id, row.key, key, text) for key, text in changed.items())
        else:
            yield AddRow(base.id, row.texts, above)


def _carried(
    edit: Edit, base: dict[str, Sheet], today: dict[str, Sheet], clashes: list[str]
) -> Edit | None:
    sheet = today.get(edit.sheet)
    if sheet is None or sheet.file != base[edit.sheet].file:
        clashes.append(f"{edit.sheet} is gone, so your change to it cannot be kept.")
        return None
    if isinstance(edit, AddRow):
        if any(row.texts == edit.cells for row in sheet.rows):
            return None
        return edit if not edit.after or sheet.row(edit.after) else AddRow(edit.sheet, edit.cells)
    was, now, place = base[edit.sheet].row(edit.row), sheet.row(edit.row), f"{sheet.id}, {edit.row}"
    assert was
    if isinstance(edit, RemoveRow):
        if now and now.texts != was.texts:
            clashes.append(f"{place} was changed meanwhile; your draft removes it.")
        return edit if now else None
    if now is None or edit.column not in now.cells:
        clashes.append(f"{place} is gone, so your '{edit.text}' cannot be kept.")
        return None
    theirs = now.cells[edit.column].text
    if theirs not in (was.texts.get(edit.column), edit.text):
        clashes.append(f"{place}, {edit.column}: your '{edit.text}' replaces their '{theirs}'.")
    return edit
