import subprocess
import sys

import pytest
from jsonschema import Draft202012Validator

from tests.servers import client_of, create_token
from tests.service.examples import MIXER

# Between them: every status, an override, an unclear number, a motor table and each kind of check.
BODIES = [
    {"duty": {}},
    {"duty": MIXER | {"machine": "pump", "power": "1,500"}},
    {"duty": MIXER | {"power": 9000}},
    {"duty": MIXER | {"ambient": 95, "explosive_atmosphere": True}},
    {"duty": MIXER | {"dbse": 140, "application": "press", "radial_misalignment": 0.1}},
    {"duty": MIXER | {"driver": "diesel", "cylinders": 4, "flywheel": 11.5}},
    {"duty": MIXER | {"motor_frame": "280S", "driven_shaft": 60, "hub": "taper_bush"}},
    {"duty": MIXER, "overrides": {"hrc.operating_factor": 2}, "reason": "Measured on site"},
]


@pytest.fixture(scope="module")
def document(api):
    return api.get("/openapi.json").json()


def closed(schema):
    """The same schema, but refusing any field that it does not name."""
    if isinstance(schema, list):
        return list(map(closed, schema))
    if not isinstance(schema, dict):
        return schema
    shut = {"additionalProperties": False} if "properties" in schema and "type" in schema else {}
    return shut | {key: closed(value) for key, value in schema.items()}


@pytest.fixture(scope="module")
def conforms(document):
    components = {"components": closed(document["components"])}

    def conforms(name, content):
        reference = {"$ref": f"#/components/schemas/{name}"}
        Draft202012Validator(components | reference).validate(content)
        return content

    return conforms


@pytest.mark.parametrize("body", BODIES)
def test_every_field_of_a_decision_and_its_answers_is_documented(api, conforms, body):
    decision = conforms("Decision", api.post("/v1/selections?derivations=1", json=body).json())
    url = f"/v1/decisions/{decision['id']}"
    conforms("Why", api.get(f"{url}/why").json())
    conforms("Why", api.get(f"{url}/why?fact=ambient").json())
    conforms("WhyNot", api.get(f"{url}/why-not?size=110").json())
    conforms("Holds", api.get(f"{url}/holds?catalogue=hrc").json())
    conforms("WhatIf", api.post(f"{url}/what-if", json={"changes": {"ambient": 65}}).json())


def test_every_field_of_the_other_replies_is_documented(api, conforms, decision):
    conforms("DecisionPage", api.get("/v1/decisions").json())
    conforms("Why", api.get(f"/v1/decisions/{decision['id']}/why?fact=required_torque").json())
    conforms(
        "Verification", api.get("/v1/log/verification", params={"head": "0" * 63 + "1"}).json()
    )
    conforms("Machines", api.get("/v1/machines").json())
    conforms("Inputs", api.get("/v1/inputs").json())
    conforms("Health", api.get("/healthz").json())
    conforms("ProblemDocument", api.get("/v1/decisions?limit=0").json())
    for catalogue in conforms("Catalogues", api.get("/v1/catalogues").json())["catalogues"]:
        conforms("Rules", api.get(f"/v1/catalogues/{catalogue['id']}/rules").json())


def test_the_examples_fit_their_schemas_and_work(api, document, conforms):
    schemas = document["components"]["schemas"]
    examples = {name: s["examples"][0] for name, s in schemas.items() if "examples" in s}
    assert examples.keys() >= {"Decision", "Why", "WhyNot", "WhatIf", "Holds", "ProblemDocument"}
    for name, example in examples.items():
        conforms(name, example)
    made = api.post("/v1/selections", json=examples["SelectionRequest"]).json()
    assert made["results"] == examples["Decision"]["results"]
    assert made["results"][0]["status"] == "selected"
    changed = api.post(f"/v1/decisions/{made['id']}/what-if", json=examples["WhatIfRequest"])
    assert changed.json()["changes"] == examples["WhatIf"]["changes"]


def keywords_of(schema, schemas):
    """Those of the schema and of every schema within it."""
    inner = [*schema.get("properties", {}).values(), *schema.get("anyOf", ())]
    inner += [schema["items"]] if "items" in schema else []
    inner += [schemas[schema["$ref"].rpartition("/")[2]]] if "$ref" in schema else []
    return set(schema).union(*(keywords_of(part, schemas) for part in inner))


def test_an_optional_field_of_any_body_has_no_default_and_may_be_null(document, conforms):
    """openapi-typescript makes a field with a default a required one."""
    schemas = document["components"]["schemas"]
    bodies = [
        content["schema"]["$ref"].rpartition("/")[2]
        for methods in document["paths"].values()
        for operation in methods.values()
        for content in operation.get("requestBody", {}).get("content", {}).values()
    ]
    assert {"SelectionRequest", "WhatIfRequest"} <= set(bodies)
    for name in bodies:
        body = schemas[name]
        assert "default" not in keywords_of(body, schemas), name
        least = {field: body["examples"][0][field] for field in body["required"]}
        conforms(name, least)
        conforms(name, dict.fromkeys(body["properties"]) | least)
    if_unsure = schemas["SelectionRequest"]["properties"]["if_unsure"]
    assert if_unsure["description"].endswith("If left out: ask.")


@pytest.mark.long
def test_schemathesis_finds_no_fault_and_no_reply_outside_the_schema(guarded_server, tmp_path):
    secret = create_token(guarded_server.database, "schemathesis", "audit")
    with client_of(guarded_server, secret) as client:
        real = client.post("/v1/selections", json={"duty": MIXER, "catalogues": ["flex"]}).json()
    # Ids and sizes drawn at random would get nothing but refusals.
    (tmp_path / "schemathesis.toml").write_text(
        '[dictionaries.sizes]\nvalues = ["D 110", "D 120", "D 250"]\n'
        f'[dictionaries.ids]\nvalues = ["{real["id"]}"]\n'
        '[parameters]\n"path.id" = { dictionary = "ids", probability = 0.8 }\n'
        '"query.size" = { dictionary = "sizes", probability = 0.8 }\n'
    )
    command = [
        sys.executable,
        "-m",
        "schemathesis.cli",
        "run",
        f"{guarded_server.url}/openapi.json",
    ]
    command += ["--header", f"Authorization: Bearer {secret}", "--checks", "all"]
    # A schema cannot say that "abc" is no power, so data that fits it may still be refused.
    command += ["--exclude-checks", "positive_data_acceptance"]
    command += ["--max-examples", "20", "--seed", "1", "--generation-database", "none"]
    command += ["--suppress-health-check", "all", "--no-color"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert ran.returncode == 0, ran.stdout + ran.stderr
    own = [event for event in guarded_server.events("request") if event["user"] == "schemathesis"]
    answered = {event["path"].rpartition("/")[2] for event in own if event["status"] == 200}
    assert answered >= {
        "selections",
        "why",
        "why-not",
        "what-if",
        "holds",
        "graph",
        "report",
        "machines",
    }
    assert guarded_server.events("fault") == []
