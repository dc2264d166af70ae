"""The engine's front: a request in, a decision out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.chaining import MakeAgenda, default_agenda
from engine.duty import (
    ASK,
    Duty,
    choose_catalogues,
    find_size,
    read_duty,
    read_if_unsure,
    read_overrides,
)
from engine.errors import InputError
from engine.record.choices import ChoiceTrials
from engine.record.derivation import derivation_of
from engine.record.questions import merge_questions
from engine.record.result import result_of
from engine.selection import CatalogueEngine, Selection
from kb.book import Catalogue, RuleBook
from kb.constructs.input import plain_word
from kb.facts import Values

RECORD_FORMAT = 1
LONGEST_REASON = 1000

# Gives a derivation the form in which its result holds it. Without one, it is not written.
KeepDerivation = Callable[[dict[str, Any]], object]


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

    @property
    def book(self) -> RuleBook:
        return self.engine.book

    def select(self, catalogue: Catalogue) -> Selection:
        overrides = self.overrides.get(catalogue.id, {})
        engine = self.engine.for_catalogue(catalogue.id)
        return engine.select(self.duty, overrides, self.if_unsure, self.size)

    def choice_trials(self) -> ChoiceTrials:
        engines = [self.engine.for_catalogue(catalogue.id) for catalogue in self.catalogues]
        return ChoiceTrials(engines, self.duty, self.overrides, self.if_unsure, self.size)

    def result(
        self, selection: Selection, trials: ChoiceTrials, keep: KeepDerivation | None
    ) -> dict[str, Any]:
        result = result_of(selection, self.reason, trials)
        if keep:
            result["derivation"] = keep(derivation_of(selection, self.reason))
        return result

    def record(self, results: list[dict[str, Any]]) -> dict[str, Any]:
        typed, values = self.duty.typed, self.duty.values
        names = [name for name in self.book.inputs if name in typed]
        return {
            "format": RECORD_FORMAT,
            "id": None,
            "rules_version": self.book.version,
            "duty": {name: values.get(name, typed[name]) for name in names},
            "inputs": [self._input(name) for name in names],
            "request": {
                "duty": {name: typed[name] for name in names},
                "catalogues": [catalogue.id for catalogue in self.catalogues],
                "overrides": {
                    key: value if type(value) in (str, int, float, bool) else str(value)
                    for key, value in sorted(self.typed_overrides.items())
                },
                "reason": self.reason,
                "decimal_mark": self.decimal_mark,
                # Left out by default, so that earlier decisions keep their bytes.
                **({} if self.if_unsure == ASK else {"if_unsure": self.if_unsure}),
                **({"size": self.size} if self.size else {}),
            },
            "results": results,
            "questions": merge_questions(results),
        }

    def _input(self, name: str) -> dict[str, Any]:
        declared, value = self.book.inputs[name], self.duty.values.get(name)
        match = self.duty.matches.get(name)
        if match and match.sole_entry:
            value = match.sole_entry.id
        return {
            "name": name,
            "label": declared.label,
            "typed": self.duty.typed[name],
            "read_as": None if value is None else declared.type.show(value),
        }


@dataclass(slots=True)
class Decided:
    request: Request
    selections: list[Selection]

    def record(self, *, derivations: bool = True) -> dict[str, Any]:
        """Plain JSON data. With its derivations it can be explained without the rule book."""
        request, keep = self.request, dict if derivations else None
        trials = request.choice_trials()
        return request.record([request.result(own, trials, keep) for own in self.selections])


class Engine:
    """Safe to share between threads."""

    def __init__(self, book: RuleBook, make_agenda: MakeAgenda | None = None) -> None:
        self.book = book
        self._make_agenda = make_agenda or default_agenda()
        self._engines: dict[str, CatalogueEngine] = {}

    def for_catalogue(self, catalogue_id: str) -> CatalogueEngine:
        if catalogue_id not in self._engines:
            catalogue = self.book.catalogues[catalogue_id]
            self._engines[catalogue_id] = CatalogueEngine(catalogue, self._make_agenda)
        return self._engines[catalogue_id]

    def overrides_of(self, catalogue_id: str, overrides: Mapping[str, object]) -> dict[str, object]:
        """One catalogue's share of a request's overrides."""
        catalogue = self.book.catalogues.get(catalogue_id)
        names = {plain_word(catalogue_id), plain_word(catalogue.name if catalogue else "")}
        return {k: v for k, v in overrides.items() if plain_word(k.partition(".")[0]) in names}

    def decide(
        self,
        duty: Mapping[str, object],
        catalogues: Iterable[str] | None = None,
        overrides: Mapping[str, object] | None = None,
        reason: str = "",
        decimal_mark: str | None = None,
        if_unsure: str = ASK,
        size: object = None,
    ) -> Decided:
        """The arguments are the keys of a record's `request`, so that it can be asked again."""
        request = self.read(duty, catalogues, overrides, reason, decimal_mark, if_unsure, size)
        return Decided(request, list(map(request.select, request.catalogues)))

    def records(
        self, requests: Sequence[Request], keep: KeepDerivation | None
    ) -> list[dict[str, Any]]:
        """What `decide(...).record()` gives for each, in less time.

        One catalogue's rules fit the processor's cache and five do not, so each takes all the
        requests in turn.
        """
        results: list[dict[str, Any]] = [
            dict.fromkeys(catalogue.id for catalogue in request.catalogues) for request in requests
        ]
        work = [(r, r.choice_trials(), own) for r, own in zip(requests, results, strict=True)]
        for catalogue in self.book.catalogues.values():
            asking = [each for each in work if catalogue.id in each[2]]
            selections = [request.select(catalogue) for request, _, _ in asking]
            for (request, trials, own), selection in zip(asking, selections, strict=True):
                own[catalogue.id] = request.result(selection, trials, keep)
        return [
            request.record(list(own.values()))
            for request, own in zip(requests, results, strict=True)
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
    ) -> Request:
        """Any InputError is raised here."""
        chosen = choose_catalogues(self.book, catalogues)
        judged = None
        if size not in (None, ""):
            catalogue, judged = find_size(chosen, size)
            chosen = [catalogue]
        read = read_duty(self.book, duty, decimal_mark)
        own = read_overrides(self.book, overrides, chosen) if overrides else {}
        if reason:
            reason = one_line("reason", reason, LONGEST_REASON)
        typed, if_unsure = dict(overrides or {}), read_if_unsure(if_unsure)
        return Request(self, chosen, read, typed, own, reason, decimal_mark, if_unsure, judged)


def one_line(field: str, text: str, longest: int) -> str:
    """Free text as it is stored and shown: one line, with nothing that a terminal would obey."""
    if not isinstance(text, str) or len(text) > longest:
        raise InputError({field: f"give text of at most {longest} characters"})
    text = " ".join(text.split())
    if not text.isprintable():
        raise InputError({field: "it holds a character that is not text"})
    return text
