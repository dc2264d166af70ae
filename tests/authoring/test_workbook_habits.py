"""What people do to a workbook, and what Excel does to what they type."""

import datetime

import pytest

from kb.lint import check_book

SIZES, HUBS, HEAT, MACHINES = "Demo Sizes", "Demo Hubs", "Demo Heat factor", "Shared Machines"
TORQUE = "Nominal torque [Nm]"


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (210, "210"),
        (210.0, "210"),
        ("210", "210"),
        (" 210\u00a0Nm ", "210"),
        ("210,5", "210.5"),
        ("2 100", "2100"),
        (200 * 1.1, "220"),
        (210.125, "210.1250"),
        (1e-05, "0.00001"),
        ("0.21 kNm", "0.21 kNm"),
    ],
)
def test_a_number_is_read_as_meant(excel, value, written):
    excel.cell(SIZES, 2, TORQUE).value = value
    assert excel.lines() == ["-20,200,5000,2", f"+20,{written},5000,2"]


def test_the_same_values_in_another_form_are_no_change(excel):
    excel.cell(SIZES, 0, TORQUE).value = " NOMINAL TORQUE\n[NM]"
    excel.cell(SIZES, 1, "Size").value = 10
    excel.cell(SIZES, 2, "Size").value = "20"
    excel.cell(SIZES, 1, "Weight [kg]").value = "1,0"
    excel.cell(HUBS, 1, "Max bore [mm]").value = "22,50"
    excel.cell(MACHINES, 1, "Name").value = " Fans_x000D_\n"
    assert excel.imported().edits == []


def test_a_number_is_written_like_its_neighbours(excel):
    excel.cell(HUBS, 2, "Max bore [mm]").value = 31.5
    excel.cell(HEAT, 1, "Up to [°C]").value = 35
    excel.cell(HEAT, 2, "Over [°C]").value = 35
    assert [line for line in excel.lines() if line[0] == "+"] == [
        "+        - {to: 35 °C, value: 1.0}",
        "+        - {above: 35 °C, to: 60 °C, value: 1.2}  # indoors",
        "+20;plain;31,5;25",
    ]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (datetime.datetime(2026, 5, 1), "Excel took this for a date or time (2026-05-01)"),
        (datetime.time(3, 1), "Excel took this for a date or time (03:01:00)"),
        ("1,330", "could be a decimal or 1330"),
        ("1.330", "could be a decimal or 1330"),
        ("=B6*2", "this formula has no stored result"),
        ("#REF!", "shows the error #REF!"),
        (1e300, "too large"),
        ("2\u200b0", "invisible character"),
        ("x" * 5000, "at most 4000 characters"),
    ],
)
def test_a_doubtful_cell_is_refused_by_its_address(excel, value, cause):
    excel.cell(SIZES, 2, TORQUE).value = value
    (problem,) = excel.problems()
    assert problem.startswith("'Demo Sizes'!B7: ")
    assert cause in problem


def test_every_doubtful_cell_is_named_in_one_run(excel):
    excel.cell(SIZES, 1, TORQUE).value = "#REF!"
    excel.cell(HUBS, 1, "Length [mm]").value = "1,000"
    excel.cell("Demo Duty factor", 2, "Load class").value = "light"
    excel.cell("Demo Cases", 1, "Duty").value = "power: ["
    addresses = {problem.partition(":")[0] for problem in excel.problems()}
    assert addresses == {
        "'Demo Sizes'!B6",
        "'Demo Hubs'!D6",
        "'Demo Duty factor'!B8",
        "'Demo Cases'!C5",
    }


def test_sorting_changes_nothing_but_edits_still_find_their_row(excel):
    excel.cell(SIZES, 2, TORQUE).value = 210
    excel.cell(HEAT, 3, "Up to [°C]").value = 90
    for tab in (SIZES, HUBS, HEAT, MACHINES, "Demo Duty factor", "Demo Cases"):
        excel.fill(tab, excel.rows(tab)[::-1])
    assert excel.lines() == [
        "-          to: 80 °C",
        "+          to: 90 °C",
        "-20,200,5000,2",
        "+20,210,5000,2",
    ]
    assert (
        "'Demo Sizes': the rows keep the order that they have in the rules."
        in excel.imported().notes
    )


