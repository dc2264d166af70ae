"""One difference between two rule books, and where it stands in each."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from kb.diagnostics import Place

Kind = Literal["changed", "added", "removed", "reordered"]


class Span(NamedTuple):
    """From one (line, column) of a file to another, both included."""

    file: str
    first: tuple[int, int] = (1, 0)
    last: tuple[int, int] = (10**9, 0)

    def holds(self, at: Place) -> bool:
        return at.file == self.file and self.first <= (at.line, at.column) <= self.last


def lines(file: str, first: int, last: int) -> Span:
    return Span(file, (first, 0), (last, 10**9))


class Side(NamedTuple):
    """What a change touches in one of the books."""

    line: int
    # the whole rule, or the CSV rows
    span: Span
    # the cell, row or band, if it is inside a rule's table
    cells: Span | None = None


@dataclass(frozen=True)
class RuleChange:
    """One difference between two rule books."""

    kind: Kind
    subject: str
    before: str
    after: str
    old: Side | None
    new: Side | None
    # the CSV column; empty for a whole row
    column: str = ""
    # only words for people differ: a label, a source, a comment, a case
    wording: bool = False
    remark: str = ""

    @property
    def side(self) -> Side:
        side = self.new or self.old
        assert side
        return side

    @property
    def text(self) -> str:
        if self.kind in ("added", "removed"):
            detail = self.after or self.before
            what = f"{self.kind} ({detail})" if detail else self.kind
        elif self.before or self.after:
            what = f"{self.before or '(empty)'} -> {self.after or '(empty)'}"
        else:
            what = self.kind
        text = f"{self.subject}: {what}" + (f" ({self.remark})" if self.remark else "")
        # A rule file may hold characters that a terminal would obey.
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in " ".join(text.split()))


def uncapitalised(label: str) -> str:
    """`Top speed` inside a sentence; `L1` and `SAE size` stay as they are."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label
