"""A cell's text as a spreadsheet holds it, and back."""

import math
import re
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from kb.facts import FLAG_WORDS
from kb.numbers import MAYBE_THOUSANDS, MINUS_SIGNS
from torquetrace.authoring.workbook.baseline import BaseColumn, BaseTable

_NUMBER = re.compile(r"([-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d{1,2})?)( ?.*)", re.A)
_GROUPED = re.compile(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?", re.A)
_LONGEST_TEXT = 32_000


class Typed(NamedTuple):
    """What a cell says. Two that mean the same have the same `text`."""

    text: str
    is_number: bool = False
    # why it cannot be taken as a new value
    doubt: str = ""


def plain_number(value: float) -> str:
    """To 12 digits, which drops the noise that a formula leaves."""
    return f"{Decimal(f'{value + 0.0:.12g}'):f}"


def _number_in(text: str, unit: str) -> re.Match[str] | None:
    match = _NUMBER.fullmatch(text.translate(MINUS_SIGNS))
    return match if match and match[2].strip() in ("", unit) else None


def shown(text: str, column: BaseColumn) -> tuple[str | float, str]:
    """The value to put in the cell, and its number format."""
    if column.kind == "number":
        if match := _number_in(text, column.unit):
            decimals = len(match[1].partition(".")[2])
            # As many decimals as are printed, and more if more are typed.
            form = f"0.{'0' * decimals}######" if decimals and "e" not in match[1] else "General"
            return float(match[1].replace(",", ".")), form
        return _storable(text), "General"
    # As a number, a size such as 70 sorts rightly and gets no warning triangle.
    return int(text) if re.fullmatch(r"[1-9][0-9]{0,8}", text) else _storable(text), "@"


def _storable(text: str) -> str:
    # Excel would read _x0041_ as an escaped letter.
    text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "＿", text[:_LONGEST_TEXT])
    return "".join(character if character.isprintable() else "\ufffd" for character in text)


def as_exported(texts: dict[str, str], table: BaseTable) -> dict[str, str]:
    """What a row of the rule files says once it has been through a workbook."""
    columns = (column for column in table.columns if column.key in texts)
    return {c.key: typed(shown(texts[c.key], c)[0], c).text for c in columns}


def typed(value: Any, column: BaseColumn) -> Typed:
    """ValueError, with the cause, for what can never be a value."""
    if value is None:
        return Typed("")
    if isinstance(value, bool):
        return Typed("yes" if value else "no")
    if isinstance(value, date | time | timedelta):
        form = "General" if column.kind == "number" else "Text"
        raise ValueError(
            f"Excel took this for a date or time ({str(value).removesuffix(' 00:00:00')}); "
            f"set the cell's format to {form} and type it again"
        )
    if isinstance(value, int | float):
        if abs(value) > 1e15 or not math.isfinite(value):
            raise ValueError("this number is too large")
        return Typed(plain_number(value), is_number=True)
    text = " ".join(str(value).replace("_x000D_", " ").split())
    if column.kind == "flag" and text.casefold() in FLAG_WORDS:
        return typed(FLAG_WORDS[text.casefold()], column)
    if column.kind == "number" and _GROUPED.fullmatch(text):
        text = text.replace(" ", "")
    if column.kind == "number" and len(text) < 40 and (match := _number_in(text, column.unit)):
        digits, doubt = match[1], ""
        if MAYBE_THOUSANDS.fullmatch(digits):
            doubt = f"the text '{digits}' could be a decimal or {re.sub('[.,]', '', digits)}"
            doubt += "; enter it as a number"
        return Typed(plain_number(float(digits.replace(",", "."))), True, doubt)
    return Typed(text)


def names_by_number(table: BaseTable, column: BaseColumn) -> dict[str, str]:
    """Names such as 010, by what is left of them once Excel has made them numbers."""
    texts = [row[column.key] for row in table.rows] if column.kind == "text" else []
    numeric = (text for text in texts if re.fullmatch(r"[0-9]{1,12}([.,][0-9]+)?", text))
    names = {plain_number(float(text.replace(",", "."))): text for text in numeric}
    return {number: text for number, text in names.items() if number not in texts}


def as_written(cell: Typed, column: BaseColumn, table: BaseTable) -> str:
    """The text for the rule file: a number is written like those beside it."""
    if not cell.is_number or column.kind not in ("number", "list"):
        return cell.text
    # A band's edges stand in several columns.
    edges = column.is_key and not table.file.lower().endswith(".csv")
    texts = (row[key] for row in table.rows for key in (table.keys if edges else [column.key]))
    beside = [match for text in texts if (match := _number_in(text, column.unit))]
    digits = cell.text
    has_decimals = any("." in m[1] and not MAYBE_THOUSANDS.fullmatch(m[1]) for m in beside)
    trusted = has_decimals if table.file.lower().endswith(".csv") else not column.unit
    if MAYBE_THOUSANDS.fullmatch(digits) and not trusted:
        # The rule files would refuse 1.125 here, as it might be 1125.
        digits += "0"
    return digits + next((match[2] for match in beside if match[2]), "")
