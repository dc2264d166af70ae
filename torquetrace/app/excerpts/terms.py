"""The book's own explanations of its words: its glossary, its inputs and its facts' symbols."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from kb.book import RuleBook
from kb.constructs.input import Input
from kb.facts import Citation, Fact
from kb.glossary import MEANING, SPELLINGS, TERM
from kb.prose import capitalised, with_full_stop
from kb.vocabulary.words import items_in
from torquetrace.app.excerpts.model import Row, basis_and_reason, statement
from torquetrace.app.excerpts.question import Words, words_in


class Term(NamedTuple):
    """An explanation, with the words that ask for it."""

    row: Row
    spellings: tuple[Words, ...]
    # the spellings under which tables and rules speak of the same thing
    synonyms: tuple[Words, ...] = ()


def terms_for(book: RuleBook, wanted: Words) -> list[Term]:
    """Those that the words name, fullest first; then those whose name holds all the words."""
    named = {
        term: max(fitting, key=len)
        for term in _terms(book)
        if (fitting := [spelling for spelling in term.spellings if spelling <= wanted])
    }
    fullest = [
        t for t, words in named.items() if not any(words < other for other in named.values())
    ]
    wider = [term for term in _terms(book) if wanted < term.spellings[0] and term not in named]
    return [*sorted(fullest, key=lambda term: -len(named[term])), *wider]


@lru_cache(4)
def _terms(book: RuleBook) -> list[Term]:
    inputs = (term for declared in book.inputs.values() for term in _of_input(declared))
    return [term for term in (*_of_glossary(book), *inputs, *_of_symbols(book)) if term.spellings]


def _spellings(*texts: str) -> tuple[Words, ...]:
    return tuple(filter(None, map(words_in, texts)))


def _of_glossary(book: RuleBook) -> Iterator[Term]:
    for row in book.glossary.rows if book.glossary else ():
        name, meaning = row.remark(TERM), " ".join(row.remark(MEANING).split())
        cited = row.cite(MEANING, Citation(row.at, "", "house"), [TERM])
        source = basis_and_reason("house", cited.reason).rstrip(".") if cited.reason else ""
        spellings = _spellings(name, *items_in(row.texts[SPELLINGS]))
        told = statement(name, meaning, row.at, source or "House glossary, not the maker's words")
        yield Term(told, spellings, spellings)


def _of_input(declared: Input) -> Iterator[Term]:
    unit, label = declared.type.unit.text, declared.label
    told = [declared.help, f"A duty gives it as {declared.name}" + (f", in {unit}" if unit else "")]
    if declared.options and declared.type.kind != "flag":
        told[-1] += f": {'; '.join(declared.options.values())}"
    if declared.assume is not None:
        told.append(f"Assumed if it is left out: {declared.type.show(declared.assume)}")
    text = " ".join(map(with_full_stop, filter(None, told)))
    # A single letter is a column's header, and means something else in a question.
    spellings = _spellings(label, declared.name, *(a for a in declared.aliases if len(a) > 1))
    yield Term(statement(label, text, declared.at), spellings, spellings[:1])
    for choice, meaning in declared.explained.items():
        name = f"{label} {choice}"
        row = statement(name, with_full_stop(capitalised(meaning)), declared.at)
        yield Term(
            row,
            _spellings(
                name, f"{label.split()[-1]} {choice}", *([choice] if len(choice) == 1 else [])
            ),
        )


def _of_symbols(book: RuleBook) -> Iterator[Term]:
    """Other facts are found by their labels in the formulas and tables that give them."""
    users: dict[tuple[str, str], tuple[Fact, list[str]]] = {}
    for catalogue in book.catalogues.values():
        for fact in (fact for fact in catalogue.facts.values() if fact.symbol):
            users.setdefault((fact.label, fact.symbol), (fact, []))[1].append(catalogue.name)
    for (label, symbol), (fact, names) in users.items():
        row = statement(symbol, f"{label}, in {', '.join(names)}.", fact.at)
        yield Term(row, _spellings(label, symbol), _spellings(label))
