"""A new catalogue, with an input of its own, is a folder and nothing else."""

import json
import shutil
from pathlib import Path

import pytest

from kb.lint import check_book
from torquetrace.authoring.cases import run_cases

DUTY = ("--power", "45kW", "--speed", "1500", "--machine", "mixer", "--hours-per-day", "16")
OWN_INPUT = ("--washdown", "caustic")


@pytest.fixture
def six(rules_copy):
    shutil.copytree(Path(__file__).with_name("sixth"), rules_copy / "sixth")
    return rules_copy


def test_it_is_told_only_of_the_loads_that_it_refers_and_its_cases_pass(six):
    book, found = check_book(six)
    assert [diagnostic.code for diagnostic in found] == ["unchecked-demand"]
    report = run_cases(book, ["sixth"])
    assert (len(report.results), report.passed) == (8, True), report.to_dict()


def test_it_selects_beside_the_others(six, run):
    selected = run("select", "--rules", six, *DUTY, *OWN_INPUT, "--format", "json")
    *others, own = json.loads(selected.stdout)["results"]
    assert len(others) == 5
    assert (own["catalogue"], own["size"]) == ("sixth", "NP4")
    # 286.5 Nm × 1.6 × 1.3, against 10 × 95.5 Nm
    assert (own["required_torque"], own["rated_torque"]) == pytest.approx((595.92, 955))


def test_it_explains(six, invoke, tmp_path):
    duty = (*DUTY, *OWN_INPUT, "--driver-shaft", "60", "--catalogue", "sixth")
    decision = json.loads(invoke("select", "--rules", six, *duty, "--format", "json").stdout)

    def explain(*question):
        return " ".join(invoke("explain", decision["id"], *question).stdout.split())

    why = explain("--why", "service_factor")
    for words in ("Duty factor 1.6", "over 10 h", "sixth/factors.yaml:21", "Wash-down factor 1.3"):
        assert words in why
    # NP3 carries 4.5 × 95.5 Nm, and is bored to 48 mm.
    why_not = explain("--why-not", "NP3")
    assert "595.92 Nm > 429.75 Nm" in why_not
    assert "60 mm > 48 mm" in why_not
    # 10 kW × 1500 / 100 / 2.08 = 72.1 kW, and 45 kW × 2.08 × 100 / 10 = 936 rpm.
    holds = explain("--holds")
    assert "up to 72.1 kW" in holds
    assert "from 936 rpm, up to 3600 rpm" in holds
    explain("-o", tmp_path / "sheet.pdf")
    assert (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("file", "right", "wrong", "advice"),
    [
        ("factors.yaml", "{refer: Ask the maker.}", "ask the maker", "write {refer: Ask the"),
        ("factors.yaml", "{refer: Ask the maker.}", "'-'", "write {refer: Ask the"),
        ("factors.yaml", "over 3 h up to 10 h", "3-10 h", "'over 3 up to 10'"),
        ("factors.yaml", "    choices: [motor, engine]\n", "", "lists its 'choices'"),
        ("factors.yaml", "    type: choice\n", "", "without a 'type' is a number"),
        ("sizes.csv", ",-,", ",on request,", "write a dash"),
        ("checks.yaml", " * 9550 [Nm*rpm/kW]", "", "by 9550 [Nm*rpm/kW]"),
    ],
)
def test_a_beginner_is_told_what_to_write(six, book, file, right, wrong, advice):
    for other in book.catalogues:
        shutil.rmtree(six / other)
    path = six / "sixth" / file
    path.write_text(path.read_text(encoding="utf-8").replace(right, wrong), encoding="utf-8")
    first = next(d for d in check_book(six).diagnostics if d.code != "unchecked-demand")
    assert advice in str(first)


def test_its_folder_is_not_taken_for_the_book(six):
    (found,) = check_book(six / "sixth").diagnostics
    assert "Give the whole rule book" in found.suggestion
