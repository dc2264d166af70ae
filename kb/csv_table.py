"""CSV tables with the unit in the header, as a text editor or any Excel saves them."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from kb import limits
from kb.citations import checked
from kb.diagnostics import Place, Problems, Text, did_you_mean, located, mistake
from kb.facts import FLAG, TEXT, Citation, Departure, Type, Value, one_of, read_flag
from kb.numbers import MAYBE_THOUSANDS, figures_listed, read_number, read_unit
from kb.schema import NAME
from kb.yaml_tree import ODD_SPACES

# These columns speak about the row (or, with `about`, one cell of it) and are not data.
REMARKS = ("source", "basis", "printed", "reason", "about", "oddity", "note")
# In place of a column: a row that was added or removed.
WHOLE_ROW = ""
_BASES = ("catalogue", "corrected", "house")
_HEADER = re.compile(rf"({NAME})\s*(?:\[(.*)\])?")
_NO_FIGURE = "Where no figure is printed, write a dash."
_DASHES = ("-", "–", "—", "−")


@dataclass(frozen=True, eq=False)
class Row:
    """One row of a CSV table."""

    at: Place
    # An empty cell or a dash has no entry in `values`.
    values: dict[str, Value]
    texts: dict[str, Text]
    # where it differs from the record of what was printed: by column; and the row as recorded
    departures: dict[str, Departure] = field(default_factory=dict)
    recorded: "Row | None" = None

    def remark(self, name: str) -> str:
        return str(self.texts.get(name, ""))

    @property
    def reason(self) -> str:
        """Of a house row: its own, and who added or changed it."""
        if added := self.departures.get(WHOLE_ROW):
            return added.reason
        accounts = (departure.reason for departure in self.departures.values())
        return " ".join(filter(None, dict.fromkeys([self.remark("reason"), *accounts])))

    def cite(self, column: str, parent: Citation, keys: Iterable[str] = ()) -> Citation:
        """The citation of one cell. Under other `keys` than the printed ones, it is not print."""
        citation = self._as_written(column, parent)
        found = (name for name in (column, *keys, WHOLE_ROW) if name in self.departures)
        if not self.departures or (name := next(found, None)) is None:
            return citation
        departure = self.departures[name]
        if name != column or (parent.basis == "house" and not parent.edited):
            departure = departure._replace(printed="")
        return departure.applied_to(citation)

    def _as_written(self, column: str, parent: Citation) -> Citation:
        """The table's citation, unless the row says otherwise."""
        at = self.texts[column].at if column in self.texts else self.at
        source = self.remark("source") or parent.source
        if parent.edited or self.remark("about") not in ("", column):
            return Citation(at, source, *parent[2:])
        basis: Any = self.remark("basis")
        reason, printed = self.remark("reason"), self.remark("printed")
        oddity = self.remark("oddity") or parent.oddity
        if basis or printed:
            return Citation(at, source, basis or "catalogue", reason, printed, oddity)
        return Citation(at, source, parent.basis, reason or parent.reason, parent.printed, oddity)


@dataclass(frozen=True, eq=False)
class CsvTable:
    """A CSV file, read and checked."""

    file: str
    columns: dict[str, Type]
    rows: tuple[Row, ...]
    # every column's header as written, remarks too, in file order
    headers: dict[str, Text]
    delimiter: str = ","
    decimal_mark: str = "."
    # whether a row was left out for a mistake, so that others are not blamed for naming it
    lacks_rows: bool = False
    # the rows that only the record of what was printed still has
    removed: tuple[Row, ...] = ()

    def column(self, name: str, at: Place) -> Type:
        if name not in self.columns:
            raise mistake(
                "unknown-column",
                at,
                f"{self.file} has no column '{name}'",
                did_you_mean(name, self.columns),
            )
        return self.columns[name]

    def refuse_blanks(self, column: str, problems: Problems) -> None:
        """For a column that a rule reads: a forgotten figure must not pass for an unprinted one."""
        for row in self.rows:
            if not row.texts[column]:
                problems.error(
                    "empty-cell",
                    row.texts[column].at,
                    f"'{column}' is empty, and a rule reads it",
                    "Fill it in, or write a dash (-) if the catalogue prints nothing here.",
                )


def parse_csv(file: str, text: str, problems: Problems) -> CsvTable:
    delimiter, lines = _split(file, text.translate(ODD_SPACES))
    if not lines:
        raise mistake("syntax", Place(file), "the table is empty", "Start with a header line.")
    headers = _read_headers(lines[0])
    columns = {name: _type_of(header) for name, header in headers.items() if name not in REMARKS}
    _refuse_hidden_rows(file, text, lines[0][0].at.line, delimiter, len(headers), problems)
    cells = []
    for line in lines[1:]:
        # A decimal comma makes one cell too many, even if the one pushed out is empty.
        shifted = delimiter == "," and len(line) not in (len(headers), len(lines[0]))
        if shifted or len(line) < len(headers) or any(line[len(headers) :]):
            problems.error(
                "row-length",
                Place(file, line[0].at.line),
                f"this row has {len(line)} cells and the header {len(headers)}",
                "Give each column a cell, write decimals with a point, and quote text with commas.",
            )
        else:
            cells.append(dict(zip(headers, line, strict=False)))
    numeric = [name for name, kind in columns.items() if kind.kind in ("number", "list")]
    commas = delimiter != "," and any("," in row[name] for row in cells for name in numeric)
    mark = "," if commas else "."
    trusted = {name: _has_plain_decimal([row[name] for row in cells], mark) for name in numeric}
    rows = tuple(_read_row(row, columns, mark, trusted, problems) for row in cells)
    return CsvTable(file, columns, rows, headers, delimiter, mark, len(rows) < len(lines) - 1)


