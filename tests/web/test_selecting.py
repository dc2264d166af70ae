"""The duty form, questions, the decision's page and the audit list."""

import pytest

from explain.view import ResultView
from tests.web.visitors import EXAMPLE, Page
from torquetrace.app.application import Caller
from torquetrace.app.selecting import Enquiry, select
from torquetrace.authoring.cases_format import read_cases
from torquetrace.base.users import User
from torquetrace.web.pages import audit, batch
from torquetrace.web.sources import Sources


@pytest.fixture(scope="module")
def visitor(shipped):
    return shipped.visitor("audit")


def test_the_form_has_every_input_and_the_essentials_first(visitor, book):
    page = visitor.get("/")
    names = [name.removeprefix("duty.") for name in page.forms["/"] if name.startswith("duty.")]
    assert names[:4] == ["power", "speed", "machine", "driver"] and set(names) == set(book.inputs)
    assert not any("open" in attributes for tag, attributes in page.tags if tag == "details")


def test_a_new_input_in_the_rules_appears_in_the_form(site):
    with (site.rules / "common/inputs.yaml").open("a", encoding="utf-8") as file:
        file.write("\n  - input: altitude\n    label: Altitude\n    section: Site\n    unit: m\n")
    site.service.rules.refresh()
    visitor = site.visitor("select")
    assert "duty.altitude" in visitor.get("/").forms["/"]
    assert "Altitude 2000 m" in visitor.select(EXAMPLE | {"altitude": "2 km"}).text


def test_errors_stand_beside_their_fields_and_the_input_is_kept(visitor):
    duty = {"power": "75 kg", "speed": "1500", "driver": "diesel", "hours_per_day": "25"}
    page = visitor.select(duty, catalogue="pex", reference="M-1")
    at_fault = [attributes["name"] for _, attributes in page.tags if "aria-invalid" in attributes]
    assert (page.status, at_fault) == (422, ["duty.power", "duty.hours_per_day"])
    kept = {f"duty.{name}": text for name, text in duty.items()}
    assert (kept | {"catalogue": "pex", "reference": "M-1"}).items() <= page.forms["/"].items()


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        ({"override_value": "2"}, "choose the figure"),
        ({"override": "hrc.operating_factor", "override_value": "-1"}, "must not be negative"),
        ({"override": ["hrc.operating_factor"] * 2, "override_value": ["2", "3"]}, "twice"),
        ({"catalogue": "nope"}, "no catalogue 'nope'"),
        ({"reference": "x" * 201}, "at most 200"),
    ],
)
def test_other_mistakes_in_the_form_are_named(visitor, fields, told):
    page = visitor.select(**fields)
    assert page.status == 422 and told in page.text


def test_a_number_with_two_readings_is_asked_about_in_place(visitor):
    asked = visitor.select(EXAMPLE | {"power": "1,500"}, catalogue="hrc", reference="M-2")
    path = asked.url.path
    offered = [a["value"] for _, a in asked.tags if a.get("name") == "duty.power"]
    assert len(offered) == 2
    assert visitor.send(asked, path).status == 422
    answered = visitor.send(asked, path, {"duty.power": min(offered, key=lambda v: "1500" in v)})
    assert answered.url.path != path and "Power 1.5 kW" in answered.text and "M-2" in answered.text


def test_changing_the_duty_starts_from_what_was_recorded(shipped, visitor):
    duty = {"power": 1.125, "speed": 1500, "load_class": "G", "oil": True}
    overrides = {"hrc.operating_factor": 2}
    record = select(
        Caller(shipped.service.application, User("api", "select")),
        Enquiry(duty, ["hrc"], overrides, "Site"),
    )
    form = visitor.get("/", **{"from": record["id"]})
    assert form.forms["/"]["duty.oil"] == "yes" and form.forms["/"]["reason"] == "Site"
    again = visitor.send(form, "/", {"override": "hrc.operating_factor", "override_value": "2"})
    assert "Power 1.125 kW" in again.text and "Operating factor S 2 override" in again.text


@pytest.mark.parametrize(
    ("query", "marked", "told"),
    [
        ({}, ["1.75"], "Operating factor S"),
        ({"fact": "machine"}, ["Chemical industry: Mixers"], "house rule"),
        ({"fact": "driver"}, [], "Basis assumed"),
        ({"check": "torque"}, ["950"], "Show the whole table"),
        ({"check": "speed", "whole": "yes"}, ["3000"], "Max torque"),
    ],
)
def test_a_step_shows_its_cell_and_its_basis(visitor, query, marked, told):
    page = visitor.get(visitor.select(catalogue="hrc").url.path, **query)
    assert page.marked == marked and told in page.text


def test_a_table_without_a_figure_is_shown_with_nothing_marked(visitor):
    page = visitor.select(EXAMPLE | {"starts_per_hour": "200"}, catalogue="flex")
    assert "Start-up: no figure" in page.text and "No cell of this table applies" in page.text
    assert "up to 120" in page.text and page.marked == []


