"""What the rules talk about: named facts, their types, and where a value comes from."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from kb.diagnostics import Place, Text, did_you_mean, mistake
from kb.numbers import read_number, show_number, with_unit
from kb.unit_systems import SI, UnitSystem
from kb.units import PLAIN, Unit

Value = float | str | bool | tuple[float, ...]
Values = dict[str, Any]
Basis = Literal["given", "assumed", "override", "catalogue", "corrected", "house"]

# The key under which the names of the user's own inputs travel among the facts.
GIVEN = "?given"
FLAG_WORDS = {"yes": True, "true": True, "no": False, "false": False}


@dataclass(frozen=True)
class Type:
    """What kind of value a fact has."""

    kind: Literal["number", "text", "flag", "list"]
    unit: Unit = PLAIN
    # value -> label, lightest first; None for free text
    choices: Mapping[str, str] | None = field(default=None, hash=False)

    def describe(self) -> str:
        names = {"text": "text", "flag": "a yes or no", "list": "a list of numbers"}
        return names.get(self.kind) or f"a {self.unit.kind}"

    def show(self, value: Any, units: UnitSystem = SI, *, unit: bool = True) -> str:
        if self.kind == "text":
            return self.choices.get(value, str(value)) if self.choices else str(value)
        if self.kind == "flag":
            return "yes" if value else "no"
        if units.converts:
            return units.show(value, self.unit.text)
        number = ", ".join(map(show_number, value)) if self.kind == "list" else show_number(value)
        return with_unit(number, self.unit.text) if unit else number

    def read(self, text: Text) -> Value:
        """A value of this type as a rule file writes it."""
        if self.kind == "number":
            return read_number(text, self.unit)
        if self.kind == "flag":
            return read_flag(text)
        return str(text) if self.choices is None else one_of(text, self.choices)


NUMBER, FLAG, TEXT = Type("number"), Type("flag"), Type("text")


def one_of(word: Text, choices: Collection[str]) -> str:
    if word not in choices:
        message = f"'{word}' is not one of the choices"
        raise mistake("unknown-choice", word.at, message, did_you_mean(word, choices))
    return str(word)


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
    """Where a rule or figure stands, and what it is based on."""

    at: Place
    source: str
    basis: Basis = "catalogue"
    reason: str = ""
    printed: str = ""
    oddity: str = ""
    # whether it differs from its folder's record of what was printed
    edited: bool = False


class Departure(NamedTuple):
    """How a rule, row or cell differs from the record of what was printed."""

    # what differs and how, for a list of changes
    subject: str
    basis: Basis
    # empty for what was added, or was never the maker's
    printed: str
    # who changed it, when and why
    reason: str

    def applied_to(self, citation: Citation) -> Citation:
        return citation._replace(
            basis=self.basis, reason=self.reason, printed=self.printed, edited=True
        )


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
