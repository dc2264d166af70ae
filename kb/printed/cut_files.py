"""Files that end earlier than they did when they were last written, as after a failed save."""

import re
from collections import Counter
from collections.abc import Iterable
from difflib import SequenceMatcher

from kb.diagnostics import Place, Problems
from kb.printed.comparison import Comparison
from kb.printed.record import END_MARK

_END = re.compile(rf'^"?{END_MARK}\W*\Z', re.MULTILINE | re.IGNORECASE)


def refuse_cut_files(book: Comparison, paths: Iterable[str], problems: Problems) -> None:
    for path in book.differing.intersection(paths, book.files) | _published(book, paths):
        folder, _, name = path.partition("/")
        text, whole = book.files[path], book.records[folder].last_written.get(name, "")
        if text != whole and _is_cut(text, whole) and not _END.search(text):
            problems.error(
                "cut-short",
                Place(path, text.rstrip().count("\n") + 1),
                "this file seems to be cut short: it went on after this line",
                f"Put back what is missing. If you meant to remove it, add the line '{END_MARK}'.",
            )


def _published(book: Comparison, paths: Iterable[str]) -> set[str]:
    """Cut before what was added to it, such a file is as printed again."""
    written = (f"{folder}/{n}" for folder, record in book.records.items() for n in record.written)
    return set(written).intersection(paths, book.files)


def _gist(text: str) -> list[str]:
    """Its lines without comments, and without what a spreadsheet may write otherwise."""
    lines = (line for line in text.split("\n") if not line.lstrip(' "').startswith("#"))
    plain = (re.sub(r"[.,]0+\b|[\s\",;.]", "", line) for line in lines)
    return [line for line in plain if line]


def _is_cut(text: str, whole: str) -> bool:
    lines, before = _gist(text), _gist(whole)
    if not (lines and before):
        return False
    kind, start, _, first, _ = SequenceMatcher(None, before, lines, False).get_opcodes()[-1]
    if kind == "replace" and first == len(lines) - 1 and not text.endswith("\n"):
        # It stops in the middle of a line.
        return before[start].startswith(lines[-1])
    # Lines that only moved up, as by sorting, are not missing.
    return kind == "delete" and Counter(lines)[before[-1]] < Counter(before)[before[-1]]
