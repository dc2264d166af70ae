"""Picking from a decision record."""

from typing import TypeVar, cast

from engine.errors import InputError
from engine.record.decision import Decision, Record, UnrecordedDecision
from engine.record.result import Answer, Result
from engine.writing.questions import merge_questions
from kb.constructs.input import plain_word

AnyRecord = TypeVar("AnyRecord", Decision, UnrecordedDecision, Record)


def find_result(record: Record, catalogue: str | None) -> Result:
    """The named catalogue's result, or the only one."""
    results = record["results"]
    names = ", ".join(result["catalogue"] for result in results)
    if not catalogue:
        if len(results) > 1:
            raise InputError({"catalogue": f"this decision has several; name one of {names}"})
        return results[0]
    for result in results:
        if plain_word(catalogue) in (plain_word(result["catalogue"]), plain_word(result["name"])):
            return result
    raise InputError({"catalogue": f"this decision has only {names}"})


def results_of(record: Record, catalogue: str | None) -> list[Result]:
    """The named catalogue's result, or all of them."""
    return [find_result(record, catalogue)] if catalogue else list(record["results"])


def narrowed(record: Decision, catalogue: str | None) -> Decision:
    """With only the named catalogue's result and questions."""
    results = results_of(record, catalogue)
    return record | {"results": results, "questions": merge_questions(results)}


def without_derivations(record: AnyRecord) -> AnyRecord:
    """The decision as the JSON contract gives it."""
    shorter = record.copy()
    shorter["results"] = [result.copy() for result in record["results"]]
    for result in shorter["results"]:
        result.pop("derivation", None)
    return shorter


def answer_of(result: Result) -> Answer:
    return cast(Answer, {key: result.get(key) for key in Answer.__annotations__})


def reference_of(record: Record) -> str:
    return record["reference"] if "reference" in record else ""  # noqa: SIM401


def catalogue_names(record: Record) -> dict[str, str]:
    return {result["catalogue"]: result["name"] for result in record["results"]}
