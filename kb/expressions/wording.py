"""Sentences with {facts} in them, and formulas with their values filled in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from kb.diagnostics import Text, mistake
from kb.expressions.compiler import CONSTANTS, Expression
from kb.expressions.scope import Scope
from kb.expressions.syntax import Node, place_in
from kb.facts import Fact, Type, Values
from kb.numbers import with_unit

_SLOT = re.compile(r"\{\s*([^{}|]*?)\s*(?:\|([^{}]*))?\}")
_SIGNS = {"*": "×", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "-": "−"}


@dataclass(frozen=True)
class Template:
    text: str
    # (text before, name, its type, what stands in if it has no value)
    slots: tuple[tuple[str, str, Type | None, str | None], ...] = ()
    tail: str = ""

    @property
    def reads(self) -> tuple[str, ...]:
        return tuple(name for _, name, kind, spare in self.slots if kind and spare is None)

    @property
    def probes(self) -> tuple[str, ...]:
        return tuple(name for _, name, kind, spare in self.slots if kind and spare is not None)

    def fill(self, *sources: Mapping[str, object], units: bool = True, gap: str = "") -> str:
        """KeyError if a fact without a stand-in has no value, unless `gap` is given."""
        pieces = []
        for before, name, kind, spare in self.slots:
            value = next((source[name] for source in sources if name in source), None)
            if value is not None:
                shown = kind.show(value, unit=units) if kind else str(value)
            elif spare is None and not gap:
                raise KeyError(name)
            else:
                shown = gap if spare is None else spare
            pieces += [before, shown]
        return "".join(pieces) + self.tail


def compile_template(text: Text, scope: Scope, extras: tuple[str, ...] = ()) -> Template:
    """`extras` are names that the caller supplies already worded."""
    if re.search("[{}]", _SLOT.sub("", text)):
        raise mistake("syntax", text.at, "a { or } has no partner", "Write facts as {name}.")
    slots, position = [], 0
    for match in _SLOT.finditer(text):
        at = place_in(text, *match.span(1))
        kind = None if match[1] in extras else scope.fact(match[1], at).type
        slots.append((text[position : match.start()], match[1], kind, match[2]))
        position = match.end()
    return Template(str(text), tuple(slots), text[position:])


def worked(expression: Expression, known: Mapping[str, Fact], facts: Values, build: Values) -> str:
    """The formula as an engineer would write it out: 9550 × 75 kW / 1500 rpm."""

    def word(node: Node) -> str:
        if node.kind == "number":
            # A constant's compound unit is there for the unit check, not for the reader.
            return with_unit(node.word, "" if re.search("[*·]", node.unit) else node.unit)
        if node.kind == "name" and node.word not in CONSTANTS:
            value = build.get(node.word, facts.get(node.word))
            return node.word if value is None else known[node.word].type.show(value)
        if node.kind == "call" and node.word == "default":
            subject, spare = node.children
            return word(subject if subject.word in build or subject.word in facts else spare)
        if node.kind == "call" and node.word in ("given", "known"):
            return f"{node.word}({node.children[0].word})"
        inner = [word(child) for child in node.children]
        if not inner:
            return "π" if node.word == "pi" else node.word
        if node.kind in ("call", "group", "list"):
            return f"{node.word if node.kind == 'call' else ''}({', '.join(inner)})"
        if node.kind in ("negate", "not"):
            return ("−" if node.kind == "negate" else "not ") + inner[0]
        signs = node.signs or (node.kind,) * (len(inner) - 1)
        rest = (f" {_SIGNS.get(s, s)} {side}" for s, side in zip(signs, inner[1:], strict=True))
        return inner[0] + "".join(rest)

    return word(expression.node)
