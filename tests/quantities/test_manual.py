"""docs/duties.md says what the rule book and the parser do."""

import re
from pathlib import Path

from engine.quantities import read_value

PAGE = (Path(__file__).parents[2] / "docs" / "duties.md").read_text(encoding="utf-8")


def rows_under(heading):
    section = PAGE.partition(f"## {heading}\n")[2].partition("\n#")[0]
    return re.findall(r"^\| `(\w+)` \| (.*) \| (.*) \|$", section, re.M)


def test_every_input_is_listed_with_its_unit_choices_and_default(book):
    rows = rows_under("Inputs")
    assert sorted(name for name, _, _ in rows) == sorted(book.inputs)
    for name, values, if_absent in rows:
        declared = book.inputs[name]
        assert values.startswith(declared.type.unit.text), name
        if "the question lists them" not in values and declared.options:
            assert set(re.findall("`(.*?)`", values)) == set(declared.options), name
        assert ("asked for" in if_absent) <= bool(declared.ask), name
        if declared.assume is not None:
            assert if_absent == f"assumed {declared.type.show(declared.assume)}"


def test_each_example_is_read_as_printed(book):
    rows = rows_under("Writing a value")
    assert rows
    for name, examples, read_as in rows:
        declared = book.inputs[name]
        for typed in re.findall("`(.*?)`", examples):
            assert declared.type.show(read_value(typed, declared)) == read_as, typed
