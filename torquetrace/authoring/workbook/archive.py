"""Opening an .xlsx file from anywhere, within limits."""

import io
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import load_workbook

from torquetrace.authoring.workbook import limits
from torquetrace.authoring.workbook.errors import WorkbookError, address
from torquetrace.errors import UnusableError

_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
_NOT_XLSX = "this is not an Excel workbook (.xlsx), or it is damaged"


class Unreadable(NamedTuple):
    """Stands in a cell that gives no value."""

    cause: str


class Page(NamedTuple):
    tab: str
    # from row 1 and column A; a formula's result stands for it
    rows: list[list[Any]]


def _too_large(what: str) -> WorkbookError:
    return WorkbookError([f"the workbook is too large: the limit is {what}"])


def read_file(path: Path) -> bytes:
    """No more of it than it takes to see that it is too large."""
    try:
        with path.open("rb") as stream:
            return stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise UnusableError(f"cannot read {path}: {error.strerror}") from None


def refuse_if_unsafe(content: bytes) -> None:
    if len(content) > limits.FILE_BYTES:
        raise _too_large(f"{limits.FILE_BYTES >> 20} MB")
    if content.startswith(_OLD_OR_ENCRYPTED):
        raise WorkbookError(["this is an .xls file or has a password; save it as .xlsx, with none"])
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
            if len(parts) > limits.PARTS:
                raise _too_large(f"{limits.PARTS} parts")
            if sum(part.file_size for part in parts) > limits.UNPACKED_BYTES:
                raise _too_large(f"{limits.UNPACKED_BYTES >> 20} MB unpacked")
            if "xl/workbook.xml" not in archive.namelist():
                raise WorkbookError([f"{_NOT_XLSX}; save it as .xlsx"])
            tags = sum(_count_tags(archive, part) for part in parts)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise WorkbookError([_NOT_XLSX]) from None
    if tags > limits.XML_TAGS:
        raise _too_large(f"{limits.XML_TAGS} XML tags")


def _count_tags(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> int:
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError
    with archive.open(part) as stream:
        # In pieces, as one read would unpack far past a size that is understated.
        text = b"".join(iter(lambda: stream.read(1 << 16), b""))
    # No spreadsheet writes one, and its entities can swell without bound.
    if b"<!DOCTYPE" in text.replace(b"\0", b"") and not part.filename.endswith(".svg"):
        raise ValueError
    return text.count(b"<") - text.count(b"</")


def read_pages(content: bytes) -> list[Page]:
    refuse_if_unsafe(content)
    with _opened(content, results=False) as workbook:
        if len(workbook.worksheets) > limits.SHEETS:
            raise _too_large(f"{limits.SHEETS} sheets")
        # Each sheet must have a part of its own, or a small file could be read many times over.
        if len({sheet._worksheet_path for sheet in workbook.worksheets}) < len(workbook.worksheets):
            raise WorkbookError([_NOT_XLSX])
        pages, room = [], limits.CELLS
        for sheet in workbook.worksheets:
            pages.append(Page(sheet.title, _values(sheet)))
            if (room := room - sum(map(len, pages[-1].rows))) < 0:
                raise _too_large(f"{limits.CELLS} cells")
    if with_formulas := [page for page in pages if any(_FORMULA in row for row in page.rows)]:
        with _opened(content, results=True) as workbook:
            for page in with_formulas:
                _fill_in_results(page, _values(workbook[page.tab]))
    return pages


_FORMULA = Unreadable("this formula has no stored result; open the workbook and save it again")


@contextmanager
def _opened(content: bytes, *, results: bool) -> Iterator[Any]:
    try:
        with warnings.catch_warnings():
            # They are about what openpyxl would drop on saving, and nothing is saved.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield load_workbook(
                io.BytesIO(content), read_only=True, data_only=results, keep_links=False
            )
    except WorkbookError:
        raise
    except Exception as error:
        # openpyxl meets a malformed part with whatever exception comes to hand.
        raise WorkbookError([_NOT_XLSX]) from error


def _values(sheet: Any) -> list[list[Any]]:
    # The size that a sheet states for itself may be wrong.
    sheet.reset_dimensions()
    rows = []
    for number, cells in enumerate(sheet.iter_rows(), 1):
        # LibreOffice and Excel may store formats, and so empty cells, down to the last row.
        row = [_value(cell) for cell in cells[: limits.COLUMNS]]
        while row and row[-1] is None:
            row.pop()
        if number <= limits.ROWS:
            rows.append(row)
        elif row:
            cause = f"a sheet may be filled down to row {limits.ROWS}"
            raise WorkbookError([f"{address(sheet.title, number)}: {cause}"])
    return rows


def _value(cell: Any) -> Any:
    if cell.data_type == "f":
        return _FORMULA
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {str(cell.value)[:20]}")
    # A formula whose result is empty text.
    return "" if cell.data_type == "str" and cell.value is None else cell.value


def _fill_in_results(page: Page, results: list[list[Any]]) -> None:
    for row, computed in zip(page.rows, results, strict=False):
        for position, result in enumerate(computed[: len(row)]):
            if row[position] is _FORMULA and result is not None:
                row[position] = result
