"""The tools' JSON Schemas, in the part of the language that every model's client can convert.

Google's client takes no boolean `additionalProperties`. OpenAI's strict mode takes no object
without properties, and sends every property, so whatever is optional must also take null. And an
assistant pays for each character in every turn.
"""

from pydantic import TypeAdapter

from torquetrace.base.json_data import Json

_NULL = {"type": "null"}


def of_arguments(shape: type, from_book: Json) -> Json:
    schema = TypeAdapter(shape).json_schema()
    schema["properties"] |= from_book
    schema.pop("description", None)
    return _plain(schema, schema.get("$defs", {}), is_sent=True)


def of_result(shape: type) -> Json:
    """Its fields and their types. The text beside the content says what they mean."""
    schema = TypeAdapter(shape).json_schema()
    return _plain(schema, schema.get("$defs", {}), is_sent=False)


def _plain(schema: Json, definitions: Json, *, is_sent: bool) -> Json:
    def inner(part: Json) -> Json:
        return _plain(part, definitions, is_sent=is_sent)

    if "$ref" in schema:
        return inner(definitions[schema["$ref"].rpartition("/")[2]])
    kept = ("type", "enum", "description", "required") if is_sent else ("type", "enum")
    plain = {key: schema[key] for key in kept if key in schema}
    if "anyOf" in schema:
        plain |= _any_of(list(map(inner, schema["anyOf"])), is_sent=is_sent)
    if "items" in schema:
        plain["items"] = inner(schema["items"])
    if "properties" in schema:
        optional = schema["properties"].keys() - schema.get("required", ()) if is_sent else ()
        plain["properties"] = {
            name: _or_null(inner(field)) if name in optional else inner(field)
            for name, field in schema["properties"].items()
        }
    return plain


def _or_null(field: Json) -> Json:
    told = {"description": field.pop("description")} if "description" in field else {}
    return _any_of([field, _NULL], is_sent=True) | told


def _any_of(forms: list[Json], *, is_sent: bool) -> Json:
    """As a list of types, where that says the same."""
    rich = [form for form in forms if set(form) != {"type"}]
    if rich[1:] or (rich and (is_sent or "enum" in rich[0])):
        return {"anyOf": forms}
    types = (form["type"] if isinstance(form["type"], list) else [form["type"]] for form in forms)
    return (rich[0] if rich else {}) | {
        "type": list(dict.fromkeys(t for each in types for t in each))
    }
