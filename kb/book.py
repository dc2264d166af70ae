"""The checked rule book. Nothing changes it after loading, so threads may share it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from kb.builds import Group
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.constructs.input import Input
from kb.constructs.note import Note
from kb.constructs.part import Part
from kb.constructs.rule import Rule
from kb.csv_table import CsvTable
from kb.diagnostics import Place
from kb.facts import Fact
from kb.units import Dimensions, Unit, convert
from kb.vocabulary.lists import ListWords

# The facts that a decision reports by name. Every catalogue derives the first four.
NOMINAL, SERVICE = "nominal_torque", "service_factor"
REQUIRED, RATED = "required_torque", "rated_torque"
ORDER_CODE, PRELIMINARY = "order_code", "preliminary_size"


@dataclass(frozen=True, eq=False)
class Catalogue:
    id: str
    name: str
    maker: str
    title: str
    about: str
    at: Place
    # the common inputs and its own
    inputs: Mapping[str, Input]
    # inputs, columns and derived facts; each comes after those that it is derived from
    facts: Mapping[str, Fact]
    # rules on the duty alone, which the engine chains; and rules that depend on the build
    chain: tuple[Derive, ...]
    per_build: tuple[Derive, ...]
    parts: Mapping[str, Part]
    offers: tuple[Check, ...]
    # the check of required against rated torque comes first
    checks: tuple[Check, ...]
    notes: tuple[Note, ...]
    groups: tuple[Group, ...]
    sizes: tuple[str, ...]
    figures: Mapping[Dimensions, set[tuple[float, Unit]]]
    # the demands that it is known to have no rating for
    refers: tuple[str, ...]

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        return (*self.chain, *self.per_build, *self.offers, *self.checks, *self.notes)

    @cached_property
    def derivers(self) -> dict[str, tuple[Derive, ...]]:
        """The rules that can give each fact."""
        found: dict[str, tuple[Derive, ...]] = {}
        for rule in (*self.chain, *self.per_build):
            found[rule.name] = (*found.get(rule.name, ()), rule)
        return found

    @cached_property
    def heeds(self) -> frozenset[str]:
        """The facts that can change the answer: what notes alone read does not count."""
        wanted = {NOMINAL, SERVICE, REQUIRED}
        wanted.update(name for check in (*self.offers, *self.checks) for name in check.names)
        return self.behind(wanted)

    @cached_property
    def tested(self) -> frozenset[str]:
        """The facts that are read while a build is tried."""
        rules = (*self.per_build, *self.offers, *self.checks)
        return frozenset(name for rule in rules for name in rule.names)

    def behind(self, names: Iterable[str]) -> frozenset[str]:
        """These facts and all that they can follow from."""
        return frozenset().union(*(self._ancestry.get(name, (name,)) for name in names))

    def weighed_by(self, names: Iterable[str]) -> set[str]:
        """These facts and all whose values they can be worked from."""
        found = set(names)
        for name, rules in reversed(self.derivers.items()):
            if name in found:
                found.update(other for rule in rules for other in rule.weighs)
        return found

    @cached_property
    def demands(self) -> tuple[str, ...]:
        return tuple(name for name, declared in self.inputs.items() if declared.demand)

    @cached_property
    def unrated(self) -> tuple[str, ...]:
        """The demands that no check can use."""
        rated = self.weighed_by(name for check in self.checks for name in check.weighs)
        return tuple(name for name in self.demands if name not in rated)

    @cached_property
    def _ancestry(self) -> dict[str, frozenset[str]]:
        found: dict[str, frozenset[str]] = {}
        for name, rules in self.derivers.items():
            reads = (found.get(read, (read,)) for rule in rules for read in rule.names)
            found[name] = frozenset({name}).union(*reads)
        return found

    @cached_property
    def sole_uses(self) -> dict[str, str]:
        """Facts that bear on the answer only through one other fact, with its name."""
        derives = (rule for rule in (*self.chain, *self.per_build) if rule.name in self.heeds)
        uses: dict[str, set[str]] = {}
        for rule in (*derives, *self.offers, *self.checks):
            for name in rule.names:
                uses.setdefault(name, set()).add(rule.name)
        return {name: own.pop() for name, own in uses.items() if len(own) == 1}

    @cached_property
    def assumed(self) -> tuple[str, ...]:
        """The inputs that have a default which can matter here."""
        return tuple(
            name
            for name, declared in self.inputs.items()
            if declared.assume is not None and (name in self.heeds or declared.if_ignored)
        )

    @cached_property
    def describing(self) -> dict[str, str]:
        """The inputs that can stand in for a list input here, each with that one's name."""
        inputs = self.inputs.items()
        return {name: own.describes for name, own in inputs if own.describes and name in self.heeds}

    @cached_property
    def has_vocabulary(self) -> bool:
        """Books without one ask as they always did, so that their old decisions replay."""
        return any(declared.has_vocabulary for declared in self.inputs.values())

    def figures_in(self, unit: Unit) -> list[float]:
        """Every band edge, limit and constant of this kind: where an answer may change."""
        found = self.figures.get(unit.dimensions, ())
        return sorted({convert(value, own, unit) for value, own in found})


@dataclass(frozen=True, eq=False)
class RuleBook:
    version: str
    files: Mapping[str, str]
    inputs: Mapping[str, Input]
    catalogues: Mapping[str, Catalogue]
    tables: Mapping[str, CsvTable]
    # empty in a book that was loaded lazily
    list_words: ListWords
