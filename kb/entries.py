"""Lists that the user's own words are looked up in, such as machines and motor frames."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from kb.csv_table import CsvTable, Row
from kb.diagnostics import Problems, did_you_mean

Words = frozenset[str]


def words_of(text: str) -> Words:
    """Lower case and singular; digits part from letters, so that 280S is 280 S."""
    return frozenset(map(_singular, re.findall(r"\d+|[^\W\d_]+", text.casefold())))


def _singular(word: str) -> str:
    if len(word) < 4 or word.endswith("ss") or not word.endswith("s"):
        return word
    if word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-2] if word.endswith(("sses", "ches", "shes", "xes")) else word[:-1]


@dataclass(frozen=True, eq=False)
class Entry:
    id: str
    group: str
    name: str
    row: Row
    name_words: Words
    group_words: Words
    # the catalogue that added it; empty for the common list
    owner: str = ""

    @property
    def label(self) -> str:
        return self.id if self.id.startswith(self.group) else f"{self.group}: {self.name}"


class Alias(NamedTuple):
    text: str
    entry: Entry
    row: Row


class Match(NamedTuple):
    entries: tuple[Entry, ...]
    alias: Alias | None = None
    # whether `entries` are only near spellings, to be suggested and never used
    suggested: bool = False
    words: Words = frozenset()

    def names(self, entry_id: str) -> bool:
        """Whether the words hold this entry's whole name."""
        return any(e.id == entry_id and e.name_words <= self.words for e in self.entries)

    def seen_by(self, catalogue: str) -> tuple[Entry, ...]:
        """A catalogue's own exact name wins there; other catalogues' entries come last."""
        own = [e for e in self.entries if e.owner == catalogue and e.name_words == self.words]
        known = [e for e in self.entries if e.owner in ("", catalogue)]
        return tuple(own or known or self.entries)


class EntryList:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.aliases: dict[Words, Alias] = {}
        self._ids: dict[str, Entry] = {}

    def add(self, table: CsvTable, owner: str, problems: Problems) -> None:
        for row in _filled(table, ("id", "group", "name"), problems):
            key, group, name = (str(row.texts[column]) for column in ("id", "group", "name"))
            entry = Entry(key, group, name, row, words_of(name), words_of(group), owner)
            if (first := self._ids.setdefault(key.casefold(), entry)) is not entry:
                message = f"'{key}' is already at {first.row.at}"
                problems.error("duplicate-key", row.at, message, "Give each row its own id.")
            else:
                self.entries[key] = entry

    def add_aliases(self, table: CsvTable, problems: Problems) -> None:
        for row in _filled(table, ("alias", "id"), problems):
            text, target = row.texts["alias"], row.texts["id"]
            if target not in self.entries:
                advice = did_you_mean(target, self.entries)
                problems.error("unknown-row", target.at, f"there is no '{target}'", advice)
            elif words_of(text) in self.aliases:
                problems.error("duplicate-key", text.at, f"'{text}' is listed twice", "Keep one.")
            else:
                self.aliases[words_of(text)] = Alias(str(text), self.entries[target], row)

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(entry.group for entry in self.entries.values()))

    def in_group(self, group: str) -> list[Entry]:
        wanted = words_of(group)
        return [entry for entry in self.entries.values() if wanted <= entry.group_words]

    def find(self, text: str, group: str = "") -> Match:
        """By id, by name within a group, by alias; or else all whose name holds the words."""
        if entry := self._ids.get(text.casefold()):
            return Match((entry,))
        words = words_of(text)
        alias = self.aliases.get(words)
        if alias and not group:
            return Match((alias.entry,), alias)
        pool = self.in_group(group)
        if group and (exact := [entry for entry in pool if entry.name_words == words]):
            return Match(tuple(exact), words=words)
        if alias and alias.entry in pool:
            return Match((alias.entry,), alias)
        found = [entry for entry in pool if words <= entry.name_words]
        # The group's words may stand beside a whole name (rubber mixer), never in for part of it:
        # a water pump is not water treatment's screw pump.
        loose = [entry for entry in pool if words <= entry.name_words | entry.group_words]
        found = found or [entry for entry in loose if entry.name_words <= words]
        if found and words:
            # Pumps serve every industry, so a water works' pump need not be the one listed for it.
            generic = (e for e in self.entries.values() if words <= e.name_words & e.group_words)
            return Match(tuple(dict.fromkeys((*found, *generic))), words=words)
        if group and not (anywhere := self.find(text)).suggested:
            return anywhere
        if loose and words:
            rest = words - loose[0].group_words
            namesakes = [entry for entry in pool if rest and rest <= entry.name_words]
            return Match(tuple(dict.fromkeys(loose + namesakes)), suggested=True)
        return Match(self._near(words) or tuple(pool if group else ()), suggested=True)

    def _near(self, words: Words) -> tuple[Entry, ...]:
        names = [(entry.name_words, entry) for entry in self.entries.values()]
        names += [(alias_words, alias.entry) for alias_words, alias in self.aliases.items()]
        vocabulary = sorted({word for name, _ in names for word in name})
        near = [set(get_close_matches(w, vocabulary, 3, 0.75)) for w in sorted(words)[:10]]
        scores = [(sum(bool(name & options) for options in near), entry) for name, entry in names]
        best = max((score for score, _ in scores), default=0)
        return tuple(dict.fromkeys(e for score, e in scores if score == best > 0))[:12]


def _filled(table: CsvTable, columns: tuple[str, ...], problems: Problems) -> Iterable[Row]:
    for column in columns:
        table.column(column, next(iter(table.headers.values())).at)
    for row in table.rows:
        if empty := [column for column in columns if column not in row.values]:
            problems.error(
                "empty-cell", row.texts[empty[0]].at, f"'{empty[0]}' is empty", "Fill it in."
            )
        else:
            yield row
