"""How far one input can move, the others unchanged, before the answer changes.

The answer is not monotonic (a bush takes only listed bores), so bisecting on it could jump over a
change. The walk instead stops at every figure in the rules, and between two figures bisects on the
whole path taken (each cell read and each check's verdict): where that is the same at both ends,
nothing changes in between.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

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
    value: float
    # whether the answer still holds on the edge itself
    included: bool
    beyond: Selection


def ordered_again(ordered: Selection, now: Selection) -> list[Attempt]:
    """The build of an earlier answer, tried on another duty. Empty if there was none."""
    return now.search.retry(ordered.attempts, ordered.index) if ordered.size else []


def answer_of(selection: Selection, ordered: Selection) -> Answer:
    again = ordered_again(ordered, selection)
    return selection.status, selection.size, not any(attempt.badness for attempt in again)


def _path(selection: Selection, ordered: Selection) -> tuple[object, ...]:
    heeds, search = selection.catalogue.heeds, selection.search
    attempts = [attempt for trial in (search.general, *search.trials) for attempt in trial.tried]
    attempts += ordered_again(ordered, selection)
    steps = [*selection.settled.chain.steps.values(), *(s for a in attempts for s in a.steps)]
    return (
        (selection.status, selection.size),
        {
            (s.rule, s.cell and s.cell.citation, s.cell and s.cell.keys)
            for s in steps
            if s.name in heeds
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
    here, first = start, select(start)
    answer, path = answer_of(first, first), _path(first, first)
    tries = 0
    for stop in _stops(catalogue, declared, start, direction):
        while here != stop:
            far, found = stop, select(stop)
            if _path(found, first) != path:
                while (middle := _between(here, far, declared.whole)) is not None:
                    tries += 1
                    if _path(trial := select(middle), first) == path:
                        here = middle
                    else:
                        far, found = middle, trial
            if answer_of(found, first) != answer or tries > _MOST_TRIES:
                if declared.whole:
                    return Edge(here, True, found)
                edge = _plainest(here, far)
                return Edge(edge, answer_of(select(edge), first) == answer, found)
            here, path = far, _path(found, first)
    return None


def _stops(catalogue: Catalogue, declared: Input, start: float, direction: int) -> Iterator[float]:
    figures = {*catalogue.figures_in(declared.type.unit), start, 0.0}
    figures |= {
        bound for bound in (declared.least, declared.above, declared.most) if bound is not None
    }
    points = {limits.LARGEST_NUMBER, -limits.LARGEST_NUMBER}
    for figure in figures:
        step = 1 if declared.whole else _step(figure)
        figure = float(round(figure)) if declared.whole else figure
        points |= {figure - step, figure, figure + step}
    for point in sorted(points, reverse=direction < 0):
        readable = point == 0 or SMALLEST_NUMBER <= abs(point) <= limits.LARGEST_NUMBER
        if (point - start) * direction > 0 and readable and not declared.objection(point):
            yield point


def _step(figure: float) -> float:
    return max(abs(figure) * _BESIDE, SMALLEST_NUMBER)


def _between(near: float, far: float, whole: bool) -> float | None:
    if whole:
        return float((near + far) // 2) if abs(far - near) > 1 else None
    if abs(far - near) <= 1.01 * _step(max(abs(near), abs(far))):
        return None
    # Across many orders of magnitude, halving the ratio is much quicker than halving the gap.
    return (near * far) ** 0.5 if near > 0 and far > 0 else (near + far) / 2


def _plainest(near: float, far: float) -> float:
    """The number with the fewest digits from one to the other: the edge, if it is a printed one."""
    low, high = sorted((near, far))
    if low <= 0 <= high:
        return 0.0
    for digits in range(1, 13):
        if low <= (candidate := float(f"{(low + high) / 2:.{digits}g}")) <= high:
            return candidate
    return near
