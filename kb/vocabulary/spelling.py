"""Typed text to known words: abbreviations written out, compounds parted, small slips mended."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from kb.csv_table import Row
from kb.vocabulary.tables import OF, Vocabulary
from kb.vocabulary.words import Stems, folded, parted, stem

# Letters, digits, or a mark that parts two names. A dash or slash inside a word does not.
_PIECE = re.compile(r"[^\W\d_]+\.?|\d+|[,;:&+–—]|\s[-/]|[-/]\s|(?<=[^\W\d_]{3})/")
_INITIALS = re.compile(r"(?<![^\W_])(?:[^\W\d_]\. ?)+[^\W\d_](?![^\W_])\.?")
_VOWELS = frozenset("aeiouy")
# Shorter words are tags or initials: they are neither mended nor found inside longer words.
SHORTEST_WORD = 4
_LONGEST_WORD = 60


class Token(NamedTuple):
    """One word of a name. A compound or an abbreviation gives several with the same `place`."""

    stem: str
    typed: str
    place: int
    # the abbreviation's row, if it comes from one
    via: Row | None = None


class Speller:
    """Turns text into the words of one vocabulary."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._known = vocabulary, vocabulary.words
        self._stems_for = lru_cache(8192)(self._look_up)

    def tokens(self, text: str) -> list[Token]:
        # A Mac may store ü as two characters.
        text = unicodedata.normalize("NFC", text)
        text = _INITIALS.sub(lambda found: re.sub("[. ]", "", found[0]) + " ", text)
        of_words = self._vocabulary.of_words
        return [
            token._replace(stem=OF) if token.stem in of_words else token
            for token in self._written_out(_PIECE.findall(text))
        ]

    def _written_out(self, pieces: list[str]) -> Iterator[Token]:
        typed, words = [piece.rstrip(".") for piece in pieces], list(map(folded, pieces))
        stems, known = tuple(stem(word.rstrip(".")) for word in words), self._vocabulary
        for place, end, short in parted(stems, known.abbreviations, known.longest_phrase):
            if short:
                shown = " ".join(typed[place:end])
                yield from (Token(word, shown, place, short.row) for word in short.means)
            else:
                yield from (Token(s, typed[place], place) for s in self._stems_for(words[place]))

    def _look_up(self, word: str) -> Stems:
        word, is_cut_short = word.rstrip("."), word.endswith(".")
        if not word.isalpha():
            return (word.strip(),)
        if known := self._inflected(word) or (is_cut_short and self._completed(word)):
            return (known,)
        if not SHORTEST_WORD <= len(word) <= _LONGEST_WORD:
            return (stem(word),)
        pieces = self._parted(word)
        if all(piece in self._known for piece in pieces):
            return pieces
        return (mended,) if (mended := self._mended(word)) else pieces

    def _inflected(self, word: str) -> str:
        """The known word that this is a form of, or nothing."""
        if stem(word) in self._known:
            return stem(word)
        # Plurals and the joints of compounds: Pumpen, Bänder, Lüftungs-.
        for ending in ("n", "en", "er"):
            base = stem(word.removesuffix(ending))
            if len(base) >= SHORTEST_WORD and self._compounds(base):
                return base
        return ""

    def _compounds(self, word: str) -> bool:
        return not self._vocabulary.compounding.isdisjoint(self._known.get(word, ()))

    def _parted(self, word: str) -> Stems:
        """Known words throughout if that can be; else those of a compounding language."""
        # for each start of the word, its best parting: (letters left unknown, pieces)
        best: list[tuple[int, Stems]] = [(0, ())]
        for end in range(1, len(word) + 1):
            ways = []
            for start, (unknown, pieces) in enumerate(best):
                piece = word[start:end]
                known = self._inflected(piece) if len(piece) > 1 else ""
                if known and self._may_be_joined(known):
                    ways.append((unknown, (*pieces, known)))
                else:
                    ways.append((unknown + len(piece), (*pieces, f"?{piece}")))
            best.append(min(ways, key=lambda way: (way[0], len(way[1]))))
        unknown, pieces = best[-1]
        found = [p for p in pieces if len(p) >= SHORTEST_WORD and self._compounds(p)]
        # A stray letter or two mean that the known words are there by chance: ex-press.
        by_chance = any(p[0] == "?" and len(p) < SHORTEST_WORD for p in (pieces[0], pieces[-1]))
        if unknown and (by_chance or not found):
            return (stem(word),)
        return tuple(p if not unknown or p in found or self._compounds(p) else "?" for p in pieces)

    def _may_be_joined(self, word: str) -> bool:
        if len(word) >= SHORTEST_WORD:
            return True
        term = self._vocabulary.terms.get((word,))
        is_noise = word in self._vocabulary.of_words or (term and not term.kind)
        return not is_noise and (self._compounds(word) or bool(term))

    @cached_property
    def _by_initial(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for word in self._known:
            if len(word) >= SHORTEST_WORD:
                found.setdefault(word[0], []).append(word)
        return found

    def _mended(self, word: str) -> str:
        """The known word that is a single slip away, or nothing."""
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        typed, others = stem(word), self._by_initial.get(word[0], [])
        near = process.extract(typed, others, scorer=OSA.distance, score_cutoff=1, limit=None)
        return self._one_meaning([known for known, _, _ in near if _is_slip(typed, known)])

    def _completed(self, start: str) -> str:
        """The known word that `Antr.` or `Mandib.` stands for, or nothing."""
        words = self._by_initial.get(start[0], []) if len(start) >= SHORTEST_WORD else []
        return self._one_meaning([word for word in words if word.startswith(start)])

    def _one_meaning(self, words: list[str]) -> str:
        """Kindred words of two languages are one meaning: oscillator, oscilador."""
        terms = [self._vocabulary.terms.get((word,)) for word in words]
        meanings = {term.row if term else word for word, term in zip(words, terms, strict=True)}
        return min(words) if len(meanings) == 1 else ""


def _is_slip(typed: str, known: str) -> bool:
    """In a short word one other letter makes another word: wafer is not water."""
    if len(typed) != len(known):
        doubled = re.sub(r"(.)\1", r"\1", typed) == re.sub(r"(.)\1", r"\1", known)
        return doubled or len(known) > SHORTEST_WORD
    changed = [set(pair) for pair in zip(typed, known, strict=True) if pair[0] != pair[1]]
    if len(changed) == 2:
        return True
    # The last letter tells a thing from its state: mixer, mixed.
    if typed[-1] != known[-1]:
        return False
    return len(known) >= 10 or (len(known) >= 6 and changed[0] <= _VOWELS)
