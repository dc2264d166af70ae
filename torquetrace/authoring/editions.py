"""Entering a maker's edition, which renews a catalogue's record of what was printed."""

from dataclasses import replace

from kb.book import NO_EDITION, RuleBook
from kb.loader import load_book
from kb.printed.record import Record, Texts, read_records, texts_in
from torquetrace.authoring.edits.yaml_text import YamlText
from torquetrace.authoring.merging import merge_books
from torquetrace.authoring.printed import as_written, with_records
from torquetrace.base.errors import ConflictError

LONGEST_EDITION = 100


def entered(
    book: RuleBook, folder: str, edition: str, *, everything: bool = False
) -> dict[str, str]:
    """The book's files, with the changes that were not yet published taken as printed.

    Those that were published stay house changes, unless `everything` is taken.
    """
    records = read_records(book.files)
    if not records:
        raise ConflictError("these rules keep no record of what was printed; upgrade them first")
    head = book.catalogues[folder].at.file
    files = {**book.files, head: named_edition(book.files[head], edition)}
    record, texts = records.get(folder, Record()), texts_in(files, folder)
    printed = texts
    if record.written and not everything:
        sides = (record.last_written, texts, record.printed)
        base, mine, theirs = ({f"{folder}/{n}": t for n, t in side.items()} for side in sides)
        printed = texts_in(merge_books(base, mine, theirs).files, folder)
    return with_records(files, {folder: as_written(replace(record, entered=printed), texts)})


def taken_as_printed(book: RuleBook, renewed: Texts, folder: str) -> tuple[list[str], list[str]]:
    """The departures that `renewed` takes as print, and those that it leaves."""
    before, after = book.departures.get(folder, {}), load_book(renewed).departures[folder]
    taken = [change.subject for digest, change in before.items() if digest not in after]
    return taken, [change.subject for change in after.values()]


def named_edition(text: str, edition: str) -> str:
    """The file that names a catalogue, with this edition."""
    file = YamlText(text)
    keys = list(file.read(("catalogue",)))
    if "edition" in keys:
        file.assign(("catalogue", "edition"), edition)
    else:
        file.insert(("catalogue",), keys.index("title") + 1, edition, "edition")
    return file.text


def editions_entered(old: RuleBook, new: RuleBook) -> list[str]:
    """For the log: each catalogue whose record is renewed, with its edition."""
    before, after = read_records(old.files), read_records(new.files)
    return [
        f"{each.name}, " + ("no edition printed" if each.edition == NO_EDITION else each.edition)
        for key, each in new.catalogues.items()
        if key in before
        and after.get(key, Record()).entered not in ({}, before[key].entered)
        and after[key].shipped == before[key].shipped
    ]
