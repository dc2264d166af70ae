"""A workbook that was exported before the rules changed."""

import pytest

from kb.loader import load_book

SIZES, TORQUE = "Demo Sizes", "Nominal torque [Nm]"
FILE, FACTORS = "demo/sizes.csv", "demo/factors.yaml"
LONG_HUB = "30;long;45;50\n"


def test_an_untouched_workbook_undoes_nothing_and_says_so(excel, small, altered):
    imported = excel.imported(newer := altered(small, FILE, "20,200", "20,190"))
    assert imported.files == newer.files
    assert imported.notes[0].startswith("The rules have changed in 'Demo Sizes' since")


def test_edits_to_other_cells_are_merged(excel, small, altered):
    newer = altered(altered(small, FILE, "20,200", "20,190"), "demo/hubs.csv", LONG_HUB, "")
    excel.cell(SIZES, 2, "Max speed [rpm]").value = 4800
    assert excel.lines(newer) == ["-20,190,5000,2", "+20,190,4800,2"]


def test_importing_twice_changes_nothing_more(excel):
    excel.cell(SIZES, 2, TORQUE).value = 210
    excel.cell("Demo Heat factor", 3, "Up to [°C]").value = 90
    *kept, _ = excel.rows("Shared Machines")
    excel.fill("Shared Machines", [["air/mills", "Air", "Mills", "heavy"], *kept])
    excel.fill("Shared Aliases", [["mill", "air/mills", "Short for it."]])
    assert excel.imported(load_book(excel.imported().files)).edits == []


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        (
            "demo/hubs.csv",
            "long;45",
            "long;46",
            "changed this from '45' to '46', and the workbook says '48'",
        ),
        ("demo/hubs.csv", LONG_HUB, "", "this row was removed or renamed"),
        ("demo/hubs.csv", "long;45", "wide;45", "this row was removed or renamed"),
        ("demo/hubs.csv", "max_bore [mm]", "max_bore [cm]", "has another unit"),
    ],
)
def test_two_changes_to_one_cell_clash(excel, small, altered, file, old, new, cause):
    excel.cell("Demo Hubs", 4, "Max bore [mm]").value = 48
    (problem,) = excel.problems(altered(small, file, old, new))
    assert problem.startswith("'Demo Hubs'!C9: since the export, ")
    assert cause in problem


def test_a_row_that_changed_meanwhile_is_not_deleted(excel, small, altered):
    excel["Demo Hubs"].delete_rows(9)
    (problem,) = excel.problems(altered(small, "demo/hubs.csv", "long;45", "long;46"))
    assert "the rules changed the row '30 long', which is deleted here" in problem


def test_a_row_added_on_both_sides_must_agree(excel, small, altered):
    excel.fill("Demo Hubs", [*excel.rows("Demo Hubs"), [40, "long", 60, 70]])
    (problem,) = excel.problems(
        altered(small, "demo/hubs.csv", "55;40\n", "55;40\n40;long;65;70\n")
    )
    assert "a row of this name was added to the rules, with other values" in problem


def test_an_edit_never_lands_in_another_rule_for_the_same_fact(excel, small, altered):
    rule = "  - derive: margin\n    label: Margin\n    source: Method\n"
    two = f"{rule}    when: hours > 16 h\n    value: 1\n\n{rule}    when: hours <= 16 h\n"
    excel.cell("Demo Margin", 1, "Margin").value = 1.1
    (problem,) = excel.problems(altered(small, FACTORS, rule, two))
    assert problem.startswith("'Demo Margin': since the export, this table's rule was changed")
