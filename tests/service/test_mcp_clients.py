"""The tool list, as three model vendors' own SDKs convert it. Nothing leaves the machine."""

import json

import pytest
from jsonschema import Draft202012Validator

from tests.service.examples import MIXER


@pytest.fixture(scope="module")
def tools(assistant):
    return assistant.tools()


def strict_schema(tool):
    from agents.mcp import MCPServerStdio, MCPUtil

    never_started = MCPServerStdio({"command": "torquetrace"})
    converted = MCPUtil.to_function_tool(tool, never_started, convert_schemas_to_strict=True)
    # It falls back to the loose schema without raising.
    assert converted.strict_json_schema, tool.name
    return converted.params_json_schema


def with_nulls(schema, given):
    """What a model in strict mode sends: every property, and null for those it has no value for."""
    schema = next((form for form in schema.get("anyOf", ()) if "properties" in form), schema)
    return {
        name: with_nulls(field, given[name])
        if isinstance(given.get(name), dict)
        else given.get(name)
        for name, field in schema["properties"].items()
    }


def test_the_whole_list_is_short(tools):
    listed = [t.model_dump(mode="json", by_alias=True, exclude_none=True) for t in tools.values()]
    assert len(json.dumps(listed)) < 26_000


def test_googles_client_keeps_every_argument(tools, book):
    from google.genai._mcp_utils import mcp_to_gemini_tools

    converted = (each.function_declarations[0] for each in mcp_to_gemini_tools([*tools.values()]))
    arguments = {each.name: each.parameters.properties for each in converted}
    assert {name: set(found) for name, found in arguments.items()} == {
        name: set(tool.input_schema["properties"]) for name, tool in tools.items()
    }
    assert arguments["select_coupling"]["duty"].properties.keys() == book.inputs.keys()
    assert arguments["what_if"]["changes"].properties.keys() >= book.inputs.keys()


def test_anthropics_client_keeps_every_argument(tools, book):
    from anthropic import transform_schema

    converted = {name: transform_schema(tool.input_schema) for name, tool in tools.items()}
    for name, tool in tools.items():
        assert converted[name]["properties"].keys() == tool.input_schema["properties"].keys()
    duty = converted["select_coupling"]["properties"]["duty"]
    assert duty["properties"].keys() == book.inputs.keys()


def test_openais_strict_calls_give_the_same_answers_as_plain_ones(assistant, tools):
    duty = MIXER | {"ambient": 45}
    about = {"decision_id": assistant.ask("select_coupling", duty=duty)[1]["decision_id"]}
    calls = {
        "find_machine": {"words": "mixer"},
        "select_coupling": {"duty": duty, "overrides": {"hrc.service_factor": 3}, "record": False},
        "explain_factor": about,
        "why_not_size": about | {"size": "HRC 150"},
        "what_if": about | {"changes": {"power": 90}},
        "how_far_it_holds": about | {"catalogue": "hrc"},
        "find_decisions": {"reference": "none like this"},
        "look_up": {"size": "HRC 150"},
        "describe_catalogues": {},
    }
    assert calls.keys() == tools.keys()
    for name, plain in calls.items():
        schema = strict_schema(tools[name])
        sent = with_nulls(schema, plain)
        Draft202012Validator(schema).validate(sent)
        assert assistant.ask(name, **sent) == assistant.ask(name, **plain), name


def test_every_tool_refuses_an_unknown_argument(assistant, tools):
    for name in tools:
        assert "colour: there is no such field" in assistant.refusal(name, colour="red")
