"""An excerpt: some rows of a table, or some rules in words, each with where it comes from."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from explain.words import basis_words
from kb.diagnostics import Place
from kb.facts import Citation, Value
from kb.prose import capitalised, with_full_stop


class Column(NamedTuple):
    """One column of an excerpt."""

    key: str
    title: str
    unit: str = ""
    # whether it is among those that name a row
    is_key: bool = False
    # the labels of the rules that read it, by which it is found too
    read_by: str = ""


class Cell(NamedTuple):
    """A cell as it is written, without its unit; and as the book keeps it, if it is filled."""

    text: str
    value: Value | None


class Remark(NamedTuple):
    """What a reader must know about a row: a correction, a house rule or a note."""

    text: str
    # the cell that it is about, and what is printed there
    about: str = ""


@dataclass(frozen=True, eq=False)
class Row:
    """A table's row, or one rule or term."""

    name: str
    cells: tuple[Cell, ...]
    at: Place
    # a table's printed heading; for a rule or term, all that it rests on
    source: str
    remarks: tuple[Remark, ...] = ()
    # the id of the list entry that it is about
    entry: str = ""


@dataclass(frozen=True, eq=False)
class Excerpt:
    """Rows under one title."""

    title: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    # its catalogue's id, or the shared folder; empty if it draws on several
    folder: str = ""
    notes: tuple[str, ...] = ()
    # whether each row is a name and a text, with a source of its own
    is_prose: bool = False
    # what its title is completed by, such as the axes of a table
    subtitle: str = ""
    # its id, then its other names; and the words by which it is found if no name fits
    names: tuple[str, ...] = ()
    topic: str = ""
    left_out: int = 0

    @cached_property
    def headings(self) -> list[str]:
        """Those under which its rows are printed."""
        return [] if self.is_prose else list(dict.fromkeys(row.source for row in self.rows))

    def with_rows(self, rows: Iterable[Row]) -> "Excerpt":
        return replace(self, rows=tuple(rows))

    def with_columns(self, positions: Iterable[int]) -> "Excerpt":
        kept = list(positions)
        rows = tuple(replace(row, cells=tuple(row.cells[n] for n in kept)) for row in self.rows)
        return replace(self, columns=tuple(self.columns[n] for n in kept), rows=rows)

    def cut_to(self, count: int) -> "Excerpt":
        left_out = self.left_out + len(self.rows[count:])
        return replace(self, rows=self.rows[:count], left_out=left_out)


class Answer(NamedTuple):
    """What a look-up found, best first."""

    summary: str
    excerpts: list[Excerpt]


def prose(title: str, rows: Iterable[Row], folder: str = "") -> Excerpt:
    columns = Column("name", "Name"), Column("text", "Text")
    return Excerpt(title, columns, tuple(rows), folder, is_prose=True)


def statement(name: str, text: str, at: Place, source: str = "") -> Row:
    """A row of prose."""
    return Row(name, (Cell(name, name), Cell(text, text)), at, source)


def grounds_of(citation: Citation) -> str:
    """The printed heading, and whatever is not simply as printed there."""
    heading = quoted(citation.source)
    if citation.basis == "catalogue" and not citation.edited:
        return heading
    printed = f"printed {citation.printed}" if citation.printed else ""
    basis = basis_and_reason(citation.basis, citation.reason).rstrip(".")
    return "; ".join(filter(None, (heading, printed, basis)))


def quoted(heading: str) -> str:
    return f"“{heading}”" if heading else ""


def basis_and_reason(basis: str, reason: str) -> str:
    words = "As printed" if basis == "catalogue" else capitalised(basis_words(basis))
    return with_full_stop(f"{words}: {reason}" if reason else words)
