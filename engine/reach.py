"""How far one input can move, the others unchanged, before the answer changes.

The answer is not monotonic (a bush takes only listed bores), so bisecting on it could jump over a
change. The walk instead stops at every figure in the rules, and between two figures bisects on the
whole path taken (each cell read and each check's verdict): where that is the same at both ends,
nothing changes in between.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from engine.bisection import Bisection, plainest
from engine.outcomes import Attempt
from engine.quantities import SMALLEST_NUMBER
from engine.selection import Selection
from kb import limits
from kb.book import Catalogue
from kb.constructs.input import Input

# Beside a figure: well outside the 12 digits at which numbers count as equal.
_BESIDE = 1e-8
_MOST_TRIES = 20_000

# the status, the size, and whether the build that was ordered still passes
Answer = tuple[str, str | None, bool]


class Edge(NamedTuple):
    """The value at which an answer changes, and the selection beyond it."""

    value: float
    # whether the answer still holds on the edge itself
    included: bool
    beyond: Selection


def ordered_again(ordered: Selection, now: Selection) -> list[Attempt]:
    """The build of an earlier answer, tried on another duty. Empty if there was none."""
    return now.search.retry(ordered.attempts, ordered.index) if ordered.size else []


def answer_of(selection: Selection, ordered: Selection) -> Answer:
    again = ordered_again(ordered, selection)
    return selection.status, selection.size, not any(attempt.severity for attempt in again)


def _path(selection: Selection, ordered: Selection) -> tuple[object, ...]:
    deciding, search = selection.catalogue.deciding_facts, selection.search
    attempts = [attempt for trial in (search.general, *search.trials) for attempt in trial.tried]
    attempts += ordered_again(ordered, selection)
    steps = [*selection.settled.chain.steps.values(), *(s for a in attempts for s in a.steps)]
    return (
        (selection.status, selection.size),
        {
            (s.rule, s.cell and s.cell.citation, s.cell and s.cell.keys)
            for s in steps
            if s.name in deciding
        },
        [(o.check, o.verdict, o.sign) for attempt in attempts for o in attempt.outcomes],
    )


def find_edge(
    select: Callable[[float], Selection],
    catalogue: Catalogue,
    declared: Input,
    start: float,
    direction: int,
) -> Edge | None:
    """None if the answer holds for every value that the input accepts on that side."""
    first = select(start)

    def tried(value: float) -> tuple[tuple[object, ...], Answer]:
        return _path(selection := select(value), first), answer_of(selection, first)

    search = Bisection(tried, lambda one, other: one != other, _BESIDE, declared.whole)
    answer, stops = search.at(start)[1], [start, *_stops(catalogue, declared, start, direction)]
    for count, (low, high, middle) in enumerate(search.spans(stops, start)):
        near, far = (low, high) if direction > 0 else (high, low)
        if middle is None and (search.at(far)[1] != answer or count > _MOST_TRIES):
            # The plainest number there is the edge itself, if that is a printed figure.
            edge = near if declared.whole else 0.0 if low <= 0 <= high else plainest(low, high)
            return Edge(edge, search.at(edge)[1] == answer, select(far))
    return None


def _stops(catalogue: Catalogue, declared: Input, start: float, direction: int) -> Iterator[float]:
    figures = {*catalogue.figures_in(declared.type.unit), start, 0.0}
    figures |= {
        bound for bound in (declared.least, declared.above, declared.most) if bound is not None
    }
    points = {limits.LARGEST_NUMBER, -limits.LARGEST_NUMBER}
    for figure in figures:
        step = 1 if declared.whole else max(abs(figure) * _BESIDE, SMALLEST_NUMBER)
        figure = float(round(figure)) if declared.whole else figure
        points |= {figure - step, figure, figure + step}
    for point in points:
        readable = point == 0 or SMALLEST_NUMBER <= abs(point) <= limits.LARGEST_NUMBER
        if (point - start) * direction > 0 and readable and not declared.objection(point):
            yield point
