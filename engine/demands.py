"""A stated load or limit is held against a rating, asked about or referred: never just noted."""

from collections.abc import Iterable, Iterator, Mapping

from engine.chaining import Step
from engine.gaps import Gaps
from engine.outcomes import Outcome
from kb.book import REQUIRED, Catalogue
from kb.facts import GIVEN, Stop, Values


def stated_demands(catalogue: Catalogue, facts: Values) -> list[str]:
    """A misalignment of 0 demands nothing."""
    return [name for name in catalogue.demands if name in facts[GIVEN] and facts[name]]


def referred(catalogue: Catalogue, facts: Values, names: Iterable[str]) -> Iterator[Stop]:
    for name in names:
        declared = catalogue.inputs[name]
        subject = f"{declared.label} ({declared.type.show(facts[name])})"
        yield Stop("refer", f"{subject}: the catalogue has no rating for it here. Ask the maker.")


def unweighed(
    stated: Iterable[str], outcomes: Iterable[Outcome], steps: Mapping[str, Step]
) -> list[str]:
    """The demands whose values no check of this build used."""
    passed = (outcome.check for outcome in outcomes if outcome.verdict == "pass")
    waiting, used = [name for check in passed for name in check.weighs], set()
    while waiting:
        used.add(name := waiting.pop())
        # An override answers for what the displaced rule would have weighed.
        step = steps.get(name)
        rule = step and (step.rule or (step.rival and step.rival.rule))
        waiting += [other for other in rule.weighs if other not in used] if rule else []
    return [name for name in stated if name not in used]


def completing(gaps: Gaps, stated: list[str], skipped: Iterable[Outcome]) -> Iterator[Stop]:
    """A question for the one input that keeps a stated load from its check."""
    catalogue = gaps.catalogue
    in_every_check = catalogue.weighed_by([REQUIRED])
    for outcome in skipped:
        check = outcome.check
        involved = {*check.names, *catalogue.weighed_by(check.weighs)} - in_every_check
        if not (loads := [name for name in stated if name in involved]):
            continue
        # Of several rules for one fact, only those that apply to this duty count.
        for_all = [name for name in check.needs if not catalogue.facts[name].parts]
        missing = {s.input for s in gaps.behind(for_all) if s.kind == "absent"}
        declared, *more = (catalogue.inputs[n] for n in missing or (s.input for s in outcome.gaps))
        # A further load or limit that was left out is simply not there.
        if not (more or declared.demand or declared.if_ignored):
            load = catalogue.inputs[loads[0]].label.lower()
            yield Stop("ask", f"The {load} cannot be checked without it.", declared.name)
