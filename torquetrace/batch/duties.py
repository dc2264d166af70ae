"""From the cells of one row to a duty."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import NamedTuple

from engine.errors import InputError
from engine.quantities import read_value, with_unit_if_bare
from kb.constructs.input import Input
from torquetrace.batch.cells import Cell, Figure, Unreadable, figure, shown, text_of
from torquetrace.batch.layout import Column

_NOT_GIVEN = re.compile(r"\s*([-–—−]+|n[./]?\s?a\.?|k\.\s?a\.?|null)?\s*", re.I)
# Rating plates pair 90 kW with 125 HP, which differ by 3.5 %.
_ROUNDING = 0.05


class Given(NamedTuple):
    column: Column
    declared: Input
    value: Cell


def given_in(
    cells: Sequence[Cell], columns: Sequence[Column], inputs: Mapping[str, Input]
) -> Iterator[Given]:
    """The filled input cells, each with its column's unit if it has none of its own."""
    for column, cell in zip(columns, cells, strict=True):
        if cell is None or column.meaning is None:
            continue
        declared, unit = inputs[column.meaning.input], column.meaning.unit
        if isinstance(cell, str) and not isinstance(cell, Figure):
            # An apostrophe in front is how a CSV file keeps `-10 °C` from being a formula.
            cell = cell.strip().removeprefix("'")
            if _NOT_GIVEN.fullmatch(cell):
                continue
            cell = with_unit_if_bare(cell, declared, unit) if unit else cell
        elif unit and isinstance(cell, int | float) and not isinstance(cell, bool):
            cell = figure(cell, unit)
        yield Given(column, declared, cell)


def duty_of(given: Sequence[Given], decimal_mark: str | None) -> dict[str, object]:
    chosen: dict[str, Given] = {}
    problems = {}
    for each in given:
        name = each.declared.name
        try:
            _refuse_non_values(each.value)
            chosen[name] = _either(chosen[name], each, decimal_mark) if name in chosen else each
        except ValueError as error:
            problems[name] = str(error)
    if problems:
        raise InputError(problems)
    return {name: each.value for name, each in chosen.items()}


def _refuse_non_values(cell: Cell) -> None:
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if isinstance(cell, datetime | time | timedelta):
        raise ValueError(
            f"the cell holds the date or time {text_of(cell)}, as spreadsheets make of 7/8 or 1.5; "
            "format it as text and type it again"
        )


def _either(first: Given, second: Given, decimal_mark: str | None) -> Given:
    """Two columns for one input must agree. In different units, the larger is taken."""
    one, other = (read_value(each.value, each.declared, decimal_mark) for each in (first, second))
    if one == other:
        return first
    if (
        first.column.meaning != second.column.meaning
        and isinstance(one, float)
        and isinstance(other, float)
        and abs(one - other) <= _ROUNDING * max(abs(one), abs(other))
    ):
        return first if one > other else second
    both = (f"'{shown(g.column.header)}' ({shown(text_of(g.value))})" for g in (first, second))
    raise ValueError(f"the columns {' and '.join(both)} disagree; empty one, or rename its column")
