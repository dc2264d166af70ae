"""Finding the rows and rules that answer most of a question's words."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from kb.book import RuleBook
from kb.diagnostics import Place
from torquetrace.app.excerpts.figures import columns_for, holds_figure
from torquetrace.app.excerpts.model import Column, Excerpt, Row
from torquetrace.app.excerpts.question import Question, Words, words_in
from torquetrace.app.excerpts.shelf import shelf_of
from torquetrace.app.excerpts.terms import terms_for

_SHOWN_WHOLE = 4


class Hit(NamedTuple):
    """A row that answers some words."""

    row: Row
    # the question's words that it or its table answers, and those that it holds itself
    answered: Words
    held: Words


class Search:
    """One question, put to the tables and rules of one book."""

    def __init__(self, book: RuleBook, question: Question) -> None:
        self.book, self.question, self.wanted = book, question, frozenset(question.words)
        self.terms = terms_for(book, self.wanted)
        # some of the question's words, and what may stand for them
        self._synonyms = [
            (spelling, synonym)
            for term in self.terms
            for spelling in term.spellings
            if spelling <= self.wanted
            for synonym in term.synonyms
        ]
        self._name = self._possible_name()
        self._entries = self._entries_named()
        # the words that a term, or a row found so far, answers
        self._answered = set[str]().union(*(words for words, _ in self._synonyms))

    @property
    def unanswered(self) -> list[str]:
        return [typed for word, typed in self.question.words.items() if word not in self._answered]

    def best_of(self, tables: Iterable[Excerpt]) -> list[Excerpt]:
        """Best first. A row is dropped if another answers the same words and more."""
        hits = {table: self._hits(table) for table in tables}
        best = _fullest(hit for found in hits.values() for hit in found)
        self._answered.update(*best)
        ranked = []
        for table, found in hits.items():
            if kept := [hit for hit in found if hit.answered in best]:
                kept.sort(key=lambda hit: (-len(hit.answered), hit.row.entry not in self._entries))
                ranked.append((self._rank(table, kept[0]), self._excerpt(table, kept)))
        ranked.sort(key=lambda pair: pair[0], reverse=True)
        return _each_rule_once([excerpt for _, excerpt in ranked], self.book)

    def rows_of(self, table: Excerpt) -> Excerpt:
        """Of a table that was asked for by name."""
        hits = [hit for hit in self._hits(table) if hit.held or hit.answered == self.wanted]
        best = _fullest(hits)
        return self._excerpt(table, [hit for hit in hits if hit.answered in best])

    def _excerpt(self, table: Excerpt, hits: Sequence[Hit]) -> Excerpt:
        found = table.with_rows(hit.row for hit in hits)
        if len(hits) > _SHOWN_WHOLE and not any(hit.held for hit in hits):
            return self._asked_columns(found)
        led_to = (row for row in found.rows if row.entry in self._entries)
        if any(not self._name.keys() <= words_in(row.name) for row in led_to):
            name = " ".join(self._name.values())
            note = f"The book's own word lists led from '{name}' to this. That is a house rule."
            return replace(found, notes=(*found.notes, note))
        return found

    def _asked_columns(self, table: Excerpt) -> Excerpt:
        """All of them, unless the words name some better than they name the table."""
        counts = [len(self._answered_by(words_in(column.title))) for column in table.columns]
        if max(counts) <= len(self._answered_by(words_in(table.title))):
            return table
        columns = enumerate(table.columns)
        return table.with_columns(n for n, c in columns if c.is_key or counts[n] == max(counts))

    def _rank(self, table: Excerpt, top: Hit) -> tuple[int, ...]:
        as_typed = self.wanted & _words_of(top.row).union(*_table_words(table))
        is_list = bool(top.held) and any(column.key == "name" for column in table.columns)
        in_title = self._answered_by(words_in(table.title))
        return len(top.answered), is_list, not table.is_prose, len(as_typed), len(in_title)

    def _hits(self, table: Excerpt) -> list[Hit]:
        phrases = _table_words(table)
        around, hits = frozenset[str]().union(*map(self._answered_by, phrases)), []
        figures = [
            (text, figure, self._named(columns_for(table, figure)))
            for text, figure in self.question.figures.items()
        ]
        for row in table.rows:
            held = self._answered_by(_words_of(row))
            held |= {
                t for t, figure, columns in figures if holds_figure(table, row, figure, columns)
            }
            held = held.union(self._name if row.entry in self._entries else ())
            if held or around:
                hits.append(Hit(row, held | around, held))
        return hits

    def _named(self, columns: list[Column]) -> list[Column]:
        """Those that the question names; all, if it names none."""
        named = [c for c in columns if self._answered_by(words_in(f"{c.title} {c.read_by}"))]
        return named or columns

    def _answered_by(self, words: Words) -> Words:
        meant = (asked for asked, synonym in self._synonyms if synonym <= words)
        return (self.wanted & words).union(*meant)

    def _possible_name(self) -> dict[str, str]:
        """The words that head no table or column. Lists forgive spelling, so `bush` is kept out."""
        headings = (
            words for table in shelf_of(self.book).searched for words in _table_words(table)
        )
        taken = set(self.question.figures).union(*headings)
        return {w: typed for w, typed in self.question.words.items() if w not in taken and w[1:]}

    def _entries_named(self) -> set[str]:
        """Machines and frames are found as a duty finds them."""
        lists = (d.entries for d in self.book.inputs.values() if d.entries and self._name)
        matches = (listed.find(" ".join(self._name.values())) for listed in lists)
        entries = [entry for match in matches if not match.suggested for entry in match.entries]
        return {key for entry in entries for key in (entry.id, entry.sized_as)}


def _table_words(table: Excerpt) -> list[Words]:
    """The phrases that every row of the table stands under."""
    if table.is_prose:
        return []
    texts = [table.title, table.subtitle, table.topic, *table.names[1:]]
    texts += (text for column in table.columns for text in (column.title, column.read_by))
    # A heading such as 'Flange B, F, H' does not say which of them a row is.
    headed = (frozenset(w for w in words_in(heading) if w[1:]) for heading in table.headings)
    return [*map(words_in, texts), *headed]


def _words_of(row: Row) -> Words:
    return words_in(" ".join(cell.text for cell in row.cells if not isinstance(cell.value, bool)))


def _fullest(hits: Iterable[Hit]) -> set[Words]:
    answers = {hit.answered for hit in hits}
    return {words for words in answers if not any(words < other for other in answers)}


def _each_rule_once(excerpts: list[Excerpt], book: RuleBook) -> list[Excerpt]:
    """A shared rule stands in every catalogue that uses it."""
    users: dict[Place, list[str]] = {}
    for excerpt in (excerpt for excerpt in excerpts if excerpt.is_prose):
        for row in excerpt.rows:
            users.setdefault(row.at, []).append(excerpt.folder)

    def once(excerpt: Excerpt) -> Iterable[Row]:
        for row in excerpt.rows:
            first, *others = users.get(row.at, [excerpt.folder])
            if first == excerpt.folder:
                also = f"also in {', '.join(map(book.name_of, others))}" if others else ""
                yield replace(row, source="; ".join(filter(None, (also, row.source))))

    return [kept for excerpt in excerpts if (kept := excerpt.with_rows(once(excerpt))).rows]
