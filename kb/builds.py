"""Every way that each size can be built, worked out once when the book is loaded.

Parts that no rule ties together form separate groups, so three hubs on each side and two elements
are 3 + 3 + 2 options to try, not 18.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from kb import limits
from kb.constructs.check import Check
from kb.constructs.part import SIZE, Part
from kb.csv_table import Row
from kb.diagnostics import mistake
from kb.facts import Values


class Option(NamedTuple):
    """One way to build a group of parts: a row of each part's table."""

    rows: dict[str, Row]
    cells: Values


@dataclass(frozen=True, eq=False)
class Group:
    """Parts that some rule ties together, so that they are chosen together."""

    parts: tuple[Part, ...]
    offers: tuple[Check, ...]
    checks: tuple[Check, ...]
    by_size: bool
    # for each size; a group that does not depend on the size has just one entry
    options: tuple[tuple[Option, ...], ...]


def plan_groups(parts: list[Part], offers: list[Check], checks: list[Check]) -> tuple[Group, ...]:
    size, *others = parts
    ties = [rule.parts for rule in (*offers, *checks)]
    ties += [part.depends_on | {part.name} for part in others]
    # (parts, whether the size matters); the first two hold checks on the duty and the size alone
    members: list[tuple[frozenset[str], bool]] = [(frozenset(), False), (frozenset(), True)]
    for names in _connected(tie - {SIZE} for tie in ties):
        members.append((names, any(SIZE in tie and tie & names for tie in ties)))
    members[2:] = sorted(members[2:], key=lambda m: [p.name in m[0] for p in others], reverse=True)
    sizes = [Option({SIZE: row}, cells) for row, cells in size.index[()]]
    groups, room = [], limits.BUILDS_PER_CATALOGUE
    for names, by_size in members:
        own_offers, own_checks = (
            tuple(rule for rule in kind if _belongs(rule, names, by_size))
            for kind in (offers, checks)
        )
        in_group = tuple(part for part in others if part.name in names)
        options = []
        for start in sizes if by_size else [Option({}, {})]:
            options.append(_options(in_group, start, min(room, limits.BUILDS_PER_SIZE)))
            room -= len(options[-1])
        groups.append(Group(in_group, own_offers, own_checks, by_size, tuple(options)))
    return tuple(groups)


def _belongs(rule: Check, names: frozenset[str], by_size: bool) -> bool:
    if names:
        return bool(rule.parts & names)
    return rule.parts == ({SIZE} if by_size else set())


def _connected(ties: Iterable[frozenset[str]]) -> list[frozenset[str]]:
    groups: list[frozenset[str]] = []
    for tie in filter(None, ties):
        joined = tie.union(*(group for group in groups if group & tie))
        groups = [*(group for group in groups if not group & tie), joined]
    return groups


def _options(parts: tuple[Part, ...], start: Option, most: int) -> tuple[Option, ...]:
    options = [start]
    for part in parts:
        grown = []
        for option in options:
            rows = part.rows_for(option.cells)
            if rows is None:
                grown.append(option)
            for row, cells in rows or ():
                grown.append(Option(option.rows | {part.name: row}, option.cells | cells))
            if len(grown) > most:
                raise mistake(
                    "too-large",
                    part.citation.at,
                    f"there are over {limits.BUILDS_PER_SIZE} ways to build a size, "
                    f"or {limits.BUILDS_PER_CATALOGUE} in the catalogue",
                    "Tie this part's rows to the others with 'match'.",
                )
        options = grown
    if not options:
        raise mistake(
            "unknown-row",
            start.rows[SIZE].at if start.rows else parts[0].citation.at,
            f"the rows of {', '.join(dict.fromkeys(p.table.file for p in parts))} give no build",
            "Add the missing rows.",
        )
    return tuple(options)
