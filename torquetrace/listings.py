"""What a rule book offers, as JSON data for every front door."""

from typing import Any

from engine.errors import InputError
from engine.quantities import read_word
from kb.book import Catalogue, RuleBook
from kb.constructs.input import Input
from kb.constructs.part import SIZE
from kb.csv_table import REMARKS
from kb.entries import Entry, EntryList, words_of
from kb.facts import TEXT

Json = dict[str, Any]

# The list input that the `machines` command, route and tool search.
MACHINE = "machine"


def find_machines(book: RuleBook, words: str = "", *, as_typed: bool = False) -> Json:
    """`as_typed` also accepts the start of a word, for a search box."""
    declared = book.inputs.get(MACHINE)
    entries = declared.entries if declared and declared.entries else EntryList()
    try:
        words = str(read_word(words, TEXT, None))
    except ValueError as error:
        raise InputError({"words": str(error)}) from None
    found, suggested = list(entries.entries.values()), False
    if words:
        match = entries.find(words)
        match = match if match.entries else entries.by_name(words)
        wanted = words_of(words)
        holding = [entry for entry in found if wanted and _holds(entry, wanted, entries, as_typed)]
        suggested = match.suggested and not holding
        found = list(dict.fromkeys([*(() if match.suggested else match.entries), *holding]))
        found = found or list(match.entries)
    return {"suggested": suggested, "machines": [_machine(entry, entries) for entry in found]}


def _aliases(entry: Entry, entries: EntryList) -> list[str]:
    return [alias.text for alias in entries.aliases.values() if alias.entry is entry]


def _holds(entry: Entry, wanted: frozenset[str], entries: EntryList, as_typed: bool) -> bool:
    own = entry.name_words | entry.group_words
    if not as_typed:
        return wanted <= own
    own |= words_of(" ".join(_aliases(entry, entries)))
    return all(any(word.startswith(start) for word in own) for start in wanted)


def _machine(entry: Entry, entries: EntryList) -> Json:
    skipped = ("id", "group", "name", *REMARKS)
    return {
        "id": entry.id,
        "industry": entry.group,
        "name": entry.name,
        "catalogue": entry.owner or None,
        "properties": {k: v for k, v in entry.row.values.items() if k not in skipped},
        "aliases": _aliases(entry, entries),
    }


def describe_catalogue(catalogue: Catalogue) -> Json:
    return {
        "id": catalogue.id,
        "name": catalogue.name,
        "maker": catalogue.maker,
        "title": catalogue.title,
        "about": catalogue.about,
        "sizes": list(catalogue.sizes),
        "size_table": catalogue.parts[SIZE].table.file,
        "inputs": [name for name in catalogue.inputs if name in catalogue.heeds],
        "checks": list(dict.fromkeys(check.label for check in catalogue.checks)),
        "overridable": [
            name
            for name in dict.fromkeys(r.name for r in catalogue.chain)
            if name in catalogue.heeds
        ],
    }


def describe_input(declared: Input) -> Json:
    kinds = {"number": "number", "flag": "yes/no", "text": "choice" if declared.options else "text"}
    return {
        "name": declared.name,
        "label": declared.label,
        "help": declared.help,
        "section": declared.section,
        "type": kinds[declared.type.kind],
        "unit": declared.type.unit.text,
        "choices": [{"value": value, "label": label} for value, label in declared.options.items()],
        "assumed": declared.assume,
        "example": declared.example,
        "catalogue": declared.owner or None,
    }
