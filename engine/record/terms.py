"""The words and small shapes that the parts of a record share."""

from typing import Annotated, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from kb.facts import Basis

Status = Literal["selected", "no_fit", "refer", "needs_input"]
# `open` waits for an answer, and `refer` for the maker.
SizeVerdict = Literal["pass", "fail", "refer", "open"]
Verdict = Literal[SizeVerdict, "not_checked"]
Scalar = bool | float | str
Value = bool | float | str | list[float]


def about(text: str) -> object:
    """A field's description, which the schemas carry."""
    return Field(description=text)


class Placed(TypedDict):
    """Where something stands in the rule book; null for what the user gave."""

    file: Annotated[str | None, about("A file of the rule book.")]
    line: Annotated[int | None, about("Counted from 1.")]


class Cited(TypedDict):
    """Where a rule or figure stands, and what it is based on."""

    file: Annotated[str, about("A file of the rule book.")]
    line: Annotated[int, about("Counted from 1.")]
    source: Annotated[str, about("The heading of the printed table or passage.")]
    basis: Annotated[Basis, about("Whether it is as printed, corrected or a house rule.")]
    reason: NotRequired[Annotated[str, about("Why it is corrected, or a house rule.")]]
    printed: NotRequired[Annotated[str, about("The printed value, where this differs from it.")]]
    edited: NotRequired[Annotated[bool, about("It differs from the book's record of the print.")]]


class StopRecord(TypedDict):
    """What stands in a cell that has no figure."""

    kind: Annotated[Literal["ask", "refer", "no_fit"], about("What it leads to.")]
    text: Annotated[str, about("What the user is told.")]
    input: Annotated[str, about("The input to ask for, if any.")]


class Choice(TypedDict):
    """One of the values that an input can take."""

    value: Annotated[str, about("What to send as the input's value.")]
    label: Annotated[str, about("What to show to the user.")]
