"""The cases beside the shipped rules: the same ones that `torquetrace rules test` runs."""

from pathlib import Path

import pytest

from kb.loader import load_book
from torquetrace.authoring.cases import run_cases
from torquetrace.authoring.cases_format import read_cases
from torquetrace.authoring.cases_text import failure_text
from torquetrace.authoring.coverage import reached_by, targets_of

BOOK = load_book(Path(__file__).parents[2] / "rules")
CASES, MISTAKES = read_cases(BOOK)


@pytest.fixture(scope="module")
def report():
    return run_cases(BOOK)


def test_every_case_can_be_read():
    assert [str(mistake) for mistake in MISTAKES] == []
    assert {case.catalogue.id for case in CASES} == set(BOOK.catalogues)


@pytest.mark.parametrize("number", range(len(CASES)), ids=[f"{c.at.file}: {c.name}" for c in CASES])
def test_case(report, number):
    result = report.results[number]
    assert result.passed, failure_text(result)


def test_every_rule_and_factor_cell_is_reached_from_each_side(report):
    assert [target for target in report.coverage.unreached if target.kind != "row"] == []


@pytest.mark.parametrize("catalogue", BOOK.catalogues.values(), ids=lambda found: found.id)
def test_each_check_passes_and_does_not_in_the_catalogues_own_cases(report, catalogue):
    """A shared check reads other tables in each catalogue, so one catalogue's case will not do."""
    own = (result.selection for result in report.results if result.case.catalogue is catalogue)
    reached = {target for selection in own for target in reached_by(selection)}
    wanted = {target for target in targets_of(catalogue) if "pass" in target.side}
    assert {target.name for target in wanted} == {
        check.name for check in (*catalogue.offers, *catalogue.checks)
    }
    assert sorted(wanted - reached) == []


def test_only_these_checks_have_one_outcome():
    sides = {}
    for catalogue in BOOK.catalogues.values():
        for target in targets_of(catalogue):
            if "pass" in target.side:
                sides.setdefault((target.at.file, target.name), []).append(target.side)
    assert {check: seen[0] for check, seen in sides.items() if len(set(seen)) == 1} == {
        # Every element of these two resists oil.
        ("hrc/checks.yaml", "oil"): "passes",
        ("stemflex/checks.yaml", "oil"): "passes",
        # These always ask or refer; their other side is that they do not apply.
        ("common/driver.yaml", "driver_named"): "does not pass",
        ("common/bores.yaml", "driver_shaft_too_thin"): "does not pass",
        ("common/bores.yaml", "driven_shaft_too_thin"): "does not pass",
        ("stemflex/checks.yaml", "flywheel_driver_named"): "does not pass",
        ("fd-c/hubs.yaml", "shrink_disc_torque"): "does not pass",
    }
