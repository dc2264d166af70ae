"""The four word tables of a list input, checked and indexed by their words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from kb.csv_table import CsvTable, Row
from kb.diagnostics import Text
from kb.entries import Entry, entry_named, filled_rows
from kb.facts import one_of
from kb.schema import VocabularySpec
from kb.sources import Sources
from kb.vocabulary.words import Stems, items_in, phrases_in, spellings_of, stems_of

# Stands for any word that means "of", so that `mesa de rolos` is also `mesa dos rolos`.
OF = "·"
NOUN_ROLES = ("helper", "part", "component")
ASPECTS = ("construction", "service", "medium", "site")
NOISE_ROLES = ("noise", "plain", "place", "of", "to", "and")


@dataclass(eq=False)
class Term:
    """One row's meaning for a phrase: a noun, a qualifier or noise."""

    row: Row
    # a noun's or noise's role, or a qualifier's aspect
    role: str
    # empty for noise
    kind: str = ""
    entries: tuple[Entry, ...] = ()
    # the phrase as the table spells it, and the languages that have it
    written: str = ""
    languages: set[str] = field(default_factory=set)


class Abbreviation(NamedTuple):
    row: Row
    means: Stems


class Vocabulary:
    """The words by which the entries of a list are known."""

    def __init__(self, spec: VocabularySpec, sources: Sources, entries: Mapping[str, Entry]):
        self.noun_first = set(map(str, spec.noun_first))
        self.compounding = set(map(str, spec.compounding))
        # A catalogue's own entries are left out, so that its folder can be removed.
        self._entries = {key: entry for key, entry in entries.items() if not entry.owner}
        self._problems = sources.problems
        # nouns and noise
        self.terms: dict[Stems, Term] = {}
        self.qualifiers: dict[str, dict[Stems, Term]] = {}
        self.abbreviations: dict[Stems, Abbreviation] = {}
        # every entry that a kind's noun and qualifiers can mean
        self.meanings: dict[str, set[Entry]] = {}
        # every single word, with its languages
        self.words: dict[str, set[str]] = {}
        self.of_words: set[str] = set()
        nouns = sources.open_table(spec.nouns)
        for language in (*spec.noun_first, *spec.compounding):
            nouns.column(language, language.at)
        self._read_noise(sources.open_table(spec.noise))
        self._read_nouns(nouns)
        self._read_qualifiers(sources.open_table(spec.qualifiers))
        self._read_abbreviations(sources.open_table(spec.abbreviations))
        phrases = chain(self.terms, self.abbreviations, *self.qualifiers.values())
        self.longest_phrase = max(map(len, phrases), default=1)

    def examples(self) -> Iterator[tuple[Row, str]]:
        """Names that each row reads, with the row."""
        nouns = {term.kind: term.written for term in reversed(self.terms.values())}
        yield from ((term.row, term.written) for term in self.terms.values())
        for kind, index in self.qualifiers.items():
            yield from (
                (term.row, f"{term.written} {nouns.get(kind, '')}") for term in index.values()
            )
        yield from ((meaning.row, " ".join(short)) for short, meaning in self.abbreviations.items())

    def _read_noise(self, table: CsvTable) -> None:
        rows = list(filled_rows(table, ("role",), self._problems))
        for row in (row for row in rows if row.texts["role"] == "of"):
            for _, phrase in phrases_in(table, row, ("role",)):
                self.of_words.update(stems_of(phrase))
        for row in rows:
            with self._problems.collect():
                role = one_of(row.texts["role"], NOISE_ROLES)
                self._index([self.terms], table, Term(row, role), ("role",))

    def _read_nouns(self, table: CsvTable) -> None:
        for row in filled_rows(table, ("kind", "entries"), self._problems):
            kind, role = str(row.texts["kind"]), row.texts.get("role")
            of_kind = self.meanings.setdefault(kind, set())
            self.qualifiers.setdefault(kind, {})
            with self._problems.collect():
                term = Term(row, one_of(role, NOUN_ROLES) if role else "", kind, self._named(row))
                of_kind.update(term.entries)
                self._index([self.terms], table, term, ("kind", "role", "entries", "question"))

    def _read_qualifiers(self, table: CsvTable) -> None:
        columns = ("kinds", "aspect", "entries")
        for row in filled_rows(table, columns, self._problems):
            with self._problems.collect():
                term = Term(row, one_of(row.texts["aspect"], ASPECTS), entries=self._named(row))
                kinds = [one_of(k, self.meanings) for k in items_in(row.texts["kinds"])]
                for kind in kinds:
                    self.meanings[kind].update(term.entries)
                self._index([self.qualifiers[kind] for kind in kinds], table, term, columns)

    def _read_abbreviations(self, table: CsvTable) -> None:
        for row in filled_rows(table, ("short", "means"), self._problems):
            meaning = Abbreviation(row, stems_of(row.texts["means"]))
            for short in items_in(row.texts["short"]):
                first = self.abbreviations.setdefault(stems_of(short), meaning)
                self._refuse_duplicate(short, first.row, row)

    def _named(self, row: Row) -> tuple[Entry, ...]:
        ids = items_in(row.texts["entries"]) or [row.texts["entries"]]
        return tuple(filter(None, (entry_named(key, self._entries, self._problems) for key in ids)))

    def _index(
        self, indexes: list[dict[Stems, Term]], table: CsvTable, term: Term, others: Stems
    ) -> None:
        for language, phrase in phrases_in(table, term.row, others):
            for written in filter(None, spellings_of(phrase)):
                linked = tuple(OF if word in self.of_words else word for word in written)
                bare = tuple(word for word in linked if word != OF)
                for word in written:
                    self.words.setdefault(word, set()).add(language)
                for stems in {linked, bare} if len(bare) > 1 else {linked}:
                    for index in indexes:
                        spelt = Term(term.row, term.role, term.kind, term.entries, str(phrase))
                        first = index.setdefault(stems, spelt)
                        first.languages.add(language)
                        if first.role != "of" or term.role != "of":
                            self._refuse_duplicate(phrase, first.row, term.row)

    def _refuse_duplicate(self, phrase: Text, first: Row, row: Row) -> None:
        if first is not row:
            message = f"'{phrase}' is already at {first.at}"
            advice = "Keep one. Case, accents, plurals and a last vowel do not tell words apart."
            self._problems.error("duplicate-key", phrase.at, message, advice)
