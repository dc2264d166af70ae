"""Adding a size, with its rows in every table that goes by size."""

from engine.errors import InputError
from kb.constructs.lookup import Lookup
from kb.constructs.part import SIZE
from torquetrace.authoring.edits import AddRow
from torquetrace.authoring.jobs.model import CatalogueJob, Field, Files, Section, Typed
from torquetrace.authoring.jobs.new_rows import HOW_TO_FILL, NewRows

_FIRST = "(first)"


class AddSize(CatalogueJob):
    """One more size in a catalogue."""

    title = "Add a size"
    lead = "A size with its hubs and dimensions, in one form."
    variant_label = "It goes"

    def variants(self) -> dict[str, str]:
        sizes = self.catalogue.sizes
        return {_FIRST: f"before {sizes[0]}"} | {size: f"after {size}" for size in sizes}

    def sections(self) -> list[Section]:
        name = Field("size", "Name of the size", required=True, example=self._tables()[0].like)
        tables = (table.section() for table in self._tables())
        return [Section("", [name], HOW_TO_FILL), *(table for table in tables if table.rows)]

    def files(self, typed: Typed) -> Files:
        name, first = typed["size"], self.variant == _FIRST
        if name in self.catalogue.sizes:
            raise InputError({"size": f"{self.catalogue.name} has a size {name} already"})
        needed = {part.table.file for part in self.catalogue.parts.values() if not part.sparse}
        edits, problems = list[AddRow](), dict[str, str]()
        for table in self._tables():
            edits += (rows := list(table.edits(name, typed, first=first)))
            if not rows and table.sheet.id in needed:
                fields = (cell for row in table.section().rows[:1] for cell in row)
                empty = (cell.name for cell in fields if isinstance(cell, Field) and cell.example)
                problems |= dict.fromkeys(empty, "this table needs a row")
        if problems:
            raise InputError(problems)
        return self.edited(edits)

    def _tables(self) -> list[NewRows]:
        catalogue = self.catalogue
        sizes = catalogue.parts[SIZE]
        named_by = sizes.named_by[0]
        columns, fact = {sizes.table.file: named_by}, f"{SIZE}.{named_by}"
        for part in catalogue.parts.values():
            columns.update((part.table.file, c) for c, other in part.match.items() if other == fact)
        for lookup in (r.body for r in catalogue.per_build if isinstance(r.body, Lookup)):
            by_size = [column for column, key in lookup.keys.items() if key.name == fact]
            columns |= {table.file: column for table in lookup.tables for column in by_size}
        position = 0 if self.variant == _FIRST else catalogue.sizes.index(self.variant)
        like = self.sheets[sizes.table.file].rows[position].cells[named_by].text
        return [NewRows(self.sheets[file], column, like) for file, column in columns.items()]
