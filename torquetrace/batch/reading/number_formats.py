"""A workbook's number as its reader sees it: the format can make it a date, or add a unit."""

import math
import re
from functools import lru_cache

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from kb.units import listed_unit
from torquetrace.batch.cells import Cell, figure, text_of
from torquetrace.batch.reading.archive import Archive

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(°)')
_MOST_STYLES = 100_000


class NumberFormats:
    def __init__(self, archive: Archive, part: str | None, from_1904: bool) -> None:
        self._epoch = MAC_EPOCH if from_1904 else WINDOWS_EPOCH
        self._by_style: list[str] = []
        codes = dict(BUILTIN_FORMATS)
        for parent, element in archive.elements(part, 2) if part else ():
            number = int(element.get("numFmtId", 0))
            if parent == "numFmts":
                codes[number] = element.get("formatCode", "")[:255]
            elif parent == "cellXfs":
                self._by_style.append(codes.get(number, ""))
            if len(codes) + len(self._by_style) > _MOST_STYLES:
                raise ValueError("more styles than a spreadsheet can have")

    def cell(self, digits: str, style: int) -> Cell:
        value = float(digits)
        if not math.isfinite(value):
            return digits
        code = self._by_style[style] if style < len(self._by_style) else ""
        kind, words = _meaning(code)
        if kind in ("date", "duration"):
            try:
                moment: Cell = from_excel(value, self._epoch, timedelta=kind == "duration")
            except (OverflowError, ValueError):
                return value
            return moment
        if kind == "percent":
            return f"{text_of(value * 100)}%"
        if re.fullmatch("00+", code) and value.is_integer():
            return f"{value:0{len(code)}.0f}"
        if words:
            return figure(value, words)
        return int(value) if value.is_integer() and abs(value) < 1e15 else value


@lru_cache(maxsize=1024)
def _meaning(code: str) -> tuple[str, str]:
    """The kind of value, and the words that follow it: `0.0 "HP"` shows 100 as 100.0 HP."""
    code = code.partition(";")[0]
    if is_date_format(code):
        return "duration" if is_timedelta_format(code) else "date", ""
    if "%" in _LITERAL.sub("", code):
        return "percent", ""
    masked = _LITERAL.sub(lambda match: " " * len(match[0]), code)
    digits = list(re.finditer("[0#?]|general", masked, re.I))
    if not digits:
        return "number", ""
    before, after = (
        "".join("".join(found) for found in _LITERAL.findall(side)).strip()
        for side in (code[: digits[0].start()], code[digits[-1].end() :])
    )
    # A price stays a number; any other words after the figure may be a unit.
    return "number", after.strip("€$£¥)") or (before if listed_unit(before) else "")
