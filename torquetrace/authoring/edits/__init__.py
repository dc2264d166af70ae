"""Changed cells and added or removed rows, written into the rule files' text."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping

from kb.diagnostics import RuleBookError
from kb.numbers import MAYBE_THOUSANDS
from torquetrace.authoring.edits.csv_rows import edit_csv
from torquetrace.authoring.edits.model import AddRow, Edit, EditError, Plan, RemoveRow, SetCell
from torquetrace.authoring.edits.yaml_rows import edit_yaml, read_pairs
from torquetrace.authoring.sheets import Sheet

__all__ = ["AddRow", "Edit", "EditError", "RemoveRow", "SetCell", "apply_edits"]

LONGEST_CELL = 4000
# YAML reads no longer key.
LONGEST_KEY = 200
_WITH_UNIT = re.compile(r"[-+−]?\d[\d./ -]*((?![eE][-+\d])[°A-Za-z].*)")
_DECIMAL_COMMA = re.compile(r"[-+−]?\d+,\d+[^\d,.:]*")


def apply_edits(
    files: Mapping[str, str], sheets: Mapping[str, Sheet], edits: Iterable[Edit]
) -> dict[str, str]:
    """All the files, edited. `sheets` are those of `files`. The result is not checked."""
    plans: dict[str, Plan] = {}
    edits = list(edits)
    for edit in edits:
        if edit.sheet not in sheets:
            raise EditError(edit, "there is no such sheet")
        _note(plans.setdefault(edit.sheet, Plan(sheets[edit.sheet])), edit)
    edited = dict(files)
    for plan in plans.values():
        plan.changed = {n: c for n, c in plan.changed.items() if c and n not in plan.removed}
        if plan.sheet.kind == "table":
            _refuse_namesakes(plan, [edit for edit in edits if edit.sheet == plan.sheet.id])
        if plan.changed or plan.added or plan.removed:
            write = edit_csv if plan.sheet.kind == "csv" else edit_yaml
            edited[plan.sheet.file] = write(edited[plan.sheet.file], plan)
    return edited


def _note(plan: Plan, edit: Edit) -> None:
    sheet = plan.sheet
    if sheet.fixed_rows and not isinstance(edit, SetCell):
        raise EditError(edit, "this is a single value, so it has no rows to add or remove")
    if isinstance(edit, RemoveRow):
        plan.removed.add(_position(sheet, edit, edit.row))
    elif isinstance(edit, AddRow):
        cells = {key: _typed(sheet, edit, key, text) for key, text in edit.cells.items()}
        _refuse_nameless(sheet, edit, cells)
        above = len(sheet.rows) if edit.after is None else 0
        above = _position(sheet, edit, edit.after) + 1 if edit.after else above
        plan.added.setdefault(above, []).append(cells)
    else:
        position = _position(sheet, edit, edit.row)
        row, changed = sheet.rows[position], plan.changed.setdefault(position, {})
        changed.pop(edit.column, None)
        if edit.column in row.cells and edit.text.split() == row.cells[edit.column].text.split():
            return
        changed[edit.column] = _typed(sheet, edit, edit.column, edit.text)
        _refuse_lost_unit(sheet, edit, row.cells[edit.column].text, changed[edit.column])
        if row.cells[edit.column].locked:
            raise EditError(edit, "one statement covers this whole row; remove it and add it anew")
        if sheet.kind == "table" and edit.column in sheet.key_columns:
            _refuse_nameless(sheet, edit, dict.fromkeys(sheet.key_columns, changed[edit.column]))


def _refuse_lost_unit(sheet: Sheet, edit: SetCell, old: str, new: str) -> None:
    """160 typed over 150 °F, in a column of °C, could be either."""
    column, figure = sheet.column(edit.column), _WITH_UNIT.fullmatch(old)
    is_bare = column and column.kind == "number" and re.fullmatch(r"[-+−]?[\d.]+", new)
    if column and is_bare and figure and column.unit not in ("", figure[1]):
        raise EditError(edit, f"write its unit too: {new} {figure[1]} or {new} {column.unit}")


def _position(sheet: Sheet, edit: Edit, key: str) -> int:
    for position, row in enumerate(sheet.rows):
        if row.key == key:
            return position
    raise EditError(edit, f"there is no row '{key[:80]}'")


def _refuse_nameless(sheet: Sheet, edit: Edit, cells: Mapping[str, str]) -> None:
    filled = [bool(cells.get(key)) for key in sheet.key_columns]
    if not (all if sheet.kind == "table" else any)(filled):
        column = sheet.key_columns[filled.index(False)]
        raise EditError(edit, "the row needs a name; fill in this cell", column)


def _refuse_namesakes(plan: Plan, edits: list[Edit]) -> None:
    """YAML keeps one of two equal keys, so the other row would drop out of reach."""
    sheet, keys = plan.sheet, plan.sheet.key_columns
    kept = ((n, row) for n, row in enumerate(sheet.rows) if n not in plan.removed)
    rows = {row.key: row.texts | plan.changed.get(n, {}) for n, row in kept}
    added = (cells for new in plan.added.values() for cells in new)
    names = Counter(tuple(texts[key] for key in keys) for texts in (*rows.values(), *added))
    for edit in reversed(edits):
        if isinstance(edit, AddRow):
            name = tuple(_typed(sheet, edit, key, edit.cells[key]) for key in keys)
        elif isinstance(edit, SetCell) and edit.column in keys and edit.row in rows:
            name = tuple(rows[edit.row][key] for key in keys)
        else:
            continue
        if names[name] > 1:
            raise EditError(edit, f"there is already a row '{', '.join(name)}'", keys[-1])


def _typed(sheet: Sheet, edit: Edit, key: str, text: str) -> str:
    """The text as it is stored: on one line."""
    column = sheet.column(key)
    if column is None:
        raise EditError(edit, f"there is no column '{key[:80]}'")
    longest = LONGEST_KEY if sheet.kind == "table" and column.role == "key" else LONGEST_CELL
    if len(text) > longest:
        raise EditError(edit, f"this cell holds at most {longest} characters", key)
    text = " ".join(text.split())
    if not text.isprintable():
        raise EditError(edit, "the text holds an invisible character; type it again", key)
    # Sheets show decimal points, but a file with decimal commas would take 1,330 for 1.33.
    if column.kind in ("number", "list"):
        for word in text.split():
            if "," in word and MAYBE_THOUSANDS.fullmatch(word):
                either = f"{word.replace(',', '')} or {word.replace(',', '.')}"
                raise EditError(edit, f"'{word}' can be read in two ways; write {either}", key)
    if column.kind == "number" and re.fullmatch(r"[1-9]\d{0,2}( \d{3})+([.,]\d\d?)?", text):
        text = text.replace(" ", "")
    # In a list, the comma could part two numbers, so that is left for the checks to refuse.
    if column.kind == "number" and _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    if column.kind == "pairs":
        try:
            read_pairs(text)
        except RuleBookError as error:
            cause = f"{error.diagnostics[0].message}; write it like 'name: value, name: value'"
            raise EditError(edit, cause, key) from None
    return text
