"""Opening the policy tables, and what their rows have in common."""

from collections.abc import Iterator
from typing import NamedTuple

from kb.csv_table import CsvTable, Row
from kb.diagnostics import Place, Problems, Text, located, mistake
from kb.entries import filled_rows
from kb.facts import Citation, one_of
from kb.sources import COMMON, Sources
from kb.vocabulary.words import items_in

_COLUMNS = {
    "discontinued": ("catalogue", "size", "part", "name"),
    "margins": ("name", "most_used", "machines", "catalogues"),
    "figures": ("catalogue", "size"),
}


class Policy(NamedTuple):
    """The company's tables."""

    discontinued: CsvTable
    margins: CsvTable
    figures: CsvTable


def open_policy(sources: Sources) -> Policy | None:
    found = [(file, file.policy) for file in sources.rule_files.values() if file.policy]
    for number, (file, spec) in enumerate(found):
        if number or file.folder != COMMON:
            message = "a book has one policy, in common/"
            raise mistake(
                "misplaced-file", spec.margins.at, message, "Keep one, and move it there."
            )
    if not found:
        return None
    tables = {key: sources.open_table(getattr(found[0][1], key)) for key in _COLUMNS}
    for key, columns in _COLUMNS.items():
        for column in columns:
            tables[key].column(column, Place(tables[key].file))
    policy = Policy(**tables)
    catalogues = {file.folder for file in sources.rule_files.values() if file.catalogue}
    named = [word for row in policy.margins.rows for word in items_in(row.texts["catalogues"])]
    for table in (policy.discontinued, policy.figures):
        named += (
            r.texts["catalogue"] for r in filled_rows(table, ("catalogue",), sources.problems)
        )
    for word in named:
        with sources.problems.collect():
            one_of(word, sorted(catalogues | sources.partial_folders))
    return policy


def rows_for(catalogue: str, table: CsvTable) -> Iterator[Row]:
    return (row for row in table.rows if row.texts["catalogue"] == catalogue)


def cited_row(row: Row, lead: str, problems: Problems) -> Citation:
    """A house rule with its reason, and who added it if the folder keeps a record."""
    if not row.remark("reason"):
        message = "the company's own rule needs a reason"
        problems.error("missing-reason", row.at, message, "Say why, for the auditor.")
    return Citation(row.at, "Company policy", "house", f"{lead} {row.reason}".strip(), edited=True)


def written_at(at: Place, **texts: str) -> dict[str, Text]:
    """The keys of a rule, as if it were written at a row."""
    return {key: located(text, at) for key, text in texts.items()}
