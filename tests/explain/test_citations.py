"""Each cited value is looked for in the rule file's own text, without the loader's help."""

import csv
import math
import re

import pytest
from hypothesis import given, settings

from tests.duties import HRC_EXAMPLE, catalogues, duties
from torquetrace.authoring.cases_format import read_cases

# A table may be kept in the maker's unit.
_TO_SI = {"in": 25.4}
_FLAGS = {"yes": True, "true": True, "no": False, "false": False}


def cited_values(derivation):
    """File, line, column (of a part's table) and value."""
    attempts = [a for size in derivation["sizes"] for a in size["attempts"]]
    attempts += [*derivation["general"], derivation["closing"]]
    steps = [*derivation["steps"], *(step for a in attempts for step in a.get("steps", ()))]
    for step in [*steps, *(step["rival"] for step in steps if "rival" in step)]:
        if "cell" in step and "value" in step:
            yield step["cell"]["file"], step["cell"]["line"], None, step["value"]
    for attempt in attempts:
        for name, value in attempt["cells"].items():
            part, _, column = name.partition(".")
            yield derivation["parts"][part]["file"], attempt["rows"][part]["line"], column, value


def says(text, value, unit=""):
    if isinstance(value, bool):
        return _FLAGS.get(text.lower()) is value
    if isinstance(value, str):
        return text == value
    if isinstance(value, list):
        words = text.split()
        return len(words) == len(value) and all(map(says, words, value, [unit] * len(words)))
    number = re.fullmatch(r"([-+]?[\d.]+(?:e[-+]?\d+)?) ?(\D.*)?", text)
    return bool(number) and math.isclose(float(number[1]) * _TO_SI.get(number[2] or unit, 1), value)


def stands_on(files, file, line, column, value):
    lines = files[file].splitlines()
    if not file.endswith(".csv"):
        # Only what follows a key, or stands in a list: `M: 1.75` does not hold the value M.
        written = re.findall(r"(?:: +|[\[,] *)([^:,\[\]{}]+?) *(?=[,\]}]|$)", lines[line - 1])
        return any(says(text.strip("'\""), value) for text in written)
    top = next(text for text in lines if not text.startswith("#"))
    headers, cells = csv.reader([top, lines[line - 1]], skipinitialspace=True)
    columns = (re.match(r"(\w+)(?: \[(\S+)?.*\])?", header).groups() for header in headers)
    return any(
        says(text, value, unit)
        for (name, unit), text in zip(columns, cells, strict=False)
        if column in (None, name)
    )


def misplaced(book, result):
    return [
        cited for cited in cited_values(result["derivation"]) if not stands_on(book.files, *cited)
    ]


@settings(max_examples=100)
@given(catalogues, duties())
def test_a_cited_figure_stands_on_the_cited_line(book, select, catalogue, duty):
    assert misplaced(book, select(catalogue, **duty)) == []


@pytest.mark.long
def test_so_does_every_value_that_a_shipped_case_cites(book, engine):
    cited = {}
    for case in read_cases(book)[0]:
        [result] = engine.decide(case.duty, [case.catalogue.id], case.overrides).record()["results"]
        cited |= {repr(each): each for each in cited_values(result["derivation"])}
    assert [each for each in cited.values() if not stands_on(book.files, *each)] == []
    kinds = {(file.rpartition(".")[2], type(value)) for file, _, _, value in cited.values()}
    assert kinds >= {("csv", kind) for kind in (float, str, bool, list)} | {
        ("yaml", float),
        ("yaml", str),
    }


@pytest.mark.parametrize("shift", [-1, 1])
@pytest.mark.parametrize("fact", ["operating_factor", "temperature_factor"])
def test_a_step_that_cites_the_wrong_line_is_caught(book, select, fact, shift):
    result = select("hrc", **HRC_EXAMPLE)
    [step] = (step for step in result["derivation"]["steps"] if step["name"] == fact)
    step["cell"]["line"] += shift
    assert [value for *_, value in misplaced(book, result)] == [step["value"]]


def test_a_figure_from_the_wrong_row_or_column_is_caught(book):
    # HRC 180 stands on line 7, and is rated 950 Nm at up to 3000 rpm.
    assert stands_on(book.files, "hrc/sizes.csv", 7, "max_speed", 3000.0)
    assert not stands_on(book.files, "hrc/sizes.csv", 6, "max_speed", 3000.0)
    assert not stands_on(book.files, "hrc/sizes.csv", 7, "max_speed", 950.0)
