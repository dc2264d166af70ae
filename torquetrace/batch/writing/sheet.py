"""One sheet of the output workbook, written row by row. Text is only ever written as text."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_range_abs  # type: ignore[import-untyped]

from torquetrace.batch import limits
from torquetrace.batch.cells import Cell, text_of

_LINE_HEIGHT = 13.5
_MOST_LINES = 12
_BASE = {
    "font_size": 10,
    "align": "left",
    "indent": 1,
    "valign": "vcenter",
    "text_wrap": True,
    "bottom": 1,
    "bottom_color": "#D9DEE4",
}
_HEADER = {"bold": True, "font_color": "#FFFFFF"}
_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "torque": {"num_format": "[<100]0.0;0"},
    "factor": {"num_format": "0.00#"},
    "date": {"num_format": "yyyy-mm-dd"},
    "quiet": {"font_color": "#5F6B77", "text_wrap": False},
    "title": {"bold": True},
    "selected": {"bg_color": "#E2F1E4", "font_color": "#14532D", "bold": True},
    "needs_input": {"bg_color": "#FFF3CD", "font_color": "#664D03"},
    "refer": {"bg_color": "#E1ECF7", "font_color": "#1B4470"},
    "no_fit": {"bg_color": "#ECEEF0", "font_color": "#414A53"},
    "error": {"bg_color": "#FADBD8", "font_color": "#842029", "bold": True},
    "own_header": _HEADER | {"bg_color": "#5F6B77"},
    "result_header": _HEADER | {"bg_color": "#1B4470"},
}


class Heading(NamedTuple):
    """A column's title, width and look."""

    text: str
    width: int
    look: str = "result_header"


class Sheet:
    """One sheet of the output."""

    def __init__(self, workbook: Any, name: str, headings: Sequence[Heading], frozen: int) -> None:
        self._sheet = sheet = workbook.add_worksheet(name)
        self._looks = {name: workbook.add_format(_BASE | look) for name, look in _LOOKS.items()}
        self._widths = [heading.width for heading in headings]
        self._row = 0
        for place, width in enumerate(self._widths):
            sheet.set_column(place, place, width)
        sheet.freeze_panes(1, frozen)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.5)
        self.add([(heading.text, heading.look) for heading in headings])

    def add(self, cells: Sequence[tuple[Cell, str]]) -> None:
        """Each cell with its look; an empty look is the plain one."""
        for place, (cell, look) in enumerate(cells):
            self._write(place, cell, look)
        # Not every spreadsheet fits a row to its wrapped text by itself.
        lines = max(
            math.ceil(len(cell) / (width - 2)) if isinstance(cell, str) else 1
            for (cell, _), width in zip(cells, self._widths, strict=True)
        )
        lines = min(max(lines, 1 if self._row else 2), _MOST_LINES)
        # The row before has gone to disk, but XlsxWriter would remember its height to the end.
        self._sheet.row_info.clear()
        self._sheet.row_sizes.clear()
        self._sheet.set_row(self._row, _LINE_HEIGHT * lines + 5)
        self._row += 1

    def offer(self, place: int, first: int, count: int) -> None:
        """A drop-down in the next row, of `count` cells from `first` on. Other text is taken."""
        if count:
            row = self._row
            cells = {"source": f"={xl_range_abs(row, first, row, first + count - 1)}"}
            options = cells | {"validate": "list", "show_error": False}
            self._sheet.data_validation(row, place, row, place, options)

    def add_filter(self) -> None:
        self._sheet.autofilter(0, 0, self._row - 1, len(self._widths) - 1)

    def _write(self, place: int, cell: Cell, look: str) -> None:
        sheet, row = self._sheet, self._row
        if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e15:
            sheet.write_number(row, place, cell, self._looks[look or "plain"])
            return
        if isinstance(cell, datetime) and cell.year > 1900 and cell.time() == cell.min.time():
            sheet.write_datetime(row, place, cell, self._looks["date"])
            return
        text, style = text_of(cell)[: limits.CELL_CHARACTERS], self._looks[look or "plain"]
        if not text:
            sheet.write_blank(row, place, None, style)
        else:
            sheet.write_string(row, place, text, style)
