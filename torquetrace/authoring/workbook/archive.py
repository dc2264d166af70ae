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
from openpyxl.worksheet._reader import WorkSheetParser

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
        pages, room = [], limits.CHARACTERS
        for sheet in workbook.worksheets:
            pages.append(Page(sheet.title, _values(sheet)))
            # One long text can stand in any number of cells.
            values = (value for row in pages[-1].rows for value in row)
            room -= sum(len(value) if isinstance(value, str) else 1 for value in values)
            if room < 0:
                raise _too_large(f"{limits.CHARACTERS} characters in all cells")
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
    """Through openpyxl's parser, as its rows are padded out to every cell that has a format."""
    workbook = sheet.parent
    rows: list[list[Any]] = []
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            source, sheet._shared_strings, workbook.data_only, date_formats=workbook._date_formats
        )
        for number, cells in parser.parse():
            values = {c["column"]: _value(c) for c in cells if c["column"] <= limits.COLUMNS}
            last = max((n for n, value in values.items() if value is not None), default=0)
            if last and number > limits.ROWS:
                cause = f"a sheet may be filled down to row {limits.ROWS}"
                raise WorkbookError([f"{address(sheet.title, number)}: {cause}"])
            if last:
                rows += [[] for _ in range(number - len(rows))]
                rows[number - 1] = [values.get(n) for n in range(1, last + 1)]
    return rows


def _value(cell: dict[str, Any]) -> Any:
    kind, value = cell["data_type"], cell["value"]
    if kind == "f":
        return _FORMULA
    if kind == "e":
        return Unreadable(f"the cell shows the error {str(value)[:20]}")
    # A formula whose result is empty text.
    return "" if kind == "str" and value is None else value


def _fill_in_results(page: Page, results: list[list[Any]]) -> None:
    for row, computed in zip(page.rows, results, strict=False):
        for position, result in enumerate(computed[: len(row)]):
            if row[position] is _FORMULA and result is not None:
                row[position] = result
