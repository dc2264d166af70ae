"""Moving one number of a duty until the two books part.

A changed figure moves the point at which one size gives way to the next. So the search closes in
on each such point, and lands between the old one and the new.
"""

from collections.abc import Iterator

from engine.bisection import Bisection
from kb.book import NOMINAL
from kb.constructs.input import Input
from torquetrace.authoring.diff.examples.book_pair import BookPair, Duty, Pair, required_in
from torquetrace.authoring.diff.examples.exploring import around

# A change that moves such a point by less than this share may go unseen.
_FINEST = 1e-4
_WIDEST = (1e-3, 1e6)


class Sweep:
    """One duty, with one number to move."""

    def __init__(self, books: BookPair, duty: Duty, swept: Input, size: str | None) -> None:
        """With `size`, only where that size comes or goes."""
        self.books, self.duty, self.swept, self.size = books, duty, swept, size
        # A speed changes the torque too; the load makes up for it, so that the size stays.
        steadied = swept is not books.load and swept.name in books.dependencies_of([NOMINAL])
        self.required = required_in(books.ask(duty)) if steadied else None

    def at(self, value: float) -> Pair:
        duty = {**self.duty, self.swept.name: value}
        return self.books.loaded(duty, self.required) if self.required else self.books.ask(duty)

    def _accepted(self, values: list[float]) -> list[float]:
        values = [float(round(value)) for value in values] if self.swept.whole else values
        return [value for value in dict.fromkeys(values) if not self.swept.objection(value)]

    def at_figures(self, figures: list[float]) -> Iterator[Pair]:
        """Only those that the rules hold in the swept input's own unit."""
        unit = self.swept.type.unit
        in_unit = [figure for figure in self.books.figures_in(unit) if figure in figures]
        return map(self.at, self._accepted(around(in_unit)))

    def closing_in(self, figures: list[float]) -> Iterator[Pair]:
        """Nearest to the duty's own value first."""
        low, high = self.swept.usual or _WIDEST
        present = self.duty.get(self.swept.name, self.swept.assume)
        ends = [low or _WIDEST[0], high, self.swept.most or high, *figures]
        stops = sorted(self._accepted(ends + ([present] if isinstance(present, float) else [])))
        search = Bisection(self.at, self._holds_an_edge, _FINEST, self.swept.whole)
        yield from map(search.at, stops)
        for span in search.spans(stops, present if isinstance(present, float) else 0.0):
            if span.middle is not None:
                yield search.at(span.middle)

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
