"""The streams inside a compound file, the wrapper of .xls and of workbooks with a password."""

import struct
from collections.abc import Iterator, Sequence

SIGNATURE = b"\xd0\xcf\x11\xe0"
_END_OF_CHAIN = 0xFFFFFFFA
_SMALL_SECTOR = 64
_SMALL_STREAM = 4096
_ENTRY = struct.Struct("<64sHB49xII4x")
_STREAM = 2


class Compound:
    """Damage raises ValueError, LookupError or struct.error."""

    def __init__(self, content: bytes) -> None:
        (shift,) = struct.unpack_from("<H", content, 30)
        if shift not in (9, 12):
            raise ValueError("no such sector size")
        self._size = 1 << shift
        self._body = memoryview(content)[self._size :]
        count, directory, self._small_table, more = struct.unpack_from("<II8xI4xI", content, 44)
        if count * self._size > len(content):
            raise ValueError("the table of sectors is larger than the file")
        sectors = list(_numbers(content[76:512]))
        while len(sectors) < count:
            *further, more = _numbers(_sector(self._body, self._size, more))
            sectors += further
        self._table = _numbers(
            b"".join(_sector(self._body, self._size, s) for s in sectors[:count])
        )
        entries = list(_ENTRY.iter_unpack(self._chain(directory)))
        self._small_streams: int = entries[0][3]
        self.streams: dict[str, tuple[int, int]] = {}
        for name, length, kind, start, size in entries:
            if kind == _STREAM:
                name = name[: length - 2].decode("utf-16-le", "replace").lower()
                self.streams.setdefault(name, (start, size))

    def read(self, name: str) -> bytes:
        start, size = self.streams[name]
        if size < _SMALL_STREAM:
            body = memoryview(self._chain(self._small_streams))
            table = _numbers(self._chain(self._small_table))
            content = b"".join(_follow(body, _SMALL_SECTOR, table, start))
        else:
            content = self._chain(start)
        if len(content) < size:
            raise ValueError("the stream is cut short")
        return content[:size]

    def _chain(self, start: int) -> bytes:
        return b"".join(_follow(self._body, self._size, self._table, start))


def _follow(body: memoryview, size: int, table: Sequence[int], sector: int) -> Iterator[memoryview]:
    for _ in range(len(body) // size + 2):
        if sector >= _END_OF_CHAIN:
            return
        yield _sector(body, size, sector)
        sector = table[sector]
    raise ValueError("the sectors run in a circle")


def _sector(body: memoryview, size: int, number: int) -> memoryview:
    if number * size >= len(body):
        raise ValueError("a sector lies beyond the end")
    return body[number * size : (number + 1) * size]


def _numbers(content: bytes | memoryview) -> tuple[int, ...]:
    return struct.unpack(f"<{len(content) // 4}I", content)
