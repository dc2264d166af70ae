"""Telling the kinds of workbook apart."""

import zipfile
from contextlib import ExitStack
from pathlib import Path

from torquetrace.batch.cells import Grid
from torquetrace.batch.reading.archive import DAMAGE, Archive, damaged
from torquetrace.batch.reading.sheets import SheetChoice
from torquetrace.batch.reading.xlsx import xlsx_grids
from torquetrace.errors import UnusableError


def sheet_grids(path: Path, sheet: str, most_rows: int, resources: ExitStack) -> list[Grid]:
    choice = SheetChoice(sheet)
    try:
        grids = _grids(path, choice, most_rows, resources)
    except DAMAGE:
        raise damaged() from None
    choice.check_found()
    return grids


def _grids(path: Path, choice: SheetChoice, most_rows: int, resources: ExitStack) -> list[Grid]:
    archive = Archive(resources.enter_context(zipfile.ZipFile(path)), most_rows)
    if "xl/workbook.xml" in archive.parts:
        return xlsx_grids(archive, choice, resources)
    if "content.xml" in archive.parts or "xl/workbook.bin" in archive.parts:
        kind = "OpenDocument (.ods)" if "content.xml" in archive.parts else "binary (.xlsb)"
        raise UnusableError(f"{kind} workbooks are not read; save it as .xlsx or CSV")
    raise UnusableError("it is a zip file but not a workbook; give an .xlsx or CSV file")
