"""Looking up what a rule book offers: its machines, catalogues and inputs. Any role may."""

from typing import Annotated, Literal

from typing_extensions import TypedDict

from engine.duty import find_catalogue
from engine.errors import InputError
from engine.quantities import read_word
from engine.record.terms import Choice, Value, about
from engine.writing.derivation import as_value
from kb.book import MACHINE, Catalogue, RuleBook
from kb.constructs.input import Input
from kb.constructs.part import SIZE
from kb.csv_table import REMARKS
from kb.entries import Entry, EntryList, words_of
from kb.facts import TEXT

InputType = Literal["number", "yes/no", "choice", "text"]
_TYPES: dict[str, InputType] = {"number": "number", "flag": "yes/no"}


class OfBook(TypedDict):
    """An answer from today's rules."""

    rules_version: str


class Machine(TypedDict):
    """An entry of the list of driven machines."""

    id: str
    industry: str
    name: str
    catalogue: Annotated[str | None, about("Set if only this catalogue lists it.")]
    properties: dict[str, Value]
    aliases: list[str]


class FoundMachines(TypedDict):
    """The machines that some words fit."""

    suggested: Annotated[bool, about("Nothing fits the words; these only come near.")]
    machines: list[Machine]


class CatalogueSummary(TypedDict):
    """One catalogue's sizes, inputs and checks."""

    id: str
    name: str
    maker: str
    title: str
    about: str
    edition: Annotated[
        str, about("'none' if the maker prints none; empty if the rules do not say.")
    ]
    sizes: Annotated[list[str], about("Smallest first.")]
    size_table: str
    inputs: Annotated[list[str], about("Those that can change its answer.")]
    checks: list[str]
    overridable: list[str]


class Catalogues(OfBook):
    """The catalogues of a rule book."""

    catalogues: list[CatalogueSummary]


class InputSummary(TypedDict):
    """One thing that a duty may hold."""

    name: str
    label: str
    help: str
    section: str
    type: InputType
    unit: str
    choices: list[Choice]
    assumed: Value | None
    example: str
    catalogue: Annotated[str | None, about("Set if only this catalogue takes it.")]


class Inputs(OfBook):
    """Everything that a duty may hold."""

    inputs: list[InputSummary]


def find_machines(book: RuleBook, words: str = "", *, as_typed: bool = False) -> FoundMachines:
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
    known = entry.name_words | entry.group_words
    if not as_typed:
        return wanted <= known
    known |= words_of(" ".join(_aliases(entry, entries)))
    return all(any(word.startswith(start) for word in known) for start in wanted)


def _machine(entry: Entry, entries: EntryList) -> Machine:
    skipped = ("id", "group", "name", *REMARKS)
    return {
        "id": entry.id,
        "industry": entry.group,
        "name": entry.name,
        "catalogue": entry.owner or None,
        "properties": {k: as_value(v) for k, v in entry.row.values.items() if k not in skipped},
        "aliases": _aliases(entry, entries),
    }


def list_catalogues(book: RuleBook, name: str = "") -> Catalogues:
    chosen = [find_catalogue(book, name, "catalogue")] if name else book.catalogues.values()
    return {"rules_version": book.version, "catalogues": list(map(_catalogue, chosen))}


def _catalogue(catalogue: Catalogue) -> CatalogueSummary:
    return {
        "id": catalogue.id,
        "name": catalogue.name,
        "maker": catalogue.maker,
        "title": catalogue.title,
        "about": catalogue.about,
        "edition": catalogue.edition,
        "sizes": list(catalogue.sizes),
        "size_table": catalogue.parts[SIZE].table.file,
        "inputs": [name for name in catalogue.inputs if name in catalogue.deciding_facts],
        "checks": list(dict.fromkeys(check.label for check in catalogue.checks)),
        "overridable": list(catalogue.overridable),
    }


def list_inputs(book: RuleBook) -> Inputs:
    return {"rules_version": book.version, "inputs": list(map(_input, book.inputs.values()))}


def _input(declared: Input) -> InputSummary:
    return {
        "name": declared.name,
        "label": declared.label,
        "help": declared.help,
        "section": declared.section,
        "type": _TYPES.get(declared.type.kind, "choice" if declared.options else "text"),
        "unit": declared.type.unit.text,
        "choices": [{"value": value, "label": label} for value, label in declared.options.items()],
        "assumed": as_value(declared.assume),
        "example": declared.example,
        "catalogue": declared.owner or None,
    }
