"""For each kind of change in each shipped catalogue, a duty is found whose answer changes."""

from functools import cache

import pytest

from engine.decision import Engine
from kb.loader import load_book
from torquetrace.authoring.diff import compare_books
from torquetrace.authoring.edits import AddRow, RemoveRow, SetCell, apply_edits
from torquetrace.authoring.sheets import read_sheets

CATALOGUES = ["flex", "pex", "hrc", "fd-c", "stemflex"]
RATINGS = {"stemflex": ("hardnesses.csv", "25 75")}
SIZES = {"flex": "D 120", "pex": "140", "hrc": "180", "fd-c": "140-6", "stemflex": "25"}


@pytest.fixture(scope="module")
def alone(book):
    """A book of one catalogue, which is quicker to load, and its sheets."""

    @cache
    def alone(catalogue):
        own = (f"{catalogue}/", "common/")
        files = {n: t for n, t in book.files.items() if n.startswith(own) and "/cases" not in n}
        single = load_book(files)
        return single, read_sheets(single)

    return alone


def confirmed_changes(old, sheets, edits):
    """Both books are asked for each example afresh."""
    new = load_book(apply_edits(old.files, sheets, edits))
    changes, engines = compare_books(old, new)["changes"], (Engine(old), Engine(new))
    for example in (example for change in changes for example in change["examples"]):
        request = example["duty"], [example["catalogue"]]
        before, after = (engine.decide(*request).record()["results"][0] for engine in engines)
        assert before["size"] == example["before"]["size"]
        assert after["size"] == example["after"]["size"]
        assert any(before[key] != after[key] for key in ("status", "size", "build"))
    return changes


def effects(old, sheets, edits):
    return {change["effect"] for change in confirmed_changes(old, sheets, edits)}


def scaled(sheet, row, column, by):
    return SetCell(sheet.id, row, column, f"{float(sheet.row(row).cells[column].text) * by:.5g}")


@pytest.mark.parametrize(
    ("catalogue", "name"),
    [
        ("flex", "operating_factor"),
        ("pex", "operating_factor"),
        ("pex", "temperature_factor"),
        ("hrc", "operating_factor"),
        ("fd-c", "machine_factor"),
        ("stemflex", "safety_factor"),
        ("stemflex", "running_time_factor"),
        ("stemflex", "shock_factor"),
    ],
)
@pytest.mark.long
def test_every_cell_of_a_factor_table(alone, catalogue, name):
    old, sheets = alone(catalogue)
    sheet = sheets[f"{catalogue}/{name}"]
    cells = [(row.key, c.key) for row in sheet.rows for c in sheet.columns if c.role == "data"]
    edits = [scaled(sheet, *cell, 0.95 if n % 2 else 1.05) for n, cell in enumerate(cells)]
    changes = confirmed_changes(old, sheets, edits)
    assert len(changes) == len(cells)
    for change in changes:
        lowered = float(change["after"]) < float(change["before"])
        assert change["effect"] == ("smaller" if lowered else "larger"), change["text"]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("sheet_id", "row", "edge", "expected"),
    [
        ("flex/start_up_addition", 0, "30", "smaller"),
        ("pex/temperature_factor", 1, "41 °C", "smaller"),
        ("hrc/temperature_factor", 0, "25 °C", "larger"),
        ("hrc/allowed_misalignment", 0, "700 rpm", "newly_selected"),
        ("fd-c/start_up_addition.2", 0, "2.5", "smaller"),
        ("stemflex/running_time_factor", 2, "12 h", "larger"),
        ("stemflex/start_up_factor", 0, "150", "smaller"),
    ],
)
def test_the_edge_between_two_bands(alone, sheet_id, row, edge, expected):
    old, sheets = alone(sheet_id.partition("/")[0])
    lower, upper = sheets[sheet_id].rows[row : row + 2]
    edits = [
        SetCell(sheet_id, band.key, key, edge)
        for band, keys in ((lower, ("to", "below")), (upper, ("from", "above")))
        for key in keys
        if band.cells[key].text
    ]
    assert effects(old, sheets, edits) == {expected}


