"""Closing in on the values of one number at which an answer changes."""

import heapq
import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from engine.quantities import SMALLEST_NUMBER

Found = TypeVar("Found")


class Span(NamedTuple):
    """Two values between which the answer changes."""

    low: float
    high: float
    # the value to try next; None once the two are as close as they can be
    middle: float | None


class Bisection(Generic[Found]):
    """Halves each span whose ends `differ`, down to a share `finest` of its values, or to 1."""

    def __init__(
        self,
        try_value: Callable[[float], Found],
        differ: Callable[[Found, Found], bool],
        finest: float,
        whole: bool,
    ) -> None:
        self.at = cache(try_value)
        self._differ, self._finest, self._whole = differ, finest, whole

    def spans(self, stops: list[float], start: float) -> Iterator[Span]:
        """Nearest to `start` first, so that a caller may stop at the first that it needs."""
        waiting = [(_distance(start, *ends), *ends) for ends in pairwise(sorted(stops))]
        heapq.heapify(waiting)
        while waiting:
            _, low, high = heapq.heappop(waiting)
            if self._differ(self.at(low), self.at(high)):
                yield Span(low, high, middle := self._middle(low, high))
                for ends in () if middle is None else ((low, middle), (middle, high)):
                    heapq.heappush(waiting, (_distance(start, *ends), *ends))

    def _middle(self, low: float, high: float) -> float | None:
        least = 1 if self._whole else max(self._finest * max(-low, high), SMALLEST_NUMBER)
        if high - low <= 1.01 * least:
            return None
        # Across many orders of magnitude, halving the ratio is much quicker than halving the gap.
        middle = math.sqrt(low * high) if low > 0 else (low + high) / 2
        if self._whole:
            return min(max(float(round(middle)), low + 1), high - 1)
        # Few digits read well in an example, and soon hit a printed figure.
        room = min(middle - low, high - middle) / 2
        return plainest(middle - room, middle + room)


def plainest(low: float, high: float, *, ends: bool = True) -> float:
    """The number with the fewest digits from `low` to `high`; without `ends`, between them."""
    middle = (low + high) / 2
    rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 13))
    return next((n for n in rounded if low < n < high or (ends and n in (low, high))), middle)


def _distance(start: float, low: float, high: float) -> float:
    """Half and double are as far as each other. Past zero there is no ratio, and the gap counts."""
    near = min(max(start, low), high)
    gap = abs(near - start)
    return gap / max(abs(near), abs(start)) if near * start > 0 else gap and 1 + gap
