"""The words that a change may make a catalogue read otherwise, such as a machine's name."""

from collections.abc import Iterator
from functools import lru_cache, partial

from kb.book import Catalogue
from kb.constructs.lookup import Lookup
from kb.entries import EntryList, Match
from kb.sources import folder_of
from torquetrace.authoring.diff.model import RuleChange, Side

# A whole new table has thousands, and a book without a vocabulary is slow to look for each.
_MOST_WORDS = 200


def words_touched(
    change: RuleChange, side: Side, catalogue: Catalogue, other: Catalogue
) -> Iterator[tuple[str, list[str]]]:
    """For each list input, the most telling first. `other` is the catalogue in the other book."""
    for name, declared in catalogue.inputs.items():
        if not (declared.entries and name in catalogue.deciding_facts):
            continue
        rival = (other.inputs[name].entries if name in other.inputs else None) or EntryList()
        if texts := _texts(change, side, catalogue, declared.entries, rival):
            # One word of a new name may have meant another entry alone.
            words = (word for text in texts for word in (text, *text.split()))
            rank = partial(_rank, catalogue.id, (declared.entries, rival))
            yield name, sorted(list(dict.fromkeys(words))[:_MOST_WORDS], key=rank)


def _texts(
    change: RuleChange, side: Side, catalogue: Catalogue, entries: EntryList, rival: EntryList
) -> list[str]:
    if side.span.file.lower().endswith(".csv"):
        rows = () if _is_looked_up(catalogue, side, change.column) else entries.examples()
        return [text for row, text in rows if side.span.holds(row.at)]
    # A whole catalogue, or its rule that extends the list, brings entries with it.
    owner = folder_of(side.span.file) if change.kind in ("added", "removed") else catalogue.id
    lacking = (e for e in entries.entries.values() if e.id not in rival.entries)
    return [entry.name for entry in lacking if entry.owner == owner != catalogue.id]


def _rank(catalogue: str, lists: tuple[EntryList, EntryList], words: str) -> tuple[bool, bool]:
    """Words that are read otherwise come first, and of them those that both books know."""
    matches = [_found(entries, words) for entries in lists]
    before, after = ([m.suggested, *(e.sized_as for e in m.seen_by(catalogue))] for m in matches)
    return before == after, any(match.suggested for match in matches)


@lru_cache(10 * _MOST_WORDS)
def _found(entries: EntryList, words: str) -> Match:
    """Catalogues mostly share their list."""
    return entries.find(words)


def _is_looked_up(catalogue: Catalogue, side: Side, column: str) -> bool:
    """A column of a list that a rule takes its value from has no say in which entry is found."""
    lookups = (rule.body for rule in catalogue.chain if isinstance(rule.body, Lookup))
    return any(
        lookup.take == column and any(side.span.holds(row.at) for row in table.rows)
        for lookup in lookups
        for table in lookup.tables
    )
