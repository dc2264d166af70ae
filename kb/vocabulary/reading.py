"""A whole description to the entries that it can mean. In doubt, none of them is taken."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from kb.entries import Alias, Entry, EntryList, Match, WordsRead, words_of
from kb.vocabulary.description import AREA, CUT, Description
from kb.vocabulary.phrase import Head, Phrase, Span, names_in
from kb.vocabulary.spelling import Speller
from kb.vocabulary.tables import Vocabulary
from kb.vocabulary.words import folded, stems_of

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]?")
# With these words a noun names a place: a fan room is no fan.
_PLACING = ("place", "to")
Entries = tuple[Entry, ...]
Name = list[Phrase]


class NameReader:
    """Finds a list's entries by the words of its vocabulary."""

    def __init__(self, entries: EntryList, vocabulary: Vocabulary) -> None:
        self.entries, self.vocabulary = entries, vocabulary
        self._speller = Speller(vocabulary)
        self._aliases = {stems_of(alias.text): alias for alias in entries.aliases.values()}
        self._by_word: dict[str, list[Entry]] = {}
        for entry in entries.entries.values():
            for word in entry.name_words:
                self._by_word.setdefault(word, []).append(entry)
        # A plant repeats its areas and names from row to row.
        self.names_in = lru_cache(2048)(self._names_in)
        self.find: Callable[[str, str], Match] = lru_cache(2048)(self._find)
        self.examples = vocabulary.examples

    def over(self, entries: EntryList) -> "NameReader":
        """For a part of the list. A text is still parsed only once."""
        reader = NameReader(entries, self.vocabulary)
        reader.names_in = self.names_in
        return reader

    def _names_in(self, text: str) -> list[Name]:
        return names_in(self._speller.tokens(text), self.vocabulary)

    def _find(self, text: str, group: str) -> Match:
        pool, words = self.entries.in_group(group) if group else [], words_of(text)
        if exact := tuple(entry for entry in pool if entry.name_words == words):
            return Match(exact, words=words)
        alias = self._aliases.get(stems_of(text))
        if alias and (not group or alias.entry in pool):
            return Match((alias.entry,), alias)
        named = () if "|" in text else self.listed(text)
        match = Match(named) if named else _Reading(self, Description.parse(text)).match()
        return self._for_catalogues(self._within(match, pool, words), words)

    def knows(self, text: str) -> bool:
        """Whether it holds a noun or a qualifier."""
        phrases, kinds = _phrases(self.names_in(text)), self.vocabulary.qualifiers
        return any(p.heads() or any(map(p.qualifiers, kinds)) for p in phrases)

    def alias_for(self, gist: str) -> Alias | None:
        return self._aliases.get(stems_of(gist))

    def listed(self, text: str) -> Entries:
        """The entries whose whole name this is, unless it is also part of another's."""
        words = frozenset(word for word in words_of(text) if len(word) > 1 and word.isalpha())
        near = dict.fromkeys(e for word in sorted(words) for e in self._by_word.get(word, ()))
        found = [e for e in near if e.name_words <= words <= e.name_words | e.group_words]
        if len(words) == 1:
            # `Pumps` and `Hoists` are names in the list, and also the words for any of their kind.
            return () if stems_of(*words) in self.vocabulary.terms else tuple(found)
        broader = any(words < entry.name_words for entry in near if not entry.like)
        return () if broader else tuple(found)

    @staticmethod
    def _within(match: Match, pool: list[Entry], words: frozenset[str]) -> Match:
        """Pumps serve every industry, so a water works' pump need not be the one listed for it."""
        in_pool = tuple(entry for entry in match.entries if entry in pool)
        generic = any(entry.name_words & entry.group_words for entry in match.entries)
        if generic and len(match.entries) > 1:
            namesakes = (entry for entry in pool if words <= entry.name_words)
            return match._replace(entries=tuple(dict.fromkeys((*namesakes, *match.entries))))
        return match._replace(entries=in_pool) if in_pool else match

    def _for_catalogues(self, match: Match, words: frozenset[str]) -> Match:
        """A catalogue's own entry of exactly this name is there for it to prefer."""
        near = self._by_word.get(min(words, default=""), ())
        exact = [entry for entry in near if entry.owner and entry.name_words == words]
        return match._replace(entries=tuple(dict.fromkeys((*match.entries, *exact))), words=words)


