"""The size search: each size in table order, in each way that it can be built."""

from collections.abc import Iterable, Iterator

from engine.chaining import Step, conflict, fire
from engine.gaps import Gaps
from engine.outcomes import VERDICTS, Attempt, Outcome, Severity, Trial
from engine.planning import GroupPlan, Planner, refusals
from kb.builds import Option
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.facts import Stop, Values

_SEVERITIES = {"absent": 0, "ask": Severity.OPEN, "refer": Severity.REFER, "no_fit": Severity.FAIL}


def derive_for_build(
    rules: Iterable[Derive], facts: Values, build: Values, steps: list[Step]
) -> None:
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
    """The sizes that have been tried for one duty."""

    def __init__(self, planner: Planner, gaps: Gaps) -> None:
        self._planner, self.gaps, self.facts = planner, gaps, gaps.chain.facts
        self.plan = planner.plan(self.facts, gaps.doubtful)
        self.general = self._try(self.plan.general, 0)
        self.trials: list[Trial] = []

    def try_sizes(self) -> Iterator[Trial]:
        """Tries the sizes not yet tried, smallest first."""
        for index in range(len(self.trials), len(self._planner.catalogue.sizes)):
            self.trials.append(self._try(self.plan.tested, index))
            yield self.trials[-1]

    def severity_of_lacking(self, name: str) -> int:
        """What a check that reads this fact costs every size, unless that is a failure."""
        severity = max(
            (_SEVERITIES[stop.kind] for stop in self.gaps.reasons_missing([name])), default=0
        )
        return severity if severity < Severity.FAIL else 0

    def whole_build(self, index: int) -> list[Attempt]:
        """A size's best attempts, with the first option of each group that nothing tests."""
        firsts = (plan.group.options[index][0] for plan in self.plan.untested)
        untested = [Attempt(option, option.cells, [], [], 0) for option in firsts]
        return [*self.trials[index].used, *untested, *self.general.used]

    def retry(self, build: Iterable[Attempt], index: int) -> list[Attempt]:
        """One size in one build of an earlier search, whether or not it would be chosen now."""
        options = [attempt.option for attempt in build]
        attempts = []
        for plan in (*self.plan.tested, *self.plan.general):
            possible = plan.group.options[index if plan.group.by_size else 0]
            option = next(
                option for option in options if any(option is other for other in possible)
            )
            refused = self._refused(plan, option)
            attempts.append(refused if refused.outcomes else self._attempt(plan, option))
        return attempts

    def refused_ahead(self, trial: Trial, index: int) -> Iterator[tuple[Attempt, list[Attempt]]]:
        """Each group's attempt in a trial, with the options that offers kept from going first."""
        plans = self.plan.general if trial is self.general else self.plan.tested
        for plan, used in zip(plans, trial.used, strict=True):
            refused = []
            for option in plan.group.options[index] if plan.offers else ():
                if option is used.option and not used.severity:
                    break
                refused.append(self._refused(plan, option))
            yield used, [attempt for attempt in refused if attempt.outcomes]

    def _try(self, plans: Iterable[GroupPlan], index: int) -> Trial:
        tried: list[Attempt] = []
        used, severity = [], 0
        for plan in plans:
            options = (
                self._planner.offered(plan, self.facts, index)
                if plan.offers
                else plan.group.options[index]
            )
            for option in options:
                best = self._attempt(plan, option)
                tried.append(best)
                if not best.severity:
                    break
            else:
                if not options:
                    tried.append(best := self._not_offered(plan, index))
                elif len(options) > 1:
                    best = min(tried[-len(options) :], key=lambda a: (a.severity, a.miss))
            used.append(best)
            severity += best.severity
        return Trial(used, tried, severity)

    def _not_offered(self, plan: GroupPlan, index: int) -> Attempt:
        # Blames the latest offer possible: earlier ones are the user's wishes, in that order.
        def grade(option: Option) -> list[bool]:
            refused = refusals(plan, self.facts, option)
            return [offer in refused for offer in plan.offers]

        return self._refused(plan, min(plan.group.options[index], key=grade))

    def _refused(self, plan: GroupPlan, option: Option) -> Attempt:
        outcomes = [Outcome(offer, "fail") for offer in refusals(plan, self.facts, option)]
        return Attempt(option, option.cells, [], outcomes, Severity.NOT_OFFERED)

    def _attempt(self, plan: GroupPlan, option: Option) -> Attempt:
        facts, build = self.facts, option.cells
        steps: list[Step] = []
        if plan.rules:
            build = dict(build)
            derive_for_build(plan.rules, facts, build, steps)
        outcomes, severity = [], 0
        for check, when in plan.checks:
            try:
                if when and not when.run(facts, build):
                    continue
                passed, demand, sign, limit, other = check.measure(facts, build)
            except (KeyError, ArithmeticError, ValueError):
                gaps = self._why_not_made(check, build, steps)
                kind = max((stop.kind for stop in gaps), key=_SEVERITIES.__getitem__)
                outcomes.append(Outcome(check, VERDICTS[kind], gaps=gaps))
                severity += _SEVERITIES[kind]
                continue
            if passed:
                outcomes.append(Outcome(check, "pass", demand, sign, limit, (), other))
            else:
                kind = check.otherwise.kind
                outcomes.append(Outcome(check, VERDICTS[kind], demand, sign, limit))
                severity += _SEVERITIES[kind]
        return Attempt(option, build, steps, outcomes, severity, plan.offers)

    def _why_not_made(self, check: Check, build: Values, steps: list[Step]) -> tuple[Stop, ...]:
        gaps = self.gaps.reasons_missing(check.reads, build, steps)
        absent = tuple(stop for stop in gaps if stop.kind == "absent")
        incalculable = Stop("refer", f"{check.label} cannot be worked out with these values.")
        return absent or gaps or (incalculable,)
