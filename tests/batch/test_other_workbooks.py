"""Workbooks in .xls, .xlsb and .ods. The two samples are one list, as LibreOffice saved it."""

import random
import struct
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.batch import books
from tests.batch.books import (
    ods,
    ods_number,
    ods_row,
    ods_text,
    xls,
    xls_number,
    xls_record,
    xlsb,
    xlsb_cell,
    xlsb_number,
    xlsb_row,
)
from torquetrace.base.errors import UnusableError
from torquetrace.base.workbooks.archive import PACKING_RATIO, SMALL_PART_BYTES
from torquetrace.batch import limits
from torquetrace.batch.reading.grids import grids_of

HP = 0.74569987
POWERS = {
    "plain": 7.5, "footnote": 37, "struck digit": 37, "unit": 50 * HP, "scaled": 37,
    "currency": 50 * HP, "condition": 0.37, "text unit": 50 * HP, "formula": 45, "merged": 55,
    "below": 55,
}  # fmt: skip
ERRORS = {
    "struck cell": "'37' is struck out",
    "percent": "'80%' is a plain number",
    "error": "its formula gives #DIV/0!",
    "date": "the date or time 2026-07-08,",
    "disguise": "shows another number",
}


@pytest.fixture(params=["xls", "ods"])
def plant(request):
    return (Path(__file__).parent / "samples" / f"plant.{request.param}").read_bytes()


def test_cells_are_read_as_they_are_seen(size, plant):
    outcome = size(plant)
    read = dict(zip((r["reference"] for r in outcome.rows), outcome.values("power"), strict=True))
    for name, cause in ERRORS.items():
        assert cause in read.pop(name)
    assert read == pytest.approx(POWERS)
    first = outcome.rows[0]
    assert (first["row"], first["passed_through"]) == (4, {"Remark": "007"})
    assert first["duty"] == {"power": 7.5, "speed": 990, "ambient": 40}


def test_sheets(size, listed, plant):
    with ExitStack() as resources:
        grids = grids_of(listed(plant), "", 100, resources)
    assert [grid.name for grid in grids] == ["Hall 1", "Hall 2", "Empty"]
    assert size(plant, sheet="old").values("power") == [1]
    # Its texts fill several records of the .xls, and the last is in runs.
    assert size(plant, sheet="hall 2").values("power") == list(range(1, 14))
    with pytest.raises(UnusableError, match="no sheet 'Hall 3'; it has Old, Hall 1, Hall 2, Empty"):
        size(plant, sheet="Hall 3")


def test_xlsb(size):
    shared = [xlsb_cell(7, column, 0, struct.pack("<I", column)) for column in (0, 1)]
    content = xlsb(
        xlsb_row(1, *shared),
        xlsb_row(2, xlsb_number(0, 50, style=2)),
        xlsb_row(3, xlsb_number(1, 990)),
        xlsb_row(4, xlsb_number(0, 37, style=1)),
        xlsb_row(5, xlsb_cell(3, 0, 0, b"\x2a")),
        xlsb_row(6, xlsb_number(0, 46211, style=3)),
        texts=[("437", 0, 1, 1, 0), ("7352", 3, 2)],
        merges=[(2, 3, 0, 0)],
    )
    outcome = size(content)
    *powers, struck, error, date = outcome.values("power")
    assert powers == pytest.approx([37, 50 * HP, 50 * HP])
    assert outcome.duties[0]["speed"] == 735
    assert "is struck out" in struck
    assert "its formula gives #N/A" in error
    assert "the date or time 2026-07-08," in date
    assert "Old" not in outcome.notes
    assert size(content, sheet="Old").summary.rows == 6


def test_a_cell_that_calamine_skips_is_not_taken_as_empty(size):
    in_runs = xlsb_cell(62, 2, 0, b"\0" + books.wide("spare"))
    beside = books.xlsb_record(16, struct.pack("<Id", 0, 990))
    (row,) = size(xlsb(xlsb_row(1, xlsb_number(0, 5), beside, in_runs))).rows
    assert row["duty"] == {"power": 5, "speed": 990}
    assert row["passed_through"] == {"Column 3": "#UNREAD"}


def test_a_chart_in_an_xls_sheet_is_passed_over(size):
    chart = books.xls_part(0x20, xls_number(1, 0, 77))
    merge = xls_record(0xE5, "5H", 1, 1, 2, 0, 0)
    content = xls(xls_number(1, 0, 5), xls_number(2, 1, 990), chart, merge)
    assert size(content).values("power") == [5, 5]


@pytest.mark.parametrize(
    "content",
    [
        xls(xls_record(6, "3H8sH4xHBH", 1, 0, 0, b"\3\0\0\0\0\0\xff\xff", 0, 3, 0x1E, 5)),
        xls(xls_record(6, "3HdH4xHBH", 1, 0, 0, 0, 2, 3, 0x1E, 5)),
        ods(ods_row('<table:table-cell table:formula="of:=5"/>')),
    ],
    ids=["xls, empty", "xls, zero", "ods"],
)
def test_a_formula_without_a_result(size, content):
    assert "its formula has no saved result" in size(content).rows[0]["error"]


