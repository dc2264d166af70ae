"""A sheet as a form, and the edits that the form means when it comes back.

The form carries what it showed. So only cells that were really changed are written, even if the
sheet has changed meanwhile in another window.
"""

import json
from dataclasses import dataclass, field
from typing import Self

from pydantic import TypeAdapter, ValidationError

from torquetrace.authoring.edits import AddRow, Edit, EditError, RemoveRow, SetCell
from torquetrace.authoring.sheets import Row, Sheet
from torquetrace.serving.problems import Problem
from torquetrace.web.request import PageRequest

_SHOWN = TypeAdapter(dict[str, dict[str, str]])
# where a new row goes, unless it is "after KEY"
TOP = "top"


@dataclass
class SheetForm:
    """One table's form, with what was typed into it."""

    sheet: Sheet
    # by row key and column key
    typed: dict[tuple[str, str], str] = field(default_factory=dict)
    removed: list[str] = field(default_factory=list)
    new_row: dict[str, str] = field(default_factory=dict)
    position: str = ""
    shown: dict[str, dict[str, str]] = field(default_factory=dict)

    @classmethod
    def as_sent(cls, sheet: Sheet, request: PageRequest) -> Self:
        try:
            shown = _SHOWN.validate_json(request.text("shown"))
        except ValidationError:
            raise Problem(422, "the form is incomplete; load the table again") from None
        form = cls(sheet, position=request.text("position"), shown=shown)
        for number, (key, texts) in enumerate(shown.items()):
            if request.text(f"remove-{number}"):
                form.removed.append(key)
            for place, (column, text) in enumerate(texts.items()):
                name = f"cell-{number}-{place}"
                if name in request.form and request.text(name).split() != text.split():
                    form.typed[key, column] = request.text(name)
        typed = {column.key: request.text(f"new-{column.key}").strip() for column in sheet.columns}
        form.new_row = {key: text for key, text in typed.items() if text}
        return form

    @property
    def showing(self) -> str:
        keys = [column.key for column in self.sheet.columns]
        rows = {row.key: {key: row.cells[key].text for key in keys} for row in self.sheet.rows}
        return json.dumps(rows, ensure_ascii=False)

    def text(self, row: Row, column: str) -> str:
        return self.typed.get((row.key, column), row.cells[column].text)

    def width(self, column: str) -> int:
        """In characters."""
        return max((len(self.text(row, column)) for row in self.sheet.rows), default=0)

    def edits(self) -> list[Edit]:
        sheet = self.sheet
        edits: list[Edit] = [RemoveRow(sheet.id, key) for key in self.removed]
        for (key, column), text in self.typed.items():
            edit, row = SetCell(sheet.id, key, column, text), sheet.row(key)
            now = row.texts.get(column) if row else None
            if now is not None and now not in (self.shown[key][column], text):
                raise EditError(
                    edit, f"it was changed to '{now}' meanwhile; save again to replace it"
                )
            edits.append(edit)
        if self.new_row:
            after = {"": None, TOP: ""}.get(self.position, self.position.removeprefix("after "))
            edits.append(AddRow(sheet.id, self.new_row, after))
        return edits
