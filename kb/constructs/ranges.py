"""Ranges of a number, which must follow each other without gap or overlap."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

from kb.diagnostics import Place, Problems, Text, located, mistake
from kb.facts import Type
from kb.numbers import read_number, same, show_number, unit_in, with_unit
from kb.units import Unit, convert

_RANGE = re.compile(
    r"(?:(?P<lower>from|over|above)\s+(?P<low>.+?))?,?\s*"
    r"(?:\b(?P<upper>up to|to|below|under)\s+(?P<high>.+))?"
)


class Range(NamedTuple):
    """The numbers between two edges, each of which is included or not."""

    at: Place
    low: float = -math.inf
    high: float = math.inf
    has_low: bool = False
    has_high: bool = False
    # the unit that its edges were written in, if they carry one
    written_in: Unit | None = None

    def is_edge(self, value: float) -> bool:
        low, high = self.low, self.high
        return (low > -math.inf and same(value, low)) or (high < math.inf and same(value, high))

    def holds(self, value: float) -> bool:
        if not self.is_edge(value):
            return self.low < value < self.high
        return self.has_low if abs(value - self.low) < abs(value - self.high) else self.has_high

    def meets_any(self, others: list["Range"]) -> bool:
        """Whether one of them shares more than an edge with it, or holds its one value."""
        if self.low == self.high:
            return any(other.holds(self.low) for other in others)
        return any(other.low < self.high and self.low < other.high for other in others)

    def show(self, edge: float, kind: Type, *, unit: bool = True) -> str:
        written = self.written_in or kind.unit
        number = show_number(convert(edge, kind.unit, written))
        return with_unit(number, written.text) if unit else number

    def describe(self, kind: Type) -> str:
        if self.low == self.high:
            return self.show(self.low, kind)
        words = []
        if self.low > -math.inf:
            low = self.show(self.low, kind, unit=self.high == math.inf)
            words.append(f"{'from' if self.has_low else 'over'} {low}")
        if self.high < math.inf:
            words.append(f"{'up to' if self.has_high else 'below'} {self.show(self.high, kind)}")
        return ", ".join(words)


def make_range(
    at: Place, kind: Type, low: Text | None, high: Text | None, has_low: bool, has_high: bool
) -> Range:
    span = Range(
        low.at if low else at,
        read_number(low, kind.unit) if low else -math.inf,
        read_number(high, kind.unit) if high else math.inf,
        has_low,
        has_high,
        unit_in(high or "") or unit_in(low or ""),
    )
    if span.low > span.high or (span.low == span.high and not (has_low and has_high)):
        raise mistake("empty-band", at, "no value lies in this band", "Put the lower edge first.")
    return span


def read_range(key: Text, kind: Type) -> Range:
    """A table key: `up to 10 h`, `over 10 h up to 16 h`, or one exact number."""
    match = _RANGE.fullmatch(key) if len(key) < 100 else None
    if match is None:
        hint = "Write a range like 'up to 3', 'over 3 up to 10' or 'over 10'."
        value = read_number(key, kind.unit, hint=hint)
        return Range(key.at, value, value, True, True, unit_in(key))
    low, high = (located(match[end], key.at) if match[end] else None for end in ("low", "high"))
    closed = match["upper"] in ("to", "up to")
    return make_range(key.at, kind, low, high, match["lower"] == "from", closed)


def check_ranges(ranges: list[Range], kind: Type, *, edges_settled: bool, whole: bool) -> None:
    problems = Problems()
    for lower, upper in pairwise(sorted(ranges, key=lambda span: (span.low, span.high))):
        if lower.high == upper.low:
            twice = lower.low == upper.high
            if lower.has_high != upper.has_low or (edges_settled and not twice):
                continue
            edge = upper.show(upper.low, kind)
            problems.error(
                "band-overlap" if lower.has_high else "band-gap",
                upper.at,
                f"{edge} belongs to {'two bands' if lower.has_high else 'no band'}",
                "Give the edge to one band, or add 'edges: {take: larger, reason: ...}'.",
            )
        elif lower.high > upper.low:
            problems.error(
                "band-overlap",
                upper.at,
                f"the bands '{lower.describe(kind)}' and '{upper.describe(kind)}' overlap",
                "Start this band where the other ends.",
            )
        elif not _gap_is_meant(lower, upper, whole):
            end = lower.show(lower.high, kind)
            problems.error(
                "band-gap",
                upper.at,
                f"the bands leave a gap from {end} to {upper.show(upper.low, kind)}",
                f"Start this band at {end}, or say what applies in between.",
            )
    problems.raise_errors()


def _gap_is_meant(lower: Range, upper: Range, whole: bool) -> bool:
    listed_values = lower.low == lower.high and upper.low == upper.high
    next_whole = whole and lower.has_high and upper.has_low and upper.low - lower.high == 1
    return listed_values or next_whole
