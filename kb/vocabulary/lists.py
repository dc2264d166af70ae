"""The words in a motor list's headers and cells, checked against the book's inputs."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from kb.constructs.input import Input
from kb.csv_table import Row
from kb.diagnostics import Text, located, mistake
from kb.entries import filled_rows
from kb.facts import one_of
from kb.numbers import read_number
from kb.sources import Sources
from kb.vocabulary.words import Stems, items_in, phrases_in, spellings_of

# docs/vocabulary.md says what each does.
ROLES_OF_AN_INPUT = (
    "names", "maybe", "mentions", "implies", "absorbed", "beside", "unnamed", "figures",
    "description", "type", "part_of", "area",
)  # fmt: skip
OTHER_ROLES = ("filler", "unit", "fitted", "reference", "remark", "number", "never")
PLACES = ("cell", "column", "row", "any cell")
# In place of a value: the row must ask; the cell gives nothing.
ASK, NONE = "ask", "none"


class HeaderWords(NamedTuple):
    """One row of the table of headers."""

    role: str
    input: str
    phrases: tuple[Stems, ...]
    # the ranges in which the column's figures must lie
    ranges: tuple[tuple[float, float], ...] = ()
    # the value that the words imply
    value: str = ""


class CellWords(NamedTuple):
    """One row of the table of cells. Without an input, it is for every column."""

    input: str
    value: str
    where: str
    phrases: tuple[Stems, ...]


class ListWords(NamedTuple):
    """The words by which a rule book reads motor lists."""

    headers: tuple[HeaderWords, ...] = ()
    cells: tuple[CellWords, ...] = ()


def load_list_words(
    sources: Sources, inputs: Mapping[str, Input], broken: Collection[str]
) -> ListWords:
    specs = [file.lists for file in sources.rule_files.values() if file.lists]
    if not specs:
        return ListWords()
    if len(specs) > 1:
        message = f"'lists' is already at {specs[0].headers.at}"
        raise mistake("duplicate-key", specs[1].headers.at, message, "Keep one.")
    if broken or sources.partial_folders:
        # Any input that the tables name may be among those that could not be read.
        return ListWords()
    reader = _Reader(sources, inputs)
    return ListWords(tuple(reader.headers(specs[0].headers)), tuple(reader.cells(specs[0].cells)))


class _Reader:
    def __init__(self, sources: Sources, inputs: Mapping[str, Input]) -> None:
        self.sources, self.inputs = sources, inputs

    def _rows(self, file: Text, columns: Stems) -> Iterator[tuple[Row, tuple[Stems, ...]]]:
        table = self.sources.open_table(file)
        for column in columns:
            table.column(column, file.at)
        for row in filled_rows(table, columns[:1], self.sources.problems):
            phrases = (phrase for _, phrase in phrases_in(table, row, columns))
            yield row, tuple(stems for p in phrases for stems in spellings_of(p) if stems)

    def headers(self, file: Text) -> Iterator[HeaderWords]:
        for row, phrases in self._rows(file, ("role", "input", "values")):
            with self.sources.problems.collect():
                role = one_of(row.texts["role"], (*ROLES_OF_AN_INPUT, *OTHER_ROLES))
                if role in OTHER_ROLES:
                    yield HeaderWords(role, "", phrases)
                    continue
                declared, values = self._input(row), row.texts["values"]
                if role == "beside":
                    other = one_of(values, self.inputs)
                    yield HeaderWords(role, declared.name, phrases, value=other)
                elif role == "implies":
                    declared.type.read(values)
                    yield HeaderWords(role, declared.name, phrases, value=str(values))
                else:
                    ranges = tuple(map(_range, items_in(values)))
                    yield HeaderWords(role, declared.name, phrases, ranges)

    def cells(self, file: Text) -> Iterator[CellWords]:
        for row, phrases in self._rows(file, ("value", "input", "where")):
            with self.sources.problems.collect():
                value, where = row.texts["value"], one_of(row.texts["where"], PLACES)
                is_general = not row.texts["input"] and where == "cell" and value in (ASK, NONE)
                name = "" if is_general else self._input(row).name
                if value not in (ASK, NONE):
                    self.inputs[name].type.read(value)
                yield CellWords(name, str(value), where, phrases)

    def _input(self, row: Row) -> Input:
        return self.inputs[one_of(row.texts["input"], self.inputs)]


def _range(text: Text) -> tuple[float, float]:
    low, _, high = (located(side.strip(), text.at) for side in text.partition(" to "))
    return read_number(low), read_number(high or low)
