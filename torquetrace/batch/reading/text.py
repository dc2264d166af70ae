"""A text file line by line, in any of the encodings that spreadsheets save."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from torquetrace.batch import limits
from torquetrace.errors import UnusableError

_NOT_UTF8 = re.compile("[\udc80-\udcff]")


def text_lines(path: Path) -> Iterator[str]:
    with path.open("rb") as raw:
        encoding = _encoding(raw.read(200))
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    number = 0
    try:
        with path.open(encoding=encoding, errors=errors) as stream:
            while line := stream.readline(limits.LINE_CHARACTERS + 1):
                number += 1
                _check(line, number)
                yield line if line.isascii() else _mended(line)
    except UnicodeError:
        raise UnusableError(f"it starts as {encoding.upper()} text, but is damaged") from None


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) // 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _check(line: str, number: int) -> None:
    if "\0" in line:
        raise UnusableError("it is not CSV, XLSX or JSON Lines: it holds binary data")
    if len(line) > limits.LINE_CHARACTERS:
        raise UnusableError(f"line {number} is longer than {limits.LINE_CHARACTERS} characters")
    # Room for a blank line after every row, as some exports write.
    if number > 2 * limits.SHEET_ROWS:
        raise UnusableError(f"it has more than {2 * limits.SHEET_ROWS} lines; split it")


def _mended(line: str) -> str:
    """Line by line, because lists get joined from files that were saved in different ways."""
    line = line.lstrip("\ufeff")
    if _NOT_UTF8.search(line):
        return line.encode(errors="surrogateescape").decode("cp1252", errors="replace")
    return line
