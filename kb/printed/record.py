"""The record that each folder keeps of its own files. This is a stored format.

Its texts are compressed, so that no search and replace across the book changes them too.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from kb import limits
from kb.diagnostics import Place, Problems, RuleBookError, Text, mistake
from kb.limits import RECORD_FILE
from kb.schema import FileSpec, validate
from kb.yaml_tree import parse_yaml

# A last line that says that nothing is missing.
END_MARK = "# end"
_TEXTS = ("shipped", "entered", "written")
_HEAD = f"""# yaml-language-server: $schema=../schema.json
# What this folder held when it was entered from print. torquetrace writes this; do not edit it.
format: {limits.FORMAT}
record:
"""
RESTORE = "Put the file back from a backup, or from an earlier version in the log."

Texts = Mapping[str, str]


class Signature(NamedTuple):
    """Who published some departures from the print, when and why."""

    by: str
    on: str
    why: str
    # the digest of each departure
    of: tuple[str, ...]


@dataclass(frozen=True)
class Record:
    """One folder's record. Its files are named from inside the folder."""

    # as torquetrace shipped them: what an upgrade starts from
    shipped: Texts = field(default_factory=dict)
    # all of them as the user entered them from print, in place of those
    entered: Texts = field(default_factory=dict)
    # those that have been published otherwise since
    written: Texts = field(default_factory=dict)
    changes: tuple[Signature, ...] = ()
    # the other folders that have a record, so that a lost one is missed
    beside: tuple[str, ...] = ()

    @property
    def printed(self) -> Texts:
        return self.entered or self.shipped

    @property
    def last_written(self) -> Texts:
        return {**self.printed, **self.written}

    def as_text(self) -> str:
        lines = [f"  beside: {_quoted(self.beside)}"]
        if self.changes:
            lines += ["  changes:", *(f"    - {_quoted(c._asdict())}" for c in self.changes)]
        for key in _TEXTS:
            texts = sorted(getattr(self, key).items())
            lines += [f"  {key}:"] if texts else []
            lines += (f"    {_quoted(name)}: {_packed(text)}" for name, text in texts)
        return _HEAD + "".join(f"{line}\n" for line in lines) + f"{END_MARK}\n"


def record_path(folder: str) -> str:
    return f"{folder}/{RECORD_FILE}"


def is_record(path: str) -> bool:
    return path.partition("/")[2] == RECORD_FILE


def texts_in(files: Texts, folder: str) -> dict[str, str]:
    """A folder's files as its record names them."""
    inside = (path for path in files if path.startswith(f"{folder}/") and not is_record(path))
    return {path.partition("/")[2]: files[path] for path in inside}


def read_records(files: Texts, problems: Problems | None = None) -> dict[str, Record]:
    """By folder. Without `problems` to take it, a damaged one is RuleBookError."""
    found, records, room = problems or Problems(), {}, [3 * limits.BOOK_BYTES]
    for path in sorted(filter(is_record, files)):
        with found.collect():
            records[path.partition("/")[0]] = _read(path, files[path], room)
    if problems is None:
        found.raise_errors()
    return records


def _read(path: str, text: str, room: list[int]) -> Record:
    try:
        spec = validate(FileSpec, parse_yaml(path, text, Problems())).record
        if spec is None or not text.rstrip().endswith(END_MARK):
            raise ValueError
        texts = [{str(n): _unpacked(t, room) for n, t in getattr(spec, k).items()} for k in _TEXTS]
    except (RuleBookError, ValueError, zlib.error):
        message = "the record of what was printed is damaged"
        raise mistake("broken-record", Place(path), message, RESTORE) from None
    changes = (Signature(str(c.by), str(c.on), str(c.why), tuple(c.of)) for c in spec.changes)
    return Record(texts[0], texts[1], texts[2], tuple(changes), tuple(map(str, spec.beside)))


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _packed(text: str) -> str:
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def _unpacked(packed: Text, room: list[int]) -> str:
    reader = zlib.decompressobj()
    content = reader.decompress(base64.b64decode(packed), 4 * limits.FILE_BYTES)
    room[0] -= len(content)
    if not reader.eof or room[0] < 0:
        raise ValueError
    return content.decode()
