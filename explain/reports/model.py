"""What a calculation sheet is made of. Every string is plain text, which each writer escapes."""

from collections.abc import Sequence
from typing import NamedTuple

from explain.pictures.shapes import Picture


class Cell(NamedTuple):
    """One cell of a table."""

    # a text, or several that each start a line
    text: str | Sequence[str]
    # in small print below the text
    note: str | Sequence[str] = ""
    # plain, strong, good, bad or marked; the words say the same without it
    tone: str = "plain"

    @property
    def lines(self) -> list[str]:
        return _lines(self.text)

    @property
    def notes(self) -> list[str]:
        return _lines(self.note)


def _lines(text: str | Sequence[str]) -> list[str]:
    return list(filter(None, [text] if isinstance(text, str) else text))


class Table(NamedTuple):
    """Rows of cells in columns of set widths."""

    # title and width in percent; a table whose titles are all empty has no header
    columns: Sequence[tuple[str, int]]
    rows: Sequence[Sequence[Cell]]

    @property
    def has_header(self) -> bool:
        return any(title for title, _ in self.columns)


class Bullets(NamedTuple):
    """A list."""

    items: Sequence[str]


class Prose(NamedTuple):
    """A paragraph."""

    text: str


class Verdict(NamedTuple):
    """The box that gives a result."""

    status: str
    headline: str
    lines: Sequence[str]


Block = Table | Bullets | Prose | Verdict | Picture


class Section(NamedTuple):
    """Some blocks under a title."""

    title: str
    blocks: Sequence[Block]


class Chapter(NamedTuple):
    """The comparison, or one catalogue's result. Each starts a page."""

    title: str
    sections: Sequence[Section]


class Sheet(NamedTuple):
    """A whole calculation sheet."""

    title: str
    subject: str
    identity: Table
    chapters: Sequence[Chapter]
    # on every page, so that a loose one can be traced
    footer: str
    recorded_at: str | None


def table_section(
    title: str, columns: Sequence[tuple[str, int]], rows: Sequence[Sequence[Cell]]
) -> list[Section]:
    """No section where there is nothing to list."""
    return [Section(title, [Table(columns, rows)])] if rows else []


def list_section(title: str, items: Sequence[str]) -> list[Section]:
    return [Section(title, [Bullets(items)])] if items else []
