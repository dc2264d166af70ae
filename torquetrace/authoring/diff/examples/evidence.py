"""Whether a duty shows the change that is being looked into, and not just another one."""

from typing import Any

from engine.chaining import Step
from engine.record.result import rows_of
from engine.selection import Selection
from kb.book import REQUIRED
from kb.csv_table import Row
from torquetrace.authoring.diff.examples.bench import Pair
from torquetrace.authoring.diff.examples.leads import Lead


def shows(lead: Lead, checks: set[str], pair: Pair) -> bool:
    """`checks` are those that read what changed."""
    if not pair.differs:
        return False
    if lead.anywhere or not (pair.old and pair.new) or pair.facts_differ(lead.inputs):
        return True
    if lead.inputs & pair.duty.keys():
        return True
    if reads_otherwise(lead, pair) and not _goes_against_the_torque(pair.old, pair.new):
        return True
    if lead.rows and not any(lead.rows & set(rows_of(s).values()) for s in pair.selections):
        return False
    if lead.whole_rows:
        return True
    shared = set.intersection(*(set(_sizes_tried(s)) for s in pair.selections))
    before, after = (_objections(s, checks, shared, lead.rows) for s in pair.selections)
    return bool(lead.rows or lead.checks) and before != after


def others_at_work(lead: Lead, pair: Pair) -> list[str]:
    """The facts that differ for this duty because of some other change."""
    if lead.anywhere or not (pair.old and pair.new):
        return []
    own, catalogue = lead.facts | lead.inputs, pair.new.catalogue
    differing = (name for name in sorted(catalogue.heeds) if pair.facts_differ([name]))
    return [name for name in differing if own.isdisjoint(catalogue.behind([name]))]


def reads_otherwise(lead: Lead, pair: Pair) -> bool:
    """Whether one of the lead's facts has another value, from one of its cells if it has any."""
    old, new = (_steps(selection, lead.facts) for selection in (pair.old, pair.new))
    shared = {size for size, *_ in old} & {size for size, *_ in new} | {""}
    for key in old.keys() | new.keys():
        steps = old.get(key), new.get(key)
        before, after = (step and step.value for step in steps)
        cited = {(side, s.cell.citation.at) for side, s in enumerate(steps) if s and s.cell}
        comparable = key[0] in shared and (not key[0] or None not in steps)
        if comparable and before != after and (not lead.cells or cited & lead.cells):
            return True
    return False


def _steps(selection: Selection | None, names: set[str]) -> dict[tuple[Any, ...], Step]:
    """By size (empty for the duty alone), build and fact."""
    if selection is None or not names:
        return {}
    steps = selection.settled.chain.steps
    found: dict[tuple[Any, ...], Step] = {("", n): steps[n] for n in names if n in steps}
    parts = selection.catalogue.parts
    for size, trial in zip(selection.catalogue.sizes, selection.search.trials, strict=False):
        for attempt in trial.tried:
            for step in attempt.steps:
                if step.name in names:
                    build = (parts[part].name_of(row) for part, row in attempt.option.rows.items())
                    found[size, *build, step.name] = step
    return found


def _goes_against_the_torque(old: Selection, new: Selection) -> bool:
    """A smaller size for more torque is the work of some other change."""
    sizes = new.catalogue.sizes
    if old.size not in sizes or new.size is None:
        return False
    more = new.facts[REQUIRED] - old.facts[REQUIRED]
    return bool(more * (sizes.index(new.size) - sizes.index(old.size)) < 0)


def _sizes_tried(selection: Selection) -> tuple[str, ...]:
    return selection.catalogue.sizes[: len(selection.search.trials)]


def _objections(
    selection: Selection, checks: set[str], sizes: set[str], rows: set[Row]
) -> list[tuple[str, ...]]:
    """Those of these checks to these sizes; if there are `rows`, only to builds with one."""
    trials = [("", selection.search.general)]
    trials += zip(_sizes_tried(selection), selection.search.trials, strict=True)
    return [
        (size, outcome.check.name, outcome.verdict)
        for size, trial in trials
        if not size or size in sizes
        for attempt in trial.tried
        if not rows or not rows.isdisjoint(attempt.option.rows.values())
        for outcome in attempt.outcomes
        if outcome.check.name in checks and outcome.verdict not in ("pass", "not_checked")
    ]
