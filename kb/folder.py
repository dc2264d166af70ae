"""A rule folder as text: the same strings whatever editor or system saved the files."""

import codecs
import hashlib
import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from kb import limits
from kb.diagnostics import INVISIBLE, Place, Problems, mistake

SUFFIXES = (".yaml", ".yml", ".csv")
# It is in the folder only while files are being replaced, or after that was cut off.
JOURNAL = ".publishing.json"
_MOST_READINGS = 100
_EDITOR_LITTER = re.compile(r"^[.~#]|^__")


def decode(content: bytes) -> str:
    """Text with plain line ends from UTF-8, UTF-16, UTF-32 or Windows-1252; else ValueError."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = content.decode("utf-32")
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16")
    elif b"\0" in content[:2]:
        text = content.decode("utf-16-le" if content[0] else "utf-16-be")
    else:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = content.decode("cp1252")
    if "\0" in text:
        raise ValueError("it holds binary data")
    return _plain_lines(text)


def _plain_lines(text: str) -> str:
    return re.sub(r"\r\r?\n|\r", "\n", text.lstrip("\ufeff"))


def rule_paths(folder: Path) -> Iterator[Path]:
    """The YAML and CSV files of a book, without editors' backup and lock files."""
    for parent, folders, names in os.walk(folder):
        here = Path(parent)
        deep = len(here.relative_to(folder).parts) >= limits.FOLDER_DEPTH
        folders[:] = sorted(name for name in folders if not _EDITOR_LITTER.search(name))
        # These are not entered; handing them on gets them refused instead of overlooked.
        yield from (here / name for name in folders if deep or (here / name).is_symlink())
        if deep:
            folders.clear()
        for name in sorted(names):
            if name.lower().endswith(SUFFIXES) and not _EDITOR_LITTER.search(name):
                yield here / name


def read_folder(folder: Path, problems: Problems) -> dict[str, str]:
    """Each rule file's text by its path inside the folder. A change under way counts as made."""
    if not folder.is_dir():
        refuse_folder(str(folder), "there is no such folder", problems)
        return {}
    for _ in range(_MOST_READINGS):
        began, found = _state_of(folder), Problems()
        files, journal = _read_files(folder, found), {}
        with found.collect():
            journal = read_journal(folder)
        if _state_of(folder) == began and not (journal and found.has_errors):
            break
    else:
        message = "the files keep changing while they are read"
        found.error("unreadable", Place("."), message, "Try again in a moment.")
    with problems.collect():
        found.raise_errors()
    # A file that is neither old nor new was edited after the change was cut off, and stays.
    due = {name: new for name, (old, new) in journal.items() if files.get(name) == old}
    return {name: text for name, text in (files | due).items() if text is not None}


def _state_of(folder: Path) -> tuple[int, bool] | None:
    """A journal that comes or goes changes the folder's time, unless within one tick of it."""
    try:
        return folder.stat().st_mtime_ns, (folder / JOURNAL).exists()
    except OSError:
        return None


def read_journal(folder: Path) -> dict[str, tuple[str | None, str | None]]:
    """The old and new text of each file that is being replaced. None stands for no file."""
    try:
        journal = json.loads((folder / JOURNAL).read_bytes())
        changes = {name: (old, new) for name, (old, new) in journal["files"].items()}
        texts = (text for pair in changes.values() for text in pair)
        if journal["format"] == 1 and all(isinstance(text, str | None) for text in texts):
            return changes
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    message = "this record of an unfinished change cannot be read, so the files may be half changed"
    raise mistake("unreadable", Place(JOURNAL), message, "Check the files, and then delete it.")


def _read_files(folder: Path, problems: Problems) -> dict[str, str]:
    files: dict[str, str] = {}
    total = 0
    for count, path in enumerate(rule_paths(folder), 1):
        name = path.relative_to(folder).as_posix()
        with problems.collect():
            files[name] = _read_file(folder, path, Place(name))
            total += len(files[name])
        if _is_too_large(count, total, Place(name), problems):
            return {}
    return files


