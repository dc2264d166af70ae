"""Looking for a duty and a build with which several rules apply at once."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import pairwise, product
from typing import Any

from kb import limits
from kb.builds import Group
from kb.constructs.derive import Derive
from kb.constructs.input import Input
from kb.constructs.rule import Rule
from kb.facts import Fact
from kb.situations.claims import BUILD, Claim, Join, State, Test, claim_of, has_value, tests_in
from kb.units import base_unit, convert

# variable -> the numbers of the states that it may still be in
Narrowed = dict[str, frozenset[int]]


class TooInvolvedError(Exception):
    """The search would take more than `limits.CONDITION_STEPS`."""


class Situations:
    """All that one catalogue can meet. A derived fact may be anything, as it can be overridden."""

    def __init__(
        self,
        inputs: Mapping[str, Input],
        facts: Mapping[str, Fact],
        derived: Collection[str],
        groups: Sequence[Group],
    ) -> None:
        self.inputs, self.facts, self.derived, self.groups = inputs, facts, derived, groups
        self._steps = 0
        self._builds = cache(self._distinct_builds)

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > limits.CONDITION_STEPS:
            raise TooInvolvedError

    def states(self, variable: str, figures: set[Any]) -> list[State]:
        """One state for each way in which tests against these figures can come out."""
        if variable == BUILD:
            return self._builds(frozenset(figures))
        declared = self.inputs.get(variable)
        values = self._values(variable, figures)
        given = [State(value, True) for value in values] if declared else []
        if declared and variable not in self.derived:
            assumed, unit = declared.assume, declared.type.unit
            if isinstance(assumed, float):
                assumed = convert(assumed, unit, base_unit(unit.dimensions))
            return [*given, State(assumed)]
        return [*given, *map(State, values), State(None)]

    def _values(self, variable: str, figures: set[Any]) -> Sequence[Any]:
        fact, declared = self.facts.get(variable), self.inputs.get(variable)
        if fact and fact.type.choices:
            return list(fact.type.choices)
        if any(isinstance(figure, str) for figure in figures):
            return [*sorted(figures), "anything else"]
        if any(isinstance(figure, bool) for figure in figures):
            return [True, False]
        if declared is None or declared.type.kind != "number" or variable in self.derived:
            return _around(figures)
        unit, base = declared.type.unit, base_unit(declared.type.unit.dimensions)
        edges = {convert(figure, base, unit) for figure in figures}
        edges |= {e for e in (declared.least, declared.above, declared.most) if e is not None}
        values = declared.one_of or _around(edges)
        if declared.whole:
            values = sorted({float(way(v)) for v in values for way in (math.floor, math.ceil)})
        return [convert(value, unit, base) for value in values if not declared.objection(value)]

    def _distinct_builds(self, columns: frozenset[str]) -> list[State]:
        found: dict[tuple[Any, ...], None] = {}
        names = sorted(columns)
        for size in range(max((len(group.options) for group in self.groups), default=0)):
            shares = [
                dict.fromkeys(
                    tuple((name, option.cells[name]) for name in names if name in option.cells)
                    for option in group.options[size if group.by_size else 0]
                )
                for group in self.groups
            ]
            self.spend(math.prod(map(len, shares)))
            found.update(dict.fromkeys(sum(share, ()) for share in product(*shares)))
        return [State(dict(cells)) for cells in found]


def _around(figures: set[Any]) -> list[float]:
    edges = sorted(filter(math.isfinite, figures)) or [0.0]
    between = [(low + high) / 2 for low, high in pairwise(edges)]
    return sorted(
        [edges[0] - 1 - abs(edges[0]) / 2, *edges, *between, edges[-1] + 1 + abs(edges[-1]) / 2]
    )


class Search:
    """Over the conditions of a few rules. It may raise TooInvolvedError."""

    def __init__(self, situations: Situations, rules: Iterable[Rule]) -> None:
        self.situations = situations
        self._claims = {rule: _applies(rule) for rule in rules}
        tests = [test for claim in self._claims.values() for test in tests_in(claim)]
        figures: dict[str, set[Any]] = {}
        for test in tests:
            figures.setdefault(test.variable, set()).update(test.figures)
        self._states = {name: situations.states(name, edges) for name, edges in figures.items()}
        self._passing: dict[Test, frozenset[int]] = {}
        for test in tests:
            states = self._states[test.variable]
            situations.spend(len(states))
            self._passing[test] = frozenset(n for n, s in enumerate(states) if test.passes(s))

    def example(self, *rules: Rule) -> dict[str, State] | None:
        """A situation in which all of them apply, or None if there is none."""
        pending: list[tuple[list[Claim], Narrowed]] = [([self._claims[r] for r in rules], {})]
        while pending:
            claims, narrowed = pending.pop()
            choices = self._narrow(claims, narrowed)
            if choices == []:
                return {name: self._states[name][min(left)] for name, left in narrowed.items()}
            if choices:
                first, *rest = choices
                pending += [([*rest, way], dict(narrowed)) for way in reversed(first.claims)]
        return None

    def _narrow(self, claims: list[Claim], narrowed: Narrowed) -> list[Join] | None:
        """Applies what must hold. Returns the `or`s still open, or None at a contradiction."""
        choices = []
        while claims:
            claim = claims.pop()
            self.situations.spend(1)
            if isinstance(claim, Test):
                passing = self._passing[claim]
                narrowed[claim.variable] = passing & narrowed.get(claim.variable, passing)
                if not narrowed[claim.variable]:
                    return None
            elif claim.every or len(claim.claims) == 1:
                claims += claim.claims
            else:
                choices.append(claim)
        return choices


def _applies(rule: Rule) -> Claim:
    needs = rule.needs if isinstance(rule, Derive) else ()
    claims: list[Claim] = [has_value(name) for name in needs if "." not in name]
    return Join(True, (*claims, claim_of(rule.when)) if rule.when else tuple(claims))
