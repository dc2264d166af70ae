"""Duties that between them read every cell and rule behind some facts.

One input is varied at a time, and a duty is varied further only if it read something new.
"""

import math
from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from engine.bisection import plainest
from kb.book import Catalogue
from kb.constructs.input import Input
from kb.constructs.table import Table
from kb.facts import Cell
from torquetrace.authoring.diff.examples.book_pair import BookPair, Duty, Pair, sample

_MOST_OTHER_FIGURES = 12


def explore(
    books: BookPair, start: Duty, varied: list[Input], watched: frozenset[str], figures: list[float]
) -> Iterator[Pair]:
    """Each duty that reads something new for the `watched` facts and checks, `start` first."""
    first = books.ask(start)
    yield first
    seen, waiting = {_path(first, watched)}, deque([start])
    while waiting:
        duty = waiting.popleft()
        for declared in varied:
            for value in _values(books, declared, figures):
                if duty.get(declared.name) == value:
                    continue
                other = {**duty, declared.name: value}
                pair = books.ask(other)
                if (path := _path(pair, watched)) not in seen:
                    seen.add(path)
                    waiting.append(other)
                    yield pair


def _path(pair: Pair, watched: frozenset[str]) -> frozenset[Any]:
    found: set[Any] = {(pair.old is None, pair.new is None)}
    found |= {name for name in watched if pair.facts_differ([name])}
    for side, selection in enumerate(pair.selections):
        attempts = selection.attempts
        steps = [*selection.settled.chain.steps.values(), *(s for a in attempts for s in a.steps)]
        found |= {
            (side, step.name, step.rule, _gist(step.cell, step.value))
            for step in steps
            if step.name in watched
        }
        found |= {
            (side, o.check.name, o.verdict) for o in selection.outcomes if o.check.name in watched
        }
        found.add((side, selection.status in ("selected", "no_fit")))
    return frozenset(found)


def _gist(cell: Cell | None, value: Any) -> Any:
    """A word says all there is; a number could come from several cells."""
    return value if isinstance(value, str) else cell and cell.citation.at


def _values(books: BookPair, declared: Input, figures: list[float]) -> list[Any]:
    if declared is books.load:
        # The sweeps try its values; here it is only left out, for rules that take another input.
        return [None]
    if declared.entries:
        return [*_unlike_entries(books, declared), None]
    known = [c.inputs[declared.name] for c in books.catalogues if declared.name in c.inputs]
    if declared.options:
        return list({word: None for one in known for word in one.options})
    if declared.type.kind != "number":
        return []
    others = books.figures_in(declared.type.unit)
    others = others[:: len(others) // _MOST_OTHER_FIGURES + 1]
    edges = {edge for catalogue in books.catalogues for edge in _edges(catalogue, declared.name)}
    points = [*around(sorted(edges | set(figures))), sample(declared), *around(others)]
    points = [float(round(p)) if declared.whole else p for p in points if p is not None]
    return [p for p in dict.fromkeys(points) if any(not one.objection(p) for one in known)]


def around(figures: list[float]) -> list[float]:
    """A number between each two of these, the figures themselves, and one beyond each end."""
    if not figures:
        return []
    between = [plainest(low, high, ends=False) for low, high in pairwise(figures)]
    first, last = figures[0], figures[-1]
    return [*between, *figures, first - (abs(first) / 2 or 1), last + (abs(last) / 2 or 1)]


def _edges(catalogue: Catalogue, name: str) -> Iterator[float]:
    def follows(key: str) -> bool:
        """Whether it is this input, or a figure of the same kind that is worked from it."""
        fact, other = catalogue.facts[key], catalogue.facts.get(name)
        return bool(other and fact.type == other.type and name in catalogue.dependencies_of([key]))

    def walk(level: Any, keys: tuple[str, ...]) -> Iterator[float]:
        if isinstance(level, Cell):
            return
        for span, inner in level.items() if isinstance(level, dict) else level:
            if follows(keys[0]):
                yield from filter(math.isfinite, (span.low, span.high))
            yield from walk(inner, keys[1:])

    for rule in catalogue.derives:
        if isinstance(rule.body, Table) and any(map(follows, rule.body.reads)):
            yield from walk(rule.body.root, rule.body.reads)


def _unlike_entries(books: BookPair, declared: Input) -> list[str]:
    """Of a long list, such as the machines, one entry for each way that the rules take them."""
    if declared.name not in books.unlike_entries:
        assert declared.entries
        outcomes: dict[Any, str] = {}
        before = books.tried
        for entry in declared.entries.entries:
            pair = books.exactly({**books.plain_duty, declared.name: entry})
            values = tuple(
                frozenset(
                    (n, step.value)
                    for n, step in s.settled.chain.steps.items()
                    if n in s.catalogue.deciding_facts
                )
                for s in pair.selections
            )
            outcomes.setdefault(values, entry)
        books.unlike_entries[declared.name] = list(outcomes.values())
        # This serves every change, so the one that came first does not pay for it.
        books.limit += books.tried - before
    return books.unlike_entries[declared.name]
