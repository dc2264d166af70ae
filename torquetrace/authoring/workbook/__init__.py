"""A rule book's tables as an Excel workbook, and back. docs/workbooks.md describes it."""

from torquetrace.authoring.workbook.errors import WorkbookError
from torquetrace.authoring.workbook.importing import Imported, read_workbook
from torquetrace.authoring.workbook.pages import read_file
from torquetrace.authoring.workbook.writing import write_workbook

__all__ = ["Imported", "WorkbookError", "read_file", "read_workbook", "write_workbook"]
