"""From a change to what it touches in a catalogue: where to look for a duty that shows it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kb.book import Catalogue
from kb.builds import Group, Option
from kb.constructs.derive import Derive
from kb.constructs.lookup import Lookup
from kb.constructs.part import Part
from kb.csv_table import Row
from kb.diagnostics import Place
from kb.sources import COMMON, folder_of
from torquetrace.authoring.diff.model import Change, Side


class Aim(NamedTuple):
    """A way to build a size that has the changed row in it."""

    # 0 for the old book, 1 for the new
    side: int
    group: Group
    option: Option
    # None if it goes with every size
    size: str | None


@dataclass
class Lead:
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
    aims: list[Aim] = field(default_factory=list)
    # inputs that lead to the row, such as its machine
    settings: list[dict[str, Any]] = field(default_factory=list)
    # the numbers in the change itself
    figures: list[float] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.facts or self.columns or self.checks or self.inputs or self.anywhere)


def lead_for(change: Change, catalogues: list[Catalogue]) -> Lead:
    """Empty if nothing that decides this catalogue's answer reads what changed."""
    lead = Lead(figures=_figures(change))
    for number, side in enumerate((change.old, change.new)):
        if side is None or change.wording:
            continue
        if side.span.file.lower().endswith(".csv"):
            _follow_rows(lead, number, catalogues[number], side, change.column)
        else:
            _follow_rule(lead, number, catalogues[number], side)
    return lead


def _figures(change: Change) -> list[float]:
    before, after = (
        [float(digits) for digits in re.findall(r"(?<![\w.])-?\d+(?:\.\d+)?", text)]
        for text in (change.before, change.after)
    )
    return [n for n in dict.fromkeys(before + after) if (n in before) != (n in after)]


def _follow_rule(lead: Lead, number: int, catalogue: Catalogue, side: Side) -> None:
    span = side.span
    for rule in (*catalogue.chain, *catalogue.per_build):
        if span.holds(rule.citation.at) and rule.name in catalogue.heeds:
            lead.facts.add(rule.name)
            cited = (cell.citation.at for cell in rule.body.cells)
            lead.cells |= {(number, at) for at in cited if side.cells and side.cells.holds(at)}
    checks = (*catalogue.offers, *catalogue.checks)
    lead.checks |= {check.name for check in checks if span.holds(check.citation.at)}
    lead.inputs |= {name for name, declared in catalogue.inputs.items() if span.holds(declared.at)}
    places = (
        *(rule.citation.at for rule in catalogue.rules),
        *(i.at for i in catalogue.inputs.values()),
    )
    is_own = folder_of(span.file) == catalogue.id
    is_part = any(span.holds(part.citation.at) for part in catalogue.parts.values())
    if is_part or span.holds(catalogue.at) or (is_own and not any(map(span.holds, places))):
        lead.anywhere = True
    elif folder_of(span.file) == COMMON and not any(map(span.holds, places)):
        # Such as a list that is extended. A rule that another catalogue uses finds nothing here.
        lead.anywhere |= any(i.at.file == span.file for i in catalogue.inputs.values())


def _follow_rows(lead: Lead, number: int, catalogue: Catalogue, side: Side, column: str) -> None:
    for part in catalogue.parts.values():
        if rows := [row for row in part.table.rows if side.span.holds(row.at)]:
            _follow_part(lead, number, catalogue, part, rows, column)
    for rule in (*catalogue.chain, *catalogue.per_build):
        if isinstance(rule.body, Lookup) and rule.name in catalogue.heeds:
            _follow_lookup(lead, number, catalogue, rule, side, column)
    for name, declared in catalogue.inputs.items():
        if (
            declared.entries
            and name in catalogue.heeds
            and not _is_looked_up(catalogue, side, column)
        ):
            rows_read = declared.entries.examples()
            words = [example for row, example in rows_read if side.span.holds(row.at)]
            lead.settings += [{name: word} for word in words]
            lead.inputs |= {name} if words else set()


def _is_looked_up(catalogue: Catalogue, side: Side, column: str) -> bool:
    """A column of a list that a rule takes its value from has no say in which entry is found."""
    lookups = (rule.body for rule in catalogue.chain if isinstance(rule.body, Lookup))
    return any(
        lookup.take == column and any(side.span.holds(row.at) for row in table.rows)
        for lookup in lookups
        for table in lookup.tables
    )


def _follow_part(
    lead: Lead, number: int, catalogue: Catalogue, part: Part, rows: list[Row], column: str
) -> None:
    shaping = {name for other in catalogue.parts.values() for name in _read_by(other)}
    whole = column in ("", *part.named_by, *part.match) or f"{part.name}.{column}" in shaping
    names = {f"{part.name}.{own}" for own in (part.table.columns if whole else [column])}
    if not (whole or names & catalogue.heeds):
        return
    lead.columns |= names
    lead.whole_rows |= whole
    lead.rows.update(rows)
    aims = [aim for aim in _aims(number, catalogue) if aim.option.rows.get(part.name) in rows]
    lead.aims += [aim for aim in aims if part in aim.group.parts] or aims


def _read_by(part: Part) -> list[str]:
    conditions = (condition for condition in (part.when, part.where) if condition)
    return [*part.match.values(), *(name for condition in conditions for name in condition.names)]


def _follow_lookup(
    lead: Lead, number: int, catalogue: Catalogue, rule: Derive, side: Side, column: str
) -> None:
    lookup = rule.body
    assert isinstance(lookup, Lookup)
    if column not in ("", lookup.take, *lookup.keys):
        return
    # A row that an earlier file overrules is never read.
    read = {(cell.citation.at.file, cell.citation.at.line): cell for cell in lookup.cells}
    for row in (row for table in lookup.tables for row in table.rows if side.span.holds(row.at)):
        if cell := read.get((row.at.file, row.at.line)):
            lead.facts.add(rule.name)
            lead.cells.add((number, cell.citation.at))
            keys = {fact.name: row.values[own] for own, fact in lookup.keys.items()}
            lead.settings.append({n: v for n, v in keys.items() if n in catalogue.inputs})
            if built := {name: value for name, value in keys.items() if "." in name}.items():
                lead.aims += [
                    a for a in _aims(number, catalogue) if built <= a.option.cells.items()
                ]


def _aims(number: int, catalogue: Catalogue) -> Iterator[Aim]:
    for group in catalogue.groups:
        sizes = catalogue.sizes if group.by_size else (None,)
        for size, options in zip(sizes, group.options, strict=True):
            yield from (Aim(number, group, option, size) for option in options)
