"""A question's words and figures, without those that only make it a sentence."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from engine.quantities import read_numbers
from kb.entries import words_of
from kb.units import Unit, listed_unit

Words = frozenset[str]

# Letters and digits stay together: 160M, S2.
_WORD = re.compile(r"\d+\.\d+|[^\W_]+")
_FIGURE = re.compile(
    r"""(?<![\w.])(-?(?:\d+[ -])?\d+/\d+|-?\d+(?:[.,]\d+)?) ?(°?[A-Za-z]+\b|["″°])"""
)
# A bare 'in' after a number is as often English as inches.
_IN_A_SENTENCE = re.compile(r"in (?:a|an|the|[A-Z])")
_FILLER_TEXT = """
a about all allowed an and any anything are as at available be between book by can catalog catalogue
could coupling couplings define definition difference do does explain find fit fits for from get
give go goes has have how i if in into is it its know list look many me mean meaning means meant
much my need needs of offer ok on one ones or our please see should show so some
stand stands suit suitable suits take takes tell than that the their them there these they this to
up us use used value versus vs want was we what when where which who why will with would you your
"""
_FILLER = frozenset(_FILLER_TEXT.split())
# as the tables' columns have them
_SHORT_FORMS = dict.fromkeys(("maximum", "largest", "biggest", "highest"), "max")
_SHORT_FORMS |= dict.fromkeys(("minimum", "smallest", "lowest"), "min")


class Figure(NamedTuple):
    """A number with its unit."""

    value: float
    unit: Unit


class Question(NamedTuple):
    """What is looked for."""

    # each word as it is compared, with how it was typed; in their order
    words: dict[str, str]
    # those of them that are a number with its unit
    figures: dict[str, Figure]


@lru_cache(20_000)
def words_in(text: str) -> Words:
    return frozenset(map(_stem, _WORD.findall(text))) - _FILLER


def read_question(text: str) -> Question:
    figures = {}

    def taken(match: re.Match[str]) -> str:
        unit = listed_unit(match[2]) if match[2].lower() != "m" else None
        if unit and not _IN_A_SENTENCE.match(text, match.start(2)):
            with suppress(ValueError):
                figures[match[0]] = Figure(read_numbers(match[1], unit, None)[0], unit)
                return ""
        return match[1] + match[2] if match[2].isupper() and len(match[2]) < 3 else match[0]

    typed = _WORD.findall(re.sub(r"['’]s\b", "", _FIGURE.sub(taken, text)))
    typed = typed[1:] if typed[1:] and typed[0] == "A" else typed
    words = {stem: word for word in typed for stem in words_in(word)}
    return Question(words | {figure: figure for figure in figures}, figures)


def _stem(word: str) -> str:
    if word == "A":
        # As in `type A`; the article is a filler.
        return word
    if not word.isalpha() or word.casefold() in _FILLER:
        return word.casefold()
    return _SHORT_FORMS.get(word.casefold()) or min(words_of(word), default=word)
