import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kb.diagnostics import Place
from torquetrace.authoring.edits import AddRow, EditError, RemoveRow, SetCell, apply_edits
from torquetrace.authoring.sheets import Spot, cited_spot, read_sheets, spot_at

DUTY, HEAT, SIZES = "demo/duty_factor", "demo/heat_factor", "demo/sizes.csv"
SHORT, LONG = "up to 10 h", "over 10 h"


@pytest.fixture(scope="module")
def sheets(small):
    return read_sheets(small)


@pytest.mark.parametrize(
    ("edit", "lines"),
    [
        (
            SetCell(DUTY, "motor, light", LONG, "1,3"),
            ["+          light: {up to 10 h: 1,   over 10 h: 1.3}  # the usual case"],
        ),
        (
            SetCell(DUTY, "engine, heavy", SHORT, "2.4"),
            [
                "+            up to 10 h: {value: 2.4, basis: corrected, printed: 25, "
                "reason: The point is missing.}"
            ],
        ),
        (SetCell(DUTY, "engine, heavy", LONG, "3"), ["+            over 10 h: 3"]),
        (
            SetCell(DUTY, "motor, heavy", LONG, "refer: Ask, please."),
            ['+          heavy: {up to 10 h: 1.5, over 10 h: {refer: "Ask, please."}}'],
        ),
        (
            SetCell(DUTY, "motor, heavy", LONG, "{refer: Ask the maker.}"),
            ["+          heavy: {up to 10 h: 1.5, over 10 h: {refer: Ask the maker.}}"],
        ),
        (
            SetCell(HEAT, "over 30 °C, up to 60 °C", "to", "50 °C"),
            ["+        - {above: 30 °C, to: 50 °C, value: 1.2}  # indoors"],
        ),
        (SetCell("demo/margin", "value", "value", "1.1"), ["+    value: 1.1"]),
        (SetCell("demo/hubs.csv", "20 plain", "max_bore", "31.5"), ["+20;plain;31,5;25"]),
        (
            SetCell("common/machines.csv", "air/fans", "note", "=1+1"),
            ['+air/fans,Air,Fans,light," =1+1"'],
        ),
        (
            SetCell("demo/cases.yaml", "A crusher", "expect", "size: 30, service_factor: 1.5"),
            ["+      size: 30"],
        ),
    ],
)
def test_a_cell_changes_one_line(small, sheets, changed_lines, edit, lines):
    found = changed_lines(small.files, apply_edits(small.files, sheets, [edit]))
    assert found[0].startswith("-")
    assert found[1:] == lines


def test_rows_come_and_go_between_their_neighbours(small, sheets, changed_lines):
    new_size = {"size": "25", "nominal_torque": "300", "max_speed": "4500", "weight": "-"}
    edits = [
        AddRow(SIZES, new_size, after="20"),
        RemoveRow(SIZES, "010"),
        AddRow(HEAT, {"above": "80 °C", "value": "refer: Too hot."}),
        RemoveRow(DUTY, "motor, heavy"),
    ]
    files = apply_edits(small.files, sheets, edits)
    assert changed_lines(small.files, files) == [
        "-          heavy: {up to 10 h: 1.5, over 10 h: 1.75}",
        "+        - {above: 80 °C, refer: Too hot.}",
        "-010,100,6000,1.00",
        "+25,300,4500,-",
    ]
    assert [row.key for row in read_sheets(small, files)[SIZES].rows] == ["20", "25", "30", "40"]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (SetCell("demo/nothing", "a", "b", "1"), "no such sheet"),
        (RemoveRow(SIZES, "50"), "no row '50'"),
        (SetCell(SIZES, "20", "colour", "red"), "no column 'colour'"),
        (SetCell(SIZES, "20", "max_speed", "5,000"), "write 5000 or 5.000"),
        (SetCell(SIZES, "20", "size", "2\x1b[0m"), "invisible character"),
        (RemoveRow("demo/margin", "value"), "single value"),
        (AddRow(DUTY, {"(blocks)": "motor", SHORT: "1"}), "needs a name"),
        (AddRow(DUTY, {"(blocks)": "motor", "(rows)": "light"}), "already a row 'motor, light'"),
        (SetCell(DUTY, "motor, heavy", "(rows)", "light"), "already a row 'motor, light'"),
        (SetCell("demo/cases.yaml", "A fan", "duty", "power: {"), "write it like"),
        (SetCell("demo/cases.yaml", "A fan", "duty", "power: 1,5"), "decimal comma"),
    ],
)
def test_an_edit_that_cannot_be_written_is_refused(small, sheets, edit, cause):
    with pytest.raises(EditError, match=cause):
        apply_edits(small.files, sheets, [edit])


TEXTS = st.text(" a1#:,;\"'{}[]-=&*!|>%@?\\°", min_size=1, max_size=8).filter(str.strip)


@settings(max_examples=300)
@given(data=st.data())
def test_any_edits_read_back_as_they_were_made(small, sheets, data):
    """No text turns into structure, and no other cell moves."""
    sheet = sheets[data.draw(st.sampled_from([DUTY, HEAT, SIZES, "common/machines.csv"]))]
    expected, edits = [], []
    for row in sheet.rows:
        texts = row.texts
        action = data.draw(st.sampled_from(["keep", "set", "remove", "add"]))
        key, text = data.draw(st.sampled_from(sheet.columns)).key, data.draw(TEXTS)
        if action == "remove":
            edits.append(RemoveRow(sheet.id, row.key))
            continue
        other = texts | {key: " ".join(text.split())}
        expected += {"keep": [texts], "set": [other], "add": [texts, other]}[action]
        edits += {
            "set": [SetCell(sheet.id, row.key, key, text)],
            "add": [AddRow(sheet.id, other, row.key)],
        }.get(action, [])
    try:
        files = apply_edits(small.files, sheets, edits)
    except EditError:
        return
    found = read_sheets(small, files)[sheet.id].rows

    def gist(texts):
        return sorted((key, text.replace(",", ".")) for key, text in texts.items())

    assert sorted(gist(row.texts) for row in found) == sorted(map(gist, expected))


def test_a_place_in_a_file_leads_to_its_cell(sheets):
    assert spot_at(sheets, Place(SIZES, 4, 8, 4)) == Spot(SIZES, "20", "max_speed")
    assert spot_at(sheets, Place("demo/catalogue.yaml", 3)) is None
    line = sheets[DUTY].row("motor, heavy").line
    cited = cited_spot(sheets, "demo/factors.yaml", line, ["motor", "heavy", LONG])
    assert cited == Spot(DUTY, "motor, heavy", LONG)


def test_a_bare_number_is_refused_over_a_figure_in_another_unit(book):
    name = "hrc/factors.yaml"
    text = book.files[name].replace("below: 80 °C", "below: 176 °F")
    files = {**book.files, name: text}
    sheets = read_sheets(book, files)
    row = sheets["hrc/temperature_factor"].rows[-1].key
    with pytest.raises(EditError, match="write its unit too: 180 °F or 180 °C"):
        apply_edits(files, sheets, [SetCell("hrc/temperature_factor", row, "below", "180")])
