"""The OpenAPI document's examples: real answers of the rule book being served."""

from contextlib import suppress

from engine.decision import Engine
from engine.errors import InputError
from explain.holds import how_far_it_holds
from explain.records import without_derivations
from explain.what_if import what_if
from explain.why import why
from explain.why_not import why_not
from kb.book import SERVICE
from torquetrace.log.chain import Json, stamp
from torquetrace.version import __version__

_ENTRY = {
    "id": "5f0c1d7e9a3b4c62b8e4a1f07d92c3e6",
    "recorded_at": "2026-03-31T09:30:00Z",
    "author": "sales-desk",
    "reference": "P-101",
    "program_version": __version__,
}
_PROBLEM = {
    "type": "about:blank",
    "title": "Unprocessable Entity",
    "status": 422,
    "detail": "duty: it is required",
    "errors": [{"field": "duty", "cause": "it is required"}],
}


def examples_of(engine: Engine) -> dict[str, Json]:
    """By the name of their schema. A book whose own examples are unusable gives fewer."""
    book = engine.book
    duty = {name: item.example for name, item in book.inputs.items() if item.example and item.ask}
    catalogues = list(book.catalogues)[:1]
    found: dict[str, Json] = {"ProblemDocument": _PROBLEM}
    with suppress(InputError):
        record = engine.decide(duty, catalogues).record() | stamp(_ENTRY)
        found["SelectionRequest"] = {
            "duty": duty,
            "catalogues": catalogues,
            "reference": _ENTRY["reference"],
        }
        found["Decision"] = without_derivations(record)
        found["Holds"] = how_far_it_holds(engine, record)
        found["WhyNot"] = why_not(record, book.catalogues[catalogues[0]].sizes[0])
        found["Why"] = why(record, SERVICE)
        numbers = [(name, value) for name, value in record["duty"].items() if type(value) is float]
        changes = {name: value * 2 for name, value in numbers[:1]}
        found["WhatIf"] = what_if(engine, record, changes)
        found["WhatIfRequest"] = {"changes": changes}
    return found
