"""What a job is: a form made from the rules, and the files that its answers give."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import ClassVar, Literal, NamedTuple

from engine.errors import InputError
from kb.book import Catalogue, RuleBook
from kb.policy_tables import Policy
from torquetrace.authoring.edits import Edit, apply_edits
from torquetrace.authoring.sheets import Sheet, sheets_of
from torquetrace.base.errors import ConflictError

Typed = Mapping[str, str]
Files = dict[str, str]


class Field(NamedTuple):
    """One thing to fill in."""

    name: str
    label: str
    value: str = ""
    help: str = ""
    kind: Literal["line", "text", "tick"] = "line"
    # value -> label
    choices: Mapping[str, str] | None = None
    required: bool = False
    # shown in grey while it is empty
    example: str = ""


class Section(NamedTuple):
    """Fields under a heading; or a table of them, if it has `columns`."""

    title: str = ""
    fields: Sequence[Field] = ()
    help: str = ""
    columns: Sequence[str] = ()
    # a plain text is only shown
    rows: Sequence[Sequence[Field | str]] = ()
    listed: Sequence[str] = ()


class Job:
    """One kind of change to `book`. Its `subject` and `variant` are chosen before the form."""

    title: ClassVar[str]
    lead: ClassVar[str]
    subject_label: ClassVar[str] = "Catalogue"
    variant_label: ClassVar[str] = ""
    # whether its form lists what was saved, and so is shown again afterwards
    lists_result: ClassVar[bool] = False

    def __init__(self, book: RuleBook, subject: str = "", variant: str = "") -> None:
        self.book = book
        self.subject = subject if subject in self.subjects() else next(iter(self.subjects()), "")
        variants = self.variants()
        self.variant = variant if variant in variants else next(reversed(variants), "")

    def subjects(self) -> dict[str, str]:
        return {}

    def variants(self) -> dict[str, str]:
        return {}

    def sections(self) -> list[Section]:
        raise NotImplementedError

    def files(self, typed: Typed) -> Files:
        """The whole book afterwards, which is not checked. InputError names a field at fault."""
        raise NotImplementedError

    def fields(self) -> Iterator[Field]:
        for section in self.sections():
            cells = (*section.fields, *(cell for row in section.rows for cell in row))
            yield from (cell for cell in cells if isinstance(cell, Field))

    def done(self, sent: Typed) -> Files:
        """A field that was not sent keeps its value, but for a tick."""
        typed, problems = {}, {}
        for field in self.fields():
            text = typed[field.name] = " ".join(sent.get(field.name, field.value).split())
            if field.required and not text:
                problems[field.name] = "fill this in"
            elif text and field.choices is not None and text not in field.choices:
                problems[field.name] = "choose one from the list"
            elif not text.isprintable():
                problems[field.name] = "it holds an invisible character; type it again"
        if problems:
            raise InputError(problems)
        return self.files(typed)

    @property
    def sheets(self) -> dict[str, Sheet]:
        return sheets_of(self.book)

    @property
    def policy(self) -> Policy:
        if self.book.policy is None:
            raise ConflictError("these rules have no company tables yet; upgrade them first")
        return self.book.policy

    def edited(self, edits: Iterable[Edit]) -> Files:
        return apply_edits(self.book.files, self.sheets, edits)


class CatalogueJob(Job):
    """A job that is done for one catalogue."""

    def subjects(self) -> dict[str, str]:
        return {key: catalogue.name for key, catalogue in self.book.catalogues.items()}

    @property
    def catalogue(self) -> Catalogue:
        return self.book.catalogues[self.subject]


def reason_field(example: str) -> Field:
    help = "It is shown in every answer that this touches."
    return Field("reason", "Why", help=help, required=True, example=example)


def slug(name: str, joint: str) -> str:
    """A name as an id, in any script."""
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return joint.join(re.findall(r"[^\W_]+", "".join(letters).casefold()))
