"""A copy of the shipped book, with what has been shipped since merged in."""

from dataclasses import replace

from kb.printed.record import Record, Texts, read_records, record_path
from kb.sources import COMMON, folder_of
from torquetrace.authoring.merging import Merged, Side, merge_books
from torquetrace.authoring.printed import with_records
from torquetrace.authoring.upgrades.origin import origin_of, shipped_files, upgraded_folders


def upgraded(files: Texts, keep: Side) -> Merged:
    """The user's own catalogues, and the shipped ones that they deleted, are left as they are."""
    origin, shipped = origin_of(files), shipped_files()
    folders = upgraded_folders(files, origin, shipped)
    base = {f"{f}/{name}": text for f in folders for name, text in origin.get(f, {}).items()}
    for folder in (folder for folder in folders if record_path(folder) in files):
        base[record_path(folder)] = Record(origin[folder]).as_text()
    theirs = {path: text for path, text in shipped.items() if folder_of(path) in folders}
    # A catalogue of the user's must not be asked for the record of a shipped one of its name.
    own, shared = set(map(folder_of, files)) - folders, read_records(theirs)[COMMON]
    beside = tuple(folder for folder in shared.beside if folder not in own)
    theirs = with_records(theirs, {COMMON: replace(shared, beside=beside)})
    return merge_books(base, files, theirs, keep)
