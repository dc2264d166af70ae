from pathlib import Path

import pytest
from click.testing import CliRunner

from kb.lint import check_book
from kb.loader import load_book
from torquetrace.cli import cli


def init(*arguments):
    return CliRunner().invoke(cli, ["rules", "init", *map(str, arguments)], catch_exceptions=False)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("folder", ["new/rules", "."])
def test_a_copy_is_the_shipped_book(book, tmp_path, monkeypatch, folder):
    monkeypatch.chdir(tmp_path)
    Path(".git").mkdir()
    assert init(folder).exit_code == 0
    assert load_book(Path(folder)).version == book.version
    assert Path(folder, "schema.json").is_file()
    assert not list(tmp_path.rglob("*.part"))


def test_the_starter_is_clean_and_says_that_it_is_made_up(tmp_path):
    name = 'Größe: "No" #1'
    assert init(tmp_path, "--catalogue", name).exit_code == 0
    book, found = check_book(tmp_path)
    assert found == []
    assert book.catalogues["grosse-no-1"].name == name
    duty = ["--torque", "90", "--speed", "900", "--load-class", "G", "--catalogue", "grosse-no-1"]
    answer = CliRunner().invoke(cli, ["select", "--rules", str(tmp_path), "--no-record", *duty])
    assert "These figures are made up" in answer.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["rules"], "is a rule book already"),
        (["rules/hrc"], "already holds files"),
        (["rules/hrc/sizes.csv"], "is a file"),
        (["rules/hrc/sizes.csv/new"], "cannot write"),
        (["rules", "--catalogue", "HRC"], "already holds files"),
        (["new", "--catalogue", "HRC"], "has a catalogue 'hrc'"),
        (["rules", "--catalogue", "Common"], "shared rules"),
        (["rules", "--catalogue", "../outside"], "cannot name a catalogue"),
        (["new", "--catalogue", ""], "cannot name a catalogue"),
    ],
)
def test_a_refusal_changes_nothing(rules_copy, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    before = contents(tmp_path)
    result = init(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert contents(tmp_path) == before
