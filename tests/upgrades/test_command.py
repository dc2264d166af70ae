"""`rules upgrade`, and the notice that other commands give."""

import json
from pathlib import Path

import pytest

from kb.folder import content_hash
from tests.upgrades.copies import FACTORS, changed, earlier_copy, files_in, saved, small
from torquetrace.authoring.json_schema import schema_text
from torquetrace.authoring.upgrades.origin import first_release
from torquetrace.log.store import DecisionLog

NOTICE = "rules upgrade"
NO_COPY = Path(__file__).parents[1] / "authoring/small"
DUTY = ("--torque", 100, "--speed", 1500, "--load-class", "S", "--no-record", "--format", "json")


@pytest.fixture
def no_examples(monkeypatch):
    """The search for them is slow where much has changed."""
    monkeypatch.setattr("torquetrace.authoring.diff.MOST_TRIES", 0)


def test_a_copy_of_the_first_release_is_upgraded_and_logged(invoke, tmp_path, book, no_examples):
    old = {n: text for n, text in first_release().items() if n.startswith(("common/", "pex/"))}
    folder = saved(old | {"schema.json": "{}"}, tmp_path / "copy")
    result = invoke("rules", "upgrade", "--rules", folder)
    assert result.exit_code == 0 and "Shared file common/house_machines.csv" in result.stdout
    assert files_in(folder) == {
        n: text for n, text in book.files.items() if n.startswith(("common/", "pex/"))
    }
    assert (folder / "schema.json").read_text(encoding="utf-8") == schema_text()
    with DecisionLog(str(tmp_path / "log.sqlite")) as log:
        assert log.rule_files(content_hash(old)) == old
    assert "is up to date" in invoke("rules", "upgrade", "--rules", folder).stdout


@pytest.mark.parametrize(("keep", "factor"), [("mine", 2.4), ("shipped", 2.5)])
def test_with_a_clash_nothing_is_written_until_it_is_settled(invoke, tmp_path, keep, factor):
    mine = changed(earlier_copy(), (FACTORS, "S: 2.6}", "S: 2.4}"))
    rules = ("--rules", saved(mine, tmp_path / "copy"))
    refused = invoke("rules", "upgrade", *rules)
    assert refused.exit_code == 1 and "--keep mine or --keep shipped" in refused.stderr
    shown = " ".join(refused.stdout.split())
    assert "yours is '2.4' and theirs is '2.5'" in shown and "Towards a smaller coupling" in shown
    assert invoke("rules", "upgrade", *rules, "--keep", keep, "--dry-run").exit_code == 0
    assert files_in(rules[1]) == mine

    assert invoke("rules", "upgrade", *rules, "--keep", keep).exit_code == 0
    selected = invoke("select", *rules, *DUTY)
    assert json.loads(selected.stdout)["results"][0]["service_factor"] == factor
    assert not selected.stderr and not (rules[1] / "schema.json").exists()


def test_on_a_terminal_it_asks_first(invoke, tmp_path, monkeypatch, no_examples):
    monkeypatch.setattr("click.testing._NamedTextIOWrapper.isatty", lambda _: True)
    folder = saved(earlier_copy(), tmp_path / "copy")
    assert invoke("rules", "upgrade", "--rules", folder, input="n\n").exit_code == 1
    assert files_in(folder) == earlier_copy()


def test_an_upgrade_that_would_break_an_own_rule_is_refused(invoke, tmp_path):
    rule = (
        "format: 1\nrules:\n  - {derive: top_speed, formula: speed, basis: house, reason: Ours}\n"
    )
    mine = small(first_release()) | {"hrc/ours.yaml": rule}
    folder = saved(mine, tmp_path / "copy")
    result = invoke("rules", "upgrade", "--rules", folder, "--keep", "mine")
    assert result.exit_code == 2 and "nothing was written" in result.stderr
    assert "hrc/ours.yaml:3" in result.stderr and files_in(folder) == mine


def test_only_a_copy_can_be_upgraded(invoke):
    assert "name your copy" in invoke("rules", "upgrade").stderr
    result = invoke("rules", "upgrade", "--rules", NO_COPY)
    assert result.exit_code == 2 and "is not a copy of the shipped one" in result.stderr


def test_commands_say_once_and_on_stderr_that_an_upgrade_is_waiting(invoke, tmp_path, book):
    for name, files in (("first", small(first_release())), ("earlier", earlier_copy())):
        result = invoke("select", "--rules", saved(files, tmp_path / name), *DUTY)
        assert json.loads(result.stdout) and result.stderr.count("\n") == 1
        assert NOTICE in result.stderr
    edited = changed(small(book.files), (FACTORS, "M: 1.75,", "M: 1.3,"))
    for folder in (saved(edited, tmp_path / "today"), NO_COPY):
        assert NOTICE not in invoke("catalogues", "--rules", folder).stderr
