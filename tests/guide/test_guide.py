"""Follows docs/editing-rules.md as a reader would: each edit, each command, each line of output."""

import re
import shlex
from pathlib import Path

from click.testing import CliRunner

from torquetrace.cli import cli

GUIDE = Path(__file__).parents[2] / "docs" / "editing-rules.md"


def make_edits(block):
    for edit in re.split(r"(?m)^--- ", block)[1:]:
        name, *lines = edit.splitlines()
        old, new = ("".join(f"{line[1:]}\n" for line in lines if line[0] == mark) for mark in "-+")
        path = Path(name)
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        assert not old or text.count(old) == 1, edit
        path.write_text(text.replace(old, new) if old else text + new, encoding="utf-8")


def run_commands(block):
    for step in re.split(r"(?m)^\$ torquetrace ", block)[1:]:
        command, *shown = step.splitlines()
        result = CliRunner().invoke(
            cli, shlex.split(command, comments=True), catch_exceptions=False
        )
        assert result.exit_code == command.endswith("# fails"), f"{command}\n{result.output}"
        for line in shown:
            assert line in " ".join(result.output.split()), f"{command}\n{result.output}"


def test_the_guide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(console|diff)\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.S)
    for kind, block in blocks:
        (make_edits if kind == "diff" else run_commands)(block)
    assert (tmp_path / "my-rules" / "acme-grid" / "brake.yaml").exists()