def test_ods_repeats_groups_and_inherited_styles(size):
    styles = (
        '<style:style style:name="gone" style:family="table-cell">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>'
        '<style:style style:name="heir" style:family="table-cell" style:parent-style-name="gone"/>'
    )
    rows = (
        '<table:table-column/><table:table-column table:default-cell-style-name="heir"/>'
        f"<table:table-row-group>{ods_row(ods_number(5), repeats=2)}</table:table-row-group>"
        + ods_row('<table:table-cell table:number-columns-repeated="16384"/>', repeats=1_000_000)
        + ods_row(ods_number(90, 'table:number-columns-repeated="2"'))
    )
    outcome = size(ods(rows, styles))
    assert [row["row"] for row in outcome.rows] == [2, 3, 1_000_004]
    assert outcome.values("power")[:2] == [5, 5]
    assert outcome.rows[2]["error"].startswith("speed: '90' is struck out")


@pytest.mark.long
def test_an_ods_list_of_similar_rows_may_shrink_more_than_an_xlsx(listed):
    rows = (ods_row(ods_number(row), *[ods_text("IP55, foot mounted")] * 14) for row in range(6000))
    content = ods("".join(rows))
    assert len(content) * PACKING_RATIO < SMALL_PART_BYTES
    with ExitStack() as resources:
        (grid,) = grids_of(listed(content), "", limits.ROWS, resources)
        assert sum(1 for _ in grid.lines()) == 6001


ENCRYPTED = "<manifest><file-entry><encryption-data/></file-entry></manifest>"
REFUSED = [
    ("has a password", lambda: books.compound("EncryptedPackage", b"")),
    ("has a password", lambda: xls(shared=xls_record(0x2F, "3H", 0, 1, 2))),
    ("has a password", lambda: ods("", **{"META-INF/manifest.xml": ENCRYPTED})),
    ("Excel 95 or older", lambda: books.compound("Book", b"")),
    ("an Office file but not a workbook", lambda: books.compound("WordDocument", b"")),
    ("damaged", lambda: xls()[:2000]),
    ("damaged", lambda: xls().replace(struct.pack("<II", 3, 4), struct.pack("<II", 3, 2))),
    ("damaged", lambda: xlsb(b"\5\x7f")),
    ("damaged", lambda: ods(ods_row(ods_number("five")))),
    ("spans more than 10000000 cells", lambda: xls(xls_number(65535, 255, 1))),
    ("spans more than", lambda: xlsb(xlsb_row(1_000_000, xlsb_number(400, 1)))),
    ("more than 1048576 rows", lambda: xlsb(xlsb_row(4_000_000_000, xlsb_number(0, 1)))),
    ("more than 500 columns", lambda: xlsb(xlsb_row(1, xlsb_number(16383, 1)))),
    ("unpacks to 20 MB", lambda: xlsb(bytes(20 << 20))),
    (
        "more than 256 MB of text",
        lambda: xlsb(
            *(xlsb_row(row, xlsb_cell(7, 0, 0, bytes(4))) for row in range(1, 40_000)),
            texts=[("x" * 8000,)],
        ),
    ),
    ("repeats cells", lambda: ods(ods_row(ods_number(5), repeats=10**12))),
    ("repeats cells", lambda: ods(ods_row(ods_text(f'<text:s text:c="{10**12}"/>')))),
    (
        "more than 500 columns",
        lambda: ods(ods_row(ods_number(5, f'table:number-columns-repeated="{10**12}"'))),
    ),
    ("cell of more than 32767", lambda: ods(ods_row(ods_text("x" * 40_000)))),
    ("unpacks to 20 MB", lambda: ods(" " * (20 << 20))),
    ("more than 100 sheets", lambda: ods("", sheets=101)),
]


@pytest.mark.parametrize(("cause", "content"), REFUSED, ids=[cause for cause, _ in REFUSED])
def test_refused_with_its_cause(size, cause, content):
    with pytest.raises(UnusableError, match=cause):
        size(content())


def test_a_declared_size_that_calamine_would_reserve_does_not_end_the_process(size):
    content = xls(xls_record(0x200, "IIHHH", 0, 2**32 - 1, 0, 256, 0), xls_number(1, 0, 5))
    try:
        assert size(content).values("power") == [5]
    except UnusableError as error:
        assert "of memory" in str(error) or "damaged" in str(error)


def test_a_workbook_that_takes_too_long(size, monkeypatch):
    monkeypatch.setattr(limits, "BINARY_SECONDS", 0)
    with pytest.raises(UnusableError, match="takes over 0 s to open"):
        size(xls(xls_number(1, 0, 5)))


def test_a_damaged_workbook_is_sized_or_refused(size, plant):
    chance = random.Random(1)
    for _ in range(15):
        content = bytearray(plant)
        content[chance.randrange(4, len(content))] = chance.randrange(256)
        try:
            assert size(bytes(content)).summary.rows
        except UnusableError as error:
            assert str(error).isprintable()
