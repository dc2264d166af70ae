"""Three versions of a rule book, merged folder by folder and file by file."""

from difflib import SequenceMatcher, unified_diff
from pathlib import PurePosixPath
from typing import NamedTuple

from kb.folder import changed_files
from kb.printed.record import Texts
from kb.sources import folder_of
from torquetrace.authoring.merging.clashes import Clashes, Side, UnmergeableError
from torquetrace.authoring.merging.lists import Versions
from torquetrace.authoring.merging.records import merged_records, without_records
from torquetrace.authoring.merging.rule_files import follow_moved_rules, merge_rule_file
from torquetrace.authoring.merging.tables import Tables

Files = dict[str, str]
# the share of its lines that a file must keep to be known under a new name
_SAME_FILE = 0.7


class Merged(NamedTuple):
    """A merged book's files, which may have mistakes, and what the user must read first."""

    files: dict[str, str]
    clashes: list[str]


def merge_books(base: Texts, mine: Texts, theirs: Texts, keep: Side = "mine") -> Merged:
    """Both sides' changes since `base`. Where they clash, the side named by `keep` wins.

    A change of mine to something that they removed cannot be kept, and is a clash too.
    """
    books, clashes = (base, mine, theirs), Clashes(keep)
    files = _merge(base, mine, theirs, clashes)
    files |= merged_records(books, files, lambda b, m, t: _merge(b, m, t, Clashes(keep)))
    return Merged(dict(sorted(files.items())), list(dict.fromkeys(clashes.found)))


def _merge(base: Texts, mine: Texts, theirs: Texts, clashes: Clashes) -> Files:
    """All files but the records."""
    tables = Tables(base, mine, theirs, clashes)
    base, mine, theirs = map(without_records, (base, mine, theirs))
    books = base, mine, theirs
    files = _whole_folders(books, clashes)
    _follow_renamed_files(base, theirs, mine)
    _follow_renamed_files(base, mine, theirs)
    follow_moved_rules(base, theirs, mine, clashes, mover_is_mine=False)
    follow_moved_rules(base, mine, theirs, clashes, mover_is_mine=True)
    for file in sorted({*base, *mine, *theirs}):
        was, my, their = texts = Versions(*(book.get(file) for book in books))
        try:
            if my in (was, their) or their == was:
                text = their if my == was else my
            elif file.lower().endswith(".csv"):
                text = tables.merge(file, texts)
            else:
                text = merge_rule_file(file, texts, clashes)
        except UnmergeableError as error:
            text = _whole_file(file, texts, str(error), clashes)
        if text is not None:
            files[file] = text
    tables.finish(files)
    return files


def _whole_folders(books: tuple[Files, Files, Files], clashes: Clashes) -> Files:
    """Takes out the folders that one of the books lacks, as half a catalogue is no use."""
    files: Files = {}
    for folder in sorted({folder_of(file) for book in books for file in book} - {""}):
        was, my, their = ({f: t for f, t in b.items() if folder_of(f) == folder} for b in books)
        if was and my and their:
            continue
        if my in (was, their) or their == was:
            files |= their if my == was else my
        else:
            if not was:
                words = "both added a folder of this name"
            elif my:
                words = f"they removed the folder, and you changed {_changed_files(was, my)}"
            else:
                words = f"you removed the folder, and they changed {_changed_files(was, their)}"
            clashes.add(f"{folder}/", words)
            files |= clashes.kept(my, their)
        for book, taken in zip(books, (was, my, their), strict=True):
            for file in taken:
                del book[file]
    return files


def _changed_files(old: Files, new: Files) -> str:
    return ", ".join(changed_files(old, new))


def _follow_renamed_files(base: Files, mover: Files, other: Files) -> None:
    """Gives a file the mover's new name in the other two books."""
    for file in [f for f in base if f not in mover and other.get(f) != base[f]]:
        lines = base[file].split("\n")
        found = [
            new
            for new, text in mover.items()
            if new not in base
            and new not in other
            and (folder_of(new), PurePosixPath(new).suffix)
            == (folder_of(file), PurePosixPath(file).suffix)
            and SequenceMatcher(None, lines, text.split("\n")).ratio() >= _SAME_FILE
        ]
        if len(found) == 1:
            base[found[0]] = base.pop(file)
            if file in other:
                other[found[0]] = other.pop(file)


def _whole_file(file: str, texts: Versions[str], cause: str, clashes: Clashes) -> str | None:
    was, my, their = texts
    if their is None:
        clashes.gone(file, "the file", _changed_lines(was, my))
        return None
    if my is None:
        clashes.removed(file, "the file", _changed_lines(was, their))
    else:
        words = f"only one side's file can be kept, as {cause}"
        clashes.add(file, f"{words} (from theirs to yours: {_changed_lines(their, my)})")
    return clashes.kept(my, their)


def _changed_lines(old: str | None, new: str | None) -> str:
    lines = list(unified_diff((old or "").splitlines(), (new or "").splitlines(), n=0))[2:]
    words = [
        f"'{line[1:].strip()}' {'added' if line[0] == '+' else 'removed'}"
        for line in lines
        if line[0] != "@" and line[1:].strip()
    ]
    return "; ".join(words)
