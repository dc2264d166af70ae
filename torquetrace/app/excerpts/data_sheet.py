"""The rows of a catalogue's tables that go with one size."""

from collections.abc import Iterator

from kb.book import Catalogue, RuleBook
from kb.builds import Option
from kb.constructs.lookup import Lookup
from kb.constructs.part import SIZE
from kb.csv_table import Row
from kb.policy_tables import rows_for
from torquetrace.app.excerpts.builds import options_of
from torquetrace.app.excerpts.model import Excerpt
from torquetrace.app.excerpts.shelf import shelf_of


def data_sheet(book: RuleBook, catalogue: Catalogue, size: str) -> list[Excerpt]:
    tables = shelf_of(book).by_id
    found = (
        _without_size(tables[file].with_rows(r for r in tables[file].rows if r.at.line in lines))
        for file, lines in _lines_of(book, catalogue, size).items()
    )
    return [excerpt for excerpt in found if excerpt.rows]


def of_size(table: Excerpt, book: RuleBook, catalogue: Catalogue, size: str) -> Excerpt:
    """The whole table, if it is the same for every size."""
    file = table.names[0] if table.names else ""
    if (lines := _lines_of(book, catalogue, size).get(file)) is not None:
        return table.with_rows(row for row in table.rows if row.at.line in lines)
    keys = [column.key for column in table.columns]
    if SIZE not in keys:
        return table
    return table.with_rows(row for row in table.rows if row.cells[keys.index(SIZE)].text == size)


def discontinued_rows(book: RuleBook, catalogue: Catalogue, size: str) -> list[Row]:
    """Those about this size, and those about a part in every size."""
    rows = rows_for(catalogue.id, book.policy.discontinued) if book.policy else ()
    return [row for row in rows if row.values.get(SIZE, size) == size]


def is_discontinued(book: RuleBook, catalogue: Catalogue, size: str) -> bool:
    return any("part" not in row.values for row in discontinued_rows(book, catalogue, size))


def _lines_of(book: RuleBook, catalogue: Catalogue, size: str) -> dict[str, set[int]]:
    """By file. The builds that the engine would try say which rows go together."""
    options = [
        option for group in catalogue.groups for option in options_of(group, catalogue, size)
    ]
    lines: dict[str, set[int]] = {part.table.file: set() for part in catalogue.parts.values()}
    rows = [row for option in options for row in option.rows.values()]
    for lookup in (rule.body for rule in catalogue.per_build if isinstance(rule.body, Lookup)):
        if any("." in fact.name for fact in lookup.keys.values()):
            lines |= {table.file: lines.get(table.file, set()) for table in lookup.tables}
            rows += _looked_up(lookup, options)
    if book.policy:
        lines |= {book.policy.figures.file: set(), book.policy.discontinued.file: set()}
        rows += discontinued_rows(book, catalogue, size)
        rows += filter(None, [catalogue.company_rows.get(size)])
    for row in rows:
        lines[row.at.file].add(row.at.line)
    return lines


def _looked_up(lookup: Lookup, options: list[Option]) -> Iterator[Row]:
    """The rows that some build of the size can lead to."""
    possible = {
        column: {option.cells.get(fact.name) for option in options}
        for column, fact in lookup.keys.items()
        if "." in fact.name
    }
    for row in (row for table in lookup.tables for row in table.rows):
        if all(row.values.get(column) in values for column, values in possible.items()):
            yield row


def _without_size(table: Excerpt) -> Excerpt:
    return table.with_columns(n for n, column in enumerate(table.columns) if column.key != SIZE)