def refuse_folder(name: str, cause: str, problems: Problems) -> None:
    advice = "Name the folder that holds common/ and the catalogues."
    problems.error("no-rule-book", Place(name), cause, advice)


def read_texts(texts: Mapping[str, str], problems: Problems) -> dict[str, str]:
    """As `read_folder` would give them, had they been saved."""
    total = sum(map(len, texts.values()))
    if _is_too_large(len(texts), total, Place("."), problems):
        return {}
    return {name: _plain_lines(text) for name, text in texts.items()}


def _is_too_large(count: int, size: int, at: Place, problems: Problems) -> bool:
    if too_large := count > limits.FILES or size > limits.BOOK_BYTES:
        problems.error(
            "too-large",
            at,
            f"a book holds at most {limits.FILES} files and {limits.BOOK_BYTES >> 20} MB",
            "Check that this is the rule folder, and move other files out of it.",
        )
    return too_large


def _read_file(folder: Path, path: Path, at: Place) -> str:
    try:
        if path.is_symlink() and (
            path.is_dir() or not path.resolve().is_relative_to(folder.resolve())
        ):
            raise mistake(
                "path-outside",
                at,
                "this is a link to a folder, or to a file outside the rule folder",
                "Copy the files themselves into the rule folder.",
            )
        if path.is_dir():
            message = f"folders lie at most {limits.FOLDER_DEPTH} deep"
            raise mistake("too-large", at, message, "Move its files up.")
        if INVISIBLE.search(at.file):
            message = "the file's name holds a character that cannot be shown"
            raise mistake("unreadable", at, message, "Rename it.")
        if not path.is_file():
            raise OSError("it is not an ordinary file")
        with path.open("rb") as stream:
            is_record = path.name == limits.RECORD_FILE
            content = stream.read((limits.BOOK_BYTES if is_record else limits.FILE_BYTES) + 1)
        if not is_record:
            refuse_if_large(len(content), at)
        _refuse_mixed_encodings(content, at)
        return decode(content)
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise mistake(
            "unreadable", at, f"the file cannot be read: {cause}", "Save it as UTF-8 text."
        ) from None


def _refuse_mixed_encodings(content: bytes, at: Place) -> None:
    """One stray byte would have all of a UTF-8 file read as Windows-1252, and its ° as Â°."""
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        if b"\0" not in content and re.search(
            rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}", content
        ):
            raise mistake(
                "unreadable",
                at._replace(line=content.count(b"\n", 0, error.start) + 1),
                "this line is not UTF-8, though the rest of the file seems to be",
                "Type its special characters again, and save the file as UTF-8.",
            ) from None


def refuse_if_large(size: int, at: Place) -> None:
    if size > limits.FILE_BYTES:
        raise mistake(
            "too-large",
            at,
            f"the file is larger than {limits.FILE_BYTES >> 10} kB",
            "Split it, or move it out of the rule folder.",
        )


def refuse_invisible(text: str, start: Place) -> None:
    """Two names that look alike must be alike, and no file may steer a terminal."""
    if found := INVISIBLE.search(text):
        before = text[: found.start()].split("\n")
        raise mistake(
            "invisible-character",
            start if start.column else Place(start.file, len(before), len(before[-1]) + 1, 1),
            f"there is an invisible character here (U+{ord(found[0]):04X})",
            "Delete it, or type the line again instead of pasting it.",
        )


def changed_files(old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """The sorted names of those that were added, removed or rewritten."""
    return sorted(name for name in {*old, *new} if old.get(name) != new.get(name))


def version_in(folder: Path) -> str:
    """That of the files as they are now, or an empty string if one cannot be read."""
    problems = Problems()
    files = read_folder(folder, problems)
    return "" if problems.has_errors else content_hash(files)


def content_hash(files: Mapping[str, str]) -> str:
    """The book's version."""
    digest = hashlib.sha256()
    for name in sorted(files):
        content = files[name].encode()
        digest.update(f"{name}\0{len(content)}\0".encode() + content)
    return digest.hexdigest()
