"""From a change to what it touches in a catalogue: where to look for a duty that shows it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kb.book import MACHINE, MARGIN, Catalogue
from kb.builds import Group, Option
from kb.constructs.derive import Derive
from kb.constructs.lookup import Lookup
from kb.constructs.part import SIZE, Part
from kb.csv_table import Row
from kb.diagnostics import Place
from kb.expressions.compiler import holds
from kb.policy.margins import Margins
from kb.sources import COMMON, folder_of
from torquetrace.authoring.diff.examples.words import words_touched
from torquetrace.authoring.diff.model import RuleChange, Side


class TargetBuild(NamedTuple):
    """A way to build a size that has the changed row in it."""

    # 0 for the old book, 1 for the new
    side: int
    group: Group
    option: Option
    # None if it goes with every size
    size: str | None


@dataclass
class ChangeScope:
    """The facts, rows and checks of a catalogue that one change touches."""

    # facts whose value may differ, and the table cells that give it, as (side, place)
    facts: set[str] = field(default_factory=set)
    cells: set[tuple[int, Place]] = field(default_factory=set)
    # parts' columns, and the rows that they are changed in
    columns: set[str] = field(default_factory=set)
    rows: set[Row] = field(default_factory=set)
    checks: set[str] = field(default_factory=set)
    # inputs that are read or looked up in another way
    inputs: set[str] = field(default_factory=set)
    # whether the rows themselves come, go or are named otherwise
    whole_rows: bool = False
    # nothing narrower is known
    anywhere: bool = False
    targets: list[TargetBuild] = field(default_factory=list)
    # inputs that lead to the row, such as its machine
    settings: list[dict[str, Any]] = field(default_factory=list)
    # the numbers in the change itself
    figures: list[float] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.facts or self.columns or self.checks or self.inputs or self.anywhere)


def scope_of(change: RuleChange, catalogues: list[Catalogue]) -> ChangeScope:
    """Empty if nothing that decides this catalogue's answer reads what changed."""
    scope = ChangeScope(figures=_figures(change))
    for number, side in enumerate((change.old, change.new)):
        if side is None or change.wording:
            continue
        if side.span.file.lower().endswith(".csv"):
            _follow_rows(scope, number, catalogues[number], side, change.column)
            _follow_policy(scope, number, catalogues, side)
        else:
            _follow_rule(scope, number, catalogues[number], side)
        for name, words in words_touched(change, side, catalogues[number], catalogues[1 - number]):
            scope.inputs.add(name)
            scope.settings += [{name: word} for word in words]
    return scope


def _figures(change: RuleChange) -> list[float]:
    before, after = (
        [float(digits) for digits in re.findall(r"(?<![\w.])-?\d+(?:\.\d+)?", text)]
        for text in (change.before, change.after)
    )
    return [n for n in dict.fromkeys(before + after) if (n in before) != (n in after)]


def _follow_rule(scope: ChangeScope, number: int, catalogue: Catalogue, side: Side) -> None:
    span = side.span
    for rule in catalogue.derives:
        if span.holds(rule.citation.at) and rule.name in catalogue.deciding_facts:
            scope.facts.add(rule.name)
            cited = (cell.citation.at for cell in rule.body.cells)
            scope.cells |= {(number, at) for at in cited if side.cells and side.cells.holds(at)}
    checks = catalogue.tests
    scope.checks |= {check.name for check in checks if span.holds(check.citation.at)}
    scope.inputs |= {name for name, declared in catalogue.inputs.items() if span.holds(declared.at)}
    places = [r.citation.at for r in catalogue.rules] + [i.at for i in catalogue.inputs.values()]
    is_elsewhere = not any(map(span.holds, places))
    is_own = folder_of(span.file) == catalogue.id
    is_part = any(span.holds(part.citation.at) for part in catalogue.parts.values())
    if is_part or span.holds(catalogue.at) or (is_own and is_elsewhere):
        scope.anywhere = True
    elif folder_of(span.file) == COMMON and is_elsewhere:
        # Such as a list that is extended. A rule that another catalogue uses finds nothing here.
        scope.anywhere |= any(i.at.file == span.file for i in catalogue.inputs.values())


