"""What a cell's style does to its value, in any kind of workbook."""

import math
from datetime import datetime

from openpyxl.utils.datetime import WINDOWS_EPOCH

from torquetrace.base.workbooks.styles import Run, Style
from torquetrace.batch.cells import Cell, Unreadable, text_of
from torquetrace.batch.reading.number_formats import formatted_number, formatted_text
from torquetrace.batch.reading.runs import joined
from torquetrace.batch.reading.unreadable import struck_out


def as_seen(style: Style, stored: Cell | list[Run], epoch: datetime = WINDOWS_EPOCH) -> Cell:
    """A workbook stores every number as a float."""
    if isinstance(stored, float):
        finite = math.isfinite(stored)
        number = formatted_number(stored, style.code, epoch) if finite else str(stored)
        return _unless_struck(style, number)
    if isinstance(stored, list):
        text = joined(stored, style.font)
    elif isinstance(stored, str):
        text = _unless_struck(style, stored) if stored.strip() else None
    else:
        return _unless_struck(style, stored)
    return formatted_text(text, style.code) if isinstance(text, str) else text


def _unless_struck(style: Style, cell: Cell) -> Cell:
    is_struck = style.font.struck and not isinstance(cell, Unreadable)
    return struck_out(text_of(cell)) if is_struck else cell
