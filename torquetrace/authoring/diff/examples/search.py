"""The search for duties that show one change in one catalogue."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from kb.book import NOMINAL, REQUIRED
from kb.constructs.check import Check
from kb.constructs.input import Input
from torquetrace.authoring.diff.examples.book_pair import (
    AllowanceUsedError,
    BookPair,
    Duty,
    Pair,
    sample,
)
from torquetrace.authoring.diff.examples.evidence import others_at_work, reads_otherwise, shows
from torquetrace.authoring.diff.examples.exploring import explore
from torquetrace.authoring.diff.examples.scope import ChangeScope, TargetBuild
from torquetrace.authoring.diff.examples.sweeping import Sweep
from torquetrace.authoring.diff.examples.targeting import duties_for

_MOST_TARGETS = 8
_MOST_SETTINGS = 4
_MOST_FIGURES = 12
_NEAR = 20
# The flaw of an example in which another change has a hand outweighs all others.
_MIXED = 3
# The share of its allowance that a search spends on a better example, once it has one.
_FURTHER = 1 / 6


class Search:
    """Looks for duties that show one change."""

    def __init__(self, books: BookPair, scope: ChangeScope) -> None:
        self.books, self.scope, self.figures = books, scope, scope.figures[:_MOST_FIGURES]
        touched = scope.facts | scope.columns | scope.inputs
        every = {c.name: c for side in books.catalogues for c in (*side.checks, *side.offers)}
        self.checks = [
            check
            for name, check in every.items()
            if scope.anywhere
            or name in scope.checks
            or touched & books.dependencies_of(check.names)
        ]

    def examples(self, tries: int) -> list[Pair]:
        """One duty; or, where a whole rule changed, one for each way that the size moves."""
        books, scope = self.books, self.scope
        books.limit = books.tried + tries
        names = {check.name for check in self.checks}
        one_way = bool(scope.cells or scope.rows or scope.settings)
        found: dict[tuple[int, bool], Pair] = {}
        with suppress(AllowanceUsedError):
            for pair in self._duties():
                if shows(scope, names, pair) and self._needs_the_new_assumption(pair):
                    flaws = _flaws(scope, pair)
                    found.setdefault((flaws, _is_downwards(pair)), pair)
                    books.limit = min(books.limit, books.tried + int(tries * _FURTHER))
                    if one_way and not flaws:
                        break
        best = {down: (flaws, found[flaws, down]) for flaws, down in sorted(found, reverse=True)}
        least = min((flaws for flaws, _ in found), default=0)
        # A step downwards is worth telling even if the other example is clearer.
        return [
            self._trimmed(pair)
            for down, (flaws, pair) in best.items()
            if flaws == least or (down and flaws < _MIXED)
        ]

    def _needs_the_new_assumption(self, pair: Pair) -> bool:
        """If the change is one. With the old value given, the new book must answer otherwise."""
        old, new = (catalogue.inputs for catalogue in self.books.catalogues)
        names = self.scope.inputs & old.keys() & new.keys()
        was = {name: old[name].assume for name in names if old[name].assume != new[name].assume}
        if not was or None in was.values():
            return True
        return self.books.exactly({**was, **pair.duty}).answers[1] != pair.answers[1]

    def _trimmed(self, pair: Pair) -> Pair:
        """Without the inputs that make no difference."""
        for name in list(pair.duty):
            shorter = self.books.exactly({n: v for n, v in pair.duty.items() if n != name})
            if name not in self.books.plain_duty and shorter.answers == pair.answers:
                pair = shorter
        return pair

    def _duties(self) -> Iterator[Pair]:
        starts = []
        # A quick look at every start comes before a close look at any.
        for start, size in self._starts():
            starts.append((start, size))
            yield self.books.ask(start)
            if self.scope.rows or self.scope.checks:
                for sweep in self._sweeps(start, size):
                    yield from sweep.at_figures(self.figures)
        for start, size in starts:
            for number, pair in enumerate(self._explored(start)):
                yield pair
                if self._is_promising(pair, first=not number):
                    yield (alone := self._alone(pair))
                    for sweep in self._sweeps(alone.duty, size):
                        yield from sweep.closing_in(self.figures)

    def _starts(self) -> Iterator[tuple[Duty, str | None]]:
        scope = self.scope
        settings = list({str(setting): setting for setting in scope.settings}.values())
        plain = self.books.plain_duty
        if scope.rows:
            plain = self._alone(self.books.ask(plain)).duty
        for setting in settings[:_MOST_SETTINGS] or [{}]:
            for target in _varied(self.books, scope.targets):
                for duty in duties_for(self.books, {**plain, **setting}, target):
                    yield duty, target.size
            if not scope.targets:
                yield {**plain, **setting}, None

    def _alone(self, pair: Pair) -> Pair:
        """A duty like this one that no other changed factor touches, if there is one near."""
        books, scope = self.books, self.scope
        if not (others := others_at_work(scope, pair)):
            return pair
        torque, watched = books.dependencies_of([NOMINAL]), books.dependencies_of(others)
        varied = [i for i in books.inputs_behind(others) if i.name not in torque]
        for other in islice(explore(books, pair.duty, varied, watched, []), _NEAR):
            sized = any(selection.size for selection in other.selections)
            if sized and not others_at_work(scope, other) and self._is_promising(other):
                return other
        return pair

    def _explored(self, start: Duty) -> Iterator[Pair]:
        books, scope = self.books, self.scope
        reading = [check for check in self.checks if check.name in scope.checks or not scope.facts]
        names = {*scope.facts, *scope.inputs, *(n for c in reading if c.when for n in c.when.names)}
        names |= {name for check in reading if check.name in scope.checks for name in check.names}
        settled = {name for setting in scope.settings for name in setting}
        varied = books.inputs_behind(books.inputs if scope.anywhere else names)
        # Those that name a choice are few and cheap to try, so they go first.
        varied.sort(key=lambda declared: (not declared.options, not declared.entries))
        varied = [i for i in varied if i.name not in settled]
        watched = books.dependencies_of(names) | {check.name for check in reading}
        # Other ways to state the torque, such as poles or a gearbox, multiply the duties to try.
        rare = books.dependencies_of([NOMINAL]) - books.essentials - scope.inputs
        usual = [declared for declared in varied if declared.name not in rare]
        for inputs in (usual, varied) if usual != varied else (varied,):
            yield from explore(books, start, inputs, watched, self.figures)
        # A formula may wait for two inputs, so that giving either alone shows nothing new.
        if len(missing := self._missing(scope.facts, start)) > 1:
            yield from explore(books, {**start, **missing}, varied, watched, self.figures)

    def _is_promising(self, pair: Pair, *, first: bool = False) -> bool:
        scope = self.scope
        if scope.rows or scope.checks or reads_otherwise(scope, pair):
            return True
        if scope.anywhere:
            return first or pair.facts_differ([REQUIRED])
        return pair.facts_differ(scope.inputs)

    def _sweeps(self, duty: Duty, size: str | None) -> Iterator[Sweep]:
        """Each number that the checks read: alone, then with the others that they wait for."""
        books = self.books
        plans: dict[tuple[str, ...], tuple[Duty, Input]] = {}
        for complete in (False, True):
            for check in self.checks:
                wanted = self._missing(check.names, duty) if complete else {}
                for swept in self._inputs_to_sweep(check):
                    key = (swept.name, *(name for name in wanted if name != swept.name))
                    plans.setdefault(key, ({**duty, **wanted}, swept))
        return (Sweep(books, start, swept, size) for start, swept in plans.values())

    def _inputs_to_sweep(self, check: Check) -> list[Input]:
        books = self.books
        torque, behind = books.dependencies_of([REQUIRED]), books.dependencies_of(check.names)
        # A speed feeds the torque, and is also held against limits that have nothing to do with it.
        direct = {*check.names, *(() if NOMINAL in behind else books.plain_duty)}
        numbers = [
            declared
            for declared in books.inputs_behind(check.names)
            if declared.type.kind == "number" and not declared.one_of
            if declared.name in direct or declared.name not in torque
        ]
        numbers.sort(key=lambda one: (one.name not in check.reads, one.name not in direct))
        # With little torque, a bore or a speed is what decides the size.
        if books.load and (not self.scope.targets or NOMINAL in behind):
            numbers.append(books.load)
        return numbers

    def _missing(self, names: Iterable[str], duty: Duty) -> Duty:
        torque = self.books.dependencies_of([REQUIRED])
        return {
            declared.name: sample(declared)
            for declared in self.books.inputs_behind(names)
            if declared.name not in {*duty, *torque} and declared.assume is None
            if not declared.entries
        }


def _varied(books: BookPair, targets: list[TargetBuild]) -> list[TargetBuild]:
    """The most usual way to build each size, before any second way."""

    def oddness(target: TargetBuild) -> int:
        cells = ((books.inputs.get(n.partition(".")[2]), v) for n, v in target.option.cells.items())
        return sum(i.assume not in (None, value) for i, value in cells if i)

    ranks: Counter[str | None] = Counter()
    ranked = []
    for target in sorted(targets, key=oddness):
        ranks[target.size] += 1
        ranked.append((ranks[target.size], target))
    return [target for _, target in sorted(ranked, key=lambda item: item[0])][:_MOST_TARGETS]


def _flaws(scope: ChangeScope, pair: Pair) -> int:
    """The clearest example goes from one size to another, for this change alone."""
    unclear = 2 if not pair.size_differs else int(not all(size for _, size, _ in pair.answers))
    return _MIXED * bool(others_at_work(scope, pair)) + unclear


def _is_downwards(pair: Pair) -> bool:
    old, new = pair.old, pair.new
    if not (new and new.size and pair.size_differs):
        return False
    return not (old and old.size) or new.index < old.index
