"""What a cell's style does to its value, in any kind of workbook."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import WINDOWS_EPOCH

from torquetrace.batch.cells import Cell, Unreadable, text_of
from torquetrace.batch.reading.number_formats import (
    LONGEST_CODE,
    formatted_number,
    formatted_text,
)
from torquetrace.batch.reading.runs import Font, Run, joined
from torquetrace.batch.reading.unreadable import struck_out

MOST_STYLES = 100_000


class Style(NamedTuple):
    code: str = ""
    font: Font = Font()

    def number(self, value: float, epoch: datetime = WINDOWS_EPOCH) -> Cell:
        finite = math.isfinite(value)
        return self.other(formatted_number(value, self.code, epoch) if finite else str(value))

    def text(self, text: str | Sequence[Run]) -> Cell:
        if isinstance(text, str):
            cell = self.other(text) if text.strip() else None
        else:
            cell = joined(text, self.font)
        return formatted_text(cell, self.code) if isinstance(cell, str) else cell

    def other(self, cell: Cell) -> Cell:
        is_struck = self.font.struck and not isinstance(cell, Unreadable)
        return struck_out(text_of(cell)) if is_struck else cell


class StyleTable:
    """Excel's workbooks all list formats and fonts, and then the styles that refer to them."""

    def __init__(self) -> None:
        self._codes = dict(BUILTIN_FORMATS)
        self._fonts: list[Font] = []
        self._styles: list[Style] = []

    def add_code(self, number: int, code: str) -> None:
        self._codes[number] = code[:LONGEST_CODE]
        self._check_size()

    def add_font(self, font: Font) -> None:
        self._fonts.append(font)
        self._check_size()

    def add_style(self, code: int, font: int) -> None:
        self._styles.append(Style(self._codes.get(code, ""), self.font(font)))
        self._check_size()

    def font(self, number: int) -> Font:
        return self._fonts[number] if number < len(self._fonts) else Font()

    def style(self, number: int) -> Style:
        return self._styles[number] if number < len(self._styles) else Style()

    def _check_size(self) -> None:
        if len(self._codes) + len(self._fonts) + len(self._styles) > MOST_STYLES:
            raise ValueError("more styles than a spreadsheet can have")