class _Reading:
    def __init__(self, reader: NameReader, description: Description) -> None:
        self.reader, self.vocabulary, self.description = reader, reader.vocabulary, description
        self.read: list[WordsRead] = []
        # what the words say, each a set of alternatives; and what only makes it heavier
        self.stated: list[Entries] = []
        self.hinted: list[Entries] = []
        self.own: list[Name] = []
        outer = list(description.part_of)
        for text in description.own:
            if entry := reader.entries.by_id(text):
                self.stated.append((entry,))
                continue
            self.stated += filter(None, [reader.listed(text)])
            self.own += reader.names_in(_BRACKETED.sub(" ", text))
            outer += _BRACKETED.findall(text)
        self.outer = self._names(outer)
        self.area = _phrases(self._names(description.area))

    def _names(self, texts: Iterable[str]) -> list[Name]:
        return [
            name for text in texts for name in self.reader.names_in(_BRACKETED.sub(r",\1,", text))
        ]

    def match(self) -> Match:
        heads = self._heads()
        sure = [head for head in heads if not head.doubt]
        question = ""
        for head in self._distinct(heads):
            self._weigh(head)
            question = question or head.term.row.remark("question")
        groups = _narrowed(self.stated)
        single = [group[0] for group in (*groups, *self.hinted) if len(group) == 1]
        several = [entry for group in groups if len(group) > 1 for entry in group]
        entries = tuple(dict.fromkeys(several or single[:1])) if groups else ()
        doubts = [head.doubt for head in heads if head.doubt and not self._agrees(head, sure)]
        gist = self._gist(heads)
        if any(text.endswith(CUT) for text in self.description.own):
            doubts, gist = ["the text is too long to be read whole"], ""
        if (doubts or len(entries) != 1) and (alias := self.reader.alias_for(gist)):
            # An alias answers the question, but does not undo what the other words say for sure.
            return Match((alias.entry,), alias, at_least=tuple(single if not doubts else ()))
        return Match(
            entries,
            suggested=bool(doubts) or not entries,
            at_least=tuple(entry for entry in dict.fromkeys(single) if entries != (entry,)),
            read=tuple(dict.fromkeys(self.read)),
            doubt=doubts[0] if doubts else "",
            holds_if_heaviest=bool(gist and heads) and all(h.is_whole_machine for h in heads),
            question=question if several and not doubts else "",
            gist=gist,
        )

    @staticmethod
    def _agrees(head: Head, sure: list[Head]) -> bool:
        return any(other.term.kind == head.term.kind for other in sure)

    def _heads(self) -> list[Head]:
        leading = [head for name in self.own for head in _own_drives(name)]
        outer = [head for name in self.outer for head in _own_drives(name)]
        sure = [head for head in leading if not head.doubt]
        if sure or self.stated:
            # What is only mentioned in passing does not unsettle a clear name.
            leading = [
                head for head in leading if head.span.start < head.phrase.aside_from()
            ] or sure
            if any(head.phrase.serves(head.span) for head in sure):
                return leading
            return leading + [head for head in outer if not head.doubt]
        if leading or outer:
            return leading + [self._borrowed(head, loosely=head.span.may_serve) for head in outer]
        # The area names the machine only where the row's own words fit it: LT, of a crane.
        near = (self._borrowed(head) for phrase in self.area for head in phrase.heads())
        return [head for head in near if not head.doubt] if self._telling(self.own) else []

    def _borrowed(self, head: Head, *, loosely: bool = False) -> Head:
        """A larger machine is the driven one only if the row's own words name no other part."""
        for phrase, span in () if loosely else self._telling(self.own):
            if not phrase.is_qualifier(span, head.term.kind):
                larger = head.phrase.typed(head.span)
                doubt = f"'{phrase.typed(span)}' may be a part of '{larger}'"
                return head._replace(doubt=head.doubt or doubt, is_whole_machine=not head.doubt)
        return head

    @staticmethod
    def _telling(names: Sequence[Name]) -> list[tuple[Phrase, Span]]:
        return [(p, span) for p in _phrases(names) for span in p.spans if p.is_telling(span)]

    def _distinct(self, heads: list[Head]) -> list[Head]:
        """Without those that only qualify another: `screw` beside `air compressor`."""
        kept = list(heads)
        for head in heads:
            others = (other.term.kind for other in kept if other.term.kind != head.term.kind)
            if any(head.phrase.is_qualifier(head.span, kind) for kind in others):
                kept.remove(head)
        return kept

    def _weigh(self, head: Head) -> None:
        kind = head.term.kind
        self._note(head.phrase, head.span, kind)
        firm: list[Entries] = []
        for phrase, span, is_firm in self._qualifiers(head):
            assert span.term
            (firm if is_firm else self.hinted).append(span.term.entries)
            self._note(phrase, span, span.role)
        known = self.vocabulary.meanings[kind]
        if firm:
            self.stated += firm
        elif len(head.term.entries) == 1 or not any(known >= set(group) for group in self.stated):
            self.stated.append(head.term.entries)

    def _qualifiers(self, head: Head) -> Iterator[tuple[Phrase, Span, bool]]:
        """Each with whether it may narrow the noun. The others can only make it heavier."""
        kind, qualified = head.term.kind, False
        is_plain = not _has_strange_words(head.phrase, 0, len(head.phrase.tokens))
        for phrase in _phrases([*self.own, *self.outer]):
            for span in phrase.qualifiers(kind):
                if phrase is not head.phrase:
                    # In `pump (brackish water)` an unknown word says what the water is like.
                    is_bare = not _has_strange_words(phrase, span.start - 1, span.end + 1)
                    is_firm = (is_plain and is_bare) or span.role == "construction"
                elif span.start >= head.span.start and span.end <= head.span.end:
                    continue
                else:
                    # In `boiler morpholine pump` it is the unknown word that says what is pumped.
                    gap = sorted((span.start, head.span.start))
                    is_firm = not _has_strange_words(phrase, *gap)
                qualified = True
                yield phrase, span, is_firm and span.start < phrase.aside_from()
        for phrase in self.area:
            for span in phrase.qualifiers(kind):
                if not qualified or span.role == "site":
                    yield phrase, span, False

    def _note(self, phrase: Phrase, span: Span, meaning: str) -> None:
        assert span.term
        for token in phrase.tokens[span.start : span.end]:
            if token.via:
                self.read.append(WordsRead(token.typed, token.via.remark("means"), token.via))
        meaning = meaning if span.term.written == meaning else f"{meaning}: {span.term.written}"
        self.read.append(WordsRead(phrase.typed(span), meaning, span.term.row))

    def _gist(self, heads: list[Head]) -> str:
        """The words that matter, without tags and numbers. Drives that share them are alike."""
        phrases, kinds = _phrases([*self.own, *self.outer]), {head.term.kind for head in heads}
        telling = [
            (p, s) for p in phrases for s in p.spans if p.is_telling(s) or s.role in _PLACING
        ]
        area = self._telling([self.area])
        if self._telling([phrases]):
            # A feed pump at the boiler is not the feed pump at the filter press.
            area = [(p, span) for p, span in area if any(p.is_qualifier(span, k) for k in kinds)]
        own_words, area_words = (
            dict.fromkeys(word for p, span in spans for word in folded(p.typed(span)).split())
            for spans in (telling, area)
        )
        beside = [word for word in area_words if word not in own_words]
        return " ".join([*own_words, *([AREA, *beside] if beside else [])])


def _phrases(names: Iterable[Name]) -> list[Phrase]:
    return [phrase for name in names for phrase in name]


def _has_strange_words(phrase: Phrase, start: int, end: int) -> bool:
    return any(start <= span.start < end and phrase.is_strange(span) for span in phrase.spans)


def _own_drives(name: Name) -> list[Head]:
    """`Crusher - oil pump` is the pump, but `crusher - fan` could be either."""
    heads = [head for phrase in name for head in phrase.heads()]
    if not any(head.phrase.serves(head.span) and not head.doubt for head in heads):
        return heads
    return [head for head in heads if head.term.role or head.is_last_word]


def _narrowed(stated: list[Entries]) -> list[Entries]:
    """What the sets have in common. Several are left where they conflict."""
    groups: list[Entries] = []
    for entries in sorted(stated, key=len):
        for number, group in enumerate(groups):
            if shared := tuple(entry for entry in group if entry in entries):
                groups[number] = shared
                break
        else:
            groups.append(entries)
    return groups