def _follow_rows(
    scope: ChangeScope, number: int, catalogue: Catalogue, side: Side, column: str
) -> None:
    for part in catalogue.parts.values():
        if rows := [row for row in part.table.rows if side.span.holds(row.at)]:
            _follow_part(scope, number, catalogue, part, rows, column)
    for rule in catalogue.derives:
        if isinstance(rule.body, Lookup) and rule.name in catalogue.deciding_facts:
            _follow_lookup(scope, number, catalogue, rule, side, column)


def _follow_policy(
    scope: ChangeScope, number: int, catalogues: list[Catalogue], side: Side
) -> None:
    """Rows that are rules themselves: a margin, something discontinued, an added choice."""
    catalogue = catalogues[number]
    for rule in catalogue.derivers.get(MARGIN, ()):
        if isinstance(rule.body, Margins):
            cells = [cell for cell in rule.body.cells if side.span.holds(cell.citation.at)]
            scope.facts.update([MARGIN] if cells else [])
            scope.cells |= {(number, cell.citation.at) for cell in cells}
            scope.settings += [{MACHINE: m} for m, c in rule.body.by_machine.items() if c in cells]
    for check in catalogue.checks:
        if check.of_supply and side.span.holds(check.citation.at):
            # It is the other book that can still choose such a build.
            for target in _targets(1 - number, catalogues[1 - number]):
                rows, build = target.option
                if check.parts <= rows.keys() and holds(check.when, {}, build):
                    scope.targets.append(target)
                    scope.rows.update(rows[part] for part in check.parts - {SIZE} or [SIZE])
            scope.columns.update(check.names)
            scope.whole_rows = True
    for name, declared in catalogue.inputs.items():
        for choice, added in declared.added.items():
            if side.span.holds(added.at) and name in catalogue.deciding_facts:
                scope.inputs.add(name)
                scope.settings.append({name: choice})


def _follow_part(
    scope: ChangeScope, number: int, catalogue: Catalogue, part: Part, rows: list[Row], column: str
) -> None:
    shaping = {name for other in catalogue.parts.values() for name in _read_by(other)}
    whole = column in ("", *part.named_by, *part.match) or f"{part.name}.{column}" in shaping
    names = {f"{part.name}.{heading}" for heading in (part.table.columns if whole else [column])}
    if not (whole or names & catalogue.deciding_facts):
        return
    scope.columns |= names
    scope.whole_rows |= whole
    scope.rows.update(rows)
    targets = [
        target
        for target in _targets(number, catalogue)
        if target.option.rows.get(part.name) in rows
    ]
    scope.targets += [target for target in targets if part in target.group.parts] or targets


def _read_by(part: Part) -> list[str]:
    conditions = (condition for condition in (part.when, part.where) if condition)
    return [*part.match.values(), *(name for condition in conditions for name in condition.names)]


def _follow_lookup(
    scope: ChangeScope, number: int, catalogue: Catalogue, rule: Derive, side: Side, column: str
) -> None:
    lookup = rule.body
    assert isinstance(lookup, Lookup)
    if column not in ("", lookup.take, *lookup.keys):
        return
    # A row that an earlier file overrules is never read.
    read = {(cell.citation.at.file, cell.citation.at.line): cell for cell in lookup.cells}
    for row in (row for table in lookup.tables for row in table.rows if side.span.holds(row.at)):
        if cell := read.get((row.at.file, row.at.line)):
            scope.facts.add(rule.name)
            scope.cells.add((number, cell.citation.at))
            keys = {fact.name: row.values[key] for key, fact in lookup.keys.items()}
            scope.settings.append({n: v for n, v in keys.items() if n in catalogue.inputs})
            if built := {name: value for name, value in keys.items() if "." in name}.items():
                scope.targets += [
                    a for a in _targets(number, catalogue) if built <= a.option.cells.items()
                ]


def _targets(number: int, catalogue: Catalogue) -> Iterator[TargetBuild]:
    for group in catalogue.groups:
        sizes = catalogue.sizes if group.by_size else (None,)
        for size, options in zip(sizes, group.options, strict=True):
            yield from (TargetBuild(number, group, option, size) for option in options)
