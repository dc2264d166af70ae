"""Rule files to a rule book, or to the list of what is wrong with them."""

import gc
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from kb.book import Catalogue, RuleBook
from kb.catalogue_loader import CatalogueLoader
from kb.constructs.input import Input, compile_input
from kb.diagnostics import (
    Diagnostic,
    Place,
    Problems,
    RuleBookError,
    did_you_mean,
    located,
    mistake,
)
from kb.entries import EntryList
from kb.folder import content_hash, read_folder, read_texts
from kb.numbers import read_number
from kb.schema import CatalogueSpec, ExtendSpec, InputSpec, VocabularySpec
from kb.sources import COMMON, Sources
from kb.vocabulary.lists import ListWords, load_list_words

if TYPE_CHECKING:
    from kb.vocabulary.reading import NameReader


class Reading(NamedTuple):
    # None if any diagnostic is an error
    book: RuleBook | None
    diagnostics: list[Diagnostic]

    def or_raise(self) -> RuleBook:
        self.raise_errors()
        assert self.book
        return self.book

    def raise_errors(self) -> None:
        if errors := [found for found in self.diagnostics if found.severity == "error"]:
            raise RuleBookError(errors)


def load_book(source: Path | Mapping[str, str], *, lazily: bool = False) -> RuleBook:
    """From a folder, or from each file's text by its path.

    With `lazily`, the vocabulary is read only if a name needs it, and its mistakes are raised then.
    """
    return Draft(source, lazily).reading().or_raise()


def read_book(source: Path | Mapping[str, str]) -> Reading:
    """With its errors. `kb.lint.check_book` adds the warnings."""
    return Draft(source).reading()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Loading makes many objects and frees few, so a large book would be scanned over and over."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Draft:
    """As much of a book as can be read, and what is wrong with the rest."""

    @_collector_paused()
    def __init__(self, source: Path | Mapping[str, str], lazily: bool = False) -> None:
        self.problems = problems = Problems()
        if isinstance(source, Path):
            files = read_folder(source, problems)
        else:
            files = read_texts(source, problems)
        self.sources = sources = Sources(files, problems, lazily)
        self.inputs, broken = _load_inputs(sources)
        self.list_words = ListWords()
        if not lazily:
            with problems.collect():
                self.list_words = load_list_words(sources, self.inputs, broken)
        self.catalogues: dict[str, Catalogue] = {}
        for folder, spec in _catalogue_specs(sources):
            own = {name: one for name, one in self.inputs.items() if one.owner in ("", folder)}
            with problems.collect():
                self.catalogues[folder] = CatalogueLoader(folder, spec, own, sources).load(broken)
        if not self.catalogues and not problems.has_errors:
            problems.error(
                "no-rule-book",
                Place(str(source) if isinstance(source, Path) else "."),
                "there is no catalogue in this folder",
                "Name the folder that holds common/ and the catalogues.",
            )

    def reading(self) -> Reading:
        files, tables = self.sources.files, self.sources.tables
        diagnostics = self.problems.report(files)
        if self.problems.has_errors:
            return Reading(None, diagnostics)
        version = content_hash(files)
        book = RuleBook(version, files, self.inputs, self.catalogues, tables, self.list_words)
        return Reading(book, diagnostics)


def _catalogue_specs(sources: Sources) -> list[tuple[str, CatalogueSpec]]:
    found: dict[str, tuple[float, CatalogueSpec]] = {}
    for file in sources.rule_files.values():
        if spec := file.catalogue:
            with sources.problems.collect():
                named_well = re.fullmatch(r"[a-z0-9][a-z0-9_-]*", file.folder)
                if file.folder in (COMMON, *found) or not named_well:
                    raise mistake(
                        "misplaced-file",
                        spec.name.at,
                        "each catalogue needs a folder of its own",
                        "Name the folder with lower-case letters, digits and dashes."
                        if file.folder
                        else "Give the whole rule book: the folder above this one.",
                    )
                found[file.folder] = math.inf, spec
                if spec.position:
                    found[file.folder] = read_number(spec.position), spec
    homes = {COMMON, *(file.folder for file in sources.rule_files.values() if file.catalogue)}
    for file in sources.rule_files.values():
        # Rules that no catalogue would read must not look as if they applied.
        if file.folder not in homes and file.folder not in sources.partial_folders:
            sources.problems.error(
                "misplaced-file",
                Place(file.name),
                "this file belongs to no catalogue",
                "Move it to common/ or a catalogue's folder, or add a catalogue.yaml beside it.",
            )
    for folder in sources.partial_folders - {"", COMMON, *found}:
        # Its name may be in the file that failed; its other files are still worth checking.
        word = located(folder, Place(folder))
        found[folder] = math.inf, CatalogueSpec(name=word, maker=word, title=word)
    return [(folder, found[folder][1]) for folder in sorted(found, key=lambda f: (found[f][0], f))]


