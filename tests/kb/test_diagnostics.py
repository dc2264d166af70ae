"""Each diagnostic has a broken file, whose first line says where it goes in the tiny book."""

import ast
import json
import re
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from kb.lint import check_book
from kb.loader import read_book
from torquetrace.cli import cli

ROOT = Path(__file__).parents[2]
BROKEN = sorted(Path(__file__).with_name("broken").iterdir())
# No text file can show these; test_limits.py has them.
WITHOUT_A_FILE = {"no-rule-book", "unreadable"}
# These need a record of the print, and are in tests/printed.
WITHOUT_A_FILE |= {"cut-short", "broken-record", "edition-not-entered"}


def documented():
    text = (ROOT / "docs" / "diagnostics.md").read_text(encoding="utf-8")
    errors, warnings = text.split("\n## Warnings")
    codes = re.compile(r"^\| `([a-z-]+)` \|", re.M)
    return dict.fromkeys(codes.findall(errors), "error") | dict.fromkeys(
        codes.findall(warnings), "warning"
    )


def check(*arguments):
    return CliRunner().invoke(cli, ["rules", "check", *arguments], catch_exceptions=False)


def lay_over(tiny, path, folder):
    text = path.read_text(encoding="utf-8")
    name, line = re.match(r"# as (.+), reported at line (\d+)", text).groups()
    shutil.copytree(tiny.folder, folder, dirs_exist_ok=True)
    (folder / name).parent.mkdir(exist_ok=True)
    shutil.copy(path, folder / name)
    return name, int(line)


@pytest.mark.parametrize("path", BROKEN, ids=lambda path: path.stem)
def test_a_broken_file_gives_its_diagnostic_and_no_other(path, tiny, tmp_path):
    name, line = lay_over(tiny, path, tmp_path)
    result = check("--rules", str(tmp_path), "--format", "json")
    (found,) = json.loads(result.stdout)["diagnostics"]
    severity = documented()[path.stem]
    assert (found["code"], found["file"], found["line"]) == (path.stem, name, line)
    assert found["severity"] == severity
    assert found["message"] and found["suggestion"]
    assert result.exit_code == (severity == "error")
    selecting = read_book(tmp_path)
    assert (selecting.book is None) == bool(selecting.diagnostics) == (severity == "error")


def test_the_wording(tiny, tmp_path, monkeypatch, snapshot):
    texts = []
    for path in BROKEN:
        lay_over(tiny, path, tmp_path / path.stem / "rules")
        monkeypatch.chdir(tmp_path / path.stem)
        texts.append(check("rules").stdout.replace("\\", "/").rpartition("\n\n")[0])
    snapshot("diagnostics.txt", "\n\n".join(texts) + "\n")


def test_every_code_has_a_broken_file_and_is_documented():
    reporters = {"mistake", "error", "warn", "fail", "Diagnostic", "warn_of_step"}
    codes = set()
    for package in ("kb", "engine", "torquetrace/authoring"):
        for path in (ROOT / package).rglob("*.py"):
            for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(call, ast.Call) and call.args:
                    name = getattr(call.func, "id", getattr(call.func, "attr", ""))
                    if name in reporters:
                        codes.update(re.findall(r"'([a-z-]+)'", ast.unparse(call.args[0])))
    assert codes == {path.stem for path in BROKEN} | WITHOUT_A_FILE
    assert codes == set(documented())


def test_the_shipped_book_is_clean():
    result = check("--strict")
    assert result.exit_code == 0, result.stdout
    assert "no errors, no warnings in 5 catalogues" in result.stdout


def test_strict_fails_on_a_warning(tiny, tmp_path):
    lay_over(tiny, BROKEN[0].with_name("outlier.csv"), tmp_path)
    assert check(str(tmp_path), "--strict").exit_code == 1


def test_one_run_reports_every_mistake_and_no_echo(rules_copy):
    slips = [
        ("hrc/checks.yaml", "require: peak_torque <=", 'require: "peak_torque <=', "syntax"),
        ("hrc/factors.yaml", "M: 1.75,", "M: 1,75,", "decimal-comma"),
        ("hrc/factors.yaml", "M: 2.5,", "M: 2,5,", "decimal-comma"),
        ("hrc/factors.yaml", "{above: 40 °C", "{above: 45 °C", "band-gap"),
        ("hrc/sizes.csv", ",600,", ",6OO,", "not-a-number"),
        ("flex/hubs.csv", "D 40,B,bored,-,12,30", "D 40,B,bored,-,30,12", "crossed-limits"),
        ("flex/hubs.csv", "D 50,F,taper_bush,1210", "D 50,F,taper_bush,1201", "unknown-row"),
        ("flex/hubs.csv", "D 60,B,bored", "D 60,B,bord", "unknown-choice"),
        ("flex/motor_table.csv", ",D 180", ",D 190", "unknown-row"),
        ("flex/factors.yaml", "- derive: start_up", "- derve: start_up", "unknown-key"),
        ("fd-c/factors.yaml", "when: ambient <= 160", "when: ambient <= 170", "rule-conflict"),
        ("pex/sizes.csv", "80,60,", "80,30,", "falling-rating"),
    ]
    expected = set()
    for name, old, new, code in slips:
        text = (rules_copy / name).read_text(encoding="utf-8")
        assert old in text
        (rules_copy / name).write_text(text.replace(old, new, 1), encoding="utf-8")
        line = text[: text.index(old)].count("\n") + 1
        expected.add((name, code, None if code == "rule-conflict" else line))
    book, found = check_book(rules_copy)
    assert book is None
    assert {
        (d.at.file, d.code, None if d.code == "rule-conflict" else d.at.line) for d in found
    } == expected


def test_nothing_is_selected_from_a_book_with_errors(rules_copy, edit, run):
    edit(rules_copy / "hrc" / "factors.yaml", "M: 1.75,", "M: 1,75,")
    duty = ("--power", "75", "--speed", "1500", "--machine", "mixer", "--catalogue", "flex")
    result = run("select", "--rules", rules_copy, *duty)
    assert (result.returncode, result.stdout) == (2, "")
    assert re.search(r"hrc/factors.yaml:\d+: .* \[decimal-comma\]", result.stderr)


def test_a_folder_that_does_not_exist_is_unusable_input(tmp_path):
    result = check(str(tmp_path / "rulse"))
    assert result.exit_code == 2
    assert "there is no folder" in result.stderr
