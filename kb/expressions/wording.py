"""Sentences with {facts} in them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from kb.diagnostics import Text, mistake
from kb.expressions.notation import Notation, show_in
from kb.expressions.scope import Scope
from kb.expressions.syntax import place_in
from kb.facts import Type
from kb.units import Unit

_SLOT = re.compile(r"\{\s*([^{}|]*?)\s*(?:\|([^{}]*))?\}")


@dataclass(frozen=True)
class Template:
    """A sentence with places for facts."""

    text: str
    # the unit in which each fact is shown
    units: Mapping[str, Unit]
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
            if value is not None and kind:
                shown = (
                    show_in(self.units[name], kind, value)
                    if units
                    else kind.show(value, unit=False)
                )
            elif value is not None:
                shown = str(value)
            elif spare is None and not gap:
                raise KeyError(name)
            else:
                shown = gap if spare is None else spare
            pieces += [before, shown]
        return "".join(pieces) + self.tail


def compile_template(
    text: Text, scope: Scope, extras: tuple[str, ...] = (), notation: Notation | None = None
) -> Template:
    """`extras` are names that the caller supplies already worded, in its `notation`."""
    if re.search("[{}]", _SLOT.sub("", text)):
        raise mistake("syntax", text.at, "a { or } has no partner", "Write facts as {name}.")
    slots, position = [], 0
    for match in _SLOT.finditer(text):
        at = place_in(text, *match.span(1))
        kind = None if match[1] in extras else scope.fact(match[1], at).type
        slots.append((text[position : match.start()], match[1], kind, match[2]))
        position = match.end()
    units = {name: scope.unit_written(name) for _, name, kind, _ in slots if kind}
    for name, unit in units.items():
        # A derived temperature may be a difference, which would be false in °F.
        if notation and (name in scope.inputs or unit.kind != "temperature"):
            units[name] = notation.chosen(unit) or unit
    return Template(str(text), units, tuple(slots), text[position:])
