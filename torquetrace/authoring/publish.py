"""Writing a rule book's changed files to its folder, all or nothing."""

import codecs
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from difflib import SequenceMatcher
from pathlib import Path

from kb.diagnostics import Problems
from kb.folder import SUFFIXES, content_hash, decode, read_folder
from kb.lint import check_book
from torquetrace.errors import ConflictError, UnusableError
from torquetrace.files import replacing
from torquetrace.locations import shipped_rules

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def why_read_only(folder: Path) -> str:
    """Why nothing can be published to this folder, or an empty string."""
    advice = "Copy it with `torquetrace rules init DIR`, and name the copy with --rules DIR."
    shipped = shipped_rules()
    # In a checkout the shipped book lies outside the package, and is there to be worked on.
    if folder.resolve() == shipped and shipped.is_relative_to(Path(__file__).resolve().parents[1]):
        return f"The shipped rule book is read-only. {advice}"
    return "" if os.access(folder, os.W_OK) else f"The folder {folder} is read-only. {advice}"


def publish(folder: Path, files: Mapping[str, str], expected_version: str) -> list[str]:
    """Makes `files` the folder's whole book, and returns the paths that changed."""
    with publishing(folder, files, expected_version) as changed:
        return changed


@contextmanager
def publishing(
    folder: Path, files: Mapping[str, str], expected_version: str
) -> Iterator[list[str]]:
    """`publish`, holding the lock through the block. If the block fails, the old files return.

    ConflictError if the folder is no longer at `expected_version`; RuleBookError if `files` have
    errors; UnusableError if they cannot be written.
    """
    if cause := why_read_only(folder):
        raise UnusableError(cause)
    check_book(files).or_raise()
    with _locked(folder):
        problems = Problems()
        present = read_folder(folder, problems)
        if problems.has_errors or content_hash(present) != expected_version:
            raise ConflictError(
                f"the rules in {folder} have changed meanwhile; nothing was written"
            )
        changed = sorted(n for n in {*files, *present} if files.get(n) != present.get(n))
        paths = {name: _inside(folder, name) for name in changed}
        old = {path: path.read_bytes() if n in present else None for n, path in paths.items()}
        new = {
            path: encoded_like(old[path] or b"", files[name]) if name in files else None
            for name, path in paths.items()
        }
        try:
            _write(new)
            yield changed
        except BaseException:
            for path, content in old.items():
                if (path.read_bytes() if path.is_file() else None) != content:
                    _write({path: content})
            raise


def _inside(folder: Path, name: str) -> Path:
    path = folder / name
    if not (path.resolve().is_relative_to(folder.resolve()) and name.lower().endswith(SUFFIXES)):
        raise UnusableError(f"'{name}' is not a rule file inside {folder}")
    if path.exists() and not os.access(path, os.W_OK):
        raise UnusableError(f"cannot write {path}: it is read-only")
    return path


def _write(contents: Mapping[Path, bytes | None]) -> None:
    """Every file is written in full beside its place before the first is moved there."""
    try:
        with ExitStack() as drafts:
            for path, content in contents.items():
                if content is not None:
                    path.parent.mkdir(parents=True, exist_ok=True)
                    with drafts.enter_context(replacing(path)).open("wb") as stream:
                        stream.write(content)
                        stream.flush()
                        os.fsync(stream.fileno())
        for path, content in contents.items():
            if content is None:
                path.unlink(missing_ok=True)
    except OSError as error:
        raise UnusableError(f"cannot write {error.filename}: {error.strerror}") from None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system frees the lock when its process ends, so none is ever left behind."""
    if sys.platform == "win32":
        import msvcrt

        with (folder / ".lock").open("wb") as stream:
            msvcrt.locking(stream.fileno(), msvcrt.LK_LOCK, 1)
            yield
    else:
        import fcntl

        handle = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(handle, fcntl.LOCK_EX)
            yield
        finally:
            os.close(handle)


def encoded_like(old: bytes, text: str) -> bytes:
    """`text` in the encoding of `old`; each line that stays keeps its own line end."""
    mark, encoding = next(((m, e) for m, e in _MARKS if old.startswith(m)), (b"", "utf-8"))
    if not mark and b"\0" in old[:2]:
        encoding = "utf-16-le" if old[0] else "utf-16-be"
    try:
        before = old[len(mark) :].decode(encoding)
    except UnicodeDecodeError:
        encoding = "cp1252"
        before = old[len(mark) :].decode(encoding)
    pieces = re.split(r"(\r+\n?|\n)", before)
    old_lines, old_ends, lines = pieces[::2], pieces[1::2], text.split("\n")
    ends = [max(sorted(set(old_ends)), key=old_ends.count, default="\n")] * len(lines)
    if len(set(old_ends)) > 1:
        matcher = SequenceMatcher(None, old_lines[:-1], lines, autojunk=False)
        for was, now, size in matcher.get_matching_blocks():
            ends[now : now + size] = old_ends[was : was + size]
    ends[-1] = ""
    whole = "".join(line + end for line, end in zip(lines, ends, strict=True))
    with suppress(UnicodeEncodeError):
        if decode(content := mark + whole.encode(encoding)) == text:
            return content
    # Windows-1252 lacks a character. With this mark, Excel still reads the file rightly.
    return codecs.BOM_UTF8 + whole.encode()
