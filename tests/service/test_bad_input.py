import json

import pytest

from tests.service.examples import FLEX_MIXER, MIXER

BODY_BYTES, LONGEST_LIST = 65_536, 200


def causes(reply, status):
    assert reply.status_code == reply.json()["status"] == status
    assert reply.headers["content-type"] == "application/problem+json"
    return {error["field"]: error["cause"] for error in reply.json()["errors"]}


@pytest.mark.parametrize(
    ("body", "status", "field", "cause"),
    [
        (b"", 400, "body", "empty"),
        (b'{"duty": {', 400, "body", "line 1 column 11"),
        ('{"duty": {"ambient": "40 °C"}}'.encode("cp1252"), 400, "body", "UTF-8"),
        (b"[" * 60_000, 400, "body", "nested"),
        (b'{"duty": {"power": %s}}' % (b"9" * 5000), 400, "body", "digits"),
        (b'{"duty": {"ambient": 80, "ambient": 20}}', 422, "ambient", "more than once"),
        (b'{"duty": {"power": NaN}}', 422, "power", "finite"),
        (b'{"duty": {"power": 1e999}}', 422, "power", "finite"),
        ([], 422, "body", "JSON object"),
        ({}, 422, "duty", "required"),
        ({"duty": []}, 422, "duty", "object"),
        ({"duty": MIXER, "ambient": 80}, 422, "ambient", "inside 'duty'"),
        ({"duty": MIXER, "temperature": 80}, 422, "temperature", "'ambient'"),
        ({"duty": MIXER, "catalogue": "hrc"}, 422, "catalogue", "'catalogues'"),
        ({"duty": {"temperature": 80}}, 422, "temperature", "'ambient'"),
        ({"duty": {"power": True}}, 422, "power", "a number is needed"),
        ({"duty": {"power": "75 mm"}}, 422, "power", "length"),
        ({"duty": {"speed": 0}}, 422, "speed", "more than 0"),
        ({"duty": {"machine": "mix\0er"}}, 422, "machine", "not text"),
        ({"duty": {"machine": "\ud800"}}, 422, "machine", "not text"),
        ({"duty": {"\ud800": 1}}, 422, "\\ud800", "no such input"),
        ({"duty": MIXER, "catalogues": "flex"}, 422, "catalogues", "list"),
        ({"duty": MIXER, "catalogues": ["flax"]}, 422, "catalogues", "'flex'"),
        ({"duty": MIXER, "overrides": {"hrc.nothing": 1}}, 422, "hrc.nothing", "no such fact"),
        ({"duty": MIXER, "reference": "x" * 201}, 422, "reference", "200"),
        ({"duty": MIXER, "catalogues": ["flex"] * (LONGEST_LIST + 1)}, 422, "catalogues", "200"),
        ({"duty": {f"n{i}": 1 for i in range(LONGEST_LIST + 1)}}, 422, "duty", "200"),
    ],
    ids=lambda value: ascii(value)[-30:],
)
def test_a_bad_selection_names_field_and_cause(api, body, status, field, cause):
    content = body if isinstance(body, bytes) else json.dumps(body)
    assert cause in causes(api.post("/v1/selections", content=content), status)[field]


def test_every_bad_input_is_named_at_once_and_nothing_is_recorded(api):
    body = {"duty": {"power": -1, "speed": "fast"}, "reference": "never-recorded"}
    assert causes(api.post("/v1/selections", json=body), 422).keys() == {"power", "speed"}
    assert api.get("/v1/decisions?reference=never-recorded").json()["decisions"] == []


@pytest.mark.parametrize(
    ("path", "status", "field", "cause"),
    [
        ("/v1/decisions?limit=201", 422, "limit", "200"),
        ("/v1/decisions?since=yesterday", 422, "since", "2026-03-31"),
        ("/v1/decisions?catalog=flex", 422, "catalog", "'catalogue'"),
        ("/v1/decisions?size=70&size=90", 422, "size", "more than once"),
        ("/v1/decisions/nonsense", 422, "id", "decision id"),
        ("/v1/decisions/{id}/why?fact=operating_facter", 422, "fact", "'operating_factor'"),
        ("/v1/decisions/{id}/why-not", 422, "size", "required"),
        ("/v1/decisions/{id}/why-not?size=D+115", 422, "size", "D 110, D 120"),
        ("/v1/decisions/{id}/graph", 422, "catalogue", "name one"),
        ("/v1/decisions/{id}/report?format=svg", 422, "format", "html, pdf"),
        ("/v1/catalogues/flax/rules", 404, "catalogue", "'flex'"),
    ],
)
def test_a_bad_parameter_names_field_and_cause(api, decision, path, status, field, cause):
    assert cause in causes(api.get(path.format(id=decision["id"])), status)[field]


def test_an_input_beside_the_changes_is_refused(api, decision):
    body = {"changes": {"speed": 1000}, "ambient": 65}
    reply = api.post(f"/v1/decisions/{decision['id']}/what-if", json=body)
    assert "inside 'changes'" in causes(reply, 422)["ambient"]


def test_unknown_things_and_methods_are_problems_too(api):
    assert causes(api.get(f"/v1/decisions/{'0' * 32}"), 404) == {}
    assert causes(api.get("/v1/nothing"), 404) == {}
    assert causes(reply := api.delete("/v1/catalogues"), 405) == {}
    assert "GET" in reply.headers["allow"]


@pytest.mark.parametrize("key", ["", "k" * 201])
def test_a_bad_idempotency_key(api, key):
    reply = api.post("/v1/selections", json=FLEX_MIXER, headers={"Idempotency-Key": key})
    assert "Idempotency-Key" in causes(reply, 422)


def test_a_body_and_a_list_at_their_limits_are_taken(api):
    body = json.dumps({"duty": MIXER, "catalogues": ["flex"] * LONGEST_LIST}).ljust(BODY_BYTES)
    assert api.post("/v1/selections", content=body).status_code == 200


@pytest.mark.parametrize("path", ["/v1/selections", "/mcp"])
@pytest.mark.parametrize("in_chunks", [False, True])
def test_one_byte_more_is_refused(api, path, in_chunks):
    body = json.dumps(FLEX_MIXER).ljust(BODY_BYTES + 1).encode()
    reply = api.post(path, content=iter([body[:100], body[100:]]) if in_chunks else body)
    assert "65,536 bytes" in causes(reply, 413)["body"]
