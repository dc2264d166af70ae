"""Rule files to a rule book, or to the list of what is wrong with them."""

import gc
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from weakref import WeakValueDictionary

from kb.book import MACHINE, Catalogue, RuleBook
from kb.catalogue_loader import CatalogueLoader
from kb.csv_table import CsvTable
from kb.diagnostics import (
    Diagnostic,
    Place,
    Problems,
    RuleBookError,
    located,
    mistake,
)
from kb.folder import content_hash, read_folder, read_texts, refuse_folder, version_in
from kb.glossary import open_glossary
from kb.input_loader import company_extensions, load_inputs
from kb.input_views import InputViews
from kb.numbers import read_number
from kb.policy.margins import refuse_unknown_machines
from kb.policy_tables import Policy, open_policy
from kb.printed.cut_files import refuse_cut_files
from kb.schema import CatalogueSpec
from kb.sources import COMMON, Sources
from kb.vocabulary.lists import ListWords, load_list_words

_IN_USE: WeakValueDictionary[str, RuleBook] = WeakValueDictionary()


class Reading(NamedTuple):
    """A rule book with its warnings; or no book, and its errors."""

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
    A book never changes, so one of the same content that is still in use is given again.
    """
    if _IN_USE and (book := _IN_USE.get(_version_of(source))):
        return book
    book = Draft(source, lazily).reading().or_raise()
    return book if lazily else _IN_USE.setdefault(book.version, book)


def _version_of(source: Path | Mapping[str, str]) -> str:
    return version_in(source) if isinstance(source, Path) else content_hash(source)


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
        if isinstance(source, Path):
            # Texts come from the log or a draft, which are stored whole or not at all.
            refuse_cut_files(sources.comparison, sources.names, problems)
        self.inputs, broken = load_inputs(sources)
        self.list_words = ListWords()
        self.glossary: CsvTable | None = None
        if not lazily:
            with problems.collect():
                self.glossary = open_glossary(sources)
            with problems.collect():
                self.list_words = load_list_words(sources, self.inputs, broken)
        self.policy: Policy | None = None
        with problems.collect():
            self.policy = open_policy(sources)
        if self.policy and MACHINE not in broken:
            refuse_unknown_machines(self.policy.margins, self.inputs, problems)
        self.catalogues: dict[str, Catalogue] = {}
        views = InputViews(self.inputs, sources)
        for folder, spec in _catalogue_specs(sources):
            visible = views.of(folder)
            with problems.collect():
                loader = CatalogueLoader(folder, spec, visible, sources)
                self.catalogues[folder] = loader.load(broken, self.policy)
        if not self.catalogues and not problems.has_errors:
            name = str(source) if isinstance(source, Path) else "."
            refuse_folder(name, "there is no catalogue in this folder", problems)

    def reading(self) -> Reading:
        files, tables = self.sources.files, self.sources.tables
        diagnostics = self.problems.report(files)
        if self.problems.has_errors:
            return Reading(None, diagnostics)
        version = content_hash(files)
        compared = self.sources.comparison
        book = RuleBook(
            version,
            files,
            self.inputs,
            self.catalogues,
            tables,
            self.list_words,
            self.glossary,
            {folder: ledger.departures for folder, ledger in compared.ledgers.items()},
            compared.departures,
            self.policy,
            company_extensions(self.sources),
            self.sources.parsed,
        )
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
