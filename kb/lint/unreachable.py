"""Rules and rows that no duty can reach. What is shared need be reached in only one catalogue."""

from collections.abc import Iterator, Sequence

from kb.book import Catalogue
from kb.constructs.lookup import Lookup
from kb.constructs.rule import Rule
from kb.csv_table import Row
from kb.diagnostics import Problems
from kb.situations.search import Search, Situations, TooInvolvedError

KEEP = "If it is kept on purpose, add an 'oddity' that says why."


def warn_of_unreachable(catalogues: Sequence[Catalogue], problems: Problems) -> None:
    rules, rows = [], []
    for catalogue in catalogues:
        facts = (catalogue.inputs, catalogue.facts, catalogue.derivers, catalogue.groups)
        situations = Situations(*facts)
        rules += [(rule, _can_apply(rule, situations)) for rule in catalogue.rules]
        rows += [*_part_rows(catalogue), *_lookup_rows(catalogue)]
    reached = {rule.citation.at for rule, applies in rules if applies or rule.citation.oddity}
    for rule, _ in rules:
        if rule.when and rule.citation.at not in reached:
            message = f"no duty or size meets this condition, so '{rule.name}' never applies"
            problems.warn("unreachable-rule", rule.when.text.at, message, f"Correct it. {KEEP}")
    reached = {row.at for row, is_reached in rows if is_reached or row.remark("oddity")}
    for row, _ in rows:
        if row.at not in reached:
            advice = f"Check its names, and that the other tables have the rows it needs. {KEEP}"
            problems.warn("unreachable-row", row.at, "no build of any size has this row", advice)


def _can_apply(rule: Rule, situations: Situations) -> bool:
    try:
        return rule.when is None or Search(situations, [rule]).example(rule) is not None
    except TooInvolvedError:
        return True


def _part_rows(catalogue: Catalogue) -> Iterator[tuple[Row, bool]]:
    options = (option for group in catalogue.groups for size in group.options for option in size)
    built = {row for option in options for row in option.rows.values()}
    for part in catalogue.parts.values():
        yield from ((row, row in built or bool(part.citation.oddity)) for row in part.table.rows)


def _lookup_rows(catalogue: Catalogue) -> Iterator[tuple[Row, bool]]:
    """A row that is looked up by a part's word needs a part with that word."""
    for rule in catalogue.derives:
        if isinstance(rule.body, Lookup):
            words = {c: key.type.choices for c, key in rule.body.keys.items() if key.type.choices}
            for row in (row for table in rule.body.tables for row in table.rows):
                named = all(row.values.get(column) in known for column, known in words.items())
                yield row, named or bool(rule.citation.oddity)
