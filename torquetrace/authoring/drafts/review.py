"""What is known about a draft: its tables, its mistakes, its cases and its impact."""

from collections.abc import Iterator, Mapping
from difflib import unified_diff
from functools import cached_property, lru_cache
from typing import NamedTuple

from kb.book import RuleBook
from kb.diagnostics import Diagnostic, Place
from kb.folder import changed_files
from kb.lint import check_book
from kb.loader import Reading
from kb.printed.record import is_record
from kb.sources import COMMON
from torquetrace.authoring.cases import CaseReport, run_cases
from torquetrace.authoring.cases_format import read_cases
from torquetrace.authoring.diff import DiffReport, compare_books
from torquetrace.authoring.drafts.store import Draft
from torquetrace.authoring.sheets import Sheet, Spot, read_sheets, sheets_of, spot_at
from torquetrace.log.store import DecisionLog


class Finding(NamedTuple):
    """A mistake or warning in a draft, with the table cell that it is about."""

    diagnostic: Diagnostic
    # None outside the tables
    spot: Spot | None


class Review:
    """One draft held against the book being served. Each part is worked out once."""

    def __init__(self, book: RuleBook, draft: Draft) -> None:
        self._served, self._draft = book, draft

    def _sheets(self, version: str, files: Mapping[str, str]) -> dict[str, Sheet]:
        served = self._served
        return sheets_of(served) if version == served.version else read_sheets(served, files)

    @cached_property
    def sheets(self) -> dict[str, Sheet]:
        # Only the draft's own book knows the names in a catalogue that it adds.
        if self.loaded and self.loaded.catalogues.keys() - self._served.catalogues.keys():
            return sheets_of(self.loaded)
        return self._sheets(self._draft.version, self._draft.files)

    @cached_property
    def base_sheets(self) -> dict[str, Sheet]:
        return self._sheets(self._draft.base_version, self._draft.base)

    @cached_property
    def _reading(self) -> Reading:
        return check_book(self._draft.files)

    @property
    def book(self) -> RuleBook | None:
        """None while its rules have an error."""
        return self._reading.book

    @property
    def loaded(self) -> RuleBook | None:
        """The same, but a draft without changes costs no checking."""
        return self._served if self._draft.version == self._served.version else self.book

    def name_of(self, folder: str) -> str:
        book = self.loaded or self._served
        return book.name_of(folder) if folder in (COMMON, *book.catalogues) else folder

    @cached_property
    def findings(self) -> list[Finding]:
        """Errors first. A mistake in a case is one too."""
        of_cases = read_cases(self.book)[1] if self.book else []
        found = list(dict.fromkeys([*self._reading.diagnostics, *of_cases]))
        found.sort(key=lambda diagnostic: diagnostic.severity)
        return [Finding(diagnostic, self.spot(diagnostic.at)) for diagnostic in found]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.diagnostic.severity == "error"]

    @cached_property
    def cases(self) -> CaseReport | None:
        return run_cases(self.book) if self.book else None

    @cached_property
    def _changes(self) -> DiffReport:
        assert self.book
        return compare_books(self._served, self.book)

    def impact(self, log: DecisionLog) -> DiffReport | None:
        """The search for examples is slow and made once; the log grows, and is read afresh."""
        if self.book is None:
            return None
        logged = compare_books(self._served, self.book, log, examples=False)["logged"]
        return self._changes | {"logged": logged}

    def spot(self, at: Place) -> Spot | None:
        return spot_at(self.sheets, at)


review_of = lru_cache(4)(Review)


def changed_lines(
    old: Mapping[str, str], new: Mapping[str, str]
) -> Iterator[tuple[str, list[str]]]:
    """Each changed file's name, and its unified diff without the heading."""
    for name in changed_files(old, new):
        if not is_record(name):
            sides = (files.get(name, "").splitlines() for files in (old, new))
            yield name, list(unified_diff(next(sides), next(sides), n=1, lineterm=""))[2:]
