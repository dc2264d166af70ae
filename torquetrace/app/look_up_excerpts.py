"""Looking something up without a duty: a size, a table, a method or some words. Any role may."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from engine.duty import find_catalogue, find_size
from engine.errors import InputError
from engine.quantities import read_word
from kb.book import Catalogue, RuleBook
from kb.constructs.input import plain_word
from kb.facts import TEXT
from kb.prose import counted, with_full_stop
from kb.sources import COMMON
from torquetrace.app.excerpts.data_sheet import (
    data_sheet,
    discontinued_rows,
    is_discontinued,
    of_size,
)
from torquetrace.app.excerpts.model import Answer, Excerpt, prose
from torquetrace.app.excerpts.naming import tables_named
from torquetrace.app.excerpts.question import read_question
from torquetrace.app.excerpts.ratings import nearest_sizes
from torquetrace.app.excerpts.search import Search
from torquetrace.app.excerpts.shelf import shelf_of
from torquetrace.app.excerpts.traits import traits_of_size

_MOST_TERMS, _MOST_TABLES, _MOST_ROWS, _MOST_TITLES = 6, 8, 16, 12
# `FD-C size 140-6` is three.
_LONGEST_SIZE = 3


class Query(NamedTuple):
    """What to look up. Each part may be left out."""

    catalogue: str = ""
    size: str | float = ""
    table: str = ""
    words: str = ""


class _Scope(NamedTuple):
    """Where to look."""

    # empty for the shared tables alone
    catalogues: list[Catalogue]
    # of the one catalogue
    size: str = ""

    @property
    def folders(self) -> list[str]:
        return [*(catalogue.id for catalogue in self.catalogues), COMMON]


def look_up(book: RuleBook, query: Query) -> Answer:
    name, size, table, words = map(_as_text, query._fields, query)
    if name.casefold() in (COMMON, book.name_of(COMMON).casefold()):
        scope = _Scope([])
    else:
        scope = _Scope([find_catalogue(book, name, "catalogue")] if name else _all(book))
    if size:
        catalogue, size = find_size(scope.catalogues or _all(book), size)
        scope = _Scope([catalogue], size)
    scope, table_name = _narrowed(scope, table)
    scope, asked = _narrowed(scope, words)
    asked = asked if read_question(asked).words else ""
    if table_name:
        return _tables(book, scope, table_name, asked)
    if scope.size:
        return _size(book, scope.catalogues[0], scope.size, asked)
    if asked:
        return _search(book, scope, asked)
    if len(scope.catalogues) == 1:
        return _method(book, scope.catalogues[0])
    return _overview(book, scope)


def _all(book: RuleBook) -> list[Catalogue]:
    return list(book.catalogues.values())


def _as_text(field: str, typed: str | float) -> str:
    try:
        return str(read_word(typed, TEXT, None))
    except ValueError as error:
        raise InputError({field: f"{error}. Give a few plain words."}) from None


def _narrowed(scope: _Scope, text: str) -> tuple[_Scope, str]:
    """To the size or the catalogues that the text names; and the rest of the text."""
    words = text.split()
    sizes = list(_sizes_in(words, scope.catalogues))
    if len({found for found, _ in sizes}) == 1 and sizes[0][0][1] == (scope.size or sizes[0][0][1]):
        (catalogue, size), span = sizes[0]
        del words[span]
        scope = _Scope([catalogue], size)
    named = {
        word: catalogue
        for word in words
        for catalogue in scope.catalogues
        if plain_word(word.removesuffix("'s")) in map(plain_word, (catalogue.id, catalogue.name))
    }
    catalogues = list(dict.fromkeys(named.values())) or scope.catalogues
    return _Scope(catalogues, scope.size), " ".join(word for word in words if word not in named)


def _sizes_in(
    words: list[str], catalogues: list[Catalogue]
) -> Iterator[tuple[tuple[Catalogue, str], slice]]:
    """A bare number is no size here: it may be a shaft or a bush."""
    for length in range(_LONGEST_SIZE, 0, -1):
        for start in range(len(words) - length + 1):
            span = slice(start, start + length)
            if catalogues and words[start].lstrip("(")[:1].isalpha():
                with suppress(InputError):
                    yield find_size(catalogues, " ".join(words[span])), span


def _size(book: RuleBook, catalogue: Catalogue, size: str, words: str) -> Answer:
    summary = f"Data sheet of {catalogue.name} {size}. {_identity(catalogue)}"
    if is_discontinued(book, catalogue, size):
        summary += " It is DISCONTINUED."
    elif discontinued_rows(book, catalogue, size):
        summary += " Some of its parts are DISCONTINUED."
    elif book.policy:
        summary += " It is not listed as discontinued."
    nearest = nearest_sizes(book, catalogue, size)
    found = [*data_sheet(book, catalogue, size), traits_of_size(book, catalogue, size)]
    found = [excerpt for excerpt in (*found, nearest) if excerpt and excerpt.rows]
    if not words:
        return Answer(summary, found)
    search = Search(book, read_question(words))
    best = [excerpt.title for excerpt in search.best_of(found)]
    found.sort(key=lambda table: table.title not in best)
    if not best:
        missed = _listed(search.question.words.values())
        summary += f" It has nothing on {missed}; search without the size."
    return Answer(summary, [*_terms(search), *found])


def _listed(words: Iterable[str]) -> str:
    return ", ".join(f"'{word}'" for word in words)


def _identity(catalogue: Catalogue) -> str:
    return with_full_stop(f"{catalogue.title}, by {catalogue.maker}")


def _tables(book: RuleBook, scope: _Scope, name: str, words: str) -> Answer:
    shelf = shelf_of(book)
    tables, others = tables_named(name, [t for t in shelf.everything if t.folder in scope.folders])
    if not tables:
        advice = f"Search with words instead, or name one of these.\n{shelf.titles(scope.folders)}"
        raise InputError({"table": f"there is no table '{name}'. {advice}"})
    found, wanted = tables, []
    if scope.size:
        found = [of_size(table, book, scope.catalogues[0], scope.size) for table in found]
        wanted.append(f"{scope.catalogues[0].name} {scope.size}")
    if words:
        found = list(map(Search(book, read_question(words)).rows_of, found))
        wanted.append(f"'{words}'")
    rows = " and ".join(wanted)
    if found := [table for table in found if table.rows]:
        summary = f"Found {counted(len(found), 'table')} for '{name}'"
        summary += f", with the rows for {rows}." if rows else "."
    elif rows:
        summary = f"There is no row for {rows} in {_titles(tables, book)}. "
        summary += "Ask for the table alone to see it whole."
    else:
        summary = f"{_titles(tables, book)} is empty."
    holders = {table.folder for table in (*tables, *others)}
    if COMMON not in holders and (rest := [c for c in scope.catalogues if c.id not in holders]):
        summary += f" There is none of that name in {', '.join(c.name for c in rest)}."
    return Answer(summary + (f" See also {_titles(others, book)}." if others else ""), found)


def _titles(tables: list[Excerpt], book: RuleBook) -> str:
    titles = list(dict.fromkeys(f"{book.name_of(t.folder)}: {t.title}" for t in tables))
    return "; ".join(titles[:_MOST_TITLES]) + (" and more" if titles[_MOST_TITLES:] else "")


def _terms(search: Search) -> list[Excerpt]:
    terms = prose("Terms", (term.row for term in search.terms))
    return [terms.cut_to(_MOST_TERMS)] if terms.rows else []


def _search(book: RuleBook, scope: _Scope, words: str) -> Answer:
    search = Search(book, read_question(words))
    tables = search.best_of(t for t in shelf_of(book).searched if t.folder in scope.folders)
    found = [*_terms(search), *(table.cut_to(_MOST_ROWS) for table in tables[:_MOST_TABLES])]
    names = ", ".join(catalogue.name for catalogue in scope.catalogues) or "the shared tables"
    if not found:
        advice = (
            "Try other words, or name a table; or else tell the user that it is not in this book. "
            "To replace another maker's coupling, select with its duty."
        )
        return Answer(f"There is nothing on {_listed(search.unanswered)} in {names}. {advice}", [])
    wanted = _listed(search.question.words.values())
    summary = f"Looked for {wanted} in {names}. Best first; this is no selection."
    if search.unanswered:
        summary += f" There is nothing on {_listed(search.unanswered)}."
    if more := tables[_MOST_TABLES:]:
        summary += f" There is more in {_titles(more, book)}."
    if more or any(table.left_out for table in found):
        summary += " For the rest, name a table or a catalogue with the words."
    return Answer(summary, found)


def _method(book: RuleBook, catalogue: Catalogue) -> Answer:
    shelf = shelf_of(book)
    summary = (
        f"Method of {catalogue.name}. {_identity(catalogue)} {catalogue.about}\n"
        f"Sizes: {', '.join(catalogue.sizes)}.\n"
        f"Ask for any table by its name. {shelf.titles([catalogue.id, COMMON])}"
    )
    return Answer(summary, [excerpt for excerpt in shelf.methods[catalogue.id] if excerpt.rows])


def _overview(book: RuleBook, scope: _Scope) -> Answer:
    lines = ["Give a catalogue for its method, a size for its data sheet, a table, or some words."]
    lines += (f"{c.name} [{c.id}]: {_identity(c)}" for c in scope.catalogues)
    return Answer("\n".join([*lines, "The tables:", shelf_of(book).titles(scope.folders)]), [])