@pytest.mark.sampled
@pytest.mark.parametrize("catalogue", CATALOGUES)
@pytest.mark.parametrize(("by", "expected"), [(1.02, "smaller"), (0.98, "larger")])
def test_a_rating(alone, catalogue, by, expected):
    old, sheets = alone(catalogue)
    file, row = RATINGS.get(catalogue, ("sizes.csv", SIZES[catalogue]))
    edit = scaled(sheets[f"{catalogue}/{file}"], row, "nominal_torque", by)
    assert effects(old, sheets, [edit]) == {expected}


@pytest.mark.parametrize("catalogue", CATALOGUES)
@pytest.mark.long
def test_the_top_speed_of_each_size(alone, catalogue):
    old, sheets = alone(catalogue)
    sheet = sheets[f"{catalogue}/sizes.csv"]
    edits = [scaled(sheet, row.key, "max_speed", 0.9) for row in sheet.rows]
    changes = confirmed_changes(old, sheets, edits)
    assert len(changes) == len(sheet.rows)
    for change in changes:
        low, high = (float(change[side].split()[0]) for side in ("after", "before"))
        assert low < change["examples"][0]["duty"]["speed"] <= high, change["text"]


@pytest.mark.parametrize("catalogue", CATALOGUES)
def test_a_bore(alone, catalogue):
    old, sheets = alone(catalogue)
    sheet = sheets[f"{catalogue}/hubs.csv"]
    size = SIZES[catalogue]
    bored = (r for r in sheet.rows if (r.texts["size"], r.texts["hub"]) == (size, "bored"))
    widest = max(bored, key=lambda row: float(row.texts["max_bore"]))
    edit = scaled(sheet, widest.key, "max_bore", 1.05)
    assert effects(old, sheets, [edit]) == {"smaller"}


@pytest.mark.parametrize("catalogue", CATALOGUES)
def test_the_class_of_a_machine(alone, catalogue):
    old, sheets = alone(catalogue)
    edit = SetCell("common/machines.csv", "stone/brick-presses", "load_class", "G")
    if catalogue == "fd-c":
        edit = SetCell("fd-c/machine_rows.csv", edit.row, "row", "centrifugal_pump_light")
    assert effects(old, sheets, [edit]) == {"smaller"}


@pytest.mark.sampled
@pytest.mark.parametrize("catalogue", CATALOGUES)
def test_a_size_removed_and_added(alone, catalogue):
    whole, sheets = alone(catalogue)
    edits = [
        RemoveRow(sheet.id, row.key)
        for sheet in sheets.values()
        for row in sheet.rows
        if SIZES[catalogue] in (row.texts.get("size"), row.texts.get("size_d5"))
    ]
    without = load_book(apply_edits(whole.files, sheets, edits))
    for old, new, expected in ((whole, without, "larger"), (without, whole, "smaller")):
        changes = compare_books(old, new)["changes"]
        (change,) = (c for c in changes if c["file"] == f"{catalogue}/sizes.csv")
        assert change["effect"] == expected
        sizes = [change["examples"][0][side]["size"] for side in ("before", "after")]
        assert SIZES[catalogue] in sizes


