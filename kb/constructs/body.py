"""What every way of deriving a value has in common, and the cells that tables are made of."""

from collections.abc import Mapping
from typing import Any

from kb.citations import cite
from kb.diagnostics import Place, Text, mistake
from kb.expressions.scope import Scope
from kb.facts import Cell, Citation, Fact, Stop, Type, Value, Values
from kb.numbers import read_number
from kb.schema import CellSpec, StopSpec, validate
from kb.unit_systems import UnitSystem
from kb.units import PLAIN

Found = tuple[Value | Stop, Cell | None]


class Body:
    """The part of a derive rule that gives the value."""

    # its key in a rule file
    kind: str
    type: Type
    # the facts whose values it needs, and those that it only asks about, as with given()
    reads: tuple[str, ...] = ()
    probes: tuple[str, ...] = ()
    # A body is looked up, and has cells; or it is calculated, and has its author's words.
    cells: tuple[Cell, ...] = ()
    written = ""
    # the unit that its figures are in, if that may not be the fact's own
    worked_in = PLAIN

    def evaluate(self, facts: Values, build: Values) -> Found:
        """The value and the cell that it came from. KeyError if a fact that it reads is missing.

        `build` holds what depends on the size, and `facts` the rest. Each is in its own unit.
        """
        raise NotImplementedError

    def describe(
        self,
        known: Mapping[str, Fact],
        facts: Values,
        build: Values,
        cell: Cell | None,
        units: UnitSystem,
    ) -> str:
        """How the value was found, in a few words."""
        return ""

    def as_printed(self, cell: Cell) -> str:
        """One of its cells' values, in the unit of its table."""
        return self.type.show(cell.value)


def read_cell(
    tree: Any, kind: Type, parent: Citation, scope: Scope, keys: tuple[str, ...] = ()
) -> Cell:
    """A bare value, or one written in full with its basis, or a stop."""
    if isinstance(tree, Text):
        citation, departure = parent._replace(at=tree.at), scope.departures.get(tree.at)
        citation = departure.applied_to(citation) if departure else citation
        return Cell(_read_value(tree, kind), citation, keys)
    return cell_of(validate(CellSpec, tree), tree.at, kind, parent, scope, keys)


def cell_of(
    spec: CellSpec, at: Place, kind: Type, parent: Citation, scope: Scope, keys: tuple[str, ...]
) -> Cell:
    if spec.value is not None and not (spec.refer or spec.no_fit or spec.ask):
        value: Value | Stop = _read_value(spec.value, kind)
        at = spec.value.at
    else:
        value = read_stop(spec, at, scope, beside_value=spec.value is not None)
    return Cell(value, cite(spec, at, parent, scope.departures), keys, str(spec.note or ""))


def _read_value(text: Text, kind: Type) -> Value:
    if kind.kind != "number":
        return kind.read(text)
    hint = "Where no figure is printed, write {refer: Ask the maker.}."
    if text.isidentifier():
        hint += " A rule that gives a word lists its 'choices'."
    return read_number(text, kind.unit, hint=hint)


def read_stop(
    spec: StopSpec, at: Place, scope: Scope | None, *, beside_value: bool = False
) -> Stop:
    """Without a scope, there is nothing that could be asked for."""
    if beside_value or [spec.refer, spec.no_fit, spec.ask].count(None) != 2:
        raise mistake(
            "one-of",
            at,
            "this must say exactly one thing",
            "Give one of 'value', 'refer', 'no_fit' or 'ask'.",
        )
    if spec.ask is None:
        return Stop("refer", str(spec.refer)) if spec.refer else Stop("no_fit", str(spec.no_fit))
    if scope is None:
        raise mistake(
            "one-of", spec.ask.at, "nothing can be asked here", "Give 'refer' or 'no_fit'."
        )
    scope.require_input(spec.ask, spec.ask.at)
    return Stop("ask", str(spec.why or ""), str(spec.ask))


def read_otherwise(tree: Any, kind: Type, parent: Citation, scope: Scope) -> Cell:
    """Outside a table there is no number, unless the rule says what applies."""
    return Cell(Stop("refer"), parent) if tree is None else read_cell(tree, kind, parent, scope)
