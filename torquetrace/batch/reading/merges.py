"""Merged cells. A file keeps their value in the first cell only; people read it in every row."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string

from torquetrace.base.workbooks.archive import Archive
from torquetrace.batch import limits
from torquetrace.batch.cells import Cell, Line, Spread

_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']""")


class Merge(NamedTuple):
    """A range of merged cells."""

    top: int
    bottom: int
    left: int
    right: int


def merged_ranges(archive: Archive, part: str) -> set[Merge]:
    """They are listed after the rows, and a search is quicker than parsing."""
    found: set[Merge] = set()
    tail = b""
    for chunk in archive.chunks(part):
        window, tail = tail + chunk, chunk[-200:]
        for left, top, right, bottom in _MERGE.findall(window) if b"mergeCell" in window else ():
            first, last = (column_index_from_string(side.decode()) for side in (left, right))
            found.add(Merge(int(top), int(bottom), first - 1, min(last, limits.COLUMNS)))
        limits.check_merges(len(found))
    return found


def with_merges_filled(lines: Iterator[Line], merges: Iterable[Merge]) -> Iterator[Line]:
    waiting = sorted(merges, reverse=True)
    # by first column: merged ranges cannot overlap
    current: dict[int, tuple[Merge, Cell]] = {}
    for line in lines:
        cells = line.cells
        while waiting and waiting[-1].top <= line.number:
            merge = waiting.pop()
            if merge.top == line.number and merge.left < len(cells):
                current[merge.left] = merge, cells[merge.left]
        current = {left: held for left, held in current.items() if held[0].bottom >= line.number}
        for merge, value in current.values():
            if value is not None and merge.left < merge.right:
                beside = Spread(value) if isinstance(value, str) else None
                cells += [None] * (merge.right - len(cells))
                cells[merge.left : merge.right] = [beside] * (merge.right - merge.left)
                cells[merge.left] = value
        yield line
