"""`rules diff`, `rules export` and `rules import` as they are typed."""

import json

import pytest

from kb.loader import load_book
from torquetrace.authoring.diff import logged
from torquetrace.log.store import DecisionLog

SIZES, TORQUE = "Demo Sizes", "Nominal torque [Nm]"


@pytest.fixture
def edited(small, small_copy, tmp_path, edit):
    """Size 20 carries less, and size 30 more."""
    folder = tmp_path / "edited"
    for name, text in small.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    edit(folder / "demo/sizes.csv", "20,200", "20,180")
    edit(folder / "demo/sizes.csv", "30,400", "30,450")
    return folder


@pytest.fixture
def sell(command, small_copy):
    def sell(power, reference, rules=small_copy):
        duty = ("--power", power, "--speed", 1000, "--machine", "fan")
        assert command("select", *duty, "--reference", reference, "--rules", rules).exit_code == 0

    return sell


@pytest.fixture
def file(tmp_path):
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize("form", ["text", "markdown"])
def test_diff_without_a_log(command, small_copy, edited, snapshot, tmp_path, form):
    done = command("rules", "diff", small_copy, edited, "--format", form)
    assert done.exit_code == 0
    snapshot(f"rules-diff.{'md' if form == 'markdown' else 'txt'}", done.output)
    assert not (tmp_path / "log.sqlite").exists()


def test_diff_lists_the_logged_decisions_smaller_first(command, small_copy, edited, sell):
    # 191 Nm, 95.5 Nm and 430 Nm
    for power, reference in ((20, "outgrown"), (10, "steady"), (45, "shrinks")):
        sell(power, reference)
    report = json.loads(command("rules", "diff", small_copy, edited, "--format", "json").output)
    assert (report["logged"]["total"], report["logged"]["replayed"]) == (3, 3)
    assert [
        (c["reference"], c["before"]["size"], c["after"]["size"], c["undersized"])
        for c in report["logged"]["changes"]
    ] == [("shrinks", "40", "30", False), ("outgrown", "20", "30", True)]
    text = command("rules", "diff", small_copy, edited).output
    assert "Logged decisions: 2 of 3 would change" in text
    assert "the old size now fails" in text


def test_what_an_earlier_change_did_is_not_counted_again(command, small_copy, edited, sell, edit):
    sell(20, "made on other rules", rules=edited)
    edit(edited / "demo/sizes.csv", "20,180", "20,200")
    assert "0 of 1 would change" in command("rules", "diff", small_copy, edited).output


def test_a_long_log_is_cut_and_says_so(command, small_copy, edited, sell, monkeypatch):
    monkeypatch.setattr(logged, "MOST_DECISIONS", 1)
    sell(20, "older")
    sell(45, "newer")
    text = command("rules", "diff", small_copy, edited).output
    assert "1 of the newest 1 of 2 would change" in text
    assert "newer" in text
    assert "older" not in text


def test_diff_of_equal_broken_and_missing_books(command, small_copy, edited, edit, tmp_path):
    assert command("rules", "diff", edited, edited).output.startswith("No changes")
    assert command("rules", "diff", edited, tmp_path / "none").exit_code == 2
    assert command("rules", "diff", edited, edited, "--database", tmp_path / "no.db").exit_code == 2
    edit(edited / "demo/sizes.csv", "20,180", "20,lots")
    done = command("rules", "diff", small_copy, edited)
    assert done.exit_code == 2
    assert f"the rule book in {edited} has errors" in done.stderr
    assert "demo/sizes.csv:4" in done.stderr


def test_import_shows_the_change_and_writes_it(command, excel, file, small, small_copy):
    excel.cell("Demo Duty factor", 2, "Hours up to 10 h").value = 1.4
    file.write_bytes(excel.saved())
    trial = command("rules", "import", file, "--rules", small_copy, "--dry-run")
    assert load_book(small_copy).files == small.files
    done = command("rules", "import", file, "--rules", small_copy)
    for output in (trial.output, done.output):
        assert "Towards a smaller coupling" in output
        assert "Demo duty factor, motor, heavy, hours up to 10 h: 1.5 -> 1.4" in output
        assert "Cases that fail with these rules: 1" in output
    assert (trial.exit_code, done.exit_code) == (0, 0)
    assert done.output.endswith(f"Wrote demo/factors.yaml in {small_copy}.\n")
    assert "heavy: {up to 10 h: 1.4," in load_book(small_copy).files["demo/factors.yaml"]


def test_import_with_a_reason_is_published(command, excel, file, small_copy):
    excel.cell(SIZES, 2, TORQUE).value = 210
    file.write_bytes(excel.saved())
    command("rules", "import", file, "--rules", small_copy, "--reason", "Retested")
    with DecisionLog() as log:
        (entry,) = log.publications()
    assert (entry["reason"], entry["rules_version"]) == ("Retested", load_book(small_copy).version)


def test_one_mistake_holds_back_the_whole_import(command, excel, file, small, small_copy):
    excel.cell(SIZES, 2, TORQUE).value = 210
    excel.cell("Demo Heat factor", 2, "Over [°C]").value = 35
    file.write_bytes(excel.saved())
    done = command("rules", "import", file, "--rules", small_copy)
    assert done.exit_code == 2
    assert "'Demo Heat factor'!B8: the bands leave a gap from 30 °C to 35 °C" in done.stderr
    assert load_book(small_copy).files == small.files


def test_a_figure_that_looks_like_a_slip_is_pointed_out(command, excel, file, small_copy):
    excel.cell(SIZES, 3, TORQUE).value = 40
    file.write_bytes(excel.saved())
    assert (
        "Warning: 'Demo Sizes'!B8: "
        in command("rules", "import", file, "--rules", small_copy).output
    )


def test_export_never_overwrites_changes_that_were_not_imported(command, excel, file, small_copy):
    excel.cell(SIZES, 2, TORQUE).value = 210
    file.write_bytes(content := excel.saved())
    refused = command("rules", "export", file, "--rules", small_copy)
    assert (refused.exit_code, file.read_bytes()) == (2, content)
    assert "holds changes that are not in the rules" in refused.stderr
    command("rules", "import", file, "--rules", small_copy)
    assert command("rules", "export", file, "--rules", small_copy).exit_code == 0
    assert file.read_bytes() != content


@pytest.mark.parametrize(
    ("action", "name", "cause"),
    [
        ("export", "book.csv", "must end in .xlsx"),
        ("export", "nowhere/book.xlsx", "cannot write"),
        ("import", "none.xlsx", "does not exist"),
        ("import", "small/demo/sizes.csv", "not an Excel workbook"),
    ],
)
def test_an_unusable_file_is_named(command, small_copy, tmp_path, action, name, cause):
    done = command("rules", action, tmp_path / name, "--rules", small_copy)
    assert done.exit_code == 2
    assert cause in done.stderr
