"""The folders' records of what was printed, merged part by part. They never clash."""

from collections.abc import Callable, Sequence

from kb.printed.record import Record, Texts, is_record, read_records, record_path, texts_in
from kb.sources import folder_of
from torquetrace.authoring.printed import as_written

# base, mine and theirs, without records, to their merged files
MergeTexts = Callable[[Texts, Texts, Texts], Texts]


def without_records(files: Texts) -> dict[str, str]:
    return {path: text for path, text in files.items() if not is_record(path)}


def merged_records(books: Sequence[Texts], merged: Texts, merge: MergeTexts) -> dict[str, str]:
    """The record file of each folder of `merged` that is to have one."""
    files = {}
    for folder in set(map(folder_of, merged)):
        path = record_path(folder)
        was, my, their = ((book.get(path), texts_in(book, folder)) for book in books)
        if my in (was, their) or their == was:
            text = (their if my == was else my)[0]
        elif my[0] == their[0]:
            # Both were last written alike, so the rest are edits by hand, which it need not know.
            text = my[0]
        else:
            text = _record_text(folder, books, merged, merge)
        if text is not None:
            files[path] = text
    return files


def _record_text(
    folder: str, books: Sequence[Texts], merged: Texts, merge: MergeTexts
) -> str | None:
    path, texts = record_path(folder), texts_in(merged, folder)
    found = [read_records({path: b[path]})[folder] if path in b else None for b in books]
    if not all(texts_in(book, folder) for book in books):
        # The folder was taken whole from one side, and its record comes along.
        return next(book.get(path) for book in books[1:] if texts_in(book, folder) == texts)
    base, mine, theirs = found
    if mine and theirs:
        record = _both(folder, (base or Record(), mine, theirs), books[0], merge)
    elif not base and (added := mine or theirs):
        record = added
    else:
        return None
    record = as_written(record, texts)
    # A record that says the same keeps its bytes, which another zlib might not give.
    same = (books[side][path] for side in (2, 1) if found[side] == record)
    return next(same, None) or record.as_text()


def _both(folder: str, records: Sequence[Record], book: Texts, merge: MergeTexts) -> Record:
    base, mine, theirs = records
    shipped = mine.shipped if theirs.shipped == base.shipped else theirs.shipped
    entered: Texts = {}
    if mine.entered or theirs.entered:
        # Their corrections go into my edition too, or they would pass for my house changes.
        # The rest of the book is there to say what names the rows of each table.
        rest = {p: t for p, t in without_records(book).items() if folder_of(p) != folder}
        was, my, their = (
            rest | {f"{folder}/{name}": text for name, text in record.printed.items()}
            for record in records
        )
        entered = texts_in(merge(was, my, their), folder)
    removed = set(base.beside) - (set(mine.beside) & set(theirs.beside))
    return Record(
        shipped,
        {} if entered == shipped else entered,
        changes=tuple(dict.fromkeys((*theirs.changes, *mine.changes))),
        beside=tuple(sorted({*mine.beside, *theirs.beside} - removed)),
    )
