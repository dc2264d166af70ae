"""Which rules, table cells and CSV rows the cases reach, and which they never do."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine.selection import Selection
from kb.book import Catalogue
from kb.constructs.check import Check
from kb.constructs.lookup import Lookup
from kb.constructs.rule import Rule
from kb.constructs.table import Table
from kb.diagnostics import Place
from kb.expressions.compiler import holds
from kb.facts import Cell, Stop


class Target(NamedTuple):
    """Something for a case to reach. A shared rule is one target, whichever catalogue uses it."""

    at: Place
    kind: Literal["rule", "cell", "row"]
    name: str = ""
    # what a case must bring about: applies, does not apply, passes or does not pass
    side: str = ""

    def to_dict(self) -> dict[str, object]:
        where = {"file": self.at.file, "line": self.at.line}
        return {"kind": self.kind, "name": self.name, "side": self.side} | where


def _side(rule: Rule, side: str) -> Target:
    return Target(rule.citation.at, "rule", rule.name, side)


def _verdict(check: Check, passed: bool) -> Target:
    return _side(check, "passes" if passed else "does not pass")


def _possible(check: Check, catalogue: Catalogue) -> set[bool]:
    """A check that reads nothing of the duty may have one outcome, whatever a case gives."""
    if any("." not in name for name in check.require.names):
        return {True, False}
    groups = (group for group in catalogue.groups if check in (*group.offers, *group.checks))
    options = (option for group in groups for by_size in group.options for option in by_size)
    return {bool(holds(check.require, {}, option.cells)) for option in options}


def _row(at: Place) -> Target:
    return Target(Place(at.file, at.line), "row")


def _cell(rule: Rule, cell: Cell) -> Target:
    name = f"{rule.name}: {', '.join(cell.keys) or 'otherwise'}"
    return Target(cell.citation.at, "cell", name)


def targets_of(catalogue: Catalogue) -> Iterator[Target]:
    for rule in catalogue.rules:
        if not isinstance(rule, Check):
            yield _side(rule, "applies")
        else:
            yield from (_verdict(rule, passed) for passed in _possible(rule, catalogue))
        if rule.when:
            yield _side(rule, "does not apply")
    for rule in catalogue.derives:
        if isinstance(rule.body, Table):
            yield from (_cell(rule, cell) for cell in rule.body.cells)
            if rule.body.otherwise.value != Stop("refer") and rule.body.kind == "bands":
                yield _cell(rule, rule.body.otherwise)
        elif isinstance(rule.body, Lookup):
            yield from (_row(cell.citation.at) for cell in rule.body.cells)
    for part in catalogue.parts.values():
        yield from (_row(row.at) for row in part.table.rows)


def reached_by(selection: Selection) -> Iterator[Target]:
    """What the answer was made from: the chosen or nearest build, and the sizes passed over."""
    catalogue, facts, build = selection.catalogue, selection.facts, selection.build
    for step in selection.steps.values():
        if step.rule:
            yield _side(step.rule, "applies")
            if step.cell and isinstance(step.rule.body, Table):
                yield _cell(step.rule, step.cell)
            elif step.cell:
                yield _row(step.cell.citation.at)
    yield from (_row(row.at) for row in selection.rows.values())
    yield from (_side(note, "applies") for note in selection.notes)
    for rule in catalogue.rules:
        if rule.when and holds(rule.when, facts, build) is False:
            yield _side(rule, "does not apply")
    for trial in (selection.search.general, *selection.search.trials[: selection.index + 1]):
        for outcome in (outcome for attempt in trial.tried for outcome in attempt.outcomes):
            if not outcome.gaps:
                yield _verdict(outcome.check, outcome.verdict == "pass")
    for group in catalogue.groups:
        for option in group.options[selection.index if group.by_size else 0]:
            for offer in group.offers:
                if holds(offer.when, facts, option.cells):
                    yield _verdict(offer, bool(holds(offer.require, facts, option.cells)))


@dataclass
class Coverage:
    """What cases could reach, and what they did."""

    targets: set[Target]
    reached: set[Target]

    @property
    def unreached(self) -> list[Target]:
        return sorted(self.targets - self.reached)

    def count(self, kind: str) -> tuple[int, int]:
        """How many were reached, of how many. A rule counts once all its sides are reached."""
        every = {target[:3] for target in self.targets if target.kind == kind}
        return len(every - {target[:3] for target in self.unreached}), len(every)
