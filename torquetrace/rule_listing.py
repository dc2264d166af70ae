"""One catalogue's rules and tables as JSON data, each with its file and line."""

from typing import Any

from engine.record.derivation import cited
from kb.book import Catalogue
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.constructs.formula import Formula
from kb.constructs.note import Note
from kb.constructs.part import Part
from kb.constructs.rule import Rule
from kb.facts import Stop

Json = dict[str, Any]


def describe_rules(catalogue: Catalogue) -> Json:
    return {
        "catalogue": catalogue.id,
        "rules": [_rule(rule, catalogue) for rule in catalogue.rules],
        "parts": [_part(part) for part in catalogue.parts.values()],
    }


def _rule(rule: Rule, catalogue: Catalogue) -> Json:
    when = rule.when.text if rule.when else None
    common = {"id": rule.id, "name": rule.name, "when": when, "reads": rule.names}
    common |= cited(rule.citation)
    if isinstance(rule, Derive):
        return common | _derivation(rule, catalogue)
    if isinstance(rule, Check):
        kind = "offer" if rule in catalogue.offers else "check"
        return common | {"kind": kind, "label": rule.label, "require": rule.require.text}
    assert isinstance(rule, Note)
    return common | {"kind": "unchecked" if rule.unchecked else "note", "text": rule.text.text}


def _derivation(rule: Derive, catalogue: Catalogue) -> Json:
    fact, body = catalogue.facts[rule.name], rule.body
    described: Json = {"kind": body.kind, "label": fact.label, "unit": fact.type.unit.text}
    if isinstance(body, Formula):
        return described | {"formula": body.expression.text}
    cells = [{"keys": c.keys, **_content(c.value), **cited(c.citation)} for c in body.cells]
    return described | {"cells": cells}


def _content(value: object) -> Json:
    if isinstance(value, Stop):
        return {"stop": {"kind": value.kind, "text": value.text, "input": value.input}}
    return {"value": value}


def _part(part: Part) -> Json:
    table = part.table
    return {
        "part": part.name,
        "label": part.label,
        "source": part.citation.source,
        "file": table.file,
        "units": {name: c.unit.text for name, c in table.columns.items() if c.unit.text},
        "rows": [{"line": row.at.line, "values": dict(row.values)} for row in table.rows],
    }
