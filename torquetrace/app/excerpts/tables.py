"""A sheet of the rules as an excerpt, with its figures as numbers and its remarks in words."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from kb.book import SERVICE, Catalogue, RuleBook
from kb.constructs.derive import Derive
from kb.constructs.lookup import Lookup
from kb.constructs.table import Table
from kb.diagnostics import RuleBookError, located
from kb.entries import Entry
from kb.facts import Stop, Value
from kb.numbers import read_number, show_number
from kb.prose import capitalised, with_full_stop
from kb.sources import COMMON
from kb.units import PLAIN, parse_unit
from torquetrace.app.excerpts.model import Cell, Column, Excerpt, Remark, Row, basis_and_reason
from torquetrace.app.excerpts.rule_words import condition_words, label_of, stop_words
from torquetrace.authoring import sheets
from torquetrace.authoring.sheets import Sheet


def table_of(sheet: Sheet, book: RuleBook) -> Excerpt:
    readers = [book.catalogues[key] for key in sheet.catalogues]
    if sheet.kind == "csv":
        return _csv_table(sheet, book, readers)
    table = _rule_table(sheet, readers)
    users = f"It is used by {', '.join(catalogue.name for catalogue in readers)}."
    return replace(table, notes=(users, *table.notes)) if sheet.folder == COMMON else table


def _csv_table(sheet: Sheet, book: RuleBook, readers: list[Catalogue]) -> Excerpt:
    table = book.tables[sheet.file]
    entries = {
        key: entry
        for declared in book.inputs.values()
        if declared.entries
        for key, entry in declared.entries.entries.items()
    }
    # An entry's id only repeats its group and name.
    hidden = "id" if {"group", "name"} <= table.columns.keys() else ""
    shown = [c for c in sheet.columns if c.role != "remark" and c.key != hidden]
    rows = []
    for row, read in zip(sheet.rows, table.rows, strict=True):
        cells = tuple(
            _csv_cell(row.cells[c.key], read.values.get(c.key), c, entries) for c in shown
        )
        entry = entries.get(read.remark("id"))
        name, source = entry.label if entry else row.key, read.remark("source") or sheet.source
        remarks = tuple(_remarks(sheet, row))
        rows.append(Row(name, cells, read.at, source, remarks, entry.id if entry else ""))
    read_by = _readers_by_column(sheet.file, readers)
    columns = (
        Column(c.key, _title(c), c.unit, c.role == "key" or c.key == "name", read_by.get(c.key, ""))
        for c in shown
    )
    labels = list(dict.fromkeys(_labels_of(sheet.file, readers)))
    labels += ["glossary"] if table is book.glossary else []
    comments = takewhile(lambda line: line.startswith("#"), book.files[sheet.file].splitlines())
    notes = [" ".join(line.strip("# ") for line in comments)]
    for lost in table.removed:
        name = " ".join(lost.remark(key) for key in sheet.key_columns)
        notes.append(f"The printed row {name} is removed. {lost.reason}")
    return Excerpt(
        next((label for label in labels if label.lower() == sheet.title.lower()), sheet.title),
        tuple(columns),
        tuple(rows),
        sheet.folder,
        tuple(filter(None, notes)),
        names=(sheet.id, *labels),
    )


def _title(column: sheets.Column) -> str:
    """A drawing's `l1` and `L1` are different lengths."""
    is_symbol = len(column.key.rstrip("0123456789")) == 1
    return column.key if is_symbol else "Name" if column.key == "id" else column.title


def _csv_cell(
    cell: sheets.Cell, value: Value | None, column: sheets.Column, entries: dict[str, Entry]
) -> Cell:
    if value is None:
        return Cell("", None)
    if not isinstance(value, str):
        return Cell(", ".join(cell.text.split()) if column.kind == "list" else cell.text, value)
    if value in entries:
        return Cell(entries[value].label, value)
    return Cell(_choice_words(value, column), value)


def _choice_words(value: str, column: sheets.Column) -> str:
    return column.choices.get(value, value).replace("_", " ")


def _labels_of(file: str, readers: list[Catalogue]) -> Iterator[str]:
    """Of the parts that are taken from it, and the facts that are looked up in it."""
    for catalogue in readers:
        yield from (part.label for part in catalogue.parts.values() if part.table.file == file)
        for rule in catalogue.derives:
            if isinstance(rule.body, Lookup) and any(t.file == file for t in rule.body.tables):
                yield catalogue.facts[rule.name].label


