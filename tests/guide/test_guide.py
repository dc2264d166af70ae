"""Follows the guides as a reader would: each edit, each command, each line of output."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from torquetrace.cli import cli

ROOT = Path(__file__).parents[2]


def make_edits(block):
    for edit in re.split(r"(?m)^--- ", block)[1:]:
        name, *lines = edit.splitlines()
        old, new = ("".join(f"{line[1:]}\n" for line in lines if line[0] == mark) for mark in "-+")
        path = Path(name)
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        assert not old or text.count(old) == 1, edit
        path.write_text(text.replace(old, new) if old else text + new, encoding="utf-8")


def run_commands(block, ids):
    """`ID` stands for the last decision that was made."""
    for step in re.split(r"(?m)^\$ torquetrace ", block)[1:]:
        command, *shown = step.splitlines()
        words = [ids[-1] if word == "ID" else word for word in shlex.split(command, comments=True)]
        result = CliRunner().invoke(cli, words, catch_exceptions=False)
        assert result.exit_code == command.endswith("# fails"), f"{command}\n{result.output}"
        for line in shown:
            assert line in " ".join(result.output.split()), f"{command}\n{result.output}"
        ids += re.findall(r"Decision +([0-9a-f]{32})", result.output)


@pytest.mark.parametrize(
    "page",
    [
        "docs/editing-rules.md",
        "docs/guides/engineer.md",
        "docs/guides/auditor.md",
        "CONTRIBUTING.md",
    ],
)
def test_a_guide_can_be_followed(tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "rules", "rules")
    blocks = re.findall(r"```(console|diff)\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)
    ids = []
    assert blocks
    for kind, block in blocks:
        if kind == "diff":
            make_edits(block)
        else:
            run_commands(block, ids)
