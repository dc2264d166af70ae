"""Files as people type, paste and save them are read as meant or refused, never misread."""

import codecs
import re
import shutil

import pytest

from kb.diagnostics import RuleBookError
from kb.loader import load_book, read_book

TABLE = "- {derive: factor, source: Factors, table: {rows: %s, values: %s}}"
VALUE = "- derive: factor\n  source: Factors\n  value: %s"
FORMULA = "- derive: factor\n  source: Factors\n  formula: %s"


@pytest.mark.parametrize(
    ("rules", "code", "line"),
    [
        (VALUE % "1,75", "decimal-comma", 5),
        (VALUE % '"1,75"', "decimal-comma", 5),
        (FORMULA % "1,75 * 2", "decimal-comma", 5),
        (FORMULA % "max(1,75, 2)", "decimal-comma", 5),
        (TABLE % ("load", "{G: 1, M: 1,75, S: 2}"), "decimal-comma", 3),
        (VALUE % "1\n- {input: shore, label: Shore, one_of: [1,75, 2]}", "decimal-comma", 6),
        (VALUE % "3:1", "not-a-number", 5),
        (VALUE % "1.000", "ambiguous-number", 5),
        (VALUE % "1,000", "ambiguous-number", 5),
        (FORMULA % "speed / 1.500 rpm", "ambiguous-number", 5),
        (VALUE % "1 000", "not-a-number", 5),
        (VALUE % "1\u00a0000", "not-a-number", 5),
        (VALUE % "1'000", "not-a-number", 5),
        (VALUE % "1_000", "not-a-number", 5),
        (VALUE % "0x10", "not-a-number", 5),
        (VALUE % ".inf", "not-a-number", 5),
        (VALUE % "nan", "not-a-number", 5),
        (VALUE % "1.5-2", "not-a-number", 5),
        (VALUE % "1½", "not-a-number", 5),
        (VALUE % "“1.75”", "not-a-number", 5),
        (VALUE % "", "not-a-number", 5),
        (VALUE % '"1\\e[2J"', "invisible-character", 5),
        ("- derive: factor\n\tvalue: 1", "syntax", 4),
    ],
)
def test_refused_with_its_line(tiny, rules, code, line):
    assert tiny.found(rules) == [(code, line)]


@pytest.mark.parametrize(
    ("rules", "factor"),
    [
        (VALUE % "010", 10),
        (VALUE % "1.125", 1.125),
        (VALUE % "\t1.75\t", 1.75),
        ("- derive: factor\n\u00a0\u00a0source: Factors\n  value:\u00a01.75", 1.75),
        (FORMULA % "3 − 1 × 1.25", 1.75),
        (FORMULA % "count(driver == ‘motor’, driver == “motor”)", 2),
        (FORMULA % "count(ambient > −25\u00a0°C, ambient > –25 °C)", 2),
        (TABLE % ("oil", "{no: 1.25, yes: 2}"), 1.25),
    ],
)
def test_read_as_meant(tiny, rules, factor):
    assert tiny.factor(rules) == factor


@pytest.mark.parametrize(("word", "factor"), [("no", 1), ("on", 2), ("off", 3), ("null", 4)])
def test_words_that_yaml_would_type_stay_words(tiny, word, factor):
    declared = "\n- {input: brake, label: Brake, type: choice, choices: [no, on, off, null]}"
    rules = TABLE % ("brake", "{no: 1, on: 2, off: 3, null: 4}") + declared
    assert tiny.factor(rules, brake=word) == factor


@pytest.mark.parametrize("name", ["010", "3:1", "1.000", "no", "1e3"])
def test_a_size_keeps_its_name(tiny, name):
    files = {path: re.sub(r"(?m)^B,", f"{name},", text) for path, text in tiny.base.items()}
    assert tiny.select(files)["size"] == name


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("1.600", "ambiguous-number"),
        ('"1,600"', "ambiguous-number"),
        ('"16,5"', "decimal-comma"),
        ("1,600", "row-length"),
        ("1 600", "not-a-number"),
        ("#REF!", "not-a-number"),
        ("01. Jun", "not-a-number"),
        ("1600 kW", "unit-mismatch"),
    ],
)
def test_a_doubtful_cell_is_refused(tiny, cell, code):
    assert tiny.found(sizes=tiny.base["tiny/sizes.csv"].replace("1600", cell)) == [(code, 5)]


