"""One phrase by its structure: which noun names the machine, and which words qualify it."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from kb.vocabulary.spelling import SHORTEST_WORD, Token
from kb.vocabulary.tables import Term, Vocabulary
from kb.vocabulary.words import Stems, parted

_JOINERS = ("&", "+", "/")


class Span(NamedTuple):
    """Some of a phrase's words. Without a term they are in neither the nouns nor the noise."""

    start: int
    end: int
    term: Term | None

    @property
    def kind(self) -> str:
        return self.term.kind if self.term else ""

    @property
    def role(self) -> str:
        return self.term.role if self.term else ""

    @property
    def may_serve(self) -> bool:
        """Whether other machines have one of these among their drives."""
        return self.role in ("helper", "part")


class Head(NamedTuple):
    """A noun that may name the driven machine."""

    phrase: "Phrase"
    span: Span
    term: Term
    # why it may not be the machine after all; empty if it is
    doubt: str = ""
    # whether it ends a phrase in a language that puts the machine last
    is_last_word: bool = False
    # whether the doubt is only that the drive may be some part of this machine
    is_whole_machine: bool = False


class Phrase:
    """Words between two commas or dashes, such as `mill lube oil pump`."""

    def __init__(self, tokens: list[Token], vocabulary: Vocabulary) -> None:
        self.tokens, self._vocabulary = tokens, vocabulary
        self.stems = tuple(token.stem for token in tokens)
        self.spans = list(self._scan(vocabulary.terms))
        self._qualifiers: dict[str, list[Span]] = {}

    def _scan(self, index: Mapping[Stems, Term]) -> Iterator[Span]:
        return (Span(*each) for each in parted(self.stems, index, self._vocabulary.longest_phrase))

    def typed(self, span: Span) -> str:
        words = {token.place: token.typed for token in self.tokens[span.start : span.end]}
        return " ".join(words.values())

    def qualifiers(self, kind: str) -> list[Span]:
        if kind not in self._qualifiers:
            found = self._scan(self._vocabulary.qualifiers[kind])
            self._qualifiers[kind] = [span for span in found if span.term]
        return self._qualifiers[kind]

    def is_qualifier(self, span: Span, kind: str) -> bool:
        return any(q.start <= span.start and span.end <= q.end for q in self.qualifiers(kind))

    def is_strange(self, span: Span) -> bool:
        """A real word that no table knows. Shorter ones are tags."""
        token = self.tokens[span.start]
        unknown = not span.term and token.stem not in self._vocabulary.words
        return unknown and token.typed.isalpha() and len(token.typed) >= SHORTEST_WORD

    def is_telling(self, span: Span) -> bool:
        """Whether it can tell one machine from another."""
        if span.term:
            return bool(span.kind) or span.role == "plain"
        typed = self.tokens[span.start].typed
        return len(typed) > 1 and typed[0].isalpha()

    def aside_from(self) -> int:
        """Where the words begin that only say what is nearby: `to mill 2`."""
        return next((span.start for span in self.spans if span.role == "to"), len(self.tokens))

    def heads(self) -> list[Head]:
        """Those of the first clause with a noun. Only a compounding language can have several."""
        clauses: list[list[Span]] = [[]]
        for span in self.spans:
            clauses += [[]] if span.role in ("of", "to") else []
            clauses[-1].append(span)
        places = self._places()
        for clause in clauses:
            if nouns := [span for span in clause if span.kind and span not in places]:
                return [self._head(noun, clause) for noun in self._with_its_machine(nouns)]
        # In `exhaust fan room 3` the place word follows a whole name.
        first = next((span for span in clauses[0] if self.is_telling(span)), None)
        whole = [noun for noun in places if noun in clauses[0] and noun.may_serve and noun != first]
        return [self._head(noun, clauses[0]) for noun in whole[-1:]]

    def _speaks(self, span: Span, languages: set[str]) -> bool:
        return bool(span.term and span.term.languages <= languages)

    def _places(self) -> list[Span]:
        """Nouns that only name a place: pump house, casa de bombas."""
        spans, found = [span for span in self.spans if span.role != "of"], []
        for number, span in enumerate(spans):
            if span.role == "place":
                beside = number + (1 if self._speaks(span, self._vocabulary.noun_first) else -1)
                found += [noun for noun in spans[max(beside, 0) : beside + 1] if noun.kind]
        return found

    def _with_its_machine(self, nouns: list[Span]) -> list[Span]:
        """A crusher's roll is as heavy as the crusher."""
        leading = self._leading(nouns)
        is_component = any(noun.role == "component" and not self.serves(noun) for noun in leading)
        return nouns if is_component else leading

    def _leading(self, nouns: list[Span]) -> list[Span]:
        if any(self._speaks(noun, self._vocabulary.noun_first) for noun in nouns):
            return nouns[:1]
        if any(self._speaks(noun, self._vocabulary.compounding) for noun in nouns):
            # The last part of each compound; whole words come in either order.
            return list({self.tokens[noun.end - 1].place: noun for noun in nouns}.values())
        *earlier, last = nouns
        between = self.spans[self.spans.index(earlier[-1]) + 1 :] if earlier else []
        if not earlier or any(self.is_telling(s) for s in between if s.start < last.start):
            return [last]
        # Lists also put the noun first: `compressor screw`, `hydraulic pump conveyor 3`.
        if self.is_qualifier(last, earlier[-1].kind):
            return [earlier[-1]]
        is_whole_name = earlier[-1].role == "helper" and self.serves(earlier[-1])
        return [earlier[-1], last] if is_whole_name and last.role != "part" else [last]

    def serves(self, noun: Span) -> bool:
        """Whether the noun is clearly a drive of its own, whichever machine it belongs to."""
        stated = (q for q in self.qualifiers(noun.kind) if q.role in ("service", "medium"))
        return noun.role == "part" or (bool(noun.role) and any(stated))

    def _head(self, noun: Span, clause: list[Span]) -> Head:
        assert noun.term
        before = [s for s in self.spans if s.start < clause[0].start and self.is_telling(s)]
        # `silo to mill conveyor` is a conveyor, but `feeds conveyor 3` is not.
        is_route = bool(before) and clause[0].role == "to" and noun.role == "helper"
        if noun.start > self.aside_from() and not is_route:
            return Head(self, noun, noun.term, f"'{self.typed(noun)}' may only be nearby")
        rivals = [span for span in self._could_lead(noun, clause) if self.is_strange(span)]
        rivals += [] if is_route else before
        doubt = f"'{self.typed(rivals[0])}' may be the machine itself" if rivals else ""
        nouns = [span for span in clause if span.kind]
        in_order = not any(self._speaks(span, self._vocabulary.compounding) for span in nouns)
        is_last_word = len(nouns) > 1 and noun is nouns[-1] and self.serves(nouns[-2])
        return Head(self, noun, noun.term, doubt, in_order and is_last_word)

    def _could_lead(self, noun: Span, clause: list[Span]) -> list[Span]:
        """The words that would name the machine in the noun's stead, if they were nouns."""
        assert noun.term
        earlier = [span for span in clause if span.start < noun.start]
        if self._speaks(noun, self._vocabulary.noun_first):
            return earlier
        later, place = [s for s in clause if s.start > noun.start], self.tokens[noun.start].place
        at_place = [token for token in self.tokens if token.place == place and not token.via]
        if len(at_place) > 1 or self._speaks(noun, self._vocabulary.compounding):
            return [span for span in later if self.tokens[span.start].place == place]
        if noun.term.languages & self._vocabulary.noun_first and not earlier:
            return []
        # A participle describes the noun and is never one: `pit pump jacketed`.
        return [span for span in later if not self.typed(span).casefold().endswith("ed")]


def names_in(tokens: list[Token], vocabulary: Vocabulary) -> list[list[Phrase]]:
    """`mill - oil pump and fan` has two names, and the first has two phrases."""
    names: list[list[list[Token]]] = [[[]]]
    for token in tokens:
        term = vocabulary.terms.get((token.stem,))
        if token.stem in _JOINERS or (term and term.role == "and"):
            names.append([[]])
        elif token.typed[0].isalnum():
            names[-1][-1].append(token)
        else:
            names[-1].append([])
    return [[Phrase(words, vocabulary) for words in name if words] for name in names]
