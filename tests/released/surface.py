"""What a program can rely on, read from the running product as (place, name) pairs."""

import inspect
import json
import shutil

import click
from click.testing import CliRunner

import torquetrace
from tests.web.visitors import small_book
from torquetrace.cli import cli

DUTY = {"power": 45, "speed": 1500, "machine": "mixer", "ambient": 50, "motor_frame": "225M"}
# Their keys are the rule book's names, not fields.
_MAPS = {
    "duty", "overrides", "build", "values", "units", "cells", "rows", "facts", "rules", "checks",
    "parts", "sizes", "properties",
}  # fmt: skip


def of_python():
    for name in torquetrace.__all__:
        yield "python", name
        if not inspect.isclass(exported := getattr(torquetrace, name)):
            continue
        yield from ((f"python {name} is a", base.__name__) for base in exported.__mro__[1:])
        for member, value in vars(exported).items():
            if member == "__init__" or not member.startswith("_"):
                yield f"python {name}", member
                if inspect.isfunction(value):
                    yield from _of_signature(f"python {name}.{member}()", value)


def _of_signature(place, function):
    parameters = list(inspect.signature(function).parameters.values())[1:]
    yield place, _requires(p.name for p in parameters if p.default is p.empty)
    for position, parameter in enumerate(parameters):
        where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield place, f"{where}:{parameter.name}{default}"


def _requires(names):
    """As one entry, so that a newly required argument loses it."""
    return f"requires({','.join(sorted(names))})"


def of_commands(command=cli, place="command", parent=None):
    # The options for a duty are made from the rule book while the arguments are parsed.
    context = command.make_context(place, [], parent, resilient_parsing=True)
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            yield place, name
            yield from of_commands(command.get_command(context, name), f"{place} {name}", context)
    parameters = command.get_params(context)
    yield place, _requires(parameter.opts[0] for parameter in parameters if parameter.required)
    for parameter in parameters:
        yield from ((place, option) for option in parameter.opts)
        for choice in getattr(parameter.type, "choices", ()):
            yield f"{place} {parameter.opts[0]}", choice


def of_printed_json(folder):
    """The fields that the commands print, for a decision, a change of the rules and a list."""
    rules = small_book(folder)
    edited = shutil.copytree(rules, folder / "edited")
    sizes = edited / "hrc" / "sizes.csv"
    sizes.write_text(
        sizes.read_text("utf-8").replace("\n180,3000,950,", "\n180,3000,500,"), "utf-8"
    )
    (folder / "list.csv").write_text("tag,power [kW],speed,machine\nP-1,45,1500,mixer\n")

    def printed(*arguments):
        arguments = [*map(str, arguments), "--format", "json"]
        return json.loads(CliRunner().invoke(cli, arguments, catch_exceptions=False).stdout)

    duty = [f"--{name.replace('_', '-')}={value}" for name, value in DUTY.items()]
    decision = printed("select", *duty, "--details")
    CliRunner().invoke(cli, ["token", "create", "desk"])
    CliRunner().invoke(cli, ["batch", str(folder / "list.csv"), "-o", str(folder / "sized.jsonl")])
    one = decision["id"], "--catalogue", "hrc"
    graph = CliRunner().invoke(cli, ["explain", *one, "--format", "node-link"]).stdout
    outputs = {
        "select": decision,
        "explain --why": printed("explain", *one, "--why", "service_factor"),
        "explain --why size": printed("explain", *one, "--why", "size"),
        "explain --why-not": printed("explain", *one, "--why-not", "150"),
        "explain --holds": printed("explain", *one, "--holds"),
        "explain --format node-link": json.loads(graph),
        "what-if": printed("what-if", *one, "--power=90")["changes"],
        "machines": printed("machines", "mixer"),
        "catalogues": printed("catalogues"),
        "batch": json.loads((folder / "sized.jsonl").read_text("utf-8")),
        "log list": printed("log", "list"),
        "log verify": printed("log", "verify"),
        "log replay": printed("log", "replay", "--rules", edited),
        "token list": printed("token", "list"),
        "rules check": printed("rules", "check", edited),
        "rules test": printed("rules", "test", "--rules", edited),
        "rules diff": printed("rules", "diff", rules, edited),
    }
    for command, output in outputs.items():
        yield from _of_data(f"printed {command} $", output)


def _of_data(place, data):
    if isinstance(data, list):
        for item in data:
            yield from _of_data(f"{place}[]", item)
    elif isinstance(data, dict):
        is_map = place.rpartition(".")[2] in _MAPS
        for key, value in data.items():
            yield from () if is_map else [(place, key)]
            yield from _of_data(f"{place}.{'*' if is_map else key}", value)


def of_api(document):
    schemas = document["components"]["schemas"]
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            place, parameters = f"{method.upper()} {path}", operation.get("parameters", ())
            yield place, operation["operationId"]
            yield place, _requires(p["name"] for p in parameters if p.get("required"))
            for parameter in parameters:
                yield place, f"{parameter['in']}:{parameter['name']}"
                yield from _of_schema(f"{place} {parameter['name']}", parameter["schema"], schemas)
            for body in operation.get("requestBody", {}).get("content", {}).values():
                yield from _of_schema(f"{place} body $", body["schema"], schemas, is_sent=True)
            yield from ((f"{place} status", status) for status in operation["responses"])
            for media_type, reply in operation["responses"]["200"]["content"].items():
                yield f"{place} reply", media_type
                yield from _of_schema(f"{place} reply $", reply.get("schema", {}), schemas)
    yield from _of_schema("problem $", schemas["ProblemDocument"], schemas)


def of_pages(routes):
    return (("page " + route.path, method) for route in routes for method in route.methods)


def of_tools(tools):
    for name, tool in tools.items():
        yield "tool", name
        for place, schema in (("takes", tool.input_schema), ("gives", tool.output_schema)):
            definitions = schema.get("$defs", {})
            yield from _of_schema(f"tool {name} {place} $", schema, definitions, place == "takes")


def _of_schema(place, schema, definitions, is_sent=False):
    """By the way to each field, so that a schema's own name may change."""
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        # Taken out on the way down, since a step can hold another.
        others = {key: value for key, value in definitions.items() if key != name}
        yield from _of_schema(place, definitions.get(name, {}), others, is_sent)
    if is_sent and "properties" in schema:
        yield place, _requires(schema.get("required", ()))
    yield from ((place, f"={value}") for value in schema.get("enum", ()))
    inner = [(place, form) for form in schema.get("anyOf", ())]
    inner += [(f"{place}[]", schema["items"])] if "items" in schema else []
    for name, field in schema.get("properties", {}).items():
        yield place, name
        # The printed decision pins it once; three routes would repeat it.
        inner += [] if name == "derivation" else [(f"{place}.{name}", field)]
    for inner_place, inner_schema in inner:
        yield from _of_schema(inner_place, inner_schema, definitions, is_sent)


def as_text(entries):
    names = {}
    for place, name in sorted(entries):
        names.setdefault(place, []).append(name)
    return "".join(f"{place}\t{' '.join(found)}\n" for place, found in names.items())


def from_text(text):
    lines = (line.split("\t") for line in text.splitlines())
    return {(place, name) for place, names in lines for name in names.split(" ")}
