"""Cells that are no value. An output can be read in again, so none is shown as a plain number."""

from torquetrace.batch import limits
from torquetrace.batch.cells import Unreadable, shown, text_of

STRUCK = " (struck out)"


def struck_out(text: str) -> Unreadable:
    why = f"'{shown(text)}' is struck out; type the value that holds, or empty the cell"
    return Unreadable(text[: limits.CELL_CHARACTERS - len(STRUCK)] + STRUCK, why)


def partly_struck(text: str) -> Unreadable:
    why = f"a part of '{shown(text)}' is struck out, and the rest is unclear; type it again"
    return Unreadable(struck_out(text).shown, why)


def misleading_format(value: float, code: str, fault: str) -> Unreadable:
    return Unreadable(
        f"{text_of(value)} (unclear format)",
        f"the cell holds {text_of(value)}, but its number format {shown(code)} {fault}; "
        "type the value with its unit",
    )


def without_result(formula: str) -> Unreadable:
    return Unreadable(
        f"={formula}"[: limits.CELL_CHARACTERS],
        "its formula has no saved result; open the workbook in a spreadsheet and save it",
    )


def failed_formula(error: str) -> Unreadable:
    return Unreadable("#" + shown(error).removeprefix("#"), f"its formula gives {shown(error)}")
