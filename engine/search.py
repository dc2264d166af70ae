"""The size search: each size in table order, in each way that it can be built."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.chaining import NO_BUILD, Chain, Step, conflict, fire
from engine.gaps import Gaps
from kb.book import Catalogue
from kb.builds import Group, Option
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.expressions.compiler import Expression, holds
from kb.facts import GIVEN, Stop, Values

# A build's badness is the sum of these, so that one failure outweighs any number of questions.
ASK, REFER, FAIL, NOT_OFFERED = 1, 10**3, 10**6, 10**9
_BADNESS = {"absent": 0, "ask": ASK, "refer": REFER, "no_fit": FAIL}
_VERDICTS = {"absent": "not_checked", "ask": "open", "refer": "refer", "no_fit": "fail"}


class Outcome(NamedTuple):
    check: Check
    # pass, fail, refer, open (it waits for an answer) or not_checked
    verdict: str
    demand: Any = None
    sign: str | None = None
    limit: Any = None
    # why it could not be made; empty if it was
    gaps: tuple[Stop, ...] = ()

    @property
    def miss(self) -> float:
        """How far off a failed comparison is, as a share of the larger side."""
        if self.verdict != "fail":
            return 0.0
        if not (isinstance(self.demand, float) and isinstance(self.limit, float)):
            return 1.0
        return abs(self.demand - self.limit) / (max(abs(self.demand), abs(self.limit)) or 1)


class Attempt(NamedTuple):
    """One option of one group of parts, tried."""

    option: Option
    build: Values
    steps: list[Step]
    outcomes: list[Outcome]
    badness: int
    offers: tuple[Check, ...] = ()

    @property
    def miss(self) -> float:
        return sum(outcome.miss for outcome in self.outcomes)


class Trial(NamedTuple):
    """`used` is the best attempt in each group of parts; `tried` has those passed over too."""

    used: list[Attempt]
    tried: list[Attempt]
    badness: int


@dataclass(slots=True)
class _Plan:
    """A group's rules, less those that this duty rules out."""

    group: Group
    rules: list[Derive]
    checks: list[tuple[Check, Expression | None]]
    offers: tuple[Check, ...]
    # by size; shared between duties that ask for the same kind of build
    offered: dict[int, list[Option]]


OfferCache = dict[tuple[Any, ...], dict[int, list[Option]]]


def derive_for_build(rules: list[Derive], facts: Values, build: Values, steps: list[Step]) -> None:
    for rule in rules:
        try:
            step = fire(rule, facts, build)
        except KeyError:
            continue
        if step is None:
            continue
        if steps and steps[-1].name == rule.name:
            raise conflict(steps[-1].rule, rule)
        steps.append(step)
        if step.value.__class__ is not Stop:
            build[rule.name] = step.value