def _readers_by_column(file: str, readers: list[Catalogue]) -> dict[str, str]:
    found: dict[str, str] = {}
    for catalogue in readers:
        uses = [(f"{c.label} {c.topic}", catalogue.weighed_by(c.weighs)) for c in catalogue.checks]
        uses += (
            (catalogue.facts[r.name].label, set(r.weighs))
            for r in catalogue.per_build
            if r.body.kind == "formula"
        )
        for label, names in uses:
            for owner, _, column in (name.partition(".") for name in names):
                if column and catalogue.parts[owner].table.file == file:
                    found[column] = f"{found.get(column, '')} {label}"
    return found


def _rule_table(sheet: Sheet, readers: list[Catalogue]) -> Excerpt:
    catalogue = readers[0]
    rule = next(
        rule
        for rule in catalogue.derives
        if rule.citation.at.file == sheet.file
        and sheet.line <= rule.citation.at.line <= sheet.last_line
    )
    fact, shown = catalogue.facts[rule.name], [c for c in sheet.columns if c.role != "remark"]
    rows = (
        Row(
            ", ".join(_choice_words(row.cells[c.key].text, c) for c in shown if c.role == "key")
            if sheet.kind == "table"
            else row.key,
            tuple(_rule_cell(row.cells[column.key], column) for column in shown),
            rule.citation.at._replace(line=row.line),
            row.texts.get("source") or sheet.source,
            tuple(_remarks(sheet, row)),
        )
        for row in sheet.rows
    )
    is_factor = fact.type.kind == "number" and rule.name in catalogue.weighed_by([SERVICE])
    axes = " and ".join(label_of(catalogue.facts[name]) for name in rule.body.reads)
    return Excerpt(
        sheet.title,
        tuple(Column(c.key, c.title, c.unit, c.role == "key") for c in shown),
        tuple(rows),
        sheet.folder,
        tuple(map(with_full_stop, _rule_notes(rule, catalogue))),
        subtitle=f"{' ' if fact.symbol else ''}{fact.symbol}, by {axes}",
        names=(sheet.id, fact.symbol),
        topic=catalogue.facts[SERVICE].label if is_factor else "",
    )


def _rule_cell(cell: sheets.Cell, column: sheets.Column) -> Cell:
    if not cell.text:
        return Cell("", None)
    if column.kind != "number":
        return Cell(_choice_words(cell.text, column), cell.text)
    try:
        number = read_number(located(cell.text, cell.at), parse_unit(column.unit) or PLAIN)
    except RuleBookError:
        # It is a stop, such as `refer: why`.
        return Cell(cell.text, cell.text)
    is_bare = cell.text.replace(".", "").isdigit()
    return Cell(cell.text if is_bare else show_number(number), number)


def _rule_notes(rule: Derive, catalogue: Catalogue) -> Iterator[str]:
    assert isinstance(rule.body, Table)
    if rule.when:
        yield f"It applies {condition_words(rule, catalogue.facts)}"
    if catalogue.facts[rule.name].added:
        yield "It is added, not multiplied"
    if rule.citation.oddity:
        yield rule.citation.oddity
    if edges := rule.body.edges:
        yield f"On an edge the {edges.take} value holds. {basis_and_reason('house', edges.reason)}"
    value, cited = rule.body.otherwise.value, rule.body.otherwise.citation
    if value != Stop("refer"):
        words = stop_words(value) if isinstance(value, Stop) else rule.body.type.show(value)
        basis = "" if cited.basis == "catalogue" else basis_and_reason(cited.basis, cited.reason)
        yield f"Outside the table: {with_full_stop(words)} {basis}".rstrip()


def _remarks(sheet: Sheet, row: sheets.Row) -> Iterator[Remark]:
    """A remark that holds for every cell is said of the row."""
    data = [column for column in sheet.columns if column.role == "data"]
    marked: dict[tuple[str, str, str], list[str]] = {}
    for column in (column for column in sheet.columns if column.role != "remark"):
        cell = row.cells[column.key]
        if cell.basis or cell.reason:
            key = cell.basis or sheet.basis or "house", cell.reason, cell.printed
            marked.setdefault(key, []).append(_title(column))
        elif column.role == "data" and sheet.basis not in ("", "catalogue"):
            marked.setdefault((sheet.basis, sheet.reason, ""), []).append(_title(column))
    for (basis, reason, printed), titles in marked.items():
        if basis != "catalogue" or reason:
            about = [*(titles if len(titles) < len(data) else ()), printed and f"printed {printed}"]
            yield Remark(basis_and_reason(basis, reason), ", ".join(filter(None, about)))
    for text in filter(None, map(row.texts.get, ("oddity", "note", "why"))):
        yield Remark(
            with_full_stop(capitalised(text)), row.texts.get("about", "").replace("_", " ")
        )