def test_a_decimal_comma_does_not_shift_a_row_into_its_empty_last_column(tiny):
    assert tiny.found(notes="name,bore [mm],length [mm],note\nA,12,5,30,") == [("row-length", 2)]


def test_a_row_never_vanishes_as_a_comment(tiny):
    assert ("syntax", 3) in tiny.found(sizes=tiny.base["tiny/sizes.csv"].replace("B,", "#2,"))


def test_german_thousands_are_refused_beside_decimal_commas(tiny):
    sizes = tiny.base["tiny/sizes.csv"].replace(",", ";").replace("250", "250,5")
    assert tiny.found(sizes=sizes.replace("1600", "1.600")) == [("ambiguous-number", 5)]


def as_german_excel_saves(table):
    def cell(column, text):
        if column in table.columns and table.columns[column].kind in ("number", "list"):
            return text.replace(".", ",")
        return '"' + text.replace('"', '""') + '"' if re.search('[;"]', text) else text

    lines = [";".join(table.headers.values())]
    lines += [";".join(cell(*pair) for pair in row.texts.items()) for row in table.rows]
    return "\r\n".join([*lines, ";" * (len(table.headers) - 1), ""])


def test_every_shipped_table_survives_german_excel(book):
    saved = {name: as_german_excel_saves(table) for name, table in book.tables.items()}
    again = load_book(book.files | saved)
    assert again.tables["flex/sizes.csv"].decimal_mark == ","
    for name, table in book.tables.items():
        assert [row.values for row in again.tables[name].rows] == [row.values for row in table.rows]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("cp1252"),
    ],
    ids=["Windows", "old Mac", "BOM", "UTF-16", "UTF-16 BE", "UTF-16 no BOM", "Windows-1252"],
)
def test_line_ends_and_encoding_change_neither_text_nor_version(tiny, tmp_path, save):
    for name, text in tiny.base.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(save(text))
    book = load_book(tmp_path)
    assert "°C" in book.files["common/inputs.yaml"]
    assert (book.files, book.version) == (tiny.base, load_book(tiny.folder).version)


def test_a_stray_byte_does_not_garble_a_whole_file(tiny, tmp_path):
    shutil.copytree(tiny.folder, tmp_path / "rules")
    (tmp_path / "rules" / "tiny" / "notes.csv").write_bytes("name\nGröße\n".encode() + b"Gr\xf6sse")
    (found,) = read_book(tmp_path / "rules").diagnostics
    assert (found.code, str(found.at)) == ("unreadable", "tiny/notes.csv:3")


def test_a_remark_is_not_lost_to_a_capital_letter(tiny):
    assert tiny.found(notes="name,Basis\nA,corrected") == [("reserved-name", 1)]


def test_the_version_follows_the_content_alone(tiny):
    version = load_book(tiny.base).version
    posted = {name: text.replace("\n", "\r\n") for name, text in reversed(tiny.base.items())}
    assert load_book(posted).version == version
    assert load_book(tiny.files(VALUE % 1.5)).version != load_book(tiny.files(VALUE % 1.6)).version


def test_editors_backup_and_lock_files_are_ignored(tiny, tmp_path):
    shutil.copytree(tiny.folder, tmp_path / "rules")
    for name in (
        *("factor.yaml~", "factor.yaml.bak", "factor.yaml.orig", ".factor.yaml.swp"),
        *("#factor.yaml#", "._factor.yaml", "~$sizes.csv", ".~lock.sizes.csv#", "Thumbs.db"),
        *(".git/config.yml", "__MACOSX/factor.yaml"),
    ):
        path = tmp_path / "rules" / "tiny" / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(b"\0\x01{{{")
    (tmp_path / "rules" / "tiny" / ".#factor.yaml").symlink_to("nobody@host.123")
    assert read_book(tmp_path / "rules").or_raise().files == tiny.base


def test_a_book_in_use_is_shared_only_by_a_folder_with_the_same_content(book, rules_copy, edit):
    assert load_book(rules_copy) is book
    (rules_copy / "hrc/unreadable.csv").write_bytes(b"a,b\0\0\0")
    with pytest.raises(RuleBookError, match="cannot be read"):
        load_book(rules_copy)
    (rules_copy / "hrc/unreadable.csv").unlink()
    edit(rules_copy / "hrc/sizes.csv", "180,3000,950,", "180,3000,951,")
    assert load_book(rules_copy).version != book.version
