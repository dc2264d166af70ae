"""Where one step or check of a result comes from, down to the cells of the stored tables."""

from collections.abc import Iterator
from typing import NamedTuple

from explain.steps import CheckView, StepView, Subject
from explain.view import ResultView
from kb.book import REQUIRED, RuleBook
from kb.constructs.lookup import Lookup
from torquetrace.authoring.sheets import Spot, cited_spot, sheets_of
from torquetrace.base.errors import NotFoundError
from torquetrace.web.grid import Grid, excerpt, whole


class Source(NamedTuple):
    """A step or a check, with what it reads and the tables that it was read from."""

    subject: StepView | CheckView
    reads: list[StepView]
    grids: list[Grid]


class Sources:
    """Finds the cells that a result cites in `book`, the one that it was made on."""

    def __init__(self, view: ResultView, book: RuleBook, *, in_full: bool = False) -> None:
        self.view, self.sheets, self.layout = view, sheets_of(book), whole if in_full else excerpt
        catalogue = book.catalogues[view.result["catalogue"]]
        rules = catalogue.derives
        self.lookups = {r.id: r.body for r in rules if isinstance(r.body, Lookup)}
        self.stopped = [
            step for step in view.stopped if step.name in catalogue.dependencies_of([REQUIRED])
        ]

    def first(self) -> Source | None:
        """What to show before anything is clicked: what stopped the chain, or a table's factor."""
        factors = [self.view.steps[factor["name"]] for factor in self.view.result["factors"]]
        numbers = [step for step in factors if isinstance(step.value, float)]
        tables = (
            s for kinds in (["table"], ["bands", "lookup"]) for s in numbers if s.kind in kinds
        )
        return next(
            map(self._source, [*self.stopped, *tables, *factors, *self.view.steps.values()]), None
        )

    def of_fact(self, name: str) -> Source:
        if name not in self.view.steps:
            raise NotFoundError(f"this result has no step '{name[:80]}'")
        return self._source(self.view.steps[name])

    def of_check(self, name: str) -> Source:
        for check in self.view.checks:
            if check.name == name:
                return self._source(check)
        raise NotFoundError(f"this result has no check '{name[:80]}'")

    def _source(self, subject: StepView | CheckView) -> Source:
        readers = self.view.explanation.table_readers(subject)
        spots = [spot for reader in readers for spot in self._spots(reader) if spot]
        if isinstance(subject, StepView):
            step = subject.record
            spots += filter(None, self._spots(subject.displaced)) if subject.displaced else ()
            for cited in filter(None, [step.get("alias"), *step.get("read_by", ())]):
                spots += filter(None, [cited_spot(self.sheets, cited["file"], cited["line"])])
        names = dict.fromkeys(spot.sheet for spot in spots)
        grids = [self.layout(self.sheets[n], [s for s in spots if s.sheet == n]) for n in names]
        steps = self.view.steps
        return Source(subject, [steps[name] for name in subject.reads if name in steps], grids)

    def _spots(self, reader: Subject) -> Iterator[Spot | None]:
        if not (isinstance(reader, StepView) and (cell := reader.record.get("cell"))):
            for name, file, line, _ in reader.part_cells:
                yield cited_spot(self.sheets, file, line, column=name)
            return
        lookup = self.lookups.get(reader.record["rule"])
        column = lookup.take if lookup else ""
        if spot := cited_spot(self.sheets, cell["file"], cell["line"], cell["keys"], column):
            yield spot
        elif lookup:
            # No row applies, and the table itself shows why.
            yield from (Spot(table.file) for table in lookup.tables)
