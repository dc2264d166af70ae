"""Slips in the parts' tables, found by following each column from size to size."""

from typing import Any

from kb.book import RATED, Catalogue
from kb.constructs.part import SIZE, Part
from kb.csv_table import Row
from kb.diagnostics import Problems
from kb.lint.series import Figure, Series, outliers, warn_of_step


def warn_of_ratings(catalogue: Catalogue, problems: Problems) -> None:
    ratings = catalogue.dependencies_of([RATED])
    limits = catalogue.dependencies_of(
        name for check in catalogue.checks for name in check.require.names
    )
    for part in catalogue.parts.values():
        families = _families(part, catalogue.parts[SIZE])
        # A table that does not go by size has no trend, but its rows still have neighbours.
        for rows in families or [[(part.name_of(row), row) for row in part.table.rows]]:
            for column, kind in part.table.columns.items():
                figures = [
                    Figure(value, name, row.cite(column, part.citation))
                    for name, row in rows
                    if isinstance(value := row.values.get(column), float)
                ]
                far = outliers(Series(column, kind, figures), problems)
                series = Series(column, kind, [figure for figure in figures if figure not in far])
                fact = f"{part.name}.{column}"
                if families and fact in ratings and kind.unit.dimensions:
                    for step in series.against(1):
                        warn_of_step("falling-rating", series, step, problems)
                elif families and fact in limits:
                    for step in series.against(series.direction()):
                        warn_of_step("odd-limit", series, step, problems)


def _families(part: Part, size: Part) -> list[list[tuple[str, Row]]]:
    """The rows that are the same thing in each size, such as one kind of hub; smallest first."""
    sizes = [(size.name_of(row), row) for row in size.table.rows]
    if part is size:
        return [sizes]
    own = {
        c: other.partition(".")[2]
        for c, other in part.match.items()
        if other.startswith(f"{SIZE}.")
    }
    if not own:
        return []
    by_size: dict[tuple[Any, ...], list[Row]] = {}
    for row in part.table.rows:
        by_size.setdefault(tuple(map(row.values.get, own)), []).append(row)
    # As few naming columns as tell a size's rows apart: a hub's bush changes with the size.
    naming = [column for column in (*part.match, *part.named_by) if column not in own]
    while naming and all(_distinct(rows, naming[:-1]) for rows in by_size.values()):
        naming.pop()
    families: dict[tuple[Any, ...], list[tuple[str, Row]]] = {}
    for name, size_row in sizes:
        for row in by_size.get(tuple(map(size_row.values.get, own.values())), ()):
            families.setdefault(tuple(map(row.values.get, naming)), []).append((name, row))
    return list(families.values())


def _distinct(rows: list[Row], columns: list[str]) -> bool:
    return len({tuple(map(row.values.get, columns)) for row in rows}) == len(rows)
