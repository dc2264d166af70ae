"""CSV and JSON Lines as people and programs save them."""

import json

import pytest

from torquetrace.base.errors import UnusableError

HEADER = "Tag,Power [kW],Speed,Machine,Ambient [°C]\n"
FIRST, SECOND = "Rührer 1,45,1500,mixer,50\n", "F-2,7.5,2950,fan,\n"
CLEAN = HEADER + FIRST + SECOND
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
DUTIES = [
    {"power": 45, "speed": 1500, "machine": "mixer", "ambient": 50},
    {"power": 7.5, "speed": 2950, "machine": "fan"},
]
SAVED = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "two encodings": HEADER.encode() + (FIRST + SECOND).encode("cp1252"),
    **{
        f"header in {encoding}": HEADER.encode(encoding, "replace") + (FIRST + SECOND).encode()
        for encoding in ("cp850", "mac-roman", "gbk", "ascii")
    },
    "ruled": HEADER + "-----,-----\n" + FIRST + SECOND + "=====\n",
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "semicolons": GERMAN,
    "sep line": "sep=;\n" + GERMAN,
    "sep line, rare delimiter": "sep=~\n" + CLEAN.replace(",", "~"),
    "tabs": GERMAN.replace(";", "\t").encode("utf-16"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " , "),
    "quoted": CLEAN.replace("7.5", '"7,5"').replace("mixer", ' "mixer" '),
    "titles": "Motor list, hall 2; rev. B\nSpeed,as on the plate\n\n,,,,\n" + CLEAN,
    "title block": "Ambient:,40,Hours:,24\nRev.,2,Date,2026-01-05\n" + CLEAN,
    "empty rows": HEADER + "\n" + FIRST + ",,,,\n  \n" + SECOND + "\n\n",
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "trailing delimiters": HEADER + (FIRST + SECOND).replace("\n", ",\n"),
    "short row": CLEAN.replace("fan,", "fan"),
    "n/a": CLEAN.replace("fan,", "fan,N/A"),
    "dash": CLEAN.replace("fan,", "fan,–"),
    "units row": "Tag,Power,Speed,Machine,Ambient\n,[kW],1/min,-,°C\n" + FIRST + SECOND,
    "units twice": HEADER + ",kW,-,,°C\n" + FIRST + SECOND,
    "group row": ",Motor,,Driven,Site\nTag,kW,rpm,machine,Temp\n" + FIRST + SECOND,
    "header on each page": HEADER + FIRST + HEADER + SECOND,
    "totals": HEADER + FIRST + "Subtotal hall 1,45,,,\n" + SECOND + "Total:,52.5,4450,,50\n",
    "json lines": "".join(
        json.dumps({"tag": tag} | duty) + "\r\n\n"
        for tag, duty in zip(["Rührer 1", "F-2"], DUTIES, strict=True)
    ).encode("utf-16"),
    "request bodies": "".join(
        json.dumps({"reference": tag, "duty": duty}) + "\n"
        for tag, duty in zip(["Rührer 1", "F-2"], DUTIES, strict=True)
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_same_answers_as_a_clean_file(size, way):
    outcome = size(SAVED[way])
    assert outcome.duties == DUTIES
    assert [row["reference"] for row in outcome.rows] == ["Rührer 1", "F-2"]
    # HRC's printed example
    assert outcome.rows[0]["results"][0]["size"] == "180"


def test_a_units_row_gives_the_unit(size):
    outcome = size("Power,Speed,Temperature\nHP,RPM,°F\n100,1780,104\n")
    assert outcome.duties == [{"power": pytest.approx(74.569987), "speed": 1780, "ambient": 40}]


@pytest.mark.parametrize("unit", ["kVA", "(kVA)", "[%]"])
def test_an_unknown_unit_below_the_header_is_not_ignored(size, unit):
    outcome = size(f"Power,Speed,Machine\n{unit},rpm,\n100,1780,fan\n")
    assert outcome.duties == [{"speed": 1780, "machine": "fan"}]
    assert f"'Power {unit}' was not used" in outcome.notes


def test_a_first_row_without_figures_is_not_taken_for_units(size):
    outcome = size("Tag,Power,Speed,Load class,Driver\nspare,(tbd),-,M,motor\nP-2,5,990,G,motor\n")
    assert [row["reference"] for row in outcome.rows] == ["spare", "P-2"]


def test_what_is_left_out_is_named_and_a_drive_called_total_is_kept(size):
    outcome = size("Hall 2\nTag,kW,rpm\nTotal air fan,5,990\nspare,,\nTotal,5,\n")
    assert [row["row"] for row in outcome.rows] == [3, 4]
    assert "row 1 ('Hall 2'), row 5 ('Total 5')" in outcome.notes


@pytest.mark.parametrize(
    "second", ["Tag,HP,rpm,Machine", "Tag,HP,rpm,Machine,Ambient,Driver", ",HP,rpm"]
)
def test_a_second_table_with_other_units_is_refused(size, second):
    with pytest.raises(UnusableError, match="row 3 is a header that differs from the one in row 1"):
        size(f"Tag,kW,rpm,Machine\nA,5,990,fan\n{second}\nB,100,1780,fan\n")


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("B,fast,990,", "power: 'fast' is not a number"),
        ("B,0,-1,", "power: must be more than 0 kW, not 0 kW; speed: must be more than 0 rpm"),
        ("B,#N/A,990,", "power: '#N/A' is not a number"),
        ("B,7,5,990,", "it has 5 cells and the header 4"),
        ("B,7,5,990,x", "left over: 'x'"),
        ('"B,5,990,', "a quotation mark opens a cell and is not closed"),
    ],
)
@pytest.mark.parametrize("remark", ["", 'shaft 2"'])
def test_a_bad_row_gets_its_own_error(size, bad, cause, remark):
    outcome = size(f"Tag,kW,rpm,Remark\nA,1,990,\n{bad}\nC,3,990,\nD,4,990,{remark}\n")
    first, error, *rest = outcome.values("power")
    assert [first, *rest] == [1, 3, 4]
    assert cause in error
    assert outcome.summary.errors == [(3, error)]


def test_a_cell_may_hold_several_lines(size):
    outcome = size('kW,rpm,Remark\n5,990,"one, two\nthree"\n6,990,\n')
    assert [row["passed_through"]["Remark"] for row in outcome.rows] == ["one, two\nthree", None]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ('{"power": 5,', "it is not JSON"),
        ("[1]", "it is not an object"),
        ('{"power": 5, "power": 6}', "'power' is given twice"),
        ('{"power": true}', "a number is needed, not true"),
        ('{"power": NaN, "other": 1e999}', "a finite number is needed"),
        ('{"power": [5], "other": "\\ud800"}', "one value is needed"),
        ('{"power": ' + "9" * 5000 + "}", "at most 200 characters"),
        ("[" * 50_000, "nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_json_line_gets_its_own_error(size, bad, cause):
    error, power = size(bad + '\n{"Motor HP": 1.125, "speed": 990}\n').values("power")
    assert cause in error
    assert power == pytest.approx(1.125 * 0.74569987)
