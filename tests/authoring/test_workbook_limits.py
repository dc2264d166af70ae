"""Files that are not our workbook, or are far too large."""

import base64
import io
import zipfile
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from torquetrace.authoring.workbook import WorkbookError, read_workbook
from torquetrace.authoring.workbook.limits import FILE_BYTES

SHEET = "xl/worksheets/sheet2.xml"


def repacked(content, change, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, part in (parts | change(parts)).items():
            archive.writestr(name, part)
    return stream.getvalue()


def with_rows(rows):
    return lambda parts: {SHEET: parts[SHEET].replace(b"</sheetData>", rows + b"</sheetData>")}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not an Excel workbook"),
        (b"size,torque\n20,200\n", "not an Excel workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "an .xls file or has a password"),
        (bytes(FILE_BYTES + 1), "the limit is 5 MB"),
    ],
    ids=["empty", "csv", "xls", "large"],
)
def test_another_kind_of_file_is_refused(small, content, cause):
    with pytest.raises(WorkbookError, match=cause):
        read_workbook(content, small)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda _: {"xl/media/zeros": bytes(21 << 20)}, "20 MB unpacked"),
        (lambda _: {f"xl/{n}": b"" for n in range(3000)}, "3000 parts"),
        (with_rows(b"<row/>" * 600_000), "600000 XML tags"),
        (with_rows(b'<row r="999999999"><c r="A1"><v>1</v></c></row>'), "down to row 10000"),
        (lambda p: {SHEET: b'<!DOCTYPE a [<!ENTITY b "c">]>' + p[SHEET]}, "not an Excel workbook"),
        (lambda p: {SHEET: p[SHEET][:900]}, "damaged"),
    ],
)
def test_a_swollen_or_broken_workbook_is_refused(small, small_workbook, change, cause):
    with pytest.raises(WorkbookError, match=cause):
        read_workbook(repacked(small_workbook, change), small)


def test_formats_down_to_the_last_cell_do_no_harm(small, small_workbook):
    last = with_rows(b'<row r="1048576"><c r="XFD1048576" s="1"/></row>')
    assert read_workbook(repacked(small_workbook, last), small).edits == []


def test_one_long_text_in_many_cells_is_refused(excel):
    page = excel.workbook.create_sheet("Long")
    for _ in range(200):
        page.append(["x" * 30_000])
    assert "5000000 characters" in excel.problems()[0]


def test_too_many_changes_to_yaml_are_refused(excel):
    excel.fill("Demo Cases", [[f"Case {n}", None, "power: 1"] for n in range(501)])
    assert "takes 500 changes" in excel.problems()[0]


@pytest.mark.parametrize(
    ("cell", "value", "cause"),
    [
        ("B1", 2, "this workbook has format 2, and this program reads 1; upgrade torquetrace"),
        ("A2", "nonsense", "is damaged"),
        ("A2", base64.b64encode(zlib.compress(b" " * (21 << 20))).decode(), "is damaged"),
        ("A1", None, "is not from 'torquetrace rules export'"),
    ],
    ids=["newer", "garbled", "swollen", "foreign"],
)
def test_the_record_of_the_export_must_be_readable(excel, cell, value, cause):
    excel["Export record"][cell] = value
    assert cause in excel.problems()[0]


@settings(max_examples=60)
@given(data=st.data())
def test_damage_anywhere_never_gives_a_traceback(small, small_workbook, data):
    content = bytearray(small_workbook)
    content[data.draw(st.integers(0, len(content) - 1))] ^= data.draw(st.integers(1, 255))
    try:
        assert read_workbook(bytes(content), small).edits == []
    except WorkbookError as error:
        assert error.problems
