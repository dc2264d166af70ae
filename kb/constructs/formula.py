"""`formula`: arithmetic on other facts."""

import math
from collections.abc import Mapping
from functools import cached_property

from kb.constructs.body import Body, Found
from kb.diagnostics import Text, mistake
from kb.expressions.compiler import compile_expression
from kb.expressions.scope import Scope
from kb.expressions.wording import Working
from kb.facts import Cell, Fact, Type, Values
from kb.units import convert


class Formula(Body):
    kind = "formula"

    def __init__(self, text: Text, kind: Type | None, scope: Scope) -> None:
        self.expression = compile_expression(text, scope, kind)
        self.type = kind or self.expression.type
        self.reads, self.probes = self.expression.reads, self.expression.probes
        self._converts = not self.type.unit.is_base
        if self.type.kind == "list":
            raise mistake("wrong-type", text.at, "a list cannot be derived", "Test it with 'in'.")

    def evaluate(self, facts: Values, build: Values) -> Found:
        value = self.expression.run(facts, build)
        if value.__class__ is float and not math.isfinite(value):
            raise OverflowError
        if self._converts:
            value = convert(value, self.expression.type.unit, self.type.unit)
        return value, None

    def describe(
        self, known: Mapping[str, Fact], facts: Values, build: Values, cell: Cell | None
    ) -> str:
        node = self.expression.node
        if node.kind == "name" and node.word in known:
            return known[node.word].label.lower()
        return self._working.fill(known, facts, build)

    @cached_property
    def _working(self) -> Working:
        return Working(self.expression)