def test_rows_are_inserted_where_they_stand_and_blank_ones_skipped(excel):
    first, second, *others = excel.rows(SIZES)
    excel.fill(SIZES, [[5, 50, 7000, "-"], first, [], second, [25, 300, 4500, 3], others[0]])
    assert excel.imported().files["demo/sizes.csv"].splitlines()[2:] == [
        "5,50,7000,-",
        "010,100,6000,1.00",
        "20,200,5000,2",
        "25,300,4500,3",
        "30,400,4000,4.5",
    ]


def test_a_band_is_split(excel):
    cold, warm, hot = excel.rows(HEAT)
    warm[2] = 45
    excel.fill(HEAT, [cold, warm, [None, 45, 60, None, 1.3], hot])
    assert excel.lines()[1:] == [
        "+        - {above: 30 °C, to: 45 °C, value: 1.2}  # indoors",
        "+        - {above: 45 °C, to: 60 °C, value: 1.3}",
    ]


def test_a_new_row_in_a_sorted_sheet_needs_a_place_only_where_order_counts(excel):
    excel.fill(MACHINES, [["air/mills", "Air", "Mills", "heavy"], *excel.rows(MACHINES)[::-1]])
    assert excel.lines() == ["+air/mills,Air,Mills,heavy,"]
    excel.fill(SIZES, [[50, 1600, 2000, 15], *excel.rows(SIZES)[::-1]])
    (problem,) = excel.problems()
    assert problem.startswith("'Demo Sizes'!6:6: rows are tried from the top")


def test_renamed_sheets_and_moved_or_added_columns_are_followed(excel):
    excel.cell(SIZES, 2, TORQUE).value = 210
    page = excel[SIZES]
    page.move_range("B5:B9", cols=5)
    page["B5"], page["B7"] = "My check", "ok"
    page.insert_rows(1, 3)
    page.title = "New sizes"
    excel.workbook.create_sheet("Scratch")["A1"] = 1
    assert excel.lines() == ["-20,200,5000,2", "+20,210,5000,2"]
    assert excel.imported().notes == [
        "'Scratch' is not an exported table, so it is ignored.",
        "'New sizes'!B8: this column is not part of the table, so it is ignored.",
    ]


def test_a_deleted_sheet_leaves_its_table_alone(excel):
    for tab in (HUBS, "Contents", "Choices"):
        excel.workbook.remove(excel[tab])
    imported = excel.imported()
    assert imported.edits == []
    assert imported.notes == [
        "Sheets that are missing leave their tables as they are: 'Demo Hubs'."
    ]


def test_a_copied_sheet_is_refused(excel):
    excel.workbook.copy_worksheet(excel[SIZES])
    assert excel.problems() == [
        "'Demo Sizes' and 'Demo Sizes Copy' hold the same table; delete all but one"
    ]


def test_another_unit_in_a_heading_is_refused(excel):
    excel.cell(SIZES, 0, TORQUE).value = "Nominal torque [kNm]"
    assert excel.problems() == [
        f"'Demo Sizes'!5:5: the heading '{TORQUE}' is missing; put it back as it was"
    ]


@pytest.mark.parametrize(
    ("tab", "row", "heading", "value", "address"),
    [
        (SIZES, 3, TORQUE, "lots", "B8"),
        (SIZES, 3, TORQUE, None, "B8"),
        (HUBS, 4, "Size", 35, "A9"),
        (HEAT, 2, "Over [°C]", 35, "B8"),
        ("Demo Duty factor", 3, "Hours over 10 h", "two", "D9"),
        (MACHINES, 3, "Load class", "hevy", "D8"),
    ],
)
def test_what_the_checks_find_is_named_by_its_cell(excel, tab, row, heading, value, address):
    excel.cell(tab, row, heading).value = value
    imported = excel.imported()
    book, diagnostics = check_book(imported.files)
    assert book is None
    assert [imported.cell_of(d) for d in diagnostics if d.severity == "error"] == [
        f"'{tab}'!{address}"
    ]