def test_a_new_machine(alone):
    old, sheets = alone("hrc")
    cells = {"id": "pumps/zorb", "group": "Pumps", "name": "Zorbs", "load_class": "M"}
    assert effects(old, sheets, [AddRow("common/machines.csv", cells)]) == {"newly_selected"}


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("demo/factors.yaml", " * heat_factor", "", "smaller"),
        ("demo/factors.yaml", "{refer: Ask the maker.}", "3", "newly_selected"),
        ("demo/factors.yaml", "value: 2.5", "value: 2.501", "larger"),
        ("demo/catalogue.yaml", "<= rated_torque", "<= 0.9 * rated_torque", "larger"),
        ("demo/catalogue.yaml", "<= hub.max_bore", "<= hub.max_bore + 2 mm", "smaller"),
        (
            "demo/catalogue.yaml",
            "label: Top speed",
            "label: Top speed\n    when: driver == 'motor'",
            "newly_selected",
        ),
        ("common/inputs.yaml", "assume: 8", "assume: 12", "larger"),
        ("common/inputs.yaml", "most: 24", "most: 16", "withdrawn"),
        ("common/aliases.csv", "stone/crushers", "air/fans", "smaller"),
        ("demo/hubs.csv", "30;plain;40", "30;plain;42", "same"),
        ("demo/hubs.csv", "30;plain;40;30\n30;long;45;50", "30;long;45;50\n30;plain;40;30", "same"),
        ("demo/hubs.csv", "22,5;20", "22,5;21", "unread"),
        ("demo/factors.yaml", "Table 5", "Table 6", "unread"),
        (
            "demo/factors.yaml",
            "duty_factor * heat_factor",
            "heat_factor * duty_factor",
            "none_found",
        ),
    ],
)
def test_other_changes_in_a_book_with_other_inputs(small, altered, file, old, new, expected):
    (change,) = compare_books(small, altered(small, file, old, new))["changes"]
    assert change["effect"] == expected


def test_a_formula_that_cuts_both_ways_shows_both_smaller_first(small, altered):
    new = altered(small, "demo/factors.yaml", "duty_factor * heat_factor * margin", "1.4")
    (change,) = compare_books(small, new)["changes"]
    assert [example["direction"] for example in change["examples"]] == ["smaller", "larger"]


def test_one_change_does_not_hide_another(small, altered):
    """The larger factor for fans must not mask that size 20 is now allowed more."""
    new = altered(small, "demo/factors.yaml", "up to 10 h: 1,", "up to 10 h: 1.2,")
    changes = compare_books(small, altered(new, "demo/sizes.csv", "20,200", "20,210"))["changes"]
    assert [(c["file"], c["effect"]) for c in changes] == [
        ("demo/sizes.csv", "smaller"),
        ("demo/factors.yaml", "larger"),
    ]


def test_two_factors_that_pull_apart_are_each_shown_alone(small, altered):
    new = altered(small, "demo/factors.yaml", "up to 10 h: 1,", "up to 10 h: 1.2,")
    new = altered(new, "demo/factors.yaml", "value: 1.0}", "value: 0.9}")
    changes = compare_books(small, new)["changes"]
    assert [(c["after"], c["effect"]) for c in changes] == [("0.9", "smaller"), ("1.2", "larger")]


def test_neighbouring_ratings_that_pull_apart(small, altered):
    new = altered(small, "demo/sizes.csv", "200,5000,2\n30,400", "180,5000,2\n30,450")
    changes = compare_books(small, new)["changes"]
    assert [(c["after"], c["effect"]) for c in changes] == [
        ("450 Nm", "smaller"),
        ("180 Nm", "larger"),
    ]


def test_a_search_that_runs_out_says_so(small, altered, monkeypatch):
    monkeypatch.setattr("torquetrace.authoring.diff.MOST_TRIES", 1)
    new = altered(small, "demo/sizes.csv", "200,5000,2\n30,400", "180,5000,2\n30,450")
    assert [c["effect"] for c in compare_books(small, new)["changes"]] == ["larger", "not_searched"]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("stemflex/checks.yaml", "vibration_frequency / 10 Hz", "vibration_frequency / 20 Hz"),
        ("common/torque.yaml", "formula: torque\n", "formula: 0.5 * torque\n"),
    ],
)
def test_a_formula_that_only_unusual_inputs_reach(alone, altered, file, old, new):
    book, _ = alone("stemflex")
    (change,) = compare_books(book, altered(book, file, old, new))["changes"]
    assert change["effect"] in ("smaller", "newly_selected")
