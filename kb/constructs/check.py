"""`check` and `offer`: what a build must meet."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from kb.citations import cite
from kb.constructs.body import read_stop
from kb.constructs.rule import Rule, rule_fields
from kb.diagnostics import mistake
from kb.expressions.cache import compile_condition
from kb.expressions.compiler import Compiler, Expression, Run, Test, unique, values_in
from kb.expressions.notation import Notation
from kb.expressions.scope import Scope
from kb.expressions.syntax import MIRRORED
from kb.expressions.wording import Template, compile_template
from kb.facts import FLAG, Citation, Stop, Type, Values
from kb.numbers import read_number
from kb.schema import CheckSpec, OfferSpec

_MEASURES = ("demand", "limit", "margin")


class Bound(NamedTuple):
    sign: str
    test: Test
    limit: Run


# Passed; the demand, sign and limit of a comparison; the first sign and limit of a passed range.
Measure = tuple[bool, Any, str | None, Any, tuple[str, float] | None]


@dataclass(frozen=True, eq=False, kw_only=True)
class Check(Rule):
    """A condition that a build must meet, and what follows if it does not."""

    label: str
    # what is listed as not checked when an input for it is missing
    topic: str
    require: Expression
    otherwise: Stop
    fails: Template | None
    demand: Run | None
    # as the comparison is shown; it is worked in base units
    demand_type: Type
    bounds: tuple[Bound, ...]
    # whether its question comes before any refusal
    doubts_duty: bool = False
    # how many sizes may be passed over only because it refers them; None for any number
    steps_up: float | None = None
    # whether it only says what can be bought, which is nothing to a coupling that is fitted
    of_supply: bool = False

    @cached_property
    def weighs(self) -> tuple[str, ...]:
        """The facts whose values it compares."""
        return values_in(self.require)

    @cached_property
    def needs(self) -> tuple[str, ...]:
        """The facts without which it cannot be made."""
        return unique((self.when.needs if self.when else (), self.require.needs))

    def measure(self, facts: Values, build: Values) -> Measure:
        """Between two limits, reports the one that is broken, or else both."""
        if self.demand is None:
            return self.require.run(facts, build), None, None, None, None
        demand = self.demand(facts, build)
        passed = None
        for sign, test, run in self.bounds:
            limit = run(facts, build)
            if not test(demand, limit):
                return False, demand, sign, limit, None
            first, passed = passed, (sign, limit)
        return True, demand, sign, limit, first


def compile_check(spec: CheckSpec | OfferSpec, inherited: Citation | None, scope: Scope) -> Check:
    name = spec.check if isinstance(spec, CheckSpec) else spec.offer
    citation = cite(spec, name.at, inherited, scope.departures)
    require = compile_condition(spec.require, scope)
    otherwise, wording, topic = Stop("no_fit"), spec.fails, spec.label
    if isinstance(spec, CheckSpec):
        topic = spec.topic or spec.label
        if stop := spec.otherwise:
            otherwise = read_stop(stop, name.at, scope)
            if wording:
                raise mistake("one-of", wording.at, "'otherwise' has the words", "Remove 'fails'.")
            wording = stop.refer or stop.no_fit or stop.why
    fields = rule_fields(name, spec.when, citation, scope, require.reads, require.probes)
    if isinstance(spec, OfferSpec):
        for fact in fields["names"]:
            if scope.facts[fact].parts and "." not in fact:
                message = f"an offer cannot read '{fact}', which is derived from the build"
                raise mistake("wrong-type", name.at, message, "Make this a check.")
    else:
        fields["doubts_duty"] = spec.doubts_duty
        fields["steps_up"] = read_number(spec.steps_up) if spec.steps_up else None
    demand, bounds = _comparison(require, scope)
    # The limit is the catalogue's own figure, so its unit prevails.
    notation = Notation(scope, *reversed(require.node.children or (require.node,)))
    kind = replace(demand.type, unit=notation.unit_for(demand.type.unit)) if demand else FLAG
    extras = _MEASURES if demand else ()
    return Check(
        label=str(spec.label),
        topic=str(topic),
        require=require,
        otherwise=otherwise,
        fails=compile_template(wording, scope, extras, notation) if wording else None,
        demand=demand.run if demand else None,
        demand_type=kind,
        bounds=bounds,
        **fields,
    )


def _comparison(require: Expression, scope: Scope) -> tuple[Expression | None, tuple[Bound, ...]]:
    """The demand is on the left, or in the middle of `low <= demand <= high`."""
    node = require.node
    ranged = len(node.signs) == 2 and all(sign in MIRRORED for sign in node.signs)
    if len(node.signs) != 1 and not ranged:
        return None, ()
    sides = [(node.signs[-1], node.children[-1])]
    if ranged:
        sides.insert(0, (MIRRORED[node.signs[0]], node.children[0]))
    compiler = Compiler(require.text, scope)
    links = [(sign, *compiler.link(node.children[-2], sign, limit)) for sign, limit in sides]
    return links[0][1], tuple(Bound(sign, test, limit.run) for sign, _, test, limit in links)
