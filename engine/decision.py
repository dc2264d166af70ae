"""The engine's front: a request in, a decision out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine.chaining import MakeAgenda, default_agenda
from engine.duty import Duty, choose_catalogues, read_duty, read_overrides
from engine.errors import InputError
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

    book: RuleBook
    catalogues: list[Catalogue]
    duty: Duty
    typed_overrides: Mapping[str, object]
    overrides: dict[str, Values]
    reason: str
    decimal_mark: str | None

    def result(self, selection: Selection, keep: KeepDerivation | None) -> dict[str, Any]:
        result = result_of(selection, self.reason)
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
            },
            "results": results,
            "questions": merge_questions(results),
        }

    def _input(self, name: str) -> dict[str, Any]:
        declared, value = self.book.inputs[name], self.duty.values.get(name)
        match = self.duty.matches.get(name)
        if match and len(match.entries) == 1 and not match.suggested:
            value = match.entries[0].id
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
        keep = dict if derivations else None
        return self.request.record([self.request.result(s, keep) for s in self.selections])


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
    ) -> Decided:
        """The arguments are the keys of a record's `request`, so that it can be asked again."""
        request = self.read(duty, catalogues, overrides, reason, decimal_mark)
        return Decided(request, [self._select(request, c.id) for c in request.catalogues])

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
        for catalogue_id in self.book.catalogues:
            asking = [
                pair for pair in zip(requests, results, strict=True) if catalogue_id in pair[1]
            ]
            selections = [self._select(request, catalogue_id) for request, _ in asking]
            for (request, own), selection in zip(asking, selections, strict=True):
                own[catalogue_id] = request.result(selection, keep)
        return [
            request.record(list(own.values()))
            for request, own in zip(requests, results, strict=True)
        ]

    def _select(self, request: Request, catalogue_id: str) -> Selection:
        overrides = request.overrides.get(catalogue_id, {})
        return self.for_catalogue(catalogue_id).select(request.duty, overrides)

    def read(
        self,
        duty: Mapping[str, object],
        catalogues: Iterable[str] | None = None,
        overrides: Mapping[str, object] | None = None,
        reason: str = "",
        decimal_mark: str | None = None,
    ) -> Request:
        """Any InputError is raised here."""
        chosen = choose_catalogues(self.book, catalogues)
        read = read_duty(self.book, duty, decimal_mark)
        own = read_overrides(self.book, overrides, chosen) if overrides else {}
        if reason:
            reason = one_line("reason", reason, LONGEST_REASON)
        return Request(self.book, chosen, read, dict(overrides or {}), own, reason, decimal_mark)


def one_line(field: str, text: str, longest: int) -> str:
    """Free text as it is stored and shown: one line, with nothing that a terminal would obey."""
    if not isinstance(text, str) or len(text) > longest:
        raise InputError({field: f"give text of at most {longest} characters"})
    text = " ".join(text.split())
    if not text.isprintable():
        raise InputError({field: "it holds a character that is not text"})
    return text
