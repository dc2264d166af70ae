"""Text to an expression, compiled once for all the catalogues in which it means the same."""

from dataclasses import replace
from typing import NamedTuple

from kb.diagnostics import Problems, Text
from kb.expressions.compiler import CONSTANTS, Compiler, Expression
from kb.expressions.scope import Figures, Scope
from kb.expressions.syntax import Node, parse, place_in, walk
from kb.facts import FLAG, Type


class _Parsed(NamedTuple):
    tree: Node
    # the facts that it reads, and the inputs that it only asks given() of
    names: list[Node]
    asked: list[Node]
    # by the types of those: the expression, and the figures that it holds
    compiled: dict[object, tuple[Expression, Figures]]


def compile_expression(text: Text, scope: Scope, wanted: Type | None = None) -> Expression:
    """Catalogues share a common rule's expression where its names mean the same in each."""
    if (known := scope.compiled.get((text.at, text))) is None:
        tree = parse(text)
        nodes = walk(tree)
        asked = [node.children[0] for node in nodes if (node.kind, node.word) == ("call", "given")]
        names = [
            n for n in nodes if n.kind == "name" and n.word not in CONSTANTS and n not in asked
        ]
        known = scope.compiled[text.at, text] = _Parsed(tree, names, asked, {})
    # Facts first: each unknown one is reported, and long chains of rules use little stack.
    problems, facts = Problems(), []
    for node in known.names:
        with problems.collect():
            facts.append(scope.fact(node.word, place_in(text, node.start, node.end)))
    problems.raise_errors()
    inputs = tuple(node.word in scope.inputs for node in known.asked)
    meaning = wanted, inputs, tuple((fact.type, fact.parts) for fact in facts)
    if meaning not in known.compiled:
        compiler = Compiler(text, fresh := replace(scope, figures={}))
        expression = compiler.typed(known.tree, wanted) if wanted else compiler.compile(known.tree)
        known.compiled[meaning] = expression, fresh.figures
    expression, figures = known.compiled[meaning]
    for dimensions, found in figures.items():
        scope.figures.setdefault(dimensions, set()).update(found)
    return expression


def compile_condition(text: Text, scope: Scope) -> Expression:
    return compile_expression(text, scope, FLAG)
