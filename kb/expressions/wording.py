"""Sentences with {facts} in them, and formulas with their values filled in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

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

    @cached_property
    def reads(self) -> tuple[str, ...]:
        return tuple(name for _, name, kind, spare in self.slots if kind and spare is None)

    @property
    def probes(self) -> tuple[str, ...]:
        return tuple(name for _, name, kind, spare in self.slots if kind and spare is not None)

    def fill(self, *sources: Mapping[str, object], units: bool = True, gap: str = "") -> str:
        """KeyError if a fact without a stand-in has no value, unless `gap` is given."""
        pieces = []
        for before, name, kind, spare in self.slots:
            for source in sources:
                if (value := source.get(name)) is not None:
                    break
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


# Words, a fact's name, or the words of default(): (name, the pieces that stand in for it).
Piece = str | tuple[str, "list[Piece] | None"]


class Working:
    """The formula as an engineer would write it out: 9550 × 75 kW / 1500 rpm."""

    def __init__(self, expression: Expression) -> None:
        self._pieces = _pieces(expression.node)

    def fill(self, known: Mapping[str, Fact], facts: Values, build: Values) -> str:
        return _filled(self._pieces, known, facts, build)


def _filled(pieces: list[Piece], known: Mapping[str, Fact], facts: Values, build: Values) -> str:
    text = ""
    for piece in pieces:
        if isinstance(piece, str):
            text += piece
            continue
        name, spare = piece
        value = facts[name] if name in facts else build.get(name)
        if value is not None:
            text += known[name].type.show(value)
        else:
            text += name if spare is None else _filled(spare, known, facts, build)
    return text


def _pieces(node: Node) -> list[Piece]:
    if node.kind == "number":
        # A constant's compound unit is there for the unit check, not for the reader.
        return [with_unit(node.word, "" if re.search("[*·]", node.unit) else node.unit)]
    if node.kind == "name" and node.word not in CONSTANTS:
        return [(node.word, None)]
    if node.kind == "call" and node.word == "default":
        return [(node.children[0].word, _pieces(node.children[1]))]
    if node.kind == "call" and node.word in ("given", "known"):
        return [f"{node.word}({node.children[0].word})"]
    if not node.children:
        return ["π" if node.word == "pi" else node.word]
    first, *others = map(_pieces, node.children)
    if node.kind in ("negate", "not"):
        return ["−" if node.kind == "negate" else "not ", *first]
    if node.kind in ("call", "group", "list"):
        inner = (piece for other in others for piece in (", ", *other))
        return [f"{node.word if node.kind == 'call' else ''}(", *first, *inner, ")"]
    for sign, other in zip(node.signs or (node.kind,) * len(others), others, strict=True):
        first += [f" {_SIGNS.get(sign, sign)} ", *other]
    return first
