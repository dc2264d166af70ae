"""The answers to why, why not, what if and how far it holds."""

from typing import Literal

from pydantic import BaseModel, Field

from torquetrace.http.replies.decisions import UnrecordedDecision
from torquetrace.http.replies.terms import Basis, Direction, OrderedPart, Placed, Status, Value


class OfCatalogue(BaseModel):
    catalogue: str
    name: str


class Check(Placed):
    name: str
    label: str
    verdict: Literal["pass", "fail", "refer", "open", "not_checked"]
    shown: str | None = Field(description="The comparison, with its figures.")
    detail: str | None = Field(description="What is wrong.")
    margin: float | None = Field(description="What is left before the limit; negative if broken.")
    unit: str | None
    build: str | None
    basis: Basis | None
    source: str | None


class Step(Placed):
    node: str = Field(description="Its id in the result's graph.")
    depth: int
    rests_on: list[str]
    name: str
    label: str
    kind: str
    value: Value | None
    shown: str | None
    detail: str | None
    basis: Basis | None
    source: str | None
    reason: str | None
    printed: str | None
    typed: str | None


class WhyThisFact(OfCatalogue):
    fact: str
    steps: list[Step] = Field(description="The fact first, then all that it rests on.")


class WhyThisSize(OfCatalogue):
    fact: Literal["size"]
    headline: str
    reason: str
    decided_by: str | None
    size: str | None = Field(description="The chosen size, or else the nearest miss.")
    checks: list[Check]


class Why(BaseModel):
    id: str
    answers: list[WhyThisFact | WhyThisSize]


class WhyNotThisSize(OfCatalogue):
    size: str
    verdict: Literal["pass", "fail", "refer", "open"]
    summary: str
    failed: list[Check]
    passed: list[Check]
    other_builds: list[Check]


class WhyNot(BaseModel):
    id: str
    answers: list[WhyNotThisSize]


class Outcome(BaseModel):
    status: Status
    size: str | None


class ComparedAnswer(Outcome):
    service_factor: float | None
    required_torque: float | None
    rated_torque: float | None
    order_code: str
    reason: str


class ChangedStep(Placed):
    name: str
    label: str
    before: str
    after: str


class Change(OfCatalogue):
    before: ComparedAnswer
    after: ComparedAnswer
    direction: Direction
    undersized: bool = Field(description="Whether the earlier size now fails a check.")
    ordered_part: OrderedPart | None
    steps: list[ChangedStep]


class WhatIf(BaseModel):
    id: str
    changes: list[Change]
    decision: UnrecordedDecision
    new_remarks: list[str]


class OtherOutcome(Outcome):
    order_code: str = Field("", description="What to order, where only the build changes.")


class Edge(OtherOutcome):
    """Where the answer changes, and what it is beyond."""

    value: float
    included: bool


class Range(BaseModel):
    input: str
    label: str
    unit: str
    value: float
    shown: str
    assumed: bool
    low: Edge | None
    high: Edge | None
    text: str


class WrongAssumption(OtherOutcome):
    input: str
    case: str
    text: str


class HowFar(OfCatalogue, Outcome):
    ranges: list[Range]
    assumptions: list[WrongAssumption]


class Holds(BaseModel):
    id: str
    answers: list[HowFar]
