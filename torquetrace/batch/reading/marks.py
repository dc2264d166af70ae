"""Marks typed beside a value, in any kind of file: 980², 980*, 55 (struck out)."""

import re
from collections.abc import Iterator

from kb.units import listed_unit
from torquetrace.batch.cells import Cell, Grid, Line
from torquetrace.batch.reading.runs import RAISED_DIGITS, RAISED_LETTERS
from torquetrace.batch.reading.unreadable import STRUCK, struck_out

# Without a bracket, 7⁵ may be 7.5 and 40⁰ degrees. Those stay, and so are no number.
_MARK = (
    f"(?:[*†‡]{{1,3}}\\)?|⁽?(?:[{RAISED_DIGITS}]{{1,2}}|[{RAISED_LETTERS}])[⁾)]"
    f"|[¹²³⁴{RAISED_LETTERS}])"
)
_ANY_MARK = re.compile(f"[*†‡{RAISED_DIGITS}{RAISED_LETTERS}]")
_FOOTNOTED = re.compile(
    rf"(?P<figure>[-+−]?[0-9][0-9.,]*)"
    rf"(?: ?{_MARK}(?P<after> [^*]+)?|(?P<before> ?[^*]+?) ?{_MARK})"
)
# After other units, a raised digit is a power: 120 mm².
_NEVER_SQUARED = ("power", "rotational speed", "temperature")
_LONGEST = 40


def with_marks_read(grid: Grid) -> Iterator[Line]:
    for line in grid.lines():
        for place, cell in enumerate(line.cells):
            if type(cell) is str and (STRUCK in cell or _ANY_MARK.search(cell)):
                line.cells[place] = _read(cell)
        yield line


def _read(text: str) -> Cell:
    if text.endswith(STRUCK):
        return struck_out(text.removesuffix(STRUCK))
    match = _FOOTNOTED.fullmatch(text.strip()) if len(text) <= _LONGEST else None
    if not match:
        return text
    figure, words = match["figure"], match["after"] or match["before"] or ""
    is_power_of_ten = figure.lstrip("-+−") == "10" and not match["before"]
    if is_power_of_ten and re.search("[¹²³⁴](?![⁾)])", text):
        return text
    if not words:
        return figure
    unit = listed_unit(words)
    # The 1 of min⁻¹ belongs to the unit.
    if not unit or (match["before"] and listed_unit(text.strip().removeprefix(figure))):
        return text
    if match["before"] and (unit.kind not in _NEVER_SQUARED or words.endswith("/s")):
        return text
    return figure + words
