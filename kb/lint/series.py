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
# Beside a figure this near, it is the other neighbour that is out of line.
_STEP = 2


class Figure(NamedTuple):
    """One number of a series."""

    value: float
    # its row, column or size
    name: str
    citation: Citation


class Series(NamedTuple):
    """Numbers that should rise or fall together, such as the ratings of all sizes."""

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
    places = list(range(len(values)))
    ends = (places[:4], places[:-5:-1]) if len(values) > 2 else ()
    # Of three figures, either end can explain the other away: the longer step is blamed.
    for end in sorted(ends, key=lambda end: -_gap(values[end[0]], values[end[1]])):
        if not far.keys() & end[1:3] and _is_stray_end(*(values[place] for place in end)):
            far[end[0]] = (end[1], end[2])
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


def _is_stray_end(value: float, near: float, *further: float) -> bool:
    """Judged by the step between the next two figures, unless that is out of line itself."""
    steady = (near - further[0]) * (further[0] - further[-1]) >= 0
    return steady and _gap(value, near) >= _STEP and _gap(value, near * near / further[0]) >= _FAR


def _is_peak_or_dip(before: float, value: float, after: float) -> bool:
    between = min(before, after) <= value <= max(before, after)
    apart = min(_gap(value, before), _gap(value, after)) >= _STEP
    return not between and apart and _gap(value, math.sqrt(before * after)) >= _FAR


def warn_of_step(
    code: str, series: Series, step: tuple[Figure, Figure], problems: Problems
) -> None:
    before, after = step
    if before.citation.oddity or after.citation.oddity:
        return
    way, place = slope(before, after), series.figures.index(before)
    earlier, later = series.figures[:place][-1:], series.figures[place + 2 :][:1]
    # Blames the figure that is also out of line with the next but one; else the less likely one.
    first_is_odd = any(slope(before, figure) == way for figure in later)
    if first_is_odd == any(slope(figure, after) == way for figure in earlier):
        first_is_odd = _misfit(series, place) > _misfit(series, place + 1) > 0
    problems.warn(
        code,
        (before if first_is_odd else after).citation.at,
        f"{series.subject} {'rises' if way > 0 else 'falls'} "
        f"from {series.show(before)} to {series.show(after)}",
        f"Compare both with the catalogue, and check their order. {ACKNOWLEDGE}",
    )


def _misfit(series: Series, place: int) -> float:
    """How far a figure is from what its two neighbours suggest; 0 if that cannot be told."""
    values = [figure.value for figure in series.figures[max(place - 1, 0) : place + 2]]
    if len(values) < 3 or min(values) <= 0:
        return 0
    return _gap(values[1], math.sqrt(values[0] * values[2]))
