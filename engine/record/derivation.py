"""Every step and check of a selection as JSON data. docs/decisions.md describes the fields.

What never varies (labels, formulas, citations) stands once under `facts`, `rules` and `parts`,
and the steps and checks refer to it by name.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

from engine.chaining import NO_BUILD, Step
from engine.outcomes import FAIL, REFER, Attempt, Outcome, Trial
from engine.record.names import rows_read
from engine.record.result import rows_of
from engine.record.verdicts import failure_text
from engine.selection import Selection
from kb.book import RATED, Catalogue
from kb.builds import Option
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.constructs.formula import Formula
from kb.constructs.input import Input
from kb.constructs.part import SIZE
from kb.constructs.rule import Rule
from kb.expressions.compiler import holds
from kb.facts import GIVEN, Citation, Fact, Stop, Values

Json = dict[str, Any]
_HEAVIEST = "The heaviest case was asked for in place of a question."


def derivation_of(selection: Selection, override_reason: str) -> Json:
    return _Writer(selection, override_reason).write()


def cited(citation: Citation) -> Json:
    found = {
        "file": citation.at.file,
        "line": citation.at.line,
        "source": citation.source,
        "basis": citation.basis,
    }
    if citation.reason or citation.printed:
        found |= _filled(reason=citation.reason, printed=citation.printed)
    return found


def _filled(**fields: Any) -> Json:
    return {name: value for name, value in fields.items() if value}


def _plain(value: Any) -> Any:
    return list(value) if value.__class__ is tuple else value


def _fact_json(fact: Fact) -> Json:
    return {"label": fact.label} | _filled(
        unit=fact.type.unit.text, symbol=fact.symbol, quiet=fact.quiet, added=fact.added
    )


def _assumed_json(declared: Input) -> Json:
    return {
        "name": declared.name,
        "value": declared.assume,
        "shown": declared.type.show(declared.assume),
        "basis": "assumed",
        "file": declared.at.file,
        "line": declared.at.line,
    }


def _rule_json(rule: Rule, facts: Mapping[str, Fact]) -> Json:
    found = cited(rule.citation) | {"reads": list(rule.names)}
    found |= _filled(when=rule.when and str(rule.when.text))
    if isinstance(rule, Check):
        found |= {"label": rule.label, "require": str(rule.require.text)}
        return found | _filled(unit=rule.demand_type.unit.text)
    assert isinstance(rule, Derive)
    formula = str(rule.body.expression.text) if isinstance(rule.body, Formula) else ""
    own_label = rule.spec.label not in (None, facts[rule.name].label) and str(rule.spec.label)
    return found | {"kind": rule.body.kind} | _filled(formula=formula, label=own_label)


class _Definitions:
    def __init__(self, catalogue: Catalogue) -> None:
        self.facts = {name: _fact_json(fact) for name, fact in catalogue.facts.items()}
        tests = (*catalogue.offers, *catalogue.checks)
        derives = (*catalogue.chain, *catalogue.per_build)
        self.rules = {rule.id: _rule_json(rule, catalogue.facts) for rule in derives}
        self.checks = {check.id: _rule_json(check, catalogue.facts) for check in tests}
        self.parts = {
            name: {"label": part.label, **cited(part.citation), "file": part.table.file}
            for name, part in catalogue.parts.items()
        }
        self.rows = {
            (name, row): {"name": part.name_of(row), "line": row.at.line}
            | _filled(
                source=row.remark("source"),
                about=row.remark("about"),
                basis=row.remark("basis"),
                reason=row.remark("reason"),
                printed=row.remark("printed"),
            )
            for name, part in catalogue.parts.items()
            for row in part.table.rows
        }
        self.columns = {
            rule: [name for name in rule.names if "." in name] for rule in catalogue.rules
        }
        self.of = lru_cache(256)(self._of)
        # What reads the same whatever the duty: an assumed input, a check that lacks an input.
        self.assumed = {name: _assumed_json(catalogue.inputs[name]) for name in catalogue.assumed}
        self.skipped: dict[Outcome, Json] = {}

    def _of(self, rules: frozenset[Rule], facts: tuple[str, ...]) -> Json:
        """The definitions that one derivation refers to."""
        names = {*facts, *(name for rule in rules for name in (*rule.names, rule.name))}
        ids = {(isinstance(rule, Check), rule.id) for rule in rules}
        return {
            "facts": {name: fact for name, fact in self.facts.items() if name in names},
            "rules": {key: rule for key, rule in self.rules.items() if (False, key) in ids},
            "checks": {key: rule for key, rule in self.checks.items() if (True, key) in ids},
            "parts": self.parts,
        }


_DEFINITIONS: WeakKeyDictionary[Catalogue, _Definitions] = WeakKeyDictionary()


class _Writer:
    def __init__(self, selection: Selection, override_reason: str) -> None:
        self.selection, self.catalogue = selection, selection.catalogue
        self.override_reason = override_reason
        if self.catalogue not in _DEFINITIONS:
            _DEFINITIONS[self.catalogue] = _Definitions(self.catalogue)
        self.defined = _DEFINITIONS[self.catalogue]
        self.rules: set[Rule] = set()

    def write(self) -> Json:
        selection, defined = self.selection, self.defined
        # A quiet input that is only now and then derived is, when it is given, just an input.
        chained = {
            name: step
            for name, step in selection.settled.chain.steps.items()
            if step.rule
            or step.rival
            or step.basis != "given"
            or not self.catalogue.facts[name].quiet
        }
        stated = (selection.facts[GIVEN] | set(self.catalogue.assumed)) - chained.keys()
        told = [name for name in self.catalogue.inputs if name in stated]
        written = {
            "inputs": [self._input(name) for name in told],
            "steps": [
                self._step(chained[name]) for name in self.catalogue.derivers if name in chained
            ],
            "general": self._attempts(selection.search.general, 0),
            "sizes": [self._size(i, trial) for i, trial in enumerate(selection.every_trial())],
            "shown": selection.index,
            "closing": self._closing(),
            "skipped": [self._skipped(outcome) for outcome in selection.skipped],
        }
        return written | defined.of(frozenset(self.rules), (*sorted(chained), *told))

    def _input(self, name: str) -> Json:
        selection, declared = self.selection, self.catalogue.inputs[name]
        if name not in selection.facts[GIVEN]:
            return self.defined.assumed[name]
        value = selection.facts[name]
        told = {"name": name, "value": value, "shown": declared.type.show(value)}
        told["basis"] = "assumed" if name in selection.settled.picks else "given"
        if name in selection.duty.typed or name not in selection.settled.picks:
            told["typed"] = selection.duty.typed.get(name, value)
        if name in selection.settled.picks:
            told["reason"] = _HEAVIEST
        if read := rows_read(selection, name):
            told["read_by"] = read
        if (match := selection.duty.matches.get(name)) and match.alias:
            row = match.alias.row
            told["alias"] = cited(Citation(row.at, "", "house", row.remark("reason")))
        return told

    def _step(self, step: Step, build: Values = NO_BUILD, *, in_full: bool = True) -> Json:
        rule, value = step.rule, step.value
        written: Json = {"name": step.name}
        if value.__class__ is Stop:
            written["stop"] = {"kind": value.kind, "text": value.text, "input": value.input}
        else:
            written["value"] = value
            if in_full or value.__class__ is not float:
                written["shown"] = self.catalogue.facts[step.name].type.show(value)
        if rule is None:
            written["basis"] = step.basis
            if step.basis == "override":
                written["reason"] = self.override_reason
            elif step.name in self.selection.settled.picks:
                written["reason"] = _HEAVIEST
            elif step.name in self.selection.duty.typed:
                written["typed"] = self.selection.duty.typed[step.name]
        else:
            self.rules.add(rule)
            written["rule"] = rule.id
            if in_full:
                known, facts = self.catalogue.facts, self.selection.facts
                written["detail"] = rule.body.describe(known, facts, build, step.cell)
        if cell := step.cell:
            written["cell"] = cited(cell.citation) | {"keys": list(cell.keys)}
        if step.rival:
            written["rival"] = self._step(step.rival)
        return written

    def _size(self, index: int, trial: Trial) -> Json:
        badness = trial.badness
        verdict = "fail" if badness >= FAIL else "refer" if badness >= REFER else "open"
        return {
            "size": self.catalogue.sizes[index],
            "line": self.catalogue.parts[SIZE].table.rows[index].at.line,
            "verdict": verdict if badness else "pass",
            RATED: next((a.build[RATED] for a in trial.used if RATED in a.build), None),
            "attempts": self._attempts(trial, self.selection.index - index),
        }

    def _attempts(self, trial: Trial, sizes_below: int) -> list[Json]:
        """Each size's best build; for the shown size and the one below it, the others too."""
        if sizes_below not in (0, 1):
            return [self._attempt(a, True, False) for a in trial.used if a.outcomes or a.offers]
        used = {id(attempt) for attempt in trial.used}
        return [
            self._attempt(attempt, id(attempt) in used, in_full=sizes_below == 0)
            for attempt in trial.tried
            if attempt.outcomes or attempt.offers
        ]

    def _attempt(self, attempt: Attempt, used: bool, in_full: bool) -> Json:
        outcomes, steps, build = attempt.outcomes, attempt.steps, attempt.build
        if not used:
            outcomes = [outcome for outcome in outcomes if outcome.verdict != "pass"]
        elif in_full:
            facts = self.selection.facts
            offers = (o for o in attempt.offers if holds(o.build_when, facts, build))
            outcomes = [*(Outcome(offer, "pass") for offer in offers), *outcomes]
        rules: list[Any] = [step.rule for step in steps] + [o.check for o in outcomes]
        columns, rows = self.defined.columns, self.defined.rows
        written: Json = {
            "used": used,
            "rows": {name: rows[name, row] for name, row in attempt.option.rows.items()},
            "cells": {n: _plain(build[n]) for rule in rules for n in columns[rule] if n in build},
            "checks": [self._outcome(attempt, outcome) for outcome in outcomes],
        }
        if steps:
            written["steps"] = [self._step(s, build, in_full=used and in_full) for s in steps]
        return written

    def _closing(self) -> Json:
        selection = self.selection
        option = Option(rows_of(selection), selection.build)
        whole = Attempt(option, selection.build, selection.closing_steps, [], 0)
        return self._attempt(whole, used=True, in_full=True)

    def _skipped(self, outcome: Outcome) -> Json:
        self.rules.add(outcome.check)
        if (written := self.defined.skipped.get(outcome)) is None:
            written = self._outcome(self.selection.attempts[0], outcome)
            self.defined.skipped[outcome] = written
        return written

    def _outcome(self, attempt: Attempt, outcome: Outcome) -> Json:
        check, verdict, demand, sign, limit, gaps, other = outcome
        self.rules.add(check)
        written: Json = {"check": check.id, "verdict": verdict}
        if sign:
            written["demand"], written["sign"], written["limit"] = demand, sign, _plain(limit)
        if other:
            written["other_sign"], written["other_limit"] = other
        if verdict != "pass":
            written["text"] = failure_text(self.selection, attempt, outcome)
        return written | {"made": False} if gaps else written
