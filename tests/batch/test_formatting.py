"""A cell's formatting must not change its number."""

import io

import pytest
import xlsxwriter

from torquetrace.batch.run import size_file

HP = 0.74569987
UP, DOWN, STRUCK = {"font_script": 1}, {"font_script": 2}, {"font_strikeout": True}
BOLD = {"bold": True}


@pytest.fixture(params=["shared strings", "inline strings"])
def written(request):
    """A cell is a value, a list of fonts and texts, or a tuple of either and the cell's style."""

    def written(*rows):
        saved = io.BytesIO()
        inline = request.param == "inline strings"
        with xlsxwriter.Workbook(saved, {"constant_memory": inline}) as book:
            sheet = book.add_worksheet()
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, style = cell if isinstance(cell, tuple) else (cell, {})
                    if isinstance(value, list):
                        runs = [book.add_format(r) if isinstance(r, dict) else r for r in value]
                        sheet.write_rich_string(row, column, *runs, book.add_format(style))
                    else:
                        sheet.write(row, column, value, book.add_format(style))
        return saved.getvalue()

    return written


def shown_as(value, code):
    return value, {"num_format": code}


@pytest.mark.parametrize(
    ("cell", "power"),
    [
        (["37", UP, "2"], 37),
        (["37", UP, "12)"], 37),
        (["37", UP, "W"], 37),
        (["37", UP, "1", " hp"], 37 * HP),
        (["37 hp", UP, "3"], 37 * HP),
        (["37", UP, "hp"], 37 * HP),
        (["1", UP, "1", "/", DOWN, "2"], 1.5),
        (["3", BOLD, "7"], 37),
        (("37", UP), 37),
        ([STRUCK, "4", "37"], 37),
        (["37", STRUCK, " 45"], 37),
        ([STRUCK, "50 hp", " 37"], 37),
        # The first run has the cell's font.
        ((["4", BOLD, "37"], STRUCK), 37),
        (shown_as(37000, '0.0," kW"'), 37),
        (shown_as(1_250_000, '#,##0.00,," MW"'), 1250),
        (shown_as(1875, '0.000," kW"'), 1.875),
        (shown_as(37000, '[>=1000]0.0," kW";0" W"'), 37),
        (shown_as(370, '[>=1000]0.0," kW";0" W"'), 0.37),
        (shown_as(37, '[<1]0.00" W";[>999]0," MW";[Blue]0" hp"'), 37 * HP),
        (shown_as(37, "[<1]0%;0"), 37),
        (shown_as(37, "0 [$HP]"), 37 * HP),
        (shown_as(37, "[$HP-409] 0"), 37 * HP),
        (shown_as(370, "0 W"), 0.37),
        (shown_as(37, '0"*"'), 37),
        (shown_as(37.5, "# ?/16"), 37.5),
        (shown_as(37.5, "# ??/100"), 37.5),
        (shown_as(1200, "#\\.##0"), 1200),
        (shown_as(37, '_-* #,##0.00\\ [$€-407]_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-'), 37),
        (shown_as("37", '@" HP"'), 37 * HP),
    ],
    ids=str,
)
def test_read_as_it_is_seen(size, written, cell, power):
    assert size(written(["kW", "rpm"], [cell, 990])).values("power") == pytest.approx([power])


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ((37, STRUCK), "'37' is struck out"),
        (("37 kW", STRUCK), "'37 kW' is struck out"),
        ([STRUCK, "3", STRUCK | BOLD, "7"], "'37' is struck out"),
        ([STRUCK, "30", "-37"], "a part of '30-37' is struck out"),
        (["1", STRUCK, "1", "5"], "a part of '115' is struck out"),
        ([STRUCK, "37", UP, "2"], "'²' is not a number"),
        (["10", UP, "3"], "'10³'"),
        (["7", UP, "5"], "'7⁵'"),
        ([UP, "1", "37"], "'¹37'"),
        (["37", DOWN, "2"], "'37₂'"),
        (shown_as(37000, "0.0,"), "holds 37000, but its number format 0.0, shows 37;"),
        (shown_as(370, '[>=1000]0.0," kW";0'), "shows a unit only for other values"),
        (shown_as(75, '0"."0'), "shows another number"),
        (shown_as(15, '0"0"'), "shows another number"),
        (shown_as(1, '[=1]"37 kW";0'), "shows another number"),
        (shown_as(37, "0 [$kVA]"), "'kVA' is not a unit"),
    ],
    ids=str,
)
def test_what_is_unclear_is_an_error_in_the_output_too(
    size, written, listed, engine, tmp_path, cell, cause
):
    content = written(["kW", "rpm"], [cell, 990])
    assert cause in size(content).rows[0]["error"]
    for output in (tmp_path / "again.xlsx", tmp_path / "again.csv"):
        size_file(listed(content), output, engine, catalogues=["hrc"])
        assert size(output.read_bytes()).rows[0]["error"].startswith("power: ")


def test_a_struck_word_stays_struck_in_the_output(size, written, listed, engine, tmp_path):
    content = written(["kW", "rpm", "Machine"], [5, 990, ("fan", STRUCK)])
    size_file(listed(content), tmp_path / "again.csv", engine, catalogues=["hrc"])
    assert "'fan' is struck out" in size((tmp_path / "again.csv").read_bytes()).rows[0]["error"]


def test_a_negative_number_takes_its_own_section(size, written):
    cells = [shown_as(-4, code) for code in ('0" °C";-0" °F"', '0" °F";-0')]
    cold, unclear = size(written(["kW", "Ambient"], *([5, c] for c in cells))).values("ambient")
    assert cold == -20
    assert "shows a unit only for other values" in unclear


def test_superscripts_in_units(size, written):
    header = [
        "kW",
        ["Speed [min", UP, "-1", "]"],
        ["Driven inertia [kg m", UP, "2", "]"],
        "Ambient",
    ]
    rows = [5, 990, 2, ["40", UP, "0", "C"]], [5, ["990 min", UP, "-1"], ["2 kg m", UP, "2"], 40]
    first, second = size(written(header, *rows)).duties
    assert first == second == {"power": 5, "speed": 990, "driven_inertia": 2, "ambient": 40}


@pytest.mark.parametrize(
    "typed", ["735²", "735*", "735 **", "735*)", "735†", "735¹⁾", "735 rpm²", "735 min⁻¹*"]
)
def test_a_typed_footnote_mark(size, typed):
    assert size(f"kW,rpm\n5,{typed}\n").values("speed") == [735]


@pytest.mark.parametrize("text", ["120 mm²", "3*2.5", "5 m³", "M-1*", "2 rad/s²", "4* spare"])
def test_other_text_keeps_its_marks(size, text):
    assert size(f"kW,rpm,Remark\n5,990,{text}\n").rows[0]["passed_through"] == {"Remark": text}


def test_an_error_cell_is_never_written_as_a_number(size, workbook, repacked):
    content = repacked(workbook(["kW", "rpm", "Remark"], [5, 990, "#N/A"]), b"#N/A", b"42")
    assert size(content).rows[0]["passed_through"] == {"Remark": "#42"}
