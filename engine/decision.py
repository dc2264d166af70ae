"""The engine's front: a request in, a decision out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from engine.chaining import MakeAgenda, default_agenda
from engine.duty import Duty, choose_catalogues, read_duty, read_overrides
from engine.errors import InputError
from engine.record.derivation import derivation_of
from engine.record.questions import merge_questions
from engine.record.result import result_of
from engine.selection import CatalogueEngine, Selection
from kb.book import RuleBook
from kb.constructs.input import plain_word
from kb.facts import Values

RECORD_FORMAT = 1
LONGEST_REASON = 1000


@dataclass(slots=True)
class Decided:
    book: RuleBook
    duty: Duty
    typed_overrides: Mapping[str, object]
    overrides: dict[str, Values]
    reason: str
    decimal_mark: str | None
    selections: list[Selection]

    def record(self, *, derivations: bool = True) -> dict[str, Any]:
        """Plain JSON data. With its derivations it can be explained without the rule book."""
        results = []
        for selection in self.selections:
            results.append(result_of(selection, self.reason))
            if derivations:
                results[-1]["derivation"] = derivation_of(selection, self.reason)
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
                "catalogues": [selection.catalogue.id for selection in self.selections],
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
        chosen = choose_catalogues(self.book, catalogues)
        read = read_duty(self.book, duty, decimal_mark)
        own = read_overrides(self.book, overrides, chosen) if overrides else {}
        if reason:
            reason = one_line("reason", reason, LONGEST_REASON)
        selections = [self.for_catalogue(c.id).select(read, own.get(c.id, {})) for c in chosen]
        return Decided(
            self.book, read, dict(overrides or {}), own, reason, decimal_mark, selections
        )


def one_line(field: str, text: str, longest: int) -> str:
    """Free text as it is stored and shown: one line, with nothing that a terminal would obey."""
    if not isinstance(text, str) or len(text) > longest:
        raise InputError({field: f"give text of at most {longest} characters"})
    text = " ".join(text.split())
    if not text.isprintable():
        raise InputError({field: "it holds a character that is not text"})
    return text
