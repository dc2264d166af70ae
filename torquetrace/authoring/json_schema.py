"""`rules schema`: the rule language as JSON Schema, for an editor to complete and check with."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from kb import limits
from kb.schema import RULE_KINDS, BandSpec, CellSpec, FileSpec, Spec
from torquetrace.authoring.cases_format import CaseSpec
from torquetrace.authoring.key_help import KEY_HELP
from torquetrace.base.json_data import Json

SCHEMA_FILE = "schema.json"
_OF_CASES = ("CaseSpec", "ExpectSpec")


class _Plain(GenerateJsonSchema):
    """A key is left out, never null; and its name says as much as a title would."""

    def nullable_schema(self, schema: Any) -> Json:
        return self.generate_inner(schema["schema"])

    default_schema = nullable_schema

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _reference(name: str) -> Json:
    return {"$ref": f"#/definitions/{name}"}


def _help(model: str, key: str) -> str:
    return KEY_HELP.get(f"{model}.{key}") or KEY_HELP[key]


def rule_schema() -> Json:
    """Draft 7, which every YAML editor reads."""
    models: list[type[Spec]] = [FileSpec, *RULE_KINDS.values(), BandSpec, CellSpec, CaseSpec]
    definitions = models_json_schema(
        [(model, "validation") for model in models],
        ref_template="#/definitions/{model}",
        schema_generator=_Plain,
    )[1]["$defs"]
    _add_nested_shapes(definitions)
    for model, definition in definitions.items():
        del definition["title"]
        for key, shape in definition["properties"].items() if model not in _OF_CASES else ():
            # Draft 7 ignores whatever stands beside a $ref.
            of_kind = {"allOf": [shape]} if "$ref" in shape else shape
            definition["properties"][key] = of_kind | {"description": _help(model, key)}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "torquetrace rule file",
        **definitions.pop("FileSpec"),
        "definitions": definitions,
    }


def _add_nested_shapes(definitions: Json) -> None:
    """The models leave these open, since the loader reads them once it knows the facts."""
    cell = {"anyOf": [{"type": ["string", "number", "boolean"]}, _reference("CellSpec")]}
    kinds = [
        {"if": {"required": [kind]}, "then": _reference(model.__name__)}
        for kind, model in RULE_KINDS.items()
    ]
    starts = [
        {"required": [kind], "properties": {kind: {"description": _help(model.__name__, kind)}}}
        for kind, model in RULE_KINDS.items()
    ]
    file = definitions["FileSpec"]["properties"]
    file["format"] = {"const": limits.FORMAT}
    file["rules"]["items"] = {"type": "object", "anyOf": starts, "allOf": kinds}
    file["cases"]["items"] = _reference("CaseSpec")
    definitions["BandsSpec"]["properties"]["rows"]["items"] = _reference("BandSpec")
    definitions["TableSpec"]["properties"]["values"] = {"type": "object"}
    definitions["DeriveSpec"]["properties"]["value"] = cell
    for model in ("BandsSpec", "TableSpec", "LookupSpec"):
        definitions[model]["properties"]["otherwise"] = cell


def schema_text() -> str:
    return json.dumps(rule_schema(), indent=2, ensure_ascii=False) + "\n"
