"""The tables as they were exported, kept in a hidden sheet.

Import compares the sheets with this and not with today's rules, so it takes only what the user
changed. It is a stored format: a later version must still read it.
"""

import base64
import zlib
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from torquetrace.authoring.workbook import limits
from torquetrace.authoring.workbook.errors import WorkbookError

FORMAT = 1
MARK = "torquetrace rules workbook"
# A cell holds 32,767 characters.
_PIECE = 30_000


class BaseColumn(BaseModel):
    """A column as it was exported."""

    key: str
    heading: str
    kind: str
    unit: str
    is_key: bool


class BaseTable(BaseModel):
    """A table as it was exported."""

    id: str
    tab: str
    # the text of a cell above the table, by which a renamed sheet is still known
    tag: str
    file: str
    when: str
    columns: list[BaseColumn]
    rows: list[dict[str, str]]

    @property
    def keys(self) -> list[str]:
        return [column.key for column in self.columns if column.is_key]


class Baseline(BaseModel):
    """All tables as they were exported."""

    rules_version: str
    tables: list[BaseTable]


def baseline_rows(baseline: Baseline) -> list[list[Any]]:
    packed = base64.b64encode(zlib.compress(baseline.model_dump_json().encode())).decode()
    pieces = range(0, len(packed), _PIECE)
    return [[MARK, FORMAT], *([packed[start : start + _PIECE]] for start in pieces)]


def read_baseline(rows: Sequence[Sequence[Any]]) -> Baseline:
    """`rows` are the values of the sheet that starts with `MARK`."""
    version = rows[0][1] if len(rows[0]) > 1 else None
    if str(version) != str(FORMAT):
        found = f"this workbook has format {str(version)[:20]}, and this program reads {FORMAT}"
        raise WorkbookError([f"{found}; upgrade torquetrace"], holds_edits=True)
    try:
        packed = base64.b64decode("".join(str(row[0] or "") for row in rows[1:] if row))
        text = zlib.decompressobj().decompress(packed, limits.UNPACKED_BYTES)
        baseline = Baseline.model_validate_json(text)
        for table in baseline.tables:
            if any(row.keys() != {column.key for column in table.columns} for row in table.rows):
                raise ValueError
    except (ValueError, zlib.error):
        cause = "the hidden sheet that records the export is damaged"
        raise WorkbookError(
            [f"{cause}; export anew and copy your changes over"], holds_edits=True
        ) from None
    return baseline
