import json
import re
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from jsonschema import Draft7Validator

from torquetrace.cli import cli

ROOT = Path(__file__).parents[2]
SCHEMA = json.loads((ROOT / "rules" / "schema.json").read_text(encoding="utf-8"))
FILES = sorted([*ROOT.glob("rules/*/*.yaml"), *ROOT.glob("torquetrace/authoring/starter/*.yaml")])


def as_an_editor_reads(node):
    """YAML 1.2: `no` is a word, and every key is text."""
    if isinstance(node, yaml.MappingNode):
        return {key.value: as_an_editor_reads(value) for key, value in node.value}
    if isinstance(node, yaml.SequenceNode):
        return [as_an_editor_reads(item) for item in node.value]
    if not node.style and re.fullmatch(r"-?\d+(\.\d+)?", node.value):
        return float(node.value)
    return node.value if node.style else {"true": True, "false": False}.get(node.value, node.value)


def complaints(text):
    tree = as_an_editor_reads(yaml.compose(text))
    return [error.message for error in Draft7Validator(SCHEMA).iter_errors(tree)]


def test_the_shipped_schema_is_current():
    written = json.loads(CliRunner().invoke(cli, ["rules", "schema"]).stdout)
    assert written == SCHEMA, "run: torquetrace rules schema -o rules/schema.json"
    Draft7Validator.check_schema(written)


def test_every_shipped_file_points_to_it_and_meets_it():
    assert len(FILES) > 30
    for path in FILES:
        text = path.read_text(encoding="utf-8")
        assert text.startswith("# yaml-language-server: $schema=../schema.json\n"), path
        assert complaints(text) == [], path


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("rules: [{derive: a, lable: A}]", "lable"),
        ("rules: [{derve: a}]", "derve"),
        ("rules: [{check: a, label: A}]", "require"),
        ("rules: [{derive: a, basis: guess}]", "guess"),
        ("rules: [{derive: a, bands: {of: b, rows: [{form: 1, value: 2}]}}]", "form"),
        ("cases: [{case: A, expect: {status: fine}}]", "fine"),
    ],
)
def test_an_editor_is_told_of_a_mistake(text, word):
    (complaint,) = complaints(f"format: 1\n{text}")
    assert word in complaint


def test_the_reference_names_every_key():
    reference = (ROOT / "docs" / "rule-language.md").read_text(encoding="utf-8")
    reference += (ROOT / "docs" / "provenance.md").read_text(encoding="utf-8")
    models = {n: d for n, d in SCHEMA["definitions"].items() if n not in ("CaseSpec", "ExpectSpec")}
    keys = {key for model in models.values() for key in model["properties"]}
    assert {key for key in keys if not re.search(rf"`{key}`|\b{key}:", reference)} == set()
