"""The manual is held to the product."""

import re
from pathlib import Path

import pytest

from tests.duties import FLEX_EXAMPLE, as_options

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", read(page), re.S)[1]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", read(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", read(path))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert all(f"docs/{page.name}" in read("README.md") for page in (ROOT / "docs").glob("*.md"))


def test_the_readme_shows_lines_that_the_demo_prints(invoke):
    printed = invoke("select", *as_options(FLEX_EXAMPLE), "--catalogue", "flex").stdout
    assert set(block("README.md", "text").splitlines()) <= set(printed.splitlines())


def test_the_python_example_runs():
    names = {}
    exec(block("docs/decisions.md", "python"), names)
    assert names["decision"].to_dict()["results"][0]["required_torque"] == 1193.75


def test_every_field_of_a_decision_is_described(engine):
    decision = engine.decide(FLEX_EXAMPLE, ["flex"]).record()
    result = decision["results"][0]
    described = set(re.findall(r"`(\w+)`", read("docs/decisions.md")))
    assert {*decision, *result, *result["factors"][0], *result["derivation"]} <= described
