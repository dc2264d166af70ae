"""The search for duties that show one change in one catalogue."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from kb.book import NOMINAL, REQUIRED
from kb.constructs.check import Check
from kb.constructs.input import Input
from torquetrace.authoring.diff.examples.aiming import aimed
from torquetrace.authoring.diff.examples.bench import Bench, Duty, Pair, SpentError, sample
from torquetrace.authoring.diff.examples.evidence import others_at_work, reads_otherwise, shows
from torquetrace.authoring.diff.examples.exploring import explore
from torquetrace.authoring.diff.examples.leads import Aim, Lead
from torquetrace.authoring.diff.examples.sweeping import Sweep

_MOST_AIMS = 8
_MOST_SETTINGS = 4
_MOST_FIGURES = 12
_NEAR = 20
# The flaw of an example in which another change has a hand outweighs all others.
_MIXED = 3
# The share of its allowance that a search spends on a better example, once it has one.
_FURTHER = 1 / 6


class Search:
    def __init__(self, bench: Bench, lead: Lead) -> None:
        self.bench, self.lead, self.figures = bench, lead, lead.figures[:_MOST_FIGURES]
        touched = lead.facts | lead.columns | lead.inputs
        every = {c.name: c for side in bench.catalogues for c in (*side.checks, *side.offers)}
        self.checks = [
            check
            for name, check in every.items()
            if lead.anywhere or name in lead.checks or touched & bench.behind(check.names)
        ]

    def examples(self, tries: int) -> list[Pair]:
        """One duty; or, where a whole rule changed, one for each way that the size moves."""
        bench, lead = self.bench, self.lead
        bench.limit = bench.tried + tries
        names = {check.name for check in self.checks}
        one_way = bool(lead.cells or lead.rows or lead.settings)
        found: dict[tuple[int, bool], Pair] = {}
        with suppress(SpentError):
            for pair in self._duties():
                if shows(lead, names, pair):
                    flaws = _flaws(lead, pair)
                    found.setdefault((flaws, _is_downwards(pair)), pair)
                    bench.limit = min(bench.limit, bench.tried + int(tries * _FURTHER))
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

    def _trimmed(self, pair: Pair) -> Pair:
        """Without the inputs that make no difference."""
        for name in list(pair.duty):
            shorter = self.bench.exactly({n: v for n, v in pair.duty.items() if n != name})
            if name not in self.bench.plain_duty and shorter.answers == pair.answers:
                pair = shorter
        return pair

    def _duties(self) -> Iterator[Pair]:
        starts = []
        # A quick look at every start comes before a close look at any.
        for start, size in self._starts():
            starts.append((start, size))
            yield self.bench.ask(start)
            if self.lead.rows or self.lead.checks:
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
        lead = self.lead
        settings = list({str(setting): setting for setting in lead.settings}.values())
        plain = self.bench.plain_duty
        if lead.rows:
            plain = self._alone(self.bench.ask(plain)).duty
        for setting in settings[:_MOST_SETTINGS] or [{}]:
            for aim in _varied(self.bench, lead.aims):
                for duty in aimed(self.bench, {**plain, **setting}, aim):
                    yield duty, aim.size
            if not lead.aims:
                yield {**plain, **setting}, None

    def _alone(self, pair: Pair) -> Pair:
        """A duty like this one that no other changed factor touches, if there is one near."""
        bench, lead = self.bench, self.lead
        if not (others := others_at_work(lead, pair)):
            return pair
        varied = [i for i in bench.inputs_behind(others) if i.name not in bench.behind([NOMINAL])]
        for other in islice(explore(bench, pair.duty, varied, bench.behind(others), []), _NEAR):
            sized = any(selection.size for selection in other.selections)
            if sized and not others_at_work(lead, other) and self._is_promising(other, first=False):
                return other
        return pair

    def _explored(self, start: Duty) -> Iterator[Pair]:
        bench, lead = self.bench, self.lead
        own = [check for check in self.checks if check.name in lead.checks or not lead.facts]
        names = {*lead.facts, *lead.inputs, *(n for c in own if c.when for n in c.when.names)}
        names |= {name for check in own if check.name in lead.checks for name in check.names}
        settled = {name for setting in lead.settings for name in setting}
        varied = bench.inputs_behind(bench.inputs if lead.anywhere else names)
        # Those that name a choice are few and cheap to try, so they go first.
        varied.sort(key=lambda declared: (not declared.options, not declared.entries))
        varied = [i for i in varied if i.name not in settled]
        watched = bench.behind(names) | {check.name for check in own}
        # Other ways to state the torque, such as poles or a gearbox, multiply the duties to try.
        rare = bench.behind([NOMINAL]) - bench.essentials - lead.inputs
        usual = [declared for declared in varied if declared.name not in rare]
        for inputs in (usual, varied) if usual != varied else (varied,):
            yield from explore(bench, start, inputs, watched, self.figures)
        # A formula may wait for two inputs, so that giving either alone shows nothing new.
        if len(missing := self._missing(lead.facts, start)) > 1:
            yield from explore(bench, {**start, **missing}, varied, watched, self.figures)

    def _is_promising(self, pair: Pair, *, first: bool) -> bool:
        lead = self.lead
        if lead.rows or lead.checks or reads_otherwise(lead, pair):
            return True
        if lead.anywhere:
            return first or pair.facts_differ([REQUIRED])
        return pair.facts_differ(lead.inputs)

    def _sweeps(self, duty: Duty, size: str | None) -> Iterator[Sweep]:
        """Each number that the checks read: alone, then with the others that they wait for."""
        bench = self.bench
        plans: dict[tuple[str, ...], tuple[Duty, Input]] = {}
        for complete in (False, True):
            for check in self.checks:
                wanted = self._missing(check.names, duty) if complete else {}
                for lever in self._levers(check):
                    key = (lever.name, *(name for name in wanted if name != lever.name))
                    plans.setdefault(key, ({**duty, **wanted}, lever))
        return (Sweep(bench, own, lever, size) for own, lever in plans.values())

    def _levers(self, check: Check) -> list[Input]:
        bench = self.bench
        torque, behind = bench.behind([REQUIRED]), bench.behind(check.names)
        # A speed feeds the torque, and is also held against limits that have nothing to do with it.
        direct = {*check.names, *(() if NOMINAL in behind else bench.plain_duty)}
        levers = [
            declared
            for declared in bench.inputs_behind(check.names)
            if declared.type.kind == "number" and not declared.one_of
            if declared.name in direct or declared.name not in torque
        ]
        levers.sort(key=lambda one: (one.name not in check.reads, one.name not in direct))
        # With little torque, a bore or a speed is what decides the size.
        if bench.load and (not self.lead.aims or NOMINAL in bench.behind(check.names)):
            levers.append(bench.load)
        return levers

    def _missing(self, names: Iterable[str], duty: Duty) -> Duty:
        torque = self.bench.behind([REQUIRED])
        return {
            declared.name: sample(declared)
            for declared in self.bench.inputs_behind(names)
            if declared.name not in {*duty, *torque} and declared.assume is None
            if not declared.entries
        }


def _varied(bench: Bench, aims: list[Aim]) -> list[Aim]:
    """The most usual way to build each size, before any second way."""

    def oddness(aim: Aim) -> int:
        cells = ((bench.inputs.get(n.partition(".")[2]), v) for n, v in aim.option.cells.items())
        return sum(i.assume not in (None, value) for i, value in cells if i)

    ranks: Counter[str | None] = Counter()
    ranked = []
    for aim in sorted(aims, key=oddness):
        ranks[aim.size] += 1
        ranked.append((ranks[aim.size], aim))
    return [aim for _, aim in sorted(ranked, key=lambda item: item[0])][:_MOST_AIMS]


def _flaws(lead: Lead, pair: Pair) -> int:
    """The clearest example goes from one size to another, for this change alone."""
    unclear = 2 if not pair.size_differs else int(not all(size for _, size, _ in pair.answers))
    return _MIXED * bool(others_at_work(lead, pair)) + unclear


def _is_downwards(pair: Pair) -> bool:
    old, new = pair.old, pair.new
    if not (new and new.size and pair.size_differs):
        return False
    return not (old and old.size) or new.index < old.index
