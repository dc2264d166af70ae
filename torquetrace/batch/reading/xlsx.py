"""The sheets of an XLSX workbook.

openpyxl's streaming reader keeps every text and row height in memory, and shows neither merged
cells nor which formulas lack a result. So the cells are read here, with its help for dates.
"""

import json
import re
import tempfile
from array import array
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from typing import IO
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from torquetrace.batch import limits
from torquetrace.batch.cells import Cell, Grid, Line
from torquetrace.batch.reading.archive import DAMAGE, Archive, damaged, tag_of
from torquetrace.batch.reading.merges import merged_ranges, with_merges_filled
from torquetrace.batch.reading.runs import Font, Run
from torquetrace.batch.reading.sheets import SheetChoice
from torquetrace.batch.reading.styles import StyleTable
from torquetrace.batch.reading.unreadable import failed_formula, without_result

_ESCAPED = re.compile("_x(00[0-9A-Fa-f]{2})_")
_HEIGHTS = {"superscript": 1, "subscript": -1}
# Sets runs apart from plain text in the spool: UTF-8 has no such byte.
_IN_RUNS = b"\xff"


def xlsx_grids(archive: Archive, choice: SheetChoice, resources: ExitStack) -> list[Grid]:
    book = _Workbook(archive, choice, resources.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
    return [Grid("sheet", partial(book.lines, name), name) for name in book.sheets]


class _Workbook:
    def __init__(self, archive: Archive, choice: SheetChoice, spool: IO[bytes]) -> None:
        self._archive, self._spool = archive, spool
        self.sheets: dict[str, str] = {}
        kinds, parts = archive.links("xl/_rels/workbook.xml.rels")
        settings: dict[str, str] = {}
        for _, element in archive.elements("xl/workbook.xml", 1):
            settings |= element.attrib
            for entry in element if tag_of(element) == "sheets" else ():
                self._add_sheet(entry, parts, choice)
        switched_on = {name for name, value in settings.items() if value in ("1", "true")}
        # Programs that write formulas without working them out put 0 and ask for a calculation.
        self._no_results = ("", "0") if "fullCalcOnLoad" in switched_on else ("",)
        self._epoch = MAC_EPOCH if "date1904" in switched_on else WINDOWS_EPOCH
        self._styles = _styles(archive, kinds.get("styles"))
        # The texts that cells share wait on disk, since each tag of a long list is one of them.
        self._offsets = array("Q", [0])
        if kinds.get("sharedStrings", "").lower() in archive.parts:
            for _, element in archive.elements(kinds["sharedStrings"], 1):
                self._offsets.append(self._offsets[-1] + spool.write(_packed(_text(element))))

    def _add_sheet(self, entry: Element, parts: dict[str, str], choice: SheetChoice) -> None:
        link = next((value for key, value in entry.items() if key.endswith("}id")), "")
        name, hidden = entry.attrib["name"], entry.get("state", "visible") != "visible"
        if link in parts and choice.takes(name, hidden):
            self.sheets[name] = parts[link]

    def lines(self, sheet: str) -> Iterator[Line]:
        part = self.sheets[sheet]
        try:
            yield from with_merges_filled(self._lines(part), merged_ranges(self._archive, part))
        except DAMAGE:
            raise damaged() from None

    def _lines(self, part: str) -> Iterator[Line]:
        number = 0
        for parent, row in self._archive.elements(part, 2):
            if parent != "sheetData":
                continue
            number, column = int(float(row.get("r", number + 1))), 0
            cells: list[Cell] = []
            for element in row:
                letters = element.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                if len(element) and (cell := self._cell(element)) is not None:
                    limits.check_size(number, column, len(cell) if isinstance(cell, str) else 0)
                    cells += [None] * (column - len(cells))
                    cells[column - 1] = cell
            if cells:
                yield Line(number, cells)

    def _cell(self, element: Element) -> Cell:
        children = {tag_of(child): child for child in element}
        kind = element.get("t", "n")
        text = children["v"].text or "" if "v" in children else ""
        if "f" in children and text in self._no_results and not (kind == "str" and "v" in children):
            return without_result(children["f"].text or "")
        style = self._styles.style(int(element.get("s") or 0))
        if "is" in children:
            return style.text(_text(children["is"]))
        if not text:
            return None
        if kind == "s":
            start, end = self._offsets[int(text)], self._offsets[int(text) + 1]
            self._spool.seek(start)
            return style.text(_unpacked(self._spool.read(end - start)))
        if kind == "n":
            return style.number(float(text), self._epoch)
        if kind == "b":
            return style.other(text in ("1", "true"))
        return failed_formula(text) if kind == "e" else style.text(text)


def _styles(archive: Archive, part: str | None) -> StyleTable:
    table = StyleTable()
    for parent, element in archive.elements(part, 2) if part else ():
        code = int(element.get("numFmtId", 0))
        if parent == "numFmts":
            table.add_code(code, element.get("formatCode", ""))
        elif parent == "fonts":
            table.add_font(_font(element))
        elif parent == "cellXfs":
            table.add_style(code, int(element.get("fontId", 0)))
    return table


def _font(element: Element) -> Font:
    settings = {tag_of(child): child.get("val", "true") for child in element}
    height = _HEIGHTS.get(settings.get("vertAlign", ""), 0)
    return Font(settings.get("strike") in ("1", "true"), height)


def _text(element: Element) -> str | list[Run]:
    """Plain or in runs of several fonts; phonetic hints are left out."""
    runs = [_run(child) for child in element if tag_of(child) in ("t", "r")]
    return runs if any(run.font for run in runs) else "".join(run.text for run in runs)


def _run(element: Element) -> Run:
    text = "".join(t.text or "" for t in element.iter() if tag_of(t) == "t")
    font = next((_font(child) for child in element if tag_of(child) == "rPr"), None)
    return Run(_ESCAPED.sub(lambda match: chr(int(match[1], 16)), text), font)


def _packed(text: str | list[Run]) -> bytes:
    return text.encode() if isinstance(text, str) else _IN_RUNS + json.dumps(text).encode()


def _unpacked(packed: bytes) -> str | list[Run]:
    if not packed.startswith(_IN_RUNS):
        return packed.decode()
    return [Run(text, font and Font(*font)) for text, font in json.loads(packed[1:])]