def _split(file: str, text: str) -> tuple[str, list[list[Text]]]:
    source = text.split("\n")
    first = next((line for line in source if line.strip() and not _is_comment(line)), "")
    hint = re.fullmatch(r"sep=([,;\t])\s*", first)
    delimiter = hint[1] if hint else max(",;\t", key=first.count)
    kept = ["" if _is_comment(line) or (hint and line == first) else line for line in source]
    reader = csv.reader(
        io.StringIO("\n".join(kept)), delimiter=delimiter, strict=True, skipinitialspace=True
    )
    lines: list[list[Text]] = []
    start = 1
    try:
        for cells in reader:
            if len(lines) > limits.TABLE_ROWS or len(cells) > limits.TABLE_COLUMNS:
                raise mistake(
                    "too-large",
                    Place(file, start),
                    f"a table has at most {limits.TABLE_ROWS} rows "
                    f"and {limits.TABLE_COLUMNS} columns",
                    "Split the table.",
                )
            if any(cell.strip() for cell in cells):
                lines.append(_locate(cells, source[start - 1], Place(file, start)))
            start = reader.line_num + 1
    except csv.Error as error:
        raise mistake(
            "syntax", Place(file, start), f"this is not valid CSV: {error}", "Check the quotes."
        ) from None
    return delimiter, lines


def _is_comment(line: str) -> bool:
    return line.startswith(("#", '"#'))


def _refuse_hidden_rows(
    file: str, text: str, header_line: int, delimiter: str, width: int, problems: Problems
) -> None:
    """A size called #3, or Excel's #N/A, must not vanish as a comment."""
    for number, line in enumerate(text.split("\n")[header_line:], header_line + 1):
        if re.match(r'"?#\w', line) and line.rstrip(delimiter).count(delimiter) >= min(
            width - 1, 1
        ):
            problems.error(
                "syntax",
                Place(file, number, 1, 1),
                "this could be a row or a comment",
                "Put a space after # for a comment. Write a name without it, like 'No. 3'.",
            )


def _locate(cells: list[str], line: str, at: Place) -> list[Text]:
    texts, position = [], 0
    for cell in map(str.strip, cells):
        found = line.find(cell, position)
        position = max(found, position) + len(cell) + 1
        texts.append(located(cell, Place(at.file, at.line, found + 1, len(cell))))
    return texts


def _read_headers(line: list[Text]) -> dict[str, Text]:
    while not line[-1]:
        line = line[:-1]
    headers: dict[str, Text] = {}
    for header in line:
        if not (match := _HEADER.fullmatch(header)):
            raise mistake(
                "syntax",
                header.at,
                f"'{header[:60]}' is not a column header",
                "Write a name and its unit, like 'max_speed [rpm]'. Start a title line with #.",
            )
        if match[1].lower() in REMARKS and header not in REMARKS:
            message = f"'{header}' would not be read as a remark on its row"
            raise mistake("reserved-name", header.at, message, f"Write '{match[1].lower()}'.")
        if match[1] in headers:
            raise mistake(
                "duplicate-key", header.at, f"'{match[1]}' heads two columns", "Rename one."
            )
        headers[match[1]] = header
    return headers


def _type_of(header: Text) -> Type:
    if "[" not in header:
        return TEXT
    unit = header[header.index("[") + 1 : -1].strip()
    if unit == "yes/no":
        return FLAG
    if unit.endswith("list"):
        return Type("list", read_unit(unit.removesuffix("list"), header.at))
    return Type("number", read_unit(unit, header.at))


def _has_plain_decimal(cells: list[Text], mark: str) -> bool:
    """Whether the column shows that its mark is a decimal one: 0.5 does, 1.330 does not."""
    numbers = (word for cell in cells if mark in cell for word in cell.split())
    return any(mark in word and not MAYBE_THOUSANDS.fullmatch(word) for word in numbers)


def _read_row(
    texts: dict[str, Text],
    columns: dict[str, Type],
    mark: str,
    trusted: dict[str, bool],
    problems: Problems,
) -> Row:
    first = next(iter(texts.values())).at
    row = Row(Place(first.file, first.line), {}, texts)
    for name, kind in columns.items():
        text = texts[name]
        if not text or text in _DASHES:
            continue
        if kind.kind == "text":
            row.values[name] = str(text)
            continue
        with problems.collect():
            if kind.kind == "flag":
                row.values[name] = read_flag(text)
                continue
            words = figures_listed(text) if kind.kind == "list" else [text]
            numbers = [
                read_number(w, kind.unit, mark=mark, trusted=trusted[name], hint=_NO_FIGURE)
                for w in words
            ]
            row.values[name] = tuple(numbers) if kind.kind == "list" else numbers[0]
    if not any(map(texts.get, REMARKS)):
        return row
    with problems.collect():
        if row.remark("basis"):
            one_of(texts["basis"], _BASES)
        if row.remark("about"):
            one_of(texts["about"], columns)
        checked(row.cite(row.remark("about"), Citation(row.at, "the table's")))
    return row
