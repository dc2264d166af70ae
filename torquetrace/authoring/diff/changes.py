"""Everything that differs between two rule books, file by file."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import yaml

from kb.book import RuleBook
from kb.diagnostics import Problems
from kb.facts import Fact
from kb.printed.record import Record, is_record, read_records
from kb.sources import folder_of
from kb.yaml_tree import ODD_SPACES, parse_yaml
from torquetrace.authoring.diff.csv_changes import csv_changes
from torquetrace.authoring.diff.model import Kind, RuleChange, Side, Span
from torquetrace.authoring.diff.yaml_changes import YamlChanges
from torquetrace.authoring.sheets.csv_sheets import csv_sheet, uses_of

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def find_changes(old: RuleBook, new: RuleBook) -> list[RuleChange]:
    """Each rule file whose text differs gives at least one."""
    changes = [*_catalogues("removed", old, new), *_catalogues("added", new, old)]
    whole = old.catalogues.keys() ^ new.catalogues.keys()
    for file in sorted(old.files.keys() | new.files.keys()):
        if old.files.get(file) == new.files.get(file) or folder_of(file) in whole:
            continue
        if is_record(file):
            changes += _record_changes(file, old, new)
        else:
            changes += _file_changes(file, old, new)
    return changes


def _record_changes(file: str, old: RuleBook, new: RuleBook) -> Iterator[RuleChange]:
    """Its signatures only follow the changes that are listed anyway."""
    folder = folder_of(file)
    before, after = (read_records(book.files).get(folder, Record()).printed for book in (old, new))
    if before != after:
        subject = f"{new.name_of(folder)} record of what the maker prints"
        yield _whole("changed", subject, file, wording=True)


def _whole(kind: Kind, subject: str, file: str, detail: str = "", *, wording: bool) -> RuleChange:
    side = Side(1, Span(file))
    if kind == "removed":
        return RuleChange(kind, subject, detail, "", side, None, wording=wording)
    return RuleChange(kind, subject, "", detail, None, side, wording=wording)


def _catalogues(kind: Kind, book: RuleBook, other: RuleBook) -> Iterator[RuleChange]:
    for catalogue in book.catalogues.values():
        if catalogue.id not in other.catalogues:
            files = ", ".join(file for file in book.files if folder_of(file) == catalogue.id)
            detail = f"{catalogue.maker}, {len(catalogue.sizes)} sizes, in {files}"
            name = f"Catalogue {catalogue.name}"
            yield _whole(kind, name, catalogue.at.file, detail, wording=False)


def _file_changes(file: str, old: RuleBook, new: RuleBook) -> list[RuleChange]:
    owner, is_csv = new.name_of(folder_of(file)), file.lower().endswith(".csv")
    subject = f"{owner} file {file}"
    if file not in old.files or file not in new.files:
        kind: Kind = "added" if file in new.files else "removed"
        text = (new if file in new.files else old).files[file]
        size = f"{len(text.splitlines())} lines"
        rules = [] if is_csv else _yaml_changes(owner, file, old, new, only="rules") or []
        return [_whole(kind, subject, file, size, wording=not is_csv), *rules]
    if is_csv:
        tables = old.tables[file], new.tables[file]
        before, after = (
            csv_sheet(b.tables[file], b.files[file], uses_of(b)[file]) for b in (old, new)
        )
        changes = list(csv_changes(owner, before, after, *tables))
    elif (found := _yaml_changes(owner, file, old, new)) is None:
        return [_whole("changed", f"{subject}, which is not valid YAML", file, wording=True)]
    else:
        changes = found
    changes += _comment_changes(subject, file, old.files[file], new.files[file], is_csv)
    return changes or [_whole("changed", f"{subject}, layout only", file, wording=True)]


def _yaml_changes(
    owner: str, file: str, old: RuleBook, new: RuleBook, only: str = ""
) -> list[RuleChange] | None:
    """None if it cannot be read: a file of cases may be broken in a book that loads."""
    problems = Problems()
    trees: list[Any] = []
    with problems.collect():
        trees = [
            parse_yaml(file, b.files[file], problems) if file in b.files else {} for b in (old, new)
        ]
    if problems.has_errors:
        return None
    if only:
        trees = [{only: tree.get(only)} if isinstance(tree, dict) else {} for tree in trees]
    facts: dict[str, Fact] = {}
    for book in (old, new):
        for catalogue in sorted(book.catalogues.values(), key=lambda c: c.id == folder_of(file)):
            facts |= catalogue.facts
    return list(YamlChanges(owner, file, facts).between(*trees))


def _comment_changes(
    subject: str, file: str, old: str, new: str, is_csv: bool
) -> Iterator[RuleChange]:
    before, after = (Counter(_comments(text, is_csv)) for text in (old, new))
    gone, come = (" ".join(extra.elements()) for extra in (before - after, after - before))
    if gone or come:
        kind: Kind = "changed" if gone and come else "removed" if gone else "added"
        side = Side(1, Span(file))
        yield RuleChange(kind, f"{subject}, comments", gone, come, side, side, wording=True)


def _comments(text: str, is_csv: bool) -> list[str]:
    if is_csv:
        return re.findall(r'^"?#.*', text, re.M)
    # What lies between YAML's tokens is spaces and comments.
    text, found, end = text.translate(ODD_SPACES), [], 0
    for token in yaml.scan(text, Loader=_Loader):
        found += re.findall(r"#.*\S|#", text[end : token.start_mark.index])
        end = max(end, token.end_mark.index)
    return found
