"""What the rules talk about: named facts, their types, and where a value comes from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from kb.diagnostics import Place, Text, did_you_mean, mistake
from kb.numbers import read_number, show_number, with_unit
from kb.units import PLAIN, Unit

Value = float | str | bool | tuple[float, ...]
Values = dict[str, Any]
Basis = Literal["given", "assumed", "override", "catalogue", "corrected", "house"]

# The key under which the names of the user's own inputs travel among the facts.
GIVEN = "?given"
FLAG_WORDS = {"yes": True, "true": True, "no": False, "false": False}


@dataclass(frozen=True)
class Type:
    kind: Literal["number", "text", "flag", "list"]
    unit: Unit = PLAIN
    # value -> label, lightest first; None for free text
    choices: Mapping[str, str] | None = field(default=None, hash=False)

    def describe(self) -> str:
        names = {"text": "text", "flag": "a yes or no", "list": "a list of numbers"}
        return names.get(self.kind) or f"a {self.unit.kind}"

    def show(self, value: Any, *, unit: bool = True) -> str:
        if self.kind == "text":
            return self.choices.get(value, str(value)) if self.choices else str(value)
        if self.kind == "flag":
            return "yes" if value else "no"
        number = ", ".join(map(show_number, value)) if self.kind == "list" else show_number(value)
        return with_unit(number, self.unit.text) if unit else number

    def read(self, text: Text) -> Value:
        """A value of this type as a rule file writes it."""
        if self.kind == "number":
            return read_number(text, self.unit)
        if self.kind == "flag":
            return read_flag(text)
        if self.choices is not None and text not in self.choices:
            raise mistake(
                "unknown-choice",
                text.at,
                f"'{text}' is not one of the choices",
                did_you_mean(text, self.choices),
            )
        return str(text)


NUMBER, FLAG, TEXT = Type("number"), Type("flag"), Type("text")


def read_flag(text: Text) -> bool:
    if text.casefold() not in FLAG_WORDS:
        raise mistake("wrong-type", text.at, f"'{text}' is neither yes nor no", "Write yes or no.")
    return FLAG_WORDS[text.casefold()]


@dataclass(frozen=True)
class Fact:
    """An input, a derived value, or a column of a part's table (`size.max_speed`)."""

    name: str
    label: str
    type: Type
    at: Place
    # The parts of the coupling that it depends on; empty if it follows from the duty alone.
    parts: frozenset[str] = frozenset()
    symbol: str = ""
    quiet: bool = False
    added: bool = False
    compared: bool = False


class Citation(NamedTuple):
    at: Place
    source: str
    basis: Basis = "catalogue"
    reason: str = ""
    printed: str = ""
    oddity: str = ""


class Stop(NamedTuple):
    """Why there is no value or no pass: what the user is told instead."""

    kind: Literal["no_fit", "refer", "ask", "absent"]
    text: str = ""
    input: str = ""
    # inputs that would do in place of the one asked for
    instead: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Cell:
    """One printed figure, or the place where the catalogue has none."""

    value: Value | Stop
    citation: Citation
    # how it is found, as written: a table's keys, a band's range, a CSV row's matched cells
    keys: tuple[str, ...] = ()
    note: str = ""
