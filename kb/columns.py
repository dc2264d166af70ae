"""Mistakes in a part's cells that show only in how the rules read their column."""

from collections.abc import Mapping, Sequence
from itertools import product

from kb.constructs.check import Check
from kb.constructs.input import Input
from kb.constructs.part import Part
from kb.constructs.rule import Rule
from kb.diagnostics import Problems
from kb.expressions.compiler import Expression
from kb.numbers import COMPARISONS

# In a column that holds an input's choices: a row that is none of them, such as a hubless flange.
_NONE = "none"


def check_read_cells(
    parts: Sequence[Part], rules: Sequence[Rule], inputs: Mapping[str, Input], problems: Problems
) -> None:
    """A blank or misspelt cell would switch a rule's condition off without a word."""
    read = {name for rule in rules for name in rule.names}
    for part in parts:
        read.update(part.match.values(), (f"{part.name}.{column}" for column in part.match))
        read.update(name for test in (part.when, part.where) if test for name in test.names)
    for part in parts:
        for column, kind in part.table.columns.items():
            if f"{part.name}.{column}" not in read:
                continue
            part.table.refuse_blanks(column, problems)
            namesake = inputs.get(column)
            if namesake and namesake.type.choices and kind.kind == "text":
                for row in part.table.rows:
                    if row.values.get(column, _NONE) != _NONE:
                        with problems.collect():
                            namesake.type.read(row.texts[column])


def check_limits(parts: Sequence[Part], checks: Sequence[Check], problems: Problems) -> None:
    """Where checks keep a value between two cells of a row, the lower may not pass the upper."""
    # (the demand, the checks' condition, the part) -> its lower and upper limits
    spans: dict[tuple[str, str, str], tuple[list[Expression], list[Expression]]] = {}
    for check in checks:
        for demand, sign, limit in check.require.inequalities:
            owners = {name.rpartition(".")[0] for name in limit.names}
            if len(owners) == 1:
                key = (demand.written, str(check.when.text if check.when else ""), owners.pop())
                spans.setdefault(key, ([], []))[sign.startswith("<")].append(limit)
    for part in parts:
        for (_, _, owner), (lows, highs) in spans.items():
            for low, high in product(lows, highs) if owner == part.name else ():
                _refuse_crossed(part, low, high, problems)


def _refuse_crossed(part: Part, low: Expression, high: Expression, problems: Problems) -> None:
    lower, upper = (limit.names[0].partition(".")[2] for limit in (low, high))
    for rows in part.index.values():
        for row, cells in rows:
            try:
                crossed = COMPARISONS[">"](low.run({}, cells), high.run({}, cells))
            except (KeyError, ArithmeticError, ValueError):
                continue
            if crossed:
                problems.error(
                    "crossed-limits",
                    row.texts[lower].at,
                    f"{lower} {row.texts[lower]} is above {upper} {row.texts[upper]}, "
                    "so nothing fits this row",
                    "Compare both with the catalogue; they may have changed places.",
                )
