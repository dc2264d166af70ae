"""Slips in a row or column of figures: a misplaced decimal point, or a step the wrong way."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from kb.diagnostics import Problems
from kb.facts import Citation, Type

ACKNOWLEDGE = "If the catalogue prints it so, add an 'oddity' that says so."
# A misplaced point is a factor of 10; the rest is room for an uneven series.
_FAR = 5
_FAR_OF_TWO = 8


class Figure(NamedTuple):
    value: float
    # its row, column or size
    name: str
    citation: Citation


class Series(NamedTuple):
    subject: str
    type: Type
    figures: Sequence[Figure]

    def show(self, figure: Figure) -> str:
        return f"{self.type.show(figure.value)} ({figure.name})"

    def steps(self) -> list[tuple[Figure, Figure]]:
        return [(one, other) for one, other in pairwise(self.figures) if one.value != other.value]

    def direction(self) -> int:
        """1 if at least as many steps go up as down, else -1."""
        return 1 if sum(slope(*step) for step in self.steps()) >= 0 else -1

    def against(self, direction: int) -> list[tuple[Figure, Figure]]:
        return [step for step in self.steps() if slope(*step) != direction]


def slope(before: Figure, after: Figure) -> int:
    return (after.value > before.value) - (after.value < before.value)


def outliers(series: Series, problems: Problems) -> set[Figure]:
    """Warns of figures about ten times or a tenth of what their neighbours suggest."""
    figures = [figure for figure in series.figures if figure.value > 0]
    values = [figure.value for figure in figures]
    far = {
        place: (place - 1, place + 1)
        for place in range(1, len(values) - 1)
        if _is_peak_or_dip(*values[place - 1 : place + 2])
    }
    if len(values) == 2 and max(values) >= _FAR_OF_TWO * min(values):
        larger = values.index(max(values))
        far[larger] = (1 - larger, 1 - larger)
    last = len(values) - 1
    ends = ((0, 1, 2), (last, last - 1, last - 2)) if len(values) > 2 else ()
    # Of three figures, either end can explain the other away: the longer step is blamed.
    for end, near, next_near in sorted(ends, key=lambda e: -_gap(values[e[0]], values[e[1]])):
        expected = values[near] * (values[near] / values[next_near])
        odd = _gap(values[end], expected) >= _FAR and _gap(values[end], values[near]) >= _FAR / 2
        if odd and not far.keys() & {near, next_near}:
            far[end] = (near, next_near)
    for place, beside in far.items():
        if not figures[place].citation.oddity:
            others = " and ".join(series.show(figures[n]) for n in sorted(set(beside)))
            problems.warn(
                "outlier",
                figures[place].citation.at,
                f"{series.subject} {series.show(figures[place])} is far from {others}",
                f"Check the decimal point and the unit. {ACKNOWLEDGE}",
            )
    return {figures[place] for place in far}


def _gap(one: float, other: float) -> float:
    return max(one, other) / min(one, other) if min(one, other) else math.inf


def _is_peak_or_dip(before: float, value: float, after: float) -> bool:
    between = min(before, after) <= value <= max(before, after)
    apart = min(_gap(value, before), _gap(value, after)) >= _FAR / 2.5
    return not between and apart and _gap(value, math.sqrt(before * after)) >= _FAR


def warn_of_step(
    code: str, series: Series, step: tuple[Figure, Figure], problems: Problems
) -> None:
    before, after = step
    if before.citation.oddity or after.citation.oddity:
        return
    way, place = slope(before, after), series.figures.index(before)
    earlier, later = series.figures[:place][-1:], series.figures[place + 2 :][:1]
    # The first of the two is the slip only if it alone is out of line with those around.
    first_is_odd = any(slope(before, f) == way for f in later) and not any(
        slope(f, after) == way for f in earlier
    )
    problems.warn(
        code,
        (before if first_is_odd else after).citation.at,
        f"{series.subject} {'rises' if way > 0 else 'falls'} "
        f"from {series.show(before)} to {series.show(after)}",
        f"Compare both with the catalogue, and check their order. {ACKNOWLEDGE}",
    )
