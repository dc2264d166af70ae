"""Workbooks as people keep them."""

import io
from datetime import datetime, time

import pytest
import xlsxwriter

from torquetrace.base.errors import UnusableError

HEADER = ["Tag", "Power", "Speed", "Machine", "Ambient"]
ROW = ["M-1", 45, 1500, "mixer", 50]
DUTY = {"power": 45, "speed": 1500, "machine": "mixer", "ambient": 50}


def test_merged_title_group_header_and_cells(size, workbook):
    book = workbook(
        ["Motor list"],
        ["Tag", "Motor", None, None, "Driven machine", None, "Heater"],
        [None, "HP", "rpm", "Shaft", "Type", "Shaft", "kW"],
        ["P-1A", 100, 1780, 60, "fan", 55, 0.2],
        ["P-1B", None, 1180, 65],
    )
    for cells in ("A1:G1", "A2:A3", "B2:D2", "E2:F2", "B4:B5", "E4:E5"):
        book.active.merge_cells(cells)
    shared = {"power": pytest.approx(74.569987), "machine": "fan"}
    outcome = size(book)
    assert outcome.duties == [
        shared | {"speed": 1780, "driver_shaft": 60, "driven_shaft": 55},
        shared | {"speed": 1180, "driver_shaft": 65},
    ]
    assert outcome.summary.passed_through == ["Heater kW"]


def test_a_merged_heading_between_rows_fills_no_inputs(size, workbook):
    book = workbook(HEADER, ["Hall 2"], ROW)
    book.active.merge_cells("A2:E2")
    assert size(book).duties == [{}, DUTY]


def test_the_first_visible_list_is_sized_and_the_others_are_named(size, workbook):
    book = workbook(["Cover sheet"], ["Ambient", 40])
    for name, power in [("Old", 1), ("Hall 1", 2), ("Hall 2", 3)]:
        sheet = book.create_sheet(name)
        sheet.append(HEADER)
        sheet.append(["M-1", power, 1500])
    book["Old"].sheet_state = "hidden"
    outcome = size(book)
    assert outcome.values("power") == [2]
    assert "Only the sheet 'Hall 1' was sized, not 'Hall 2'." in outcome.notes
    assert size(book, sheet="hall 2").values("power") == [3]
    with pytest.raises(UnusableError, match="no sheet 'Hall 3'; it has Sheet, Old, Hall 1, Hall 2"):
        size(book, sheet="Hall 3")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=25*2", "its formula has no saved result"),
        ("#DIV/0!", "its formula gives #DIV/0!"),
        (datetime(2026, 7, 8), "the cell holds the date or time 2026-07-08,"),
        (time(8), "the cell holds the date or time 08:00:00"),
        (True, "a number is needed, not true"),
    ],
)
def test_a_cell_that_is_no_value_is_not_taken_as_empty(size, workbook, cell, cause):
    error, good = size(workbook(HEADER, [*ROW[:4], cell], ROW)).values("ambient")
    assert f"ambient: {cause}" in error
    assert good == 50


def test_formulas_with_results_and_with_a_stand_in_zero(size):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for row, result in [(1, 50), (2, 0)]:
            sheet.write_row(row, 0, ROW[:3])
            sheet.write_rich_string(row, 3, "mi", book.add_format({"bold": True}), "xer")
            sheet.write_formula(row, 4, "=25*2", None, result)
    outcome = size(saved.getvalue())
    assert outcome.duties[0] == DUTY
    assert "no saved result" in outcome.rows[1]["error"]


@pytest.mark.parametrize(
    ("number_format", "power"),
    [
        ('0.0 "HP"', 74.569987),
        ("0\\ \\P\\S", 73.549875),
        ('General" hp";[Red]-0', 74.569987),
        ('#,##0.00_);("x")', 100),
        ('"HP "0', 74.569987),
        ("0000", 100),
        ("# ?/?", 100),
        ("0.00E+00", 100),
    ],
)
def test_a_unit_in_the_number_format_counts(size, workbook, number_format, power):
    book = workbook(HEADER, ["M-1", 100, 1500])
    book.active["B2"].number_format = number_format
    assert size(book).values("power") == pytest.approx([power])


def test_a_tag_keeps_its_zeros_and_a_price_stays_a_number(size, workbook):
    book = workbook(["Tag", "kW", "rpm", "Price"], [7, 5, 990, 120.5])
    book.active["A2"].number_format = "000"
    book.active["D2"].number_format = '0.00\\ "€"'
    (row,) = size(book).rows
    assert (row["reference"], row["passed_through"]) == ("007", {"Price": 120.5})


def test_a_percentage_is_not_a_bare_number(size, workbook):
    book = workbook(HEADER, ["M-1", 0.8, 1500])
    book.active["B2"].number_format = "0%"
    assert "'80%' is a plain number" in size(book).rows[0]["error"]


def test_a_list_away_from_the_corner_with_a_column_that_has_no_header(size, workbook):
    book = workbook([], [None, *HEADER, "Installed"], [], [None, *ROW, datetime(2020, 3, 1), "new"])
    (row,) = size(book).rows
    assert (row["row"], row["duty"]) == (4, DUTY)
    assert row["passed_through"] == {"Installed": "2020-03-01", "Column 8": "new"}


def test_saved_by_a_spreadsheet(size, workbook, resaved):
    book = workbook(HEADER, ["M-1", "=90/2", 1500, '="mix"&"er"', 50], ["M-2", 5, 990, None, '=""'])
    book.active.append(["Total", "=SUM(B2:B3)"])
    book.save(typed := io.BytesIO())
    outcome = size(*resaved(motor_list=typed.getvalue()))
    assert outcome.duties == [DUTY, {"power": 5, "speed": 990}]
