"""Finding a table by what people call it."""

from collections.abc import Sequence
from difflib import get_close_matches
from enum import IntEnum

from kb.sources import COMMON
from torquetrace.app.excerpts.model import Excerpt
from torquetrace.app.excerpts.question import Words, words_in

_NO_NAME = words_in("table csv")


class _Fit(IntEnum):
    """How a name fits a table, best first."""

    AS_NAME = 1
    IN_NAME = 2
    BY_HEADING = 3
    BY_COLUMN = 4


def tables_named(name: str, tables: Sequence[Excerpt]) -> tuple[list[Excerpt], list[Excerpt]]:
    """Those that are meant, best first; and others that the name fits less well."""
    if exact := [table for table in tables if name.casefold() in _files_of(table)]:
        return exact, []
    known = sorted(word for table in tables for word in _all_words(table))
    wanted = frozenset(_respelt(word, known) for word in words_in(name) - _NO_NAME)
    fits = {table: fit for table in tables if wanted and (fit := _fit(table, wanted))}
    ranked = sorted(fits, key=lambda table: (not table.rows, fits[table]))
    meant = [table for table in ranked if _is_meant(table, fits, wanted)]
    found = [_under_heading(t, wanted) if fits[t] is _Fit.BY_HEADING else t for t in meant]
    return found, [table for table in ranked if table.rows and table not in meant]


def _is_meant(table: Excerpt, fits: dict[Excerpt, _Fit], wanted: Words) -> bool:
    """A title gives way to a better one in its own catalogue, or among the shared tables."""
    fit, best = fits[table], min(fits.values())
    if fit is best:
        return True
    if table.folder == COMMON or fit is _Fit.BY_COLUMN:
        return False
    if fit is _Fit.BY_HEADING:
        # One word of a printed heading says little, unless it is a symbol.
        return len(wanted) > 1 or not min(wanted).isalpha()
    rivals = (other for other in fits if other.folder in (table.folder, COMMON))
    return len(wanted) > 1 or not any(fits[other] < fit for other in rivals)


def _fit(table: Excerpt, wanted: Words) -> _Fit | None:
    names = _names_of(table)
    if wanted in names:
        return _Fit.AS_NAME
    if any(wanted <= name for name in names):
        return _Fit.IN_NAME
    headings = table.headings if table.folder != COMMON or len(wanted) > 1 else ()
    if wanted == words_in(table.topic) or any(wanted <= words_in(each) for each in headings):
        return _Fit.BY_HEADING
    return _Fit.BY_COLUMN if wanted <= _column_words(table).union(*names) else None


def _under_heading(table: Excerpt, wanted: Words) -> Excerpt:
    """One file may hold the rows of several printed tables."""
    rows = [row for row in table.rows if wanted <= words_in(row.source)]
    return table.with_rows(rows) if rows and not table.is_prose else table


def _names_of(table: Excerpt) -> list[Words]:
    return [words_in(name.rpartition("/")[2]) - _NO_NAME for name in (table.title, *table.names)]


def _files_of(table: Excerpt) -> list[str]:
    """`hrc/sizes.csv` and `sizes.csv`."""
    path = table.names[0].casefold() if table.names else ""
    names = path, path.rpartition("/")[2]
    return [name for name in names if "/" in name or name.endswith(".csv")]


def _column_words(table: Excerpt) -> Words:
    columns = () if table.is_prose else (f"{c.title} {c.read_by}" for c in table.columns)
    return words_in(" ".join([table.subtitle, *columns]))


def _all_words(table: Excerpt) -> Words:
    return _column_words(table).union(*_names_of(table), *map(words_in, table.headings))


def _respelt(word: str, known: list[str]) -> str:
    if word in known or len(word) < 4:
        return word
    started = [other for other in known if other.startswith(word)]
    return next(iter(started or get_close_matches(word, set(known), 1, 0.82)), word)
