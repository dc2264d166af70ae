"""What is past a limit is refused, with its file and line; what is just within it works."""

import gc
import os
import shutil
from pathlib import Path

import pytest

from kb import limits
from kb.lint import check_book

FORMULA = "- derive: factor\n  source: Factors\n  formula: >-\n    %s"


def derive(name, formula, when=""):
    return f'- {{derive: {name}, source: S, formula: "{formula}"{when and f", when: {when}"}}}\n'


def found_in(source):
    return [(d.code, d.at.file) for d in check_book(source).diagnostics]


@pytest.fixture
def folder(tiny, tmp_path):
    return Path(shutil.copytree(tiny.folder, tmp_path / "rules"))


def test_an_alias_bomb(tiny):
    levels = [f"- &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(12)]
    assert tiny.found("\n".join(["- &a0 x", *levels])) == [("yaml-feature", 3)]


def test_a_python_tag(tiny):
    assert tiny.found("- !!python/object/apply:os.getcwd []") == [("yaml-feature", 3)]


@pytest.mark.parametrize("text", ["[" * 500, "- " * 100_000, "{a: " * 100_000], ids=len)
def test_deep_nesting(tiny, text):
    assert tiny.found(f"- {text}") == [("too-large", 3)]


@pytest.mark.parametrize(
    "formula",
    ["(" * 200 + "1" + ")" * 200, "-" * 400 + "pi", "1+" * 200 + "1", "1 " * 300, "9e999"],
    ids=["brackets", "signs", "sum", "length", "number"],
)
def test_an_expression_too_large(tiny, formula):
    assert tiny.found(FORMULA % formula) == [("too-large", 5)]


@pytest.mark.parametrize(
    "formula",
    [
        "9**9**9",
        "__import__('os').getcwd()",
        "speed.__class__",
        "eval('1')",
        "open('x')",
        "().__class__.__bases__",
        "[x for x in [1]]",
        "lambda: 1",
        "1 if oil else 2",
    ],
)
def test_python_is_out_of_reach(tiny, formula):
    assert tiny.found(FORMULA % formula) == [("bad-expression", 5)]


def test_nested_ranges_are_worked_once_at_each_level(tiny):
    formula = "1"
    for _ in range(9):
        formula = f"count(0 < {formula} < 2 < 3)"
    assert tiny.factor(FORMULA % formula) == 1


def test_the_longest_chain_of_the_deepest_formulas(tiny):
    def chain(length):
        rules = [derive(f"f{n}", "(" * 18 + f"f{n + 1}" + ")" * 18) for n in range(length)]
        return derive("factor", "f0") + "".join(rules) + derive(f"f{length}", "2")

    assert tiny.factor(chain(limits.CHAIN_DEPTH - 3)) == 2
    assert {code for code, _ in tiny.found(chain(limits.CHAIN_DEPTH))} == {"too-large"}


def test_facts_in_one_rule_are_kept_within_what_the_rete_network_takes(tiny):
    def reading(count):
        names = [f"f{n}" for n in range(count)]
        total = derive("factor", " + ".join(names), when="not given(shaft)")
        return total + "".join(derive(name, "0.25") for name in names)

    assert tiny.factor(reading(limits.FACTS_PER_RULE)) == limits.FACTS_PER_RULE / 4
    assert tiny.found(reading(limits.FACTS_PER_RULE + 1)) == [("too-large", 3)]


def test_rules_on_one_fact_are_kept_within_what_the_rete_network_takes(tiny):
    def book(count):
        rules = [derive("factor", f"{n} / 100", when=f"cylinders == {n}") for n in range(count)]
        return tiny.files("".join(rules))

    room = limits.RULES_PER_CATALOGUE - tiny.base["tiny/catalogue.yaml"].count("\n  - ")
    assert tiny.select(book(room), cylinders=150)["service_factor"] == 1.5
    (found,) = check_book(book(room + 1)).diagnostics
    assert (found.code, str(found.at)) == ("too-large", "tiny/catalogue.yaml:2")


def test_a_table_may_have_more_rows_than_the_rete_network_has_tests(tiny):
    cells = ", ".join(f"{n}: {1 + n / 1000:.4f}" for n in range(1, 601))
    rules = f"- {{derive: factor, source: S, table: {{rows: cylinders, values: {{{cells}}}}}}}"
    assert tiny.factor(rules, cylinders=600) == 1.6


def test_conditions_too_involved_to_compare(tiny):
    def maze(n):
        """Each rule has 2¹² ways to apply, and what rules all of them out comes last."""
        ways = [f"(oil or pi*cylinders > {n}{k})" for k in range(12)]
        ways.insert(-1 if n == 1 else 0, "(hours < 0 h or hours > 25 h)")
        return derive("factor", "1", f'"{" and ".join(ways)}"')

    assert tiny.found(maze(1) + maze(2)) == [("too-large", 3)]


def test_a_flood_of_mistakes_is_one_mistake(tiny):
    assert tiny.found("- a\n" * 40_000) == [("too-large", 3 + limits.RULES_PER_CATALOGUE)]
    assert tiny.found(f"- {{derive: factor, value: [{'1,' * 9000}1]}}") == [("decimal-comma", 3)]
    bands = f"- {{derive: factor, source: S, bands: {{of: speed, rows: [{'a, ' * 9000}]}}}}"
    assert tiny.found(bands) == [("too-large", 3)]


def test_too_many_builds(tiny):
    rows = "name\n" + "".join(f"n{n}\n" for n in range(50))
    rules = derive("factor", "1")
    rules += "- {part: one, source: S, file: many.csv, named_by: name}\n"
    rules += "- {part: two, source: S, file: many.csv, named_by: name, where: one.name != two.name}"
    assert tiny.found(rules, many=rows) == [("too-large", 5)]


def test_too_many_rows(tiny):
    rows = "name\n" + "".join(f"n{n}\n" for n in range(limits.TABLE_ROWS + 1))
    assert tiny.found(many=rows) == [("too-large", limits.TABLE_ROWS + 2)]


def test_a_huge_file(folder):
    os.truncate(folder / "tiny" / "sizes.csv", 1 << 28)
    assert found_in(folder) == [("too-large", "tiny/sizes.csv")]


def test_too_many_files(tiny):
    many = {f"tiny/{n}.csv": "name\n" for n in range(limits.FILES)}
    assert [code for code, _ in found_in(tiny.base | many)] == ["too-large"]


def test_a_folder_too_deep_is_not_overlooked(folder):
    (folder / "tiny/a/b/c/d").mkdir(parents=True)
    assert found_in(folder) == [("too-large", "tiny/a/b/c/d")]


@pytest.mark.parametrize(
    "path", ["../x.csv", "/x.csv", "common/../../x.csv", "..\\x.csv", "C:x.csv"]
)
def test_a_path_out_of_the_folder(tiny, path):
    rules = f"- {{derive: factor, source: S, lookup: {{file: '{path}', match: {{}}, take: f}}}}"
    assert tiny.found(rules) == [("path-outside", 3)]


@pytest.mark.parametrize("name", ["sizes.csv", "more"])
def test_a_link_out_of_the_folder(tiny, folder, name):
    (folder / "tiny" / name).unlink(missing_ok=True)
    (folder / "tiny" / name).symlink_to(tiny.folder / "tiny" / name.replace("more", ""))
    assert found_in(folder) == [("path-outside", f"tiny/{name}")]


def test_a_workbook_renamed_as_csv_is_unreadable(folder):
    (folder / "tiny" / "sizes.csv").write_bytes(b"PK\x03\x04\x14\0\0\0")
    assert found_in(folder) == [("unreadable", "tiny/sizes.csv")]


def test_a_folder_that_is_no_rule_book(tmp_path):
    for folder in (tmp_path, tmp_path / "missing"):
        assert found_in(folder) == [("no-rule-book", str(folder))]


def test_loading_leaves_the_garbage_collector_on(tiny):
    assert tiny.found("- {a: 1") == [("syntax", 3)]
    assert gc.isenabled()


def test_the_docs_state_every_limit():
    text = (Path(__file__).parents[2] / "docs" / "rule-language.md").read_text(encoding="utf-8")
    stated = text.partition("## Limits")[2].replace(",", "")
    shown = {"FILE_BYTES": "512 kB", "BOOK_BYTES": "16 MB", "LARGEST_NUMBER": "10¹²"}
    assert (limits.FILE_BYTES, limits.BOOK_BYTES, limits.LARGEST_NUMBER) == (2**19, 2**24, 1e12)
    for name in filter(str.isupper, set(dir(limits)) - {"FORMAT", "RECORD_FILE"}):
        assert f" {shown.get(name, getattr(limits, name))} " in stated, name
