"""One sheet of the output workbook, written row by row. Text is only ever written as text."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from torquetrace.batch import limits
from torquetrace.batch.cells import Cell, text_of

_LINE_HEIGHT = 13.5
_MOST_LINES = 6
_BASE = {
    "font_size": 10,
    "valign": "top",
    "text_wrap": True,
    "bottom": 1,
    "bottom_color": "#D9DEE4",
}
_HEADER = {"bold": True, "font_color": "#FFFFFF", "valign": "vcenter"}
_LOOKS: dict[str, dict[str, object]] = {
    "text": {"align": "left", "indent": 1},
    "number": {"align": "right", "indent": 1},
    "torque": {"align": "right", "indent": 1, "num_format": "[<100]0.0;0"},
    "factor": {"align": "right", "indent": 1, "num_format": "0.00#"},
    "date": {"align": "left", "indent": 1, "num_format": "yyyy-mm-dd"},
    "quiet": {"align": "left", "indent": 1, "font_color": "#5F6B77", "text_wrap": False},
    "title": {"bold": True, "align": "left", "indent": 1},
    "selected": {"align": "center", "bg_color": "#E2F1E4", "font_color": "#14532D", "bold": True},
    "needs_input": {"align": "center", "bg_color": "#FFF3CD", "font_color": "#664D03"},
    "refer": {"align": "center", "bg_color": "#E1ECF7", "font_color": "#1B4470"},
    "no_fit": {"align": "center", "bg_color": "#ECEEF0", "font_color": "#414A53"},
    "error": {"align": "center", "bg_color": "#FADBD8", "font_color": "#842029", "bold": True},
    "own_header": _HEADER | {"bg_color": "#5F6B77", "align": "left", "indent": 1},
    "result_header": _HEADER | {"bg_color": "#1B4470", "align": "left", "indent": 1},
}


class Heading(NamedTuple):
    text: str
    width: int
    look: str = "result_header"


class Sheet:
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
        # Rows below take the height of their text by themselves.
        lines = max(math.ceil((len(each.text) + 3) / each.width) for each in headings)
        sheet.set_row(0, _LINE_HEIGHT * min(lines, _MOST_LINES) + 12)
        self.add([(heading.text, heading.look) for heading in headings])

    def add(self, cells: Sequence[tuple[Cell, str]]) -> None:
        """Each cell with its look; an empty look goes by the kind of value."""
        for place, (cell, look) in enumerate(cells):
            self._write(place, cell, look)
        self._row += 1

    def add_filter(self) -> None:
        self._sheet.autofilter(0, 0, self._row - 1, len(self._widths) - 1)

    def _write(self, place: int, cell: Cell, look: str) -> None:
        sheet, row = self._sheet, self._row
        if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e15:
            sheet.write_number(row, place, cell, self._looks[look or "number"])
            return
        if isinstance(cell, datetime) and cell.year > 1900 and cell.time() == cell.min.time():
            sheet.write_datetime(row, place, cell, self._looks["date"])
            return
        text, style = text_of(cell)[: limits.CELL_CHARACTERS], self._looks[look or "text"]
        if not text:
            sheet.write_blank(row, place, None, style)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and copy it into the XML as it is.
            sheet.write_rich_string(row, place, text[:1], text[1:2], text[2:], style)
        else:
            sheet.write_string(row, place, text, style)
