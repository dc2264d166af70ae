"""What the rule book offers, and the server's health."""

from typing import Literal

from pydantic import BaseModel, Field

from torquetrace.http.replies.terms import Basis, Choice, Placed, Value


class OfBook(BaseModel):
    rules_version: str


class Machine(BaseModel):
    id: str
    industry: str
    name: str
    catalogue: str | None = Field(description="Set if only this catalogue lists it.")
    properties: dict[str, Value]
    aliases: list[str]


class Machines(OfBook):
    suggested: bool = Field(description="Nothing fits the words; these only come near.")
    total: int
    machines: list[Machine]


class Catalogue(BaseModel):
    id: str
    name: str
    maker: str
    title: str
    about: str
    sizes: list[str] = Field(description="Smallest first.")
    size_table: str
    inputs: list[str] = Field(description="Those that can change its answer.")
    checks: list[str]
    overridable: list[str]


class Catalogues(OfBook):
    catalogues: list[Catalogue]


class Cited(Placed):
    source: str
    basis: Basis
    reason: str = ""
    printed: str = ""


class Stop(BaseModel):
    """What stands in a cell that has no figure."""

    kind: Literal["ask", "refer", "no_fit"]
    text: str
    input: str


class Cell(Cited):
    keys: list[str]
    value: Value | None = None
    stop: Stop | None = None


class Rule(Cited):
    id: str
    name: str
    kind: str = Field(description="The word in the rule file: table, bands, formula, check, ...")
    when: str | None
    reads: list[str]
    label: str = ""
    unit: str = ""
    formula: str = ""
    require: str = ""
    text: str = ""
    cells: list[Cell] = Field(default_factory=list)


class PartRow(BaseModel):
    line: int
    values: dict[str, Value]


class Part(BaseModel):
    part: str
    label: str
    source: str
    file: str
    units: dict[str, str]
    rows: list[PartRow]


class Rules(OfBook):
    catalogue: str
    rules: list[Rule]
    parts: list[Part]


class Input(BaseModel):
    name: str
    label: str
    help: str
    section: str
    type: Literal["number", "yes/no", "choice", "text"]
    unit: str
    choices: list[Choice]
    assumed: Value | None
    example: str
    catalogue: str | None = Field(description="Set if only this catalogue takes it.")


class Inputs(OfBook):
    inputs: list[Input]


class RuleError(Placed):
    code: str
    severity: str
    column: int
    message: str
    suggestion: str


class Health(OfBook):
    status: Literal["ok", "degraded", "unavailable"]
    detail: str
    rule_errors: list[RuleError] = Field(description="Empty without a token, where one is needed.")
