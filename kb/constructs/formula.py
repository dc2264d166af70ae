"""`formula`: arithmetic on other facts."""

import math
from collections.abc import Mapping

from kb.constructs.body import Body, Found
from kb.diagnostics import Text, mistake
from kb.expressions.cache import compile_expression
from kb.expressions.notation import Notation, show_in
from kb.expressions.scope import Scope
from kb.expressions.working import Working
from kb.facts import Cell, Fact, Type, Values
from kb.unit_systems import UnitSystem
from kb.units import convert


class Formula(Body):
    """A value that is worked out from other facts."""

    kind = "formula"

    def __init__(self, text: Text, kind: Type | None, scope: Scope) -> None:
        self.expression = compile_expression(text, scope, kind)
        self.type = kind or self.expression.type
        self.reads, self.probes = self.expression.reads, self.expression.probes
        self.written = str(self.expression.text)
        self._converts = not self.type.unit.is_base
        if self.type.kind == "list":
            raise mistake("wrong-type", text.at, "a list cannot be derived", "Test it with 'in'.")
        self._notation = Notation(scope, self.expression.node, declared=self.type.unit)
        self.worked_in = self._notation.unit_for(self.expression.type.unit)
        # Made at first use, since they may need pint.
        self._workings: dict[UnitSystem, Working] = {}

    def evaluate(self, facts: Values, build: Values) -> Found:
        value = self.expression.run(facts, build)
        if value.__class__ is float and not math.isfinite(value):
            raise OverflowError
        if self._converts:
            value = convert(value, self.expression.type.unit, self.type.unit)
        return value, None

    def describe(
        self,
        known: Mapping[str, Fact],
        facts: Values,
        build: Values,
        cell: Cell | None,
        units: UnitSystem,
    ) -> str:
        node = self.expression.node
        if node.kind == "name" and node.word in known:
            working = known[node.word].label.lower()
        else:
            if units not in self._workings:
                notation = self._notation.in_system(units)
                self._workings[units] = Working(self.expression, notation, known)
            working = self._workings[units].filled_in(facts, build)
        if units.converts or self.worked_in.text == self.type.unit.text:
            return working
        try:
            value, _ = self.evaluate(facts, build)
        except (KeyError, ArithmeticError, ValueError):
            return working
        return f"{working} = {show_in(self.worked_in, self.type, value)}"