class Search:
    def __init__(self, catalogue: Catalogue, chain: Chain, gaps: Gaps, cache: OfferCache) -> None:
        self.facts, self.gaps, self._cache = chain.facts, gaps, cache
        self._size_count = len(catalogue.sizes)
        # checks that an optional input is missing for, whatever the build
        self.skipped: list[Outcome] = []
        plans = [self._plan(group) for group in catalogue.groups]
        self._busy = [p for p in plans if p.group.by_size and (p.checks or p.offers)]
        self._idle = [p for p in plans if p.group.by_size and not (p.checks or p.offers)]
        self.general = self._try([p for p in plans if not p.group.by_size], 0)
        self.trials: list[Trial] = []

    def _plan(self, group: Group) -> _Plan:
        facts, checks = self.facts, []
        for check in group.checks:
            applies = check.duty_when is None or holds(check.duty_when, facts, NO_BUILD)
            if applies is False:
                continue
            gaps = self.gaps.behind(check.needs)
            if gaps and (absent := tuple(stop for stop in gaps if stop.kind == "absent")):
                self.skipped.append(Outcome(check, "not_checked", gaps=absent))
            else:
                checks.append((check, check.build_when if applies else check.when))
        offers = tuple(o for o in group.offers if holds(o.duty_when, facts, NO_BUILD))
        wanted = {name for check, _ in checks for name in check.names} if group.rules else set()
        rules: list[Derive] = []
        for rule in reversed(group.rules):
            if rule.name in wanted and holds(rule.duty_when, facts, NO_BUILD) is not False:
                wanted.update(rule.names)
                rules.insert(0, rule)
        return _Plan(group, rules, checks, offers, self._offered_for(offers) if offers else {})

    def _offered_for(self, offers: tuple[Check, ...]) -> dict[int, list[Option]]:
        facts = self.facts
        key = (offers, *((facts.get(n), n in facts[GIVEN]) for o in offers for n in o.names))
        if len(self._cache) > 256:
            self._cache.clear()
        return self._cache.setdefault(key, {})

    def climb(self) -> Iterator[Trial]:
        """Tries the sizes not yet tried, smallest first."""
        for index in range(len(self.trials), self._size_count):
            self.trials.append(self._try(self._busy, index))
            yield self.trials[-1]

    def whole_build(self, index: int) -> list[Attempt]:
        """A size's best attempts, with the first option of each group that nothing tests."""
        untested = [self._attempt(plan, plan.group.options[index][0]) for plan in self._idle]
        return [*self.trials[index].used, *untested, *self.general.used]

    def _try(self, plans: list[_Plan], index: int) -> Trial:
        tried: list[Attempt] = []
        used, badness = [], 0
        for plan in plans:
            options = self._offered(plan, index) if plan.offers else plan.group.options[index]
            first = len(tried)
            for option in options:
                best = self._attempt(plan, option)
                tried.append(best)
                if not best.badness:
                    break
            else:
                if not options:
                    tried.append(self._not_offered(plan, index))
                best = tried[-1]
                if len(options) > 1:
                    best = min(tried[first:], key=lambda attempt: (attempt.badness, attempt.miss))
            used.append(best)
            badness += best.badness
        return Trial(used, tried, badness)

    def _refusals(self, plan: _Plan, option: Option) -> list[Check]:
        facts, cells = self.facts, option.cells
        return [
            offer
            for offer in plan.offers
            if holds(offer.build_when, facts, cells) and not holds(offer.require, facts, cells)
        ]

    def _offered(self, plan: _Plan, index: int) -> list[Option]:
        if index not in plan.offered:
            options = plan.group.options[index]
            plan.offered[index] = [o for o in options if not self._refusals(plan, o)]
        return plan.offered[index]

    def _not_offered(self, plan: _Plan, index: int) -> Attempt:
        # Blames the latest offer possible: earlier ones are the user's wishes, in that order.
        def grade(option: Option) -> list[bool]:
            refusals = self._refusals(plan, option)
            return [offer in refusals for offer in plan.offers]

        option = min(plan.group.options[index], key=grade)
        outcomes = [Outcome(offer, "fail") for offer in self._refusals(plan, option)]
        return Attempt(option, option.cells, [], outcomes, NOT_OFFERED)

    def _attempt(self, plan: _Plan, option: Option) -> Attempt:
        facts, build = self.facts, option.cells
        steps: list[Step] = []
        if plan.rules:
            build = dict(build)
            derive_for_build(plan.rules, facts, build, steps)
        outcomes, badness = [], 0
        for check, when in plan.checks:
            try:
                if when and not when.run(facts, build):
                    continue
                passed, demand, sign, limit = check.measure(facts, build)
            except (KeyError, ArithmeticError, ValueError):
                gaps = self._why_not_made(check, build, steps)
                kind = max((stop.kind for stop in gaps), key=_BADNESS.__getitem__)
                outcomes.append(Outcome(check, _VERDICTS[kind], gaps=gaps))
                badness += _BADNESS[kind]
                continue
            if passed:
                outcomes.append(Outcome(check, "pass", demand, sign, limit))
            else:
                kind = check.otherwise.kind
                outcomes.append(Outcome(check, _VERDICTS[kind], demand, sign, limit))
                badness += _BADNESS[kind]
        return Attempt(option, build, steps, outcomes, badness, plan.offers)

    def _why_not_made(self, check: Check, build: Values, steps: list[Step]) -> tuple[Stop, ...]:
        gaps = self.gaps.behind(check.reads, build, steps)
        absent = tuple(stop for stop in gaps if stop.kind == "absent")
        incalculable = Stop("refer", f"{check.label} cannot be worked out with these values.")
        return absent or gaps or (incalculable,)
