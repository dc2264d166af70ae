"""The inputs to ask for, each with why and its choices, ready to be put to the user."""

from typing import Any

from engine.record.verdicts import failure_text, sentence, stop_text
from engine.selection import Selection
from kb.facts import GIVEN, Stop


def questions_of(selection: Selection) -> list[dict[str, Any]]:
    if selection.status in ("selected", "no_fit"):
        return []
    stops = list(selection.stops)
    for attempt in selection.attempts:
        for outcome in attempt.outcomes:
            stops += outcome.gaps
            if outcome.verdict == "open" and not outcome.gaps:
                why = sentence(failure_text(selection, attempt, outcome))
                stops.append(outcome.check.otherwise._replace(text=why[:1].upper() + why[1:]))
    asked: dict[str, Stop] = {}
    for stop in stops:
        if stop.kind == "ask":
            asked.setdefault(stop.input, stop)
    return [
        _question(selection, asked[name]) for name in selection.catalogue.inputs if name in asked
    ]


def _question(selection: Selection, stop: Stop) -> dict[str, Any]:
    inputs = selection.catalogue.inputs
    declared = inputs[stop.input]
    doubt = selection.settled.doubts.get(stop.input)
    choices = doubt.choices if doubt else declared.options
    if declared.entries and not doubt and declared.narrowed_by in selection.facts[GIVEN]:
        group = declared.entries.in_group(selection.facts[declared.narrowed_by])
        choices = {entry.id: entry.label for entry in group}
    unclear = stop.input in selection.duty.unclear
    return {
        "input": stop.input,
        "question": (not unclear and declared.ask) or f"What is the {declared.label.lower()}?",
        "why": stop_text(selection, stop),
        "unit": declared.type.unit.text,
        "choices": [{"value": value, "label": label} for value, label in choices.items()],
        "instead": list(stop.instead),
    }


def merge_questions(results: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each input asked once, with the catalogues that wait for it."""
    merged: dict[str, dict[str, Any]] = {}
    for result in results:
        for question in result["questions"]:
            whole = merged.setdefault(question["input"], {**question, "catalogues": []})
            whole["catalogues"].append(result["catalogue"])
            whole["instead"] = list(dict.fromkeys(whole["instead"] + question["instead"]))
            known = {choice["value"] for choice in whole["choices"]}
            more = [choice for choice in question["choices"] if choice["value"] not in known]
            whole["choices"] = whole["choices"] + more
    return list(merged.values())
