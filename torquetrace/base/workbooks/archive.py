"""The XML parts inside a workbook, read piece by piece and within limits."""

import posixpath
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from torquetrace.base.errors import UnusableError

# What zipfile, the XML parser and a reader of their output raise on a broken workbook.
DAMAGE = (
    zipfile.BadZipFile, zlib.error, ParseError, EOFError, LookupError, ValueError, RuntimeError,
    OverflowError, struct.error,
)  # fmt: skip
_CHUNK = 64 * 1024
_LARGEST_ELEMENT = 4 * 1024 * 1024
_DEEPEST = 50
# Sheets shrink about tenfold when zipped. Parts that shrink far more are made to fill the memory.
SMALL_PART_BYTES = 8 * 1024 * 1024
PACKING_RATIO = 100
# OpenDocument is wordy and does not number its cells, so an ordinary list shrinks by over 100.
_ODS_PACKING_RATIO = 300


def damaged() -> UnusableError:
    return UnusableError("the workbook is damaged or cut short; open it and save it again")


def locked() -> UnusableError:
    return UnusableError("the workbook has a password; save it without one")


def too_large(cause: str) -> UnusableError:
    return UnusableError(f"the workbook {cause}, which is too much; copy its table to a new one")


def tag_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


class Archive:
    """A zipped workbook. The parts that are read may unpack to `most_bytes` in all."""

    def __init__(self, zipped: zipfile.ZipFile, most_bytes: int) -> None:
        self._zipped = zipped
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in zipped.infolist()}
        self._room = most_bytes
        self._opened: set[str] = set()

    def chunks(self, name: str) -> Iterator[bytes]:
        """zipfile stops at the size that a part declares, so that size can be trusted."""
        part = self.parts[name.lower()]
        if part.filename not in self._opened:
            self._opened.add(part.filename)
            self._room -= part.file_size
        ratio = _ODS_PACKING_RATIO if name == "content.xml" else PACKING_RATIO
        plausible = max(SMALL_PART_BYTES, part.compress_size * ratio)
        if self._room < 0 or part.file_size > plausible:
            raise too_large(f"unpacks to {part.file_size >> 20} MB")
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged()
        with self._zipped.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk

    def links(self, name: str) -> tuple[dict[str, str], dict[str, str]]:
        """An Excel workbook's parts by their kind, and its sheets' parts by their id."""
        kinds, sheets = {}, {}
        for _, link in self.elements(name, 1):
            part = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
            kind = link.attrib["Type"].rpartition("/")[2]
            kinds[kind] = part
            if kind == "worksheet":
                sheets[link.attrib["Id"]] = part
        return kinds, sheets

    def elements(self, name: str, depth: int) -> Iterator[tuple[str, Element]]:
        """Each element at this depth below the root, with its parent's tag, and then forgotten."""
        for parents, element in self.contents(name, lambda _, level: level < depth):
            if len(parents) == depth:
                yield tag_of(parents[-1]), element

    def contents(
        self, name: str, is_container: Callable[[Element, int], bool]
    ) -> Iterator[tuple[list[Element], Element]]:
        """Each child of a container once it ends, with its parents. Containers come out empty."""
        parser: Any = XMLPullParser(("start", "end"))
        parents: list[Element] = []
        containers = unfinished = 0
        for chunk in self.chunks(name):
            if b"<!DOCTYPE" in chunk.replace(b"\0", b""):
                raise damaged()
            unfinished += len(chunk)
            if unfinished > _LARGEST_ELEMENT:
                raise too_large(f"has a row or cell of over {_LARGEST_ELEMENT >> 20} MB")
            parser.feed(chunk)
            for event, element in parser.read_events():
                if event == "start":
                    if containers == len(parents) and is_container(element, containers):
                        containers += 1
                    if containers > _DEEPEST:
                        raise damaged()
                    parents.append(element)
                    continue
                parents.pop()
                if 0 < len(parents) <= containers:
                    containers = len(parents)
                    yield parents, element
                    del parents[-1][:]
                    unfinished = 0
        parser.close()
