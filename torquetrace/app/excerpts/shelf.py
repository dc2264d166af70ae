"""Every table of a book and every rule, ready to be looked up."""

from collections.abc import Collection
from functools import lru_cache

from kb.book import RuleBook
from torquetrace.app.excerpts.method import factor_rules_of, method_of, other_rules_of
from torquetrace.app.excerpts.tables import table_of
from torquetrace.app.excerpts.traits import traits_of_range
from torquetrace.authoring.sheets import sheets_of


class Shelf:
    """One book's tables and rules as excerpts."""

    def __init__(self, book: RuleBook) -> None:
        self.book = book
        sheets = [
            sheet
            for sheet in sheets_of(book).values()
            # A rule that no catalogue uses says nothing.
            if sheet.kind == "csv" or (sheet.kind in ("table", "bands") and sheet.catalogues)
        ]
        self.by_id = {sheet.id: table_of(sheet, book) for sheet in sheets}
        catalogues = book.catalogues.values()
        self.methods = {c.id: [traits_of_range(book, c), *method_of(c)] for c in catalogues}
        rules = [e for c in catalogues for e in (*self.methods[c.id], *other_rules_of(c))]
        factors = [excerpt for catalogue in catalogues for excerpt in factor_rules_of(catalogue)]
        self.everything = [*factors, *self.by_id.values(), *rules]
        # The other tables only say how words are read.
        told = {sheet.id for sheet in sheets if sheet.basis}
        told.update(table.file for table in book.policy or ())
        for listed in filter(None, (declared.entries for declared in book.inputs.values())):
            told.update(entry.row.at.file for entry in listed.entries.values())
        self.searched = [*(table for key, table in self.by_id.items() if key in told), *rules]

    def titles(self, folders: Collection[str]) -> str:
        """Each folder's tables, for a sentence."""
        listed = []
        for folder in folders:
            titles = (e.title for e in self.everything if e.folder == folder and e.rows)
            listed.append(f"{self.book.name_of(folder)}: {', '.join(dict.fromkeys(titles))}.")
        return "\n".join(listed)


@lru_cache(4)
def shelf_of(book: RuleBook) -> Shelf:
    return Shelf(book)
