"""The sheets of an XLSX workbook.

openpyxl's streaming reader keeps every text and row height in memory, and shows neither merged
cells nor which formulas lack a result. So the cells are read here, with its help for dates.
"""

import posixpath
import re
import tempfile
import zipfile
from array import array
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string

from torquetrace.batch import limits
from torquetrace.batch.cells import Cell, Grid, Line, Unreadable, shown
from torquetrace.batch.reading.archive import DAMAGE, Archive, damaged, tag_of
from torquetrace.batch.reading.merges import merged_ranges, with_merges_filled
from torquetrace.batch.reading.number_formats import NumberFormats
from torquetrace.errors import UnusableError

_ESCAPED = re.compile("_x(00[0-9A-Fa-f]{2})_")
_NO_RESULT = "its formula has no saved result; open the workbook in a spreadsheet and save it"


def sheet_grids(path: Path, sheet: str, most_rows: int, resources: ExitStack) -> list[Grid]:
    """The sheet of this name, or else each one that is not hidden."""
    try:
        archive = Archive(resources.enter_context(zipfile.ZipFile(path)), most_rows)
        if "content.xml" in archive.parts or "xl/workbook.bin" in archive.parts:
            kind = "OpenDocument (.ods)" if "content.xml" in archive.parts else "binary (.xlsb)"
            raise UnusableError(f"{kind} workbooks are not read; save it as .xlsx or CSV")
        if "xl/workbook.xml" not in archive.parts:
            raise UnusableError("it is a zip file but not a workbook; give an .xlsx or CSV file")
        book = _Workbook(archive, resources.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
    except DAMAGE:
        raise damaged() from None
    wanted = sheet.strip().casefold()
    names = [name for name in book.sheets if name.strip().casefold() == wanted]
    if sheet and not names:
        known = ", ".join(map(shown, book.sheets))
        raise UnusableError(f"there is no sheet '{shown(sheet)}'; it has {known}")
    names = names or [name for name in book.sheets if name not in book.hidden]
    return [Grid("sheet", partial(book.lines, name), name) for name in names]


class _Workbook:
    def __init__(self, archive: Archive, spool: IO[bytes]) -> None:
        self._archive, self._spool = archive, spool
        self.sheets: dict[str, str] = {}
        self.hidden: set[str] = set()
        kinds, parts = {}, {}
        for _, link in archive.elements("xl/_rels/workbook.xml.rels", 1):
            part = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
            kind = link.attrib["Type"].rpartition("/")[2]
            kinds[kind] = part
            if kind == "worksheet":
                parts[link.attrib["Id"]] = part
        settings: dict[str, str] = {}
        for _, element in archive.elements("xl/workbook.xml", 1):
            settings |= element.attrib
            for entry in element if tag_of(element) == "sheets" else ():
                self._add_sheet(entry, parts)
        switched_on = {name for name, value in settings.items() if value in ("1", "true")}
        # Programs that write formulas without working them out put 0 and ask for a calculation.
        self._no_results = ("", "0") if "fullCalcOnLoad" in switched_on else ("",)
        self._formats = NumberFormats(archive, kinds.get("styles"), "date1904" in switched_on)
        # The texts that cells share wait on disk, since each tag of a long list is one of them.
        self._offsets = array("Q", [0])
        if kinds.get("sharedStrings", "").lower() in archive.parts:
            for _, element in archive.elements(kinds["sharedStrings"], 1):
                self._offsets.append(self._offsets[-1] + spool.write(_text(element).encode()))

    def _add_sheet(self, entry: Element, parts: dict[str, str]) -> None:
        link = next((value for key, value in entry.items() if key.endswith("}id")), "")
        if link in parts:
            self.sheets[entry.attrib["name"]] = parts[link]
        if entry.get("state", "visible") != "visible":
            self.hidden.add(entry.attrib["name"])
        if len(self.sheets) > limits.SHEETS:
            raise UnusableError(f"it has more than {limits.SHEETS} sheets")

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
            return Unreadable(f"={children['f'].text or ''}"[: limits.CELL_CHARACTERS], _NO_RESULT)
        if "is" in children:
            text = _text(children["is"])
        elif not text:
            return None
        elif kind == "s":
            start, end = self._offsets[int(text)], self._offsets[int(text) + 1]
            self._spool.seek(start)
            text = self._spool.read(end - start).decode()
        elif kind == "n":
            return self._formats.cell(text, int(element.get("s") or 0))
        elif kind == "b":
            return text in ("1", "true")
        elif kind == "e":
            return Unreadable(shown(text), f"its formula gives {shown(text)}")
        return text if text.strip() else None


def _text(element: Element) -> str:
    """Plain or in runs of several fonts; phonetic hints are left out."""
    runs = (run for run in element if tag_of(run) in ("t", "r"))
    text = "".join(t.text or "" for run in runs for t in run.iter() if tag_of(t) == "t")
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
