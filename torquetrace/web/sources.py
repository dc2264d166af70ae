"""Where one step or check of a result comes from, down to the cells of the stored tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from explain.steps import CheckView, Json, StepView, checks_of, step_view, used_attempts
from kb.book import REQUIRED, RuleBook
from kb.constructs.lookup import Lookup
from torquetrace.authoring.sheets import Spot, cited_spot
from torquetrace.errors import NotFoundError
from torquetrace.web.grid import Grid, excerpt, sheets_of, whole


@dataclass
class Source:
    subject: StepView | CheckView
    # the rule as its author wrote it
    expression: str = ""
    typed: str = ""
    # why the rule gave no value
    stop: str = ""
    # what the catalogue gives, where the user's value took its place
    displaced: StepView | None = None
    alias: Json | None = None
    reads: list[StepView] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    # the vocabulary rows that read the user's words
    read_by: list[Json] = field(default_factory=list)


class Sources:
    def __init__(self, result: Json, book: RuleBook, *, in_full: bool = False) -> None:
        """`book` is the one that the result was made on."""
        self.derivation = derivation = result["derivation"]
        self.sheets, self.layout = sheets_of(book), whole if in_full else excerpt
        catalogue = book.catalogues[result["catalogue"]]
        rules = (*catalogue.chain, *catalogue.per_build)
        self.lookups = {r.id: r.body for r in rules if isinstance(r.body, Lookup)}
        attempts = [*used_attempts(derivation, derivation["shown"]), derivation["closing"]]
        of_build = [step for attempt in attempts for step in attempt.get("steps", ())]
        steps = (*derivation["inputs"], *derivation["steps"], *of_build)
        self.steps: dict[str, Json] = {step["name"]: step for step in steps}
        self.rows = {part: row for attempt in attempts for part, row in attempt["rows"].items()}
        self.of_build = {step["name"] for step in of_build}
        self.factors = [factor["name"] for factor in result["factors"]]
        chain = () if result["size"] else catalogue.behind([REQUIRED])
        stops = (step["name"] for step in derivation["steps"] if "stop" in step)
        self.stopped = [self._view(name) for name in stops if name in chain]

    def first(self) -> Source | None:
        """What to show before anything is clicked: what stopped the chain, or a table's factor."""
        if self.stopped:
            return self.of_fact(self.stopped[0].name)
        for kinds in (("table",), ("bands", "lookup")):
            for name in self.factors:
                view = self._view(name)
                if view.kind in kinds and isinstance(view.value, float):
                    return self.of_fact(name)
        return next(map(self.of_fact, [*self.factors, *self.steps]), None)

    def of_fact(self, name: str) -> Source:
        if name not in self.steps:
            raise NotFoundError(f"this result has no step '{name[:80]}'")
        step, view = self.steps[name], self._view(name)
        rival, alias = step.get("rival"), step.get("alias")
        spots = list(self._spots(name))
        if rival and "cell" in rival:
            spots += self._cited(rival)
        read_by = step.get("read_by", [])
        for cited in filter(None, [alias, *read_by]):
            spots += filter(None, [cited_spot(self.sheets, cited["file"], cited["line"])])
        return Source(
            view,
            self.derivation["rules"].get(step.get("rule"), {}).get("formula", ""),
            str(step.get("typed", "")),
            step.get("stop", {}).get("text", ""),
            step_view(self.derivation, rival) if rival else None,
            alias,
            [self._view(read) for read in view.reads if read in self.steps],
            self._grids(spots),
            read_by,
        )

    def of_check(self, name: str) -> Source:
        checks = checks_of(self.derivation, self.derivation["shown"])
        check = next((check for check in checks if check.name == name), None)
        if check is None:
            raise NotFoundError(f"this result has no check '{name[:80]}'")
        return Source(
            check,
            self.derivation["checks"][name]["require"],
            reads=[self._view(read) for read in check.reads if read in self.steps],
            grids=self._grids(list(self._read_spots(check.reads))),
        )

    def _view(self, name: str) -> StepView:
        return step_view(self.derivation, self.steps[name])

    def _spots(self, name: str) -> Iterator[Spot]:
        if "cell" in self.steps[name]:
            yield from self._cited(self.steps[name])
        else:
            yield from self._read_spots(self._view(name).reads)

    def _read_spots(self, reads: list[str]) -> Iterator[Spot]:
        for read in reads:
            part, dot, _ = read.partition(".")
            if dot and part in self.rows:
                file, line = self.derivation["parts"][part]["file"], self.rows[part]["line"]
                yield from filter(None, [cited_spot(self.sheets, file, line, column=read)])
            elif read in self.of_build:
                yield from self._spots(read)

    def _cited(self, step: Json) -> list[Spot]:
        """A spot without a row, where no cell applies: the table then shows why."""
        cell, lookup = step["cell"], self.lookups.get(step["rule"])
        column = lookup.take if lookup else ""
        if spot := cited_spot(self.sheets, cell["file"], cell["line"], cell["keys"], column):
            return [spot]
        return [Spot(table.file) for table in lookup.tables] if lookup else []

    def _grids(self, spots: list[Spot]) -> list[Grid]:
        names = dict.fromkeys(spot.sheet for spot in spots)
        return [self.layout(self.sheets[n], [s for s in spots if s.sheet == n]) for n in names]