def _load_inputs(sources: Sources) -> tuple[dict[str, Input], set[str]]:
    """The inputs, common ones first; and the names of those that have a mistake."""
    files = sorted(sources.rule_files.values(), key=lambda file: file.folder != COMMON)
    rules = [("" if f.folder == COMMON else f.folder, spec) for f in files for spec in f.rules]
    specs = [(owner, spec) for owner, spec in rules if isinstance(spec, InputSpec)]
    extensions = [(owner, spec) for owner, spec in rules if isinstance(spec, ExtendSpec)]
    problems = sources.problems
    inputs: dict[str, Input] = {}
    for owner, spec in specs:
        with problems.collect():
            if first := inputs.get(spec.input):
                message = f"the input '{spec.input}' is already at {first.at}"
                advice = "Rename one, or declare it once in common/."
                raise mistake("duplicate-key", spec.input.at, message, advice)
            entries = _load_entries(spec, extensions, sources)
            found = _column_words(sources, spec.choices_from or "")
            inputs[str(spec.input)] = compile_input(spec, owner, entries, found)
    names = [spec.input for _, spec in specs]
    lists = [spec.input for _, spec in specs if spec.entries]
    broken = {name for file in files if file.folder == COMMON for name in file.broken}
    references = [(spec.extend, lists) for _, spec in extensions]
    references += [
        (s.entries.narrowed_by, names) for _, s in specs if s.entries and s.entries.narrowed_by
    ]
    references += [(spec.describes, lists) for _, spec in specs if spec.describes]
    for name, known in references:
        if name not in known and name not in broken and COMMON not in sources.partial_folders:
            advice = did_you_mean(name, known)
            problems.error("unknown-fact", name.at, f"no such input is called '{name}'", advice)
    return inputs, (broken | set(map(str, names))) - set(inputs)


def _load_entries(
    spec: InputSpec, extensions: list[tuple[str, ExtendSpec]], sources: Sources
) -> EntryList | None:
    if spec.entries is None:
        return None
    entries = EntryList()
    entries.add(sources.open_table(spec.entries.file), "", sources.problems)
    for owner, extension in extensions:
        if extension.extend == spec.input:
            entries.add(sources.open_table(extension.file), owner, sources.problems)
    if spec.entries.house:
        entries.add(sources.open_table(spec.entries.house), "", sources.problems, house=True)
    if spec.entries.aliases:
        entries.add_aliases(sources.open_table(spec.entries.aliases), sources.problems)
    if spec.entries.codes:
        entries.add_codes(sources.open_table(spec.entries.codes), sources.problems)
    if spec.entries.vocabulary:
        entries.reader = cache(partial(_name_reader, spec.entries.vocabulary, entries, sources))
        if not sources.lazily:
            entries.reader()
    return entries


def _name_reader(spec: VocabularySpec, entries: EntryList, sources: Sources) -> "NameReader":
    from kb.vocabulary.reading import NameReader
    from kb.vocabulary.tables import Vocabulary

    if not sources.lazily:
        return NameReader(entries, Vocabulary(spec, sources, entries.entries))
    with sources.problems.collect():
        vocabulary = Vocabulary(spec, sources, entries.entries)
    Reading(None, sources.problems.report(sources.files)).raise_errors()
    return NameReader(entries, vocabulary)


def _column_words(sources: Sources, column: str) -> list[str]:
    tables = (table for table in sources.tables.values() if column in table.columns)
    rows = (row for table in tables for row in table.rows if column in row.values)
    return list(dict.fromkeys(str(row.texts[column]) for row in rows))
