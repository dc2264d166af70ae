"""A condition as `and` and `or` over tests that each look at one variable.

A variable is a fact, the build as a whole, or a sum or comparison that is not looked into. The last
kind may take any value, so two conditions are never wrongly found to exclude each other.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from kb.expressions.compiler import Expression, holds
from kb.expressions.syntax import MIRRORED, Node
from kb.numbers import COMPARISONS, same

BUILD = "the build"


class State(NamedTuple):
    """One value that a variable can have."""

    # None if it has no value; for BUILD, the cells by their names
    value: Any
    given: bool = False


@dataclass(frozen=True, eq=False)
class Test:
    """A condition on one variable."""

    variable: str
    passes: Callable[[State], bool]
    # where the answer changes; for BUILD, the columns that it reads
    figures: tuple[Any, ...] = ()


class Join(NamedTuple):
    """Several conditions, of which all or any must hold."""

    every: bool
    claims: tuple["Claim", ...]


Claim = Test | Join


def has_value(name: str, wanted: bool = True) -> Test:
    return Test(name, lambda state: (state.value is not None) == wanted)


def tests_in(claim: Claim) -> list[Test]:
    if isinstance(claim, Test):
        return [claim]
    return [test for inner in claim.claims for test in tests_in(inner)]


def claim_of(condition: Expression, wanted: bool = True) -> Claim:
    """That the condition comes out as wanted. One that reads a missing fact comes out neither."""
    node, operands = condition.node, condition.operands
    if all("." in name for name in condition.names):
        return Test(BUILD, lambda s: holds(condition, {}, s.value) is wanted, condition.names)
    if node.kind in ("group", "not"):
        return claim_of(operands[0], wanted == (node.kind == "group"))
    if node.kind in ("and", "or"):
        return Join(wanted == (node.kind == "and"), tuple(claim_of(e, wanted) for e in operands))
    if node.kind == "compare":
        return Join(wanted, tuple(_comparison(*link, wanted) for link in condition.links))
    if node.kind == "call" and node.word == "given":
        return Test(node.children[0].word, lambda state: state.given == wanted)
    if node.kind == "call" and node.word == "known":
        return has_value(node.children[0].word, wanted)
    return _against(condition, "==", True, wanted)


def _comparison(left: Expression, sign: str, right: Expression, wanted: bool) -> Test:
    if (constant := _constant(right)) is not None:
        return _against(left, sign, constant, wanted)
    ours, theirs = _spelling(left.node), _spelling(right.node)
    if sign == "in":
        return _test(f"{ours} in {theirs}", "==", True, wanted)
    if (constant := _constant(left)) is not None:
        return _against(right, MIRRORED.get(sign, sign), constant, wanted)
    if ours > theirs:
        ours, sign, theirs = theirs, MIRRORED.get(sign, sign), ours
    return _test(f"{ours} less {theirs}", sign, 0.0, wanted)


def _against(subject: Expression, sign: str, constant: Any, wanted: bool) -> Test:
    while subject.node.kind == "group":
        subject = subject.operands[0]
    if subject.node.kind == "call" and subject.node.word == "default":
        fact, spare = subject.operands
        if (value := _constant(spare)) is not None:
            return _test(fact.node.word, sign, constant, wanted, value)
    return _test(_spelling(subject.node), sign, constant, wanted)


def _test(variable: str, sign: str, constant: Any, wanted: bool, spare: Any = None) -> Test:
    figures = constant if sign == "in" else (constant,)
    equal = same if isinstance(figures[0], float) else operator.eq

    def passes(state: State) -> bool:
        value = spare if state.value is None else state.value
        if value is None:
            return False
        if sign in MIRRORED:
            return COMPARISONS[sign](value, constant) == wanted
        return any(equal(value, figure) for figure in figures) == (wanted == (sign != "!="))

    return Test(variable, passes, figures)


def _constant(expression: Expression) -> Any:
    try:
        return None if expression.names else expression.run({}, {})
    except (ArithmeticError, ValueError):
        return None


def _spelling(node: Node) -> str:
    """The same for expressions that differ only in spaces and spare brackets."""
    if node.kind == "name":
        return node.word
    inner = ", ".join(map(_spelling, node.children))
    return (
        inner if node.kind == "group" else f"{node.kind, node.word, node.unit, node.signs}({inner})"
    )
