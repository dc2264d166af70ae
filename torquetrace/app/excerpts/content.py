"""An answer as JSON. Its figures stay as the book keeps them."""

from typing_extensions import TypedDict

from engine.record.terms import Value
from engine.writing.derivation import as_value
from kb.book import RuleBook
from torquetrace.app.excerpts import wording
from torquetrace.app.excerpts.model import Answer, Excerpt


# An assistant pays for every word of these two schemas.
class FoundRows(TypedDict):
    """Rows of one table."""

    title: str
    source: str
    columns: list[str]
    rows: list[list[Value | None]]
    notes: list[str]
    left_out: int


class LookedUp(TypedDict):
    """Best first."""

    rules_version: str
    summary: str
    found: list[FoundRows]


def content_of(answer: Answer, book: RuleBook) -> LookedUp:
    found = [_found(excerpt, book) for excerpt in answer.excerpts]
    return {"rules_version": book.version, "summary": answer.summary, "found": found}


def _found(excerpt: Excerpt, book: RuleBook) -> FoundRows:
    excerpt = wording.without_empty_columns(excerpt)
    columns = list(map(wording.heading, excerpt.columns))
    rows: list[list[Value | None]] = [
        [cell.text if isinstance(cell.value, str) else as_value(cell.value) for cell in row.cells]
        for row in excerpt.rows
    ]
    if excerpt.is_prose:
        columns.append("Source")
        rows = [[*cells, wording.cited(row)] for cells, row in zip(rows, excerpt.rows, strict=True)]
    sources = wording.source_of(excerpt), wording.editions_of([excerpt], book)
    return {
        "title": wording.title_of(excerpt, book),
        "source": "; ".join(filter(None, sources)),
        "columns": columns,
        "rows": rows,
        "notes": list(wording.notes_of(excerpt)),
        "left_out": excerpt.left_out,
    }
