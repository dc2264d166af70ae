"""A decision, a page of them, and the log's verification."""

from typing import Any

from pydantic import BaseModel, Field

from torquetrace.http.replies.terms import Answer, Basis, Placed, Scalar, Status, Value


class Factor(Placed):
    name: str
    label: str
    value: Value
    basis: Basis
    rule: str
    source: str = Field(description="The heading of the printed table or passage.")
    reason: str = Field(description="Why, for a correction, a house rule or an override.")
    printed: str = Field(description="The printed value, where it is corrected.")


class Assumption(BaseModel):
    name: str
    value: Value
    text: str


class Question(BaseModel):
    input: str = Field(description="The duty input that takes the answer.")
    question: str
    why: str
    unit: str
    choices: list[Answer]
    instead: list[str] = Field(description="Other inputs that would do.")


class SharedQuestion(Question):
    catalogues: list[str] = Field(description="Those that wait for the answer.")


class Preliminary(BaseModel):
    """What the maker's own quick table suggests, and why the answer differs."""

    size: str
    reason: str


class ComparedFigure(BaseModel):
    name: str
    label: str
    value: Value
    unit: str


class DataSheetRow(Placed):
    part: str
    label: str
    name: str
    source: str
    values: dict[str, Value]
    units: dict[str, str]


class JudgedCheck(BaseModel):
    name: str
    label: str
    verdict: str
    demand: float | None
    limit: float | None
    margin: float | None = Field(description="What is left before the limit; negative past it.")
    unit: str
    text: str = Field(description="What is wrong; empty for a pass.")


class Judgement(BaseModel):
    """Only where one size was judged."""

    size: str
    smallest_size: str | None = Field(description="The smallest size that passes.")
    too_small: bool = Field(description="It fails on torque, or only a larger size passes.")
    checks: list[JudgedCheck]


class Result(BaseModel):
    """One catalogue's answer. Torques are in Nm, not rounded, and null where not derived."""

    catalogue: str
    name: str
    maker: str
    status: Status
    size: str | None
    nearest_size: str | None = Field(description="The nearest miss. It is not a selection.")
    reason: str
    decided_by: str | None
    build: dict[str, str]
    order_code: str
    nominal_torque: float | None
    service_factor: float | None
    required_torque: float | None
    rated_torque: float | None
    use: float | None = Field(description="Required over rated torque.")
    factors: list[Factor]
    assumptions: list[Assumption]
    notes: list[str]
    questions: list[Question]
    not_checked: list[str]
    rests_on: list[Basis] = Field(description="Where it departs from the printed catalogue.")
    preliminary: Preliminary | None
    compared: list[ComparedFigure]
    data_sheet: list[DataSheetRow]
    judged: Judgement | None = None
    derivation: dict[str, Any] = Field(
        default_factory=dict, description="Every step and check; only with derivations=true."
    )


class InputAsRead(BaseModel):
    name: str
    label: str
    typed: Scalar
    read_as: str | None = Field(description="Null if it can be read in two ways.")


class RequestAsTyped(BaseModel):
    duty: dict[str, Scalar]
    catalogues: list[str]
    overrides: dict[str, Scalar]
    reason: str
    decimal_mark: str | None
    if_unsure: str = Field("ask", description="Left out where it is 'ask'.")
    size: str = Field("", description="Left out unless one size was judged.")


class UnrecordedDecision(BaseModel):
    format: int
    id: str | None
    rules_version: str = Field(description="The hash of the rule book's content.")
    duty: dict[str, Scalar] = Field(description="As understood, in each input's own unit.")
    inputs: list[InputAsRead]
    request: RequestAsTyped
    results: list[Result]
    questions: list[SharedQuestion]


class Stamp(BaseModel):
    id: str
    recorded_at: str = Field(json_schema_extra={"format": "date-time"})
    user: str = Field(description="The token's name, or the server's own user without a token.")
    reference: str
    program_version: str


class Decision(Stamp, UnrecordedDecision):
    id: str


class ListedResult(BaseModel):
    catalogue: str
    status: Status
    size: str | None
    rests_on: list[Basis]


class ListedDecision(Stamp):
    sequence: int
    rules_version: str
    results: list[ListedResult]


class DecisionPage(BaseModel):
    decisions: list[ListedDecision]
    next: int | None = Field(description="The 'before' of the following page; null on the last.")


class ChainBreak(BaseModel):
    kind: str
    sequence: int
    id: str | None
    message: str


class Verification(BaseModel):
    valid: bool
    entries: int = Field(description="How many were found sound.")
    head: str | None = Field(description="Keep it elsewhere, and give it to a later check.")
    problem: ChainBreak | None
