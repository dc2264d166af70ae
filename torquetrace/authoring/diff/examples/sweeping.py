"""Moving one number of a duty until the two books part.

A changed figure moves the point at which one size gives way to the next. So the search closes in
on each such point, and lands between the old one and the new.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import pairwise

from kb.book import NOMINAL
from kb.constructs.input import Input
from torquetrace.authoring.diff.examples.bench import Bench, Duty, Pair, required_in
from torquetrace.authoring.diff.examples.exploring import around

# A change that moves such a point by less than this share may go unseen.
_FINEST = 1e-4
_WIDEST = (1e-3, 1e6)


class Sweep:
    def __init__(self, bench: Bench, duty: Duty, lever: Input, size: str | None) -> None:
        """With `size`, only where that size comes or goes."""
        self.bench, self.duty, self.lever, self.size = bench, duty, lever, size
        # A speed changes the torque too; the load makes up for it, so that the size stays.
        steadied = lever is not bench.load and lever.name in bench.behind([NOMINAL])
        self.required = required_in(bench.ask(duty)) if steadied else None

    def at(self, value: float) -> Pair:
        duty = {**self.duty, self.lever.name: value}
        return self.bench.loaded(duty, self.required) if self.required else self.bench.ask(duty)

    def _accepted(self, values: list[float]) -> list[float]:
        values = [float(round(value)) for value in values] if self.lever.whole else values
        return [value for value in dict.fromkeys(values) if not self.lever.objection(value)]

    def at_figures(self, figures: list[float]) -> Iterator[Pair]:
        """Only those that the rules hold in the lever's own unit."""
        unit = self.lever.type.unit
        own = {f for side in self.bench.catalogues for f in side.figures_in(unit)} & set(figures)
        return map(self.at, self._accepted(around(sorted(own))))

    def closing_in(self, figures: list[float]) -> Iterator[Pair]:
        """Nearest to the duty's own value first."""
        low, high = self.lever.usual or _WIDEST
        own = self.duty.get(self.lever.name, self.lever.assume)
        ends = [low or _WIDEST[0], high, self.lever.most or high, *figures]
        stops = sorted(self._accepted(ends + ([own] if isinstance(own, float) else [])))
        found = {stop: self.at(stop) for stop in stops}
        yield from found.values()
        centre = own if isinstance(own, float) else 0.0
        spans = [(_distance(centre, *span), *span) for span in pairwise(stops)]
        heapq.heapify(spans)
        while spans:
            _, low, high = heapq.heappop(spans)
            middle = self._between(low, high)
            if middle is not None and self._holds_an_edge(found[low], found[high]):
                found[middle] = self.at(middle)
                yield found[middle]
                for span in ((low, middle), (middle, high)):
                    heapq.heappush(spans, (_distance(centre, *span), *span))

    def _between(self, low: float, high: float) -> float | None:
        if high - low <= max(_FINEST * abs(high), 1 if self.lever.whole else 1e-6):
            return None
        middle = math.sqrt(low * high) if low > 0 else (low + high) / 2
        if self.lever.whole:
            return min(max(float(round(middle)), low + 1), high - 1)
        # The fewest digits that stay near the middle, so that the example reads well.
        rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 13))
        room = min(middle - low, high - middle) / 2
        return next((number for number in rounded if abs(number - middle) <= room), middle)

    def _holds_an_edge(self, one: Pair, other: Pair) -> bool:
        if one.answers == other.answers and _nearest(one) == _nearest(other):
            return False
        for first, second in ((one.old, other.old), (one.new, other.new)):
            if not (first and second and first.size and second.size and self.size):
                return True
            sizes = first.catalogue.sizes
            low, high = sorted((first.index, second.index))
            if self.size in sizes and low <= sizes.index(self.size) <= high:
                return True
        return False


def _nearest(pair: Pair) -> list[int]:
    return [selection.index for selection in pair.selections]


def _distance(centre: float, low: float, high: float) -> float:
    near = min(max(centre, low), high)
    return abs(near - centre) / max(abs(near), abs(centre), 1e-9)
