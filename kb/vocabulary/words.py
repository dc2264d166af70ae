"""Words without what people vary: case, accents, plurals and gender."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import TypeVar

from kb.csv_table import CsvTable, Row
from kb.diagnostics import Text, located

Stems = tuple[str, ...]
Meaning = TypeVar("Meaning")

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_WORD = re.compile(r"[^\W\d_]+|\d+")
_PLURALS = (("oes", "ao"), ("ies", "y"), ("ens", "em"), ("ss", "ss"), ("s", ""))


def folded(text: str) -> str:
    text = text.casefold()
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


@lru_cache(8192)
def stem(word: str) -> str:
    """Of a folded word. One rule serves all languages, since a list rarely says which it is in."""
    for ending, singular in _PLURALS if len(word) > 3 else ():
        if word.endswith(ending):
            word = word.removesuffix(ending) + singular
            break
    ends_in_vowel = word.endswith("e" if len(word) == 5 else ("a", "e", "o"))
    return word[:-1] if len(word) > 4 and ends_in_vowel else word


def words_in(text: str) -> list[str]:
    return _WORD.findall(folded(text))


def stems_of(text: str) -> Stems:
    return tuple(map(stem, words_in(text)))


@lru_cache(8192)
def spellings_of(phrase: str) -> tuple[Stems, ...]:
    """Kühler is also typed Kuehler."""
    written_out = phrase.casefold().translate(_UMLAUTS)
    return tuple(dict.fromkeys((stems_of(phrase), stems_of(written_out))))


def holds_phrase(stems: Stems, phrase: Stems) -> bool:
    return any(stems[start : start + len(phrase)] == phrase for start in range(len(stems)))


def parted(
    stems: Stems, index: Mapping[Stems, Meaning], longest: int = 6
) -> Iterator[tuple[int, int, Meaning | None]]:
    """The longest phrase at each place, so that waste water is not water; or else one word."""
    start = 0
    while start < len(stems):
        for end in range(min(len(stems), start + longest), start, -1):
            if found := index.get(stems[start:end]):
                break
        yield start, end, found
        start = end


def items_in(cell: Text) -> list[Text]:
    """A cell lists its words or ids between semicolons."""
    return [located(item.strip(), cell.at) for item in cell.split(";") if item.strip()]


def phrases_in(table: CsvTable, row: Row, others: Iterable[str]) -> Iterator[tuple[str, Text]]:
    """Each phrase with its language. Every column that is none of `others` is a language."""
    for language in table.columns:
        if language not in others:
            yield from ((language, phrase) for phrase in items_in(row.texts[language]))
