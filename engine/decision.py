"""The engine's front: a request in, a decision out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.chaining import MakeAgenda, default_agenda
from engine.duty import (
    ASK,
    Duty,
    as_scalar,
    choose_catalogues,
    find_size,
    read_duty,
    read_if_unsure,
    read_overrides,
    read_units,
)
from engine.errors import InputError
from engine.record.decision import InputAsRead, RequestAsTyped, UnrecordedDecision
from engine.record.derivation import Derivation
from engine.record.result import Result
from engine.selection import CatalogueEngine, Selection
from engine.writing.choices import ChoiceTrials
from engine.writing.derivation import derivation_of
from engine.writing.questions import merge_questions
from engine.writing.result import result_of
from kb.book import Catalogue, RuleBook
from kb.constructs.input import plain_word
from kb.facts import Values
from kb.unit_systems import SI

RECORD_FORMAT = 1
LONGEST_REASON = 1000

# Gives a derivation the form in which its result holds it. Without one, it is not written.
KeepDerivation = Callable[[Derivation], Derivation]


class AsOf(NamedTuple):
    """The day whose rules were asked for, and the version that would have been used otherwise."""

    day: str
    todays_version: str


@dataclass(slots=True)
class Request:
    """What was asked, read against the book."""

    engine: "Engine"
    catalogues: list[Catalogue]
    duty: Duty
    typed_overrides: Mapping[str, object]
    overrides: dict[str, Values]
    reason: str
    decimal_mark: str | None
    if_unsure: str
    # the one size to judge
    size: str | None
    as_of: AsOf | None = None

    @property
    def book(self) -> RuleBook:
        return self.engine.book

    def select(self, catalogue: Catalogue) -> Selection:
        overrides = self.overrides.get(catalogue.id, {})
        engine = self.engine.for_catalogue(catalogue.id)
        return engine.select(self.duty, overrides, self.if_unsure, self.size)

    def decide(self) -> "Decided":
        return Decided(self, list(map(self.select, self.catalogues)))

    def choice_trials(self) -> ChoiceTrials:
        engines = [self.engine.for_catalogue(catalogue.id) for catalogue in self.catalogues]
        return ChoiceTrials(engines, self.duty, self.overrides, self.if_unsure, self.size)

    def result(
        self, selection: Selection, trials: ChoiceTrials, keep: KeepDerivation | None
    ) -> Result:
        result = result_of(selection, self.reason, trials)
        if keep:
            result["derivation"] = keep(derivation_of(selection, self.reason))
        return result

    def record(self, results: list[Result]) -> UnrecordedDecision:
        typed, values = self.duty.typed, self.duty.values
        names = [name for name in self.book.inputs if name in typed]
        request: RequestAsTyped = {
            "duty": {name: typed[name] for name in names},
            "catalogues": [catalogue.id for catalogue in self.catalogues],
            "overrides": {key: as_scalar(v) for key, v in sorted(self.typed_overrides.items())},
            "reason": self.reason,
            "decimal_mark": self.decimal_mark,
        }
        # Left out by default, so that earlier decisions keep their bytes.
        if self.if_unsure != ASK:
            request["if_unsure"] = self.if_unsure
        if self.size:
            request["size"] = self.size
        if self.duty.units.converts:
            request["units"] = self.duty.units.name
        record: UnrecordedDecision = {
            "format": RECORD_FORMAT,
            "id": None,
            "rules_version": self.book.version,
            "duty": {name: values.get(name, typed[name]) for name in names},
            "inputs": [self._input(name) for name in names],
            "request": request,
            "results": results,
            "questions": merge_questions(results),
        }
        if self.as_of:
            request["as_of"] = self.as_of.day
            if self.as_of.todays_version != self.book.version:
                record["todays_rules_version"] = self.as_of.todays_version
        return record

    def _input(self, name: str) -> InputAsRead:
        declared, value = self.book.inputs[name], self.duty.values.get(name)
        if name in self.duty.matches:
            meant = {
                self.duty.match_in(c, name).sole_entry for c in self.catalogues if name in c.inputs
            }
            if len(meant) == 1 and (entry := meant.pop()):
                value = entry.id
        read_as = None if value is None else declared.type.show(value, units := self.duty.units)
        if isinstance(value, float) and units.converts and self.duty.is_bare(declared):
            read_as = units.beside_print(value, declared.type.unit.text)
        return {
            "name": name,
            "label": declared.label,
            "typed": self.duty.typed[name],
            "read_as": read_as,
        }


@dataclass(slots=True)
class Decided:
    """A request with each catalogue's selection, before it is written as a record."""

    request: Request
    selections: list[Selection]

    def record(self, *, derivations: bool = True) -> UnrecordedDecision:
        """Plain JSON data. With its derivations it can be explained without the rule book."""
        request, keep = self.request, (lambda derivation: derivation) if derivations else None
        trials = request.choice_trials()
        return request.record([request.result(each, trials, keep) for each in self.selections])


