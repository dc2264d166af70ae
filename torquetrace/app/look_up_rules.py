"""Looking up one catalogue's rules and tables, each with its file and line. Any role may."""

from typing import Annotated, NotRequired, cast

from typing_extensions import TypedDict

from engine.duty import find_catalogue
from engine.record.derivation import CellRecord
from engine.record.terms import Cited, StopRecord, Value, about
from engine.writing.derivation import as_value, cited, stop_record
from kb.book import Catalogue, RuleBook
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.constructs.note import Note
from kb.constructs.part import Part
from kb.constructs.rule import Rule
from kb.facts import Cell, Stop
from torquetrace.app.look_up import OfBook


class RuleCell(CellRecord):
    """A cell of a rule's table: a value, or a stop."""

    value: NotRequired[Value]
    stop: NotRequired[StopRecord]


class RuleSummary(Cited):
    """One rule, with the fields that its kind has."""

    id: str
    name: str
    kind: Annotated[str, about("The word in the rule file: table, bands, formula, check, ...")]
    when: str | None
    reads: list[str]
    label: NotRequired[str]
    unit: NotRequired[str]
    formula: NotRequired[str]
    require: NotRequired[str]
    text: NotRequired[str]
    cells: NotRequired[list[RuleCell]]


class PartRow(TypedDict):
    """A row of a part's table."""

    line: int
    values: dict[str, Value]
    edits: Annotated[dict[str, Cited], about("Its cells that differ from the print, by column.")]


class PartTable(TypedDict):
    """A table of sizes, hubs or other parts."""

    part: str
    label: str
    source: str
    file: str
    units: dict[str, str]
    rows: list[PartRow]


class Rules(OfBook):
    """One catalogue's rules and tables."""

    catalogue: str
    rules: list[RuleSummary]
    parts: list[PartTable]


def list_rules(book: RuleBook, name: str) -> Rules:
    catalogue = find_catalogue(book, name, "catalogue")
    return {
        "rules_version": book.version,
        "catalogue": catalogue.id,
        "rules": [_rule(rule, catalogue) for rule in catalogue.rules],
        "parts": [_part(part) for part in catalogue.parts.values()],
    }


def _rule(rule: Rule, catalogue: Catalogue) -> RuleSummary:
    when, reads = rule.when.text if rule.when else None, list(rule.names)
    named = {"id": rule.id, "name": rule.name, "when": when, "reads": reads}
    common = cast(RuleSummary, named | cited(rule.citation))
    if isinstance(rule, Check):
        kind = "offer" if rule in catalogue.offers else "check"
        return common | {"kind": kind, "label": rule.label, "require": rule.require.text}
    if isinstance(rule, Note):
        return common | {"kind": "unchecked" if rule.unchecked else "note", "text": rule.text.text}
    assert isinstance(rule, Derive)
    fact, body = catalogue.facts[rule.name], rule.body
    common |= {"kind": body.kind, "label": fact.label, "unit": fact.type.unit.text}
    if body.written:
        return common | {"formula": body.written}
    return common | {"cells": list(map(_cell, body.cells))}


def _cell(cell: Cell) -> RuleCell:
    found = cast(RuleCell, {"keys": list(cell.keys), **cited(cell.citation)})
    if isinstance(cell.value, Stop):
        found["stop"] = stop_record(cell.value)
    else:
        found["value"] = as_value(cell.value)
    return found


def _part(part: Part) -> PartTable:
    table = part.table
    return {
        "part": part.name,
        "label": part.label,
        "source": part.citation.source,
        "file": table.file,
        "units": {name: c.unit.text for name, c in table.columns.items() if c.unit.text},
        "rows": [
            {
                "line": row.at.line,
                "values": {c: as_value(v) for c, v in row.values.items()},
                "edits": {c: cited(citation) for c, citation in part.edits_in(row).items()},
            }
            for row in table.rows
        ],
    }
