"""The words and small shapes that several replies share."""

from typing import Literal

from pydantic import BaseModel, Field

Status = Literal["selected", "no_fit", "refer", "needs_input"]
Basis = Literal["given", "assumed", "override", "catalogue", "corrected", "house"]
Direction = Literal["smaller", "larger", "newly_selected", "withdrawn", "other", "same"]
Scalar = bool | float | str
Value = bool | float | str | list[float]


class Choice(BaseModel):
    value: str = Field(description="What to send as the input's value.")
    label: str = Field(description="What to show to the user.")


class Answer(Choice):
    sizes: dict[str, str | None] = Field(
        default_factory=dict, description="By catalogue, the size that this answer would give."
    )


class OrderedPart(BaseModel):
    """Whether the build that was selected still does."""

    verdict: Literal["pass", "fail", "refer", "open"]
    reason: str


class Placed(BaseModel):
    file: str | None = Field(description="A file of the rule book.")
    line: int | None


class FieldError(BaseModel):
    field: str = Field(description="An input, field, parameter or header, by its own name.")
    cause: str


class ProblemDocument(BaseModel):
    """RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError]
