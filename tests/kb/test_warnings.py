"""Slips in figures are found where they stand, and a true oddity can be acknowledged."""

import pytest

from kb.lint import check_book

TABLE = "- {derive: factor, source: S, table: {rows: load, values: {G: 1, M: 1.75, S: %s}}}"


@pytest.mark.parametrize(
    ("name", "old", "new", "code"),
    [
        ("flex/sizes.csv", ",1330,", ",13300,", "outlier"),
        ("flex/sizes.csv", ",1330,", ",133,", "outlier"),
        ("flex/sizes.csv", "4500,24,", "4500,240,", "outlier"),
        ("flex/sizes.csv", ",14675,", ",146750,", "outlier"),
        ("flex/sizes.csv", ",1330,", ",3130,", "falling-rating"),
        ("flex/sizes.csv", ",2050,", ",2500,", "odd-limit"),
        ("stemflex/hardnesses.csv", "12,60,800,", "12,60,380,", "falling-rating"),
        ("stemflex/flywheels.csv", ",466.7,", ",4667,", "outlier"),
        ("hrc/factors.yaml", "M: 1.75,", "M: 17.5,", "outlier"),
        ("hrc/factors.yaml", "S: 3.5}", "S: 2.4}", "odd-factor"),
        ("hrc/factors.yaml", "value: 1.8}", "value: 1.18}", "odd-factor"),
        ("stemflex/factors.yaml", "piston_1: 2.7}", "piston_1: 2.1}", "odd-factor"),
        ("stemflex/two_masses.yaml", "heavy: 2.2}", "heavy: 1.2}", "odd-factor"),
        ("fd-c/factors.yaml", "press: 3.00", "press: 1.3", "odd-factor"),
        ("fd-c/clamping_sets.csv", "145,14,90", "145,14,900", "outlier"),
        ("fd-c/clamping_sets.csv", "145,14,90", "154,14,90", "unreachable-row"),
    ],
)
def test_a_slip_in_the_shipped_book(book, name, old, new, code):
    text = book.files[name]
    assert text.count(old) == 1
    slip = text[: text.index(old)].count("\n") + 1
    own = {
        path: text
        for path, text in book.files.items()
        if path.split("/")[0] in ("common", name.split("/")[0])
    }
    reading = check_book(own | {name: text.replace(old, new)})
    assert reading.book
    assert [(d.code, d.at.line) for d in reading.diagnostics if d.at.file == name] == [(code, slip)]


def test_an_oddity_is_acknowledged_on_its_cell(tiny):
    assert tiny.found(TABLE % "1.5") == [("odd-factor", 3)]
    assert tiny.found(TABLE % "{value: 1.5, oddity: Printed so.}") == []


@pytest.mark.parametrize(
    ("about", "found"), [("", []), ("rating", []), ("max_speed", [("falling-rating", 4)])]
)
def test_an_oddity_is_acknowledged_on_its_row(tiny, about, found):
    header, *rows = tiny.base["tiny/sizes.csv"].replace("630", "230").splitlines()
    rows = [row + (f",{about},Printed so." if row[0] == "C" else ",,") for row in rows]
    assert tiny.found(sizes="\n".join([f"{header},about,oddity", *rows])) == found


def test_what_is_kept_on_purpose(tiny):
    rules = """
        - {derive: factor, source: S, value: 1}
        - {derive: spare, source: S, value: 1, oddity: For the next edition.}
        - {input: altitude, label: Altitude, oddity: For the next edition.}
        - {note: never, source: S, when: "no", text: Withdrawn., oddity: Kept for the record.}
    """
    assert tiny.found(rules) == []


def test_a_factor_that_falls_all_the_way_is_no_slip(tiny):
    rows = "{to: 1000 rpm, value: 1}, {above: 1000 rpm, to: 2000 rpm, value: 0.8}"
    rows += ", {above: 2000 rpm, value: 0.5}"
    assert (
        tiny.found(f"- {{derive: factor, source: S, bands: {{of: speed, rows: [{rows}]}}}}") == []
    )
