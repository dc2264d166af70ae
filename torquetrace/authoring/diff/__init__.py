"""What changed between two rule books, and what that does to their answers."""

from typing import TYPE_CHECKING

from engine.decision import Engine
from kb.book import RuleBook
from kb.sources import folder_of
from torquetrace.authoring.diff.changes import find_changes
from torquetrace.authoring.diff.examples import MOST_TRIES, Finding, find_examples
from torquetrace.authoring.diff.model import RuleChange
from torquetrace.authoring.diff.report import EFFECT_WORDS, DescribedChange, DiffReport, diff_blocks

if TYPE_CHECKING:
    from torquetrace.log.store import DecisionLog

__all__ = ["EFFECT_WORDS", "DiffReport", "compare_books", "diff_blocks"]

REPORT_FORMAT = 1


def compare_books(
    old: RuleBook, new: RuleBook, log: "DecisionLog | None" = None, *, examples: bool = True
) -> DiffReport:
    engines = Engine(old), Engine(new)
    changes = find_changes(old, new)
    findings = find_examples(changes, *engines, MOST_TRIES if examples else 0)
    whole = old.catalogues.keys() ^ new.catalogues.keys()
    described = [_described(*pair, whole) for pair in zip(changes, findings, strict=True)]
    described.sort(key=lambda change: _rank(change["effect"]))
    logged = None
    if log is not None:
        from torquetrace.authoring.diff.logged import logged_changes

        logged = logged_changes(log, *engines)
        logged["changes"].sort(key=lambda change: _rank(change["direction"]))
    return {
        "format": REPORT_FORMAT,
        "old_version": old.version,
        "new_version": new.version,
        "changes": described,
        "logged": logged,
    }


def _rank(effect: str) -> int:
    return list(EFFECT_WORDS).index(effect)


def _described(change: RuleChange, finding: Finding, whole_catalogues: set[str]) -> DescribedChange:
    file = change.side.span.file
    examples = sorted(finding.examples, key=lambda example: _rank(example["direction"]))
    catalogues = finding.catalogues
    if folder_of(file) in whole_catalogues:
        own = "newly_selected" if change.kind == "added" else "withdrawn"
        effect = min([own, *(example["direction"] for example in examples)], key=_rank)
        catalogues = [folder_of(file), *catalogues]
    elif examples:
        effect = examples[0]["direction"]
    elif catalogues:
        effect = "none_found" if finding.searched else "not_searched"
    else:
        effect = "unread"
    return {
        "kind": change.kind,
        "text": change.text,
        "file": file,
        "line": change.side.line,
        "before": change.before,
        "after": change.after,
        "catalogues": catalogues,
        "effect": effect,
        "examples": examples,
    }