def test_in_every_case_each_cited_cell_is_found_and_holds_the_value_used(engine):
    seen = set()
    for case in read_cases(engine.book)[0]:
        result = engine.decide(case.duty, [case.catalogue.id], case.overrides).record()["results"][
            0
        ]
        sources = Sources(ResultView(result), engine.book)
        for name, view in sources.view.steps.items():
            step = view.record
            place = name, str(step.get("cell"))
            if "cell" not in step or "value" not in step or place in seen:
                continue
            seen.add(place)
            grid = sources.of_fact(name).grids[0]
            if grid.sheet.kind == "csv" and step["cell"]["file"].endswith(".yaml"):
                # The table has no such row, and the rule's own fallback applies.
                assert not any(map(grid.is_used, filter(None, grid.rows)))
                continue
            cells = [(row, column) for row in filter(None, grid.rows) for column in grid.columns]
            [(row, column)] = (cell for cell in cells if grid.is_used(*cell))
            text, value = row.cells[column.key].text, step["value"]
            if type(value) is float:
                in_millimetres = 25.4 if column.unit == "in" else 1
                assert float(text.split()[0]) * in_millimetres == pytest.approx(value), place
            else:
                assert text == value, place
    assert len(seen) > 100


def test_what_if_shows_the_move_and_records_nothing(site):
    visitor = site.visitor("audit")
    path = visitor.select().url.path
    # 286.5 Nm × 1.75 × 1 = 501 Nm, and size 150 is rated 600 Nm.
    page = visitor.get(f"{path}/what-if", input="ambient", value="68 °F")
    assert "HRC: 180 → 150" in page.text and "Temperature factor 1.5 1" in page.text
    assert visitor.get(page.links("/?")[0]).forms["/"]["duty.ambient"] == "68 °F"
    emptied = visitor.get(f"{path}/what-if", **{"duty.ambient": ""})
    assert visitor.get(emptied.links("/?")[0]).forms["/"]["duty.ambient"] == ""
    assert visitor.get(f"{path}/what-if", input="ambient", value="hot").status == 422
    assert visitor.get("/audit").links("/decisions/") == [path]


def test_the_log_is_searched_paged_and_replayed_in_parts(site, monkeypatch):
    monkeypatch.setattr(audit, "PAGE", 2)
    monkeypatch.setattr(audit, "REPLAYED_AT_ONCE", 2)
    visitor = site.visitor("audit")
    paths = [visitor.select(reference=tag).url.path for tag in ("P-1", "P-2", "M-1", "P-3")]
    first = visitor.get("/audit", reference="p-")
    assert first.links("/decisions/") == [paths[3], paths[1]]
    assert visitor.get(first.links("before=")[0]).links("/decisions/") == [paths[0]]
    assert visitor.get("/audit", id=f"http://127.0.0.1{paths[2]}?fact=x").url.path == paths[2]
    assert "is not a date" in visitor.get("/audit", since="yesterday").text
    newest = Page(visitor.client.post("/audit/replay", data=first.forms["/audit/verify"]))
    older = visitor.send(newest, "/audit/replay?before=2")
    assert "2 of 2 decisions" in newest.text and "1 of 1 decision " in older.text


def test_verifying_names_the_entry_that_was_altered(site):
    visitor = site.visitor("audit")
    path = visitor.select().url.path
    with site.service.log.database.transaction() as connection:
        connection.exec_driver_sql("UPDATE entries SET author = 'someone'")
    report = visitor.send(visitor.get("/audit"), "/audit/verify")
    assert f"The chain is broken. Entry 1 ({path[-32:]}) was altered" in report.text
    assert visitor.get(path).status == 409


@pytest.mark.parametrize(
    ("content", "status", "told"),
    [
        (b"", 422, "plant.csv"),
        (b"\x89PNG\r\n\x1a\n\0\0", 422, "plant.csv"),
        (b"power,speed\n" + b"1,1500\n" * (batch.MOST_ROWS + 1), 422, "rows"),
        (b"x" * (batch.BODY_BYTES + 1), 413, "larger than the limit"),
    ],
    ids=["empty", "picture", "long", "large"],
)
def test_an_unusable_list_is_refused_with_its_cause(shipped, content, status, told):
    visitor = shipped.visitor("select", "uploader")
    files = {"list": ("plant.csv", content)}
    page = visitor.send(visitor.get("/batch"), "/batch", {"output": "csv"}, files=files)
    assert page.status == status and told in page.text
    assert visitor.get("/audit").links("/decisions/") == []


def test_a_fitted_size_is_judged(shipped):
    duty = {"power": "45", "speed": "1480", "machine": "piston pump"}
    page = shipped.visitor("select").select(duty, size="HRC 150")
    assert "The smallest size that passes is 180" in page.text and "margin 2120 rpm" in page.text
