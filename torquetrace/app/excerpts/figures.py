"""Whether a table's row has a figure: in a cell, between a least and a most, or in its band."""

from kb.numbers import COMPARISONS, same
from kb.units import convert, parse_unit
from torquetrace.app.excerpts.model import Column, Excerpt, Row
from torquetrace.app.excerpts.question import Figure

_LEAST, _MOST = "min_", "max_"
_LOWER_EDGES, _UPPER_EDGES = ("from", "above"), ("to", "below")
_at_most = COMPARISONS["<="]


def columns_for(table: Excerpt, figure: Figure) -> list[Column]:
    """Those that hold its kind of quantity."""
    units = ((column, parse_unit(column.unit)) for column in table.columns)
    return [column for column, unit in units if unit and unit.dimensions == figure.unit.dimensions]


def holds_figure(table: Excerpt, row: Row, figure: Figure, columns: list[Column]) -> bool:
    values = {column.key: cell.value for column, cell in zip(table.columns, row.cells, strict=True)}

    def is_within(asked: float, lower: tuple[str, ...], upper: tuple[str, ...]) -> bool:
        """With its edges, so that a figure on an edge shows the bands on either side."""
        lows, highs = (
            [edge for edge in map(values.get, keys) if isinstance(edge, float)]
            for keys in (lower, upper)
        )
        holds = [*(_at_most(low, asked) for low in lows), *(_at_most(asked, h) for h in highs)]
        return bool(holds) and all(holds)

    for column in columns:
        asked = convert(figure.value, figure.unit, parse_unit(column.unit) or figure.unit)
        value, least = values[column.key], _LEAST + column.key.removeprefix(_MOST)
        if column.key in _LOWER_EDGES:
            return is_within(asked, _LOWER_EDGES, _UPPER_EDGES)
        is_range = column.key.startswith(_MOST) and least in values
        if is_range and is_within(asked, (least,), (column.key,)):
            return True
        listed = value if isinstance(value, tuple) else [value]
        if any(isinstance(each, float) and same(each, asked) for each in listed):
            return True
    return False
