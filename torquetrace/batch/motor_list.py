"""A motor list, read through once so that what is wrong with it shows before any row is sized."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from kb.book import RuleBook
from kb.constructs.input import Input
from torquetrace.batch import limits
from torquetrace.batch.cells import Cell, Grid, Line, Spread, shown, text_of
from torquetrace.batch.choice import choose_layout
from torquetrace.batch.duties import Given, given_in
from torquetrace.batch.headers import Vocabulary, can_be_read, reference_rank
from torquetrace.batch.layout import (
    FEWEST_INPUTS,
    Column,
    has_figures,
    inputs_named,
)
from torquetrace.batch.number_style import NumberStyle
from torquetrace.errors import UnusableError

_TOTAL = re.compile(r"\W*((grand|sub)\W?)?(totals?|sum|(zwischen|gesamt)?summe|gesamt)\b", re.I)
_MOST_NAMED = 5


@dataclass
class Skipped:
    count: int = 0
    first: list[Line] = field(default_factory=list)

    def add(self, line: Line) -> None:
        self.count += 1
        self.first = [*self.first, line][:_MOST_NAMED]


class MotorList:
    def __init__(
        self, grids: list[Grid], book: RuleBook, most_rows: int, decimal_mark: str | None
    ) -> None:
        self.vocabulary = Vocabulary(book)
        self.layout, self.other_sheets = choose_layout(grids, self.vocabulary)
        self.style = NumberStyle(decimal_mark)
        self.skipped = Skipped()
        self.rows = 0
        self.columns = self.layout.columns
        self._header_width = max(len(line.cells) for line in self.layout.header)
        self._survey(most_rows)
        ranks = [(reference_rank(c.header), c.place, c) for c in self.columns if not c.meaning]
        tags = sorted(rank for rank in ranks if rank[0] is not None)
        self.reference = tags[0][2] if tags else None

    def _survey(self, most_rows: int) -> None:
        for line in self.layout.above:
            self.skipped.add(line)
        widths: Counter[int] = Counter()
        filled: set[int] = set()
        # A catalogue's own question may share its name with an everyday column, `Application` say.
        # Such an input is asked for when needed, so passing the column through loses nothing.
        strangers = {
            column
            for column in self.columns
            if column.meaning and _is_own_question(self.vocabulary.inputs[column.meaning.input])
        }
        doubted: set[Column] = set()
        for line in self._body(self.skipped):
            self.rows += 1
            limits.check_rows(self.rows, most_rows)
            widths[len(line.cells)] += 1
            filled.update(place for place, cell in enumerate(line.cells) if cell is not None)
            if not line.problem and (self.layout.grid.kind == "sheet" or not self._overflows(line)):
                given = self._given(line)
                self.style.observe(given)
                for column, declared, value in (g for g in given if g.column in strangers):
                    if can_be_read(value, declared):
                        strangers.remove(column)
                    doubted.add(column)
        if not self.rows:
            raise UnusableError("there are no rows below its header")
        self.strangers = sorted(strangers & doubted)
        self.columns = [
            c._replace(meaning=None) if c in self.strangers else c for c in self.columns
        ]
        self._usual_width = max(self._header_width, widths.most_common(1)[0][0])
        if self.layout.grid.kind == "sheet":
            beyond = sorted(place for place in filled if place >= self._header_width)
            self.columns = [*self.columns, *(Column(place, "", None) for place in beyond)]
        self.columns = [
            column._replace(header=column.header or f"Column {column.place + 1}")
            for column in self.columns
            if column.header or column.place in filled
        ]

    def drives(self) -> Iterator[Line]:
        """The rows to size, each with one cell for each of `columns`."""
        for line in self._body(Skipped()):
            problem = line.problem
            if self.layout.grid.kind == "delimited" and (
                self._overflows(line) or len(line.cells) > self._usual_width
            ):
                spare = shown(", ".join(map(text_of, line.cells[self._header_width :])))
                problem = problem or (
                    f"it has {len(line.cells)} cells and the header {self._header_width} (left "
                    f"over: '{spare}'); put quotation marks round a value that holds the delimiter"
                )
            yield Line(line.number, self._in_columns(line), problem)

    def _overflows(self, line: Line) -> bool:
        return any(cell is not None for cell in line.cells[self._header_width :])

    def _in_columns(self, line: Line) -> list[Cell]:
        cells = line.cells
        return [cells[c.place] if c.place < len(cells) else None for c in self.columns]

    def _given(self, line: Line) -> list[Given]:
        return list(given_in(self._in_columns(line), self.columns, self.vocabulary.inputs))

    def _body(self, skipped: Skipped) -> Iterator[Line]:
        header, is_table = self.layout.header, self.layout.grid.kind != "json"
        repeats = [_words(line) for line in header]
        for line in self.layout.grid.lines():
            if line.number <= header[-1].number:
                continue
            if is_table and not has_figures(line):
                if _words(line) in repeats or _is_rule(line):
                    skipped.add(line)
                    continue
                self._refuse_second_header(line)
            line = line._replace(cells=[None if isinstance(c, Spread) else c for c in line.cells])
            if is_table and self._is_total(line):
                skipped.add(line)
            else:
                yield line

    def _refuse_second_header(self, line: Line) -> None:
        if len(inputs_named(line, self.vocabulary)) >= FEWEST_INPUTS:
            raise UnusableError(
                f"row {line.number} is a header that differs from the one in row "
                f"{self.layout.header[0].number}; give each table its own file or sheet"
            )

    def _is_total(self, line: Line) -> bool:
        """`Total hall 2` sums one input; a drive called `Total air fan` has several."""
        if not any(isinstance(cell, str) and _TOTAL.match(cell) for cell in line.cells):
            return False
        given = self._given(line)
        named = {each.declared for each in given if not _TOTAL.match(text_of(each.value))}
        label = next(text_of(cell) for cell in line.cells if cell is not None).strip(" :*")
        if _TOTAL.fullmatch(label):
            return all(declared.type.kind == "number" for declared in named)
        return len(named) < FEWEST_INPUTS


def _is_own_question(declared: Input) -> bool:
    return bool(declared.owner and declared.ask and declared.type.choices)


def _is_rule(line: Line) -> bool:
    """A line drawn with dashes or the like."""
    return not line.problem and not any(c.isalnum() for cell in line.cells for c in text_of(cell))


def _words(line: Line) -> list[str]:
    return "\0".join(text_of(cell).strip() for cell in line.cells).casefold().rstrip("\0").split()
