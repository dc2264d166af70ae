"""The units that words and pictures are in. No figure is ever kept or compared in them."""

from fractions import Fraction
from typing import Literal

from kb.numbers import rounded, same, show_apart, show_number, with_unit
from kb.units import Unit, convert, listed_unit, parse_unit, product_of

Units = Literal["si", "us"]
_FINEST_FRACTION = 64


class UnitSystem:
    """Puts figures in words. Without spellings of its own, each stays in the unit that it is in."""

    def __init__(self, name: Units, *spellings: str) -> None:
        self.name, self.converts = name, bool(spellings)
        self._units = {u.dimensions: u for u in map(listed_unit, spellings) if u}

    def unit_for(self, own: Unit) -> Unit:
        """The unit in which to show a quantity that is kept in `own`."""
        if own.dimensions in self._units:
            return self._units[own.dimensions]
        if not any(((base, 1),) in self._units for base, _ in own.dimensions):
            return own
        return product_of(own.dimensions, {p.dimensions: p for p in own.parts} | self._units)

    def unit_text(self, own: str) -> str:
        return self.converted(0.0, own)[1]

    def converted(
        self, value: float, unit: str, *, is_difference: bool = False
    ) -> tuple[float, str]:
        """The figure and its unit. A difference of temperatures has no zero point to move."""
        own = parse_unit(unit) if self.converts else None
        if own is None or (shown := self.unit_for(own)) is own:
            return value, unit
        zero = convert(0.0, own, shown) if is_difference else 0.0
        return convert(value, own, shown) - zero, shown.text

    def show(self, value: float | list[float] | tuple[float, ...], unit: str) -> str:
        values = value if isinstance(value, list | tuple) else [value]
        numbers = (self._number(*self.converted(each, unit)) for each in values)
        return with_unit(", ".join(numbers), self.unit_text(unit))

    def show_apart(
        self, left: float, right: float, unit: str, *, short: bool = False
    ) -> tuple[str, str]:
        """With the digits it takes for unequal figures to read as unequal."""
        if same(left, right):
            right = left if self.converts else right
        (left, shown), (right, _) = self.converted(left, unit), self.converted(right, unit)
        first, second = show_apart(left, right, short=short)
        first, second = self.fraction(left, shown) or first, self.fraction(right, shown) or second
        return with_unit(first, shown), with_unit(second, shown)

    def show_difference(self, value: float, unit: str) -> str:
        value, unit = self.converted(value, unit, is_difference=True)
        return with_unit(rounded(value, 3), unit)

    def fraction(self, value: float, unit: str) -> str:
        """`1-7/8`, for a length that is exactly an inch size. Otherwise empty."""
        parts = round(value * _FINEST_FRACTION) if self.converts and unit == "in" else 0
        if parts <= 0 or not same(parts, value * _FINEST_FRACTION):
            return ""
        whole, rest = divmod(Fraction(parts, _FINEST_FRACTION), 1)
        return "-".join(str(part) for part in (whole, rest) if part)

    def _number(self, value: float, unit: str) -> str:
        return self.fraction(value, unit) or show_number(value)


SI = UnitSystem("si")
US = UnitSystem("us", "hp", "lbf·in", "in", "°F", "lb", "lb·ft²", "ft/min")
UNIT_SYSTEMS: dict[str, UnitSystem] = {system.name: system for system in (SI, US)}
