"""Prices, stock, part numbers and the like, which are shown beside a selected size."""

from collections.abc import Collection

from kb.csv_table import CsvTable, Row
from kb.diagnostics import Problems
from kb.facts import one_of
from kb.policy_tables import rows_for


def figure_rows(
    catalogue: str, table: CsvTable, sizes: Collection[str], problems: Problems
) -> dict[str, Row]:
    """By size."""
    found: dict[str, Row] = {}
    for row in rows_for(catalogue, table):
        with problems.collect():
            size = one_of(row.texts["size"], sizes)
            if (first := found.setdefault(size, row)) is not row:
                message = f"'{size}' is already on line {first.at.line}"
                problems.error("duplicate-key", row.at, message, "Keep one of the two rows.")
    return found
