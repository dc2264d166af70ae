"""A mistake in a case is reported with its file and line, and stops nothing else."""

import json

import pytest

from torquetrace import Selector

PLAIN = "case: Plain, duty: {torque: 100}, expect: {size: B}"
JSON = ["--format", "json"]


@pytest.mark.parametrize(
    ("case", "code", "words"),
    [
        (PLAIN, "duplicate-key", "already a case called 'Plain'"),
        ("duty: {torque: 1}, expect: {size: A}", "missing-key", "'case' is missing"),
        ("case: X, like: Plain", "missing-key", "'expect' is missing"),
        ("case: X, dutty: {}, expect: {size: A}", "unknown-key", "Did you mean 'duty'?"),
        ("case: X, like: Plain, expect: {}", "bad-case", "expects nothing"),
        ("case: X, like: Plain, expect: {checks: {A: {}}}", "bad-case", "expects nothing"),
        ("case: X, like: Plane, expect: {size: A}", "bad-case", "Did you mean 'Plain'?"),
        ("case: X, like: X, expect: {size: A}", "bad-case", "no earlier case 'X'"),
        ("case: X, duty: {torqe: 1}, expect: {size: A}", "bad-case", "torque"),
        ("case: X, duty: {torque: 1 mm}, expect: {size: A}", "bad-case", "'torque' cannot"),
        ("case: X, duty: [1], expect: {size: A}", "wrong-type", "'duty' cannot be read"),
        ("case: X, overrides: {factor: 2}, expect: {size: A}", "bad-case", "service_factor"),
        ("case: X, expect: {size: Z}", "bad-case", "no size 'Z'"),
        ("case: X, expect: {status: chosen}", "wrong-type", "'selected'"),
        ("case: X, expect: {asks: torqe}", "bad-case", "Did you mean 'torque'?"),
        ("case: X, expect: {checks: {A: {bor: pass}}}", "bad-case", "Did you mean 'bore'?"),
        ("case: X, expect: {checks: {A: {bore: ok}}}", "wrong-type", "'pass'"),
        ("case: X, expect: {service_facor: 1}", "unknown-fact", "Did you mean 'service_factor'?"),
        ("case: X, expect: {service_factor: [1, 2]}", "wrong-type", "a single value"),
        ("case: X, expect: {required_torque: 5 mm}", "unit-mismatch", "mm"),
        ("case: X, expect: {required_torque: 1.500}", "ambiguous-number", "1500"),
    ],
)
def test_a_broken_case_is_reported_and_the_others_run(rules_test, case, code, words):
    done = rules_test(PLAIN, case, options=JSON)
    report = json.loads(done.stdout)
    (found,) = report["diagnostics"]
    assert done.exit_code == 1
    assert (found["code"], found["file"], found["line"]) == (code, "demo/cases.yaml", 4)
    assert words in f"{found['message']} {found['suggestion']}"
    assert [(ran["case"], ran["passed"]) for ran in report["cases"]] == [("Plain", True)]


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("format: 1\ncases:\n\t- case: X\n", "syntax", 3),
        ("format: 1\ncases:\n  - {case: X, duty: {torque: 1,5}}\n", "decimal-comma", 3),
        ("format: 1\ncases:\n  - &a {case: X}\n", "yaml-feature", 3),
        ("format: 1\ncases:\n  - just words\n", "wrong-type", 3),
        ("format: 1\ncases: none\n", "wrong-type", 2),
        ("format: 1\ncases: []\nrules: []\n", "unknown-key", 3),
        ("format: 2\ncases: []\n", "wrong-type", 1),
        ("", "wrong-type", 1),
    ],
)
def test_a_broken_file_stops_neither_other_files_nor_selection(rules_test, demo, text, code, line):
    (demo / "demo" / "cases_more.yaml").write_text(text, encoding="utf-8")
    done = rules_test(PLAIN)
    assert done.exit_code == 1
    assert f"demo/cases_more.yaml:{line}: " in done.stdout
    assert f"[{code}]" in done.stdout
    assert "1 of 1 cases passed. Mistakes" in done.stdout
    assert Selector(rules=demo).select({"torque": 100}).to_dict()["results"][0]["size"] == "B"


def test_a_case_that_is_like_a_broken_one_is_not_blamed_too(rules_test):
    broken = "case: X, duty: {torqe: 1}, expect: {size: A}"
    done = rules_test(broken, "case: Y, like: X, expect: {size: A}", options=JSON)
    report = json.loads(done.stdout)
    assert ([found["line"] for found in report["diagnostics"]], report["cases"]) == ([3], [])


def test_cases_outside_a_catalogue_are_not_passed_over(rules_test, demo):
    (demo / "common" / "cases.yaml").write_text("format: 1\ncases: []\n")
    done = rules_test(PLAIN)
    assert done.exit_code == 1
    assert "common/cases.yaml:1: these cases have no catalogue" in done.stdout


def test_cases_in_a_rule_file_are_not_passed_over(rules_test, demo):
    (demo / "demo" / "examples.yaml").write_text(f"format: 1\ncases:\n  - {{{PLAIN}}}\n")
    done = rules_test()
    assert done.exit_code == 2
    assert "demo/examples.yaml:" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(rules_test, demo, encoding):
    case = "case: Hot, duty: {torque: 100, ambient: 104 °F}, expect: {service_factor: 2}"
    text = f"format: 1\r\ncases:\r\n  - {{{case}}}\r\n"
    (demo / "demo" / "cases.yaml").write_bytes(text.encode(encoding))
    assert "1 of 1 cases passed." in rules_test().stdout


def test_a_book_with_errors_runs_no_case(rules_test, demo, edit):
    edit(demo / "demo" / "catalogue.yaml", "of: ambient", "of: ambiant")
    done = rules_test(PLAIN)
    assert (done.exit_code, done.stdout) == (2, "")
    assert "demo/catalogue.yaml:10" in done.stderr


def test_an_unknown_catalogue_is_refused(rules_test):
    done = rules_test(PLAIN, options=["--catalogue", "dmeo"])
    assert done.exit_code == 2
    assert "demo" in done.stderr
