"""A new catalogue, with an input of its own, is a folder and nothing else."""

import json
import shutil
from pathlib import Path

import pytest

from kb.lint import check_book
from torquetrace.authoring.cases import run_cases

DUTY = ("--power", "30kW", "--speed", "1500", "--machine", "mixer", "--hours-per-day", "8")


@pytest.fixture
def six(rules_copy):
    shutil.copytree(Path(__file__).with_name("sixth"), rules_copy / "sixth")
    return rules_copy


def test_it_is_clean_and_its_cases_pass(six):
    book, found = check_book(six)
    assert found == []
    report = run_cases(book, ["sixth"])
    assert (len(report.results), report.passed) == (5, True), report.to_dict()


def test_it_selects_beside_the_others_and_explains(six, run):
    selected = run("select", "--rules", six, *DUTY, "--clutch", "yes", "--format", "json")
    decision = json.loads(selected.stdout)
    *others, own = decision["results"]
    assert len(others) == 5
    # 191 Nm × 1.4 × 1.5, against 6.4 × 95.5 Nm
    assert (own["catalogue"], own["size"]) == ("sixth", "030")
    assert (own["required_torque"], own["rated_torque"]) == pytest.approx((401.1, 611.2))
    explain = ("explain", decision["id"], "--catalogue", "sixth")
    why = run(*explain, "--why", "service_factor").stdout
    for words in ("Duty factor", "up to 8 h", "Table 1", "sixth/factors.yaml:26", "Clutch factor"):
        assert words in why
    assert "305.6 Nm" in run(*explain, "--why-not", "020").stdout
