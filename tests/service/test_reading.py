"""Listing and questioning decisions, and reading the rule book."""

import io

import pytest
from pypdf import PdfReader

from tests.service.examples import FLEX_MIXER


@pytest.fixture
def ask(api, decision):
    def ask(question, **parameters):
        parameters = {"catalogue": "flex"} | parameters
        return api.get(f"/v1/decisions/{decision['id']}/{question}", params=parameters)

    return ask


def test_pages_of_decisions_come_newest_first_and_miss_none(api):
    body = FLEX_MIXER | {"reference": "paged"}
    made = [api.post("/v1/selections", json=body).json()["id"] for _ in range(5)]
    wanted, seen = {"reference": "paged", "limit": 2, "size": "D120"}, []
    for _ in range(3):
        page = api.get("/v1/decisions", params=wanted).json()
        seen += [item["id"] for item in page["decisions"]]
        wanted["before"] = page["next"]
    assert seen == made[::-1]
    assert page["next"] is None


def test_why_a_factor_leads_to_its_line(ask, served_rules):
    step = ask("why", fact="operating factor").json()["answers"][0]["steps"][0]
    assert (step["value"], step["source"]) == (1.75, "Operating factor S")
    lines = (served_rules / step["file"]).read_text("utf-8").splitlines()
    assert "M: 1.75" in lines[step["line"] - 1]


def test_why_this_size(ask):
    (answer,) = ask("why").json()["answers"]
    assert (answer["size"], answer["decided_by"]) == ("D 120", "Torque")


def test_why_not_the_size_below(ask):
    (answer,) = ask("why-not", size="D 110").json()["answers"]
    assert [(c["label"], c["margin"]) for c in answer["failed"]] == [("Torque", 875 - 1193.75)]


def test_what_if_changes_or_removes_an_input_and_records_nothing(api, decision):
    newest = api.get("/v1/decisions", params={"limit": 1}).json()
    for starts in (10, None):
        body = {"changes": {"starts_per_hour": starts}, "catalogue": "flex"}
        answer = api.post(f"/v1/decisions/{decision['id']}/what-if", json=body).json()
        (change,) = answer["changes"]
        assert (change["after"]["size"], change["direction"]) == ("D 110", "smaller")
    assert api.get("/v1/decisions", params={"limit": 1}).json() == newest


def test_how_far_it_holds(ask):
    ranges = {span["input"]: span for span in ask("holds").json()["answers"][0]["ranges"]}
    assert ranges["starts_per_hour"]["high"]["value"] == 120
    assert ranges["power"]["high"]["value"] == pytest.approx(1330 / 2.5 * 1500 / 9550)


@pytest.mark.parametrize(
    ("question", "name", "media_type"),
    [
        ("graph", "node-link", "application/json"),
        ("graph", "svg", "image/svg+xml"),
        ("graph", "graphml", "application/graphml+xml"),
        ("graph", "dot", "text/vnd.graphviz"),
        ("graph", "mermaid", "text/vnd.mermaid"),
        ("report", "html", "text/html"),
    ],
)
def test_graphs_and_reports_show_the_size_and_may_run_nothing(ask, question, name, media_type):
    reply = ask(question, format=name)
    assert reply.headers["content-type"].startswith(media_type)
    assert "D 120" in reply.text.replace("\N{NO-BREAK SPACE}", " ")
    assert reply.headers["content-security-policy"].startswith("default-src 'none'")


def test_the_report_as_pdf(ask):
    first_page = PdfReader(io.BytesIO(ask("report", format="pdf").content)).pages[0]
    assert "D 120" in " ".join(first_page.extract_text().split())


def test_machines_are_searched_and_paged(api):
    whole = api.get("/v1/machines", params={"words": "pump"}).json()
    piston = next(m for m in whole["machines"] if m["name"] == "Piston pumps")
    assert piston["properties"]["load_class"] == "S"
    page = api.get("/v1/machines", params={"words": "pump", "limit": 2, "offset": 3}).json()
    assert (page["machines"], page["total"]) == (whole["machines"][3:5], len(whole["machines"]))


def test_catalogues_and_their_rules(api):
    catalogues = {item["id"]: item for item in api.get("/v1/catalogues").json()["catalogues"]}
    assert catalogues["hrc"]["sizes"] == ["70", "90", "110", "130", "150", "180", "230", "280"]
    listed = api.get("/v1/catalogues/flex/rules").json()
    table = next(rule for rule in listed["rules"] if rule["name"] == "operating_factor")
    assert [cell["value"] for cell in table["cells"][:3]] == [1, 1.75, 2.5]
    sizes = next(part for part in listed["parts"] if part["part"] == "size")
    ratings = {row["values"]["size"]: row["values"]["nominal_torque"] for row in sizes["rows"]}
    assert (ratings["D 120"], sizes["units"]["nominal_torque"]) == (1330, "Nm")


def test_inputs_are_declared_with_unit_and_assumption(api):
    inputs = {item["name"]: item for item in api.get("/v1/inputs").json()["inputs"]}
    assert (inputs["ambient"]["unit"], inputs["ambient"]["assumed"]) == ("°C", 20)


def test_each_request_is_one_json_line_in_the_server_log(api, open_server):
    made = api.post("/v1/selections", json=FLEX_MIXER).json()
    # The line is written after the reply, and before the next request on its connection is read.
    api.get("/healthz")
    (line,) = (e for e in open_server.events("request") if e["decision"] == made["id"])
    assert (line["method"], line["path"], line["status"]) == ("POST", "/v1/selections", 200)
    assert line["user"] == made["user"]
