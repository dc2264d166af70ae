"""The manual is held to the product."""

import re
from pathlib import Path

import pytest
from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter

from engine.record.decision import Decision
from explain.formats import FORMATS
from tests.duties import FLEX_EXAMPLE, as_options
from torquetrace.http.routes import api

ROOT = Path(__file__).parent.parent
PAGES = [*ROOT.glob("*.md"), *sorted((ROOT / "docs").rglob("*.md"))]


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
    pages = [*ROOT.glob("docs/*.md"), *ROOT.glob("docs/guides/*.md"), ROOT / "CONTRIBUTING.md"]
    assert [page for page in pages if f"({page.relative_to(ROOT)})" not in read("README.md")] == []


def test_the_readme_shows_lines_that_the_demo_prints(invoke):
    printed = invoke("select", *as_options(FLEX_EXAMPLE), "--catalogue", "flex").stdout
    assert set(block("README.md", "text").splitlines()) <= set(printed.splitlines())


def test_the_python_example_runs():
    names = {}
    exec(block("docs/decisions.md", "python"), names)
    assert names["decision"].to_dict()["results"][0]["required_torque"] == 1193.75


def test_every_field_of_a_decision_is_described():
    """tests/service/test_openapi.py holds that a decision has no other fields."""
    schema = TypeAdapter(Decision).json_schema()
    shapes = [schema, *schema["$defs"].values()]
    fields = [field for shape in shapes for field in shape["properties"].items()]
    assert len(fields) > 150
    assert [name for name, field in fields if not field.get("description")] == []


def test_every_route_and_format_is_in_its_page():
    paths = get_openapi(title="routes", version="1", routes=api.routes)["paths"]
    routes = [f"`{method.upper()} {path}`" for path, methods in paths.items() for method in methods]
    assert routes and [route for route in routes if route not in read("docs/http.md")] == []
    assert [name for name in FORMATS if f"| `{name}` |" not in read("docs/reports.md")] == []
