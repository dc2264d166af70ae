"""What the user changed in one table since the export, as edits to the table as it is today."""

from collections.abc import Mapping

from torquetrace.authoring.edits import AddRow, Edit, RemoveRow, SetCell
from torquetrace.authoring.sheets import Sheet
from torquetrace.authoring.sheets.pairing import is_reordered, pair_rows
from torquetrace.authoring.workbook.baseline import BaseColumn, BaseTable
from torquetrace.authoring.workbook.reading import FoundTable, Remarks
from torquetrace.authoring.workbook.values import as_exported, as_written

_EXPORT_ANEW = "export anew and make the change there"


def sheet_for(base: BaseTable, sheets: Mapping[str, Sheet]) -> Sheet | None:
    """Rules for one fact are numbered in file order, so their conditions tell them apart."""

    def rule(sheet_id: str) -> str:
        return sheet_id.rstrip("0123456789").removesuffix(".") if "." in sheet_id else sheet_id

    alike = (s for s in sheets.values() if (s.file, s.when) == (base.file, base.when))
    return next((sheet for sheet in alike if rule(sheet.id) == rule(base.id)), None)


class Merge:
    """The edits that one table of a workbook asks for."""

    def __init__(self, found: FoundTable, sheet: Sheet | None, remarks: Remarks) -> None:
        self.found, self.remarks, base = found, remarks, found.base
        self.exported = [as_exported(row, base) for row in base.rows]
        self.mine = found.texts
        # each edit, with the table row of the workbook that it comes from
        self.edits: list[tuple[Edit, int | None]] = []
        self.today = [as_exported(row.texts, base) for row in sheet.rows] if sheet else []
        self.is_outdated = self.today != self.exported
        if self.mine == self.exported:
            return
        if sheet is None:
            self._clash(None, "", "this table's rule was changed or removed")
            return
        self.sheet = sheet
        since = pair_rows(self.exported, self.today, base.keys)
        self.now_at = {was: now for now, was in since.items()}
        self.newer = [row for n, row in enumerate(self.today) if n not in since]
        self._merge(pair_rows(self.exported, self.mine, base.keys))

    def _clash(self, row: int | None, column: str, what: str) -> None:
        where = self.found.address(row, column)
        self.remarks.problems.append(f"{where}: since the export, {what}; {_EXPORT_ANEW}")

    def _name(self, texts: Mapping[str, str]) -> list[str]:
        return [texts.get(key, "") for key in self.found.base.keys]

    def _merge(self, pairs: dict[int, int]) -> None:
        resorted = is_reordered(pairs)
        if resorted and self.sheet.ordered:
            where = self.found.address()
            self.remarks.notes.append(
                f"{where}: the rows keep the order that they have in the rules."
            )
        after = ""
        for row in range(len(self.mine)):
            if row in pairs:
                self._change(row, pairs[row])
                if pairs[row] in self.now_at:
                    after = self.sheet.rows[self.now_at[pairs[row]]].key
            elif resorted and self.sheet.ordered:
                self.remarks.problems.append(
                    f"{self.found.address(row)}: rows are tried from the top and this sheet was "
                    "sorted, so the new row has no clear place; put the other rows back in order"
                )
            else:
                self._add(row, None if resorted else after)
        for was in sorted(set(range(len(self.exported))) - set(pairs.values())):
            self._remove(was)

    def _text(self, row: int, column: BaseColumn) -> str | None:
        """None if it cannot be taken."""
        cell, today = self.found.rows[row][column.key], self.sheet.column(column.key)
        if today is None or (today.kind, today.unit) != (column.kind, column.unit):
            self._clash(row, column.key, "this column was removed or has another unit")
        elif cell.doubt:
            self.remarks.problems.append(f"{self.found.address(row, column.key)}: {cell.doubt}")
        else:
            return as_written(cell, column, self.found.base)
        return None

    def _change(self, row: int, was: int) -> None:
        exported, mine = self.exported[was], self.mine[row]
        today = self.today[self.now_at[was]] if was in self.now_at else None
        for column in self.found.base.columns:
            key = column.key
            if mine[key] == exported[key] or (text := self._text(row, column)) is None:
                continue
            if today is None or self._name(today) not in (self._name(exported), self._name(mine)):
                # The same change may have been imported before, and have made it another row.
                if mine not in self.newer:
                    self._clash(row, key, "this row was removed or renamed in the rules")
            elif today[key] == exported[key]:
                name = self.sheet.rows[self.now_at[was]].key
                self.edits.append((SetCell(self.sheet.id, name, key, text), row))
            elif today[key] != mine[key]:
                theirs = f"the rules changed this from '{exported[key]}' to '{today[key]}'"
                self._clash(row, key, f"{theirs}, and the workbook says '{mine[key]}'")

    def _add(self, row: int, after: str | None) -> None:
        mine = self.mine[row]
        if mine in self.newer:
            return
        if any(self._name(other) == self._name(mine) for other in self.newer):
            self._clash(row, "", "a row of this name was added to the rules, with other values")
            return
        cells = {c.key: self._text(row, c) for c in self.found.base.columns if mine[c.key]}
        filled = {key: text for key, text in cells.items() if text is not None}
        if len(filled) == len(cells):
            self.edits.append((AddRow(self.sheet.id, filled, after), row))

    def _remove(self, was: int) -> None:
        if was not in self.now_at:
            return
        today, name = self.today[self.now_at[was]], self.sheet.rows[self.now_at[was]].key
        if today == self.exported[was]:
            self.edits.append((RemoveRow(self.sheet.id, name), None))
        elif today not in self.mine:
            self._clash(None, "", f"the rules changed the row '{name}', which is deleted here")
