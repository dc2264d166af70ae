"""The shipped book through a workbook, through LibreOffice, and from an earlier release."""

import re
from pathlib import Path

import pytest

from kb.loader import load_book
from torquetrace.authoring.edits import SetCell, apply_edits
from torquetrace.authoring.sheets import read_sheets
from torquetrace.authoring.workbook import WorkbookError, read_workbook, write_workbook


@pytest.fixture(scope="module")
def exported(book):
    return write_workbook(book)


def tabs_of(excel):
    return [page.title for page in excel.workbook.worksheets[1:] if page.sheet_state == "visible"]


def another(text):
    """The same text with its last number, or else its last word, changed."""
    if re.search(r"\d", text):
        return re.sub(r"\d+(?=\D*$)", lambda digits: str(int(digits[0]) + 7), text)
    return re.sub(r"(?<=\w)(?=\W*$)|^-$", "x", text)


def comments(files):
    return [re.findall(r"(?:^| )#.*", text, re.M) for text in files.values()]


def test_export_then_import_changes_no_byte(rules_copy, tmp_path, run):
    def contents():
        return {path: path.read_bytes() for path in rules_copy.rglob("*") if path.is_file()}

    before = contents()
    assert run("rules", "export", "book.xlsx", "--rules", rules_copy).returncode == 0
    done = run("rules", "import", "book.xlsx", "--rules", rules_copy)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == "book.xlsx holds no changes. Nothing was written.\n"
    assert contents() == before


@pytest.mark.sampled
@pytest.mark.parametrize("end", [0, -1])
def test_a_cell_of_every_sheet_changes_one_line(book, exported, opened, changed_lines, end):
    excel = opened(book, exported)
    sheets = [name for name, sheet in read_sheets(book).items() if sheet.rows]
    for tab in tabs_of(excel):
        if not (rows := list(excel[tab].iter_rows(excel.top(tab) + 1))):
            continue
        cell = [cell for cell in rows[end] if cell.value is not None][end]
        cell.value = another(cell.value) if isinstance(cell.value, str) else cell.value + 7
    imported = excel.imported()
    assert [edit.sheet for edit in imported.edits] == list(sheets)
    signs = [line[0] for line in changed_lines(book.files, imported.files)]
    assert signs.count("-") == signs.count("+") == len(sheets)
    assert comments(imported.files) == comments(book.files)


def test_a_cell_of_every_column_changes_one_line(book, changed_lines):
    sheets = read_sheets(book)
    for sheet in sheets.values():
        for column in sheet.columns:
            filled = [row for row in sheet.rows if row.cells[column.key].text]
            for row in filled[len(filled) // 2 :][:1]:
                edit = SetCell(sheet.id, row.key, column.key, another(row.cells[column.key].text))
                files = apply_edits(book.files, sheets, [edit])
                assert [line[0] for line in changed_lines(book.files, files)] == ["-", "+"], edit


@pytest.mark.long
def test_the_shipped_workbook_survives_libreoffice(book, exported, resaved):
    (same,) = resaved(shipped_rules=exported)
    assert same != exported
    imported = read_workbook(same, book)
    assert (imported.files, imported.edits) == (book.files, [])


def test_formulas_are_read_as_libreoffice_worked_them_out(excel, opened, changed_lines, resaved):
    excel.cell("Demo Sizes", 2, "Nominal torque [Nm]").value = "=200*1.1"
    excel.cell("Shared Machines", 2, "Note").value = '=IF(1=1,"","x")'
    broken = opened(excel.book, excel.saved())
    broken.cell("Demo Sizes", 1, "Max speed [rpm]").value = "=1/0"
    formulas, error = resaved(formulas=excel.saved(), error=broken.saved())
    assert changed_lines(excel.book.files, read_workbook(formulas, excel.book).files) == [
        '-air/blowers,Air,Blowers,light,"Roots, too"',
        "+air/blowers,Air,Blowers,light,",
        "-20,200,5000,2",
        "+20,220,5000,2",
    ]
    with pytest.raises(WorkbookError, match="'Demo Sizes'!C6: the cell shows the error #DIV/0!"):
        read_workbook(error, excel.book)


def test_a_workbook_of_format_1_still_imports(small, changed_lines):
    """Exported from small/, then changed in two cells. Never write this file anew."""
    imported = read_workbook(Path(__file__).with_name("format-1.xlsx").read_bytes(), small)
    assert imported.notes == []
    assert [line for line in changed_lines(small.files, imported.files) if line[0] == "+"] == [
        "+          heavy: {up to 10 h: 1.6, over 10 h: 1.75}",
        "+20,210,5000,2",
    ]


def test_a_sheet_has_its_source_units_and_drop_downs(excel):
    heat, machines = excel["Demo Heat factor"], excel["Shared Machines"]
    assert [cell.value for cell in heat["A"][:2]] == ["Demo: Heat factor", "Source: Table 5"]
    assert excel.cell("Demo Heat factor", 2, "Up to [°C]").value == 60
    classes = excel.cell("Shared Machines", 4, "Load class").coordinate
    (rule,) = (rule for rule in machines.data_validations.dataValidation if classes in rule)
    tab, cells = rule.formula1.split("!")
    assert [cell.value for cell in excel[tab][cells.replace("$", "")][0]] == ["light", "heavy"]
    corrected = excel.cell("Demo Duty factor", 4, "Hours up to 10 h")
    assert corrected.comment.text == "corrected (printed: 25): The point is missing."


@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "#N/A", "_x0041_", "1.10", "TRUE"]
)
def test_text_never_becomes_a_formula(small, opened, text):
    files = {name: own.replace("Roots, too", text) for name, own in small.files.items()}
    book = load_book(files)
    content = write_workbook(book)
    excel = opened(book, content)
    assert excel.cell("Shared Machines", 2, "Note").data_type == "s"
    assert read_workbook(content, book).edits == []
