"""Sheets that can be parsed only in one go wait on disk, since a list is read several times."""

import io
import pickle
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack

from torquetrace.batch.cells import Grid, Line
from torquetrace.batch.reading.merges import Merge, with_merges_filled


class Spool:
    """Keeps parsed sheets in a temporary file."""

    def __init__(self, resources: ExitStack) -> None:
        self._file = resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self._start = 0

    def add(self, line: Line) -> None:
        pickle.dump(line, self._file)

    def end_sheet(self, name: str, merges: list[Merge]) -> Grid:
        """The lines added since the last sheet ended."""
        start, end = self._start, self._file.seek(0, io.SEEK_END)
        self._start = end
        return Grid("sheet", lambda: with_merges_filled(self._lines(start, end), merges), name)

    def _lines(self, place: int, end: int) -> Iterator[Line]:
        while place < end:
            self._file.seek(place)
            line = pickle.load(self._file)
            place = self._file.tell()
            yield line