class Engine:
    """Decides duties by one rule book. It is safe to share between threads."""

    def __init__(self, book: RuleBook, make_agenda: MakeAgenda | None = None) -> None:
        self.book = book
        self._make_agenda = make_agenda or default_agenda()
        self._engines: dict[str, CatalogueEngine] = {}

    def for_catalogue(self, catalogue_id: str) -> CatalogueEngine:
        if catalogue_id not in self._engines:
            catalogue = self.book.catalogues[catalogue_id]
            self._engines[catalogue_id] = CatalogueEngine(catalogue, self._make_agenda)
        return self._engines[catalogue_id]

    def decide(
        self,
        duty: Mapping[str, object],
        catalogues: Iterable[str] | None = None,
        overrides: Mapping[str, object] | None = None,
        reason: str = "",
        decimal_mark: str | None = None,
        if_unsure: str = ASK,
        size: object = None,
        units: object = SI.name,
    ) -> Decided:
        """The arguments are the keys of a record's `request`."""
        options = decimal_mark, if_unsure, size, units
        return self.read(duty, catalogues, overrides, reason, *options).decide()

    def decide_again(
        self,
        request: RequestAsTyped,
        catalogue_id: str | None = None,
        duty: Mapping[str, object] | None = None,
    ) -> Decided:
        """A record's request, or one catalogue's share of it. `duty` takes the place of its own."""
        overrides = request["overrides"]
        if catalogue_id and overrides:
            known = self.book.catalogues.get(catalogue_id)
            names = {plain_word(catalogue_id), plain_word(known.name if known else "")}
            overrides = {k: v for k, v in overrides.items() if plain_word(k.split(".")[0]) in names}
        return self.decide(
            request["duty"] if duty is None else duty,
            [catalogue_id] if catalogue_id else request["catalogues"],
            overrides,
            request["reason"],
            # Another duty is not written in the number style of this one's file.
            request["decimal_mark"] if duty is None else None,
            request.get("if_unsure", ASK),
            request.get("size"),
            request.get("units", SI.name),
        )

    def records(
        self, requests: Sequence[Request], keep: KeepDerivation | None
    ) -> list[UnrecordedDecision]:
        """What `decide(...).record()` gives for each, in less time.

        One catalogue's rules fit the processor's cache and five do not, so each takes all the
        requests in turn.
        """
        trials = [request.choice_trials() for request in requests]
        results: dict[tuple[int, Catalogue], Result] = {}
        for catalogue in self.book.catalogues.values():
            asking = [n for n, request in enumerate(requests) if catalogue in request.catalogues]
            selections = [requests[n].select(catalogue) for n in asking]
            for n, selection in zip(asking, selections, strict=True):
                results[n, catalogue] = requests[n].result(selection, trials[n], keep)
        return [
            request.record([results[n, catalogue] for catalogue in request.catalogues])
            for n, request in enumerate(requests)
        ]

    def read(
        self,
        duty: Mapping[str, object],
        catalogues: Iterable[str] | None = None,
        overrides: Mapping[str, object] | None = None,
        reason: str = "",
        decimal_mark: str | None = None,
        if_unsure: str = ASK,
        size: object = None,
        units: object = SI.name,
    ) -> Request:
        """Any InputError is raised here."""
        chosen = choose_catalogues(self.book, catalogues)
        judged = None
        if size not in (None, ""):
            catalogue, judged = find_size(chosen, size)
            chosen = [catalogue]
        read = read_duty(self.book, duty, decimal_mark)
        read.units = read_units(units)
        values = read_overrides(self.book, overrides, chosen) if overrides else {}
        if reason:
            reason = one_line("reason", reason, LONGEST_REASON)
        typed, if_unsure = dict(overrides or {}), read_if_unsure(if_unsure)
        return Request(self, chosen, read, typed, values, reason, decimal_mark, if_unsure, judged)


def one_line(field: str, text: str, longest: int) -> str:
    """Free text as it is stored and shown: one line, with nothing that a terminal would obey."""
    if not isinstance(text, str) or len(text) > longest:
        raise InputError({field: f"give text of at most {longest} characters"})
    text = " ".join(text.split())
    if not text.isprintable():
        raise InputError({field: "it holds a character that is not text"})
    return text
