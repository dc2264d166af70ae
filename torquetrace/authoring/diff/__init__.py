"""What changed between two rule books, and what that does to their answers."""

from typing import TYPE_CHECKING

from engine.agenda import BuiltInAgenda
from engine.decision import Engine
from explain.steps import Json
from kb.book import RuleBook
from kb.sources import folder_of
from torquetrace.authoring.diff.changes import find_changes
from torquetrace.authoring.diff.examples import MOST_TRIES, Finding, find_examples
from torquetrace.authoring.diff.model import Change
from torquetrace.authoring.diff.view import EFFECT_WORDS, diff_blocks

if TYPE_CHECKING:
    from torquetrace.log.store import DecisionLog

__all__ = ["EFFECT_WORDS", "compare_books", "diff_blocks"]

REPORT_FORMAT = 1


def compare_books(
    old: RuleBook, new: RuleBook, log: "DecisionLog | None" = None, *, examples: bool = True
) -> Json:
    """Plain data; whatever leads to a smaller coupling comes first."""
    # Both agendas give the same answers, and this one is the quicker to set up.
    engines = Engine(old, BuiltInAgenda), Engine(new, BuiltInAgenda)
    changes = find_changes(old, new)
    findings = find_examples(changes, *engines, MOST_TRIES if examples else 0)
    whole = old.catalogues.keys() ^ new.catalogues.keys()
    described = [_described(*pair, whole) for pair in zip(changes, findings, strict=True)]
    described.sort(key=lambda change: _rank(change["effect"]))
    logged = None
    if log is not None:
        from torquetrace.authoring.diff.logged import logged_changes

        concerned = {name for change in described for name in change["catalogues"]}
        logged = logged_changes(log, *engines, concerned)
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


def _described(change: Change, finding: Finding, whole_catalogues: set[str]) -> Json:
    file = change.side.span.file
    examples = sorted(finding.examples, key=lambda example: _rank(example["direction"]))
    catalogues = finding.catalogues
    if folder_of(file) in whole_catalogues:
        effect = "newly_selected" if change.kind == "added" else "withdrawn"
        catalogues = [folder_of(file)]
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
