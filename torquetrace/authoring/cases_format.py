"""The shape of a case, and its reading against the catalogue that it stands beside."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import ConfigDict, Field

from engine.duty import read_duty, read_overrides
from engine.errors import InputError
from kb.book import Catalogue, RuleBook
from kb.diagnostics import (
    Diagnostic,
    Place,
    Problems,
    Text,
    already_reported,
    did_you_mean,
    mistake,
)
from kb.facts import Value
from kb.prose import capitalised
from kb.schema import Nested, Spec, Word, Words, validate
from kb.sources import CASES_FILE, folder_of
from kb.yaml_tree import parse_yaml

NONE = "none"
Verdict = Literal["pass", "fail", "refer", "open", "not_checked", "not_applicable"]


class ExpectSpec(Spec):
    """What the answer must be. Any other key names a fact, a part or a part's column."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Word] = Field(init=False)

    status: Literal["selected", "no_fit", "refer", "needs_input"] | None = None
    size: Word | None = None
    nearest_size: Word | None = None
    asks: Words | None = None
    reason: Words = Field(default=[])
    notes: Words = Field(default=[])
    no_notes: Words = Field(default=[])
    not_checked: Words = Field(default=[])
    checks: dict[Word, dict[Word, Verdict]] = Field(default={})


class CaseSpec(Spec):
    """A duty and the answer worked from the catalogue. `like` takes an earlier case's duty."""

    case: Word
    like: Word | None = None
    duty: dict[Word, Word] = Field(default={})
    overrides: dict[Word, Word] = Field(default={})
    expect: ExpectSpec


class _FileSpec(Spec):
    format: Literal["1"]
    cases: list[Nested]


@dataclass(frozen=True)
class Case:
    """A duty with the answer that the catalogue gives for it."""

    name: str
    at: Place
    catalogue: Catalogue
    duty: dict[str, str]
    # by `catalogue.fact`, as the engine takes them
    overrides: dict[str, str]
    expect: ExpectSpec
    # the facts, parts and columns that it expects; None where there must be no value
    values: dict[str, Value | None]


def read_cases(
    book: RuleBook, catalogues: Iterable[str] | None = None
) -> tuple[list[Case], list[Diagnostic]]:
    """The cases that can be run, and what is wrong with the others. None of them is run."""
    problems, cases = Problems(), []
    left_out = set() if catalogues is None else book.catalogues.keys() - set(catalogues)
    for file in sorted(book.files):
        folder = folder_of(file)
        if folder in left_out or not CASES_FILE.search(file):
            continue
        if folder not in book.catalogues:
            advice = "Move them to cases.yaml in the folder of the catalogue that they test."
            problems.error("misplaced-file", Place(file), "these cases have no catalogue", advice)
            continue
        reader = _Reader(book, book.catalogues[folder])
        with problems.collect():
            for tree in validate(_FileSpec, parse_yaml(file, book.files[file], problems)).cases:
                with problems.collect():
                    cases.append(reader.read(tree))
    return cases, problems.report(book.files)


class _Reader:
    """Reads one file's cases in order, as a case may be like an earlier one."""

    def __init__(self, book: RuleBook, catalogue: Catalogue) -> None:
        self.book, self.catalogue = book, catalogue
        # None for a case whose duty has a mistake
        self.duties: dict[str, dict[str, str] | None] = {}

    def read(self, tree: Any) -> Case:
        name = tree.get("case") if isinstance(tree, dict) else None
        if isinstance(name, Text):
            if name in self.duties:
                message = f"there is already a case called '{name}'"
                raise mistake("duplicate-key", name.at, message, "Give each case its own name.")
            self.duties[name] = None
        spec = validate(CaseSpec, tree)
        problems = Problems()
        duty: dict[str, str] = {}
        with problems.collect():
            duty = self.duties[spec.case] = self._duty(spec)
        overrides = {f"{self.catalogue.id}.{key}": str(v) for key, v in spec.overrides.items()}
        for key, text in spec.overrides.items():
            try:
                read_overrides(self.book, {f"{self.catalogue.id}.{key}": text}, [self.catalogue])
            except InputError as error:
                problems.error("bad-case", key.at, f"'{key}' cannot be overridden so", str(error))
        values = self._expectations(spec, problems)
        problems.raise_errors()
        if self.duties[spec.case] is None:
            raise already_reported()
        at = spec.case.at
        return Case(str(spec.case), at, self.catalogue, duty, overrides, spec.expect, values)

    def _duty(self, spec: CaseSpec) -> dict[str, str]:
        base: dict[str, str] | None = {}
        if spec.like:
            _require(spec.like, [n for n in self.duties if n != spec.case], "earlier case")
            base = self.duties[spec.like]
        if base is None:
            raise already_reported()
        duty = base | {str(key): str(text) for key, text in spec.duty.items()}
        problems = Problems()
        try:
            read_duty(self.book, duty)
        except InputError as error:
            places = {str(key): key.at for key in spec.duty}
            for field, cause in error.problems.items():
                message = f"'{field}' cannot be used in this duty"
                at = places.get(field, spec.case.at)
                problems.error("bad-case", at, message, capitalised(cause))
        problems.raise_errors()
        return duty

    def _expectations(self, spec: CaseSpec, problems: Problems) -> dict[str, Value | None]:
        catalogue, expect = self.catalogue, spec.expect
        checks = [name for verdicts in expect.checks.values() for name in verdicts]
        others = (value for key, value in expect if key != "checks")
        if not (checks or any(others) or expect.asks is not None):
            advice = "Say what the catalogue gives, like 'expect: {size: ...}'."
            problems.error("bad-case", spec.case.at, "this case expects nothing", advice)
        sizes = [size for size in (expect.size, expect.nearest_size) if size and size != NONE]
        for words, known, kind in (
            ([*sizes, *expect.checks], catalogue.sizes, "size"),
            (checks, [check.id for check in catalogue.tests], "check"),
            (expect.asks or [], catalogue.inputs, "input"),
        ):
            for word in words:
                with problems.collect():
                    _require(word, known, kind)
        values = {}
        for name, text in (expect.model_extra or {}).items():
            with problems.collect():
                values[str(name)] = self._value(name, text)
        return values

    def _value(self, name: str, text: Text) -> Value | None:
        facts, parts = self.catalogue.facts, self.catalogue.parts
        if name not in facts and name not in parts:
            advice = did_you_mean(name, [*ExpectSpec.model_fields, *facts, *parts])
            raise mistake("unknown-fact", text.at, f"'{name}' cannot be expected", advice)
        if name not in facts:
            return None if text == NONE else str(text)
        kind = facts[name].type
        if text == NONE and NONE not in (kind.choices or ()):
            return None
        if kind.kind == "list":
            advice = "Expect the verdict of the check that reads it."
            raise mistake("wrong-type", text.at, f"'{name}' is a list of numbers", advice)
        return kind.read(text)


def _require(word: Text, known: Iterable[str], kind: str) -> None:
    names = list(known)
    if word not in names:
        raise mistake(
            "bad-case", word.at, f"there is no {kind} '{word}'", did_you_mean(word, names)
        )
