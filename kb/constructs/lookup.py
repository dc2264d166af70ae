"""`lookup`: one column of the CSV row that matches."""

from collections.abc import Mapping
from typing import Any

from kb.constructs.body import Body, Found, read_otherwise
from kb.csv_table import CsvTable, Row
from kb.diagnostics import Problems, Text, mistake
from kb.expressions.scope import Scope
from kb.facts import Cell, Citation, Fact, Type, Values
from kb.schema import LookupSpec
from kb.units import convert


class Lookup(Body):
    kind = "lookup"

    def __init__(
        self, spec: LookupSpec, kind: Type | None, citation: Citation, scope: Scope
    ) -> None:
        if not spec.file:
            raise mistake("missing-key", citation.at, "'file' names no file", "Name a CSV file.")
        self.tables = tuple(scope.open_table(file) for file in spec.file)
        self.take = str(spec.take)
        self.type = kind or _type_of(self.tables, spec.take)
        self.keys = {
            str(column): scope.fact(str(name), name.at) for column, name in spec.match.items()
        }
        self.reads = tuple(key.name for key in self.keys.values())
        self.otherwise = read_otherwise(spec.otherwise, self.type, citation, scope)
        # The cell is kept in its column's unit, and converted only if it is used.
        self._index: dict[tuple[Any, ...], tuple[Cell, Type]] = {}
        problems = Problems()
        for table in reversed(self.tables):
            with problems.collect():
                _agree(table, spec.take, self.type, convertible=True)
                for column in spec.match:
                    _agree(table, column, self.keys[column].type, convertible=False)
                table.refuse_blanks(self.take, problems)
                self._index |= self._read(table, citation, scope, problems)
        problems.raise_errors()
        self.cells = tuple(cell for cell, _ in self._index.values())

    def _read(
        self, table: CsvTable, citation: Citation, scope: Scope, problems: Problems
    ) -> dict[tuple[Any, ...], tuple[Cell, Type]]:
        index: dict[tuple[Any, ...], tuple[Cell, Type]] = {}
        for row in table.rows:
            if self.take not in row.values:
                continue
            with problems.collect():
                key = self._key_of(row, scope)
                if key in index:
                    raise mistake(
                        "duplicate-key",
                        row.at,
                        f"line {index[key][0].citation.at.line} already gives this {self.take}",
                        "Keep one of the two rows.",
                    )
                if self.type.choices:
                    self.type.read(row.texts[self.take])
                words = tuple(str(row.texts[column]) for column in self.keys)
                own = row.cite(self.take, citation)
                cell = Cell(row.values[self.take], own, words, row.remark("note"))
                index[key] = cell, table.columns[self.take]
        return index

    def _key_of(self, row: Row, scope: Scope) -> tuple[Any, ...]:
        for column, key in self.keys.items():
            if column not in row.values:
                raise mistake(
                    "empty-cell", row.texts[column].at, f"'{column}' is empty", "Fill it in."
                )
            value = row.values[column]
            if isinstance(value, float):
                scope.note_figure(value, key.type.unit)
            elif key.type.choices and not key.parts:
                key.type.read(row.texts[column])
        return tuple(_comparable(row.values[column]) for column in self.keys)

    def evaluate(self, facts: Values, build: Values) -> Found:
        values = (build[k.name] if k.parts else facts[k.name] for k in self.keys.values())
        found = self._index.get(tuple(map(_comparable, values)))
        if found is None:
            return self.otherwise.value, self.otherwise
        cell, column = found
        if isinstance(cell.value, float):
            return convert(cell.value, column.unit, self.type.unit), cell
        return cell.value, cell

    def describe(
        self, known: Mapping[str, Fact], facts: Values, build: Values, cell: Cell | None
    ) -> str:
        keys = self.keys.values()
        return ", ".join(k.type.show(build[k.name] if k.parts else facts[k.name]) for k in keys)


def _type_of(tables: tuple[CsvTable, ...], column: Text) -> Type:
    """A text column's choices are the words in it."""
    kind = tables[0].column(column, column.at)
    if kind.kind != "text":
        return kind
    words = (str(r.texts[column]) for table in tables for r in table.rows if column in r.values)
    return Type("text", choices={word: word.replace("_", " ") for word in words})


def _comparable(value: Any) -> Any:
    return float(f"{value:.12g}") if value.__class__ is float else value


def _agree(table: CsvTable, column: Text, wanted: Type, *, convertible: bool) -> None:
    found = table.column(column, column.at)
    units = found.unit.dimensions == wanted.unit.dimensions and (
        convertible or found.unit == wanted.unit
    )
    if found.kind != wanted.kind or not units:
        raise mistake(
            "unit-mismatch",
            table.headers[column].at,
            f"column '{column}' holds {found.describe()} {found.unit.text}".rstrip()
            + f", but {column.at} needs {wanted.describe()} {wanted.unit.text}".rstrip(),
            "Put the same unit in the header, like 'bore [mm]'; text has no brackets.",
        )
