"""A workbook that cannot be imported, and the way to name its cells."""

from openpyxl.utils import get_column_letter

from torquetrace.base.errors import UnusableError

_MOST_SHOWN = 50


class WorkbookError(UnusableError):
    """A workbook cannot be imported. Each of `problems` starts with its cell, if it has one."""

    def __init__(self, problems: list[str], *, holds_edits: bool = False) -> None:
        """`holds_edits` says that it is one of our workbooks, and has been worked on."""
        self.holds_edits = holds_edits
        self.problems = [printable(problem) for problem in problems[:_MOST_SHOWN]]
        if len(problems) > _MOST_SHOWN:
            self.problems.append(f"There are {len(problems) - _MOST_SHOWN} more.")
        super().__init__("\n".join(self.problems))


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


def address(tab: str, row: int = 0, column: int = 0) -> str:
    """As Excel's name box takes it: `'HRC Sizes'!C9`, a row `'HRC Sizes'!9:9`, or the sheet."""
    sheet = "'" + printable(tab).replace("'", "''") + "'"
    if not row:
        return sheet
    return f"{sheet}!{get_column_letter(column)}{row}" if column else f"{sheet}!{row}:{row}"
