"""`derive`: a rule that gives a fact its value."""

from dataclasses import dataclass
from functools import cached_property

from kb.citations import cite
from kb.constructs.body import Body
from kb.constructs.formula import Formula
from kb.constructs.lookup import Lookup
from kb.constructs.rule import Rule, rule_fields
from kb.constructs.table import Table
from kb.constructs.text import FilledText
from kb.constructs.value import FixedValue
from kb.diagnostics import did_you_mean, mistake
from kb.expressions.compiler import holds, values_in
from kb.expressions.scope import Scope
from kb.facts import NUMBER, Citation, Type
from kb.numbers import read_unit
from kb.schema import DeriveSpec

_BODIES = ("value", "formula", "table", "bands", "lookup", "text")


@dataclass(frozen=True, eq=False, kw_only=True)
class Derive(Rule):
    """A rule that gives a fact its value."""

    body: Body
    spec: DeriveSpec

    @cached_property
    def needs(self) -> tuple[str, ...]:
        """The facts without which it never gives a value."""
        of_body = self.body.expression.needs if isinstance(self.body, Formula) else self.body.reads
        return (*(self.when.needs if self.when else ()), *of_body)

    @cached_property
    def weighs(self) -> tuple[str, ...]:
        """The facts that its value is worked from."""
        return (
            values_in(self.body.expression) if isinstance(self.body, Formula) else self.body.reads
        )


def declared_type(spec: DeriveSpec) -> Type | None:
    if spec.choices is not None:
        labels = {str(key): str(names[0] if names else key) for key, names in spec.choices.items()}
        return Type("text", choices=labels)
    return Type("number", read_unit(spec.unit, spec.unit.at)) if spec.unit else None


def compile_derive(
    spec: DeriveSpec, kind: Type | None, inherited: Citation | None, scope: Scope
) -> Derive:
    """`kind` is the fact's type, where an input or another rule has settled it."""
    at = spec.derive.at
    if sum(getattr(spec, name) is not None for name in _BODIES) != 1:
        raise mistake(
            "one-of",
            at,
            f"'{spec.derive}' must be derived in exactly one way",
            f"Give one of: {', '.join(_BODIES)}.",
        )
    citation = cite(spec, at, inherited, scope.departures)
    stated_type = declared_type(spec)
    body = _body(spec, kind or stated_type, citation, scope)
    if kind and any(
        t and (t.kind, t.unit) != (kind.kind, kind.unit) for t in (stated_type, body.type)
    ):
        raise mistake(
            "unit-mismatch",
            at,
            f"elsewhere '{spec.derive}' is {kind.describe()} {kind.unit.text}".rstrip(),
            "Give every rule for one fact the same unit.",
        )
    scope.note_unit(spec.derive, body.worked_in)
    fields = rule_fields(spec.derive, spec.when, citation, scope, body.reads, body.probes)
    rule = Derive(body=body, spec=spec, **fields)
    _refuse_other_words(rule)
    return rule


def _refuse_other_words(rule: Derive) -> None:
    """A formula that hands on another fact's word may hand on only this fact's choices."""
    if not (isinstance(rule.body, Formula) and (choices := rule.body.type.choices)):
        return
    source = rule.body.expression
    for word in source.type.choices or ():
        known = {source.written: word}
        if word not in choices and holds(rule.when, known, known) is not False:
            message = f"'{source.written}' can be '{word}', which is no choice of '{rule.name}'"
            raise mistake("unknown-choice", source.text.at, message, did_you_mean(word, choices))


def _body(spec: DeriveSpec, kind: Type | None, citation: Citation, scope: Scope) -> Body:
    if spec.formula:
        return Formula(spec.formula, kind, scope)
    if spec.lookup:
        return Lookup(spec.lookup, kind, citation, scope)
    if spec.text:
        return FilledText(spec.text, scope)
    if table := spec.table or spec.bands:
        return Table(table, kind or NUMBER, citation, scope)
    return FixedValue(spec.value, kind or NUMBER, citation, scope)
