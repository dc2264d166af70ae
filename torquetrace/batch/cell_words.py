"""A cell against the book's table of cell words: `Zone 1`, `Ex de IIB T3`, `NÃO`, `TBD`."""

from collections.abc import Iterable
from functools import lru_cache

from kb.book import RuleBook
from kb.vocabulary.lists import ASK, NONE
from kb.vocabulary.words import Stems, parted, stems_of, words_in


class CellTable:
    """Gives a value, ASK or NONE for the words in a cell, or an empty text if it has none."""

    def __init__(self, book: RuleBook) -> None:
        self._whole: dict[tuple[str, Stems], str] = {}
        # by input: what counts within its own column, and within any text of a row
        self._in_column: dict[str, dict[Stems, str]] = {}
        self._in_row: dict[str, dict[Stems, str]] = {}
        self._in_any_cell: dict[Stems, tuple[str, str]] = {}
        for row in book.list_words.cells:
            values = dict.fromkeys(row.phrases, row.value)
            if row.where == "any cell":
                self._in_any_cell |= dict.fromkeys(row.phrases, (row.input, row.value))
                continue
            if row.where == "cell":
                self._whole |= {(row.input, phrase): row.value for phrase in row.phrases}
                continue
            self._in_column.setdefault(row.input, {}).update(values)
            if row.where == "row":
                self._in_row.setdefault(row.input, {}).update(values)
        self._starts = {phrase[0] for index in self._in_row.values() for phrase in index}
        self.whole = lru_cache(4096)(self._whole_cell)
        self.anywhere = lru_cache(4096)(self._anywhere)

    def _whole_cell(self, name: str, text: str) -> str:
        if not text.strip("? "):
            return ASK
        stems = stems_of(text)
        return self._whole.get((name, stems)) or self._whole.get(("", stems), "")

    def in_column(self, name: str, text: str) -> str:
        index = self._in_column.get(name, {})
        return _prevailing(value for _, _, value in parted(stems_of(text), index) if value)

    def _anywhere(self, text: str) -> tuple[tuple[str, str, str], ...]:
        """(input, value, the words that say so) for what a text says in passing."""
        stems = stems_of(text)
        if stems in self._in_any_cell:
            return ((*self._in_any_cell[stems], " ".join(words_in(text))),)
        if self._starts.isdisjoint(stems):
            return ()
        return tuple(
            (name, value, " ".join(words_in(text)[start:end]))
            for name, index in self._in_row.items()
            for start, end, value in parted(stems, index)
            if value and value != NONE
        )


def _prevailing(values: Iterable[str]) -> str:
    """A yes outweighs a no; any other two values leave the question open."""
    found = set(values)
    if len(found) > 1:
        return "yes" if "yes" in found else ASK
    return found.pop() if found else ""


cell_table = lru_cache(2)(CellTable)
