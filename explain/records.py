"""Picking from a decision record."""

from engine.errors import InputError
from explain.steps import Json
from kb.constructs.input import plain_word


def find_result(record: Json, catalogue: str | None) -> Json:
    """The named catalogue's result, or the only one."""
    results: list[Json] = record["results"]
    names = ", ".join(result["catalogue"] for result in results)
    if not catalogue:
        if len(results) > 1:
            raise InputError({"catalogue": f"this decision has several; name one of {names}"})
        return results[0]
    for result in results:
        if plain_word(catalogue) in (plain_word(result["catalogue"]), plain_word(result["name"])):
            return result
    raise InputError({"catalogue": f"this decision has only {names}"})


def results_of(record: Json, catalogue: str | None) -> list[Json]:
    """The named catalogue's result, or all of them."""
    return [find_result(record, catalogue)] if catalogue else list(record["results"])


def without_derivations(record: Json) -> Json:
    """The decision as the JSON contract gives it."""
    results = [{k: v for k, v in r.items() if k != "derivation"} for r in record["results"]]
    return record | {"results": results}


def options_of(record: Json) -> Json:
    """The options that its request was made with, as keywords for asking again."""
    request = record["request"]
    return {name: request[name] for name in ("if_unsure", "size") if name in request}


def size_in_view(result: Json) -> str | None:
    """The judged, selected or nearest size. Without one, no size speaks for the result."""
    size: str | None = result.get("judged", result)["size"] or result["nearest_size"]
    return size
