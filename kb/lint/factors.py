"""Slips in the tables and bands of rules, such as a heavier class with a smaller factor."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from kb.book import Catalogue
from kb.constructs.derive import Derive
from kb.constructs.lookup import Lookup
from kb.constructs.table import Level, Table
from kb.diagnostics import Problems
from kb.facts import Cell, Fact
from kb.lint.series import Figure, Series, outliers, slope, warn_of_step


def warn_of_factors(catalogue: Catalogue, problems: Problems) -> None:
    for rule in catalogue.derives:
        if rule.body.type.kind != "number":
            continue
        if isinstance(rule.body, Table):
            _check_table(catalogue, rule.name, rule.body, problems)
        elif isinstance(rule.body, Lookup):
            for series in _lookup_lines(rule.body, rule):
                outliers(series, problems)


def _check_table(catalogue: Catalogue, name: str, table: Table, problems: Problems) -> None:
    cells = list(_cells(table.root, table.keys))
    axes = [_lines(name, table, cells, axis) for axis in range(len(table.keys))]
    # A figure stands in a row and in a column, and is reported once.
    found, far = Problems(), set()
    for series in (series for lines in axes for series in lines):
        far |= {figure.citation for figure in outliers(series, found)}
    for key, lines in zip(table.keys, axes, strict=True):
        lines = [s._replace(figures=[f for f in s.figures if f.citation not in far]) for s in lines]
        declared = catalogue.inputs.get(key.name)
        for series, step in _odd_steps(key, lines, bool(declared and declared.prefer_larger)):
            warn_of_step("odd-factor", series, step, found)
    for warning in {warning.at: warning for warning in reversed(list(found))}.values():
        problems.warn(warning.code, warning.at, warning.message, warning.suggestion)


def _odd_steps(
    key: Fact, lines: list[Series], lightest_first: bool
) -> Iterator[tuple[Series, tuple[Figure, Figure]]]:
    """Against the order of the classes if that is known, or else against the table's own trend."""
    votes: Counter[tuple[str, str]] = Counter()
    for before, after in (step for series in lines for step in series.steps()):
        votes[before.name, after.name] += slope(before, after)
    for series in lines:
        if lightest_first:
            odd = series.against(1)
        elif len(lines) > 1:
            usual = {
                step: 1 if votes[step[0].name, step[1].name] >= 0 else -1 for step in series.steps()
            }
            odd = [step for step, way in usual.items() if slope(*step) != way]
        else:
            odd = series.against(series.direction())
            # Words that go up and down several times are a list in no order.
            odd = odd if key.type.kind == "number" or len(odd) == 1 else []
        yield from ((series, step) for step in odd)


def _cells(level: Level, keys: tuple[Fact, ...]) -> Iterator[Cell]:
    """In the order of the choices and of the numbers, however the table is written."""
    if isinstance(level, Cell):
        yield level
        return
    if isinstance(level, dict):
        inners = [
            level[word]
            for word in dict.fromkeys([*(keys[0].type.choices or ()), *level])
            if word in level
        ]
    else:
        inners = [inner for _, inner in sorted(level, key=lambda pair: pair[0][1:3])]
    for inner in inners:
        yield from _cells(inner, keys[1:])


def _lines(name: str, table: Table, cells: list[Cell], axis: int) -> list[Series]:
    lines: dict[tuple[str, ...], list[Figure]] = {}
    for cell in cells:
        if isinstance(cell.value, float):
            others = (*cell.keys[:axis], *cell.keys[axis + 1 :])
            lines.setdefault(others, []).append(Figure(cell.value, cell.keys[axis], cell.citation))
    return [
        Series(f"{name} for {', '.join(others)}" if others else name, table.type, figures)
        for others, figures in lines.items()
    ]


def _lookup_lines(lookup: Lookup, rule: Derive) -> Iterator[Series]:
    """Rows that differ only in the last matched column, in file order."""
    columns = list(lookup.keys)
    for table in lookup.tables:
        lines: dict[tuple[Any, ...], list[Figure]] = {}
        for row in table.rows:
            if isinstance(value := row.values.get(lookup.take), float):
                name = ", ".join(row.texts[column] for column in columns)
                figure = Figure(value, name, row.cite(lookup.take, rule.citation))
                lines.setdefault(tuple(map(row.values.get, columns[:-1])), []).append(figure)
        yield from (Series(lookup.take, table.columns[lookup.take], f) for f in lines.values())
