"""What the print has and a catalogue's rules no longer do, with the answers that it touches."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kb.constructs.part import SIZE, Part
from kb.constructs.rule import Rule
from kb.csv_table import WHOLE_ROW
from kb.diagnostics import RuleBookError
from kb.expressions.cache import compile_condition
from kb.expressions.compiler import Expression
from kb.expressions.scope import Scope
from kb.expressions.syntax import Node, parse
from kb.printed.comparison import Comparison, listed, uses_in
from kb.printed.ledger import Stated
from kb.printed.rules import meaning_of, name_of

_NOUNS = {"check": "check", "offer": "check", "derive": "rule for", "note": "note"}


@dataclass(frozen=True)
class Omission:
    """A recorded rule or row that is gone, or a rule whose condition has changed."""

    text: str
    # what is then listed as not checked, if it is a check
    topic: str = ""
    # It would have applied where this holds, and the inputs behind these facts are given.
    when: Expression | None = None
    needs: tuple[str, ...] = ()
    # the rule as it is now; nothing is missed where one of these still applies
    rules: Sequence[Rule] = ()
    # A build that lacks a fact is passed over, so it is missed in those that were not chosen too.
    may_rule_out: bool = False


def omitted_rules(
    folder: str,
    used: Iterable[str],
    rules: dict[str, Sequence[Rule]],
    scope: Scope,
    book: Comparison,
) -> Iterator[Omission]:
    """`used` are the shared files that the catalogue takes now; `rules` are its own, by kind."""
    own = book.catalogue_trees(folder)
    shared = dict.fromkeys([*(str(use.get("file")) for use in uses_in(own)), *used])
    trees = [*own, *(book.tree(p) for p in shared if not p.startswith(f"{folder}/"))]
    recorded = listed(trees, "rules")
    counts = Counter(map(name_of, recorded))
    # The recorded conditions are no part of the book, and leave no trace in it.
    scope = replace(scope, figures={}, compiled={})
    for earlier in recorded:
        kind, name = name_of(earlier)
        present = [rule for rule in rules.get(kind, ()) if rule.name == name]
        condition = meaning_of(earlier.get("when"))
        if kind not in rules or any(
            meaning_of(r.when and r.when.text) == condition for r in present
        ):
            continue
        if "compares" in earlier or (kind == "derive" and name not in scope.facts):
            continue
        label = str(earlier.get("label", name.replace("_", " ")))
        subject = f"{kind} {name} when {condition}"
        departure = book.ledger(folder).note(subject, None, Stated("", None))
        what = f"The catalogue's {_NOUNS.get(kind, 'note')} '{label}'"
        if written := earlier.get("require") or earlier.get("text"):
            what += f" ({' '.join(written.split())})"
        narrowed = present if len(present) >= counts[kind, name] or kind != "derive" else []
        needs = _needs(earlier.get("require") or earlier.get("formula"))
        how = "no longer applies to this duty" if narrowed else "was removed from the rules"
        yield Omission(
            f"{what} {how}. {departure.reason}",
            label.lower() if "require" in earlier else "",
            _condition(earlier.get("when"), scope),
            tuple(name for name in needs if name in scope.facts),
            narrowed,
            may_rule_out=kind == "derive",
        )


def omitted_rows(parts: Iterable[Part]) -> Iterator[Omission]:
    """Any answer might have been built of them."""
    for part in {part.table.file: part for part in parts}.values():
        names: dict[str, list[str]] = {}
        for row in part.table.removed:
            name = " ".join(row.texts.get(column, "") for column in (*part.match, *part.named_by))
            names.setdefault(row.departures[WHOLE_ROW].reason, []).append(name)
        for reason, gone in names.items():
            rows = ", ".join(dict.fromkeys(" ".join(dict.fromkeys(n.split())) for n in gone))
            yield Omission(f"Printed rows were removed from {part.table.file}: {rows}. {reason}")


def changed_builds(parts: Sequence[Part]) -> Iterator[Omission]:
    """Edits to what ties the parts together: a printed build may be gone, and leave no trace."""
    ties = {name for part in parts for name in part.reads}
    for part in parts:
        changed = []
        # A part of every build is told of with the build.
        if part.citation.edited and (part.when or part.depends_on - {SIZE}):
            changed.append((f"The rule for part '{part.label}'", part.citation))
        for row in (row for row in part.table.rows if row.recorded):
            changed += [
                (f"Column {column} in {part.table.file}, line {row.at.line}", citation)
                for column, citation in part.edits_in(row).items()
                if f"{part.name}.{column}" in ties
            ]
        for subject, citation in changed:
            printed = f" from {citation.printed}" if citation.printed else ""
            yield Omission(
                f"{subject} was changed{printed}, and it decides which builds there are. "
                f"{citation.reason}"
            )


def _condition(text: Any, scope: Scope) -> Expression | None:
    """One that reads what is gone too counts as always holding."""
    try:
        return compile_condition(text, scope) if text else None
    except RuleBookError:
        return None


def _needs(text: Any) -> list[str]:
    """From the text alone, since the facts that it compares may be gone too."""

    def needed(node: Node) -> set[str]:
        if node.kind == "call" and node.word in ("given", "known", "default"):
            return set()
        inner = [needed(child) for child in node.children]
        if node.kind in ("and", "or"):
            return set.intersection(*inner)
        return {node.word} if node.kind == "name" else set().union(*inner)

    try:
        return sorted(needed(parse(text))) if text else []
    except RuleBookError:
        return []
