import io
import random
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from torquetrace.base.errors import UnusableError
from torquetrace.batch.run import size_file
from torquetrace.log.store import DecisionLog

LIST = "kW,rpm\n5,990\n"


def zipped(name):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(name, "<a/>")
    return stream.getvalue()


UNUSABLE = {
    "it is empty": b"\xef\xbb\xbf\n",
    "no rows below its header": "kW,rpm\n",
    "no header was found.*'Puissance', 'Vitesse'": "Puissance;Vitesse\n5;990\n",
    "workbook is damaged": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
    "Excel 4 or older": b"\t\4\6\0\0\0\x10\0",
    "OpenDocument file, but not a spreadsheet": zipped("content.xml"),
    "a zip file but not a workbook": zipped("word/document.xml"),
    "damaged or cut short": zipped("xl/workbook.xml")[:-10],
    "it is a PDF": "%PDF-1.7\n",
    "XML or a web page": "<html><table>",
    "binary data": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "starts as UTF-16 text, but is damaged": LIST.encode("utf-16")[:-1],
    "a JSON array": '[\n {"power": 5}\n]',
    "one whole object on each line": '{\n "power": 5,\n "speed": 990\n}',
    "row 3 has a cell of more than 32767": LIST + "5," + "x" * 40_000,
    "row 3 has a cell of more": LIST + '5,"' + "x" * 200_000 + '"',
    "line 3 is longer than": LIST + "x" * 1_100_000,
    "row 3 has more than 500 columns": LIST + "1," * 600,
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_refused_with_its_cause(size, cause):
    with pytest.raises(UnusableError, match=f"cannot read plant.csv: .*{cause}"):
        size(UNUSABLE[cause], source_name="plant.csv")


@pytest.mark.parametrize(
    ("cause", "old", "new"),
    [
        ("unpacks to 20 MB", b"<sheetData>", lambda: b"<sheetData>" + b" " * (20 << 20)),
        ("cell of over 4 MB", b"rpm", lambda: random.Random(1).randbytes(3 << 20).hex().encode()),
        ("cell of more than 32767", b"rpm", lambda: b"x" * 40_000),
        ("more than 500 columns", b'r="B2"', lambda: b'r="XFD2"'),
        ("damaged", b"<worksheet", lambda: b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
        ("damaged", b"</sheetData>", lambda: b""),
        ("damaged", b"<v>5</v>", lambda: b"<v>five</v>"),
    ],
)
def test_a_swollen_or_broken_workbook(size, workbook, repacked, cause, old, new):
    with pytest.raises(UnusableError, match=cause):
        size(repacked(workbook(["kW", "rpm"], [5, 990]), old, new()))


def test_too_many_rows_record_nothing_and_keep_the_old_output(size, tmp_path):
    (tmp_path / "sized.jsonl").write_text("earlier")
    with DecisionLog() as log:
        with pytest.raises(UnusableError, match="more than 60 rows"):
            size(LIST + "5,990\n" * 60, most_rows=60, log=log)
        assert not list(log.rows())
    assert (tmp_path / "sized.jsonl").read_text() == "earlier"
    assert size(LIST + "5,990\n" * 59, most_rows=60).summary.rows == 60


@pytest.mark.parametrize(
    ("source", "target", "cause"),
    [
        ("plant.csv", "plant.csv", "would replace the list itself"),
        ("plant.csv", "link.csv", "would replace the list itself"),
        ("plant.csv", "sized.xls", "must end in one of .xlsx, .csv, .jsonl"),
        ("plant.csv", "nowhere/sized.csv", "cannot write .*No such file"),
        ("missing.csv", "sized.csv", "cannot read .*No such file"),
        (".", "sized.csv", "not an ordinary file"),
    ],
)
def test_unusable_paths(engine, tmp_path, source, target, cause):
    (tmp_path / "plant.csv").write_text(LIST)
    (tmp_path / "link.csv").symlink_to("plant.csv")
    with pytest.raises(UnusableError, match=cause):
        size_file(tmp_path / source, tmp_path / target, engine)
    assert (tmp_path / "plant.csv").read_text() == LIST


PIECES = [
    *',;\t"\n\r{}[]=-°\x1b\x85', "kW", "rpm", "Tag", "Machine", "fan", "1,500", "7.5", "Total",
    "sep=", "row", "decision_id", '{"power":', "\ufffe",
]  # fmt: skip


@pytest.mark.long
@settings(max_examples=150)
@given(
    st.sampled_from(["", "kW,rpm\n", "Tag;HP;rpm;Machine\n", '{"kW": 5, "rpm": 990}\n']),
    st.lists(st.sampled_from(PIECES), max_size=25).map("".join),
    st.sampled_from([".csv", ".jsonl", ".xlsx"]),
)
def test_any_text_is_sized_or_refused(engine, listed, tmp_path, start, rest, suffix):
    target = tmp_path / f"sized{suffix}"
    target.unlink(missing_ok=True)
    try:
        summary = size_file(listed(start + rest), target, engine, catalogues=["hrc"])
    except UnusableError as error:
        assert str(error).isprintable()
        assert not target.exists()
    else:
        assert sum(summary.counts.values()) == summary.rows > 0
