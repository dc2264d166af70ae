"""The table in which a book explains its own terms. No selection reads it."""

from kb.constructs.input import plain_word
from kb.csv_table import CsvTable, Row
from kb.diagnostics import mistake
from kb.entries import filled_rows
from kb.sources import Sources

TERM, SPELLINGS, MEANING = "term", "spellings", "meaning"


def open_glossary(sources: Sources) -> CsvTable | None:
    named = [file.glossary for file in sources.rule_files.values() if file.glossary]
    if not named:
        return None
    if len(named) > 1:
        message = f"'glossary' is already at {named[0].at}"
        raise mistake("duplicate-key", named[1].at, message, "Keep one.")
    table = sources.open_table(named[0])
    for column in (TERM, SPELLINGS, MEANING):
        table.column(column, named[0].at)
    seen: dict[str, Row] = {}
    for row in filled_rows(table, (TERM, MEANING), sources.problems):
        term = row.texts[TERM]
        if (first := seen.setdefault(plain_word(term), row)) is not row:
            message = f"'{term}' is already on line {first.at.line}"
            sources.problems.error("duplicate-key", term.at, message, "Keep one of the two rows.")
    return table
