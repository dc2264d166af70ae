"""Writing the folders' records of what was printed: at each publication, and for the shipped book.

`python -m torquetrace.authoring.printed` renews those of the shipped book.
"""

from collections.abc import Mapping
from dataclasses import replace

from kb.book import RuleBook
from kb.diagnostics import Problems
from kb.folder import read_folder
from kb.printed.record import (
    Record,
    Signature,
    Texts,
    read_records,
    record_path,
    texts_in,
)
from kb.sources import COMMON, folder_of
from torquetrace.base.locations import shipped_rules


def signed(old: RuleBook, new: RuleBook, author: str, day: str, reason: str) -> dict[str, str]:
    """The files of `new`, whose records say who made each departure that `old` did not have.

    Without a reason they stay unrecorded. A new catalogue's own figures become its record.
    """
    records, earlier = read_records(new.files), read_records(old.files)
    if not records:
        return dict(new.files)
    for folder in new.catalogues.keys() - records.keys():
        records[folder] = Record(entered=texts_in(new.files, folder))
    for folder in records.keys() | new.departures.keys():
        record, before = records.get(folder, Record()), earlier.get(folder, Record())
        present, known = new.departures.get(folder, {}), old.departures.get(folder, {})
        fresh = tuple(digest for digest in present if digest not in known)
        # Only what is in force can vouch for a change, so no draft brings signatures of its own.
        changes = [
            change._replace(of=kept)
            for change in before.changes
            if (kept := tuple(digest for digest in change.of if digest in present))
        ]
        # What an upgrade brings to light was changed by somebody else, at some other time.
        if fresh and reason and record.shipped == before.shipped:
            changes.append(Signature(author, day, reason, fresh))
        record = as_written(record, texts_in(new.files, folder))
        records[folder] = replace(record, changes=tuple(changes))
    return with_records(new.files, records)


def as_written(record: Record, texts: Texts) -> Record:
    printed = record.printed
    return replace(record, written={n: t for n, t in texts.items() if t != printed.get(n)})


def with_records(files: Texts, records: Mapping[str, Record]) -> dict[str, str]:
    """A record that says the same keeps its bytes, which another zlib might not give."""
    stored = read_records(files)
    if added := records.keys() - stored.keys() - {COMMON}:
        shared = records.get(COMMON, Record())
        records = {
            **records,
            COMMON: replace(shared, beside=tuple(sorted({*shared.beside, *added}))),
        }
    changed = {folder: r for folder, r in records.items() if r != stored.get(folder)}
    return {**files, **{record_path(folder): r.as_text() for folder, r in changed.items()}}


def shipped_records(files: Texts) -> dict[str, Record]:
    folders = sorted(set(map(folder_of, files)))
    others: dict[str, tuple[str, ...]] = dict.fromkeys(folders, (COMMON,))
    others[COMMON] = tuple(folder for folder in folders if folder != COMMON)
    return {folder: Record(texts_in(files, folder), beside=others[folder]) for folder in folders}


if __name__ == "__main__":
    shipped = read_folder(shipped_rules(), Problems())
    for path, text in with_records(shipped, shipped_records(shipped)).items():
        if text != shipped.get(path):
            (shipped_rules() / path).write_bytes(text.encode())
